//! Crosses a run's colours with the best so far.
//!
//! Two runs differ by far more in any one place than over a whole window. So a child that takes each
//! region from the parent that draws it better beats both, once its seams have settled.

use std::array::from_fn;
use std::mem::swap;

use super::Encoder;
use super::effort::{Run, SETTLING};
use super::error::{self, ByWord};
use super::patch::Patch;
use crate::simd::Simd;

/// More make the regions larger, with fewer seams but less to gain.
const BLURS: usize = 3;

/// The error leaves out how the decoder rounds, so it must fall to this share to count as less.
const LESS: f32 = 0.998;

/// Makes some runs, and leaves the best of all that it sees in the patch's finished words. Those must
/// be the words that the patch stands at.
#[inline(never)]
pub(super) fn improve<S: Simd, const WIDTH: usize>(
    encoder: &Encoder,
    patch: &mut Patch<S, WIDTH>,
    runs: &[Run],
) {
    let version = encoder.version;
    let errors = |patch: &mut Patch<S, WIDTH>| {
        encoder.modulate(patch);
        error::by_word(encoder, patch)
    };
    let mut best = error::by_word(encoder, patch);
    for &run in runs {
        encoder.run(patch, run);
        let mut other = errors(patch);
        if is_less(&other, &best) {
            patch.exchange(version);
            swap(&mut other, &mut best);
        }

        let mut losses: ByWord = from_fn(|y| from_fn(|x| other[y][x] - best[y][x]));
        (0..BLURS).for_each(|_| blur(&mut losses));
        patch.restore(version, &|[x, y]| losses[y][x] >= 0.0);
        encoder.guess_weights(patch);
        encoder.run(patch, SETTLING);
        let child = errors(patch);
        if is_less(&child, &best) {
            patch.pack(version);
            best = child;
        } else {
            patch.restore(version, &|_| true);
            encoder.guess_weights(patch);
        }
    }
}

fn is_less(errors: &ByWord, than: &ByWord) -> bool {
    let [total, limit] = [errors, than].map(|errors| errors.as_flattened().iter().sum::<f32>());
    total < limit * LESS
}

/// Only signs matter, so it does not divide by its weights.
fn blur(values: &mut ByWord) {
    let old = *values;
    for (values, rows) in values[1..].iter_mut().zip(old.windows(3)) {
        for x in 1..values.len() - 1 {
            let row = |y: usize| rows[y][x - 1] + 2.0 * rows[y][x] + rows[y][x + 1];
            values[x] = row(0) + 2.0 * row(1) + row(2);
        }
    }
}
