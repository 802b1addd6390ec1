//! "Color Endpoint Mode" and "Endpoint Interpretation": a partition's two colours, from its values.
//!
//! Each lane holds one partition, so the cases of the specification are masks and not branches.

mod hdr;
mod ldr;
pub(super) mod submodes;

pub(super) use hdr::hdr_endpoints;
pub(super) use ldr::ldr_endpoints;

use crate::simd::{I16, Mask, Simd};

/// Red, green, blue and alpha at a weight of 0, and at a weight of 64.
pub(super) type Endpoints<S> = [[I16<S>; 4]; 2];

/// What the specification calls CEM: 0 to 15.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct EndpointMode(pub u8);

impl EndpointMode {
    /// The number of colour values that it takes.
    #[inline(always)]
    pub fn values(self) -> usize {
        2 * usize::from(self.0 >> 2) + 2
    }

    /// Whether it stores alpha, which is otherwise 1.
    #[inline(always)]
    pub fn has_alpha(self) -> bool {
        matches!(self.0, 4 | 5 | 10 | 12..)
    }
}

/// The modes that have HDR colour.
pub(super) const HDR_MODES: [i16; 6] = [2, 3, 7, 11, 14, 15];

/// The lanes whose mode has HDR colour.
#[inline(always)]
pub(super) fn has_hdr_colour<S: Simd>(mode: I16<S>) -> Mask<S> {
    is_any(mode, &HDR_MODES)
}

/// The lanes whose mode has HDR alpha.
#[inline(always)]
pub(super) fn has_hdr_alpha<S: Simd>(mode: I16<S>) -> Mask<S> {
    is_any(mode, &[2, 3, 7, 11, 15])
}

/// The lanes, of 0 to 15, that hold one of `choices`.
#[inline(always)]
pub(super) fn is_any<S: Simd>(lanes: I16<S>, choices: &[i16]) -> Mask<S> {
    let mut table = [0; 16];
    for &choice in choices {
        table[choice as usize] = 1;
    }
    lanes.look_up(table).gt(0)
}
