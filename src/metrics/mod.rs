//! How far one image is from another.

mod rows;
mod smallest;
mod ssim;
mod sums;

use crate::error::ensure;
use crate::memory::check_room;
use crate::{Result, Schedule, Texture};
use rows::Rows;
use ssim::Similarity;
use sums::Sums;

/// The rows that a thread takes at a time.
const BAND: usize = 64;

/// What [`Texture::compare`] looks at. Start from the default and set fields.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct CompareOptions {
    /// The mip level, in both textures.
    pub level: u32,
    /// The array layer.
    pub layer: u32,
    /// The cube face.
    pub face: u32,
    /// How many channels count, from red on. 0 means those that both textures have.
    pub channels: usize,
    /// Red and green are the X and Y of unit vectors. By default only they count.
    pub normal_map: bool,
}

/// The differences between two images. Errors are on a scale from 0 to 255, whatever the sample type,
/// and a PSNR is infinite where there is none.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Metrics {
    /// How many channels counted, from red on.
    pub channels: usize,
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
    /// The mean structural similarity of the channels, in a Gaussian window of 11x11 texels. A
    /// smaller image has none.
    pub ssim: Option<f64>,
    /// For normal maps: the mean angle between vectors, in degrees.
    pub mean_angle: Option<f64>,
    /// The greatest such angle.
    pub max_angle: Option<f64>,
    /// If either is HDR: the PSNR of colour over the exposures from -10 to 10 stops, at gamma 2.2.
    pub mpsnr: Option<f64>,
    /// If either is HDR: the root of the mean squared distance between colours' binary logarithms.
    pub log_rmse: Option<f64>,
}

impl Texture<'_> {
    /// Measures how far one image of `other` is from that of this texture, the reference.
    ///
    /// Each is read as a shader would sample it under its swizzle, and upright. Values are compared as
    /// they are stored, so sRGB is not made linear. A signed format's -1 to 1 counts as 0 to 1.
    ///
    /// `error_map` gets each texel's RMSE, row by row.
    ///
    /// # Errors
    /// When the images differ in size or in being premultiplied, an option is out of range, the error
    /// map is too short, a decoder is missing, or the call is cancelled.
    pub fn compare(
        &self,
        other: &Texture,
        options: &CompareOptions,
        error_map: Option<&mut [f32]>,
        schedule: &Schedule,
    ) -> Result<Metrics> {
        let pair = Pair::new(self, other, options, schedule)?;
        let [width, height, depth] = pair.rows[0].extent().sides();
        let (texels, given) = (width * height * depth, error_map.as_ref().map(|map| map.len()));
        ensure!(
            given.is_none_or(|given| given >= texels),
            BufferTooSmall,
            "the error map has {} values, but the image has {texels} texels",
            given.unwrap_or_default()
        );

        check_room(Similarity::working_bytes(&pair))?;
        let bands = (0..depth)
            .flat_map(|z| (0..height).step_by(BAND).map(move |y| (z, y..height.min(y + BAND))));
        let mut results =
            Vec::from_iter(bands.map(|band| (band, Sums::default(), Similarity::default())));
        let (count, mut rest) = (results.len(), error_map);
        let tasks = results.iter_mut().map(|result| {
            let length = result.0.1.len() * width;
            (result, rest.as_mut().and_then(|rest| rest.split_off_mut(..length)))
        });
        schedule.run(tasks, count, height * depth, |(((z, rows), sums, similarity), map)| {
            *sums = Sums::of(&pair, *z, rows.clone(), map);
            *similarity = Similarity::of(&pair, *z, rows.clone());
            rows.len()
        })?;
        // Adding the bands in order keeps the result the same for any number of threads.
        let sums = results.iter().fold(Sums::default(), |total, band| total.and(&band.1));
        Ok(sums.metrics(&pair, Similarity::mean(results.iter().map(|band| &band.2))))
    }
}

/// The reference and the other image, and what to measure of them.
struct Pair<'a> {
    rows: [Rows<'a>; 2],
    channels: usize,
    is_normal_map: bool,
    is_hdr: bool,
}

impl<'a> Pair<'a> {
    fn new(
        reference: &'a Texture,
        other: &'a Texture,
        options: &CompareOptions,
        schedule: &Schedule,
    ) -> Result<Self> {
        let (textures, CompareOptions { channels, normal_map, .. }) =
            ([reference, other], *options);
        ensure!(
            channels <= 4,
            InvalidArgument,
            "the channels are {channels}, but must be 1 to 4, or 0"
        );
        ensure!(
            reference.metadata.premultiplied == other.metadata.premultiplied,
            InvalidArgument,
            "only one of the textures is premultiplied; premultiply the other too"
        );
        let has_snorm = textures.iter().any(|it| it.format.is_signed() && !it.format.is_hdr());
        let rows = [
            Rows::new(reference, options, has_snorm, schedule)?,
            Rows::new(other, options, has_snorm, schedule)?,
        ];
        let [first, second] = rows.each_ref().map(Rows::extent);
        ensure!(
            first == second,
            InvalidArgument,
            "the images are {first} and {second}; they must be of one size"
        );
        let channels = match channels {
            0 if normal_map => 2,
            0 => sampled_channels(reference).min(sampled_channels(other)),
            given => given,
        };
        let is_hdr = !has_snorm && !normal_map && textures.iter().any(|it| it.format.is_hdr());
        Ok(Self { rows, channels, is_normal_map: normal_map, is_hdr })
    }
}

/// Up to the last that the swizzle takes from a stored channel.
fn sampled_channels(texture: &Texture) -> usize {
    let is_stored =
        |&channel: &usize| texture.metadata.swizzle.source(channel) < texture.format.channels();
    (0..4).rfind(is_stored).map_or(1, |last| last + 1)
}
