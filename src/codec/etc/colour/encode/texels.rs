//! A batch's texels in the order of their subblocks, and the exact error of a set of entries.

use crate::codec::etc::colour::block::Indices;
use crate::codec::etc::colour::{Entries, Rgb};
use crate::codec::options::relative_weights;
use crate::codec::texels::{RgbaRows, channels, words};
use crate::simd::{F32, I16, I32, Mask, Simd, each, selectable, sum, vectorized};

/// The bits of fraction in a luma or a mean colour.
pub(super) const FRACTION: u32 = 4;

/// Each texel's `4 * x + y`, by quarters: top left, bottom left, bottom right, top right. The first
/// eight are the left subblock, and a flip exchanges the second quarter with the last.
pub(super) const PLACES: [usize; 16] = [0, 1, 4, 5, 2, 3, 6, 7, 10, 11, 14, 15, 8, 9, 12, 13];

/// The texel that has each place.
pub(super) const TEXELS: [usize; 16] = {
    let (mut texels, mut texel) = ([0; 16], 0);
    while texel < 16 {
        texels[PLACES[texel]] = texel;
        texel += 1;
    }
    texels
};

/// The sum of each quarter of some values in the order of [`PLACES`].
#[inline(always)]
pub(super) fn quarters<S: Simd>(values: &[I16<S>; 16]) -> [I16<S>; 4] {
    each!(|quarter| sum!(2, |x| values[4 * quarter + 2 * x] + values[4 * quarter + 2 * x + 1]))
}

/// Exchanges back the indices of the quarters that a flip exchanged.
#[inline(always)]
pub(super) fn unflip<S: Simd>(indices: Indices<S>, flipped: Mask<S>) -> Indices<S> {
    // The bottom left quarter's bits are 6 below those of the top right one.
    each!(|k| {
        let differing = flipped.then(((indices[k] >> 6) ^ indices[k]) & 0xcc);
        indices[k] ^ differing ^ (differing << 6)
    })
}

/// The channels' weights, in the forms that the stages want.
pub(super) struct Metric {
    /// The largest is 1.
    pub weights: Rgb<f32>,
    pub total: f32,
    /// Their square roots in Q15, by which values are scaled before they are compared.
    pub roots: Rgb<i16>,
    /// Each channel's share of luma, as a signed byte.
    shares: Rgb<i16>,
    /// Takes the sum of those shares to a luma, in Q15.
    to_luma: i16,
}

impl Metric {
    pub fn new(weights: [f32; 4]) -> Self {
        let weights: Rgb<f32> = relative_weights(weights);
        let total: f32 = weights.iter().sum();
        let shares = weights.map(|weight| (weight / total * 126.0).round() as i16);
        let roots = weights.map(|weight| (weight.sqrt() * 32768.0) as i16);
        let to_luma = ((32768 << FRACTION) / i32::from(shares.iter().sum::<i16>())) as i16;
        Self { weights, total, roots, shares, to_luma }
    }

    /// The weighted product of two colours.
    #[inline(always)]
    pub fn dot<S: Simd>(&self, a: Rgb<I16<S>>, b: Rgb<I16<S>>) -> F32<S> {
        let ([a, b], zero) = ([self.scale(a), self.scale(b)], I16::splat(a[0].simd(), 0));
        (I32::dot([a[0], a[1]], [b[0], b[1]]) + I32::dot([a[2], zero], [b[2], zero])).to_f32()
    }

    /// Of a colour in two words: red with green, and blue.
    #[inline(always)]
    pub fn luma<S: Simd>(&self, words: [I16<S>; 2]) -> I16<S> {
        let [red, green, blue] = self.shares;
        (words[0].dot_bytes(red | green << 8) + words[1].dot_bytes(blue)).mul_q15(self.to_luma)
    }

    #[inline(always)]
    fn scale<S: Simd>(&self, colour: Rgb<I16<S>>) -> Rgb<I16<S>> {
        each!(|c| colour[c].mul_q15(self.roots[c]))
    }
}

#[derive(Clone, Copy)]
pub(super) struct Texel<S: Simd> {
    pub colour: Rgb<I16<S>>,
    /// The weighted mean of the channels.
    pub luma: I16<S>,
    pub opaque: Mask<S>,
}

selectable!(Texel: colour, luma, opaque);

pub(super) struct Texels<'a, S: Simd> {
    pub s: S,
    pub metric: &'a Metric,
    /// In the order of [`PLACES`], but for the flip.
    pub all: [Texel<S>; 16],
    flipped: Mask<S>,
    /// Some texels are transparent, so the others cannot have index 2.
    pub holed: Mask<S>,
}

impl<'a, S: Simd> Texels<'a, S> {
    /// Given a least `opaque` alpha, the texels below it are transparent.
    #[inline(always)]
    pub fn new(rows: &RgbaRows<S>, metric: &'a Metric, opaque: Option<i16>) -> Self {
        let s = rows[0][0].simd();
        let all: [_; 16] = each!(|texel| {
            let words = words(rows, PLACES[texel] % 4 * 4 + PLACES[texel] / 4);
            Texel {
                colour: channels(words),
                luma: metric.luma(words),
                opaque: words[1].bytes()[1].gt(opaque.unwrap_or(0) - 1),
            }
        });
        let no = Mask::splat(s, false);
        let mut texels = Self { s, metric, all, flipped: no, holed: no };
        if opaque.is_some() {
            for texel in &texels.all {
                texels.holed = texels.holed | !texel.opaque;
            }
            texels.fill_holes();
        }
        texels
    }

    #[inline(always)]
    pub fn subblock(&self, k: usize) -> &[Texel<S>; 8] {
        &self.all.as_chunks().0[k]
    }

    #[inline(always)]
    pub fn channel(&self, c: usize) -> [I16<S>; 16] {
        each!(|texel| self.all[texel].colour[c])
    }

    /// Puts the texels in the order of blocks that are `flipped` or not.
    #[inline(never)]
    pub fn arrange(&mut self, flipped: Mask<S>) {
        vectorized!(self.s, {
            let change = flipped.select(!self.flipped, self.flipped);
            for texel in 4..8 {
                let [a, b] = [self.all[texel], self.all[texel + 8]];
                [self.all[texel], self.all[texel + 8]] = change.select([b, a], [a, b]);
            }
            self.flipped = flipped;
            if self.holed.any() {
                self.fill_holes();
            }
        })
    }

    /// Gives each transparent texel the colour of an opaque one, of its own subblock if there is one,
    /// so that predictions need not know of holes.
    #[inline(never)]
    fn fill_holes(&mut self) {
        vectorized!(self.s, {
            let mut filled: [_; 16] = each!(|texel| self.all[texel].opaque);
            for step in 0..64 {
                let (texel, partner) = (step % 16, (step % 16) ^ (1 << (step / 16)));
                let copy = Texel { opaque: self.all[texel].opaque, ..self.all[partner] };
                self.all[texel] = filled[texel].select(self.all[texel], copy);
                filled[texel] = filled[texel] | filled[partner];
            }
        })
    }

    /// The error of some of the texels, each of which takes its nearest entry.
    #[inline(never)]
    pub fn error(&self, texels: &[Texel<S>], entries: &Entries<S>) -> F32<S> {
        vectorized!(self.s, {
            let (entries, mut total) = (self.usable(entries), Total::new(self.s));
            for texel in texels {
                let [a, b, c, d] = self.distances(texel, &entries);
                total.add(texel.opaque.then(a.min_unsigned(b).min_unsigned(c.min_unsigned(d))));
            }
            total.get()
        })
    }

    /// Each texel's nearest among the entries of its subblock, and the error of them all.
    #[inline(never)]
    pub fn select_indices(&self, entries: &[Entries<S>; 2]) -> (Indices<S>, F32<S>) {
        vectorized!(self.s, {
            let (mut indices, mut total) = ([I16::splat(self.s, 0); 2], Total::new(self.s));
            for (k, places) in PLACES.as_chunks::<8>().0.iter().enumerate() {
                let entries = self.usable(&entries[k]);
                for (texel, place) in self.subblock(k).iter().zip(places) {
                    let [a, b, c, d] = self.distances(texel, &entries);
                    let low = a.min_unsigned(b);
                    let least = low.min_unsigned(c.min_unsigned(d));
                    let high = !least.eq(low);
                    let odd = !least.eq(high.select(c, a));

                    let bits = [odd & texel.opaque, high | !texel.opaque];
                    indices = each!(|k| indices[k] | bits[k].then(1 << place));
                    total.add(texel.opaque.then(least));
                }
            }
            (unflip(indices, self.flipped), total.get())
        })
    }

    /// The entries as they are decoded, and scaled. A transparent one repeats entry 0, which wins ties.
    #[inline(always)]
    fn usable(&self, entries: &Entries<S>) -> Entries<S> {
        let entries =
            [entries[0], entries[1], self.holed.select(entries[0], entries[2]), entries[3]];
        each!(|k| self.metric.scale(each!(|c| entries[k][c].clamp(0, 255))))
    }

    /// Squared, as unsigned numbers that stop at 65535.
    #[inline(always)]
    fn distances(&self, texel: &Texel<S>, entries: &Entries<S>) -> [I16<S>; 4] {
        let colour = self.metric.scale(texel.colour);
        each!(|k| {
            let [red, green, blue] = each!(|c| colour[c] - entries[k][c]);
            (red * red).add_saturating(green * green).add_saturating(blue * blue)
        })
    }
}

/// A sum of unsigned 16-bit numbers, kept as the sums of their low and high bytes.
struct Total<S: Simd>([I16<S>; 2]);

impl<S: Simd> Total<S> {
    #[inline(always)]
    fn new(s: S) -> Self {
        Self([I16::splat(s, 0); 2])
    }

    #[inline(always)]
    fn add(&mut self, value: I16<S>) {
        self.0 = each!(|k| self.0[k] + value.bytes()[k]);
    }

    #[inline(always)]
    fn get(&self) -> F32<S> {
        let s = self.0[0].simd();
        I32::dot(self.0, [I16::splat(s, 1), I16::splat(s, 256)]).to_f32()
    }
}
