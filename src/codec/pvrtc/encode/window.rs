//! Divides a level into windows that can be encoded alone.
//!
//! The words on both sides of a border between windows are a *wall*. Walls are solved first, each
//! with a margin that is then thrown away: the crossings, and then the stretches between them. That
//! depends on nothing but the texels nearby, so every window that needs a wall gets the same one. With
//! its walls fixed, the inside of a window depends on no other, however many sweeps it gets.

use super::patch::Patch;
use super::walls::{Site, Wall, Walls};
use super::{Encoder, nudge, polish};
use crate::codec::Source;
use crate::simd::Simd;

/// The greatest width and height of a window.
pub(super) const WINDOW_TEXELS: usize = 128;

/// A window's extent along one axis, in words. *Places* count from the word before it.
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

    /// The word at `margin` before a place. The level wraps.
    fn word(self, place: usize, margin: usize) -> usize {
        (self.start + place + (self.side - 1) * (margin + 1)) % self.side
    }
}

pub(super) struct Window<'a> {
    source: &'a Source<'a>,
    slice: usize,
    spans: [Span; 2],
}

/// A rectangle of places.
#[derive(Clone, Copy)]
struct Piece {
    corner: [usize; 2],
    size: [usize; 2],
}

impl Piece {
    /// Each position, counted from the corner.
    fn positions(self) -> impl Iterator<Item = [usize; 2]> {
        (0..self.size[1]).flat_map(move |y| (0..self.size[0]).map(move |x| [x, y]))
    }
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
        let whole = Piece { corner: [0, 0], size: [across.len + 2, down.len + 2] };
        // Without sweeps, a word's colours depend only on its own texels.
        let stretches = plan.has_sweeps().then(|| self.stretches(encoder, patch, walls));
        self.load(patch, whole, [0, 0], stretches.as_ref().map_or(&[], |all| all));
        encoder.solve(patch, plan.inside, false);
        if const { WIDTH == 4 } {
            for round in 0..plan.polishes {
                if round > 0 {
                    nudge::nudge(encoder, patch);
                }
                polish::polish(encoder, patch);
            }
        }
        for [x, y] in (Piece { corner: [1, 1], size: [across.len, down.len] }).positions() {
            let word = patch.word(x + 1, y + 1).map(i16::to_le_bytes);
            keep(across.start + x, down.start + y, bytemuck::cast(word));
        }
    }

    /// The four sides, each with the crossings at its ends.
    fn stretches<S: Simd, const WIDTH: usize>(
        &self,
        encoder: &Encoder,
        patch: &mut Patch<S, WIDTH>,
        walls: &mut Walls,
    ) -> [(Piece, Wall); 4] {
        let mut wall = |piece: Piece, ends: &[(Piece, Wall)]| {
            let site =
                Site { slice: self.slice, corner: self.word(piece, [0, 0]), size: piece.size };
            (piece, walls.get_or_solve(site, || self.solve(encoder, patch, piece, ends)))
        };
        let [right, bottom] = self.spans.map(|span| span.len);
        let crossings = [[0, 0], [right, 0], [0, bottom], [right, bottom]]
            .map(|corner| wall(Piece { corner, size: [2, 2] }, &[]));
        [[0, 1], [2, 3], [0, 2], [1, 3]].map(|ends| {
            let ends = ends.map(|end| crossings[end]);
            let [corner, last] = ends.map(|(piece, _)| piece.corner);
            wall(Piece { corner, size: [0, 1].map(|k| last[k] + 2 - corner[k]) }, &ends)
        })
    }

    fn solve<S: Simd, const WIDTH: usize>(
        &self,
        encoder: &Encoder,
        patch: &mut Patch<S, WIDTH>,
        piece: Piece,
        ends: &[(Piece, Wall)],
    ) -> Wall {
        // A patch's outermost words are not solved.
        let margins = piece.size.map(|side| if side == 2 { encoder.plan.margin + 1 } else { 0 });
        self.load(patch, piece, margins, ends);
        encoder.solve(patch, encoder.plan.walls, true);
        let mut wall: Wall = [[0; 2]; _];
        for (colours, at) in wall.iter_mut().zip(piece.positions()) {
            // In a level that is one word across, both sides of a wall are that word.
            let [x, y] =
                [0, 1].map(|k| margins[k] + if self.spans[k].side == 1 { 0 } else { at[k] });
            [_, _, colours[0], colours[1]] = patch.word(x, y);
        }
        wall
    }

    /// The word at some margins before a piece's corner.
    fn word(&self, piece: Piece, margins: [usize; 2]) -> [usize; 2] {
        [0, 1].map(|k| self.spans[k].word(piece.corner[k], margins[k]))
    }

    /// Loads a piece with its margins, and pins some walls that lie in it.
    fn load<S: Simd, const WIDTH: usize>(
        &self,
        patch: &mut Patch<S, WIDTH>,
        piece: Piece,
        margins: [usize; 2],
        walls: &[(Piece, Wall)],
    ) {
        let size = [0, 1].map(|k| piece.size[k] + 2 * margins[k]);
        patch.load(self.source, self.slice, self.word(piece, margins), size);
        for (part, wall) in walls {
            let [left, top] = [0, 1].map(|k| part.corner[k] - piece.corner[k] + margins[k]);
            for ([x, y], &colours) in part.positions().zip(wall) {
                patch.pin(left + x, top + y, colours);
            }
        }
    }
}
