//! Alternates between endpoints and indices, and keeps the best that it sees.

use super::endpoints::Line;
use super::indices::{Positions, compare_all, first_insets, project};
use super::{Codes, Indices, Members, Moments, Palette, Ramp, Subset};
use crate::simd::{F32, I16, I32, Simd, each, sum, vectorized};

/// How much work to spend on one line. More starts only add to what fewer do, so with the other
/// numbers equal they never give a worse line.
#[derive(Clone, Copy, Debug)]
pub(in crate::codec) struct Search {
    /// How many of [`STARTS`] to try.
    starts: usize,
    /// Quick rounds from each start.
    rounds: usize,
    /// After each so many starts comes an exact round, from the best so far.
    polish_every: usize,
}

impl Search {
    pub const fn new(starts: usize, rounds: usize) -> Self {
        Self { starts, rounds, polish_every: usize::MAX }
    }

    pub fn at_least(self, starts: usize) -> Self {
        Self { starts: self.starts.max(starts), ..self }
    }

    pub const fn polish_every(self, polish_every: usize) -> Self {
        Self { polish_every, ..self }
    }
}

/// How far inside the ends of the palette the outermost texels start, in indices.
///
/// Alternation finds only the nearest minimum, and these lead to different ones. Those that leave
/// an end unused let a short line borrow the finer steps between coarse endpoints.
#[rustfmt::skip]
pub(in crate::codec) const STARTS: [[f32; 2]; 30] = [
    [-0.1, -0.1], [1.0, 0.0], [0.0, 1.0], [-0.45, -0.45], [-0.45, 0.3],
    [0.3, -0.45], [1.0, 1.0], [0.3, 0.3], [0.6, -0.45], [-0.45, 0.6],
    [-1.0, 0.0], [0.0, -1.0], [2.0, 0.0], [0.0, 2.0], [1.3, 0.6],
    [0.6, 1.3], [0.3, -0.1], [-0.1, 0.3], [-0.8, -0.8], [1.0, -0.7],
    [-0.7, 1.0], [1.4, -0.3], [-0.3, 1.4], [2.0, 1.0], [1.0, 2.0],
    [0.6, 0.6], [-1.2, 0.4], [0.4, -1.2], [2.0, 2.0], [-1.3, -1.3],
];

/// A line through a subset, and the weighted sum of squared errors that it leaves.
#[derive(Clone, Copy)]
pub(in crate::codec) struct Fit<S: Simd, const C: usize> {
    pub codes: Codes<S, C>,
    pub indices: Indices<S>,
    pub error: F32<S>,
}

impl<S: Simd, const C: usize> Fit<S, C> {
    /// Takes `other` in the lanes where it is better.
    #[inline(always)]
    pub fn improve(&mut self, other: &Self) {
        let better = other.error.lt(self.error);
        self.codes = better.select(other.codes, self.codes);
        for texel in 0..16 {
            self.indices[texel] = better.select(other.indices[texel], self.indices[texel]);
        }
        self.error = self.error.min(other.error);
    }
}

/// The sum of squared errors in one channel.
#[inline(always)]
pub(super) fn channel_error<S: Simd, const C: usize>(
    subset: &Subset<S, impl Members<S>, C>,
    channel: usize,
    ramp: Ramp<S>,
    weights: &[I16<S>; 16],
) -> F32<S> {
    let mut total = I32::zero(subset.simd());
    for pair in 0..8 {
        let misses = each!(|k| {
            let texel = 2 * pair + k;
            subset.members.keep(texel, ramp.at(weights[texel]) - subset.texels[texel][channel])
        });
        total += I32::dot(misses, misses);
    }
    total.to_f32()
}

/// The error that a decoder would give.
#[inline(always)]
pub(in crate::codec) fn measure<S: Simd, const C: usize>(
    subset: &Subset<S, impl Members<S>, C>,
    palette: &Palette,
    codes: Codes<S, C>,
    indices: Indices<S>,
) -> Fit<S, C> {
    let weights = each!(|texel| palette.weight(indices[texel]));
    let error = sum!(C, |c| {
        let ramp = palette.ramp(c, [codes[0][c], codes[1][c]]);
        channel_error(subset, c, ramp, &weights) * subset.weights[c]
    });
    Fit { codes, indices, error }
}

/// The indices at which a start puts the outermost texels.
#[inline(always)]
fn span<S: Simd>(palette: &Palette, positions: &Positions<S>, start: usize) -> [F32<S>; 2] {
    let (length, top) = (positions.length(), f32::from(palette.top));
    let [low, high] = STARTS[start];
    if start == 0 {
        let [low, high] = first_insets(palette, length);
        return [low, high * -1.0 + top];
    }
    each!(|end| F32::splat(length.simd(), [low, (top - high).max(low)][end]))
}

/// The best line that `plan` finds.
#[inline(never)]
pub(in crate::codec) fn search<S: Simd, const C: usize>(
    subset: &Subset<S, impl Members<S>, C>,
    palette: &Palette,
    plan: &Search,
) -> Fit<S, C> {
    vectorized!(subset.simd(), {
        // No store can change a copy of the palette, so its numbers are loaded once.
        let (zero, palette) = (I16::splat(subset.simd(), 0), &{ *palette });
        let moments = Moments::of(subset);
        let error = F32::splat(subset.simd(), f32::MAX);
        let mut best = Fit { codes: [[zero; C]; 2], indices: [zero; 16], error };
        let positions = Positions::of(subset, &moments);

        for start in 0..plan.starts {
            let mut indices =
                positions.spread(&subset.members, palette.top, span(palette, &positions, start));
            for _ in 0..plan.rounds {
                let line = Line::solve(subset, &moments, palette, &indices);
                let codes = line.round(palette, subset.weights);
                indices = project(subset, palette, &codes);
                best.improve(&measure(subset, palette, codes, indices));
            }
            if (start + 1) % plan.polish_every == 0 {
                let line = Line::solve(subset, &moments, palette, &best.indices);
                let codes = line.scan(subset, palette, &best.indices);
                best.improve(&measure(
                    subset,
                    palette,
                    codes,
                    compare_all(subset, palette, &codes),
                ));
            }
        }
        best
    })
}
