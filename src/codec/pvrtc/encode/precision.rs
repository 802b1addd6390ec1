//! The values that a word's colours can have.
//!
//! While a patch is solved, a channel is a *value*: its 8-bit level in 64ths, rounded or not.

use crate::codec::pvrtc::Version;
use crate::simd::{I16, Mask, Simd, each};

/// The value of 1 in each channel of a [`Colour`](crate::codec::pvrtc::word::Colour).
pub(super) const STEPS: [i16; 4] = [528, 528, 528, 1088];

/// The greatest value of each channel.
pub(super) const TOPS: [i16; 4] = [31 * STEPS[0], 31 * STEPS[1], 31 * STEPS[2], 15 * STEPS[3]];

/// How far the decoder's texels are below the blended values, on average, as it rounds down.
pub(super) const SHORTFALLS: [i16; 4] = [56, 56, 56, 0];

/// From here up, an opaque colour is closer, given that it has more bits.
const NEARLY_OPAQUE: i16 = 245 * 64;

/// The same for the sum of a pair in PVRTC2. A translucent B can be opaque there, so it is higher.
const NEARLY_OPAQUE_PAIR: i16 = 502 * 64;

/// The channel of a `Colour` that a rounded value stands for.
#[inline(always)]
pub(super) fn from_value<S: Simd>(channel: usize, value: I16<S>) -> I16<S> {
    value.mul_q15((32768 / i32::from(STEPS[channel])) as i16)
}

/// Whether colours A and B with these alphas should be opaque. In PVRTC2 both are or neither is.
#[inline(always)]
pub(super) fn opacity<S: Simd>(version: Version, alphas: [I16<S>; 2]) -> [Mask<S>; 2] {
    match version {
        Version::One => each!(|k| alphas[k].gt(NEARLY_OPAQUE)),
        Version::Two => [(alphas[0] + alphas[1]).gt(NEARLY_OPAQUE_PAIR); 2],
    }
}

/// The nearest values that a word's colours A and B can have.
#[inline(always)]
pub(super) fn round_pair<S: Simd>(version: Version, values: [[I16<S>; 4]; 2]) -> [[I16<S>; 4]; 2] {
    let (s, solid) = (values[0][0].simd(), opacity(version, each!(|k| values[k][3])));
    each!(|k| each!(|c| Ladder::new(s, version, k, c, solid[k]).round(values[k][c])))
}

/// The values of one channel of colour A or B.
#[derive(Clone, Copy)]
pub(super) struct Ladder<S: Simd> {
    /// The greatest code.
    top: I16<S>,
    /// The value of code 0.
    base: I16<S>,
    /// Codes per value in Q15, and steps per code in Q12.
    density: I16<S>,
    stride: I16<S>,
    step: i16,
}

impl<S: Simd> Ladder<S> {
    #[inline(always)]
    pub fn new(s: S, version: Version, image: usize, channel: usize, opaque: Mask<S>) -> Self {
        let step = STEPS[channel];
        // The greatest code, and the steps at it and at code 0.
        let extents: [[i32; 3]; 2] = match (image, channel) {
            (1, 3) if version == Version::Two => [[0, 15, 15], [7, 15, 1]],
            (_, 3) => [[0, 15, 15], [7, 14, 0]],
            (0, 2) => [[15, 31, 0], [7, 31, 0]],
            _ => [[31, 31, 0], [15, 31, 0]],
        };
        let [solid, translucent] = each!(|k| {
            let [top, last, first] = extents[k];
            let (range, step) = ((last - first).max(1), i32::from(step));
            let density = (32768 * top + range * step / 2) / (range * step);
            [top, first * step, density, 4096 * range / top.max(1)]
        });
        let [top, base, density, stride] = each!(|k| {
            opaque.select(I16::splat(s, solid[k] as i16), I16::splat(s, translucent[k] as i16))
        });
        Self { top, base, density, stride, step }
    }

    /// The nearest value.
    #[inline(always)]
    pub fn round(&self, value: I16<S>) -> I16<S> {
        self.value((value - self.base).mul_q15(self.density))
    }

    /// The values on both sides.
    #[inline(always)]
    pub fn bracket(&self, value: I16<S>) -> [I16<S>; 2] {
        let below = (value - self.base).mul_q15(self.density << 4) >> 4;
        [self.value(below), self.value(below + 1)]
    }

    /// Repeating a code's top bits, as the decoder does, is the same as scaling and rounding it.
    #[inline(always)]
    fn value(&self, code: I16<S>) -> I16<S> {
        (code.clamp(0, self.top) << 3).mul_q15(self.stride) * self.step + self.base
    }
}
