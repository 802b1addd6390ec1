//! The colour part of BC1, BC2 and BC3: two 5:6:5 colours, and two bits for each texel.

mod bounding_box;
mod decode;
mod encode;
mod one_pass;

pub(super) use encode::Encoder;

use crate::codec::line::{Codes, Palette};
use crate::simd::{I16, Mask, Select, Simd, each};

const BITS: [u32; 3] = [5, 6, 5];
const SHIFTS: [u32; 3] = [11, 5, 0];

/// The palette when the first colour is the greater.
const THIRDS: Palette = Palette::exact(BITS, 3);
/// The palette otherwise, whose fourth entry is black.
const HALVES: Palette = Palette::exact(BITS, 2);

/// What a format makes of a block whose first colour is not the greater.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fourth {
    /// Nothing special: BC2 and BC3 always have [`THIRDS`].
    Colour,
    OpaqueBlack,
    Transparent,
}

#[derive(Clone, Copy)]
pub(super) struct Block<S: Simd> {
    colours: [I16<S>; 2],
    /// Eight texels in each word. 0 and 1 pick the colours, and 2 and 3 the other entries.
    selectors: [I16<S>; 2],
}

/// The low bit of every selector.
const LOW: i16 = 0x5555;

impl<S: Simd> Block<S> {
    #[inline(always)]
    pub fn unpack([first, last, top, bottom]: [I16<S>; 4]) -> Self {
        Self { colours: [first, last], selectors: [top, bottom] }
    }

    #[inline(always)]
    pub fn pack(self) -> [I16<S>; 4] {
        [self.colours[0], self.colours[1], self.selectors[0], self.selectors[1]]
    }

    /// From a line with [`THIRDS`], and indices of two bits each.
    #[inline(always)]
    fn from_thirds(codes: &Codes<S, 3>, indices: [I16<S>; 2]) -> Self {
        let block = Self::from_line(codes, indices);
        let selectors = each!(|word| {
            // Indices 0, 1, 2, 3 are selectors 0, 2, 3, 1.
            let (low, high) = block.selector_bits(word);
            ((low ^ high) << 1) | high
        });
        Self { selectors, ..block }.descending()
    }

    /// Orders the colours so that the selectors are read with [`THIRDS`].
    #[inline(always)]
    fn descending(self) -> Self {
        let (swap, equal) = (!self.descends(), self.colours[0].eq(self.colours[1]));
        // Equal colours would be read as halves, so they keep to the first entry.
        let selectors = each!(|word| (!equal).then(self.selectors[word] ^ swap.then(LOW)));
        Self { colours: self.swapped_colours(swap), selectors }
    }

    /// From a line with [`HALVES`]. Index 3 is the black entry.
    #[inline(always)]
    fn from_halves(codes: &Codes<S, 3>, indices: [I16<S>; 2]) -> Self {
        let block = Self::from_line(codes, indices);
        let swap = block.descends();
        let selectors = each!(|word| {
            // Indices 0, 1, 2, 3 are selectors 0, 2, 1, 3, and a swap exchanges only the ends.
            let (low, high) = block.selector_bits(word);
            ((low << 1) | high) ^ swap.then(low ^ LOW)
        });
        Self { colours: block.swapped_colours(swap), selectors }
    }

    #[inline(always)]
    fn from_line(codes: &Codes<S, 3>, indices: [I16<S>; 2]) -> Self {
        let colours = each!(|end| (codes[end][0] << SHIFTS[0])
            | (codes[end][1] << SHIFTS[1])
            | codes[end][2]);
        Self { colours, selectors: indices }
    }

    /// One channel of both colours.
    #[inline(always)]
    fn codes(&self, channel: usize) -> [I16<S>; 2] {
        each!(|end| self.colours[end].shr_unsigned(SHIFTS[channel]) & THIRDS.max_code(channel))
    }

    /// Where the first colour is the greater, as unsigned numbers.
    #[inline(always)]
    fn descends(&self) -> Mask<S> {
        (self.colours[0] ^ i16::MIN).gt(self.colours[1] ^ i16::MIN)
    }

    #[inline(always)]
    fn selector_bits(&self, word: usize) -> (I16<S>, I16<S>) {
        (self.selectors[word] & LOW, (self.selectors[word] >> 1) & LOW)
    }

    #[inline(always)]
    fn swapped_colours(&self, swap: Mask<S>) -> [I16<S>; 2] {
        swap.select([self.colours[1], self.colours[0]], self.colours)
    }
}

impl<S: Simd> Select<S> for Block<S> {
    #[inline(always)]
    fn select(mask: Mask<S>, yes: Self, no: Self) -> Self {
        Self::unpack(mask.select(yes.pack(), no.pack()))
    }
}
