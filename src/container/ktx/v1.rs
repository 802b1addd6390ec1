//! KTX 1: the arguments of OpenGL's texture calls, in either byte order.

use std::borrow::Cow;

use super::gl::Names;
use super::{
    ORIENTATION, dimensions, is_free, kept, orientation_letters, parse_orientation, put_text,
    read_pairs, read_shape, take, write_pairs, write_shape,
};
use crate::container::astc::with_true_range;
use crate::container::load::{allocate, section, words};
use crate::container::save::{Keeps, Parts, bytes_of, narrow};
use crate::error::{ensure, error};
use crate::texture::Place;
use crate::{Container, Format, Result, Shape, Swizzle, Texture};

pub const MAGIC: &[u8; 12] = b"\xABKTX 11\xBB\r\n\x1A\n";

const HEADER_BYTES: usize = 64;
const BYTE_ORDER: u32 = 0x0403_0201;

/// How one level lies in a file.
struct Level {
    /// The bytes of a row, without and with its padding to 4 bytes.
    row: usize,
    pitch: usize,
    /// The bytes of one layer and face.
    stride: usize,
    /// `imageSize`: all layers and faces, except in a plain cube, where it is one face.
    image_size: usize,
}

impl Level {
    fn new(format: Format, shape: Shape, level: u32) -> Result<Self> {
        let extent = shape.level_extent(level);
        let row = format.row_pitch(extent)?;
        let pitch = row.next_multiple_of(4);
        let stride = (format.level_size(extent)? / row).saturating_mul(pitch);
        let images = if shape.is_array { shape.images() as usize } else { 1 };
        Ok(Self { row, pitch, stride, image_size: stride.saturating_mul(images) })
    }
}

pub fn read(file: &[u8], max_bytes: u64) -> Result<Texture<'_>> {
    let header: [u32; 13] = words(file, "header", MAGIC.len())?;
    let is_big = header[0] == BYTE_ORDER.swap_bytes();
    ensure!(
        is_big || header[0] == BYTE_ORDER,
        InvalidFile,
        "the endianness field is {:#010x}",
        header[0]
    );
    let native = |word: u32| if is_big { word.swap_bytes() } else { word };
    let [_, kind, _, gl_format, internal, base, counts @ .., pair_bytes] = header.map(native);

    let names = Names { kind, format: gl_format, internal, base };
    let (format, swizzle) = names.read().ok_or_else(|| {
        error!(
            Unsupported,
            "glInternalFormat {internal:#06X} with glFormat {gl_format:#06X} and glType {kind:#06X} is not supported"
        )
    })?;
    let mut shape = read_shape(counts);
    shape.faces = shape.faces.max(1);
    shape.size(format)?;

    let pairs = section(file, "key and value data", HEADER_BYTES as u64, pair_bytes.into())?;
    let mut start = HEADER_BYTES + pairs.len();
    let mut pairs =
        read_pairs(pairs, if is_big { u32::from_be_bytes } else { u32::from_le_bytes })?;
    let (mut places, mut is_padded) = (Vec::new(), false);
    for level in 0..shape.levels {
        let found =
            native(words::<1>(file, &format!("imageSize of level {level}"), start)?[0]) as usize;
        let Level { row, pitch, stride, image_size } = Level::new(format, shape, level)?;
        let size = (stride as u64).saturating_mul(shape.images());
        // Some writers count all the faces of a plain cube.
        ensure!(
            found == image_size || found as u64 == size,
            InvalidFile,
            "level {level} has an imageSize of {found}, but its images take {image_size} bytes as {format}"
        );
        places.push(Place { start: start + 4, stride });
        start += 4 + section(file, &format!("level {level}"), start as u64 + 4, size)?.len();
        is_padded |= row != pitch;
    }

    let swapped = if is_big { names.type_size(format) } else { 1 };
    let mut texture = if is_padded || swapped > 1 {
        repack(file, &places, allocate(format, shape, max_bytes)?, swapped)?
    } else {
        Texture::at(format, shape, file.into(), places)?
    };
    // An early draft of the specification spelled the key with a capital.
    for key in ["KTXOrientation", ORIENTATION] {
        if let Some(flipped) = take(&mut pairs, key, "S=r,T=d", parse_orientation)? {
            texture.metadata.flipped = flipped;
        }
    }
    (texture.metadata.swizzle, texture.metadata.pairs) = (swizzle, pairs);
    Ok(with_true_range(texture))
}

/// Copies the rows without their padding, and reverses each run of `swapped` bytes.
fn repack<'a>(
    file: &[u8],
    places: &[Place],
    mut texture: Texture<'a>,
    swapped: usize,
) -> Result<Texture<'a>> {
    let (format, shape) = (texture.format, texture.shape());
    for (level, place) in (0..).zip(places) {
        let Level { row, pitch, .. } = Level::new(format, shape, level)?;
        let mut stored = file[place.start..].chunks(pitch);
        for (layer, face) in shape.layers_and_faces() {
            let blocks = texture.blocks_mut(level, layer, face)?;
            blocks
                .chunks_mut(row)
                .zip(&mut stored)
                .for_each(|(to, from)| to.copy_from_slice(&from[..row]));
            if swapped > 1 {
                blocks.chunks_mut(swapped).for_each(<[u8]>::reverse);
            }
        }
    }
    Ok(texture)
}

pub fn write<'a>(texture: &'a Texture) -> Result<Parts<'a>> {
    let (format, shape, metadata) = (texture.format, texture.shape(), &texture.metadata);
    let exact = Names::of(format, metadata.swizzle);
    let names = exact.or_else(|| Names::of(format, Swizzle::default()));
    let names = names.ok_or_else(|| Container::Ktx.cannot_hold(format))?;
    let dimensions = dimensions(texture)?;

    let mut pairs = kept(&metadata.pairs, is_free);
    let axes = "STR".chars().zip(orientation_letters(metadata.flipped, dimensions));
    let axes: Vec<_> = axes.map(|(axis, letter)| format!("{axis}={letter}")).collect();
    put_text(&mut pairs, ORIENTATION, &axes.join(","));
    let pairs = write_pairs(&pairs);

    let header = [
        &MAGIC[..],
        &bytes_of(&[
            BYTE_ORDER,
            names.kind,
            names.type_size(format) as u32,
            names.format,
            names.internal,
            names.base,
        ]),
        &bytes_of(&write_shape(shape, dimensions)),
        &narrow(pairs.len(), Container::Ktx)?.to_le_bytes(),
        &pairs,
    ];
    let mut pieces = vec![Cow::from(header.concat())];
    for level in 0..shape.levels {
        let Level { row, pitch, image_size, .. } = Level::new(format, shape, level)?;
        pieces.push(bytes_of(&[narrow(image_size, Container::Ktx)?]).into());
        if row == pitch {
            pieces.extend(texture.level(level).map(Cow::from));
        } else {
            let rows = texture.level(level).flat_map(|blocks| blocks.chunks(row));
            pieces.extend(rows.flat_map(|blocks| [blocks, &[0; 3][..pitch - row]]).map(Cow::from));
        }
    }
    let keeps = Keeps {
        srgb: true,
        swizzle: exact.is_some(),
        flipped: true,
        is_array: true,
        is_1d: dimensions == 1,
        pairs: Some(is_free),
        ..Keeps::default()
    };
    Ok(Parts { pieces, keeps })
}
