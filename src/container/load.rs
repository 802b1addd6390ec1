//! Loading a [`Texture`], whatever its container.

use std::path::Path;

use super::file::{self, MAX_BYTES, check_memory};
use super::{astc, dds, ktx, pkm, pvr, signature};
use crate::error::{ensure, error};
use crate::format::Scheme;
use crate::{Error, ErrorKind, Format, Result, Shape, Texture};

/// The settings for reading a texture. Start from the default and set fields.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LoadOptions {
    /// The most memory that a file, or the texels that it expands to, may take. 1 GiB by default.
    pub max_bytes: u64,
    /// Takes the blocks to be of this format, which must lay them out as the file's does. It supplies
    /// what a container leaves open, such as whether an .astc file is sRGB.
    pub format: Option<Format>,
    /// The data is nothing but blocks of `format`, in this shape: levels from the largest, within a
    /// level layers, and within a layer faces.
    pub raw: Option<Shape>,
}

impl Default for LoadOptions {
    fn default() -> Self {
        Self { max_bytes: MAX_BYTES, format: None, raw: None }
    }
}

impl<'a> Texture<'a> {
    /// Reads a texture file, or with the `image-files` feature an image. Its content decides its type.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        Self::load_with(path, &LoadOptions::default())
    }

    /// The same as [`load`](Self::load), with options.
    pub fn load_with(path: impl AsRef<Path>, options: &LoadOptions) -> Result<Self> {
        file::load(path.as_ref(), options.max_bytes, |bytes| {
            let attach = Texture::from_bytes_with(&bytes, options)?.detach();
            Ok(attach(bytes))
        })
    }

    /// Reads a file from memory.
    ///
    /// The texture borrows the blocks, unless the file has them supercompressed, in padded rows, in
    /// another byte order or with the faces in another order, or is an image.
    pub fn from_bytes(bytes: &'a [u8]) -> Result<Self> {
        Self::from_bytes_with(bytes, &LoadOptions::default())
    }

    /// The same as [`from_bytes`](Self::from_bytes), with options.
    pub fn from_bytes_with(bytes: &'a [u8], options: &LoadOptions) -> Result<Self> {
        if let Some(shape) = options.raw {
            return read_raw(bytes, shape, options.format);
        }
        let mut texture = read(bytes, options.max_bytes).map_err(blame_file)?;
        if let Some(wanted) = options.format {
            let found = texture.format;
            ensure!(
                layout(wanted) == layout(found),
                InvalidArgument,
                "the file holds {found}, which cannot be read as {wanted}; encode it anew"
            );
            texture.format = wanted;
        }
        Ok(texture)
    }
}

/// What two formats must share for the blocks of one to be read as the other.
fn layout(format: Format) -> impl PartialEq {
    let (scheme, channels) = match format.scheme() {
        Scheme::Etc1 => (Scheme::Etc2, None),
        Scheme::Fixed => (Scheme::Fixed, Some(format.channels())),
        scheme => (scheme, None),
    };
    (scheme, channels, format.block_extent(), format.block_bytes(), format.packing())
}

fn read(bytes: &[u8], max_bytes: u64) -> Result<Texture<'_>> {
    match bytes {
        _ if bytes.starts_with(&ktx2::MAGIC) => ktx::read_v2(bytes, max_bytes),
        _ if bytes.starts_with(ktx::MAGIC_V1) => ktx::read_v1(bytes, max_bytes),
        _ if bytes.starts_with(dds::MAGIC) => dds::read(bytes),
        _ if bytes.starts_with(pvr::MAGIC_V3) => pvr::read_v3(bytes, max_bytes),
        _ if bytes.starts_with(astc::MAGIC) => astc::read(bytes),
        _ if bytes.starts_with(pkm::MAGIC) => pkm::read(bytes),
        _ if pvr::is_v2(bytes) => pvr::read_v2(bytes),
        #[cfg(feature = "image-files")]
        _ if super::image::type_of(bytes).is_some() => {
            super::Image::parse(bytes, max_bytes)?.try_into()
        }
        _ => Err(signature::wrong_type(bytes, "a texture or an image that this build reads")),
    }
}

fn read_raw(bytes: &[u8], shape: Shape, format: Option<Format>) -> Result<Texture<'_>> {
    let format =
        format.ok_or_else(|| error!(InvalidArgument, "raw blocks need their format given"))?;
    let (size, length) = (shape.size(format)?, bytes.len());
    ensure!(
        size == length,
        InvalidArgument,
        "there are {length} bytes, but {format} takes {size} in that size with those levels, layers and faces"
    );
    Texture::at(format, shape, bytes.into(), shape.level_by_level(format, 0)?)
}

/// A bad value that came from a file is the file's fault, not the caller's.
fn blame_file(error: Error) -> Error {
    match error.kind() {
        ErrorKind::InvalidArgument => error!(InvalidFile, "{error}"),
        _ => error,
    }
}

/// An empty texture for a reader that cannot borrow, if the memory limit allows it.
pub(super) fn allocate(format: Format, shape: Shape, max_bytes: u64) -> Result<Texture<'static>> {
    check_memory("the texture", shape.size(format)? as u64, max_bytes)?;
    Texture::new(format, shape)
}

/// The `length` bytes of a file's `part` that start at `offset`.
pub(super) fn section<'a>(
    file: &'a [u8],
    part: &str,
    offset: u64,
    length: u64,
) -> Result<&'a [u8]> {
    let find = || file.get(usize::try_from(offset).ok()?..)?.get(..usize::try_from(length).ok()?);
    find().ok_or_else(|| {
        let size = file.len();
        error!(
            InvalidFile,
            "the file ends after {size} bytes, but its {part} takes {length} from offset {offset}"
        )
    })
}

/// The `N` bytes of a file's `part` that start at `offset`.
pub(super) fn record<const N: usize>(file: &[u8], part: &str, offset: usize) -> Result<[u8; N]> {
    let bytes = section(file, part, offset as u64, N as u64)?;
    Ok(std::array::from_fn(|index| bytes[index]))
}

/// The `N` little-endian words of a file's `part` that start at `offset`.
pub(super) fn words<const N: usize>(file: &[u8], part: &str, offset: usize) -> Result<[u32; N]> {
    let words = section(file, part, offset as u64, 4 * N as u64)?.as_chunks().0;
    Ok(std::array::from_fn(|index| u32::from_le_bytes(words[index])))
}
