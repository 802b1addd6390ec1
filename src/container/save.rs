//! Saving a [`Texture`], whatever its container.

use std::borrow::Cow;
use std::path::Path;

use super::{astc, dds, file, ktx, pkm, pvr};
use crate::error::{ensure, error};
use crate::names::names;
use crate::{Error, Format, Metadata, Result, Shape, Swizzle, Texture};

/// A type of texture file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Container {
    /// Khronos KTX 2.0, which holds every format that Vulkan has.
    Ktx2,
    /// Khronos KTX 1, which holds every format that OpenGL has.
    Ktx,
    /// DirectDraw Surface, which holds the BC formats.
    Dds,
    /// PVR version 3.
    Pvr,
    /// PVR version 2, which Apple's older loaders read. Its extension is `.pvr` too.
    Pvr2,
    /// astcenc's own file, of one image.
    Astc,
    /// Ericsson's file, of one ETC or EAC image.
    Pkm,
    /// Nothing but blocks, in the order of [`LoadOptions::raw`](crate::LoadOptions::raw).
    Raw,
}

names!(
    Container,
    "container",
    Ktx2 = "ktx2",
    Ktx = "ktx",
    Dds = "dds",
    Pvr = "pvr",
    Pvr2 = "pvr2",
    Astc = "astc",
    Pkm = "pkm",
    Raw = "raw"
);

/// The settings for writing a texture. Start from the default and set fields.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct SaveOptions {
    /// For KTX2, the level of Zstandard supercompression, from 1 to 22; 0 is none.
    pub zstd: u32,
    /// Leaves out the [`losses`](Container::losses) rather than failing on them.
    pub lossy: bool,
}

/// A file to write, in pieces that mostly borrow from the texture, and what a reader will learn of it.
pub(super) struct Parts<'a> {
    pub pieces: Vec<Cow<'a, [u8]>>,
    pub keeps: Keeps,
}

impl<'a> Parts<'a> {
    pub fn new(header: Vec<u8>, blocks: impl Iterator<Item = &'a [u8]>, keeps: Keeps) -> Self {
        Self { pieces: [header.into()].into_iter().chain(blocks.map(Cow::from)).collect(), keeps }
    }
}

/// Which facts a file records, should the texture have them.
#[derive(Default)]
pub(super) struct Keeps {
    pub srgb: bool,
    pub premultiplied: bool,
    pub swizzle: bool,
    pub flipped: bool,
    pub color_primaries: bool,
    pub transfer_function: bool,
    pub is_array: bool,
    pub is_1d: bool,
    /// Says which keys.
    pub pairs: Option<fn(&str) -> bool>,
}

impl Container {
    /// The container that a path's extension asks for, in any case. `.bin` means raw blocks too.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let extension = path.extension().unwrap_or_default().to_string_lossy();
        let name = if extension.eq_ignore_ascii_case("bin") { "raw" } else { &extension };
        name.parse().map_err(|_| {
            error!(
                Unsupported,
                "{}: a texture's name must end in .ktx2, .ktx, .dds, .pvr, .astc, .pkm or .raw",
                path.display()
            )
        })
    }

    /// Names whatever this container cannot record of a texture whose images it can hold: its colour
    /// space, orientation, swizzle and so on.
    ///
    /// # Errors
    /// When it cannot hold the format, or all the levels, layers and faces.
    pub fn losses(self, texture: &Texture) -> Result<Vec<String>> {
        Ok(self.parts(texture, 0)?.keeps.losses(texture))
    }

    fn parts<'a>(self, texture: &'a Texture, zstd: u32) -> Result<Parts<'a>> {
        match self {
            Self::Ktx2 => ktx::write_v2(texture, zstd),
            Self::Ktx => ktx::write_v1(texture),
            Self::Dds => dds::write(texture),
            Self::Pvr => pvr::write_v3(texture),
            Self::Pvr2 => pvr::write_v2(texture),
            Self::Astc => astc::write(texture),
            Self::Pkm => pkm::write(texture),
            // Whoever asks for raw blocks keeps their format and shape elsewhere.
            Self::Raw => {
                let keeps = Keeps { srgb: true, is_array: true, is_1d: true, ..Keeps::default() };
                Ok(Parts::new(Vec::new(), texture.images(), keeps))
            }
        }
    }

    /// The pieces of a file, if the options allow it to be written.
    pub(crate) fn pieces<'a>(
        self,
        texture: &'a Texture,
        options: &SaveOptions,
    ) -> Result<Vec<Cow<'a, [u8]>>> {
        let SaveOptions { zstd, lossy } = *options;
        ensure!(zstd <= 22, InvalidArgument, "the zstd level is {zstd}, but it must be 0 to 22");
        ensure!(
            zstd == 0 || self == Self::Ktx2,
            Unsupported,
            "{self} cannot hold zstd data; use ktx2"
        );
        let Parts { pieces, keeps } = self.parts(texture, zstd)?;
        let losses = keeps.losses(texture);
        ensure!(
            lossy || losses.is_empty(),
            Unsupported,
            "{self} cannot hold {}; use another container, or the lossy option to leave that out",
            losses.join(" or ")
        );
        Ok(pieces)
    }

    pub(super) fn cannot_hold(self, what: impl std::fmt::Display) -> Error {
        let other = if self == Self::Ktx2 { "raw blocks" } else { "ktx2" };
        error!(Unsupported, "{self} cannot hold {what}; use {other}")
    }

    /// Fails unless a texture is a single image.
    pub(super) fn check_single(self, shape: Shape) -> Result<()> {
        let counts = [(shape.levels, "levels"), (shape.layers, "layers"), (shape.faces, "faces")];
        match counts.into_iter().find(|&(count, _)| count > 1) {
            Some((count, what)) => Err(self.cannot_hold(format!("{count} {what}, only one"))),
            None => Ok(()),
        }
    }

    /// For a container whose only BC1 has alpha: fails if that would change a texel.
    pub(super) fn check_bc1(self, texture: &Texture) -> Result<()> {
        // With its endpoints in rising order, a block's last entry is black or else transparent.
        let uses_black = |block: &[u8; 8]| {
            let bits = u64::from_le_bytes(*block);
            let (first, second, indices) = (bits as u16, (bits >> 16) as u16, bits >> 32);
            first <= second && indices & (indices >> 1) & 0x5555_5555 != 0
        };
        let is_opaque = matches!(texture.format, Format::BC1 | Format::BC1_SRGB);
        if is_opaque && texture.images().flat_map(|image| image.as_chunks().0).any(uses_black) {
            return Err(
                self.cannot_hold("this bc1 texture, whose opaque black would turn transparent")
            );
        }
        Ok(())
    }
}

impl Keeps {
    fn losses(&self, texture: &Texture) -> Vec<String> {
        let Metadata {
            premultiplied,
            swizzle,
            flipped,
            color_primaries,
            transfer_function,
            ref pairs,
        } = texture.metadata;
        let shape = texture.shape();
        let transfer = match transfer_function {
            Metadata::TRANSFER_SRGB => "the sRGB colour space".into(),
            other => format!("transfer function {other}"),
        };
        let facts = [
            (texture.format.is_srgb(), self.srgb, "the sRGB colour space".into()),
            (premultiplied, self.premultiplied, "premultiplied alpha".into()),
            (swizzle != Swizzle::default(), self.swizzle, format!("the swizzle {swizzle}")),
            (flipped.contains(&true), self.flipped, "the flipped orientation".into()),
            (
                color_primaries != 0,
                self.color_primaries,
                format!("colour primaries {color_primaries}"),
            ),
            (transfer_function != 0, self.transfer_function, transfer),
            (shape.is_array && shape.layers == 1, self.is_array, "an array of one layer".into()),
            (shape.is_1d, self.is_1d, "a 1D texture".into()),
        ];
        let keys = pairs.keys().filter(|key| !self.pairs.is_some_and(|keeps| keeps(key)));
        let lost = facts.into_iter().filter(|(has, kept, _)| *has && !kept).map(|(.., name)| name);
        lost.chain(keys.map(|key| format!("the key {key:?}"))).collect()
    }
}

impl Texture<'_> {
    /// Writes the container that the path's extension asks for. A failure leaves any old file whole.
    ///
    /// # Errors
    /// When the container cannot hold all of the texture, or the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        self.save_with(&path, Container::from_path(&path)?, &SaveOptions::default())
    }

    /// The same as [`save`](Self::save), whatever the extension, and with options.
    pub fn save_with(
        &self,
        path: impl AsRef<Path>,
        container: Container,
        options: &SaveOptions,
    ) -> Result<()> {
        let path = path.as_ref();
        let pieces =
            container.pieces(self, options).map_err(|error| file::in_file(path, &error))?;
        file::save(path, |out| pieces.iter().try_for_each(|piece| out.write_all(piece)))
    }

    /// Writes a file in memory.
    pub fn to_bytes(&self, container: Container) -> Result<Vec<u8>> {
        self.to_bytes_with(container, &SaveOptions::default())
    }

    /// The same as [`to_bytes`](Self::to_bytes), with options.
    pub fn to_bytes_with(&self, container: Container, options: &SaveOptions) -> Result<Vec<u8>> {
        let pieces = container.pieces(self, options)?;
        let mut bytes = crate::memory::zeroes(pieces.iter().map(|piece| piece.len()).sum())?;
        bytes.clear();
        pieces.iter().for_each(|piece| bytes.extend_from_slice(piece));
        Ok(bytes)
    }
}

/// Little-endian words as bytes.
pub(super) fn bytes_of(words: &[u32]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_le_bytes()).collect()
}

/// A size for a 32-bit field of a container.
pub(super) fn narrow(size: usize, container: Container) -> Result<u32> {
    size.try_into()
        .map_err(|_| container.cannot_hold(format!("{size} bytes in one part, only under 4 GiB")))
}
