//! Rectangles of a window's words, and the colours that were found for them.

use super::patch::MAX_SIDE;

/// A rectangle of *places*, which count from the word before the window.
#[derive(Clone, Copy)]
pub(super) struct Piece {
    pub corner: [isize; 2],
    pub size: [usize; 2],
}

/// Of a crossing with its margins or of a stretch, row by row. Each is the upper half of a finished word.
pub(super) type Colours = [[i16; 2]; 2 * MAX_SIDE];

impl Piece {
    /// With more places at both ends of each axis.
    pub fn padded(self, margins: [usize; 2]) -> Self {
        Self {
            corner: [0, 1].map(|k| self.corner[k] - margins[k] as isize),
            size: [0, 1].map(|k| self.size[k] + 2 * margins[k]),
        }
    }

    /// Each column and row of a part of it, row by row.
    pub fn positions(self, part: Self) -> impl Iterator<Item = [usize; 2]> {
        let [left, top] = [0, 1].map(|k| (part.corner[k] - self.corner[k]) as usize);
        (top..top + part.size[1])
            .flat_map(move |y| (left..left + part.size[0]).map(move |x| [x, y]))
    }

    /// What `of` gives for each column and row of a part of it.
    pub fn colours(self, part: Self, of: impl Fn([usize; 2]) -> [i16; 2]) -> Colours {
        let mut all: Colours = [[0; 2]; _];
        for (colours, at) in all.iter_mut().zip(self.positions(part)) {
            *colours = of(at);
        }
        all
    }
}
