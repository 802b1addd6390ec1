//! Recognises kinds of opaque block that the estimates would misjudge.

use super::estimate::{Candidate, Estimator, NEVER, Whole};
use super::variant::Variant::Mode5;
use crate::codec::texels::{RgbaBounds, RgbaRows, words};
use crate::simd::{F32, I16, Mask, Simd, each, q15, sum};

/// The most spread across a line that comes of rounding its texels.
const ON_LINE: f32 = 8.0;
/// A shorter line is drawn as well by a part of a longer one, in mode 6.
const SHORTEST_STEPPED: i16 = 12;

/// The smooth blocks in which a colour channel is all 0, which an opaque mode 6 cannot reach, and the
/// way that suits them: mode 5, with the widest channel apart.
#[inline(always)]
pub(super) fn with_empty_channel<S: Simd>([low, high]: &RgbaBounds<S>) -> (Mask<S>, Candidate<S>) {
    let sides: [_; 3] = each!(|c| high[c] - low[c]);
    let lanes = high[0].min(high[1]).min(high[2]).eq(0) & sum!(3, |c| sides[c]).lt(16);
    let (widest, _) = greatest(sides);
    (lanes, Candidate::new(F32::splat(widest.simd(), 0.0), Mode5, widest + 1))
}

/// Those of some `lanes` that have two colours whose samples are all 0 or 255, as in line art or a
/// mask. An opaque mode 6 cannot reach 0, and mode 5 holds them exactly.
#[inline(always)]
pub(super) fn stencils<S: Simd>(
    rows: &RgbaRows<S>,
    [low, high]: &RgbaBounds<S>,
    lanes: Mask<S>,
) -> Mask<S> {
    let extreme = sum!(3, |c| ((low[c] + 1) | (high[c] + 1)) & 0xfe).eq(0);
    let mut lanes = lanes & extreme;
    if !lanes.any() {
        return lanes;
    }
    // A texel is the first, or its opposite in each channel that varies.
    let varying = [(high[0] - low[0]) | (high[1] - low[1]) << 8, high[2] - low[2]];
    for texel in 1..16 {
        let [a, b] = each!(|k| words(rows, texel)[k] ^ words(rows, 0)[k]);
        lanes = lanes & ((a | b).eq(0) | (a.eq(varying[0]) & b.eq(varying[1])));
    }
    lanes
}

/// Those of some `lanes` whose texels lie at the ends and the thirds of one line, as BC1 leaves them,
/// and a way that suits them: mode 5, whose indices are thirds too. It has an estimate only where it
/// is likely to beat mode 6.
#[inline(always)]
pub(super) fn stepped<S: Simd>(
    rows: &RgbaRows<S>,
    bounds @ [low, high]: &RgbaBounds<S>,
    estimator: &Estimator<S>,
    whole: &Whole<S>,
    lanes: Mask<S>,
) -> (Mask<S>, Candidate<S>) {
    let (s, (widest, length)) = (low[0].simd(), greatest(each!(|c| high[c] - low[c])));
    let mut lanes =
        lanes & estimator.opaque & whole.across.lt(ON_LINE) & length.gt(SHORTEST_STEPPED);
    // These give twice the widest channel.
    let [red, green, blue] = each!(|c| widest.eq(c as i16).then(2));
    let middle = sum!(3, |c| widest.eq(c as i16).then(low[c] + high[c]));
    let (factors, third) = ([red | green << 8, blue], length.mul_q15(q15(1.0 / 3.0)));
    for row in rows {
        if !lanes.any() {
            break;
        }
        for words in row.as_chunks::<2>().0 {
            let out = (sum!(2, |k| words[k].dot_bytes(factors[k])) - middle).abs();
            lanes = lanes & (length - out).min((out - third).abs()).lt(3);
        }
    }
    // The ends that each mode misses: mode 5's last bit repeats its first, and mode 6's is 1.
    let in_mode_5: [_; 3] = each!(|c| sum!(2, |end| (bounds[end][c] ^ bounds[end][c] >> 7) & 1));
    let in_mode_6 = sum!(3, |c| sum!(2, |end| (bounds[end][c] ^ 1) & 1));
    let (apart, spared) = greatest(in_mode_5);
    let wins = lanes & (sum!(3, |c| in_mode_5[c]) - spared).lt(in_mode_6);
    let estimate = wins.select(whole.across + estimator.floor(Mode5), F32::splat(s, NEVER));
    (lanes, Candidate::new(estimate, Mode5, apart + 1))
}

/// The first colour channel with the greatest value, and that value.
#[inline(always)]
fn greatest<S: Simd>([red, green, blue]: [I16<S>; 3]) -> (I16<S>, I16<S>) {
    let most = red.max(green).max(blue);
    (red.lt(most).then(green.lt(most).then(1) + 1), most)
}
