//! Rounds a block's ends to the values that it stores.

use super::form::Form;
use super::levels::Levels;
use crate::simd::{I16, Mask, Select, Simd, each, sum};

/// For each channel's ends in 64ths, the stored integers and the bytes that they stand for.
#[inline(always)]
pub(super) fn round<S: Simd, const C: usize>(
    form: &Form<S>,
    ends: &[[I16<S>; 2]; C],
) -> [[[I16<S>; 2]; C]; 2] {
    let (levels, offsets) = (Levels::new(form.range), form.offsets);
    let bytes: [_; C] = each!(|c| {
        let [first, last] = each!(|e| ((ends[c][e] + 32) >> 6).clamp(0, 255));
        [first, last.clamp(first - 31, first + 31)]
    });
    let bytes = rising(falls(&bytes), bytes);
    let rounded: [[_; 2]; C] = each!(|c| {
        // The base's top bit moves to the offset's value, and each value's lowest bit is ignored.
        let [base, last] = bytes[c];
        let halves = [base & 127, (base >> 7) << 6 | (last - base) & 63];
        each!(|e| levels.round(offsets.select((halves[e] << 7) + 32, ends[c][e])))
    });
    let values = offsets.select(bytes, each!(|c| each!(|e| rounded[c][e][1])));
    let swap = falls(&values);
    [rising(swap, each!(|c| each!(|e| rounded[c][e][0]))), rising(swap, values)]
}

/// Moves a channel's ends, in 64ths, to its bounds where those are within a 32nd of its range.
#[inline(always)]
pub(super) fn snap<S: Simd>(ends: [I16<S>; 2], [low, high]: [I16<S>; 2]) -> [I16<S>; 2] {
    let bounds = ends[1].lt(ends[0]).select([high << 6, low << 6], [low << 6, high << 6]);
    each!(|e| (bounds[e] - ends[e]).abs().lt((high - low) << 1).select(bounds[e], ends[e]))
}

/// Where the lighter end comes first, which a decoder would take for blue contraction.
#[inline(always)]
pub(super) fn falls<S: Simd, const C: usize>(ends: &[[I16<S>; 2]; C]) -> Mask<S> {
    sum!(3, |c| ends[c][1] - ends[c][0]).lt(0)
}

#[inline(always)]
pub(super) fn rising<S: Simd, T: Select<S>, const C: usize>(
    falls: Mask<S>,
    ends: [[T; 2]; C],
) -> [[T; 2]; C] {
    each!(|c| falls.select([ends[c][1], ends[c][0]], ends[c]))
}
