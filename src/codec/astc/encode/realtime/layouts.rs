//! Which blocks are hard, the layouts that they try, and how those are packed.

use super::form::Form;
use super::stroke::Stroke;
use super::{Realtime, Words, reverse_bits};
use crate::codec::astc::block::{MAX_PARTITIONS, head_bits};
use crate::codec::astc::block_mode::BlockMode;
use crate::codec::astc::encode::colours::family::{GREY_ALPHA, RGB, RGBA, SCALED_ALPHA};
use crate::codec::astc::encode::ladder::Ladder;
use crate::codec::astc::endpoints::EndpointMode;
use crate::codec::astc::pack::Header;
use crate::codec::astc::sequence::Sequence;
use crate::codec::texels::RgbaBounds;
use crate::simd::{I16, Mask, Simd, each, unrolled, vectorized};

/// A bit for each kind of hard block.
pub(super) mod kind {
    /// With alpha. Opaque grey has levels enough.
    pub const GREY: i16 = 1;
    pub const OPAQUE: i16 = 2;
    /// With colour and alpha, and no hidden texel.
    pub const TRANSLUCENT: i16 = 4;
    /// The same with one, as at the edge of a sprite.
    pub const EDGE: i16 = 8;
}

/// The [`kind`] of each hard block, and 0 for the others.
#[inline(always)]
pub(super) fn hard_kinds<S: Simd>(form: &Form<S>, [low, _]: &RgbaBounds<S>) -> I16<S> {
    // A class, or one beyond the last for an edge.
    let place = form.class + (form.class.eq(3) & low[3].eq(0)).then(1);
    let kinds = place.look_up_words([0, kind::GREY, kind::OPAQUE, kind::TRANSLUCENT, kind::EDGE]);
    // The more that a kind has to gain, the smaller is the estimate from which it is hard.
    let least = place.look_up_words([0, 1000, 3000, 1500, 1000]);
    (!form.estimate.lt(least.to_f32())).then(kinds)
}

/// Two strokes on a full grid: one for each partition, or one for colour and one for alpha.
pub(super) struct Layout {
    /// The kinds of block that try it.
    pub kinds: i16,
    mode_field: usize,
    /// For each stroke. Two planes share theirs.
    pub families: [i16; 2],
}

/// These and [`PARTITIONS`] are the few that together gained the most on pictures from games.
pub(super) const PLANES: [Layout; 2] = [
    // 8 levels of weight, and 8 of colour.
    Layout { kinds: kind::GREY, mode_field: 0x453, families: [GREY_ALPHA; 2] },
    // 5 and 16.
    Layout { kinds: kind::TRANSLUCENT | kind::EDGE, mode_field: 0x452, families: [RGBA; 2] },
];

pub(super) const PARTITIONS: [Layout; 5] = [
    // 4 levels of weight, and 24 of colour.
    Layout { kinds: kind::EDGE, mode_field: 0x042, families: [SCALED_ALPHA, RGBA] },
    // 4 and 16.
    Layout { kinds: kind::TRANSLUCENT, mode_field: 0x042, families: [RGBA; 2] },
    // 6 and 40.
    Layout { kinds: kind::EDGE, mode_field: 0x043, families: [GREY_ALPHA, SCALED_ALPHA] },
    // 16 and 20.
    Layout { kinds: kind::GREY, mode_field: 0x242, families: [GREY_ALPHA; 2] },
    // 5 and 32.
    Layout { kinds: kind::OPAQUE, mode_field: 0x052, families: [RGB; 2] },
];

/// Those of them that can hold any colours in a partition with alpha.
pub(super) const GENERAL: &[Layout] = PARTITIONS.split_at(2).0;

impl Layout {
    fn header(&self, swapped: bool) -> Header {
        let mode = BlockMode::unpack(self.mode_field, Realtime::FOOTPRINT).expect("it is legal");
        let mut endpoint_modes = [EndpointMode(0); MAX_PARTITIONS];
        for (k, family) in self.families.into_iter().enumerate() {
            endpoint_modes[k ^ usize::from(swapped)] = EndpointMode(family as u8);
        }
        Header {
            mode_field: self.mode_field,
            mode,
            partitions: if mode.dual_plane { 1 } else { 2 },
            seed: 0,
            endpoint_modes,
            second_plane_channel: 3,
        }
    }
}

/// A layout, ready for a batch.
pub(super) struct Coder<S: Simd> {
    /// With the families in order, and the other way round.
    headers: [Header; 2],
    /// Of the colour values.
    sequence: Sequence,
    pub colours: Ladder<S>,
    pub weights: Ladder<S>,
}

impl<S: Simd> Coder<S> {
    #[inline(never)]
    pub fn new(s: S, layout: &Layout) -> Self {
        let headers @ [header, _] = [layout.header(false), layout.header(true)];
        let sequence = header.colours(header.is_mixed()).expect("the colours fit");
        vectorized!(s, {
            let colours = Ladder::of_colours(s, |_| sequence.range);
            let weights = Ladder::of_weights(s, |_| header.mode.weights.range);
            Self { headers, sequence, colours, weights }
        })
    }

    /// The blocks with a stroke for each plane or partition. Where they are `swapped`, the first has the second family.
    #[inline(never)]
    pub fn pack(&self, strokes: &[Stroke<S>; 2], swapped: Mask<S>, seeds: I16<S>) -> Words<S> {
        vectorized!(seeds.simd(), {
            let (Header { mode, partitions, endpoint_modes, .. }, s) =
                (self.headers[0], seeds.simd());
            let heads: [[i16; 8]; 2] = each!(|k| bytemuck::cast(self.headers[k].pack(0, 0)));
            let mut words: Words<S> =
                each!(|k| swapped.select(I16::splat(s, heads[1][k]), I16::splat(s, heads[0][k])));
            if partitions > 1 {
                seeds.put(&mut words, 13, 10);
            }

            let (mut colours, mut weights) = ([I16::splat(s, 0); 16], [I16::splat(s, 0); 32]);
            for (k, colour) in colours[..self.sequence.count.into()].iter_mut().enumerate() {
                let [straight, crossed] =
                    each!(|first| match k.checked_sub(endpoint_modes[first].values()) {
                        None => strokes[0].colours[k],
                        Some(k) => strokes[1].colours[k],
                    });
                *colour = self.colours.integer(swapped.select(crossed, straight));
            }
            for (k, weight) in weights[..mode.weights.count.into()].iter_mut().enumerate() {
                *weight = self.weights.integer(if mode.dual_plane {
                    strokes[k % 2].weights[k / 2]
                } else {
                    strokes[0].weights[k] + strokes[1].weights[k]
                });
            }

            let Sequence { range, count, .. } = self.sequence;
            range.pack_lanes(
                #[inline(always)]
                |k| colours[k],
                count.into(),
                head_bits(partitions),
                &mut words,
            );
            let (Sequence { range, count, .. }, mut stream) = (mode.weights, [I16::splat(s, 0); 8]);
            range.pack_lanes(
                #[inline(always)]
                |k| weights[k],
                count.into(),
                0,
                &mut stream,
            );
            unrolled!(6, |k| words[7 - k] = words[7 - k] | reverse_bits(stream[k]));
            words
        })
    }
}
