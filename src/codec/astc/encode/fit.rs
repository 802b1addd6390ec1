//! Finds the colour values and weights for a recipe in each lane. All have the same grid.
//!
//! The lines give unrounded weights. From each start, those are stretched over the levels, and then
//! colours and weights take turns at being fitted to each other.

use super::Workspace;
use super::colours::{Colour, Palette, Scratch};
use super::effort::Search;
use super::error::{measure, regress};
use super::grids::Infill;
use super::ladder::{Ladder, ONE};
use super::shortlist::NEVER;
use super::span::{INSETS, Ruler, best_span};
use super::tables::Tables;
use super::target::{Ends, Target};
use super::weights::PerPoint;
use crate::codec::astc::block::MAX_PARTITIONS;
use crate::codec::astc::pack::Header;
use crate::codec::astc::sequence::Range;
use crate::simd::{F32, I16, MAX_LANES, Mask, Simd, each, vectorized};

/// What each round of a search rewrites. Batches share one, as clearing it takes a twentieth of a quick fit.
pub(super) struct Draft<S: Simd> {
    /// Each plane's weights before they are stretched and rounded.
    smooth: [PerPoint<S>; 2],
    targets: [Target<S>; MAX_PARTITIONS],
    colours: [Colour<S>; MAX_PARTITIONS],
    ends: [Ends<S>; MAX_PARTITIONS],
    scratch: Scratch<S>,
}

impl<S: Simd> Draft<S> {
    #[inline(never)]
    pub fn new(s: S) -> Self {
        vectorized!(s, {
            let (target, smooth) = (Target::new(s), [[I16::splat(s, 0); _]; 2]);
            Self {
                smooth,
                targets: [target; _],
                colours: [Colour::new(s); _],
                ends: [target.ends; _],
                scratch: Scratch::new(s),
            }
        })
    }
}

/// A batch of recipes, on its way to a [`Fit`](super::fitted::Fit).
struct Fitter<'a, S: Simd> {
    work: &'a mut Workspace<S>,
    draft: &'a mut Draft<S>,
    tables: &'a Tables,
    infill: &'a Infill,
    palette: Palette<S>,
    ladder: Ladder<S>,
    passes: usize,
    has_rivals: bool,
}

/// Fills the workspace's `fit` for its blocks, and a header for each lane. A fit that has no rivals
/// is not measured, and its error is 0.
#[inline(never)]
pub(super) fn fit<S: Simd>(
    work: &mut Workspace<S>,
    draft: &mut Draft<S>,
    tables: &Tables,
    headers: &[Header],
    search: &Search,
    has_rivals: bool,
) {
    let s = work.batch.simd();
    vectorized!(s, {
        let (mut records, mut ranges) = ([[0_i16; 8]; MAX_LANES], [Range(0); MAX_LANES]);
        for (lane, header) in headers.iter().enumerate() {
            let range = |mixed| header.colours(mixed).map(|colours| colours.range);
            ranges[lane] = range(header.is_mixed()).expect("recipes come from the menus");
            let mixes = header.partitions > 1 && range(true) == Some(ranges[lane]);
            let shape = [header.partitions, header.seed, header.second_plane_channel, mixes.into()];
            records[lane] = bytemuck::cast([
                shape.map(|field| field as i16),
                header.endpoint_modes.map(|family| family.0.into()),
            ]);
        }
        let [counts, seeds, channels, mixes, families @ ..] =
            I16::load_records::<8>(s, bytemuck::cast_slice(&records));

        let most = headers.iter().fold(1, |most, header| most.max(header.partitions));
        work.shape.partition(&tables.positions, most, counts, seeds);
        work.shape.set_planes(headers[0].mode.dual_plane.then_some(channels));
        work.fit_lines();
        work.fit.error = F32::splat(s, NEVER);

        let ladder = Ladder::of_colours(s, |lane| ranges[lane]);
        let palette = Palette { domain: work.batch.domain, ladder, families, mixed: mixes.gt(0) };
        let mut fitter = Fitter {
            infill: &tables.infills[usize::from(tables.grid_of[headers[0].mode_field])],
            palette,
            tables,
            ladder: Ladder::of_weights(s, |lane| headers[lane].mode.weights.range),
            passes: search.passes,
            has_rivals,
            work,
            draft,
        };
        fitter.search(search);
        work.fit.pack_weights(headers);
    });
}

impl<S: Simd> Fitter<'_, S> {
    #[inline(always)]
    fn search(&mut self, search: &Search) {
        let (planes, points) = (self.work.shape.planes, self.infill.points());
        self.start_on_lines();
        for plane in 0..planes {
            self.aim(plane);
            self.work.weights.decimate(self.tables, self.infill, &mut self.draft.smooth[plane]);
        }
        for insets in INSETS.chunks(search.insets).take(search.starts) {
            self.start_on_lines();
            for plane in 0..planes {
                self.stretch(plane, insets);
            }
            for _ in 0..search.rounds {
                self.round(false);
            }
        }
        for _ in 0..search.polish {
            self.work.weights.ranks = self.work.fit.ranks;
            for plane in 0..planes {
                for point in 0..points {
                    self.work.weights.points[plane][point] =
                        self.ladder.value(self.work.fit.ranks[plane][point]) << 7;
                }
                self.work.weights.fill(self.infill, plane);
            }
            self.round(true);
        }
        self.finish();
    }

    #[inline(always)]
    fn start_on_lines(&mut self) {
        let Workspace { lines, shape, .. } = &*self.work;
        for (ends, lines) in self.draft.ends.iter_mut().zip(&lines[..shape.partitions]) {
            *ends = lines.target.ends;
        }
    }

    /// Turns the best fit's ranks into the integers that a block stores.
    #[inline(always)]
    fn finish(&mut self) {
        let Workspace { fit, shape, .. } = &mut *self.work;
        let (planes, points) = (shape.planes, self.infill.points());
        for ranks in &mut fit.ranks[..planes] {
            for rank in &mut ranks[..points] {
                *rank = self.ladder.integer(*rank);
            }
        }
        for colour in &mut fit.colours[..shape.partitions] {
            for [rank, _] in &mut colour.levels {
                *rank = self.palette.ladder.integer(*rank);
            }
        }
    }

    #[inline(always)]
    fn aim(&mut self, plane: usize) {
        let Workspace { batch, shape, weights, .. } = &mut *self.work;
        weights.aim(batch, shape, plane, &self.draft.ends[..shape.partitions]);
    }

    /// Moves a plane's ends to the span that suits its smooth weights, and rounds the weights.
    #[inline(never)]
    fn stretch(&mut self, plane: usize, insets: &[[f32; 2]]) {
        vectorized!(self.ladder.top.simd(), {
            let (shape, full) = (&self.work.shape, self.infill.is_full());
            let smooth = &self.draft.smooth[plane][..self.infill.points()];
            let mut span = [self.draft.ends[0][0][0]; 2];
            for (partition, ends) in self.draft.ends[..shape.partitions].iter_mut().enumerate() {
                // Where partitions share points, they must share the span.
                if full || partition == 0 {
                    let shared = Mask::splat(self.ladder.top.simd(), !full);
                    span = best_span(
                        smooth,
                        #[inline(always)]
                        |point| shape.map[point].eq(partition as i16) | shared,
                        self.ladder.top,
                        insets,
                        self.work.weights.scratch.as_flattened_mut(),
                    );
                }
                let [first, last] = *ends;
                *ends = each!(|e| each!(|c| {
                    let moved = first[c] + (last[c] - first[c]) * (span[e] / f32::from(ONE));
                    shape.in_plane(plane, c).select(moved, [first, last][e][c])
                }));
            }
            if !full {
                let (ruler, origin) = (Ruler::new(span[1] - span[0]), span[0].round());
                for (point, &weight) in self.work.weights.points[plane].iter_mut().zip(smooth) {
                    *point = ruler.weight(weight - origin).clamp(0, ONE);
                }
                self.work.weights.fill(self.infill, plane);
            }
            self.aim(plane);
            self.work.weights.solve(self.infill, plane, &self.ladder, self.passes);
            self.work.weights.fill(self.infill, plane);
        });
    }

    /// Fits colours to the weights and weights to those, and keeps the result if it is the best.
    #[inline(never)]
    fn round(&mut self, thorough: bool) {
        vectorized!(self.ladder.top.simd(), {
            let Workspace { batch, shape, weights, fit, .. } = &mut *self.work;
            let (partitions, points) = (shape.partitions, self.infill.points());
            let (targets, colours) =
                (&mut self.draft.targets[..partitions], &mut self.draft.colours[..partitions]);
            for (partition, target) in targets.iter_mut().enumerate() {
                regress(batch, shape, &weights.texels, partition, target);
            }
            self.palette.choose(shape, targets, thorough, &mut self.draft.scratch, colours);
            for (ends, colour) in self.draft.ends.iter_mut().zip(&*colours) {
                *ends = each!(|e| each!(|c| {
                    let end = colour.ends[e][c].to_f32();
                    end - batch.domain.bias(end)
                }));
            }
            for plane in 0..shape.planes {
                weights.aim(batch, shape, plane, &self.draft.ends[..partitions]);
                weights.solve(self.infill, plane, &self.ladder, self.passes);
            }

            let error = if self.has_rivals {
                (0..shape.planes).for_each(|plane| weights.fill(self.infill, plane));
                measure(batch, shape, &weights.texels, colours)
            } else {
                F32::splat(batch.simd(), 0.0)
            };
            let better = error.lt(fit.error);
            fit.error = fit.error.min(error);
            for (kept, colour) in fit.colours.iter_mut().zip(&*colours) {
                kept.take(better, colour);
            }
            for (kept, ranks) in fit.ranks[..shape.planes].iter_mut().zip(&weights.ranks) {
                for (kept, &rank) in kept.iter_mut().zip(&ranks[..points]) {
                    *kept = better.select(rank, *kept);
                }
            }
        });
    }
}
