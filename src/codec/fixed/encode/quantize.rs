//! Chooses a plane's levels for one step size, trading error against bits.
//!
//! Each value may round down instead of up where that shortens its code, and the last diagonals are
//! dropped where they cost more than they gain. Errors are in 128ths of a squared step.

use crate::codec::fixed::Square;
use crate::codec::fixed::block::{LAST_BITS, Plane, SEED_BITS};
use crate::codec::fixed::rice::{Context, fold};
use crate::codec::fixed::zigzag::{LAST_DIAGONAL, places};
use crate::simd::{I16, Simd, each, vectorized};

/// How to quantise a plane.
#[derive(Clone, Copy)]
pub(super) struct Quantizer<S: Simd> {
    pub step: I16<S>,
    /// The error that a bit is worth, at most 100. With 0, each value takes its nearest level.
    pub price: I16<S>,
    /// The bits of a symbol that is stored plainly.
    pub width: I16<S>,
}

impl<S: Simd> Quantizer<S> {
    /// Sets all of a plane but its scale, and gives the bits that that takes.
    pub fn run(&self, s: S, values: &Square<S>, plane: &mut Plane<S>) -> I16<S> {
        vectorized!(s, {
            let Self { step, price, width } = *self;
            let (zero, per_step) = (I16::splat(s, 0), step.to_f32().divide_into(1.0));
            // Rounded down, so a remainder may be over a step, but is never negative.
            let to_steps = (per_step * 32768.0 - 0.5).round();
            // Two factors take a remainder to 256ths of a step. One could not span the range.
            let stretch = (per_step * 8192.0).round();
            let to_fraction = (step * stretch).to_f32().divide_into(256.0 * 32768.0).round();
            plane.levels[0] = (values[0].to_f32() * per_step).round();
            let first_two = (values[1].abs().to_f32() + values[8].abs().to_f32()) * per_step;
            plane.seed = seed(first_two.round());
            plane.last = zero;

            let mut context = Context::new(plane.seed, width);
            let (mut kept_bits, mut bits) = (zero, zero + SEED_BITS);
            // What the diagonals after the last cost, less what they gain.
            let mut loss = price * SEED_BITS;
            for diagonal in 1..=last_with_levels(values, step) {
                let earlier_bits = bits;
                for place in places(diagonal) {
                    let (code, value) = (context.code(place), values[place.index()]);
                    let (size, minus_if_positive) = (value.abs(), value.gt(0).then(-1));
                    let down = (size - (step >> 1)).mul_q15(to_steps);
                    let fraction = ((size - down * step) * stretch).mul_q15(to_fraction);
                    let above = (down << 1) + 2 + minus_if_positive;
                    let below = (above - 2).max(0);
                    let length = code.length(below);
                    let (more_bits, less_error) = (code.length(above) - length, fraction - 128);
                    let is_up = less_error.gt(price * more_bits.max(0) + (price >> 1));

                    // A few steps gain more than all other diagonals could cost.
                    let few = down.min(3);
                    loss = loss - few * ((few << 7) + fraction) - is_up.then(less_error);
                    bits += length + is_up.then(more_bits);
                    // The level takes the value's sign.
                    let level = down + is_up.then(1);
                    plane.levels[place.index()] = minus_if_positive - (level ^ minus_if_positive);
                    context.record(place, is_up.select(above, below));
                }
                loss += price * (bits - earlier_bits);
                let pays = loss.lt(0);
                [plane.last, kept_bits] =
                    pays.select([zero + diagonal, bits], [plane.last, kept_bits]);
                loss = loss.clamp(0, 8000);
            }
            let is_kept: [_; 15] = each!(|diagonal| plane.last.gt(diagonal as i16 - 1));
            for (row, is_kept) in
                plane.levels.as_chunks_mut::<8>().0.iter_mut().zip(is_kept.windows(8))
            {
                *row = each!(|x| is_kept[x].then(row[x]));
            }
            kept_bits + width + LAST_BITS
        })
    }
}

/// The last diagonal on which some lane has a value beyond half a step. None after it can pay.
#[inline(always)]
fn last_with_levels<S: Simd>(values: &Square<S>, step: I16<S>) -> i16 {
    for diagonal in (1..=LAST_DIAGONAL).rev() {
        let mut most = I16::splat(step.simd(), 0);
        for place in places(diagonal) {
            most = most.max(values[place.index()].abs());
        }
        if most.gt(step >> 1).any() {
            return diagonal;
        }
    }
    0
}

/// Like [`Quantizer::run`], for a plane whose levels are given and must all be kept.
pub(super) fn keep_levels<S: Simd>(s: S, width: I16<S>, plane: &mut Plane<S>) -> I16<S> {
    vectorized!(s, {
        let zero = I16::splat(s, 0);
        (plane.seed, plane.last) = (seed(plane.levels[1].abs() + plane.levels[8].abs()), zero);
        let mut context = Context::new(plane.seed, width);
        let (mut kept_bits, mut bits) = (zero, zero + SEED_BITS);
        for diagonal in 1..=LAST_DIAGONAL {
            let mut any = zero;
            for place in places(diagonal) {
                let symbol = fold(plane.levels[place.index()]);
                (bits, any) = (bits + context.code(place).length(symbol), any | symbol);
                context.record(place, symbol);
            }
            [plane.last, kept_bits] =
                any.eq(0).select([plane.last, kept_bits], [zero + diagonal, bits]);
        }
        kept_bits + width + LAST_BITS
    })
}

/// From the sum of the sizes of the first diagonal's two levels.
#[inline(always)]
fn seed<S: Simd>(first_two: I16<S>) -> I16<S> {
    (first_two >> 1).bit_length().min(7)
}
