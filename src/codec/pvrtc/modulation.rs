//! Each texel's weight of image B, in eighths.

use super::word::Word;
use crate::simd::{I16, Mask, Simd, each, sum};

/// A word and those around it, by row and column.
pub(super) type Neighbours<S> = [[Word<S>; 3]; 3];

/// The weight of each 2-bit code, and then the same in the punch-through mode.
const WEIGHTS: [u8; 16] = [0, 3, 5, 8, 0, 4, 4, 8, 0, 0, 0, 0, 0, 0, 0, 0];

/// The code that has no alpha in the punch-through mode.
pub(super) const PUNCHED: i16 = 2;

/// Stands for that code where the weights are listed.
pub(super) const PUNCHED_WEIGHT: i16 = 12;

/// In the local palette mode, the word that gives each code's colour, for each texel between four
/// words' centres: 0 and 1 are the upper corners, 2 and 3 the lower. Even codes take colour A, and
/// odd ones B. The first texel has no palette.
pub(super) const LOCAL_PALETTES: [[[usize; 4]; 4]; 4] = [
    [[0, 0, 0, 0], [0, 0, 1, 1], [0, 0, 1, 1], [0, 0, 1, 1]],
    [[0, 0, 2, 2], [0, 0, 1, 2], [0, 0, 1, 1], [3, 0, 1, 1]],
    [[0, 0, 2, 2], [0, 0, 2, 2], [0, 3, 2, 1], [3, 3, 1, 1]],
    [[0, 0, 2, 2], [0, 3, 2, 2], [3, 3, 2, 2], [3, 3, 2, 1]],
];

/// Stands for the first code of a local palette where the weights are listed. The others follow.
pub(super) const LOCAL_WEIGHT: i16 = 16;

/// The code of each weight, in whichever mode has it.
const CODES: [u8; 16] = [0, 0, 0, 1, 1, 2, 0, 0, 3, 0, 0, 0, PUNCHED as u8, 0, 0, 0];

/// Where a word's texels get their weights at 2 bits per texel.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Pattern {
    /// Each from a bit of its own. The flag M is set in the others.
    Direct,
    /// Those off the chequerboard from four neighbours, from two in their row, or from two in their
    /// column.
    Both,
    Across,
    Down,
}

impl Pattern {
    /// Whether a texel stores one bit rather than two.
    #[inline(always)]
    pub fn has_one_bit(self, texel: usize) -> bool {
        self == Self::Direct || texel == 0 || (texel == 20 && self != Self::Both)
    }
}

/// The modulation data for each texel's weight, in a word that is `WIDTH` texels wide. At 2 bits per
/// texel, `pattern` is a [`Pattern`].
#[inline(always)]
pub(super) fn pack<S: Simd, const WIDTH: usize>(
    pattern: I16<S>,
    weight: impl Fn(usize) -> I16<S>,
) -> [I16<S>; 2] {
    let codes: [_; 2] = each!(|half| sum!(8, |n| {
        let texel = if WIDTH == 4 { 8 * half + n } else { 16 * half + 2 * n + n / 4 };
        let weight = weight(texel);
        weight.lt(LOCAL_WEIGHT).select((weight & 15).look_up(CODES), weight & 3) << (2 * n as u32)
    }));
    if WIDTH == 4 {
        return codes;
    }
    let (one_way, vertical) = (pattern.gt(Pattern::Both as i16), pattern.eq(Pattern::Down as i16));
    let flagged = [
        (codes[0] & !1) | one_way.then(1),
        (codes[1] & (one_way.then(16) ^ -1)) | vertical.then(16),
    ];
    let bits = each!(|half| sum!(16, |n| weight(16 * half + n) >> 3 << n as u32));
    pattern.eq(Pattern::Direct as i16).select(bits, flagged)
}

/// A texel's 2-bit code at 4 bits per texel.
#[inline(always)]
pub(super) fn code<S: Simd>(word: &Word<S>, x: usize, y: usize) -> I16<S> {
    (word.modulation[y / 2] >> (y % 2 * 8 + 2 * x) as u32) & 3
}

/// The weight of such a code.
#[inline(always)]
pub(super) fn weight_4bpp<S: Simd>(code: I16<S>, punch_through: Mask<S>) -> I16<S> {
    (code | punch_through.then(4)).look_up(WEIGHTS)
}

/// The weight of a texel of the middle word at 2 bits per texel.
///
/// Either each texel has one bit, or half of them, in a chequerboard, have two and the others take
/// the mean of their neighbours, which may lie in other words.
#[inline(always)]
pub(super) fn weight_2bpp<S: Simd>(neighbours: &Neighbours<S>, x: usize, y: usize) -> I16<S> {
    let word = &neighbours[1][1];
    // From here on, positions count from the corner of all nine.
    let (x, y) = (x + 8, y + 4);
    let own = stored(neighbours, x, y);
    if (x + y).is_multiple_of(2) {
        return own;
    }
    let across = stored(neighbours, x - 1, y) + stored(neighbours, x + 1, y);
    let down = stored(neighbours, x, y - 1) + stored(neighbours, x, y + 1);
    let (one_way, vertical) = (word.modulation[0].bit(0), word.modulation[1].bit(4));
    let sum = one_way.select(vertical.select(down, across) << 1, across + down);
    word.mode.select((sum + 2) >> 2, own)
}

/// The weight of a texel that has bits of its own.
#[inline(always)]
fn stored<S: Simd>(neighbours: &Neighbours<S>, x: usize, y: usize) -> I16<S> {
    let (word, x, y) = (&neighbours[y / 4][x / 8], x % 8, y % 4);
    let (bits, at) = (word.modulation[y / 2], (y % 2 * 8 + x) as u32);
    let code = (bits >> (at & !1)) & 3;
    // Two texels give up their low bits to the flags that say which neighbours to take.
    let short = (code >> 1) * 3;
    let code = match (x, y) {
        (0, 0) => short,
        (4, 2) => word.modulation[0].bit(0).select(short, code),
        _ => code,
    };
    word.mode.select(code.look_up(WEIGHTS), bits.bit(at).then(8))
}
