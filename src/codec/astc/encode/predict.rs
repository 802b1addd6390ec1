//! Estimates the error of many recipes, and keeps the best few for each block.
//!
//! An estimate has five terms: the spread across the lines; what an endpoint family cannot hold of
//! them; the spread along them that a grid cannot draw; and the rounding of weights and of colours.

use super::Workspace;
use super::decimation::captured;
use super::domain::Domain;
use super::effort::Plan;
use super::families::{Offer, offer, offers, rounding_noise};
use super::peaks::Peaks;
use super::rank::{Seeds, rank};
use super::recipe::{Recipes, shape_word};
use super::shape::WIDE_TEXELS;
use super::shortlist::{NEVER, Shortlist};
use super::tables::{Budget, MAX_GRIDS, Tables};
use crate::codec::astc::block::MAX_PARTITIONS;
use crate::codec::astc::block_mode::MAX_WEIGHTS;
use crate::codec::astc::quantization::WEIGHTS;
use crate::simd::{F32, I16, InstructionSet, Mask, Simd, Store, each, sum, vectorized};

/// The most recipes that are kept for a block.
const MAX_CANDIDATES: usize = 64;

/// The share of the noise of 8-bit ends that an LDR texel has anyway, from being rounded itself.
const TEXEL_NOISE: f32 = 0.6;
/// The share of its weights' rounding error that a full grid keeps, once its ends are fitted.
const FULL_GRID_NOISE: f32 = 0.65;
/// Below this share of the usual texels inside their lines, that error is measured.
const PEAKED: f32 = 0.8;
/// With more than one line, each has fewer texels or channels, and is fitted to them more closely.
const SPLIT_NOISE: f32 = 0.9;
/// The longest step between HDR colour values. Longer ones cannot keep the bits that name a submode.
const HDR_STEP: f32 = 14.0;

pub(super) struct Predictor<'a, S: Simd> {
    set: InstructionSet,
    tables: &'a Tables,
    plan: &'a Plan,
    candidates: Shortlist<S, MAX_CANDIDATES, 3>,
    seeds: Seeds<S>,
    grids: GridErrors<S>,
    /// Where most texels lie at a few places on their lines, and there the error of each range on a full grid.
    peaked: Mask<S>,
    measured: [F32<S>; WEIGHTS.len()],
}

/// For each grid: the error of unrounded weights, and the spread of the weights that it does draw.
/// A footprint has fewer grids than texels.
type GridErrors<S> = Store<S, [F32<S>; 2], MAX_GRIDS, WIDE_TEXELS>;

/// The bounds on the error of rounding colours.
#[derive(Clone, Copy)]
struct ColourNoise<S: Simd> {
    least: F32<S>,
    longest_step: f32,
}

impl<'a, S: Simd> Predictor<'a, S> {
    /// Its parts may pass through copies on the stack, as the workspace's do.
    #[inline(never)]
    pub fn new(s: S, set: InstructionSet, tables: &'a Tables, plan: &'a Plan) -> Self {
        Self {
            set,
            tables,
            plan,
            candidates: vectorized!(s, Shortlist::new(s)),
            seeds: vectorized!(s, Shortlist::new(s)),
            grids: vectorized!(s, Store::filled([F32::splat(s, 0.0); 2])),
            measured: vectorized!(s, [F32::splat(s, 0.0); _]),
            peaked: vectorized!(s, Mask::splat(s, false)),
        }
    }

    /// Calls `nominate` with the best recipes for the workspace's blocks, and the lanes that have one.
    /// If fewer than `quorum` blocks need patterns, it leaves those out and gives their lanes.
    #[inline(never)]
    pub fn predict(
        &mut self,
        work: &mut Workspace<S>,
        quorum: usize,
        nominate: &mut dyn FnMut(&Recipes<S>, u32),
    ) -> u32 {
        let (s, tables, plan) = (work.batch.simd(), self.tables, self.plan);
        vectorized!(s, {
            let (zero, flat) = (I16::splat(s, 0), work.batch.flat);
            self.candidates.reset(plan.candidates);
            work.shape.partition(&tables.positions, 1, zero + 1, zero);
            work.shape.set_planes(None);
            self.consider(work, shape_word(1, zero, zero), flat);

            let whole = work.lines[0].moments;
            let channels = if plan.channels > 0 { second_planes(work) } else { Shortlist::new(s) };
            for &(cost, [channel]) in &channels.entries()[..plan.channels] {
                work.shape.set_planes(Some(channel));
                self.consider(work, shape_word(1, zero, channel), flat | !cost.lt(NEVER));
            }

            let (cost, [channel]) = channels.entries()[0];
            let tolerated = sum!(4, |c| work.batch.weights[c]) * plan.tolerated(work.batch.count);
            let skip = flat | self.candidates.entries()[0].0.lt(tolerated);
            let wanting = if plan.seeds().next().is_some() { (!skip).bits() } else { 0 };
            let left = if (wanting.count_ones() as usize) < quorum { wanting } else { 0 };
            for (partitions, count) in plan.seeds().take_while(|_| wanting != left) {
                let tour = tables.tour(self.set, partitions, plan.patterns);
                self.seeds.reset(count.min(tour.stops.len()));
                let spare = work.weights.scratch.as_flattened_mut();
                rank(&work.batch, &whole, tour, spare, &mut self.seeds);
                for place in 0..self.seeds.entries().len() {
                    let (_, [seed]) = self.seeds.entries()[place];
                    work.shape.partition(
                        &tables.positions,
                        partitions,
                        zero + partitions as i16,
                        seed,
                    );
                    work.shape.set_planes(None);
                    self.consider(work, shape_word(partitions, seed, zero), skip);
                    if partitions == 2 && place < plan.dual_seeds {
                        work.shape.set_planes(Some(channel));
                        self.consider(
                            work,
                            shape_word(partitions, seed, channel),
                            skip | !cost.lt(NEVER),
                        );
                    }
                }
            }

            let limit = plan.margin.limit(self.candidates.entries()[0].0).min(NEVER / 2.0);
            for (place, (estimate, recipes)) in self.candidates.entries().iter().enumerate() {
                let lanes = if place == 0 { !flat } else { estimate.lt(limit) };
                nominate(recipes, lanes.bits() & !left);
            }
            left
        })
    }

    /// No estimate above this will be nominated.
    #[inline(always)]
    fn limit(&self) -> F32<S> {
        self.plan.margin.limit(self.candidates.entries()[0].0).min(self.candidates.worst())
    }

    /// Offers every family and mode for the workspace's shape, except in the lanes to `skip`.
    #[inline(never)]
    fn consider(&mut self, work: &mut Workspace<S>, shape_word: I16<S>, skip: Mask<S>) {
        let (s, partitions) = (shape_word.simd(), work.shape.partitions);
        vectorized!(s, {
            if !(!skip).any() {
                return;
            }
            work.fit_lines();
            let (zero, lines) = (F32::splat(s, 0.0), &work.lines[..partitions]);
            let across = skip.select(zero + NEVER, sum!(partitions, |k| lines[k].across));
            if !across.lt(self.limit()).any() {
                return;
            }
            let mut by_class = [offers(&work.batch, &lines[0].target); MAX_PARTITIONS];
            for (classes, lines) in by_class.iter_mut().zip(lines).skip(1) {
                *classes = offers(&work.batch, &lines.target);
            }
            let colour_noise = if work.batch.domain == Domain::Hdr {
                ColourNoise { least: zero, longest_step: HDR_STEP }
            } else {
                let least = sum!(partitions, |k| rounding_noise(&lines[k].target)) * TEXEL_NOISE;
                ColourNoise { least, longest_step: 255.0 }
            };
            self.grid_errors(work);

            // The likeliest classes go first, so that their estimates rule out others.
            for class in [2, 3, 1, 0] {
                let places = places(&by_class[..partitions], class);
                for shorter in 0..if class > 0 { partitions } else { 1 } {
                    let mut total = offer(0, across, zero);
                    for (partition, offers) in (0..).zip(&by_class[..partitions]) {
                        let (long, short) = (offers[class], offers[class.saturating_sub(1)]);
                        let offer =
                            places[partition as usize].lt(shorter as i16).select(short, long);
                        total.family += offer.family << (4 * partition);
                        total.cost += offer.cost;
                        total.noise += offer.noise;
                    }
                    // A class can have two families, so they may differ even if none is shorter.
                    let shared =
                        (total.family & 15) * (0x1111 >> (4 * (MAX_PARTITIONS - partitions)));
                    let values = partitions * (2 * class + 2) - 2 * shorter;
                    for mixed in [false, true] {
                        let lanes = total.family.eq(shared);
                        let cost =
                            if mixed { !lanes } else { lanes }.select(total.cost, zero + NEVER);
                        let budget =
                            Budget { dual_plane: work.shape.planes > 1, partitions, values, mixed };
                        self.offer_modes(budget, Offer { cost, ..total }, colour_noise, shape_word);
                    }
                }
            }
        });
    }

    #[inline(always)]
    fn grid_errors(&mut self, work: &mut Workspace<S>) {
        let (lines, planes) = (&work.lines[..work.shape.partitions], work.shape.planes);
        self.grids[..self.tables.infills.len()].fill([F32::splat(work.batch.simd(), 0.0); 2]);
        let (s, count) = (work.batch.simd(), work.batch.count);
        self.measured = [F32::splat(s, 0.0); _];
        self.peaked = Mask::splat(s, true);
        let spare = work.weights.scratch.as_flattened_mut();
        for (plane, positions) in work.weights.texels[..planes].iter_mut().enumerate() {
            let [along, even] =
                each!(|k| sum!(lines.len(), |p| [lines[p].along, lines[p].even][k][plane]));
            let peaks = Peaks::of(lines, &work.shape, plane, &positions[..count], spare);
            let inside = peaks.inside;
            self.peaked = self.peaked & (inside.lt(PEAKED) | peaks.are_stepped());
            if self.peaked.any() {
                let levels = &self.tables.full_levels[planes - 1];
                for (measured, levels) in self.measured.iter_mut().zip(levels) {
                    *measured += peaks.rounding(levels) * FULL_GRID_NOISE;
                }
            }
            // Few levels serve a plane better than its length says, and worse than its spread does.
            let spread = ((along * even).sqrt() * 0.7 + even * 0.3) * inside;
            // To draw a sharp edge, a small grid needs weights beyond the ends, which often cannot move.
            let undrawn = along * (inside * -0.5 + 1.5);
            captured(
                self.tables,
                positions,
                along,
                MAX_WEIGHTS / planes,
                spare,
                #[inline(always)]
                |grid, infill, share| {
                    let noise = if infill.is_full() { FULL_GRID_NOISE } else { infill.noise };
                    self.grids[grid][0] += undrawn - undrawn * share;
                    self.grids[grid][1] += spread * share * noise;
                },
            );
        }
    }

    #[inline(always)]
    fn offer_modes(
        &mut self,
        budget: Budget,
        offer: Offer<S>,
        noise: ColourNoise<S>,
        shape_word: I16<S>,
    ) {
        let split = |is_split: bool| if is_split { SPLIT_NOISE } else { 1.0 };
        let bias = split(budget.partitions > 1) * split(budget.dual_plane);
        let mut limit = self.limit();
        if !(offer.cost + noise.least * bias).lt(limit).any() {
            return;
        }
        let (menu, waste) = (self.tables.menu(budget), self.plan.waste);
        let peaked = self.peaked.any();
        for mode in menu.iter().take_while(|mode| peaked || mode.waste <= waste) {
            if mode.colour_step_squared > noise.longest_step * noise.longest_step {
                continue;
            }
            let [missed, drawn] = self.grids[usize::from(mode.grid)];
            let mut weights = drawn * mode.weight_step_squared;
            if let Some(range) = mode.full_range.filter(|_| peaked) {
                // Levels that meet the texels are worth any waste.
                let others = if mode.waste > waste { weights + NEVER } else { weights };
                weights = self.peaked.select(self.measured[usize::from(range)], others);
            } else if mode.waste > waste {
                continue;
            }
            let rounding = weights + (offer.noise * mode.colour_step_squared).max(noise.least);
            let estimate = offer.cost + missed + rounding * bias;
            if estimate.lt(limit).any() {
                self.candidates.offer(
                    estimate,
                    [I16::splat(estimate.simd(), mode.field), shape_word, offer.family],
                );
                limit = self.limit();
            }
        }
    }
}

/// For each partition, how many others lose less by taking the offer below `class` over its own.
#[inline(always)]
fn places<S: Simd>(by_class: &[[Offer<S>; 4]], class: usize) -> [I16<S>; MAX_PARTITIONS] {
    let mut places = [I16::splat(by_class[0][0].family.simd(), 0); MAX_PARTITIONS];
    for later in 1..by_class.len() {
        for earlier in 0..later {
            let [own, other] = each!(|k| {
                let offers = &by_class[[later, earlier][k]];
                offers[class.saturating_sub(1)].cost - offers[class].cost
            });
            let ahead = own.lt(other);
            places[earlier] += ahead.then(1);
            places[later] += (!ahead).then(1);
        }
    }
    places
}

/// The channels in order of how near the other three are to a line, after one partition is fitted.
#[inline(always)]
fn second_planes<S: Simd>(work: &Workspace<S>) -> Shortlist<S, 4, 1> {
    let (batch, moments) = (&work.batch, &work.lines[0].moments);
    let (zero, mut channels) = (F32::splat(batch.simd(), 0.0), Shortlist::new(batch.simd()));
    for channel in 0..4 {
        let [_, across] = moments.spreads_without(channel, batch.weights);
        // A grey block stays grey.
        let useless = (moments.scatter[channel][channel] * batch.weights[channel]).lt(1.0);
        let useless = if channel < 3 { useless | batch.grey } else { useless };
        channels.offer(
            useless.select(zero + NEVER, across),
            [I16::splat(batch.simd(), channel as i16)],
        );
    }
    channels
}
