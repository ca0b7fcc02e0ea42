//! Dates as people and programs write them: `2027-03-01`, `Mon 3/1/27 8:00 AM`, `1. März 2027`,
//! `2027年3月1日`.

use jiff::{SignedDuration, civil::Date};
use unicode_normalization::UnicodeNormalization;

use super::hours::time_of_day;
use super::working_time::weekday;

/// How the names of the months begin, without accents.
const MONTHS: [&str; 12] = [
    "jan ene gen янв",
    "feb fev фев",
    "mar maer mrz mrt мар",
    "apr abr avr апр",
    "may mai mag mei мая май",
    "jun juin giu июн",
    "jul juil lug июл",
    "aug ago aou agu авг",
    "sep set сен",
    "oct okt ott out окт",
    "nov ноя",
    "dec dez dic des дек",
];

/// The short names of the weekdays from Monday, in English, German, Spanish and French.
const WEEKDAYS: [&str; 7] = [
    "mon mo lun",
    "tue di mar",
    "wed mi mie mer",
    "thu do jue jeu",
    "fri fr vie ven",
    "sat sa sab sam",
    "sun so dom dim",
];

/// The order of the numbers in a date such as `03/04/27`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum DateOrder {
    /// Day, month, year
    Dmy,
    /// Month, day, year
    Mdy,
    /// Year, month, day
    Ymd,
}

/// A date whose order of day and month may still be open.
#[derive(Clone, Copy, Debug)]
pub struct WrittenDate {
    pub numbers: [i16; 3],
    /// The order, if the spelling shows it by a month's name or by a leading year of four digits.
    order: Option<DateOrder>,
    /// Whether the last number has the two or four digits of a year.
    may_end_in_year: bool,
    weekday: Option<usize>,
    /// Seconds from midnight.
    pub time: Option<u32>,
}

impl WrittenDate {
    /// Returns `None` if the text does not have the shape of a date.
    pub fn parse(text: &str) -> Option<Self> {
        if text.len() > 80 {
            return None;
        }
        let is_accent = |c: &char| ('\u{300}'..='\u{36f}').contains(c);
        let text: String = text.nfkd().filter(|c| !is_accent(c)).nfc().collect();
        let text = text.to_lowercase();
        let (date, time) = split_time(&text)?;
        let runs = |keeps: fn(char) -> bool| {
            Vec::from_iter(date.split(move |c| !keeps(c)).filter(|run| !run.is_empty()))
        };
        let (digits, words) = (runs(|c| c.is_ascii_digit()), runs(char::is_alphabetic));
        let is_month = |word: &str, names: &str| {
            let mut names = names.split(' ');
            names.any(|name| word.starts_with(name))
        };
        // A weekday comes first, and `mar` is one in Spanish, so the month is sought from the end.
        let month = (words.iter().rev())
            .find_map(|word| MONTHS.iter().position(|names| is_month(word, names)));
        let number = |text: &str| {
            text.parse::<i16>()
                .ok()
                .filter(|_| [1, 2, 4].contains(&text.len()))
        };
        let (numbers, order) = match (&digits[..], month.map(|month| month as i16 + 1)) {
            (&[year, day], Some(month)) if year.len() == 4 => {
                ([number(year)?, month, number(day)?], Some(DateOrder::Ymd))
            }
            (&[day, year], Some(month)) => {
                ([number(day)?, month, number(year)?], Some(DateOrder::Dmy))
            }
            (&[first, second, third], _) if words.len() <= 1 || date.contains(['年', '년']) => {
                let year_leads = first.len() == 4 || date.contains(['年', '년']);
                let numbers = [number(first)?, number(second)?, number(third)?];
                (numbers, year_leads.then_some(DateOrder::Ymd))
            }
            _ => return None,
        };
        let weekday = words.first().and_then(|word| {
            let is_named = |names: &&str| names.split(' ').any(|name| name == *word);
            WEEKDAYS.iter().position(is_named)
        });
        let may_end_in_year = digits.last()?.len() > 1;
        Some(Self {
            numbers,
            order,
            may_end_in_year,
            weekday,
            time,
        })
    }

    /// Reads a spreadsheet's number of days, such as 46447 for 1 March 2027, in the years 2000 to 2099.
    pub fn of_serial(text: &str) -> Option<Self> {
        let serial = text
            .parse::<f64>()
            .ok()
            .filter(|serial| (36_526.0..73_051.0).contains(serial))?;
        let minutes = (serial * 1_440.0).round() as i64;
        let date = Date::new(1_899, 12, 30)
            .ok()?
            .checked_add(SignedDuration::from_hours(minutes / 1_440 * 24))
            .ok()?;
        Some(Self {
            numbers: [date.year(), date.month().into(), date.day().into()],
            order: Some(DateOrder::Ymd),
            may_end_in_year: false,
            weekday: None,
            time: Some((minutes % 1_440) as u32 * 60).filter(|&time| time > 0),
        })
    }

    /// The date that it is if its numbers stand in `order`, unless there is no such day.
    pub fn date(&self, order: DateOrder) -> Option<Date> {
        let [first, second, third] = self.numbers;
        let (year, month, day) = match self.order.unwrap_or(order) {
            DateOrder::Ymd if first >= 10 => (first, second, third),
            DateOrder::Dmy if self.may_end_in_year => (third, second, first),
            DateOrder::Mdy if self.may_end_in_year => (third, first, second),
            _ => return None,
        };
        let year = match year {
            0..70 => year + 2_000,
            70..100 => year + 1_900,
            1_800..3_000 => year,
            _ => return None,
        };
        Date::new(year, month.try_into().ok()?, day.try_into().ok()?).ok()
    }

    /// Whether it names a weekday, and falls on that day in this order.
    pub fn confirms(&self, order: DateOrder) -> bool {
        self.weekday.is_some() && self.date(order).map(weekday) == self.weekday
    }
}

/// Splits off the time of day. A fraction of a second and a time zone are passed over, since the
/// plan's own clock is meant. Spreadsheets write midnight for a date that has no time.
fn split_time(text: &str) -> Option<(&str, Option<u32>)> {
    let Some(colon) = text.find(':') else {
        return Some((text, None));
    };
    let date = text[..colon].trim_end_matches(|c: char| c.is_ascii_digit());
    let rest = &text[date.len()..];
    let end = rest.find(|c: char| !c.is_ascii_digit() && c != ':');
    let (clock, suffix) = rest.split_at(end.unwrap_or(rest.len()));
    let (time, noon) = (time_of_day(clock)?, 12 * 3_600);
    let time = match suffix.trim_start().chars().next() {
        Some('p') => time % noon + noon,
        Some('a') => time % noon,
        _ if date.contains("下午") => time % noon + noon,
        _ => time,
    };
    Some((
        date.trim_end_matches('t'),
        Some(time).filter(|&time| time > 0),
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_usual_spellings_give_the_same_day() {
        let spellings = "2027-03-01|2027/3/1|1.3.2027|01-03-27|Mon 1/3/27|lun 01-03-27|1 Mar 2027|\
                         March 1st, 2027|1-Mar-27|1. März 2027|1 de marzo de 2027|2027年3月1日|\
                         2027. 3. 1.|2027-03-01 00:00:00|２０２７－０３－０１|Monday, March 1, 2027";
        for text in spellings.split('|') {
            let written = WrittenDate::parse(text).unwrap();
            assert_eq!(
                written.date(DateOrder::Dmy),
                Date::new(2027, 3, 1).ok(),
                "{text}"
            );
            assert_eq!(written.time, None, "{text}");
        }
    }

    #[test]
    fn times_of_day_are_read_on_both_clocks() {
        for text in [
            "2027-03-01T17:30:00",
            "3/1/27 5:30 PM",
            "2027-03-01T17:30:00.000+02:00",
        ] {
            assert_eq!(
                WrittenDate::parse(text).unwrap().time,
                Some(63_000),
                "{text}"
            );
        }
    }

    #[test]
    fn numbers_and_durations_are_no_dates() {
        for text in [
            "3",
            "2.5 days",
            "22/3",
            "22/3 - 23/3",
            "1,234.5",
            "8:00",
            "",
        ] {
            assert!(WrittenDate::parse(text).is_none(), "{text}");
        }
    }
}
