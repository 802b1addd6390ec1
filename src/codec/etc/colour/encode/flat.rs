//! Blocks of one colour, for which every modifier of every mode is tried.

use std::array::from_fn;
use std::sync::LazyLock;

use super::Encoder;
use crate::codec::best::Best;
use crate::codec::etc::bits::Bits;
use crate::codec::etc::colour::{DISTANCES, MODIFIERS, Pair, QUARTERS, Rgb, Subblocks};
use crate::simd::{F32, I16, Mask, Simd, each, sum, vectorized};

/// A way to make a colour is a number: 32 times the mode, 4 times the table or distance, and the index.
const WAYS: usize = 96;
const INDIVIDUAL: usize = 0;
const DIFFERENTIAL: usize = 1;
const T: usize = 2;

/// For one value of a channel, the best code of each way and the square of what it misses by, up to 255.
struct Nearest {
    codes: [u8; WAYS],
    errors: [u8; WAYS],
}

static NEAREST: LazyLock<[Nearest; 256]> = LazyLock::new(|| {
    from_fn(|value| {
        let ways: [_; WAYS] = from_fn(|way| nearest(value as i16, way));
        Nearest { errors: ways.map(|way| way.0.saturating_pow(2)), codes: ways.map(|way| way.1) }
    })
});

/// The ways that an encoder may use, and how it ranks them.
pub(super) struct Ways {
    /// Up to 10, so that a colour's least score is below 512.
    weights: Rgb<u16>,
    /// Each way's number, or all ones.
    numbers: [u16; WAYS],
}

impl Ways {
    pub fn new(weights: Rgb<f32>, has_individual: bool, has_t: bool) -> Self {
        let barred = |mode| mode == INDIVIDUAL && !has_individual || mode == T && !has_t;
        Self {
            weights: weights.map(|weight| (weight * 9.0).round() as u16 + 1),
            numbers: from_fn(|way| if barred(way / 32) { u16::MAX } else { way as u16 }),
        }
    }
}

pub(super) fn prepare() {
    LazyLock::force(&NEAREST);
}

/// The least miss, and the code that has it.
fn nearest(value: i16, way: usize) -> (u8, u8) {
    let (mode, table, index) = (way / 32, way / 4 % 8, way % 4);
    let modifier = match mode {
        T => i16::from(DISTANCES[table]) * [0, 1, 0, -1][index],
        _ => i16::from(MODIFIERS[index % 2][table]) * [1, -1][index / 2],
    };
    let (most, quarters) = if mode == DIFFERENTIAL { (31, QUARTERS[0]) } else { (15, QUARTERS[1]) };
    let [below, above] = [0, 1].map(|up| {
        let code = ((value - modifier) * 4 / quarters + up).clamp(0, most);
        ((code * quarters / 4 + modifier).clamp(0, 255).abs_diff(value) as u8, code as u8)
    });
    below.min(above)
}

/// Takes the blocks whose least and greatest colour are the same.
#[inline(always)]
pub(super) fn offer<S: Simd>(
    [low, high]: [Rgb<I16<S>>; 2],
    holed: Mask<S>,
    encoder: &Encoder,
    best: &mut Best<S, Bits<S>>,
) {
    let flat = sum!(3, |c| high[c] - low[c]).eq(0) & !holed;
    if flat.any() {
        replace(flat, low, encoder, best);
    }
}

#[inline(never)]
fn replace<S: Simd>(
    flat: Mask<S>,
    colour: Rgb<I16<S>>,
    encoder: &Encoder,
    best: &mut Best<S, Bits<S>>,
) {
    vectorized!(colour[0].simd(), {
        let s = colour[0].simd();
        let (mut found, mut left) = ([I16::splat(s, 0); 4], flat);
        // The flat blocks of a batch have few colours between them.
        while let Some(lane) = left.lanes().next() {
            let own: Rgb<_> = each!(|c| colour[c].lane(lane));
            let same = left & colour[0].eq(own[0]) & colour[1].eq(own[1]) & colour[2].eq(own[2]);
            let (numbers, error) = best_way(own, encoder);
            found = each!(|k| found[k] | same.then(i16::from(numbers[k])));
            best.error = same.select(F32::splat(s, error), best.error);
            left = left & !same;
        }
        let [way, red, green, blue] = found;
        let (mode, table, codes) = (way >> 5, (way >> 2) & 7, [[red, green, blue]; 2]);
        let (indices, no) = (each!(|k| way.bit(k as u32).then(-1)), !flat);
        let individual = mode.eq(INDIVIDUAL as i16);
        let subblocks = Subblocks { codes, tables: [table; 2], individual, flipped: no };
        let pair = Pair { codes, distance: table, h: no };
        let bits = mode.eq(T as i16).select(pair.pack(indices, no), subblocks.pack(indices, no));
        best.value = flat.select(bits, best.value);
    })
}

/// The way with its three codes, and a block's error.
#[inline(always)]
fn best_way(colour: Rgb<i16>, encoder: &Encoder) -> ([u8; 4], f32) {
    let nearest: Rgb<_> = each!(|c| &NEAREST[usize::from(colour[c] as u8)]);
    // A score and its way fit 16 bits, in which the compiler makes a register of them at once.
    let Ways { weights, numbers } = &encoder.ways;
    let keys = (0..WAYS).map(|way| {
        let score = sum!(3, |c| u16::from(nearest[c].errors[way]) * weights[c]);
        score.min(511) << 7 | numbers[way]
    });
    let way = usize::from(keys.fold(u16::MAX, u16::min) & 127);
    let error = sum!(3, |c| f32::from(nearest[c].errors[way]) * encoder.metric.weights[c]);
    let [red, green, blue] = each!(|c| nearest[c].codes[way]);
    ([way as u8, red, green, blue], error * 16.0)
}
