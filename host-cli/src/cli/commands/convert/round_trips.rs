//! Random plans come back from each format as they were, and damaged files never cause a panic.

use picoplan_core::LinkKind;
use proptest::{collection::vec, option, prelude::*, sample::Index, test_runner::RngSeed};

use super::read_back::convert;
use crate::diagnostic::Place;
use crate::plan::{
    Activity, Decimal, Draft, DraftProject, DraftResource, LINK_KINDS, Link, Mode, Objective,
    Outage, Overrides, Plan,
};
use crate::readers::{load_bytes, schedule_of_bytes};
use crate::writers::plan_file::PlanFormat;

/// A pattern for names with awkward characters. It has no white space at either end, because a
/// table trims that.
const NAME: &str = "[a-c=+@é工'\"][a-c ,;.\"'\\\\=\t-]{0,4}[xyz工]";

fn number() -> impl Strategy<Value = Decimal> {
    (0..3_000, prop_oneof![Just(1_u32), Just(10), Just(1_000)])
        .prop_map(|(steps, per_unit)| Decimal::from_steps(steps, per_unit))
}

prop_compose! {
    fn activity()(
        id in NAME,
        name in option::of(NAME),
        release in number(),
        fixed_start in option::of(number()),
        deadline in option::of(number()),
        modes in vec((option::of(NAME), number(), vec(number(), 3)), 1..4),
    ) -> Activity<Decimal> {
        let modes = modes.into_iter().zip(0..).map(|((name, duration, demands), n)| {
            Mode { name: name.map(|name| format!("{name}{n}")), duration, demands }
        });
        let mut activity = Activity { id, name, release, fixed_start, deadline, ..Activity::default() };
        activity.set_modes(modes.collect());
        activity
    }
}

prop_compose! {
    /// Generates a draft with every feature that a task table can hold.
    fn table_draft()(
        mut activities in vec(activity(), 1..8),
        resources in vec((NAME, number(), any::<bool>()), 0..=3),
        projects in vec(NAME, 1..4),
        links in vec((any::<[Index; 2]>(), 0..4_usize, number(), -1..=1_i64), 0..12),
        max_lags in vec(number(), 0..3),
    ) -> Draft {
        let count = activities.len();
        for (position, activity) in activities.iter_mut().enumerate() {
            activity.id += &position.to_string();
            activity.project = position % projects.len();
        }
        let resources = resources.into_iter().zip(0..).map(|((name, capacity, is_budget), n)| {
            DraftResource { name: format!("{name}{n}"), capacity, is_budget, place: Place::default() }
        });
        let projects = (projects.into_iter().zip(0..count))
            .map(|(name, n)| DraftProject { name: format!("{name}{n}"), weight: None });
        let links = links.into_iter().map(|([from, to], kind, lag, sign)| Link {
            from: from.index(count),
            to: to.index(count),
            kind: LINK_KINDS[kind].0,
            lag: lag.times_ratio(sign, 1).unwrap(),
        });
        let (resources, projects, links) = (resources.collect(), projects.collect(), Vec::from_iter(links));
        let max_lags = links.iter().zip(max_lags).map(|(link, lag)| Link { lag, ..*link }).collect();
        Draft { title: "plan".into(), resources, projects, activities, links, max_lags, ..Draft::default() }
    }
}

prop_compose! {
    fn full_draft()(
        mut draft in table_draft(),
        title in "[^\u{feff}]{1,8}",
        weight in option::of(number()),
        makespan_weight in option::of(number()),
        objective in option::of(prop_oneof![Just(Objective::Makespan), Just(Objective::Weighted)]),
        [now, previous_start, units, from] in [number(), number(), number(), number()],
    ) -> Draft {
        draft.projects[0].weight = weight;
        draft.activities[0].fixed_start = None;
        draft.activities[0].previous_start = Some(previous_start);
        let outage = |resource| Outage { resource, units, from, until: 3_000.into(), place: Place::default() };
        let renewable = (0..draft.resources.len()).filter(|&at| !draft.resources[at].is_budget);
        let outages = renewable.map(outage).collect();
        Draft { title, makespan_weight, objective, now, outages, ..draft }
    }
}

/// The part of `draft` that Patterson's format can say.
fn plain(draft: Draft) -> Draft {
    let whole = |n: Decimal| n.times_ratio(1_000, 1).unwrap();
    let resources = draft
        .resources
        .into_iter()
        .zip(1..)
        .map(|(resource, n)| DraftResource {
            is_budget: false,
            name: format!("R{n}"),
            capacity: whole(resource.capacity),
            ..resource
        });
    let activities = draft
        .activities
        .into_iter()
        .zip(1..)
        .map(|(activity, n)| Activity {
            id: format!("{n}"),
            duration: whole(activity.duration),
            demands: activity.demands.into_iter().map(whole).collect(),
            ..Activity::default()
        });
    let (kind, lag) = (LinkKind::FinishToStart, Decimal::ZERO);
    Draft {
        title: draft.title,
        resources: resources.collect(),
        activities: activities.collect(),
        links: draft
            .links
            .into_iter()
            .map(|link| Link { kind, lag, ..link })
            .collect(),
        ..Draft::default()
    }
}

fn written(draft: Draft, format: PlanFormat) -> (Plan, String) {
    let (plan, _) = draft.into_plan([].into_iter()).unwrap();
    let (text, _) = convert(&plan, format).unwrap_or_else(|error| panic!("{error}"));
    (plan, text)
}

fn any_file() -> impl Strategy<Value = (Plan, String)> {
    prop_oneof![
        table_draft().prop_map(|draft| written(draft, PlanFormat::Csv)),
        table_draft().prop_map(|draft| written(draft, PlanFormat::Tsv)),
        full_draft().prop_map(|draft| written(draft, PlanFormat::Toml)),
        full_draft().prop_map(|draft| written(draft, PlanFormat::Json)),
        table_draft().prop_map(|draft| written(plain(draft), PlanFormat::Rcp)),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn a_plan_survives_each_format((plan, text) in any_file()) {
        let (copy, warnings) = load_bytes("plan", text.as_bytes(), &Overrides::default()).unwrap();
        prop_assert_eq!(copy, plan, "{}", text);
        let is_expected =
            |text: String| text.starts_with("note") || text.contains("is taken to be in mode 1") || text.contains("no link was read");
        prop_assert!(warnings.iter().map(ToString::to_string).all(is_expected));
    }

    #[test]
    fn a_damaged_file_gives_a_plan_or_a_clean_message(
        (_, text) in any_file(),
        edits in vec((any::<Index>(), 0..4_usize, "[\n\t\r\x1b ,;\"+.%(\\[{#09eFS－，工-]{0,3}"), 1..4),
    ) {
        let mut bytes = text.into_bytes();
        for (at, removed, inserted) in edits {
            let at = at.index(bytes.len() + 1);
            bytes.splice(at..bytes.len().min(at + removed), inserted.bytes());
        }
        let mut messages = load_bytes("plan", &bytes, &Overrides::default())
            .map_or_else(|error| vec![error], |(_, warnings)| warnings);
        messages.extend(schedule_of_bytes("plan", &bytes).err());
        for message in messages {
            prop_assert!(message.to_string().chars().all(|c| c == '\n' || !c.is_control()));
        }
    }
}
