//! Where each mode keeps its fields.
//!
//! A differential offset that takes red, green or blue out of range selects the T, H or planar mode,
//! and those fit their fields around the bits that this takes.

use super::{Pair, Plane, Rgb, Subblocks};
use crate::codec::etc::bits::{Bits, Field};
use crate::simd::{I16, Mask, Simd, each, unrolled};

/// Set in all modes but the individual one. With punchthrough alpha, which lacks that mode, it is
/// set in opaque blocks.
const DIFFERENTIAL_BIT: u32 = 33;
const FLIP_BIT: u32 = 32;
const TABLES: [Field; 2] = [&[(39, 37)], &[(36, 34)]];
const INDIVIDUAL: [Rgb<Field>; 2] =
    [[&[(63, 60)], &[(55, 52)], &[(47, 44)]], [&[(59, 56)], &[(51, 48)], &[(43, 40)]]];
const DIFFERENTIAL: Rgb<Field> = [&[(63, 59)], &[(55, 51)], &[(47, 43)]];
const OFFSETS: Rgb<Field> = [&[(58, 56)], &[(50, 48)], &[(42, 40)]];
const T_COLOURS: [Rgb<Field>; 2] =
    [[&[(60, 59), (57, 56)], &[(55, 52)], &[(51, 48)]], [&[(47, 44)], &[(43, 40)], &[(39, 36)]]];
const T_DISTANCE: Field = &[(35, 34), (32, 32)];
const H_COLOURS: [Rgb<Field>; 2] = [
    [&[(62, 59)], &[(58, 56), (52, 52)], &[(51, 51), (49, 47)]],
    [&[(46, 43)], &[(42, 39)], &[(38, 35)]],
];
/// The upper two bits. The order of the colours gives the third.
const H_DISTANCE: Field = &[(34, 34), (32, 32)];
const PLANAR: [Rgb<Field>; 3] = [
    [&[(62, 57)], &[(56, 56), (54, 49)], &[(48, 48), (44, 43), (41, 39)]],
    [&[(38, 34), (32, 32)], &[(31, 25)], &[(24, 19)]],
    [&[(18, 13)], &[(12, 6)], &[(5, 0)]],
];
/// The low and the high bits of the indices.
const INDICES: [Field; 2] = [&[(15, 0)], &[(31, 16)]];

/// The low and the high bit of each texel's index, in all modes but the planar one. Texel (x, y) has
/// bit `4 * x + y`.
pub(super) type Indices<S> = [I16<S>; 2];

/// One colour part in each lane. Each mode's view is meaningful in the lanes that have that mode.
pub(in crate::codec::etc) struct Block<S: Simd> {
    bits: Bits<S>,
    individual: Mask<S>,
    pub(super) t: Mask<S>,
    pub(super) h: Mask<S>,
    pub(super) planar: Mask<S>,
    /// Index 2 is transparent black.
    pub(super) transparent: Mask<S>,
}

impl<S: Simd> Block<S> {
    #[inline(always)]
    pub fn unpack(bits: Bits<S>, punchthrough: bool) -> Self {
        let clear = !bits.bit(DIFFERENTIAL_BIT);
        let punchthrough = Mask::splat(bits.range(0, 0).simd(), punchthrough);
        let individual = clear & !punchthrough;
        // A sum from -4 to 34 is out of range just when it has this bit.
        let [red, green, blue] = each!(|c| differential(&bits, c)[1].bit(5) & !individual);
        let (t, h, planar) = (red, green & !red, blue & !(red | green));
        Self { bits, individual, t, h, planar, transparent: clear & punchthrough }
    }

    #[inline(always)]
    pub(super) fn subblocks(&self) -> Subblocks<S> {
        let Self { ref bits, individual, .. } = *self;
        Subblocks {
            codes: each!(|k| each!(|c| {
                individual.select(bits.field(INDIVIDUAL[k][c]), differential(bits, c)[k])
            })),
            tables: each!(|k| bits.field(TABLES[k])),
            individual,
            flipped: bits.bit(FLIP_BIT),
        }
    }

    #[inline(always)]
    pub(super) fn pair(&self) -> Pair<S> {
        let Self { ref bits, h, .. } = *self;
        let codes = each!(|k| each!(|c| {
            h.select(bits.field(H_COLOURS[k][c]), bits.field(T_COLOURS[k][c]))
        }));
        let h_distance = (bits.field(H_DISTANCE) << 1) | h_order(&codes);
        Pair { codes, distance: h.select(h_distance, bits.field(T_DISTANCE)), h }
    }

    #[inline(always)]
    pub(super) fn plane(&self) -> Plane<S> {
        Plane(each!(|c| each!(|k| self.bits.field(PLANAR[k][c]))))
    }

    #[inline(always)]
    pub(super) fn indices(&self) -> Indices<S> {
        each!(|k| self.bits.field(INDICES[k]))
    }
}

impl<S: Simd> Subblocks<S> {
    #[inline(always)]
    pub fn pack(&self, indices: Indices<S>, transparent: Mask<S>) -> Bits<S> {
        let Self { codes, tables, individual, flipped } = *self;
        let mut bits = with_indices(indices, !(individual | transparent));
        bits.put_bit(FLIP_BIT, flipped);
        bits.put(TABLES[0], tables[0]);
        bits.put(TABLES[1], tables[1]);
        let mut apart = bits;
        unrolled!(3, |c| {
            apart.put(INDIVIDUAL[0][c], codes[0][c]);
            apart.put(INDIVIDUAL[1][c], codes[1][c]);
            bits.put(DIFFERENTIAL[c], codes[0][c]);
            bits.put(OFFSETS[c], codes[1][c] - codes[0][c]);
        });
        individual.select(apart, bits)
    }
}

impl<S: Simd> Pair<S> {
    /// The nearest pair that can be packed: in the H mode, the colours change places if their order
    /// belies the distance, and equal ones make it odd.
    #[inline(always)]
    pub fn ordered(self) -> Self {
        let Self { codes: [first, second], distance, h } = self;
        let belied = h & (h_order(&self.codes) ^ distance).bit(0);
        let codes = belied.select([second, first], self.codes);
        Self { codes, distance: distance | h.then(h_order(&codes)), h }
    }

    /// The pair must be [ordered](Self::ordered).
    #[inline(always)]
    pub fn pack(&self, indices: Indices<S>, transparent: Mask<S>) -> Bits<S> {
        let [mut t, mut h] = [with_indices(indices, !transparent); 2];
        unrolled!(3, |c| {
            t.put(T_COLOURS[0][c], self.codes[0][c]);
            t.put(T_COLOURS[1][c], self.codes[1][c]);
            h.put(H_COLOURS[0][c], self.codes[0][c]);
            h.put(H_COLOURS[1][c], self.codes[1][c]);
        });
        t.put(T_DISTANCE, self.distance);
        h.put(H_DISTANCE, self.distance >> 1);
        self.h.select(overflow(h, 1), overflow(t, 0))
    }
}

impl<S: Simd> Plane<S> {
    #[inline(always)]
    pub fn pack(&self) -> Bits<S> {
        let s = self.0[0][0].simd();
        let mut bits = Bits::zero(s);
        bits.put_bit(DIFFERENTIAL_BIT, Mask::splat(s, true));
        unrolled!(3, |k| unrolled!(3, |c| bits.put(PLANAR[k][c], self.0[c][k])));
        overflow(bits, 2)
    }
}

#[inline(always)]
fn with_indices<S: Simd>([low, high]: Indices<S>, differential: Mask<S>) -> Bits<S> {
    let mut bits = Bits::zero(low.simd());
    bits.put(INDICES[0], low);
    bits.put(INDICES[1], high);
    bits.put_bit(DIFFERENTIAL_BIT, differential);
    bits
}

/// Sets the unused bits so that `channel` is the first whose differential sum is out of range.
#[inline(always)]
fn overflow<S: Simd>(mut bits: Bits<S>, channel: u32) -> Bits<S> {
    // With its top bit equal to the offset's sign, a code has room for any offset.
    for top in [63, 55].into_iter().take(channel as usize) {
        bits.put_bit(top, bits.bit(top - 5));
    }
    // The low two bits of the code and of the offset are in use. If they carry, 28 more takes the
    // sum past 31, and otherwise 4 less takes it below 0.
    let top = 63 - 8 * channel;
    let carries = (bits.range(top - 3, top - 4) + bits.range(top - 6, top - 7)).gt(3);
    bits.put(&[(top, top - 2)], carries.then(7));
    bits.put_bit(top - 5, !carries);
    bits
}

/// The lowest bit of the H mode's distance.
#[inline(always)]
fn h_order<S: Simd>(codes: &[Rgb<I16<S>>; 2]) -> I16<S> {
    let [first, second] = each!(|k| (codes[k][0] << 8) | (codes[k][1] << 4) | codes[k][2]);
    (!first.lt(second)).then(1)
}

/// A channel's 5-bit code, and its sum with the signed offset.
#[inline(always)]
fn differential<S: Simd>(bits: &Bits<S>, channel: usize) -> [I16<S>; 2] {
    let code = bits.field(DIFFERENTIAL[channel]);
    [code, code + ((bits.field(OFFSETS[channel]) << 13) >> 13)]
}
