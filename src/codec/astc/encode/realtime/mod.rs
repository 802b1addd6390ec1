//! Effort 0 for 4x4 blocks of bytes: one partition, one of four block modes, and nothing measured.
//!
//! Each lane has its own number of levels, so one fit serves the lanes of every mode. Only the hard
//! blocks, whose estimates are large, go on to `retry`.

mod coder;
mod colours;
mod form;
mod layouts;
mod levels;
mod pattern;
mod plane;
mod retry;
mod stroke;

use super::domain::Domain;
use crate::codec::Source;
use crate::codec::astc::block::head_bits;
use crate::codec::astc::footprint::Footprint;
use crate::codec::astc::pack::void_extent;
use crate::codec::later::Later;
use crate::codec::line::{All, Indices, Moments, Subset, pack_indices};
use crate::codec::texels::{
    RgbaBounds, RgbaRows, Texels, classify, colour_bounds, fill_rows, split_bytes,
};
use crate::codec::tile::Tile;
use crate::simd::{
    F32, I16, InstructionSet, MAX_LANES, Mask, Simd, dispatch, each, sum, unrolled, vectorized,
};
use form::Form;
use layouts::hard_kinds;
use levels::RANGES;
use plane::Plane;
use retry::{Best, Retrier};

/// The outermost texels start a little beyond the first and the last weight.
const INSET: f32 = -0.18;
/// With fewer hard blocks in 16, it is quicker to encode them again among their like.
const HARD_QUORUM: usize = 10;

/// The 128 bits of a block in each lane.
type Words<S> = [I16<S>; 8];

pub(super) struct Realtime {
    weights: [f32; 4],
    domain: Domain,
}

impl Realtime {
    pub const FOOTPRINT: Footprint = Footprint([4, 4, 1]);

    /// The greatest of the weights must be 1.
    pub fn new(weights: [f32; 4], domain: Domain) -> Self {
        Self { weights, domain }
    }

    pub fn prepare(&self, set: InstructionSet) {
        Retrier::new(set, self.weights, self.domain);
    }

    pub fn encode(&self, set: InstructionSet, source: &Source, first: usize, blocks: &mut [u8]) {
        let retrier = &Retrier::new(set, self.weights, self.domain);
        source.sifted_tiles(first, MAX_LANES, blocks, &|tile, blocks, later| {
            dispatch!(set, |s| self.encode_with(s, retrier, tile, blocks, later));
        });
    }

    #[inline(never)]
    fn encode_with<S: Simd>(
        &self,
        s: S,
        retrier: &Retrier,
        tile: &Tile,
        blocks: &mut [u8],
        later: &mut Later,
    ) {
        vectorized!(s, {
            let mut rows = [[I16::splat(s, 0); 8]; 4];
            for (batch, blocks) in blocks.as_chunks_mut().0.chunks_mut(S::LANES).enumerate() {
                let first = batch * S::LANES;
                fill_rows(tile, first, &mut rows);
                let bounds = &colour_bounds(&rows);
                let (flat, opaque, _) = classify(bounds);
                if (!flat).any() {
                    let (mut words, form) = if (!flat & !opaque).any() {
                        self.one_partition::<S, 4>(&rows, bounds, opaque)
                    } else {
                        self.one_partition::<S, 3>(&rows, bounds, opaque)
                    };
                    let kinds = hard_kinds(&form, bounds);
                    if later.is_due(first, kinds.gt(0), HARD_QUORUM) {
                        let best = Best { words, error: form.estimate };
                        words = retrier.improve(&rows, kinds, best);
                    }
                    I16::store_records(words, blocks.as_flattened_mut());
                }
                for lane in flat.lanes().take_while(|&lane| lane < tile.blocks - first) {
                    let words = [rows[0][0].lane(lane), rows[0][1].lane(lane)];
                    let colour: [u8; 4] = bytemuck::cast(words);
                    blocks[lane] = void_extent(colour.map(|byte| u16::from(byte) * 0x101), false);
                }
            }
        });
    }

    /// Each lane's block, and its form.
    ///
    /// Alpha has no weight in an opaque block, so its bytes are the same with 3 channels as with 4.
    #[inline(always)]
    fn one_partition<S: Simd, const C: usize>(
        &self,
        rows: &RgbaRows<S>,
        bounds: &RgbaBounds<S>,
        opaque: Mask<S>,
    ) -> (Words<S>, Form<S>) {
        let texels: &Texels<S, C> = &split_bytes(rows, 0);
        let mut first = Subset::new(texels, All, self.weights);
        let (s, moments) = (first.simd(), Moments::of(&first));
        let (nothing, inset) = (F32::splat(s, 0.0), F32::splat(s, INSET));
        if let Some(alpha) = first.weights.get_mut(3) {
            *alpha = opaque.select(nothing, *alpha);
        }
        let form = Form::choose(bounds, &moments, first.weights, opaque);
        let (top, apart): (_, [_; C]) = (form.top().to_f32(), each!(|c| form.is_apart(c)));

        first.weights = each!(|c| apart[c].select(nothing, first.weights[c]));
        // The sums for more levels would overflow, and give nearly the same ends, which `snap` mends.
        let mut ends = first.quick_line(&moments, top.min(15.0), |_| [inset; 2]).ends;
        let mut second = None;
        if form.is_dual().any() {
            let plane = second.insert(Plane(first.along(each!(|c| apart[c].then(1)))));
            let range = each!(|end| sum!(C, |c| apart[c].then(bounds[end][c])));
            let total = sum!(C, |c| apart[c].select(moments.sums[c], nothing));
            let its = plane.ends(range, total, INSET);
            ends = each!(|c| apart[c].select(its, ends[c]));
        }

        let finest = form.is_finest();
        if finest.any() {
            let snapped = each!(|c| colours::snap(ends[c], [bounds[0][c], bounds[1][c]]));
            ends = finest.select(snapped, ends);
        }
        let [mut integers, ends] = colours::round(&form, &ends);
        let lift = each!(|c| self.domain.shortfall((ends[c][0] + ends[c][1]) << 5));
        // 32 levels are the 33 even weights but the middle one.
        let mut indices = first.quick_indices(ends, (form.top() + finest.then(1)).to_f32(), lift);
        if finest.any() {
            indices = each!(|texel| indices[texel] - (finest & indices[texel].gt(15)).then(1));
        }
        if let Some(second) = second {
            let ends = each!(|e| sum!(C, |c| apart[c].then(ends[c][e])));
            let more = second.indices(ends, sum!(C, |c| apart[c].then(lift[c])));
            indices = each!(|texel| indices[texel] + (more[texel] << 2));
        }

        // Grey has its alpha in the place of green.
        integers[1] = form.class.lt(2).select(integers[C - 1], integers[1]);
        let integers = each!(|k| match integers.get(k / 2) {
            Some(pair) => form.class.gt(k as i16 / 2 - 1).then(pair[k % 2]),
            None => I16::splat(s, 0),
        });
        let words = with_weights(with_colours(&form, &integers, 2 * C), &indices, &form);
        (words, form)
    }
}

/// Colours follow the head. Packing is quick only where the range is a constant.
#[inline(always)]
fn with_colours<S: Simd>(form: &Form<S>, integers: &[I16<S>; 8], most: usize) -> Words<S> {
    let mut words = form.head();
    unrolled!(RANGES.len(), |k| {
        let ((range, count), lanes) = (RANGES[k], form.range.eq(k as i16));
        if lanes.any() {
            range.pack_lanes(
                #[inline(always)]
                |k| lanes.then(integers[k]),
                count.min(most),
                head_bits(1),
                &mut words,
            );
        }
    });
    words
}

/// Weights run backwards from the end, each with as many bits as the form's last one has.
#[inline(always)]
fn with_weights<S: Simd>(words: Words<S>, indices: &Indices<S>, form: &Form<S>) -> Words<S> {
    let (top, finest) = (form.top(), form.is_finest());
    let (zero, [a, b, c, d]) = (I16::splat(top.simd(), 0), pack_indices(indices, 3));
    let narrow = [a | b << 12, b >> 4 | c << 8, c >> 8 | d << 4, zero];
    let [a, b, c, d] = top.eq(7).select(narrow, pack_indices(indices, 4));
    let mut weights = [a, b, c, d, zero];
    if finest.any() {
        let (pairs, mut wide): ([_; 8], _) = (pack_indices(indices, 5), [zero; 5]);
        unrolled!(8, |k| pairs[k].put(&mut wide, 10 * k, 10));
        weights = finest.select(wide, weights);
    }
    each!(|k| if k < 3 { words[k] } else { words[k] | reverse_bits(weights[7 - k]) })
}

#[inline(always)]
fn reverse_bits<S: Simd>(word: I16<S>) -> I16<S> {
    let [low, high] = each!(|k| (word >> (4 * k as u32) & 0x0f0f)
        .pick_bytes(|_| [0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15]));
    let bytes = low << 4 | high;
    bytes << 8 | bytes.shr_unsigned(8)
}
