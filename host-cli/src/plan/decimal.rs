//! Exact decimal numbers, so that no time, amount or weight is ever rounded.
//!
//! Every operation here gives the exact result or fails. `rust_decimal` rounds without a sign once
//! a result has more digits than it holds, even in its checked operations, so each use would need a
//! check of about the size of the operation itself. `bigdecimal` is not `Copy` and allocates, while
//! a draft holds a number for every activity and resource. The limit on digits and the exact
//! reading from JSON and TOML would be needed with either.

use std::{cmp::Ordering, fmt, str::FromStr};

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser::Error as _};
use serde_json::value::RawValue;

/// With this many digits at most, the products in this crate stay inside an `i128`.
const MAX_DIGITS: usize = 24;

/// The number `digits / 10^places`, with no trailing zero after the point.
///
/// It prints as `2.5` or `3`, honours width and alignment, and goes into JSON as that number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
// A draft can hold millions, and aligning the digits would add 12 bytes to these 20.
#[repr(Rust, packed(4))]
pub struct Decimal {
    digits: i128,
    places: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum DecimalError {
    #[error("is not a number")]
    NotANumber,
    #[error("has too many digits")]
    TooLong,
}

impl Decimal {
    pub const ZERO: Self = Self::new(0, 0);
    pub const ONE: Self = Self::new(1, 0);

    const fn new(mut digits: i128, mut places: u32) -> Self {
        while places > 0 && digits % 10 == 0 {
            digits /= 10;
            places -= 1;
        }
        Self { digits, places }
    }

    /// The number `steps / per_unit`, where `per_unit` is a power of ten.
    pub fn from_steps(steps: impl Into<i128>, per_unit: impl Into<u64>) -> Self {
        Self::new(steps.into(), per_unit.into().max(1).ilog10())
    }

    /// This number in steps of `1 / per_unit`, if that is a whole count that fits `T`.
    pub fn to_steps<T: TryFrom<i128>>(self, per_unit: u32) -> Option<T> {
        if (self.places, per_unit) == (0, 1) {
            return T::try_from(self.digits).ok();
        }
        let scaled = self.digits.checked_mul(per_unit.into())?;
        let divisor = 10_i128.checked_pow(self.places)?;
        (scaled % divisor == 0).then(|| T::try_from(scaled / divisor).ok())?
    }

    /// Digits after the point.
    pub fn places(self) -> u32 {
        self.places
    }

    pub fn is_zero(self) -> bool {
        self.digits == 0
    }

    pub fn is_negative(self) -> bool {
        self.digits < 0
    }

    /// A hundredth of this number.
    pub fn percent(self) -> Self {
        Self::new(self.digits, self.places + 2)
    }

    /// Returns `self * numerator / denominator`, or `None` if that overflows or has no finite
    /// decimal form, as with a third.
    pub fn times_ratio(self, numerator: i64, denominator: u32) -> Option<Self> {
        let mut digits = self.digits.checked_mul(numerator.into())?;
        let mut places = self.places;
        while digits.checked_rem(denominator.into())? != 0 {
            digits = digits.checked_mul(10)?;
            places += 1;
        }
        Some(Self::new(digits / i128::from(denominator), places))
    }

    pub fn checked_add(self, other: Self) -> Option<Self> {
        self.checked_sub(Self::ZERO.checked_sub(other)?)
    }

    pub fn checked_sub(self, other: Self) -> Option<Self> {
        let places = self.places.max(other.places);
        let widen = |n: Self| {
            n.digits
                .checked_mul(10_i128.checked_pow(places - n.places)?)
        };
        Some(Self::new(widen(self)?.checked_sub(widen(other)?)?, places))
    }
}

impl Ord for Decimal {
    fn cmp(&self, other: &Self) -> Ordering {
        let places = self.places.max(other.places);
        // Only the number with fewer places is multiplied. If it saturates, it is indeed the one
        // farther from zero, so the order is still right.
        let widen = |n: &Self| (n.digits).saturating_mul(10_i128.saturating_pow(places - n.places));
        widen(self).cmp(&widen(other))
    }
}

impl PartialOrd for Decimal {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl From<u32> for Decimal {
    fn from(whole: u32) -> Self {
        Self::new(whole.into(), 0)
    }
}

impl FromStr for Decimal {
    type Err = DecimalError;

    /// Reads `3`, `-2.50`, `.5` and `1E+3`.
    fn from_str(text: &str) -> Result<Self, DecimalError> {
        // Nearly every number is a small whole one.
        if let Ok(whole) = text.parse::<u32>() {
            return Ok(whole.into());
        }
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let exponent: i16 = exponent.parse().map_err(|_| DecimalError::NotANumber)?;
        let unsigned = mantissa.strip_prefix(['+', '-']).unwrap_or(mantissa);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let mut written = whole.bytes().chain(fraction.bytes()).peekable();
        if written.peek().is_none() || !written.all(|byte| byte.is_ascii_digit()) {
            return Err(DecimalError::NotANumber);
        }

        let (whole, fraction) = (
            whole.trim_start_matches('0'),
            fraction.trim_end_matches('0'),
        );
        if whole.len() + fraction.len() + usize::from(exponent.unsigned_abs()) > MAX_DIGITS {
            return Err(DecimalError::TooLong);
        }
        let sign = if mantissa.starts_with('-') { -1 } else { 1 };
        let digits = (whole.bytes().chain(fraction.bytes()))
            .fold(0, |sum, byte| sum * 10 + i128::from(byte - b'0'));
        let (left, right) = (
            exponent.max(0).unsigned_abs(),
            exponent.min(0).unsigned_abs(),
        );
        Ok(Self::new(
            sign * digits * 10_i128.pow(left.into()),
            fraction.len() as u32 + u32::from(right),
        ))
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let places = self.places as usize;
        let mut text = format!("{:01$}", self.digits.unsigned_abs(), places + 1);
        if places > 0 {
            text.insert(text.len() - places, '.');
        }
        f.pad_integral(!self.is_negative(), "", &text)
    }
}

impl Serialize for Decimal {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.to_steps(1) {
            Some(whole) => serializer.serialize_i64(whole),
            // A float would round a long objective, so the digits go out as they are.
            None => RawValue::from_string(self.to_string())
                .map_err(S::Error::custom)?
                .serialize(serializer),
        }
    }
}

impl<'de> Deserialize<'de> for Decimal {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(NumberVisitor)
    }
}

struct NumberVisitor;

impl<'de> de::Visitor<'de> for NumberVisitor {
    type Value = Decimal;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a number")
    }

    fn visit_i64<E>(self, whole: i64) -> Result<Decimal, E> {
        Ok(Decimal::new(whole.into(), 0))
    }

    fn visit_u64<E>(self, whole: u64) -> Result<Decimal, E> {
        Ok(Decimal::new(whole.into(), 0))
    }

    /// With arbitrary precision, `serde_json` hands over a fraction's own digits, as a map.
    fn visit_map<A: de::MapAccess<'de>>(self, map: A) -> Result<Decimal, A::Error> {
        let number = serde_json::Number::deserialize(de::value::MapAccessDeserializer::new(map))
            .map_err(|_| de::Error::invalid_type(de::Unexpected::Map, &self))?;
        let text = number.to_string();
        (text.parse()).map_err(|cause| de::Error::custom(format!("{text} {cause}")))
    }

    /// TOML's floats print as they were written up to 15 digits, and no number within the limits
    /// has more.
    fn visit_f64<E: de::Error>(self, float: f64) -> Result<Decimal, E> {
        (float.to_string().parse()).map_err(|cause| E::custom(format!("{float:e} {cause}")))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn number(text: &str) -> Decimal {
        text.parse().unwrap()
    }

    #[test]
    fn prints_the_shortest_form() {
        for (text, shown) in [
            ("3.0", "3"),
            ("+02.50", "2.5"),
            (".05", "0.05"),
            ("-0.5", "-0.5"),
            ("-0", "0"),
            ("1.5E+3", "1500"),
            ("25e-3", "0.025"),
        ] {
            assert_eq!(number(text).to_string(), shown);
        }
        assert_eq!(format!("{:>5}", number("2.5")), "  2.5");
    }

    #[test]
    fn refuses_what_is_no_number() {
        for text in [
            "", ".", "-", "1.2.3", "1e", "e5", "NaN", "inf", "1 2", "--1",
        ] {
            assert_eq!(text.parse::<Decimal>(), Err(DecimalError::NotANumber));
        }
        assert_eq!("1e99".parse::<Decimal>(), Err(DecimalError::TooLong));
    }

    #[test]
    fn never_rounds() {
        assert_eq!(number("2.5").to_steps::<u32>(1), None);
        assert_eq!(number("30").times_ratio(1, 480), Some(number("0.0625")));
        assert_eq!(number("20").times_ratio(1, 480), None);
        let long = "18446744073709.551615";
        assert_eq!(serde_json::to_string(&number(long)).unwrap(), long);
    }

    proptest! {
        #[test]
        fn steps_survive_printing(steps: i64, places in 0..=9_u32) {
            let per_unit = 10_u32.pow(places);
            let text = Decimal::from_steps(steps, per_unit).to_string();
            prop_assert_eq!(number(&text).to_steps(per_unit), Some(steps));
        }
    }
}
