//! Blocks of one colour, for which every modifier of every mode is tried.

use std::array::from_fn;
use std::sync::LazyLock;

use super::Encoder;
use crate::codec::best::Best;
use crate::codec::etc::bits::Bits;
use crate::codec::etc::colour::{DISTANCES, MODIFIERS, Pair, Rgb, Subblocks};
use crate::simd::{I16, MAX_LANES, Mask, Simd, each, sum, vectorized};

/// A way to make a colour is a number: 32 times the mode, 4 times the table or distance, and the index.
const WAYS: usize = 96;
const INDIVIDUAL: usize = 0;
const DIFFERENTIAL: usize = 1;
const T: usize = 2;

/// For one value of a channel, the best code of each way and what it misses by.
struct Nearest {
    codes: [u8; WAYS],
    misses: [u8; WAYS],
}

static NEAREST: LazyLock<[Nearest; 256]> = LazyLock::new(|| {
    from_fn(|value| {
        let ways: [_; WAYS] = from_fn(|way| nearest(value as i16, way));
        Nearest { misses: ways.map(|way| way.0), codes: ways.map(|way| way.1) }
    })
});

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
    // A code widens to `code * quarters / 4`.
    let (most, quarters) = if mode == DIFFERENTIAL { (31, 33) } else { (15, 68) };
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
        let (mut found, mut last) = ([[0; MAX_LANES]; 7], None);
        for lane in flat.lanes() {
            let colour = each!(|c| colour[c].lane(lane) as u8);
            // Flat blocks come in runs.
            let answer = match last {
                Some((same, answer)) if same == colour => answer,
                _ => best_way(colour, encoder),
            };
            last = Some((colour, answer));
            found.iter_mut().zip(answer).for_each(|(found, answer)| found[lane] = answer);
        }
        let [way, red, green, blue, misses @ ..]: [_; 7] = each!(|k| I16::load(s, &found[k]));
        let (mode, table, codes) = (way >> 5, (way >> 2) & 7, [[red, green, blue]; 2]);
        let (indices, no) = (each!(|k| way.bit(k as u32).then(-1)), !flat);
        let individual = mode.eq(INDIVIDUAL as i16);
        let subblocks = Subblocks { codes, tables: [table; 2], individual, flipped: no };
        let pair = Pair { codes, distance: table, h: no };
        let bits = mode.eq(T as i16).select(pair.pack(indices, no), subblocks.pack(indices, no));
        best.value = flat.select(bits, best.value);
        best.error = flat.select(encoder.metric.dot(misses, misses) * 16.0, best.error);
    })
}

/// The way, its three codes, and what each misses by.
#[inline(always)]
fn best_way(colour: Rgb<u8>, encoder: &Encoder) -> [i16; 7] {
    let nearest = colour.map(|value| &NEAREST[usize::from(value)]);
    let weights = encoder.metric.weights.map(|weight| (weight * 127.0) as u32 + 1);
    let first = if encoder.opaque.is_some() { DIFFERENTIAL } else { INDIVIDUAL };
    let last = if encoder.etc2 { T } else { DIFFERENTIAL };
    let mut least = u32::MAX;
    for way in 32 * first..32 * (last + 1) {
        let [red, green, blue] = each!(|c| u32::from(nearest[c].misses[way]).pow(2) * weights[c]);
        least = least.min((red + green + blue) << 7 | way as u32);
    }
    let way = least as usize % 128;
    let [red, green, blue] = nearest;
    [
        way as u8,
        red.codes[way],
        green.codes[way],
        blue.codes[way],
        red.misses[way],
        green.misses[way],
        blue.misses[way],
    ]
    .map(i16::from)
}
