//! What a caller can choose about making a texture.

use std::str::FromStr;

use crate::error::{ensure, error};
use crate::names::names;
use crate::{EncodeOptions, Error, Extent, Result};

/// What a texture's values are. It sets the colour space, the filtering, the swizzle and the error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Usage {
    /// Colour, with alpha as its coverage. Integers are sRGB, and floats are linear.
    Color,
    /// Numbers in independent channels.
    Data,
    /// Tangent-space normals, with X and Y in red and green.
    Normal,
    /// Linear colour that may pass 1.
    Hdr,
}

names!(Usage, "usage", Color = "color", Data = "data", Normal = "normal", Hdr = "hdr");

/// How texels are weighed when an image changes size.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Filter {
    /// The mean of the area covered. It never rings.
    Box,
    /// A sinc of three lobes under a Kaiser window: sharper, with little ringing.
    Kaiser,
    /// A sinc of three lobes under a Lanczos window: the sharpest.
    Lanczos,
}

names!(Filter, "filter", Box = "box", Kaiser = "kaiser", Lanczos = "lanczos");

/// What the sources' images, taken in order, become.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Arrangement {
    /// The layers of an array.
    Array,
    /// The faces +X, -X, +Y, -Y, +Z, -Z of a cube, or of each cube of an array.
    Cube,
    /// The slices of a volume.
    Volume,
}

names!(Arrangement, "arrangement", Array = "array", Cube = "cube", Volume = "volume");

/// The size to give level 0.
///
/// It parses from `WxH`, `WxHxD`, `pow2`, `square` or `pow2-square`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Resize {
    /// This width, height and depth. A side that is 0 stays as it is.
    To([u32; 3]),
    /// Each side rounded up to a power of two.
    PowerOfTwo,
    /// The width and the height both the greater of the two.
    Square,
    /// Both of those, as PVRTC1 needs on Apple's devices.
    PowerOfTwoSquare,
}

impl Resize {
    pub(super) fn apply(self, extent: Extent) -> Extent {
        let Extent { width, height, depth } = extent;
        let (sides, square) =
            ([width, height, depth], [width.max(height), width.max(height), depth]);
        let [width, height, depth] = match self {
            Self::To(new) => std::array::from_fn(|k| if new[k] == 0 { sides[k] } else { new[k] }),
            Self::PowerOfTwo => sides.map(u32::next_power_of_two),
            Self::Square => square,
            Self::PowerOfTwoSquare => square.map(u32::next_power_of_two),
        };
        Extent::volume(width, height, depth)
    }
}

impl FromStr for Resize {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let name = text.to_ascii_lowercase();
        let sides: Option<Vec<u32>> = name.split('x').map(|side| side.parse().ok()).collect();
        match (name.as_str(), sides.as_deref()) {
            ("pow2", _) => Ok(Self::PowerOfTwo),
            ("square", _) => Ok(Self::Square),
            ("pow2-square", _) => Ok(Self::PowerOfTwoSquare),
            (_, Some(&[width, height])) => Ok(Self::To([width, height, 0])),
            (_, Some(&[width, height, depth])) => Ok(Self::To([width, height, depth])),
            _ => Err(error!(
                InvalidArgument,
                "`{text}` is no size; give WxH, WxHxD, pow2, square or pow2-square"
            )),
        }
    }
}

/// The settings of [`Texture::build`](crate::Texture::build). Start from the default and set fields.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct BuildOptions {
    /// The encoder's settings. Its swizzle is applied first, before any filtering.
    pub encode: EncodeOptions,
    /// Without one, values are stored as they are, and filtered as the format suggests.
    pub usage: Option<Usage>,
    /// Without one, a single source keeps its shape, and several make an array.
    pub arrangement: Option<Arrangement>,
    /// Makes the levels down to one texel, in place of any that a source has.
    pub mips: bool,
    /// The most levels to keep; 0 is no limit.
    pub max_levels: u32,
    /// If more than 1, so many sources in a row are the first levels of one image.
    pub given_levels: u32,
    /// Without one, `Box` makes levels and `Lanczos` resizes.
    pub filter: Option<Filter>,
    /// Filters across the edges as a texture that repeats, rather than clamping there.
    pub wrap: bool,
    /// The reference value of an alpha test, above 0 and below 1. Each level that is made gets its
    /// alpha scaled so that as much of it passes as of the level given.
    pub alpha_coverage: Option<f32>,
    /// A new size for level 0.
    pub resize: Option<Resize>,
    /// Stores x, y or z backwards, and says so in the metadata.
    pub flip: [bool; 3],
    /// Multiplies colour by alpha, in linear light, and says so in the metadata.
    pub premultiply: bool,
}

impl BuildOptions {
    pub(super) fn check(&self) -> Result<()> {
        let reference = self.alpha_coverage.unwrap_or(0.5);
        ensure!(
            reference > 0.0 && reference < 1.0,
            InvalidArgument,
            "the alpha coverage's reference is {reference}, but it must lie between 0 and 1"
        );
        Ok(())
    }
}
