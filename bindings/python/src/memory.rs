//! Lends arrays' memory to the library, going through a copy only where it must.

#![allow(unsafe_code)]

use std::ops::Range;
use std::slice;

use numpy::ndarray::ArrayView1;
use numpy::npyffi::_PyArray_GET_ITEM_DATA;
use numpy::{PyArray1, PyArrayDescrMethods, PyUntypedArrayMethods};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyMemoryView};

use crate::arrays::{Array, numpy};
use crate::error::{InvalidArgumentError, Result, raise};
use crate::texture::PyTexture;

/// Packed rows in native byte order, a fixed distance apart.
pub struct Rows<Bytes> {
    pub bytes: Bytes,
    pub pitch: usize,
}

/// Runs `work` from one array into another. Each has rows along its first axis, and is not empty.
pub fn transform<'py>(
    input: &Array<'py>,
    output: &Array<'py>,
    work: impl FnOnce(Rows<&[u8]>, Rows<&mut [u8]>) -> Result<()>,
) -> Result<()> {
    if !is_writable(output)? {
        raise!(InvalidArgumentError, "out is read-only; pass a writable one, or none");
    }
    let source = Span::readable(input)?;
    let target = match Span::of(output).filter(|span| !span.overlaps(&source)) {
        Some(span) => span,
        None => Span::fresh(output)?,
    };
    // SAFETY: each span lies within an array that it keeps alive, the target is writable, and the
    // two do not overlap. As with NumPy's own functions, it is for the program to keep its other
    // threads away from the arrays meanwhile.
    let (from, to) = unsafe {
        let from = slice::from_raw_parts(source.start, source.len);
        (from, slice::from_raw_parts_mut(target.start, target.len))
    };
    work(Rows { bytes: from, pitch: source.pitch }, Rows { bytes: to, pitch: target.pitch })?;
    if target.array.is(output) { Ok(()) } else { copy(&target.array, output) }
}

/// The bytes of a flat array, and an object that the caller must keep for as long as it uses them.
/// They are a copy unless they belong to a `bytes`, since the program might change or reuse any other.
pub fn lend(array: &Array<'_>) -> Result<(&'static [u8], Py<PyAny>)> {
    if array.is_empty() {
        return Ok((&[], array.py().None()));
    }
    let span = if is_immutable(array) { Span::readable(array)? } else { Span::copied(array)? };
    // SAFETY: the span lies within the array that goes with it, which nothing writes to.
    Ok((unsafe { slice::from_raw_parts(span.start, span.len) }, span.array.into_any().unbind()))
}

/// A read-only array over some of a texture's blocks.
pub fn share(blocks: &[u8], owner: &Bound<'_, PyTexture>) -> Result<Py<PyAny>> {
    // SAFETY: the array keeps the texture alive, and no method of that moves or changes its blocks.
    let array =
        unsafe { PyArray1::borrow_from_array(&ArrayView1::from(blocks), owner.clone().into_any()) };
    array.getattr("flags")?.setattr("writeable", false)?;
    Ok(array.into_any().unbind())
}

/// Whether an array is a view, through any others, of a `bytes`.
fn is_immutable(array: &Array<'_>) -> bool {
    let mut owners = std::iter::successors(Some(array.as_any().clone()), |view| {
        view.getattr(if view.is_instance_of::<PyMemoryView>() { "obj" } else { "base" }).ok()
    });
    owners.any(|owner| owner.is_instance_of::<PyBytes>())
}

fn is_writable(array: &Array<'_>) -> PyResult<bool> {
    array.getattr("flags")?.getattr("writeable")?.is_truthy()
}

/// An array's memory, from its first element to its last.
pub struct Span<'py> {
    array: Array<'py>,
    start: *mut u8,
    len: usize,
    pitch: usize,
}

impl<'py> Span<'py> {
    /// The memory of an array that is not empty, or of a copy if that is not laid out as [`Rows`].
    pub fn readable(array: &Array<'py>) -> Result<Self> {
        Self::of(array).map_or_else(|| Self::copied(array), Ok)
    }

    pub fn rows(&self) -> Rows<&[u8]> {
        // SAFETY: the span lies within an array that it keeps alive. As with NumPy's own functions, it
        // is for the program to keep its other threads away from the array meanwhile.
        Rows { bytes: unsafe { slice::from_raw_parts(self.start, self.len) }, pitch: self.pitch }
    }

    fn copied(array: &Array<'py>) -> Result<Self> {
        let span = Self::fresh(array)?;
        copy(array, &span.array)?;
        Ok(span)
    }

    /// The array's own memory, if it is laid out as [`Rows`].
    fn of(array: &Array<'py>) -> Option<Self> {
        let dtype = array.dtype();
        if dtype.is_native_byteorder() == Some(false) {
            return None;
        }
        // The stride of an axis of length 1 means nothing.
        let mut axes = array.shape().iter().copied().zip(array.strides().iter().copied());
        let (rows, row_stride) = axes.next()?;
        let row = axes.try_rfold(dtype.itemsize(), |packed, (length, stride)| {
            (length == 1 || usize::try_from(stride) == Ok(packed)).then(|| packed * length)
        })?;
        let pitch = if rows == 1 { row } else { usize::try_from(row_stride).ok()? };
        let len = pitch.checked_mul(rows.checked_sub(1)?)?.checked_add(row)?;
        // SAFETY: `array` is a live NumPy array.
        let start = unsafe { (*_PyArray_GET_ITEM_DATA(array.as_array_ptr())).data.cast() };
        (pitch >= row).then(|| Self { array: array.clone(), start, len, pitch })
    }

    /// A new array of the same shape and type.
    fn fresh(like: &Array<'py>) -> Result<Self> {
        let dtype = like.dtype().call_method1("newbyteorder", ("=",))?;
        let array = numpy(like.py(), "empty", (like.shape(), dtype))?;
        Ok(Self::of(&array).expect("a new array is packed and in native byte order"))
    }

    fn addresses(&self) -> Range<usize> {
        self.start.addr()..self.start.addr() + self.len
    }

    fn overlaps(&self, other: &Self) -> bool {
        let (ours, theirs) = (self.addresses(), other.addresses());
        ours.start < theirs.end && theirs.start < ours.end
    }
}

fn copy(from: &Array<'_>, to: &Array<'_>) -> Result<()> {
    from.py().import("numpy")?.call_method1("copyto", (to, from))?;
    Ok(())
}
