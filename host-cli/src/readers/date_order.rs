//! Settles day against month for all the dates of a table, from what the table itself shows.

use crate::plan::{Date, DateOrder, WrittenDate};

/// The orders that remain possible, each with the dates that it gives. Orders that give the same
/// dates count as one. `score` says how well the table's starts, finishes and durations agree in an
/// order.
pub fn candidates(
    dates: &[WrittenDate],
    score: impl Fn(DateOrder) -> (bool, usize),
) -> Vec<DateOrder> {
    let read = |order| -> Option<Vec<Date>> { dates.iter().map(|date| date.date(order)).collect() };
    let mut orders = vec![DateOrder::Dmy, DateOrder::Mdy, DateOrder::Ymd];
    orders.retain(|&order| read(order).is_some());
    // The year changes least, so a last number that changes no more than the first is the year.
    let spread = |at: usize| {
        let numbers = || dates.iter().map(|date| date.numbers[at]);
        numbers().max().unwrap_or(0) - numbers().min().unwrap_or(0)
    };
    if orders.len() > 1 && spread(2) <= spread(0) {
        orders.retain(|&order| order != DateOrder::Ymd);
    }
    let evidence = |order| {
        (
            dates.iter().filter(|date| date.confirms(order)).count(),
            score(order),
        )
    };
    let best = orders.iter().map(|&order| evidence(order)).max();
    orders.retain(|&order| Some(evidence(order)) == best);
    orders.dedup_by_key(|order| read(*order));
    orders
}

/// The order in which the most dates exist, for a message about those that do not.
pub fn likeliest(dates: &[WrittenDate]) -> DateOrder {
    let count = |order: &DateOrder| dates.iter().filter_map(|date| date.date(*order)).count();
    let orders = [DateOrder::Ymd, DateOrder::Mdy, DateOrder::Dmy].into_iter();
    orders.max_by_key(count).unwrap_or(DateOrder::Dmy)
}
