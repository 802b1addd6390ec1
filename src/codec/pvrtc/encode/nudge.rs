//! Moves finished words' colours by a step, judged by the very texels that a decoder gives.
//!
//! Each of three channels of A and of B stays, falls or rises, and every combination is tried with each
//! texel's best code. Only words that blend on all sides take part, at 4 bits per texel.

use super::Encoder;
use super::limits::is_barred;
use super::patch::{Flag, Patch, Slots};
use super::precision::{Ladder, STEPS, from_value};
use crate::codec::pvrtc::decode::{blend, modulate, punch};
use crate::codec::pvrtc::modulation::{Neighbours, PUNCHED, weight_4bpp};
use crate::codec::pvrtc::word::{Colour, Word, to_bytes};
use crate::simd::{I16, Mask, Simd, each, vectorized};

/// The moves of one channel: A's is a pair's number over 3, and B's the rest. Pair 0 stays.
const MOVES: [i16; 3] = [0, -1, 1];
const PAIRS: usize = MOVES.len() * MOVES.len();

/// By pair, code and moving channel, the error of one texel. The first also has the still channel's.
type Costs<S> = [[[I16<S>; 3]; 4]; PAIRS];

/// By the pairs of the moving channels. Errors are unsigned, and stop at their limit.
type Errors<S> = [[[I16<S>; PAIRS]; PAIRS]; PAIRS];

/// What is tried for a vector of words.
struct Trial<S: Simd> {
    neighbours: Neighbours<S>,
    /// The channel that does not move. If it is a colour, alpha takes its place among those that do.
    still: usize,
    /// For A and for B, the colour after each move of all other channels.
    moved: [[Colour<S>; MOVES.len()]; 2],
}

/// Moves the three colour channels, and then alpha with two of them, which depend on the `round`.
///
/// The codes are then out of date, and `polish` must follow.
pub(super) fn nudge<S: Simd, const WIDTH: usize>(
    encoder: &Encoder,
    patch: &mut Patch<S, WIDTH>,
    round: usize,
) {
    nudge_all_but(encoder, patch, 3);
    if encoder.scales[3] > 0 {
        nudge_all_but(encoder, patch, (round + 1) % 3);
    }
}

#[inline(never)]
fn nudge_all_but<S: Simd, const WIDTH: usize>(
    encoder: &Encoder,
    patch: &mut Patch<S, WIDTH>,
    still: usize,
) {
    let (s, version) = (patch.s, encoder.version);
    vectorized!(s, {
        for slots in patch.vectors() {
            let (own, neighbours) = (slots.own, patch.neighbours(&slots, version));
            let (old, mut free) = (neighbours[1][1], patch.is_free(own));
            let solid = old.opacity(version);
            for word in neighbours[..2].iter().flat_map(|row| &row[..2]) {
                free = free & !word.hard;
            }
            if still != 3 {
                // `limits` relies on the alpha of these words.
                let even = patch.has(Flag::Opaque, own) | patch.has(Flag::Clear, own);
                free = free & !(even | (solid[0] & solid[1]));
            }
            if !free.any() {
                continue;
            }
            let moved = each!(|k| each!(|n| each!(|c| {
                // A's blue has a bit less, and so has each channel of a translucent colour.
                let stride = if c == still { 0 } else { MOVES[n] << u32::from((k, c) == (0, 2)) };
                let code = old.colours[k][c] + (!solid[k]).then(stride) + stride;
                from_value(c, Ladder::new(s, version, k, c, solid[k]).round(code * STEPS[c]))
            })));
            let (trial, mut colours) = (&Trial { neighbours, still, moved }, old.colours);
            for (place, pairs) in best_pairs(encoder, patch, &slots, trial).into_iter().enumerate()
            {
                let c = if place == still { 3 } else { place };
                for pair in 1..PAIRS {
                    let lanes = pairs.eq(pair as i16);
                    colours[0][c] = lanes.select(trial.moved[0][pair / 3][c], colours[0][c]);
                    colours[1][c] = lanes.select(trial.moved[1][pair % 3][c], colours[1][c]);
                }
            }
            let new = Word { colours, ..old }.pack(version);
            patch.set_packed(own, free.select(new, patch.packed(own)));
        }
    });
}

/// Each moving channel's pair, in the first combination that leaves the least error.
#[inline(never)]
fn best_pairs<S: Simd, const WIDTH: usize>(
    encoder: &Encoder,
    patch: &Patch<S, WIDTH>,
    slots: &Slots,
    trial: &Trial<S>,
) -> [I16<S>; 3] {
    vectorized!(patch.s, {
        let zero = I16::splat(patch.s, 0);
        let mut errors: Errors<S> = [[[zero; _]; _]; _];
        let mut costs: Costs<S> = [[[zero; _]; _]; _];
        for at in 0..49 {
            fill_costs(encoder, patch, slots, trial, [at % 7 - 3, at / 7 - 3], &mut costs);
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
    Trial { neighbours, still, moved }: &Trial<S>,
    [x, y]: [isize; 2],
    costs: &mut Costs<S>,
) {
    let (s, (slot, number)) = (patch.s, slots.locate::<WIDTH>([x + 2, y + 2]));
    let source = patch.texel(number, slot);
    let mode = neighbours[(y + 6) as usize / 4][(x + 6) as usize / 4].mode;
    let [column, row] = [x, y].map(|offset| if offset < 0 { 0 } else { 2 });
    let [across, down] = [x, y].map(isize::unsigned_abs);
    let images: [[_; MOVES.len()]; 2] = each!(|k| {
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
            let hole = mode & Mask::splat(s, code as i16 == PUNCHED);
            let blended = modulate([images[0][pair / 3], images[1][pair % 3]], weights[code]);
            let decoded = punch(encoder.version, blended, hole);
            let mut costs: [_; 4] = each!(|c| {
                let (miss, scale) = (decoded[c] - source[c / 2].bytes()[c % 2], encoder.scales[c]);
                (miss * miss).min_unsigned(i16::MAX).mul_q15((scale * scale).saturating_mul(8))
            });
            costs[3] = costs[3] | is_barred(patch, slot, number, hole, decoded[3]).then(i16::MAX);
            costs.swap(*still, 3);
            [costs[0].add_saturating(costs[3]), costs[1], costs[2]]
        });
    }
}

/// Adds to each combination the error of a texel's best code.
#[inline(always)]
fn add_texel<S: Simd>(costs: &Costs<S>, errors: &mut Errors<S>) {
    for (first, errors) in costs.iter().zip(errors) {
        for (second, errors) in costs.iter().zip(errors) {
            let both: [_; 4] = each!(|code| first[code][0].add_saturating(second[code][1]));
            for (third, error) in costs.iter().zip(errors) {
                let [a, b, c, d] = each!(|code| both[code].add_saturating(third[code][2]));
                *error = error.add_saturating(a.min_unsigned(b).min_unsigned(c.min_unsigned(d)));
            }
        }
    }
}
