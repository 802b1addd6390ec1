//! A one-channel part's values, and what becomes of 11 bits in other sample types.

use super::{Block, MODIFIERS};
use crate::Rules;
use crate::simd::{I16, Simd, each, pick};

/// A batch of blocks, ready to give values that are not yet clamped.
#[derive(Clone, Copy)]
pub(in crate::codec::etc) struct Ramp<S: Simd> {
    base: I16<S>,
    step: I16<S>,
    /// The negative ones.
    modifiers: [I16<S>; 4],
    columns: [I16<S>; 4],
}

impl<S: Simd> Ramp<S> {
    /// ETC2's alpha, in 8 bits.
    #[inline(always)]
    pub fn alpha(block: &Block<S>) -> Self {
        let modifiers = each!(|k| block.table.look_up(MODIFIERS[k]) ^ -1);
        Self { base: block.base, step: block.multiplier, modifiers, columns: block.columns }
    }

    /// EAC, in 11 bits.
    #[inline(always)]
    pub fn channel(block: &Block<S>, signed: bool, rules: Rules) -> Self {
        // SwiftShader reads a signed base as it does an unsigned one.
        let base = if signed && rules != Rules::SwiftShader {
            block.base.max(-127) << 3
        } else {
            (block.base << 3) + 4
        };
        // A multiplier of 0 stands for an eighth.
        Self { base, step: (block.multiplier << 3).max(1), ..Self::alpha(block) }
    }

    #[inline(always)]
    pub fn at(&self, x: usize, y: usize) -> I16<S> {
        let [low, middle, positive] = each!(|k| self.columns[x].bit((9 - 3 * y + k) as u32));
        let negative = pick([low, middle], &self.modifiers);
        self.base + (negative ^ positive.then(-1)) * self.step
    }
}

/// The 11-bit value that means 1.
#[inline(always)]
pub(in crate::codec::etc) fn unit(signed: bool) -> i16 {
    if signed { 1023 } else { 2047 }
}

/// The nearest 8-bit value.
#[inline(always)]
pub(in crate::codec::etc) fn to_8_bits<S: Simd>(value: I16<S>, signed: bool) -> I16<S> {
    // 127/1023 and 255/2047, closely enough that every value rounds as it should.
    value.mul_q15(if signed { 4068 } else { 4082 })
}

/// The specification repeats the top bits of the magnitude. SwiftShader appends zeroes.
#[inline(always)]
pub(in crate::codec::etc) fn to_16_bits<S: Simd>(
    value: I16<S>,
    signed: bool,
    rules: Rules,
) -> I16<S> {
    match (rules, signed) {
        (Rules::SwiftShader, _) => value << 5,
        (_, false) => (value << 5) | (value >> 6),
        (_, true) => {
            let repeated = value.abs() >> 5;
            (value << 5) + value.lt(0).select(-repeated, repeated)
        }
    }
}
