//! Encodes one channel: from its range alone, or by a search with each kind of palette.
//!
//! Values are counted up from the least of the range, so signed blocks need no code of their own.

use super::ladder::{Ladder, around, inset};
use super::search::Goal;
use super::{Block, FRACTION, limits};
use crate::EncodeOptions;
use crate::codec::texels::Texels;
use crate::simd::{I16, Mask, Simd, each, vectorized};

/// How many stages to run with sevenths, and with fifths. With none, the range gives the endpoints.
const EFFORTS: [[usize; 2]; 10] =
    [[0, 0], [1, 0], [1, 1], [3, 1], [5, 2], [8, 5], [12, 8], [16, 12], [17, 17], [18, 18]];

pub(in crate::codec::bc) struct Encoder {
    stages: [usize; 2],
    signed: bool,
    is_alpha: bool,
}

impl Encoder {
    pub fn new(signed: bool, options: &EncodeOptions) -> Self {
        Self { stages: *options.effort.pick(&EFFORTS), signed, is_alpha: false }
    }

    /// For BC3. Beside a colour part that takes one pass, a search would be most of the time.
    pub fn for_alpha(options: &EncodeOptions) -> Self {
        let mut efforts = EFFORTS;
        efforts[1] = efforts[0];
        Self { stages: *options.effort.pick(&efforts), signed: false, is_alpha: true }
    }

    /// Encodes texels that are counted from the least of the range and have [`FRACTION`] more bits,
    /// given their bounds.
    #[inline(always)]
    pub fn encode<S: Simd>(
        &self,
        texels: &Texels<S, 1>,
        [[low], [high]]: [[I16<S>; 1]; 2],
    ) -> Block<S> {
        // Flat blocks come in runs, and the range draws them exactly.
        let whole = low.eq(high) & (low << (16 - FRACTION)).eq(0);
        let mut block = if !(!whole).any() {
            Block { ends: [low >> FRACTION; 2], selectors: [I16::splat(low.simd(), 0); 4] }
        } else if self.stages[0] > 0 {
            // With a copy, the texels need be stored only on this path.
            self.search(&{ *texels }, [low, high], whole)
        } else {
            // In a mask or pixel art, texels lie at the ends of the range. Two inner ones tell.
            let [inner, outer] = [[texels[5][0], texels[10][0]], [texels[4][0], texels[11][0]]];
            let [a, b] = each!(|k| inner[k].eq(low) | inner[k].eq(high));
            let (wide, narrow) = (around(low, high), inset(low, high));
            let ends = if self.is_alpha {
                // Along the edge of a cut-out, most texels are clear or opaque, and should stay so.
                let [least, most] = (a & b).select(wide, narrow);
                [low.gt(0).then(least), most | high.eq(255 << FRACTION).then(255)]
            } else {
                // One alone tells, if it lies in a flat area.
                let flat = (a & inner[0].eq(outer[0])) | (b & inner[1].eq(outer[1]));
                // So do the outer columns, where an upright edge runs through the block.
                let alike = outer[0].eq(texels[8][0]) & outer[1].eq(texels[7][0]);
                let upright = alike & (outer[0] - outer[1]).abs().eq(high - low);
                ((a & b) | flat | upright).select(wide, narrow)
            };
            Block::of_range(texels, ends)
        };
        block.ends = each!(|end| block.ends[end] + limits(self.signed)[0]);
        block
    }

    #[inline(never)]
    fn search<S: Simd>(
        &self,
        texels: &Texels<S, 1>,
        [low, high]: [I16<S>; 2],
        whole: Mask<S>,
    ) -> Block<S> {
        vectorized!(low.simd(), {
            let ([least, most], [sevenths, fifths]) = (limits(self.signed), self.stages);
            let goal = Goal::new(texels, [low, high], most - least);
            let best = goal.search::<7>(sevenths);
            let block =
                Ladder::<S, 7>::new(whole.select(around(low, high), best.value)).block(texels);
            if fifths == 0 {
                return block;
            }
            let other = goal.search::<5>(fifths);
            let words = [goal.block_with_fifths(other.value).pack(), block.pack()];
            Block::unpack((other.error.lt(best.error) & !whole).select(words[0], words[1]), false)
        })
    }
}
