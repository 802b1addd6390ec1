//! Finds the finest quantiser that fits each block.
//!
//! 1. A block is exact if it fits as a palette, or as predicted with a step of 1 (`batches`).
//! 2. Otherwise a few trials close in on the finest quantiser at which it fits as transformed (`aim`).
//! 3. That leaves some bits over. So for that scale and those near it, a bisection finds the lowest
//!    price of a bit at which the block fits (`quantize`).
//! 4. A last bisection tries it as predicted with larger steps, which suits sharp edges.
//!
//! From the last rounds of stage 2 on, every trial that fits is decoded, and the least error wins.

mod aim;
mod batches;
mod estimate;
mod quantize;
mod search;

use super::{Size, transform};
use crate::SampleType;
use crate::codec::{BlockEncoder, EncodeOptions, Source};
use crate::pixels::TexelType;
use crate::simd::{I16, InstructionSet, Mask, Simd, dispatch};
use aim::Aim;
use search::{COARSEST, Search};

/// The first rounds of stage 2, whose trials are not decoded. One that fits replaces those before.
const UNSEEN_ROUNDS: u32 = 3;

/// The scales of stage 3, from that of stage 2, and the bits of the highest price at each.
const NEAR_SCALES: [(i16, u32); 5] = [(0, 5), (-1, 6), (-2, 6), (1, 4), (-3, 6)];

/// The further rounds of stage 2, those at each near scale, and those of stage 4.
type Effort = (u32, [u32; 5], u32);

const EFFORTS: [Effort; 10] = [
    (0, [0, 0, 0, 0, 0], 0),
    (0, [0, 0, 0, 0, 0], 0),
    (0, [0, 0, 0, 0, 0], 1),
    (0, [0, 0, 0, 0, 0], 2),
    (1, [0, 0, 0, 0, 0], 2),
    (2, [3, 1, 0, 0, 0], 3),
    (2, [4, 4, 0, 1, 0], 5),
    (2, [5, 5, 3, 2, 0], 5),
    (2, [5, 6, 5, 3, 3], 5),
    (2, [5, 6, 6, 4, 6], 5),
];

pub(super) struct Encoder {
    size: Size,
    effort: Effort,
    weights: [f32; 4],
    /// What each transformed plane adds to the scale, for counting less than another.
    coarser: [i16; 4],
}

impl Encoder {
    pub fn new(size: Size, options: &EncodeOptions) -> Self {
        let greatest = |weights: &[f32; 4]| {
            weights[..size.channels].iter().fold(f32::MIN_POSITIVE, |a, b| a.max(*b))
        };
        // A channel that counts for nothing still breaks ties.
        let weights = options.weights.map(|it| (it / greatest(&options.weights)).clamp(1e-6, 1.0));
        let [red, green, blue, alpha] = weights;
        let of_planes = match size.channels {
            1 | 2 => weights,
            _ => [
                (red + green + blue) / 3.0,
                (red + blue) / 2.0,
                (red + 4.0 * green + blue) / 6.0,
                alpha,
            ],
        };
        let most = greatest(&of_planes);
        // Each scale has 2^(1/3) times the squared error of the one before. Starting half a scale up
        // rounds to the nearest.
        let coarser = of_planes.map(|weight| {
            let errors = std::iter::successors(Some(1.12 * weight), |error| Some(1.26 * error));
            errors.take(COARSEST as usize).take_while(|&error| error < most).count() as i16
        });
        Self { size, effort: *options.effort.pick(&EFFORTS), weights, coarser }
    }

    /// Stages 2 to 4, for the `lanes` that are not exact.
    #[inline(always)]
    fn approximate<S: Simd>(&self, s: S, lanes: Mask<S>, search: &mut Search<S>) {
        let (seen_rounds, price_rounds, predicted_rounds) = self.effort;
        let mut aim = Aim::new(s, &search.find_frequencies(), self.size.bits());
        let (mut open, mut round) = (lanes, 0_u32);
        while open.any() {
            round += 1;
            // A block that has yet to fit gets more rounds, with ever longer strides.
            let stride = 1 << (round + 1).saturating_sub(UNSEEN_ROUNDS);
            aim.learn(open, search.take_transformed(open, aim.next()), stride);
            let is_wanted = !aim.has_fitted() | Mask::splat(s, round < UNSEEN_ROUNDS);
            open = open & aim.has_room() & is_wanted;
        }
        search.measure_best(lanes);
        // Stage 4 starts from this at every effort, so that a higher one tries all that a lower does.
        let first_scale = aim.scale();
        for _ in 0..seen_rounds {
            aim.learn(lanes, search.try_transformed(aim.next()), 1);
        }
        let scale = aim.scale();
        for ((offset, bits), rounds) in NEAR_SCALES.into_iter().zip(price_rounds) {
            let scale = (scale + offset).clamp(0, COARSEST - 2);
            bisect(
                s,
                bits,
                rounds,
                #[inline(always)]
                |price| search.try_transformed([scale, price]).gt(-1),
            );
        }
        // Prediction can win only with a step that is not much larger than the transform's.
        bisect(
            s,
            5,
            predicted_rounds,
            #[inline(always)]
            |offset| {
                let step =
                    (transform::step((first_scale + offset - 17).clamp(0, COARSEST)) + 8) >> 4;
                search.try_predicted(step.clamp(2, 64) - 1)
            },
        );
    }
}

/// The least number of so many bits that `fits`, of which each round finds one more.
#[inline(always)]
fn bisect<S: Simd>(
    s: S,
    bits: u32,
    rounds: u32,
    mut fits: impl FnMut(I16<S>) -> Mask<S>,
) -> I16<S> {
    let mut least = I16::splat(s, (1 << bits) - 1);
    for round in 1..=rounds {
        let lower = least - (1 << (bits - round));
        least = fits(lower).select(lower, least);
    }
    least
}

impl BlockEncoder for Encoder {
    fn texel_type(&self, _: SampleType) -> TexelType {
        self.size.texel_type()
    }

    /// Even of a sprite's, enough then need each stage to fill its lanes many times.
    fn blocks_wanted(&self) -> usize {
        1024
    }

    fn encode(&self, set: InstructionSet, source: &Source, first: usize, blocks: &mut [u8]) {
        source.without_twins(first, blocks, |first, twins, blocks| {
            dispatch!(set, |s| batches::encode(s, self, source, first, twins, blocks));
        });
    }
}
