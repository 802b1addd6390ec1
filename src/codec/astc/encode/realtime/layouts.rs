//! Which blocks are hard, and the layouts that they try.

use super::Realtime;
use super::form::Form;
use crate::codec::astc::block::MAX_PARTITIONS;
use crate::codec::astc::block_mode::BlockMode;
use crate::codec::astc::encode::colours::family::{GREY_ALPHA, RGB, RGBA, SCALED_ALPHA};
use crate::codec::astc::endpoints::EndpointMode;
use crate::codec::astc::pack::Header;
use crate::codec::texels::RgbaBounds;
use crate::simd::{I16, Simd};

/// A bit for each kind of hard block.
mod kind {
    /// With alpha. Opaque grey has levels enough.
    pub const GREY: i16 = 1;
    pub const OPAQUE: i16 = 2;
    /// With colour and alpha, and no hidden texel.
    pub const TRANSLUCENT: i16 = 4;
    /// The same with one, as at the edge of a sprite.
    pub const EDGE: i16 = 8;
}

/// The [`kind`] of each hard block, and 0 for the others.
#[inline(always)]
pub(super) fn hard_kinds<S: Simd>(form: &Form<S>, [low, _]: &RgbaBounds<S>) -> I16<S> {
    // A class, or one beyond the last for an edge.
    let place = form.class + (form.class.eq(3) & low[3].eq(0)).then(1);
    let kinds = place.look_up_words([0, kind::GREY, kind::OPAQUE, kind::TRANSLUCENT, kind::EDGE]);
    // The more that a kind has to gain, the smaller is the estimate from which it is hard.
    let least = place.look_up_words([0, 1000, 3000, 1500, 1000]);
    (!form.estimate.lt(least.to_f32())).then(kinds)
}

/// Two strokes on a full grid: one for each partition, or one for colour and one for alpha.
pub(super) struct Layout {
    /// The kinds of block that try it.
    pub kinds: i16,
    mode_field: usize,
    /// For each stroke. Two planes share theirs.
    pub families: [i16; 2],
}

/// These and [`PARTITIONS`] are the few that together gained the most on pictures from games.
pub(super) const PLANES: [Layout; 2] = [
    // 8 levels of weight, and 8 of colour.
    Layout { kinds: kind::GREY, mode_field: 0x453, families: [GREY_ALPHA; 2] },
    // 5 and 16.
    Layout { kinds: kind::TRANSLUCENT | kind::EDGE, mode_field: 0x452, families: [RGBA; 2] },
];

pub(super) const PARTITIONS: [Layout; 5] = [
    // 4 levels of weight, and 24 of colour.
    Layout { kinds: kind::EDGE, mode_field: 0x042, families: [SCALED_ALPHA, RGBA] },
    // 4 and 16.
    Layout { kinds: kind::TRANSLUCENT, mode_field: 0x042, families: [RGBA; 2] },
    // 6 and 40.
    Layout { kinds: kind::EDGE, mode_field: 0x043, families: [GREY_ALPHA, SCALED_ALPHA] },
    // 16 and 20.
    Layout { kinds: kind::GREY, mode_field: 0x242, families: [GREY_ALPHA; 2] },
    // 5 and 32.
    Layout { kinds: kind::OPAQUE, mode_field: 0x052, families: [RGB; 2] },
];

/// Those of them that can hold any colours in a partition with alpha.
pub(super) const GENERAL: &[Layout] = PARTITIONS.split_at(2).0;

impl Layout {
    /// With a seed of 0. If it is `swapped`, the first partition has the second family.
    pub fn header(&self, swapped: bool) -> Header {
        let mode = BlockMode::unpack(self.mode_field, Realtime::FOOTPRINT).expect("it is legal");
        let mut endpoint_modes = [EndpointMode(0); MAX_PARTITIONS];
        for (k, family) in self.families.into_iter().enumerate() {
            endpoint_modes[k ^ usize::from(swapped)] = EndpointMode(family as u8);
        }
        Header {
            mode_field: self.mode_field,
            mode,
            partitions: if mode.dual_plane { 1 } else { 2 },
            seed: 0,
            endpoint_modes,
            second_plane_channel: 3,
        }
    }
}
