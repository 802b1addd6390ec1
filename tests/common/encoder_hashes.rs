//! Hashes of what the encoders and the mip filter make of seeded pictures, which must be the same on every machine.

use texblock::{
    BuildOptions, Effort, EncodeOptions, Encoder, Extent, Format, Layout, Pixels, SampleType,
    Schedule, Texture,
};
use texblock_inputs::Random;

/// RGBA texels whose blocks each have two noisy colours, and their own contrast and kind of alpha,
/// so that neighbouring lanes take different paths.
fn picture(format: Format, extent: Extent, random: &mut Random) -> Vec<[u16; 4]> {
    let (block, seed) = (format.block_extent(), random.word());
    let texel = |at: u32| {
        let (x, y) = (at % extent.width, at / extent.width % extent.height);
        let patch =
            &mut Random::new(seed ^ u64::from((y / block.height) << 16 | (x / block.width)));
        let mut value =
            || [0, 0xffff].get(patch.below(6) as usize).map_or(patch.word() as u16, |&v| v);
        let colours = [[(); 4].map(|()| value()), [(); 4].map(|()| value())];
        let (x, y) = (x % block.width, y % block.height);
        let side = [0, x / 2, (x + y) / 4, random.below(2)][patch.below(4) as usize].min(1);
        let calm = 1 << patch.below(20);
        let [r, g, b, a] = colours[side as usize].map(|base| {
            base.saturating_add_signed((i32::from(random.word() as i16) / calm) as i16)
        });
        let alpha = [a, a, 0, 0xffff, 0xffff][patch.below(5) as usize];
        if patch.below(5) == 0 { [r, r, r, alpha] } else { [r, g, b, alpha] }
    };
    (0..extent.width * extent.height * extent.depth).map(texel).collect()
}

/// A hash of the blocks of one picture, with options and a sample type that depend on `case`.
fn hash(format: Format, effort: Effort, case: usize) -> u64 {
    let random = &mut Random::new(case as u64);
    // More blocks than the widest vectors have lanes; PVRTC1 needs powers of two.
    let (block, [columns, rows]) = (format.block_extent(), [8, 8]);
    let odd = u32::from(!format.name().starts_with("pvrtc1"));
    let extent =
        Extent::volume(columns * block.width + odd, (rows - 3 * odd) * block.height, block.depth);
    let samples = picture(format, extent, random).into_flattened();
    let (sample_type, bytes): (_, Vec<u8>) = match case % 3 {
        0 => (SampleType::U8, samples.iter().map(|sample| (sample >> 8) as u8).collect()),
        1 => (SampleType::U16, bytemuck::cast_slice(&samples).to_vec()),
        _ => (SampleType::F16, bytemuck::cast_slice(&samples).to_vec()),
    };
    let mut options = EncodeOptions::default();
    options.effort = effort;
    options.weights = [[1.0; 4], [0.0, 0.0, 0.0, 1.0], [1.0; 4], [0.3, 7.0, 1e-4, 1.5]][case % 4];
    options.normal_map = case % 7 == 5 && format.channels() > 1;
    (options.perceptual, options.alpha_weighted, options.hdr_alpha) =
        (case % 5 == 3, case % 11 == 7, case % 13 == 2);
    let (pixels, mut blocks) = (
        Pixels::new(&bytes, extent, Layout::Rgba, sample_type).unwrap(),
        vec![0; format.level_size(extent).unwrap()],
    );
    Encoder::new(format, &options)
        .unwrap()
        .encode(&pixels, &mut blocks, &Schedule::default())
        .unwrap();
    hash_bytes(&blocks)
}

/// A hash of the first level that is made from a picture of bytes.
fn level_hash(format: Format) -> u64 {
    let extent = Extent::new(150, 40);
    let samples = picture(Format::BC7, extent, &mut Random::new(0)).into_flattened();
    let bytes: Vec<_> = samples.iter().map(|sample| (sample >> 8) as u8).collect();
    let pixels = Pixels::new(&bytes, extent, Layout::Rgba, SampleType::U8).unwrap();
    let (source, mut options) = (Texture::from_pixels(&pixels).unwrap(), BuildOptions::default());
    options.mips = true;
    let texture = Texture::build(&[&source], format, &options, &Schedule::default()).unwrap();
    hash_bytes(texture.blocks(1, 0, 0).unwrap())
}

fn hash_bytes(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0, |hash, &byte| Random::new(hash).word() ^ u64::from(byte))
}

/// A line for each kind of level, and for each case of the formats that this build encodes.
pub fn encoder_hashes() -> Vec<String> {
    let level = |format| format!("{format}, level 1: {:x}", level_hash(format));
    let mut lines = vec![level(Format::RGBA8), level(Format::RGBA8_SRGB)];
    for (number, format) in
        Format::all().filter(|it| it.is_compressed()).enumerate().filter(|it| it.1.can_encode())
    {
        // ASTC, PVRTC and fixed rate have many formats and one encoder, so most take a turn at one effort. Other
        // formats' sRGB twins add nothing.
        let takes_turns = match &format.name()[..2] {
            "as" => format.block_extent() != Extent::new(4, 4),
            "pv" => ![Format::PVRTC1_4BPP_RGB, Format::PVRTC2_4BPP].contains(&format),
            "fi" => true,
            _ if format.is_srgb() => continue,
            _ => false,
        };
        for level in 0..10 {
            let effort = Effort::new(level as u32).unwrap();
            let cases = if takes_turns { usize::from(number % 10 == level) } else { 4 };
            for case in (number + 4 * level..).take(cases) {
                lines.push(format!(
                    "{format}, effort {level}, case {case}: {:x}",
                    hash(format, effort, case)
                ));
            }
        }
    }
    lines
}
