//! Variables, their bounds, and statements about those.

/// One bound of one variable. View `2 × v` is the lower bound of variable `v`, and the next view is
/// its upper bound, negated. So every bound only ever rises, and one piece of code serves both.
pub(super) type View = usize;

/// A time, counted in the problem's [common divisor](crate::bound::common_divisor). A variable that
/// is true or false has the values 1 and 0.
pub(super) type Value = i32;

/// No horizon is longer, so a sum of a few values cannot overflow.
pub(super) const LONGEST: Value = 1 << 28;

pub(super) const fn lower(variable: usize) -> View {
    2 * variable
}

pub(super) const fn upper(variable: usize) -> View {
    2 * variable + 1
}

/// The other bound of the same variable.
pub(super) const fn opposite(view: View) -> View {
    view ^ 1
}

pub(super) const fn variable_of(view: View) -> usize {
    view / 2
}

pub(super) const fn is_lower(view: View) -> bool {
    view & 1 == 0
}

/// The statement that a view is at least `value`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Literal {
    pub view: View,
    pub value: Value,
}

impl Literal {
    pub const fn new(view: View, value: Value) -> Self {
        Self { view, value }
    }

    pub const fn at_least(variable: usize, value: Value) -> Self {
        Self::new(lower(variable), value)
    }

    pub const fn at_most(variable: usize, value: Value) -> Self {
        Self::new(upper(variable), -value)
    }

    /// The statement that a variable is true, or that it is false.
    pub const fn boolean(variable: usize, truth: bool) -> Self {
        Self::new(upper(variable) - truth as usize, truth as Value)
    }

    pub const fn negated(self) -> Self {
        Self::new(opposite(self.view), 1 - self.value)
    }
}
