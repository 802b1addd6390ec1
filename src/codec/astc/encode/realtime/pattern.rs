//! Guesses the pattern of two partitions: the one that best parts the near and the far end of a
//! block's line. At the edge of a sprite, those are the hidden texels and the ones that show.

use super::Realtime;
use crate::codec::astc::encode::{effort, tables::Tables, tour::Tour};
use crate::codec::astc::partitions::{Pattern, Patterns};
use crate::codec::line::{All, Moments, Subset, direction};
use crate::codec::texels::{Texels, bounds};
use crate::simd::{I16, InstructionSet, Mask, Simd, each, q15, sum};

/// A way to tell a block's two sides apart.
pub(super) struct Cut {
    /// Alpha's weight is multiplied by this when the line is found.
    pub alpha: f32,
    /// The texels in this share of the line, from its near end, count as one.
    pub merged: f32,
}

pub(super) struct Guesser {
    tour: &'static Tour,
    positions: &'static [[i16; 3]],
}

impl Guesser {
    /// The first call builds the tables.
    pub fn new(set: InstructionSet) -> Self {
        let tables = Tables::of(Realtime::FOOTPRINT);
        Self { tour: tables.tour(set, 2, effort::Patterns::Few), positions: &tables.positions }
    }

    /// Each lane's seed, and which texels are in the first partition.
    #[inline(always)]
    pub fn guess<S: Simd>(
        &self,
        texels: &Texels<S, 4>,
        mut weights: [f32; 4],
        cut: &Cut,
    ) -> (I16<S>, [Mask<S>; 16]) {
        weights[3] *= cut.alpha;
        let seeds = self.nearest_pattern(&sides(&Subset::new(texels, All, weights), cut.merged));
        let patterns =
            Patterns::gather(seeds.simd(), |lane| Pattern::of(2, seeds.lane(lane) as usize));
        (seeds, each!(|texel| patterns.select(self.positions[texel]).eq(0)))
    }

    /// The seed whose partitions agree best with the `sides`, either way round. As those add up to
    /// nothing, it is the one where they add up to most in a partition.
    #[inline(always)]
    fn nearest_pattern<S: Simd>(&self, sides: &[I16<S>; 16]) -> I16<S> {
        let zero = I16::splat(sides[0].simd(), 0);
        let (mut total, mut most, mut seeds) = (zero, zero - 1, zero);
        let mut moves = self.tour.moves.iter().map(|&texel| usize::from(texel) % 16);
        for stop in &self.tour.stops {
            let [joining, leaving] = stop.changes[0].map(usize::from);
            for texel in moves.by_ref().take(joining) {
                total += sides[texel];
            }
            for texel in moves.by_ref().take(leaving) {
                total = total - sides[texel];
            }
            seeds = most.lt(total.abs()).select(zero + stop.seed, seeds);
            most = most.max(total.abs());
        }
        seeds
    }
}

/// How far along the block's line each texel lies from the mean, on a scale at which any sum fits a word.
#[inline(always)]
fn sides<S: Simd>(whole: &Subset<S, All, 4>, merged: f32) -> [I16<S>; 16] {
    let along = whole.along(direction(Moments::of(whole).principal_axis(whole.weights)));
    let along: [_; 16] = each!(|texel| [along[texel] >> 4]);
    let [[low], [high]] = bounds(&along);
    let least = low + (high - low).mul_q15(q15(merged));
    let along: [_; 16] = each!(|texel| (along[texel][0] - least).max(0));
    let mean = sum!(16, |texel| along[texel]) >> 4;
    each!(|texel| along[texel] - mean)
}
