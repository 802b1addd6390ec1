//! Turns each partition's best ends into colour values.
//!
//! `ldr` and `hdr` only propose values. The decoder's own rules then say what those stand for, so a
//! proposal that overflows a field is merely a costly one.

mod hdr;
mod ldr;

pub(super) use hdr::fineness as hdr_fineness;
pub(super) use ldr::FinerForms;

use super::domain::{Domain, WHITE};
use super::ladder::{Ladder, Level};
use super::shape::Shape;
use super::shortlist::NEVER;
use super::target::{Ends, Target};
use crate::codec::astc::block::MAX_PARTITIONS;
use crate::codec::astc::endpoints::{hdr_endpoints, is_any, ldr_endpoints};
use crate::simd::{F32, I16, Mask, Simd, each, sum, vectorized};

/// The endpoint modes that prediction picks from. The mode after some of them is a twin that is
/// finer, but only reaches ends that are close together.
pub(super) mod family {
    pub const GREY: i16 = 0;
    pub const HDR_GREY: i16 = 2;
    pub const GREY_ALPHA: i16 = 4;
    pub const SCALED: i16 = 6;
    pub const HDR_SCALED: i16 = 7;
    pub const RGB: i16 = 8;
    pub const SCALED_ALPHA: i16 = 10;
    pub const HDR_RGB: i16 = 11;
    pub const RGBA: i16 = 12;
    pub const HDR_RGB_LDR_ALPHA: i16 = 14;
    pub const HDR_RGBA: i16 = 15;
}

/// A partition's endpoint mode and values.
#[derive(Clone, Copy)]
pub(super) struct Colour<S: Simd> {
    pub mode: I16<S>,
    pub levels: [Level<S>; 8],
    /// What they decode to.
    pub ends: [[I16<S>; 4]; 2],
    cost: F32<S>,
}

impl<S: Simd> Colour<S> {
    #[inline(always)]
    pub fn new(s: S) -> Self {
        let zero = I16::splat(s, 0);
        Self {
            mode: zero,
            levels: [[zero; 2]; 8],
            ends: [[zero; 4]; 2],
            cost: F32::splat(s, NEVER),
        }
    }

    #[inline(always)]
    pub fn take(&mut self, lanes: Mask<S>, other: &Self) {
        self.mode = lanes.select(other.mode, self.mode);
        self.levels = lanes.select(other.levels, self.levels);
        self.ends = lanes.select(other.ends, self.ends);
        self.cost = lanes.select(other.cost, self.cost);
    }

    /// Works out the ends and their cost.
    #[inline(never)]
    fn judge(&mut self, domain: Domain, target: &Target<S>) {
        vectorized!(self.mode.simd(), {
            let values = each!(|k| self.levels[k][1]);
            self.ends = if domain == Domain::Hdr {
                let (ends, linear) =
                    (hdr_endpoints(self.mode, values), self.mode.eq(family::HDR_RGB_LDR_ALPHA));
                each!(|e| each!(|c| if c < 3 {
                    ends[e][c] << 2
                } else {
                    linear.select(ends[e][c] << 6, ends[e][c] << 2)
                }))
            } else {
                let ends = ldr_endpoints(self.mode, values);
                each!(|e| each!(|c| ends[e][c] << 6))
            };
            self.cost = target.cost::<4>(&each!(|e| each!(|c| self.ends[e][c].to_f32())));
        });
    }
}

/// What a batch's recipes allow its colours.
pub(super) struct Palette<S: Simd> {
    pub domain: Domain,
    pub ladder: Ladder<S>,
    pub families: [I16<S>; MAX_PARTITIONS],
    /// Where the partitions' modes may differ.
    pub mixed: Mask<S>,
}

/// Working memory for [`Palette::choose`], which batches share so that it is cleared once.
pub(super) struct Scratch<S: Simd> {
    ideals: [Ends<S>; MAX_PARTITIONS],
    /// The best colours in the twins of the families' own modes.
    twins: [Colour<S>; MAX_PARTITIONS],
}

impl<S: Simd> Scratch<S> {
    #[inline(always)]
    pub fn new(s: S) -> Self {
        Self { ideals: [[[F32::splat(s, 0.0); _]; _]; _], twins: [Colour::new(s); _] }
    }
}

impl<S: Simd> Palette<S> {
    /// Fills `colours` from as many targets. Unless it is `thorough`, it tries only the form of
    /// each family that is likely to be finest, and the others where that goes astray.
    #[inline(never)]
    pub fn choose(
        &self,
        shape: &Shape<S>,
        targets: &[Target<S>],
        thorough: bool,
        scratch: &mut Scratch<S>,
        colours: &mut [Colour<S>],
    ) {
        let s = self.ladder.top.simd();
        vectorized!(s, {
            let astray = self.try_forms(shape, targets, thorough, scratch, colours);
            if astray.any() {
                let others = &mut [Colour::new(s); MAX_PARTITIONS][..targets.len()];
                self.try_forms(shape, targets, true, scratch, others);
                for (colour, other) in colours.iter_mut().zip(others) {
                    colour.take(astray, other);
                }
            }
        });
    }

    /// Gives the lanes that went astray.
    #[inline(never)]
    fn try_forms(
        &self,
        shape: &Shape<S>,
        targets: &[Target<S>],
        thorough: bool,
        Scratch { ideals, twins }: &mut Scratch<S>,
        colours: &mut [Colour<S>],
    ) -> Mask<S> {
        let s = self.ladder.top.simd();
        vectorized!(s, {
            let (zero, none) = (F32::splat(s, 0.0), Mask::splat(s, false));
            let mut reaches = [[none; 2]; MAX_PARTITIONS];
            let mut all_close = !none;
            for (partition, target) in targets.iter().enumerate() {
                let family = self.families[partition];
                self.idealise(family, target, &mut ideals[partition]);
                reaches[partition] = self.reach(family, &ideals[partition]);
                all_close = all_close & (reaches[partition][1] | !shape.has(partition));
            }

            let mut totals = [zero; 2];
            for (partition, (target, plain)) in targets.iter().zip(&mut *colours).enumerate() {
                let ([first_choice, close], twin) = (reaches[partition], &mut twins[partition]);
                let close = close & (self.mixed | all_close);
                [plain.cost, twin.cost] = [zero + NEVER; 2];
                for form in 0..if thorough { 4 } else { 1 } {
                    let [first_choice, close] =
                        each!(|k| if form >> k & 1 == 0 { [first_choice, close][k] } else { none });
                    let colour =
                        self.propose(partition, target, &ideals[partition], first_choice, close);
                    plain.take(!close & colour.cost.lt(plain.cost), &colour);
                    twin.take(close & colour.cost.lt(twin.cost), &colour);
                }
                totals =
                    each!(|k| totals[k]
                        + shape.has(partition).select([plain.cost, twin.cost][k], zero));
            }
            let mut astray = none;
            for (partition, (colour, target)) in colours.iter_mut().zip(targets).enumerate() {
                let costs = self.mixed.select([colour.cost, twins[partition].cost], totals);
                colour.take(costs[1].lt(costs[0]), &twins[partition]);
                if thorough {
                    self.nudge(target, colour);
                } else if self.domain != Domain::Hdr {
                    let limit = self.most_cost(target, &ideals[partition]);
                    astray = astray | (shape.has(partition) & limit.lt(colour.cost));
                }
            }
            astray
        })
    }

    /// The cost of missing the `ideal` ends by a whole step. A finer form can miss by far more: with
    /// few levels, none may keep the bits and the order of the ends that it relies on.
    #[inline(always)]
    fn most_cost(&self, target: &Target<S>, ideal: &Ends<S>) -> F32<S> {
        let step = self.ladder.top.to_f32().divide_into(WHITE.into());
        target.cost::<4>(ideal) + sum!(4, |c| target.masses[c]) * step * step
    }

    /// The best ends that a family could have with endless precision.
    #[inline(never)]
    fn idealise(&self, family: I16<S>, target: &Target<S>, ends: &mut Ends<S>) {
        vectorized!(family.simd(), {
            let (grey, scaled) = (family.lt(family::SCALED), is_scaled(family));
            *ends = target.free();
            let alpha = [ends[0][3], ends[1][3]];
            if grey.any() {
                *ends = grey.select(target.grey(), *ends);
            }
            if scaled.any() {
                *ends = scaled.select(target.scaled(self.domain), *ends);
            }
            [ends[0][3], ends[1][3]] = alpha;
        });
    }

    /// Whether to use blue contraction, or in HDR the likeliest submode; and whether the twin reaches.
    #[inline(always)]
    fn reach(&self, family: I16<S>, ends: &Ends<S>) -> [Mask<S>; 2] {
        if self.domain == Domain::Hdr {
            let close = (ends[1][0] - ends[0][0]).lt(hdr::SMALL_RANGE);
            return [Mask::splat(family.simd(), true), close & family.eq(family::HDR_GREY)];
        }
        let coarse = self.ladder.top.lt(255);
        let reach = FinerForms::of(ends, family.eq(family::GREY_ALPHA) | family.eq(family::RGBA));
        let contract = reach.contracts & is_any(family, &[family::RGB, family::RGBA]) & coarse;
        let close = contract.select(reach.close[1], reach.close[0]);
        let has_offsets = is_any(family, &[family::GREY_ALPHA, family::RGB, family::RGBA]);
        [contract, close & has_offsets & coarse]
    }

    #[inline(always)]
    fn propose(
        &self,
        partition: usize,
        target: &Target<S>,
        ideal: &Ends<S>,
        first_choice: Mask<S>,
        close: Mask<S>,
    ) -> Colour<S> {
        let family = self.families[partition];
        let levels = if self.domain == Domain::Hdr {
            hdr::propose(&self.ladder, family, ideal, first_choice, close)
        } else {
            ldr::propose(&self.ladder, family, target, ideal, first_choice, close)
        };
        let mut colour =
            Colour { mode: family + close.then(1), levels, ..Colour::new(family.simd()) };
        colour.judge(self.domain, target);
        colour
    }

    /// Moves each value a level up or down, if that is better.
    #[inline(always)]
    fn nudge(&self, target: &Target<S>, colour: &mut Colour<S>) {
        let values = ((colour.mode >> 2) << 1) + 2;
        for k in (0..8).take_while(|&k| values.gt(k as i16).any()) {
            for step in [-1, 1] {
                let (mut other, rank) =
                    (*colour, (colour.levels[k][0] + step).clamp(0, self.ladder.top));
                other.levels[k] = [rank, self.ladder.value(rank)];
                other.judge(self.domain, target);
                colour.take(other.cost.lt(colour.cost), &other);
            }
        }
    }
}

#[inline(always)]
fn is_scaled<S: Simd>(family: I16<S>) -> Mask<S> {
    is_any(family, &[family::SCALED, family::HDR_SCALED, family::SCALED_ALPHA])
}
