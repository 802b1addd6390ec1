//! The code for a plane's levels: Rice codes whose parameter follows the levels before.

use super::bits::{Reader, Writer};
use super::zigzag::{Place, SLANTS};
use crate::simd::{I16, Mask, Simd};

/// Numbers the levels 0, 1, -1, 2, -2 and so on.
#[inline(always)]
pub(super) fn fold<S: Simd>(level: I16<S>) -> I16<S> {
    (level.abs() << 1) - level.gt(0).then(1)
}

#[inline(always)]
pub(super) fn unfold<S: Simd>(symbol: I16<S>) -> I16<S> {
    let magnitude = (symbol + 1) >> 1;
    symbol.bit(0).select(magnitude, -magnitude)
}

/// What the symbols so far say about the size of the next.
pub(super) struct Context<S: Simd> {
    /// The latest on each slant.
    sizes: [I16<S>; SLANTS],
    /// Eight times a running mean.
    recent: I16<S>,
    /// The bits of a symbol that is stored plainly.
    width: I16<S>,
}

impl<S: Simd> Context<S> {
    #[inline(always)]
    pub fn new(seed: I16<S>, width: I16<S>) -> Self {
        let size = (seed.power_of_two() * 3) >> 1;
        Self { sizes: [size; _], recent: size << 3, width }
    }

    #[inline(always)]
    pub fn code(&self, place: Place) -> Code<S> {
        let [left, up] = place.neighbours();
        // With sizes of at most 511, this stays below 256.
        let expected = (self.recent + (self.sizes[left] + self.sizes[up]) * 3 + 6) >> 5;
        let low_bits = expected.bit_length_bytes();
        Code { low_bits, escape: (-low_bits + 15).min(12), width: self.width }
    }

    #[inline(always)]
    pub fn record(&mut self, place: Place, symbol: I16<S>) {
        let size = symbol.min(511);
        self.sizes[place.slant()] = size;
        self.recent = self.recent - (self.recent >> 2) + (size << 1);
    }
}

/// A symbol's high part as that many ones and a zero, and then its low bits. Where that takes
/// `escape` ones, they are followed by the whole symbol instead.
#[derive(Clone, Copy)]
pub(super) struct Code<S: Simd> {
    low_bits: I16<S>,
    escape: I16<S>,
    width: I16<S>,
}

impl<S: Simd> Code<S> {
    /// The high part of a symbol below 2¹⁵.
    #[inline(always)]
    fn high(self, symbol: I16<S>) -> I16<S> {
        (symbol << 1).mul_high((-self.low_bits + 15).power_of_two())
    }

    #[inline(always)]
    pub fn length(self, symbol: I16<S>) -> I16<S> {
        let high = self.high(symbol);
        high.lt(self.escape).select(high + self.low_bits + 1, self.escape + self.width)
    }

    #[inline(always)]
    pub fn write(self, writer: &mut Writer<S>, wanted: Mask<S>, symbol: I16<S>) {
        let (high, unit) = (self.high(symbol), self.low_bits.power_of_two());
        let (short, ones) = (high.lt(self.escape), high.min(self.escape));
        let prefix = ones.power_of_two() - 1;
        let field = short.select(((prefix * unit) << 1) | (symbol & (unit - 1)), prefix);
        writer.put(wanted, field, ones + short.then(self.low_bits + 1));
        if (wanted & !short).any() {
            writer.put(wanted & !short, symbol, self.width);
        }
    }

    /// Gives 0, and reads nothing, where no symbol is `wanted`.
    #[inline(always)]
    pub fn read(self, reader: &mut Reader<S>, wanted: Mask<S>) -> I16<S> {
        let (ahead, unit) = (reader.peek(), self.low_bits.power_of_two());
        let high = -(ahead ^ -1).bit_length() + 16;
        let short = high.lt(self.escape);
        let length = wanted.then(short.select(high + self.low_bits + 1, self.escape));
        reader.skip(length);
        let low = ahead.mul_high(length.power_of_two()) & (unit - 1);
        let symbol = (wanted & short).then(high * unit + low);
        if (wanted & !short).any() {
            return symbol | reader.take((wanted & !short).then(self.width));
        }
        symbol
    }
}
