//! Values for the LDR endpoint modes.

use super::{family, is_scaled};
use crate::codec::astc::encode::domain::WHITE;
use crate::codec::astc::encode::ladder::{Ladder, Level};
use crate::codec::astc::encode::target::{Ends, Target, rounded};
use crate::simd::{I16, Mask, Simd, each, vectorized};

/// Which of the finer forms can hold some ends.
pub(in crate::codec::astc::encode) struct FinerForms<S: Simd> {
    /// Blue contraction, which halves the steps in red and green.
    pub contracts: Mask<S>,
    /// Base and offset, which halves all steps; without contraction, and with it.
    pub close: [Mask<S>; 2],
}

impl<S: Simd> FinerForms<S> {
    #[inline(always)]
    pub fn of(ends: &Ends<S>, with_alpha: Mask<S>) -> Self {
        let ends = rounded(ends);
        let wide: [[_; 2]; 2] = each!(|e| each!(|c| (ends[e][c] - ends[e][2]) + ends[e][c]));
        let lowest = wide[0][0].min(wide[0][1]).min(wide[1][0].min(wide[1][1]));
        let highest = wide[0][0].max(wide[0][1]).max(wide[1][0].max(wide[1][1]));
        let lengths: [_; 4] = each!(|c| ends[1][c] - ends[0][c]);
        // Contraction is told by the order of the ends, so they must differ.
        let rises = ((lengths[0] >> 1) + (lengths[1] >> 1) - (lengths[2] >> 2)).gt(32);
        let shared = lengths[2].abs().max(with_alpha.then(lengths[3].abs()));
        let longest = [
            lengths[0].abs().max(lengths[1].abs()),
            (wide[1][0] - wide[0][0]).abs().max((wide[1][1] - wide[0][1]).abs()),
        ];
        Self {
            contracts: lowest.gt(-96) & highest.lt(WHITE + 96) & rises,
            close: each!(|k| longest[k].max(shared).lt(32 * 64 + 32)),
        }
    }
}

/// A family's values, with blue contraction and with offsets in some lanes.
#[inline(never)]
pub(super) fn propose<S: Simd>(
    ladder: &Ladder<S>,
    family: I16<S>,
    target: &Target<S>,
    ideal: &Ends<S>,
    contract: Mask<S>,
    offset: Mask<S>,
) -> [Level<S>; 8] {
    vectorized!(family.simd(), {
        let (zero, scaled) = (I16::splat(family.simd(), 0), is_scaled(family));
        let mut pairs = [[[zero; 2]; 2]; 4];
        let (mut blue, mut rise) = ([zero; 2], contract.then(-1));
        let has_alpha = family.eq(family::GREY_ALPHA) | family.gt(family::RGB);
        let has_colour = family.eq(family::RGB) | family.eq(family::RGBA);

        // Blue comes first, since contraction is toward it, and green last, to put the ends in order.
        for (c, used) in [(2, has_colour), (0, !scaled), (1, has_colour), (3, has_alpha)] {
            if !used.any() {
                continue;
            }
            let [first, last] = each!(|e| ideal[e][c].round());
            let mut ends = contract.select([last, first], [first, last]);
            if c < 2 {
                ends = contract.select(each!(|e| (ends[e] << 1) - (blue[e] << 6) + 32), ends);
            }
            let [a, b, d] = target.bowls[c];
            let coupling = (b / contract.select(a, d) * 4096.0).round().clamp(-12000, 12000);
            let least_rise = if c == 1 { (-rise).clamp(-255, 255) } else { zero - 255 };
            let values;
            (pairs[c], values) =
                Pair { ladder, contract, offset, least_rise }.round(ends, coupling);
            rise += contract.select(values[0] - values[1], values[1] - values[0]);
            blue = if c == 2 { values } else { blue };
        }

        let [red, green, blue, alpha] = pairs;
        let mut values =
            [red, has_colour.select(green, alpha), has_colour.select(blue, alpha), alpha];
        if scaled.any() {
            let [r, g, b, scale] = base_and_scale(ladder, target, ideal);
            [values[0], values[1]] = scaled.select([[r, g], [b, scale]], [values[0], values[1]]);
        }
        each!(|k| values[k / 2][k % 2])
    })
}

/// How one channel's two ends are stored.
struct Pair<'a, S: Simd> {
    ladder: &'a Ladder<S>,
    contract: Mask<S>,
    offset: Mask<S>,
    /// The second end must lie at least this far above the first; or below, with contraction.
    least_rise: I16<S>,
}

impl<S: Simd> Pair<'_, S> {
    /// Rounds the first end, moves the second to make up for that, and rounds it in turn. Gives
    /// the two values and the 8-bit ends that they stand for. `coupling` is in Q12.
    #[inline(always)]
    fn round(
        &self,
        [first, second]: [I16<S>; 2],
        coupling: I16<S>,
    ) -> ([Level<S>; 2], [I16<S>; 2]) {
        let Self { ladder, contract, offset, least_rise } = *self;
        let zero = I16::splat(first.simd(), 0);
        let rises = contract.select([zero - 255, -least_rise], [least_rise, zero + 255]);

        // With an offset, the base's top bit moves to the second value.
        let first = first.clamp(0, WHITE);
        let top_bit = (offset & first.gt(WHITE / 2)).then(128);
        let wanted = offset.select(((first - (top_bit << 6)) << 1) + 32, first);
        let room =
            offset.select([zero, zero + 255], [(-rises[1]).max(0), (-rises[0]).min(0) + 255]);
        let stored = ladder.nearest_halved(wanted, room, offset);
        let base = offset.select((stored[1] >> 1) | top_bit, stored[1]);

        let miss = ((base << 6) - first).clamp(-4000, 4000);
        let rise = second.clamp(-2000, WHITE + 2000) - miss.mul_q12(coupling) - (base << 6);
        let [least, most] =
            each!(|k| offset
                .select(rises[k].clamp(-32, 31), rises[k].clamp(-base, zero + 255 - base)));
        let rise = rise.clamp(least << 6, most << 6);
        // An offset is six bits of two's complement, above one that is ignored.
        let falls = rise.lt(-32);
        let origin = top_bit + falls.then(128);
        let [low, high] = falls.select([least, most.min(-1)], [least.max(0), most]);
        let wanted = offset.select((origin << 6) + (rise << 1) + 32, (base << 6) + rise);
        let room = offset
            .select([origin + low + low, origin + high + high + 1], [base + least, base + most]);
        let other = ladder.nearest_halved(wanted, room, offset);
        ([stored, other], [base, offset.select(base + ((other[1] << 9) >> 10), other[1])])
    }
}

/// Red, green and blue of the bright end, and the factor that gives the dark one.
#[inline(always)]
fn base_and_scale<S: Simd>(
    ladder: &Ladder<S>,
    target: &Target<S>,
    ideal: &Ends<S>,
) -> [Level<S>; 4] {
    // The decoder rounds the dark end down.
    let mut target = *target;
    target.ends[0] = each!(|c| target.ends[0][c] + 32.0);
    let ratio = target.ratio(each!(|c| ideal[1][c]));
    let mut levels = [ladder.nearest((ratio * 16384.0).round()); 4];
    let ratio = levels[3][1].to_f32() / 256.0;
    for (c, level) in levels[..3].iter_mut().enumerate() {
        *level = ladder.nearest(target.bright(c, ratio).round());
    }
    levels
}
