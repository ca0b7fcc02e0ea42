//! The largest unit of time in which a problem can be counted.

use crate::model::{End, Mode, Problem, Time};

/// The greatest common divisor of all times in a problem. Some optimal schedule has only
/// multiples of it, so a plan in half days that is counted in tenths loses nothing.
pub(crate) fn common_divisor(problem: &Problem<'_>) -> Time {
    let activities = problem.activities.iter();
    let own = activities.flat_map(|a| {
        let started = a.fixed_time(End::Start).or(a.fixed_start()).unwrap_or(0);
        [a.duration, a.release, started]
    });
    let lags = problem.links.iter().map(|link| link.lag().unsigned_abs());
    let outages = problem
        .outages
        .iter()
        .flat_map(|outage| [outage.from, outage.until]);
    let mut divisor = problem.facts.now;
    for mut time in own
        .chain(problem.modes.iter().map(Mode::duration))
        .chain(lags)
        .chain(outages)
    {
        while time != 0 {
            (divisor, time) = (time, divisor % time);
        }
        if divisor == 1 {
            break;
        }
    }
    divisor.max(1)
}
