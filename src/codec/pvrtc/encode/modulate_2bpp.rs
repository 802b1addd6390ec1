//! Chooses patterns and weights at 2 bits per texel.
//!
//! In all patterns but one, only the texels on a chequerboard store a weight, and each of the
//! others takes the mean of two or four of those, which may lie in other words.

use super::Encoder;
use super::choice::{FOUR_WEIGHTS, TWO_WEIGHTS, best_weight, nearest};
use super::images::{Images, Sample};
use super::limits::Limits;
use super::patch::{Field, Flag, Patch, Slots};
use crate::codec::pvrtc::modulation::Pattern;
use crate::simd::{F32, I16, I32, Mask, Simd, each, sum, vectorized};

/// A word's texels with a border of two all round, row by row.
type Grid<T> = [T; 8 * ROW];
const ROW: usize = 12;

/// A texel's place in a grid.
const fn place(texel: usize) -> usize {
    (texel / 8 + 2) * ROW + texel % 8 + 2
}

/// A place's column and row, counted from the word's first texel.
const fn position(place: usize) -> [isize; 2] {
    [(place % ROW) as isize - 2, (place / ROW) as isize - 2]
}

/// The `n`-th of the 16 texels that are on the chequerboard, or of those that are not.
const fn chequered(n: usize, on: bool) -> usize {
    2 * n + (n / 4 + !on as usize) % 2
}

/// The places of other words' texels that are off the chequerboard and touch this word.
#[rustfmt::skip]
const FRINGE: [usize; 12] = [
    place(0) - ROW, place(2) - ROW, place(4) - ROW, place(6) - ROW, place(0) - 1, place(16) - 1,
    place(25) + ROW, place(27) + ROW, place(29) + ROW, place(31) + ROW, place(15) + 1, place(31) + 1,
];

/// What a texel would like.
#[derive(Clone, Copy)]
struct Wish<S: Simd> {
    /// The best real weight, in 4096ths.
    weight: I16<S>,
    /// The distance from image A to image B.
    length: I16<S>,
}

impl<S: Simd> Wish<S> {
    #[inline(always)]
    fn of(sample: &Sample<S>) -> Self {
        let parabola = sample.parabola();
        Self { weight: best_weight(parabola), length: parabola[0].sqrt().round() }
    }

    /// The root of the error that a weight in eighths adds.
    #[inline(always)]
    fn miss(self, weight: I16<S>) -> I16<S> {
        (self.weight - (weight << 9)).mul_q15(self.length)
    }
}

/// A vector of words, and all that their weights affect.
struct Board<S: Simd> {
    weights: Grid<I16<S>>,
    wishes: Grid<Wish<S>>,
    /// The quarters that a texel takes of each neighbour in its row, and of each in its column.
    shares: Grid<[I16<S>; 2]>,
}

/// Without `all_modes`, every word takes [`Pattern::Both`], and each stored weight suits its own texel.
#[inline(never)]
pub(super) fn modulate<S: Simd, const WIDTH: usize>(
    encoder: &Encoder,
    patch: &mut Patch<S, WIDTH>,
    all_modes: bool,
) {
    let s = patch.s;
    vectorized!(s, {
        let (zero, mut images) = (I16::splat(s, 0), Images::new(s, encoder.scales));
        let wishes = [Wish { weight: zero, length: zero }; _];
        let mut board = Board { weights: [zero; _], wishes, shares: [[zero; 2]; _] };
        for slots in patch.vectors() {
            let own = slots.own;
            let limits = Limits::among::<WIDTH, 9>(patch, own, bytemuck::cast(slots.around));
            images.visit(
                patch,
                &slots,
                all_modes,
                #[inline(always)]
                |_, texel, sample| board.wishes[place(texel)] = Wish::of(sample),
            );
            for texel in (0..16).map(|n| chequered(n, true)) {
                let weight =
                    nearest(board.wishes[place(texel)].weight, table(Pattern::Both, texel));
                patch.set(Field::Weight(texel), own, limits.apply(weight));
                patch.set(Field::Weight(texel ^ 1), own, limits.apply(zero));
            }
            patch.set(Field::Mode, own, (!limits.any()).then(Pattern::Both as i16));
            let open = !(limits.any() | patch.has(Flag::Rim, own));
            if all_modes && open.any() {
                board.load_fringe(patch, &slots, &images);
                board.choose(patch, own, open);
            }
        }
        for slots in patch.vectors() {
            board.fill_in(patch, &slots);
        }
    });
}

/// The weights that a texel can store in a pattern.
#[inline(always)]
fn table(pattern: Pattern, texel: usize) -> [u8; 16] {
    if pattern.has_one_bit(texel) { TWO_WEIGHTS } else { FOUR_WEIGHTS }
}

#[inline(always)]
fn shares<S: Simd>(pattern: I16<S>) -> [I16<S>; 2] {
    let both = pattern.eq(Pattern::Both as i16).then(1);
    each!(|k| both | pattern.eq([Pattern::Across, Pattern::Down][k] as i16).then(2))
}

impl<S: Simd> Board<S> {
    /// Four times a texel's weight, from its neighbours, with a half added for rounding.
    #[inline(always)]
    fn quarters(&self, at: usize) -> I16<S> {
        let ([across, down], weights) = (self.shares[at], &self.weights);
        (weights[at - 1] + weights[at + 1]) * across
            + (weights[at - ROW] + weights[at + ROW]) * down
            + 2
    }

    /// Loads the stored weights of the word and of the texels within `reach` of it.
    #[inline(always)]
    fn load_weights<const WIDTH: usize>(
        &mut self,
        patch: &Patch<S, WIDTH>,
        slots: &Slots,
        reach: usize,
    ) {
        for row in 2 - reach..6 + reach {
            for column in (2 - reach + (row + reach) % 2..10 + reach).step_by(2) {
                let (slot, texel) = slots.locate::<WIDTH>(position(row * ROW + column));
                self.weights[row * ROW + column] = patch.get(Field::Weight(texel), slot);
            }
        }
    }

    #[inline(never)]
    fn load_fringe<const WIDTH: usize>(
        &mut self,
        patch: &Patch<S, WIDTH>,
        slots: &Slots,
        images: &Images<S>,
    ) {
        vectorized!(patch.s, {
            self.load_weights(patch, slots, 2);
            for at in FRINGE {
                self.wishes[at] = Wish::of(&images.sample(patch, slots, position(at)));
                self.shares[at] =
                    shares(patch.get(Field::Mode, slots.locate::<WIDTH>(position(at)).0));
            }
        });
    }

    /// Gives the `open` words their best pattern.
    #[inline(never)]
    fn choose<const WIDTH: usize>(
        &mut self,
        patch: &mut Patch<S, WIDTH>,
        own: usize,
        open: Mask<S>,
    ) {
        vectorized!(patch.s, {
            let mut least = F32::splat(patch.s, f32::MAX);
            for pattern in [Pattern::Both, Pattern::Across, Pattern::Down, Pattern::Direct] {
                let mode = I16::splat(patch.s, pattern as i16);
                for texel in 0..32 {
                    self.weights[place(texel)] =
                        nearest(self.wishes[place(texel)].weight, table(pattern, texel));
                    self.shares[place(texel)] = shares(mode);
                }
                if pattern != Pattern::Direct {
                    for texel in (0..16).map(|n| chequered(n, true)) {
                        self.adjust(place(texel), pattern.has_one_bit(texel));
                    }
                    for at in (0..16).map(|n| place(chequered(n, false))) {
                        self.weights[at] = self.quarters(at) >> 2;
                    }
                }
                let error = self.error();
                let better = open & error.lt(least);
                least = least.min(error);
                patch.set(Field::Mode, own, better.select(mode, patch.get(Field::Mode, own)));
                for texel in 0..32 {
                    let field = Field::Weight(texel);
                    patch.set(
                        field,
                        own,
                        better.select(self.weights[place(texel)], patch.get(field, own)),
                    );
                }
            }
        });
    }

    /// Gives a stored weight the value that best suits its texel and the four that may lean on it.
    #[inline(always)]
    fn adjust(&mut self, at: usize, has_one_bit: bool) {
        let (around, zero) =
            ([at - 1, at + 1, at - ROW, at + ROW], I16::splat(self.weights[at].simd(), 0));
        self.weights[at] = zero;
        let rests: [_; 4] = each!(|k| self.quarters(around[k]));
        let mut least = F32::splat(zero.simd(), f32::MAX);
        for &weight in &[0, 8, 3, 5][..if has_one_bit { 2 } else { 4 }] {
            let [a, b, c, d] = each!(|k| {
                self.wishes[around[k]]
                    .miss((rests[k] + self.shares[around[k]][k / 2] * weight) >> 2)
            });
            let own = [self.wishes[at].miss(zero + weight), zero];
            let error =
                (I32::dot([a, b], [a, b]) + I32::dot([c, d], [c, d]) + I32::dot(own, own)).to_f32();
            self.weights[at] = error.lt(least).select(zero + weight, self.weights[at]);
            least = least.min(error);
        }
    }

    #[inline(always)]
    fn error(&self) -> F32<S> {
        let inside = sum!(16, |pair| {
            let misses =
                each!(|k| self.wishes[place(2 * pair + k)].miss(self.weights[place(2 * pair + k)]));
            I32::dot(misses, misses)
        });
        let outside = sum!(6, |pair| {
            let misses = each!(|k| self.wishes[FRINGE[2 * pair + k]]
                .miss(self.quarters(FRINGE[2 * pair + k]) >> 2));
            I32::dot(misses, misses)
        });
        (inside + outside).to_f32()
    }

    /// Gives the texels off the chequerboard the weights that the decoder will.
    #[inline(always)]
    fn fill_in<const WIDTH: usize>(&mut self, patch: &mut Patch<S, WIDTH>, slots: &Slots) {
        let (own, mode) = (slots.own, patch.get(Field::Mode, slots.own));
        self.load_weights(patch, slots, 1);
        for texel in (0..16).map(|n| chequered(n, false)) {
            let (at, field) = (place(texel), Field::Weight(texel));
            self.shares[at] = shares(mode);
            let weight = mode
                .eq(Pattern::Direct as i16)
                .select(patch.get(field, own), self.quarters(at) >> 2);
            patch.set(field, own, weight);
        }
    }
}
