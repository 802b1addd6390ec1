//! How each lane's block is divided: its texels among partitions, and its channels among planes.

use crate::codec::astc::block::MAX_PARTITIONS;
use crate::codec::astc::footprint::MAX_TEXELS;
use crate::codec::astc::partitions::{Pattern, Patterns};
use crate::simd::{F32, I16, Mask, Simd, Store, each, vectorized};

/// The most texels in a block for which the stack has room with 32 lanes.
pub(super) const WIDE_TEXELS: usize = 64;

/// A value for each texel.
pub(super) type PerTexel<S, T = I16<S>> = Store<S, T, MAX_TEXELS, WIDE_TEXELS>;

pub(super) struct Shape<S: Simd> {
    /// The most partitions in any lane.
    pub partitions: usize,
    pub planes: usize,
    /// Whether the workspace has the moments of these partitions.
    pub is_measured: bool,
    /// Each texel's partition. The one that makes up a last pair has none.
    pub map: PerTexel<S>,
    /// The texels in each partition.
    pub sizes: [F32<S>; MAX_PARTITIONS],
    /// Whether each channel follows the second plane.
    pub second: [Mask<S>; 4],
}

impl<S: Simd> Shape<S> {
    #[inline(always)]
    pub fn new(s: S) -> Self {
        let (sizes, second) = ([F32::splat(s, 0.0); _], [Mask::splat(s, false); 4]);
        Self {
            partitions: 0,
            planes: 1,
            is_measured: false,
            map: Store::filled(I16::splat(s, -1)),
            sizes,
            second,
        }
    }

    /// Gives each lane a number of partitions, of which `most` is the greatest, and a seed.
    #[inline(never)]
    pub fn partition(
        &mut self,
        positions: &[[i16; 3]],
        most: usize,
        counts: I16<S>,
        seeds: I16<S>,
    ) {
        let s = seeds.simd();
        self.is_measured = false;
        vectorized!(s, {
            let zero = I16::splat(s, 0);
            let mut sizes = [zero + positions.len() as i16, zero, zero, zero];
            if most > 1 {
                let patterns = Patterns::gather(s, |lane| {
                    Pattern::of(counts.lane(lane) as usize, seeds.lane(lane) as usize)
                });
                sizes[0] = zero;
                for (partition, &position) in self.map.iter_mut().zip(positions) {
                    *partition = patterns.select(position);
                    sizes = each!(|k| sizes[k] + partition.eq(k as i16).then(1));
                }
            } else if self.partitions != 1 {
                self.map[..positions.len()].fill(zero);
            }
            (self.partitions, self.sizes) = (most, each!(|k| sizes[k].to_f32()));
        });
    }

    /// Gives each lane's `channel` a plane of its own, or all channels one plane.
    #[inline(always)]
    pub fn set_planes(&mut self, channel: Option<I16<S>>) {
        self.planes = 1 + usize::from(channel.is_some());
        let channel = channel.unwrap_or(I16::splat(self.map[0].simd(), -1));
        self.second = each!(|c| channel.eq(c as i16));
    }

    #[inline(always)]
    pub fn in_plane(&self, plane: usize, channel: usize) -> Mask<S> {
        if plane == 0 { !self.second[channel] } else { self.second[channel] }
    }

    /// `values` for the channels of a plane, and 0 for the others.
    #[inline(always)]
    pub fn only(&self, plane: usize, values: [F32<S>; 4]) -> [F32<S>; 4] {
        each!(|c| self.in_plane(plane, c).select(values[c], F32::splat(values[c].simd(), 0.0)))
    }

    /// The lanes that have a partition.
    #[inline(always)]
    pub fn has(&self, partition: usize) -> Mask<S> {
        !self.sizes[partition].lt(0.5)
    }
}
