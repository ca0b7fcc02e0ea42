//! The id of each row, and the words by which links name it.

use std::collections::HashSet;

use super::columns::Columns;
use crate::plan::Role;
use crate::readers::sheet::Row;

pub struct Ids {
    /// The id that each activity gets.
    pub ids: Vec<String>,
    pub names: Vec<Option<String>>,
    /// What a link calls each row, within the scope with this number. All rows have scope 0, unless
    /// ids begin again in each project.
    pub scoped: Vec<(usize, String)>,
}

impl Ids {
    pub fn new(columns: &Columns, rows: &[Row<'_>]) -> Self {
        let texts = |role| -> Vec<_> {
            let column = columns.of(role);
            rows.iter()
                .map(|row| row.cell(column).text().into_owned())
                .collect()
        };
        let numbers = || (1..=rows.len()).map(|number| number.to_string()).collect();
        let (mut ids, names): (Vec<String>, _) = match columns.of(Role::Id) {
            Some(_) => (texts(Role::Id), texts(Role::Name)),
            None if columns.links_count_rows => (numbers(), texts(Role::Name)),
            None => (texts(Role::Name), vec![String::new(); rows.len()]),
        };
        let called = if columns.links_count_rows {
            numbers()
        } else {
            ids.clone()
        };
        let mut scoped: Vec<_> = called.into_iter().map(|id| (0, id)).collect();

        let projects = texts(Role::Project);
        let repeats = HashSet::<&String>::from_iter(&ids).len() < rows.len();
        if repeats
            && HashSet::<(&String, &String)>::from_iter(projects.iter().zip(&ids)).len()
                == rows.len()
        {
            let mut sorted: Vec<_> = projects.iter().collect();
            sorted.sort_unstable();
            for ((id, project), (scope, _)) in ids.iter_mut().zip(&projects).zip(&mut scoped) {
                if !id.is_empty() {
                    *id = format!("{project}:{id}");
                }
                if !columns.links_count_rows {
                    *scope = sorted.partition_point(|other| *other < project);
                }
            }
        }
        let names = names
            .into_iter()
            .map(|name| Some(name).filter(|name| !name.is_empty()));
        Self {
            ids,
            names: names.collect(),
            scoped,
        }
    }
}
