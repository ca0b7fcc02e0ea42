//! Distinct types for the things that a builder numbers.

macro_rules! id {
    ($name:ident, $thing:literal) => {
        #[doc = concat!("The number of ", $thing, ": they count from 0 in the order they were added.")]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
        pub struct $name(u16);

        impl $name {
            /// The id with this number. It is checked where it is used.
            pub const fn new(index: u16) -> Self {
                Self(index)
            }

            /// The number, for use as an index.
            pub const fn index(self) -> usize {
                self.0 as usize
            }

            /// The id at a position in one of the model's tables, which all fit 16 bits.
            pub(crate) const fn at(index: usize) -> Self {
                Self(index as u16)
            }
        }

        // These are written out so that each id's code is in flash once, and not once for each field.
        #[cfg(feature = "protocol")]
        impl serde::Serialize for $name {
            #[inline(never)]
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                self.0.serialize(serializer)
            }
        }

        #[cfg(feature = "protocol")]
        impl<'de> serde::Deserialize<'de> for $name {
            #[inline(never)]
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                u16::deserialize(deserializer).map(Self)
            }
        }

        impl From<$name> for u16 {
            fn from(id: $name) -> u16 {
                id.0
            }
        }

        impl core::fmt::Display for $name {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                self.0.fmt(f)
            }
        }
    };
}

id!(ActivityId, "an activity");
id!(ResourceId, "a resource");
id!(BudgetId, "a budget");
id!(ProjectId, "a project");
