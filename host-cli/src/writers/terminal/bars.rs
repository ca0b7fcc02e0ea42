//! A Gantt chart in character cells.

use anstyle::{AnsiColor, Style};
use picoplan_core::Time;

use super::Screen;
use crate::analysis::Analysis;
use crate::plan::{Node, Span};
use crate::writers::date_marks::date_marks;

const CRITICAL: &str = "█";
const WORK: &str = "▒";
const SLACK: &str = "·";
const MILESTONE: &str = "◆";
const FINISHED: &str = "░";
const SUMMARY: &str = "━";
const PAUSE: &str = "╌";
const ABANDONED: &str = "×";
const DEADLINE: &str = "┤";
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
        let numbers = || {
            (0..=makespan)
                .step_by(step as usize)
                .map(|time| (f64::from(time), plan.time(time).to_string()))
                .collect()
        };
        let mut axis = String::new();
        for (time, label) in
            date_marks(plan, makespan, self.span as usize / 8).unwrap_or_else(numbers)
        {
            let cell = self.cell(time as Time);
            if (axis.is_empty() || cell > axis.len()) && cell + label.len() <= self.room {
                axis = format!("{axis:cell$}{label}");
            }
        }
        axis
    }

    pub fn summary_bar(&self, node: Node) -> String {
        let extent = self.analysis.extent(node);
        let (first, end) = (self.cell(extent.start), self.cell(extent.finish));
        " ".repeat(first) + &SUMMARY.repeat((end - first).max(1))
    }

    pub fn bar(&self, index: usize) -> String {
        let analysis = self.analysis;
        let (activity, course) = (&analysis.plan.activities[index], &analysis.courses[index]);
        let faint = Style::new().dimmed();
        let (glyph, style) = if analysis.is_finished(index) {
            (FINISHED, faint)
        } else if analysis.is_critical(index) {
            (CRITICAL, AnsiColor::Red.on_default())
        } else {
            (
                WORK,
                PROJECT_COLOURS[activity.project % PROJECT_COLOURS.len()].on_default(),
            )
        };
        let glyph = if course.start == course.finish {
            MILESTONE
        } else {
            glyph
        };

        // Each mark covers those before it, and takes at least one cell.
        let mut cells = Vec::new();
        let mut mark = |Span { from, until }, glyph, style| {
            let (first, end) = (self.cell(from), self.cell(until).max(self.cell(from) + 1));
            cells.resize(cells.len().max(end), (" ", Style::new()));
            cells[first..end].fill((glyph, style));
        };
        let latest = course.finish + analysis.slack[index].unwrap_or(0);
        if self.cell(latest) > self.cell(course.finish) {
            mark(
                Span {
                    from: course.finish,
                    until: latest,
                },
                SLACK,
                faint,
            );
        }
        if let Some(deadline) = self.visible_deadline(index) {
            mark(
                Span {
                    from: deadline,
                    until: deadline,
                },
                DEADLINE,
                Style::new(),
            );
        }
        for &attempt in &analysis.standings[index].abandoned {
            mark(attempt, ABANDONED, faint);
        }
        mark(
            Span {
                from: course.start,
                until: course.finish,
            },
            glyph,
            style,
        );
        for &pause in &course.pauses {
            mark(pause, PAUSE, style);
        }
        let paint =
            |run: &[(&str, Style)]| self.screen.paint(run[0].1, &run[0].0.repeat(run.len()));
        cells.chunk_by(|a, b| a == b).map(paint).collect()
    }

    fn visible_deadline(&self, index: usize) -> Option<Time> {
        let deadline = self.analysis.plan.activities[index].deadline;
        deadline.filter(|&deadline| deadline <= self.analysis.makespan)
    }

    /// One line for the marks of every chart, and one for those that only some charts have.
    pub fn legends(&self) -> [String; 2] {
        let analysis = self.analysis;
        let any = |has: &dyn Fn(usize) -> bool| (0..analysis.plan.shown()).any(has);
        let others = [
            (!analysis.plan.summaries.is_empty(), SUMMARY, "summary row"),
            (any(&|a| analysis.is_finished(a)), FINISHED, "done"),
            (
                any(&|a| !analysis.courses[a].pauses.is_empty()),
                PAUSE,
                "pause",
            ),
            (
                any(&|a| !analysis.standings[a].abandoned.is_empty()),
                ABANDONED,
                "abandoned",
            ),
            (
                any(&|a| self.visible_deadline(a).is_some()),
                DEADLINE,
                "deadline",
            ),
        ];
        let others = others.iter().filter(|(is_used, ..)| *is_used);
        let critical = self.screen.paint(AnsiColor::Red.on_default(), CRITICAL);
        [
            format!(
                "{critical} no slack  {WORK}{SLACK}{SLACK} work and its slack  {MILESTONE} milestone"
            ),
            Vec::from_iter(others.map(|(_, glyph, meaning)| format!("{glyph} {meaning}")))
                .join("  "),
        ]
    }
}
