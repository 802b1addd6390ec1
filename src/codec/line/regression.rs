//! The best real endpoints for fixed indices, by least squares.

use crate::simd::{F32, Operand, Simd};

/// What least squares needs to know of the indices. It is the same for every channel.
pub(in crate::codec) struct Regression<S: Simd> {
    per_texel: F32<S>,
    /// The mean position and its variance, with the endpoints at 0 and 1.
    pub mean: F32<S>,
    pub variance: F32<S>,
    /// Turns a sum of weight times value into a mean of position times value.
    per_product: F32<S>,
}

impl<S: Simd> Regression<S> {
    /// Keeps the line short, rather than undefined, when all texels have one index.
    const RIDGE: f32 = 1e-5;

    /// From the sums over `count` texels of their weights, which go from 0 to `one`, and of the
    /// squares of those.
    #[inline(always)]
    pub fn new(
        count: F32<S>,
        weights: F32<S>,
        squares: F32<S>,
        one: impl Operand<S, F32<S>>,
    ) -> Self {
        let (per_texel, unit) = (count.divide_into(1.0), one.vector(count.simd()).divide_into(1.0));
        let per_product = per_texel * unit;
        let mean = weights * per_product;
        let variance = (squares * per_product * unit - mean * mean).max(Self::RIDGE);
        Self { per_texel, mean, variance, per_product }
    }

    /// One channel's endpoints, from the sums of its values and of weight times value.
    #[inline(always)]
    pub fn endpoints(&self, values: F32<S>, products: F32<S>) -> [F32<S>; 2] {
        let mean = values * self.per_texel;
        let sloped = F32::splat(mean.simd(), Self::RIDGE).lt(self.variance);
        let slope = (products * self.per_product - mean * self.mean) / self.variance;
        let slope = sloped.select(slope, F32::splat(mean.simd(), 0.0));
        let first = mean - slope * self.mean;
        [first, first + slope]
    }

    /// How the error grows away from the best endpoints.
    #[inline(always)]
    pub fn sensitivity(&self) -> Sensitivity<S> {
        let last = self.variance + self.mean * self.mean;
        let per_last = last.divide_into(1.0);
        Sensitivity {
            coupling: (self.mean - last) * per_last,
            costs: [self.variance * per_last, last],
        }
    }
}

/// If the first endpoint is off by `a`, the best last one moves by `-coupling * a`. If that is then
/// off by `b`, the mean squared error grows by `costs[0] * a² + costs[1] * b²`.
pub(in crate::codec) struct Sensitivity<S: Simd> {
    pub coupling: F32<S>,
    pub costs: [F32<S>; 2],
}
