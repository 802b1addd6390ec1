//! The compute shaders, which the build makes from the parts in `shaders/`.

use crate::error::error;
use crate::{Effort, Extent, Format, Result};

include!(concat!(env!("OUT_DIR"), "/shaders.rs"));

/// A compute shader in three languages. A workgroup is 8x8 invocations, and z is the layer.
///
/// | Binding | Resource | Entry points |
/// |---|---|---|
/// | 0 | The source: a sampled 2D array, not an sRGB view | All but `decode` |
/// | 1 | A storage buffer, for rows of blocks with no gaps | `to_buffer`, and `decode` reads it |
/// | 2 | A storage image with a texel for each block, of as many 32-bit channels as that takes | `to_image` |
/// | 2 | The result: an RGBA8 storage 2D array | `color` and `data` of [`Shader::mips`]; `decode` |
///
/// They are in set 0. Metal has the same numbers, and the buffer's length as a `uint` in buffer 3.
#[derive(Debug)]
pub struct Shader {
    block: [u32; 2],
    spirv: &'static [u32],
    /// Both end with a NUL, for C.
    pub(crate) wgsl: &'static str,
    pub(crate) metal: &'static str,
}

impl Shader {
    /// The width and the height of a workgroup.
    pub const WORKGROUP_SIDE: u32 = 8;

    /// The encoder of a format. Efforts 0 to 2 give the low quality, 3 to 6 the medium, and 7 to 9 the high.
    /// A `fixed-` format has one quality, and no `to_image`.
    ///
    /// # Errors
    /// When the format has none.
    pub fn encoder(format: Format, effort: Effort) -> Result<&'static Self> {
        let linear = format.linear();
        let (_, qualities) = ENCODERS.iter().find(|(own, _)| *own == linear).ok_or_else(|| {
            let names = Vec::from_iter(Self::formats().map(Format::name)).join(", ");
            error!(
                Unsupported,
                "no shader encodes {format}; use the CPU, or one of {names}, or an -srgb twin"
            )
        })?;
        Ok(&qualities[effort.pick(&[0, 0, 0, 1, 1, 1, 1, 2, 2, 2]) % qualities.len()])
    }

    /// The decoder of a `fixed-` format, which gives the same texels as the CPU's.
    ///
    /// # Errors
    /// For any other format, since GPUs sample those.
    pub fn decoder(format: Format) -> Result<&'static Self> {
        let found = DECODERS.iter().find(|(own, _)| *own == format).map(|(_, shader)| shader);
        found.ok_or_else(|| {
            error!(Unsupported, "no shader decodes {format}; use the CPU, or a fixed- format")
        })
    }

    /// The box filter that makes a mip level from the one before: `color` in linear light and weighted
    /// by alpha, and `data` as it is.
    pub fn mips() -> &'static Self {
        &MIPS
    }

    /// The formats that have an encoder, less their sRGB twins.
    pub(super) fn formats() -> impl Iterator<Item = Format> {
        ENCODERS.iter().map(|&(format, _)| format)
    }

    /// The texels of the result that one invocation writes. For an uncompressed format that is 4x1.
    pub fn block_extent(&self) -> Extent {
        Extent::new(self.block[0], self.block[1])
    }

    /// SPIR-V 1.0.
    pub fn spirv(&self) -> &'static [u32] {
        self.spirv
    }

    /// The source, from which the others are made.
    pub fn wgsl(&self) -> &'static str {
        self.wgsl.trim_end_matches('\0')
    }

    /// Metal Shading Language 2.0.
    pub fn metal(&self) -> &'static str {
        self.metal.trim_end_matches('\0')
    }

    /// The invocations across and down for a result of this size.
    pub(super) fn invocations(&self, extent: Extent) -> [u32; 2] {
        [extent.width.div_ceil(self.block[0]), extent.height.div_ceil(self.block[1])]
    }
}
