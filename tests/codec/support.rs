//! Test images, and encoding and decoding in one call.

use std::collections::BTreeSet;

use texblock::{
    DecodeOptions, Decoder, Effort, EncodeOptions, Encoder, Extent, Format, Layout, Pixels,
    PixelsMut, SampleType, Schedule,
};
use texblock_inputs::Inputs;

/// The 4x4 formats of bytes.
#[rustfmt::skip]
pub const UNSIGNED: [Format; 13] = [
    Format::BC1, Format::BC1A, Format::BC2, Format::BC3, Format::BC4, Format::BC5, Format::BC7,
    Format::ETC1, Format::ETC2_RGB, Format::ETC2_RGBA1, Format::ETC2_RGBA, Format::EAC_R11, Format::EAC_RG11,
];

pub fn efforts() -> impl Iterator<Item = Effort> + Clone {
    (0..10).map(|level| Effort::new(level).unwrap())
}

/// Each of the formats at each effort.
pub fn settings(formats: &[Format]) -> impl Iterator<Item = (Format, Effort)> {
    formats.iter().flat_map(|&format| efforts().map(move |effort| (format, effort)))
}

pub fn options(effort: Effort) -> EncodeOptions {
    let mut options = EncodeOptions::default();
    options.effort = effort;
    options
}

/// A number that looks random, for any position.
pub fn noise(position: [usize; 3]) -> u8 {
    let mix = |hash: u64, &value| {
        (hash ^ (hash >> 29) ^ value as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15)
    };
    (position.iter().chain(&[0]).fold(1, |hash, value: &usize| mix(hash, value)) >> 56) as u8
}

pub fn random_bytes(len: usize) -> Vec<u8> {
    (0..len).map(|at| noise([at, len, 7])).collect()
}

/// An 8-bit RGBA image.
#[derive(Clone, PartialEq)]
pub struct Rgba {
    pub width: usize,
    pub texels: Vec<[u8; 4]>,
}

impl Rgba {
    pub fn from_fn(width: usize, height: usize, texel: impl Fn(usize, usize) -> [u8; 4]) -> Self {
        Self {
            width,
            texels: (0..width * height).map(|at| texel(at % width, at / width)).collect(),
        }
    }

    /// Gradients, hard edges, grain and varying alpha, in regions that ignore the block grid.
    pub fn scene(width: usize, height: usize) -> Self {
        Self::from_fn(width, height, |x, y| {
            let region = (3 * x + y) / 37 + 9 * ((2 * y + x * x / 90) / 29);
            let grain = i32::from(noise([x, y, 0])) - 128;
            std::array::from_fn(|c| {
                let [base, slope, roughness] = [1, 2, 3].map(|k| i32::from(noise([region, c, k])));
                let tint = i32::from(noise([x, y, c + 1])) / 64;
                let ramp = (slope - 128) * ((x + 2 * y) % 64) as i32 / 80;
                let value =
                    base + ramp + (grain * roughness / 1500 + tint) * i32::from(region % 3 > 0);
                value.clamp(0, 255) as u8
            })
        })
    }

    /// A flat block for each of 256 colours, in which each channel takes every value.
    pub fn flat_colours() -> Self {
        Self::from_fn(4 * 256, 4, |x, _| [1, 37, 101, 171].map(|step| (x / 4 * step) as u8))
    }

    pub fn opaque(mut self) -> Self {
        self.texels.iter_mut().for_each(|texel| texel[3] = 255);
        self
    }

    pub fn extent(&self) -> Extent {
        Extent::new(self.width as u32, (self.texels.len() / self.width) as u32)
    }

    pub fn pixels(&self) -> Pixels<'_> {
        Pixels::new(self.texels.as_flattened(), self.extent(), Layout::Rgba, SampleType::U8)
            .unwrap()
    }

    /// The image after our encoder and someone else's decoder. Where the tests have none it is ours,
    /// which the conformance suite holds to others.
    pub fn through(&self, format: Format, options: &EncodeOptions) -> Self {
        Self::decoded(format, &encode(format, options, &self.pixels()), self.extent())
    }

    pub fn decoded(format: Format, blocks: &[u8], extent: Extent) -> Self {
        if format.name().starts_with("bc") {
            return decode_with_bcdec(format, blocks, extent);
        }
        Self {
            width: extent.width as usize,
            texels: decode(format, blocks, extent, SampleType::U8),
        }
    }

    /// The image as one of the corpus's kinds, and the channels that count in a format.
    pub fn as_kind(&self, kind: &str, format: Format) -> (Self, usize) {
        if kind == "rgba" {
            (self.clone(), format.channels())
        } else {
            (self.clone().opaque(), format.channels().min(3))
        }
    }

    /// The mean squared difference in some channels.
    pub fn error(&self, other: &Self, channels: std::ops::Range<usize>) -> f64 {
        // Tests are not optimised, so loops are far quicker than iterators.
        let mut total = 0;
        for c in channels.clone() {
            for at in 0..self.texels.len() {
                let difference = self.texels[at][c] as i64 - other.texels[at][c] as i64;
                total += difference * difference;
            }
        }
        total as f64 / (self.texels.len() * channels.len()) as f64
    }
}

pub fn encode(format: Format, options: &EncodeOptions, pixels: &Pixels) -> Vec<u8> {
    let mut blocks = vec![0xcd; format.level_size(pixels.extent()).unwrap()];
    Encoder::new(format, options)
        .unwrap()
        .encode(pixels, &mut blocks, &Schedule::default())
        .unwrap();
    blocks
}

/// The names of the encodings that an image's blocks use, as the conformance suite reads them.
/// None may be illegal.
pub fn features(format: Format, options: &EncodeOptions, pixels: &Pixels) -> BTreeSet<String> {
    check_legal(format, &encode(format, options, pixels))
}

/// The same for any blocks.
pub fn check_legal(format: Format, blocks: &[u8]) -> BTreeSet<String> {
    let inputs = Inputs::new(&texblock_inputs::Format::new(format.name()).unwrap());
    let features = blocks.chunks(format.block_bytes()).flat_map(|block| inputs.features(block));
    features
        .inspect(|feature| assert!(feature.legal, "{format}: {feature}"))
        .map(|f| f.to_string())
        .collect()
}

/// Whether any feature of a kind starts with this value.
pub fn has(features: &BTreeSet<String>, kind: &str, value: usize) -> bool {
    features.iter().any(|feature| feature.starts_with(&format!("{kind} {value} ")))
}

/// Decodes to RGBA samples of type `T`.
pub fn decode<T: bytemuck::Pod>(
    format: Format,
    blocks: &[u8],
    extent: Extent,
    sample_type: SampleType,
) -> Vec<[T; 4]> {
    let mut texels = vec![[T::zeroed(); 4]; (extent.width * extent.height * extent.depth) as usize];
    let mut pixels =
        PixelsMut::new(bytemuck::cast_slice_mut(&mut texels), extent, Layout::Rgba, sample_type)
            .unwrap();
    let decoder = Decoder::new(format, &DecodeOptions::default()).unwrap();
    decoder.decode(blocks, &mut pixels, &Schedule::default()).unwrap();
    texels
}

/// Decodes with `bcdec_rs`, which reads all BC1 as `bc1a`. Signed bytes are left as they are.
pub fn decode_with_bcdec(format: Format, blocks: &[u8], extent: Extent) -> Rgba {
    let (size, signed) =
        (if format.channels() < 3 { format.channels() } else { 4 }, format.is_signed());
    let decode = |block| {
        let mut texels = [0; 64];
        match &format.name()[..3] {
            "bc1" => bcdec_rs::bc1(block, &mut texels, 16),
            "bc2" => bcdec_rs::bc2(block, &mut texels, 16),
            "bc3" => bcdec_rs::bc3(block, &mut texels, 16),
            "bc4" => bcdec_rs::bc4(block, &mut texels, 4, signed),
            "bc5" => bcdec_rs::bc5(block, &mut texels, 8, signed),
            _ => bcdec_rs::bc7(block, &mut texels, 16),
        }
        texels
    };
    let decoded: Vec<_> = blocks.chunks(format.block_bytes()).map(decode).collect();
    let (width, height) = (extent.width as usize, extent.height as usize);
    Rgba::from_fn(width, height, |x, y| {
        let mut texel = [0, 0, 0, if signed { 127 } else { 255 }];
        let block = &decoded[y / 4 * width.div_ceil(4) + x / 4];
        texel[..size].copy_from_slice(&block[(y % 4 * 4 + x % 4) * size..][..size]);
        texel
    })
}
