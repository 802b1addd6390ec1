//! Packs a block with one subset in every lane. Such blocks are all that the least effort needs.

use crate::codec::bc::bc7::block::Block;
use crate::simd::{I16, Simd, each, unrolled};

/// [`Block::pack`] for modes 4 to 6. A word has two channels' codes, or a row of indices.
#[inline(always)]
pub(super) fn pack_lanes<S: Simd, const MODE: usize>(
    mut codes: [[I16<S>; 2]; 2],
    mut indices: [[I16<S>; 4]; 2],
    rotation: I16<S>,
    selector: bool,
) -> [I16<S>; 8] {
    let (mode, shape) = (Block::<MODE>::MODE, Block::<MODE> { selector, ..Block::default() });
    let indices = &mut indices[..mode.index_sets()];
    for (set, rows) in indices.iter_mut().enumerate() {
        let bits = mode.index_bits[set];
        let reversed = rows[0].bit(bits - 1);
        let flips = reversed.then((u16::MAX >> (16 - 4 * bits)) as i16);
        *rows = each!(|y| rows[y] ^ flips);
        let changes: [_; 2] = each!(|k| {
            let channels = each!(|n| 0xff * u8::from(shape.set_of(2 * k + n) == set));
            reversed.then((codes[0][k] ^ codes[1][k]) & i16::from_le_bytes(channels))
        });
        codes = each!(|end| each!(|k| codes[end][k] ^ changes[k]));
    }

    let zero = I16::splat(rotation.simd(), 0);
    let mut fields = Fields { words: [zero; 8], len: 0 };
    fields.put(MODE as u32 + 1, zero + (1 << MODE));
    fields.put(mode.rotation_bits(), rotation);
    fields.put(mode.selector_bits(), zero + i16::from(selector));
    unrolled!(8, |field| {
        let (channel, end) = (field / 2, field % 2);
        let code = codes[end][channel / 2].bytes()[channel % 2];
        fields.put(mode.stored_bits(channel), code >> mode.p_bit());
    });
    unrolled!(2, |end| fields.put(mode.p_bit(), codes[end][0] & 1));
    for (rows, bits) in indices.iter().zip(mode.index_bits) {
        // The anchor's other bits move up into its top one, which is 0.
        let first = rows[0] + (rows[0] & ((1 << (bits - 1)) - 1));
        fields.put(4 * bits - 1, first.shr_unsigned(1));
        unrolled!(3, |y| fields.put(4 * bits, rows[y + 1]));
    }
    fields.words
}

struct Fields<S: Simd> {
    words: [I16<S>; 8],
    len: usize,
}

impl<S: Simd> Fields<S> {
    #[inline(always)]
    fn put(&mut self, bits: u32, value: I16<S>) {
        if bits > 0 {
            value.put(&mut self.words, self.len, bits as usize);
            self.len += bits as usize;
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::codec::bc::bptc::with_mode;
    use crate::simd::Scalar;

    proptest! {
        #[test]
        fn lanes_pack_as_a_block_does(bits: u128, indices: [u64; 2], mode in 4..7_usize) {
            with_mode!(mode, [4, 5, 6], |MODE| {
                let mut block = Block::<MODE>::unpack(&((bits << 1 | 1) << MODE).to_le_bytes());
                let widths = Block::<MODE>::MODE.index_bits;
                block.indices = each!(|set| indices[set].unbounded_shr(64 - 16 * widths[set]));
                let word = |word| I16::splat(Scalar, word);
                let codes = block.codes[0].map(|[r, g, b, a]| [[r, g], [b, a]].map(i16::from_le_bytes).map(word));
                let rows = each!(|set| {
                    let row = ((1_u32 << (4 * widths[set])) - 1) as i16;
                    block.index_set(set).rows(block.indices[set]).map(|bits| word(bits & row))
                });
                let words = pack_lanes::<_, MODE>(codes, rows, word(block.rotation as i16), block.selector);
                let bytes = words.map(|word| word.lane(0).to_le_bytes());
                prop_assert_eq!(bytes.as_flattened(), block.pack());
            });
        }
    }
}
