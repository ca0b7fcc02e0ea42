//! The entry points of the fuzz targets. They do the commands' work on bytes in memory, and panic
//! if they find a fault.

use std::{cell::RefCell, iter, path::Path};

use picoplan_core::Parameters;

use crate::diagnostic::{Diagnostic, Exit};
use crate::engine::{Engine, RunRequest, Watch};
use crate::plan::{Activity, Decimal, Draft, Overrides, Plan, StatedSchedule};
use crate::readers;
use crate::writers::report::{self, NoScheduleReport, ResultReport};
use crate::writers::terminal::Screen;
use crate::writers::{chart, project_xml};

const SCHEDULES: u64 = 6;
/// The plan that schedules are read against.
const SITE: &str = "\
id,mode,duration,predecessors,crew,money
capacity,,,,2,
budget,,,,,5
1,,3,,2,1
2,slow,1.5,1SS+1,1,0
2,fast,1,,2,5
3,,0,1,0,0
4,,2,\"2,3\",1,0
# calendar start: 2027-03-01
";

thread_local! {
    /// The engine is reused, because setting up a solver takes longer than a short search.
    static ENGINE: RefCell<Engine> = RefCell::new(Engine::new(1));
}

/// Reads a plan in any format, and solves it if it is accepted.
pub fn plan(bytes: &[u8]) {
    named("plan", bytes);
}

fn named(name: &str, bytes: &[u8]) {
    let loaded = readers::load_bytes(name, bytes, &Overrides::default());
    if let Some((plan, warnings)) = accepted(loaded) {
        warnings.iter().for_each(show);
        solve(&plan);
    }
}

/// Like [`plan`], for a file whose name says that it is a job shop.
pub fn job_shop(bytes: &[u8]) {
    named("plan.jsp", bytes);
}

/// Like [`plan`], for a file whose name says that it is a flexible job shop.
pub fn flexible_job_shop(bytes: &[u8]) {
    named("plan.fjs", bytes);
}

/// Reads a schedule, verifies it, and plans again from it.
pub fn schedule(bytes: &[u8]) {
    if let Some(mut stated) = accepted(readers::schedule_of_bytes("schedule", bytes))
        && accepted(site().align_dates(&mut stated)).is_some()
    {
        verify(&stated);
        replan(&stated);
    }
}

/// Reads a table of best-known values, and looks a file up in it.
pub fn best_known(bytes: &[u8]) {
    if let Some(table) = accepted(readers::best_known_of_bytes("best-known", bytes)) {
        table.get(Path::new("set/plan.sm"));
    }
}

fn site() -> Draft {
    let flags = Overrides::default();
    let draft = readers::draft_of_bytes("site", SITE.as_bytes(), &flags);
    let mut draft = draft.expect("the plan is well formed");
    draft.apply(&flags).expect("there are no flags");
    draft
}

fn verify(stated: &StatedSchedule) {
    let Some((plan, _)) = accepted(site().into_plan(stated.starts())) else {
        return;
    };
    ENGINE.with_borrow_mut(|engine| {
        let Some(problem) = accepted(engine.problem(&plan)) else {
            return;
        };
        let matched = stated.match_with(&plan, &problem);
        matched.faults.iter().chain(&matched.warning).for_each(show);
        if let Some(starts) = &matched.starts {
            plan.explain_violations(&problem, starts, &matched.modes)
                .iter()
                .for_each(show);
        }
    });
}

fn replan(stated: &StatedSchedule) {
    let mut draft = site();
    draft.now = Decimal::from_steps(2, 1_u32);
    let continued = draft.continue_from(stated);
    if let Some((plan, _)) = accepted(continued.and_then(|()| draft.into_plan(iter::empty()))) {
        solve(&plan);
    }
}

fn solve(plan: &Plan) {
    let mut parameters = Parameters::new();
    parameters.schedules = Some(SCHEDULES);
    let request = RunRequest::from(parameters);
    let outcome = ENGINE.with_borrow_mut(|engine| engine.run(plan, &request, Watch::default()));
    let outcome = match outcome {
        Ok(outcome) => outcome,
        // The builder may refuse a plan that a reader accepted. Any other failure comes from the
        // verifier, and is a fault.
        Err(failure) if failure.exit == Exit::BadInput => return show(&failure.diagnostic),
        Err(failure) => panic!("{}", failure.diagnostic),
    };
    let solution = match outcome.solution(plan) {
        Ok(solution) => solution,
        Err(failure) => {
            let (conflict, progress) = (outcome.conflict.as_ref(), outcome.progress);
            let report = NoScheduleReport {
                plan,
                conflict,
                request,
                progress,
            };
            report.table(Screen::PLAIN);
            report::json(&report);
            show(&failure.diagnostic);
            let is_pinned = |a: &Activity| a.fixed_start.or(a.actuals.start).is_some();
            let may_have_none = plan.has_time_windows()
                || !plan.budgets.is_empty()
                || plan.activities.iter().any(is_pinned);
            return assert!(may_have_none, "no schedule was found");
        }
    };
    let report = ResultReport::new(plan, solution, request, outcome.progress);
    report.table(Screen::PLAIN);
    report.csv();
    report::json(&report);
    chart::gantt(&report.analysis);
    accepted(project_xml::write(&report.analysis));
}

fn accepted<T>(result: Result<T, Diagnostic>) -> Option<T> {
    result.inspect_err(show).ok()
}

fn show(diagnostic: &Diagnostic) {
    let text = diagnostic.to_string();
    let steers = |character: char| character.is_control() && character != '\n';
    assert!(!text.contains(steers), "{text:?}");
}
