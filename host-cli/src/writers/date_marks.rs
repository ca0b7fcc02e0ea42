//! The dates that mark a time axis.

use picoplan_core::Time;

use crate::plan::{Date, Edge, Moment, Plan, days_between, days_from, weekday};

/// A way to count periods, how many of them may lie between two marks, and the pattern of a label.
type Scale<'a> = (&'a dyn Fn(Date) -> i64, &'a [i64], &'a str);

/// At most `most` round dates from time 0 to `end`, each with its time in ticks. There are none if
/// the plan has no calendar. Days off take no room on the axis, so a week that begins with one is
/// marked at its first working day.
pub fn date_marks(plan: &Plan, end: Time, most: usize) -> Option<Vec<(f64, String)>> {
    let calendar = plan.calendar.as_ref()?;
    let (first, last) = (
        plan.moment(0, Edge::Start)?.date,
        plan.moment(end, Edge::Finish)?.date,
    );
    let tick = plan.seconds(plan.ticks_per_unit)? as f64 / f64::from(plan.ticks_per_unit);
    let ticks = |moment: Moment| calendar.seconds(moment, Edge::Start) as f64 / tick;
    let hours = |date: Date| calendar.working_time().hours_on(date);
    let days: Vec<_> = days_from(first, last)
        .filter(|&day| !hours(day).is_off())
        .collect();
    let label = |day: Date, pattern| day.strftime(pattern).to_string();
    let room = ticks_apart(end, most);
    let spaced = |marks: Vec<(f64, String)>| {
        let mut kept: Vec<(f64, String)> = Vec::new();
        for mark in marks
            .into_iter()
            .filter(|(time, _)| *time <= f64::from(end))
        {
            if kept.last().is_none_or(|last| mark.0 - last.0 >= room) {
                kept.push(mark);
            }
        }
        kept
    };
    if days.len() <= 2
        && plan
            .activities
            .iter()
            .any(|activity| plan.is_within_day(activity.duration))
    {
        let worked = days.iter().flat_map(|&date| {
            let hours = hours(date);
            let is_worked =
                move |hour: &u32| hours.worked_by(hour * 3_600 + 1) > hours.worked_by(hour * 3_600);
            (0..24).filter(is_worked).map(move |hour| (date, hour))
        });
        let mark = |(date, hour)| {
            (
                ticks(Moment {
                    date,
                    time: Some(hour * 3_600),
                }),
                format!("{} {hour}:00", label(date, "%a")),
            )
        };
        return Some(spaced(worked.map(mark).collect()));
    }
    let week = |day: Date| (days_between(first, day) + weekday(first) as i64) / 7;
    let month = |day: Date| 12 * i64::from(day.year()) + i64::from(day.month()) - 1;
    let by_day = |day: Date| days_between(first, day);
    let scales: [Scale<'_>; 4] = [
        (&by_day, &[1], "%-d %b"),
        (&week, &[1, 2], "%-d %b"),
        (&month, &[1, 2, 3, 6], "%b %Y"),
        (&month, &[12, 24, 60, 240, 2_400], "%Y"),
    ];
    let mut choices = scales
        .iter()
        .flat_map(|&(count, steps, pattern)| steps.iter().map(move |step| (count, step, pattern)));
    choices.find_map(|(count, step, pattern)| {
        let periods = days.chunk_by(|&a, &b| count(a) / step == count(b) / step);
        let mut marks: Vec<_> = periods
            .take(most + 2)
            .map(|days| (ticks(days[0].into()), label(days[0], pattern)))
            .collect();
        let fits = marks.len() <= most.max(1);
        // A first period that is cut short gives way to the round date after it.
        if marks.get(1).is_some_and(|second| second.0 < room) {
            marks.remove(0);
        }
        fits.then(|| spaced(marks))
    })
}

/// Marks are no closer than this, although holidays shorten some periods.
fn ticks_apart(end: Time, most: usize) -> f64 {
    0.75 * f64::from(end) / most.max(1) as f64
}
