//! Block formats: their names, their geometry, and their ids in the graphics APIs.

mod api;
mod names;
mod packing;
mod size;
mod swizzles;
mod table;
mod vendors;

pub(crate) use packing::Packing;
pub use swizzles::AstcEquivalent;
pub(crate) use swizzles::astc_swizzles;
pub use vendors::Vendor;

use crate::error::error;
use crate::{Extent, Result};

/// A GPU block format, such as [`Format::BC7_SRGB`].
///
/// It parses from its own name and from the names that the graphics APIs use, in any case:
///
/// ```
/// use texblock::{Extent, Format};
///
/// let format: Format = "VK_FORMAT_ASTC_6x6_SRGB_BLOCK".parse()?;
/// assert_eq!(format, Format::ASTC_6X6_SRGB);
/// assert_eq!(format.level_size(Extent::new(100, 60))?, 17 * 10 * 16);
/// # Ok::<(), texblock::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Format(table::Index);

/// The bit layout of a block, which the formats of one codec share.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scheme {
    /// One uncompressed texel.
    Plain,
    Bc1,
    Bc2,
    Bc3,
    Bc4,
    Bc5,
    Bc6h,
    Bc7,
    Etc1,
    Etc2,
    Eac,
    Astc,
    Pvrtc1,
    Pvrtc2,
    Fixed,
}

/// What a texel's numbers mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Numeric {
    Unorm,
    Srgb,
    Snorm,
    Ufloat,
    Sfloat,
}

impl Format {
    /// Every format, in the order of their ids.
    pub fn all() -> impl ExactSizeIterator<Item = Self> + DoubleEndedIterator + Clone {
        table::ALL.iter().copied()
    }

    /// The format whose [`id`](Self::id) this is.
    pub fn from_id(id: u32) -> Result<Self> {
        Self::all().find(|format| format.id() == id).ok_or_else(|| {
            error!(UnknownFormat, "no format has the id {id}; use one of the TXB_FORMAT_ constants")
        })
    }

    /// A number for this format that no release changes or reuses. It is never 0.
    pub const fn id(self) -> u32 {
        self.row().id
    }

    /// The name, such as `bc7-srgb`.
    pub const fn name(self) -> &'static str {
        self.row().name
    }

    /// The texels that one block covers.
    pub const fn block_extent(self) -> Extent {
        self.row().block
    }

    /// The bytes that one block takes.
    pub const fn block_bytes(self) -> usize {
        self.row().bytes
    }

    /// How many of red, green, blue and alpha are stored, counted in that order.
    pub const fn channels(self) -> usize {
        self.row().channels
    }

    /// Whether a block covers more than one texel.
    pub const fn is_compressed(self) -> bool {
        !matches!(self.scheme(), Scheme::Plain)
    }

    /// Whether a GPU converts the colour from sRGB to linear when it samples.
    pub const fn is_srgb(self) -> bool {
        matches!(self.row().numeric, Numeric::Srgb)
    }

    /// Whether the format is meant for negative values too.
    pub const fn is_signed(self) -> bool {
        matches!(self.row().numeric, Numeric::Snorm | Numeric::Sfloat)
    }

    /// Whether values are floating point, and may exceed 1.
    pub const fn is_hdr(self) -> bool {
        matches!(self.row().numeric, Numeric::Ufloat | Numeric::Sfloat)
    }

    /// A block's bits over its texels.
    pub const fn bits_per_texel(self) -> f64 {
        let Extent { width, height, depth } = self.block_extent();
        (8 * self.block_bytes()) as f64 / (width * height * depth) as f64
    }

    /// [`bits_per_texel`](Self::bits_per_texel) over [`channels`](Self::channels): the unit in
    /// which Vulkan states fixed compression rates.
    pub const fn bits_per_component(self) -> f64 {
        self.bits_per_texel() / self.channels() as f64
    }

    pub(crate) const fn scheme(self) -> Scheme {
        self.row().scheme
    }

    pub(crate) const fn numeric(self) -> Numeric {
        self.row().numeric
    }

    /// The format with the same blocks whose numbers mean something else. It may be this one.
    pub(crate) fn twin(self, numeric: Numeric) -> Option<Self> {
        let stem = |format: Self| {
            let suffixes = ["-srgb", "-snorm", "-signed", "-hdr"];
            suffixes.iter().find_map(|it| format.name().strip_suffix(it)).unwrap_or(format.name())
        };
        let own = stem(self);
        Self::all().find(|&other| other.numeric() == numeric && stem(other) == own)
    }

    /// The twin of an sRGB format, or else this one.
    #[cfg(any(feature = "containers", feature = "vulkan"))]
    pub(crate) fn linear(self) -> Self {
        self.twin(Numeric::Unorm).filter(|_| self.is_srgb()).unwrap_or(self)
    }

    const fn row(self) -> &'static table::Row {
        &table::ROWS[self.0 as usize]
    }
}
