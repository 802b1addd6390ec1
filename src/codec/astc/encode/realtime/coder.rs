//! The levels of one of the `layouts`, and the packing of its blocks.

use super::layouts::Layout;
use super::stroke::Stroke;
use super::{Words, reverse_bits};
use crate::codec::astc::block::head_bits;
use crate::codec::astc::encode::ladder::Ladder;
use crate::codec::astc::pack::Header;
use crate::codec::astc::sequence::Sequence;
use crate::simd::{I16, Mask, Simd, each, unrolled, vectorized};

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

            // Either stroke may have the shorter family, and the second follows straight after the first.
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
