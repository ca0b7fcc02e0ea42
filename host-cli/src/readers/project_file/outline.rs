//! The summary rows of a project file.

use std::collections::HashMap;

use crate::diagnostic::{Diagnostic, Place, quoted};
use crate::formats::schema::{Name, Summary};
use crate::plan::{Activity, Draft, Edge};

/// Adds each summary row as an activity, which it stays until [`fold`].
pub fn add_summaries(
    draft: &mut Draft,
    summaries: &[Summary],
    places: Vec<Place>,
) -> Result<(), Diagnostic> {
    for (row, place) in summaries.iter().zip(places) {
        let release = row
            .release
            .map(|when| draft.time_from_start(when, Edge::Start))
            .transpose();
        let deadline = row
            .deadline
            .map(|when| draft.time_of(when, Edge::Finish))
            .transpose();
        draft.add_activity(Activity {
            id: row.id.0.clone(),
            name: row.name.clone(),
            release: release
                .map_err(|error| error.at(&place))?
                .unwrap_or_default(),
            deadline: deadline.map_err(|error| error.at(&place))?,
            place,
            ..Activity::default()
        })?;
    }
    Ok(())
}

/// Puts each row under its parent. The summary rows are those from position `first` on.
pub fn fold(
    draft: &mut Draft,
    parents: &[&Option<Name>],
    first: usize,
    positions: &HashMap<String, usize>,
) -> Result<(), Diagnostic> {
    for (row, parent) in draft.activities.iter_mut().zip(parents) {
        let Some(Name(id)) = parent else { continue };
        let found = positions
            .get(id)
            .filter(|&&at| at >= first)
            .ok_or_else(|| {
                let message = format!(
                    "{} lies under an unknown summary row {}",
                    row.mention(),
                    quoted(id)
                );
                Diagnostic::error(message)
                    .at(&row.place)
                    .help("a `parent` is the id of one of the `summaries`")
            })?;
        row.parent = Some(*found);
    }
    let has_rows = draft.summary_flags()?;
    if let Some(empty) = (first..has_rows.len())
        .find(|&at| !has_rows[at])
        .map(|at| &draft.activities[at])
    {
        let message = format!("the summary row {} has nothing under it", empty.mention());
        return Err(Diagnostic::error(message)
            .at(&empty.place)
            .help("name it as the `parent` of its activities"));
    }
    draft.fold_outline()
}
