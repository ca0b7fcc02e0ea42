//! The sums over the modes that may not pass a limit.

use crate::model::Problem;

/// So many of the budgets take part in the blend.
pub(super) const MOST_BLENDED: usize = 4;
/// A factor of the blend has this many bits after the point.
const POINT: u32 = 24;
/// Beside its true units, a resource is counted in one large part, and up to so many.
const MOST_PARTS: usize = 2;

#[derive(Clone, Copy)]
pub(in crate::search) enum ModeSum {
    Budget(usize),
    /// A weighted sum of budgets. Where each budget alone could be met, this often shows that all of
    /// them together cannot.
    Blend,
    /// The work on a resource, which has to fit into the makespan.
    Work(usize),
    /// The same, counted in large parts of the resource, of which only so many are there at once.
    Parts(usize, u32),
}

impl ModeSum {
    /// How many sums there are.
    pub const fn count(resources: usize, budgets: usize) -> usize {
        budgets + 1 + resources * (1 + MOST_PARTS)
    }

    /// The sum with this number.
    #[inline(always)]
    pub fn nth(problem: &Problem<'_>, number: usize) -> Self {
        let (budgets, resources) = (problem.budgets.len(), problem.lanes.len());
        match number.checked_sub(budgets + 1) {
            None if number < budgets => Self::Budget(number),
            None => Self::Blend,
            Some(rest) if rest < resources => Self::Work(rest),
            Some(rest) if rest < 2 * resources => Self::Parts(rest - resources, 1),
            Some(rest) => Self::Parts(rest - 2 * resources, 2),
        }
    }

    pub fn resource(self) -> Option<usize> {
        match self {
            Self::Work(resource) | Self::Parts(resource, _) => Some(resource),
            _ => None,
        }
    }

    /// What a row of demands adds to the sum in each tick.
    #[inline(always)]
    pub fn rate(self, problem: &Problem<'_>, row: usize) -> u32 {
        match self {
            Self::Work(resource) => problem.units(row, &problem.lanes[resource]),
            // At most `parts` demands of more than `capacity / (parts + 1)` fit at once.
            Self::Parts(resource, parts) => {
                let lane = &problem.lanes[resource];
                let (units, capacity) = (
                    u64::from(problem.units(row, lane)) * u64::from(parts + 1),
                    u64::from(lane.capacity),
                );
                u32::from(units > capacity) + u32::from(parts > 1 && units > 2 * capacity)
            }
            _ => 0,
        }
    }

    /// The most that the sum can grow by in one tick.
    pub fn capacity(self, problem: &Problem<'_>) -> u32 {
        match self {
            Self::Work(resource) => problem.lanes[resource].capacity,
            Self::Parts(_, parts) => parts,
            _ => 0,
        }
    }
}

/// Amounts of the budgets, weighted by the factors and rounded down.
#[inline]
pub(super) fn blend(factors: &[u64; MOST_BLENDED], amounts: &[u32]) -> u32 {
    let terms = factors
        .iter()
        .zip(amounts)
        .map(|(factor, &amount)| factor.saturating_mul(amount.into()));
    (terms.fold(0, u64::saturating_add) >> POINT).min(u32::MAX.into()) as u32
}

/// Looks for the factors with which the blend is tightest. Each round lets every activity take its
/// cheapest mode, and raises the factors of the budgets that this exceeds the most.
pub(super) fn find_factors(problem: &Problem<'_>) -> [u64; MOST_BLENDED] {
    let (budgets, mut factors) = (
        &problem.budgets[..problem.budgets.len().min(MOST_BLENDED)],
        [0; MOST_BLENDED],
    );
    if budgets.len() < 2 {
        return factors;
    }
    for (factor, &amount) in factors.iter_mut().zip(budgets) {
        *factor = (1 << (POINT + 16)) / u64::from(amount.max(1));
    }
    let mut best = (0, factors);
    for round in 0..24 {
        let (mut least, mut spent) = (0, [0u64; MOST_BLENDED]);
        for activity in 0..problem.activities.len() {
            let blends = problem
                .viable_modes(activity)
                .map(|mode| (blend(&factors, problem.consumption_of(mode)), mode));
            if let Some((amount, mode)) = blends.min() {
                least += u64::from(amount);
                spent
                    .iter_mut()
                    .zip(problem.consumption_of(mode))
                    .for_each(|(spent, &amount)| *spent += u64::from(amount));
            }
        }
        best = best.max((
            (least << 16) / u64::from(blend(&factors, budgets).max(1)),
            factors,
        ));
        let use_of = |budget: usize| (spent[budget] << 12) / u64::from(budgets[budget].max(1));
        let most_used = (0..budgets.len())
            .max_by_key(|&budget| use_of(budget))
            .unwrap_or(0);
        factors[most_used] += factors[most_used] / (2 + round);
    }
    best.1
}
