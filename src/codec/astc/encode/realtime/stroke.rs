//! One line of a hard block: its colour values in some family, its weights, and its measured error.

use super::colours::{falls, rising};
use crate::codec::astc::encode::colours::family;
use crate::codec::astc::encode::domain::{Domain, WHITE};
use crate::codec::astc::encode::ladder::{Ladder, Level};
use crate::codec::line::{Indices, Moments, Palette, Subset, measure};
use crate::codec::texels::Texels;
use crate::simd::{F32, I16, Mask, Simd, TINY, each, q15, selectable, sum, vectorized};

/// The outermost texels start a little beyond the first and the last weight.
const INSET: f32 = -0.1;
/// Its indices are a decoder's weights.
const WEIGHTS: Palette = Palette::exact([8; 3], 64);

/// Each channel's two ends.
pub(super) type Ends<S> = [[I16<S>; 2]; 4];

/// What one line serves: the texels of a partition, or the channels of a plane.
pub(super) struct Part<'a, S: Simd> {
    subset: Subset<'a, S, [Mask<S>; 16], 4>,
    moments: Moments<S, 4>,
}

/// Colour values, as ranks, and the bytes that they decode to.
pub(super) struct Colour<S: Simd> {
    ranks: [I16<S>; 8],
    ends: Ends<S>,
}

/// A part, drawn.
#[derive(Clone, Copy)]
pub(super) struct Stroke<S: Simd> {
    /// The ranks of its colour values.
    pub colours: [I16<S>; 8],
    /// Those of its weights; 0 outside the part.
    pub weights: Indices<S>,
    pub error: F32<S>,
}

selectable!(Stroke: colours, weights, error);

impl<'a, S: Simd> Part<'a, S> {
    #[inline(always)]
    pub fn new(texels: &'a Texels<S, 4>, members: [Mask<S>; 16], weights: [f32; 4]) -> Self {
        let subset = Subset::new(texels, members, weights);
        Self { moments: Moments::of(&subset), subset }
    }

    /// The best ends, in 64ths, for some weights.
    #[inline(never)]
    pub fn ends(&self, weights: &Ladder<S>) -> Ends<S> {
        vectorized!(self.subset.simd(), {
            let inset = F32::splat(self.subset.simd(), INSET);
            self.subset.quick_line(&self.moments, weights.top.to_f32(), |_| [inset; 2]).ends
        })
    }

    /// Gives each texel the nearest of some weights.
    #[inline(never)]
    pub fn draw(&self, colour: &Colour<S>, weights: &Ladder<S>, domain: Domain) -> Stroke<S> {
        vectorized!(self.subset.simd(), {
            let Colour { ranks: colours, ends } = *colour;
            let lift = each!(|c| domain.shortfall((ends[c][0] + ends[c][1]) << 5));
            let ranks = self.subset.quick_indices(ends, weights.top.to_f32(), lift);
            let (codes, values) =
                (each!(|e| each!(|c| ends[c][e])), each!(|k| weights.value(ranks[k])));
            Stroke {
                colours,
                weights: ranks,
                error: measure(&self.subset, &WEIGHTS, codes, values).error,
            }
        })
    }
}

impl<S: Simd> Colour<S> {
    /// The nearest that a family has to some ends in 64ths.
    #[inline(never)]
    pub fn new(family: i16, ladder: &Ladder<S>, ends: &Ends<S>) -> Self {
        vectorized!(ladder.top.simd(), {
            let ends: Ends<S> = each!(|c| each!(|e| ends[c][e].clamp(0, WHITE)));
            match family {
                family::GREY_ALPHA => Self::grey(ladder, ends),
                family::SCALED_ALPHA => Self::scaled(ladder, ends),
                _ => Self::direct(ladder, ends),
            }
        })
    }

    #[inline(always)]
    fn grey(ladder: &Ladder<S>, ends: Ends<S>) -> Self {
        let grey = each!(|e| ladder.nearest(sum!(3, |c| ends[c][e].mul_q15(q15(1.0 / 3.0)))));
        let alpha = each!(|e| ladder.nearest(ends[3][e]));
        Self::of([grey, alpha, alpha, alpha], [grey, grey, grey, alpha])
    }

    /// The bright end, and a factor in 256ths that gives the dark one, rounded down.
    #[inline(always)]
    fn scaled(ladder: &Ladder<S>, ends: Ends<S>) -> Self {
        // The sum of three channels would overflow.
        let ends = rising(falls::<S, 3>(&each!(|c| each!(|e| ends[c][e] >> 1))), ends);
        let bright @ [red, green, blue] = each!(|c| ladder.nearest(ends[c][1]));
        let values: [_; 3] = each!(|c| bright[c][1].to_f32());
        let ratio = sum!(3, |c| (ends[c][0] + 32).to_f32() * values[c])
            / (sum!(3, |c| values[c] * values[c]) + TINY);
        let scale = ladder.nearest((ratio * 256.0).min(f32::from(WHITE)).round());
        let alpha = each!(|e| ladder.nearest(ends[3][e]));
        let decoded = each!(|c| match bright.get(c) {
            Some(&[rank, value]) => [[rank, (value * scale[1]).shr_unsigned(8)], [rank, value]],
            None => alpha,
        });
        Self::of([[red, green], [blue, scale], alpha, alpha], decoded)
    }

    /// For RGBA, and for the RGB of an opaque block.
    #[inline(always)]
    fn direct(ladder: &Ladder<S>, ends: Ends<S>) -> Self {
        let pairs: [[_; 2]; 4] = each!(|c| each!(|e| ladder.nearest(ends[c][e])));
        let pairs = rising(falls::<S, 3>(&each!(|c| each!(|e| pairs[c][e][1]))), pairs);
        Self::of(pairs, pairs)
    }

    /// From the levels in the order that they are stored, and each channel's as it decodes.
    #[inline(always)]
    fn of(stored: [[Level<S>; 2]; 4], decoded: [[Level<S>; 2]; 4]) -> Self {
        Self {
            ranks: each!(|k| stored[k / 2][k % 2][0]),
            ends: each!(|c| each!(|e| decoded[c][e][1])),
        }
    }
}
