//! Effort 0 for 4x4 blocks of bytes: one partition, one of three block modes, and nothing measured.
//!
//! Weights of 4 levels are every fifth of 16, so one fit serves the lanes of every mode.

use super::colours::family::{GREY, GREY_ALPHA, RGB, RGBA};
use super::ladder::Ladder;
use crate::codec::Source;
use crate::codec::astc::block::head_bits;
use crate::codec::astc::block_mode::BlockMode;
use crate::codec::astc::endpoints::EndpointMode;
use crate::codec::astc::footprint::Footprint;
use crate::codec::astc::pack::{Header, void_extent};
use crate::codec::astc::sequence::Range;
use crate::codec::line::{
    All, Indices, Line, Moments, Palette, Positions, Subset, pack_indices, project,
};
use crate::codec::texels::{Texels, classify, load_rows, split_bytes};
use crate::codec::tile::Tile;
use crate::simd::{
    F32, I16, InstructionSet, MAX_LANES, Mask, Simd, dispatch, each, sum, vectorized,
};

/// The block modes, which all have a full grid: 16 levels, 4 levels, and two planes of 4 levels
/// with each channel in turn on the second.
const MODE_FIELDS: [usize; 6] = [0x242, 0x042, 0x442, 0x442, 0x442, 0x442];
const FINE: i16 = 0;
const COARSE: i16 = 1;
const DUAL: i16 = 2;

/// The endpoint modes, of which a block takes the first that holds its channels.
const FAMILIES: [i16; 4] = [GREY, GREY_ALPHA, RGB, RGBA];

/// The ranges that those modes leave room for, of 256, 192, 160 and 48 levels, and the most values in each.
const COLOUR_SEQUENCES: [(Range, usize); 4] =
    [(Range(20), 8), (Range(19), 6), (Range(18), 6), (Range(13), 8)];

/// Ends are bytes, whichever of them the block can hold.
const PALETTE: Palette = Palette::replicated(8, &[], 4);
/// For each of the 16 levels, the nearest of the 4.
const TO_COARSE: [u8; 16] = [0, 0, 0, 1, 1, 1, 1, 1, 2, 2, 2, 2, 2, 3, 3, 3];

/// The share of the scatter along a line that 16 levels miss, and that 4 do.
const FINE_SHARE: f32 = 0.005;
const COARSE_SHARE: f32 = 0.05;
/// What a channel's scatter gains from the coarse ends that 64 bits of weights leave room for.
const RGB_ROUNDING: i16 = 20;
const RGBA_ROUNDING: i16 = 300;

pub(super) struct Realtime {
    weights: [f32; 4],
    /// For each block mode and family: a block with only its header, and the range of its colours.
    forms: [([u8; 16], Range); MODE_FIELDS.len() * FAMILIES.len()],
}

impl Realtime {
    pub const FOOTPRINT: Footprint = Footprint([4, 4, 1]);

    /// The greatest of the weights must be 1.
    pub fn new(weights: [f32; 4]) -> Self {
        let forms = std::array::from_fn(|form| {
            let (mode, family) = (form / FAMILIES.len(), form % FAMILIES.len());
            let mode_field = MODE_FIELDS[mode];
            let header = Header {
                mode_field,
                mode: BlockMode::unpack(mode_field, Self::FOOTPRINT).expect("the modes are legal"),
                partitions: 1,
                seed: 0,
                endpoint_modes: [EndpointMode(FAMILIES[family] as u8); _],
                second_plane_channel: mode.saturating_sub(DUAL as usize),
            };
            let colours = header.colours(false).expect("every mode has room for eight values");
            (header.pack(0, 0), colours.range)
        });
        Self { weights, forms }
    }

    pub fn encode(&self, set: InstructionSet, source: &Source, first: usize, blocks: &mut [u8]) {
        source.tiles(first, MAX_LANES, blocks, &|tile, blocks| {
            dispatch!(set, |s| self.encode_with(s, tile, blocks.as_chunks_mut().0));
        });
    }

    #[inline(never)]
    fn encode_with<S: Simd>(&self, s: S, tile: &Tile, blocks: &mut [[u8; 16]]) {
        vectorized!(s, {
            for (batch, blocks) in blocks.chunks_mut(S::LANES).enumerate() {
                let rows = load_rows::<S, 8>(s, tile, batch * S::LANES);
                let (flat, opaque, _) = classify(&rows);
                if (!flat & !opaque).any() {
                    self.encode_batch::<S, 4>(&split_bytes(&rows, 0), opaque, blocks);
                } else if (!flat).any() {
                    self.encode_batch::<S, 3>(&split_bytes(&rows, 0), opaque, blocks);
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
        texels: &Texels<S, C>,
        opaque: Mask<S>,
        blocks: &mut [[u8; 16]],
    ) {
        let mut first = Subset::new(texels, All, self.weights);
        let (s, moments) = (first.simd(), Moments::of(&first));
        let (zero, nothing) = (I16::splat(s, 0), F32::splat(s, 0.0));
        if let Some(alpha) = first.weights.get_mut(3) {
            *alpha = opaque.select(nothing, *alpha);
        }
        let (mode, family) = choose(&moments, first.weights, opaque);
        let form = mode * FAMILIES.len() as i16 + family;
        let form = |lane| &self.forms[form.lane(lane) as usize];
        let ladder = Ladder::of_colours(s, |lane| form(lane).1);

        let apart: [_; C] = each!(|c| mode.eq(DUAL + c as i16));
        first.weights = each!(|c| apart[c].select(nothing, first.weights[c]));
        let (mut ranks, mut indices) = fit(&first, &moments, &ladder, mode.gt(FINE), apart);

        let dual = mode.gt(COARSE);
        if dual.any() {
            let texels = each!(|texel| [sum!(C, |c| apart[c].then(texels[texel][c]))]);
            let second = Subset::new(&texels, All, [1.0]);
            let ([own], more) = fit(&second, &Moments::of(&second), &ladder, dual, [!dual]);
            ranks = each!(|c| apart[c].select(own, ranks[c]));
            indices = each!(|texel| indices[texel] + dual.then(more[texel] << 2));
        }

        let mut weights: [_; 4] = pack_indices(&indices, 4);
        let [low, high] = pack_indices(&indices, 2);
        weights = mode.eq(COARSE).select([low, high, zero, zero], weights);
        // Grey has its alpha in the place of green.
        ranks[1] = family.lt(2).select(ranks[C - 1], ranks[1]);
        let integers = each!(|k| match ranks.get(k / 2) {
            Some(ranks) => family.gt(k as i16 / 2 - 1).then(ladder.integer(ranks[k % 2])),
            None => zero,
        });
        let header = I16::gather_records(s, |lane| &form(lane).0);
        I16::store_records(pack(header, &ladder, &integers, weights), blocks.as_flattened_mut());
    }
}

/// The block mode whose estimate is least, and the family. An estimate is the spread across the
/// lines, a share of the spread along them, and the rounding of their ends.
#[inline(always)]
fn choose<S: Simd, const C: usize>(
    moments: &Moments<S, C>,
    weights: [F32<S>; C],
    opaque: Mask<S>,
) -> (I16<S>, I16<S>) {
    let (s, Moments { scatter, sums, .. }) = (weights[0].simd(), moments);
    let tint = sum!(2, |c| {
        let shift = sums[c] - sums[2];
        scatter[c][c] - scatter[c][2] + (scatter[2][2] - scatter[c][2]) + shift * shift
    });
    let grey = tint.lt(0.5);
    let rounding =
        (!grey).then(opaque.select(I16::splat(s, RGB_ROUNDING), I16::splat(s, RGBA_ROUNDING)));
    let rounding = rounding.to_f32() * sum!(C, |c| weights[c]);

    let [along, across] = moments.spreads(weights);
    let (fine, coarse) = (along * FINE_SHARE + rounding, along * COARSE_SHARE);
    let (mut least, mut mode) = (across + fine.min(coarse), coarse.lt(fine).then(COARSE));
    let _: [(); C] = each!(|channel| {
        let [along, across] = moments.spreads_without(channel, weights);
        let own = scatter[channel][channel] * weights[channel];
        let estimate = across + (along + own) * COARSE_SHARE + rounding;
        let better = estimate.lt(least) & if channel == 3 { !opaque } else { !grey };
        mode = better.select(I16::splat(s, DUAL + channel as i16), mode);
        least = better.select(estimate, least);
    });
    (mode, (!grey).then(2) + (!opaque).then(1))
}

/// One plane's line: the ranks of each channel's ends, and the weights, of 4 levels where `coarse`.
/// Channels that are `apart` belong to the other plane.
#[inline(always)]
fn fit<S: Simd, const C: usize>(
    subset: &Subset<S, All, C>,
    moments: &Moments<S, C>,
    ladder: &Ladder<S>,
    coarse: Mask<S>,
    apart: [Mask<S>; C],
) -> ([[I16<S>; 2]; C], Indices<S>) {
    // The outermost texels start a little beyond the first and the last level.
    let beyond = coarse.then(3).to_f32() * 0.2 + 0.2;
    let span = [beyond * -1.0, beyond + f32::from(PALETTE.top)];
    let start = Positions::of(subset, moments).spread(&All, PALETTE.top, span);
    let start = each!(|texel| coarse.select(start[texel].look_up(TO_COARSE) * 5, start[texel]));
    let ends = Line::solve(subset, moments, &PALETTE, &start).ends;
    let any = each!(|k| I16::splat(subset.simd(), [0, 255][k]));
    let levels: [[_; 2]; C] = each!(|c| each!(|e| ladder.nearest_colour(ends[c][e], any)));

    // The darker end comes first, since a decoder takes the other order for blue contraction.
    let falls = sum!(C.min(3), |c| (!apart[c]).then(levels[c][1][1] - levels[c][0][1])).lt(0);
    let levels: [_; C] = each!(|c| falls.select([levels[c][1], levels[c][0]], levels[c]));
    let fine = project(subset, &PALETTE, &each!(|e| each!(|c| levels[c][e][1])));
    let indices = each!(|texel| coarse.select(fine[texel].look_up(TO_COARSE), fine[texel]));
    (each!(|c| each!(|e| levels[c][e][0])), indices)
}

/// The blocks' words: colours follow the header, and weights run backwards from the end.
#[inline(always)]
fn pack<S: Simd>(
    mut words: [I16<S>; 8],
    ladder: &Ladder<S>,
    integers: &[I16<S>; 8],
    weights: [I16<S>; 4],
) -> [I16<S>; 8] {
    let _: [(); 4] = each!(|k| {
        let (range, count) = COLOUR_SEQUENCES[k];
        let lanes = ladder.top.eq(range.levels() as i16 - 1);
        if lanes.any() {
            let colours =
                range.pack_lanes(&each!(|k| lanes.then(integers[k])), count, head_bits(1));
            words = each!(|k| words[k] | colours[k]);
        }
    });
    each!(|k| if k < 4 { words[k] } else { words[k] | reverse_bits(weights[7 - k]) })
}

#[inline(always)]
fn reverse_bits<S: Simd>(word: I16<S>) -> I16<S> {
    let [low, high] = each!(|k| (word >> (4 * k as u32) & 0x0f0f)
        .pick_bytes(|_| [0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15]));
    let bytes = low << 4 | high;
    bytes << 8 | bytes.shr_unsigned(8)
}
