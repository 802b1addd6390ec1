//! Moves each word's colours to the best for the texels that they reach, by least squares.
//!
//! With weights and neighbours fixed, a channel's error is a quadratic in its values in A and in B.

use std::ops::Range;

use super::Encoder;
use super::effort::Sweep;
use super::hard::{Cells, Place};
use super::images::Images;
use super::patch::{Field, Flag, Patch, Slots};
use super::precision::{Ladder, STEPS, TOPS, opacity};
use crate::codec::pvrtc::Version;
use crate::codec::pvrtc::modulation::PUNCHED_WEIGHT;
use crate::simd::{F32, I16, Mask, Simd, each, vectorized};

/// Added to each curvature, so that a colour that no texel uses stays where it is.
const RIDGE: f32 = 100.0;

/// A sweep over all words that are free to change.
#[inline(never)]
pub(super) fn refit<S: Simd, const WIDTH: usize>(
    encoder: &Encoder,
    patch: &mut Patch<S, WIDTH>,
    sweep: Sweep,
) {
    let (s, version) = (patch.s, encoder.version);
    vectorized!(s, {
        let mut images = Images::new(s, [64; 4]);
        for slots in patch.vectors() {
            let own = slots.own;
            let free = patch.is_free(own);
            if !free.any() {
                continue;
            }
            let hash = hash(patch, own, sweep);
            let kicks: [_; 2] = each!(|k| noise(hash, k, sweep.heat));
            // These keep an opaque B, and a clear A.
            let opaque = patch.has(Flag::Opaque, own);
            let clear = patch.has(Flag::Clear, own) & patch.get(Field::Colour(0, 3), own).eq(0);
            let mixed = free & !patch.has(Flag::Inland, own) & Mask::splat(s, !encoder.opaque);
            let mut solid = [patch.get(Field::Colour(0, 3), own).eq(TOPS[3])
                | Mask::splat(s, encoder.opaque); 2];
            // Alpha goes first, since it decides how many bits the others have.
            for (channels, lanes) in [(3..4, mixed), (0..3, free)] {
                if !lanes.any() {
                    continue;
                }
                let skip_punched = channels.start == 3 || version == Version::Two;
                let sums = gather(patch, &slots, &mut images, channels.clone(), skip_punched);
                let bowl = Bowl::new(sums.products);
                for c in channels {
                    let old = each!(|k| patch.get(Field::Colour(k, c), own));
                    let ideal = bowl.bottom(old, sums.pulls[c], sweep.overshoot);
                    let way = (old[1] - old[0]).to_f32();
                    let jolt = sweep.jolt * f32::from(STEPS[c]);
                    let mut ideal =
                        each!(|k| ideal[k] + kicks[k] * way + noise(hash, 2 * c + 2 + k, jolt));
                    if c == 3 {
                        ideal = bowl.holding(ideal, old, [clear, opaque], TOPS[c]);
                    }
                    let mut new = bowl.within(ideal, TOPS[c]);
                    if c == 3 {
                        solid = mixed.select(opacity(version, new), solid);
                    }
                    if sweep.rounds {
                        new = bowl.round(
                            ideal,
                            new[0],
                            each!(|k| Ladder::new(s, version, k, c, solid[k])),
                        );
                    }
                    if c == 3 {
                        new = [(!clear).then(new[0]), opaque.select(old[1], new[1])];
                    }
                    for k in 0..2 {
                        patch.set(Field::Colour(k, c), own, lanes.select(new[k], old[k]));
                    }
                }
            }
        }
    });
}

/// The source of a sweep's noise. It depends on the colours, so a word gets the same in any patch.
#[inline(always)]
fn hash<S: Simd, const WIDTH: usize>(patch: &Patch<S, WIDTH>, own: usize, sweep: Sweep) -> I16<S> {
    let mut hash = I16::splat(patch.s, (sweep.number as i16).wrapping_mul(0x3779));
    for at in 0..6 {
        hash =
            (hash ^ hash.shr_unsigned(7) ^ patch.get(Field::Colour(at % 2, at / 2), own)) * 0x6d2b;
    }
    hash ^ hash.shr_unsigned(9)
}

/// One of several numbers from `-most` to `most` that a hash gives.
#[inline(always)]
fn noise<S: Simd>(hash: I16<S>, which: usize, most: f32) -> F32<S> {
    (hash * (0x2c1b + 0x1e5c * which) as i16).to_f32() * (most / 32768.0)
}

/// Sums over the texels that a word reaches, of the shares that A and B have in each. All are divided
/// by half the texels of a word, and beside a hard cell by 4 more, so that they fit.
struct Sums<S: Simd> {
    /// Of A's share squared, the product of both and B's squared, in Q15.
    products: [I16<S>; 3],
    /// By channel, of each share times what the texel falls short by.
    pulls: [[I16<S>; 2]; 4],
}

#[inline(never)]
fn gather<S: Simd, const WIDTH: usize>(
    patch: &Patch<S, WIDTH>,
    slots: &Slots,
    images: &mut Images<S>,
    channels: Range<usize>,
    skip_punched: bool,
) -> Sums<S> {
    vectorized!(patch.s, {
        let (zero, shrink) = (I16::splat(patch.s, 0), (2 * WIDTH).ilog2());
        let mut sums = Sums { products: [zero; 3], pulls: [[zero; 2]; 4] };
        for c in channels.clone() {
            images.load(patch, slots, c);
        }
        // A row of texels from the centre of the word on the left: the weight, the shares and the texel.
        let mut taps = [[(zero, [zero; 2], [zero; 2]); WIDTH]; 2];
        let skipped = Mask::splat(patch.s, skip_punched);
        let cells = Cells::around(patch, slots);
        let has_hard = WIDTH == 4 && cells.any().any();
        for down in -3..4_isize {
            let place = |at| Place([at, 4_usize.wrapping_add_signed(down)]);
            for (at, tap) in taps.as_flattened_mut().iter_mut().enumerate().skip(1) {
                let (slot, texel) =
                    slots.locate::<WIDTH>([at as isize - WIDTH as isize / 2, down + 2]);
                let stored = patch.get(Field::Weight(texel), slot);
                let punched = stored.eq(PUNCHED_WEIGHT);
                let mut weight = stored - punched.then(PUNCHED_WEIGHT - 4);
                // An eighth of the word's share in the texel, in Q15.
                let nearness = (WIDTH - at.abs_diff(WIDTH)) * (4 - down.unsigned_abs());
                let mut eighth =
                    (!(punched & skipped)).then((4095 * nearness / (4 * WIDTH)) as i16);
                if has_hard {
                    let (is_own, unblended) = place(at).source(stored);
                    [weight, eighth] = cells
                        .at(place(at))
                        .select([unblended, is_own.then(4095)], [weight, eighth]);
                }
                let [a, b] = [(eighth << 3) - weight * eighth, weight * eighth];
                let mut shares = [a >> shrink, b >> shrink];
                if has_hard {
                    shares = cells.any().select(each!(|k| shares[k] >> 2), shares);
                }
                let products = [shares[0].mul_q15(a), shares[0].mul_q15(b), shares[1].mul_q15(b)];
                sums.products = each!(|k| sums.products[k] + products[k]);
                *tap = (weight * 4095, shares, patch.texel(texel, slot));
            }
            for c in channels.clone() {
                let (columns, mut pulls) = (images.columns(c, down), sums.pulls[c]);
                for (side, taps) in taps.iter().enumerate() {
                    let mut ramp = columns[side];
                    let mut step: [_; 2] =
                        each!(|k| (columns[side + 1][k] - ramp[k]).mul_q15((32768 / WIDTH) as i16));
                    if has_hard {
                        // Only texels that have this word's colours count.
                        let level = [images.of_word([1, 1])[c], [zero; 2]];
                        [ramp, step] = cells.at(place(4 * side)).select(level, [ramp, step]);
                    }
                    for (weight, shares, texel) in taps {
                        let miss =
                            images.channel(c, texel[c / 2]) - ramp[0] - ramp[1].mul_q15(*weight);
                        pulls = each!(|k| pulls[k] + miss.mul_q15(shares[k]));
                        ramp = each!(|k| ramp[k] + step[k]);
                    }
                }
                sums.pulls[c] = pulls;
            }
        }
        sums
    })
}

/// How the error grows away from the best pair of values.
struct Bowl<S: Simd> {
    /// The curvature along A, and along B.
    curvatures: [F32<S>; 2],
    /// How far the best A moves against an error in B, and the best B against one in A.
    couplings: [F32<S>; 2],
    shared: F32<S>,
    per_determinant: F32<S>,
}

impl<S: Simd> Bowl<S> {
    #[inline(always)]
    fn new([a, shared, b]: [I16<S>; 3]) -> Self {
        let (curvatures, shared) = ([a.to_f32() + RIDGE, b.to_f32() + RIDGE], shared.to_f32());
        let determinant = (curvatures[0] * curvatures[1] - shared * shared).max(RIDGE * RIDGE);
        let couplings = each!(|k| shared / curvatures[k].max(RIDGE));
        Self { curvatures, couplings, shared, per_determinant: determinant.divide_into(32768.0) }
    }

    /// The best values, or `overshoot` times as far from the `old` ones.
    #[inline(always)]
    fn bottom(&self, old: [I16<S>; 2], pulls: [I16<S>; 2], overshoot: f32) -> [F32<S>; 2] {
        let (pulls, gain): ([_; 2], _) =
            (each!(|k| pulls[k].to_f32()), self.per_determinant * overshoot);
        each!(|k| old[k].to_f32()
            + (pulls[k] * self.curvatures[1 - k] - pulls[1 - k] * self.shared) * gain)
    }

    /// The best value for one image from 0 to `top`, given the other's.
    #[inline(always)]
    fn partner(&self, ideal: [F32<S>; 2], image: usize, other: F32<S>, top: i16) -> F32<S> {
        (ideal[image] - (other - ideal[1 - image]) * self.couplings[image])
            .max(0.0)
            .min(f32::from(top))
    }

    /// The best values if one image is `held` at its old one.
    #[inline(always)]
    fn holding(
        &self,
        ideal: [F32<S>; 2],
        old: [I16<S>; 2],
        held: [Mask<S>; 2],
        top: i16,
    ) -> [F32<S>; 2] {
        each!(|k| {
            let partner = self.partner(ideal, k, old[1 - k].to_f32(), top);
            held[k].select(old[k].to_f32(), held[1 - k].select(partner, ideal[k]))
        })
    }

    /// The best values from 0 to `top`.
    #[inline(always)]
    fn within(&self, ideal: [F32<S>; 2], top: i16) -> [I16<S>; 2] {
        let b = self.partner(ideal, 1, ideal[0].max(0.0).min(f32::from(top)), top);
        [self.partner(ideal, 0, b, top).round(), b.round()]
    }

    /// The best values that the format has, with A next to `a`.
    #[inline(always)]
    fn round(&self, ideal: [F32<S>; 2], a: I16<S>, ladders: [Ladder<S>; 2]) -> [I16<S>; 2] {
        let choices = ladders[0].bracket(a);
        let [(low, low_cost), (high, high_cost)] = each!(|n| {
            let a = choices[n].to_f32();
            let b = ladders[1].round(self.partner(ideal, 1, a, TOPS[0]).round());
            let [x, y] = [a - ideal[0], b.to_f32() - ideal[1]];
            (
                [choices[n], b],
                x * (x * self.curvatures[0] + y * self.shared * 2.0) + y * y * self.curvatures[1],
            )
        });
        high_cost.lt(low_cost).select(high, low)
    }
}
