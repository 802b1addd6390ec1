//! Loads a batch of blocks into lanes, and has each part encoded.

use super::Parts;
use crate::codec::bc::bc1::Fourth;
use crate::codec::bc::bc4::FRACTION;
use crate::codec::bc::{bc1, bc2, bc4};
use crate::codec::repeats::continue_run;
use crate::codec::texels::{
    RgbaRows, bounds, colour_bounds, deal_rows, load_rows, scaled, split_bytes, words,
};
use crate::codec::tile::Tile;
use crate::codec::{BlockEncoder, Source};
use crate::pixels::TexelType;
use crate::simd::{I16, InstructionSet, MAX_LANES, Simd, dispatch, each, q15, vectorized};
use crate::{Effort, EncodeOptions, SampleType};

pub(in crate::codec::bc) struct Encoder {
    parts: Parts,
    colour: bc1::Encoder,
    channel: bc4::Encoder,
    /// Runs are skipped where they lie, and not gathered.
    realtime: bool,
}

impl BlockEncoder for Encoder {
    fn texel_type(&self, source: SampleType) -> TexelType {
        let sample = match (self.parts, source) {
            (Parts::Channels { signed: true, .. }, SampleType::I8) => SampleType::I8,
            (Parts::Channels { signed: true, .. }, _) => SampleType::I16,
            (Parts::Channels { .. }, source) if source != SampleType::U8 => SampleType::U16,
            _ => SampleType::U8,
        };
        TexelType::new(self.parts.layout(), sample)
    }

    fn encode(&self, set: InstructionSet, source: &Source, first: usize, blocks: &mut [u8]) {
        let encode = &|tile: &Tile, blocks: &mut [u8]| {
            dispatch!(set, |s| vectorized!(
                s,
                match self.parts {
                    Parts::Channels { green, .. } => self.channel_tile(s, tile, green, blocks),
                    _ => self.colour_tile(s, tile, blocks),
                }
            ));
        };
        if self.realtime {
            source.tiles(first, MAX_LANES, blocks, encode);
        } else {
            source.distinct_tiles(first, MAX_LANES, blocks, encode);
        }
    }
}

impl Encoder {
    pub fn new(parts: Parts, options: &EncodeOptions) -> Self {
        let colour = bc1::Encoder::new(parts.fourth(), options);
        let channel = match parts {
            Parts::SmoothAlpha => bc4::Encoder::for_alpha(options),
            _ => bc4::Encoder::new(parts.signed(), options),
        };
        Self { parts, colour, channel, realtime: options.effort == Effort::REALTIME }
    }

    #[inline(always)]
    fn colour_tile<S: Simd>(&self, s: S, tile: &Tile, blocks: &mut [u8]) {
        let (size, mut next) = (self.parts.block_bytes(), 0);
        while next < tile.blocks {
            // The last batch may overlap the one before, since a short one would have to be padded.
            let first = next.min(tile.blocks.saturating_sub(S::LANES));
            next = tile.blocks.min(first + S::LANES);
            self.colour_and_alpha(&deal_rows(s, tile, first), &mut blocks[first * size..]);
            next = match self.parts {
                _ if !self.realtime => next,
                Parts::Colour(_) => continue_run::<S, 8>(s, tile, next, blocks.as_chunks_mut().0),
                _ => continue_run::<S, 16>(s, tile, next, blocks.as_chunks_mut().0),
            };
        }
    }

    #[inline(always)]
    fn channel_tile<S: Simd>(&self, s: S, tile: &Tile, green: bool, blocks: &mut [u8]) {
        for (batch, blocks) in blocks.chunks_mut(S::LANES * self.parts.block_bytes()).enumerate() {
            let first = batch * S::LANES;
            match (green, tile.texel.sample.size()) {
                (false, 1) => self.channels::<S, 2, 1>(s, tile, first, blocks),
                (false, _) => self.channels::<S, 4, 1>(s, tile, first, blocks),
                (true, 1) => self.channels::<S, 4, 2>(s, tile, first, blocks),
                (true, _) => self.channels::<S, 8, 2>(s, tile, first, blocks),
            }
        }
    }

    #[inline(always)]
    fn colour_and_alpha<S: Simd>(&self, rows: &RgbaRows<S>, blocks: &mut [u8]) {
        let bounds = colour_bounds(rows);
        let colour = self.colour.encode(rows, &bounds);
        match self.parts {
            Parts::Colour(Fourth::Transparent) => {
                I16::collect_records(self.colour.cut_out(&{ *rows }, colour).pack(), blocks);
            }
            Parts::PlainAlpha => I16::collect_records(
                join([bc2::encode(&split_bytes(rows, 3)), colour.pack()]),
                blocks,
            ),
            Parts::SmoothAlpha => {
                let alpha = each!(|texel| [scaled(words(rows, texel), 3, FRACTION)]);
                let alpha = self.channel.encode(&alpha, each!(|end| [bounds[end][3] << FRACTION]));
                I16::collect_records(join([alpha.pack(), colour.pack()]), blocks);
            }
            _ => I16::collect_records(colour.pack(), blocks),
        }
    }

    /// Encodes `C` channels whose rows are `N` words long.
    #[inline(always)]
    fn channels<S: Simd, const N: usize, const C: usize>(
        &self,
        s: S,
        tile: &Tile,
        first: usize,
        blocks: &mut [u8],
    ) {
        let rows: [[_; N]; 4] = load_rows(s, tile, first);
        let parts: [_; C] = if N == 2 * C {
            self.channels_of_bytes(rows)
        } else {
            each!(|c| {
                let texels = each!(|texel| [self.narrow(rows[texel / 4][texel % 4 * C + c])]);
                self.channel.encode(&texels, bounds(&texels)).pack()
            })
        };
        if C == 1 {
            I16::store_records(parts[0], blocks)
        } else {
            I16::store_records(join([parts[0], parts[C - 1]]), blocks)
        }
    }

    /// Bytes stay two in a word for as long as they can.
    #[inline(always)]
    fn channels_of_bytes<S: Simd, const N: usize, const C: usize>(
        &self,
        mut rows: [[I16<S>; N]; 4],
    ) -> [[I16<S>; 4]; C] {
        if self.parts.signed() {
            // Counted from -127, which -128 also means.
            rows = each!(|y| each!(|k| (rows[y][k] ^ !0x7f7f).max_bytes(0x101) - 0x101));
        }
        let (mut low, mut high) = (rows[0][0], rows[0][0]);
        for &word in rows.as_flattened() {
            (low, high) = (low.min_bytes(word), high.max_bytes(word));
        }
        let (low, high) = (low.bytes(), high.bytes());
        each!(|c| {
            let range =
                if C == 1 { [low[0].min(low[1]), high[0].max(high[1])] } else { [low[c], high[c]] };
            let texels = each!(|texel| {
                let byte = texel % 4 * C + c;
                [scaled([rows[texel / 4][byte / 2]; 2], byte % 2, FRACTION)]
            });
            self.channel.encode(&texels, each!(|end| [range[end] << FRACTION])).pack()
        })
    }

    /// A 16-bit sample in the one-channel encoder's fixed point.
    #[inline(always)]
    fn narrow<S: Simd>(&self, sample: I16<S>) -> I16<S> {
        let one = f32::from(1_i16 << FRACTION);

        if self.parts.signed() {
            sample.mul_q15(127 << FRACTION) + (127 << FRACTION)
        } else {
            sample.shr_unsigned(1).mul_q15(q15(255.0 * one / 32767.5))
        }
    }
}

#[inline(always)]
fn join<S: Simd>(parts: [[I16<S>; 4]; 2]) -> [I16<S>; 8] {
    each!(|k| parts[k / 4][k % 4])
}
