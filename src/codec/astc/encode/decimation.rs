//! How much of a plane each weight grid can draw.
//!
//! A grid draws a product of one space of functions along each axis. Projecting the texels'
//! positions onto orthonormal bases of those, an axis at a time, gives the sum of squares that the
//! best unrounded weights would capture. Grids of the same width share the first step.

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
        let share = energy(&positions[..count]).max(1.0).divide_into(1.0);

        let (mut done, mut lens) = ([0; 3], [count; 4]);
        for (number, infill) in
            tables.infills.iter().enumerate().filter(|(_, infill)| infill.points() <= most)
        {
            let grid = infill.grid.0.map(usize::from);
            let runs = [sides[1] * sides[2], sides[2] * grid[0], grid[0] * grid[1]];
            let shared = usize::from(done[0] == grid[0]) + usize::from(done[..2] == grid[..2]);
            for axis in shared..axes {
                let (before, to) = spare.split_at_mut(axis * count);
                let from = if axis == 0 { &*positions } else { &before[(axis - 1) * count..] };
                let from = &from[..lens[axis]];
                lens[axis + 1] = runs[axis] * grid[axis];
                let basis = &tables.bases[axis][grid[axis]];
                match sides[axis] {
                    3 => project::<S, 3>(from, basis, to),
                    4 => project::<S, 4>(from, basis, to),
                    5 => project::<S, 5>(from, basis, to),
                    6 => project::<S, 6>(from, basis, to),
                    8 => project::<S, 8>(from, basis, to),
                    10 => project::<S, 10>(from, basis, to),
                    _ => project::<S, 12>(from, basis, to),
                }
            }
            done = grid;
            let coefficients = &spare[(axes - 1) * count..][..lens[axes]];
            each_grid(number, infill, (energy(coefficients) * share).min(1.0));
        }
    });
}

/// Replaces each run of `SIDE` values by its coefficients, and makes the next axis the innermost.
#[inline(always)]
fn project<S: Simd, const SIDE: usize>(from: &[I16<S>], basis: &[i16], mut to: &mut [I16<S>]) {
    let (runs, rows) = (from.as_chunks::<SIDE>().0, basis.as_chunks::<SIDE>().0);
    for (k, row) in rows.iter().enumerate() {
        let (row, coefficients): ([_; SIDE], _) =
            (each!(|at| I16::splat(from[0].simd(), row[at])), &mut to[..runs.len()]);
        if rows.len() == SIDE {
            coefficients.iter_mut().zip(runs).for_each(|(coefficient, run)| *coefficient = run[k]);
        } else {
            for (coefficient, run) in coefficients.iter_mut().zip(runs) {
                *coefficient = sum!(SIDE, |at| run[at].mul_q15(row[at]));
            }
        }
        to = &mut to[runs.len()..];
    }
}

#[inline(always)]
fn energy<S: Simd>(values: &[I16<S>]) -> F32<S> {
    let (s, (pairs, rest)) = (values[0].simd(), values.as_chunks::<2>());
    let last = [rest.first().copied().unwrap_or(I16::splat(s, 0)), I16::splat(s, 0)];
    let mut total = I32::dot(last, last);
    for &pair in pairs {
        total += I32::dot(pair, pair);
    }
    total.to_f32()
}
