//! The numbers that the encoder works in: 14 bits, on the scale on which a decoder interpolates.
//!
//! That is 64 times an 8-bit endpoint for LDR, and 4 times a 12-bit one, close to a logarithm, for HDR.

use crate::simd::{F32, I16, Mask, Simd, q15};
use crate::{DecodeMode, Format, SampleType};

/// The greatest LDR value.
pub(super) const WHITE: i16 = 255 << 6;

/// What a decoder makes of an interpolated value.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Domain {
    /// A byte, rounded down near black and up near white.
    Unorm8,
    /// The nearest byte.
    Srgb,
    Float16,
    Hdr,
}

impl Domain {
    pub fn of(format: Format, mode: DecodeMode, source: SampleType) -> Self {
        match mode {
            _ if format.is_hdr() => Self::Hdr,
            _ if format.is_srgb() => Self::Srgb,
            DecodeMode::Unorm8 => Self::Unorm8,
            DecodeMode::Auto if source == SampleType::U8 => Self::Unorm8,
            DecodeMode::Auto | DecodeMode::Float16 => Self::Float16,
        }
    }

    /// The samples to read from an image that has those of type `source`.
    pub fn sample_type(self, source: SampleType) -> SampleType {
        match self {
            Self::Hdr => SampleType::F16,
            Self::Float16 if source != SampleType::U8 => SampleType::U16,
            _ => SampleType::U8,
        }
    }

    /// An interpolated value as a decoder gives it.
    #[inline(always)]
    pub fn decoded<S: Simd>(self, value: I16<S>) -> I16<S> {
        let (stretch, half, mask) = match self {
            Self::Unorm8 => (q15(1.0 / 256.0), 0, !63),
            Self::Srgb => (0, 32, !63),
            Self::Float16 | Self::Hdr => (0, 0, !0),
        };
        (value + (value - 96).mul_q15(stretch) + half) & mask
    }

    /// What a decoder's rounding takes from a value, on average.
    #[inline(always)]
    pub fn shortfall<S: Simd>(self, value: I16<S>) -> I16<S> {
        Mask::splat(value.simd(), self == Self::Unorm8).then(-(value >> 8) + 32)
    }

    /// How far above a value an endpoint should lie, for the decoder's rounding to land on it.
    ///
    /// This is less than the mean of that rounding, so that a flat channel stays exact, and nothing
    /// at black and white, for the same reason.
    #[inline(always)]
    pub fn bias<S: Simd>(self, value: F32<S>) -> F32<S> {
        let share = if self == Self::Unorm8 { 0.7 } else { 0.0 };
        let bias = value * (-share / 256.0) + share * 32.0;
        bias.min(value.max(0.0)).max((value - f32::from(WHITE)).min(0.0))
    }
}

/// A 16-bit sample's value.
#[inline(always)]
pub(super) fn from_unorm16<S: Simd>(sample: I16<S>) -> I16<S> {
    sample.shr_unsigned(1).mul_q15(WHITE)
}

/// A tame half float's HDR value: the inverse of the three pieces that a decoder bends it in.
#[inline(always)]
pub(super) fn from_half<S: Simd>(half: I16<S>) -> I16<S> {
    let middle = ((half & 0x3ff) << 1) + 1;
    let steepest = (middle + 512).mul_q15(q15(0.2));
    let bent = middle.mul_q15(q15(1.0 / 3.0)).min((middle + 130) >> 2).min(steepest);
    ((half >> 10) << 9) + bent
}

/// The LDR value of a half float from 0 to 1.
#[inline(always)]
pub(super) fn linear_from_half<S: Simd>(half: I16<S>) -> I16<S> {
    // Each exponent below that of 1 halves the value. Subnormals round to 0 anyway.
    let exponent = (half >> 10).min(15);
    let value = (((half & 0x3ff) | 0x400) << 4).mul_q15(exponent.power_of_two()).mul_q15(2 * WHITE);
    exponent.eq(15).select(I16::splat(half.simd(), WHITE), value)
}
