//! Sorts jobs by their grid until they fill the lanes, and keeps each block's best results.
//!
//! Jobs run in an order that depends on the lane count, so results are compared by a total order in
//! which that does not show.

use super::Workspace;
use super::effort::{Plan, Refinement, Search};
use super::fit::{Draft, fit};
use super::intake::{Intake, Stage};
use super::predict::Predictor;
use super::recipe::Recipe;
use super::tables::Tables;
use crate::codec::Source;
use crate::codec::best::keep_least;
use crate::codec::twins::Distance;
use crate::simd::{InstructionSet, MAX_LANES, Simd, set_bits, vectorized};

/// The most results that are kept for the blocks of a tile.
pub(super) const MAX_OUTCOMES: usize = 2048;
const MAX_JOBS: usize = 3072;

/// From the top: a grid and its planes, a recipe, and a block of the tile.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Job(u64);

impl Job {
    const BLOCK_BITS: u32 = MAX_OUTCOMES.ilog2();

    fn new(tables: &Tables, recipe: Recipe, block: usize) -> Self {
        let header = recipe.header(tables.footprint);
        let layout =
            2 * u64::from(tables.grid_of[header.mode_field]) + u64::from(header.mode.dual_plane);
        Self((layout << Recipe::BITS | recipe.0) << Self::BLOCK_BITS | block as u64)
    }

    fn layout(self) -> u64 {
        self.0 >> (Recipe::BITS + Self::BLOCK_BITS)
    }

    fn recipe(self) -> Recipe {
        Recipe::within(self.0 >> Self::BLOCK_BITS)
    }

    fn block(self) -> usize {
        self.0 as usize % MAX_OUTCOMES
    }
}

/// The leading bits of an error, above its recipe.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Outcome(u64);

impl Outcome {
    const DROPPED_BITS: u32 = Recipe::BITS + 31 - 64;
    const NONE: Self = Self::new(f32::INFINITY, Recipe(0));

    const fn new(error: f32, recipe: Recipe) -> Self {
        Self(((error.to_bits() >> Self::DROPPED_BITS) as u64) << Recipe::BITS | recipe.0)
    }

    fn error(self) -> f32 {
        f32::from_bits(((self.0 >> Recipe::BITS) as u32) << Self::DROPPED_BITS)
    }
}

pub(super) struct Queue<'a> {
    set: InstructionSet,
    tables: &'a Tables,
    plan: &'a Plan,
    source: &'a Source<'a>,
    /// The source's number for the first of the tile's `blocks`.
    first: usize,
    blocks: &'a mut [[u8; 16]],
    search: Search,
    jobs: [Job; MAX_JOBS],
    len: usize,
    /// Each block's best `kept` outcomes, in order. `blocks` holds the first of them.
    outcomes: [Outcome; MAX_OUTCOMES],
    kept: usize,
}

impl<'a> Queue<'a> {
    #[inline(never)]
    pub fn new(
        set: InstructionSet,
        tables: &'a Tables,
        source: &'a Source,
        first: usize,
        blocks: &'a mut [[u8; 16]],
        plan: &'a Plan,
        kept: usize,
    ) -> Self {
        Self {
            set,
            tables,
            source,
            first,
            blocks,
            plan,
            search: plan.quick,
            jobs: [Job(0); _],
            len: 0,
            outcomes: [Outcome::NONE; _],
            kept,
        }
    }

    /// Adds the jobs of the tile's blocks, but for those that have `twins`.
    pub fn nominate<S: Simd>(&mut self, work: &mut Workspace<S>, twins: &[Distance]) {
        let (mut intake, room) = (Intake::new(S::LANES, twins), S::LANES * self.plan.candidates);
        while !intake.is_empty() {
            self.make_room(work, room);
            self.predict(work, &mut intake, MAX_JOBS - room);
        }
    }

    /// Adds jobs until there are more than `most`. The predictor is made here, so that it is off the
    /// stack while jobs run.
    #[inline(never)]
    fn predict<S: Simd>(&mut self, work: &mut Workspace<S>, intake: &mut Intake, most: usize) {
        let s = work.batch.simd();
        let mut predictor = Predictor::new(s, self.set, self.tables, self.plan);
        while self.len <= most && !intake.is_empty() {
            let (stage, blocks) = (intake.advance(), intake.batch());
            let busy = self.load(work, blocks);
            if stage == Stage::Fresh && 4 * busy.count_ones() as usize <= 3 * S::LANES {
                intake.postpone(busy, Stage::NotFlat);
                continue;
            }
            let quorum = if stage == Stage::NeedsPatterns { 0 } else { S::LANES * 5 / 8 };
            let left = predictor.predict(work, quorum, &mut |recipes, lanes| {
                for lane in set_bits(lanes & busy) {
                    self.push(Recipe::in_lane(recipes, lane), blocks[lane]);
                }
            });
            intake.postpone(left, Stage::NeedsPatterns);
        }
    }

    /// Loads some of the tile's blocks, one for each lane. Writes the flat ones, and gives the others' lanes.
    fn load<S: Simd>(&mut self, work: &mut Workspace<S>, blocks: &[usize]) -> u32 {
        let numbers: [_; MAX_LANES] =
            std::array::from_fn(|lane| self.first + blocks[lane.min(blocks.len() - 1)]);
        work.batch.load(self.source, &numbers[..S::LANES]);
        let flat = vectorized!(work.batch.simd(), work.batch.flat.bits());
        let inside = u32::MAX >> (32 - blocks.len());
        for lane in set_bits(flat & inside) {
            self.blocks[blocks[lane]] = work.batch.void_extent(lane);
        }
        !flat & inside
    }

    /// There must be room for it.
    fn push(&mut self, recipe: Recipe, block: usize) {
        self.jobs[self.len] = Job::new(self.tables, recipe, block);
        self.len += 1;
    }

    /// Runs jobs until there is room for so many more, and part-filled batches only if it must.
    fn make_room<S: Simd>(&mut self, work: &mut Workspace<S>, room: usize) {
        if self.len + room > MAX_JOBS {
            self.run_some(work, room);
        }
    }

    /// Its draft is off the stack while blocks are predicted.
    #[inline(never)]
    fn run_some<S: Simd>(&mut self, work: &mut Workspace<S>, room: usize) {
        let draft = &mut Draft::new(work.batch.simd());
        self.jobs[..self.len].sort_unstable();
        for least in [S::LANES, S::LANES / 2, 0] {
            let (mut next, mut left) = (0, 0);
            while next < self.len {
                let (layout, jobs) = (self.jobs[next].layout(), &self.jobs[next..self.len]);
                let count =
                    jobs.iter().take(S::LANES).take_while(|job| job.layout() == layout).count();
                if count >= least {
                    let jobs = std::array::from_fn(|lane| jobs[lane.min(count - 1)]);
                    self.run(work, draft, &jobs, count);
                } else {
                    self.jobs.copy_within(next..next + count, left);
                    left += count;
                }
                next += count;
            }
            self.len = left;
            if self.len + room <= MAX_JOBS {
                return;
            }
        }
    }

    pub fn flush<S: Simd>(&mut self, work: &mut Workspace<S>) {
        self.make_room(work, MAX_JOBS);
    }

    /// Searches again from each block's best outcomes.
    pub fn refine<S: Simd>(&mut self, work: &mut Workspace<S>, refinement: &Refinement) {
        self.search = refinement.search;
        for block in 0..self.blocks.len() {
            self.make_room(work, self.kept);
            let least = self.outcomes[block * self.kept].error();
            let limit = if least > 0.0 { refinement.margin.limit(least) } else { 0.0 };
            for place in 0..self.kept {
                let outcome = self.outcomes[block * self.kept + place];
                if outcome.error() < limit {
                    self.push(Recipe::within(outcome.0), block);
                }
            }
        }
        self.flush(work);
    }

    /// Fits the first `count` jobs, and keeps the blocks that they improve.
    fn run<S: Simd>(
        &mut self,
        work: &mut Workspace<S>,
        draft: &mut Draft<S>,
        jobs: &[Job; MAX_LANES],
        count: usize,
    ) {
        let mut headers = [jobs[0].recipe().header(self.tables.footprint); MAX_LANES];
        for lane in 1..S::LANES {
            let recipe = jobs[lane].recipe();
            let repeats = recipe.0 == jobs[lane - 1].recipe().0;
            headers[lane] =
                if repeats { headers[lane - 1] } else { recipe.header(self.tables.footprint) };
        }
        work.batch.load(self.source, &jobs.map(|job| self.first + job.block())[..S::LANES]);
        fit(work, draft, self.tables, &headers[..S::LANES], &self.search, self.plan.has_rivals());

        for (lane, job) in jobs[..count].iter().enumerate() {
            let outcome = Outcome::new(work.fit.error.lane(lane), job.recipe());
            let outcomes = &mut self.outcomes[job.block() * self.kept..][..self.kept];
            if keep_least(outcomes, outcome) {
                self.blocks[job.block()] = work.fit.pack(headers[lane], lane);
            }
        }
    }
}
