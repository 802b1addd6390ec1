//! What each effort does.

#[derive(Clone, Copy)]
pub(super) struct Plan {
    /// Runs of sweeps for the inside of a window. Each goes on from the last, and the best is kept.
    pub inside: &'static [Sweeps],
    /// For the walls between windows.
    pub walls: Sweeps,
    /// The words on each side of a wall that are solved with it.
    pub margin: usize,
    /// Otherwise all words have the same mode.
    pub chooses_modes: bool,
    /// In PVRTC2 only A can be clear and only B opaque. So there alpha has this share of the key that
    /// orders them, which outweighs all colour. Long runs do better with less.
    pub alpha_share: Option<i16>,
    /// How often finished words are polished, at 4 bits per texel. In between they are nudged.
    pub polishes: usize,
}

impl Plan {
    pub fn has_sweeps(&self) -> bool {
        self.walls.rounded > 0
    }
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

const fn sweeps(smooth: usize, rounded: usize) -> Sweeps {
    Sweeps { smooth, rounded, hard: false }
}

const fn hard(smooth: usize, rounded: usize) -> Sweeps {
    Sweeps { smooth, rounded, hard: true }
}

const fn plan(inside: &'static [Sweeps], walls: Sweeps, margin: usize) -> Plan {
    Plan { inside, walls, margin, chooses_modes: true, alpha_share: Some(32), polishes: 0 }
}

const fn long(polishes: usize, inside: &'static [Sweeps]) -> Plan {
    Plan { alpha_share: Some(21), polishes, ..plan(inside, hard(24, 12), 2) }
}

/// Long runs vary by more than they gain, so the last efforts have the same walls and add runs.
pub(super) const EFFORTS: [Plan; 10] = [
    Plan { chooses_modes: false, alpha_share: None, ..plan(&[sweeps(0, 0)], sweeps(0, 0), 0) },
    Plan { chooses_modes: false, alpha_share: None, ..plan(&[sweeps(0, 1)], sweeps(0, 1), 0) },
    plan(&[sweeps(1, 1)], sweeps(1, 1), 1),
    plan(&[sweeps(3, 1)], sweeps(3, 1), 1),
    plan(&[sweeps(7, 2)], sweeps(4, 1), 1),
    Plan { polishes: 2, ..plan(&[sweeps(7, 2), hard(7, 5)], sweeps(4, 1), 1) },
    long(2, &[hard(28, 10)]),
    long(3, &[hard(28, 10), hard(64, 20)]),
    long(4, &[hard(28, 10), hard(64, 20), hard(112, 40)]),
    long(5, &[hard(28, 10), hard(64, 20), hard(112, 40), hard(280, 100)]),
];
