//! The numbered machines of a job shop, flexible or not.

use crate::diagnostic::{Diagnostic, Place};
use crate::plan::{Decimal, Draft, DraftResource};

pub struct Machines {
    /// The number that the file gives its first machine.
    pub first: usize,
    pub count: usize,
}

impl Machines {
    /// Adds a resource of one unit for each machine.
    pub fn add_to(&self, draft: &mut Draft, header: &Place) -> Result<(), Diagnostic> {
        for number in self.first..self.first + self.count {
            draft.add_resource(DraftResource {
                name: format!("M{number}"),
                capacity: Decimal::ONE,
                is_budget: false,
                place: header.clone(),
            })?;
        }
        Ok(())
    }

    /// The demands of the operation `id` when it runs on one machine.
    pub fn demands(
        &self,
        id: &str,
        machine: usize,
        place: &Place,
    ) -> Result<Vec<Decimal>, Diagnostic> {
        let Self { first, count } = *self;
        let mut demands = vec![Decimal::ZERO; count];
        *demands.get_mut(machine - first).ok_or_else(|| {
            let cause = format!("there are {count}, counted from {first}");
            Diagnostic::error(format!(
                "operation {id} has an unknown machine {machine}: {cause}"
            ))
            .at(place)
        })? = Decimal::ONE;
        Ok(demands)
    }
}
