//! An 8-byte part as the big-endian number whose bits the specification counts, 63 down to 0.

use crate::simd::{I16, Mask, Select, Simd, each};

/// The ranges of bits, each from highest to lowest, that make a number when put end to end.
pub(super) type Field = &'static [(u32, u32)];

/// One part in each lane, least significant word first.
#[derive(Clone, Copy)]
pub(super) struct Bits<S: Simd>([I16<S>; 4]);

impl<S: Simd> Bits<S> {
    /// The part at `index` in records that were loaded as little-endian words.
    #[inline(always)]
    pub fn new(words: &[I16<S>], index: usize) -> Self {
        Self(each!(|k| swap_bytes(words[4 * index + 3 - k])))
    }

    #[inline(always)]
    pub fn zero(s: S) -> Self {
        Self([I16::splat(s, 0); 4])
    }

    /// The part as a record of little-endian words.
    #[inline(always)]
    pub fn words(&self) -> [I16<S>; 4] {
        each!(|k| swap_bytes(self.0[3 - k]))
    }

    #[inline(always)]
    pub fn bit(&self, bit: u32) -> Mask<S> {
        self.0[bit as usize / 16].bit(bit % 16)
    }

    /// Bits `high` down to `low`, of which there are at most 16.
    #[inline(always)]
    pub fn range(&self, high: u32, low: u32) -> I16<S> {
        let (word, shift) = (low as usize / 16, low % 16);
        let mut bits = self.0[word].shr_unsigned(shift);
        if high / 16 != low / 16 {
            bits = bits | (self.0[word + 1] << (16 - shift));
        }
        bits & ones(high, low)
    }

    #[inline(always)]
    pub fn field(&self, field: Field) -> I16<S> {
        let mut value = self.range(field[0].0, field[0].1);
        for &(high, low) in &field[1..] {
            value = (value << (high - low + 1)) | self.range(high, low);
        }
        value
    }

    /// Sets a bit in some lanes.
    #[inline(always)]
    pub fn put_bit(&mut self, bit: u32, lanes: Mask<S>) {
        let word = bit as usize / 16;
        self.0[word] = self.0[word] | lanes.then(1 << (bit % 16));
    }

    /// Puts the lowest bits of `value` in a field that is still clear.
    #[inline(always)]
    pub fn put(&mut self, field: &[(u32, u32)], mut value: I16<S>) {
        for &(high, low) in field.iter().rev() {
            (value & ones(high, low)).put(&mut self.0, low as usize, (high - low + 1) as usize);
            value = value >> (high - low + 1).min(15);
        }
    }
}

impl<S: Simd> Select<S> for Bits<S> {
    #[inline(always)]
    fn select(mask: Mask<S>, yes: Self, no: Self) -> Self {
        Self(mask.select(yes.0, no.0))
    }
}

/// As many ones as a range has bits.
#[inline(always)]
fn ones(high: u32, low: u32) -> i16 {
    (u16::MAX >> (15 - (high - low))).cast_signed()
}

#[inline(always)]
fn swap_bytes<S: Simd>(word: I16<S>) -> I16<S> {
    (word << 8) | word.shr_unsigned(8)
}
