//! A Gantt chart in character cells.

use anstyle::{AnsiColor, Style};
use picoplan_core::Time;

use super::Screen;
use crate::analysis::Analysis;

const CRITICAL: &str = "█";
const WORK: &str = "▒";
const SLACK: &str = "·";
const MILESTONE: &str = "◆";
const MOST_CELLS_PER_TICK: u64 = 4;
/// Red is kept for activities without slack.
const PROJECT_COLOURS: [AnsiColor; 5] = [
    AnsiColor::Blue,
    AnsiColor::Green,
    AnsiColor::Magenta,
    AnsiColor::Cyan,
    AnsiColor::Yellow,
];

pub(super) struct Bars<'a> {
    analysis: &'a Analysis<'a>,
    screen: Screen,
    /// The number of character cells in a line.
    room: usize,
    /// The number of cells from time 0 to the makespan.
    span: u64,
}

impl<'a> Bars<'a> {
    pub fn new(analysis: &'a Analysis<'a>, screen: Screen, room: usize) -> Self {
        // The last cell is for a milestone at the makespan.
        let cells = room.saturating_sub(1) as u64;
        let makespan = u64::from(analysis.makespan.max(1));
        // If there is room, each tick gets a whole number of cells, so that equal durations get
        // equal bars.
        let span = match (cells / makespan).min(MOST_CELLS_PER_TICK) {
            0 => cells,
            cells_per_tick => cells_per_tick * makespan,
        };
        Self {
            analysis,
            screen,
            room,
            span,
        }
    }

    fn cell(&self, time: Time) -> usize {
        let makespan = u64::from(self.analysis.makespan.max(1));
        ((u64::from(time) * self.span + makespan / 2) / makespan) as usize
    }

    /// Builds the time axis from round times. Each label begins in the cell in which its time
    /// falls.
    pub fn axis(&self) -> String {
        let Analysis { plan, makespan, .. } = *self.analysis;
        let label_room = plan.time(makespan).to_string().len() + 3;
        let step = (0..=Time::MAX.ilog10())
            .flat_map(|power| [1, 2, 5].map(|digit| Time::pow(10, power).saturating_mul(digit)))
            .find(|&step| self.cell(step) >= label_room)
            .unwrap_or(Time::MAX);
        let mut axis = String::new();
        for time in (0..=makespan).step_by(step as usize) {
            let (cell, label) = (self.cell(time), plan.time(time).to_string());
            if (time == 0 || cell > axis.len()) && cell + label.len() <= self.room {
                axis = format!("{axis:cell$}{label}");
            }
        }
        axis
    }

    pub fn bar(&self, index: usize) -> String {
        let analysis = self.analysis;
        let activity = &analysis.plan.activities[index];
        let (glyph, colour) = if analysis.is_critical(index) {
            (CRITICAL, AnsiColor::Red)
        } else {
            (
                WORK,
                PROJECT_COLOURS[activity.project % PROJECT_COLOURS.len()],
            )
        };
        let glyph = if activity.duration == 0 {
            MILESTONE
        } else {
            glyph
        };
        let (first, finish) = (self.cell(analysis.starts[index]), analysis.finish(index));
        let end = self.cell(finish).max(first + 1);
        let slack = self
            .cell(finish + analysis.slack[index].unwrap_or(0))
            .saturating_sub(end);
        " ".repeat(first)
            + &self
                .screen
                .paint(colour.on_default(), &glyph.repeat(end - first))
            + &self
                .screen
                .paint(Style::new().dimmed(), &SLACK.repeat(slack))
    }

    pub fn legend(&self) -> String {
        let critical = self.screen.paint(AnsiColor::Red.on_default(), CRITICAL);
        format!(
            "{critical} no slack  {WORK}{SLACK}{SLACK} work and its slack  {MILESTONE} milestone"
        )
    }
}
