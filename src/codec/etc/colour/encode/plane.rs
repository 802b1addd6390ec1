//! The planar mode, in which each channel is a problem of its own.

use super::predict::quantize;
use super::texels::{PLACES, Texels};
use crate::codec::best::Best;
use crate::codec::etc::bits::Bits;
use crate::codec::etc::colour::{PLANAR_BITS, Plane, Slope};
use crate::codec::texels::extend;
use crate::simd::{F32, I16, I32, Simd, each, q15, sum, vectorized};

/// Changes to a channel's codes at the origin, to the right and below.
#[rustfmt::skip]
const MOVES: [[i16; 3]; 14] = [
    [1, 0, 0], [-1, 0, 0], [0, 1, 0], [0, -1, 0], [0, 0, 1], [0, 0, -1],
    [0, 1, -1], [0, -1, 1], [1, -1, 0], [-1, 1, 0], [1, 0, -1], [-1, 0, 1], [1, -1, -1], [-1, 1, 1],
];

#[inline(never)]
pub(super) fn offer<S: Simd>(texels: &Texels<S>, steps: usize, best: &mut Best<S, Bits<S>>) {
    vectorized!(texels.s, {
        let s = texels.s;
        let (mut plane, mut total) = (Plane([[I16::splat(s, 0); 3]; 3]), F32::splat(s, 0.0));
        for (c, codes) in plane.0.iter_mut().enumerate() {
            let values = &texels.channel(c);
            let (value, most) =
                (Gradient::of(&Sums::of(values)).codes(PLANAR_BITS[c]), (1 << PLANAR_BITS[c]) - 1);
            let mut fit = Best { value, error: error(values, Slope::new(value, c)) };
            fit.descend(
                &MOVES,
                steps,
                #[inline(always)]
                |codes, change| {
                    let codes = each!(|k| (codes[k] + change[k]).clamp(0, most));
                    (codes, error(values, Slope::new(codes, c)))
                },
            );
            *codes = fit.value;
            total += fit.error * texels.metric.weights[c];
        }
        // A planar block is always opaque.
        best.offer(plane.pack(), texels.holed.select(best.error, total));
    })
}

/// The sums of a channel that decide its plane.
#[derive(Clone, Copy)]
pub(super) struct Sums<S: Simd> {
    /// In the order of [`PLACES`].
    pub quarters: [I16<S>; 4],
    /// Of the odd columns, and of the odd rows.
    odd: [I16<S>; 2],
}

impl<S: Simd> Sums<S> {
    #[inline(always)]
    pub fn of(values: &[I16<S>; 16]) -> Self {
        let mut odd = [I16::splat(values[0].simd(), 0); 2];
        let quarters = each!(|quarter| {
            let [top_left, bottom_left, top_right, bottom_right] = values.as_chunks().0[quarter];
            let (right, bottom) = (top_right + bottom_right, bottom_left + bottom_right);
            odd = [odd[0] + right, odd[1] + bottom];
            top_left + bottom_left + right
        });
        Self { quarters, odd }
    }
}

/// The plane that fits a channel best, in sixteenths.
#[derive(Clone, Copy)]
pub(super) struct Gradient<S: Simd> {
    mean: I16<S>,
    /// Half of what it rises by from one texel to the next, across and down.
    rises: [I16<S>; 2],
}

impl<S: Simd> Gradient<S> {
    #[inline(always)]
    pub fn of(&Sums { quarters, odd }: &Sums<S>) -> Self {
        let [top_left, bottom_left, bottom_right, top_right] = quarters;
        let mean = top_left + bottom_left + bottom_right + top_right;
        // The four positions count for -3, -1, 1 and 3: 4 more in the far half, and 2 more if odd.
        let far = [top_right + bottom_right, bottom_left + bottom_right];
        let rises =
            each!(|axis| ((far[axis] << 2) + (odd[axis] << 1) - mean * 3).mul_q15(q15(0.2)));
        Self { mean, rises }
    }

    #[inline(always)]
    pub fn codes(&self, bits: u32) -> [I16<S>; 3] {
        let [across, down] = self.rises;
        let origin = self.mean - (across + down) * 3;
        each!(|k| quantize([origin, origin + (across << 3), origin + (down << 3)][k], bits)
            .clamp(0, (1 << bits) - 1))
    }

    /// The error of some codes less that of the mean, if no texel were rounded or clamped.
    #[inline(always)]
    pub fn error_over_mean(&self, codes: [I16<S>; 3], channel: usize) -> F32<S> {
        let [origin, right, below] = each!(|k| extend(codes[k], PLANAR_BITS[channel]));
        let rises: [_; 2] = each!(|axis| ([right, below][axis] - origin) << 1);
        let offset = (origin << 4) + (rises[0] + rises[1]) * 3 - self.mean;
        // The positions' squares have a mean of 5.
        let tilt = I32::dot(
            each!(|axis| rises[axis] * 5),
            each!(|axis| rises[axis] - (self.rises[axis] << 1)),
        );
        let offset = [offset, I16::splat(offset.simd(), 0)];
        (tilt + I32::dot(offset, offset)).to_f32() * (1.0 / 16.0)
    }
}

#[inline(always)]
fn error<S: Simd>(values: &[I16<S>; 16], slope: Slope<S>) -> F32<S> {
    let misses: [_; 16] = each!(|texel| {
        slope.at(PLACES[texel] / 4, PLACES[texel] % 4).clamp(0, 255) - values[texel]
    });
    sum!(8, |k| I32::dot([misses[k], misses[k + 8]], [misses[k], misses[k + 8]])).to_f32()
}
