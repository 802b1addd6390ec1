//! Fits a quantised line through the 16 texels of a block, one block in each lane.
//!
//! Most block formats store two endpoints and, for each texel, an index of a point between them.
//! They differ in the precision of each, which a [`Palette`] describes; the fitting is the same:
//!
//! 1. [`Moments`] give the principal axis, and the texels' positions on it give first indices.
//! 2. For fixed indices, least squares gives the best real endpoints ([`Regression`]).
//! 3. Those are rounded to codes, the second making up for the first's error (`endpoints`).
//! 4. For fixed codes, each texel takes its nearest point (`indices`), and the error is measured.
//!
//! [`search()`] repeats steps 2 to 4 from several starts, as often as the effort allows. The
//! real-time encoders take them once, in the cheaper forms of `quick`.

// No family uses every part.
#![cfg_attr(not(all(feature = "astc", feature = "bc")), allow(unused_imports))]

mod along;
pub(super) mod covariance;
mod endpoints;
mod indices;
mod moments;
mod palette;
mod quick;
mod regression;
mod search;

pub(super) use along::{Along, between, unless_opaque};

pub(super) use endpoints::Line;
pub(super) use indices::{direction, pack_indices};
pub(super) use moments::Moments;
pub(super) use palette::{Palette, Ramp};
pub(super) use regression::Regression;
pub(super) use search::{Fit, STARTS, Search, measure, search};

use crate::codec::texels::Texels;
use crate::simd::{F32, I16, Mask, Simd, each, sum};

/// Both endpoints, as the format stores them.
pub(super) type Codes<S, const C: usize> = [[I16<S>; C]; 2];

/// Each texel's place on the line, counted from the first endpoint; 0 for those outside the subset.
pub(super) type Indices<S> = [I16<S>; 16];

/// The texels that one line must serve.
pub(super) struct Subset<'a, S: Simd, M, const C: usize> {
    pub texels: &'a Texels<S, C>,
    pub members: M,
    /// What a squared error counts for in each channel, from 0 to 1.
    pub weights: [F32<S>; C],
}

impl<'a, S: Simd, M: Members<S>, const C: usize> Subset<'a, S, M, C> {
    /// A subset whose weights are the same in all lanes: the first `C` of `weights`.
    #[inline(always)]
    pub fn new<const N: usize>(texels: &'a Texels<S, C>, members: M, weights: [f32; N]) -> Self {
        Self { texels, members, weights: each!(|c| F32::splat(texels[0][0].simd(), weights[c])) }
    }

    #[inline(always)]
    pub fn simd(&self) -> S {
        self.texels[0][0].simd()
    }
}

/// Which texels of a block are in a subset.
pub(super) trait Members<S: Simd> {
    const ALL: bool = false;

    /// `value` in the lanes where the texel is a member, and 0 in the others.
    fn keep(&self, texel: usize, value: I16<S>) -> I16<S>;

    /// The number of members; 1 for an empty subset, so that it can divide.
    #[inline(always)]
    fn count(&self, s: S) -> F32<S> {
        sum!(16, |texel| self.keep(texel, I16::splat(s, 1))).max(1).to_f32()
    }
}

/// Every texel.
pub(super) struct All;

impl<S: Simd> Members<S> for All {
    const ALL: bool = true;

    #[inline(always)]
    fn keep(&self, _: usize, value: I16<S>) -> I16<S> {
        value
    }
}

impl<S: Simd> Members<S> for [Mask<S>; 16] {
    #[inline(always)]
    fn keep(&self, texel: usize, value: I16<S>) -> I16<S> {
        self[texel].then(value)
    }
}
