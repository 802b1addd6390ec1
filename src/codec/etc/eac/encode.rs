//! Encodes a one-channel part.
//!
//! For each table that the effort tries, the texels' range suggests a multiplier and a base. The mean
//! of what such a probe misses by says where its base should have been, and what error would then be
//! left. The best probe is then moved a step at a time for as long as that helps.
//! Real-time alpha makes no probes, and takes all from the range.

use super::{Block, MODIFIERS};
use crate::codec::best::Best;
use crate::codec::etc::bits::Bits;
use crate::codec::texels::{Texels, bounds};
use crate::simd::{F32, I16, I32, Mask, Simd, each, selectable, sum, unrolled, vectorized};
use crate::{Effort, EncodeOptions};

/// Values are in 64ths of a step of the base, counted from the least that a texel can have.
const FRACTION: u32 = 6;
const ONE: i16 = 1 << FRACTION;

/// How many probes to make, and how many steps to take from the best.
const EFFORTS: [(usize, usize); 10] =
    [(5, 0), (8, 0), (16, 2), (32, 4), (48, 8), (64, 8), (96, 8), (128, 16), (192, 16), (320, 32)];

/// Each table adds much to those before it, on photographs, normal maps and drawings. Each round of
/// probes goes through them with the next nudge.
const TABLES: [i16; 16] = [9, 2, 13, 5, 14, 0, 11, 15, 10, 1, 3, 8, 7, 4, 12, 6];
/// For each range, in fours and rounded, a table that spans it closely. The last serves all longer ones.
const TABLE_OF_RANGE: [u8; 16] = [13, 13, 3, 3, 2, 11, 2, 2, 0, 15, 9, 7, 4, 2, 9, 9];
/// Offsets of the multiplier, and of the base in halves of the multiplier.
#[rustfmt::skip]
const NUDGES: [[i16; 2]; 20] = [
    [0, 0], [1, 0], [0, 2], [0, -2], [1, 2], [1, -2], [-1, 0], [1, 4], [1, -4], [2, 0],
    [0, 4], [0, -4], [-1, 2], [-1, -2], [2, 3], [2, -3], [2, 6], [2, -6], [1, 6], [1, -6],
];

/// Changes to the base and the multiplier.
const MOVES: [[i16; 2]; 8] = [[1, 0], [-1, 0], [0, 1], [0, -1], [1, 1], [-1, -1], [1, -1], [-1, 1]];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::codec::etc) enum Kind {
    /// ETC2's alpha, from 8-bit samples.
    Alpha,
    /// EAC, from 16-bit samples.
    Unsigned,
    Signed,
}

pub(in crate::codec::etc) struct Encoder {
    kind: Kind,
    /// The value of the least base.
    origin: i16,
    /// The greatest value.
    top: i16,
    /// A row of [`EFFORTS`], or none to guess.
    effort: Option<(usize, usize)>,
}

/// All of a part but its indices. The base is counted from the least that may be stored.
#[derive(Clone, Copy)]
struct Ramp<S: Simd> {
    base: I16<S>,
    multiplier: I16<S>,
    table: I16<S>,
}

selectable!(Ramp: base, multiplier, table);

impl Encoder {
    pub fn new(kind: Kind, options: &EncodeOptions) -> Self {
        // An 11-bit step is 8. The least base is 4 steps above 0, or 7 above -1023.
        let (origin, top) = match kind {
            Kind::Alpha => (0, 255 * ONE),
            Kind::Unsigned => (4 * 8, 2047 * 8),
            Kind::Signed => (7 * 8, 2046 * 8),
        };
        // Beside the real-time colour encoder, probes would be most of the time.
        let realtime = kind == Kind::Alpha && options.effort == Effort::REALTIME;
        Self { kind, origin, top, effort: (!realtime).then(|| *options.effort.pick(&EFFORTS)) }
    }

    #[inline(never)]
    pub fn encode<S: Simd>(&self, samples: &Texels<S, 1>) -> Bits<S> {
        vectorized!(samples[0][0].simd(), {
            let values = &match self.kind {
                Kind::Alpha => each!(|texel| [samples[texel][0] << FRACTION]),
                Kind::Unsigned => {
                    each!(|texel| [samples[texel][0].shr_unsigned(1).mul_q15(self.top)])
                }
                Kind::Signed => {
                    each!(|texel| [samples[texel][0].mul_q15(self.top / 2) + self.top / 2])
                }
            };
            let [[low], [high]] = bounds(values);
            let (flat, varied) = (self.flat(low), low.lt(high));
            if !varied.any() {
                return self.block(flat, &[[low]; 16]).pack();
            }
            let found = match self.effort {
                Some(effort) => self.search(values, [low, high], effort),
                None => self.guess(low, high),
            };
            self.block(varied.select(found, flat), values).pack()
        })
    }

    /// The nearest to a single value.
    #[inline(always)]
    fn flat<S: Simd>(&self, value: I16<S>) -> Ramp<S> {
        let s = value.simd();
        let base = self.nearest_base(value);
        let modifier = (value - (base << FRACTION) - self.origin + 4) >> 3;
        // Table 13 has the modifiers from -3 to 2. Of the others, 14 and 15 have every second.
        let other = I16::splat(s, 15) - (modifier ^ (modifier >> 15)).bit(0).then(1);
        let table = (modifier.gt(-4) & modifier.lt(3)).select(I16::splat(s, 13), other);
        Ramp { base, multiplier: self.valid_multiplier(I16::splat(s, 0)), table }
    }

    /// For alpha, from its range. What is clear or opaque stays so.
    #[inline(always)]
    fn guess<S: Simd>(&self, low: I16<S>, high: I16<S>) -> Ramp<S> {
        let (clear, opaque) = (low.eq(0), high.eq(self.top));
        let (low, high) = (low >> FRACTION, high >> FRACTION);
        let table = ((high - low + 2) >> 2).min(15).look_up(TABLE_OF_RANGE);
        let most = table.look_up(MODIFIERS[3]);
        // An entry that is clamped loses nothing by lying further out.
        let wider = (clear | opaque).then(1).to_f32() * 0.3 - 0.1;
        let multiplier = (high - low).to_f32() / (most + most + 1).to_f32() + wider;
        let multiplier = self.valid_multiplier(multiplier.round());
        let base = (low + high + multiplier + 1) >> 1;
        let base = clear.select(base.min((most + 1) * multiplier), base);
        let base = opaque.select(base.max(high - most * multiplier), base);
        Ramp { base: self.valid_base(base), multiplier, table }
    }

    #[inline(always)]
    fn search<S: Simd>(
        &self,
        values: &Texels<S, 1>,
        [low, high]: [I16<S>; 2],
        (probes, steps): (usize, usize),
    ) -> Ramp<S> {
        let s = low.simd();
        let mut best = Best::none(s, self.flat(low));
        for probe in 0..probes {
            let (table, [wider, higher]) = (TABLES[probe % 16], NUDGES[probe / 16]);
            let span = 2 * i16::from(MODIFIERS[3][table as usize]) + 1;
            let sixteenths = (high - low).mul_q15(i16::MAX / span / 4);
            let nearest = self.valid_multiplier((sixteenths + 8) >> 4);
            // A multiplier of 0 stands for an eighth. Where that falls short, 1 is tried before it.
            let short = nearest.eq(0) & sixteenths.gt(2) & Mask::splat(s, probe < 32);
            let multiplier =
                short.select(I16::splat(s, 1 - wider), self.valid_multiplier(nearest + wider));
            // The modifiers are symmetric about -1/2.
            let centre = ((low + high) >> 1) + (step(multiplier) >> 1) * (higher + 1);
            let mut ramp =
                Ramp { base: self.nearest_base(centre), multiplier, table: I16::splat(s, table) };
            let (mean, error) = self.measure(&ramp, values);
            let base = self.valid_base(ramp.base + (mean / f32::from(ONE)).round());
            let moved = ((base - ramp.base) << FRACTION).to_f32();
            ramp.base = base;
            best.offer(ramp, error + moved * (moved - mean - mean) * 16.0);
        }
        best.descend(
            &MOVES,
            steps,
            #[inline(always)]
            |ramp, &[base, multiplier]| {
                let (base, multiplier) = (
                    self.valid_base(ramp.base + base),
                    self.valid_multiplier(ramp.multiplier + multiplier),
                );
                let ramp = Ramp { base, multiplier, ..*ramp };
                (ramp, self.measure(&ramp, values).1)
            },
        );
        best.value
    }

    /// The mean of what the nearest entries fall short by, and the sum of its squares. Where an entry
    /// is clamped, moving the base would not move it, so the mean is given as 0.
    #[inline(always)]
    fn measure<S: Simd>(&self, ramp: &Ramp<S>, values: &Texels<S, 1>) -> (F32<S>, F32<S>) {
        let (s, (centre, sizes)) = (ramp.base.simd(), self.spread(ramp));
        let borders: [_; 3] = each!(|k| ((sizes[k] + sizes[k + 1]) >> 1) - 1);
        // An end of the range is an entry where one is clamped to it, and is otherwise put out of reach.
        let clamped = [!(centre - sizes[3]).gt(0), !(centre + sizes[3]).lt(self.top)];
        let [bottom, top] =
            [(!clamped[0]).then(-self.top), (!clamped[1]).then(self.top) + self.top];
        let clamped = clamped[0] | clamped[1];

        let (mut total, mut squares, any_clamped) = (I32::zero(s), I32::zero(s), clamped.any());
        for pair in values.as_chunks::<2>().0 {
            let mut misses = each!(|k| {
                // Flipping the bits of those below the centre mirrors them.
                let offset = pair[k][0] - (centre + 1);
                let sign = offset >> 15;
                let (size, mut nearest) = (offset ^ sign, sizes[0]);
                unrolled!(3, |k| nearest = size.gt(borders[k]).select(sizes[k + 1], nearest));
                ((size - nearest) ^ sign) + 1
            });
            total += I32::dot(misses, [I16::splat(s, 1); 2]);
            if any_clamped {
                misses = each!(|k| misses[k].abs().min(pair[k][0] - bottom).min(top - pair[k][0]));
            }
            squares += I32::dot(misses, misses);
        }
        (clamped.select(F32::splat(s, 0.0), total.to_f32() * (1.0 / 16.0)), squares.to_f32())
    }

    #[inline(always)]
    fn block<S: Simd>(&self, ramp: Ramp<S>, values: &Texels<S, 1>) -> Block<S> {
        let (Ramp { base, multiplier, table }, (centre, sizes)) = (ramp, self.spread(&ramp));
        let entries: [_; 8] = each!(|k| {
            if k < 4 { centre - sizes[3 - k] } else { centre + sizes[k - 4] }.clamp(0, self.top)
        });
        let borders: [_; 7] = each!(|k| (entries[k] + entries[k + 1]) >> 1);
        let columns = each!(|x| {
            let ranks = -sum!(4, |y| {
                sum!(7, |k| values[4 * y + x][0].gt(borders[k]).then(-1)) << (9 - 3 * y as u32)
            });
            // The indices of the lower four entries count down from 3.
            let lower = ((ranks >> 2) & 0o1111) ^ 0o1111;
            ranks ^ (lower * 3)
        });
        let base = if self.kind == Kind::Signed { base - 127 } else { base };
        Block { base, multiplier, table, columns }
    }

    /// The centre about which the entries are symmetric, and their distances from it, the least first.
    #[inline(always)]
    fn spread<S: Simd>(&self, ramp: &Ramp<S>) -> (I16<S>, [I16<S>; 4]) {
        let (base, step) = ((ramp.base << FRACTION) + self.origin, step(ramp.multiplier));
        (base - (step >> 1), each!(|k| ramp.table.look_up(MODIFIERS[k]) * step + (step >> 1)))
    }

    #[inline(always)]
    fn nearest_base<S: Simd>(&self, value: I16<S>) -> I16<S> {
        self.valid_base((value + (ONE / 2 - self.origin)) >> FRACTION)
    }

    /// A signed base is never -128.
    #[inline(always)]
    fn valid_base<S: Simd>(&self, base: I16<S>) -> I16<S> {
        base.clamp(0, 255 - i16::from(self.kind == Kind::Signed))
    }

    /// The specification forbids encoders a multiplier of 0 in alpha.
    #[inline(always)]
    fn valid_multiplier<S: Simd>(&self, multiplier: I16<S>) -> I16<S> {
        multiplier.clamp(i16::from(self.kind == Kind::Alpha), 15)
    }
}

/// What a modifier of 1 adds. A multiplier of 0 stands for an eighth.
#[inline(always)]
fn step<S: Simd>(multiplier: I16<S>) -> I16<S> {
    (multiplier << FRACTION).max(ONE / 8)
}
