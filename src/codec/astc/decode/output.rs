//! "Weight Application": interpolation to 16 bits, and from there to the samples of each decode mode.

use super::colours::BlockColours;
use crate::codec::astc::block::VoidExtent;
use crate::codec::texels::HALF_ONE;
use crate::simd::{I16, Simd, each};
use crate::{Format, Rules, SampleType};

/// An operation mode together with a decode mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Output {
    /// Linear LDR with `decode_unorm8`.
    Unorm8,
    Srgb,
    /// Linear LDR with `decode_float16`.
    Float16,
    Hdr,
    /// SwiftShader's bytes: linear LDR with `decode_float16`, even for sRGB, and then rounded.
    Rounded,
}

impl Output {
    /// The output for an image that has samples of type `target`.
    pub fn of(format: Format, rules: Rules, target: SampleType) -> Self {
        // The drivers have no HDR, and keep nothing finer than bytes.
        match rules {
            _ if format.is_hdr() => Self::Hdr,
            Rules::SwiftShader => Self::Rounded,
            _ if format.is_srgb() => Self::Srgb,
            Rules::Spec if target != SampleType::U8 => Self::Float16,
            Rules::Spec | Rules::Mesa => Self::Unorm8,
        }
    }

    #[inline(always)]
    pub fn sample_type(self) -> SampleType {
        if matches!(self, Self::Float16 | Self::Hdr) { SampleType::F16 } else { SampleType::U8 }
    }

    /// Magenta in bytes, and NaN in floats.
    #[inline(always)]
    pub fn error_colour(self) -> [u16; 4] {
        if self.sample_type() == SampleType::U8 { [0xff, 0, 0xff, 0xff] } else { [0xffff; 4] }
    }

    #[inline(always)]
    pub fn void_extent<S: Simd>(self, s: S, block: &VoidExtent, rules: Rules) -> [u16; 4] {
        let lenient = rules == Rules::Mesa && self != Self::Hdr;
        if (block.reserved_bit_clear && !lenient) || (block.hdr && self != Self::Hdr) {
            self.error_colour()
        } else if block.hdr {
            block.colour
        } else {
            each!(|c| self.convert_unorm16(I16::splat(s, block.colour[c] as i16)).lane(0) as u16)
        }
    }

    /// The samples of each lane's texel, from its partition and each channel's [`shares`].
    #[inline(always)]
    pub fn apply<S: Simd>(
        self,
        colours: &BlockColours,
        partition: I16<S>,
        shares: [I16<S>; 4],
    ) -> [I16<S>; 4] {
        each!(|c| {
            // A sum over 16-bit endpoints would not fit in a lane, so their bytes are summed apart.
            let high = colours.high(c, partition).dot_bytes(shares[c]);
            let low = colours.low(c, partition).dot_bytes(shares[c]);
            let value = (high << 2) + ((low + 32) >> 6);
            let hdr = colours.is_hdr(c, partition);
            match self {
                // The top 8 bits, where the low bytes are the high ones again, or 0x80.
                Self::Unorm8 => (high + ((high + 32) >> 8)) >> 6,
                Self::Srgb => (high + 32) >> 6,
                Self::Float16 | Self::Hdr if c == 3 && colours.opaque => {
                    I16::splat(partition.simd(), HALF_ONE)
                }
                Self::Hdr if !(!hdr).any() => logarithm_to_float16(value),
                Self::Hdr => hdr.select(logarithm_to_float16(value), unorm16_to_float16(value)),
                _ => self.convert_unorm16(value),
            }
        })
    }

    #[inline(always)]
    fn convert_unorm16<S: Simd>(self, value: I16<S>) -> I16<S> {
        match self {
            Self::Unorm8 | Self::Srgb => value.shr_unsigned(8),
            Self::Float16 | Self::Hdr => unorm16_to_float16(value),
            Self::Rounded => round_through_float16(value),
        }
    }

    /// Writes the lanes' texels from texel `first` on.
    #[inline(always)]
    pub fn store<S: Simd>(self, [r, g, b, a]: [I16<S>; 4], first: usize, texels: &mut [u8]) {
        if self.sample_type() == SampleType::U8 {
            I16::store_records(
                [r | (g << 8), b | (a << 8)],
                &mut texels[4 * first..][..4 * S::LANES],
            );
        } else {
            I16::store_records([r, g, b, a], &mut texels[8 * first..][..8 * S::LANES]);
        }
    }
}

/// The two endpoints' parts in a texel, `64 - weight` and `weight`, as the bytes of a word.
#[inline(always)]
pub(super) fn shares<S: Simd>(weight: I16<S>) -> I16<S> {
    weight * 0xff + 64
}

/// `value / 65536` rounded toward zero, except that 65535 is 1.
#[inline(always)]
pub(super) fn unorm16_to_float16<S: Simd>(value: I16<S>) -> I16<S> {
    // Shift the leading 1 to the top, but by no more than 13: below that the result is subnormal.
    let (mut top, mut exponent) = (value, I16::splat(value.simd(), 13));
    for shift in [8, 4] {
        let small = top.shr_unsigned(16 - shift).eq(0);
        top = small.select(top << shift, top);
        exponent = exponent - small.then(shift as i16);
    }
    let zeros = top
        .shr_unsigned(12)
        .look_up([4, 3, 2, 2, 1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0])
        .min(exponent);
    let top = top * zeros.look_up([1, 2, 4, 8, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]);
    // The leading 1 carries into the exponent.
    ((exponent - zeros) << 10) + top.shr_unsigned(5) + value.eq(-1).then(1)
}

/// The byte nearest to what [`unorm16_to_float16`] gives.
#[inline(always)]
pub(super) fn round_through_float16<S: Simd>(value: I16<S>) -> I16<S> {
    // A half float keeps 11 bits from the leading 1 down.
    let lost = value
        .shr_unsigned(12)
        .look_up([0, 3, 7, 7, 15, 15, 15, 15, 31, 31, 31, 31, 31, 31, 31, 31]);
    let [low, high] = (value - (value & (lost | (value.shr_unsigned(11) & 1)))).bytes();
    (high * 255 + (low * 255).shr_unsigned(8) + 128).shr_unsigned(8)
}

/// Bends the mantissa in three straight pieces, and holds the result below infinity.
#[inline(always)]
pub(super) fn logarithm_to_float16<S: Simd>(value: I16<S>) -> I16<S> {
    // The pieces 3M, 4M - 512 and 5M - 2048 are each 4M and a bend. Each is steeper than the last,
    // so the one that applies is the greatest.
    let m = value & 0x7ff;
    let bend = (-m).max(-512).max(m - 2048);
    (value + (bend >> 2)).shr_unsigned(1).min(0x7bff)
}
