//! Blocks that list their colours, which suits pixel art and sharp text. They are always exact.
//!
//! Here a vector's lanes are the texels of one block, and the compiler finds them.

use super::Size;
use crate::codec::tile::{Tile, TileMut};
use crate::simd::{Simd, vectorized};

/// The first byte is these two bits, and one less than the number of colours.
const MODE: u8 = 0b1100_0000;

/// Red is the lowest byte.
type Colour = u32;

/// A block and the zeroes that follow it: room for all that its first byte can call for, and for moving
/// 8 bytes at once at the end.
type Padded = [u8; 1 + 64 * 4 + 8 * 6 + 8];

fn index_bits(colours: usize) -> usize {
    colours.next_power_of_two().ilog2() as usize
}

/// Writes a block of a tile if its colours are few enough to fit, and says whether they are.
pub(super) fn encode<S: Simd>(
    s: S,
    size: Size,
    tile: &Tile,
    number: usize,
    block: &mut [u8],
) -> bool {
    let end = |colours: usize| 1 + colours * size.channels;
    let fits = |colours: usize| end(colours) + 8 * index_bits(colours) <= size.bytes;
    vectorized!(s, {
        let texels = &mut [0; 64];
        match tile.texel.size() {
            1 => load::<1>(size, tile, number, texels),
            2 => load::<2>(size, tile, number, texels),
            _ => load::<4>(size, tile, number, texels),
        }
        if !fits(distinct_hashes(texels)) {
            return false;
        }
        // The colours are in rising order, so a texel's index is the number of those below it.
        let (mut bytes, mut indices, mut count): (Padded, _, _) = ([0; _], [0_u32; 64], 0);
        let (mut colour, most) = (least_from(texels, 0), texels.iter().fold(0, |a, &b| b.max(a)));
        while fits(count + 1) {
            bytes[end(count)..][..4].copy_from_slice(&colour.to_le_bytes());
            count += 1;
            if colour == most {
                bytes[0] = MODE | (count - 1) as u8;
                pack(&indices, index_bits(count), &mut bytes[end(count)..]);
                block.copy_from_slice(&bytes[..size.bytes]);
                return true;
            }
            for (index, &texel) in indices.iter_mut().zip(&*texels) {
                *index += u32::from(texel > colour);
            }
            colour = least_from(texels, colour + 1);
        }
        false
    })
}

#[inline(always)]
fn load<const BYTES: usize>(size: Size, tile: &Tile, number: usize, texels: &mut [Colour; 64]) {
    for (y, row) in texels.as_chunks_mut::<8>().0.iter_mut().enumerate() {
        let given = &tile.sized_row(8 * BYTES, y, number).as_chunks::<BYTES>().0[..8];
        for (texel, given) in row.iter_mut().zip(given) {
            let mut bytes = [0; 4];
            bytes[..BYTES].copy_from_slice(given);
            *texel = Colour::from_le_bytes(bytes) & Colour::MAX >> (32 - 8 * size.channels);
        }
    }
}

/// No more than the number of colours, and much quicker to count.
#[inline(always)]
fn distinct_hashes(texels: &[Colour; 64]) -> usize {
    let mut hashes = 0_u32;
    for texel in texels {
        hashes |= 1 << (texel.wrapping_mul(0x9e37_79b9) >> 27);
    }
    hashes.count_ones() as usize
}

/// Some texel must not be below `start`.
#[inline(always)]
fn least_from(texels: &[Colour; 64], start: Colour) -> Colour {
    let mut least = Colour::MAX;
    for texel in texels {
        least = least.min(texel.wrapping_sub(start));
    }
    start + least
}

/// A row's indices take as many bytes as one takes bits.
#[inline(always)]
fn pack(indices: &[u32; 64], bits: usize, bytes: &mut [u8]) {
    if bits > 0 {
        for (y, row) in indices.as_chunks::<8>().0.iter().enumerate() {
            let row = row.iter().fold(0, |row, &index| row << bits | u64::from(index));
            bytes[y * bits..][..8].copy_from_slice(&(row << (64 - 8 * bits)).to_be_bytes());
        }
    }
}

pub(super) fn decode(size: Size, block: &[u8], tile: &mut TileMut, number: usize) {
    let mut bytes: Padded = [0; _];
    bytes[..size.bytes].copy_from_slice(block);
    match size.channels {
        1 => store::<1, 1>(&bytes, tile, number),
        2 => store::<2, 2>(&bytes, tile, number),
        3 => store::<3, 4>(&bytes, tile, number),
        _ => store::<4, 4>(&bytes, tile, number),
    }
}

/// Sets texels of so many `BYTES`.
fn store<const CHANNELS: usize, const BYTES: usize>(
    block: &Padded,
    tile: &mut TileMut,
    number: usize,
) {
    let count = usize::from(block[0] & !MODE) + 1;
    let (colours, indices) = block[1..].split_at(count * CHANNELS);
    let (colours, bits) = (colours.as_chunks::<CHANNELS>().0, index_bits(count));
    for y in 0..8 {
        let mut row = u64::from_be_bytes(*indices[y * bits..].first_chunk().expect("it is padded"));
        for texel in &mut tile.row(y, number).as_chunks_mut::<BYTES>().0[..8] {
            row = row.rotate_left(bits as u32);
            *texel = [255; _];
            texel[..CHANNELS]
                .copy_from_slice(&colours[(row as usize % (1 << bits)).min(count - 1)]);
        }
    }
}
