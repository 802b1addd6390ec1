//! What each effort does.

use super::variant::Variant;
use crate::codec::bc::bptc::rank::{STRAIGHT_CUTS, TWO_SUBSETS, Tour};
use crate::codec::line::Search;

#[derive(Clone, Copy)]
pub(super) struct Plan {
    /// A bit for each mode that an opaque block may take. With mode 6 alone, such blocks need no estimate.
    pub opaque_modes: u8,
    /// The partitions with two subsets that are ranked.
    pub pairs: &'static Tour,
    /// The most partitions to try in each mode with two subsets, and in each with three.
    pub partitions: [usize; 2],
    /// Everything whose estimate is within this factor of the best is fitted.
    pub margin: f32,
    /// Without a search, only the best estimate is fitted, in one pass and unmeasured.
    pub quick: Option<Search>,
    pub refinement: Option<Refinement>,
}

/// A plan's search, as one variant takes it.
pub(super) fn search_for(variant: Variant, search: Search) -> Search {
    match variant {
        // With only odd endpoints, a start is cheap, and its rounding is much a matter of luck.
        Variant::Mode6Opaque => search.at_least(2),
        // A subset may lack either end of the line.
        Variant::Mode3Stepped => search.at_least(3),
        _ => search,
    }
}

#[derive(Clone, Copy)]
pub(super) struct Refinement {
    /// The most fits of one block to refine.
    pub finalists: usize,
    /// A fit is refined if its error is within this factor of the best.
    pub margin: f32,
    pub search: Search,
}

/// What a margin allows besides its factor. Small errors are mostly the luck of rounding, and say
/// little about what another fit might reach.
pub(super) const fn slack(margin: f32) -> f32 {
    (margin - 1.0) * 16.0
}

const fn plan(
    partitions: [usize; 2],
    margin: f32,
    quick: Option<Search>,
    refinement: Option<Refinement>,
) -> Plan {
    // For an opaque block, mode 3 is mode 7 with finer endpoints.
    Plan { opaque_modes: !(1 << 7), pairs: &TWO_SUBSETS, partitions, margin, quick, refinement }
}

const fn refine(
    finalists: usize,
    margin: f32,
    starts: usize,
    rounds: usize,
    polish_every: usize,
) -> Option<Refinement> {
    let search = Search::new(starts, rounds).polish_every(polish_every);
    Some(Refinement { finalists, margin, search })
}

pub(super) const EFFORTS: [Plan; 10] = [
    Plan { opaque_modes: 1 << 6, ..plan([0, 0], 1.0, None, None) },
    Plan { opaque_modes: 1 << 1 | 1 << 6, pairs: &STRAIGHT_CUTS, ..plan([1, 0], 1.0, None, None) },
    plan([1, 0], 1.0, Some(Search::new(1, 1)), None),
    plan([1, 1], 1.1, Some(Search::new(1, 1)), refine(1, 1.1, 3, 1, usize::MAX)),
    plan([2, 1], 1.35, Some(Search::new(1, 1)), refine(2, 1.1, 3, 1, 3)),
    plan([3, 2], 1.6, Some(Search::new(1, 1)), refine(2, 1.15, 5, 1, 5)),
    plan([4, 2], 2.0, Some(Search::new(1, 1)), refine(3, 1.25, 10, 1, 5)),
    plan([8, 4], 2.5, Some(Search::new(1, 1)), refine(4, 1.4, 15, 1, 5)),
    plan([8, 4], 3.0, Some(Search::new(3, 1)), refine(4, 1.4, 15, 2, 5)),
    plan([24, 12], 5.0, Some(Search::new(7, 1)), refine(4, 1.5, 30, 2, 5)),
];
