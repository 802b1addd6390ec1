//! The fastest way to a colour block: a diagonal of the texels' bounding box.
//!
//! It works on texels as they are loaded, two channels in a word, and never divides.

use super::{Block, THIRDS};
use crate::codec::line::{Codes, Indices};
use crate::codec::texels::{CHEQUERBOARD, RgbaRows, scaled, words};
use crate::simd::{I16, Mask, Simd, each, q15, sum};

pub(super) struct Bounds<S: Simd> {
    low: [I16<S>; 3],
    high: [I16<S>; 3],
}

impl<S: Simd> Bounds<S> {
    #[inline(always)]
    pub fn new([low, high]: &[[I16<S>; 4]; 2]) -> Self {
        Self { low: each!(|c| low[c]), high: each!(|c| high[c]) }
    }

    /// Whether the box is so small that one colour may do better than a line.
    #[inline(always)]
    pub fn is_nearly_flat(&self) -> Mask<S> {
        sum!(3, |c| self.high[c] - self.low[c]).lt(10)
    }

    /// In sixteenths.
    #[inline(always)]
    pub fn centre(&self) -> [I16<S>; 3] {
        each!(|c| (self.low[c] + self.high[c]) << 3)
    }

    #[inline(always)]
    pub fn block(&self, rows: &RgbaRows<S>, weights: [f32; 3]) -> Block<S> {
        let codes = self.diagonal(self.falling(rows));
        Block::from_thirds(&codes, &indices(rows, &codes, weights))
    }

    /// The diagonal along which the texels lie.
    #[inline(always)]
    pub fn axis(&self, rows: &RgbaRows<S>) -> [I16<S>; 3] {
        let falling = self.falling(rows);
        each!(|c| falling[c].select(self.low[c] - self.high[c], self.high[c] - self.low[c]))
    }

    /// Which channels fall as green rises, by the signs of the covariances.
    #[inline(always)]
    fn falling(&self, rows: &RgbaRows<S>) -> [Mask<S>; 3] {
        let (s, centre) = (self.low[0].simd(), self.centre());
        let mut products = [I16::splat(s, 0); 3];
        for texel in CHEQUERBOARD {
            let [r, g, b] = each!(|c| scaled(words(rows, texel), c, 6) - (centre[c] << 2));
            products = each!(|k| products[k] + [r, g, r][k].mul_q15([g, b, b][k]));
        }
        let [rg, gb, rb] = each!(|k| products[k] >> 1);
        let red = (rg + (gb + rb).abs()).lt((gb - rb).abs() - rg);
        [red, Mask::splat(s, false), red.select(gb - rb, gb + rb).lt(0)]
    }

    /// The ends of a diagonal, each drawn in by a sixteenth.
    #[inline(always)]
    fn diagonal(&self, falling: [Mask<S>; 3]) -> Codes<S, 3> {
        let ends: [[_; 2]; 3] = each!(|c| {
            let (low, high) = (self.low[c], self.high[c]);
            let scale = q15(f32::from(THIRDS.max_code(c)) / (255.0 * 16.0));
            let (low, high) = ((low * 15 + high).mul_q15(scale), (high * 15 + low).mul_q15(scale));
            falling[c].select([high, low], [low, high])
        });
        each!(|end| each!(|c| ends[c][end]))
    }
}

/// Weights an axis, and makes it fit signed bytes, and its product with any texel 16 bits.
#[inline(always)]
pub(super) fn shorten<S: Simd>(axis: [I16<S>; 3], weights: [f32; 3]) -> [I16<S>; 3] {
    let axis: [_; 3] = each!(|c| axis[c].mul_q15(q15(weights[c])));
    let long = sum!(3, |c| axis[c].abs()).gt(127);
    each!(|c| long.select(axis[c].mul_q15(q15(1.0 / 6.5)), axis[c]))
}

/// Each texel's product with a shortened axis.
#[inline(always)]
pub(super) fn positions<S: Simd>(rows: &RgbaRows<S>, axis: [I16<S>; 3]) -> [I16<S>; 16] {
    let factors = [(axis[0] & 0xff) | (axis[1] << 8), axis[2] & 0xff];
    each!(|texel| sum!(2, |k| words(rows, texel)[k].dot_bytes(factors[k])))
}

/// Counts, for each texel, how many of the three midpoints between entries it lies beyond.
#[inline(always)]
pub(super) fn indices<S: Simd>(
    rows: &RgbaRows<S>,
    codes: &Codes<S, 3>,
    weights: [f32; 3],
) -> Indices<S> {
    let [first, last]: [[_; 3]; 2] = each!(|end| each!(|c| THIRDS.value(c, codes[end][c])));
    let axis = shorten(each!(|c| last[c] - first[c]), weights);
    let (origin, length) =
        (sum!(3, |c| first[c] * axis[c]), sum!(3, |c| (last[c] - first[c]) * axis[c]));
    let midpoints: [_; 3] = each!(|k| origin + length.mul_q15(q15((2 * k + 1) as f32 / 6.0)));
    let positions = positions(rows, axis);
    each!(|texel| -sum!(3, |k| positions[texel].gt(midpoints[k]).then(-1)))
}
