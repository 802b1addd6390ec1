//! Keeps the best of the candidates that each lane, or each block, has seen.

use crate::simd::{F32, Mask, Select, Simd};

#[derive(Clone, Copy)]
pub(super) struct Best<S: Simd, T> {
    pub value: T,
    pub error: F32<S>,
}

impl<S: Simd, T: Select<S>> Best<S, T> {
    /// A placeholder, which any offer replaces.
    #[inline(always)]
    pub fn none(s: S, value: T) -> Self {
        Self { value, error: F32::splat(s, f32::INFINITY) }
    }

    /// Takes a candidate in the lanes where it is better, and says which those are.
    #[inline(always)]
    pub fn offer(&mut self, value: T, error: F32<S>) -> Mask<S> {
        let better = error.lt(self.error);
        *self = Self { value: better.select(value, self.value), error: error.min(self.error) };
        better
    }

    /// Goes round the `moves`, keeping each that helps, until it has tried `steps` of them or a whole
    /// round has helped no lane. `apply` gives a move's result and its error.
    #[inline(always)]
    pub fn descend<M>(&mut self, moves: &[M], steps: usize, apply: impl Fn(&T, &M) -> (T, F32<S>)) {
        let mut fruitless = 0;
        for step in 0..steps {
            let (value, error) = apply(&self.value, &moves[step % moves.len()]);
            fruitless = if self.offer(value, error).any() { 0 } else { fruitless + 1 };
            if fruitless == moves.len() {
                break;
            }
        }
    }
}

/// Puts an outcome among the least so far, which are in order, and says whether it is the new first.
#[inline(always)]
pub(super) fn keep_least<T: Ord + Copy>(least: &mut [T], mut outcome: T) -> bool {
    let is_first = outcome < least[0];
    for kept in least {
        (*kept, outcome) = (outcome.min(*kept), outcome.max(*kept));
    }
    is_first
}
