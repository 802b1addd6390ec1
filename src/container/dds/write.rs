//! Writes DDS files, with the legacy header whenever it says enough, since more programs read that.

use super::header::*;
use super::{MAGIC, formats};
use crate::container::save::{Keeps, Parts, narrow};
use crate::{Container, Result, Texture};

pub fn write<'a>(texture: &'a Texture) -> Result<Parts<'a>> {
    let (format, shape, metadata) = (texture.format, texture.shape(), &texture.metadata);
    let (has_mips, is_cube, is_volume) =
        (shape.levels > 1, shape.faces == 6, shape.extent.depth > 1);
    let is_1d = shape.is_1d && !format.is_compressed();
    let legacy =
        formats::write_legacy(format.linear(), metadata.swizzle).filter(|_| shape.layers == 1);
    let says_enough = legacy.is_some() && !(format.is_srgb() || metadata.premultiplied || is_1d);
    let dxgi = formats::write_dxgi(format, metadata.swizzle).filter(|_| !says_enough);
    let (pixel_format, keeps) = match (dxgi, legacy) {
        (Some((_, swizzle)), _) => (
            PixelFormat::named(DX10),
            Keeps { srgb: true, premultiplied: true, is_1d, swizzle, ..Keeps::default() },
        ),
        (None, Some((pixel_format, swizzle))) => {
            (pixel_format, Keeps { swizzle, ..Keeps::default() })
        }
        (None, None) if shape.layers > 1 => {
            return Err(Container::Dds.cannot_hold(format!("an array of {format}")));
        }
        (None, None) => return Err(Container::Dds.cannot_hold(format)),
    };
    if shape.layers > 1 && is_volume {
        return Err(Container::Dds.cannot_hold("an array of volumes"));
    }
    Container::Dds.check_bc1(texture)?;

    let when = |holds, flag| if holds { flag } else { 0 };
    let top = texture.surface(0, 0, 0)?;
    let (size_flag, size) = if format.is_compressed() {
        (FLAGS_LINEAR_SIZE, top.slice_pitch)
    } else {
        (FLAGS_PITCH, top.row_pitch)
    };
    let mut header = bytemuck::bytes_of(&Header {
        magic: *MAGIC,
        size: 124.into(),
        flags: (FLAGS_ALWAYS | FLAGS_LEVELS | size_flag | when(is_volume, FLAGS_DEPTH)).into(),
        height: shape.extent.height.into(),
        width: shape.extent.width.into(),
        pitch_or_linear_size: narrow(size, Container::Dds)?.into(),
        depth: shape.extent.depth.into(),
        levels: shape.levels.into(),
        pixel_format,
        caps: (CAPS_TEXTURE
            | when(has_mips, CAPS_MIPMAP)
            | when(has_mips || is_cube || is_volume, CAPS_COMPLEX))
        .into(),
        caps2: (when(is_cube, CAPS2_CUBE | CAPS2_ALL_FACES) | when(is_volume, CAPS2_VOLUME)).into(),
        ..Header::default()
    })
    .to_vec();
    if let Some((dxgi_format, _)) = dxgi {
        let dimension = match (is_1d, is_volume) {
            (true, _) => DIMENSION_1D,
            (_, true) => DIMENSION_3D,
            _ => DIMENSION_2D,
        };
        header.extend(bytemuck::bytes_of(&Extension {
            dxgi_format: dxgi_format.into(),
            dimension: dimension.into(),
            flags: when(is_cube, EXTENSION_CUBE).into(),
            array_size: shape.layers.into(),
            // Otherwise "unknown", the only value that older readers accept.
            alpha_mode: when(metadata.premultiplied, ALPHA_MODE_PREMULTIPLIED).into(),
        }));
    }
    Ok(Parts::new(header, texture.chains(), keeps))
}
