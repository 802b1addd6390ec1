//! A colour part's texels.
//!
//! Every mode but the planar one comes down to four entries for each quarter of the block, so lanes
//! of all those modes share the work of choosing. The rarer modes cost nothing where no lane has them.

use super::block::Indices;
use super::{Block, Entries, Rgb, Slope};
use crate::simd::{I16, Mask, Simd, each, pick};

/// The bytes of red and green, and of blue and alpha.
type Texel<S> = [I16<S>; 2];
type Palette<S> = [Texel<S>; 4];

/// A batch of blocks, ready to give its rows.
pub(in crate::codec::etc) struct Texels<S: Simd> {
    indices: Indices<S>,
    /// By row and column.
    quarters: [[Palette<S>; 2]; 2],
    planar: Mask<S>,
    slopes: Option<Rgb<Slope<S>>>,
}

impl<S: Simd> Texels<S> {
    #[inline(always)]
    pub fn new(block: &Block<S>) -> Self {
        let Block { planar, transparent, .. } = *block;
        let subblocks = block.subblocks();
        let mut palettes: [_; 2] = each!(|k| palette(subblocks.entries(k, transparent)));
        let paired = block.t | block.h;
        if paired.any() {
            let paints = palette(block.pair().entries());
            palettes = each!(|k| paired.select(paints, palettes[k]));
        }
        for palette in &mut palettes {
            palette[2] = each!(|word| (!transparent).then(palette[2][word]));
        }
        let ([first, second], flipped) = (palettes, subblocks.flipped);
        let quarters =
            [[first, flipped.select(first, second)], [flipped.select(second, first), second]];
        let slopes =
            if planar.any() { Some(each!(|c| Slope::new(block.plane().0[c], c))) } else { None };
        Self { indices: block.indices(), quarters, planar, slopes }
    }

    #[inline(always)]
    pub fn row(&self, y: usize) -> [Texel<S>; 4] {
        let chosen = each!(|x| {
            let bits = each!(|k| self.indices[k].bit((4 * x + y) as u32));
            pick(bits, &self.quarters[y / 2][x / 2])
        });
        let Some(slopes) = &self.slopes else { return chosen };
        self.planar.select(each!(|x| opaque(each!(|c| slopes[c].at(x, y)))), chosen)
    }
}

#[inline(always)]
fn palette<S: Simd>(entries: Entries<S>) -> Palette<S> {
    each!(|index| opaque(entries[index]))
}

#[inline(always)]
fn opaque<S: Simd>([red, green, blue]: Rgb<I16<S>>) -> Texel<S> {
    [red.clamp_bytes(green), blue.clamp_bytes(255)]
}
