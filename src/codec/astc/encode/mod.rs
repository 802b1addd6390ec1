//! The ASTC encoder: predict, fit, refine, with one block in each lane.
//!
//! 1. **Predict** (`intake`, `predict`). A *recipe* is a pattern, a second plane, a block mode and
//!    endpoint families. Thousands get an estimate from moments (`rank`, `lines`, `families`) and from
//!    what each grid can draw (`decimation`). The best few become jobs.
//! 2. **Fit** (`queue`, `fit`, `fitted`). Jobs that share a grid fill the lanes, whatever else their recipes
//!    say. Each gets a quick fit of `colours` and `weights`, whose `error` is measured.
//! 3. **Refine.** Each block's best few go through the queue again, for a deep search.
//!
//! `realtime` is a short cut past all three, for the least effort at 4x4.

mod basis;
mod batch;
mod colours;
mod decimation;
mod domain;
mod effort;
mod error;
mod families;
mod fit;
mod fitted;
mod grids;
mod intake;
mod ladder;
mod lines;
mod normals;
mod peaks;
mod predict;
mod queue;
mod rank;
mod realtime;
mod recipe;
mod shape;
mod shortlist;
mod span;
mod tables;
mod target;
mod tour;
mod weights;

use super::block::MAX_PARTITIONS;
use super::footprint::Footprint;
use crate::codec::options::relative_weights;
use crate::codec::{BlockEncoder, Source};
use crate::pixels::TexelType;
use crate::simd::{InstructionSet, Simd, dispatch, vectorized};
use crate::{Effort, EncodeOptions, Format, Layout, SampleType};
use batch::Batch;
use domain::Domain;
use effort::{EFFORTS, Plan};
use fitted::Fit;
use lines::Lines;
use queue::{MAX_OUTCOMES, Queue};
use realtime::Realtime;
use shape::{Shape, WIDE_TEXELS};
use tables::Tables;
use weights::Weights;

pub(super) struct Encoder {
    format: Format,
    options: EncodeOptions,
    plan: &'static Plan,
    realtime: Option<Realtime>,
}

/// What prediction and fitting work on. It is large, so it is made once and they take turns.
struct Workspace<S: Simd> {
    batch: Batch<S>,
    shape: Shape<S>,
    lines: [Lines<S>; MAX_PARTITIONS],
    weights: Weights<S>,
    fit: Fit<S>,
}

impl<S: Simd> Workspace<S> {
    /// Its parts may pass through copies on the stack, which must not stay in the caller's frame.
    #[inline(never)]
    fn new(s: S, domain: Domain, options: EncodeOptions, texels: usize) -> Self {
        Self {
            batch: vectorized!(s, Batch::new(s, domain, options, texels)),
            shape: vectorized!(s, Shape::new(s)),
            lines: vectorized!(s, [Lines::new(s); _]),
            weights: vectorized!(s, Weights::new(s)),
            fit: vectorized!(s, Fit::new(s)),
        }
    }

    /// Fills `lines` for the shape, and leaves the texels' positions on them in `weights.texels`.
    #[inline(always)]
    fn fit_lines(&mut self) {
        for (partition, lines) in self.lines[..self.shape.partitions].iter_mut().enumerate() {
            if !self.shape.is_measured {
                lines.measure(&self.batch, &self.shape, partition);
            }
            lines.fit(&self.batch, &self.shape, partition, &mut self.weights.texels);
        }
        self.shape.is_measured = true;
    }
}

impl Encoder {
    pub fn new(format: Format, options: &EncodeOptions) -> Self {
        let options = EncodeOptions { weights: relative_weights(options.weights), ..*options };
        let realtime = options.effort == Effort::REALTIME
            && Footprint::of(format) == Realtime::FOOTPRINT
            && !options.alpha_weighted;
        let realtime = realtime.then(|| {
            Realtime::new(options.weights, Domain::of(format, options.decode_mode, SampleType::U8))
        });
        Self { format, options, plan: options.effort.pick(&EFFORTS), realtime }
    }

    fn tables(&self) -> &'static Tables {
        Tables::of(Footprint::of(self.format))
    }

    #[inline(never)]
    fn encode_with<S: Simd>(
        &self,
        s: S,
        set: InstructionSet,
        source: &Source,
        first: usize,
        blocks: &mut [u8],
    ) {
        let (tables, plan) = (self.tables(), self.plan);
        let domain =
            Domain::of(self.format, self.options.decode_mode, source.pixels.shape.texel.sample);
        let work = &mut Workspace::new(s, domain, self.options, tables.positions.len());

        let kept = plan.refinement.map_or(1, |refinement| refinement.finalists);
        source.without_twins(first, blocks, |mut first, twins, blocks| {
            let tile = twins.len().div_ceil(twins.len().div_ceil(MAX_OUTCOMES / kept));
            for (blocks, twins) in blocks.as_chunks_mut().0.chunks_mut(tile).zip(twins.chunks(tile))
            {
                let mut queue = Queue::new(set, tables, source, first, blocks, plan, kept);
                queue.nominate(work, twins);
                queue.flush(work);
                if let Some(refinement) = &plan.refinement {
                    queue.refine(work, refinement);
                }
                first += twins.len();
            }
        });
    }
}

impl BlockEncoder for Encoder {
    fn texel_type(&self, source: SampleType) -> TexelType {
        let domain = Domain::of(self.format, self.options.decode_mode, source);
        TexelType::new(Layout::Rgba, domain.sample_type(source))
    }

    fn prepare(&self, set: InstructionSet) {
        let tables = self.tables();
        for (partitions, _) in self.plan.seeds() {
            tables.tour(set, partitions, self.plan.patterns);
        }
        if let Some(realtime) = &self.realtime {
            realtime.prepare(set);
        }
    }

    fn blocks_wanted(&self) -> usize {
        MAX_OUTCOMES / self.plan.candidates
    }

    fn encode(&self, set: InstructionSet, source: &Source, first: usize, blocks: &mut [u8]) {
        match &self.realtime {
            Some(realtime) if source.converter.to.sample == SampleType::U8 => {
                realtime.encode(set, source, first, blocks)
            }
            _ if self.tables().positions.len() <= WIDE_TEXELS => {
                dispatch!(set, |s| self.encode_with(s, set, source, first, blocks))
            }
            _ => dispatch!(narrow set, |s| self.encode_with(s, set, source, first, blocks)),
        }
    }
}
