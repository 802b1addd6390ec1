//! Reads DDS files, mending the faults that known writers leave in them.

use super::formats;
use super::header::*;
use crate::container::astc::with_true_range;
use crate::container::load::record;
use crate::error::ensure;
use crate::{Extent, Format, Metadata, Result, Shape, Texture};

pub fn read(file: &[u8]) -> Result<Texture<'_>> {
    let mut offset = size_of::<Header>();
    let header: Header = bytemuck::cast(record::<{ size_of::<Header>() }>(file, "header", 0)?);
    let (format, declared, metadata) = if header.pixel_format.four_cc == DX10 {
        let extension = record::<{ size_of::<Extension>() }>(file, "DX10 header", offset)?;
        offset += extension.len();
        describe_dx10(&header, &bytemuck::cast(extension))?
    } else {
        describe_legacy(&header)?
    };

    let shape = fit_shape(format, declared, file.len() - offset);
    ensure!(
        !has_padded_rows(format, shape, file.len() - offset)?,
        Unsupported,
        "the rows of this {format} DDS file are padded to 4 bytes, which is not supported; save it \
         anew with 32 bits a texel"
    );
    let mut texture =
        Texture::at(format, shape, file.into(), shape.chain_by_chain(format, offset)?)?;
    texture.metadata = metadata;
    Ok(with_true_range(texture))
}

fn describe_legacy(header: &Header) -> Result<(Format, Shape, Metadata)> {
    let given = &header.pixel_format;
    let (format, swizzle) = formats::read_legacy(given)?;
    let premultiplied =
        matches!(&given.four_cc, b"DXT2" | b"DXT4") || given.flags.has(PIXEL_FORMAT_PREMULTIPLIED);
    let metadata = Metadata { premultiplied, swizzle, ..Metadata::default() };

    let is_cube = header.caps2.has(CAPS2_CUBE);
    ensure!(
        !is_cube || header.caps2.has(CAPS2_ALL_FACES),
        Unsupported,
        "a cube with only {} of its 6 faces is not supported",
        (header.caps2.get() & CAPS2_ALL_FACES).count_ones()
    );
    let is_volume = header.caps2.has(CAPS2_VOLUME) || header.flags.has(FLAGS_DEPTH);
    Ok((format, declared_shape(header, is_cube, is_volume), metadata))
}

fn describe_dx10(header: &Header, extension: &Extension) -> Result<(Format, Shape, Metadata)> {
    let (format, swizzle) = formats::read_dxgi(extension.dxgi_format.get())?;
    let is_cube = extension.flags.has(EXTENSION_CUBE) || header.caps2.has(CAPS2_CUBE);
    let is_volume = extension.dimension.get() == DIMENSION_3D;
    let mut shape =
        declared_shape(header, is_cube, is_volume).with_layers(extension.array_size.get().max(1));
    shape.is_1d = extension.dimension.get() == DIMENSION_1D && shape.extent.height == 1;
    let premultiplied = extension.alpha_mode.get() & ALPHA_MODE_MASK == ALPHA_MODE_PREMULTIPLIED;
    Ok((format, shape, Metadata { premultiplied, swizzle, ..Metadata::default() }))
}

fn declared_shape(header: &Header, is_cube: bool, is_volume: bool) -> Shape {
    let depth = if is_volume { header.depth.get().max(1) } else { 1 };
    let shape = Shape::new(Extent::volume(header.width.get(), header.height.get(), depth));
    shape.with_levels(header.levels.get().clamp(1, shape.max_levels())).with_faces(if is_cube {
        6
    } else {
        1
    })
}

/// Corrects the counts where a known mistake explains the data's length exactly: a level count that
/// should say one level or a full chain, or an array size that counts faces rather than cubes.
fn fit_shape(format: Format, declared: Shape, length: usize) -> Shape {
    let counts_faces = declared.layers.is_multiple_of(declared.faces);
    let cubes = if counts_faces { declared.layers / declared.faces } else { declared.layers };
    [declared.levels, 1, declared.max_levels()]
        .into_iter()
        .flat_map(|levels| {
            [declared.layers, cubes].map(|layers| Shape { levels, layers, ..declared })
        })
        .find(|shape| shape.size(format).is_ok_and(|size| size == length))
        .unwrap_or(declared)
}

/// Whether the data has the length that it would with rows padded as some old writers do.
fn has_padded_rows(format: Format, shape: Shape, length: usize) -> Result<bool> {
    let (tight, mut padding) = (shape.size(format)?, 0_u128);
    for level in 0..shape.levels {
        let row = format.row_pitch(shape.level_extent(level))?;
        let rows = shape.level_size(format, level)? / row;
        padding += rows as u128 * (row.next_multiple_of(4) - row) as u128;
    }
    // Padding after a last and only row does no harm.
    let has_one_row = tight == format.row_pitch(shape.extent)?;
    Ok(padding > 0 && !has_one_row && tight as u128 + padding == length as u128)
}
