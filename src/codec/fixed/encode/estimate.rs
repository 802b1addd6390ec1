//! Estimates a transformed block's bits at any notch, for a small share of what quantising costs.
//!
//! A level's code is about as long as the logarithm of its size in steps, plus a constant. The
//! levels of a diagonal are alike, so their mean size stands for them all. Logarithms and lengths
//! are in 24ths of a bit, which is what a notch takes from each code.

use super::aim::NOTCHES;
use crate::codec::fixed::Square;
use crate::codec::fixed::block::Block;
use crate::codec::fixed::zigzag::{LAST_DIAGONAL, places};
use crate::simd::{I16, Simd, vectorized};

const BIT: i16 = 24;

/// What is taken from the logarithm of a total of so many sizes to give a length at notch 0.
const OFFSETS: [i16; 9] = [0, 2, 26, 40, 50, 58, 64, 69, 74];

/// The last diagonals are dropped from this length down, and kept from half a bit above it.
const DROPPED: i16 = 19;

/// The bits of a plane's header and first symbol at notch 0.
const HEADER_BITS: i16 = 23;

pub(super) struct Estimate<'a, S: Simd> {
    block: &'a Block<S>,
    /// For each plane and each diagonal after the first, the length of a code at notch 0.
    lengths: [[I16<S>; LAST_DIAGONAL as usize]; 4],
}

impl<'a, S: Simd> Estimate<'a, S> {
    /// For the planes that `block` has, each of which adds its `coarser` to the scale.
    #[inline(always)]
    pub fn new(s: S, block: &'a Block<S>, frequencies: &[Square<S>], coarser: [i16; 4]) -> Self {
        let mut lengths = [[I16::splat(s, 0); _]; _];
        for ((plane, lengths), coarser) in frequencies.iter().zip(&mut lengths).zip(coarser) {
            for (diagonal, length) in (1..).zip(lengths) {
                let mut total = I16::splat(s, 1);
                for place in places(diagonal) {
                    total = total.add_saturating(plane[place.index()].abs());
                }
                *length = logarithm(total) - (OFFSETS[places(diagonal).len()] + NOTCHES * coarser);
            }
        }
        Self { block, lengths }
    }

    pub fn bits(&self, s: S, notch: I16<S>) -> I16<S> {
        vectorized!(s, {
            let mut bits = I16::splat(s, 0);
            for (plane, lengths) in self.lengths[..self.block.count()].iter().enumerate() {
                // Before a diagonal that is kept, even a zero takes a bit.
                let (mut total, mut first_bit) = (-notch + HEADER_BITS * BIT, I16::splat(s, 0));
                for diagonal in (1..=LAST_DIAGONAL).rev() {
                    let length = lengths[diagonal as usize - 1] - notch;
                    first_bit = first_bit.max(((length - DROPPED) << 1).min(BIT));
                    total += (first_bit + (length - BIT).max(0)) * places(diagonal).len() as i16;
                }
                bits += self.block.has(plane).then(total.mul_q15(i16::MAX / BIT));
            }
            bits
        })
    }
}

/// To base 2, of an unsigned number that is not 0.
#[inline(always)]
fn logarithm<S: Simd>(value: I16<S>) -> I16<S> {
    let bits = value.bit_length();
    let fraction = (value * (-bits + 16).power_of_two()).shr_unsigned(11) & 15;
    (bits - 1) * BIT + fraction.look_up([1, 3, 5, 7, 9, 10, 12, 13, 15, 16, 17, 19, 20, 21, 22, 23])
}
