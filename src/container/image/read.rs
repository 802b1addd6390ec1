//! Tells an image's type from its content, and decodes it within the limits.

use std::io::Cursor;

use image::metadata::Orientation;
use image::{ColorType, ImageDecoder, ImageError, ImageFormat, ImageReader, Limits};

use super::{Image, exr, zeroed};
use crate::container::file::check_memory;
use crate::container::signature;
use crate::error::{ensure, error};
use crate::memory::check_room;
use crate::{Error, Result, Shape};

/// No PNG holds more: deflate gives at most 1032 bytes for one, and each holds 8 one-bit texels.
const MOST_TEXELS_PER_BYTE: u64 = 1032 * 8;

pub fn type_of(bytes: &[u8]) -> Option<ImageFormat> {
    use ImageFormat::*;
    match (image::guess_format(bytes), bytes) {
        (Ok(known @ (Png | Jpeg | Bmp | Tiff | WebP | Qoi | Hdr | OpenExr)), _) => Some(known),
        // TGA has no signature, only fields with few valid values: the map type, image type and depth.
        (_, &[_, 0 | 1, 1..=3 | 9..=11, ..])
            if matches!(bytes.get(16), Some(8 | 15 | 16 | 24 | 32)) =>
        {
            Some(Tga)
        }
        _ => None,
    }
}

/// Fails if an image is past the limit on sides or on memory.
pub fn check_size(width: u64, height: u64, texel_bytes: u64, max_bytes: u64) -> Result<()> {
    ensure!(
        width.max(height) <= Shape::MAX_SIDE.into(),
        TooLarge,
        "the header says {width}x{height}, but the limit is {} texels a side",
        Shape::MAX_SIDE
    );
    check_memory(&format!("the {width}x{height} image"), width * height * texel_bytes, max_bytes)
}

impl Image {
    pub(in crate::container) fn parse(bytes: &[u8], max_bytes: u64) -> Result<Self> {
        let format = type_of(bytes).ok_or_else(|| {
            signature::wrong_type(
                bytes,
                "a PNG, JPEG, TGA, BMP, TIFF, WebP, QOI, Radiance or OpenEXR image",
            )
        })?;
        if format == ImageFormat::OpenExr {
            return exr::read(bytes, max_bytes);
        }
        ensure!(
            format != ImageFormat::Jpeg || jpeg_is_whole(bytes),
            InvalidFile,
            "the JPEG is cut short: it has no end-of-image marker"
        );
        let (mut reader, mut limits) =
            (ImageReader::with_format(Cursor::new(bytes), format), Limits::default());
        limits.max_alloc = limits.max_alloc.max(Some(max_bytes.saturating_mul(2)));
        reader.limits(limits);
        let mut decoder = reader.into_decoder().map_err(unreadable)?;

        let ((width, height), color) = (decoder.dimensions(), decoder.color_type());
        let channels = if color.has_alpha() { 4 } else { 3 };
        let texel_bytes = color.bytes_per_pixel() / color.channel_count() * channels;
        check_size(width.into(), height.into(), texel_bytes.into(), max_bytes)?;
        // These three can describe any area in a few bytes.
        ensure!(
            matches!(format, ImageFormat::Bmp | ImageFormat::Tiff | ImageFormat::WebP)
                || u64::from(width) * u64::from(height) / MOST_TEXELS_PER_BYTE
                    <= bytes.len() as u64,
            InvalidFile,
            "the header says {width}x{height}, which a file of {} bytes cannot hold",
            bytes.len()
        );

        let orientation = decoder.orientation().map_err(unreadable)?;
        let mut image = Self(zeroed(width, height, in_colour(color))?);
        let stored = decoder.total_bytes() as usize;
        // Decoders and rotation abort without their working memory.
        let works_by_rows =
            matches!(format, ImageFormat::Png | ImageFormat::Bmp | ImageFormat::Tga);
        let working =
            if works_by_rows && orientation == Orientation::NoTransforms { 0 } else { 3 * stored };
        check_room(working)?;
        decoder.read_image(&mut image.bytes_mut()[..stored]).map_err(unreadable)?;
        if !color.has_color() {
            spread_grey(image.bytes_mut(), color);
        }
        image.0.apply_orientation(orientation);
        Ok(image)
    }
}

fn in_colour(color: ColorType) -> ColorType {
    match color {
        ColorType::L8 => ColorType::Rgb8,
        ColorType::La8 => ColorType::Rgba8,
        ColorType::L16 => ColorType::Rgb16,
        ColorType::La16 => ColorType::Rgba16,
        other => other,
    }
}

/// Makes texels of the `grey` ones that fill the start of `bytes`, from the last to the first.
fn spread_grey(bytes: &mut [u8], grey: ColorType) {
    let [from, to] = [grey, in_colour(grey)].map(|it| usize::from(it.bytes_per_pixel()));
    let sample = (to - from) / 2;
    for texel in (0..bytes.len() / to).rev() {
        for byte in (0..to).rev() {
            let source = if byte < 2 * sample { byte % sample } else { byte - 2 * sample };
            bytes[texel * to + byte] = bytes[texel * from + source];
        }
    }
}

/// Whether an end marker follows the first scan. The decoder would pad a short file with grey.
fn jpeg_is_whole(mut bytes: &[u8]) -> bool {
    const START_OF_SCAN: u8 = 0xDA;
    const END_OF_IMAGE: [u8; 2] = [0xFF, 0xD9];
    loop {
        // Segments are skipped by their length, since one may hold a whole thumbnail.
        bytes = match *bytes {
            [0xFF, START_OF_SCAN, ..] => return bytes.windows(2).any(|pair| pair == END_OF_IMAGE),
            [0xFF, 0xC0..=0xCF | 0xDB..=0xFE, high, low, ..] => {
                bytes.get(2 + usize::from(u16::from_be_bytes([high, low]))..).unwrap_or_default()
            }
            [_, ..] => &bytes[1..],
            [] => return false,
        };
    }
}

fn unreadable(cause: ImageError) -> Error {
    match cause {
        ImageError::Unsupported(_) => {
            error!(Unsupported, "cannot read this kind of image: {cause}")
        }
        ImageError::IoError(cause) if cause.kind() == std::io::ErrorKind::OutOfMemory => {
            error!(OutOfMemory, "cannot allocate memory to read the image")
        }
        _ => error!(InvalidFile, "the image is damaged: {cause}"),
    }
}
