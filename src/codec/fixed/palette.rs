//! Blocks that list their colours, which suits pixel art and sharp text. They are always exact.

use super::Size;
use crate::codec::tile::{Tile, TileMut};

/// The first byte is these two bits, and one less than the number of colours.
const MODE: u8 = 0b1100_0000;

fn index_bits(colours: usize) -> usize {
    colours.next_power_of_two().ilog2() as usize
}

/// Writes a block of a tile if its colours are few enough to fit, and says whether they are.
pub(super) fn encode(size: Size, tile: &Tile, number: usize, block: &mut [u8]) -> bool {
    let (mut colours, mut count, mut indices) = ([[0; 4]; 64], 0, [0; 64]);
    for (place, index) in indices.iter_mut().enumerate() {
        let colour =
            match tile.row(place / 8, number)[place % 8 * tile.texel.size()..][..size.channels] {
                [r, g, b, a] => [r, g, b, a],
                [r, g, b] => [r, g, b, 0],
                [r, g] => [r, g, 0, 0],
                [r] => [r, 0, 0, 0],
                _ => unreachable!("a format has one to four channels"),
            };
        *index = colours[..count].iter().position(|&known| known == colour).unwrap_or(count);
        if *index == count {
            (colours[count], count) = (colour, count + 1);
            if 1 + count * size.channels + 8 * index_bits(count) > size.bytes {
                return false;
            }
        }
    }
    let bits = index_bits(count);
    let colours = colours[..count].iter().flat_map(|it| &it[..size.channels]);
    let rows = indices.chunks(8).flat_map(|row| {
        let row = row.iter().fold(0, |row, &index| row << bits | index as u64);
        row.to_be_bytes().into_iter().skip(8 - bits)
    });
    let mut bytes = [MODE | (count - 1) as u8].into_iter().chain(colours.copied()).chain(rows);
    block.fill_with(|| bytes.next().unwrap_or(0));
    true
}

pub(super) fn decode(size: Size, block: &[u8], tile: &mut TileMut, number: usize) {
    let (count, mut bytes) = (usize::from(block[0] & !MODE) + 1, block[1..].iter().copied());
    let (bits, mut colours) = (index_bits(count), [[0, 0, 0, 255]; 64]);
    for colour in &mut colours[..count] {
        colour[..size.channels].fill_with(|| bytes.next().unwrap_or(0));
    }
    let texel_size = tile.texel.size();
    for y in 0..8 {
        let row = (0..bits).fold(0, |row, _| row << 8 | u64::from(bytes.next().unwrap_or(0)));
        for (x, texel) in tile.row(y, number).chunks_mut(texel_size).take(8).enumerate() {
            let index = (row >> (bits * (7 - x))) as usize & ((1 << bits) - 1);
            for (byte, value) in texel.iter_mut().zip(colours[index.min(count - 1)]) {
                *byte = value;
            }
        }
    }
}
