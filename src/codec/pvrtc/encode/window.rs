//! Divides a level into windows that can be encoded alone.
//!
//! The words on both sides of a border between windows are a *wall*. Walls are solved first, each
//! with a margin that is then thrown away: the crossings, and then the stretches between them. That
//! depends on nothing but the texels nearby, so every window that needs a wall gets the same one. With
//! its walls fixed, the inside of a window depends on no other, however many sweeps it gets.

use super::patch::{MAX_SIDE, Patch};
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

    /// The first place that is the same word.
    fn first_place(self, place: usize) -> usize {
        if place < self.side { place } else { place % self.side }
    }
}

pub(super) struct Window<'a> {
    source: &'a Source<'a>,
    slice: usize,
    spans: [Span; 2],
}

/// The colours of the walls that are solved, by place.
type Walls = [[Option<[i16; 2]>; MAX_SIDE]; MAX_SIDE];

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
        keep: &mut impl FnMut(usize, usize, [u8; 8]),
    ) {
        let (plan, [across, down]) = (&encoder.plan, self.spans);
        let whole = Piece { corner: [0, 0], size: [across.len + 2, down.len + 2] };
        let mut walls = [[None; _]; _];
        // Without sweeps, a word's colours depend only on its own texels.
        if plan.has_sweeps() {
            let crossings = [[0, 0], [across.len, 0], [0, down.len], [across.len, down.len]]
                .map(|corner| (Piece { corner, size: [2, 2] }, [true, true]));
            let rows = [0, down.len]
                .map(|y| (Piece { corner: [0, y], size: [whole.size[0], 2] }, [false, true]));
            let columns = [0, across.len]
                .map(|x| (Piece { corner: [x, 0], size: [2, whole.size[1]] }, [true, false]));
            for (piece, padded) in crossings.into_iter().chain(rows).chain(columns) {
                if piece.positions().all(|at| self.wall(&mut walls, piece, at).is_some()) {
                    continue;
                }
                // A patch's outermost words are not solved.
                let margins = padded.map(|padded| if padded { plan.margin + 1 } else { 0 });
                self.load(patch, piece, margins, &mut walls);
                encoder.solve(patch, plan.walls, true);
                for [x, y] in piece.positions() {
                    let [_, _, a, b] = patch.word(x + margins[0], y + margins[1]);
                    self.wall(&mut walls, piece, [x, y]).get_or_insert([a, b]);
                }
            }
        }
        self.load(patch, whole, [0, 0], &mut walls);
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

    fn wall<'w>(
        &self,
        walls: &'w mut Walls,
        Piece { corner, .. }: Piece,
        at: [usize; 2],
    ) -> &'w mut Option<[i16; 2]> {
        let place = |k: usize| self.spans[k].first_place(corner[k] + at[k]);
        &mut walls[place(1)][place(0)]
    }

    /// Loads a piece with its margins, and pins what is solved of the piece itself.
    fn load<S: Simd, const WIDTH: usize>(
        &self,
        patch: &mut Patch<S, WIDTH>,
        piece: Piece,
        margins: [usize; 2],
        walls: &mut Walls,
    ) {
        let corner = [0, 1].map(|k| self.spans[k].word(piece.corner[k], margins[k]));
        patch.load(self.source, self.slice, corner, [0, 1].map(|k| piece.size[k] + 2 * margins[k]));
        for [x, y] in piece.positions() {
            if let Some(colours) = *self.wall(walls, piece, [x, y]) {
                patch.pin(x + margins[0], y + margins[1], colours);
            }
        }
    }
}
