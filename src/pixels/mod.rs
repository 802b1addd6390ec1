//! Uncompressed texels: their types, borrowed views of them, and conversion between them.

mod convert;
mod normals;
mod sample;
mod swizzle;
mod view;

pub(crate) use convert::Converter;
pub(crate) use normals::{NormalMap, complete_normal};
pub use sample::SampleType;
pub use swizzle::Swizzle;
#[cfg(feature = "capi")]
pub(crate) use view::Shape;
pub(crate) use view::pieces;
pub use view::{Pixels, PixelsMut};

/// The channels of a texel, in memory order. An absent colour reads as 0, an absent alpha as 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Layout {
    /// Red alone.
    R,
    /// Red, green.
    Rg,
    /// Red, green, blue.
    Rgb,
    /// Red, green, blue, alpha.
    Rgba,
    /// Blue, green, red, alpha.
    Bgra,
}

impl Layout {
    /// The number of channels, 1 to 4.
    pub const fn channels(self) -> usize {
        self.order().len()
    }

    /// The channel at each position, with red as 0 and alpha as 3.
    const fn order(self) -> &'static [usize] {
        match self {
            Self::R => &[0],
            Self::Rg => &[0, 1],
            Self::Rgb => &[0, 1, 2],
            Self::Rgba => &[0, 1, 2, 3],
            Self::Bgra => &[2, 1, 0, 3],
        }
    }
}

/// How one texel lies in memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TexelType {
    pub layout: Layout,
    pub sample: SampleType,
}

impl TexelType {
    pub const fn new(layout: Layout, sample: SampleType) -> Self {
        Self { layout, sample }
    }

    pub const fn size(self) -> usize {
        self.layout.channels() * self.sample.size()
    }
}
