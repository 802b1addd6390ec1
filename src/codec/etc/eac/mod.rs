//! The layout of a one-channel part: ETC2's alpha, and each channel of EAC.
//!
//! A texel is the base plus the multiplier times one of the eight modifiers of a table.

mod bytes;
mod decode;
mod encode;

pub(super) use bytes::{rewiden, widen};
pub(super) use decode::{Ramp, to_8_bits, to_16_bits, unit};
pub(super) use encode::{Encoder, Kind};

use super::bits::{Bits, Field};
use crate::simd::{I16, Simd, each};

/// Modifiers 4 to 7 of each table. Modifier `k` of the others is `-1` minus modifier `k + 4`.
const MODIFIERS: [[u8; 16]; 4] = [
    [2, 2, 1, 1, 2, 2, 3, 2, 1, 1, 1, 1, 2, 0, 3, 2],
    [5, 6, 4, 3, 5, 6, 6, 4, 5, 4, 3, 4, 3, 1, 5, 4],
    [8, 9, 7, 5, 7, 8, 7, 7, 7, 7, 7, 6, 6, 2, 7, 6],
    [14, 12, 12, 12, 11, 10, 10, 10, 9, 9, 9, 9, 9, 9, 8, 8],
];

const BASE: Field = &[(63, 56)];
const MULTIPLIER: Field = &[(55, 52)];
const TABLE: Field = &[(51, 48)];
const COLUMNS: [Field; 4] = [&[(47, 36)], &[(35, 24)], &[(23, 12)], &[(11, 0)]];

/// One part in each lane.
pub(super) struct Block<S: Simd> {
    /// 0 to 255, or -128 to 127 if signed.
    base: I16<S>,
    multiplier: I16<S>,
    table: I16<S>,
    /// Each column's four 3-bit indices, with the top texel's highest.
    columns: [I16<S>; 4],
}

impl<S: Simd> Block<S> {
    #[inline(always)]
    pub fn unpack(bits: Bits<S>, signed: bool) -> Self {
        Self {
            base: if signed { (bits.field(BASE) << 8) >> 8 } else { bits.field(BASE) },
            multiplier: bits.field(MULTIPLIER),
            table: bits.field(TABLE),
            columns: each!(|x| bits.field(COLUMNS[x])),
        }
    }

    #[inline(always)]
    pub fn pack(&self) -> Bits<S> {
        let mut bits = Bits::zero(self.base.simd());
        bits.put(BASE, self.base);
        bits.put(MULTIPLIER, self.multiplier);
        bits.put(TABLE, self.table);
        for (field, column) in COLUMNS.into_iter().zip(self.columns) {
            bits.put(field, column);
        }
        bits
    }
}
