//! Gives the words amid one opaque colour a close pair that decodes to exactly that, if there is
//! one, at 4 bits per texel.
//!
//! Sweeps cannot find it: they leave out how the decoder rounds, and a word that moves there alone
//! only gets worse.

use super::Encoder;
use super::patch::{Flag, Patch, Slots};
use super::precision::{Ladder, STEPS, from_value};
use crate::codec::pvrtc::Version;
use crate::codec::pvrtc::decode::modulate;
use crate::codec::pvrtc::word::{Colour, to_bytes};
use crate::simd::{I16, Mask, Simd, each, vectorized};

/// The texels around a word that must have its colour too. Nearer words are left to draw the edge.
const MARGIN: isize = 2;

/// The cost of a channel that is not exact, which is more than any three that are.
const INEXACT: i16 = 1000;

#[inline(never)]
pub(super) fn pin<S: Simd, const WIDTH: usize>(encoder: &Encoder, patch: &mut Patch<S, WIDTH>) {
    let (s, version) = (patch.s, encoder.version);
    vectorized!(s, {
        for slots in patch.vectors() {
            let own = slots.own;
            let flat = patch.is_free(own) & patch.has(Flag::Opaque, own) & is_flat(patch, &slots);
            if !flat.any() {
                continue;
            }
            let texel = patch.texel(0, own);
            let (colours, exact) = exact_pair(version, each!(|c| texel[c / 2].bytes()[c % 2]));
            patch.pin_lanes(version, own, flat & exact, colours);
        }
    });
}

#[inline(always)]
fn is_flat<S: Simd, const WIDTH: usize>(patch: &Patch<S, WIDTH>, slots: &Slots) -> Mask<S> {
    let (first, mut differences) = (patch.texel(0, slots.own), I16::splat(patch.s, 0));
    for y in -MARGIN..4 + MARGIN {
        for x in -MARGIN..4 + MARGIN {
            let (slot, number) = slots.locate::<WIDTH>([x, y]);
            let texel = patch.texel(number, slot);
            differences = differences | (texel[0] ^ first[0]) | (texel[1] ^ first[1]);
        }
    }
    differences.eq(0)
}

/// The closest two colours of which some weight gives `target`, and whether there are any.
#[inline(always)]
fn exact_pair<S: Simd>(version: Version, target: [I16<S>; 3]) -> ([Colour<S>; 2], Mask<S>) {
    let s = target[0].simd();
    let (mut best, mut least) = ([[I16::splat(s, 15); 4]; 2], I16::splat(s, INEXACT));
    for weight in [3, 5, 4, 0, 8] {
        let (mut pair, mut costs) = (best, [I16::splat(s, INEXACT); 3]);
        // From a step to one side of the target to four to the other, with A below and B above.
        for steps in (0..36).map(|n| [1 - n / 6, n % 6 - 1]) {
            let colours: [Colour<S>; 2] = each!(|k| each!(|c| {
                let ladder = Ladder::new(s, version, k, c, Mask::splat(s, true));
                from_value(c, ladder.round((target[c % 3] << 6) + steps[k] * STEPS[c]))
            }));
            let images = each!(|k| to_bytes(each!(|c| colours[k][c] << 4), 4));
            let decoded = modulate(images, I16::splat(s, weight));
            for c in 0..3 {
                // The words at the edge have A below B, too.
                let way = colours[1][c] - colours[0][c];
                let cost = way * way + way.lt(0).then(6);
                let better = decoded[c].eq(target[c]) & cost.lt(costs[c]);
                costs[c] = better.select(cost, costs[c]);
                for k in 0..2 {
                    pair[k][c] = better.select(colours[k][c], pair[k][c]);
                }
            }
        }
        let cost = costs[0] + costs[1] + costs[2];
        best = cost.lt(least).select(pair, best);
        least = least.min(cost);
    }
    (best, least.lt(INEXACT))
}
