//! Values for the HDR endpoint modes.
//!
//! A value's high bits name a submode or belong to other fields, and must survive rounding. So each
//! field is rounded among the levels that keep them, and the next is taken from what that gave.

use super::family;
use crate::codec::astc::encode::ladder::{Ladder, Level};
use crate::codec::astc::encode::shortlist::Shortlist;
use crate::codec::astc::encode::target::{Ends, rounded};
use crate::codec::astc::endpoints::submodes::{
    ALPHA_SIGNS, ALPHA_UNITS, DIRECT, Extra, SCALED, Submodes, by_mode, put_major,
};
use crate::simd::{F32, I16, Mask, Simd, each, sum, vectorized};

/// The greatest 12-bit endpoint, with two bits of fraction.
const TOP: i16 = 0xfff << 2;

/// How far apart the ends of mode 3 can be.
pub(super) const SMALL_RANGE: f32 = 4.0 * 124.0;

/// The square of the steps that RGB and scaled ends would get, next to those of LDR.
#[inline(always)]
pub(in crate::codec::astc::encode) fn fineness<S: Simd>(ends: &Ends<S>) -> [F32<S>; 2] {
    let (_, [dark, bright]) = major_first(&rounded(ends));
    let [length, tint, skew] = differences([dark, bright]);
    let units = [
        length
            .lt(0)
            .select(I16::splat(tint.simd(), 22), finest_unit(&DIRECT, [length, tint, skew], 22)),
        finest_unit(&SCALED, [tint, length], 32),
    ];
    each!(|k| (units[k] * units[k]).to_f32() / 256.0)
}

#[inline(always)]
fn finest_unit<S: Simd, const M: usize, const L: usize, const E: usize>(
    submodes: &Submodes<M, L, E>,
    sizes: [I16<S>; L],
    coarsest: i16,
) -> I16<S> {
    let mut finest = I16::splat(sizes[0].simd(), coarsest);
    for (submode, &unit) in submodes.units.iter().enumerate() {
        let over = sum!(L, |k| sizes[k].gt(reach(submodes, submode, k)).then(64));
        finest = finest.min(over + i16::from(unit));
    }
    finest
}

/// The greatest 14-bit difference of one kind that a submode holds.
#[inline(always)]
fn reach<const M: usize, const L: usize, const E: usize>(
    submodes: &Submodes<M, L, E>,
    submode: usize,
    kind: usize,
) -> i16 {
    4 * i16::from(submodes.units[submode]) * i16::from(submodes.limits[kind][submode])
}

/// The channel that is greatest at the bright end, and the colours with that one first.
#[inline(always)]
fn major_first<S: Simd>(ends: &[[I16<S>; 4]; 2]) -> (I16<S>, [[I16<S>; 3]; 2]) {
    let [r, g, b, _] = ends[1];
    let major = b.gt(r.max(g)).select(I16::splat(r.simd(), 2), g.gt(r).then(1));
    (major, each!(|e| put_major([ends[e][0], ends[e][1], ends[e][2]], major)))
}

/// How far the major channel rises; how far the others lie below it; and how much that changes.
#[inline(always)]
fn differences<S: Simd>([dark, bright]: [[I16<S>; 3]; 2]) -> [I16<S>; 3] {
    let lengths: [_; 3] = each!(|c| bright[c] - dark[c]);
    let skew = (lengths[1] - lengths[0]).abs().max((lengths[2] - lengths[0]).abs());
    [lengths[0], bright[0] - bright[1].min(bright[2]), skew]
}

/// A family's values, in the likeliest submode or the next, and in mode 3 where `close`.
#[inline(never)]
pub(super) fn propose<S: Simd>(
    ladder: &Ladder<S>,
    family: I16<S>,
    ideal: &Ends<S>,
    likeliest: Mask<S>,
    close: Mask<S>,
) -> [Level<S>; 8] {
    vectorized!(family.simd(), {
        let ends = rounded(ideal);
        let (major, colours) = major_first(&ends);
        let writer = Writer { ladder, likeliest };

        let mut levels = [[major; 2]; 8];
        let (grey, scaled) = (family.eq(family::HDR_GREY), family.eq(family::HDR_SCALED));
        if (!(grey | scaled)).any() {
            levels[..6].copy_from_slice(&writer.direct(&ends, colours, major));
        }
        if scaled.any() {
            let values = scaled.select(writer.scaled(&ends, colours, major), each!(|k| levels[k]));
            levels[..4].copy_from_slice(&values);
        }
        if grey.any() {
            [levels[0], levels[1]] =
                grey.select(writer.grey([ends[0][0], ends[1][0]], close), [levels[0], levels[1]]);
        }
        if family.gt(family::HDR_RGB).any() {
            [levels[6], levels[7]] =
                writer.alpha([ends[0][3], ends[1][3]], family.eq(family::HDR_RGBA));
        }
        levels
    })
}

struct Writer<'a, S: Simd> {
    ladder: &'a Ladder<S>,
    likeliest: Mask<S>,
}

/// A 14-bit distance as a count of 12-bit units, which are a power of two.
#[inline(always)]
fn in_units<S: Simd>(distance: I16<S>, unit: I16<S>) -> I16<S> {
    distance.mul_q15(unit.to_f32().divide_into(8192.0).round())
}

impl<S: Simd> Writer<'_, S> {
    /// Stores the bits of `field` that are in `mask` under `header`. Gives the level, and the field
    /// as it then is.
    #[inline(never)]
    fn store(&self, field: I16<S>, mask: I16<S>, header: I16<S>) -> (Level<S>, I16<S>) {
        vectorized!(field.simd(), {
            let level =
                self.ladder.nearest_colour((header | (field & mask)) << 6, [header, header | mask]);
            (level, field - (field & mask) + (level[1] & mask))
        })
    }

    /// The likeliest submode or the next, for differences of these sizes. Number `M` stands for one
    /// that has no differences, and costs `fallback` times the squared step.
    #[inline(always)]
    fn submode<const M: usize, const L: usize, const E: usize>(
        &self,
        submodes: &Submodes<M, L, E>,
        sizes: [I16<S>; L],
        common: F32<S>,
        fallback: f32,
    ) -> I16<S> {
        let (s, step) = (common.simd(), self.ladder.top.to_f32().divide_into(255.0));
        let mut best = Shortlist::<S, 2, 1>::new(s);
        best.offer(step * step * fallback, [I16::splat(s, M as i16)]);
        for (submode, &unit) in submodes.units.iter().enumerate() {
            let unit = 4 * i16::from(unit);
            let overflows = sum!(L, |k| {
                let over = (sizes[k] - reach(submodes, submode, k)).max(0).to_f32();
                over * over
            });
            let rounding = step * step * (f32::from(unit) * f32::from(unit) / 2.0);
            best.offer(rounding + overflows + common, [I16::splat(s, submode as i16)]);
        }
        self.likeliest.select(best.entries()[0].1, best.entries()[1].1)[0]
    }

    /// Mode 11.
    #[inline(always)]
    fn direct(
        &self,
        ends: &[[I16<S>; 4]; 2],
        [dark, bright]: [[I16<S>; 3]; 2],
        major: I16<S>,
    ) -> [Level<S>; 6] {
        let zero = I16::splat(major.simd(), 0);
        let sizes = differences([dark, bright]);
        let falls = sizes[0].min(0).to_f32();
        let choice = self.submode(&DIRECT, sizes, falls * falls, 64.0 * 64.0);
        let (plain, submode) = (choice.eq(8), choice & 7);
        let (unit, limits) =
            (by_mode(submode, DIRECT.units), each!(|k| by_mode(submode, DIRECT.limits[k])));
        let [c_limit, b_limit, d_limit] = limits;
        let top_bits = [zero, submode, submode >> 1, submode >> 2, major, major >> 1];

        let (mut fields, mut levels) = ([zero; 6], [[zero; 2]; 6]);
        for k in 0..6 {
            let ([a, c, b0, b1, ..], size) = (fields, unit << 2);
            let (distance, least, most, mask) = match k {
                0 => (bright[0], zero, in_units(zero + TOP - (size >> 1), unit), zero + 0xff),
                1 => (a * size - dark[0], zero, c_limit, zero + 0x3f),
                2 | 3 => (a * size - bright[k - 1], zero, b_limit, zero + 0x3f),
                _ => {
                    ((a - c - [b0, b1][k - 4]) * size - dark[k - 3], -d_limit - 1, d_limit, d_limit)
                }
            };
            fields[k] = in_units(distance, unit).clamp(least, most);
            let sign = if k < 4 { zero } else { fields[k] & (mask + 1) };
            let header =
                ((top_bits[k] & 1) << 7) | sign | extra_bits(&DIRECT.extras, submode, &fields, k);

            // Without differences, blue has 7 bits under a set one.
            let whole = (ends[k % 2][k / 2] + (32 << (k / 4))).shr_unsigned(6 + k as u32 / 4);
            let (top, limit) = if k < 4 { (0, 0xff) } else { (0x80, 0x7f) };
            let [field, mask, header] = plain
                .select([whole.min(limit), zero + limit, zero + top], [fields[k], mask, header]);
            (levels[k], fields[k]) = self.store(field, mask, header);
        }
        levels
    }

    /// Mode 7.
    #[inline(always)]
    fn scaled(
        &self,
        ends: &[[I16<S>; 4]; 2],
        [dark, bright]: [[I16<S>; 3]; 2],
        major: I16<S>,
    ) -> [Level<S>; 4] {
        let (zero, [length, tint, _]) = (I16::splat(major.simd(), 0), differences([dark, bright]));
        let submode = self.submode(&SCALED, [tint, length], zero.to_f32(), 1e9);
        let (plain, unit) = (submode.eq(5), by_mode(submode, SCALED.units));
        let bright = plain.select(each!(|c| ends[1][c]), bright);
        let packed =
            submode.lt(4).select((major << 2) | submode, plain.select(zero + 3, major) | 12);
        let headers = [(packed & 3) << 6, (packed & 4) << 5, (packed & 8) << 4, zero];

        let (mut fields, mut levels) = ([zero; 4], [[zero; 2]; 4]);
        for k in 0..4 {
            let (red, mask) = (fields[0] * (unit << 2), by_mode(submode, SCALED.limits[k / 3]));
            let (distance, most, mask) = match k {
                0 => (bright[0], in_units(zero + TOP - (unit << 1), unit), zero + 0x3f),
                1 | 2 => (plain.select(bright[k], red - bright[k]), mask, mask),
                _ => (length + ((red - bright[0]) >> 1), mask, mask),
            };
            fields[k] = in_units(distance, unit).clamp(0, most);
            let header = headers[k] | extra_bits(&SCALED.extras, submode, &fields, k);
            (levels[k], fields[k]) = self.store(fields[k], mask, header);
        }
        levels
    }

    /// Mode 2, or mode 3 where `close`.
    #[inline(always)]
    fn grey(&self, [dark, bright]: [I16<S>; 2], close: Mask<S>) -> [Level<S>; 2] {
        let zero = I16::splat(dark.simd(), 0);
        let coarse = (bright - dark).gt(4 * 30);
        let [unit, limit] = coarse.select([zero + 4, zero + 0x1f], [zero + 2, zero + 0x0f]);
        let base = in_units(dark, unit);
        let [base, mask, header] = close
            .select([base, zero + 0x7f, coarse.then(0x80)], [(dark + 32) >> 6, zero + 0xff, zero]);
        let (first, base) = self.store(base, mask, header);

        let offset = in_units(bright - base * (unit << 2), unit).clamp(0, limit);
        let (near, _) = self.store(offset, limit, ((base >> 7) * (limit + 1)) & 0xff);
        [first, close.select(near, self.ladder.nearest_colour(bright, [first[1], zero + 0xff]))]
    }

    /// The alpha of mode 14, or of mode 15 where `hdr`.
    #[inline(always)]
    fn alpha(&self, [first, last]: [I16<S>; 2], hdr: Mask<S>) -> [Level<S>; 2] {
        let (zero, length) = (I16::splat(first.simd(), 0), (last - first).abs());
        let mut submode = zero + 3;
        for (k, (sign, unit)) in (0..).zip(ALPHA_SIGNS.into_iter().zip(ALPHA_UNITS)) {
            submode =
                length.lt(4 * i16::from(sign - 1) * i16::from(unit)).select(zero + k, submode);
        }
        let (plain, sign) = (submode.eq(3), by_mode(submode, ALPHA_SIGNS));
        let unit = plain.select(zero + 32, by_mode(submode, ALPHA_UNITS));
        let most = in_units(zero + TOP - (unit << 1), unit);
        let (v6, base) =
            self.store(in_units(first, unit).min(most), zero + 0x7f, (submode & 1) << 7);

        let offset = in_units(last - base * (unit << 2), unit).clamp(-sign, sign - 1);
        let near = [offset, sign - 1, (offset & sign) | ((base >> 7) * (sign << 1))];
        let [field, mask, header] =
            plain.select([in_units(last, unit).min(most), zero + 0x7f, zero], near);
        let (v7, _) = self.store(field, mask, (header & 0x7f) | ((submode >> 1) << 7));
        hdr.select(
            [v6, v7],
            each!(|e| self.ladder.nearest_colour([first, last][e], [zero, zero + 0xff])),
        )
    }
}

/// The bits of fields that go into one value.
#[inline(always)]
fn extra_bits<S: Simd>(
    extras: &[Extra],
    submode: I16<S>,
    fields: &[I16<S>],
    value: usize,
) -> I16<S> {
    let mut bits = I16::splat(submode.simd(), 0);
    for extra in extras.iter().filter(|extra| extra.value == value) {
        bits +=
            (extra.applies(submode) & fields[extra.field].bit(extra.place)).then(1 << extra.bit);
    }
    bits
}
