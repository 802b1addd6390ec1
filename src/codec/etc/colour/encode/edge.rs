//! The real-time encoder's T mode, for an edge between two hues, or the outline of a sprite.
//!
//! Hues are cut in two by red or blue less green, whichever varies more, and other edges by luma. The
//! side whose luma varies more gets the three shades, and the other the lone colour.

use super::pair::nearest_distance;
use super::predict::quantize;
use super::texels::{FRACTION, Metric, PLACES, Texels};
use crate::codec::best::Best;
use crate::codec::etc::bits::Bits;
use crate::codec::etc::colour::{DISTANCES, Pair, Rgb};
use crate::codec::texels::{CHEQUERBOARD, RgbaBounds, RgbaRows, bounds, channels, extend, words};
use crate::simd::{F32, I16, Mask, Simd, each, selectable, sum, unrolled, vectorized};

/// Hues that lie closer are seldom worth the time.
const LEAST_GAP: i16 = 64;
/// Nor are outlines whose channels' ranges add up to less.
const LEAST_CONTRAST: i16 = 100;
/// The best distance between shades, over the mean of the lumas' distances from their mean.
const REACH: f32 = 1.35;

const ONE: f32 = (1 << FRACTION) as f32;

/// The texels on one side of the cut.
#[derive(Clone, Copy)]
struct Side<S: Simd> {
    count: F32<S>,
    mean: Rgb<I16<S>>,
}

selectable!(Side: count, mean);

/// The blocks whose hues lie far apart.
#[inline(always)]
pub(super) fn of_hues<S: Simd>(rows: &RgbaRows<S>) -> Mask<S> {
    let [low, high] = hue_bounds::<S, 8>(each!(|k| channels(words(rows, CHEQUERBOARD[k]))));
    (high[0] - low[0]).max(high[1] - low[1]).gt(LEAST_GAP)
}

/// The blocks that are transparent in part, and have `contrast`. The hidden colour is often one of its own.
#[inline(always)]
pub(super) fn outlines<S: Simd>([low, high]: &RgbaBounds<S>, contrast: I16<S>) -> Mask<S> {
    low[3].eq(0) & high[3].gt(0) & contrast.gt(LEAST_CONTRAST)
}

/// Errors are counted from that of the block's mean colour.
#[inline(never)]
pub(super) fn encode<S: Simd>(
    rows: &RgbaRows<S>,
    by_luma: Mask<S>,
    metric: &Metric,
) -> Best<S, Bits<S>> {
    vectorized!(rows[0][0].simd(), {
        let texels = &Texels::new(rows, metric, None);
        let [low, high] = hue_bounds::<S, 16>(each!(|texel| texels.all[texel].colour));
        let by_blue = (high[0] - low[0]).lt(high[1] - low[1]);
        let cut = by_blue.select(low[1] + high[1], low[0] + high[0]) >> 1;
        let mut beyond = each!(|texel| {
            let [red, green, blue] = texels.all[texel].colour;
            (by_blue.select(blue, red) - green).gt(cut)
        });
        if by_luma.any() {
            let lumas = each!(|texel| [texels.all[texel].luma]);
            let [[dark], [light]] = bounds::<S, 1, 16>(&lumas);
            beyond = each!(
                |texel| by_luma.select(lumas[texel][0].gt((dark + light) >> 1), beyond[texel])
            );
        }
        fit(texels, &beyond)
    })
}

/// The least and the greatest of red less green, and of blue less green.
#[inline(always)]
fn hue_bounds<S: Simd, const N: usize>(colours: [Rgb<I16<S>>; N]) -> [[I16<S>; 2]; 2] {
    bounds::<S, 2, N>(&each!(|k| [colours[k][0] - colours[k][1], colours[k][2] - colours[k][1]]))
}

/// The side before the cut, and the one beyond it.
#[inline(always)]
fn sides<S: Simd>(texels: &Texels<S>, beyond: &[Mask<S>; 16]) -> [Side<S>; 2] {
    let count = sum!(16, |texel| beyond[texel].then(1));
    let sums: Rgb<_> = each!(|c| split_sum(&texels.channel(c), beyond));
    each!(|side| {
        let count = [-count + 16, count][side].max(1).to_f32();
        let share = count.divide_into(ONE);
        Side { count, mean: each!(|c| (sums[c][side].to_f32() * share).round()) }
    })
}

#[inline(always)]
fn split_sum<S: Simd>(values: &[I16<S>; 16], beyond: &[Mask<S>; 16]) -> [I16<S>; 2] {
    let far = sum!(16, |texel| beyond[texel].then(values[texel]));
    [sum!(16, |texel| values[texel]) - far, far]
}

#[inline(always)]
fn fit<S: Simd>(texels: &Texels<S>, beyond: &[Mask<S>; 16]) -> Best<S, Bits<S>> {
    let (Texels { all, metric, .. }, sides) = (texels, sides(texels, beyond));
    let lumas: [_; 2] = each!(|side| {
        let [red, green, blue] = each!(|c| sides[side].mean[c].mul_q15(1 << (15 - FRACTION)));
        metric.luma([red | green << 8, blue])
    });
    let offsets: [_; 16] =
        each!(|texel| all[texel].luma - beyond[texel].select(lumas[1], lumas[0]));
    // Halved, so that their sums fit.
    let sizes = each!(|texel| offsets[texel].abs() >> 1);
    let [near, far] = split_sum(&sizes, beyond);
    let far_is_shaded = near.lt(far);
    let sides @ [lone, shaded] = far_is_shaded.select(sides, [sides[1], sides[0]]);
    let distance =
        nearest_distance((near.max(far).to_f32() * (2.0 * REACH) / shaded.count).round());
    let quarter = distance.look_up(DISTANCES) << (FRACTION - 2);

    // Indices 0 to 3 are the lone colour and the light, the middle and the dark shade.
    let [mut outer, mut members, mut light, mut excess] = [I16::splat(texels.s, 0); 4];
    unrolled!(16, |texel| {
        let member = far_is_shaded.select(beyond[texel], !beyond[texel]);
        let (over, bit) = (member.then(sizes[texel] - quarter).max(0), 1 << PLACES[texel]);
        excess += over;
        outer += over.gt(0).then(bit);
        members += member.then(bit);
        light += offsets[texel].gt(0).then(bit);
    });

    let codes: [Rgb<_>; 2] = each!(|k| each!(|c| quantize(sides[k].mean[c], 4)));
    let rounding = sum!(2, |k| {
        let misses = each!(|c| (extend(codes[k][c], 4) << FRACTION) - sides[k].mean[c]);
        metric.dot(misses, misses) * sides[k].count
    });
    let apart = each!(|c| lone.mean[c] - shaded.mean[c]);
    let gained = metric.dot(apart, apart) * lone.count * shaded.count * (1.0 / 16.0)
        + excess.to_f32() * quarter.to_f32() * (16.0 * metric.total);
    let no = Mask::splat(texels.s, false);
    Best {
        value: Pair { codes, distance, h: no }.pack([outer, members ^ (outer & light)], no),
        error: (rounding - gained) / (ONE * ONE),
    }
}
