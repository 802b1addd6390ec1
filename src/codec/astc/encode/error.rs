//! From a block's weights: the endpoints that they call for, and the error that a decoder gives.

use super::batch::Batch;
use super::colours::Colour;
use super::normals::Angles;
use super::shape::{PerTexel, Shape};
use super::target::{Target, bowl};
use crate::codec::line::Regression;
use crate::simd::{F32, I16, I32, Simd, each, sum, vectorized};

/// Fits a partition's best ends to each plane's `weights`, by least squares.
#[inline(never)]
pub(super) fn regress<S: Simd>(
    batch: &Batch<S>,
    shape: &Shape<S>,
    weights: &[PerTexel<S>; 2],
    partition: usize,
    target: &mut Target<S>,
) {
    let (s, size) = (batch.simd(), shape.sizes[partition]);
    vectorized!(s, {
        for (plane, weights) in weights[..shape.planes].iter().enumerate() {
            let (mut total, mut squares) = (I16::splat(s, 0), I32::zero(s));
            let (mut sums, mut products) = ([I32::zero(s); 4], [I32::zero(s); 4]);
            let owned = shape.map.as_chunks::<2>().0.iter().zip(weights.as_chunks::<2>().0);
            for (pair, (owners, weights)) in batch.pairs().iter().zip(owned) {
                let members: [_; 2] = each!(|k| owners[k].eq(partition as i16));
                let (ones, weights) =
                    (each!(|k| members[k].then(1)), each!(|k| members[k].then(weights[k] >> 7)));
                total += weights[0] + weights[1];
                squares += I32::dot(weights, weights);
                sums = each!(|c| sums[c] + I32::dot([pair[0][c], pair[1][c]], ones));
                products = each!(|c| products[c] + I32::dot([pair[0][c], pair[1][c]], weights));
            }
            let regression = Regression::new(size.max(1.0), total.to_f32(), squares.to_f32(), 64.0);
            let ends: [_; 4] =
                each!(|c| regression.endpoints(sums[c].to_f32(), products[c].to_f32()));
            let ends = each!(|e| each!(|c| ends[c][e] + batch.domain.bias(ends[c][e])));
            target.set_plane(shape, plane, &ends, bowl(regression.mean, regression.variance));
        }
        target.masses = each!(|c| batch.weights[c] * size);
    });
}

/// The error of the blocks that have these colours and weights.
#[inline(never)]
pub(super) fn measure<S: Simd>(
    batch: &Batch<S>,
    shape: &Shape<S>,
    weights: &[PerTexel<S>; 2],
    colours: &[Colour<S>],
) -> F32<S> {
    let s = batch.simd();
    vectorized!(s, {
        if batch.options.normal_map {
            let mut angles = Angles::new(s);
            for (texel, &wanted) in batch.texels[..batch.count].iter().enumerate() {
                angles.add(wanted, decode(batch, shape, weights, colours, texel));
            }
            return angles.error(batch.count, batch.options.perceptual);
        }
        let mut errors = [F32::splat(s, 0.0); 4];
        for (pair, wanted) in batch.pairs().iter().enumerate() {
            let [first, second] = each!(|k| decode(batch, shape, weights, colours, 2 * pair + k));
            let counts = shape.map[2 * pair + 1].gt(-1);
            errors = each!(|c| {
                let misses = [first[c] - wanted[0][c], counts.then(second[c] - wanted[1][c])];
                errors[c] + I32::dot(misses, misses).to_f32()
            });
        }
        sum!(4, |c| errors[c] * batch.weights[c])
    })
}

#[inline(always)]
fn decode<S: Simd>(
    batch: &Batch<S>,
    shape: &Shape<S>,
    weights: &[PerTexel<S>; 2],
    colours: &[Colour<S>],
    texel: usize,
) -> [I16<S>; 4] {
    let mut ends = colours[0].ends;
    for (partition, colour) in (1..).zip(&colours[1..]) {
        ends = shape.map[texel].eq(partition).select(colour.ends, ends);
    }
    each!(|c| {
        let weight = shape.second[c].select(weights[1][texel], weights[0][texel]);
        batch.domain.decoded(ends[0][c] + ((ends[1][c] - ends[0][c]) << 1).mul_q15(weight << 1))
    })
}
