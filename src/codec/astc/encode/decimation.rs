//! How much of a plane each weight grid can draw, and the weights with which one does.
//!
//! A grid draws a product of one space of functions along each axis. Projecting the texels'
//! positions onto orthonormal bases of those, an axis at a time, gives the sum of squares that the
//! best unrounded weights would capture. Grids of the same width share the first step. The last step
//! finds what is missed instead, where that takes fewer functions.

use super::basis::Basis;
use super::grids::Infill;
use super::tables::Tables;
use crate::simd::{F32, I16, I32, Simd, each, sum, vectorized};

/// Gives `each_grid` a grid's number and the share that it captures of the sum of squares of `positions`.
/// That sum is near a quarter of `along`. Grids with more than `most` points are left out.
#[inline(never)]
pub(super) fn captured<S: Simd>(
    tables: &Tables,
    positions: &mut [I16<S>],
    along: F32<S>,
    most: usize,
    spare: &mut [I16<S>],
    mut each_grid: impl FnMut(usize, &Infill, F32<S>),
) {
    let (sides, count) = (tables.footprint.0, tables.positions.len());
    let axes = if tables.footprint.is_3d() { 3 } else { 2 };
    vectorized!(along.simd(), {
        // No coefficient is greater than the root of the sum of squares, which is made to fit.
        let gain =
            (along + 16.0 * count as f32).sqrt().divide_into(55000.0 * 2048.0).min(32767.0).round();
        let (whole, fraction) = (gain >> 11, (gain & 0x7ff) << 4);
        for position in &mut positions[..count] {
            *position = *position * whole + position.mul_q15(fraction);
        }
        let total = energy(&positions[..count], along.simd());
        let share = total.max(1.0).divide_into(1.0);

        // The number of coefficients that each axis starts from, and the energy that the last does.
        let (mut done, mut lens, mut before_last) = ([0; 3], [count; 3], total);
        for (number, infill) in
            tables.infills.iter().enumerate().filter(|(_, infill)| infill.points() <= most)
        {
            let grid = infill.grid.0;
            let shared = if done[0] == grid[0] { 1 + usize::from(done[1] == grid[1]) } else { 0 };
            for axis in shared..axes {
                let (before, to) = spare.split_at_mut(axis * count);
                let from = if axis == 0 { &*positions } else { &before[(axis - 1) * count..] };
                let (from, side) = (&from[..lens[axis]], sides[axis]);
                let Basis { drawn, missed, .. } = &tables.bases[axis][usize::from(grid[axis])];
                let is_last = axis + 1 == axes;
                let by_missed = is_last && missed.len() < drawn.len();
                let kept = project(side, from, if by_missed { missed } else { drawn }, to);
                let energy = energy(kept, along.simd());
                if is_last {
                    let energy = if by_missed { before_last - energy } else { energy };
                    each_grid(number, infill, (energy * share).max(0.0).min(1.0));
                } else {
                    (lens[axis + 1], before_last) = (kept.len(), energy);
                }
            }
            done = grid;
        }
    });
}

/// Fills `points` with the weights that draw the texels in `from` best. It spoils those, and `to`.
#[inline(never)]
pub(super) fn decimate<'a, S: Simd>(
    tables: &Tables,
    infill: &Infill,
    mut from: &'a mut [I16<S>],
    mut to: &'a mut [I16<S>],
    points: &mut [I16<S>],
) {
    vectorized!(from[0].simd(), {
        let (mut len, mut halvings) = (tables.positions.len(), 0);
        for axis in 0..if tables.footprint.is_3d() { 3 } else { 2 } {
            let (side, kept) = (tables.footprint.0[axis], usize::from(infill.grid.0[axis]));
            len = project(side, &from[..len], &tables.bases[axis][kept].inverse, to).len();
            halvings += u32::from(kept < side);
            std::mem::swap(&mut from, &mut to);
        }
        for (point, &value) in points.iter_mut().zip(&from[..len]) {
            *point = value << halvings;
        }
    });
}

/// Replaces each run of `side` values by its coefficients, and makes the next axis the innermost.
#[inline(always)]
fn project<'a, S: Simd>(
    side: usize,
    from: &[I16<S>],
    basis: &[i16],
    to: &'a mut [I16<S>],
) -> &'a [I16<S>] {
    match side {
        3 => project_runs::<S, 3>(from, basis, to),
        4 => project_runs::<S, 4>(from, basis, to),
        5 => project_runs::<S, 5>(from, basis, to),
        6 => project_runs::<S, 6>(from, basis, to),
        8 => project_runs::<S, 8>(from, basis, to),
        10 => project_runs::<S, 10>(from, basis, to),
        _ => project_runs::<S, 12>(from, basis, to),
    }
}

#[inline(always)]
fn project_runs<'a, S: Simd, const SIDE: usize>(
    from: &[I16<S>],
    basis: &[i16],
    to: &'a mut [I16<S>],
) -> &'a [I16<S>] {
    let (runs, rows) = (from.as_chunks::<SIDE>().0, basis.as_chunks::<SIDE>().0);
    for (k, row) in rows.iter().enumerate() {
        let row: [_; SIDE] = each!(|at| I16::splat(from[0].simd(), row[at]));
        let coefficients = to[k * runs.len()..].iter_mut().zip(runs);
        if rows.len() == SIDE {
            coefficients.for_each(|(coefficient, run)| *coefficient = run[k]);
        } else {
            for (coefficient, run) in coefficients {
                *coefficient = sum!(SIDE, |at| run[at].mul_q15(row[at]));
            }
        }
    }
    &to[..rows.len() * runs.len()]
}

#[inline(always)]
fn energy<S: Simd>(values: &[I16<S>], s: S) -> F32<S> {
    let (pairs, rest) = values.as_chunks::<2>();
    let last = [rest.first().copied().unwrap_or(I16::splat(s, 0)), I16::splat(s, 0)];
    let mut total = I32::dot(last, last);
    for &pair in pairs {
        total += I32::dot(pair, pair);
    }
    total.to_f32()
}
