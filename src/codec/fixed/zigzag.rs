//! The order in which a block's places are visited: one diagonal after another, to and fro.
//!
//! On a *diagonal* x + y is the same, and on a *slant* x - y is. A place's neighbours to the left,
//! above and to the upper left are the latest places on the slants beside its own and on its own, so
//! one value for each slant is all that needs keeping.

/// The diagonal of the corner to the lower right.
pub(super) const LAST_DIAGONAL: i16 = 14;

/// A block has 15, and there is an empty one on either side.
pub(super) const SLANTS: usize = 17;

#[derive(Clone, Copy)]
pub(super) struct Place {
    index: u8,
    slant: u8,
    neighbours: [u8; 2],
}

impl Place {
    /// Counted row by row.
    #[inline(always)]
    pub fn index(self) -> usize {
        usize::from(self.index) % 64
    }

    #[inline(always)]
    pub fn slant(self) -> usize {
        usize::from(self.slant) % 16
    }

    /// The slants of the places to the left and above. One that is outside the block gives way to
    /// the other.
    #[inline(always)]
    pub fn neighbours(self) -> [usize; 2] {
        [usize::from(self.neighbours[0]) % 16, usize::from(self.neighbours[1]) % 16]
    }
}

/// Where each diagonal starts, and all places in order.
static ORDER: ([usize; 16], [Place; 64]) = {
    let (mut starts, mut places) =
        ([64; 16], [Place { index: 0, slant: 0, neighbours: [0; 2] }; 64]);
    let (mut diagonal, mut count) = (0, 0);
    while count < 64 {
        starts[diagonal as usize] = count;
        let mut step = u8::saturating_sub(diagonal, 7);
        while step <= diagonal && step < 8 {
            let y = if diagonal % 2 == 1 { step } else { diagonal - step };
            let x = diagonal - y;
            let slant = 8 + x - y;
            let left = if x == 0 { slant + 1 } else { slant - 1 };
            let up = if y == 0 { left } else { slant + 1 };
            places[count] = Place { index: 8 * y + x, slant, neighbours: [left, up] };
            (step, count) = (step + 1, count + 1);
        }
        diagonal += 1;
    }
    (starts, places)
};

#[inline(always)]
pub(super) fn all_places() -> impl Iterator<Item = Place> {
    ORDER.1.iter().copied()
}

#[inline(always)]
pub(super) fn places(diagonal: i16) -> impl ExactSizeIterator<Item = Place> {
    let (starts, places) = &ORDER;
    places[starts[diagonal as usize]..starts[diagonal as usize + 1]].iter().copied()
}
