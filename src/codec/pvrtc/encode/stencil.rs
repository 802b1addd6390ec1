//! Gives all words of a mask or of line art its two colours.
//!
//! Then blending changes nothing, and each edge is sharp. Sweeps do not get there from colours that
//! each word takes from its own texels.

use super::Encoder;
use super::coverage::is_hole;
use super::effort::USUAL;
use super::patch::{Flag, Patch, Slots};
use super::precision::{from_value, round_pair};
use crate::codec::pvrtc::Version;
use crate::codec::pvrtc::word::{Word, to_bytes};
use crate::simd::{I16, Mask, Simd, each, sum, vectorized};

/// Returns whether the patch has just two colours. If the format holds them exactly, they are pinned.
#[inline(never)]
pub(super) fn start<S: Simd, const WIDTH: usize>(
    encoder: &Encoder,
    patch: &mut Patch<S, WIDTH>,
) -> bool {
    let (s, version) = (patch.s, encoder.version);
    vectorized!(s, {
        let Some(pair) = two_colours(encoder, patch) else { return false };
        let levels: [[_; 4]; 2] = each!(|k| each!(|c| I16::splat(s, pair[k][c].into())));
        let values = round_pair(version, each!(|k| each!(|c| levels[k][c] << 6)));
        let colours: [[_; 4]; 2] = each!(|k| each!(|c| from_value(c, values[k][c])));
        let decoded: [_; 2] = each!(|k| to_bytes(each!(|c| colours[k][c] << 4), 4));
        let exact = sum!(2, |k| sum!(4, |c| (decoded[k][c] - levels[k][c]).abs())).eq(0);
        for Slots { own, .. } in patch.vectors() {
            let lanes = !patch.has(Flag::Pinned, own);
            patch.adopt(own, lanes, &Word::of(colours));
            patch.pin_lanes(version, own, lanes & exact, colours);
        }
        true
    })
}

/// Colours A and B, if the texels have just two. Holes that can be drawn as such do not count.
#[inline(always)]
fn two_colours<S: Simd, const WIDTH: usize>(
    encoder: &Encoder,
    patch: &Patch<S, WIDTH>,
) -> Option<[[u8; 4]; 2]> {
    let skips_holes = encoder.has_holes::<WIDTH>() && encoder.version == Version::Two;
    let least_alpha: i16 = if encoder.opaque { !0xff } else { 0 };
    let (mut found, mut count) = ([[0; 2]; 2], 0);
    for Slots { own, .. } in patch.vectors() {
        let loaded = patch.is_loaded(own);
        for number in 0..4 * WIDTH {
            let [low, high] = patch.texel(number, own);
            let texel = [low, high | least_alpha];
            let mut unknown = loaded & !(is_hole(texel) & Mask::splat(patch.s, skips_holes));
            let mut tried = 0;
            while let Some(lane) = unknown.lanes().next() {
                if tried == count {
                    *found.get_mut(count)? = each!(|half| texel[half].lane(lane));
                    count += 1;
                }
                unknown = unknown & !(texel[0].eq(found[tried][0]) & texel[1].eq(found[tried][1]));
                tried += 1;
            }
        }
    }
    let mut colours: [[u8; 4]; 2] =
        bytemuck::cast(found.map(|halves| halves.map(i16::to_le_bytes)));
    // As the usual key orders them, so that they suit the patches around.
    let key = |colour: [u8; 4]| sum!(3, |c| i16::from(colour[c]) * USUAL.colour[c]);
    colours.sort_by_key(|&colour| (colour[3], key(colour), colour));
    (count == 2).then_some(colours)
}
