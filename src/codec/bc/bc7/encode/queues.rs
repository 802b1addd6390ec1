//! Gathers jobs of one variant until they fill the lanes, and keeps each block's best results.

use super::effort::{Refinement, search_for, slack};
use super::fit::{self, Fits, Jobs};
use super::flat;
use super::variant::Variant;
use crate::codec::bc::bc7::block::{MODES, with_mode};
use crate::codec::best::keep_least;
use crate::codec::line::Search;
use crate::codec::texels::{RgbaRows, gather_rows};
use crate::codec::tile::Tile;
use crate::simd::{I16, MAX_LANES, Mask, Simd, set_bits, vectorized};

/// The most results that are kept for a block.
pub(super) const MAX_FINALISTS: usize = 4;

/// A job's outcome, ordered by error, then variant, then shape.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Outcome(u64);

impl Outcome {
    const fn new(error: f32, variant: Variant, shape: u8) -> Self {
        Self((error.to_bits() as u64) << 16 | (variant as u64) << 8 | shape as u64)
    }

    fn error(self) -> f32 {
        f32::from_bits((self.0 >> 16) as u32)
    }

    fn variant(self) -> Variant {
        Variant::ALL[usize::from((self.0 >> 8) as u8)]
    }

    fn shape(self) -> u8 {
        self.0 as u8
    }
}

/// A block's best outcomes, in order.
#[derive(Clone, Copy)]
pub(super) struct Outcomes([Outcome; MAX_FINALISTS]);

impl Outcomes {
    pub const NONE: Self = Self([Outcome::new(f32::INFINITY, Variant::Mode0, 0); _]);
}

#[derive(Clone, Copy)]
struct Queue {
    jobs: Jobs,
    len: usize,
}

pub(super) struct Queues<'a, S: Simd> {
    s: S,
    tile: &'a Tile<'a>,
    weights: [f32; 4],
    search: Option<Search>,
    queues: [Queue; Variant::ALL.len()],
    fits: Fits<S>,
    /// Each block's best outcomes, if errors are measured. `blocks` holds the first of them.
    outcomes: &'a mut [Outcomes],
    blocks: &'a mut [[u8; 16]],
}

impl<'a, S: Simd> Queues<'a, S> {
    #[inline(always)]
    pub fn new(
        s: S,
        tile: &'a Tile,
        blocks: &'a mut [[u8; 16]],
        outcomes: &'a mut [Outcomes],
        weights: [f32; 4],
        search: Option<Search>,
    ) -> Self {
        let (queues, fits) =
            ([Queue { jobs: Jobs::NONE, len: 0 }; _], vectorized!(s, Fits::new(s)));
        Self { s, tile, weights, search, queues, fits, outcomes, blocks }
    }

    /// Finishes a block whose texels are all the same.
    pub fn set_flat(&mut self, block: usize) {
        let texel = self.tile.row(0, block).first_chunk().expect("the block is in the tile");
        self.blocks[block] = flat::encode(*texel);
    }

    /// Adds a job, and runs the queue if that fills it.
    #[inline(always)]
    pub fn push(&mut self, variant: Variant, block: u16, shape: u8) {
        let queue = &mut self.queues[variant as usize];
        (queue.jobs.blocks[queue.len], queue.jobs.shapes[queue.len]) = (block, shape);
        queue.len += 1;
        if queue.len == S::LANES {
            self.run(variant);
        }
    }

    /// Runs every job that is still waiting.
    pub fn flush(&mut self) {
        for variant in Variant::ALL {
            if self.queues[variant as usize].len > 0 {
                self.run(variant);
            }
        }
    }

    /// Searches again from each block's best outcomes.
    pub fn refine(&mut self, &Refinement { finalists, margin, search }: &Refinement) {
        self.search = Some(search);
        for block in 0..self.blocks.len() {
            let Outcomes(outcomes) = self.outcomes[block];
            let least = outcomes[0].error();
            let limit = if least > 0.0 { least * margin + slack(margin) } else { 0.0 };
            for outcome in
                outcomes.into_iter().take(finalists).filter(|outcome| outcome.error() < limit)
            {
                self.push(outcome.variant(), block as u16, outcome.shape());
            }
        }
        self.flush();
    }

    /// Adds a job with one subset and no rotation for some of the `blocks`, whose
    /// texels are at hand. If they nearly fill the lanes, it runs them at once.
    #[inline(always)]
    pub fn push_batch(
        &mut self,
        variant: Variant,
        rows: &RgbaRows<S>,
        blocks: &[u16],
        lanes: Mask<S>,
    ) {
        if 4 * lanes.bits().count_ones() as usize > 3 * S::LANES {
            let mut jobs = Jobs::NONE;
            jobs.blocks[..S::LANES].copy_from_slice(blocks);
            self.fit(variant, rows, &jobs, lanes.bits());
        } else {
            for lane in lanes.lanes() {
                self.push(variant, blocks[lane], 0);
            }
        }
    }

    #[inline(never)]
    fn run(&mut self, variant: Variant) {
        let Queue { jobs, len } = self.queues[variant as usize];
        self.queues[variant as usize].len = 0;
        let lanes = u32::MAX >> (32 - len);
        vectorized!(self.s, {
            let mut rows = [[I16::splat(self.s, 0); 8]; 4];
            gather_rows(self.tile, |lane| jobs.blocks[lane], &mut rows);
            self.fit(variant, &rows, &jobs, lanes);
        });
    }

    /// Fits the jobs in the `lanes` whose bits are set, and keeps the blocks that they improve.
    #[inline(never)]
    fn fit(&mut self, variant: Variant, rows: &RgbaRows<S>, jobs: &Jobs, lanes: u32) {
        let search = self.search.map(|search| search_for(variant, search));
        fit::fit(rows, jobs, variant, self.weights, search.as_ref(), &mut self.fits);
        let fits = &self.fits;
        vectorized!(
            self.s,
            with_mode!(variant.number(), |MODE| {
                let mut packed = [[0; 16]; MAX_LANES];
                if const { MODES[MODE].subsets == 1 } {
                    fits.pack::<MODE>(jobs, variant, &mut packed);
                }
                for lane in set_bits(lanes).map(|lane| lane % S::LANES) {
                    let (block, shape) = (usize::from(jobs.blocks[lane]), jobs.shapes[lane]);
                    let outcome = Outcome::new(fits.error.lane(lane), variant, shape);
                    if self.search.is_none() || keep_least(&mut self.outcomes[block].0, outcome) {
                        self.blocks[block] = if const { MODES[MODE].subsets == 1 } {
                            packed[lane]
                        } else {
                            fits.block::<MODE>(lane, shape).pack()
                        };
                    }
                }
            })
        );
    }
}
