//! The ways in which the HDR endpoint modes share their bits among fields, trading range for
//! precision. Field `k` has its low bits in value `k`.

use crate::simd::{I16, Mask, Simd};

/// `M` submodes, with `L` kinds of difference and `E` places for extra bits.
pub(in crate::codec::astc) struct Submodes<const M: usize, const L: usize, const E: usize> {
    /// What 1 in a field stands for, in a 12-bit endpoint.
    pub units: [u8; M],
    /// The greatest difference of each kind.
    pub limits: [[u8; M]; L],
    pub extras: [Extra; E],
}

/// Bit `place` of a field lies at `bit` of a value, in some submodes.
#[derive(Clone, Copy)]
pub(in crate::codec::astc) struct Extra {
    pub field: usize,
    pub place: u32,
    pub value: usize,
    pub bit: u32,
    submodes: i16,
}

/// Mode 7. Its fields are red, green, blue and scale, and its differences green or blue, and scale.
pub(in crate::codec::astc) const SCALED: Submodes<6, 2, 10> = Submodes {
    units: [2, 2, 4, 8, 16, 32],
    limits: [[0x1f, 0x3f, 0x1f, 0x3f, 0x7f, 0x7f], [0x7f, 0x1f, 0xff, 0x7f, 0x3f, 0x7f]],
    extras: [
        extra((0, 6), (3, 7), &[0, 1, 3, 4, 5]),
        extra((0, 6), (2, 5), &[2]),
        extra((0, 7), (2, 6), &[0, 1, 2, 3]),
        extra((0, 7), (3, 6), &[4]),
        extra((0, 8), (1, 5), &[0, 2]),
        extra((0, 8), (1, 6), &[1, 3]),
        extra((0, 9), (1, 6), &[0, 2]),
        extra((0, 9), (3, 5), &[1]),
        extra((0, 10), (2, 5), &[0]),
        extra((0, 10), (3, 6), &[1]),
    ],
};

/// Mode 11. Its fields are a, c, b0, b1, d0 and d1, and its differences c, b and the signed d.
pub(in crate::codec::astc) const DIRECT: Submodes<8, 3, 14> = Submodes {
    units: [8, 8, 4, 4, 2, 2, 1, 1],
    limits: [
        [0x3f, 0x3f, 0x7f, 0x7f, 0x3f, 0xff, 0x7f, 0x7f],
        [0x7f, 0xff, 0x3f, 0x7f, 0xff, 0x3f, 0x7f, 0x3f],
        [0x3f, 0x1f, 0x3f, 0x1f, 0x0f, 0x1f, 0x0f, 0x1f],
    ],
    extras: [
        extra((0, 8), (1, 6), &[0, 1, 2, 3, 4, 5, 6, 7]),
        extra((0, 9), (2, 6), &[2, 5, 7]),
        extra((0, 9), (4, 6), &[3]),
        extra((0, 9), (4, 5), &[4, 6]),
        extra((0, 10), (5, 5), &[4, 6]),
        extra((0, 10), (3, 6), &[5, 7]),
        extra((0, 11), (4, 6), &[6, 7]),
        extra((1, 6), (3, 6), &[2]),
        extra((1, 6), (5, 6), &[3, 5, 6, 7]),
        extra((1, 7), (4, 6), &[5]),
        extra((2, 6), (2, 6), &[0, 1, 3, 4, 6]),
        extra((2, 7), (4, 6), &[1, 4]),
        extra((3, 6), (3, 6), &[0, 1, 3, 4, 6]),
        extra((3, 7), (5, 6), &[1, 4]),
    ],
};

/// The alpha of mode 15, in the submodes that have an offset: its sign bit, and its unit.
pub(in crate::codec::astc) const ALPHA_SIGNS: [u8; 3] = [32, 16, 8];
pub(in crate::codec::astc) const ALPHA_UNITS: [u8; 3] = [16, 8, 4];

const fn extra((field, place): (usize, u32), (value, bit): (usize, u32), list: &[u8]) -> Extra {
    let (mut submodes, mut k) = (0, 0);
    while k < list.len() {
        submodes |= 1 << list[k];
        k += 1;
    }
    Extra { field, place, value, bit, submodes }
}

impl Extra {
    #[inline(always)]
    pub fn applies<S: Simd>(self, submode: I16<S>) -> Mask<S> {
        (submode.power_of_two() & self.submodes).gt(0)
    }
}

#[inline(always)]
pub(in crate::codec::astc) fn by_mode<S: Simd, const N: usize>(
    submode: I16<S>,
    entries: [u8; N],
) -> I16<S> {
    let mut table = [0; 16];
    table[..N].copy_from_slice(&entries);
    submode.look_up(table)
}

/// Swaps the first channel with the major one, which is the greatest.
#[inline(always)]
pub(in crate::codec::astc) fn put_major<S: Simd>(
    [r, g, b]: [I16<S>; 3],
    major: I16<S>,
) -> [I16<S>; 3] {
    major.eq(1).select([g, r, b], major.eq(2).select([b, g, r], [r, g, b]))
}
