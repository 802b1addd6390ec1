//! Moves 8x8 blocks between a tile's rows and vector lanes.

use super::Square;
use crate::codec::tile::{Tile, TileMut};
use crate::simd::{I16, Simd, each, vectorized};

/// Red, green, blue and alpha, from 0 to 255.
pub(super) type Texels<S> = [Square<S>; 4];

/// Sets the channels that the tile has, from its first blocks.
pub(super) fn load<S: Simd>(s: S, tile: &Tile, texels: &mut Texels<S>) {
    #[inline(always)]
    fn rows<S: Simd, const WORDS: usize>(s: S, tile: &Tile, texels: &mut Texels<S>) {
        for y in 0..8 {
            let (words, channels) = (I16::load_records::<WORDS>(s, tile.row(y, 0)), WORDS / 4);
            for byte in 0..2 * WORDS {
                texels[byte % channels][8 * y + byte / channels] =
                    words[byte / 2].bytes()[byte % 2];
            }
        }
    }
    vectorized!(
        s,
        match tile.texel.size() {
            1 => rows::<S, 4>(s, tile, texels),
            2 => rows::<S, 8>(s, tile, texels),
            _ => rows::<S, 16>(s, tile, texels),
        }
    )
}

/// Sets the tile's blocks from `first` on.
pub(super) fn store<S: Simd>(s: S, texels: &Texels<S>, tile: &mut TileMut, first: usize) {
    #[inline(always)]
    fn rows<S: Simd, const WORDS: usize>(texels: &Texels<S>, tile: &mut TileMut, first: usize) {
        for y in 0..8 {
            let words: [_; WORDS] = each!(|word| {
                let [low, high] = each!(|k| {
                    let (byte, channels) = (2 * word + k, WORDS / 4);
                    texels[byte % channels][8 * y + byte / channels]
                });
                low | high << 8
            });
            I16::store_records(words, tile.row(y, first));
        }
    }
    vectorized!(
        s,
        match tile.texel.size() {
            1 => rows::<S, 4>(texels, tile, first),
            2 => rows::<S, 8>(texels, tile, first),
            _ => rows::<S, 16>(texels, tile, first),
        }
    )
}
