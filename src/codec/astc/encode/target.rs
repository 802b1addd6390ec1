//! The endpoints that a partition's weights call for, and the cost of settling for others.
//!
//! For fixed weights a channel's squared error is a bowl around its best two ends. So any endpoint
//! format can be tried without going back to the texels.

use super::domain::{Domain, WHITE};
use super::shape::Shape;
use crate::simd::{F32, I16, Simd, TINY, each, sum};

/// Red, green, blue and alpha at each end.
pub(super) type Ends<S> = [[F32<S>; 4]; 2];

/// Ends that are off by `d` add `bowl[0] * d[0]² + 2 * bowl[1] * d[0] * d[1] + bowl[2] * d[1]²`
/// to the mean squared error.
pub(super) type Bowl<S> = [F32<S>; 3];

/// The bowl for weights, from 0 to 1, that have this mean and a variance above 0.
#[inline(always)]
pub(super) fn bowl<S: Simd>(mean: F32<S>, variance: F32<S>) -> Bowl<S> {
    let rest = mean * -1.0 + 1.0;
    [variance + rest * rest, mean * rest - variance, variance + mean * mean]
}

#[derive(Clone, Copy)]
pub(super) struct Target<S: Simd> {
    pub ends: Ends<S>,
    pub bowls: [Bowl<S>; 4],
    /// Each channel's weight times the number of texels.
    pub masses: [F32<S>; 4],
}

impl<S: Simd> Target<S> {
    #[inline(always)]
    pub fn new(s: S) -> Self {
        let zero = F32::splat(s, 0.0);
        Self { ends: [[zero; 4]; 2], bowls: [[zero; 3]; 4], masses: [zero; 4] }
    }

    /// Sets the channels of a plane. The first plane must come first.
    #[inline(always)]
    pub fn set_plane(&mut self, shape: &Shape<S>, plane: usize, ends: &Ends<S>, bowl: Bowl<S>) {
        if plane == 0 {
            (self.ends, self.bowls) = (*ends, [bowl; 4]);
            return;
        }
        for c in 0..4 {
            for (kept, ends) in self.ends.iter_mut().zip(ends) {
                kept[c] = shape.second[c].select(ends[c], kept[c]);
            }
            self.bowls[c] = shape.second[c].select(bowl, self.bowls[c]);
        }
    }

    /// The error that other ends add in one channel.
    #[inline(always)]
    pub fn channel_cost(&self, c: usize, ends: [F32<S>; 2]) -> F32<S> {
        let ([a, b, d], [x, y]) = (self.bowls[c], each!(|e| ends[e] - self.ends[e][c]));
        ((a * x + b * (y + y)) * x + d * y * y) * self.masses[c]
    }

    /// The same in the first `C` channels.
    #[inline(always)]
    pub fn cost<const C: usize>(&self, ends: &Ends<S>) -> F32<S> {
        sum!(C, |c| self.channel_cost(c, [ends[0][c], ends[1][c]]))
    }

    /// How far an end should move back when the other is 1 too high.
    #[inline(always)]
    pub fn coupling(&self, c: usize, end: usize) -> F32<S> {
        self.bowls[c][1] / self.bowls[c][2 * end]
    }

    /// The best ends within the range of endpoints.
    #[inline(always)]
    pub fn free(&self) -> Ends<S> {
        let ends: [_; 4] = each!(|c| {
            let [first, last] = [self.ends[0][c], self.ends[1][c]];
            let near = limit(first - (limit(last) - last) * self.coupling(c, 0));
            [near, limit(last - (near - first) * self.coupling(c, 1))]
        });
        each!(|e| each!(|c| ends[c][e]))
    }

    /// The best ends without a tint.
    #[inline(always)]
    pub fn grey(&self) -> Ends<S> {
        let masses: [_; 3] = each!(|c| self.masses[c] + TINY);
        let share = sum!(3, |c| masses[c]).divide_into(1.0);
        each!(|e| {
            let grey = limit(sum!(3, |c| self.ends[e][c] * masses[c]) * share);
            [grey, grey, grey, self.ends[e][3]]
        })
    }

    /// The best ends that differ only in brightness: by a factor, which in HDR is an offset.
    #[inline(always)]
    pub fn scaled(&self, domain: Domain) -> Ends<S> {
        let mut ends = self.ends;
        if domain == Domain::Hdr {
            let total = sum!(3, |c| self.masses[c]) + TINY;
            let offset = sum!(3, |c| (ends[1][c] - ends[0][c]) * self.masses[c]) / total;
            let offset = offset.max(0.0);
            for (c, &[a, b, d]) in self.bowls[..3].iter().enumerate() {
                let miss = offset - (ends[1][c] - ends[0][c]);
                ends[1][c] = limit(ends[1][c] + miss * (a + b) / (a + b + b + d));
                ends[0][c] = (ends[1][c] - offset).max(0.0);
            }
        } else {
            let ratio = self.ratio(each!(|c| limit(ends[1][c])));
            let bright = each!(|c| self.bright(c, ratio));
            let ratio = self.ratio(bright);
            for c in 0..3 {
                (ends[0][c], ends[1][c]) = (bright[c] * ratio, bright[c]);
            }
        }
        ends
    }

    /// The best factor from a bright end to the dark one.
    #[inline(always)]
    pub fn ratio(&self, bright: [F32<S>; 3]) -> F32<S> {
        let pull = sum!(3, |c| {
            let [a, b, _] = self.bowls[c];
            (a * self.ends[0][c] - b * (bright[c] - self.ends[1][c])) * bright[c] * self.masses[c]
        });
        let stiffness = sum!(3, |c| self.bowls[c][0] * bright[c] * bright[c] * self.masses[c]);
        (pull / (stiffness + TINY)).max(0.0).min(255.0 / 256.0)
    }

    /// The best bright end in one channel, if the dark one is `ratio` times that.
    #[inline(always)]
    pub fn bright(&self, c: usize, ratio: F32<S>) -> F32<S> {
        let [a, b, d] = self.bowls[c];
        let (first, last) = (a * ratio + b, b * ratio + d);
        limit((first * self.ends[0][c] + last * self.ends[1][c]) / (first * ratio + last + TINY))
    }
}

#[inline(always)]
fn limit<S: Simd>(end: F32<S>) -> F32<S> {
    end.max(0.0).min(f32::from(WHITE))
}

#[inline(always)]
pub(super) fn rounded<S: Simd>(ends: &Ends<S>) -> [[I16<S>; 4]; 2] {
    each!(|e| each!(|c| ends[e][c].round()))
}
