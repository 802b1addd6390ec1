//! What a texture would be without loss, and the smallest format that comes near enough to that.

use super::sums::Sums;
use super::{CompareOptions, Pair, sampled_channels};
use crate::error::{ensure, error};
use crate::{BuildOptions, Format, Result, Schedule, Texture, Usage};

impl Texture<'_> {
    /// What [`build`](Self::build) would give if this format lost nothing: an uncompressed RGBA texture
    /// with the same size, levels and colour space, to [`compare`](Self::compare) the real one with.
    ///
    /// It is for the command line, and no part of the API.
    #[doc(hidden)]
    pub fn build_original(
        sources: &[&Texture],
        format: Format,
        options: &BuildOptions,
        schedule: &Schedule,
    ) -> Result<Texture<'static>> {
        let keeps_floats = format.is_signed() && sources.iter().any(|it| it.format.is_hdr());
        let plain = match format {
            // Floats would hold its vectors signed.
            _ if options.is_normal_map() && !format.is_signed() => Format::RGBA16,
            _ if format.is_hdr() || keeps_floats || options.usage == Some(Usage::Hdr) => {
                Format::RGBA32F
            }
            _ if format.is_srgb() => Format::RGBA8_SRGB,
            _ => Format::RGBA16,
        };
        Self::build(sources, plain, options, schedule)
    }
}

impl Format {
    /// The candidate that takes the least memory and still reaches this PSNR in each image of level 0,
    /// when it is [built](Texture::build) from these sources. Among those of one size, the best wins.
    ///
    /// The channels that count are those of the sources, less an alpha that is opaque. HDR is scored by
    /// mPSNR. Candidates that cannot have the size are passed over.
    ///
    /// # Errors
    /// When no candidate is good enough, or as in `build`.
    pub fn smallest(
        sources: &[&Texture],
        options: &BuildOptions,
        candidates: &[Self],
        psnr: f64,
        schedule: &Schedule,
    ) -> Result<Self> {
        ensure!(!psnr.is_nan(), InvalidArgument, "the PSNR to reach is not a number");
        let options = BuildOptions { mips: false, max_levels: 1, ..options.clone() };
        let extent = options.extent_for(sources)?;
        let mut sized = Vec::from_iter(
            candidates.iter().filter_map(|&it| Some((it.level_size(extent).ok()?, it))),
        );
        sized.sort_by_key(|&(size, _)| size);

        // Progress is counted in candidates. Within one, the call can only be cancelled.
        let (mut best, mut done) = (None::<(Self, f64)>, 0);
        for same_size in sized.chunk_by(|a, b| a.0 == b.0) {
            for &(_, format) in same_size {
                let wait = |_, _| schedule.tell(done, sized.len() as u64);
                let score = score(sources, format, &options, &schedule.with_progress(&wait))?;
                (best, done) =
                    (best.filter(|best| best.1 >= score).or(Some((format, score))), done + 1);
            }
            if let Some((format, _)) = best.filter(|best| best.1 >= psnr) {
                return schedule.report(sized.len(), sized.len()).map(|()| format);
            }
        }
        Err(match best {
            Some((format, score)) => error!(
                Unsupported,
                "no candidate reaches {psnr} dB; the best is {format}, with {score:.2} dB"
            ),
            None => {
                error!(InvalidArgument, "no candidate can hold a {extent} image; give one that can")
            }
        })
    }
}

/// The least PSNR of any image.
fn score(
    sources: &[&Texture],
    format: Format,
    options: &BuildOptions,
    schedule: &Schedule,
) -> Result<f64> {
    let built = Texture::build(sources, format, options, schedule)?;
    let original = Texture::build_original(sources, built.format, options, schedule)?;
    let normal_map = options.is_normal_map();
    let is_swizzled = options.encode.swizzle != Default::default();
    let given = sources
        .iter()
        .map(|it| if is_swizzled { 4 } else { sampled_channels(it) })
        .fold(1, usize::max);

    let mut least = f64::INFINITY;
    for (layer, face) in built.shape().layers_and_faces() {
        let choice = CompareOptions { level: 0, layer, face, channels: 0, normal_map };
        let mut pair = Pair::new(&original, &built, &choice, schedule)?;
        let [_, height, depth] = pair.rows[0].extent().sides();
        let is_opaque =
            |row| pair.rows[0].read(row % height, row / height).iter().all(|texel| texel[3] == 1.0);
        if !normal_map {
            pair.channels = if (0..height * depth).all(is_opaque) { given.min(3) } else { given };
        }
        let sums = (0..depth)
            .fold(Sums::default(), |sums, z| sums.and(&Sums::of(&pair, z, 0..height, None)));
        let metrics = sums.metrics(&pair, None);
        least = least.min(metrics.mpsnr.unwrap_or(metrics.psnr));
    }
    Ok(least)
}
