//! Picks the stretch of a line that the weights' few levels should cover.

use super::ladder::ONE;
use crate::codec::line::Regression;
use crate::simd::{F32, I16, I32, Mask, Simd, each};

/// How far inside the first and the last level the outermost weights lie, in levels.
///
/// Rounding and refitting by turns finds only the nearest minimum, and these lead to different ones.
#[rustfmt::skip]
pub(super) const INSETS: [[f32; 2]; 48] = [
    [-0.2, -0.2], [-0.6, -0.6], [-0.8, 0.0], [0.0, -0.8], [0.15, 0.15], [-0.45, 0.2], [0.2, -0.45], [-1.1, -1.1],
    [1.0, -0.1], [-0.1, 1.0], [-1.2, -0.4], [-0.4, -1.2], [0.6, -0.45], [-0.45, 0.6], [-0.5, -0.1], [-0.1, -0.5],
    [0.45, 0.0], [0.0, 0.45], [1.0, 1.0], [-1.3, 0.3], [0.3, -1.3], [1.0, -0.7], [-0.7, 1.0], [-0.4, -0.4],
    [2.0, 0.0], [0.0, 2.0], [1.3, 0.4], [0.4, 1.3], [-1.8, -0.2], [-0.2, -1.8], [0.55, 0.55], [-0.85, -0.85],
    [1.4, -0.3], [-0.3, 1.4], [2.0, 1.0], [1.0, 2.0], [-1.7, -0.9], [-0.9, -1.7], [0.0, 0.0], [-1.6, -1.6],
    [3.0, 0.0], [0.0, 3.0], [2.0, 2.0], [0.75, 0.2], [0.2, 0.75], [2.4, -0.4], [-0.4, 2.4], [3.0, 3.0],
];

/// Maps distances from 0 to some length onto weights from 0 to [`ONE`].
pub(super) struct Ruler<S: Simd> {
    length: I16<S>,
    gain: I16<S>,
    fraction: I16<S>,
}

impl<S: Simd> Ruler<S> {
    #[inline(always)]
    pub fn new(length: F32<S>) -> Self {
        let length = length.max(1.0).min(16383.0);
        let scale = length.divide_into(ONE.into());
        let gain = (scale + 0.499).round();
        Self {
            length: (length - 0.5).round(),
            gain,
            fraction: (scale / gain.to_f32() * 32768.0).round(),
        }
    }

    /// Weights stop at one more length beyond each end.
    #[inline(always)]
    pub fn weight(&self, distance: I16<S>) -> I16<S> {
        (distance.clamp(-self.length, self.length + self.length) * self.gain).mul_q15(self.fraction)
    }
}

/// Where the first and the last of `top + 1` levels serve the members of `weights` best, from the
/// best of some insets.
#[inline(always)]
pub(super) fn best_span<S: Simd>(
    weights: &[I16<S>],
    is_member: impl Fn(usize) -> Mask<S>,
    top: I16<S>,
    insets: &[[f32; 2]],
    spare: &mut [I16<S>],
) -> [F32<S>; 2] {
    let (s, zero) = (top.simd(), I16::splat(top.simd(), 0));
    let (mut low, mut high, mut count) = (zero + 2 * ONE, zero - ONE, zero);
    for (point, &weight) in weights.iter().enumerate() {
        [low, high] = is_member(point).select([low.min(weight), high.max(weight)], [low, high]);
        count += is_member(point).then(1);
    }
    let (length, count) = ((high - low).max(1).to_f32(), count.max(1).to_f32());
    let (ruler, mut sum) = (Ruler::new(length), I32::zero(s));
    // Outsiders are at 0 and have a mask of 0, so they add nothing to any sum.
    let points = spare.as_chunks_mut::<2>().0;
    points[weights.len()] = [zero; 2];
    for (point, &weight) in weights.iter().enumerate() {
        points[point] =
            [is_member(point).then(ruler.weight(weight - low)), is_member(point).then(-1)];
    }
    let pairs = &points.as_chunks::<2>().0[..weights.len().div_ceil(2)];
    for [a, b] in pairs {
        sum += I32::dot([a[0], b[0]], [zero + 1; 2]);
    }

    // Levels count from the middle one, which keeps the sum of their squares small.
    let (middle, sum) = (top >> 1, sum.to_f32());
    let (mut most, mut best) = (F32::splat(s, -1.0), [sum; 2]);
    for &[first, last] in insets {
        let scale = ((top << 7) - ((first + last) * 128.0) as i16).max(64);
        let bias = ((first + 0.5) * 32.0) as i16;
        let (mut levels, mut squares, mut products) = (zero, zero, I32::zero(s));
        for pair in pairs {
            let level: [_; 2] = each!(|k| {
                (((pair[k][0].mul_q15(scale) + bias) >> 5).clamp(0, top) - middle) & pair[k][1]
            });
            levels += level[0] + level[1];
            squares += level[0] * level[0] + level[1] * level[1];
            products += I32::dot(level, [pair[0][0], pair[1][0]]);
        }
        let regression = Regression::new(count, levels.to_f32(), squares.to_f32(), 1.0);
        let [at_middle, next] = regression.endpoints(sum, products.to_f32());
        let step = next - at_middle;
        let explained = step * step * regression.variance;
        best = most.lt(explained).select([at_middle, step], best);
        most = most.max(explained);
    }
    let [at_middle, step] = best;
    each!(|end| {
        let place = at_middle + step * ([zero, top][end] - middle).to_f32();
        (low.to_f32() + place * length / f32::from(ONE)).max(-16000.0).min(24000.0)
    })
}
