//! The numbers behind the exact search. Any change to one changes results, and so raises the
//! [revision](crate::Algorithm::revision).

/// The conflicts between two restarts are this times a term of the Luby sequence.
pub(super) const RESTART_CONFLICTS: u32 = 30;
/// The first restart that spreads the work out in time, if there is no schedule by then.
pub(super) const FIRST_SPREAD: u32 = 12;
/// From then on, one restart in this many does.
pub(super) const SPREAD_PERIOD: u32 = 3;
/// Such an attempt may take so many times the usual conflicts.
pub(super) const SPREAD_PATIENCE: u32 = 20;
/// The conflicts that an attempt to raise the bound by more than one unit may take.
pub(super) const RAISE_CONFLICTS: u32 = 4;
/// The conflicts that the search of one neighbourhood may take.
pub(super) const NEIGHBOURHOOD_CONFLICTS: u32 = 20;
/// The percentage of neighbourhoods in which an equally good schedule will do.
pub(super) const WANDER_PERCENT: u32 = 25;

/// Each conflict counts for more than the one before by one part in two to the power of this.
pub(super) const DECAY_BITS: u32 = 4;
/// A conflict counts so many times as much for a mode as for a start or a pair.
pub(super) const MODE_EMPHASIS: u32 = 5;
/// A variable is cold once its score is that of one conflict, shifted right by this.
pub(super) const COLD_BITS: u32 = 10;

/// A window of starts that is longer than so many units of time for each activity is cut in the middle.
pub(super) const LONG_WINDOW: u32 = 40;

/// The words of clauses at which the store is first thinned out, if it is that large.
pub(super) const FIRST_CLAUSE_WORDS: u32 = 16_000;
/// How many more it may hold after each time.
pub(super) const MORE_CLAUSE_WORDS: u32 = 600;
/// When clauses are compared by age, each counts as older by so many conflicts.
pub(super) const AGE_OFFSET: u32 = 100;
/// A time has at most two to the power of this many lists of watches for each bound.
pub(super) const MOST_LIST_BITS: u32 = 5;
/// How many reasons deep it is checked whether a literal of a new clause can be dropped.
pub(super) const MINIMISATION_DEPTH: u32 = 8;

/// Beside a timetable, order variables pay only up to this many for each activity.
pub(super) const PAIRS_PER_ACTIVITY: u32 = 20;
