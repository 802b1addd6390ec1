//! One subset of each block: indices for a line, and a line for indices.
//!
//! A few sums over the indices give both the best endpoints for them and the error of any others, so
//! no texel is ever decoded.

use super::batch::{Batch, COARSE_SHIFT};
use crate::codec::line::{self, All, Members, Moments, Regression, pack_indices};
use crate::codec::texels::Texels;
use crate::simd::{F32, I16, I32, Mask, Simd, each, sum, vectorized};

/// The first and the last endpoint.
pub(super) type Ends<S> = [[F32<S>; 3]; 2];

/// What the indices of one width mean.
struct Ladder {
    bits: u32,
    top: i16,
    /// Each index's share of the last endpoint, in 64ths.
    weights: [u8; 16],
    /// The greatest place along the line, in 256ths, that is nearer to each index than to the next.
    limits: [u8; 16],
}

impl Ladder {
    const fn new(bits: u32) -> Self {
        let top = (1 << bits) - 1;
        let mut ladder = Self { bits, top: top as i16, weights: [0; 16], limits: [0; 16] };
        let mut index = 1;
        while index <= top {
            ladder.weights[index] = ((64 * index + top / 2) / top) as u8;
            ladder.limits[index - 1] = 2 * (ladder.weights[index - 1] + ladder.weights[index]) - 1;
            index += 1;
        }
        ladder
    }
}

/// The texels that are an anchor in any of the 32 partitions.
const ANCHORS: [usize; 4] = [0, 2, 8, 15];

/// For blocks of one subset and of two.
static LADDERS: [Ladder; 2] = [Ladder::new(4), Ladder::new(3)];

/// A subset's indices, and the sums over it of their weights, of those squared, and of each weight
/// times its texel.
#[derive(Clone, Copy)]
pub(super) struct Assignment<S: Simd> {
    /// A row of the block in each word.
    pub rows: [I16<S>; 4],
    weights: F32<S>,
    squares: F32<S>,
    products: [F32<S>; 3],
}

pub(super) struct Subset<'a, S: Simd> {
    texels: &'a Texels<S, 3>,
    ladder: &'static Ladder,
    /// Each texel's greatest index: 0 outside the subset, and the last of the lower half at the anchor.
    ceilings: [I16<S>; 16],
    count: F32<S>,
    sums: [F32<S>; 3],
    /// The line on the principal axis from one outermost texel to the other, as its first
    /// endpoint and the way to its last.
    extent: Ends<S>,
    /// The anchor's place on that line, from 0 to 1.
    anchor: F32<S>,
}

impl<'a, S: Simd> Subset<'a, S> {
    /// All of each block.
    #[inline(never)]
    pub fn whole(s: S, batch: &'a Batch<S>) -> Self {
        vectorized!(s, Self::new(batch, &LADDERS[0], All, I16::splat(s, 0)))
    }

    /// One of two subsets. `members` has a bit for each texel, and `anchor` is a texel's number.
    #[inline(never)]
    pub fn part(batch: &'a Batch<S>, members: I16<S>, anchor: I16<S>) -> Self {
        vectorized!(anchor.simd(), {
            let members: [Mask<S>; 16] = each!(|texel| members.bit(texel as u32));
            Self::new(batch, &LADDERS[1], members, anchor)
        })
    }

    #[inline(always)]
    fn new(
        batch: &'a Batch<S>,
        ladder: &'static Ladder,
        members: impl Members<S>,
        anchor: I16<S>,
    ) -> Self {
        let (texels, zero) = (&batch.texels, I16::splat(anchor.simd(), 0));
        let coarse = line::Subset::new(&batch.coarse, members, [1.0; 3]);
        let (moments, members) = (Moments::of(&coarse), &coarse.members);
        let (axis, _) = normalise(moments.principal_axis(coarse.weights));
        let direction = each!(|c| (axis[c] * 32767.0).round());

        // The sums wrap, but the coarse ones tell how often.
        let sums: [_; 3] = each!(|c| {
            let wrapped = sum!(16, |texel| members.keep(texel, texels[texel][c]));
            let rest = wrapped - (moments.sums[c].round() << COARSE_SHIFT);
            moments.sums[c] * f32::from(1_i16 << COARSE_SHIFT) + rest.to_f32()
        });
        let per_texel = moments.count.divide_into(1.0);
        let mean: [_; 3] = each!(|c| sums[c] * per_texel);

        // Places count from the mean, where texels outside the subset widen nothing.
        let middle = along(each!(|c| mean[c].round()), direction);
        let (mut low, mut high) = (zero, zero);
        for (texel, &colour) in texels.iter().enumerate() {
            let place = members.keep(texel, along(colour, direction) - middle);
            (low, high) = (low.min(place), high.max(place));
        }
        let mut ceilings: [_; 16] = each!(|texel| members.keep(texel, zero + ladder.top));
        let mut at_anchor = texels[0];
        for texel in ANCHORS {
            let is_anchor = anchor.eq(texel as i16);
            at_anchor = is_anchor.select(texels[texel], at_anchor);
            ceilings[texel] = ceilings[texel] - is_anchor.then(ladder.top / 2 + 1);
        }

        let length = (high - low).max(1).to_f32();
        let extent = [each!(|c| mean[c] + axis[c] * low.to_f32()), each!(|c| axis[c] * length)];
        let anchor = (along(at_anchor, direction) - middle - low).to_f32() / length;
        Self { texels, ladder, ceilings, count: moments.count, sums, extent, anchor }
    }

    /// The indices that put the outermost texels so many indices inside the ends, counted in the
    /// direction that leaves the anchor in the lower half.
    #[inline(always)]
    pub fn start(&self, [before, after]: [f32; 2]) -> Assignment<S> {
        let inner = f32::from(self.ladder.top) - before - after;
        let [first, last] = [-before / inner, 1.0 + after / inner];
        let [origin, way] = self.extent;
        let s = self.count.simd();
        let forwards = self.anchor.lt((first + last) / 2.0);
        let first_place = forwards.select(F32::splat(s, first), F32::splat(s, last));
        let places = [first_place, F32::splat(s, first + last) - first_place];
        self.assign(&each!(|end| each!(|c| origin[c] + way[c] * places[end])))
    }

    /// Gives each texel its nearest index.
    #[inline(never)]
    pub fn assign(&self, [first, last]: &Ends<S>) -> Assignment<S> {
        let s = self.count.simd();
        vectorized!(s, {
            let Ladder { bits, top, weights: ladder, limits } = *self.ladder;
            let (axis, length) = normalise(each!(|c| last[c] - first[c]));
            let (direction, length) = (each!(|c| (axis[c] * 32767.0).round()), length.max(256.0));
            let scale = length.divide_into(256.0 * 32768.0).round();
            // Half a 256th more turns the rounding of `mul_q15` into rounding down.
            let origin = sum!(3, |c| first[c] * axis[c]) + length * (0.5 / 256.0);
            let origin = origin.round().clamp(-18000, 18000);

            let (mut indices, mut total) = ([origin; 16], I16::splat(s, 0));
            let (mut squares, mut products) = (I32::zero(s), [I32::zero(s); 3]);
            for pair in (0..16).step_by(2) {
                let weights = each!(|k| {
                    let distance = along(self.texels[pair + k], direction) - origin;
                    let place = distance.mul_q15(scale).clamp(0, 255);
                    let below = (place * top) >> 8;
                    let index = below + place.gt(below.look_up(limits)).then(1);
                    indices[pair + k] = index.min(self.ceilings[pair + k]);
                    // The high bytes pick the first weight, which is 0.
                    indices[pair + k].pick_bytes(|_| ladder)
                });
                total += weights[0] + weights[1];
                squares += I32::dot(weights, weights);
                products =
                    each!(|c| products[c] + I32::dot(each!(|k| self.texels[pair + k][c]), weights));
            }
            Assignment {
                rows: pack_indices(&indices, bits),
                weights: total.to_f32(),
                squares: squares.to_f32(),
                products: each!(|c| products[c].to_f32()),
            }
        })
    }

    /// The best real endpoints for some indices, and how far the best last one moves against an
    /// error in the first.
    #[inline(always)]
    pub fn solve(&self, indices: &Assignment<S>) -> (Ends<S>, F32<S>) {
        let regression = Regression::new(self.count, indices.weights, indices.squares, 64.0);
        let ends: [_; 3] = each!(|c| regression.endpoints(self.sums[c], indices.products[c]));
        (each!(|end| each!(|c| ends[c][end])), regression.sensitivity().coupling)
    }

    /// The sum of squared errors, less that of the texels' own squares, which no choice changes.
    #[inline(always)]
    pub fn error(&self, [first, last]: &Ends<S>, indices: &Assignment<S>) -> F32<S> {
        sum!(3, |c| {
            let step = (last[c] - first[c]) * (1.0 / 64.0);
            first[c] * (first[c] * self.count + (step * indices.weights - self.sums[c]) * 2.0)
                + step * (step * indices.squares - indices.products[c] * 2.0)
        })
    }
}

/// A vector's direction, or zeroes if it has none, and its length.
#[inline(always)]
fn normalise<S: Simd>(vector: [F32<S>; 3]) -> ([F32<S>; 3], F32<S>) {
    let length = sum!(3, |c| vector[c] * vector[c]).max(1e-12).sqrt();
    let shrink = length.divide_into(1.0);
    (each!(|c| vector[c] * shrink), length)
}

#[inline(always)]
fn along<S: Simd>(texel: [I16<S>; 3], direction: [I16<S>; 3]) -> I16<S> {
    sum!(3, |c| texel[c].mul_q15(direction[c]))
}
