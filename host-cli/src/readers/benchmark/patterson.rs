//! Patterson's `.rcp` has two counts, then the capacities, and then each activity. Line breaks have
//! no meaning in it.

use super::tokens::Tokens;
use crate::diagnostic::Diagnostic;
use crate::plan::{Activity, Draft, limits};

pub fn read(mut tokens: Tokens<'_>) -> Result<Draft, Diagnostic> {
    let mut draft = Draft::default();
    let activities = tokens.limited("the number of activities", limits::ACTIVITIES)?;
    let resources = tokens.limited("the number of resources", limits::RESOURCES)?;
    tokens.resources(resources, &mut draft)?;
    for position in 0..activities {
        let id = (position + 1).to_string();
        draft.add_activity(Activity {
            duration: tokens.duration(&id)?,
            place: tokens.place(),
            demands: tokens.demands(resources, &id)?,
            id,
            ..Activity::default()
        })?;
        tokens.successors(position, activities, &mut draft)?;
    }
    tokens.finish_file(&mut draft)?;
    Ok(draft)
}
