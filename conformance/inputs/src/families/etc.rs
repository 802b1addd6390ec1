//! ETC1, ETC2 and EAC: one or two big-endian 8-byte parts, of colour or of one channel.

use super::{Family, Goal, get, pairs, set};
use crate::{Feature, Format, Random, Scheme};

const ENTRY: &str = "mode, opacity and selector";
const TABLES: &str = "mode, opacity and tables";
const STEP: &str = "table and multiplier";
const SELECTOR: &str = "table and selector";
const BASE: &str = "base";

pub(super) struct Parts {
    scheme: Scheme,
    signed: bool,
    /// The first bit of the colour part, and of each one-channel part.
    colour: Option<u32>,
    channels: &'static [u32],
}

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Individual,
    Differential,
    T,
    H,
    Planar,
}

impl Mode {
    /// How many choices of tables and flip, or of distance, it has.
    fn tables(self) -> u32 {
        match self {
            Self::Individual | Self::Differential => 128,
            Self::T | Self::H => 8,
            Self::Planar => 1,
        }
    }
}

/// A part with its bits numbered as in the specification.
fn part(block: u128, start: u32) -> u128 {
    ((block >> start) as u64).swap_bytes().into()
}

impl Parts {
    pub fn new(format: &Format) -> Self {
        let (colour, channels): (_, &[u32]) = match format.scheme {
            Scheme::Etc2Rgba => (Some(64), &[0]),
            Scheme::EacR => (None, &[0]),
            Scheme::EacRg => (None, &[0, 64]),
            _ => (Some(0), &[]),
        };
        Self { scheme: format.scheme, signed: format.signed, colour, channels }
    }

    fn punches(&self) -> bool {
        self.scheme == Scheme::Etc2Rgba1
    }

    fn modes(&self) -> &'static [Mode] {
        let all = &[Mode::Individual, Mode::Differential, Mode::T, Mode::H, Mode::Planar];
        &all[usize::from(self.punches())..]
    }

    /// ETC2's own modes are those in which red, green or blue overflows.
    fn mode(&self, part: u128) -> Mode {
        let overflows = |low: u32| {
            let offset = (get(part, low..low + 3) ^ 4) as i32 - 4;
            !(0..32).contains(&(get(part, low + 3..low + 8) as i32 + offset))
        };
        match [overflows(56), overflows(48), overflows(40)] {
            _ if get(part, 33..34) == 0 && !self.punches() => Mode::Individual,
            [true, ..] => Mode::T,
            [_, true, _] => Mode::H,
            [.., true] => Mode::Planar,
            _ => Mode::Differential,
        }
    }

    fn colour_feature(&self, kind: &'static str, mode: Mode, opaque: u32, value: u32) -> Feature {
        if self.scheme == Scheme::Etc1 && !matches!(mode, Mode::Individual | Mode::Differential) {
            return Feature::illegal("overflowing differential", [mode as u32]);
        }
        Feature::new(kind, [mode as u32, opaque, value])
    }

    fn colour_features(&self, part: u128) -> [Feature; 2] {
        let (mode, bit) = (self.mode(part), |at| get(part, at..at + 1));
        let tables = match mode {
            Mode::Individual | Mode::Differential => get(part, 34..40) << 1 | bit(32),
            Mode::T => get(part, 34..36) << 1 | bit(32),
            Mode::H => {
                // The order of the two colours is the distance's lowest bit.
                let first =
                    get(part, 56..63) << 5 | bit(52) << 4 | bit(51) << 3 | get(part, 47..50);
                bit(34) << 2 | bit(32) << 1 | u32::from(first >= get(part, 35..47))
            }
            Mode::Planar => 0,
        };
        let opaque = if self.punches() { bit(33) } else { 1 };
        [(TABLES, tables), (ENTRY, bit(16) << 1 | bit(0))]
            .map(|(kind, value)| self.colour_feature(kind, mode, opaque, value))
    }

    fn base(&self, start: u32, base: u32) -> Feature {
        Feature { legal: !(self.signed && base == 0x80), ..Feature::new(BASE, [start, base]) }
    }

    fn step(&self, start: u32, table: u32, multiplier: u32) -> Feature {
        let legal = multiplier > 0 || self.scheme.is_eac();
        Feature { legal, ..Feature::new(STEP, [start, table, multiplier]) }
    }
}

impl Family for Parts {
    fn goals(&self) -> Vec<Goal> {
        let mut features = Vec::new();
        for &mode in self.modes().iter().filter(|_| self.colour.is_some()) {
            for opaque in u32::from(!self.punches())..2 {
                for (kind, count) in [(TABLES, mode.tables()), (ENTRY, 4)] {
                    features.extend((0..count).map(|k| self.colour_feature(kind, mode, opaque, k)));
                }
            }
        }
        for &start in self.channels {
            features.extend((0..256).map(|base| self.base(start, base)));
            features.extend(pairs(16, 16).map(|(table, times)| self.step(start, table, times)));
            features
                .extend(pairs(16, 8).map(|(table, k)| Feature::new(SELECTOR, [start, table, k])));
        }
        features.into_iter().map(Goal::new).collect()
    }

    fn features(&self, block: u128) -> Vec<Feature> {
        let colour = self.colour.iter().flat_map(|&start| self.colour_features(part(block, start)));
        let channels = self.channels.iter().flat_map(|&start| {
            let [selector, table, multiplier, base] =
                [45..48, 48..52, 52..56, 56..64].map(|field| get(part(block, start), field));
            [
                self.base(start, base),
                self.step(start, table, multiplier),
                Feature::new(SELECTOR, [start, table, selector]),
            ]
        });
        colour.chain(channels).collect()
    }

    /// Picks a mode, and draws the colours again until they give it.
    fn shape(&self, mut block: u128, random: &mut Random) -> u128 {
        if let Some(start) = self.colour {
            let mode = random.pick(self.modes());
            while self.mode(part(block, start)) != mode {
                block = set(block, start..start + 32, random.word() as u32);
            }
        }
        block
    }
}
