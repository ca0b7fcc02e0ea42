//! From dates to working seconds and back.

use std::collections::BTreeSet;

use jiff::civil::Date;

use super::moment::{Edge, Moment, days_after, days_between};
use super::working_time::{WorkingTime, weekday};

/// How many years from its start a calendar has dates for.
const YEARS: i16 = 200;

/// Working time that is counted from the morning of a start date.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Calendar {
    start: Date,
    working_time: WorkingTime,
    /// Each exceptional day, counted from the start, with the seconds that it and the exceptions
    /// before it add to the plain weeks.
    corrections: Vec<(i64, i64)>,
}

impl Calendar {
    pub fn new(start: Date, mut working_time: WorkingTime) -> Self {
        let WorkingTime {
            week,
            exceptions,
            yearly,
            ..
        } = &mut working_time;
        exceptions.retain(|date, hours| {
            *hours != week[weekday(*date)] || yearly.contains(&(date.month(), date.day()))
        });
        let recurring = (start.year()..=start.year().saturating_add(YEARS)).flat_map(|year| {
            (working_time.yearly.iter())
                .filter_map(move |&(month, day)| Date::new(year, month, day).ok())
        });
        let dates: BTreeSet<_> = recurring
            .chain(working_time.exceptions.keys().copied())
            .collect();
        let (lengths, mut sum) = (working_time.lengths(), 0);
        let corrections = dates.into_iter().map(|date| {
            sum +=
                i64::from(working_time.hours_on(date).length()) - i64::from(lengths[weekday(date)]);
            (days_between(start, date), sum)
        });
        Self {
            start,
            corrections: corrections.collect(),
            working_time,
        }
    }

    pub fn start(&self) -> Date {
        self.start
    }

    pub fn working_time(&self) -> &WorkingTime {
        &self.working_time
    }

    /// The working seconds before the morning that is `days` days after the start.
    fn before_day(&self, days: i64) -> i64 {
        let (lengths, first) = (
            self.working_time.lengths().map(i64::from),
            weekday(self.start),
        );
        let rest = (0..days.rem_euclid(7) as usize).map(|day| lengths[(first + day) % 7]);
        let plain = days.div_euclid(7) * lengths.iter().sum::<i64>() + rest.sum::<i64>();
        let correction = |days: i64| {
            let count = self.corrections.partition_point(|(day, _)| *day < days);
            self.corrections[..count].last().map_or(0, |(_, sum)| *sum)
        };
        plain + correction(days) - correction(0)
    }

    /// The working seconds from the start to a moment. They are negative before the start.
    pub fn seconds(&self, moment: Moment, edge: Edge) -> i64 {
        let worked = self
            .working_time
            .hours_on(moment.date)
            .worked_by(moment.time_at(edge));
        self.before_day(days_between(self.start, moment.date)) + i64::from(worked)
    }

    /// When work begins, or ends, that has this many working seconds before it. There is no answer
    /// past the calendar's last year.
    pub fn moment(&self, seconds: i64, edge: Edge) -> Option<Moment> {
        // A finish lies at the end of the working second before it.
        let back = i64::from(edge == Edge::Finish && seconds > 0);
        let second = seconds - back;
        let (mut day, mut past) = (0, i64::from(YEARS) * 365);
        if second < 0 || self.before_day(past) <= second {
            return None;
        }
        while past - day > 1 {
            let middle = (day + past) / 2;
            match self.before_day(middle) <= second {
                true => day = middle,
                false => past = middle,
            }
        }
        let date = days_after(self.start, day)?;
        let time = self
            .working_time
            .hours_on(date)
            .time_of((second - self.before_day(day)) as u32);
        Some(Moment {
            date,
            time: Some(time + back as u32),
        })
    }

    /// Whether this many working seconds end exactly with a day.
    pub fn is_between_days(&self, seconds: i64) -> bool {
        let next = self.moment(seconds, Edge::Start);
        next.is_none_or(|next| self.seconds(next.date.into(), Edge::Start) == seconds)
    }
}

#[cfg(test)]
mod tests {
    use super::super::{Hours, days_from};
    use super::*;

    #[test]
    fn both_directions_agree_with_counting_day_by_day() {
        let day = |text: &str| text.parse::<Date>().unwrap();
        let mut working_time = WorkingTime::default();
        working_time.week[4] = Hours::lasting(3 * 3_600);
        working_time.yearly.extend([(12, 25), (2, 29)]);
        let exceptions = [("2027-01-04", 0), ("2027-03-10", 0), ("2027-03-13", 6)];
        for (date, hours) in exceptions {
            let hours = if hours == 0 {
                Hours::default()
            } else {
                Hours::lasting(hours * 3_600)
            };
            working_time.exceptions.insert(day(date), hours);
        }
        let calendar = Calendar::new(day("2027-03-07"), working_time.clone());
        let mut worked = 0;
        for date in days_from(day("2027-03-07"), day("2030-01-01")) {
            assert_eq!(calendar.seconds(date.into(), Edge::Start), worked);
            let length = i64::from(working_time.hours_on(date).length());
            if length > 0 {
                assert_eq!(calendar.moment(worked, Edge::Start).unwrap().date, date);
                assert_eq!(
                    calendar.moment(worked + length, Edge::Finish).unwrap().date,
                    date
                );
                assert!(calendar.is_between_days(worked) && !calendar.is_between_days(worked + 60));
            }
            worked += length;
        }
    }
}
