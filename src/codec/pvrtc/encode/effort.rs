//! What each effort does.

use super::start::{Alpha, Key};

#[derive(Clone, Copy)]
pub(super) struct Plan {
    /// The runs for the inside of a window, and for the walls between windows. Each after the first is
    /// crossed with the best before it.
    pub inside: &'static [Run],
    pub walls: &'static [Run],
    /// The words on each side of a wall that are solved with it. `piece::Colours` has room for 2.
    pub margin: usize,
    /// Otherwise all words have the same mode.
    pub chooses_modes: bool,
    /// How often finished words are polished, at 4 bits per texel. In between they are nudged.
    pub polishes: usize,
}

impl Plan {
    pub fn has_sweeps(&self) -> bool {
        self.walls[0].sweeps.rounded > 0
    }
}

#[derive(Clone, Copy)]
pub(super) struct Run {
    /// Without a key to start from, it goes on from the best so far.
    pub start: Option<Key>,
    pub sweeps: Sweeps,
}

/// How many sweeps leave the colours unrounded, and how many then round them.
#[derive(Clone, Copy)]
pub(super) struct Sweeps {
    pub smooth: usize,
    pub rounded: usize,
    /// Whether PVRTC2 tries hard transitions, at 4 bits per texel.
    pub hard: bool,
}

/// How one sweep moves the colours.
#[derive(Clone, Copy)]
pub(super) struct Sweep {
    pub number: usize,
    pub rounds: bool,
    /// How many times as far as least squares says. The weights follow, so the best is further on.
    pub overshoot: f32,
    /// The most that a colour is shaken by, as a share of the way from A to B.
    pub heat: f32,
    /// The most that each channel is also shaken by, in steps of the format. Where A and B are close,
    /// nothing else gets a rounded colour to the next step.
    pub jolt: f32,
}

impl Sweeps {
    pub fn each(self) -> impl Iterator<Item = Sweep> {
        let smooth = (0..self.smooth).map(move |number| {
            // The last tenth lets the colours settle.
            let heat = 0.15 * warmth(number, 0.9 * self.smooth as f32);
            let overshoot = if number == 0 { 1.4 } else { 1.85 };
            Sweep { number, rounds: false, overshoot, heat, jolt: 0.0 }
        });
        let rounded = (0..self.rounded).map(move |done| {
            // Here the last four do.
            let warmth = warmth(done, (self.rounded as f32 - 3.0).max(1.0));
            let overshoot = if warmth > 0.0 { 1.5 } else { 1.15 };
            Sweep {
                number: self.smooth + done,
                rounds: true,
                overshoot,
                heat: 0.0,
                jolt: 0.3 * warmth,
            }
        });
        smooth.chain(rounded)
    }
}

/// Falls from 1 to 0 over `span` sweeps.
fn warmth(done: usize, span: f32) -> f32 {
    (1.0 - (done + 1) as f32 / span).max(0.0).sqrt()
}

/// For the seams of a cross.
pub(super) const SETTLING: Run = more(0, 4);

/// The shares differ, so that opposed channels do not cancel.
const QUICK: Key = Key { colour: [5, 7, 3], alpha: Alpha::Plain, counts_holes: false };
pub(super) const USUAL: Key = Key { alpha: Alpha::ToSuit(32), ..QUICK };
/// Long runs do better with less of alpha. Some places do better without holes.
const PATIENT: Key = Key { alpha: Alpha::ToSuit(21), counts_holes: true, ..QUICK };
/// Each of these suits some places that the others do not.
const RED: Key = Key { colour: [12, 2, 1], alpha: Alpha::Leading, ..QUICK };
const GREEN: Key = Key { colour: [1, 12, 2], ..PATIENT };
const BLUE: Key = Key { colour: [2, 1, 12], alpha: Alpha::Holes, ..QUICK };

const fn soft(key: Key, smooth: usize, rounded: usize) -> Run {
    Run { start: Some(key), sweeps: Sweeps { smooth, rounded, hard: false } }
}

const fn hard(key: Key, smooth: usize, rounded: usize) -> Run {
    Run { start: Some(key), sweeps: Sweeps { smooth, rounded, hard: true } }
}

const fn more(smooth: usize, rounded: usize) -> Run {
    Run { start: None, sweeps: Sweeps { smooth, rounded, hard: true } }
}

const fn quick(runs: &'static [Run]) -> Plan {
    Plan { inside: runs, walls: runs, margin: 0, chooses_modes: false, polishes: 0 }
}

const fn plan(inside: &'static [Run], walls: &'static [Run]) -> Plan {
    Plan { inside, walls, margin: 1, chooses_modes: true, polishes: 0 }
}

/// The long efforts take the first few of these. Many short runs gain more than a few long ones.
#[rustfmt::skip]
const INSIDE: [Run; 26] = [
    hard(PATIENT, 24, 8), hard(RED, 8, 4), hard(USUAL, 8, 4),
    hard(BLUE, 8, 4), more(28, 10), more(14, 6),
    hard(GREEN, 14, 6), more(14, 6), hard(PATIENT, 14, 6), more(14, 6), more(28, 10), more(14, 6), more(14, 6),
    hard(RED, 28, 10), hard(BLUE, 28, 10), more(14, 6), hard(USUAL, 28, 10), more(28, 10), more(14, 6),
    more(64, 20), more(14, 6), hard(GREEN, 28, 10), more(28, 10), more(14, 6), more(14, 6), more(14, 6),
];

/// Other walls may happen to be worse by more than further runs gain, so the long efforts share these.
const WALLS: [Run; 5] =
    [hard(PATIENT, 12, 6), hard(RED, 6, 3), hard(USUAL, 6, 3), hard(BLUE, 6, 3), more(16, 8)];

const fn long(runs: usize, polishes: usize) -> Plan {
    Plan { margin: 2, polishes, ..plan(INSIDE.split_at(runs).0, &WALLS) }
}

pub(super) const EFFORTS: [Plan; 10] = [
    quick(&[soft(QUICK, 0, 0)]),
    quick(&[soft(USUAL, 0, 1)]),
    plan(&[soft(USUAL, 1, 1)], &[soft(USUAL, 2, 1)]),
    plan(&[soft(USUAL, 3, 1)], &[soft(USUAL, 3, 1)]),
    plan(&[hard(USUAL, 7, 2)], &[hard(USUAL, 4, 2)]),
    Plan { polishes: 2, ..plan(&[hard(USUAL, 7, 2), more(7, 5)], &[hard(USUAL, 4, 2)]) },
    long(3, 2),
    long(6, 3),
    long(13, 4),
    long(26, 5),
];
