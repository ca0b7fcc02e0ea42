//! A schedule as Microsoft Project XML.
//!
//! A planner works out all dates again when it opens a file. So each task gets the constraint "start
//! no earlier than" its levelled start, which keeps it there and still lets its links push it.
//! The elements stand in the order of Microsoft's schema.

mod markup;

use std::collections::{BTreeSet, HashMap};

use picoplan_core::{LinkKind, Time};

use crate::analysis::Analysis;
use crate::diagnostic::Diagnostic;
use crate::plan::{
    Calendar, Date, Edge, Hours, Link, Moment, Node, Outage, OutlineRow, Plan, Unit, days_from,
    needs_start,
};
use markup::{Xml, clock, length, stamp};

/// The custom field `Text1`, which holds a row's id in the plan.
const ID_FIELD: u32 = 188_743_731;

/// Refuses a plan that cannot be written, so that no search is made in vain.
pub fn check(plan: &Plan) -> Result<&Calendar, Diagnostic> {
    plan.calendar
        .as_ref()
        .ok_or_else(|| needs_start("Microsoft Project XML"))
}

struct Writer<'a> {
    analysis: &'a Analysis<'a>,
    /// The plan as its file states it.
    plan: &'a Plan,
    calendar: &'a Calendar,
    uids: HashMap<Node, u32>,
    xml: Xml,
}

/// Returns the file, and a warning if the plan has constraints that the format lacks.
pub fn write(analysis: &Analysis) -> Result<(String, Option<Diagnostic>), Diagnostic> {
    let plan = &analysis.plan.as_stated();
    let calendar = check(plan)?;
    let (Some(start), Some(finish)) = (
        plan.moment(0, Edge::Start),
        plan.moment(analysis.makespan, Edge::Finish),
    ) else {
        return Err(Diagnostic::error(
            "the schedule ends too far ahead to be written with dates",
        ));
    };
    let rows = plan.outline(&Vec::from_iter(0..plan.activities.len()));
    let mut writer = Writer {
        analysis,
        plan,
        calendar,
        uids: uids(plan, &rows),
        xml: Xml::default(),
    };
    writer.head(start, finish);
    let is_every_outage_kept = writer.calendars(finish.date);
    writer.tasks(&rows);
    writer.resources();
    let lost = [
        ("maximal lags", !plan.max_lags.is_empty()),
        (
            "modes that were not chosen, and the budgets",
            plan.has_modes(),
        ),
        (
            "outages of part of a resource or of a day",
            !is_every_outage_kept,
        ),
        (
            "pauses, which count as part of their tasks",
            analysis
                .courses
                .iter()
                .any(|course| !course.pauses.is_empty()),
        ),
    ];
    let lost: Vec<_> = lost
        .iter()
        .filter(|(_, has)| *has)
        .map(|(name, _)| *name)
        .collect();
    let warning = (!lost.is_empty()).then(|| {
        Diagnostic::warning(format!(
            "Microsoft Project XML keeps the schedule's dates, but not the {}",
            lost.join(" or the ")
        ))
    });
    let head = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<Project xmlns=\"http://schemas.microsoft.com/project\">";
    Ok((format!("{head}\n{}</Project>\n", writer.xml.text), warning))
}

/// Ids that are all numbers stay the UIDs, so that a planner can match the tasks with its own.
fn uids(plan: &Plan, rows: &[OutlineRow]) -> HashMap<Node, u32> {
    let number = |row: &OutlineRow| {
        let uid = plan
            .label(row.node)
            .0
            .parse()
            .ok()
            .filter(|uid| *uid <= i32::MAX as u32)?;
        // The UID 0 belongs to the summary row of the whole project.
        (uid > 0
            || (row.depth == 0 && rows[1..].iter().all(|other| other.depth > 0) && rows.len() > 1))
            .then_some(uid)
    };
    let own: Option<Vec<u32>> = rows.iter().map(number).collect();
    let own = own.filter(|uids| BTreeSet::from_iter(uids).len() == rows.len());
    let uids = own.unwrap_or_else(|| (1..=rows.len() as u32).collect());
    rows.iter().map(|row| row.node).zip(uids).collect()
}

impl Writer<'_> {
    fn at(&self, ticks: Time, edge: Edge) -> Option<String> {
        self.plan.moment(ticks, edge).map(stamp)
    }

    fn seconds(&self, ticks: impl Into<i64>) -> i64 {
        self.plan.seconds(ticks).unwrap_or(0)
    }

    fn head(&mut self, start: Moment, finish: Moment) {
        let (plan, time) = (self.plan, self.calendar.working_time());
        let usual = time.usual_hours();
        let now = (plan.now > 0)
            .then(|| self.at(plan.now, Edge::Finish))
            .flatten();
        (self
            .xml
            .put("SaveVersion", 14)
            .put("Title", &plan.title)
            .put("ScheduleFromStart", 1))
        .put("StartDate", stamp(start))
        .put("FinishDate", stamp(finish))
        .put("CalendarUID", 1)
        .maybe(
            "DefaultStartTime",
            usual.shifts().first().map(|shift| clock(shift.0)),
        )
        .maybe(
            "DefaultFinishTime",
            usual.shifts().last().map(|shift| clock(shift.1)),
        )
        .put("MinutesPerDay", time.day / 60)
        .put("MinutesPerWeek", time.seconds(Unit::Weeks) / 60)
        .put("DaysPerMonth", time.seconds(Unit::Months) / time.day)
        .maybe("StatusDate", now)
        .put("NewTasksAreManual", 0);
        self.xml
            .begin("ExtendedAttributes")
            .begin("ExtendedAttribute")
            .put("FieldID", ID_FIELD);
        self.xml
            .put("FieldName", "Text1")
            .put("Alias", "Plan id")
            .end()
            .end();
    }

    /// Writes the plan's calendar, and one for each resource with its days off. Returns whether
    /// those hold every outage.
    fn calendars(&mut self, last: Date) -> bool {
        let (plan, time) = (self.plan, self.calendar.working_time());
        self.xml
            .begin("Calendars")
            .begin("Calendar")
            .put("UID", 1)
            .put("Name", "Standard");
        self.xml
            .put("IsBaseCalendar", 1)
            .put("BaseCalendarUID", -1)
            .begin("WeekDays");
        for day in 1..=7 {
            let hours = &time.week[(day + 5) % 7];
            self.xml
                .begin("WeekDay")
                .put("DayType", day)
                .put("DayWorking", u8::from(!hours.is_off()));
            self.xml.hours(hours).end();
        }
        let years = self.calendar.start().year()..=last.year().saturating_add(5);
        let yearly = years.flat_map(|year| {
            time.yearly
                .iter()
                .filter_map(move |&(month, day)| Date::new(year, month, day).ok())
        });
        let dates: BTreeSet<_> = yearly.chain(time.exceptions.keys().copied()).collect();
        self.xml
            .end()
            .exceptions(dates.into_iter().map(|date| (date, time.hours_on(date))))
            .end();
        let is_days_off = |outage: &&Outage| {
            outage.units == plan.resources[outage.resource].capacity
                && !plan.is_within_day(outage.from)
                && !plan.is_within_day(outage.until)
        };
        for (position, resource) in plan.resources.iter().enumerate() {
            let outages = plan
                .outages
                .iter()
                .filter(is_days_off)
                .filter(|outage| outage.resource == position);
            let ends = outages.filter_map(|o| {
                plan.moment(o.from, Edge::Start)
                    .zip(plan.moment(o.until, Edge::Finish))
            });
            let days: BTreeSet<_> = ends
                .flat_map(|(from, until)| days_from(from.date, until.date))
                .collect();
            self.xml
                .begin("Calendar")
                .put("UID", position + 2)
                .put("Name", &resource.name);
            self.xml.put("IsBaseCalendar", 0).put("BaseCalendarUID", 1);
            self.xml
                .exceptions(days.into_iter().map(|day| (day, Hours::default())))
                .end();
        }
        self.xml.end();
        plan.outages.iter().all(|outage| is_days_off(&outage))
    }

    fn tasks(&mut self, rows: &[OutlineRow]) {
        let mut incoming: HashMap<Node, Vec<Link<i32, Node>>> = HashMap::new();
        for link in self.plan.row_links() {
            incoming.entry(link.to).or_default().push(link);
        }
        let top = usize::from(rows.first().is_none_or(|row| self.uids[&row.node] > 0));
        let mut numbers: Vec<u32> = Vec::new();
        self.xml.begin("Tasks");
        for (position, row) in rows.iter().enumerate() {
            numbers.resize(row.depth + top, 0);
            numbers.last_mut().into_iter().for_each(|last| *last += 1);
            let number = Vec::from_iter(numbers.iter().map(u32::to_string)).join(".");
            let (id, name) = self.plan.label(row.node);
            self.xml
                .begin("Task")
                .put("UID", self.uids[&row.node])
                .put("ID", position + top)
                .put("Name", name.unwrap_or(id));
            // Type 1 is a fixed duration, which assignments do not change.
            self.xml
                .put("Active", 1)
                .put("Manual", 0)
                .put("Type", 1)
                .put("IsNull", 0);
            self.xml
                .put(
                    "OutlineNumber",
                    if number.is_empty() { "0" } else { &number },
                )
                .put("OutlineLevel", row.depth + top);
            self.times(row.node);
            for link in incoming.remove(&row.node).unwrap_or_default() {
                let kind = match link.kind {
                    LinkKind::FinishToFinish => 0,
                    LinkKind::StartToFinish => 2,
                    LinkKind::StartToStart => 3,
                    _ => 1,
                };
                let tenths_of_minutes = self.seconds(link.lag).div_euclid(6);
                self.xml
                    .begin("PredecessorLink")
                    .put("PredecessorUID", self.uids[&link.from])
                    .put("Type", kind);
                self.xml
                    .put("LinkLag", tenths_of_minutes)
                    .put("LagFormat", 7)
                    .end();
            }
            self.xml
                .begin("ExtendedAttribute")
                .put("FieldID", ID_FIELD)
                .put("Value", id)
                .end()
                .end();
        }
        self.xml.end();
    }

    fn times(&mut self, node: Node) {
        let extent = self.analysis.extent(node);
        let (start, finish) = (
            self.at(extent.start, extent.edges[0]),
            self.at(extent.finish, extent.edges[1]),
        );
        let whole = self.seconds(extent.finish - extent.start);
        let is_summary = matches!(node, Node::Summary(_));
        self.xml
            .maybe("Start", start.as_ref())
            .maybe("Finish", finish.as_ref())
            .put("Duration", length(whole));
        self.xml
            .put("DurationFormat", 7)
            .put("EffortDriven", 0)
            .put("Milestone", u8::from(whole == 0));
        self.xml.put("Summary", u8::from(is_summary));
        let Node::Activity(index) = node else { return };
        let (activity, standing) = (
            &self.plan.activities[index],
            &self.analysis.standings[index],
        );
        let (has_begun, is_finished) = (standing.has_passed(false), standing.has_passed(true));
        let done = if has_begun {
            self.seconds(self.plan.now.clamp(extent.start, extent.finish) - extent.start)
        } else {
            0
        };
        let deadline = activity
            .deadline
            .and_then(|deadline| self.at(deadline, Edge::Finish));
        let percent = if is_finished {
            100
        } else {
            (100 * done / whole.max(1)).min(99)
        };
        (self.xml.put("PercentComplete", percent))
            .maybe("ActualStart", start.as_ref().filter(|_| has_begun))
            .maybe("ActualFinish", finish.filter(|_| is_finished))
            .put("ActualDuration", length(done))
            .put("RemainingDuration", length(whole - done))
            .put(
                "ConstraintType",
                if activity.fixed_start.is_some() { 2 } else { 4 },
            )
            .put("CalendarUID", -1)
            .maybe("ConstraintDate", start)
            .maybe("Deadline", deadline);
    }

    fn resources(&mut self) {
        let plan = self.plan;
        self.xml.begin("Resources");
        for (position, resource) in plan.resources.iter().enumerate() {
            self.xml
                .begin("Resource")
                .put("UID", position + 1)
                .put("ID", position + 1)
                .put("Name", &resource.name);
            self.xml
                .put("Type", 1)
                .put("MaxUnits", resource.amount(resource.capacity))
                .put("CalendarUID", position + 2)
                .end();
        }
        self.xml.end().begin("Assignments");
        let demands = (0..plan.activities.len()).flat_map(|index| {
            let demands = plan.activities[index]
                .demands
                .iter()
                .take(plan.resources.len())
                .enumerate();
            demands
                .filter(|(_, units)| **units > 0)
                .map(move |(resource, &units)| (index, resource, units))
        });
        for (uid, (index, position, units)) in (1..).zip(demands) {
            let (node, resource) = (Node::Activity(index), &plan.resources[position]);
            let extent = self.analysis.extent(node);
            let (start, finish) = (
                self.at(extent.start, extent.edges[0]),
                self.at(extent.finish, extent.edges[1]),
            );
            let work = self
                .seconds(extent.finish - extent.start)
                .saturating_mul(units.into())
                / i64::from(resource.steps_per_unit);
            self.xml
                .begin("Assignment")
                .put("UID", uid)
                .put("TaskUID", self.uids[&node])
                .put("ResourceUID", position + 1);
            self.xml
                .maybe("Finish", finish)
                .maybe("Start", start)
                .put("Units", resource.amount(units));
            self.xml.put("Work", length(work)).end();
        }
        self.xml.end();
    }
}
