//! Decoding

use std::ffi::{c_char, c_void};
use std::ops::Range;

use super::buffers::Buffers;
use super::format::txb_format;
use super::pointers::{Growable, aligned, constant, create, destroy};
use super::schedule::{scheduled, txb_schedule};
use super::status::{guard, txb_status};
use super::view::{swizzle, txb_extent, txb_view};
use crate::error::ensure;
use crate::pixels::Shape;
use crate::{DecodeOptions, Decoder, Extent, Format, Result, Rules, Schedule};

/// One of the `TXB_RULES_` constants: whose rounding to reproduce, where decoders differ.
pub type txb_rules = u32;

/// The Khronos Data Format Specification's. The default.
pub const TXB_RULES_SPEC: txb_rules = 0;
/// Mesa's.
pub const TXB_RULES_MESA: txb_rules = 1;
/// SwiftShader's.
pub const TXB_RULES_SWIFTSHADER: txb_rules = 2;

const RULES: &[(txb_rules, Rules)] = &[
    (TXB_RULES_SPEC, Rules::Spec),
    (TXB_RULES_MESA, Rules::Mesa),
    (TXB_RULES_SWIFTSHADER, Rules::SwiftShader),
];

/// The settings of a decoder.
#[repr(C)]
#[derive(Default)]
pub struct txb_decode_options {
    /// `sizeof(txb_decode_options)`.
    pub struct_size: u32,
    /// Whose rounding to reproduce.
    pub rules: txb_rules,
    /// The source of each decoded channel: four of "rgba01", such as "rrr1". NULL means "rgba".
    pub swizzle: *const c_char,
    /// Unless 0: the blocks were encoded with `normal_map`. Gives X, Y and the Z that makes a unit
    /// vector as red, green and blue, before the swizzle.
    pub normal_map: u32,
    /// Must be 0.
    pub reserved: u32,
}

// SAFETY: integers and a raw pointer, with no gaps between them.
unsafe impl Growable for txb_decode_options {}

/// A format with its settings. It never changes, so any number of threads may use it at once.
pub struct txb_decoder(Decoder);

/// Makes a decoder. `options` may be NULL, for the defaults.
///
/// Ownership: the caller passes `*decoder` to `txb_decoder_destroy`. It is NULL after a failure.
/// Errors: `TXB_ERROR_UNKNOWN_FORMAT`; `TXB_ERROR_UNSUPPORTED` if the format lacks
/// `TXB_CAN_DECODE`; `TXB_ERROR_INVALID_ARGUMENT` for an option out of range, or as in
/// `txb_instruction_set`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn txb_decoder_create(
    format: txb_format,
    options: *const txb_decode_options,
    decoder: *mut *mut txb_decoder,
) -> txb_status {
    // SAFETY: the caller's pointers are null, or options and a writable result.
    unsafe {
        create(decoder, "decoder", || {
            Decoder::new(Format::from_id(format)?, &read_options(options)?).map(txb_decoder)
        })
    }
}

/// Frees a decoder. NULL is ignored.
///
/// Threading: no other call may be using it.
/// Errors: none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn txb_decoder_destroy(decoder: *mut txb_decoder) -> txb_status {
    // SAFETY: the caller gives up a handle from `txb_decoder_create`.
    unsafe { destroy(decoder) }
}

/// Decodes a level of blocks into an image. `schedule` may be NULL, for all cores and no callback.
///
/// Any bytes decode, to what a shader would sample. `view` gives the size of the level too.
///
/// Ownership: `blocks` is only read. `pixels` must not overlap it.
/// Threading: starts threads as `schedule` allows, and returns when they have finished.
/// Errors: those of `txb_view_size` and `txb_format_level_size`; `TXB_ERROR_BUFFER_TOO_SMALL`;
/// `TXB_ERROR_INVALID_ARGUMENT` if the buffers overlap; `TXB_ERROR_CANCELLED`, which leaves
/// `pixels` partly written.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn txb_decode(
    decoder: *const txb_decoder,
    view: *const txb_view,
    blocks: *const c_void,
    blocks_size: usize,
    pixels: *mut c_void,
    pixels_size: usize,
    schedule: *const txb_schedule,
) -> txb_status {
    // SAFETY: the caller's pointers are null or as documented, and `pixels` is this call's alone.
    guard(|| unsafe {
        let decoder = &aligned(decoder, "decoder")?.as_ref().0;
        let mut buffers = Buffers::new(
            decoder.format(),
            None,
            view,
            (pixels, pixels_size),
            (blocks, blocks_size),
        )?;
        let (blocks, mut pixels) = buffers.for_decode(0, buffers.shape);
        scheduled(schedule, |schedule| decoder.decode(blocks, &mut pixels, schedule))
    })
}

/// A texel's place, from the top left of the first slice. This struct never grows.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct txb_origin {
    /// The column.
    pub x: u32,
    /// The row.
    pub y: u32,
    /// The slice.
    pub z: u32,
}

/// Decodes the part of a level that starts at `origin` and has the size of `view`.
///
/// `extent` and `blocks` are the whole level's. The part need not line up with blocks, and only the
/// blocks that it needs are read.
///
/// Ownership: as for `txb_decode`.
/// Threading: as for `txb_decode`. With one thread it allocates nothing unless it fails. The call has all
/// of `pixels` from its first texel to its last to itself, so calls at once must not share texel rows.
/// Errors: those of `txb_decode`; `TXB_ERROR_INVALID_ARGUMENT` if the part reaches outside the level.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn txb_decode_region(
    decoder: *const txb_decoder,
    extent: txb_extent,
    origin: txb_origin,
    view: *const txb_view,
    blocks: *const c_void,
    blocks_size: usize,
    pixels: *mut c_void,
    pixels_size: usize,
    schedule: *const txb_schedule,
) -> txb_status {
    // SAFETY: the caller's pointers are null or as documented, and `pixels` is this call's alone.
    guard(|| unsafe {
        let (decoder, extent) = (&aligned(decoder, "decoder")?.as_ref().0, extent.into());
        let mut buffers = Buffers::new(
            decoder.format(),
            Some(extent),
            view,
            (pixels, pixels_size),
            (blocks, blocks_size),
        )?;
        let (blocks, mut pixels) = buffers.for_decode(0, buffers.shape);
        let txb_origin { x, y, z } = origin;
        scheduled(schedule, |schedule| {
            decoder.decode_region(blocks, extent, [x, y, z], &mut pixels, schedule)
        })
    })
}

/// Decodes some block rows, counted through all slices, for callers with their own job system.
///
/// The other arguments are those of `txb_decode`: the whole level and the whole image. Only the
/// texels that these rows cover are written.
///
/// Ownership: as for `txb_decode`.
/// Threading: runs on the calling thread, and allocates nothing unless it fails. Threads may decode
/// different rows of the same buffers at once, while nothing writes to any part of `blocks`.
/// Errors: those of `txb_decode`, but for cancellation; `TXB_ERROR_INVALID_ARGUMENT` for rows past
/// the end; `TXB_ERROR_UNSUPPORTED` if a block covers several of the image's slices.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn txb_decode_rows(
    decoder: *const txb_decoder,
    view: *const txb_view,
    blocks: *const c_void,
    blocks_size: usize,
    pixels: *mut c_void,
    pixels_size: usize,
    first_row: usize,
    row_count: usize,
) -> txb_status {
    // SAFETY: the caller's pointers are null or as documented, and these rows are this call's alone.
    guard(|| unsafe {
        let decoder = &aligned(decoder, "decoder")?.as_ref().0;
        let mut buffers = Buffers::new(
            decoder.format(),
            None,
            view,
            (pixels, pixels_size),
            (blocks, blocks_size),
        )?;
        let (format, whole) = (decoder.format(), buffers.shape);
        for band in bands(format, whole.extent, buffers.rows(first_row, row_count)?)? {
            let offset = whole.offset(0, band.y, band.z);
            let part = Shape { extent: Extent::new(whole.extent.width, band.height), ..whole };
            let (blocks, mut pixels) = buffers.for_decode(offset, part);
            let origin = [0, band.y as u32, band.z as u32];
            decoder.decode_region(
                blocks,
                whole.extent,
                origin,
                &mut pixels,
                &Schedule::threads(1),
            )?;
        }
        Ok(())
    })
}

/// The texel rows that some block rows of one slice cover.
struct Band {
    y: usize,
    z: usize,
    height: u32,
}

/// Cuts checked block rows where slices end, and leaves out any that cover no texel.
fn bands(format: Format, extent: Extent, rows: Range<usize>) -> Result<impl Iterator<Item = Band>> {
    let block = format.block_extent();
    // The texels of such a row would lie among those of other rows, so no `&mut` could hold them.
    ensure!(
        block.depth.min(extent.depth) == 1,
        Unsupported,
        "a block of {format} covers several slices; use txb_decode_region"
    );
    let per_slice = format.blocks(extent).height as usize;
    let texel_row = move |row: usize| (row * block.height as usize).min(extent.height as usize);
    Ok((rows.start / per_slice..rows.end.div_ceil(per_slice)).filter_map(move |z| {
        let top = z * per_slice;
        let rows = rows.start.max(top)..rows.end.min(top + per_slice);
        let (y, bottom) = (texel_row(rows.start - top), texel_row(rows.end - top));
        (y < bottom).then_some(Band { y, z, height: (bottom - y) as u32 })
    }))
}

/// # Safety
/// `options` is null, or a struct of the size that it says whose swizzle is null or a C string.
pub(super) unsafe fn read_options(options: *const txb_decode_options) -> Result<DecodeOptions> {
    // SAFETY: both calls pass on the caller's promise.
    unsafe {
        let given = txb_decode_options::read_optional(options, "options")?;
        let rules = constant(given.rules, "TXB_RULES_", RULES)?;
        let reserved = given.reserved;
        ensure!(reserved == 0, Unsupported, "`options->reserved` is {reserved}, but must be 0");
        Ok(DecodeOptions {
            rules,
            swizzle: swizzle(given.swizzle)?,
            normal_map: given.normal_map != 0,
        })
    }
}
