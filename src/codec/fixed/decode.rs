//! Decodes a batch of blocks in lanes, and then any palettes among them one by one.

use super::bits::Streams;
use super::block::Block;
use super::{Size, palette, texels};
use crate::SampleType;
use crate::codec::tile::TileMut;
use crate::codec::{BlockDecoder, Run};
use crate::pixels::TexelType;
use crate::simd::{I16, InstructionSet, Simd, dispatch, vectorized};

pub(super) struct Decoder(pub Size);

impl BlockDecoder for Decoder {
    fn texel_type(&self, _: SampleType) -> TexelType {
        self.0.texel_type()
    }

    fn decode(&self, set: InstructionSet, run: &Run, tile: &mut TileMut) {
        let blocks = run.bytes(tile.blocks);
        dispatch!(set, |s| vectorized!(s, decode(s, self.0, blocks, tile)));
    }
}

#[inline(always)]
fn decode<S: Simd>(s: S, size: Size, blocks: &[u8], tile: &mut TileMut) {
    let (mut streams, mut block) = (Streams::new(), Block::new(s, size));
    let mut texels = [[I16::splat(s, 0); 64]; 4];
    for (first, blocks) in (0..).step_by(S::LANES).zip(blocks.chunks(S::LANES * size.bytes)) {
        let is_palette = block.unpack(s, &mut streams.reader(s, size, blocks));
        if (!is_palette).any() {
            block.reconstruct(s, &mut texels);
            texels::store(s, &texels, tile, first);
        }
        for lane in is_palette.lanes() {
            if let Some(block) = blocks.get(size.place(lane)) {
                palette::decode(size, block, tile, first + lane);
            }
        }
    }
}
