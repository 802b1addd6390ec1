//! The functions that a row of grid points can draw along one side of a block.
//!
//! Each point adds a *hat*: its share in each texel, which falls to nothing at its neighbours.

use crate::codec::astc::infill::place;

/// Least squares overshoots at edges, which spreads the few levels of the weights over a longer line.
const SMOOTHING: f32 = 0.008;

/// A number for each texel along the side.
type Row = Vec<f32>;

/// Rows in Q15, end to end.
pub(super) struct Basis {
    /// Orthonormal rows that span what the points can draw, and the rest.
    pub drawn: Vec<i16>,
    pub missed: Vec<i16>,
    /// For each point, half of what each texel counts for in its best value.
    pub inverse: Vec<i16>,
}

impl Basis {
    pub fn new(side: usize, points: usize) -> Self {
        let hat = |points: usize, point: usize| -> Row {
            let distance = |texel| place(side, points, texel).abs_diff(16 * point);
            (0..side).map(|texel| (1.0 - distance(texel) as f32 / 16.0).max(0.0)).collect()
        };
        let hats: Vec<_> = (0..points).map(|point| hat(points, point)).collect();
        // The hats of a full grid are single texels, which make up the rest.
        let rows = orthonormal(hats.iter().cloned().chain((0..side).map(|texel| hat(side, texel))));
        debug_assert_eq!(rows.len(), side);
        let (drawn, missed) = rows.split_at(points);
        let inverse = smooth(&inverse(&hats, drawn));
        let fixed = |rows: &[Row], one: f32| {
            rows.iter().flatten().map(|entry| (entry * one).round() as i16).collect()
        };
        Self {
            drawn: fixed(drawn, 32768.0),
            missed: fixed(missed, 32768.0),
            inverse: fixed(&inverse, 16384.0),
        }
    }
}

/// The rows that give the least-squares points. Each hat is a sum of the orthonormal rows up to its own,
/// so they are solved from the last one back.
fn inverse(hats: &[Row], drawn: &[Row]) -> Vec<Row> {
    let mut inverse = drawn.to_vec();
    for point in (0..hats.len()).rev() {
        let (own, later) = inverse[point..].split_first_mut().expect("it has this point");
        for (row, hat) in later.iter().zip(&hats[point + 1..]) {
            subtract(own, row, dot(hat, &drawn[point]));
        }
        let scale = dot(&hats[point], &drawn[point]);
        own.iter_mut().for_each(|entry| *entry /= scale);
    }
    inverse
}

/// Takes some of the bend out of each three points. A straight ramp stays as it is.
fn smooth(rows: &[Row]) -> Vec<Row> {
    const BEND: [f32; 3] = [1.0, -2.0, 1.0];
    let mut smooth = rows.to_vec();
    for (first, three) in rows.windows(3).enumerate() {
        for (row, own) in smooth[first..].iter_mut().zip(BEND) {
            for (other, its) in three.iter().zip(BEND) {
                subtract(row, other, SMOOTHING * own * its);
            }
        }
    }
    smooth
}

/// Gram and Schmidt's process. It drops a row that those before it span.
fn orthonormal(rows: impl Iterator<Item = Row>) -> Vec<Row> {
    let mut kept: Vec<Row> = Vec::new();
    for mut row in rows {
        for earlier in &kept {
            let overlap = dot(&row, earlier);
            subtract(&mut row, earlier, overlap);
        }
        let length = dot(&row, &row).sqrt();
        if length > 0.01 {
            row.iter_mut().for_each(|entry| *entry /= length);
            kept.push(row);
        }
    }
    kept
}

fn dot(a: &[f32], b: &[f32]) -> f32 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn subtract(row: &mut [f32], other: &[f32], times: f32) {
    row.iter_mut().zip(other).for_each(|(entry, other)| *entry -= times * other);
}
