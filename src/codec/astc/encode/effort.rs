//! What each effort does.

use std::ops::{Add, Mul};

pub(super) struct Plan {
    /// How many channels to estimate as a second plane.
    pub channels: usize,
    /// How many patterns to estimate with 2, 3 and 4 partitions, and with 2 and a second plane.
    seeds: [usize; 3],
    pub dual_seeds: usize,
    pub patterns: Patterns,
    /// No pattern is tried where one partition leaves a 4x4 block a smaller mean squared error.
    tolerance: f32,
    /// Block modes that leave more bits unused are not estimated, but for sharp edges.
    pub waste: u8,
    /// The most recipes to fit for a block, of those whose estimates are near the best.
    pub candidates: usize,
    pub margin: Margin,
    pub quick: Search,
    pub refinement: Option<Refinement>,
}

/// What the patterns are chosen among.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Patterns {
    Few,
    All,
}

impl Plan {
    /// Whether a block can have more than one fit.
    pub fn has_rivals(&self) -> bool {
        self.candidates * self.quick.starts * self.quick.rounds + self.quick.polish > 1
            || self.refinement.is_some()
    }

    /// The `tolerance` for all of a channel. Larger blocks have more error, whatever is tried.
    #[inline(always)]
    pub fn tolerated(&self, texels: usize) -> f32 {
        self.tolerance * 64.0 * 64.0 * (texels * texels) as f32 / 16.0
    }

    /// Each number of partitions above 1 that is tried, with its number of patterns.
    #[inline(always)]
    pub fn seeds(&self) -> impl Iterator<Item = (usize, usize)> {
        (2..).zip(self.seeds).filter(|&(_, count)| count > 0)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Refinement {
    /// The most fits of one block to refine, of those whose errors are near the best.
    pub finalists: usize,
    pub margin: Margin,
    pub search: Search,
}

/// How much work to spend on one recipe.
#[derive(Clone, Copy)]
pub(super) struct Search {
    pub starts: usize,
    /// Each start is the best of so many spans.
    pub insets: usize,
    /// Quick rounds from each start, and then thorough ones from the best.
    pub rounds: usize,
    pub polish: usize,
    /// How often to go through the points of a grid that is not full, whenever weights are fitted.
    pub passes: usize,
}

/// A factor on the best error.
#[derive(Clone, Copy)]
pub(super) struct Margin(pub f32);

/// An error of 2 in one 8-bit sample.
const SLACK: f32 = 128.0 * 128.0;

impl Margin {
    /// Small errors are mostly the luck of rounding, so the limit also allows a little more.
    #[inline(always)]
    pub fn limit<T: Mul<f32, Output = T> + Add<f32, Output = T>>(self, best: T) -> T {
        best * self.0 + (self.0 - 1.0) * SLACK
    }
}

const fn search(starts: usize, insets: usize, rounds: usize, polish: usize) -> Search {
    Search { starts, insets, rounds, polish, passes: 2 }
}

const fn quick(starts: usize, insets: usize) -> Search {
    search(starts, insets, 1, 0)
}

const fn refine(finalists: usize, margin: f32, search: Search) -> Option<Refinement> {
    Some(Refinement { finalists, margin: Margin(margin), search })
}

macro_rules! plans {
    ($($channels:expr, $seeds:expr, $dual_seeds:expr, $patterns:ident, $tolerance:expr, $waste:expr,
       $candidates:expr, $margin:expr, $quick:expr, $refinement:expr;)+) => {[$(Plan {
        channels: $channels, seeds: $seeds, dual_seeds: $dual_seeds, patterns: Patterns::$patterns,
        tolerance: $tolerance, waste: $waste, candidates: $candidates, margin: Margin($margin),
        quick: $quick, refinement: $refinement,
    }),+]};
}

/// The columns are the fields of [`Plan`]. More candidates and more starts gain the most.
#[rustfmt::skip]
pub(super) static EFFORTS: [Plan; 10] = plans! {
    0, [ 0,  0, 0], 0, Few, 0.0,   4,  1, 1.0,  Search { passes: 1, ..quick(1, 2) }, None;
    1, [ 1,  0, 0], 0, Few, 3.0,   6,  1, 1.0,  quick(1, 4), None;
    1, [ 1,  0, 0], 0, Few, 0.12,  6,  2, 1.2,  quick(1, 4), None;
    1, [ 1,  0, 0], 0, Few, 0.12,  6,  3, 1.35, quick(1, 6), None;
    1, [ 2,  0, 0], 0, All, 0.07,  8,  4, 1.4,  quick(1, 6), None;
    2, [ 2,  1, 0], 1, All, 0.03,  8,  6, 1.4,  quick(1, 6), None;
    2, [ 4,  2, 0], 1, All, 0.0,  10,  9, 1.45, quick(1, 6), refine( 2, 1.1,  search( 2, 8, 2, 1));
    2, [ 8,  4, 1], 1, All, 0.0,  12, 16, 1.55, quick(1, 8), refine( 3, 1.15, search( 3, 8, 2, 1));
    3, [12,  6, 2], 2, All, 0.0,  16, 28, 2.0,  quick(1, 8), refine( 6, 1.25, search( 6, 4, 2, 1));
    4, [32, 16, 8], 4, All, 0.0,  24, 64, 2.0,  quick(2, 8), refine(14, 1.4,  search(16, 3, 2, 2));
};
