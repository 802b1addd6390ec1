//! Fits a line in a single pass, for the real-time encoders.
//!
//! It takes the indices' weights to be evenly spaced, so that all sums fit 16 bits, and it multiplies two
//! channels at a time. Each lane may have its own number of indices.

use super::endpoints::Line;
use super::indices::{REACH, direction, first_insets, resting_place};
use super::{Fit, Indices, Members, Moments, Palette, Regression, Subset};
use crate::codec::texels::{Texels, bounds};
use crate::simd::{F32, I16, Simd, each, sum};

impl<S: Simd, M: Members<S>, const C: usize> Subset<'_, S, M, C> {
    /// One pass of a search. Its error is not measured, and is given as 0.
    #[inline(always)]
    pub fn quick_fit(&self, palette: &Palette) -> Fit<S, C> {
        let (s, moments) = (self.simd(), &Moments::of(self));
        let top = F32::splat(s, palette.top.into());
        let line = self.quick_line(
            moments,
            top,
            #[inline(always)]
            |length| first_insets(palette, length),
        );
        let codes = line.round(palette, self.weights);
        let ends = each!(|c| each!(|end| palette.value(c, codes[end][c])));
        let indices = self.quick_indices(ends, top, [I16::splat(s, 0); C]);
        Fit { codes, indices, error: F32::splat(s, 0.0) }
    }

    /// The best line for indices up to `top`, which is at most 15, if the outermost texels start so far inside its ends. The
    /// `insets` are given those texels' distance, and must be more than -0.5.
    #[inline(always)]
    pub fn quick_line(
        &self,
        moments: &Moments<S, C>,
        top: F32<S>,
        insets: impl Fn(I16<S>) -> [F32<S>; 2],
    ) -> Line<S, C> {
        let axis = if C == 1 {
            [I16::splat(self.simd(), REACH as i16); C]
        } else {
            direction(moments.principal_axis(self.weights))
        };
        let mean = resting_place::<S, M, C>(moments, axis);
        let along = self.along(axis);
        let along: [_; 16] = each!(|texel| [self.members.keep(texel, along[texel] - mean)]);
        let [[low], [high]] = bounds(&along);
        // Half a level keeps the ruler's scale in range, so that one colour alone also gets its inset.
        let length = (high - low).max(REACH as i16 / 2);
        let ruler = Ruler::new(low, length, top, insets(length));
        let indices: Indices<S> =
            each!(|texel| self.members.keep(texel, ruler.index(along[texel][0])));
        Line::through(self.texels, &indices, moments.count, moments.sums, top)
    }

    /// The nearest indices between each channel's `ends`, for texels that are lifted by so many 64ths.
    #[inline(always)]
    pub fn quick_indices(
        &self,
        ends: [[I16<S>; 2]; C],
        top: F32<S>,
        lift: [I16<S>; C],
    ) -> Indices<S> {
        let delta: [_; C] = each!(|c| ends[c][1] - ends[c][0]);
        let axis: [_; C] = direction(each!(|c| delta[c].to_f32() * self.weights[c]));
        let origin = sum!(C, |c| ends[c][0] * axis[c]) - (sum!(C, |c| lift[c] * axis[c]) >> 6);
        let length = sum!(C, |c| delta[c] * axis[c]);
        let ruler = Ruler::new(origin, length, top, [F32::splat(self.simd(), 0.0); 2]);
        let along = self.along(axis);
        each!(|texel| self
            .members
            .keep(texel, ruler.index(along[texel].clamp(origin, origin + length))))
    }

    /// Each texel's product with a [`direction`]. Texels that were loaded as words are used as those.
    #[inline(always)]
    pub fn along(&self, axis: [I16<S>; C]) -> [I16<S>; 16] {
        let axis: [_; C] = each!(|c| axis[c] & 0xff);
        each!(
            |texel| sum!(C.div_ceil(2), |k| pair(&self.texels[texel], k).dot_bytes(pair(&axis, k)))
        )
    }
}

impl<S: Simd, const C: usize> Line<S, C> {
    /// The best for `indices` up to `top`, which is at most 15, given the `count` and the `sums` of its texels.
    #[inline(always)]
    pub fn through(
        texels: &Texels<S, C>,
        indices: &Indices<S>,
        count: F32<S>,
        sums: [F32<S>; C],
        top: F32<S>,
    ) -> Self {
        let total = sum!(16, |texel| indices[texel]);
        let squares = sum!(16, |texel| indices[texel] * indices[texel]);
        let regression = Regression::new(count, total.to_f32(), squares.to_f32(), top);
        // Only counted from the middle value do the products fit a signed word.
        let middle = total.to_f32() * 128.0;
        let products = each!(|c| {
            (sum!(16, |texel| indices[texel] * texels[texel][c]) - (total << 7)).to_f32() + middle
        });
        Self::new(regression, sums, products)
    }
}

/// Bytes `2 * k` and the next, if there is one, as a word.
#[inline(always)]
fn pair<S: Simd, const C: usize>(bytes: &[I16<S>; C], k: usize) -> I16<S> {
    match bytes.get(2 * k + 1) {
        Some(&high) => bytes[2 * k] | high << 8,
        None => bytes[2 * k],
    }
}

/// Maps places on a stretch of a line to indices. It does not clamp them.
struct Ruler<S: Simd> {
    /// Where the first index's share begins.
    origin: I16<S>,
    /// Quarter steps for 65536 units.
    scale: I16<S>,
}

impl<S: Simd> Ruler<S> {
    #[inline(always)]
    fn new(start: I16<S>, length: I16<S>, top: F32<S>, insets: [F32<S>; 2]) -> Self {
        let step = length.max(1).to_f32() / (top - insets[0] - insets[1]);
        Self {
            origin: start - (step * (insets[0] + 0.5)).round(),
            scale: step.divide_into(4.0 * 65536.0).round(),
        }
    }

    #[inline(always)]
    fn index(&self, place: I16<S>) -> I16<S> {
        (place - self.origin).mul_high(self.scale).shr_unsigned(2)
    }
}
