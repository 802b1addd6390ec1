//! Guesses each texel from those to its left and above, by the median predictor of LOCO-I
//! (Weinberger, Seroussi and Sapiro, 2000).

use super::texels::Texels;
use super::zigzag::{SLANTS, all_places};
use crate::simd::{I16, Mask, Simd};

/// The channel that a plane holds. Green goes first, so that red and blue can follow its changes.
pub(super) fn channel(planes: usize, plane: usize) -> usize {
    if planes > 2 && plane < 2 { 1 - plane } else { plane }
}

/// Sets some lanes of one of so many planes, each texel to its guess plus `change(place, guess)`.
/// The earlier planes must have been set.
#[inline(always)]
pub(super) fn walk<S: Simd>(
    plane: usize,
    planes: usize,
    lanes: Mask<S>,
    texels: &mut Texels<S>,
    mut change: impl FnMut(usize, I16<S>) -> I16<S>,
) {
    let (zero, own) = (I16::splat(texels[0][0].simd(), 0), channel(planes, plane));
    // What the latest texel on each slant differs by from its base. Zeroes outside the block
    // make the median the one neighbour that there is.
    let mut above_base = [zero; SLANTS];
    for place in all_places() {
        let (slant, place) = (place.slant(), place.index());
        let base = match plane {
            1 if planes > 2 => texels[1][place],
            2 => (texels[0][place] + texels[1][place]) >> 1,
            _ => zero + 128,
        };
        let (left, up) = (above_base[slant - 1], above_base[slant + 1]);
        let expected = (left + up - above_base[slant]).clamp(left.min(up), left.max(up));
        let guess = (base + expected).clamp(0, 255);
        let value = (guess + change(place, guess)).clamp(0, 255);
        above_base[slant] = value - base;
        texels[own][place] = lanes.select(value, texels[own][place]);
    }
}
