//! Crosses a run's colours with the best so far.
//!
//! Two runs differ by far more in any one place than over a whole window. So a child that takes each
//! region from the parent that draws it better beats both, once its seams have settled.

use std::array::from_fn;

use super::Encoder;
use super::effort::SETTLING;
use super::error::{self, ByWord};
use super::patch::Patch;
use crate::simd::Simd;

/// More make the regions larger, with fewer seams but less to gain.
const BLURS: usize = 3;

/// The error leaves out how the decoder rounds, so it must fall to this share to count as less.
const LESS: f32 = 0.998;

/// Leaves the patch with the best of its own colours, those of its finished words, and their child.
#[inline(never)]
pub(super) fn cross<S: Simd, const WIDTH: usize>(encoder: &Encoder, patch: &mut Patch<S, WIDTH>) {
    let version = encoder.version;
    let errors = |patch: &mut Patch<S, WIDTH>| {
        encoder.modulate(patch);
        error::by_word(encoder, patch)
    };
    let new = errors(patch);
    patch.exchange(version);
    encoder.guess_weights(patch);
    let old = errors(patch);
    let (mut better, mut worse) = (&new, &old);
    if total(&new) >= total(&old) * LESS {
        patch.exchange(version);
        (better, worse) = (worse, better);
    }

    // The finished words are now the better parent.
    let mut losses: ByWord = from_fn(|y| from_fn(|x| worse[y][x] - better[y][x]));
    (0..BLURS).for_each(|_| blur(&mut losses));
    patch.restore(version, &|[x, y]| losses[y][x] >= 0.0);
    encoder.guess_weights(patch);
    encoder.sweep(patch, SETTLING);
    if total(&errors(patch)) >= total(better) * LESS {
        patch.restore(version, &|_| true);
        encoder.guess_weights(patch);
    }
}

fn total(errors: &ByWord) -> f32 {
    errors.as_flattened().iter().sum()
}

/// Only signs matter, so it does not divide by its weights.
fn blur(values: &mut ByWord) {
    let old = *values;
    for y in 1..old.len() - 1 {
        for x in 1..old.len() - 1 {
            let row = |y: usize| old[y][x - 1] + 2.0 * old[y][x] + old[y][x + 1];
            values[y][x] = row(y - 1) + 2.0 * row(y) + row(y + 1);
        }
    }
}
