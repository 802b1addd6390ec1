//! texblock's own fixed-rate formats, which docs/fixed-rate.md specifies.
//!
//! An 8x8 block has one of three modes. A *transformed* block holds the frequencies of each plane,
//! and a *predicted* one what each texel differs by from a guess made from its neighbours. Both
//! quantise those numbers as finely as fits, and store them in the same adaptive code, so blocks of
//! either mode share a vector. A *palette* block lists its few colours, and is handled on its own.

mod bits;
mod block;
mod decode;
mod encode;
mod palette;
mod predict;
mod rice;
mod texels;
mod transform;
mod zigzag;

use std::ops::Range;

use super::{BlockDecoder, BlockEncoder, EncodeOptions, Family, Rules};
use crate::format::Scheme;
use crate::pixels::TexelType;
use crate::simd::I16;
use crate::{Format, Layout, SampleType};

pub(super) const FAMILY: Family = Family { encoder, decoder };

/// The bytes of the largest block.
const MOST_BYTES: usize = 160;

/// A number for each texel or frequency of a block, row by row.
type Square<S> = [I16<S>; 64];

/// What the formats differ in.
#[derive(Clone, Copy)]
struct Size {
    channels: usize,
    bytes: usize,
}

impl Size {
    fn of(format: Format) -> Option<Self> {
        let size = Self { channels: format.channels(), bytes: format.block_bytes() };
        (format.scheme() == Scheme::Fixed).then_some(size)
    }

    fn bits(self) -> i16 {
        8 * self.bytes as i16
    }

    /// Of a block's bytes, among those of others.
    fn place(self, block: usize) -> Range<usize> {
        block * self.bytes..(block + 1) * self.bytes
    }

    fn texel_type(self) -> TexelType {
        let layouts = [Layout::R, Layout::Rg, Layout::Rgba, Layout::Rgba];
        TexelType::new(layouts[self.channels - 1], SampleType::U8)
    }
}

fn encoder(format: Format, options: &EncodeOptions) -> Option<Box<dyn BlockEncoder>> {
    Some(Box::new(encode::Encoder::new(Size::of(format)?, options)))
}

/// There is only one right result, so there are no rules to follow.
fn decoder(format: Format, _: Rules) -> Option<Box<dyn BlockDecoder>> {
    Some(Box::new(decode::Decoder(Size::of(format)?)))
}
