//! Maps values to pixels, and chooses round values for the ticks of an axis.
//!
//! The module `axes` says why no plotting crate does this.

/// A value to mark on an axis.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct AxisTick {
    pub value: f64,
    pub label: String,
}

/// The range of values that an axis covers. It is never a single point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Domain {
    low: f64,
    high: f64,
    logarithmic: bool,
    /// Ticks are no closer than this, so whole values get whole ticks.
    finest_step: f64,
}

impl Domain {
    /// Covers the values from 0 to `high`, which is a multiple of `finest_step`.
    pub fn up_to(high: f64, finest_step: f64) -> Self {
        Self {
            low: 0.0,
            high: high.max(finest_step),
            logarithmic: false,
            finest_step,
        }
    }

    /// Makes a domain just wide enough for `values`. They must be finite, and positive if it is
    /// `logarithmic`.
    pub fn of(values: impl IntoIterator<Item = f64>, logarithmic: bool) -> Self {
        let (mut low, mut high, mut finest_step) = (f64::INFINITY, f64::NEG_INFINITY, 1.0);
        for value in values {
            (low, high) = (low.min(value), high.max(value));
            if value.fract() != 0.0 {
                finest_step = 0.0;
            }
        }
        if low > high {
            (low, high) = (1.0, 10.0);
        } else if high - low <= high.abs() * 1e-12 {
            let spread = (high.abs() * 1e-3).max(1.0);
            (low, high) = if logarithmic {
                (low / 2.0, high * 2.0)
            } else {
                (low - spread, high + spread)
            };
        }
        Self {
            low,
            high,
            logarithmic,
            finest_step,
        }
    }

    /// A linear domain with a margin, so that no value lies on the frame.
    pub fn padded(self) -> Self {
        let margin = (self.high - self.low) * 0.05;
        Self {
            low: self.low - margin,
            high: self.high + margin,
            ..self
        }
    }

    /// At most `intervals + 1` round values.
    pub fn ticks(self, intervals: usize) -> Vec<AxisTick> {
        if self.logarithmic && self.high >= 10.0 * self.low {
            return self.decades(intervals);
        }
        let step =
            round_step(((self.high - self.low) / intervals.max(1) as f64).max(self.finest_step));
        let multiples =
            (self.low / step - 1e-9).ceil() as i64..=(self.high / step + 1e-9).floor() as i64;
        multiples
            .map(|multiple| tick(multiple as f64 * step, step))
            .collect()
    }

    fn decades(self, intervals: usize) -> Vec<AxisTick> {
        let powers = self.low.log10().floor() as i32..=self.high.log10().floor() as i32;
        let ticks = |digits: &[f64]| -> Vec<AxisTick> {
            (powers.clone().map(|power| 10_f64.powi(power)))
                .flat_map(|decade| digits.iter().map(move |digit| tick(digit * decade, decade)))
                .filter(|tick| (self.low..=self.high).contains(&tick.value))
                .collect()
        };
        let fine = ticks(&[1.0, 2.0, 5.0]);
        if fine.len() <= intervals + 1 {
            return fine;
        }
        let coarse = ticks(&[1.0]);
        let stride = coarse.len().div_ceil(intervals + 1).max(1);
        coarse.into_iter().step_by(stride).collect()
    }

    pub fn onto(self, from: f64, to: f64) -> Scale {
        Scale {
            domain: self,
            from,
            to,
        }
    }
}

/// A domain laid between two pixel positions.
#[derive(Clone, Copy, Debug)]
pub(super) struct Scale {
    pub domain: Domain,
    pub from: f64,
    pub to: f64,
}

impl Scale {
    pub fn at(&self, value: f64) -> f64 {
        let Domain {
            low,
            high,
            logarithmic,
            ..
        } = self.domain;
        let [low, high, value] = [low, high, value].map(|v| if logarithmic { v.ln() } else { v });
        self.from + (value - low) / (high - low) * (self.to - self.from)
    }
}

/// The least of 1, 2 or 5 times a power of ten that is at least `least`.
fn round_step(least: f64) -> f64 {
    let decade = 10_f64.powf(least.log10().floor());
    let mut steps = [1.0, 2.0, 5.0].into_iter().map(|digit| digit * decade);
    steps
        .find(|&step| step >= least * (1.0 - 1e-9))
        .unwrap_or(10.0 * decade)
}

fn tick(value: f64, step: f64) -> AxisTick {
    let decimals = (-step.log10() - 1e-9).ceil().max(0.0) as usize;
    AxisTick {
        value,
        label: fixed(value, decimals),
    }
}

/// Formats `value` with this many decimals, and with commas between its thousands.
pub(super) fn fixed(value: f64, decimals: usize) -> String {
    with_commas(format!("{value:.decimals$}"))
}

/// A number with commas between its thousands.
pub(super) fn with_commas(number: impl ToString) -> String {
    let mut text = number.to_string();
    let first_digit = usize::from(text.starts_with('-'));
    let mut end = text.find('.').unwrap_or(text.len());
    while end > first_digit + 3 {
        end -= 3;
        text.insert(end, ',');
    }
    text
}

/// Formats `value` with at most two decimals.
pub(super) fn brief(value: f64) -> String {
    fixed(value, 2)
        .trim_end_matches('0')
        .trim_end_matches('.')
        .to_owned()
}
