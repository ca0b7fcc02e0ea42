//! What is to be scheduled: activities, links and resources, and a schedule of them.

mod activity;
mod constraint;
mod draft;
mod facts;
mod history;
mod ids;
mod lanes;
mod link;
mod objective;
mod order;
mod outage;
mod problem;
mod reachability;
mod schedule;
mod time;

pub use activity::Activity;
pub(crate) use activity::{Mark, NO_DEADLINE, Pin};
pub use constraint::Constraint;
pub(crate) use draft::Draft;
pub(crate) use facts::Facts;
pub(crate) use history::Past;
pub use history::{History, IfInterrupted};
pub use ids::{ActivityId, ProjectId, ResourceId};
pub use lanes::MAX_CAPACITY;
pub(crate) use lanes::{Lane, Word, add_row, rows_clash};
pub(crate) use link::{End, Inequality, Point, Role};
pub use link::{Link, LinkKind};
pub use objective::{MAX_OBJECTIVE, Objective};
pub(crate) use order::{draw_order, link_span};
pub use outage::Outage;
pub use problem::Problem;
pub(crate) use reachability::{Reachability, compute_reachability};
pub use schedule::Schedule;
pub(crate) use time::Direction;
pub use time::{MAX_HORIZON, Time};
