//! Effort 0 for 4x4 blocks of bytes: one partition, one of three block modes, and nothing measured.
//!
//! Weights of 8 and of 4 levels are rounded from 16, so one fit serves the lanes of every mode.

mod form;
mod plane;

use super::domain::Domain;
use super::ladder::Ladder;
use crate::codec::Source;
use crate::codec::astc::block::head_bits;
use crate::codec::astc::footprint::Footprint;
use crate::codec::astc::pack::void_extent;
use crate::codec::line::{All, Indices, Moments, Subset, pack_indices};
use crate::codec::texels::{
    RgbaBounds, RgbaRows, Texels, classify, colour_bounds, load_rows, split_bytes,
};
use crate::codec::tile::Tile;
use crate::simd::{
    F32, I16, InstructionSet, MAX_LANES, Mask, Simd, dispatch, each, sum, unrolled, vectorized,
};
use form::{COLOUR_RANGES, Form, Heads};
use plane::Precision;

pub(super) struct Realtime {
    weights: [f32; 4],
    domain: Domain,
    heads: Heads,
}

impl Realtime {
    pub const FOOTPRINT: Footprint = Footprint([4, 4, 1]);

    /// The greatest of the weights must be 1.
    pub fn new(weights: [f32; 4], domain: Domain) -> Self {
        Self { weights, domain, heads: Heads::new() }
    }

    pub fn encode(&self, set: InstructionSet, source: &Source, first: usize, blocks: &mut [u8]) {
        source.distinct_tiles(first, MAX_LANES, blocks, &|tile, blocks| {
            dispatch!(set, |s| self.encode_with(s, tile, blocks.as_chunks_mut().0));
        });
    }

    #[inline(never)]
    fn encode_with<S: Simd>(&self, s: S, tile: &Tile, blocks: &mut [[u8; 16]]) {
        vectorized!(s, {
            for (batch, blocks) in blocks.chunks_mut(S::LANES).enumerate() {
                let rows = load_rows::<S, 8>(s, tile, batch * S::LANES);
                let bounds = &colour_bounds(&rows);
                let (flat, opaque, _) = classify(bounds);
                if (!flat & !opaque).any() {
                    self.encode_batch::<S, 4>(&rows, bounds, opaque, blocks);
                } else if (!flat).any() {
                    self.encode_batch::<S, 3>(&rows, bounds, opaque, blocks);
                }
                for lane in flat.lanes().take_while(|&lane| lane < tile.blocks - batch * S::LANES) {
                    let words = [rows[0][0].lane(lane), rows[0][1].lane(lane)];
                    let colour: [u8; 4] = bytemuck::cast(words);
                    blocks[lane] = void_extent(colour.map(|byte| u16::from(byte) * 0x101), false);
                }
            }
        });
    }

    /// Alpha has no weight in an opaque block, so its bytes are the same with 3 channels as with 4.
    #[inline(always)]
    fn encode_batch<S: Simd, const C: usize>(
        &self,
        rows: &RgbaRows<S>,
        bounds: &RgbaBounds<S>,
        opaque: Mask<S>,
        blocks: &mut [[u8; 16]],
    ) {
        let texels: &Texels<S, C> = &split_bytes(rows, 0);
        let mut first = Subset::new(texels, All, self.weights);
        let (s, moments) = (first.simd(), Moments::of(&first));
        let (zero, nothing) = (I16::splat(s, 0), F32::splat(s, 0.0));
        if let Some(alpha) = first.weights.get_mut(3) {
            *alpha = opaque.select(nothing, *alpha);
        }
        let form = Form::choose(bounds, &moments, first.weights, opaque);
        let (head, ladder) = self.heads.gather(&form);
        let precision = Precision {
            ladder: &ladder,
            top: form.top(),
            offsets: form.offsets,
            domain: self.domain,
        };

        let apart: [_; C] = each!(|c| form.is_apart(c));
        first.weights = each!(|c| apart[c].select(nothing, first.weights[c]));
        let (mut ranks, mut indices) = precision.fit(&first, &moments, apart);

        let dual = form.is_dual();
        if dual.any() {
            let texels = each!(|texel| [sum!(C, |c| apart[c].then(texels[texel][c]))]);
            let second = Subset::new(&texels, All, [1.0]);
            let ([own], more) = precision.fit(&second, &Moments::of(&second), [!dual]);
            ranks = each!(|c| apart[c].select(own, ranks[c]));
            indices = each!(|texel| indices[texel] + dual.then(more[texel] << 2));
        }

        // Grey has its alpha in the place of green.
        ranks[1] = form.class.lt(2).select(ranks[C - 1], ranks[1]);
        let integers = each!(|k| match ranks.get(k / 2) {
            Some(ranks) => form.class.gt(k as i16 / 2 - 1).then(ladder.integer(ranks[k % 2])),
            None => zero,
        });
        let words = with_weights(with_colours(head, &ladder, &integers), &indices, precision.top);
        I16::store_records(words, blocks.as_flattened_mut());
    }
}

/// Colours follow the head.
#[inline(always)]
fn with_colours<S: Simd>(
    mut words: [I16<S>; 8],
    ladder: &Ladder<S>,
    integers: &[I16<S>; 8],
) -> [I16<S>; 8] {
    unrolled!(COLOUR_RANGES.len(), |k| {
        let (range, count) = COLOUR_RANGES[k];
        let lanes = ladder.top.eq(range.levels() as i16 - 1);
        if lanes.any() {
            range.pack_lanes(
                #[inline(always)]
                |k| lanes.then(integers[k]),
                count,
                head_bits(1),
                &mut words,
            );
        }
    });
    words
}

/// Weights run backwards from the end. A texel has 4 bits of them, or 3 where there are 8 levels.
#[inline(always)]
fn with_weights<S: Simd>(words: [I16<S>; 8], indices: &Indices<S>, top: I16<S>) -> [I16<S>; 8] {
    let [a, b, c, d] = pack_indices(indices, 3);
    let narrow = [a | b << 12, b >> 4 | c << 8, c >> 8 | d << 4, I16::splat(top.simd(), 0)];
    let weights = top.eq(7).select(narrow, pack_indices(indices, 4));
    each!(|k| if k < 4 { words[k] } else { words[k] | reverse_bits(weights[7 - k]) })
}

#[inline(always)]
fn reverse_bits<S: Simd>(word: I16<S>) -> I16<S> {
    let [low, high] = each!(|k| (word >> (4 * k as u32) & 0x0f0f)
        .pick_bytes(|_| [0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15]));
    let bytes = low << 4 | high;
    bytes << 8 | bytes.shr_unsigned(8)
}
