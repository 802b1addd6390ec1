//! The colours and weights that a search keeps for each lane, and their way into blocks.

use super::colours::Colour;
use super::shortlist::NEVER;
use super::weights::PerPoint;
use crate::codec::astc::block::MAX_PARTITIONS;
use crate::codec::astc::block_mode::MAX_WEIGHTS;
use crate::codec::astc::endpoints::EndpointMode;
use crate::codec::astc::pack::Header;
use crate::codec::astc::sequence::Sequence;
use crate::simd::{F32, I16, Mask, Simd, each, vectorized};

/// The best that a search has found. Its ranks end up as the integers that a block stores.
pub(super) struct Fit<S: Simd> {
    pub error: F32<S>,
    pub colours: [Colour<S>; MAX_PARTITIONS],
    pub ranks: [PerPoint<S>; 2],
    /// The stream of the weights.
    weights: [I16<S>; 8],
}

impl<S: Simd> Fit<S> {
    #[inline(always)]
    pub fn new(s: S) -> Self {
        Self {
            error: F32::splat(s, NEVER),
            colours: [Colour::new(s); _],
            ranks: [[I16::splat(s, 0); _]; 2],
            weights: [I16::splat(s, 0); _],
        }
    }

    /// Packs the lanes of each range of weights together. A batch has few.
    #[inline(always)]
    pub fn pack_weights(&mut self, headers: &[Header]) {
        let (s, planes) = (self.error.simd(), usize::from(headers[0].mode.dual_plane));
        let ranges = I16::from_fn(s, |lane| headers[lane].mode.weights.range.0.into());
        let mut left = Mask::splat(s, true);
        self.weights = [I16::splat(s, 0); _];
        while let Some(lane) = left.lanes().next() {
            let Sequence { range, count, .. } = headers[lane].mode.weights;
            let lanes = ranges.eq(i16::from(range.0));
            range.pack_lanes(
                #[inline(always)]
                |k| lanes.then(self.ranks[k & planes][(k >> planes) % MAX_WEIGHTS]),
                count.into(),
                0,
                &mut self.weights,
            );
            left = left & !lanes;
        }
    }

    /// One lane's block, once the weights are packed. `header` is that of its recipe.
    #[inline(never)]
    pub fn pack(&self, mut header: Header, lane: usize) -> [u8; 16] {
        let (mut values, mut count) = ([0; 8 * MAX_PARTITIONS], 0);
        for (mode, colour) in
            header.endpoint_modes[..header.partitions].iter_mut().zip(&self.colours)
        {
            *mode = EndpointMode(colour.mode.lane(lane) as u8);
            for (value, [integer, _]) in values[count..].iter_mut().zip(&colour.levels) {
                *value = integer.lane(lane) as u8;
            }
            count += mode.values();
        }
        let colours = header.colours(header.is_mixed()).expect("twins take the same room");
        let words: [_; 8] = each!(|k| self.weights[k].lane(lane).to_le_bytes());
        let weights = u128::from_le_bytes(bytemuck::cast(words));
        vectorized!(self.error.simd(), header.pack(colours.pack(&values), weights))
    }
}
