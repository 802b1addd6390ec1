//! Draws hard blocks in more layouts, measures those, and keeps any that beats the first one's estimate.

use super::Words;
use super::coder::Coder;
use super::layouts::{GENERAL, Layout, PARTITIONS, PLANES};
use super::pattern::{Cut, Guesser};
use super::stroke::{Colour, Part, Stroke};
use crate::codec::astc::encode::domain::Domain;
use crate::codec::texels::{RgbaRows, Texels, split_bytes};
use crate::simd::{F32, I16, InstructionSet, Mask, Simd, each, vectorized};

/// The first guess at a pattern follows colour more than alpha.
const FIRST_CUT: Cut = Cut { alpha: 0.25, merged: 0.0 };
/// The second cuts off one end, for blocks that have three colours far apart, and so still have this error.
const SECOND_CUT: Cut = Cut { alpha: 1.0, merged: 0.7 };
const STILL_HARD: f32 = 10_000.0;

/// Each lane's block, and its weighted sum of squared errors.
pub(super) struct Best<S: Simd> {
    pub words: Words<S>,
    pub error: F32<S>,
}

impl<S: Simd> Best<S> {
    /// Takes some strokes in those of the `lanes` where they are better.
    #[inline(always)]
    fn offer(&mut self, lanes: Mask<S>, strokes: &[Stroke<S>; 2], pack: impl Fn() -> Words<S>) {
        let error = strokes[0].error + strokes[1].error;
        let better = lanes & error.lt(self.error);
        if better.any() {
            self.words = better.select(pack(), self.words);
            self.error = better.select(error, self.error);
        }
    }
}

pub(super) struct Retrier {
    guesser: Guesser,
    weights: [f32; 4],
    domain: Domain,
}

impl Retrier {
    /// The first call builds the tables.
    pub fn new(set: InstructionSet, weights: [f32; 4], domain: Domain) -> Self {
        Self { guesser: Guesser::new(set), weights, domain }
    }

    /// Tries the layouts for each lane's kind.
    #[inline(never)]
    pub fn improve<S: Simd>(
        &self,
        rows: &RgbaRows<S>,
        kinds: I16<S>,
        mut best: Best<S>,
    ) -> Words<S> {
        vectorized!(kinds.simd(), {
            let texels = &split_bytes(rows, 0);
            if trying(&PLANES, kinds).any() {
                self.try_planes(texels, kinds, &mut best);
            }
            self.try_partitions(texels, kinds, &FIRST_CUT, &PARTITIONS, &mut best);
            let kinds = (!best.error.lt(STILL_HARD)).then(kinds);
            if trying(GENERAL, kinds).any() {
                self.try_partitions(texels, kinds, &SECOND_CUT, GENERAL, &mut best);
            }
            best.words
        })
    }

    #[inline(always)]
    fn try_planes<S: Simd>(&self, texels: &Texels<S, 4>, kinds: I16<S>, best: &mut Best<S>) {
        let (s, [red, green, blue, alpha]) = (kinds.simd(), self.weights);
        let all = Mask::splat(s, true);
        let planes = [
            &Part::new(texels, [all; 16], [red, green, blue, 0.0]),
            &Part::new(texels, [all; 16], [0.0, 0.0, 0.0, alpha]),
        ];
        for layout in &PLANES {
            let Some((lanes, coder)) = &prepare(layout, kinds) else { continue };
            let [[red, green, blue, _], [.., alpha]] = each!(|k| planes[k].ends(&coder.weights));
            let colour =
                &Colour::new(layout.families[0], &coder.colours, &[red, green, blue, alpha]);
            let strokes = &each!(|k| planes[k].draw(colour, &coder.weights, self.domain));
            let (unswapped, seeds) = (!all, I16::splat(s, 0));
            best.offer(*lanes, strokes, || coder.pack(strokes, unswapped, seeds));
        }
    }

    #[inline(never)]
    fn try_partitions<S: Simd>(
        &self,
        texels: &Texels<S, 4>,
        kinds: I16<S>,
        cut: &Cut,
        layouts: &[Layout],
        best: &mut Best<S>,
    ) {
        vectorized!(kinds.simd(), {
            let (s, (seeds, first)) = (kinds.simd(), self.guesser.guess(texels, self.weights, cut));
            let parts = [
                &Part::new(texels, first, self.weights),
                &Part::new(texels, each!(|texel| !first[texel]), self.weights),
            ];
            for layout @ Layout { families, .. } in layouts {
                let Some((lanes, coder)) = &prepare(layout, kinds) else { continue };
                let ends: [_; 2] = each!(|k| parts[k].ends(&coder.weights));
                let draw = |k: usize, family| {
                    let colour = &Colour::new(family, &coder.colours, &ends[k]);
                    parts[k].draw(colour, &coder.weights, self.domain)
                };
                let (mut strokes, mut swapped): ([_; 2], _) =
                    (each!(|k| draw(k, families[k])), Mask::splat(s, false));
                if families[0] != families[1] {
                    let others: [_; 2] = each!(|k| draw(k, families[1 - k]));
                    swapped =
                        (others[0].error + others[1].error).lt(strokes[0].error + strokes[1].error);
                    strokes = swapped.select(others, strokes);
                }
                best.offer(*lanes, &strokes, || coder.pack(&strokes, swapped, seeds));
            }
        })
    }
}

/// The lanes that try any of some layouts.
#[inline(always)]
fn trying<S: Simd>(layouts: &[Layout], kinds: I16<S>) -> Mask<S> {
    (kinds & layouts.iter().fold(0_i16, |all, layout| all | layout.kinds)).gt(0)
}

/// The lanes that try a layout and its coder, if there are any.
#[inline(always)]
fn prepare<S: Simd>(layout: &Layout, kinds: I16<S>) -> Option<(Mask<S>, Coder<S>)> {
    let lanes = trying(std::slice::from_ref(layout), kinds);
    lanes.any().then(|| (lanes, Coder::new(kinds.simd(), layout)))
}
