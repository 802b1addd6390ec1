//! Decodes the inputs of tests/decode_digests.txt.

use texblock::{DecodeOptions, Decoder, Extent, Format, Layout, PixelsMut, SampleType, Schedule};
use texblock_inputs::{Digest, DigestInputs, Image, Sample};

pub fn digests() -> impl Iterator<Item = Digest> {
    let lines = include_str!("../decode_digests.txt").lines().filter(|line| !line.starts_with('#'));
    lines.map(|line| Digest::parse(line).unwrap_or_else(|| panic!("`{line}` is no digest")))
}

fn decode(decoder: &Decoder, image: &Image, sample: Sample) -> texblock::Result<Vec<f32>> {
    let sample_type = match sample {
        Sample::U8 => SampleType::U8,
        Sample::I8 => SampleType::I8,
        Sample::U16 => SampleType::U16,
        Sample::I16 => SampleType::I16,
        Sample::F16 => SampleType::F16,
        Sample::F32 => SampleType::F32,
    };
    let [width, height, depth] = image.extent;
    let mut texels = vec![0xcd; image.texels() * 4 * sample.size()];
    let extent = Extent::volume(width, height, depth);
    let mut pixels = PixelsMut::new(&mut texels, extent, Layout::Rgba, sample_type)?;
    decoder.decode(&image.bytes, &mut pixels, &Schedule::default())?;
    Ok(sample.codes(&texels))
}

/// A line for each digest that a decoder of this build does not give.
pub fn wrong_digests() -> texblock::Result<Vec<String>> {
    let (mut wrong, mut all) = (Vec::new(), Vec::from_iter(digests()));
    all.sort_by(|a, b| a.format.name.cmp(&b.format.name));
    for digests in all.chunk_by(|a, b| a.format.name == b.format.name) {
        let format: Format = digests[0].format.name.parse()?;
        if !format.can_decode() {
            continue;
        }
        let inputs = DigestInputs::new(&digests[0].format);
        for (digest, rules) in
            digests.iter().flat_map(|it| it.rules.iter().map(move |rules| (it, rules)))
        {
            let mut options = DecodeOptions::default();
            options.rules = rules.parse()?;
            let decoder = Decoder::new(format, &options)?;
            if digest.compute(&inputs, |image| decode(&decoder, image, digest.sample))?
                != digest.hash
            {
                wrong.push(format!("{format} with {rules} rules differs from {}", digest.oracle));
            }
        }
    }
    Ok(wrong)
}
