//! Images A and B around a word's centre, blended as the decoder blends them but for its rounding.

use super::patch::{Field, Patch, Slots};
use super::precision::SHORTFALLS;
use crate::simd::{F32, I16, I32, Simd, each, q15};

/// One channel at one place: image A's value, and the way from there to B's.
pub(super) type Ramp<S> = [I16<S>; 2];

/// The ramps of a word and those around it, by channel, row and column.
pub(super) struct Images<S: Simd> {
    ramps: [[[Ramp<S>; 3]; 3]; 4],
    /// What each channel is multiplied by, in 64ths.
    scales: [i16; 4],
}

/// A texel, and the ramps at it.
pub(super) struct Sample<S: Simd> {
    pub texel: [I16<S>; 4],
    pub ramps: [Ramp<S>; 4],
}

impl<S: Simd> Images<S> {
    #[inline(always)]
    pub fn new(s: S, scales: [i16; 4]) -> Self {
        Self { ramps: [[[[I16::splat(s, 0); 2]; 3]; 3]; 4], scales }
    }

    #[inline(always)]
    pub fn load<const WIDTH: usize>(&mut self, patch: &Patch<S, WIDTH>, slots: &Slots, c: usize) {
        let scale = q15(f32::from(self.scales[c]) / 64.0);
        for (ramp, &slot) in
            self.ramps[c].as_flattened_mut().iter_mut().zip(slots.around.as_flattened())
        {
            // Black is exact.
            let [a, b] = each!(|k| (patch.get(Field::Colour(k, c), slot) - SHORTFALLS[c]).max(0));
            *ramp = [a.mul_q15(scale), (b - a).mul_q15(scale)];
        }
    }

    /// A channel's ramps under the three words' centres, `down` texels below the middle one's.
    #[inline(always)]
    pub fn columns(&self, c: usize, down: isize) -> [Ramp<S>; 3] {
        let (own, other) = (&self.ramps[c][1], &self.ramps[c][if down < 0 { 0 } else { 2 }]);
        each!(|x| blend(own[x], other[x], down.unsigned_abs(), 4))
    }

    /// The ramps at the centre of the word in a column and a row.
    #[inline(always)]
    pub fn of_word(&self, [x, y]: [usize; 2]) -> [Ramp<S>; 4] {
        each!(|c| self.ramps[c][y][x])
    }

    /// A channel of a texel, from the half of it that holds the channel.
    #[inline(always)]
    pub fn channel(&self, c: usize, half: I16<S>) -> I16<S> {
        half.dot_bytes(self.scales[c] << (c % 2 * 8))
    }

    /// Gives `visit` the number and the sample of a word's texels: all, or only those on the
    /// chequerboard.
    #[inline(always)]
    pub fn visit<const WIDTH: usize>(
        &mut self,
        patch: &Patch<S, WIDTH>,
        slots: &Slots,
        all: bool,
        mut visit: impl FnMut(&Self, usize, &Sample<S>),
    ) {
        for c in 0..4 {
            self.load(patch, slots, c);
        }
        for y in 0..4 {
            let columns: [_; 4] = each!(|c| self.columns(c, y as isize - 2));
            let (mut x, step) = if all { (0, 1) } else { (y % 2, 2) };
            while x < WIDTH {
                let number = y * WIDTH + x;
                visit(
                    self,
                    number,
                    &self.between::<WIDTH>(&columns, x as isize, patch.texel(number, slots.own)),
                );
                x += step;
            }
        }
    }

    /// The sample at any column and row near the word that was last visited.
    #[inline(always)]
    pub fn sample<const WIDTH: usize>(
        &self,
        patch: &Patch<S, WIDTH>,
        slots: &Slots,
        [x, y]: [isize; 2],
    ) -> Sample<S> {
        let (slot, number) = slots.locate::<WIDTH>([x, y]);
        self.between::<WIDTH>(&each!(|c| self.columns(c, y - 2)), x, patch.texel(number, slot))
    }

    #[inline(always)]
    fn between<const WIDTH: usize>(
        &self,
        columns: &[[Ramp<S>; 3]; 4],
        x: isize,
        texel: [I16<S>; 2],
    ) -> Sample<S> {
        let right = x - WIDTH as isize / 2;
        let side = if right < 0 { 0 } else { 2 };
        let ramps = each!(|c| blend(columns[c][1], columns[c][side], right.unsigned_abs(), WIDTH));
        Sample { texel: each!(|c| self.channel(c, texel[c / 2])), ramps }
    }
}

impl<S: Simd> Sample<S> {
    /// The squared error with a weight of 0.
    #[inline(always)]
    pub fn error_of_a(&self) -> F32<S> {
        let offsets = each!(|c| self.texel[c] - self.ramps[c][0]);
        dot(offsets, offsets)
    }

    /// With a weight `w` from 0 to 1, the squared error is `w * (w * square - 2 * product)` more than with 0.
    /// This gives `[square, product]`.
    #[inline(always)]
    pub fn parabola(&self) -> [F32<S>; 2] {
        let ways = each!(|c| self.ramps[c][1]);
        let offsets = each!(|c| self.texel[c] - self.ramps[c][0]);
        [dot(ways, ways).max(1.0), dot(ways, offsets)]
    }
}

#[inline(always)]
pub(super) fn dot<S: Simd>(a: [I16<S>; 4], b: [I16<S>; 4]) -> F32<S> {
    (I32::dot([a[0], a[1]], [b[0], b[1]]) + I32::dot([a[2], a[3]], [b[2], b[3]])).to_f32()
}

/// The ramp `step` of `steps` from one to the other.
#[inline(always)]
fn blend<S: Simd>(from: Ramp<S>, to: Ramp<S>, step: usize, steps: usize) -> Ramp<S> {
    each!(|k| from[k] + (to[k] - from[k]).mul_q15((32768 / steps * step) as i16))
}
