//! The numbers behind the tabu search. Any change to one changes results, and so raises the
//! [revision](crate::Algorithm::revision).

/// A move may not be taken back for at least so many moves.
pub(super) const SHORTEST_TENURE: u32 = 6;
/// Up to so many more are added at random.
pub(super) const TENURE_SPREAD: u32 = 6;
/// An activity may not go back to a mode for up to so many moves.
pub(super) const MODE_TENURE: u32 = 10;
/// After so many moves for each activity with no better schedule, it goes back to its best one.
pub(super) const PATIENCE: u32 = 40;
/// It then makes up to so many moves at random.
pub(super) const KICK: u32 = 12;
/// It takes a schedule for its new best one if that is at most so many thousandths longer.
pub(super) const TOLERANCE: u32 = 6;
/// A change of mode is judged by the makespan, plus so many sixteenths of the time that it adds.
pub(super) const DURATION_WEIGHT: u32 = 3;
