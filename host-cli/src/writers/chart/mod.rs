//! Self-contained SVG charts: no script, no font and no other file is needed to show them.

mod axes;
mod canvas;
mod gantt;
mod legend;
mod lines;
mod scale;
mod spread;
#[cfg(test)]
mod tests;
mod theme;

pub use self::axes::Reference;
pub use self::gantt::gantt;
pub use self::lines::{LinePlot, Series};
pub use self::spread::{Spread, SpreadPlot};
