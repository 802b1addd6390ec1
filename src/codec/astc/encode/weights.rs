//! Chooses a grid's weights for fixed endpoints.
//!
//! Each texel has an ideal weight, where it falls on its line, and an importance, which grows with
//! that line's length. A full grid just rounds those. A smaller one is a least-squares problem that
//! is solved a point at a time, so that each point makes up for the rounding of those before it.

use super::batch::Batch;
use super::decimation::decimate;
use super::grids::Infill;
use super::ladder::{Ladder, ONE};
use super::shape::{PerTexel, Shape};
use super::span::Ruler;
use super::tables::Tables;
use super::target::Ends;
use crate::codec::astc::block::MAX_PARTITIONS;
use crate::codec::astc::block_mode::MAX_WEIGHTS;
use crate::simd::{F32, I16, Simd, TINY, each, sum, vectorized};

/// A value for each point of a grid.
pub(super) type PerPoint<S> = [I16<S>; MAX_WEIGHTS];

// Places in `Weights::scratch`.
const IDEAL: usize = 0;
const IMPORTANCE: usize = 1;
const MISS: usize = 2;

/// Weights are in the fixed point of [`ONE`].
pub(super) struct Weights<S: Simd> {
    pub points: [PerPoint<S>; 2],
    /// The points' ranks on their ladder, once they are rounded.
    pub ranks: [PerPoint<S>; 2],
    /// The points' infill, as a decoder computes it.
    pub texels: [PerTexel<S>; 2],
    /// For the plane at hand: each texel's ideal weight, its importance in Q15, and its miss times that.
    /// Other stages borrow it as spare room.
    pub scratch: PerTexel<S, [I16<S>; 4]>,
}

impl<S: Simd> Weights<S> {
    #[inline(always)]
    pub fn new(s: S) -> Self {
        let zero = I16::splat(s, 0);
        Self {
            points: [[zero; _]; 2],
            ranks: [[zero; _]; 2],
            texels: [PerTexel::filled(zero); 2],
            scratch: PerTexel::filled([zero; 4]),
        }
    }

    /// Finds a plane's ideal weights and importances.
    #[inline(never)]
    pub fn aim(&mut self, batch: &Batch<S>, shape: &Shape<S>, plane: usize, ends: &[Ends<S>]) {
        let s = batch.simd();
        vectorized!(s, {
            let (weights, zero) = (shape.only(plane, batch.weights), F32::splat(s, 0.0));
            let (mut squares, mut most) = ([zero; MAX_PARTITIONS], zero + TINY);
            for (partition, [first, last]) in ends.iter().enumerate() {
                let square = sum!(4, |c| (last[c] - first[c]) * (last[c] - first[c]) * weights[c]);
                squares[partition] = square;
                most = most.max(shape.has(partition).select(square, zero));
            }
            for (partition, [first, last]) in ends.iter().enumerate() {
                let axis: [_; 4] = each!(|c| (last[c] - first[c]) * weights[c]);
                let scale = (sum!(4, |c| axis[c].abs()) + TINY).divide_into(32760.0);
                let axis: [_; 4] = each!(|c| (axis[c] * scale).round());
                let [origin, end] =
                    each!(|e| sum!(4, |c| [first, last][e][c] * axis[c].to_f32()) / 32768.0);
                let (ruler, origin) = (Ruler::new(end - origin), origin.round());
                // Below this, 16 bits would leave too little of a texel's miss.
                let share = ((squares[partition] / most).min(1.0) * 32767.0).round().max(512);

                let texels = batch.texels[..batch.count].iter().zip(&*shape.map);
                for ([ideal, importance, ..], (texel, owner)) in self.scratch.iter_mut().zip(texels)
                {
                    let weight = ruler.weight(sum!(4, |c| texel[c].mul_q15(axis[c])) - origin);
                    [*ideal, *importance] =
                        owner.eq(partition as i16).select([weight, share], [*ideal, *importance]);
                }
            }
        });
    }

    /// Gives some `points` the best unrounded weights, as if all texels were of equal importance. It spoils
    /// the `texels` of both planes.
    #[inline(always)]
    pub fn decimate(&mut self, tables: &Tables, infill: &Infill, points: &mut PerPoint<S>) {
        let ([ideals, spare], points) = (&mut self.texels, &mut points[..infill.points()]);
        let copy = if infill.is_full() { &mut *points } else { &mut ideals[..infill.parts.len()] };
        for (ideal, scratch) in copy.iter_mut().zip(&*self.scratch) {
            *ideal = scratch[IDEAL];
        }
        if !infill.is_full() {
            decimate(tables, infill, ideals, spare, points);
        }
        for point in points {
            *point = (*point).clamp(-ONE / 2, ONE + ONE / 2 - 1);
        }
    }

    /// Brings `texels` up to date with `points`.
    #[inline(never)]
    pub fn fill(&mut self, infill: &Infill, plane: usize) {
        let (points, texels) = (&self.points[plane], &mut self.texels[plane]);
        if infill.is_full() {
            return texels[..infill.points()].copy_from_slice(&points[..infill.points()]);
        }
        vectorized!(
            points[0].simd(),
            for (texel, parts) in texels.iter_mut().zip(&infill.parts) {
                let total = sum!(4, |k| points[usize::from(parts[k].point) % MAX_WEIGHTS]
                    .mul_q15(parts[k].share));
                *texel = (total + 64) & !127;
            }
        );
    }

    /// Moves a plane's points toward the ideal weights and rounds them, in so many passes. `texels` must
    /// be up to date, and is not afterwards.
    #[inline(never)]
    pub fn solve(&mut self, infill: &Infill, plane: usize, ladder: &Ladder<S>, passes: usize) {
        vectorized!(ladder.top.simd(), {
            if infill.is_full() {
                for point in 0..infill.points() {
                    self.settle(plane, point, self.scratch[point][IDEAL], ladder);
                }
            } else {
                self.relax(infill, plane, ladder, passes);
            }
        });
    }

    #[inline(always)]
    fn relax(&mut self, infill: &Infill, plane: usize, ladder: &Ladder<S>, passes: usize) {
        let zero = I16::splat(ladder.top.simd(), 0);
        let texels = &self.texels[plane][..infill.parts.len()];
        for ([ideal, importance, miss, _], &weight) in self.scratch.iter_mut().zip(texels) {
            *miss = (*ideal - weight).mul_q15(*importance);
        }
        for _ in 0..passes {
            for point in infill.order.iter().map(|&point| usize::from(point)) {
                let (reaches, before) = (infill.reach(point), self.points[plane][point]);
                let (mut pull, mut stiffness) = (zero, zero);
                for reach in reaches {
                    let texel = &self.scratch[usize::from(reach.texel)];
                    pull += texel[MISS].mul_q15(reach.fraction);
                    stiffness += texel[IMPORTANCE].mul_q15(reach.stiffness);
                }
                let give = stiffness.max(64).to_f32().divide_into(32768.0);
                let best = before + (pull.to_f32() * give).round().clamp(-ONE, ONE);
                self.settle(plane, point, best, ladder);
                let step = before - self.points[plane][point];
                for reach in reaches {
                    let [_, importance, miss, _] = &mut self.scratch[usize::from(reach.texel)];
                    *miss += step.mul_q15(reach.share).mul_q15(*importance);
                }
            }
        }
    }

    /// Gives a point the level nearest to a weight.
    #[inline(always)]
    fn settle(&mut self, plane: usize, point: usize, weight: I16<S>, ladder: &Ladder<S>) {
        let [rank, value] = ladder.nearest_weight(weight);
        (self.ranks[plane][point], self.points[plane][point]) = (rank, value << 7);
    }
}
