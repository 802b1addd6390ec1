//! Loads blocks, each into coordinates of its own.
//!
//! A half's bit pattern, with the sign as that of an integer, is its *level*. Each block's levels go
//! about their middle, and are scaled by the channel's weight and to fill ±8000. From there on
//! all channels count the same, and distances fit 16 bits.

use crate::codec::texels::{Texels, bounds, tame};
use crate::codec::tile::Tile;
use crate::simd::{F32, I16, Simd, each, q15, vectorized};

/// The bits that the coarse texels drop.
pub(super) const COARSE_SHIFT: u32 = 5;

pub(super) struct Batch<S: Simd> {
    pub signed: bool,
    pub texels: Texels<S, 3>,
    /// The texels within ±250, for which moments are exact.
    pub coarse: Texels<S, 3>,
    /// The level at 0 in each channel, and the levels in one unit.
    pub centre: [F32<S>; 3],
    pub unit: [F32<S>; 3],
}

impl<S: Simd> Batch<S> {
    pub fn new(s: S, signed: bool) -> Self {
        vectorized!(s, {
            let (texels, zeroes) = ([[I16::splat(s, 0); 3]; 16], [F32::splat(s, 0.0); 3]);
            Self { signed, texels, coarse: texels, centre: zeroes, unit: zeroes }
        })
    }

    /// Takes the blocks from `first` on. `scales` are the square roots of the weights.
    #[inline(never)]
    pub fn load(&mut self, s: S, tile: &Tile, first: usize, scales: [f32; 3]) {
        vectorized!(s, {
            let Self { signed, texels, coarse, centre, unit } = self;
            for (y, row) in texels.as_chunks_mut::<4>().0.iter_mut().enumerate() {
                let halves: [_; 16] = I16::load_records(s, tile.row(y, first));
                *row = each!(|x| each!(|c| level(halves[4 * x + c], *signed)));
            }
            let [low, high] = bounds(texels);
            let middle: [_; 3] = each!(|c| low[c] + (high[c] - low[c]).shr_unsigned(1));
            let [r, g, b] = each!(|c| high[c] - middle[c]);
            let radius = r.max(g).max(b).max(125).to_f32();
            let gain = (radius.divide_into(32000.0) - 0.5).round().max(1);
            let factors = scales.map(|scale| q15(scale / 4.0));

            for (texel, coarse) in texels.iter_mut().zip(coarse) {
                *texel = each!(|c| ((texel[c] - middle[c]) * gain).mul_q15(factors[c]));
                *coarse = each!(|c| texel[c] >> COARSE_SHIFT);
            }
            // The decoder rounds towards zero, so aim half a level further out.
            *centre = each!(|c| middle[c].to_f32() + middle[c].clamp(-1, 1).to_f32() * 0.5);
            let per_gain = gain.to_f32().divide_into(32768.0);
            *unit = each!(|c| per_gain * f32::from(factors[c]).recip());
        });
    }
}

/// The nearest level that the format holds. NaN becomes 0.
#[inline(always)]
fn level<S: Simd>(half: I16<S>, signed: bool) -> I16<S> {
    let size = tame(if signed { half & i16::MAX } else { half });
    if signed { (size ^ (half >> 15)) - (half >> 15) } else { size }
}
