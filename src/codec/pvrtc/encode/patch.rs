//! A rectangle of words while it is solved, laid out for one word in each lane.
//!
//! Words fall into four classes by whether their column and their row are even. No two of a class
//! share a texel, so they can be solved at once, and in any order. Each class is stored row by row,
//! and a vector runs on from one row into the next; the neighbours on one side are then a vector
//! too. The outermost words, the *rim*, get rubbish for their missing neighbours. So their colours and
//! modes are never chosen by it, and the weights that it spoils are never used.

use super::precision::{STEPS, from_value};
use super::window::WINDOW_TEXELS;
use crate::codec::Source;
use crate::codec::pvrtc::word::{Colour, Word};
use crate::codec::pvrtc::{Version, modulation};
use crate::codec::tile::TileMut;
use crate::simd::{I16, MAX_LANES, Mask, Simd, each, vectorized};

/// The most words along a side: a window, and the word on each side of it.
pub(super) const MAX_SIDE: usize = WINDOW_TEXELS / 4 + 2;

/// Room before and after the fields, for the rim's reads.
const SLACK: usize = MAX_SIDE + MAX_LANES;

/// The numbers that the largest patch takes. Words are larger at 2 bits per texel, but fewer.
pub(super) const STORAGE: usize = 2 * SLACK
    + 4 * (MAX_SIDE * MAX_SIDE / 4).next_multiple_of(MAX_LANES) * Field::Weight(16).number();

/// One of the numbers that a word has.
#[derive(Clone, Copy)]
pub(super) enum Field {
    Flags,
    /// The flag M at 4 bits per texel, and otherwise a [`modulation::Pattern`].
    Mode,
    /// A quarter of the finished word.
    Packed(usize),
    /// A channel of image A or B, as `precision` describes.
    Colour(usize, usize),
    /// A texel's weight of image B in eighths, or [`modulation::PUNCHED_WEIGHT`], or in a local
    /// palette [`modulation::LOCAL_WEIGHT`] plus its code.
    Weight(usize),
    /// A texel's red and green, or its blue and alpha.
    Texel(usize, usize),
}

impl Field {
    #[inline(always)]
    const fn number(self) -> usize {
        match self {
            Self::Flags => 0,
            Self::Mode => 1,
            Self::Packed(quarter) => 2 + quarter,
            Self::Colour(image, channel) => 6 + 4 * image + channel,
            Self::Weight(texel) => 14 + 3 * texel,
            Self::Texel(texel, half) => 15 + 3 * texel + half,
        }
    }
}

/// The bits of [`Field::Flags`].
#[derive(Clone, Copy)]
pub(super) enum Flag {
    Rim,
    /// The colours and the flag H are given, and stay.
    Pinned,
    /// All its texels have alpha 255, or all have 0.
    Opaque,
    Clear,
    /// So have those of the words around it, and it must decode to that alpha.
    Inland,
    /// The flag H.
    Hard,
    /// The latest start saw nothing but holes in it and beside it.
    Blank,
}

/// Where a vector of words is stored, and the words around them, by row and column.
#[derive(Clone, Copy)]
pub(super) struct Slots {
    pub own: usize,
    pub around: [[usize; 3]; 3],
}

impl Slots {
    /// The four words around a cell, given the column and row of the upper left one.
    #[inline(always)]
    pub fn cell(&self, [x, y]: [usize; 2]) -> [usize; 4] {
        each!(|corner| self.around[y + corner / 2][x + corner % 2])
    }

    /// The slot and the number of the texel at a column and a row, counted from the word's first texel.
    #[inline(always)]
    pub fn locate<const WIDTH: usize>(&self, [x, y]: [isize; 2]) -> (usize, usize) {
        let [x, y] = [WIDTH.wrapping_add_signed(x), 4_usize.wrapping_add_signed(y)];
        (self.around[y / 4][x / WIDTH], y % 4 * WIDTH + x % WIDTH)
    }
}

/// Its words are `WIDTH` texels wide.
pub(super) struct Patch<'a, S: Simd, const WIDTH: usize> {
    pub s: S,
    storage: &'a mut [i16; STORAGE],
    /// The slots in a row of a class, and in a class.
    stride: usize,
    class_len: usize,
    /// Those in a class that hold a word. The rest only fill its last vector.
    class_words: usize,
}

impl<'a, S: Simd, const WIDTH: usize> Patch<'a, S, WIDTH> {
    pub fn new(s: S, storage: &'a mut [i16; STORAGE]) -> Self {
        Self { s, storage, stride: 0, class_len: 0, class_words: 0 }
    }

    #[inline(always)]
    fn slot(&self, x: usize, y: usize) -> usize {
        SLACK + (y % 2 * 2 + x % 2) * self.class_len + y / 2 * self.stride + x / 2
    }

    /// The column and row of a slot that holds a word.
    #[inline(always)]
    pub fn position(&self, slot: usize) -> [usize; 2] {
        let (class, at) = ((slot - SLACK) / self.class_len, (slot - SLACK) % self.class_len);
        [at % self.stride * 2 + class % 2, at / self.stride * 2 + class / 2]
    }

    #[inline(always)]
    fn index(&self, field: Field, slot: usize) -> usize {
        field.number() * 4 * self.class_len + slot
    }

    #[inline(always)]
    pub fn get(&self, field: Field, slot: usize) -> I16<S> {
        I16::load(self.s, &self.storage[self.index(field, slot)..])
    }

    #[inline(always)]
    pub fn set(&mut self, field: Field, slot: usize, value: I16<S>) {
        let index = self.index(field, slot);
        value.store(&mut self.storage[index..]);
    }

    /// Finished words, from their lowest bits up.
    #[inline(always)]
    pub fn packed(&self, slot: usize) -> [I16<S>; 4] {
        each!(|quarter| self.get(Field::Packed(quarter), slot))
    }

    /// Finished words with those around them.
    #[inline(always)]
    pub fn neighbours(&self, slots: &Slots, version: Version) -> modulation::Neighbours<S> {
        each!(|row| each!(|column| Word::unpack(self.packed(slots.around[row][column]), version)))
    }

    #[inline(always)]
    pub fn set_packed(&mut self, slot: usize, words: [I16<S>; 4]) {
        for (quarter, bits) in words.into_iter().enumerate() {
            self.set(Field::Packed(quarter), slot, bits);
        }
    }

    /// A texel's red and green, and its blue and alpha.
    #[inline(always)]
    pub fn texel(&self, number: usize, slot: usize) -> [I16<S>; 2] {
        each!(|half| self.get(Field::Texel(number, half), slot))
    }

    #[inline(always)]
    pub fn has(&self, flag: Flag, slot: usize) -> Mask<S> {
        self.get(Field::Flags, slot).bit(flag as u32)
    }

    /// Whether a slot holds a word, if only one of the rim.
    #[inline(always)]
    pub fn is_loaded(&self, slot: usize) -> Mask<S> {
        Mask::first(self.s, self.class_words.saturating_sub((slot - SLACK) % self.class_len))
    }

    /// Whether a word's colours may change.
    #[inline(always)]
    pub fn is_free(&self, slot: usize) -> Mask<S> {
        !(self.has(Flag::Rim, slot) | self.has(Flag::Pinned, slot))
    }

    /// Whether a texel's alpha is below a half, in a word that may have holes.
    #[inline(always)]
    pub fn is_faint(&self, number: usize, slot: usize) -> Mask<S> {
        !self.has(Flag::Opaque, slot) & self.get(Field::Texel(number, 1), slot).gt(-1)
    }

    /// All words, a vector at a time and class after class.
    pub fn vectors(&self) -> impl Iterator<Item = Slots> + use<S, WIDTH> {
        let (class_len, stride) = (self.class_len, self.stride);
        let classes = [[0, 0], [1, 1], [1, 0], [0, 1]].map(|[x, y]| {
            // Two words further on is the next slot, and no position there is negative.
            each!(|row| each!(|column| self.slot(x + column + 1, y + row + 1) - stride - 1))
        });
        classes.into_iter().flat_map(move |first: [[usize; 3]; 3]| {
            (0..class_len).step_by(S::LANES).map(move |step| Slots {
                own: first[1][1] + step,
                around: first.map(|row| row.map(|slot| slot + step)),
            })
        })
    }

    /// Starts over with the words of a slice from `corner` on, wrapping at its edges.
    #[inline(never)]
    pub fn load(&mut self, source: &Source, slice: usize, corner: [usize; 2], size: [usize; 2]) {
        let [columns, rows] = size.map(|side| side.next_multiple_of(2));
        self.stride = columns / 2;
        self.class_words = self.stride * rows / 2;
        self.class_len = self.class_words.next_multiple_of(S::LANES);
        self.storage[SLACK..][..4 * self.class_len].fill(1 << Flag::Rim as u32);
        // Four texels in each chunk. There is room for lanes past the end of a row.
        let mut chunks = [[[0; 16]; 2 * (MAX_SIDE + MAX_LANES)]; 4];
        for y in 0..rows {
            copy_words(source, slice, [corner[0], corner[1] + y], columns, &mut chunks);
            vectorized!(self.s, self.scatter(&chunks, y));
            if (1..size[1] - 1).contains(&y) {
                (1..size[0] - 1).for_each(|x| self.storage[self.slot(x, y)] = 0);
            }
        }
    }

    /// Stores the texels of one row of words.
    #[inline(always)]
    fn scatter<const N: usize>(&mut self, chunks: &[[[u8; 16]; N]; 4], y: usize) {
        let lanes = I16::from_fn(self.s, |lane| lane as i16);
        for first in (0..self.stride).step_by(S::LANES) {
            let in_row = lanes.lt((self.stride - first) as i16);
            for x in 2 * first..2 * first + 2 {
                let slot = self.slot(x, y);
                for group in 0..WIDTH {
                    let per_row = WIDTH / 4;
                    let row = &chunks[group / per_row][x * per_row + group % per_row..];
                    let row = &row[..2 * per_row * (S::LANES - 1) + 1];
                    let halves = I16::gather_records(self.s, |lane| &row[2 * per_row * lane]);
                    for (k, half) in halves.into_iter().enumerate() {
                        let field = Field::Texel(4 * group + k / 2, k % 2);
                        self.set(field, slot, in_row.select(half, self.get(field, slot)));
                    }
                }
            }
        }
    }

    /// Fixes a word's colours, given as the upper half of a finished word.
    pub fn pin(&mut self, x: usize, y: usize, colours: [i16; 2]) {
        let slot = self.slot(x, y);
        self.storage[slot] |= 1 << Flag::Pinned as u32;
        for (quarter, bits) in (2..).zip(colours) {
            self.storage[self.index(Field::Packed(quarter), slot)] = bits;
        }
    }

    /// The same for some lanes, with colours that the format holds.
    #[inline(always)]
    pub fn pin_lanes(
        &mut self,
        version: Version,
        slot: usize,
        lanes: Mask<S>,
        colours: [Colour<S>; 2],
    ) {
        let word = Word::of(colours);
        self.set_packed(slot, lanes.select(word.pack(version), self.packed(slot)));
        self.adopt(slot, lanes, &word);
        self.set_flag(Flag::Pinned, slot, lanes, lanes);
    }

    /// Finishes all words.
    #[inline(never)]
    pub fn pack(&mut self, version: Version) {
        vectorized!(self.s, {
            for Slots { own, .. } in self.vectors() {
                self.finish(version, own);
            }
        });
    }

    #[inline(always)]
    fn finish(&mut self, version: Version, own: usize) {
        let mode = self.get(Field::Mode, own);
        let modulation = modulation::pack::<S, WIDTH>(
            mode,
            #[inline(always)]
            |texel| self.get(Field::Weight(texel), own),
        );
        let colours = each!(|k| each!(|c| from_value(c, self.get(Field::Colour(k, c), own))));
        let hard = self.has(Flag::Hard, own);
        let word = Word { colours, modulation, mode: mode.gt(0), hard };
        self.set_packed(own, word.pack(version));
    }

    /// Finishes all words, and goes on with the colours of those that were finished before.
    #[inline(never)]
    pub fn exchange(&mut self, version: Version) {
        vectorized!(self.s, {
            for Slots { own, .. } in self.vectors() {
                let old = Word::unpack(self.packed(own), version);
                self.finish(version, own);
                self.adopt(own, Mask::splat(self.s, true), &old);
            }
        });
    }

    /// Goes back to the finished colours on the rim, and in the words that are chosen by column and row.
    #[inline(never)]
    pub fn restore(&mut self, version: Version, is_chosen: &dyn Fn([usize; 2]) -> bool) {
        vectorized!(self.s, {
            for Slots { own, .. } in self.vectors() {
                let mut chosen = [1; MAX_LANES];
                for lane in (!self.has(Flag::Rim, own)).lanes() {
                    chosen[lane] = is_chosen(self.position(own + lane)).into();
                }
                let finished = Word::unpack(self.packed(own), version);
                self.adopt(own, I16::load(self.s, &chosen).gt(0), &finished);
            }
        });
    }

    /// Gives some lanes the colours and the flag H of finished words.
    #[inline(always)]
    pub fn adopt(&mut self, slot: usize, lanes: Mask<S>, words: &Word<S>) {
        for (at, &colour) in words.colours.as_flattened().iter().enumerate() {
            let field = Field::Colour(at / 4, at % 4);
            self.set(field, slot, lanes.select(colour * STEPS[at % 4], self.get(field, slot)));
        }
        self.set_flag(Flag::Hard, slot, lanes, words.hard);
    }

    /// Sets or clears a flag in some lanes.
    #[inline(always)]
    pub fn set_flag(&mut self, flag: Flag, slot: usize, lanes: Mask<S>, value: Mask<S>) {
        let (flags, bit) = (self.get(Field::Flags, slot), 1 << flag as u32);
        self.set(Field::Flags, slot, lanes.select((flags & !bit) | value.then(bit), flags));
    }

    /// A finished word, from its lowest bits up.
    #[inline(always)]
    pub fn word(&self, x: usize, y: usize) -> [i16; 4] {
        each!(|quarter| self.storage[self.index(Field::Packed(quarter), self.slot(x, y))])
    }
}

/// Copies `count` words' texels from a position on. The words that pad a small PVRTC1 level repeat
/// the image, as it would repeat without them.
fn copy_words<const N: usize>(
    source: &Source,
    slice: usize,
    [x, y]: [usize; 2],
    count: usize,
    chunks: &mut [[[u8; 16]; N]; 4],
) {
    let (grid, block_width) = (source.grid, source.grid.block[0]);
    let [columns, rows] = [0, 1].map(|k| grid.extent.sides()[k].div_ceil(grid.block[k]));
    let row_start = (slice * grid.rows_per_slice + y % rows) * grid.columns;
    let mut done = 0;
    while done < count {
        let column = (x + done) % columns;
        let blocks = (count - done).min(columns - column);
        let bytes = &mut chunks.as_flattened_mut().as_flattened_mut()[4 * block_width * done..];
        let texel = source.converter.to;
        source.copy(
            row_start + column,
            &mut TileMut { bytes, pitch: 16 * N, blocks, block_width, texel },
        );
        done += blocks;
    }
}
