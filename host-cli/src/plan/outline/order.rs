//! The rows of an outline from top to bottom.

use crate::plan::{Node, Plan};

/// One row of an outline, with the number of summary rows above it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutlineRow {
    pub node: Node,
    pub depth: usize,
}

impl Plan {
    /// The summary rows that hold an activity, from the innermost outward.
    pub fn summaries_above(&self, activity: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(self.activities[activity].parent, |&at| {
            self.summaries[at].parent
        })
    }

    /// The activities under each summary row, at any depth.
    pub fn members(&self) -> Vec<Vec<usize>> {
        let mut members = vec![Vec::new(); self.summaries.len()];
        for activity in 0..self.activities.len() {
            self.summaries_above(activity)
                .for_each(|summary| members[summary].push(activity));
        }
        members
    }

    /// Groups `activities` under their summary rows. A summary row stands where the first of its
    /// activities stood, and the order is otherwise kept.
    pub fn outline(&self, activities: &[usize]) -> Vec<OutlineRow> {
        let top = self.summaries.len();
        let mut children = vec![Vec::new(); top + 1];
        for &activity in activities {
            let mut node = Node::Activity(activity);
            for parent in self.summaries_above(activity).chain([top]) {
                children[parent].push(node);
                if children[parent].len() > 1 {
                    break;
                }
                node = Node::Summary(parent);
            }
        }
        let below = |parent: usize, depth| {
            children[parent]
                .iter()
                .rev()
                .map(move |&node| OutlineRow { node, depth })
        };
        let (mut rows, mut waiting) = (Vec::new(), Vec::from_iter(below(top, 0)));
        while let Some(row) = waiting.pop() {
            if let Node::Summary(summary) = row.node {
                waiting.extend(below(summary, row.depth + 1));
            }
            rows.push(row);
        }
        rows
    }

    /// The id and the name of a row.
    pub fn label(&self, node: Node) -> (&str, Option<&str>) {
        match node {
            Node::Activity(at) => (&self.activities[at].id, self.activities[at].name.as_deref()),
            Node::Summary(at) => (&self.summaries[at].id, self.summaries[at].name.as_deref()),
        }
    }
}
