//! Choosing between values, lane by lane.

use super::{Mask, Simd, each};

/// What a [`Mask`] can choose between, lane by lane.
pub(crate) trait Select<S: Simd>: Copy {
    fn select(mask: Mask<S>, yes: Self, no: Self) -> Self;
}

impl<S: Simd> Select<S> for Mask<S> {
    #[inline(always)]
    fn select(mask: Mask<S>, yes: Self, no: Self) -> Self {
        (mask & yes) | (!mask & no)
    }
}

impl<S: Simd, T: Select<S>, const N: usize> Select<S> for [T; N] {
    #[inline(always)]
    fn select(mask: Mask<S>, yes: Self, no: Self) -> Self {
        each!(|k| mask.select(yes[k], no[k]))
    }
}

/// The entry whose number has these two bits.
#[inline(always)]
pub(crate) fn pick<S: Simd, T: Select<S>>([low, high]: [Mask<S>; 2], entries: &[T; 4]) -> T {
    high.select(low.select(entries[3], entries[2]), low.select(entries[1], entries[0]))
}

/// Lets a mask choose between two values of a struct, field by field.
macro_rules! selectable {
    ($type:ident: $($field:ident),+) => {
        impl<S: Simd> $crate::simd::Select<S> for $type<S> {
            #[inline(always)]
            fn select(mask: $crate::simd::Mask<S>, yes: Self, no: Self) -> Self {
                Self { $($field: mask.select(yes.$field, no.$field)),+ }
            }
        }
    };
}

pub(crate) use selectable;
