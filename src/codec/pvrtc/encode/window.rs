//! Divides a level into windows that can be encoded alone.
//!
//! The words on both sides of a border between windows are a *wall*. Walls are solved first, each
//! with a margin that is then thrown away: the crossings, and then the stretches between them. That
//! depends on nothing but the texels nearby, so every window that needs a wall gets the same one. With
//! its walls fixed, the inside of a window depends on no other, however many sweeps it gets.

use super::patch::Patch;
use super::piece::{Colours, Piece};
use super::walls::{Site, Walls};
use super::{Encoder, nudge, polish};
use crate::codec::Source;
use crate::simd::Simd;

/// The greatest width and height of a window.
pub(super) const WINDOW_TEXELS: usize = 128;

/// A window's extent along one axis, in words.
#[derive(Clone, Copy)]
struct Span {
    start: usize,
    len: usize,
    /// The words in the level.
    side: usize,
}

impl Span {
    /// The span that holds a word. Spans have `size` words, but the last gets at least two, so that
    /// no word is in two walls.
    fn around(word: usize, size: usize, side: usize) -> Self {
        let border =
            |n: usize| if n * size < side { (n * size).min(side.max(2) - 2) } else { side };
        let n = word / size + usize::from(word >= border(word / size + 1));
        Self { start: border(n), len: border(n + 1) - border(n), side }
    }

    /// The word at a place. The level wraps.
    fn word(self, place: isize) -> usize {
        (self.start as isize + place - 1).rem_euclid(self.side as isize) as usize
    }
}

pub(super) struct Window<'a> {
    source: &'a Source<'a>,
    slice: usize,
    spans: [Span; 2],
}

impl<'a> Window<'a> {
    /// The window that holds a word.
    pub fn around(source: &'a Source<'a>, slice: usize, word: [usize; 2]) -> Self {
        let (grid, sides) = (source.grid, [source.grid.columns, source.grid.rows_per_slice]);
        let span = |k: usize| Span::around(word[k], WINDOW_TEXELS / grid.block[k], sides[k]);
        Self { source, slice, spans: [span(0), span(1)] }
    }

    /// The first column and row after it.
    pub fn end(&self) -> [usize; 2] {
        self.spans.map(|span| span.start + span.len)
    }

    /// Gives `keep` each word with its column and row.
    #[inline(never)]
    pub fn encode<S: Simd, const WIDTH: usize>(
        &self,
        encoder: &Encoder,
        patch: &mut Patch<S, WIDTH>,
        walls: &mut Walls,
        keep: &mut impl FnMut(usize, usize, [u8; 8]),
    ) {
        let (plan, [across, down]) = (&encoder.plan, self.spans);
        let own = Piece { corner: [1, 1], size: [across.len, down.len] };
        let whole = own.padded([1, 1]);
        // Without sweeps, a word's colours depend only on its own texels.
        let stretches = plan.has_sweeps().then(|| self.stretches(encoder, patch, walls));
        self.load(patch, whole, stretches.as_ref().map_or(&[], |all| all));
        encoder.solve(patch, plan.inside, false);
        if const { WIDTH == 4 } {
            for round in 0..plan.polishes {
                if round > 0 {
                    nudge::nudge(encoder, patch, round);
                }
                polish::polish(encoder, patch);
            }
        }
        for [x, y] in whole.positions(own) {
            let word = patch.word(x, y).map(i16::to_le_bytes);
            keep(across.start + x - 1, down.start + y - 1, bytemuck::cast(word));
        }
    }

    /// The four sides, each with the crossings at its ends.
    fn stretches<S: Simd, const WIDTH: usize>(
        &self,
        encoder: &Encoder,
        patch: &mut Patch<S, WIDTH>,
        walls: &mut Walls,
    ) -> [(Piece, Colours); 4] {
        let mut solve = |loaded: Piece, kept: Piece, pins: &[(Piece, Colours)]| {
            walls.get_or_solve(self.site(kept), || {
                self.load(patch, loaded, pins);
                encoder.solve(patch, encoder.plan.walls, true);
                loaded.colours(kept, |at| {
                    // In a level that is one word across, all places are that word.
                    let [x, y] = [0, 1].map(|k| {
                        if self.spans[k].side == 1 { (loaded.size[k] - 1) / 2 } else { at[k] }
                    });
                    let [_, _, a, b] = patch.word(x, y);
                    [a, b]
                })
            })
        };
        // A patch's outermost words are not solved.
        let margin = encoder.plan.margin + 1;
        let [right, bottom] = self.spans.map(|span| span.len as isize);
        let crossings = [[0, 0], [right, 0], [0, bottom], [right, bottom]].map(|corner| {
            let crossing = Piece { corner, size: [2, 2] };
            let padded = crossing.padded([margin; 2]);
            (crossing, padded, solve(padded, padded, &[]))
        });
        let (row, column) = ([0, margin], [margin, 0]);
        [([0, 1], row), ([2, 3], row), ([0, 2], column), ([1, 3], column)].map(|(ends, margins)| {
            // The margins' ends come from the crossings too. Unsolved, they would mislead the stretch.
            let pins = ends.map(|end| {
                let (crossing, padded, colours) = &crossings[end];
                let part = crossing.padded(margins);
                (part, padded.colours(part, |[x, y]| colours[y * padded.size[0] + x]))
            });
            let [corner, last] = ends.map(|end| crossings[end].0.corner);
            let stretch = Piece { corner, size: [0, 1].map(|k| last[k].abs_diff(corner[k]) + 2) };
            (stretch, solve(stretch.padded(margins), stretch, &pins))
        })
    }

    fn site(&self, Piece { corner, size }: Piece) -> Site {
        Site { slice: self.slice, corner: [0, 1].map(|k| self.spans[k].word(corner[k])), size }
    }

    /// Loads a piece, and pins some parts of it.
    fn load<S: Simd, const WIDTH: usize>(
        &self,
        patch: &mut Patch<S, WIDTH>,
        piece: Piece,
        pins: &[(Piece, Colours)],
    ) {
        patch.load(self.source, self.slice, self.site(piece).corner, piece.size);
        for (part, colours) in pins {
            for ([x, y], &colours) in piece.positions(*part).zip(colours) {
                patch.pin(x, y, colours);
            }
        }
    }
}
