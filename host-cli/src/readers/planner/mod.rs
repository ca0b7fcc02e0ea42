//! The files of desktop planners: Microsoft Project XML and GanttProject's `.gan`.
//!
//! Each format is read into a [`file::PlannerFile`], which `assemble` turns into a draft.

mod assemble;
mod file;
mod gantt_project;
mod project_calendars;
mod project_xml;
mod resources;
mod timing;
mod xml;

use crate::diagnostic::{Diagnostic, Source};
use crate::plan::{Draft, Overrides};
use xml::Element;

/// Whether the text is XML with a root that a planner writes.
pub fn is_recognised(text: &str) -> bool {
    let head = text[..text.floor_char_boundary(1 << 14)].trim_start();
    let mut tags = head
        .split('<')
        .skip(1)
        .filter(|tag| tag.starts_with(char::is_alphabetic));
    let root = tags
        .next()
        .and_then(|tag| tag.split([' ', '\n', '\t', '>', '/']).next());
    let root = root.and_then(|name| name.rsplit(':').next());
    head.starts_with('<') && matches!(root, Some("Project" | "project"))
}

pub fn read(source: &Source, overrides: &Overrides) -> Result<Draft, Diagnostic> {
    let document = xml::parse(source)?;
    let root = Element::root(&document, source);
    let file = match (root.child("Tasks"), root.child("tasks")) {
        (Some(tasks), _) => project_xml::read(root, tasks)?,
        (_, Some(tasks)) => gantt_project::read(root, tasks)?,
        _ => {
            let error = Diagnostic::error("the XML has no list of tasks").at(&root.place());
            return Err(
                error.help("save the plan as Microsoft Project XML or as GanttProject's .gan")
            );
        }
    };
    assemble::draft(file, source, overrides)
}
