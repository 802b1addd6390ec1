//! The best line through each partition and plane, before anything is rounded.

use super::batch::Batch;
use super::shape::{PerTexel, Shape};
use super::target::{Target, bowl};
use crate::codec::line::Moments;
use crate::simd::{F32, I16, I32, Simd, TINY, each, sum, vectorized};

/// A partition's lines, one for each plane. Sums of squares are weighted.
#[derive(Clone, Copy)]
pub(super) struct Lines<S: Simd> {
    /// The ends are at the outermost texels.
    pub target: Target<S>,
    /// Its scatter is the plain sums of products about the mean.
    pub moments: Moments<S, 4>,
    /// The sum of squares that the lines miss.
    pub across: F32<S>,
    /// For each plane, the sum of squares along its line, and what that would be if the texels
    /// were spread evenly over its length.
    pub along: [F32<S>; 2],
    pub even: [F32<S>; 2],
    /// For each plane, the least and the greatest position.
    pub extents: [[I16<S>; 2]; 2],
}

impl<S: Simd> Lines<S> {
    #[inline(always)]
    pub fn new(s: S) -> Self {
        let zero = F32::splat(s, 0.0);
        Self {
            target: Target::new(s),
            moments: Moments { count: zero, sums: [zero; 4], scatter: [[zero; 4]; 4] },
            across: zero,
            along: [zero; 2],
            even: [zero; 2],
            extents: [[I16::splat(s, 0); 2]; 2],
        }
    }

    /// Finds a partition's moments, which do not depend on the planes.
    #[inline(never)]
    pub fn measure(&mut self, batch: &Batch<S>, shape: &Shape<S>, partition: usize) {
        vectorized!(batch.simd(), self.moments = moments(batch, shape, partition));
    }

    /// Fits a partition that has been measured. Its texels' `positions` become half their distance
    /// from the mean, along each plane's line.
    #[inline(never)]
    pub fn fit(
        &mut self,
        batch: &Batch<S>,
        shape: &Shape<S>,
        partition: usize,
        positions: &mut [PerTexel<S>; 2],
    ) {
        vectorized!(batch.simd(), {
            let (size, zero) = (shape.sizes[partition], I16::splat(batch.simd(), 0));
            let moments = &self.moments;
            let means: [_; 4] = each!(|c| moments.sums[c] / moments.count);

            self.across = sum!(4, |c| moments.scatter[c][c] * batch.weights[c]);
            self.target.masses = each!(|c| batch.weights[c] * size);

            for (plane, positions) in positions[..shape.planes].iter_mut().enumerate() {
                let line = Line::of(moments, shape, plane, batch.weights);
                let axis: [_; 4] = each!(|c| (line.axis[c] * 16384.0).round());
                let origin = sum!(4, |c| means[c].round().mul_q15(axis[c]));
                let (mut low, mut high) = (zero, zero);
                for ((position, texel), owner) in
                    positions.iter_mut().zip(&batch.texels[..batch.count]).zip(&*shape.map)
                {
                    let member = owner.eq(partition as i16);
                    let here = member.then(sum!(4, |c| texel[c].mul_q15(axis[c])) - origin);
                    (low, high) = (low.min(here), high.max(here));
                    *position = member.select(here, *position);
                }
                self.extents[plane] = [low, high];
                let (low, high) = (low.to_f32() * 2.0 - 1.0, high.to_f32() * 2.0 + 1.0);
                let length = high - low;
                let variance = (line.along / (moments.count * length * length)).max(1e-4).min(0.25);
                let bowl = bowl(low / length * -1.0, variance);
                let ends = each!(|e| each!(|c| means[c] + line.slopes[c] * [low, high][e]));
                self.target.set_plane(shape, plane, &ends, bowl);
                self.across = (self.across - line.along).max(0.0);
                (self.along[plane], self.even[plane]) = (line.along, length * length * size / 12.0);
            }
        });
    }
}

struct Line<S: Simd> {
    /// Its dot product with a texel is the weighted distance along the line.
    axis: [F32<S>; 4],
    /// How each channel changes with that distance.
    slopes: [F32<S>; 4],
    along: F32<S>,
}

impl<S: Simd> Line<S> {
    /// The line goes from dark to bright, as a decoder takes the other order for blue contraction.
    #[inline(always)]
    fn of(moments: &Moments<S, 4>, shape: &Shape<S>, plane: usize, weights: [F32<S>; 4]) -> Self {
        let weights = shape.only(plane, weights);
        let axis = moments.principal_axis(weights);
        let pulls = shape.only(plane, each!(|c| sum!(4, |d| moments.scatter[c][d] * axis[d])));
        let spread = sum!(4, |c| pulls[c] * axis[c]).max(0.0) + TINY;
        let squares = sum!(4, |c| pulls[c] * pulls[c] * weights[c]);
        let shrink = (squares.sqrt() + TINY).divide_into(1.0);
        let shrink = sum!(3, |c| pulls[c]).lt(0.0).select(shrink * -1.0, shrink);
        let slopes: [_; 4] = each!(|c| pulls[c] * shrink);
        Self { axis: each!(|c| slopes[c] * weights[c]), slopes, along: squares / spread }
    }
}

#[inline(always)]
fn moments<S: Simd>(batch: &Batch<S>, shape: &Shape<S>, partition: usize) -> Moments<S, 4> {
    let (s, owners) = (batch.simd(), shape.map.as_chunks::<2>().0);
    let mut sums = [I32::zero(s); 4];
    for (pair, owners) in batch.pairs().iter().zip(owners) {
        let ones = each!(|k| owners[k].eq(partition as i16).then(1));
        sums = each!(|c| sums[c] + I32::dot([pair[0][c], pair[1][c]], ones));
    }
    let (count, sums) = (shape.sizes[partition].max(1.0), each!(|c| sums[c].to_f32()));
    let means: [_; 4] = each!(|c| (sums[c] / count).round() - 2);

    // A quarter of each difference keeps the sums within 31 bits.
    let mut products = [[I32::zero(s); 4]; 4];
    if (!batch.opaque).any() {
        add_products(batch, shape, partition, means, &mut products, 3..4);
    }
    add_products(batch, shape, partition, means, &mut products, 0..3);
    let scatter = each!(|c| each!(|d| products[c.max(d)][c.min(d)].to_f32() * 16.0));
    Moments { count, sums, scatter }
}

/// Fills some rows of a triangle of products; all at once would not fit in registers.
#[inline(always)]
#[allow(clippy::needless_range_loop)]
fn add_products<S: Simd>(
    batch: &Batch<S>,
    shape: &Shape<S>,
    partition: usize,
    means: [I16<S>; 4],
    products: &mut [[I32<S>; 4]; 4],
    rows: std::ops::Range<usize>,
) {
    for (pair, owners) in batch.pairs().iter().zip(shape.map.as_chunks::<2>().0) {
        let members: [_; 2] = each!(|k| owners[k].eq(partition as i16));
        let x: [[_; 2]; 4] = each!(|c| each!(|k| members[k].then((pair[k][c] - means[c]) >> 2)));
        for c in rows.clone() {
            for d in 0..=c {
                products[c][d] += I32::dot(x[c], x[d]);
            }
        }
    }
}
