//! The distinct partition patterns of a footprint, in an order in which each is close to the last.

use std::cmp::Reverse;

use crate::codec::astc::footprint::Footprint;
use crate::codec::astc::partitions::Pattern;
use crate::simd::{I16, InstructionSet, Simd, dispatch, each, vectorized};

/// The patterns in a short tour: those with the shortest borders, as most edges are straight, and
/// then stripes, which are common in drawings.
const FEW: usize = 128;
const STRIPED: usize = 8;

/// A bit for each texel.
type Members = [u64; 4];

/// A pattern's partitions, the largest first. Absent ones are empty.
type Split = [Members; 4];

pub(super) struct Tour {
    pub stops: Vec<Stop>,
    /// The texels that join and leave partitions, in the order that the stops count them.
    pub moves: Vec<u8>,
}

pub(super) struct Stop {
    pub seed: i16,
    /// The texels in each partition, the largest first.
    pub sizes: [u8; 4],
    /// How many texels join each partition but the first, and then how many leave it.
    pub changes: [[u8; 2]; 3],
}

impl Tour {
    /// Takes only a `few` patterns if asked to.
    pub fn new(
        set: InstructionSet,
        footprint: Footprint,
        positions: &[[i16; 3]],
        partitions: usize,
        few: bool,
    ) -> Self {
        dispatch!(narrow set, |s| vectorized!(s, {
            let mut splits = splits(s, positions, partitions);
            if few {
                let neighbours = neighbours(footprint);
                // A border counts for less if it cuts off more than a corner.
                splits.sort_by_cached_key(|(split, _)| {
                    let border: u64 = borders(split, &neighbours).iter().sum();
                    border.pow(3) * 256 / u64::from(size(split[partitions - 1]))
                });
                let striped = |(split, _): &(Split, i16)| {
                    borders(split, &neighbours).iter().filter(|&&border| border > 0).count() == 1
                };
                let rest = splits.split_off(FEW.min(splits.len()));
                splits.extend(rest.into_iter().filter(striped).take(STRIPED));
            }
            Self::visit(splits)
        }))
    }

    /// Always goes on to the nearest pattern that it has not visited.
    #[inline(always)]
    fn visit(mut rest: Vec<(Split, i16)>) -> Self {
        let (mut tour, mut here) =
            (Self { stops: Vec::new(), moves: Vec::new() }, Split::default());
        // Folded into one word, masks tell nearly as well which pattern is close.
        let sketch = |split: &Split| -> [u64; 3] { each!(|k| fold(split[k + 1])) };
        let mut sketches: Vec<_> = rest.iter().map(|(split, _)| sketch(split)).collect();
        while !rest.is_empty() {
            let (from, mut nearest) = (sketch(&here), u32::MAX);
            for (at, to) in (0..).zip(&sketches) {
                let distance = (0..3).fold(0, |sum, k| sum + (from[k] ^ to[k]).count_ones());
                nearest = nearest.min(distance << 16 | at);
            }
            sketches.swap_remove(nearest as usize & 0xffff);
            let (next, seed) = rest.swap_remove(nearest as usize & 0xffff);
            let changes = [1, 2, 3]
                .map(|k| [tour.add_moves(next[k], here[k]), tour.add_moves(here[k], next[k])]);
            tour.stops.push(Stop { seed, sizes: next.map(size), changes });
            here = next;
        }
        tour
    }

    /// Lists the texels that are in `these` and not in `those`, and counts them.
    fn add_moves(&mut self, these: Members, those: Members) -> u8 {
        let before = self.moves.len();
        for word in 0..4 {
            let mut bits = these[word] & !those[word];
            while bits != 0 {
                self.moves.push((64 * word as u32 + bits.trailing_zeros()) as u8);
                bits &= bits - 1;
            }
        }
        (self.moves.len() - before) as u8
    }
}

#[inline(always)]
fn size(members: Members) -> u8 {
    members.iter().map(|word| word.count_ones() as u8).sum()
}

/// The words of a mask, laid over each other.
#[inline(always)]
fn fold(members: Members) -> u64 {
    members[0] ^ members[1].rotate_left(1) ^ members[2].rotate_left(2) ^ members[3].rotate_left(3)
}

/// The pairs of texels that share a side, along each axis.
fn neighbours(footprint: Footprint) -> [Vec<[usize; 2]>; 3] {
    let [width, height, _] = footprint.0;
    [0, 1, 2].map(|axis| {
        let later = footprint.positions().enumerate().filter(|(_, position)| position[axis] > 0);
        later.map(|(texel, _)| [texel, texel - [1, width, width * height][axis]]).collect()
    })
}

/// How many neighbours along each axis lie in different partitions.
fn borders(split: &Split, neighbours: &[Vec<[usize; 2]>; 3]) -> [u64; 3] {
    let has = |k: usize, texel: usize| split[k][texel / 64 % 4] >> (texel % 64) & 1;
    let parted = |&[a, b]: &[usize; 2]| has(0, a) ^ has(0, b) | has(1, a) ^ has(1, b);
    neighbours.each_ref().map(|pairs| pairs.iter().map(parted).sum())
}

/// Each way to split the texels into exactly so many partitions, with its first seed.
#[inline(always)]
fn splits<S: Simd>(s: S, positions: &[[i16; 3]], partitions: usize) -> Vec<(Split, i16)> {
    let mut splits: Vec<_> = (0..1024).map(|seed| (Split::default(), seed)).collect();
    for (chunk, positions) in positions.chunks(S::LANES).enumerate() {
        let (first, inside) = (chunk * S::LANES, u32::MAX >> (32 - positions.len()));
        let lanes = each!(|axis| I16::from_fn(s, |lane| positions[lane % positions.len()][axis]));
        for (split, seed) in &mut splits {
            let partition = Pattern::of(partitions, *seed as usize).select(lanes);
            for (k, members) in (0..).zip(&mut split[..partitions]) {
                members[first / 64] |= u64::from(partition.eq(k).bits() & inside) << (first % 64);
            }
        }
    }
    distinct(splits, partitions)
}

fn distinct(mut splits: Vec<(Split, i16)>, partitions: usize) -> Vec<(Split, i16)> {
    for (split, _) in &mut splits {
        split.sort_unstable_by_key(|&members| Reverse((size(members), members)));
    }
    splits.retain(|(split, _)| size(split[partitions - 1]) > 0);
    splits.sort_unstable();
    splits.dedup_by_key(|(split, _)| *split);
    splits
}
