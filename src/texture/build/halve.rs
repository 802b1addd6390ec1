//! The usual way to make a level, in one pass: a box over 2x2 texels of bytes, with a box in each lane.

use super::resample::{Meaning, Resampler};
use super::{Plane, curve};
use crate::pixels::Converter;
use crate::simd::{I16, I32, Simd, dispatch, each, sum, vectorized};
use crate::{Filter, Result, SampleType, Schedule, Swizzle};

/// The bytes of a target's row that are made at a time.
const RUN: usize = 1024;

impl Resampler {
    /// Whether [`halve`](Self::halve) can make one from the other.
    pub fn can_halve(&self, source: &Plane, target: &Plane) -> bool {
        let [width, height, depth] = target.extent.sides();
        source.extent.sides() == [2 * width, 2 * height, depth]
            && source.texel.sample == SampleType::U8
            && self.filter == Filter::Box
            && !matches!(self.meaning, Meaning::Normals { .. })
    }

    /// Fills an RGBA target.
    pub fn halve(&self, source: &Plane, target: &mut Plane, schedule: &Schedule) -> Result<()> {
        let to_rgba = Converter::new(self.set, source.texel, Swizzle::default(), target.texel);
        let source_run = RUN / 2 * source.texel.size();
        target.fill(schedule, &|top, z, rows| {
            let mut staged = [[0; 2 * RUN]; 2];
            for (y, row) in (top..).zip(rows) {
                let [upper, lower] = [0, 1].map(|k| source.row(2 * y + k, z).chunks(source_run));
                for ((mut upper, mut lower), run) in upper.zip(lower).zip(row.chunks_mut(RUN)) {
                    if !to_rgba.is_identity() {
                        let [first, second] = staged.each_mut().map(|it| &mut it[..2 * run.len()]);
                        to_rgba.convert(upper, first);
                        to_rgba.convert(lower, second);
                        (upper, lower) = (first, second);
                    }
                    dispatch!(self.set, |s| vectorized!(s, self.halve_run(s, [upper, lower], run)));
                }
            }
        })
    }

    #[inline(always)]
    fn halve_run<S: Simd>(&self, s: S, rows: [&[u8]; 2], target: &mut [u8]) {
        for (batch, target) in target.chunks_mut(4 * S::LANES).enumerate() {
            let words: [[_; 4]; 2] =
                each!(|y| I16::load_records(s, &rows[y][8 * S::LANES * batch..]));
            let channels: [_; 4] =
                each!(|c| each!(|k| words[k / 2][k % 2 * 2 + c / 2].bytes()[c % 2]));
            let [red, green, blue, alpha] = self.means(channels);
            I16::store_records([red.clamp_bytes(green), blue.clamp_bytes(alpha)], target);
        }
    }

    /// Each channel's mean over four texels. Halves round to even, so that levels do not drift.
    #[inline(always)]
    fn means<S: Simd>(&self, channels: [[I16<S>; 4]; 4]) -> [I16<S>; 4] {
        let alphas = channels[3];
        let (total, one) = (sum!(4, |k| alphas[k]), I16::splat(alphas[0].simd(), 1));
        // Equal alphas weigh 1 each, so that a clear region keeps its colour.
        let is_even = alphas[0].eq(alphas[1]) & alphas[1].eq(alphas[2]) & alphas[2].eq(alphas[3]);
        let [a, b, c, d] = if self.meaning == Meaning::Covered {
            is_even.select([one; 4], alphas)
        } else {
            [one; 4]
        };
        let share = (a + b + c + d).to_f32().divide_into(1.0);
        let means: [_; 3] = each!(|channel| {
            let codes = channels[channel];
            let [w, x, y, z] = if self.is_srgb { curve::lights(codes) } else { codes };
            (I32::dot([w, x], [a, b]) + I32::dot([y, z], [c, d])).to_f32() * share
        });
        let [red, green, blue] = if self.is_srgb { curve::codes(means) } else { means };
        each!(|c| [red, green, blue, total.to_f32() * 0.25][c].round())
    }
}
