//! Chooses indices: from the principal axis at first, and then for fixed endpoints.

use super::{Codes, Indices, Members, Moments, Palette, STARTS, Subset};
use crate::simd::{F32, I16, Simd, TINY, each, sum};

/// The sum of a direction's magnitudes, at which its dot product with any texel still fits 16 bits.
pub(super) const REACH: f32 = 124.0;

/// A direction as integers.
#[inline(always)]
pub(in crate::codec) fn direction<S: Simd, const C: usize>(vector: [F32<S>; C]) -> [I16<S>; C] {
    let scale = (sum!(C, |c| vector[c].abs()) + TINY).divide_into(REACH);
    each!(|c| (vector[c] * scale).round())
}

/// Where texels outside a subset are put on an axis: at the mean, where they widen nothing.
#[inline(always)]
pub(super) fn resting_place<S: Simd, M: Members<S>, const C: usize>(
    moments: &Moments<S, C>,
    axis: [I16<S>; C],
) -> I16<S> {
    if M::ALL {
        return I16::splat(axis[0].simd(), 0);
    }
    (sum!(C, |c| moments.sums[c] * axis[c].to_f32()) / moments.count).round()
}

/// How far inside the ends of the palette the outermost texels start at first, given their distance on an axis.
///
/// A short line is drawn with a part of a longer one, whose indices are finer than its endpoints.
#[inline(always)]
pub(super) fn first_insets<S: Simd>(palette: &Palette, length: I16<S>) -> [F32<S>; 2] {
    let usual = each!(|end| F32::splat(length.simd(), STARTS[0][end]));
    if palette.step() <= 1.0 {
        return usual;
    }
    // For a line of no length. Off the middle, channels of either parity fit.
    let deepest = match palette.top {
        ..4 => [1.3, 0.7],
        4..8 => [1.8, 3.8],
        _ => [4.1, 8.2],
    };
    // At this length, the indices are nearly half a step of the endpoints apart.
    let long = 0.467 * REACH * f32::from(palette.top) * palette.step();
    let shortness = length.to_f32() * (-1.0 / long) + 1.0;
    each!(|end| (shortness * deepest[end]).max(usual[end]))
}

/// Maps distances along a line to indices.
struct Ruler<S: Simd> {
    /// Indices per unit of distance, in Q15 and with `fraction` more bits.
    scale: I16<S>,
    bias: I16<S>,
    fraction: u32,
    top: i16,
}

impl<S: Simd> Ruler<S> {
    /// Puts distance 0 at index `from`, and `length` at index `to`.
    #[inline(always)]
    fn new(top: i16, length: I16<S>, [from, to]: [F32<S>; 2]) -> Self {
        // As many bits as leave the scale below 1 for a line that is one 8-bit level long.
        let fraction = (120 / top).ilog2();
        let unit = f32::from(1_i16 << fraction);
        let scale = ((to - from) * (unit * 32768.0) / length.max(1).to_f32()).round();
        Self { scale, bias: (from * unit + (0.5 * unit - 0.499)).round(), fraction, top }
    }

    #[inline(always)]
    fn index(&self, distance: I16<S>) -> I16<S> {
        ((distance.mul_q15(self.scale) + self.bias) >> self.fraction).clamp(0, self.top)
    }
}

/// Where texels lie along their principal axis.
pub(in crate::codec) struct Positions<S: Simd> {
    along: [I16<S>; 16],
    low: I16<S>,
    high: I16<S>,
}

impl<S: Simd> Positions<S> {
    #[inline(always)]
    pub fn of<M: Members<S>, const C: usize>(
        subset: &Subset<S, M, C>,
        moments: &Moments<S, C>,
    ) -> Self {
        let axis = direction(moments.principal_axis(subset.weights));
        let mean = resting_place::<S, M, C>(moments, axis);
        let along: [_; 16] = each!(|texel| subset
            .members
            .keep(texel, sum!(C, |c| subset.texels[texel][c] * axis[c]) - mean));
        let (mut low, mut high) = (along[0], along[0]);
        for &position in &along[1..] {
            (low, high) = (low.min(position), high.max(position));
        }
        Self { along, low, high }
    }

    /// The distance between the outermost texels.
    #[inline(always)]
    pub fn length(&self) -> I16<S> {
        self.high - self.low
    }

    /// Indices that put the outermost texels at the two (fractional) indices of `span`.
    #[inline(always)]
    pub fn spread(&self, members: &impl Members<S>, top: i16, span: [F32<S>; 2]) -> Indices<S> {
        let ruler = Ruler::new(top, self.high - self.low, span);
        each!(|texel| members.keep(texel, ruler.index(self.along[texel] - self.low)))
    }
}

/// Each texel's nearest index, by projection onto the line. This ignores the rounding of values.
#[inline(always)]
pub(in crate::codec) fn project<S: Simd, const C: usize>(
    subset: &Subset<S, impl Members<S>, C>,
    palette: &Palette,
    codes: &Codes<S, C>,
) -> Indices<S> {
    let first: [_; C] = each!(|c| palette.value(c, codes[0][c]));
    let delta: [_; C] = each!(|c| palette.value(c, codes[1][c]) - first[c]);
    let axis: [_; C] = direction(each!(|c| delta[c].to_f32() * subset.weights[c]));
    let origin = sum!(C, |c| first[c] * axis[c]);
    let span = each!(|end| F32::splat(subset.simd(), [0.0, palette.top.into()][end]));
    let ruler = Ruler::new(palette.top, sum!(C, |c| delta[c] * axis[c]), span);
    each!(|texel| {
        let distance = sum!(C, |c| subset.texels[texel][c] * axis[c]) - origin;
        subset.members.keep(texel, ruler.index(distance))
    })
}

/// Each texel's nearest index, by trying them all.
#[inline(always)]
pub(super) fn compare_all<S: Simd, const C: usize>(
    subset: &Subset<S, impl Members<S>, C>,
    palette: &Palette,
    codes: &Codes<S, C>,
) -> Indices<S> {
    let s = subset.simd();
    let scales: [_; C] = each!(|c| (subset.weights[c].sqrt() * 32767.0).round());
    let ramps: [_; C] = each!(|c| palette.ramp(c, [codes[0][c], codes[1][c]]));
    let mut points = [[I16::splat(s, 0); C]; 16];
    let points = &mut points[..=palette.top as usize];
    for (index, point) in points.iter_mut().enumerate() {
        *point =
            each!(|c| ramps[c].at(palette.weight(I16::splat(s, index as i16))).mul_q15(scales[c]));
    }
    let mut indices = [I16::splat(s, 0); 16];
    for (texel, nearest) in indices.iter_mut().enumerate() {
        let scaled: [_; C] = each!(|c| subset.texels[texel][c].mul_q15(scales[c]));
        let (mut best, mut least) = (I16::splat(s, 0), I16::splat(s, i16::MAX));
        let mut index = best;
        for point in points.iter() {
            let mut distance = I16::splat(s, 0);
            for c in 0..C {
                distance = distance.add_saturating((scaled[c] - point[c]) * (scaled[c] - point[c]));
            }
            // Flipping the top bit makes the signed order the unsigned one.
            let distance = distance ^ i16::MIN;
            (best, least) = (distance.lt(least).select(index, best), least.min(distance));
            index = index + 1;
        }
        *nearest = subset.members.keep(texel, best);
    }
    indices
}

/// Indices of `bits` bits each in `N` words, the first texel lowest.
#[inline(always)]
pub(in crate::codec) fn pack_indices<S: Simd, const N: usize>(
    indices: &Indices<S>,
    bits: u32,
) -> [I16<S>; N] {
    each!(|word| sum!(16 / N, |k| indices[16 / N * word + k] << (bits * k as u32)))
}
