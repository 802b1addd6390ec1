//! PVR v2: a header, and then each surface with its whole chain of levels.

use super::HEADER_BYTES;
use crate::container::load::words;
use crate::container::save::{Keeps, Parts, bytes_of, narrow};
use crate::error::{ensure, error};
use crate::format::Scheme;
use crate::{Container, Extent, Format, Result, Shape, Swizzle, Texture};

const TAG: &[u8; 4] = b"PVR!";

const TYPE_MASK: u32 = 0xFF;
const FLAG_LEVELS: u32 = 0x100;
const FLAG_TWIDDLED: u32 = 0x200;
const FLAG_CUBE: u32 = 0x1000;
const FLAG_VOLUME: u32 = 0x4000;
const FLAG_ALPHA: u32 = 0x8000;
const FLAG_FLIPPED: u32 = 0x1_0000;

const DXT2: u32 = 0x21;
const DXT4: u32 = 0x23;

/// Each pixel type with its format and swizzle. Of two for one type, the alpha flag picks the second.
/// A format's first type is the one that we write.
const TYPES: &[(u32, Format, &str)] = &[
    (0x10, Format::RGBA4444, "rgba"),
    (0x11, Format::RGBA5551, "rgba"),
    (0x12, Format::RGBA8, "rgba"),
    (0x13, Format::RGB565, "rgba"),
    (0x15, Format::RGB8, "rgba"),
    (0x16, Format::R8, "rrr1"),
    (0x17, Format::RG8, "rrrg"),
    (0x18, Format::PVRTC1_2BPP_RGB, "rgba"),
    (0x18, Format::PVRTC1_2BPP, "rgba"),
    (0x19, Format::PVRTC1_4BPP_RGB, "rgba"),
    (0x19, Format::PVRTC1_4BPP, "rgba"),
    (0x1A, Format::BGRA8, "rgba"),
    (0x1B, Format::R8, "000r"),
    (0x1C, Format::PVRTC2_4BPP, "rgba"),
    (0x1D, Format::PVRTC2_2BPP, "rgba"),
    (0x20, Format::BC1, "rgba"),
    (0x20, Format::BC1A, "rgba"),
    (0x22, Format::BC2, "rgba"),
    (DXT2, Format::BC2, "rgba"),
    (0x24, Format::BC3, "rgba"),
    (DXT4, Format::BC3, "rgba"),
    (0x36, Format::ETC1, "rgba"),
    (0x00, Format::ARGB4444, "rgba"),
    (0x01, Format::ARGB1555, "rgba"),
    (0x02, Format::RGB565, "rgba"),
    (0x03, Format::ARGB1555, "rgb1"),
    (0x05, Format::BGRA8, "rgba"),
    (0x0C, Format::PVRTC1_2BPP_RGB, "rgba"),
    (0x0C, Format::PVRTC1_2BPP, "rgba"),
    (0x0D, Format::PVRTC1_4BPP_RGB, "rgba"),
    (0x0D, Format::PVRTC1_4BPP, "rgba"),
];

pub fn is_v2(file: &[u8]) -> bool {
    file.get(44..48) == Some(TAG)
}

pub fn read(file: &[u8]) -> Result<Texture<'_>> {
    let [size, height, width, more_levels, flags, _, _, _, _, _, alpha_mask, _, surfaces] =
        words(file, "header", 0)?;
    ensure!(
        size as usize == HEADER_BYTES,
        InvalidFile,
        "the header size is {size}, but must be {HEADER_BYTES}"
    );
    let (kind, has) = (flags & TYPE_MASK, |flag| flags & flag != 0);
    let mut known = TYPES.iter().filter(|(known, ..)| *known == kind);
    let known = if has(FLAG_ALPHA) || alpha_mask != 0 { known.next_back() } else { known.next() };
    let &(_, format, swizzle) = known
        .ok_or_else(|| error!(Unsupported, "PVR v2 pixel type {kind:#04X} is not supported"))?;
    ensure!(
        !has(FLAG_TWIDDLED) || is_pvrtc(format),
        Unsupported,
        "twiddled {format} is not supported in PVR v2"
    );

    let (surfaces, levels) = (surfaces.max(1), more_levels.saturating_add(1));
    let shape = if has(FLAG_VOLUME) {
        ensure!(levels == 1, Unsupported, "a volume with mip levels is not supported in PVR v2");
        Shape::new(Extent::volume(width, height, surfaces))
    } else {
        let faces = if has(FLAG_CUBE) { 6 } else { 1 };
        ensure!(
            surfaces.is_multiple_of(faces),
            InvalidFile,
            "the surface count is {surfaces}, but a cube has 6"
        );
        Shape::new(Extent::new(width, height))
            .with_levels(levels)
            .with_layers(surfaces / faces)
            .with_faces(faces)
    };
    let mut texture =
        Texture::at(format, shape, file.into(), shape.chain_by_chain(format, HEADER_BYTES)?)?;
    texture.metadata.swizzle = swizzle.parse()?;
    texture.metadata.flipped[1] = has(FLAG_FLIPPED);
    texture.metadata.premultiplied = matches!(kind, DXT2 | DXT4);
    Ok(texture)
}

fn is_pvrtc(format: Format) -> bool {
    matches!(format.scheme(), Scheme::Pvrtc1 | Scheme::Pvrtc2)
}

pub fn write<'a>(texture: &'a Texture) -> Result<Parts<'a>> {
    let (format, shape, metadata) = (texture.format, texture.shape(), &texture.metadata);
    let linear = format.linear();
    let kind_of = |swizzle: Swizzle| {
        let is_ours = |&&(_, known, letters): &&(_, _, &str)| {
            known == linear && letters == swizzle.to_string()
        };
        TYPES.iter().find(is_ours).map(|&(kind, ..)| kind)
    };
    let exact = kind_of(metadata.swizzle);
    let kind = exact
        .or_else(|| kind_of(Swizzle::default()))
        .ok_or_else(|| Container::Pvr2.cannot_hold(format))?;
    let Shape { extent: Extent { width, height, depth }, levels, .. } = shape;
    if depth > 1 && (levels > 1 || shape.layers > 1) {
        return Err(Container::Pvr2.cannot_hold("a volume with mip levels or layers"));
    }
    let premultiplied =
        metadata.premultiplied && matches!(format.scheme(), Scheme::Bc2 | Scheme::Bc3);

    let has_alpha = format.channels() == 4 || matches!(kind, 0x17 | 0x1B);
    let when = |holds, flag| if holds { flag } else { 0 };
    let flags = (kind - u32::from(premultiplied))
        | when(levels > 1, FLAG_LEVELS)
        | when(is_pvrtc(format), FLAG_TWIDDLED)
        | when(shape.faces == 6, FLAG_CUBE)
        | when(depth > 1, FLAG_VOLUME)
        | when(has_alpha, FLAG_ALPHA)
        | when(metadata.flipped[1], FLAG_FLIPPED);
    let surfaces = narrow(shape.images() as usize * depth as usize, Container::Pvr2)?;
    let size = narrow(shape.size(format)?, Container::Pvr2)?;
    // Readers go by the pixel type, and take any alpha mask to mean that there is alpha.
    let header = [
        &[
            HEADER_BYTES as u32,
            height,
            width,
            levels - 1,
            flags,
            size,
            format.bits_per_texel() as u32,
        ][..],
        &[0, 0, 0, has_alpha.into(), u32::from_le_bytes(*TAG), surfaces],
    ];
    let keeps = Keeps {
        premultiplied,
        swizzle: exact.is_some(),
        flipped: !metadata.flipped[0] && !metadata.flipped[2],
        ..Keeps::default()
    };
    Ok(Parts::new(bytes_of(&header.concat()), texture.chains(), keeps))
}
