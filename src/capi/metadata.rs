//! Metadata

use std::ffi::{CString, c_char, c_void};

use super::pointers::{Growable, aligned, items, text};
use super::status::{guard, txb_status};
use super::texture::txb_texture;
use super::view::letters;
use crate::error::{ensure, error};
use crate::{Metadata, Result, Swizzle};

/// A key and its value, which the library keeps but does not interpret. This struct never grows.
#[repr(C)]
pub struct txb_pair {
    /// A string that is not empty.
    pub key: *const c_char,
    /// Any bytes. Text should include its NUL.
    pub value: *const c_void,
    /// The number of those bytes.
    pub value_size: usize,
}

/// Some of `TXB_AXIS_X`, `TXB_AXIS_Y` and `TXB_AXIS_Z`, added together.
pub type txb_axes = u32;

/// Along a row, which usually runs right.
pub const TXB_AXIS_X: txb_axes = 1;
/// From row to row, which usually runs down.
pub const TXB_AXIS_Y: txb_axes = 2;
/// From slice to slice, which usually runs in.
pub const TXB_AXIS_Z: txb_axes = 4;

const AXES: [txb_axes; 3] = [TXB_AXIS_X, TXB_AXIS_Y, TXB_AXIS_Z];

/// How a texture's texels are meant to be read. The blocks are never changed to match.
#[repr(C)]
#[derive(Default)]
pub struct txb_metadata {
    /// The caller sets this to `sizeof(txb_metadata)`.
    pub struct_size: u32,
    /// Unless 0, the colour is already multiplied by alpha.
    pub premultiplied: u32,
    /// The swizzle to sample with, as a string. Empty means "rgba".
    pub swizzle: [c_char; 8],
    /// The axes along which texels run backwards.
    pub flipped: txb_axes,
    /// The colour primaries as the Khronos Data Format Specification numbers them, or 0 for sRGB's.
    pub color_primaries: u16,
    /// The transfer function as that specification numbers it, or 0 for the one that the format implies.
    pub transfer_function: u16,
    /// The other keys and values. It may be NULL if there are none.
    pub pairs: *const txb_pair,
    /// The number of those.
    pub pair_count: usize,
}

// SAFETY: integers and a raw pointer, with no gaps between them.
unsafe impl Growable for txb_metadata {}

/// Fills `metadata`, whose `struct_size` must be set.
///
/// Ownership: the pairs are the texture's, and hold until its metadata is set or it is destroyed.
/// Errors: only a NULL argument or a wrong `struct_size`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn txb_texture_metadata(
    texture: *const txb_texture,
    metadata: *mut txb_metadata,
) -> txb_status {
    // SAFETY: the caller's pointers are null, or a live handle and a struct of the size that it says.
    guard(|| unsafe {
        let txb_texture { texture, pairs: (pairs, _) } = aligned(texture, "texture")?.as_ref();
        let found = texture.metadata();
        let filled = txb_metadata {
            struct_size: 0,
            premultiplied: found.premultiplied.into(),
            swizzle: letters(found.swizzle),
            flipped: AXES
                .iter()
                .zip(found.flipped)
                .filter_map(|(axis, is)| is.then_some(axis))
                .sum(),
            color_primaries: found.color_primaries.into(),
            transfer_function: found.transfer_function.into(),
            pairs: if pairs.is_empty() { std::ptr::null() } else { pairs.as_ptr() },
            pair_count: pairs.len(),
        };
        filled.write(metadata, "metadata")
    })
}

/// Replaces all of a texture's metadata.
///
/// Ownership: everything is copied, so the pairs may be those that `txb_texture_metadata` gave.
/// Threading: no other call may be using the texture.
/// Errors: `TXB_ERROR_INVALID_ARGUMENT` for a field out of range, which changes nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn txb_texture_set_metadata(
    texture: *mut txb_texture,
    metadata: *const txb_metadata,
) -> txb_status {
    // SAFETY: the caller's pointers are null or as documented, and the texture is this call's alone.
    guard(|| unsafe {
        let metadata = read_metadata(&txb_metadata::read(metadata, "metadata")?)?;
        let handle = aligned(texture, "texture")?.as_mut();
        *handle.texture.metadata_mut() = metadata;
        handle.pairs = lend_pairs(handle.texture.metadata());
        Ok(())
    })
}

/// # Safety
/// The pairs are as many as it says, each with a string and a value of its size.
unsafe fn read_metadata(given: &txb_metadata) -> Result<Metadata> {
    let swizzle: String =
        given.swizzle.iter().take_while(|&&it| it != 0).map(|&it| char::from(it as u8)).collect();
    let byte = |value: u16, name| {
        u8::try_from(value).map_err(|_| {
            error!(InvalidArgument, "`metadata->{name}` is {value}, but must be under 256")
        })
    };
    let mut metadata = Metadata {
        premultiplied: given.premultiplied != 0,
        swizzle: if swizzle.is_empty() { Swizzle::default() } else { swizzle.parse()? },
        flipped: axes(given.flipped)?,
        color_primaries: byte(given.color_primaries, "color_primaries")?,
        transfer_function: byte(given.transfer_function, "transfer_function")?,
        ..Metadata::default()
    };
    // SAFETY: passes on the caller's promise.
    unsafe {
        for pair in items(given.pairs, given.pair_count, "metadata->pairs")? {
            let value: &[u8] = items(pair.value.cast(), pair.value_size, "value")?;
            let key = text(pair.key, "key")?;
            ensure!(!key.is_empty(), InvalidArgument, "a `key` is empty, but each pair needs one");
            metadata.pairs.insert(key.into(), value.into());
        }
    }
    Ok(metadata)
}

pub(super) fn axes(axes: txb_axes) -> Result<[bool; 3]> {
    ensure!(axes < 8, InvalidArgument, "{axes} is no sum of the TXB_AXIS_ constants");
    Ok(AXES.map(|axis| axes & axis != 0))
}

/// The pairs as C sees them, and the strings that their keys point to.
pub(super) fn lend_pairs(metadata: &Metadata) -> (Vec<txb_pair>, Vec<CString>) {
    let key =
        |key: &String| CString::new(key.as_str()).expect("keys come from NUL-terminated text");
    let keys: Vec<_> = metadata.pairs.keys().map(key).collect();
    let pair = |(key, value): (&CString, &Vec<u8>)| txb_pair {
        key: key.as_ptr(),
        value: value.as_ptr().cast(),
        value_size: value.len(),
    };
    (keys.iter().zip(metadata.pairs.values()).map(pair).collect(), keys)
}
