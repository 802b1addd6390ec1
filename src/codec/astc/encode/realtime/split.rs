//! Two partitions, for blocks that one line serves badly. At the edge of a sprite, one line can then
//! lead to the hidden colour, and the other through the colours that show.
//!
//! There is one layout, with 4 levels of weight and 16 of colour, and one guess at the pattern.

use super::colours::{falls, rising};
use super::{Realtime, Words, reverse_bits};
use crate::codec::astc::block::head_bits;
use crate::codec::astc::encode::{effort, tables::Tables, tour::Tour};
use crate::codec::astc::partitions::{Pattern, Patterns};
use crate::codec::line::{All, Moments, Palette, Subset, direction, measure, pack_indices};
use crate::codec::texels::{RgbaRows, split_bytes};
use crate::simd::{F32, I16, InstructionSet, Simd, each, sum, unrolled, vectorized};

const PALETTE: Palette = Palette::replicated(4, &[], 2);
/// A full grid of 4 levels, and two partitions.
const MODE_FIELDS: i16 = 0x042 | 1 << 11;
/// Direct RGBA, for both.
const ENDPOINT_MODE: i16 = 12;

pub(super) struct Splitter {
    tour: &'static Tour,
    positions: &'static [[i16; 3]],
}

impl Splitter {
    /// The first call builds the tables.
    pub fn new(set: InstructionSet) -> Self {
        let tables = Tables::of(Realtime::FOOTPRINT);
        Self { tour: tables.tour(set, 2, effort::Patterns::Few), positions: &tables.positions }
    }

    /// Each lane's block, and its weighted sum of squared errors.
    #[inline(never)]
    pub fn encode<S: Simd>(&self, rows: &RgbaRows<S>, weights: [f32; 4]) -> (Words<S>, F32<S>) {
        let s = rows[0][0].simd();
        vectorized!(s, {
            let texels = &split_bytes(rows, 0);
            let whole = &Subset::new(texels, All, weights);
            let (zero, seeds) = (I16::splat(s, 0), self.nearest_pattern(&sides(whole)));
            let patterns = Patterns::gather(s, |lane| Pattern::of(2, seeds.lane(lane) as usize));
            let map: [_; 16] = each!(|texel| patterns.select(self.positions[texel]));

            let (mut colours, mut indices) = ([[zero; 4]; 2], [zero; 16]);
            let mut error = F32::splat(s, 0.0);
            for (partition, colours) in (0..).zip(&mut colours) {
                let members: [_; 16] = each!(|texel| map[texel].eq(partition));
                let subset = Subset::new(texels, members, weights);
                let fit = subset.quick_fit(&PALETTE);
                error += measure(&subset, &PALETTE, fit.codes, fit.indices).error;

                let ends: [_; 4] = each!(|c| each!(|end| fit.codes[end][c]));
                let swap = falls(&ends);
                let (ends, flip) = (rising(swap, ends), swap.then(PALETTE.top));
                *colours = each!(|c| ends[c][0] | ends[c][1] << 4);
                indices = each!(|k| members[k].select(fit.indices[k] ^ flip, indices[k]));
            }

            let (mut words, weights): (_, [_; 2]) = ([zero; 8], pack_indices(&indices, 2));
            [words[7], words[6]] = each!(|k| reverse_bits(weights[k]));
            words[0] = zero + MODE_FIELDS;
            seeds.put(&mut words, 13, 10);
            (zero + ENDPOINT_MODE).put(&mut words, head_bits(2) - 4, 4);
            unrolled!(8, |k| colours[k / 4][k % 4].put(&mut words, head_bits(2) + 8 * k, 8));
            (words, error)
        })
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
fn sides<S: Simd>(whole: &Subset<S, All, 4>) -> [I16<S>; 16] {
    let along = whole.along(direction(Moments::of(whole).principal_axis(whole.weights)));
    let mean = sum!(16, |texel| along[texel] >> 4) >> 4;
    each!(|texel| (along[texel] >> 4) - mean)
}
