//! Chooses the modes and codes of finished words once more, by decoding every choice.
//!
//! The sweeps leave out how the decoder rounds, which in smooth images is a large part of the error.
//! At 4 bits per texel a word's mode and codes affect only its own texels, so this can only gain.

use super::Encoder;
use super::images::dot;
use super::limits::is_barred;
use super::patch::{Flag, Patch};
use crate::codec::pvrtc::decode::{blend_rows, texel};
use crate::codec::pvrtc::modulation::{Neighbours, PUNCHED};
use crate::codec::pvrtc::word::Word;
use crate::simd::{F32, I16, Mask, Simd, each, vectorized};

#[inline(never)]
pub(super) fn polish<S: Simd, const WIDTH: usize>(encoder: &Encoder, patch: &mut Patch<S, WIDTH>) {
    let (s, version) = (patch.s, encoder.version);
    vectorized!(s, {
        for slots in patch.vectors() {
            let own = slots.own;
            let mut neighbours = patch.neighbours(&slots, version);
            let old = neighbours[1][1];
            let [(plain, plain_error), (other, other_error)] = each!(|mode| {
                neighbours[1][1].mode = Mask::splat(s, mode == 1);
                best_codes(encoder, patch, own, &mut neighbours)
            });
            let mode = other_error.lt(plain_error);
            let new = Word { modulation: mode.select(other, plain), mode, ..old };
            let rim = patch.has(Flag::Rim, own);
            patch.set_packed(own, rim.select(patch.packed(own), new.pack(version)));
        }
    });
}

/// The best modulation data for the middle word in its mode, and the error that it leaves.
#[inline(never)]
fn best_codes<S: Simd, const WIDTH: usize>(
    encoder: &Encoder,
    patch: &Patch<S, WIDTH>,
    own: usize,
    neighbours: &mut Neighbours<S>,
) -> ([I16<S>; 2], F32<S>) {
    let s = patch.s;
    vectorized!(s, {
        let (mut modulation, mut total) = ([I16::splat(s, 0); 2], F32::splat(s, 0.0));
        for y in 0..4 {
            let columns = blend_rows(neighbours, y);
            for x in 0..4 {
                let (number, hard) = (4 * y + x, neighbours[y / 2][x / 2].hard);
                let source = patch.texel(number, own);
                let punch_through = neighbours[1][1].mode & !hard;
                let (mut best, mut least) = (I16::splat(s, 0), F32::splat(s, f32::INFINITY));
                for code in 0..4 {
                    neighbours[1][1].modulation = [I16::splat(s, 0x5555_i16.wrapping_mul(code)); 2];
                    let decoded = texel::<S, 4>(encoder.version, neighbours, &columns, x, y);
                    let misses = each!(|c| {
                        (decoded[c] - source[c / 2].bytes()[c % 2]) * encoder.scales[c]
                    });
                    let error = dot(misses, misses);
                    let hole = punch_through & Mask::splat(s, code == PUNCHED);
                    let better = error.lt(least) & !is_barred(patch, own, number, hole, decoded[3]);
                    best = better.select(I16::splat(s, code), best);
                    least = better.select(error, least);
                }
                modulation[y / 2] = modulation[y / 2] | best << (number % 8 * 2) as u32;
                total += least;
            }
        }
        (modulation, total)
    })
}
