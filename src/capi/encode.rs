//! Encoding

use std::ffi::{c_char, c_void};

use super::buffers::Buffers;
use super::format::txb_format;
use super::pointers::{Growable, aligned, constant, create, destroy};
use super::schedule::{scheduled, txb_schedule};
use super::status::{guard, txb_status};
use super::view::{swizzle, txb_view};
use crate::error::error;
use crate::{DecodeMode, Effort, EncodeOptions, Encoder, Format, Result};

/// How hard an encoder searches: `TXB_EFFORT_REALTIME`, or 1 to 9. More scores better on average.
///
/// 0 is the default, as in every field, and stands for `TXB_EFFORT_NORMAL`.
pub type txb_effort = i32;

/// Effort 0, the fastest.
pub const TXB_EFFORT_REALTIME: txb_effort = -1;
/// For previews and quick builds.
pub const TXB_EFFORT_FAST: txb_effort = 2;
/// The default.
pub const TXB_EFFORT_NORMAL: txb_effort = 4;
/// For builds that ship.
pub const TXB_EFFORT_HIGH: txb_effort = 7;
/// The best, whatever the time.
pub const TXB_EFFORT_MAX: txb_effort = 9;

const _: () = assert!(
    TXB_EFFORT_FAST == Effort::FAST.level() as txb_effort
        && TXB_EFFORT_NORMAL == Effort::NORMAL.level() as txb_effort
        && TXB_EFFORT_HIGH == Effort::HIGH.level() as txb_effort
        && TXB_EFFORT_MAX == Effort::MAX.level() as txb_effort
);

/// An `alpha_threshold` that makes no texel transparent.
pub const TXB_ALPHA_THRESHOLD_NEVER: f32 = -1.0;

/// One of the `TXB_DECODE_MODE_` constants: the precision at which linear LDR ASTC, or unsigned EAC
/// that was made from bytes, is decoded, for an encoder to aim at. A block is valid under either.
pub type txb_decode_mode = u32;

/// Bytes for an image of unsigned bytes, and half floats for any other. The default.
pub const TXB_DECODE_MODE_AUTO: txb_decode_mode = 0;
/// Bytes, which a GPU gives if asked to.
pub const TXB_DECODE_MODE_UNORM8: txb_decode_mode = 1;
/// What a GPU gives by default: half floats, or all of EAC's 11 bits.
pub const TXB_DECODE_MODE_FLOAT16: txb_decode_mode = 2;

const DECODE_MODES: &[(txb_decode_mode, DecodeMode)] = &[
    (TXB_DECODE_MODE_AUTO, DecodeMode::Auto),
    (TXB_DECODE_MODE_UNORM8, DecodeMode::Unorm8),
    (TXB_DECODE_MODE_FLOAT16, DecodeMode::Float16),
];

/// The settings of an encoder.
#[repr(C)]
#[derive(Default)]
pub struct txb_encode_options {
    /// `sizeof(txb_encode_options)`.
    pub struct_size: u32,
    /// How hard to search.
    pub effort: txb_effort,
    /// The source of each stored channel: four of "rgba01", such as "rrr1". NULL means "rgba".
    pub swizzle: *const c_char,
    /// How much the error in each stored channel counts: finite, and not negative. Four zeroes mean
    /// four ones.
    pub weights: [f32; 4],
    /// In bc1a and etc2-rgba1, a texel with less alpha than this becomes transparent. At most 1;
    /// 0 means 0.5.
    pub alpha_threshold: f32,
    /// Unless 0: red and green are the X and Y of unit vectors. They are stored as "gggr" in bc3, as
    /// "rrrg" in ASTC, which minimises the angle, and in red and green elsewhere.
    pub normal_map: u32,
    /// Unless 0: weighs red, green and blue by how bright they look. In a normal map it prefers
    /// errors that vary little from texel to texel.
    pub perceptual: u32,
    /// Unless 0: in ASTC, colour counts for less where it is more transparent.
    pub alpha_weighted: u32,
    /// Unless 0: in HDR ASTC, alpha is always stored on the logarithmic scale that colour has.
    pub hdr_alpha: u32,
    /// How linear LDR ASTC or unsigned EAC will be decoded.
    pub decode_mode: txb_decode_mode,
}

// SAFETY: integers, floats and a raw pointer, with no gaps between them.
unsafe impl Growable for txb_encode_options {}

/// A format with its settings. It never changes, so any number of threads may use it at once.
pub struct txb_encoder(Encoder);

/// Makes an encoder. `options` may be NULL, for the defaults.
///
/// Ownership: the caller passes `*encoder` to `txb_encoder_destroy`. It is NULL after a failure.
/// Errors: `TXB_ERROR_UNKNOWN_FORMAT`; `TXB_ERROR_UNSUPPORTED` if the format lacks
/// `TXB_CAN_ENCODE`; `TXB_ERROR_INVALID_ARGUMENT` for an option out of range, or as in
/// `txb_instruction_set`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn txb_encoder_create(
    format: txb_format,
    options: *const txb_encode_options,
    encoder: *mut *mut txb_encoder,
) -> txb_status {
    // SAFETY: the caller's pointers are null, or options and a writable result.
    unsafe {
        create(encoder, "encoder", || {
            Encoder::new(Format::from_id(format)?, &read_options(options)?).map(txb_encoder)
        })
    }
}

/// Frees an encoder. NULL is ignored.
///
/// Threading: no other call may be using it.
/// Errors: none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn txb_encoder_destroy(encoder: *mut txb_encoder) -> txb_status {
    // SAFETY: the caller gives up a handle from `txb_encoder_create`.
    unsafe { destroy(encoder) }
}

/// Encodes an image into a level of blocks. `schedule` may be NULL, for all cores and no callback.
///
/// Ownership: `pixels` is only read. `blocks` must not overlap it.
/// Threading: starts threads as `schedule` allows, and returns when they have finished.
/// Errors: those of `txb_view_size` and `txb_format_level_size`; `TXB_ERROR_BUFFER_TOO_SMALL`;
/// `TXB_ERROR_INVALID_ARGUMENT` if the buffers overlap; `TXB_ERROR_CANCELLED`, which leaves
/// `blocks` partly written.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn txb_encode(
    encoder: *const txb_encoder,
    view: *const txb_view,
    pixels: *const c_void,
    pixels_size: usize,
    blocks: *mut c_void,
    blocks_size: usize,
    schedule: *const txb_schedule,
) -> txb_status {
    // SAFETY: the caller's pointers are null or as documented, and `blocks` is this call's alone.
    guard(|| unsafe {
        let encoder = &aligned(encoder, "encoder")?.as_ref().0;
        let mut buffers = Buffers::new(
            encoder.format(),
            None,
            view,
            (pixels, pixels_size),
            (blocks, blocks_size),
        )?;
        let (pixels, blocks) = buffers.for_encode(&buffers.all_rows())?;
        scheduled(schedule, |schedule| encoder.encode(&pixels, blocks, schedule))
    })
}

/// Encodes some block rows, counted through all slices, for callers with their own job system.
///
/// The other arguments are those of `txb_encode`: the whole image and the whole level. Only these
/// rows of `blocks` are written, with the bytes that `txb_encode` would give them.
///
/// Ownership: as for `txb_encode`.
/// Threading: runs on the calling thread, and allocates nothing unless it fails. Threads may encode
/// different rows of the same buffers at once, while nothing writes to any part of `pixels`.
/// Errors: those of `txb_encode`, but for cancellation; `TXB_ERROR_INVALID_ARGUMENT` for rows past
/// the end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn txb_encode_rows(
    encoder: *const txb_encoder,
    view: *const txb_view,
    pixels: *const c_void,
    pixels_size: usize,
    blocks: *mut c_void,
    blocks_size: usize,
    first_row: usize,
    row_count: usize,
) -> txb_status {
    // SAFETY: the caller's pointers are null or as documented, and these rows are this call's alone.
    guard(|| unsafe {
        let encoder = &aligned(encoder, "encoder")?.as_ref().0;
        let mut buffers = Buffers::new(
            encoder.format(),
            None,
            view,
            (pixels, pixels_size),
            (blocks, blocks_size),
        )?;
        let rows = buffers.rows(first_row, row_count)?;
        let (pixels, blocks) = buffers.for_encode(&rows)?;
        encoder.encode_rows(&pixels, rows, blocks)
    })
}

/// # Safety
/// `options` is null, or a struct of the size that it says whose swizzle is null or a C string.
pub(super) unsafe fn read_options(options: *const txb_encode_options) -> Result<EncodeOptions> {
    // SAFETY: passes on the caller's promise.
    let given = unsafe { txb_encode_options::read_optional(options, "options")? };

    let default = EncodeOptions::default();
    Ok(EncodeOptions {
        effort: effort(given.effort)?,
        // SAFETY: passes on the caller's promise.
        swizzle: unsafe { swizzle(given.swizzle)? },
        weights: if given.weights == [0.0; 4] { default.weights } else { given.weights },
        alpha_threshold: match given.alpha_threshold {
            0.0 => default.alpha_threshold,
            TXB_ALPHA_THRESHOLD_NEVER => 0.0,
            threshold => threshold,
        },
        normal_map: given.normal_map != 0,
        perceptual: given.perceptual != 0,
        alpha_weighted: given.alpha_weighted != 0,
        hdr_alpha: given.hdr_alpha != 0,
        decode_mode: constant(given.decode_mode, "TXB_DECODE_MODE_", DECODE_MODES)?,
    })
}

pub(super) fn effort(effort: txb_effort) -> Result<Effort> {
    match effort {
        0 => Ok(Effort::default()),
        TXB_EFFORT_REALTIME => Ok(Effort::REALTIME),
        1..=TXB_EFFORT_MAX => Effort::new(effort.cast_unsigned()),
        _ => Err(error!(
            InvalidArgument,
            "`options->effort` is {effort}; use TXB_EFFORT_REALTIME, 1 to 9, or 0 for the default"
        )),
    }
}
