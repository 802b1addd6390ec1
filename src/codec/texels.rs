//! Texels in vector lanes: moving 4x4 blocks from a tile's rows and back, and what codecs share of their values.

use crate::codec::tile::{Tile, TileMut};
use crate::simd::{I16, MAX_LANES, Mask, Simd, each, pad, sum};

/// A block's texels in raster order, each with `C` channels from 0 to 255.
pub(super) type Texels<S, const C: usize> = [[I16<S>; C]; 16];

/// Rows of four RGBA texels, with red and green in one word and blue and alpha in the next.
pub(super) type RgbaRows<S> = [[I16<S>; 8]; 4];

/// The least and the greatest value of each of their channels.
pub(super) type RgbaBounds<S> = [[I16<S>; 4]; 2];

/// Half of the texels, which are enough for a rough idea of a block.
pub(super) const CHEQUERBOARD: [usize; 8] = [0, 2, 5, 7, 8, 10, 13, 15];

/// A texel's words: red with green, and blue with alpha.
#[inline(always)]
pub(super) fn words<S: Simd>(rows: &RgbaRows<S>, texel: usize) -> [I16<S>; 2] {
    each!(|k| rows[texel / 4][texel % 4 * 2 + k])
}

/// The first `C` channels, from those words.
#[inline(always)]
pub(super) fn channels<S: Simd, const C: usize>(words: [I16<S>; 2]) -> [I16<S>; C] {
    each!(|c| words[c / 2].bytes()[c % 2])
}

/// A texel's channel shifted left by up to 6 bits, in one step.
#[inline(always)]
pub(super) fn scaled<S: Simd>(words: [I16<S>; 2], channel: usize, bits: u32) -> I16<S> {
    words[channel / 2].dot_bytes(1 << bits << (channel % 2 * 8))
}

/// The words of each row of the blocks from `first` on; a block's row is `N` words.
#[inline(always)]
pub(super) fn load_rows<S: Simd, const N: usize>(
    s: S,
    tile: &Tile,
    first: usize,
) -> [[I16<S>; N]; 4] {
    let mut padded = None;
    let rows = padded_rows::<S>(tile, first, 2 * N, &mut padded);
    each!(|y| I16::load_records(s, rows[y]))
}

/// The same for RGBA, in the order of [`I16::deal_records`].
#[inline(always)]
pub(super) fn deal_rows<S: Simd>(s: S, tile: &Tile, first: usize) -> RgbaRows<S> {
    let mut padded = None;
    let rows = padded_rows::<S>(tile, first, 16, &mut padded);
    each!(|y| I16::deal_records(s, rows[y]))
}

/// Rows that have `size` bytes for every lane. With all checks out of the way, they are transposed
/// without a branch between them.
#[inline(always)]
fn padded_rows<'a, S: Simd>(
    tile: &'a Tile,
    first: usize,
    size: usize,
    padded: &'a mut Option<[[u8; 32 * MAX_LANES]; 4]>,
) -> [&'a [u8]; 4] {
    let mut rows: [_; 4] = each!(|y| tile.sized_row(size, y, first));
    if tile.blocks - first < S::LANES {
        let padded = &*padded.insert(rows.map(pad));
        rows = each!(|y| &padded[y][..]);
    }
    each!(|y| &rows[y][..size * S::LANES])
}

/// [`load_rows`] for RGBA rows that are passed on by reference, which would otherwise be stored twice.
#[inline(always)]
pub(super) fn fill_rows<S: Simd>(tile: &Tile, first: usize, rows: &mut RgbaRows<S>) {
    for (y, row) in rows.iter_mut().enumerate() {
        *row = I16::load_records(row[0].simd(), tile.sized_row(16, y, first));
    }
}

/// The same for a block of the tile in each lane.
#[inline(always)]
pub(super) fn gather_rows<S: Simd>(
    tile: &Tile,
    block: impl Fn(usize) -> u16,
    rows: &mut RgbaRows<S>,
) {
    for (y, row) in rows.iter_mut().enumerate() {
        let records = &tile.sized_row(16, y, 0).as_chunks().0[..tile.blocks];
        *row = I16::gather_records(row[0].simd(), |lane| &records[usize::from(block(lane))]);
    }
}

/// The inverse of [`load_rows`], taking word `k` of row `y` from `word(y, k)`.
#[inline(always)]
pub(super) fn store_rows<S: Simd, const N: usize>(
    tile: &mut TileMut,
    first: usize,
    word: impl Fn(usize, usize) -> I16<S>,
) {
    for y in 0..4 {
        I16::store_records::<N>(each!(|k| word(y, k)), tile.row(y, first));
    }
}

/// `C` channels from channel `from` on, out of rows of 8-bit texels.
#[inline(always)]
pub(super) fn split_bytes<S: Simd, const N: usize, const C: usize>(
    rows: &[[I16<S>; N]; 4],
    from: usize,
) -> Texels<S, C> {
    each!(|texel| each!(|c| {
        let byte = texel % 4 * N / 2 + from + c;
        rows[texel / 4][byte / 2].bytes()[byte % 2]
    }))
}

/// Widens a code of 4 to 8 bits to 8, by repeating its top bits.
#[inline(always)]
pub(super) fn extend<S: Simd>(code: I16<S>, bits: u32) -> I16<S> {
    (code << (8 - bits)) | (code >> (2 * bits - 8))
}

/// The half float 1.
pub(super) const HALF_ONE: i16 = half::f16::ONE.to_bits() as i16;

/// A half float that an unsigned block can hold: NaN and negatives become 0, and infinity 65504.
#[inline(always)]
pub(super) fn tame<S: Simd>(half: I16<S>) -> I16<S> {
    const INFINITY: i16 = half::f16::INFINITY.to_bits() as i16;
    half.lt(INFINITY + 1).then(half.clamp(0, INFINITY - 1))
}

/// The least and the greatest value of each channel, over a multiple of four texels.
#[inline(always)]
pub(super) fn bounds<S: Simd, const C: usize, const N: usize>(
    texels: &[[I16<S>; C]; N],
) -> [[I16<S>; C]; 2] {
    // Four chains, which the processor can overlap.
    let (mut low, mut high): ([_; 4], [_; 4]) = (each!(|k| texels[k]), each!(|k| texels[k]));
    for row in &texels.as_chunks::<4>().0[1..] {
        low = each!(|k| each!(|c| low[k][c].min(row[k][c])));
        high = each!(|k| each!(|c| high[k][c].max(row[k][c])));
    }
    [
        each!(|c| low[0][c].min(low[1][c]).min(low[2][c].min(low[3][c]))),
        each!(|c| high[0][c].max(high[1][c]).max(high[2][c].max(high[3][c]))),
    ]
}

/// [`bounds`] of the first `C` channels, two at a time.
#[inline(always)]
pub(super) fn colour_bounds<S: Simd, const C: usize>(rows: &RgbaRows<S>) -> [[I16<S>; C]; 2] {
    let (mut low, mut high) = (words(rows, 0), words(rows, 0));
    for texel in 1..16 {
        let words = words(rows, texel);
        (low, high) =
            (each!(|k| low[k].min_bytes(words[k])), each!(|k| high[k].max_bytes(words[k])));
    }
    [channels(low), channels(high)]
}

/// Where all texels are the same, where every alpha is 255, and where every alpha is 0.
#[inline(always)]
pub(super) fn classify<S: Simd>([low, high]: &RgbaBounds<S>) -> (Mask<S>, Mask<S>, Mask<S>) {
    (sum!(4, |c| high[c] - low[c]).eq(0), low[3].eq(255), high[3].eq(0))
}
