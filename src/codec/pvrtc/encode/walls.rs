//! Remembers the latest walls, since the windows around one would each solve it again.

use super::patch::MAX_SIDE;

/// Enough for those that a square of 16 windows shares.
const REMEMBERED: usize = 40;

/// The colours of a crossing or a stretch, row by row, each as the upper half of a finished word.
pub(super) type Wall = [[i16; 2]; 2 * MAX_SIDE];

/// Where a wall is in its level, in words.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Site {
    pub slice: usize,
    pub corner: [usize; 2],
    pub size: [usize; 2],
}

pub(super) struct Walls {
    ring: [Option<(Site, Wall)>; REMEMBERED],
    next: usize,
}

impl Walls {
    pub fn new() -> Self {
        Self { ring: [None; _], next: 0 }
    }

    pub fn get_or_solve(&mut self, site: Site, solve: impl FnOnce() -> Wall) -> Wall {
        if let Some((_, wall)) = self.ring.iter().flatten().find(|(known, _)| *known == site) {
            return *wall;
        }
        let wall = solve();
        self.ring[self.next] = Some((site, wall));
        self.next = (self.next + 1) % REMEMBERED;
        wall
    }
}
