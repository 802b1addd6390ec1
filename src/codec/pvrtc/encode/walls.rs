//! Remembers the latest walls, since the windows around one would each solve it again.

use super::piece::Colours;

/// Enough for the neighbours in a square of 16 windows. The stack has room for few more.
const REMEMBERED: usize = 28;

/// Where a piece of a wall is in its level, in words.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Site {
    pub slice: usize,
    pub corner: [usize; 2],
    pub size: [usize; 2],
}

pub(super) struct Walls {
    ring: [Option<(Site, Colours)>; REMEMBERED],
    next: usize,
}

impl Walls {
    pub fn new() -> Self {
        Self { ring: [None; _], next: 0 }
    }

    pub fn get_or_solve(&mut self, site: Site, solve: impl FnOnce() -> Colours) -> Colours {
        if let Some((_, colours)) = self.ring.iter().flatten().find(|(known, _)| *known == site) {
            return *colours;
        }
        let colours = solve();
        self.ring[self.next] = Some((site, colours));
        self.next = (self.next + 1) % REMEMBERED;
        colours
    }
}
