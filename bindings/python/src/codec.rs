//! `encode` and `decode`.

#![allow(clippy::too_many_arguments, reason = "Python callers pass them by keyword")]

use numpy::{PyArrayDescr, PyUntypedArrayMethods};
use pyo3::prelude::*;
use pyo3::types::PyTuple;
use texblock::{
    DecodeOptions, Decoder, Effort, EncodeOptions, Encoder, Extent, Format, Pixels, PixelsMut,
};

use crate::arrays::{self, Image, numpy};
use crate::error::{InvalidArgumentError, Result, raise};
use crate::{arguments, memory, schedule, vulkan};

/// Encodes an image, and returns its blocks as a flat uint8 array.
///
/// Values are stored as they are, with no sRGB conversion. The GIL is released, and Ctrl-C stops
/// the work.
///
/// Args:
///     pixels: An array of shape (h, w) or (h, w, 1 to 4), read as R, RG, RGB or RGBA, with any
///         strides. Absent colour is 0 and absent alpha is 1. Its type is uint8, int8, uint16,
///         int16, float16 or float32; an integer type's largest value means 1. A volume is
///         (d, h, w, 1 to 4). A buffer with such a shape, a Pillow image or a path serves too.
///     format: A name, such as "bc7-srgb", or a Format.
///     effort: 0 to 9, or "realtime" (0), "fast" (2), "normal" (4), "high" (7) or "max" (9).
///     threads: The most threads to use; 0 means one for each core.
///     out: A writable uint8 array or buffer of exactly Format.level_size() bytes, which is filled
///         and returned.
///     backend: "cpu", or "vulkan" for the real-time compute encoders. Those take no options but
///         effort, swizzle and normal_map, and never fall back on the CPU.
///     device: For "vulkan": a part of a name from devices(), or its number.
///     weights: How much the error in each of the stored R, G, B and A counts.
///     swizzle: The source of each stored channel, from "rgba01". "bgra" reads BGRA or BGR pixels,
///         and "rrr1" makes grey of one channel.
///     alpha_threshold: With one bit of alpha, a texel with less than this (0 to 1) becomes transparent.
///     normal_map: Red and green are the X and Y of unit vectors, and the error is the angle. They
///         are stored as "rrrg" in ASTC, as "gggr" in bc3, and in red and green elsewhere.
///     perceptual: Weighs red, green and blue by how bright they look. In a normal map it prefers
///         errors that vary little from texel to texel.
///     alpha_weighted: In ASTC, colour counts for less where it is more transparent.
///     hdr_alpha: In HDR ASTC, alpha is always stored on the logarithmic scale that colour has.
///     decode_mode: How linear LDR ASTC or unsigned EAC will be decoded: "unorm8", "float16", or
///         "auto", which is the first for uint8 pixels.
///     rows: (first, count): encodes and returns only these block rows, on the calling thread.
///     progress: Called on this thread with (done, total) block rows. An exception that it raises
///         stops the work and is passed on.
///
/// Raises:
///     TypeError: An argument or an array is of the wrong type.
///     texblock.Error: A value is wrong, or this build has no encoder for the format.
#[pyfunction]
#[pyo3(
    signature = (
        pixels, format, effort=Effort::NORMAL, threads=0, out=None, backend="cpu",
        *, device=None, weights=[1.0; 4], swizzle="rgba", alpha_threshold=0.5, normal_map=false, perceptual=false,
        alpha_weighted=false, hdr_alpha=false, decode_mode="auto", rows=None, progress=None
    ),
    text_signature = "(pixels, format, effort=4, threads=0, out=None, backend='cpu', \
        *, device=None, weights=(1, 1, 1, 1), swizzle='rgba', alpha_threshold=0.5, normal_map=False, \
        perceptual=False, alpha_weighted=False, hdr_alpha=False, decode_mode='auto', rows=None, progress=None)"
)]
pub fn encode<'py>(
    pixels: &Bound<'py, PyAny>,
    #[pyo3(from_py_with = arguments::format)] format: Format,
    #[pyo3(from_py_with = arguments::effort)] effort: Effort,
    threads: i64,
    out: Option<Bound<'py, PyAny>>,
    backend: &str,
    device: Option<vulkan::Choice>,
    weights: [f32; 4],
    swizzle: &str,
    alpha_threshold: f32,
    normal_map: bool,
    perceptual: bool,
    alpha_weighted: bool,
    hdr_alpha: bool,
    decode_mode: &str,
    rows: Option<(u32, u32)>,
    progress: Option<&Bound<'py, PyAny>>,
) -> Result<Bound<'py, PyAny>> {
    let py = pixels.py();
    let device = vulkan::backend(py, backend, device)?;
    let mut options = EncodeOptions::default();
    options.effort = effort;
    options.weights = weights;
    options.swizzle = swizzle.parse()?;
    options.alpha_threshold = alpha_threshold;
    options.normal_map = normal_map;
    options.perceptual = perceptual;
    options.alpha_weighted = alpha_weighted;
    options.hdr_alpha = hdr_alpha;
    options.decode_mode = decode_mode.parse()?;

    let pixels = &arrays::convert("as_array", pixels)?;
    let volume = pixels.getattr("ndim")?.extract::<usize>()? == 4;
    let Image { array, extent, layout, sample_type } = Image::new(pixels, "pixels", volume)?;
    let rows = rows.map(|(first, count)| first as usize..first as usize + count as usize);
    let size = match &rows {
        Some(_) if out.is_some() || device.is_some() => {
            raise!(InvalidArgumentError, "rows needs backend=\"cpu\", and no out")
        }
        Some(rows) if rows.is_empty() => raise!(InvalidArgumentError, "rows has a count of 0"),
        Some(rows) => {
            format.row_pitch(extent)?.saturating_mul(rows.len()).min(format.level_size(extent)?)
        }
        None => format.level_size(extent)?,
    };
    let (out, blocks) = match out {
        Some(out) => (out.clone(), arrays::level(&arrays::view_of(&out)?, "out", format, extent)?),
        None => {
            let out = numpy(py, "empty", (size, "uint8"))?.into_any();
            (out.clone(), numpy(py, "expand_dims", (out, 0))?)
        }
    };
    memory::transform(&array, &blocks, |from, to| {
        let [row_pitch, slice_pitch] = if volume { [0, from.pitch] } else { [from.pitch, 0] };
        let pixels =
            Pixels::with_pitch(from.bytes, extent, layout, sample_type, row_pitch, slice_pitch)?;
        schedule::run(py, threads, progress, |schedule| match device {
            Some(device) => device.encode(format, &options, &pixels, to.bytes, schedule),
            None => match rows.clone() {
                Some(rows) => Encoder::new(format, &options)?.encode_rows(&pixels, rows, to.bytes),
                None => Encoder::new(format, &options)?.encode(&pixels, to.bytes, schedule),
            },
        })
    })?;
    Ok(out)
}

/// Decodes blocks, and returns an array of shape (height, width, 4), as a shader would sample it.
///
/// Values come back as they are stored, with no sRGB conversion. The GIL is released, and Ctrl-C
/// stops the work.
///
/// Args:
///     blocks: Any buffer of exactly Format.level_size(width, height, depth) bytes.
///     format: A name, such as "bc7-srgb", or a Format.
///     width: The image's width in texels.
///     height: The image's height in texels.
///     dtype: uint8, int8, uint16, int16, float16 or float32. The default is Format.dtype: uint8,
///         int8 for snorm formats, float16 for HDR ones.
///     rules: Whose rounding to reproduce: "spec", "mesa" or "swiftshader".
///     threads: The most threads to use; 0 means one for each core.
///     out: A writable array of shape (height, width) or (height, width, 1 to 4), with any strides
///         and any of the types above, which is filled and returned.
///     depth: The slices of a volume. Given this, the array has a first axis for them.
///     region: (x, y, width, height), or with depth (x, y, z, width, height, depth). Only this part
///         is decoded, and the array has its size.
///     swizzle: The source of each returned channel, from "rgba01". "bgra" gives BGRA pixels.
///     normal_map: The blocks were encoded with normal_map. Gives X, Y and the Z that makes a unit
///         vector as red, green and blue.
///     backend: "cpu", or for a whole image in a "fixed-" format "vulkan", with the same result.
///     device: As in encode().
///     progress: As in encode().
///
/// Raises:
///     TypeError: An argument or an array is of the wrong type.
///     texblock.Error: A value is wrong, or this build has no decoder for the format.
#[pyfunction]
#[pyo3(signature = (
    blocks, format, width, height, dtype=None, rules="spec", threads=0, out=None,
    *, depth=None, region=None, swizzle="rgba", normal_map=false, backend="cpu", device=None,
    progress=None
))]
pub fn decode<'py>(
    blocks: &Bound<'py, PyAny>,
    #[pyo3(from_py_with = arguments::format)] format: Format,
    width: i64,
    height: i64,
    dtype: Option<&Bound<'py, PyAny>>,
    rules: &str,
    threads: i64,
    out: Option<Bound<'py, PyAny>>,
    depth: Option<i64>,
    region: Option<Vec<i64>>,
    swizzle: &str,
    normal_map: bool,
    backend: &str,
    device: Option<vulkan::Choice>,
    progress: Option<&Bound<'py, PyAny>>,
) -> Result<Bound<'py, PyAny>> {
    let py = blocks.py();
    let device = vulkan::backend(py, backend, device)?;
    if device.is_some() && region.is_some() {
        raise!(InvalidArgumentError, "region needs backend=\"cpu\"");
    }
    let mut options = DecodeOptions::default();
    options.rules = rules.parse()?;
    options.swizzle = swizzle.parse()?;
    options.normal_map = normal_map;
    let decoder = Decoder::new(format, &options)?;

    let (extent, volume) = (arguments::extent(width, height, depth.unwrap_or(1))?, depth.is_some());
    let (origin, part) =
        region.map_or(Ok(([0; 3], extent)), |region| arguments::region(&region, volume))?;
    let blocks = arrays::level(&arrays::bytes_of(blocks)?, "blocks", format, extent)?;
    let dtype = dtype.map(|dtype| PyArrayDescr::new(py, dtype)).transpose()?;
    let Image { array, layout, sample_type, .. } = match out {
        Some(out) => given_image(&out, part, volume, dtype)?,
        None => {
            new_image(part, volume, dtype.map_or(arrays::dtype_of(py, format.sample_type()), Ok)?)?
        }
    };
    memory::transform(&blocks, &array, |from, to| {
        // The pitch is that of the array's first axis.
        let [row_pitch, slice_pitch] = if volume { [0, to.pitch] } else { [to.pitch, 0] };
        let mut pixels =
            PixelsMut::with_pitch(to.bytes, part, layout, sample_type, row_pitch, slice_pitch)?;
        schedule::run(py, threads, progress, |schedule| match device {
            Some(device) => device.decode(format, &options, from.bytes, &mut pixels, schedule),
            None => decoder.decode_region(from.bytes, extent, origin, &mut pixels, schedule),
        })
    })?;
    Ok(array.into_any())
}

fn new_image(extent: Extent, volume: bool, dtype: arrays::Dtype<'_>) -> Result<Image<'_>> {
    arrays::sample_type_of(&dtype, "dtype")?;
    let shape = [axes(extent, volume), vec![4]].concat();
    Image::new(numpy(dtype.py(), "empty", (shape, dtype))?.as_any(), "out", volume)
}

/// An array's axes before that of the channels.
fn axes(extent: Extent, volume: bool) -> Vec<u32> {
    [extent.depth, extent.height, extent.width][usize::from(!volume)..].to_vec()
}

fn given_image<'py>(
    out: &Bound<'py, PyAny>,
    extent: Extent,
    volume: bool,
    dtype: Option<arrays::Dtype<'py>>,
) -> Result<Image<'py>> {
    let image = Image::new(out, "out", volume)?;
    if image.extent != extent {
        let (shape, axes) = (out.getattr("shape")?, PyTuple::new(out.py(), axes(extent, volume))?);
        raise!(
            InvalidArgumentError,
            "out has the shape {shape}, but for a {extent} image it must begin {axes}"
        );
    }
    if let Some(dtype) = dtype
        && arrays::sample_type_of(&dtype, "dtype")? != image.sample_type
    {
        let actual = image.array.dtype();
        raise!(InvalidArgumentError, "dtype is {dtype}, but out is {actual}; leave dtype out");
    }
    Ok(image)
}
