//! The bit layout of a BC7 block.

use std::hint::select_unpredictable;

use crate::codec::bc::bptc::{IndexSet, Reader, Writer, partitions};

/// The lowest bit of an endpoint, which all its channels share.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum PBits {
    None,
    PerSubset,
    PerEndpoint,
}

/// The widths of a mode's fields.
pub(super) struct Mode {
    pub subsets: usize,
    pub partition_bits: u32,
    pub colour_bits: u32,
    pub alpha_bits: u32,
    pub p_bits: PBits,
    /// The second width is 0 unless one channel has indices of its own.
    pub index_bits: [u32; 2],
}

const fn mode(
    subsets: usize,
    partition_bits: u32,
    [colour_bits, alpha_bits]: [u32; 2],
    p_bits: PBits,
    index_bits: [u32; 2],
) -> Mode {
    Mode { subsets, partition_bits, colour_bits, alpha_bits, p_bits, index_bits }
}

pub(super) const MODES: [Mode; 8] = [
    mode(3, 4, [4, 0], PBits::PerEndpoint, [3, 0]),
    mode(2, 6, [6, 0], PBits::PerSubset, [3, 0]),
    mode(3, 6, [5, 0], PBits::None, [2, 0]),
    mode(2, 6, [7, 0], PBits::PerEndpoint, [2, 0]),
    mode(1, 0, [5, 6], PBits::None, [2, 3]),
    mode(1, 0, [7, 8], PBits::None, [2, 2]),
    mode(1, 0, [7, 7], PBits::PerEndpoint, [4, 0]),
    mode(2, 6, [5, 5], PBits::PerEndpoint, [2, 0]),
];

impl Mode {
    /// The bits of a channel's code, with the p-bit; 0 for alpha in a mode that has none.
    pub const fn code_bits(&self, channel: usize) -> u32 {
        let stored = self.stored_bits(channel);
        if stored == 0 { 0 } else { stored + self.p_bit() }
    }

    pub const fn index_sets(&self) -> usize {
        1 + (self.index_bits[1] > 0) as usize
    }

    pub const fn stored_bits(&self, channel: usize) -> u32 {
        if channel < 3 { self.colour_bits } else { self.alpha_bits }
    }

    pub const fn p_bit(&self) -> u32 {
        !matches!(self.p_bits, PBits::None) as u32
    }

    pub const fn rotation_bits(&self) -> u32 {
        if self.index_sets() == 2 { 2 } else { 0 }
    }

    /// Only index sets of different widths are worth exchanging.
    pub const fn selector_bits(&self) -> u32 {
        (self.index_sets() == 2 && self.index_bits[0] != self.index_bits[1]) as u32
    }
}

/// Evaluates `body` with a mode's number as a constant.
macro_rules! with_mode {
    ($mode:expr, |$constant:ident| $body:expr) => {
        $crate::codec::bc::bptc::with_mode!($mode, [0, 1, 2, 3, 4, 5, 6, 7], |$constant| $body)
    };
}

pub(super) use with_mode;

/// A block of mode `MODE`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Block<const MODE: usize> {
    pub partition: usize,
    /// 1, 2 or 3 exchanges red, green or blue with alpha after decoding.
    pub rotation: usize,
    /// Whether colour takes the second index set and alpha the first.
    pub selector: bool,
    /// By subset, endpoint and channel, with the p-bit as the lowest bit.
    pub codes: [[[u8; 4]; 2]; 3],
    /// Sixteen indices of the mode's width in each, the first texel lowest.
    pub indices: [u64; 2],
}

/// The mode of a block, or `None` for the reserved encoding.
pub(super) fn mode_of(bytes: &[u8; 16]) -> Option<usize> {
    (bytes[0] != 0).then(|| bytes[0].trailing_zeros() as usize)
}

impl<const MODE: usize> Block<MODE> {
    pub const MODE: &'static Mode = &MODES[MODE];

    #[inline(always)]
    pub fn index_set(&self, set: usize) -> IndexSet<'static> {
        let Mode { subsets, index_bits, .. } = *Self::MODE;
        IndexSet { bits: index_bits[set], subsets, partition: &partitions(subsets)[self.partition] }
    }

    /// Which index set a channel takes.
    #[inline(always)]
    pub fn set_of(&self, channel: usize) -> usize {
        usize::from(Self::MODE.index_sets() == 2 && self.selector != (channel == 3))
    }

    #[inline(always)]
    pub fn unpack(bytes: &[u8; 16]) -> Self {
        let mode = Self::MODE;
        let mut reader = Reader::new(bytes, MODE as u32 + 1);
        let mut block = Self {
            partition: reader.take(mode.partition_bits) as usize,
            rotation: reader.take(mode.rotation_bits()) as usize,
            selector: reader.take(mode.selector_bits()) != 0,
            ..Self::default()
        };
        for channel in 0..4 {
            for code in block.codes[..mode.subsets].as_flattened_mut() {
                code[channel] = (reader.take(mode.stored_bits(channel)) as u8) << mode.p_bit();
            }
        }
        for ends in &mut block.codes[..mode.subsets] {
            let first = reader.take(mode.p_bit()) as u8;
            let last = if mode.p_bits == PBits::PerEndpoint { reader.take(1) as u8 } else { first };
            *ends = [ends[0].map(|code| code | first), ends[1].map(|code| code | last)];
        }
        for set in 0..mode.index_sets() {
            let shape = block.index_set(set);
            block.indices[set] = shape.unpack(reader.take(shape.stored_bits()));
        }
        block
    }

    /// Any indices will do: a subset whose anchor has its top bit set is stored the other way round.
    #[inline(always)]
    pub fn pack(mut self) -> [u8; 16] {
        let (mode, mut writer) = (Self::MODE, Writer::default());
        self.orient();
        writer.put(MODE as u32 + 1, 1 << MODE);
        writer.put(mode.partition_bits, self.partition as u64);
        writer.put(mode.rotation_bits(), self.rotation as u64);
        writer.put(mode.selector_bits(), self.selector.into());
        for channel in 0..4 {
            for code in self.codes[..mode.subsets].as_flattened() {
                writer.put(mode.stored_bits(channel), (code[channel] >> mode.p_bit()).into());
            }
        }
        for [first, last] in &self.codes[..mode.subsets] {
            writer.put(mode.p_bit(), (first[0] & 1).into());
            writer.put((mode.p_bits == PBits::PerEndpoint).into(), (last[0] & 1).into());
        }
        for set in 0..mode.index_sets() {
            let shape = self.index_set(set);
            writer.put(shape.stored_bits(), shape.pack(self.indices[set]));
        }
        writer.finish()
    }

    /// Reverses the lines that need it. That is a coin toss, so it is done without branches.
    #[inline(always)]
    fn orient(&mut self) {
        for set in 0..Self::MODE.index_sets() {
            let shape = self.index_set(set);
            let channels =
                u32::from_ne_bytes([0, 1, 2, 3].map(|c| 0xff * u8::from(self.set_of(c) == set)));
            for subset in 0..Self::MODE.subsets {
                let reversed = shape.is_reversed(self.indices[set], subset);
                self.indices[set] ^= select_unpredictable(reversed, shape.bits_of(subset), 0);
                let ends = self.codes[subset].map(u32::from_ne_bytes);
                let difference = (ends[0] ^ ends[1]) & select_unpredictable(reversed, channels, 0);
                self.codes[subset] = ends.map(|end| (end ^ difference).to_ne_bytes());
            }
        }
    }
}

/// Widens a code to 8 bits by repeating its top bits.
pub(super) const fn expand(code: u8, bits: u32) -> u8 {
    ((code as u32 * ((1 << bits) + 1)) >> (2 * bits - 8)) as u8
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn pack_inverts_unpack(bits: u128, mode in 0..8_usize) {
            let bytes = ((bits << 1 | 1) << mode).to_le_bytes();
            prop_assert_eq!(mode_of(&bytes), Some(mode));
            prop_assert_eq!(with_mode!(mode, |MODE| Block::<MODE>::unpack(&bytes).pack()), bytes);
        }
    }
}
