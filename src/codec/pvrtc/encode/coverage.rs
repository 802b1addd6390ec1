//! Tells what kind of alpha a patch has, which decides how PVRTC2 starts on it.

use super::patch::{Flag, Patch, Slots};
use crate::simd::{I16, Mask, Simd, each, sum};

/// Whether a texel is transparent black, which is what PVRTC2 draws where it punches one out.
#[inline(always)]
pub(super) fn is_hole<S: Simd>([low, high]: [I16<S>; 2]) -> Mask<S> {
    (low | high).eq(0)
}

/// What the texels inside the rim are like.
pub(super) enum Coverage {
    /// Some are opaque, and nearly all the others transparent black.
    CutOut,
    /// Where alpha varies, its range is at least three fifths of the mean colour channel's.
    Steep,
    Gentle,
}

#[inline(always)]
pub(super) fn coverage<S: Simd, const WIDTH: usize>(
    patch: &Patch<S, WIDTH>,
    has_holes: bool,
) -> Coverage {
    // Words with an opaque texel, with a hole, with both, and with a texel that is neither.
    let (mut counts, mut excess) = ([0; 4], None);
    for Slots { own, .. } in patch.vectors() {
        let [opaque, holes] = each!(|k| sum!(4 * WIDTH, |number| {
            let texel = patch.texel(number, own);
            [texel[1].bytes()[1].eq(255), is_hole(texel)][k].then(1)
        }));
        let soft = (opaque + holes).lt(4 * WIDTH as i16);
        let kinds = [opaque.gt(0), holes.gt(0), opaque.min(holes).gt(0), soft];
        let inner = !patch.has(Flag::Rim, own);
        counts = each!(|k| counts[k] + (kinds[k] & inner).bits().count_ones());
        if (inner & opaque.lt(4 * WIDTH as i16)).any() {
            let [red, green, blue, alpha] = each!(|c| range(patch, own, c));
            for lane in (inner & alpha.gt(0)).lanes() {
                *excess.get_or_insert(0) += i32::from((alpha * 5 - red - green - blue).lane(lane));
            }
        }
    }
    let [opaque, holed, edged, soft] = counts;
    match excess {
        _ if has_holes && opaque > 0 && holed > 0 && 6 * soft <= edged => Coverage::CutOut,
        Some(0..) => Coverage::Steep,
        _ => Coverage::Gentle,
    }
}

/// Of a channel within a word.
#[inline(always)]
fn range<S: Simd, const WIDTH: usize>(patch: &Patch<S, WIDTH>, own: usize, c: usize) -> I16<S> {
    let [mut least, mut most] = [I16::splat(patch.s, 255), I16::splat(patch.s, 0)];
    for number in 0..4 * WIDTH {
        let value = patch.texel(number, own)[c / 2].bytes()[c % 2];
        [least, most] = [least.min(value), most.max(value)];
    }
    most - least
}
