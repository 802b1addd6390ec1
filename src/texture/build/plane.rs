//! One uncompressed image on its way into a texture.

use std::borrow::Cow;

use crate::format::Scheme;
use crate::memory::{check_room, zeroes};
use crate::pixels::{Converter, TexelType};
use crate::simd::InstructionSet;
use crate::{
    DecodeOptions, Decoder, Extent, Format, Layout, Pixels, PixelsMut, Result, SampleType,
    Schedule, Swizzle, Texture,
};

/// Texels with no gaps. Its rows are counted through all slices.
pub(crate) struct Plane<'a> {
    pub bytes: Cow<'a, [u8]>,
    pub extent: Extent,
    pub texel: TexelType,
}

/// One image of a source.
#[derive(Clone, Copy)]
pub(crate) struct Part<'a> {
    pub texture: &'a Texture<'a>,
    pub level: u32,
    pub layer: u32,
    pub face: u32,
}

impl<'a> Part<'a> {
    /// The texels as a shader would sample them, borrowed if they are stored so.
    pub fn decode(self, schedule: &Schedule) -> Result<Plane<'a>> {
        let Self { texture, level, layer, face } = self;
        let (format, swizzle) = (texture.format, texture.metadata.swizzle);
        let (blocks, extent) =
            (texture.blocks(level, layer, face)?, texture.shape.level_extent(level));
        if let Some(texel) = format.texel_type().filter(|_| swizzle == Swizzle::default()) {
            return Ok(Plane { bytes: blocks.into(), extent, texel });
        }
        let sample = lossless_type(format);
        let mut plane = Plane::new(extent, TexelType::new(Layout::Rgba, sample))?;
        let mut pixels = PixelsMut::new(plane.bytes.to_mut(), extent, Layout::Rgba, sample)?;
        let options = DecodeOptions { swizzle, ..DecodeOptions::default() };
        Decoder::new(format, &options)?.decode(blocks, &mut pixels, schedule)?;
        Ok(plane)
    }
}

/// A type that keeps all the precision of a format.
fn lossless_type(format: Format) -> SampleType {
    let is_fine = matches!(format.scheme(), Scheme::Bc4 | Scheme::Bc5 | Scheme::Eac);
    match format.sample_type() {
        SampleType::U8 if is_fine => SampleType::U16,
        SampleType::I8 if is_fine => SampleType::I16,
        sample => sample,
    }
}

impl Plane<'_> {
    pub fn new(extent: Extent, texel: TexelType) -> Result<Self> {
        let size = extent.sides().into_iter().fold(texel.size(), usize::saturating_mul);
        let bytes = zeroes(size)?.into();
        // Filling it takes some rows of floats.
        check_room(16 * extent.width as usize * size_of::<[f32; 4]>())?;
        Ok(Self { bytes, extent, texel })
    }

    /// The slices of some images of one size, one behind the other.
    pub fn joined(images: &[Pixels], texel: TexelType) -> Result<Self> {
        let (extent, set) = (images[0].extent(), InstructionSet::active()?);
        let [width, height, depth] = extent.sides();
        let mut plane =
            Self::new(Extent { depth: (depth * images.len()) as u32, ..extent }, texel)?;
        let mut rows = plane.rows_mut();
        for image in images {
            let converter = Converter::new(set, image.shape.texel, Swizzle::default(), texel);
            for (row, target) in (0..height * depth).zip(&mut rows) {
                let source = image.shape.run(0..width, row % height, row / height);
                converter.convert(&image.bytes[source], target);
            }
        }
        Ok(plane)
    }

    pub fn pixels(&self) -> Result<Pixels<'_>> {
        Pixels::new(&self.bytes, self.extent, self.texel.layout, self.texel.sample)
    }

    pub fn row_bytes(&self) -> usize {
        self.extent.width as usize * self.texel.size()
    }

    pub fn row(&self, y: usize, z: usize) -> &[u8] {
        let size = self.row_bytes();
        &self.bytes[(z * self.extent.height as usize + y) * size..][..size]
    }

    pub fn rows(&self) -> impl Iterator<Item = &[u8]> {
        self.bytes.chunks(self.row_bytes())
    }

    pub fn rows_mut(&mut self) -> std::slice::ChunksMut<'_, u8> {
        let size = self.row_bytes();
        self.bytes.to_mut().chunks_mut(size)
    }

    /// Enough texels to be worth a thread, and enough rows that few are filtered twice.
    fn band_rows(&self) -> usize {
        (65536 / self.extent.width as usize).max(64)
    }

    /// How many bands [`fill`](Self::fill) has.
    pub fn bands(&self) -> usize {
        let [_, height, depth] = self.extent.sides();
        height.div_ceil(self.band_rows()) * depth
    }

    /// Has threads fill bands of rows, each within one slice. `work` gets the first row's y and z.
    pub fn fill(
        &mut self,
        schedule: &Schedule,
        work: &(dyn Fn(usize, usize, std::slice::ChunksMut<u8>) + Sync),
    ) -> Result<()> {
        let (row, height) = (self.row_bytes(), self.extent.height as usize);
        let (rows, count) = (self.band_rows(), self.bands());
        let slices = self.bytes.to_mut().chunks_mut(row * height).enumerate();
        let bands = slices.flat_map(|(z, slice)| {
            slice
                .chunks_mut(row * rows)
                .enumerate()
                .map(move |(band, bytes)| (band * rows, z, bytes))
        });
        schedule.run(bands, count, count, |(y, z, bytes)| {
            work(y, z, bytes.chunks_mut(row));
            1
        })
    }

    /// Whether any texel may be less than opaque. Only bytes are worth searching.
    pub fn may_have_alpha(&self) -> bool {
        let least =
            |row: &[u8]| row.as_chunks().0.iter().fold(!0, |all, &it| all & u32::from_le_bytes(it));
        self.texel.layout.channels() == 4
            && (self.texel.sample != SampleType::U8
                || self.rows().any(|row| least(row) >> 24 < 255))
    }
}
