//! A colour part, in each of its five modes.
//!
//! ETC1 has two modes, both of two subblocks: *individual*, with a 4-bit colour each, and
//! *differential*, with a 5-bit colour and an offset from it. ETC2 adds *T* and *H*, in which any
//! texel may use either of two colours, and *planar*, a gradient.

mod block;
mod decode;
mod encode;

pub(super) use block::Block;
pub(super) use decode::Texels;
pub(super) use encode::Encoder;

use crate::codec::texels::extend;
use crate::simd::{I16, Mask, Simd, each, selectable};

/// The small and the large modifier of each table; their negatives are the other two.
const MODIFIERS: [[u8; 16]; 2] =
    [padded([2, 5, 9, 13, 18, 24, 33, 47]), padded([8, 17, 29, 42, 60, 80, 106, 183])];
/// The distances of the T and H modes.
const DISTANCES: [u8; 16] = padded([3, 6, 11, 16, 23, 32, 41, 64]);
/// A differential code, and an individual one, widens to 8 bits as so many quarters of itself, rounded down.
const QUARTERS: [i16; 2] = [33, 68];
const PLANAR_BITS: Rgb<u32> = [6, 7, 6];

/// Red, green and blue.
type Rgb<T> = [T; 3];

/// The colour of each index, not yet clamped.
type Entries<S> = [Rgb<I16<S>>; 4];

/// The individual and differential modes.
#[derive(Clone, Copy)]
struct Subblocks<S: Simd> {
    codes: [Rgb<I16<S>>; 2],
    tables: [I16<S>; 2],
    /// The codes have 4 bits each. Otherwise they have 5, and the second is the first plus -4 to 3.
    individual: Mask<S>,
    /// The subblocks lie one above the other, and not side by side.
    flipped: Mask<S>,
}

/// The T and H modes.
#[derive(Clone, Copy)]
struct Pair<S: Simd> {
    /// Of 4 bits.
    codes: [Rgb<I16<S>>; 2],
    /// An index into [`DISTANCES`].
    distance: I16<S>,
    h: Mask<S>,
}

/// The planar mode: each channel's codes at texels (0, 0), (4, 0) and (0, 4).
struct Plane<S: Simd>(Rgb<[I16<S>; 3]>);

selectable!(Subblocks: codes, tables, individual, flipped);
selectable!(Pair: codes, distance, h);

/// The entries of one subblock.
#[inline(always)]
fn shades<S: Simd>(
    codes: Rgb<I16<S>>,
    individual: Mask<S>,
    table: I16<S>,
    transparent: Mask<S>,
) -> Entries<S> {
    let quarters = individual.then(QUARTERS[1] - QUARTERS[0]) + QUARTERS[0];
    let colour = each!(|c| (codes[c] * quarters) >> 2);
    let [small, large] = modifiers(table, transparent);
    each!(|index| shade(colour, [small, large, -small, -large][index]))
}

/// A block with transparent texels has no small modifier.
#[inline(always)]
fn modifiers<S: Simd>(table: I16<S>, transparent: Mask<S>) -> [I16<S>; 2] {
    [(!transparent).then(table.look_up(MODIFIERS[0])), table.look_up(MODIFIERS[1])]
}

impl<S: Simd> Subblocks<S> {
    #[inline(always)]
    fn entries(&self, k: usize, transparent: Mask<S>) -> Entries<S> {
        shades(self.codes[k], self.individual, self.tables[k], transparent)
    }
}

impl<S: Simd> Pair<S> {
    #[inline(always)]
    fn entries(&self) -> Entries<S> {
        let [first, second] = each!(|k| each!(|c| extend(self.codes[k][c], 4)));
        let (distance, h) = (self.distance.look_up(DISTANCES), self.h);
        [
            shade(first, h.then(distance)),
            shade(h.select(first, second), h.select(-distance, distance)),
            shade(second, h.then(distance)),
            shade(second, -distance),
        ]
    }
}

/// One channel of the planar mode. Its numbers are in quarters, with a half added for rounding.
#[derive(Clone, Copy)]
struct Slope<S: Simd> {
    origin: I16<S>,
    across: I16<S>,
    down: I16<S>,
}

impl<S: Simd> Slope<S> {
    #[inline(always)]
    fn new(codes: [I16<S>; 3], channel: usize) -> Self {
        let [origin, right, below] = each!(|k| extend(codes[k], PLANAR_BITS[channel]));
        Self { origin: (origin << 2) + 2, across: right - origin, down: below - origin }
    }

    /// Not yet clamped.
    #[inline(always)]
    fn at(&self, x: usize, y: usize) -> I16<S> {
        (self.origin + self.down * y as i16 + self.across * x as i16) >> 2
    }
}

#[inline(always)]
fn shade<S: Simd>(colour: Rgb<I16<S>>, modifier: I16<S>) -> Rgb<I16<S>> {
    each!(|c| colour[c] + modifier)
}

const fn padded(table: [u8; 8]) -> [u8; 16] {
    (u64::from_le_bytes(table) as u128).to_le_bytes()
}
