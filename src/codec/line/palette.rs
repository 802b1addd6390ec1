//! How a format turns endpoint codes and an index into an 8-bit value.

use std::f32::consts::SQRT_2;

use crate::simd::{I16, Simd};

/// The precision of a line's endpoints and indices.
///
/// In each channel, the value at an index is `((one - w) * e0 + w * e1) * gain`, rounded: `e0` and
/// `e1` are the expanded codes and `w` is the index's weight.
#[derive(Clone, Copy)]
pub(in crate::codec) struct Palette {
    /// The last index.
    pub top: i16,
    /// The last index's weight. Those between are evenly spaced and rounded.
    pub one: i16,
    /// The lowest bits that the two endpoints' codes may have, where all channels share them.
    /// Empty where they are free.
    pub parities: &'static [[i16; 2]],
    channels: [Channel; 4],
}

#[derive(Clone, Copy)]
struct Channel {
    max_code: i16,
    /// A code expands to `code * spread >> shift`.
    spread: i16,
    shift: u32,
    /// In Q15.
    gain: i16,
}

impl Palette {
    /// Codes expand to 8 bits by repeating their bits, and weights are 64ths, as in BC7. The
    /// `code_bits`, 4 to 8, include the parity bit.
    pub const fn replicated(
        code_bits: u32,
        parities: &'static [[i16; 2]],
        index_bits: u32,
    ) -> Self {
        let (max_code, spread) = ((1 << code_bits) - 1, (1 << code_bits) + 1);
        let channel = Channel { max_code, spread, shift: 2 * code_bits - 8, gain: 512 };
        Self { top: (1 << index_bits) - 1, one: 64, parities, channels: [channel; 4] }
    }

    /// Codes and indices are exact fractions, and only the result is rounded, as in BC1.
    pub const fn exact(code_bits: [u32; 3], top: i16) -> Self {
        const fn channel(bits: u32, top: i16) -> Channel {
            let max_code = (1 << bits) - 1;
            // The least spread that keeps the gain below 1. Rounding that up makes halves round up.
            let spread = 255 / (max_code * top) + 1;
            let gain = (255_u32 << 15).div_ceil((max_code * spread * top) as u32) as i16;
            Channel { max_code, spread, shift: 0, gain }
        }
        let [r, g, b] = code_bits;
        let channels = [channel(r, top), channel(g, top), channel(b, top), channel(b, top)];
        Self { top, one: top, parities: &[], channels }
    }

    #[inline(always)]
    pub fn max_code(&self, channel: usize) -> i16 {
        self.channels[channel].max_code
    }

    /// The distance between the values that an endpoint may have, in 8-bit levels.
    #[inline(always)]
    pub fn step(&self) -> f32 {
        let codes = match self.parities.len() {
            0 => 1.0,
            1 | 2 => 2.0,
            // Each endpoint has a parity of its own, which suits only some of its channels.
            _ => SQRT_2,
        };
        codes * 255.0 / f32::from(self.max_code(0))
    }

    #[inline(always)]
    pub fn weight<S: Simd>(&self, index: I16<S>) -> I16<S> {
        if self.one == self.top {
            return index;
        }
        (index << 5).mul_q15((1024 * i32::from(self.one) / i32::from(self.top)) as i16)
    }

    /// The value of an endpoint.
    #[inline(always)]
    pub fn value<S: Simd>(&self, channel: usize, code: I16<S>) -> I16<S> {
        (self.expand(channel, code) * self.one).mul_q15(self.channels[channel].gain)
    }

    #[inline(always)]
    pub fn ramp<S: Simd>(&self, channel: usize, codes: [I16<S>; 2]) -> Ramp<S> {
        let (first, last) = (self.expand(channel, codes[0]), self.expand(channel, codes[1]));
        let gain = I16::splat(first.simd(), self.channels[channel].gain);
        Ramp { base: first * self.one, step: last - first, gain }
    }

    #[inline(always)]
    fn expand<S: Simd>(&self, channel: usize, code: I16<S>) -> I16<S> {
        (code * self.channels[channel].spread).shr_unsigned(self.channels[channel].shift)
    }
}

/// The values between two endpoints, in one channel.
#[derive(Clone, Copy)]
pub(in crate::codec) struct Ramp<S: Simd> {
    base: I16<S>,
    step: I16<S>,
    gain: I16<S>,
}

impl<S: Simd> Ramp<S> {
    #[inline(always)]
    pub fn at(&self, weight: I16<S>) -> I16<S> {
        (self.base + self.step * weight).mul_q15(self.gain)
    }
}
