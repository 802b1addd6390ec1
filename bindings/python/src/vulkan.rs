//! `devices` and `shader`, and the devices behind `backend="vulkan"`.

use std::sync::{Mutex, PoisonError};

use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyString};
use texblock::vulkan::{Adapter, Device, Shader};
use texblock::{Effort, Format};

use crate::arguments;
use crate::error::{InvalidArgumentError, Result, UnsupportedError, raise};

/// Opening a device and compiling its shaders is slow, so each stays open, with the process that opened it.
static OPEN: Mutex<Vec<(Option<String>, u32, &Device)>> = Mutex::new(Vec::new());

/// A `device` argument.
#[derive(FromPyObject)]
pub enum Choice {
    #[pyo3(annotation = "int")]
    Number(u32),
    #[pyo3(annotation = "str")]
    Name(String),
}

/// The device to work on, or `None` for the CPU.
pub fn backend(
    py: Python<'_>,
    name: &str,
    choice: Option<Choice>,
) -> Result<Option<&'static Device>> {
    let choice = choice.map(|choice| match choice {
        Choice::Number(number) => number.to_string(),
        Choice::Name(name) => name,
    });
    match name {
        "cpu" if choice.is_some() => {
            raise!(InvalidArgumentError, "device needs backend=\"vulkan\"")
        }
        "cpu" => return Ok(None),
        "vulkan" => {}
        _ => {
            raise!(InvalidArgumentError, "there is no backend {name:?}; use \"cpu\" or \"vulkan\"")
        }
    }
    py.detach(|| {
        let mut open = OPEN.lock().unwrap_or_else(PoisonError::into_inner);
        if open.iter().any(|it| it.1 != std::process::id()) {
            raise!(
                UnsupportedError,
                "a Vulkan driver does not survive a fork; start processes with \"spawn\""
            );
        }
        if let Some(found) = open.iter().find(|it| it.0 == choice) {
            return Ok(Some(found.2));
        }
        let device = Box::leak(Box::new(Device::open(choice.as_deref())?));
        open.push((choice, std::process::id(), device));
        Ok(Some(&*device))
    })
}

/// The Vulkan devices, from the likeliest to be fast.
///
/// Each is a dict of its "name", whether it "is_software", the block formats that it samples as
/// "sampled_formats", and as "fixed_rates" the bits per component that its hardware compresses "r8",
/// "rg8" and "rgba8" to.
///
/// Raises:
///     texblock.UnsupportedError: Vulkan is not installed, or has no driver.
#[pyfunction]
pub fn devices(py: Python<'_>) -> Result<Vec<Bound<'_, PyDict>>> {
    let describe = |adapter: Adapter| {
        let (dict, rates) = (PyDict::new(py), PyDict::new(py));
        for (format, of_format) in adapter.fixed_rates {
            rates.set_item(format.name(), of_format)?;
        }
        dict.set_item("name", adapter.name)?;
        dict.set_item("is_software", adapter.is_software)?;
        dict.set_item(
            "sampled_formats",
            Vec::from_iter(adapter.sampled_formats.into_iter().map(Format::name)),
        )?;
        dict.set_item("fixed_rates", rates)?;
        Ok(dict)
    };
    py.detach(Adapter::all)?.into_iter().map(describe).collect()
}

/// A compute shader, for pipelines of your own. It needs no Vulkan on the machine.
///
/// Args:
///     format: The format to encode.
///     effort: 0 to 2 is the low quality, 3 to 6 the medium, and 7 to 9 the high.
///     language: "wgsl" or "metal", which give str, or "spirv", which gives bytes.
///     decoder: Gives the decoder of a "fixed-" format, in place of its encoder.
///     mips: Gives the shader that makes mip levels, which takes no format.
///
/// Raises:
///     texblock.UnsupportedError: There is no such shader.
#[pyfunction]
#[pyo3(signature = (format=None, effort=Effort::NORMAL, language="wgsl", *, decoder=false, mips=false), text_signature = "(format=None, effort=4, language='wgsl', *, decoder=False, mips=False)")]
pub fn shader<'py>(
    py: Python<'py>,
    format: Option<&Bound<'py, PyAny>>,
    #[pyo3(from_py_with = arguments::effort)] effort: Effort,
    language: &str,
    decoder: bool,
    mips: bool,
) -> Result<Bound<'py, PyAny>> {
    let shader = match (format.map(arguments::format).transpose()?, decoder, mips) {
        (Some(format), false, false) => Shader::encoder(format, effort)?,
        (Some(format), true, false) => Shader::decoder(format)?,
        (None, false, true) => Shader::mips(),
        _ => raise!(InvalidArgumentError, "give a format, or else only mips=True"),
    };
    Ok(match language {
        "wgsl" => PyString::new(py, shader.wgsl()).into_any(),
        "metal" => PyString::new(py, shader.metal()).into_any(),
        "spirv" => PyBytes::new(
            py,
            &Vec::from_iter(shader.spirv().iter().flat_map(|word| word.to_le_bytes())),
        )
        .into_any(),
        _ => raise!(
            InvalidArgumentError,
            "there is no language {language:?}; use \"wgsl\", \"metal\" or \"spirv\""
        ),
    })
}
