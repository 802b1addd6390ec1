//! Tries quantisers on a batch of blocks, and keeps each block's best that fits.

use super::Encoder;
use super::estimate::Estimate;
use super::quantize::{Quantizer, keep_levels};
use crate::codec::fixed::block::Block;
use crate::codec::fixed::texels::{self, Texels};
use crate::codec::fixed::{predict, transform};
use crate::codec::tile::Tile;
use crate::simd::{F32, I16, I32, Mask, Simd, vectorized};

/// The coarsest scale, at which any block fits but for the zeroes at its end.
pub(super) const COARSEST: i16 = 63;

pub(super) struct Search<'a, S: Simd> {
    s: S,
    pub encoder: &'a Encoder,
    texels: Texels<S>,
    frequencies: Texels<S>,
    trial: Block<S>,
    /// The texels of the block that was decoded last.
    decoded: Texels<S>,
    pub best: Block<S>,
    error: F32<S>,
}

impl<'a, S: Simd> Search<'a, S> {
    #[inline(always)]
    pub fn new(s: S, encoder: &'a Encoder) -> Self {
        let (texels, size) = ([[I16::splat(s, 0); 64]; 4], encoder.size);
        let (trial, best, error) = (Block::new(s, size), Block::new(s, size), F32::splat(s, 0.0));
        Self { s, encoder, texels, frequencies: texels, trial, decoded: texels, best, error }
    }

    /// Starts on a tile's first blocks.
    #[inline(always)]
    pub fn begin(&mut self, tile: &Tile) {
        texels::load(self.s, tile, &mut self.texels);
        let mut least_alpha = I16::splat(self.s, 255);
        if self.encoder.size.channels == 4 {
            for &alpha in &self.texels[3] {
                least_alpha = least_alpha.min(alpha);
            }
        }
        (self.trial.has_alpha, self.best.has_alpha) = (least_alpha.lt(255), least_alpha.lt(255));
        self.error = F32::splat(self.s, f32::MAX);
    }

    /// Gives an estimate of the bits that they take.
    #[inline(always)]
    pub fn find_frequencies(&mut self) -> Estimate<'_, S> {
        let planes = &mut self.frequencies[..self.trial.count()];
        transform::forward(self.s, &self.texels, planes);
        Estimate::new(self.s, &self.trial, planes, self.encoder.coarser)
    }

    /// Gives the bits to spare at a scale and a price, which are negative where a block does not
    /// fit. It needs [`find_frequencies`](Self::find_frequencies).
    #[inline(always)]
    pub fn try_transformed(&mut self, [scale, price]: [I16<S>; 2]) -> I16<S> {
        let spare = self.quantize(scale, price);
        if spare.gt(-1).any() {
            self.trial.reconstruct(self.s, &mut self.decoded);
            self.keep_better(spare.gt(-1));
        }
        spare
    }

    /// Like [`try_transformed`](Self::try_transformed), but those of `lanes` that fit take the trial
    /// unseen. [`measure_best`](Self::measure_best) must follow the last of these.
    #[inline(always)]
    pub fn take_transformed(&mut self, lanes: Mask<S>, [scale, price]: [I16<S>; 2]) -> I16<S> {
        let spare = self.quantize(scale, price);
        self.best.adopt(lanes & spare.gt(-1), &self.trial);
        spare
    }

    /// Of the lanes that have taken a trial.
    #[inline(always)]
    pub fn measure_best(&mut self, lanes: Mask<S>) {
        self.best.reconstruct(self.s, &mut self.decoded);
        self.error = lanes.select(self.decoded_error(), self.error);
    }

    fn quantize(&mut self, scale: I16<S>, price: I16<S>) -> I16<S> {
        vectorized!(self.s, {
            self.trial.is_predicted = Mask::splat(self.s, false);
            let mut bits = I16::splat(self.s, 0);
            for number in 0..self.trial.count() {
                let own = (scale + self.encoder.coarser[number]).min(COARSEST);
                self.trial.planes[number].scale = own;
                let quantizer = Quantizer {
                    step: transform::step(own),
                    price,
                    width: self.trial.width(number),
                };
                let taken = quantizer.run(
                    self.s,
                    &self.frequencies[number],
                    &mut self.trial.planes[number],
                );
                bits += self.trial.has(number).then(taken);
            }
            let spare = self.spare(bits);
            scale.gt(COARSEST - 2).select(spare.max(0), spare)
        })
    }

    /// Gives the lanes that fit. Scale 0 is exact.
    pub fn try_predicted(&mut self, scale: I16<S>) -> Mask<S> {
        vectorized!(self.s, {
            let (count, step) = (self.trial.count(), scale + 1);
            // Half a step rounds towards 0, which has the shorter code.
            let per_step = step.to_f32().divide_into(32735.0).round();
            let (all, mut bits) = (Mask::splat(self.s, true), I16::splat(self.s, 0));
            self.trial.is_predicted = all;
            for number in 0..count {
                let (has, width) = (self.trial.has(number), self.trial.width(number));
                let plane = &mut self.trial.planes[number];
                let texels = &self.texels[predict::channel(count, number)];
                predict::walk(
                    number,
                    count,
                    all,
                    &mut self.decoded,
                    #[inline(always)]
                    |place, guess| {
                        plane.levels[place] = (texels[place] - guess).mul_q15(per_step);
                        plane.levels[place] * step
                    },
                );
                plane.scale = scale;
                bits += has.then(keep_levels(self.s, width, plane));
                if !bits.lt(self.encoder.size.bits()).any() {
                    return !all;
                }
            }
            let fits = self.spare(bits).gt(-1);
            self.keep_better(fits);
            fits
        })
    }

    /// The trial's bits to spare.
    #[inline(always)]
    fn spare(&self, plane_bits: I16<S>) -> I16<S> {
        -(plane_bits + self.trial.header_bits()) + self.encoder.size.bits()
    }

    fn keep_better(&mut self, fits: Mask<S>) {
        vectorized!(self.s, {
            let error = self.decoded_error();
            let is_better = fits & error.lt(self.error);
            self.error = is_better.select(error, self.error);
            self.best.adopt(is_better, &self.trial);
        })
    }

    fn decoded_error(&self) -> F32<S> {
        vectorized!(self.s, {
            let mut error = F32::splat(self.s, 0.0);
            for channel in 0..self.trial.count() {
                let (mut squares, has) = (I32::zero(self.s), self.trial.has(channel));
                for place in (0..64).step_by(2) {
                    let (wanted, given) = (&self.texels[channel], &self.decoded[channel]);
                    let misses = [
                        has.then(wanted[place] - given[place]),
                        has.then(wanted[place + 1] - given[place + 1]),
                    ];
                    squares += I32::dot(misses, misses);
                }
                error += squares.to_f32() * self.encoder.weights[channel];
            }
            error
        })
    }
}
