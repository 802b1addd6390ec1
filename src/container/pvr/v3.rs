//! PVR v3: a header, entries of metadata, and then level by level the layers and their faces.

use super::{HEADER_BYTES, v3_formats};
use crate::container::astc::with_true_range;
use crate::container::ktx::{is_writable, kept, read_pairs, write_pairs};
use crate::container::load::{allocate, section, words};
use crate::container::save::{Keeps, Parts, bytes_of, narrow};
use crate::error::error;
use crate::{Container, Extent, Metadata, Result, Shape, Texture};

pub const MAGIC: &[u8; 4] = b"PVR\x03";

const FLAG_PREMULTIPLIED: u32 = 2;

// An entry is named by its owner's four characters and a key.
const IMAGINATION: u32 = u32::from_le_bytes(*MAGIC);
const CUBE_ORDER: (u32, u32) = (IMAGINATION, 2);
const ORIENTATION: (u32, u32) = (IMAGINATION, 3);
const PADDING: (u32, u32) = (IMAGINATION, 5);
const CHANNEL_TYPES: (u32, u32) = (IMAGINATION, 6);
const SUPERCOMPRESSION: (u32, u32) = (IMAGINATION, 7);
/// Pairs that have text for keys, laid out as in KTX.
const PAIRS: (u32, u32) = (u32::from_le_bytes(*b"TXBK"), 0);

const USUAL_ORDER: &[u8] = b"XxYyZz";

pub fn read(file: &[u8], max_bytes: u64) -> Result<Texture<'_>> {
    let [
        _,
        flags,
        low,
        high,
        space,
        channel_type,
        height,
        width,
        depth,
        layers,
        faces,
        levels,
        entry_bytes,
    ] = words(file, "header", 0)?;
    if space > 1 {
        return Err(error!(
            Unsupported,
            "PVR colour space {space} is not supported; only linear and sRGB are"
        ));
    }
    let (format, mut metadata) =
        v3_formats::read(u64::from(high) << 32 | u64::from(low), channel_type, space == 1)?;
    metadata.premultiplied |= flags & FLAG_PREMULTIPLIED != 0;
    let shape = Shape::new(Extent::volume(width, height, depth.max(1)));
    let shape =
        shape.with_levels(levels.max(1)).with_layers(layers.max(1)).with_faces(faces.max(1));

    let end =
        HEADER_BYTES + section(file, "metadata", HEADER_BYTES as u64, entry_bytes.into())?.len();
    let (mut offset, mut order) = (HEADER_BYTES, USUAL_ORDER);
    while offset < end {
        let [owner, key, length] = words(&file[..end], "metadata entry", offset)?;
        let value = section(&file[..end], "metadata entry", offset as u64 + 12, length.into())?;
        offset += 12 + value.len();
        match (owner, key) {
            ORIENTATION => {
                metadata.flipped =
                    std::array::from_fn(|axis| value.get(axis).is_some_and(|&it| it != 0))
            }
            CUBE_ORDER if shape.faces == 6 => order = value,
            CUBE_ORDER | PADDING | CHANNEL_TYPES => {}
            SUPERCOMPRESSION => {
                return Err(error!(Unsupported, "supercompressed PVR is not supported"));
            }
            PAIRS => metadata.pairs.append(&mut read_pairs(value, u32::from_le_bytes)?),
            _ => drop(metadata.pairs.insert(format!("pvr:{owner:08x}:{key}"), value.to_vec())),
        }
    }

    let mut texture = Texture::at(format, shape, file.into(), shape.level_by_level(format, end)?)?;
    if order != USUAL_ORDER {
        texture = reorder(&texture, order, max_bytes)?;
    }
    texture.metadata = metadata;
    // Older tools do not mark HDR.
    Ok(with_true_range(texture))
}

fn reorder(stored: &Texture, order: &[u8], max_bytes: u64) -> Result<Texture<'static>> {
    let shape = stored.shape();
    let mut texture = allocate(stored.format, shape, max_bytes)?;
    for (layer, face) in shape.layers_and_faces() {
        let place = order.iter().take(6).position(|&letter| letter == USUAL_ORDER[face as usize]);
        let place = place.ok_or_else(|| {
            error!(
                InvalidFile,
                "the cube map order is \"{}\", but should be like \"XxYyZz\"",
                order.escape_ascii()
            )
        })?;
        for level in 0..shape.levels {
            texture.blocks_mut(level, layer, face)?.copy_from_slice(stored.blocks(
                level,
                layer,
                place as u32,
            )?);
        }
    }
    Ok(texture)
}

/// The owner and key of an entry that was read from another PVR file.
fn foreign(name: &str) -> Option<(u32, u32)> {
    let interpreted = [CUBE_ORDER, ORIENTATION, PADDING, CHANNEL_TYPES, SUPERCOMPRESSION, PAIRS];
    let (owner, key) = name.strip_prefix("pvr:")?.split_once(':')?;
    Some((u32::from_str_radix(owner, 16).ok()?, key.parse().ok()?))
        .filter(|entry| !interpreted.contains(entry))
}

pub fn write<'a>(texture: &'a Texture) -> Result<Parts<'a>> {
    let (format, shape, metadata) = (texture.format, texture.shape(), &texture.metadata);
    let (pixel_format, channel_type, has_swizzle) = v3_formats::write(format, metadata.swizzle)
        .ok_or_else(|| Container::Pvr.cannot_hold(format))?;
    Container::Pvr.check_bc1(texture)?;

    let mut entries = Vec::new();
    let mut put = |(owner, key), value: &[u8]| {
        entries.extend(bytes_of(&[owner, key, value.len() as u32]));
        entries.extend(value);
    };
    if metadata.flipped.contains(&true) {
        // Each axis has a bit of its own.
        put(ORIENTATION, &[0, 1, 2].map(|axis| u8::from(metadata.flipped[axis]) << axis));
    }
    for (name, value) in &metadata.pairs {
        foreign(name).into_iter().for_each(|entry| put(entry, value));
    }
    let own = kept(&metadata.pairs, |key| is_writable(key) && foreign(key).is_none());
    if !own.is_empty() {
        put(PAIRS, &write_pairs(&own));
    }
    // Blocks start on a multiple of 4 bytes, since engines cast pointers to them.
    if !entries.len().is_multiple_of(4) {
        let padding = 4 - entries.len() % 4;
        entries.extend(bytes_of(&[PADDING.0, PADDING.1, padding as u32]));
        entries.resize(entries.len() + padding, 0);
    }

    let marks_srgb = metadata.transfer_function == Metadata::TRANSFER_SRGB
        && !format.is_signed()
        && !format.is_hdr();
    let Extent { width, height, depth } = shape.extent;
    let mut header = bytes_of(&[
        IMAGINATION,
        if metadata.premultiplied { FLAG_PREMULTIPLIED } else { 0 },
        pixel_format as u32,
        (pixel_format >> 32) as u32,
        (format.is_srgb() || marks_srgb).into(),
        channel_type,
        height,
        width,
        depth,
        shape.layers,
        shape.faces,
        shape.levels,
        narrow(entries.len(), Container::Pvr)?,
    ]);
    header.extend(entries);
    let keeps = Keeps {
        srgb: true,
        premultiplied: true,
        swizzle: has_swizzle,
        flipped: true,
        transfer_function: marks_srgb,
        pairs: Some(is_writable),
        ..Keeps::default()
    };
    Ok(Parts::new(header, texture.images(), keeps))
}
