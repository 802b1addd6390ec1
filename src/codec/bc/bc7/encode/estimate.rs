//! Estimates each variant's error from a block's moments.
//!
//! An estimate has three terms: the spread across the lines, which stays; a share of the spread
//! along them, which so few indices miss; and a floor from rounding the endpoints.

use super::variant::Variant::{self, *};
use crate::codec::bc::bptc::rank::Shortlist;
use crate::codec::line::{Along, Moments, unless_opaque};
use crate::simd::{F32, I16, Mask, Simd, each, sum};

/// The constants of a variant's estimate. They were fitted to photographs, game textures and
/// sprites. Evenly spread texels would give shares of `1 / top²`; a subset has few, which gives less.
pub(super) struct Model {
    pub share: f32,
    /// The share for the channel that has indices of its own.
    single_share: f32,
    pub floor: f32,
}

#[inline(always)]
pub(super) fn model(variant: Variant) -> Model {
    let (share, single_share, floor) = match variant {
        Mode0 => (0.006, 0.0, 300.0),
        Mode1 => (0.0085, 0.0, 19.5),
        Mode2 => (0.017, 0.0, 210.0),
        Mode3 | Mode3Stepped => (0.025, 0.0, 4.7),
        Mode4FineSingle => (0.075, 0.0077, 110.0),
        Mode4FineColour => (0.012, 0.055, 150.0),
        Mode5 => (0.08, 0.07, 6.0),
        Mode6 | Mode6Opaque | Mode6Clear => (0.0035, 0.0, 7.0),
        Mode7 | Mode7Clear => (0.032, 0.0, 130.0),
    };
    Model { share, single_share, floor }
}

/// The estimate for what is ruled out.
pub(super) const NEVER: f32 = 1e30;
pub(super) const ROTATED: [Variant; 3] = [Mode5, Mode4FineSingle, Mode4FineColour];

/// A way to code each lane's block.
#[derive(Clone, Copy)]
pub(super) struct Candidate<S: Simd> {
    pub estimate: F32<S>,
    pub variant: I16<S>,
    /// The partition or the rotation.
    pub shape: I16<S>,
}

impl<S: Simd> Candidate<S> {
    #[inline(always)]
    pub fn new(estimate: F32<S>, variant: Variant, shape: I16<S>) -> Self {
        Self { estimate, variant: I16::splat(shape.simd(), variant as i16), shape }
    }

    /// Takes another variant in some lanes.
    #[inline(always)]
    fn or(self, lanes: Mask<S>, variant: Variant) -> Self {
        Self {
            variant: lanes.select(I16::splat(self.shape.simd(), variant as i16), self.variant),
            ..self
        }
    }

    #[inline(always)]
    pub fn better(self, other: Self) -> Self {
        let [variant, shape] = other
            .estimate
            .lt(self.estimate)
            .select([other.variant, other.shape], [self.variant, self.shape]);
        Self { estimate: self.estimate.min(other.estimate), variant, shape }
    }
}

/// How well one line serves each lane's block.
pub(super) struct Whole<S: Simd> {
    pub candidate: Candidate<S>,
    /// The spread across the line.
    pub across: F32<S>,
    /// What its indices are expected to miss. That is far less where the texels are evenly spaced, as
    /// in an image that has been through BC1.
    missed: F32<S>,
    /// The least of the spread along it that a partition is likely to leave.
    pub least_along: F32<S>,
}

impl<S: Simd> Whole<S> {
    /// What partitions' floors rise by where one pass must fit them and nothing is measured. For
    /// texels that lie on the line, a partition is a gamble.
    #[inline(always)]
    pub fn one_pass_handicap(&self) -> F32<S> {
        (self.missed * 0.7 - self.across * 2.0).max(0.0) + 4.0
    }
}

/// What is known of a batch of blocks before anything is fitted.
pub(super) struct Estimator<'a, S: Simd> {
    pub moments: &'a Moments<S, 4>,
    /// From [`crate::codec::line::between`].
    pub between: [F32<S>; 4],
    pub weights: [f32; 4],
    /// Where every alpha is 255, and where every alpha is 0. Such blocks must stay so.
    pub opaque: Mask<S>,
    pub clear: Mask<S>,
    /// Whether any lane that needs a job is not opaque.
    pub has_alpha: bool,
    /// A bit for each mode that an opaque block may take.
    pub opaque_modes: u8,
}

impl<S: Simd> Estimator<'_, S> {
    /// Mode 6: one line through all four channels.
    #[inline(always)]
    pub fn whole(&self) -> Whole<S> {
        let (along, across) =
            if self.has_alpha { self.spreads([0, 1, 2, 3]) } else { self.spreads([0, 1, 2]) };
        let missed = along.missed(model(Mode6).share);
        let estimate = across + missed + self.floor(Mode6);
        let candidate = Candidate::new(estimate, Mode6, I16::splat(across.simd(), 0))
            .or(self.opaque, Mode6Opaque)
            .or(self.clear, Mode6Clear);
        let between = sum!(4, |c| self.between[c]) * (1.0 / 16.0);
        Whole {
            candidate,
            across,
            missed,
            least_along: Along { between, ..along }.least_when_split(),
        }
    }

    /// Modes 4 and 5, in each rotation: one line through three channels and one for the fourth.
    #[inline(always)]
    pub fn rotated(&self) -> [[Candidate<S>; 3]; 4] {
        let floors: [_; 3] = each!(|k| self.allowed_floor(ROTATED[k]));
        let spreads = [
            self.spreads([0, 1, 2]),
            self.spreads([3, 1, 2]),
            self.spreads([0, 3, 2]),
            self.spreads([0, 1, 3]),
        ];
        each!(|rotation| each!(|k| {
            let ((along, across), model) = (spreads[rotation], model(ROTATED[k]));
            let c = (rotation + 3) % 4;
            let single = self.along(self.variance(c), [c]).missed(model.single_share);
            let estimate = across + along.missed(model.share) + single + floors[k];
            Candidate::new(estimate, ROTATED[k], I16::splat(across.simd(), rotation as i16))
        }))
    }

    /// The head of a variant's shortlist.
    #[inline(always)]
    pub fn partitioned(&self, variant: Variant, shortlist: &Shortlist<S>) -> Candidate<S> {
        let candidate = Candidate::new(shortlist.estimate, variant, shortlist.partition);
        if variant == Mode7 { candidate.or(self.clear, Mode7Clear) } else { candidate }
    }

    /// The part of the estimate that no partition changes.
    #[inline(always)]
    pub fn partitioned_floor(&self, variant: Variant) -> F32<S> {
        let s = self.moments.count.simd();
        let (floor, never) = (self.allowed_floor(variant), F32::splat(s, NEVER));
        if variant == Mode7 {
            return floor;
        }
        // The other modes make every texel opaque.
        let shortfall = self.moments.sums[3] - 16.0 * 255.0;
        let alpha_error = self.variance(3) + shortfall * shortfall * (self.weights[3] / 16.0);
        self.clear.select(never, floor + alpha_error)
    }

    /// Whether some lane may take a variant.
    #[inline(always)]
    pub fn allows(&self, variant: Variant) -> bool {
        self.has_alpha || self.allows_opaque(variant)
    }

    #[inline(always)]
    fn allows_opaque(&self, variant: Variant) -> bool {
        self.opaque_modes >> variant.number() & 1 == 1
    }

    /// A variant's floor, or `NEVER` where the plan rules it out.
    #[inline(always)]
    fn allowed_floor(&self, variant: Variant) -> F32<S> {
        let (s, floor) = (self.moments.count.simd(), self.floor(variant));
        let when_opaque = if self.allows_opaque(variant) { floor } else { NEVER };
        self.opaque.select(F32::splat(s, when_opaque), F32::splat(s, floor))
    }

    #[inline(always)]
    pub fn floor(&self, variant: Variant) -> f32 {
        model(variant).floor * (self.weights[0] + self.weights[1] + self.weights[2]) / 3.0
    }

    /// A channel's weighted sum of squares about its mean.
    #[inline(always)]
    fn variance(&self, channel: usize) -> F32<S> {
        self.moments.scatter[channel][channel] * (self.weights[channel] / 16.0)
    }

    /// The spread of some channels along their best line, and across it.
    #[inline(always)]
    fn spreads<const C: usize>(&self, channels: [usize; C]) -> (Along<S>, F32<S>) {
        let weights = each!(|c| F32::splat(self.moments.count.simd(), self.weights[c] / 16.0));
        let [along, across] = self.moments.spreads_among(weights, C, |k| channels[k]);
        (self.along(along, channels), across)
    }

    #[inline(always)]
    fn along<const C: usize>(&self, spread: F32<S>, channels: [usize; C]) -> Along<S> {
        let between = sum!(C, |k| self.between[channels[k]]) * (1.0 / 16.0);
        Along { spread, between: unless_opaque(between, self.opaque) }
    }
}
