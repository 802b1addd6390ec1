//! Decodes a row of words, one in each lane, each beside a copy of the eight around it.

use super::Version;
use super::modulation::{self, LOCAL_PALETTES, Neighbours, PUNCHED};
use super::order::Order;
use super::word::{Colour, Word, to_bytes};
use crate::codec::tile::TileMut;
use crate::codec::{BlockDecoder, Run};
use crate::pixels::TexelType;
use crate::simd::{I16, InstructionSet, MAX_LANES, Mask, Simd, dispatch, each, pick, vectorized};
use crate::{Layout, SampleType};

pub(super) struct Decoder {
    pub version: Version,
    /// The format has no alpha, whatever the words say.
    pub opaque: bool,
}

impl BlockDecoder for Decoder {
    fn texel_type(&self, _: SampleType) -> TexelType {
        TexelType::new(Layout::Rgba, SampleType::U8)
    }

    fn decode(&self, set: InstructionSet, run: &Run, tile: &mut TileMut) {
        dispatch!(set, |s| match tile.block_width {
            4 => vectorized!(s, self.decode_with::<_, 4>(s, run, tile)),
            _ => vectorized!(s, self.decode_with::<_, 8>(s, run, tile)),
        });
    }
}

/// A texel's place among the four nearest words' centres.
struct Cell {
    /// The upper left word's place in the neighbours.
    left: usize,
    top: usize,
    /// Texels from that word's centre.
    x: usize,
    y: usize,
}

impl Decoder {
    /// A word is `WIDTH` texels wide.
    #[inline(always)]
    fn decode_with<S: Simd, const WIDTH: usize>(&self, s: S, run: &Run, tile: &mut TileMut) {
        let mut words = [[[0; 8]; MAX_LANES + 2]; 3];
        let mut texels = [[0; 16]; MAX_LANES];
        for first in (0..tile.blocks).step_by(S::LANES) {
            let count = S::LANES.min(tile.blocks - first);
            self.gather(run, first, count, &mut words);
            let neighbours = each!(|row| each!(|column| {
                Word::unpack(
                    I16::load_records(s, words[row][column..].as_flattened()),
                    self.version,
                )
            }));
            for y in 0..4 {
                let columns = blend_rows(&neighbours, y);
                for group in 0..WIDTH / 4 {
                    let mut row = [I16::splat(s, 0); 8];
                    for (x, pair) in (4 * group..).zip(row.as_chunks_mut().0) {
                        let [r, g, b, a] =
                            texel::<S, WIDTH>(self.version, &neighbours, &columns, x, y);
                        *pair = [r | (g << 8), b | if self.opaque { a | 255 } else { a } << 8];
                    }
                    I16::store_records(row, texels.as_flattened_mut());
                    let targets = tile.row(y, first).chunks_exact_mut(4 * WIDTH);
                    for (target, texels) in targets.zip(&texels[..count]) {
                        target[16 * group..][..16].copy_from_slice(texels);
                    }
                }
            }
        }
    }

    /// Copies `count` words from the run's `first` on, with a border of one word all round.
    fn gather(
        &self,
        run: &Run,
        first: usize,
        count: usize,
        words: &mut [[[u8; 8]; MAX_LANES + 2]; 3],
    ) {
        let (columns, rows) = (run.grid.columns, run.grid.rows_per_slice);
        let order = Order { version: self.version, columns, rows };
        let y = run.row % rows;
        let slice = &run.level.as_chunks().0[(run.row - y) * columns..];
        let starts = [y + rows - 1, y, y + 1].map(|row| order.row(row % rows));
        let mut column = (run.column + first + columns - 1) % columns;
        for k in 0..count + 2 {
            let offset = order.column(column);
            for (words, start) in words.iter_mut().zip(starts) {
                words[k] = slice[start + offset];
            }
            column = if column + 1 == columns { 0 } else { column + 1 };
        }
    }
}

/// A texel of the middle word, in 8 bits. `columns` is [`blend_rows`] for its row.
#[inline(always)]
pub(super) fn texel<S: Simd, const WIDTH: usize>(
    version: Version,
    neighbours: &Neighbours<S>,
    columns: &[[Colour<S>; 2]; 3],
    x: usize,
    y: usize,
) -> [I16<S>; 4] {
    let cell =
        Cell { left: x / (WIDTH / 2), top: y / 2, x: (x + WIDTH / 2) % WIDTH, y: (y + 2) % 4 };
    let (word, hard) = (&neighbours[1][1], neighbours[cell.top][cell.left].hard);
    let fraction = (4 * WIDTH).ilog2();
    let (left, right) = (&columns[cell.left], &columns[cell.left + 1]);
    let mut images: [Colour<S>; 2] =
        each!(|k| each!(|c| blend(left[k][c], right[k][c], cell.x, WIDTH)));
    if hard.any() {
        images = hard.select(each!(|k| each!(|c| word.colours[k][c] << fraction)), images);
    }
    let images = each!(|k| to_bytes(images[k], fraction));
    if WIDTH == 8 {
        return modulate(images, modulation::weight_2bpp(neighbours, x, y));
    }

    let code = modulation::code(word, x, y);
    let (punch_through, local) = (word.mode & !hard, word.mode & hard);
    let blended = modulate(images, modulation::weight_4bpp(code, punch_through));
    let mut texel = punch(version, blended, punch_through & code.eq(PUNCHED));
    if (cell.x, cell.y) != (0, 0) && local.any() {
        texel = local.select(local_palette(neighbours, &cell, code), texel);
    }
    texel
}

/// Makes a texel a hole in some lanes. PVRTC1 punches out only alpha.
#[inline(always)]
pub(super) fn punch<S: Simd>(version: Version, texel: [I16<S>; 4], hole: Mask<S>) -> [I16<S>; 4] {
    each!(|c| if c == 3 || version == Version::Two { (!hole).then(texel[c]) } else { texel[c] })
}

/// Colours A and B, times 4, at the height of row `y` under each of the three words' centres.
#[inline(always)]
pub(super) fn blend_rows<S: Simd>(neighbours: &Neighbours<S>, y: usize) -> [[Colour<S>; 2]; 3] {
    let (above, below) = (&neighbours[y / 2], &neighbours[y / 2 + 1]);
    each!(|x| each!(|k| each!(|c| {
        blend(above[x].colours[k][c], below[x].colours[k][c], (y + 2) % 4, 4)
    })))
}

/// The value `step` of `steps` from one to the other, times `steps`.
#[inline(always)]
pub(super) fn blend<S: Simd>(from: I16<S>, to: I16<S>, step: usize, steps: usize) -> I16<S> {
    from * (steps - step) as i16 + to * step as i16
}

/// The texel at a weight of image B, in eighths.
#[inline(always)]
pub(super) fn modulate<S: Simd>([a, b]: [[I16<S>; 4]; 2], weight: I16<S>) -> [I16<S>; 4] {
    each!(|c| a[c] + (((b[c] - a[c]) * weight) >> 3))
}

#[inline(always)]
fn local_palette<S: Simd>(neighbours: &Neighbours<S>, cell: &Cell, code: I16<S>) -> [I16<S>; 4] {
    let palette = each!(|code| {
        let corner = LOCAL_PALETTES[cell.y][cell.x][code];
        neighbours[cell.top + corner / 2][cell.left + corner % 2].colours[code % 2]
    });
    let colour: Colour<S> = pick([code.bit(0), code.bit(1)], &palette);
    to_bytes(each!(|c| colour[c] << 4), 4)
}
