//! What a caller can choose about encoding and decoding.

use std::fmt;
use std::str::FromStr;

use crate::error::{Error, Result, ensure, error};
use crate::{Format, Swizzle};

/// How hard an encoder looks for a good block, from 0 to 9.
///
/// It parses from a digit, or from `realtime`, `fast`, `normal`, `high` or `max`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Effort(u8);

impl Effort {
    /// 0: fast enough to run while a frame is drawn.
    pub const REALTIME: Self = Self(0);
    /// 2.
    pub const FAST: Self = Self(2);
    /// 4, the default.
    pub const NORMAL: Self = Self(4);
    /// 7.
    pub const HIGH: Self = Self(7);
    /// 9: the best quality.
    pub const MAX: Self = Self(9);

    /// The effort with this number.
    ///
    /// # Errors
    /// When `level` is past 9.
    pub fn new(level: u32) -> Result<Self> {
        ensure!(level <= 9, InvalidArgument, "the effort is {level}, but it must be 0 to 9");
        Ok(Self(level as u8))
    }

    /// The number, 0 to 9.
    pub const fn level(self) -> u32 {
        self.0 as u32
    }

    /// This effort's row of a codec's table.
    pub(crate) fn pick<T>(self, table: &[T; 10]) -> &T {
        &table[usize::from(self.0)]
    }
}

impl Default for Effort {
    fn default() -> Self {
        Self::NORMAL
    }
}

impl FromStr for Effort {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.to_ascii_lowercase().as_str() {
            "realtime" => Ok(Self::REALTIME),
            "fast" => Ok(Self::FAST),
            "normal" => Ok(Self::NORMAL),
            "high" => Ok(Self::HIGH),
            "max" => Ok(Self::MAX),
            number => number.parse().map(Self::new).unwrap_or_else(|_| {
                Err(error!(
                    InvalidArgument,
                    "`{text}` is no effort; give 0 to 9, or realtime, fast, normal, high or max"
                ))
            }),
        }
    }
}

/// The precision at which linear LDR ASTC, or unsigned EAC that was made from bytes, is decoded, for an
/// encoder to aim at. A block is valid under either.
///
/// It parses from `auto`, `unorm8` or `float16`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DecodeMode {
    /// `Unorm8` for an image of unsigned bytes, and `Float16` for any other.
    #[default]
    Auto,
    /// Bytes, which a GPU gives if asked to, and [`Decoder`](super::Decoder) gives for `U8`.
    Unorm8,
    /// What a GPU gives by default: half floats, or all of EAC's 11 bits.
    Float16,
}

impl FromStr for DecodeMode {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.to_ascii_lowercase().as_str() {
            "auto" => Ok(Self::Auto),
            "unorm8" => Ok(Self::Unorm8),
            "float16" | "fp16" => Ok(Self::Float16),
            _ => Err(error!(
                InvalidArgument,
                "`{text}` is no decode mode; use auto, unorm8 or float16"
            )),
        }
    }
}

/// The settings of an [`Encoder`](super::Encoder). Start from the default and set fields.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct EncodeOptions {
    /// How hard to search.
    pub effort: Effort,
    /// What a squared error counts for in red, green, blue and alpha, after the swizzle. Only their
    /// ratios matter, and only among channels that share bits. All are 1 by default.
    pub weights: [f32; 4],
    /// Applied to each texel before it is encoded.
    pub swizzle: Swizzle,
    /// For formats with one bit of alpha: a texel whose alpha, rounded to 8 bits, is below this
    /// becomes transparent. From 0 (none does) to 1; 0.5 by default.
    pub alpha_threshold: f32,
    /// Red and green, after the swizzle, are the X and Y of unit vectors. They are stored where the
    /// format keeps them best, and ASTC minimises the angle between vectors. `weights` is ignored.
    ///
    /// Unsigned integers stand for -1 to 1 and signed ones for themselves. Floats run from -1 to 1
    /// for a signed format, and from 0 to 1 for any other.
    pub normal_map: bool,
    /// Weighs red, green and blue by how bright they look, on top of `weights`. In an ASTC normal map it
    /// prefers errors that vary little from texel to texel, which show less in highlights.
    pub perceptual: bool,
    /// For ASTC: colour counts for less in blocks that are more transparent.
    pub alpha_weighted: bool,
    /// For HDR ASTC: alpha is always stored on the logarithmic scale that colour has. Otherwise it
    /// is linear in the blocks where it does not pass 1.
    pub hdr_alpha: bool,
    /// For linear LDR ASTC: how the texture will be decoded.
    pub decode_mode: DecodeMode,
}

impl Default for EncodeOptions {
    fn default() -> Self {
        Self {
            effort: Effort::default(),
            weights: [1.0; 4],
            swizzle: Swizzle::default(),
            alpha_threshold: 0.5,
            normal_map: false,
            perceptual: false,
            alpha_weighted: false,
            hdr_alpha: false,
            decode_mode: DecodeMode::default(),
        }
    }
}

impl EncodeOptions {
    /// The least 8-bit alpha of a texel that the threshold leaves opaque.
    pub(super) fn least_opaque(&self) -> i16 {
        // Comparing as the caller's floats makes a threshold of n / 255 mean exactly n.
        let transparent = |&alpha: &u8| f32::from(alpha) / 255.0 < self.alpha_threshold;
        (0..=255).take_while(transparent).count() as i16
    }

    pub(super) fn check(&self) -> Result<()> {
        let Self { weights, alpha_threshold, .. } = self;
        ensure!(
            weights.iter().all(|weight| (0.0..=f32::MAX).contains(weight)) && *weights != [0.0; 4],
            InvalidArgument,
            "the weights are {weights:?}, but each must be finite and 0 or more, and one above 0"
        );
        ensure!(
            (0.0..=1.0).contains(alpha_threshold),
            InvalidArgument,
            "the alpha threshold is {alpha_threshold}, but it must be 0 to 1"
        );
        Ok(())
    }

    /// The weights of the channels that the format stores.
    pub(super) fn stored_weights(&self, format: Format) -> [f32; 4] {
        // The shares of red, green and blue in brightness by BT.601, with alpha at their mean.
        const BRIGHTNESS: [f32; 4] = [0.299, 0.587, 0.114, 1.0 / 3.0];
        let (_, sampling) = format.normal_swizzles();
        std::array::from_fn(|c| match (self.normal_map, self.perceptual) {
            (true, _) => f32::from(sampling.source(0) == c || sampling.source(1) == c),
            (false, true) => self.weights[c] * BRIGHTNESS[c],
            (false, false) => self.weights[c],
        })
    }
}

/// Whose rounding a [`Decoder`](super::Decoder) reproduces, where real decoders differ.
///
/// It parses from, and prints as, `spec`, `mesa` or `swiftshader`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rules {
    /// The Khronos Data Format Specification: exact values, rounded once to the output type.
    #[default]
    Spec,
    /// Mesa's software drivers, llvmpipe and lavapipe.
    Mesa,
    /// Google's SwiftShader.
    SwiftShader,
}

impl Rules {
    const NAMES: [(Self, &str); 3] =
        [(Self::Spec, "spec"), (Self::Mesa, "mesa"), (Self::SwiftShader, "swiftshader")];
}

impl FromStr for Rules {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let found = Self::NAMES.into_iter().find(|(_, name)| name.eq_ignore_ascii_case(text));
        found.map(|(rules, _)| rules).ok_or_else(|| {
            error!(InvalidArgument, "`{text}` names no decode rules; use spec, mesa or swiftshader")
        })
    }
}

impl fmt::Display for Rules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(Self::NAMES[*self as usize].1)
    }
}

/// The settings of a [`Decoder`](super::Decoder). Start from the default and set fields.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct DecodeOptions {
    /// Whose rounding to reproduce.
    pub rules: Rules,
    /// Applied to each texel after it is decoded.
    pub swizzle: Swizzle,
    /// The blocks were encoded with [`EncodeOptions::normal_map`]. Gives X and Y as red and green,
    /// the Z that makes a unit vector as blue, and 1 as alpha, before the swizzle.
    pub normal_map: bool,
}

/// The first `C` weights, scaled so that the largest is 1.
pub(super) fn relative_weights<const C: usize>(weights: [f32; 4]) -> [f32; C] {
    let largest = weights[..C].iter().copied().fold(0.0, f32::max);
    // Steps of 2⁻¹⁶ keep the arithmetic clear of denormals, which some hosts flush to zero.
    let relative = |weight: f32| (weight / largest * 65536.0).round() / 65536.0;
    std::array::from_fn(|c| if largest > 0.0 { relative(weights[c]) } else { 1.0 })
}
