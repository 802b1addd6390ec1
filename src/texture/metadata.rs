//! What a file says besides its format, its shape and its blocks.

use std::collections::BTreeMap;

use crate::Swizzle;

/// How a texture's texels are meant to be read. The blocks are never changed to match.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Metadata {
    /// Whether the colour is already multiplied by alpha.
    pub premultiplied: bool,
    /// The swizzle to sample with.
    pub swizzle: Swizzle,
    /// For x, y and z, whether the texels run against the usual right, down and in.
    pub flipped: [bool; 3],
    /// The colour primaries as the Khronos Data Format Specification numbers them, or 0 for sRGB's.
    pub color_primaries: u8,
    /// The transfer function as that specification numbers it, or 0 for the one that the format
    /// implies. 2 marks sRGB values in a format that has no `-srgb` twin.
    pub transfer_function: u8,
    /// Keys and values that texblock keeps but does not interpret.
    pub pairs: BTreeMap<String, Vec<u8>>,
}

impl Metadata {
    /// The [`transfer_function`](Self::transfer_function) of sRGB: `KHR_DF_TRANSFER_SRGB`.
    pub const TRANSFER_SRGB: u8 = 2;
}
