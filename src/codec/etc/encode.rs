//! Loads a batch of blocks into lanes, and has each part encoded.

use super::bits::Bits;
use super::{Alpha, colour, eac};
use crate::codec::later::Later;
use crate::codec::texels::{Texels, fill_rows, load_rows, split_bytes};
use crate::codec::tile::Tile;
use crate::codec::{BlockEncoder, Source};
use crate::pixels::TexelType;
use crate::simd::{I16, InstructionSet, MAX_LANES, Simd, dispatch, each, vectorized};
use crate::{DecodeMode, EncodeOptions, Format, Layout, SampleType};

/// ETC1 and ETC2.
pub(super) struct Colours {
    colour: colour::Encoder,
    alpha: Option<eac::Encoder>,
}

impl BlockEncoder for Colours {
    fn texel_type(&self, _: SampleType) -> TexelType {
        TexelType::new(Layout::Rgba, SampleType::U8)
    }

    fn prepare(&self, _: InstructionSet) {
        colour::Encoder::prepare();
    }

    fn encode(&self, set: InstructionSet, source: &Source, first: usize, blocks: &mut [u8]) {
        source.sifted_tiles(first, MAX_LANES, blocks, &|tile, blocks, later| {
            dispatch!(set, |s| vectorized!(s, self.encode_with(s, tile, blocks, later)));
        });
    }
}

impl Colours {
    pub fn new(format: Format, options: &EncodeOptions) -> Self {
        let smooth = Alpha::of(format) == Alpha::Smooth;
        let alpha = smooth.then(|| eac::Encoder::new(eac::Kind::Alpha, options));
        Self { colour: colour::Encoder::new(format, options), alpha }
    }

    #[inline(always)]
    fn encode_with<S: Simd>(&self, s: S, tile: &Tile, blocks: &mut [u8], later: &mut Later) {
        let block_bytes = if self.alpha.is_some() { 16 } else { 8 };
        let mut rows = [[I16::splat(s, 0); 8]; 4];
        for (batch, blocks) in blocks.chunks_mut(block_bytes * S::LANES).enumerate() {
            fill_rows(tile, batch * S::LANES, &mut rows);
            let colour = self.colour.encode(&rows, batch * S::LANES, later);
            match &self.alpha {
                Some(alpha) => store(&[alpha.encode(&split_bytes(&rows, 3)), colour], blocks),
                None => store(&[colour], blocks),
            }
        }
    }
}

/// EAC: red, and perhaps green.
pub(super) struct Channels {
    channel: eac::Encoder,
    green: bool,
    signed: bool,
    /// Whether a block of bytes will be decoded to bytes.
    rounded: bool,
}

impl BlockEncoder for Channels {
    fn texel_type(&self, source: SampleType) -> TexelType {
        let sample = match (self.signed, source) {
            (true, _) => SampleType::I16,
            (false, SampleType::U8) => SampleType::U8,
            (false, _) => SampleType::U16,
        };
        TexelType::new(if self.green { Layout::Rg } else { Layout::R }, sample)
    }

    fn encode(&self, set: InstructionSet, source: &Source, first: usize, blocks: &mut [u8]) {
        source.distinct_tiles(first, MAX_LANES, blocks, &|tile, blocks| {
            dispatch!(set, |s| vectorized!(s, self.encode_with(s, tile, blocks)));
        });
    }
}

impl Channels {
    pub fn new(format: Format, options: &EncodeOptions) -> Self {
        let (green, signed) = (format.channels() == 2, format.is_signed());
        let kind = if signed { eac::Kind::Signed } else { eac::Kind::Unsigned };
        let rounded = !signed && options.decode_mode != DecodeMode::Float16;
        Self { channel: eac::Encoder::new(kind, options), green, signed, rounded }
    }

    #[inline(always)]
    fn encode_with<S: Simd>(&self, s: S, tile: &Tile, blocks: &mut [u8]) {
        let channels = 1 + usize::from(self.green);
        for (batch, blocks) in blocks.chunks_mut(8 * channels * S::LANES).enumerate() {
            let (first, mut parts) = (batch * S::LANES, [Bits::zero(s); 2]);
            let samples: &[_] = match (self.green, tile.texel.sample.size()) {
                (false, 1) => &samples::<S, 2, 1>(s, tile, first, self.rounded),
                (false, _) => &samples::<S, 4, 1>(s, tile, first, self.rounded),
                (true, 1) => &samples::<S, 4, 2>(s, tile, first, self.rounded),
                (true, _) => &samples::<S, 8, 2>(s, tile, first, self.rounded),
            };
            for (part, samples) in parts.iter_mut().zip(samples) {
                *part = self.channel.encode(samples);
            }
            store(&parts[..channels], blocks);
        }
    }
}

/// The 16-bit samples of `C` channels whose rows are `N` words long.
#[inline(always)]
fn samples<S: Simd, const N: usize, const C: usize>(
    s: S,
    tile: &Tile,
    first: usize,
    rounded: bool,
) -> [Texels<S, 1>; C] {
    let rows: [[_; N]; 4] = load_rows(s, tile, first);
    each!(|c| if N == 2 * C {
        eac::widen(&split_bytes(&rows, c), rounded)
    } else {
        eac::rewiden(&each!(|texel| [rows[texel / 4][texel % 4 * C + c]]), rounded)
    })
}

/// Stores blocks of one or two parts.
#[inline(always)]
fn store<S: Simd>(parts: &[Bits<S>], blocks: &mut [u8]) {
    match parts {
        [only] => I16::store_records(only.words(), blocks),
        _ => I16::store_records::<8>(each!(|k| parts[k / 4].words()[k % 4]), blocks),
    }
}
