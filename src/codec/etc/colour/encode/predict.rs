//! Predicts a subblock's colour and table from its mean colour and its lumas.
//!
//! A table and a trial centre give each texel a modifier. For those modifiers the best base is the mean
//! colour less their mean, and the error of the codes nearest to it follows without another pass.
//! That ignores clamping, so the higher efforts also try bases that rely on it.

use super::effort::{Measured, SubblockPlan};
use super::texels::{FRACTION, Metric, Texel, Texels, quarters};
use crate::codec::best::Best;
use crate::codec::etc::colour::{QUARTERS, Rgb, modifiers, shades};
use crate::simd::{F32, I16, I32, Mask, Simd, each, q15, sum, unrolled, vectorized};

/// A subblock's red, green and blue codes, and its table.
pub(super) type Shade<S> = [I16<S>; 4];

/// The least and the greatest of each code.
pub(super) type Limits<S> = [Rgb<I16<S>>; 2];

#[inline(always)]
pub(super) fn individual_limits<S: Simd>(s: S) -> Limits<S> {
    [[I16::splat(s, 0); 3], [I16::splat(s, 15); 3]]
}

/// Trial centres, in sixteenths of the large modifier.
const CENTRES: [i16; 17] = [0, 5, -5, 10, -10, 16, -16, 2, -2, 7, -7, 13, -13, 4, -4, 19, -19];

/// The spread of lumas, in levels, from which each table but the first is the likeliest.
const SPREADS: [i16; 7] = [12, 22, 35, 50, 69, 92, 130];
/// Beyond this range of lumas the last table is likeliest, since it is clamped to black and white.
const FULL_RANGE: i16 = 244;

/// Whether the upper and lower halves differ more than the left and right ones, given the quarters' `colours`.
/// Luma counts for little, since the modifiers take up most of it.
#[inline(always)]
pub(super) fn likelier_flip<S: Simd>(texels: &Texels<S>, colours: &Rgb<[I16<S>; 4]>) -> Mask<S> {
    let lumas = quarters(&each!(|texel| texels.all[texel].luma));
    // The differences along the two diagonals: their sum is that of left and right.
    let colours: [Rgb<_>; 2] = each!(|k| each!(|c| colours[c][k] - colours[c][k + 2]));
    let lumas: [_; 2] = each!(|k| (lumas[k] - lumas[k + 2]).to_f32());
    let discount = texels.metric.total * 0.9 / f32::from(1_i16 << (2 * FRACTION));
    texels.metric.dot(colours[0], colours[1]).lt(lumas[0] * lumas[1] * discount)
}

/// A subblock's mean colour.
#[inline(always)]
pub(super) fn mean<S: Simd>(texels: &Texels<S>, k: usize) -> Rgb<I16<S>> {
    each!(|c| sum!(8, |texel| texels.subblock(k)[texel].colour[c]) << (FRACTION - 3))
}

/// The nearest code of so many bits to a value with a fraction; it may be out of range.
#[inline(always)]
pub(super) fn quantize<S: Simd>(value: I16<S>, bits: u32) -> I16<S> {
    value.mul_q15(((((1 << bits) - 1) << (16 - FRACTION)) / 255 + 1) as i16 / 2)
}

/// The best shades of subblock `k`: a differential one within `limits`, and an individual one. Their
/// errors leave out what the hues differ by among themselves, unless the plan has them measured.
#[inline(never)]
pub(super) fn shades_of<S: Simd>(
    texels: &Texels<S>,
    k: usize,
    limits: &Limits<S>,
    plan: &SubblockPlan,
) -> [Best<S, Shade<S>>; 2] {
    vectorized!(texels.s, {
        let lumas = each!(|texel| texels.subblock(k)[texel].luma);
        let (s, subblock) = (texels.s, Subblock::new(mean(texels, k), lumas, texels.metric));
        let (likeliest, middle) = subblock.guess();
        let first = (likeliest - (plan.tables as i16 - 1) / 2).clamp(0, 8 - plan.tables as i16);
        let together = if plan.measured == Measured::All { 1 } else { plan.centres };

        let is_measured = plan.measured != Measured::None;
        let extremes = if is_measured { Some(extremes(texels.subblock(k))) } else { None };
        let none = [Best::none(s, [first; 4]); 2];
        let mut best = none;
        for offset in 0..plan.tables as i16 {
            let (table, modifiers) = (first + offset, modifiers(first + offset, texels.holed));
            for centres in CENTRES[..plan.centres].chunks(together) {
                let mut leaders = none;
                for &centre in centres {
                    let centre = middle + modifiers[1] * centre;
                    let shades = subblock.shades(table, modifiers, centre, limits, texels.metric);
                    unrolled!(2, |mode| leaders[mode]
                        .offer(shades[mode].value, shades[mode].error));
                }
                for (mode, Best { value, mut error }) in leaders.into_iter().enumerate() {
                    if is_measured {
                        error = measure(texels, k, mode, value);
                    }
                    best[mode].offer(value, error);
                }
            }
            if let Some(extremes) = extremes {
                // One extreme takes a small modifier, and leaves the other to a large one that is clamped.
                for (colour, shift) in extremes.into_iter().zip([modifiers[0], -modifiers[0]]) {
                    let ideal = each!(|c| (colour[c] + shift) << FRACTION);
                    for (mode, best) in best.iter_mut().enumerate() {
                        let Best { value, .. } = round(ideal, table, mode, limits, texels.metric);
                        best.offer(value, measure(texels, k, mode, value));
                    }
                }
            }
        }
        best
    })
}

/// The exact error of subblock `k` in the differential mode, 0, or the individual one, 1.
#[inline(always)]
fn measure<S: Simd>(texels: &Texels<S>, k: usize, mode: usize, shade: Shade<S>) -> F32<S> {
    let ([red, green, blue, table], individual) = (shade, Mask::splat(texels.s, mode == 1));
    texels.error(texels.subblock(k), &shades([red, green, blue], individual, table, texels.holed))
}

/// The colours of the darkest and the lightest texel.
#[inline(always)]
fn extremes<S: Simd>(texels: &[Texel<S>; 8]) -> [Rgb<I16<S>>; 2] {
    let [mut darkest, mut lightest] = [texels[0]; 2];
    for &texel in &texels[1..] {
        darkest = texel.luma.lt(darkest.luma).select(texel, darkest);
        lightest = texel.luma.gt(lightest.luma).select(texel, lightest);
    }
    [darkest.colour, lightest.colour]
}

/// All that a prediction needs of a subblock.
#[derive(Clone, Copy)]
pub(super) struct Subblock<S: Simd> {
    pub mean: Rgb<I16<S>>,
    pub mean_luma: I16<S>,
    /// About their mean.
    pub lumas: [I16<S>; 8],
    /// What a squared luma counts for, in the units of [`round`].
    luma_weight: f32,
}

impl<S: Simd> Subblock<S> {
    #[inline(always)]
    pub fn new(mean: Rgb<I16<S>>, lumas: [I16<S>; 8], metric: &Metric) -> Self {
        let mean_luma = (sum!(8, |texel| lumas[texel]) + 4) >> 3;
        let lumas = each!(|texel| lumas[texel] - mean_luma);
        Self { mean, mean_luma, lumas, luma_weight: metric.total / 8.0 }
    }

    /// Like [`shades_of`], with one table and one centre, for a block without holes.
    #[inline(always)]
    pub fn likeliest_shades(&self, limits: &Limits<S>, metric: &Metric) -> [Best<S, Shade<S>>; 2] {
        let (table, middle) = self.guess();
        let modifiers = modifiers(table, Mask::splat(table.simd(), false));
        self.shades(table, modifiers, middle, limits, metric)
    }

    /// The error in luma that there would be without modifiers.
    #[inline(always)]
    pub fn luma_variance(&self) -> F32<S> {
        self.luma_error(self.lumas)
    }

    /// The likeliest table, and the middle of the lumas' range.
    #[inline(always)]
    fn guess(&self) -> (I16<S>, I16<S>) {
        let (mut low, mut high) = (self.lumas[0], self.lumas[0]);
        for &luma in &self.lumas[1..] {
            (low, high) = (low.min(luma), high.max(luma));
        }
        let deviations = sum!(8, |texel| self.lumas[texel].abs());
        let spread = (high - low).mul_q15(q15(0.36)) + deviations.mul_q15(q15(0.3 / 8.0));
        let spread = spread.max(high - low - ((FULL_RANGE - SPREADS[6]) << FRACTION));
        (-sum!(7, |table| spread.gt(SPREADS[table] << FRACTION).then(-1)), (low + high) >> 1)
    }

    /// The differential and the individual shade for the modifiers that the texels take about a centre.
    #[inline(always)]
    fn shades(
        &self,
        table: I16<S>,
        [small, large]: [I16<S>; 2],
        centre: I16<S>,
        limits: &Limits<S>,
        metric: &Metric,
    ) -> [Best<S, Shade<S>>; 2] {
        // From the least entry, a long step leads to the upper two, and a short one to the greater of two.
        let [long, short] = each!(|k| [large + small, large - small][k] << FRACTION);
        let least = centre - (large << FRACTION);
        let misses: [_; 8] = each!(|texel| {
            let luma = self.lumas[texel] - self.lumas[texel].gt(centre - 1).then(long);
            luma - luma.gt(least + (short >> 1)).then(short)
        });
        // Their sum may wrap, but not once the least entry is taken off.
        let shift = (sum!(8, |texel| misses[texel]) - (least << 3)) >> 3;
        let luma_error = self.luma_error(each!(|texel| misses[texel] - (least + shift)));
        let ideal = each!(|c| self.mean[c] + centre + shift);
        each!(|mode| {
            let Best { value, error } = round(ideal, table, mode, limits, metric);
            Best { value, error: luma_error + error }
        })
    }

    #[inline(always)]
    fn luma_error(&self, misses: [I16<S>; 8]) -> F32<S> {
        sum!(4, |pair| square(each!(|k| misses[2 * pair + k]))).to_f32() * self.luma_weight
    }
}

/// A mode's nearest shade, within `limits` if it is differential, and the error that this adds to each texel.
#[inline(always)]
fn round<S: Simd>(
    ideal: Rgb<I16<S>>,
    table: I16<S>,
    mode: usize,
    limits: &Limits<S>,
    metric: &Metric,
) -> Best<S, Shade<S>> {
    let (bits, [low, high]) = (5 - mode as u32, [*limits, individual_limits(table.simd())][mode]);
    let codes: Rgb<_> = each!(|c| quantize(ideal[c], bits).clamp(low[c], high[c]));
    let [red, green, blue] = each!(|c| {
        let widened = (codes[c] * (QUARTERS[mode] << (FRACTION - 2))) & (-1 << FRACTION);
        (widened - ideal[c]).mul_q15(metric.roots[c])
    });
    let error = square([red, green]) + square([blue, I16::splat(blue.simd(), 0)]);
    Best { value: [codes[0], codes[1], codes[2], table], error: error.to_f32() }
}

#[inline(always)]
fn square<S: Simd>(pair: [I16<S>; 2]) -> I32<S> {
    I32::dot(pair, pair)
}
