//! KTX 2.0, as the KTX File Format Specification defines it.
//!
//! The `ktx2` crate supplies the records and the descriptors. Its `Reader` is left aside, since it
//! panics on some damaged descriptors, and its errors do not name the field at fault.

use std::borrow::Cow;
use std::io::{self, Write};

use ktx2::dfd::DataFormatFlags;
use ktx2::{ColorPrimaries, Header, Index, LevelIndex, SupercompressionScheme};

use super::{
    ORIENTATION, Pairs, descriptor, dimensions, is_free, kept, orientation_letters,
    parse_orientation, put_text, read_pairs, read_shape, take, write_pairs, write_shape,
};
use crate::container::file::check_memory;
use crate::container::load::{record, section};
use crate::container::save::{Keeps, Parts, narrow};
use crate::error::{ensure, error};
use crate::format::Numeric;
use crate::memory::zeroes;
use crate::texture::Place;
use crate::{Container, Format, Metadata, Result, Shape, Swizzle, Texture};

const SWIZZLE: &str = "KTXswizzle";

/// Zstandard's densest block gives 128 KiB for 4 bytes, and zlib less.
const MOST_EXPANSION: u64 = 32768;

pub fn read(file: &[u8], max_bytes: u64) -> Result<Texture<'_>> {
    let header = Header::from_bytes(&record(file, "header", 0)?)
        .map_err(|cause| error!(InvalidFile, "the KTX2 header has a {cause}"))?;
    let Header {
        index,
        pixel_width,
        pixel_height,
        pixel_depth,
        layer_count,
        face_count,
        level_count,
        ..
    } = header;
    let descriptor =
        section(file, "descriptor", index.dfd_byte_offset.into(), index.dfd_byte_length.into())?;
    // These follow the descriptor's length and its first block's header.
    let Some(&[model, primaries, transfer, flags]) = descriptor.get(12..16) else {
        return Err(error!(InvalidFile, "the descriptor has only {} bytes", descriptor.len()));
    };
    check_supercompression(&header)?;
    let pairs =
        section(file, "metadata", index.kvd_byte_offset.into(), index.kvd_byte_length.into())?;
    let mut pairs = read_pairs(pairs, u32::from_le_bytes)?;
    let format = descriptor::read_format(header.format, model, &mut pairs)?;
    let shape =
        read_shape([pixel_width, pixel_height, pixel_depth, layer_count, face_count, level_count]);
    shape.size(format)?;

    let (scheme, mut levels, mut places) = (header.supercompression_scheme, Vec::new(), Vec::new());
    for level in 0..shape.levels {
        let offset = Header::LENGTH + level as usize * LevelIndex::LENGTH;
        let entry = LevelIndex::from_bytes(&record(file, "level index", offset)?);
        levels.push(section(
            file,
            &format!("level {level}"),
            entry.byte_offset,
            entry.byte_length,
        )?);
        let (field, found) = match scheme {
            None => ("a byteLength", entry.byte_length),
            Some(_) => ("an uncompressedByteLength", entry.uncompressed_byte_length),
        };
        let size = shape.level_size(format, level)? as u64;
        ensure!(
            found == size,
            InvalidFile,
            "level {level} has {field} of {found}, but its images take {size} bytes as {format}"
        );
        places.push(Place {
            start: entry.byte_offset as usize,
            stride: (size / shape.images()) as usize,
        });
    }
    let mut texture = match scheme {
        None => Texture::at(format, shape, file.into(), places)?,
        Some(scheme) => inflate(scheme, &levels, format, shape, max_bytes)?,
    };

    // A format with an sRGB twin says itself whether it is sRGB, and 1 is linear.
    let is_implied = transfer == 1
        || (transfer == Metadata::TRANSFER_SRGB
            && format.twin(Numeric::Srgb).is_some()
            && !format.is_hdr());
    texture.metadata = Metadata {
        premultiplied: DataFormatFlags::from_bits_truncate(flags)
            .contains(DataFormatFlags::ALPHA_PREMULTIPLIED),
        swizzle: take(&mut pairs, SWIZZLE, "rgba", |text| text.parse().ok())?.unwrap_or_default(),
        flipped: take(&mut pairs, ORIENTATION, "rd", parse_orientation)?.unwrap_or_default(),
        color_primaries: if primaries == ColorPrimaries::BT709.value() { 0 } else { primaries },
        transfer_function: if is_implied { 0 } else { transfer },
        pairs,
    };
    Ok(texture)
}

fn check_supercompression(header: &Header) -> Result<()> {
    match header.supercompression_scheme {
        None | Some(SupercompressionScheme::Zstandard | SupercompressionScheme::ZLIB) => Ok(()),
        Some(scheme) => Err(error!(
            Unsupported,
            "{scheme:?} supercompression is not supported; transcode the file first"
        )),
    }
}

/// Undoes the supercompression of each level, into a buffer of exactly the size that the shape gives.
fn inflate(
    scheme: SupercompressionScheme,
    levels: &[&[u8]],
    format: Format,
    shape: Shape,
    max_bytes: u64,
) -> Result<Texture<'static>> {
    let (size, stored) =
        (shape.size(format)?, levels.iter().map(|level| level.len() as u64).sum::<u64>());
    check_memory("the inflated texture", size as u64, max_bytes)?;
    ensure!(
        size as u64 / MOST_EXPANSION <= stored,
        InvalidFile,
        "the levels' byteLength is {stored} in all, which cannot inflate to {size} bytes"
    );
    let (mut data, places) = (zeroes(size)?, shape.level_by_level(format, 0)?);
    for (level, (stored, place)) in (0..).zip(levels.iter().zip(&places)) {
        let blocks = &mut data[place.start..][..shape.level_size(format, level)?];
        let written = if scheme == SupercompressionScheme::Zstandard {
            let mut context = zstd::zstd_safe::DCtx::try_create()
                .ok_or_else(|| error!(OutOfMemory, "cannot allocate Zstandard's tables"))?;
            context
                .decompress(blocks, stored)
                .map_err(|code| zstd::zstd_safe::get_error_name(code).to_owned())
        } else {
            miniz_oxide::inflate::decompress_slice_iter_to_slice(
                blocks,
                [*stored].into_iter(),
                true,
                false,
            )
            .map_err(|cause| format!("{cause:?}"))
        };
        let written = written.map_err(|cause| {
            error!(InvalidFile, "the {scheme:?} data of level {level} is damaged: {cause}")
        })?;
        let size = blocks.len();
        ensure!(
            written == size,
            InvalidFile,
            "level {level} inflates to {written} bytes, but its images take {size}"
        );
    }
    Texture::at(format, shape, data.into(), places)
}

/// Besides free keys, those that the specification defines for what texblock does not interpret.
fn keeps_key(key: &str) -> bool {
    (is_free(key) && key != descriptor::OWN_FORMAT)
        || matches!(
            key,
            "KTXanimData" | "KTXastcDecodeMode" | "KTXcubemapIncomplete" | "KTXmapRange"
        )
}

pub fn write<'a>(texture: &'a Texture, zstd: u32) -> Result<Parts<'a>> {
    let (format, shape, dimensions) = (texture.format, texture.shape(), dimensions(texture)?);
    let keeps = Keeps {
        srgb: true,
        premultiplied: true,
        swizzle: true,
        // A cube's faces must have the usual orientation.
        flipped: shape.faces == 1,
        color_primaries: true,
        transfer_function: true,
        is_array: true,
        is_1d: dimensions == 1,
        pairs: Some(keeps_key),
    };
    let mut pairs = write_metadata(&texture.metadata, keeps.flipped, dimensions);
    let (vk_format, descriptor) = descriptor::write(format, &texture.metadata, &mut pairs)?;
    let pairs = write_pairs(&pairs);
    let descriptor_offset = Header::LENGTH + shape.levels as usize * LevelIndex::LENGTH;
    let pairs_offset = descriptor_offset + descriptor.len();

    // The data starts with the smallest level, each on a multiple of both the block size and 4.
    let block = format.block_bytes();
    let alignment =
        if zstd > 0 { 1 } else { block << 2_u32.saturating_sub(block.trailing_zeros()) };
    let (mut end, mut index, mut pieces) = (pairs_offset + pairs.len(), Vec::new(), Vec::new());
    for level in (0..shape.levels).rev() {
        let (start, size) = (end.next_multiple_of(alignment), shape.level_size(format, level)?);
        pieces.push(Cow::from(vec![0; start - end]));
        end = start + size;
        if zstd > 0 {
            let stored = deflate(texture.level(level), size, zstd);
            let stored = stored
                .map_err(|cause| error!(OutOfMemory, "cannot compress level {level}: {cause}"))?;
            end = start + stored.len();
            pieces.push(stored.into());
        } else {
            pieces.extend(texture.level(level).map(Cow::from));
        }
        let [byte_offset, byte_length, uncompressed_byte_length] =
            [start, end - start, size].map(|it| it as u64);
        index.insert(
            0,
            LevelIndex { byte_offset, byte_length, uncompressed_byte_length }.as_bytes(),
        );
    }

    let [pixel_width, pixel_height, pixel_depth, layer_count, face_count, level_count] =
        write_shape(shape, dimensions);
    let header = Header {
        format: vk_format,
        type_size: format.word_bytes() as u32,
        pixel_width,
        pixel_height,
        pixel_depth,
        layer_count,
        face_count,
        level_count,
        supercompression_scheme: (zstd > 0).then_some(SupercompressionScheme::Zstandard),
        index: Index {
            dfd_byte_offset: descriptor_offset as u32,
            dfd_byte_length: descriptor.len() as u32,
            kvd_byte_offset: pairs_offset as u32,
            kvd_byte_length: narrow(pairs.len(), Container::Ktx2)?,
            sgd_byte_offset: 0,
            sgd_byte_length: 0,
        },
    };
    pieces.insert(
        0,
        [&header.as_bytes()[..], index.as_flattened(), &descriptor, &pairs].concat().into(),
    );
    Ok(Parts { pieces, keeps })
}

fn deflate<'a>(
    mut images: impl Iterator<Item = &'a [u8]>,
    size: usize,
    level: u32,
) -> io::Result<Vec<u8>> {
    // With room for the worst case, it never has to grow, which could abort.
    let mut stored = Vec::new();
    stored.try_reserve_exact(zstd::zstd_safe::compress_bound(size))?;
    // The usual way to make a context would panic without the memory.
    let mut context = zstd::zstd_safe::CCtx::try_create().ok_or(io::ErrorKind::OutOfMemory)?;
    let mut encoder = zstd::Encoder::with_context(stored, &mut context);
    encoder.set_parameter(zstd::zstd_safe::CParameter::CompressionLevel(level.cast_signed()))?;
    encoder.set_pledged_src_size(Some(size as u64))?;
    images.try_for_each(|blocks| encoder.write_all(blocks))?;
    encoder.finish()
}

fn write_metadata(metadata: &Metadata, may_flip: bool, dimensions: usize) -> Pairs {
    let mut pairs = kept(&metadata.pairs, keeps_key);
    if may_flip && metadata.flipped.contains(&true) {
        let letters: String = orientation_letters(metadata.flipped, dimensions).collect();
        put_text(&mut pairs, ORIENTATION, &letters);
    }
    if metadata.swizzle != Swizzle::default() {
        put_text(&mut pairs, SWIZZLE, &metadata.swizzle.to_string());
    }
    put_text(&mut pairs, "KTXwriter", concat!("texblock ", env!("CARGO_PKG_VERSION")));
    pairs
}
