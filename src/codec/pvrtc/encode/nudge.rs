//! Moves finished words' colours by a step, judged by the very texels that a decoder gives.
//!
//! Each channel of A and of B stays, falls or rises, and every combination is tried with each texel's
//! best code. Only words amid opaque ones that blend take part, at 4 bits per texel.

use super::Encoder;
use super::patch::{Flag, Patch, Slots};
use super::precision::{Ladder, STEPS, from_value};
use crate::codec::pvrtc::decode::{blend, modulate};
use crate::codec::pvrtc::modulation::{Neighbours, weight_4bpp};
use crate::codec::pvrtc::word::{Colour, Word, to_bytes};
use crate::simd::{I16, Mask, Simd, each, vectorized};

/// The moves of one channel: A's is a pair's number over 3, and B's the rest. Pair 0 stays.
const MOVES: [i16; 3] = [0, -1, 1];
const PAIRS: usize = MOVES.len() * MOVES.len();

/// For A and for B, the colour after each move of all its channels.
type Moved<S> = [[Colour<S>; MOVES.len()]; 2];

/// By pair, code and channel, the error of one texel.
type Costs<S> = [[[I16<S>; 3]; 4]; PAIRS];

/// By the pairs of red, of green and of blue. Errors are unsigned, and stop at their limit.
type Errors<S> = [[[I16<S>; PAIRS]; PAIRS]; PAIRS];

/// The codes are then out of date, and `polish` must follow.
#[inline(never)]
pub(super) fn nudge<S: Simd, const WIDTH: usize>(encoder: &Encoder, patch: &mut Patch<S, WIDTH>) {
    let (s, version) = (patch.s, encoder.version);
    vectorized!(s, {
        for slots in patch.vectors() {
            let (own, neighbours) = (slots.own, patch.neighbours(&slots, version));
            let mut free = patch.is_free(own);
            for (&slot, word) in slots.around.as_flattened().iter().zip(neighbours.as_flattened()) {
                free =
                    free & patch.has(Flag::Opaque, slot) & word.colours[0][3].eq(15) & !word.hard;
            }
            if !free.any() {
                continue;
            }
            let old = neighbours[1][1];
            let moved: Moved<S> = each!(|k| each!(|n| each!(|c| {
                // A's blue has a bit less.
                let stride = MOVES[n] * if (k, c) == (0, 2) { 2 } else { 1 };
                let ladder = Ladder::new(s, version, k, c, Mask::splat(s, true));
                from_value(c, ladder.round((old.colours[k][c] + stride) * STEPS[c]))
            })));
            let (pairs, mut colours) =
                (best_pairs(encoder, patch, &slots, &neighbours, &moved), old.colours);
            for (c, pairs) in pairs.into_iter().enumerate() {
                for pair in 1..PAIRS {
                    let lanes = pairs.eq(pair as i16);
                    colours[0][c] = lanes.select(moved[0][pair / 3][c], colours[0][c]);
                    colours[1][c] = lanes.select(moved[1][pair % 3][c], colours[1][c]);
                }
            }
            let new = Word { colours, ..old }.pack(version);
            patch.set_packed(own, free.select(new, patch.packed(own)));
        }
    });
}

/// Each channel's pair, in the first combination that leaves the least error.
#[inline(never)]
fn best_pairs<S: Simd, const WIDTH: usize>(
    encoder: &Encoder,
    patch: &Patch<S, WIDTH>,
    slots: &Slots,
    neighbours: &Neighbours<S>,
    moved: &Moved<S>,
) -> [I16<S>; 3] {
    vectorized!(patch.s, {
        let zero = I16::splat(patch.s, 0);
        let mut errors: Errors<S> = [[[zero; _]; _]; _];
        let mut costs: Costs<S> = [[[zero; _]; _]; _];
        for at in 0..49 {
            let offset = [at % 7 - 3, at / 7 - 3];
            fill_costs(encoder, patch, slots, neighbours, moved, offset, &mut costs);
            add_texel(&costs, &mut errors);
        }
        let (mut best, mut least) = ([zero; 3], zero - 1);
        for (number, &error) in errors.as_flattened().as_flattened().iter().enumerate() {
            let pairs = [number / PAIRS / PAIRS, number / PAIRS % PAIRS, number % PAIRS];
            let lesser = least.min_unsigned(error);
            best = lesser.eq(least).select(best, each!(|c| zero + pairs[c] as i16));
            least = lesser;
        }
        best
    })
}

/// For the texel at an offset from the word's centre. Returning them would take their room on the stack twice.
#[inline(always)]
fn fill_costs<S: Simd, const WIDTH: usize>(
    encoder: &Encoder,
    patch: &Patch<S, WIDTH>,
    slots: &Slots,
    neighbours: &Neighbours<S>,
    moved: &Moved<S>,
    [x, y]: [isize; 2],
    costs: &mut Costs<S>,
) {
    let (s, (slot, number)) = (patch.s, slots.locate::<WIDTH>([x + 2, y + 2]));
    let source = patch.texel(number, slot);
    let mode = neighbours[(y + 6) as usize / 4][(x + 6) as usize / 4].mode;
    let [column, row] = [x, y].map(|offset| if offset < 0 { 0 } else { 2 });
    let [across, down] = [x, y].map(isize::unsigned_abs);
    let images: Moved<S> = each!(|k| {
        let [beside, opposite, diagonal] =
            each!(|n| neighbours[[1, row, row][n]][[column, 1, column][n]].colours[k]);
        let far: Colour<S> = each!(|c| blend(opposite[c], diagonal[c], across, 4));
        each!(|n| {
            let near: Colour<S> = each!(|c| blend(moved[k][n][c], beside[c], across, 4));
            to_bytes(each!(|c| blend(near[c], far[c], down, 4)), 4)
        })
    });
    let weights: [_; 4] = each!(|code| weight_4bpp(I16::splat(s, code as i16), mode));
    for (pair, costs) in costs.iter_mut().enumerate() {
        *costs = each!(|code| {
            let decoded = modulate([images[0][pair / 3], images[1][pair % 3]], weights[code]);
            each!(|c| {
                let (miss, scale) = (decoded[c] - source[c / 2].bytes()[c % 2], encoder.scales[c]);
                (miss * miss).min_unsigned(i16::MAX).mul_q15((scale * scale).saturating_mul(8))
            })
        });
    }
}

/// Adds to each combination the error of a texel's best code.
#[inline(always)]
fn add_texel<S: Simd>(costs: &Costs<S>, errors: &mut Errors<S>) {
    for (red, errors) in costs.iter().zip(errors) {
        for (green, errors) in costs.iter().zip(errors) {
            let both: [_; 4] = each!(|code| red[code][0] + green[code][1]);
            for (blue, error) in costs.iter().zip(errors) {
                let [a, b, c, d] = each!(|code| both[code].add_saturating(blue[code][2]));
                *error = error.add_saturating(a.min_unsigned(b).min_unsigned(c.min_unsigned(d)));
            }
        }
    }
}
