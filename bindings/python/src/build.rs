//! `build` and `choose_format`.

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList, PyString, PyTuple};
use texblock::{BuildOptions, Format, Pixels, Target, Texture};

use crate::arrays::{self, Image};
use crate::error::{Result, raise};
use crate::format::PyFormat;
use crate::texture::PyTexture;
use crate::{arguments, memory, schedule, vulkan};

/// Makes a texture from images, or from other textures in any format.
///
/// Unsigned integers are mapped to -1 to 1 for an -snorm format, and back for an unsigned one. The
/// first source's metadata is kept. The GIL is released, and Ctrl-C stops the work.
///
/// Args:
///     sources: A Texture, anything that encode() takes, or a list of them.
///     format: A name or a Format. A usage may change it to its -srgb or -hdr twin.
///     threads, backend, device, progress: As in encode().
///     usage: "color", "data", "normal" or "hdr": sets colour space, filtering, swizzle and error
///         metric together. Without one, values are stored as they are, and a Texture that is marked
///         as sRGB counts as "color".
///     arrangement: "array", "cube" or "volume". Several sources make an array by default.
///     mips: Makes the levels down to one texel, in place of any that a source has.
///     max_levels: The most levels to keep; 0 is no limit.
///     given_levels: So many sources in a row are the first levels of one image.
///     filter: "box", "kaiser" or "lanczos". By default box makes levels and lanczos resizes.
///     wrap: Filters across the edges, as a texture that repeats.
///     alpha_coverage: The reference of an alpha test, whose coverage each level keeps.
///     resize: (width, height), (width, height, depth), "pow2", "square" or "pow2-square".
///     flip: Those of "xyz" to store backwards.
///     premultiply: Multiplies colour by alpha, in linear light.
///     effort, weights, swizzle, alpha_threshold, normal_map, perceptual, alpha_weighted, hdr_alpha,
///     decode_mode: As in encode(). The swizzle comes before any filtering.
///
/// Raises:
///     TypeError: An argument or an array is of the wrong type.
///     texblock.Error: A value is wrong, or the sources do not fit together.
#[pyfunction]
#[pyo3(signature = (sources, format, *, threads=0, backend="cpu", device=None, progress=None, **options))]
pub fn build(
    sources: &Bound<'_, PyAny>,
    #[pyo3(from_py_with = arguments::format)] format: Format,
    threads: i64,
    backend: &str,
    device: Option<vulkan::Choice>,
    progress: Option<&Bound<'_, PyAny>>,
    options: Option<&Bound<'_, PyDict>>,
) -> Result<PyTexture> {
    let (py, options) = (sources.py(), build_options(options)?);
    let device = vulkan::backend(py, backend, device)?;
    with_textures(sources, |sources| {
        schedule::run(py, threads, progress, |schedule| match device {
            Some(device) => device.build(sources, format, &options, schedule),
            None => Texture::build(sources, format, &options, schedule),
        })
    })
    .map(PyTexture::from)
}

/// The best format to build() from these sources with these options. It goes by the usage, and by the
/// channels that the texels make use of.
///
/// Args:
///     sources: As in build().
///     supported: The formats that a device has, or "desktop", "mobile" or "apple-a7".
///     options: As in build(). Without a usage, floats count as HDR, and other RGB or RGBA as colour.
///
/// Raises:
///     texblock.UnsupportedError: No supported format suits the sources.
#[pyfunction]
#[pyo3(signature = (sources, supported, **options))]
pub fn choose_format(
    sources: &Bound<'_, PyAny>,
    supported: &Bound<'_, PyAny>,
    options: Option<&Bound<'_, PyDict>>,
) -> Result<PyFormat> {
    let (py, options) = (sources.py(), build_options(options)?);
    let supported = if supported.is_instance_of::<PyString>() {
        supported.extract::<String>()?.parse::<Target>()?.formats()
    } else {
        arguments::formats(supported)?
    };
    with_textures(sources, |sources| {
        Ok(PyFormat(py.detach(|| Format::choose(sources, &options, &supported))?))
    })
}

/// Runs `work` on the textures that are given, and on ones that view the arrays that are.
pub fn with_textures<T>(
    sources: &Bound<'_, PyAny>,
    work: impl FnOnce(&[&Texture]) -> Result<T>,
) -> Result<T> {
    let is_list = sources.is_instance_of::<PyList>() || sources.is_instance_of::<PyTuple>();
    let items: Vec<Bound<PyAny>> = if is_list { sources.extract()? } else { vec![sources.clone()] };
    let items = items
        .iter()
        .map(|item| arrays::convert("as_source", item))
        .collect::<PyResult<Vec<_>>>()?;
    let (mut given, mut images) = (Vec::new(), Vec::new());
    for item in &items {
        if let Ok(texture) = item.cast::<PyTexture>() {
            given.push(Some(texture.borrow()));
        } else {
            let volume = item.getattr("ndim")?.extract::<usize>()? == 4;
            let image = Image::new(item, "a source", volume)?;
            // Refuses an empty image, which has no memory to look at.
            Format::R8.check_extent(image.extent)?;
            images.push((memory::Span::readable(&image.array)?, image, volume));
            given.push(None);
        }
    }
    let mut views = Vec::new();
    for (span, Image { extent, layout, sample_type, .. }, volume) in &images {
        let rows = span.rows();
        let [row_pitch, slice_pitch] = if *volume { [0, rows.pitch] } else { [rows.pitch, 0] };
        views.push(Texture::from_pixels(&Pixels::with_pitch(
            rows.bytes,
            *extent,
            *layout,
            *sample_type,
            row_pitch,
            slice_pitch,
        )?)?);
    }
    let mut views = views.iter();
    work(&Vec::from_iter(
        given
            .iter()
            .filter_map(|given| given.as_ref().map(|it| &it.texture).or_else(|| views.next())),
    ))
}

pub fn build_options(keywords: Option<&Bound<'_, PyDict>>) -> Result<BuildOptions> {
    let mut options = BuildOptions::default();
    for (name, value) in keywords.into_iter().flatten() {
        let (name, encode) = (name.to_string(), &mut options.encode);
        let (text, count) =
            (|| value.extract::<String>(), || arguments::count(value.extract()?, &name));
        match name.as_str() {
            "usage" | "arrangement" | "filter" | "alpha_coverage" | "resize" if value.is_none() => {
            }
            "usage" => options.usage = Some(text()?.parse()?),
            "arrangement" => options.arrangement = Some(text()?.parse()?),
            "mips" => options.mips = value.extract()?,
            "max_levels" => options.max_levels = count()?,
            "given_levels" => options.given_levels = count()?,
            "filter" => options.filter = Some(text()?.parse()?),
            "wrap" => options.wrap = value.extract()?,
            "alpha_coverage" => options.alpha_coverage = Some(value.extract()?),
            "resize" => options.resize = Some(arguments::resize(&value)?),
            "flip" => options.flip = arguments::axes(&text()?)?,
            "premultiply" => options.premultiply = value.extract()?,
            "effort" => encode.effort = arguments::effort(&value)?,
            "weights" => encode.weights = value.extract()?,
            "swizzle" => encode.swizzle = text()?.parse()?,
            "alpha_threshold" => encode.alpha_threshold = value.extract()?,
            "normal_map" => encode.normal_map = value.extract()?,
            "perceptual" => encode.perceptual = value.extract()?,
            "alpha_weighted" => encode.alpha_weighted = value.extract()?,
            "hdr_alpha" => encode.hdr_alpha = value.extract()?,
            "decode_mode" => encode.decode_mode = text()?.parse()?,
            _ => raise!(PyTypeError, "got an unexpected keyword argument '{name}'"),
        }
    }
    Ok(options)
}
