//! One image of a texture as upright rows of RGBA floats.

use super::CompareOptions;
use crate::pixels::{Converter, TexelType};
use crate::simd::InstructionSet;
use crate::texture::{Part, Plane};
use crate::{Extent, Layout, Result, SampleType, Schedule, Swizzle, Texture};

pub(super) struct Rows<'a> {
    plane: Plane<'a>,
    converter: Converter,
    flipped: [bool; 3],
    /// The channels that run from -1 to 1.
    signed_channels: usize,
}

impl<'a> Rows<'a> {
    /// Where either texture is snorm, floats are signed too.
    pub fn new(
        texture: &'a Texture,
        options: &CompareOptions,
        has_snorm: bool,
        schedule: &Schedule,
    ) -> Result<Self> {
        let CompareOptions { level, layer, face, .. } = *options;
        let plane =
            Part { texture, level, layer, face }.decode(&Schedule::threads(schedule.threads))?;
        let floats = TexelType::new(Layout::Rgba, SampleType::F32);
        let converter =
            Converter::new(InstructionSet::active()?, plane.texel, Swizzle::default(), floats);
        let is_signed = has_snorm && (texture.format.is_signed() || texture.format.is_hdr());
        let signed_channels = if is_signed { super::sampled_channels(texture) } else { 0 };
        Ok(Self { plane, converter, flipped: texture.metadata.flipped, signed_channels })
    }

    pub fn extent(&self) -> Extent {
        self.plane.extent
    }

    pub fn read(&self, y: usize, z: usize) -> Vec<[f32; 4]> {
        let sides = self.extent().sides();
        let stored = |at, axis: usize| if self.flipped[axis] { sides[axis] - 1 - at } else { at };
        let mut texels = vec![[0.0_f32; 4]; sides[0]];
        self.converter.convert(
            self.plane.row(stored(y, 1), stored(z, 2)),
            bytemuck::cast_slice_mut(&mut texels),
        );
        // As an encoder takes them. Otherwise one such texel would hide all other errors.
        for sample in texels.as_flattened_mut() {
            *sample = if sample.is_nan() { 0.0 } else { sample.clamp(f32::MIN, f32::MAX) };
        }
        if self.flipped[0] {
            texels.reverse();
        }
        for sample in texels.iter_mut().flat_map(|texel| &mut texel[..self.signed_channels]) {
            *sample = 0.5 * *sample + 0.5;
        }
        texels
    }
}
