//! Finds the finest quantiser that fits each block.
//!
//! 1. A block is exact if it fits as predicted with a step of 1, or as a palette.
//! 2. Otherwise a bisection finds the finest scale at which it fits as transformed.
//! 3. That leaves some bits over. So for that scale and those near it, a bisection finds the lowest
//!    price of a bit at which the block fits (`quantize`).
//! 4. A last bisection tries it as predicted with larger steps, which suits sharp edges.
//!
//! From the last round of stage 2 on, every trial that fits is decoded, and the least error wins.

mod quantize;
mod search;

use super::{Size, palette, texels, transform};
use crate::SampleType;
use crate::codec::tile::Tile;
use crate::codec::{BlockEncoder, EncodeOptions, Source};
use crate::pixels::TexelType;
use crate::simd::{I16, InstructionSet, MAX_LANES, Mask, Simd, dispatch, vectorized};
use search::{COARSEST, Search};

/// The price of a bit at which fine steps are at their best: ln(2) / 6, in 128ths.
const USUAL_PRICE: i16 = 15;

/// The scales of stage 3, from that of stage 2, and the bits of the highest price at each.
const NEAR_SCALES: [(i16, u32); 5] = [(0, 4), (-1, 6), (-2, 6), (1, 3), (-3, 6)];

/// The rounds of the bisection at each near scale, and those of stage 4.
type Effort = ([u32; 5], u32);

const EFFORTS: [Effort; 10] = [
    ([0, 0, 0, 0, 0], 0),
    ([0, 0, 0, 0, 0], 0),
    ([0, 0, 0, 0, 0], 1),
    ([0, 0, 0, 0, 0], 2),
    ([1, 0, 0, 0, 0], 2),
    ([2, 1, 0, 0, 0], 3),
    ([3, 4, 0, 0, 0], 4),
    ([4, 5, 3, 1, 0], 4),
    ([4, 6, 5, 2, 3], 4),
    ([4, 6, 6, 3, 6], 4),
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

    #[inline(always)]
    fn encode_tile<S: Simd>(&self, s: S, tile: &Tile, blocks: &mut [u8]) {
        let (mut search, bytes) = (Search::new(s, self), self.size.bytes);
        for (first, blocks) in (0..).step_by(S::LANES).zip(blocks.chunks_mut(S::LANES * bytes)) {
            texels::load(s, tile, first, &mut search.texels);
            search.begin();
            let is_inexact = !search.try_predicted(I16::splat(s, 0));
            if is_inexact.any() {
                self.approximate(s, is_inexact, &mut search);
            }
            search.best.pack(s, blocks);
            for lane in is_inexact.lanes() {
                if let Some(block) = blocks.chunks_mut(bytes).nth(lane) {
                    palette::encode(self.size, tile, first + lane, block);
                }
            }
        }
    }

    #[inline(always)]
    fn approximate<S: Simd>(&self, s: S, lanes: Mask<S>, search: &mut Search<S>) {
        let ((price_rounds, predicted_rounds), usual) = (self.effort, I16::splat(s, USUAL_PRICE));
        search.find_frequencies();
        // Only between neighbouring scales is the coarser often the better, so the last round looks.
        let odd = bisect(
            s,
            6,
            5,
            #[inline(always)]
            |scale| search.take_transformed(lanes, scale, usual),
        );
        search.measure_best(lanes & odd.lt(COARSEST));
        let scale = search.try_transformed(odd - 1, usual).select(odd - 1, odd);
        for ((offset, bits), rounds) in NEAR_SCALES.into_iter().zip(price_rounds) {
            let scale = (scale + offset).clamp(0, COARSEST - 2);
            bisect(
                s,
                bits,
                rounds,
                #[inline(always)]
                |price| search.try_transformed(scale, price),
            );
        }
        // Prediction can win only with a step that is not much larger than the transform's.
        bisect(
            s,
            4,
            predicted_rounds,
            #[inline(always)]
            |offset| {
                let step =
                    (transform::step((scale + (offset << 1) - 14).clamp(0, COARSEST)) + 8) >> 4;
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

    fn encode(&self, set: InstructionSet, source: &Source, first: usize, blocks: &mut [u8]) {
        source.tiles(first, MAX_LANES, blocks, &|tile, blocks| {
            dispatch!(set, |s| vectorized!(s, self.encode_tile(s, tile, blocks)));
        });
    }
}
