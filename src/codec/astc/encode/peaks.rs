//! What rounding weights costs where most texels lie at a few places on their lines.
//!
//! At the edges of text and drawn shapes they lie at the ends, and in an image that has been through
//! BC1 also at thirds or halves. Statistics would overrate the cost there, and miss the ranges whose
//! levels happen to meet the texels between, so it is measured.

use super::ladder::{Ladder, ONE};
use super::lines::Lines;
use super::shape::Shape;
use super::span::Ruler;
use crate::codec::astc::sequence::Range;
use crate::simd::{F32, I16, I32, Mask, Scalar, Simd, TINY, each, sum};

/// A texel counts as inside its line in full once it is this far from both ends.
const NEAR: i16 = ONE / 64;
/// The share of a photograph's texels that are inside, at the least.
const USUAL_SHARE: f32 = 0.7;
/// How far from a step rounding leaves a texel: 1.25 in 8-bit values, as a position.
const ON_STEP: i16 = 40;

/// A range of weights: its last rank, and its values up to the middle. The others mirror those.
pub(super) struct Levels {
    top: i16,
    values: [u8; 16],
}

impl Levels {
    pub fn new(range: Range) -> Self {
        let ladder = Ladder::of_weights(Scalar, |_| range);
        let value = |rank| ladder.value(ladder.top.min(rank as i16)).lane(0) as u8;
        Self { top: ladder.top.lane(0), values: std::array::from_fn(value) }
    }
}

/// How the texels of one plane lie on their lines.
pub(super) struct Peaks<'a, S: Simd> {
    /// Each texel's weight, counted from the nearer end, and half the length of its line.
    texels: &'a [[I16<S>; 2]],
    /// How many are inside, from 0 to 1 for as many as usual. Long lines count for more.
    pub inside: F32<S>,
}

impl<'a, S: Simd> Peaks<'a, S> {
    #[inline(always)]
    pub fn of(
        lines: &[Lines<S>],
        shape: &Shape<S>,
        plane: usize,
        positions: &[I16<S>],
        spare: &'a mut [I16<S>],
    ) -> Self {
        let (s, texels) = (positions[0].simd(), spare.as_chunks_mut().0);
        let (zero, mut inside) = (I16::splat(s, 0), F32::splat(s, TINY));
        texels[positions.len()] = [zero; 2];
        for (partition, lines) in lines.iter().enumerate() {
            let [low, high] = lines.extents[plane];
            let (ruler, mut count) = (Ruler::new((high - low).to_f32()), zero + NEAR / 5);
            for ((texel, &position), owner) in texels.iter_mut().zip(positions).zip(&*shape.map) {
                let member = owner.eq(partition as i16);
                let weight = ruler.weight((position - low).min(high - position));
                count += member.then(weight.min(NEAR));
                *texel = member.select([weight, high - low], *texel);
            }
            let usual = (shape.sizes[partition] * USUAL_SHARE).max(1.0) * f32::from(NEAR);
            inside += lines.even[plane] * (count.to_f32() / usual).min(1.0);
        }
        let inside = inside / (sum!(lines.len(), |k| lines[k].even[plane]) + TINY);
        Self { texels: &texels[..positions.len().next_multiple_of(2)], inside }
    }

    /// Where every texel lies at an end, a third or the middle, of a line too long for that to be chance.
    #[inline(always)]
    pub fn are_stepped(&self) -> Mask<S> {
        let mut stepped = self.texels[0][1].gt(6 * ON_STEP);
        for texels in self.texels.chunks(4) {
            for &[weight, length] in texels {
                let miss = weight.min((weight - ONE / 3).abs()).min(-weight + ONE / 2);
                stepped = stepped & (miss << 2).mul_q15(length).lt(ON_STEP);
            }
            if !stepped.any() {
                break;
            }
        }
        stepped
    }

    /// The squared error that a full grid of these levels adds, for up to 64 texels.
    #[inline(always)]
    pub fn rounding(&self, Levels { top, values }: &Levels) -> F32<S> {
        let mut total = I32::zero(self.inside.simd());
        for pair in self.texels.as_chunks::<2>().0 {
            // A quarter of each miss keeps the sum within 31 bits.
            let misses = each!(|k| {
                let [weight, length] = pair[k];
                let value = weight.mul_q15(4 * top).min(top / 2).look_up(*values);
                ((weight << 1) - (value << 8)).mul_q15(length)
            });
            total += I32::dot(misses, misses);
        }
        total.to_f32() * 16.0
    }
}
