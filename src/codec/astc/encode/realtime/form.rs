//! The few block modes and endpoint modes of the real-time encoder, and which a block takes.

use super::Words;
use crate::codec::line::{Along, Moments, between, unless_opaque};
use crate::codec::texels::RgbaBounds;
use crate::simd::{F32, I16, Mask, Simd, each, sum, unrolled};

/// The block modes, which all have a full grid: 16 levels, 8 levels, two planes of 4 levels, and for grey 32 levels.
const MODE_FIELDS: [i16; 4] = [0x242, 0x053, 0x442, 0x253];
const TOPS: [i16; 4] = [15, 7, 3, 31];
const COARSE: i16 = 1;
const DUAL: i16 = 2;
const FINEST: i16 = 3;

/// For each block mode and class, the place in `RANGES` of the finest range that there is room for.
const ROOM: [u8; 16] = [0, 0, 1, 3, 0, 0, 0, 1, 0, 0, 2, 3, 0, 1, 0, 0];

/// The share of the scatter along a line that 32, 16, 8 and 4 levels miss.
const FINEST_SHARE: f32 = 0.0013;
const FINE_SHARE: f32 = 0.005;
const COARSE_SHARE: f32 = 0.016;
const DUAL_SHARE: f32 = 0.05;
/// What a channel's scatter gains from the coarse ends that 64 bits of weights leave room for.
const RGB_ROUNDING: i16 = 20;
const RGBA_ROUNDING: i16 = 300;
/// The same for 80 bits. It also keeps them from lines too short to have 32 steps.
const GREY_ROUNDING: f32 = 4.0;
/// Below this range in every channel, fitted ends are close enough for an offset.
const SHORT: i16 = 28;

/// How each lane's block is laid out.
pub(super) struct Form<S: Simd> {
    /// A place in [`MODE_FIELDS`].
    mode: I16<S>,
    /// The channel that has the second plane, or -1.
    apart: I16<S>,
    /// Of the endpoint mode: 1 less than its pairs of values.
    pub class: I16<S>,
    /// Where ends are a base and an offset.
    pub offsets: Mask<S>,
    /// Of the colour values: a place in `RANGES`.
    pub range: I16<S>,
    /// The weighted sum of squared errors that it is expected to leave.
    pub estimate: F32<S>,
}

impl<S: Simd> Form<S> {
    /// The first class that holds the channels, and the block mode whose estimate is least. An estimate
    /// is the spread across the lines, a share of the spread along them, and the rounding of their ends.
    #[inline(always)]
    pub fn choose<const C: usize>(
        bounds: &RgbaBounds<S>,
        moments: &Moments<S, C>,
        weights: [F32<S>; C],
        opaque: Mask<S>,
    ) -> Self {
        let (s, Moments { scatter, sums, .. }) = (weights[0].simd(), moments);
        let tint = sum!(2, |c| {
            let shift = sums[c] - sums[2];
            scatter[c][c] - scatter[c][2] + (scatter[2][2] - scatter[c][2]) + shift * shift
        });
        let (grey, [low, high]) = (tint.lt(0.5), bounds);
        let [red, green, blue] = each!(|c| high[c] - low[c]);
        let offsets = red.max(green).max(blue).lt(SHORT) & opaque & !grey;
        let rounding = opaque.select(I16::splat(s, RGB_ROUNDING), I16::splat(s, RGBA_ROUNDING));
        let rounding = (!(grey | offsets)).then(rounding).to_f32() * sum!(C, |c| weights[c]);

        let ([spread, across], between) =
            (moments.spreads(weights), between(moments, bounds, weights));
        // With a constant, `between` need not be worked out for three channels.
        let opaque = if C < 4 { Mask::splat(s, true) } else { opaque };
        let between: [_; C] = each!(|c| unless_opaque(between[c], opaque));
        let whole = Along { spread, between: sum!(C, |c| between[c]) };
        let (fine, coarse) = (whole.missed(FINE_SHARE) + rounding, whole.missed(COARSE_SHARE));
        let (mut single, mut along) = (coarse.lt(fine).then(COARSE), fine.min(coarse));
        if grey.any() {
            let finest = whole.missed(FINEST_SHARE) + sum!(C, |c| weights[c]) * GREY_ROUNDING;
            let better = grey & finest.lt(along);
            (single, along) =
                (better.select(I16::splat(s, FINEST), single), better.select(finest, along));
        }
        let (mut least, mut apart) = (across + along, I16::splat(s, -1));
        unrolled!(C, |channel| {
            let [spread, across] = moments.spreads_without(channel, weights);
            let others = Along { spread, between: whole.between - between[channel] };
            let own = Along {
                spread: scatter[channel][channel] * weights[channel],
                between: between[channel],
            };
            let estimate = across + (others.missed(DUAL_SHARE) + own.missed(DUAL_SHARE)) + rounding;
            let better = estimate.lt(least) & if channel == 3 { !opaque } else { !grey };
            apart = better.select(I16::splat(s, channel as i16), apart);
            least = better.select(estimate, least);
        });
        let mode = apart.lt(0).select(single, I16::splat(s, DUAL));
        let class = (!grey).then(2) + (!opaque).then(1);
        let range = ((mode << 2) + class).look_up(ROOM);
        Self { mode, apart, class, offsets, range, estimate: least * (1.0 / 16.0) }
    }

    /// The last weight.
    #[inline(always)]
    pub fn top(&self) -> I16<S> {
        self.mode.look_up_words(TOPS)
    }

    /// Where it has 32 levels.
    #[inline(always)]
    pub fn is_finest(&self) -> Mask<S> {
        self.mode.eq(FINEST)
    }

    #[inline(always)]
    pub fn is_dual(&self) -> Mask<S> {
        self.mode.eq(DUAL)
    }

    /// Where a channel has the second plane.
    #[inline(always)]
    pub fn is_apart(&self, channel: usize) -> Mask<S> {
        self.apart.eq(channel as i16)
    }

    /// A block with only its header. An endpoint mode is 4 times its class, and 1 more for offsets.
    #[inline(always)]
    pub fn head(&self) -> Words<S> {
        let endpoint_mode = (self.class << 2) + self.offsets.then(1);
        let mut words = [I16::splat(self.mode.simd(), 0); 8];
        words[0] = self.mode.look_up_words(MODE_FIELDS) | endpoint_mode << 13;
        words[1] = endpoint_mode >> 3;
        words[3] = self.apart.max(0) << 14;
        words
    }
}
