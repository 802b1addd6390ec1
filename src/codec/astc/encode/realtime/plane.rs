//! Fits the line of one plane, in a single pass.

use crate::codec::line::{Indices, Regression, direction};
use crate::codec::texels::{Texels, bounds};
use crate::simd::{F32, I16, Simd, each, sum};

/// The share of a step by which the outermost texels start beyond the first and the last weight.
const BEYOND: f32 = 0.18;

/// The texels of `C` channels, and the same as `W` words of two channels each.
pub(super) struct Plane<'a, S: Simd, const C: usize, const W: usize> {
    pub texels: &'a Texels<S, C>,
    pub words: &'a Texels<S, W>,
    pub weights: [F32<S>; C],
    /// The last weight.
    pub top: F32<S>,
}

impl<S: Simd, const C: usize, const W: usize> Plane<'_, S, C, W> {
    /// Each channel's ends, in 64ths: the best for the weights that the texels' places on the
    /// principal axis suggest.
    #[inline(always)]
    pub fn ends(&self, axis: [I16<S>; C], sums: [F32<S>; C]) -> [[I16<S>; 2]; C] {
        let along = self.along(axis);
        let [[low], [high]] = bounds::<S, 1, 16>(&each!(|texel| [along[texel]]));
        let ruler = Ruler::new(low, high - low, self.top, BEYOND);
        let indices: Indices<S> = each!(|texel| ruler.index(along[texel]));

        let total = sum!(16, |texel| indices[texel]);
        let squares = sum!(16, |texel| indices[texel] * indices[texel]);
        let regression = Regression::new(
            F32::splat(total.simd(), 16.0),
            total.to_f32(),
            squares.to_f32(),
            self.top,
        );
        each!(|c| {
            // Counted from the middle value, the products fit.
            let products = sum!(16, |texel| indices[texel] * self.texels[texel][c]) - (total << 7);
            let ends = regression.endpoints(sums[c] - 16.0 * 128.0, products.to_f32());
            each!(|e| (ends[e] * 64.0).round().clamp(-128 << 6, 127 << 6) + (128 << 6))
        })
    }

    /// The nearest weights between ends that are bytes, for texels lifted by so many 64ths.
    #[inline(always)]
    pub fn indices(&self, ends: [[I16<S>; 2]; C], lift: [I16<S>; C]) -> Indices<S> {
        let delta: [_; C] = each!(|c| ends[c][1] - ends[c][0]);
        let axis: [_; C] = direction(each!(|c| delta[c].to_f32() * self.weights[c]));
        let origin = sum!(C, |c| ends[c][0] * axis[c]) - (sum!(C, |c| lift[c] * axis[c]) >> 6);
        let length = sum!(C, |c| delta[c] * axis[c]);
        let (along, ruler) = (self.along(axis), Ruler::new(origin, length, self.top, 0.0));
        each!(|texel| ruler.index(along[texel].clamp(origin, origin + length)))
    }

    #[inline(always)]
    pub fn along(&self, axis: [I16<S>; C]) -> [I16<S>; 16] {
        let pairs: [_; W] = each!(|k| match axis.get(2 * k + 1) {
            Some(&high) => axis[2 * k] & 0xff | high << 8,
            None => axis[2 * k] & 0xff,
        });
        each!(|texel| sum!(W, |k| self.words[texel][k].dot_bytes(pairs[k])))
    }
}

/// Maps places on a stretch of a line to weights.
struct Ruler<S: Simd> {
    /// Where the first weight's share begins.
    origin: I16<S>,
    /// Quarter steps for 65536 units.
    scale: I16<S>,
}

impl<S: Simd> Ruler<S> {
    /// The stretch reaches so far `beyond` the first and the last weight, which is less than half a step.
    #[inline(always)]
    fn new(start: I16<S>, length: I16<S>, top: F32<S>, beyond: f32) -> Self {
        let step = length.max(1).to_f32() / (top + 2.0 * beyond);
        Self {
            origin: start - (step * (0.5 - beyond)).round(),
            scale: step.divide_into(4.0 * 65536.0).round(),
        }
    }

    #[inline(always)]
    fn index(&self, place: I16<S>) -> I16<S> {
        (place - self.origin).mul_high(self.scale) >> 2
    }
}
