//! A whole texture: the blocks of each mip level, array layer and cube face.

mod build;
mod metadata;
mod shape;
mod surface;

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

pub use build::{Arrangement, BuildOptions, Filter, Resize, Target, Usage};
pub(crate) use build::{Part, Plane};
pub use metadata::Metadata;
pub use shape::Shape;
pub use surface::Surface;

use crate::error::ensure;
use crate::memory::zeroes;
use crate::{Format, Result};

/// The blocks of every image in a texture, which it owns or borrows from a file in memory.
///
/// ```
/// use texblock::{Extent, Format, Shape, Texture};
///
/// let cube = Shape::new(Extent::new(64, 64)).with_levels(7).with_faces(6);
/// let texture = Texture::new(Format::BC1, cube)?;
/// assert_eq!(texture.blocks(1, 0, 5)?.len(), 8 * 8 * 8);
/// # Ok::<(), texblock::Error>(())
/// ```
#[derive(Clone)]
pub struct Texture<'a> {
    pub(crate) format: Format,
    pub(crate) metadata: Metadata,
    shape: Shape,
    data: Cow<'a, [u8]>,
    /// Where each level lies in `data`.
    places: Vec<Place>,
}

/// Where the images of one level lie: layer by layer, and within a layer face by face.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    pub start: usize,
    /// The bytes from the start of one image to the next.
    pub stride: usize,
}

impl<'a> Texture<'a> {
    /// A texture whose blocks are all zeroes.
    pub fn new(format: Format, shape: Shape) -> Result<Self> {
        let data = zeroes(shape.size(format)?)?;
        Self::at(format, shape, data.into(), shape.level_by_level(format, 0)?)
    }

    /// A texture whose levels lie at these places, once they are checked to be within `data`.
    pub(crate) fn at(
        format: Format,
        shape: Shape,
        data: Cow<'a, [u8]>,
        places: Vec<Place>,
    ) -> Result<Self> {
        let (size, length) = (shape.size(format)?, data.len());
        // Levels may overlap in a damaged file, so their sum is checked too.
        ensure!(
            size <= length,
            InvalidFile,
            "the file ends after {length} bytes, but its block data takes {size}"
        );
        for (level, &Place { start, stride }) in (0..).zip(&places) {
            let last = start as u128 + stride as u128 * (shape.images() - 1) as u128;
            let end = last + format.level_size(shape.level_extent(level))? as u128;
            ensure!(
                end <= length as u128,
                InvalidFile,
                "the file ends after {length} bytes, but level {level} goes on to {end}"
            );
        }
        let shape = Shape { is_array: shape.is_array || shape.layers > 1, ..shape };
        Ok(Self { format, shape, metadata: Metadata::default(), data, places })
    }

    /// This texture with its own copy of anything that it borrows.
    pub fn into_owned(mut self) -> Result<Texture<'static>> {
        self.own()?;
        Ok(self.detach()(Vec::new()))
    }

    fn own(&mut self) -> Result<&mut [u8]> {
        if let Cow::Borrowed(data) = self.data {
            self.data = zeroes(data.len())?.into();
            self.data.to_mut().copy_from_slice(data);
        }
        Ok(self.data.to_mut())
    }

    /// Ends the borrow. The result takes the bytes that were borrowed, to own them.
    pub(crate) fn detach(self) -> impl FnOnce(Vec<u8>) -> Texture<'static> + use<> {
        let Self { format, metadata, shape, data, places } = self;
        let own = match data {
            Cow::Owned(data) => Some(data),
            Cow::Borrowed(_) => None,
        };
        move |lent| Texture { format, metadata, shape, data: own.unwrap_or(lent).into(), places }
    }

    /// The format of the blocks.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The size, and the number of levels, layers and faces.
    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// How the texels are meant to be read.
    pub fn metadata(&self) -> &Metadata {
        &self.metadata
    }

    /// The same as [`metadata`](Self::metadata), to change.
    pub fn metadata_mut(&mut self) -> &mut Metadata {
        &mut self.metadata
    }

    /// The blocks of one image, with all its slices if it is a volume.
    ///
    /// Faces go +X, -X, +Y, -Y, +Z, -Z.
    pub fn blocks(&self, level: u32, layer: u32, face: u32) -> Result<&[u8]> {
        Ok(&self.data[self.locate(level, layer, face)?])
    }

    /// The same as [`blocks`](Self::blocks), to encode into. A texture that borrows makes a copy first.
    pub fn blocks_mut(&mut self, level: u32, layer: u32, face: u32) -> Result<&mut [u8]> {
        let range = self.locate(level, layer, face)?;
        Ok(&mut self.own()?[range])
    }

    /// The blocks of each image of a level: layer by layer, and within a layer face by face.
    pub(crate) fn level(&self, level: u32) -> impl Iterator<Item = &[u8]> {
        self.shape.layers_and_faces().map(move |(layer, face)| {
            self.blocks(level, layer, face).expect("the level is one of the texture's")
        })
    }

    /// The blocks of every image, level by level.
    pub(crate) fn images(&self) -> impl Iterator<Item = &[u8]> {
        (0..self.shape.levels).flat_map(|level| self.level(level))
    }

    /// The blocks of every image, with all the levels of each layer and face together.
    #[cfg(feature = "containers")]
    pub(crate) fn chains(&self) -> impl Iterator<Item = &[u8]> {
        self.shape.layers_and_faces().flat_map(move |(layer, face)| {
            (0..self.shape.levels).flat_map(move |level| self.blocks(level, layer, face))
        })
    }

    fn locate(&self, level: u32, layer: u32, face: u32) -> Result<Range<usize>> {
        let Shape { levels, layers, faces, .. } = self.shape;
        for (what, index, count) in
            [("level", level, levels), ("layer", layer, layers), ("face", face, faces)]
        {
            let last = count - 1;
            ensure!(
                index <= last,
                InvalidArgument,
                "there is no {what} {index}; the last is {what} {last}"
            );
        }
        let Place { start, stride } = self.places[level as usize];
        let start = start + (layer as usize * faces as usize + face as usize) * stride;
        Ok(start..start + self.format.level_size(self.shape.level_extent(level))?)
    }
}

impl<'b> PartialEq<Texture<'b>> for Texture<'_> {
    fn eq(&self, other: &Texture<'b>) -> bool {
        (self.format, self.shape, &self.metadata) == (other.format, other.shape, &other.metadata)
            && self.images().eq(other.images())
    }
}

impl fmt::Debug for Texture<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Texture")
            .field("format", &self.format)
            .field("shape", &self.shape)
            .field("metadata", &self.metadata)
            .finish_non_exhaustive()
    }
}
