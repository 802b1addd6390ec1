//! The fastest way to a colour block: a diagonal of the texels' bounding box.
//!
//! It works on texels as they are loaded, two channels in a word, and never divides.

use super::THIRDS;
use crate::codec::line::Codes;
use crate::codec::texels::{CHEQUERBOARD, RgbaBounds, RgbaRows, scaled, words};
use crate::simd::{I16, Mask, Simd, each, q15, sum, unrolled};

pub(super) struct Bounds<S: Simd> {
    low: [I16<S>; 3],
    high: [I16<S>; 3],
}

impl<S: Simd> Bounds<S> {
    #[inline(always)]
    pub fn new([low, high]: &RgbaBounds<S>) -> Self {
        Self { low: each!(|c| low[c]), high: each!(|c| high[c]) }
    }

    #[inline(always)]
    fn sides(&self) -> [I16<S>; 3] {
        each!(|c| self.high[c] - self.low[c])
    }

    /// The sum of the box's sides.
    #[inline(always)]
    pub fn size(&self) -> I16<S> {
        sum!(3, |c| self.sides()[c])
    }

    /// In sixteenths.
    #[inline(always)]
    pub fn centre(&self) -> [I16<S>; 3] {
        each!(|c| (self.low[c] + self.high[c]) << 3)
    }

    /// The diagonal along which the texels lie.
    #[inline(always)]
    pub fn axis(&self, rows: &RgbaRows<S>) -> [I16<S>; 3] {
        let (falling, sides) = (falling(self.covariances(rows)), self.sides());
        each!(|c| falling[c].select(-sides[c], sides[c]))
    }

    /// The ends of that diagonal. Each is drawn in by a sixteenth, unless the texels lie at the
    /// ends, as along a sprite's edge.
    #[inline(always)]
    pub fn diagonal(&self, rows: &RgbaRows<S>) -> Codes<S, 3> {
        let (covariances, sides) = (self.covariances(rows), self.sides());
        // The covariances that texels at the ends alone would have.
        let most = products(each!(|c| sides[c] << 6));
        let between = sum!(3, |k| covariances[k].abs()).lt(sum!(3, |k| most[k]).mul_q15(q15(0.76)));
        let falling = falling(covariances);
        let ends: [[_; 2]; 3] = each!(|c| {
            let inset = between.then(sides[c]);
            let scale = q15(f32::from(THIRDS.max_code(c)) / (255.0 * 16.0));
            let low = ((self.low[c] << 4) + inset).mul_q15(scale);
            let high = ((self.high[c] << 4) - inset).mul_q15(scale);
            falling[c].select([high, low], [low, high])
        });
        each!(|end| each!(|c| ends[c][end]))
    }

    /// Half the mean products of the texels' distances from the centre.
    #[inline(always)]
    fn covariances(&self, rows: &RgbaRows<S>) -> [I16<S>; 3] {
        let (s, centre) = (self.low[0].simd(), self.centre());
        let mut sums = [I16::splat(s, 0); 3];
        for texel in CHEQUERBOARD {
            let products = products(each!(|c| scaled(words(rows, texel), c, 6) - (centre[c] << 2)));
            sums = each!(|k| sums[k] + products[k]);
        }
        each!(|k| sums[k] >> 1)
    }
}

/// Red by green, green by blue and red by blue, in Q15.
#[inline(always)]
fn products<S: Simd>([r, g, b]: [I16<S>; 3]) -> [I16<S>; 3] {
    [r.mul_q15(g), g.mul_q15(b), r.mul_q15(b)]
}

/// Which channels fall as green rises, by the signs of the covariances.
#[inline(always)]
fn falling<S: Simd>([rg, gb, rb]: [I16<S>; 3]) -> [Mask<S>; 3] {
    let red = (rg + (gb + rb).abs()).lt((gb - rb).abs() - rg);
    [red, Mask::splat(rg.simd(), false), red.select(gb - rb, gb + rb).lt(0)]
}

/// Weights an axis, in Q15, and makes it fit signed bytes, and its product with any texel 16 bits.
#[inline(always)]
pub(super) fn shorten<S: Simd>(axis: [I16<S>; 3], weights: [i16; 3]) -> [I16<S>; 3] {
    let axis: [_; 3] = each!(|c| axis[c].mul_q15(weights[c]));
    let long = sum!(3, |c| axis[c].abs()).gt(127);
    each!(|c| long.select(axis[c].mul_q15(q15(1.0 / 6.5)), axis[c]))
}

/// Each texel's product with a shortened axis.
#[inline(always)]
pub(super) fn positions<S: Simd>(rows: &RgbaRows<S>, axis: [I16<S>; 3]) -> [I16<S>; 16] {
    let factors = [(axis[0] & 0xff) | (axis[1] << 8), axis[2] & 0xff];
    each!(|texel| sum!(2, |k| words(rows, texel)[k].dot_bytes(factors[k])))
}

/// A selector's low bit tells the half of the line that its texel is in, and the high bit an inner entry.
#[inline(always)]
pub(super) fn selectors<S: Simd>(
    rows: &RgbaRows<S>,
    codes: &Codes<S, 3>,
    weights: [i16; 3],
) -> [I16<S>; 2] {
    let [first, last]: [[_; 3]; 2] = each!(|end| each!(|c| THIRDS.value(c, codes[end][c])));
    let axis = shorten(each!(|c| last[c] - first[c]), weights);
    let (origin, length) =
        (sum!(3, |c| first[c] * axis[c]), sum!(3, |c| (last[c] - first[c]) * axis[c]));
    let midpoints: [_; 3] = each!(|k| origin + length.mul_q15(q15((2 * k + 1) as f32 / 6.0)));
    let positions = positions(rows, axis);
    each!(|word| {
        let mut selectors = I16::splat(origin.simd(), 0);
        unrolled!(8, |texel| {
            let beyond: [_; 3] = each!(|k| positions[8 * word + texel].gt(midpoints[k]));
            selectors = selectors.shift_in(beyond[1]).shift_in(beyond[0] ^ beyond[2]);
        });
        selectors
    })
}
