//! Fits the line of one plane, in a single pass.

use crate::codec::astc::encode::domain::Domain;
use crate::codec::astc::encode::ladder::{Ladder, Level};
use crate::codec::line::{All, Indices, Line, Moments, Palette, Positions, Subset, project_lifted};
use crate::simd::{I16, Mask, Simd, each, sum};

/// Ends are bytes, whichever of them the block can hold.
const PALETTE: Palette = Palette::replicated(8, &[], 4);

/// What each lane's block can hold.
pub(super) struct Precision<'a, S: Simd> {
    pub ladder: &'a Ladder<S>,
    /// The last weight.
    pub top: I16<S>,
    /// Where ends are a base and an offset. There the ladder must have one of every two values.
    pub offsets: Mask<S>,
    pub domain: Domain,
}

impl<S: Simd> Precision<'_, S> {
    /// The ranks of each channel's values, and the weights. Channels that are `apart` belong to
    /// the other plane.
    #[inline(always)]
    pub fn fit<const C: usize>(
        &self,
        subset: &Subset<S, All, C>,
        moments: &Moments<S, C>,
        apart: [Mask<S>; C],
    ) -> ([[I16<S>; 2]; C], Indices<S>) {
        let step = self.top.to_f32().divide_into(PALETTE.top.into());
        let (widen, narrow) = ((step * 4096.0).round(), step.divide_into(32767.0).round());
        // The outermost texels start a little beyond the first and the last level.
        let beyond = step * 0.15 + 0.05;
        let span = [beyond * -1.0, beyond + f32::from(PALETTE.top)];
        let start = Positions::of(subset, moments).spread(&All, PALETTE.top, span);
        let start = each!(|texel| start[texel].mul_q15(narrow).mul_q12(widen));
        let levels = self.round(&Line::solve(subset, moments, &PALETTE, &start).ends, apart);

        let ends = each!(|e| each!(|c| levels[c][e][1]));
        let lift = each!(|c| self.domain.shortfall((ends[0][c] + ends[1][c]) << 5));
        let fine = project_lifted(subset, &PALETTE, &ends, lift);
        (each!(|c| each!(|e| levels[c][e][0])), each!(|texel| fine[texel].mul_q15(narrow)))
    }

    /// For each channel's fixed-point ends, the ranks of its values and the bytes that they stand for.
    #[inline(always)]
    fn round<const C: usize>(
        &self,
        ends: &[[I16<S>; 2]; C],
        apart: [Mask<S>; C],
    ) -> [[Level<S>; 2]; C] {
        let bytes: [_; C] = each!(|c| {
            let [first, last] = each!(|e| ((ends[c][e] + 32) >> 6).clamp(0, 255));
            [first, last.clamp(first - 31, first + 31)]
        });
        let swap = falls(&bytes, apart);
        let any = each!(|k| I16::splat(self.top.simd(), [0, 255][k]));
        let levels: [[_; 2]; C] = each!(|c| {
            let bytes @ [base, last] = swap.select([bytes[c][1], bytes[c][0]], bytes[c]);
            // The base's top bit moves to the offset's value, and each value's lowest bit is ignored.
            let halves = [base & 127, (base >> 7) << 6 | (last - base) & 63];
            each!(|e| {
                let wanted = self.offsets.select((halves[e] << 7) + 32, ends[c][e]);
                let [rank, value] = self.ladder.nearest_colour(wanted, any);
                [rank, self.offsets.select(bytes[e], value)]
            })
        });
        let swap = falls(&each!(|c| each!(|e| levels[c][e][1])), apart);
        each!(|c| swap.select([levels[c][1], levels[c][0]], levels[c]))
    }
}

/// Where the lighter end comes first, which a decoder would take for blue contraction.
#[inline(always)]
fn falls<S: Simd, const C: usize>(ends: &[[I16<S>; 2]; C], apart: [Mask<S>; C]) -> Mask<S> {
    sum!(C.min(3), |c| (!apart[c]).then(ends[c][1] - ends[c][0])).lt(0)
}
