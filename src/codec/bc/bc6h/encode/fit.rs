//! Fits a batch of blocks, each with its own partition and in its own mode.

use super::batch::Batch;
use super::effort::Search;
use super::precision::{Precision, predict_mode};
use super::subset::{Ends, Subset};
use crate::codec::bc::bc6h::block::{Block, with_mode};
use crate::codec::bc::bptc::partitions;
use crate::codec::best::Best;
use crate::codec::line::STARTS;
use crate::simd::{F32, I16, MAX_LANES, Simd, each, selectable, sum, vectorized};

/// A block in each lane. Errors compare only within a batch.
pub(super) struct Fit<S: Simd> {
    pub error: F32<S>,
    /// The mode's place in the table.
    mode: I16<S>,
    partition: I16<S>,
    codes: [Ends<S>; 2],
    rows: [I16<S>; 4],
}

impl<S: Simd> Fit<S> {
    /// Takes `other` in the lanes where it is better.
    #[inline(always)]
    pub fn improve(&mut self, other: &Self) {
        let better = other.error.lt(self.error);
        self.error = self.error.min(other.error);
        self.mode = better.select(other.mode, self.mode);
        self.partition = better.select(other.partition, self.partition);
        self.codes = better.select(other.codes, self.codes);
        self.rows = better.select(other.rows, self.rows);
    }

    #[inline(never)]
    pub fn pack(&self, signed: bool, blocks: &mut [[u8; 16]]) {
        let (mut records, mut shapes) = ([[0; 16]; MAX_LANES], [0; MAX_LANES]);
        vectorized!(self.mode.simd(), {
            let bias = if signed { 0 } else { i16::MIN };
            let words: [_; 16] = each!(|k| match k {
                ..12 => (self.codes[k / 6][k / 3 % 2][k % 3] + f32::from(bias)).round() ^ bias,
                _ => self.rows[k % 4],
            });
            I16::store_records(words, bytemuck::cast_slice_mut(&mut records));
            (self.mode | (self.partition << 8)).store(&mut shapes);
        });
        pack_records(&records, &shapes, blocks);
    }
}

/// A record is the endpoints and then the rows of indices. A shape is a mode and a partition.
#[inline(never)]
fn pack_records(records: &[[u16; 16]], shapes: &[i16], blocks: &mut [[u8; 16]]) {
    for ((block, record), shape) in blocks.iter_mut().zip(records).zip(shapes) {
        let [mode, partition] = shape.to_le_bytes().map(usize::from);
        let endpoints = each!(|end| each!(|c| record[3 * end + c].into()));
        *block = with_mode!(mode, |MODE| {
            let mut block = Block::<MODE> { partition, endpoints, indices: 0 };
            for y in 0..4 {
                block.indices |=
                    u64::from(record[12 + y as usize]) << (4 * y * block.index_set().bits);
            }
            block.pack()
        });
    }
}

/// The best line so far through one subset.
#[derive(Clone, Copy)]
struct Line<S: Simd> {
    codes: Ends<S>,
    rows: [I16<S>; 4],
}

selectable!(Line: codes, rows);

/// The best fit that `search` finds with one subset.
#[inline(never)]
pub(super) fn fit_whole<S: Simd>(s: S, batch: &Batch<S>, search: &Search) -> Fit<S> {
    vectorized!(s, fit(batch, [&Subset::whole(s, batch)], I16::splat(s, 0), search))
}

/// The best fit that `search` finds with two.
#[inline(never)]
pub(super) fn fit_partition<S: Simd>(
    batch: &Batch<S>,
    partition: I16<S>,
    search: &Search,
) -> Fit<S> {
    let s = partition.simd();
    vectorized!(s, {
        let (mut numbers, mut members, mut anchors) =
            ([0; MAX_LANES], [0; MAX_LANES], [0; MAX_LANES]);
        partition.store(&mut numbers);
        for lane in 0..S::LANES {
            let shape = &partitions(2)[numbers[lane] as usize];
            (members[lane], anchors[lane]) = (shape.members[1] as i16, shape.anchors[1].into());
        }
        let members = I16::load(s, &members);
        let first = Subset::part(batch, members ^ -1, I16::splat(s, 0));
        let second = Subset::part(batch, members, I16::load(s, &anchors));
        fit(batch, [&first, &second], partition, search)
    })
}

/// The subsets are tied only by the base. They take turns, each within what the other leaves it.
#[inline(always)]
fn fit<S: Simd, const N: usize>(
    batch: &Batch<S>,
    subsets: [&Subset<S>; N],
    partition: I16<S>,
    search: &Search,
) -> Fit<S> {
    let zero = I16::splat(partition.simd(), 0);
    let (error, codes) = (F32::splat(zero.simd(), f32::MAX), [[zero.to_f32(); 3]; 2]);
    let first_solutions: [_; N] = each!(|k| subsets[k].solve(&subsets[k].start(STARTS[0])));
    let ideals: [_; N] = each!(|k| first_solutions[k].0);

    let mut best = Fit { error, mode: zero, partition, codes: [codes; 2], rows: [zero; 4] };
    let mut tried = zero;
    for _ in 0..search.modes {
        let mode = predict_mode(batch, &ideals, tried);
        let precision = Precision::new(batch, mode);
        let mut lines = [Best::none(zero.simd(), Line { codes, rows: [zero; 4] }); N];
        for (number, &start) in STARTS[..search.starts].iter().enumerate() {
            for (k, subset) in subsets.iter().enumerate() {
                let window = match k {
                    0 if number == 0 || N == 1 => precision.bases(&ideals),
                    0 => precision.reaching(&lines[N - 1].value.codes),
                    _ => precision.around(lines[0].value.codes[0]),
                };
                let mut solution = first_solutions[k];
                let mut indices = (number > 0).then(
                    #[inline(always)]
                    || subset.start(start),
                );
                for _ in 0..search.rounds {
                    if let Some(indices) = &indices {
                        solution = subset.solve(indices);
                    }
                    let [codes, values] = precision.round(&solution, &window, k == 0);
                    let indices = indices.insert(subset.assign(&values));
                    lines[k]
                        .offer(Line { codes, rows: indices.rows }, subset.error(&values, indices));
                }
            }
        }
        best.improve(&Fit {
            error: sum!(N, |k| lines[k].error),
            mode,
            partition,
            codes: each!(|k| lines[k % N].value.codes),
            rows: each!(|y| sum!(N, |k| lines[k].value.rows[y])),
        });
        tried = tried | mode.power_of_two();
    }
    best
}
