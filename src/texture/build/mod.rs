//! Makes a texture from images.
//!
//! `stack` assigns the sources' images to levels, layers and faces, and `recipe` says what their values
//! mean. Each level that is not given is filtered from the one before, at the precision of the source,
//! and is dropped once the next exists and it has been encoded.

mod choose;
mod coverage;
mod curve;
mod halve;
mod kernel;
mod light;
mod options;
mod plane;
mod recipe;
mod resample;
mod stack;

use std::cell::Cell;

pub use choose::Target;
pub use options::{Arrangement, BuildOptions, Filter, Resize, Usage};
pub(crate) use plane::{Part, Plane};

use crate::pixels::TexelType;
use crate::{
    EncodeOptions, Encoder, Extent, Format, Layout, Pixels, Result, SampleType, Schedule, Texture,
};
use recipe::Recipe;
use stack::Stack;

/// Encodes one image, on the CPU or elsewhere.
type Encode<'a> = Box<dyn Fn(&Pixels, &mut [u8], &Schedule) -> Result<()> + 'a>;

impl BuildOptions {
    /// The size of level 0 of a texture that is built from these sources.
    pub(crate) fn extent_for(&self, sources: &[&Texture]) -> Result<Extent> {
        self.check()?;
        Ok(Stack::new(sources, self)?.shape.extent)
    }
}

impl Texture<'_> {
    /// Makes a texture from images, or from other textures in any format.
    ///
    /// A usage may change `format` to its `-srgb` or `-hdr` twin, and an sRGB source counts as
    /// [`Usage::Color`] unless another is given. Unsigned integers are mapped to -1 to 1 for an `-snorm`
    /// format, and back for an unsigned one. The first source's metadata is kept.
    ///
    /// ```
    /// use texblock::{BuildOptions, Extent, Format, Layout, Pixels, SampleType, Schedule, Texture};
    ///
    /// let stripes = Pixels::new(&[0, 255], Extent::new(2, 1), Layout::R, SampleType::U8)?;
    /// let mut options = BuildOptions::default();
    /// options.mips = true;
    /// let sources = [&Texture::from_pixels(&stripes)?];
    /// let texture = Texture::build(&sources, Format::R8_SRGB, &options, &Schedule::default())?;
    /// assert_eq!(texture.blocks(1, 0, 0)?, [188]);
    /// # Ok::<(), texblock::Error>(())
    /// ```
    ///
    /// # Errors
    /// When the sources do not fit together, an option is out of range, the format cannot have the
    /// size, a codec is missing, or the call is cancelled.
    pub fn build(
        sources: &[&Texture],
        format: Format,
        options: &BuildOptions,
        schedule: &Schedule,
    ) -> Result<Texture<'static>> {
        Self::build_with(sources, format, options, schedule, &|format, options| {
            let encoder = Encoder::new(format, options)?;
            Ok(Box::new(move |pixels, blocks, schedule| encoder.encode(pixels, blocks, schedule)))
        })
    }

    pub(crate) fn build_with<'e>(
        sources: &[&Texture],
        format: Format,
        options: &BuildOptions,
        schedule: &Schedule,
        encoder: &dyn Fn(Format, &EncodeOptions) -> Result<Encode<'e>>,
    ) -> Result<Texture<'static>> {
        options.check()?;
        let Stack { shape, chains } = Stack::new(sources, options)?;
        let recipe = Recipe::new(sources, format, options)?;
        let encode = encoder(recipe.format, &recipe.encode)?;
        let mut texture = Texture::new(recipe.format, shape)?;
        texture.metadata = recipe.metadata.clone();

        // Progress is counted in the block rows of all images. Other work can only be cancelled.
        let rows = |level| {
            let blocks = recipe.format.blocks(shape.level_extent(level));
            u64::from(blocks.height) * u64::from(blocks.depth)
        };
        let (before, total) =
            (Cell::new(0), (0..shape.levels).map(rows).sum::<u64>() * shape.images());
        let report = |done| schedule.tell(before.get() + done, total);
        let (advance, wait) = (|done, _| report(done), |_, _| report(0));
        let threads = Schedule::threads(schedule.threads);
        let (encoding, filtering) = (threads.with_progress(&advance), threads.with_progress(&wait));

        for ((layer, face), chain) in shape.layers_and_faces().zip(chains) {
            let (mut made, mut coverage) = (None, 0.0);
            for level in 0..shape.levels {
                let is_made = made.is_some();
                let mut plane = match made.take() {
                    Some(plane) => plane,
                    None => given(
                        &chain[level as usize],
                        shape.level_extent(level),
                        &recipe,
                        &filtering,
                    )?,
                };
                if (chain.len() as u32..shape.levels).contains(&(level + 1)) {
                    let resampler = recipe.resampler(Filter::Box, &plane);
                    made = Some(resampler.resample(
                        &plane,
                        shape.level_extent(level + 1),
                        &filtering,
                    )?);
                }
                // The next level comes from alpha that has not been scaled.
                match recipe.alpha_test() {
                    Some(test) if is_made => test.restore(coverage, &mut plane),
                    Some(test) => coverage = test.coverage(&plane),
                    None => {}
                }
                encode(&plane.pixels()?, texture.blocks_mut(level, layer, face)?, &encoding)?;
                before.set(before.get() + rows(level));
            }
        }
        Ok(texture)
    }
}

/// A level that the sources give, at the size that it must have.
fn given<'a>(
    parts: &[Part<'a>],
    extent: Extent,
    recipe: &Recipe,
    schedule: &Schedule,
) -> Result<Plane<'a>> {
    let prepared = |part: &Part<'a>| recipe.prepare(part.decode(schedule)?, part.texture, schedule);
    let mut planes = parts.iter().map(prepared).collect::<Result<Vec<_>>>()?;
    if planes.len() > 1 {
        if recipe.options.flip[2] {
            planes.reverse();
        }
        let first = planes[0].texel;
        let alike = planes.iter().all(|plane| plane.texel == first);
        let texel = if alike { first } else { TexelType::new(Layout::Rgba, SampleType::F32) };
        let slices = planes.iter().map(Plane::pixels).collect::<Result<Vec<_>>>()?;
        planes = vec![Plane::joined(&slices, texel)?];
    }
    let plane = planes.swap_remove(0);
    if plane.extent == extent {
        return Ok(plane);
    }
    recipe.resampler(Filter::Lanczos, &plane).resample(&plane, extent, schedule)
}
