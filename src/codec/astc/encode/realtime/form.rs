//! The few block modes and endpoint modes of the real-time encoder, and which a block takes.

use super::Realtime;
use crate::codec::astc::block_mode::BlockMode;
use crate::codec::astc::encode::colours::family::{GREY, GREY_ALPHA, RGB, RGBA};
use crate::codec::astc::encode::ladder::Ladder;
use crate::codec::astc::endpoints::EndpointMode;
use crate::codec::astc::pack::Header;
use crate::codec::astc::sequence::Range;
use crate::codec::line::{Along, Moments, between};
use crate::codec::texels::RgbaBounds;
use crate::simd::{F32, I16, Mask, Simd, each, sum, unrolled};

/// The block modes, which all have a full grid: 16 levels, 8 levels, and two planes of 4 levels
/// with each channel in turn on the second.
const MODE_FIELDS: [usize; 6] = [0x242, 0x053, 0x442, 0x442, 0x442, 0x442];
const COARSE: i16 = 1;
const DUAL: i16 = 2;

/// The endpoint modes: one for each class, and RGB as a base and an offset.
const ENDPOINT_MODES: [i16; 5] = [GREY, GREY_ALPHA, RGB, RGBA, RGB + 1];

/// The ranges that those modes leave room for, of 256, 192, 160 and 48 levels, and the most values
/// in each. Packing is quick only with these as constants.
pub(super) const COLOUR_RANGES: [(Range, usize); 4] =
    [(Range(20), 8), (Range(19), 8), (Range(18), 6), (Range(13), 8)];

/// The share of the scatter along a line that 16 levels miss, that 8 do, and that 4 do.
const FINE_SHARE: f32 = 0.005;
const COARSE_SHARE: f32 = 0.016;
const DUAL_SHARE: f32 = 0.05;
/// What a channel's scatter gains from the coarse ends that 64 bits of weights leave room for.
const RGB_ROUNDING: i16 = 20;
const RGBA_ROUNDING: i16 = 300;
/// Below this range in every channel, fitted ends are close enough for an offset.
const SHORT: i16 = 28;

/// How each lane's block is laid out.
pub(super) struct Form<S: Simd> {
    /// A place in [`MODE_FIELDS`].
    mode: I16<S>,
    /// Of the endpoint mode: 1 less than its pairs of values.
    pub class: I16<S>,
    /// Where ends are a base and an offset.
    pub offsets: Mask<S>,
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
        let whole = Along { spread, between: sum!(C, |c| between[c]) };
        let (fine, coarse) = (whole.missed(FINE_SHARE) + rounding, whole.missed(COARSE_SHARE));
        let (mut least, mut mode) = (across + fine.min(coarse), coarse.lt(fine).then(COARSE));
        unrolled!(C, |channel| {
            let [spread, across] = moments.spreads_without(channel, weights);
            let others = Along { spread, between: whole.between - between[channel] };
            let own = Along {
                spread: scatter[channel][channel] * weights[channel],
                between: between[channel],
            };
            let estimate = across + (others.missed(DUAL_SHARE) + own.missed(DUAL_SHARE)) + rounding;
            let better = estimate.lt(least) & if channel == 3 { !opaque } else { !grey };
            mode = better.select(I16::splat(s, DUAL + channel as i16), mode);
            least = better.select(estimate, least);
        });
        Self { mode, class: (!grey).then(2) + (!opaque).then(1), offsets }
    }

    /// The last weight.
    #[inline(always)]
    pub fn top(&self) -> I16<S> {
        (self.mode.lt(COARSE).then(8) + self.mode.lt(DUAL).then(4)) + 3
    }

    #[inline(always)]
    pub fn is_dual(&self) -> Mask<S> {
        self.mode.gt(COARSE)
    }

    /// Where a channel has the second plane.
    #[inline(always)]
    pub fn is_apart(&self, channel: usize) -> Mask<S> {
        self.mode.eq(DUAL + channel as i16)
    }
}

/// For each block mode and endpoint mode: a block with only its header, and the range of its colours.
pub(super) struct Heads([([u8; 16], Range); MODE_FIELDS.len() * ENDPOINT_MODES.len()]);

impl Heads {
    pub fn new() -> Self {
        Self(std::array::from_fn(|number| {
            let (mode, colours) = (number / ENDPOINT_MODES.len(), number % ENDPOINT_MODES.len());
            let mode_field = MODE_FIELDS[mode];
            let header = Header {
                mode_field,
                mode: BlockMode::unpack(mode_field, Realtime::FOOTPRINT)
                    .expect("the modes are legal"),
                partitions: 1,
                seed: 0,
                endpoint_modes: [EndpointMode(ENDPOINT_MODES[colours] as u8); _],
                second_plane_channel: mode.saturating_sub(DUAL as usize),
            };
            let colours = header.colours(false).expect("every mode has room for eight values");
            (header.pack(0, 0), colours.range)
        }))
    }

    /// Each lane's words, and the levels of its colours.
    #[inline(always)]
    pub fn gather<S: Simd>(&self, form: &Form<S>) -> ([I16<S>; 8], Ladder<S>) {
        let number = form.mode * ENDPOINT_MODES.len() as i16 + form.class + form.offsets.then(2);
        let (s, head) = (number.simd(), |lane| &self.0[number.lane(lane) as usize]);
        (I16::gather_records(s, |lane| &head(lane).0), Ladder::of_colours(s, |lane| head(lane).1))
    }
}
