//! Between texels and frequencies: a rotation of colour, and the 8x8 cosine transform.
//!
//! Both keep lengths, so an error costs the same in every frequency of every plane, and one step
//! size suits them all. Values are in sixteenths, which keeps the longest within 16 bits.

use super::Square;
use super::block::Plane;
use super::texels::Texels;
use crate::simd::{I16, Simd, each, unrolled, vectorized};

/// cos(nπ/16) / 2, in Q15. The constant term has that of 4.
const COSINES: [i16; 8] = [16384, 16069, 15137, 13623, 11585, 9102, 6270, 3196];

/// 1/√2, 1/√3 and 1/√6, in Q15.
const OVER_ROOT_2: i16 = 23170;
const OVER_ROOT_3: i16 = 18919;
const OVER_ROOT_6: i16 = 13377;

/// How often a scale's step has doubled: a sixth of it.
#[inline(always)]
pub(super) fn octave<S: Simd>(scale: I16<S>) -> I16<S> {
    (scale * 43) >> 8
}

/// The distance between levels, in sixteenths.
#[inline(always)]
pub(super) fn step<S: Simd>(scale: I16<S>) -> I16<S> {
    (scale - octave(scale) * 6 + 6) * octave(scale).power_of_two()
}

/// A value times the wave of a frequency at a position.
#[inline(always)]
fn term<S: Simd>(value: I16<S>, frequency: usize, position: usize) -> I16<S> {
    let angle = if frequency == 0 { 4 } else { (2 * position + 1) * frequency % 32 };
    let product = value.mul_q15(COSINES[(angle % 16).min(16 - angle % 16)]);
    if (8..24).contains(&angle) { -product } else { product }
}

/// Even waves are the same in both halves of a line, and odd ones opposite.
#[inline(always)]
fn to_frequencies<S: Simd>(line: [I16<S>; 8]) -> [I16<S>; 8] {
    let halves: [[_; 4]; 2] = [each!(|x| line[x] + line[7 - x]), each!(|x| line[x] - line[7 - x])];
    each!(|frequency| total(each!(|x| term(halves[frequency % 2][x], frequency, x))))
}

#[inline(always)]
fn to_positions<S: Simd>(line: [I16<S>; 8]) -> [I16<S>; 8] {
    let [even, odd]: [[_; 4]; 2] =
        each!(|odd| each!(|x| total(each!(|k| term(line[2 * k + odd], 2 * k + odd, x)))));
    each!(|x| if x < 4 { even[x] + odd[x] } else { even[7 - x] - odd[7 - x] })
}

#[inline(always)]
fn total<S: Simd>([a, b, c, d]: [I16<S>; 4]) -> I16<S> {
    (a + c) + (b + d)
}

/// Transforms each column, and then each row.
#[inline(always)]
fn both_ways<S: Simd>(square: &mut Square<S>, transform: impl Fn([I16<S>; 8]) -> [I16<S>; 8]) {
    for x in 0..8 {
        let column = transform(each!(|y| square[8 * y + x]));
        unrolled!(8, |y| square[8 * y + x] = column[y]);
    }
    for row in square.as_chunks_mut().0 {
        *row = transform(*row);
    }
}

/// The frequencies of so many planes.
pub(super) fn forward<S: Simd>(s: S, texels: &Texels<S>, planes: &mut [Square<S>]) {
    vectorized!(s, {
        for place in 0..64 {
            let mut values: [_; 4] = each!(|c| (texels[c][place] - 128) << 4);
            if planes.len() > 2 {
                let [red, green, blue, _] = values;
                values[0] = (red + green + blue).mul_q15(OVER_ROOT_3);
                values[1] = (red - blue).mul_q15(OVER_ROOT_2);
                values[2] = (green + green - red - blue).mul_q15(OVER_ROOT_6);
            }
            for (plane, value) in planes.iter_mut().zip(values) {
                plane[place] = value;
            }
        }
        for plane in planes {
            both_ways(
                plane,
                #[inline(always)]
                |line| to_frequencies(line),
            );
        }
    })
}

#[inline(always)]
pub(super) fn inverse<S: Simd>(planes: &[Plane<S>], texels: &mut Texels<S>) {
    for (plane, values) in planes.iter().zip(&mut *texels) {
        let step = step(plane.scale);
        for (value, &level) in values.iter_mut().zip(&plane.levels) {
            *value = level * step;
        }
        both_ways(
            values,
            #[inline(always)]
            |line| to_positions(line),
        );
    }
    for place in 0..64 {
        let mut values: [_; 4] = each!(|c| texels[c][place]);
        if planes.len() > 2 {
            let (grey, orange) = (values[0].mul_q15(OVER_ROOT_3), values[1].mul_q15(OVER_ROOT_2));
            let green = values[2].mul_q15(OVER_ROOT_6);
            values =
                [grey + orange - green, grey + green + green, grey - orange - green, values[3]];
        }
        for (channel, value) in texels.iter_mut().zip(values) {
            channel[place] = (((value + 8) >> 4) + 128).clamp(0, 255);
        }
    }
}
