//! Effort 0 for 4x4 blocks of bytes: one partition, one of three block modes, and nothing measured.

use super::colours::family::{GREY, GREY_ALPHA, RGB, RGBA};
use super::ladder::Ladder;
use crate::codec::Source;
use crate::codec::astc::block_mode::BlockMode;
use crate::codec::astc::endpoints::EndpointMode;
use crate::codec::astc::footprint::Footprint;
use crate::codec::astc::pack::{Header, void_extent};
use crate::codec::astc::sequence::Sequence;
use crate::codec::line::{All, Codes, Moments, Palette, Subset, estimate, pack_indices, project};
use crate::codec::texels::{Texels, classify, load_rows, split_bytes};
use crate::codec::tile::Tile;
use crate::simd::{
    F32, I16, InstructionSet, MAX_LANES, Mask, Simd, dispatch, each, sum, vectorized,
};

/// The block modes, which all have a full grid: 16 levels, 4 levels, and two planes of 4 levels.
const MODE_FIELDS: [usize; 3] = [0x242, 0x042, 0x442];
const FINE: i16 = 0;
const COARSE: i16 = 1;
const DUAL: i16 = 2;

/// The endpoint modes, of which a block takes the first that holds its channels.
const FAMILIES: [i16; 4] = [GREY, GREY_ALPHA, RGB, RGBA];

/// Ends are fitted as bytes, and then moved to the nearest that the block holds.
const FINE_PALETTE: Palette = Palette::replicated(8, &[], 4);
const COARSE_PALETTE: Palette = Palette::replicated(8, &[], 2);

/// The share of the scatter along a line that 16 levels miss, and that 4 do.
const FINE_SHARE: f32 = 0.005;
const COARSE_SHARE: f32 = 0.05;
/// What a channel's scatter gains from ends of 48 levels: all that RGBA has beside 64 bits of weights.
const RGBA_ROUNDING: i16 = 300;

pub(super) struct Realtime {
    weights: [f32; 4],
    /// For each block mode and family: the header, and the sequence that it leaves room for.
    forms: [(Header, Sequence); MODE_FIELDS.len() * FAMILIES.len()],
}

/// How each lane's block is coded.
struct Choice<S: Simd> {
    mode: I16<S>,
    family: I16<S>,
    /// The channel that has the second plane, or -1.
    second: I16<S>,
}

impl Realtime {
    pub const FOOTPRINT: Footprint = Footprint([4, 4, 1]);

    /// The greatest of the weights must be 1.
    pub fn new(weights: [f32; 4]) -> Self {
        let forms = std::array::from_fn(|form| {
            let mode_field = MODE_FIELDS[form / FAMILIES.len()];
            let header = Header {
                mode_field,
                mode: BlockMode::unpack(mode_field, Self::FOOTPRINT).expect("the modes are legal"),
                partitions: 1,
                seed: 0,
                endpoint_modes: [EndpointMode(FAMILIES[form % FAMILIES.len()] as u8); _],
                second_plane_channel: 0,
            };
            (header, header.colours(false).expect("every mode has room for eight values"))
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
                let ((flat, opaque, _), texels) = (classify(&rows), &split_bytes(&rows, 0));
                if (!flat).any() {
                    self.encode_batch(texels, opaque, blocks);
                }
                for lane in flat.lanes().take_while(|&lane| lane < tile.blocks - batch * S::LANES) {
                    let colour = texels[0].map(|sample| sample.lane(lane) as u16 * 0x101);
                    blocks[lane] = void_extent(colour, false);
                }
            }
        });
    }

    #[inline(always)]
    fn encode_batch<S: Simd>(
        &self,
        texels: &Texels<S, 4>,
        opaque: Mask<S>,
        blocks: &mut [[u8; 16]],
    ) {
        let (s, whole) = (texels[0][0].simd(), Subset::new(texels, All, self.weights));
        let (zero, moments) = (I16::splat(s, 0), Moments::of(&whole));
        let Choice { mode, family, second } = choose(&moments, whole.weights, opaque);
        let form = mode * FAMILIES.len() as i16 + family;
        let ladder = Ladder::of_colours(s, |lane| self.forms[form.lane(lane) as usize].1.range);

        // Each line runs only if some lane needs it, and gives its channels' ranks and its weights.
        let (mut ranks, mut words) = ([[zero; 4]; 2], [zero; 4]);
        let apart: [_; 4] = each!(|c| second.eq(c as i16));
        for (lanes, palette, plane) in [
            (mode.eq(FINE), &FINE_PALETTE, 0),
            (mode.gt(FINE), &COARSE_PALETTE, 0),
            (mode.eq(DUAL), &COARSE_PALETTE, 1),
        ] {
            if !lanes.any() {
                continue;
            }
            let own: [_; 4] = each!(|c| lanes & if plane == 0 { !apart[c] } else { apart[c] });
            let weights = each!(|c| own[c].select(whole.weights[c], zero.to_f32()));
            let subset = Subset { texels, members: All, weights };
            let ends = estimate(&subset, &moments, palette);
            let (rounded, ends) = round(&ladder, ends, own);
            ranks = each!(|e| each!(|c| own[c].select(rounded[e][c], ranks[e][c])));

            let indices = project(&subset, palette, &ends);
            let wide: [_; 4] = pack_indices(&indices, 4);
            let [low, high] = pack_indices(&indices, 2);
            let packed =
                mode.eq(COARSE).select([low, high, zero, zero], each!(|k| wide[k] << (2 * plane)));
            words = each!(|k| words[k] | lanes.then(packed[k]));
        }

        let grey = family.lt(2);
        let values: [_; 8] = each!(|k| {
            let ranks = ranks[k % 2];
            ladder.integer(if k / 2 == 1 { grey.select(ranks[3], ranks[1]) } else { ranks[k / 2] })
        });
        let mut records = [[0_u8; 16]; MAX_LANES];
        let record: [_; 8] =
            each!(|k| if k < 4 { words[k] } else { values[2 * k - 8] | (values[2 * k - 7] << 8) });
        I16::store_records(record, records.as_flattened_mut());
        for (lane, (block, record)) in blocks.iter_mut().zip(&records).enumerate() {
            let (header, colours) = &self.forms[form.lane(lane) as usize];
            // With the partitions in sight, the compiler drops most of the packing.
            let second_plane_channel = second.lane(lane) as usize;
            let header = Header { partitions: 1, second_plane_channel, ..*header };
            let weights = u128::from_le_bytes(*record) as u64;
            *block = header.pack(colours.pack(|k| record[8 + k % 8].into()), weights.into());
        }
    }
}

/// Picks the block mode whose estimate is least: the spread across its lines, a share of the spread
/// along them, and the rounding of its ends.
#[inline(always)]
fn choose<S: Simd>(moments: &Moments<S, 4>, weights: [F32<S>; 4], opaque: Mask<S>) -> Choice<S> {
    let (zero, Moments { scatter, sums, .. }) = (I16::splat(weights[0].simd(), 0), moments);
    let tint = sum!(2, |c| {
        let shift = sums[c] - sums[2];
        scatter[c][c] - scatter[c][2] + (scatter[2][2] - scatter[c][2]) + shift * shift
    });
    let grey = tint.lt(0.5);
    let family = (!grey).then(2) + (!opaque).then(1);
    let rounding = (!grey & !opaque).then(RGBA_ROUNDING).to_f32() * sum!(4, |c| weights[c]);

    let [along, across] = moments.spreads(weights);
    let (fine, coarse) = (along * FINE_SHARE + rounding, along * COARSE_SHARE);
    let mut least = across + fine.min(coarse);
    let (mut mode, mut second) = (coarse.lt(fine).then(COARSE), zero - 1);
    for channel in 0..4 {
        let [along, across] = moments.spreads_without(channel, weights);
        let own = scatter[channel][channel] * weights[channel];
        let estimate = across + (along + own) * COARSE_SHARE + rounding;
        let better = estimate.lt(least) & (!grey | Mask::splat(zero.simd(), channel == 3));
        [mode, second] = better.select([zero + DUAL, zero + channel as i16], [mode, second]);
        least = better.select(estimate, least);
    }
    Choice { mode, family, second }
}

/// The ranks and the values of the nearest ends. The darker comes first in a line's `own` channels,
/// since a decoder takes the other order for blue contraction.
#[inline(always)]
fn round<S: Simd>(
    ladder: &Ladder<S>,
    ends: Codes<S, 4>,
    own: [Mask<S>; 4],
) -> (Codes<S, 4>, Codes<S, 4>) {
    let any = each!(|k| I16::splat(ends[0][0].simd(), [0, 255][k]));
    let levels: [[_; 4]; 2] = each!(|e| each!(|c| ladder.nearest_colour(ends[e][c] << 6, any)));
    let falls = sum!(3, |c| own[c].then(levels[1][c][1] - levels[0][c][1])).lt(0);
    let levels = falls.select([levels[1], levels[0]], levels);
    (each!(|e| each!(|c| levels[e][c][0])), each!(|e| each!(|c| levels[e][c][1])))
}
