//! "Endpoint Unquantization" and "Weight Unquantization": the values that stored integers stand for.
//!
//! With D an integer's digit and A its lowest bit, the value is `(D * C + B) >> 2`, inverted if A is
//! set. B is the other low bits, repeated in a pattern, and so a product. An integer without a digit
//! is only repeated, which is the same with no A and no D.

use super::sequence::Range;
use super::table;
use crate::simd::{I16, Simd};

/// Colours have the ranges from this one, of 6 levels, up.
pub(super) const LEAST_COLOUR_RANGE: Range = Range(4);

/// For each range, the way to a colour value, 0 to 255.
pub(super) static COLOURS: [Scale; Range::COUNT] =
    table!(Range::COUNT, |k| Scale::colour(Range(k as u8)));

/// For each of the ranges of up to 32 levels, the way to a weight, 0 to 64.
pub(super) static WEIGHTS: [Scale; 12] = table!(12, |k| Scale::weight(Range(k as u8)));

#[derive(Clone, Copy)]
pub(super) struct Scale {
    /// The mask of A, and the bits of the value that it inverts.
    pub a: i16,
    inverted: i16,
    /// Times the other low bits, B with six more bits below it.
    pub b: i16,
    pub c: i16,
    /// Values above this gain 1.
    gap: i16,
}

impl Scale {
    const fn colour(range: Range) -> Self {
        match range.levels() {
            6 => Self::with_digit("000000000", 204),
            10 => Self::with_digit("000000000", 113),
            12 => Self::with_digit("b000b0bb0", 93),
            20 => Self::with_digit("b0000bb00", 54),
            24 => Self::with_digit("cb000cbcb", 44),
            40 => Self::with_digit("cb0000cbc", 26),
            48 => Self::with_digit("dcb000dcb", 22),
            80 => Self::with_digit("dcb0000dc", 13),
            96 => Self::with_digit("edcb000ed", 11),
            160 => Self::with_digit("edcb0000e", 6),
            192 => Self::with_digit("fedcb000f", 5),
            _ => Self::repeating(range, 8),
        }
    }

    const fn weight(range: Range) -> Self {
        let to_63 = match range.levels() {
            // A bare digit divides 0 to 64 evenly.
            3 => return Self::with_digit("0000000", 4 * 32),
            5 => return Self::with_digit("0000000", 4 * 16),
            6 => Self::with_digit("0000000", 50),
            10 => Self::with_digit("0000000", 28),
            12 => Self::with_digit("b000b0b", 23),
            20 => Self::with_digit("b0000b0", 13),
            24 => Self::with_digit("cb000cb", 11),
            _ => Self::repeating(range, 6),
        };
        Self { gap: 32, ..to_63 }
    }

    /// `pattern` spells B in the low bits, of which `a` is the lowest.
    const fn with_digit(pattern: &str, c: i16) -> Self {
        // Wherever the highest bit appears, the lower ones follow until the pattern ends.
        let (letters, mut b, mut place) = (pattern.as_bytes(), 0, 0);
        while place < letters.len() {
            b <<= 1;
            if letters[0] != b'0' && letters[place] == letters[0] {
                b |= 1 << 6 >> (letters[0] - b'a');
            }
            place += 1;
        }
        Self { a: 1, inverted: (1 << (letters.len() - 1)) - 1, b, c, gap: i16::MAX }
    }

    /// Repeats the integer to fill `width` bits.
    const fn repeating(range: Range, width: usize) -> Self {
        let b = ((1 << (width + 8)) - 1) / (range.levels() - 1);
        Self { a: 0, inverted: 0, b: b as i16, c: 0, gap: i16::MAX }
    }

    /// The value of each lane's integer.
    #[inline(always)]
    pub fn apply<S: Simd>(&self, digit: I16<S>, low_bits: I16<S>) -> I16<S> {
        let a = low_bits & self.a;
        let b = ((low_bits - a) * self.b).shr_unsigned(6);
        let value = ((digit * self.c + b) >> 2) ^ (a * self.inverted);
        value + value.gt(self.gap).then(1)
    }
}
