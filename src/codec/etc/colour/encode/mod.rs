//! Encodes a colour part: each mode makes its best offer, and the least error wins.
//!
//! A modifier adds the same to all three channels. So, until an entry is clamped, a texel's error
//! splits into one of hue, which only the base colour decides, and one of brightness, or *luma*, which
//! is a problem in one dimension. Candidates are predicted that way, then measured exactly and moved a
//! step at a time for as long as that helps, which also finds what clamping can gain.

mod edge;
mod effort;
mod flat;
mod pair;
mod plane;
mod predict;
mod realtime;
mod subblocks;
mod texels;

use crate::codec::etc::Alpha;
use crate::codec::etc::bits::Bits;
use crate::codec::later::Later;
use crate::codec::texels::{RgbaRows, colour_bounds};
use crate::format::Scheme;
use crate::simd::Simd;
use crate::{Effort, EncodeOptions, Format};
use effort::{EFFORTS, Plan};
use texels::{Metric, Texels};

pub(in crate::codec::etc) struct Encoder {
    plan: Plan,
    realtime: bool,
    metric: Metric,
    ways: flat::Ways,
    /// Whether there are the T, H and planar modes.
    etc2: bool,
    /// Whether an alpha part goes with the colour part.
    has_alpha: bool,
    /// With punchthrough alpha, which has no individual mode: the least alpha of an opaque texel.
    opaque: Option<i16>,
}

impl Encoder {
    pub fn new(format: Format, options: &EncodeOptions) -> Self {
        let opaque = (Alpha::of(format) == Alpha::Punchthrough).then(|| options.least_opaque());
        let (metric, etc2) = (Metric::new(options.weights), format.scheme() == Scheme::Etc2);
        Self {
            plan: *options.effort.pick(&EFFORTS),
            realtime: options.effort == Effort::REALTIME && opaque.is_none(),
            ways: flat::Ways::new(metric.weights, opaque.is_none(), etc2),
            metric,
            etc2,
            has_alpha: Alpha::of(format) == Alpha::Smooth,
            opaque,
        }
    }

    pub fn prepare() {
        flat::prepare();
    }

    #[inline(always)]
    pub fn encode<S: Simd>(&self, rows: &RgbaRows<S>, first: usize, later: &mut Later) -> Bits<S> {
        if self.realtime {
            return realtime::encode(rows, self, first, later);
        }
        let mut texels = Texels::new(rows, &self.metric, self.opaque);
        let mut best = subblocks::encode(&mut texels, &self.plan.subblocks, self.opaque.is_none());
        flat::offer(colour_bounds(rows), texels.holed, self, &mut best);
        if self.etc2 {
            plane::offer(&texels, self.plan.plane_steps, &mut best);
            if self.plan.pair.splits > 0 {
                pair::offer(&texels, &self.plan.pair, &mut best);
            }
        }
        best.value
    }
}
