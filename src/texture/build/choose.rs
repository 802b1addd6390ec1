//! Picks a format for some sources, out of those that a device has.

use super::light::Light;
use super::stack::Stack;
use super::{BuildOptions, Usage};
use crate::error::error;
use crate::format::{Numeric, Scheme};
use crate::names::names;
use crate::simd::InstructionSet;
use crate::{Extent, Format, Result, Schedule, Texture};

/// A class of devices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Target {
    /// BC1 to BC7.
    Desktop,
    /// 2D LDR ASTC, ETC2 and EAC.
    Mobile,
    /// PVRTC1, ETC2 and EAC: Apple's last GPU without ASTC.
    AppleA7,
}

names!(Target, "target", Desktop = "desktop", Mobile = "mobile", AppleA7 = "apple-a7");

impl Target {
    /// The formats that every such device samples, some uncompressed ones among them.
    pub fn formats(self) -> Vec<Format> {
        use Scheme::*;
        let has = |format: &Format| match format.scheme() {
            // OpenGL ES lacks 16-bit integers that are normalised.
            Plain if format.word_bytes() == 2 && !format.is_hdr() && self != Self::Desktop => false,
            Plain => format.webgpu_format().is_some() && format.dxgi_format().is_some(),
            Bc1 | Bc2 | Bc3 | Bc4 | Bc5 | Bc6h | Bc7 => self == Self::Desktop,
            Etc1 | Etc2 | Eac => self != Self::Desktop,
            Astc => self == Self::Mobile && !format.is_hdr() && format.block_extent().depth == 1,
            Pvrtc1 => self == Self::AppleA7,
            Pvrtc2 | Fixed => false,
        };
        Format::all().filter(has).collect()
    }
}

// The formats for each need, the best first.
const ONE: &[Format] = &[Format::BC4, Format::EAC_R11];
const TWO: &[Format] = &[Format::BC5, Format::EAC_RG11];
const NORMAL: &[Format] =
    &[Format::BC5, Format::ASTC_4X4, Format::EAC_RG11, Format::BC7, Format::BC3, Format::RG8];
const OPAQUE: &[Format] = &[
    Format::BC7,
    Format::ASTC_6X6,
    Format::PVRTC1_4BPP_RGB,
    Format::ETC2_RGB,
    Format::BC1,
    Format::ETC1,
];
const CUT_OUT: &[Format] = &[Format::BC7, Format::ASTC_4X4, Format::ETC2_RGBA1, Format::BC1A];
const ANY: &[Format] = &[
    Format::BC7,
    Format::ASTC_4X4,
    Format::PVRTC2_4BPP,
    Format::PVRTC1_4BPP,
    Format::ETC2_RGBA,
    Format::BC3,
    Format::RGBA8,
];
const SIGNED_HDR: &[Format] = &[Format::BC6H_SIGNED];
const OPAQUE_HDR: &[Format] =
    &[Format::BC6H, Format::ASTC_4X4_HDR, Format::RGB9E5, Format::RG11B10F];
const ALPHA_HDR: &[Format] = &[Format::ASTC_4X4_HDR];

/// Which channels the sources make use of.
#[derive(Default)]
struct Survey {
    green: bool,
    blue: bool,
    colour: bool,
    alpha: bool,
    partial_alpha: bool,
    negative: bool,
}

impl Format {
    /// The best of the `supported` formats to [`build`](Texture::build) from these sources with these
    /// options. It goes by the usage, and by the channels that the texels make use of.
    ///
    /// Without a usage, floats count as HDR, and other uncompressed RGB or RGBA as colour. PVRTC1 is
    /// only chosen for a square whose side is a power of two.
    ///
    /// # Errors
    /// When the sources do not fit together, or no supported format suits them.
    pub fn choose(
        sources: &[&Texture],
        options: &BuildOptions,
        supported: &[Self],
    ) -> Result<Self> {
        let stack = Stack::new(sources, options)?;
        let (source, Extent { width, height, .. }) = (sources[0].format, stack.shape.extent);
        let usage = options.usage_of(sources[0]).unwrap_or(match source.numeric() {
            Numeric::Ufloat | Numeric::Sfloat => Usage::Hdr,
            Numeric::Unorm if !source.is_compressed() && source.channels() > 2 => Usage::Color,
            _ => Usage::Data,
        });
        let survey = Survey::of(&stack, options)?;
        let lists: &[&[Self]] = match usage {
            Usage::Normal => &[NORMAL, ANY],
            Usage::Hdr => match (survey.negative, survey.alpha) {
                (false, false) => &[OPAQUE_HDR, &[Self::RGBA16F]],
                (false, true) => &[ALPHA_HDR, &[Self::RGBA16F]],
                (true, false) => &[SIGNED_HDR, &[Self::RGBA16F]],
                (true, true) => &[&[Self::RGBA16F]],
            },
            Usage::Color if survey.alpha && !survey.partial_alpha => &[CUT_OUT, ANY],
            _ if survey.alpha => &[ANY],
            Usage::Data if !survey.colour || !(survey.green || survey.blue) => &[ONE, OPAQUE, ANY],
            Usage::Data if !survey.blue => &[TWO, OPAQUE, ANY],
            _ => &[OPAQUE, ANY],
        };
        let numeric = match usage {
            Usage::Color => Numeric::Srgb,
            _ if source.numeric() == Numeric::Snorm => Numeric::Snorm,
            _ => Numeric::Unorm,
        };
        let twin = |&format: &Self| {
            if format.is_hdr() { format } else { format.twin(numeric).unwrap_or(format) }
        };
        let fits = |format: &Self| {
            !format.needs_power_of_two() || (width == height && width.is_power_of_two())
        };
        let mut candidates = lists.iter().copied().flatten().map(twin).filter(fits);
        candidates.find(|format| supported.contains(format)).ok_or_else(|| {
            let last = lists.iter().copied().flatten().map(twin).next_back().unwrap_or(source);
            error!(Unsupported, "no supported format suits this {usage} texture; {last} would")
        })
    }
}

impl Survey {
    fn of(stack: &Stack, options: &BuildOptions) -> Result<Self> {
        let (set, mut survey) = (InstructionSet::active()?, Self::default());
        for part in stack.chains.iter().flat_map(|chain| &chain[0]) {
            let plane = part.decode(&Schedule::threads(1))?;
            let reader = Light::reader(set, plane.texel, options.encode.swizzle, false);
            let mut texels = vec![[0.0; 4]; plane.extent.width as usize];
            for row in plane.rows() {
                reader.read(row, &mut texels);
                for &[red, green, blue, alpha] in &texels {
                    survey.green |= green != 0.0;
                    survey.blue |= blue != 0.0;
                    survey.colour |= (red != green) | (green != blue);
                    survey.alpha |= alpha != 1.0;
                    survey.partial_alpha |= (alpha != 1.0) & (alpha != 0.0);
                    survey.negative |= red.min(green).min(blue) < 0.0;
                }
            }
        }
        Ok(survey)
    }
}
