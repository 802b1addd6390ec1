//! Reads and writes a stream of bits in each lane, highest bit first.
//!
//! Each lane is at its own place. Shifts by a different amount in each are multiplications by
//! powers of two, so a field has at most 15 bits.

use super::{MOST_BYTES, Size};
use crate::simd::{I16, MAX_LANES, Mask, Simd, each, set_bits};

/// Room for a block and 16 bytes of the zeroes that follow it.
type Padded = [u8; MOST_BYTES + 16];

/// The blocks of a batch, where a [`Reader`] or a [`Writer`] can go past their ends.
pub(super) struct Streams([Padded; MAX_LANES]);

impl Streams {
    pub fn new() -> Self {
        Self([[0; _]; _])
    }

    /// For streams that are all zeroes.
    #[inline(always)]
    pub fn writer<S: Simd>(&mut self, s: S) -> Writer<'_, S> {
        let zero = I16::splat(s, 0);
        let held = Held { words: [zero; _], places: [zero; _], count: 0, full: 0 };
        // It starts at the end of a word that is before the stream, and so is dropped.
        Writer { streams: self, word: zero, place: zero - 2, free: zero, held }
    }

    #[inline(always)]
    pub fn block(&self, size: Size, lane: usize) -> &[u8] {
        &self.0[lane][..size.bytes]
    }

    /// Lanes past the last of `blocks` keep what they had. Every call must have the same size.
    #[inline(always)]
    pub fn reader<S: Simd>(&mut self, s: S, size: Size, blocks: &[u8]) -> Reader<'_, S> {
        for (stream, block) in self.0.iter_mut().zip(blocks.chunks(size.bytes)) {
            stream[..size.bytes].copy_from_slice(block);
        }
        let zero = I16::splat(s, 0);
        Reader { streams: self, end: size.bits(), position: zero, window: [zero; 8], spare: zero }
    }
}

pub(super) struct Reader<'a, S: Simd> {
    streams: &'a Streams,
    end: i16,
    /// In bits.
    position: I16<S>,
    /// The 16-bit word that holds the position, and those after it.
    window: [I16<S>; 8],
    /// How many of those after it are there.
    spare: I16<S>,
}

impl<S: Simd> Reader<'_, S> {
    /// The next 16 bits.
    #[inline(always)]
    pub fn peek(&mut self) -> I16<S> {
        let s = self.position.simd();
        if self.spare.lt(1).any() {
            let starts = self.position.min(self.end) >> 4 << 1;
            let words = I16::gather_records(
                s,
                #[inline(always)]
                |lane| {
                    let stream = &self.streams.0[lane][starts.lane(lane) as usize..];
                    stream.first_chunk().expect("streams are padded")
                },
            );
            self.window = each!(|k| words[k] << 8 | words[k].shr_unsigned(8));
            self.spare = I16::splat(s, 7);
        }
        let shift = (self.position & 15).power_of_two();
        (self.window[0] * shift) | self.window[1].mul_high(shift)
    }

    /// Moves on by at most 16 bits, after a [`peek`](Self::peek).
    #[inline(always)]
    pub fn skip(&mut self, bits: I16<S>) {
        let (crosses, window) = (((self.position & 15) + bits).gt(15), self.window);
        self.window = each!(|k| crosses.select(window[(k + 1).min(7)], window[k]));
        self.spare = self.spare - crosses.then(1);
        self.position += bits;
    }

    /// A field of each lane's own width, which may be 0.
    #[inline(always)]
    pub fn take(&mut self, bits: I16<S>) -> I16<S> {
        let field = self.peek().mul_high(bits.power_of_two());
        self.skip(bits);
        field
    }
}

/// Drops what the streams have no room for.
pub(super) struct Writer<'a, S: Simd> {
    streams: &'a mut Streams,
    /// The 16-bit word that is being filled from the top, its place in bytes, and the bits left in it.
    word: I16<S>,
    place: I16<S>,
    free: I16<S>,
    held: Held<S>,
}

/// The words that the latest fields went into. Storing them together takes fewer branches that cannot
/// be foreseen.
struct Held<S: Simd> {
    words: [I16<S>; 4],
    places: [I16<S>; 4],
    count: usize,
    /// A bit for each lane of each word, set where that is full.
    full: u64,
}

impl<S: Simd> Writer<'_, S> {
    /// A field that fits in so many bits, where it is `wanted`.
    #[inline(always)]
    pub fn put(&mut self, wanted: Mask<S>, field: I16<S>, bits: I16<S>) {
        let (field, free) = (wanted.then(field), self.free - wanted.then(bits));
        let held = &mut self.held;
        let (is_full, shift) = (free.lt(0), (free & 15).power_of_two());
        held.words[held.count % 4] = self.word | field.mul_high(shift);
        held.places[held.count % 4] = self.place;
        held.full |= u64::from(is_full.bits()) << (held.count * S::LANES);
        held.count += 1;
        self.word = (!is_full).then(self.word) | (field * shift);
        (self.place, self.free) = (self.place + is_full.then(2), free & 15);
        if held.count == (64 / S::LANES).min(4) {
            self.store();
        }
    }

    #[inline(always)]
    fn store(&mut self) {
        let Held { words, places, count, full } = &mut self.held;
        for bit in set_bits(std::mem::take(full)) {
            let (word, lane) = (bit / S::LANES % 4, bit % S::LANES);
            let place = usize::from(places[word].lane(lane) as u16);
            if let Some(bytes) = self.streams.0[lane].get_mut(place..place + 2) {
                bytes.copy_from_slice(&words[word].lane(lane).to_be_bytes());
            }
        }
        *count = 0;
    }

    #[inline(always)]
    pub fn finish(mut self) {
        let s = self.word.simd();
        self.put(Mask::splat(s, true), I16::splat(s, 0), I16::splat(s, 16));
        self.store();
    }
}
