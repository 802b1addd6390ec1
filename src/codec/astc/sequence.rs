//! "Integer Sequence Encoding": lists of integers that take a fraction of a bit each.
//!
//! An integer is some low bits under an optional digit of base 3 (a trit) or 5 (a quint). The digits
//! of five or three integers share one code, and a piece of it follows each integer's low bits.

use super::{bit, bits};
use crate::simd::{I16, Simd, each, unrolled};

/// What lies above an integer's low bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Digit {
    None,
    Trit,
    Quint,
}

impl Digit {
    /// For each integer of a group, the number of bits of the code that follow it.
    pub const fn pieces(self) -> &'static [usize] {
        match self {
            Self::None => &[0],
            Self::Trit => &[2, 2, 1, 2, 1],
            Self::Quint => &[3, 2, 2],
        }
    }

    const fn base(self) -> usize {
        match self {
            Self::None => 1,
            Self::Trit => 3,
            Self::Quint => 5,
        }
    }

    /// The code of each group of digits, taken as a number with the first digit lowest.
    const fn codes(self) -> &'static [u8] {
        match self {
            Self::None => &[0],
            Self::Trit => &TRIT_CODES,
            Self::Quint => &QUINT_CODES,
        }
    }

    /// The code of each lane's group: the inverse of [`trits`] or [`quints`].
    #[inline(always)]
    fn code_lanes<S: Simd>(self, [d0, d1, d2, d3, d4]: [I16<S>; 5]) -> I16<S> {
        match self {
            Self::None => I16::splat(d0.simd(), 0),
            Self::Trit => {
                let high = d1.eq(2).select(d0 | 0b1100, d1 << 4 | d0 << 2 | 0b11);
                let c = d2.eq(2).select(high, d2 << 4 | d1 << 2 | d0);
                let high =
                    d3.eq(2).select(c >> 2 << 5 | 0b1_1100 | c & 3, d3 << 7 | 0b110_0000 | c);
                d4.eq(2).select(high, d4 << 7 | d3 << 5 | c)
            }
            Self::Quint => {
                let c = d1.eq(4).select(d0 << 3 | 0b101, d1 << 3 | d0);
                let q = d2.eq(4).select(((c ^ 0b110) & 0b110) << 4 | c | 0b110, d2 << 5 | c);
                (d0 & d1).eq(4).select((d2 & 3) << 3 | 0b110 | d2 >> 2, q)
            }
        }
    }

    /// The bits of code that follow the first `count` integers.
    pub const fn code_bits(self, count: usize) -> usize {
        match self {
            Self::None => 0,
            Self::Trit => (8 * count).div_ceil(5),
            Self::Quint => (7 * count).div_ceil(3),
        }
    }
}

/// One of the ranges that a sequence's integers can have, counted from the smallest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Range(pub u8);

impl Range {
    pub const COUNT: usize = 21;
    const LEVELS: [usize; Self::COUNT] =
        [2, 3, 4, 5, 6, 8, 10, 12, 16, 20, 24, 32, 40, 48, 64, 80, 96, 128, 160, 192, 256];

    /// The number of different integers.
    pub const fn levels(self) -> usize {
        Self::LEVELS[self.0 as usize]
    }

    pub const fn low_bits(self) -> usize {
        self.levels().trailing_zeros() as usize
    }

    pub const fn digit(self) -> Digit {
        match self.levels() >> self.low_bits() {
            3 => Digit::Trit,
            5 => Digit::Quint,
            _ => Digit::None,
        }
    }

    /// The bits that `count` integers take, which is also where the next would start.
    pub const fn bits(self, count: usize) -> usize {
        count * self.low_bits() + self.digit().code_bits(count)
    }

    /// Adds a stream of `count` integers to each lane's `words`, from bit `start` on. Zeroes add nothing.
    #[inline(always)]
    pub fn pack_lanes<S: Simd>(
        self,
        integer: impl Fn(usize) -> I16<S>,
        count: usize,
        start: usize,
        words: &mut [I16<S>; 8],
    ) {
        let (zero, digit, width) = (I16::splat(words[0].simd(), 0), self.digit(), self.low_bits());
        let (pieces, mut at) = (digit.pieces(), start);
        for group in 0..count.div_ceil(pieces.len()) {
            let first = group * pieces.len();
            let members = pieces.len().min(count - first);
            let integers: [_; 5] = each!(|k| if k < members { integer(first + k) } else { zero });
            let mut code = digit.code_lanes(each!(|k| integers[k] >> width as u32));
            unrolled!(5, |k| if k < members {
                let piece = pieces[k];
                let field =
                    integers[k] & ((1 << width) - 1) | (code & ((1 << piece) - 1)) << width as u32;
                field.put(words, at, width + piece);
                (code, at) = (code >> piece as u32, at + width + piece);
            });
        }
    }
}

/// The shape of a sequence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Sequence {
    pub range: Range,
    pub count: u8,
    pub bits: u8,
}

impl Sequence {
    /// `None` if it would take more than `room` bits.
    pub const fn within(room: usize, range: Range, count: usize) -> Option<Self> {
        let bits = range.bits(count);
        if bits <= room { Some(Self { range, count: count as u8, bits: bits as u8 }) } else { None }
    }

    /// The stream that holds the first of some integers.
    #[inline(always)]
    pub fn pack(self, integers: &[u8]) -> u128 {
        // Each call has constants of its own. Plain integers go four at a time.
        match self.range.digit() {
            Digit::None => self.pack_groups(Digit::None, &[0; 4], integers),
            Digit::Trit => self.pack_groups(Digit::Trit, Digit::Trit.pieces(), integers),
            Digit::Quint => self.pack_groups(Digit::Quint, Digit::Quint.pieces(), integers),
        }
    }

    #[inline(always)]
    fn pack_groups(self, digit: Digit, pieces: &[usize], all: &[u8]) -> u128 {
        let (count, width) = (usize::from(self.count), self.range.low_bits());
        let group_bits = pieces.len() * width + pieces.iter().sum::<usize>();
        let mut stream = 0;
        for group in (0..count.div_ceil(pieces.len())).rev() {
            let (mut integers, mut digits) = ([0; 5], 0);
            for k in (0..pieces.len()).rev() {
                let at = group * pieces.len() + k;
                integers[k] = if at < count { all[at].into() } else { 0 };
                digits = digits * digit.base() + (integers[k] >> width);
            }
            let (mut code, mut word, mut end) = (u64::from(digit.codes()[digits]), 0, 0);
            for (&piece, integer) in pieces.iter().zip(integers) {
                let low_bits = integer as u64 & ((1 << width) - 1);
                word |= (low_bits | (code & ((1 << piece) - 1)) << width) << end;
                (code, end) = (code >> piece, end + width + piece);
            }
            stream = stream << (group_bits % 64) | u128::from(word);
        }
        stream
    }
}

/// The least code for each group of digits, which has zeroes in the pieces that a short last group leaves out.
macro_rules! codes {
    ($digits:ident, $base:literal, $groups:literal) => {{
        let (mut codes, mut code) = ([0; $groups], ($groups as usize).next_power_of_two());
        while code > 0 {
            code -= 1;
            let (digits, mut group, mut k) = ($digits(code), 0, $digits(code).len());
            while k > 0 {
                k -= 1;
                group = group * $base + digits[k];
            }
            codes[group] = code as u8;
        }
        codes
    }};
}

static TRIT_CODES: [u8; 243] = codes!(trits, 3, 243);
static QUINT_CODES: [u8; 125] = codes!(quints, 5, 125);

/// The five trits of an 8-bit code.
pub(super) const fn trits(t: usize) -> [usize; 5] {
    let (c, t4, t3) = if bits(t, 4, 2) == 0b111 {
        (bits(t, 7, 5) << 2 | bits(t, 1, 0), 2, 2)
    } else if bits(t, 6, 5) == 0b11 {
        (bits(t, 4, 0), 2, bit(t, 7))
    } else {
        (bits(t, 4, 0), bit(t, 7), bits(t, 6, 5))
    };
    if bits(c, 1, 0) == 0b11 {
        [bit(c, 3) << 1 | bit(c, 2) & !bit(c, 3), bit(c, 4), 2, t3, t4]
    } else if bits(c, 3, 2) == 0b11 {
        [bits(c, 1, 0), 2, 2, t3, t4]
    } else {
        [bits(c, 1, 0), bits(c, 3, 2), bit(c, 4), t3, t4]
    }
}

/// The three quints of a 7-bit code.
pub(super) const fn quints(q: usize) -> [usize; 3] {
    let (c, q2) = match (bits(q, 2, 1), bits(q, 6, 5)) {
        (0b11, 0) => return [4, 4, if bit(q, 0) == 1 { 4 } else { bits(q, 4, 3) }],
        (0b11, _) => (bits(q, 4, 3) << 3 | bits(!q, 6, 5) << 1 | bit(q, 0), 4),
        (_, q2) => (bits(q, 4, 0), q2),
    };
    if bits(c, 2, 0) == 0b101 { [bits(c, 4, 3), 4, q2] } else { [bits(c, 2, 0), bits(c, 4, 3), q2] }
}
