//! MPLIB's `.rcmp`: Patterson's layout for each of several projects on one pool.

use super::tokens::{Tokens, precedence};
use crate::diagnostic::{Diagnostic, quoted};
use crate::plan::{Activity, Draft, limits};

/// Parses a successor such as `2:17` into the numbers of its project and its activity.
pub fn successor(token: &str) -> Option<(usize, usize)> {
    let (project, activity) = token.split_once(':')?;
    Some((project.parse().ok()?, activity.parse().ok()?))
}

/// Each activity's position with a successor's token, which may name a project still to come.
type Successors<'a> = Vec<(usize, &'a str)>;

pub fn read(mut tokens: Tokens<'_>) -> Result<Draft, Diagnostic> {
    let mut draft = Draft::default();
    let projects = tokens.limited("the number of projects", limits::PROJECTS)?;
    let resources = tokens.limited("the number of resources", limits::RESOURCES)?;
    tokens.resources(resources, &mut draft)?;

    let mut successors = Successors::new();
    let mut ranges = Vec::new();
    for number in 1..=projects {
        let first = draft.activities.len();
        read_project(&mut tokens, number, &mut draft, &mut successors)?;
        ranges.push(first..draft.activities.len());
    }
    for (from, token) in successors {
        let place = tokens.source.place(token);
        let to = successor(token).and_then(|(project, activity)| {
            let mut range = ranges.get(project.checked_sub(1)?)?.clone();
            range.nth(activity.checked_sub(1)?)
        });
        let Some(to) = to else {
            let (id, token) = (&draft.activities[from].id, quoted(token));
            let message = format!("activity {id} has an unknown successor {token}");
            return Err(Diagnostic::error(message).at(&place));
        };
        draft.add_link(precedence(from, to), &place)?;
    }
    tokens.finish_file(&mut draft)?;
    Ok(draft)
}

fn read_project<'a>(
    tokens: &mut Tokens<'a>,
    number: usize,
    draft: &mut Draft,
    successors: &mut Successors<'a>,
) -> Result<(), Diagnostic> {
    let resources = draft.resources.len();
    let what = format_args!("the number of activities of project {number}");
    let activities = tokens.limited(what, limits::ACTIVITIES)?;
    let project = draft.project_named(&number.to_string(), &tokens.place())?;
    let release = tokens.number(format_args!("the release date of project {number}"))?;
    for resource in 1..=resources {
        // The flags that say which resources a project uses are skipped, because the demands say
        // the same more exactly.
        tokens.whole(format_args!(
            "the flag for project {number}'s use of R{resource}"
        ))?;
    }
    for activity in 1..=activities {
        let id = format!("{number}:{activity}");
        draft.add_activity(Activity {
            duration: tokens.duration(&id)?,
            place: tokens.place(),
            demands: tokens.demands(resources, &id)?,
            id: id.clone(),
            project,
            release,
            ..Activity::default()
        })?;
        for _ in 0..tokens.whole(format_args!("the number of successors of activity {id}"))? {
            let token = tokens.word(format_args!("a successor of activity {id}"))?;
            if successor(token).is_none() {
                return Err(tokens.error(format!(
                    "expected a successor of activity {id} as PROJECT:ACTIVITY, but found {}",
                    quoted(token)
                )));
            }
            (limits::LINKS.check(successors.len() + 1)).map_err(|e| e.at(&tokens.place()))?;
            successors.push((draft.activities.len() - 1, token));
        }
    }
    Ok(())
}
