//! How PVR v3 names a format: a pixel format, a channel type and a colour space.

use crate::error::error;
use crate::format::{Numeric, Packing, Scheme};
use crate::{Format, Metadata, Result, Swizzle};

/// A number's first format is the one that it reads as. DXT2 and DXT4 are 8 and 10.
const NUMBERS: &[(u64, Format)] = &[
    (0, Format::PVRTC1_2BPP_RGB),
    (1, Format::PVRTC1_2BPP),
    (2, Format::PVRTC1_4BPP_RGB),
    (3, Format::PVRTC1_4BPP),
    (4, Format::PVRTC2_2BPP),
    (5, Format::PVRTC2_4BPP),
    (6, Format::ETC1),
    (7, Format::BC1A),
    (7, Format::BC1),
    (9, Format::BC2),
    (8, Format::BC2),
    (11, Format::BC3),
    (10, Format::BC3),
    (12, Format::BC4),
    (13, Format::BC5),
    (14, Format::BC6H),
    (15, Format::BC7),
    (19, Format::RGB9E5),
    (22, Format::ETC2_RGB),
    (23, Format::ETC2_RGBA),
    (24, Format::ETC2_RGBA1),
    (25, Format::EAC_R11),
    (26, Format::EAC_RG11),
];

const FIRST_ASTC: u64 = 27;

const REFUSED: &[(u64, &str)] = &[
    (16, "UYVY"),
    (17, "YUY2"),
    (18, "BW1bpp"),
    (20, "RGBG8888"),
    (21, "GRGB8888"),
    (51, "Basis ETC1S"),
    (52, "Basis UASTC"),
    (53, "RGBM"),
    (54, "RGBD"),
];

// Channel types. The integer ones come in fours, by size: unsigned and signed, normalised and then not.
const SIGNED: u32 = 1;
const UNNORMALISED: u32 = 2;
const SHORT: u32 = 4;
const INTEGER: u32 = 8;
const SIGNED_FLOAT: u32 = 12;
const UNSIGNED_FLOAT: u32 = 13;

fn numbers() -> impl Iterator<Item = (u64, Format)> {
    let astc =
        Format::all().filter(|it| it.scheme() == Scheme::Astc && it.numeric() == Numeric::Unorm);
    NUMBERS.iter().copied().chain((FIRST_ASTC..).zip(astc))
}

/// The format, and such metadata as its name implies.
pub fn read(pixel_format: u64, channel_type: u32, is_srgb: bool) -> Result<(Format, Metadata)> {
    let numeric = match channel_type {
        SIGNED_FLOAT => Numeric::Sfloat,
        UNSIGNED_FLOAT => Numeric::Ufloat,
        _ if channel_type & SIGNED != 0 => Numeric::Snorm,
        _ => Numeric::Unorm,
    };
    let [letters, widths]: [[u8; 4]; 2] = bytemuck::cast(pixel_format.to_le_bytes());
    let (format, swizzle) = if widths == [0; 4] {
        let (_, format) =
            numbers().find(|&(number, _)| number == pixel_format).ok_or_else(|| {
                let name = REFUSED.iter().find(|(number, _)| *number == pixel_format);
                error!(
                    Unsupported,
                    "PVR pixel format {pixel_format} ({}) is not supported",
                    name.map_or("unknown", |it| it.1)
                )
            })?;
        // HDR ASTC is marked as signed, though it holds nothing negative.
        let hdr = (numeric == Numeric::Sfloat).then(|| format.twin(Numeric::Ufloat)).flatten();
        (format.twin(numeric).or(hdr).unwrap_or(format), Swizzle::default())
    } else {
        let count = widths.iter().take_while(|&&bits| bits > 0).count();
        let packing = Packing::new(&letters[..count], &widths.map(u32::from)).in_name_order();
        let is_normalised = channel_type >= SIGNED_FLOAT || channel_type & UNNORMALISED == 0;
        // Writers use either float type for floats of either kind.
        let numeric = match numeric {
            Numeric::Sfloat | Numeric::Ufloat if packing.is_packed() => Numeric::Ufloat,
            Numeric::Ufloat => Numeric::Sfloat,
            numeric => numeric,
        };
        packing
            .format(numeric)
            .filter(|_| is_normalised && channel_type <= UNSIGNED_FLOAT)
            .ok_or_else(|| {
                let name: String = (0..count)
                    .map(|k| format!("{}{}", letters[k].escape_ascii(), widths[k]))
                    .collect();
                error!(
                    Unsupported,
                    "PVR pixel format {name} of channel type {channel_type} is not supported"
                )
            })?
    };
    let mut metadata =
        Metadata { swizzle, premultiplied: matches!(pixel_format, 8 | 10), ..Metadata::default() };
    let is_srgb = is_srgb && format.numeric() == Numeric::Unorm;
    let twin = format.twin(Numeric::Srgb).filter(|_| is_srgb);
    if is_srgb && twin.is_none() {
        metadata.transfer_function = Metadata::TRANSFER_SRGB;
    }
    Ok((twin.unwrap_or(format), metadata))
}

/// The pixel format, the channel type, and whether they include the swizzle.
pub fn write(format: Format, swizzle: Swizzle) -> Option<(u64, u32, bool)> {
    let size = match (format.scheme(), format.word_bytes()) {
        (Scheme::Eac, _) | (_, 2) => SHORT,
        (_, 4) => INTEGER,
        _ => 0,
    };
    let channel_type = match format.numeric() {
        Numeric::Unorm | Numeric::Srgb => size,
        Numeric::Snorm => size | SIGNED,
        Numeric::Ufloat if format.scheme() != Scheme::Astc => UNSIGNED_FLOAT,
        Numeric::Ufloat | Numeric::Sfloat => SIGNED_FLOAT,
    };
    if let Some((number, _)) =
        numbers().find(|(_, known)| known.twin(format.numeric()) == Some(format))
    {
        return Some((number, channel_type, false));
    }
    let (packing, has_swizzle) = Packing::through(format, swizzle)?;
    let mut name = [0; 8];
    for (at, (letter, bits)) in packing.in_name_order().0.into_iter().enumerate() {
        (name[at], name[4 + at]) = (letter, bits as u8);
    }
    Some((u64::from_le_bytes(name), channel_type, has_swizzle))
}
