//! The individual and differential modes.

use super::effort::SubblockPlan;
use super::predict::{Limits, Shade, individual_limits, likelier_flip, mean, quantize, shades_of};
use super::texels::{Texels, quarters};
use crate::codec::best::Best;
use crate::codec::etc::bits::Bits;
use crate::codec::etc::colour::{Rgb, Subblocks, shades};
use crate::simd::{F32, I16, Mask, Simd, each, vectorized};

/// Changes to a subblock's codes and table.
#[rustfmt::skip]
const MOVES: [[i16; 4]; 24] = [
    [0, 0, 0, 1], [0, 0, 0, -1], [1, 1, 1, 0], [-1, -1, -1, 0],
    [1, 0, 0, 0], [-1, 0, 0, 0], [0, 1, 0, 0], [0, -1, 0, 0], [0, 0, 1, 0], [0, 0, -1, 0],
    [1, 1, 0, 0], [-1, -1, 0, 0], [0, 1, 1, 0], [0, -1, -1, 0], [1, 0, 1, 0], [-1, 0, -1, 0],
    [1, 1, 1, 1], [-1, -1, -1, 1], [1, 1, 1, -1], [-1, -1, -1, -1],
    [2, 2, 2, 1], [-2, -2, -2, 1], [2, 2, 2, -1], [-2, -2, -2, -1],
];

/// The best block in these modes. It leaves the texels unflipped.
#[inline(never)]
pub(super) fn encode<S: Simd>(
    texels: &mut Texels<S>,
    plan: &SubblockPlan,
    has_individual: bool,
) -> Best<S, Bits<S>> {
    vectorized!(texels.s, {
        let (s, zero) = (texels.s, I16::splat(texels.s, 0));
        let mut flipped = likelier_flip(texels, &each!(|c| quarters(&texels.channel(c))));
        let blank =
            Subblocks { codes: [[zero; 3]; 2], tables: [zero; 2], individual: flipped, flipped };
        let mut best = Best::none(s, blank);
        for _ in 0..plan.flips {
            texels.arrange(flipped);
            for lead in 0..plan.orders {
                let [differential, individual] = predict(
                    each!(|k| mean(texels, k)),
                    flipped,
                    lead,
                    #[inline(always)]
                    |k, limits| shades_of(texels, k, limits, plan),
                );
                let swap = individual.error.lt(differential.error) & Mask::splat(s, has_individual);
                let ranked = swap.select(
                    [individual.value, differential.value],
                    [differential.value, individual.value],
                );
                if plan.flips == 1 {
                    best.value = ranked[0];
                    break;
                }
                for &block in &ranked[..if has_individual { plan.modes } else { 1 }] {
                    let Best { value, error } = polish(texels, block, plan.steps[0]);
                    best.offer(value, error);
                }
            }
            flipped = !flipped;
        }
        let mut block = best.value;
        if plan.flips > 1 {
            texels.arrange(block.flipped);
        }
        if plan.steps[1] > 0 {
            block = polish(texels, block, plan.steps[1]).value;
        }
        let (indices, error) = texels.select_indices(&each!(|k| block.entries(k, texels.holed)));
        texels.arrange(Mask::splat(s, false));
        Best { value: block.pack(indices, texels.holed), error }
    })
}

/// A differential and an individual block, with errors that can be compared with each other. Subblock
/// `lead` chooses its differential colour first.
#[inline(always)]
pub(super) fn predict<S: Simd>(
    means: [Rgb<I16<S>>; 2],
    flipped: Mask<S>,
    lead: usize,
    shades_of: impl Fn(usize, &Limits<S>) -> [Best<S, Shade<S>>; 2],
) -> [Best<S, Subblocks<S>>; 2] {
    let [own, other]: [Rgb<_>; 2] = each!(|k| each!(|c| quantize(means[lead ^ k][c], 5)));
    // It stays near enough for the other to come within a step of its own mean, or goes halfway.
    let [low, high] = reach(other, lead);
    let limits = [
        each!(|c| (low[c] - 1).min((low[c] + own[c] + 1) >> 1).max(0)),
        each!(|c| (high[c] + 1).max((high[c] + own[c]) >> 1).min(31)),
    ];
    let first = shades_of(lead, &limits);
    let second = shades_of(1 - lead, &reach(codes(first[0].value), 1 - lead));
    let halves = if lead == 0 { [first, second] } else { [second, first] };
    each!(|mode| Best {
        value: Subblocks {
            codes: each!(|k| codes(halves[k][mode].value)),
            tables: each!(|k| halves[k][mode].value[3]),
            individual: Mask::splat(own[0].simd(), mode == 1),
            flipped,
        },
        error: first[mode].error + second[mode].error,
    })
}

/// The differential codes that subblock `k` may have beside the other's.
#[inline(always)]
fn reach<S: Simd>(other: Rgb<I16<S>>, k: usize) -> Limits<S> {
    [each!(|c| (other[c] - (3 + k as i16)).max(0)), each!(|c| (other[c] + (4 - k as i16)).min(31))]
}

#[inline(always)]
fn codes<S: Simd>([red, green, blue, _]: Shade<S>) -> Rgb<I16<S>> {
    [red, green, blue]
}

/// Measures a block, and takes so many steps in each subblock.
#[inline(never)]
fn polish<S: Simd>(
    texels: &Texels<S>,
    mut block: Subblocks<S>,
    steps: usize,
) -> Best<S, Subblocks<S>> {
    vectorized!(texels.s, {
        let (s, individual) = (texels.s, block.individual);
        let mut total = F32::splat(s, 0.0);
        for k in 0..2 {
            let [low, high] = individual.select(individual_limits(s), reach(block.codes[1 - k], k));
            let ([red, green, blue], own) = (block.codes[k], texels.subblock(k));
            let error = texels.error(own, &block.entries(k, texels.holed));
            let mut best = Best { value: [red, green, blue, block.tables[k]], error };
            best.descend(
                &MOVES,
                steps,
                #[inline(always)]
                |shade, change| {
                    let codes @ [red, green, blue] =
                        each!(|c| (shade[c] + change[c]).clamp(low[c], high[c]));
                    let table = (shade[3] + change[3]).clamp(0, 7);
                    (
                        [red, green, blue, table],
                        texels.error(own, &shades(codes, individual, table, texels.holed)),
                    )
                },
            );
            (block.codes[k], block.tables[k]) = (codes(best.value), best.value[3]);
            total += best.error;
        }
        Best { value: block, error: total }
    })
}
