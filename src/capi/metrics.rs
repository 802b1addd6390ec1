//! Measuring quality

use super::pointers::Growable;
use super::schedule::{scheduled, txb_schedule};
use super::status::{guard, txb_status};
use super::texture::{borrow, txb_texture};
use crate::error::ensure;
use crate::{CompareOptions, Metrics};

/// What to compare.
#[repr(C)]
#[derive(Default)]
pub struct txb_compare_options {
    /// `sizeof(txb_compare_options)`.
    pub struct_size: u32,
    /// The mip level, in both textures.
    pub level: u32,
    /// The array layer.
    pub layer: u32,
    /// The cube face.
    pub face: u32,
    /// How many channels count, from red on. 0 means those that both textures have.
    pub channels: u32,
    /// Unless 0: red and green are the X and Y of unit vectors. By default only they count.
    pub normal_map: u32,
}

// SAFETY: integers, with no gaps between them.
unsafe impl Growable for txb_compare_options {}

/// The differences between two images. Errors are on a scale from 0 to 255, whatever the sample type,
/// and a PSNR is infinite where there is none. A metric that does not apply is NaN.
#[repr(C)]
#[derive(Default)]
pub struct txb_metrics {
    /// `sizeof(txb_metrics)`.
    pub struct_size: u32,
    /// How many channels counted, from red on.
    pub channels: u32,
    /// The root of the mean squared error, over those channels.
    pub rmse: f64,
    /// The same as a peak signal-to-noise ratio, in dB.
    pub psnr: f64,
    /// That of red, green, blue and alpha alone, whether or not they counted.
    pub channel_rmse: [f64; 4],
    /// The same in dB.
    pub channel_psnr: [f64; 4],
    /// With each error in colour multiplied by the reference's alpha.
    pub alpha_weighted_rmse: f64,
    /// The same in dB.
    pub alpha_weighted_psnr: f64,
    /// The greatest error of any sample.
    pub max_error: f64,
    /// The mean structural similarity of the channels, for an image of at least 11x11 texels.
    pub ssim: f64,
    /// For normal maps: the mean angle between vectors, in degrees.
    pub mean_angle: f64,
    /// The greatest such angle.
    pub max_angle: f64,
    /// If either is HDR: the PSNR of colour over the exposures from -10 to 10 stops, at gamma 2.2.
    pub mpsnr: f64,
    /// If either is HDR: the root of the mean squared distance between colours' binary logarithms.
    pub log_rmse: f64,
}

// SAFETY: integers and floats, with no gaps between them.
unsafe impl Growable for txb_metrics {}

impl From<Metrics> for txb_metrics {
    fn from(it: Metrics) -> Self {
        Self {
            struct_size: 0,
            channels: it.channels as u32,
            rmse: it.rmse,
            psnr: it.psnr,
            channel_rmse: it.channel_rmse,
            channel_psnr: it.channel_psnr,
            alpha_weighted_rmse: it.alpha_weighted_rmse,
            alpha_weighted_psnr: it.alpha_weighted_psnr,
            max_error: it.max_error,
            ssim: it.ssim.unwrap_or(f64::NAN),
            mean_angle: it.mean_angle.unwrap_or(f64::NAN),
            max_angle: it.max_angle.unwrap_or(f64::NAN),
            mpsnr: it.mpsnr.unwrap_or(f64::NAN),
            log_rmse: it.log_rmse.unwrap_or(f64::NAN),
        }
    }
}

/// Measures how far one image of `other` is from that of `reference`. `txb_texture_from_pixels` makes
/// a texture of any pixels. `options` and `schedule` may be NULL, for the defaults.
///
/// Each is read as a shader would sample it under its swizzle, and upright. Values are compared as they
/// are stored, so sRGB is not made linear. A signed format's -1 to 1 counts as 0 to 1.
///
/// Unless it is NULL, `error_map` has room for `error_map_count` floats, and gets each texel's RMSE.
///
/// Threading: starts threads as `schedule` allows, and returns when they have finished.
/// Errors: `TXB_ERROR_INVALID_ARGUMENT` if the images differ in size or in being premultiplied;
/// `TXB_ERROR_BUFFER_TOO_SMALL`; `TXB_ERROR_UNSUPPORTED` without a decoder; `TXB_ERROR_OUT_OF_MEMORY`;
/// `TXB_ERROR_CANCELLED`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn txb_texture_compare(
    reference: *const txb_texture,
    other: *const txb_texture,
    options: *const txb_compare_options,
    schedule: *const txb_schedule,
    metrics: *mut txb_metrics,
    error_map: *mut f32,
    error_map_count: usize,
) -> txb_status {
    // SAFETY: the caller's pointers are null or as documented, and the error map is this call's alone.
    guard(|| unsafe {
        let txb_compare_options { level, layer, face, channels, normal_map, .. } =
            txb_compare_options::read_optional(options, "options")?;
        let options = CompareOptions {
            level,
            layer,
            face,
            channels: channels as usize,
            normal_map: normal_map != 0,
        };
        txb_metrics::size(metrics, "metrics")?;
        ensure!(
            error_map.is_aligned() && error_map_count <= isize::MAX as usize / 4,
            InvalidArgument,
            "`error_map` is not aligned, or `error_map_count` is more than any array has"
        );
        let error_map = (!error_map.is_null())
            .then(|| std::slice::from_raw_parts_mut(error_map, error_map_count));
        let (reference, other) = (borrow(reference)?, borrow(other)?);
        let found = scheduled(schedule, |schedule| {
            reference.compare(other, &options, error_map, schedule)
        })?;
        txb_metrics::from(found).write(metrics, "metrics")
    })
}
