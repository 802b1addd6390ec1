//! Improves on the bounding box by one round of least squares, with every sum in 16 bits.

use super::THIRDS;
use super::bounding_box::{Bounds, positions, shorten};
use crate::codec::line::{Codes, Indices};
use crate::codec::texels::{RgbaRows, channels, words};
use crate::simd::{I16, Simd, each, q15, sum};

/// Real endpoints are held with this many bits of fraction.
const FRACTION: u32 = 6;

/// The line, and the texels' mean in sixteenths.
#[inline(always)]
pub(super) fn line<S: Simd>(
    rows: &RgbaRows<S>,
    bounds: &Bounds<S>,
    weights: [i16; 3],
) -> (Codes<S, 3>, [I16<S>; 3]) {
    let axis = shorten(bounds.axis(rows), weights);
    let sums = Sums::of(rows, &spread(&positions(rows, axis)));
    (sums.solve(), sums.values)
}

/// Indices that put the outermost texels a tenth of a step beyond the ends.
#[inline(always)]
fn spread<S: Simd>(positions: &[I16<S>; 16]) -> Indices<S> {
    let (mut low, mut high) = (positions[0], positions[0]);
    for &position in &positions[1..] {
        (low, high) = (low.min(position), high.max(position));
    }
    // Counting in quarters of a step keeps a long line's scale precise, and a short one's in range.
    let length = (high - low).max(26);
    let origin = low - length.mul_q15(q15(0.4 / 3.2));
    let scale = length.to_f32().divide_into(4.0 * 3.2 * 65536.0).round();
    each!(|texel| (positions[texel] - origin).mul_high(scale) >> 2)
}

/// What least squares needs of the texels.
struct Sums<S: Simd> {
    indices: I16<S>,
    squares: I16<S>,
    values: [I16<S>; 3],
    /// Of index times value.
    products: [I16<S>; 3],
}

impl<S: Simd> Sums<S> {
    #[inline(always)]
    fn of(rows: &RgbaRows<S>, indices: &Indices<S>) -> Self {
        let zero = I16::splat(indices[0].simd(), 0);
        let (mut values, mut products) = ([zero; 3], [zero; 3]);
        for (texel, &index) in indices.iter().enumerate() {
            let texel: [_; 3] = channels(words(rows, texel));
            (values, products) =
                (each!(|c| values[c] + texel[c]), each!(|c| products[c] + texel[c] * index));
        }
        let squares = sum!(16, |texel| indices[texel] * indices[texel]);
        Self { indices: sum!(16, |texel| indices[texel]), squares, values, products }
    }

    /// The best real endpoints, rounded. The last makes up for the first's rounding.
    #[inline(always)]
    fn solve(&self) -> Codes<S, 3> {
        let Self { indices, squares, values, products } = *self;
        let per_variance = ((squares << 4) - indices * indices).max(1).to_f32().divide_into(1.0);
        let (mean, to_length) = (indices.to_f32() / 16.0, per_variance * (3.0 * 16.0 * 64.0));
        let (share, coupling) = (
            (mean * (32767.0 / 3.0)).round(),
            ((indices * 3 - squares).to_f32() * 4096.0 / squares.max(1).to_f32()).round(),
        );
        let ends: [[_; 2]; 3] = each!(|c| {
            let covariance = products[c].to_f32() - values[c].to_f32() * mean;
            let length = (covariance * to_length).round().clamp(-20000, 20000);
            let first = (values[c] << (FRACTION - 4)) - length.mul_q15(share);
            let code = nearest_code(c, first);
            let miss = (THIRDS.value(c, code) << FRACTION) - first;
            let last = first + length - miss.clamp(-4000, 4000).mul_q12(coupling);
            [code, nearest_code(c, last)]
        });
        each!(|end| each!(|c| ends[c][end]))
    }
}

#[inline(always)]
fn nearest_code<S: Simd>(channel: usize, value: I16<S>) -> I16<S> {
    let top = THIRDS.max_code(channel);
    (value >> 2).mul_q15(q15(f32::from(top) / (255.0 * 16.0))).clamp(0, top)
}
