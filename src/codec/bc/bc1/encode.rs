//! Encodes the colour part: from the bounding box, from one least-squares pass, or by search.

use super::bounding_box::{Bounds, selectors};
use super::{Block, Fourth, HALVES, LOW, THIRDS, one_pass};
use crate::EncodeOptions;
use crate::codec::line::{self, All, Codes, Fit, Members, Palette, Search, Subset, pack_indices};
use crate::codec::options::relative_weights;
use crate::codec::texels::{RgbaBounds, RgbaRows, Texels, bounds, split_bytes};
use crate::simd::{I16, Mask, Simd, each, q15, sum, vectorized};

/// Up to this size of a box, both ends of its diagonal would round to one code.
const SMALL: i16 = 13;
/// Below this size, all texels take one entry.
const FLAT: i16 = 4;

#[derive(Clone, Copy)]
enum Method {
    BoundingBox,
    OnePass,
    /// A search with thirds, and perhaps one with halves.
    Search(Search, Option<Search>),
}

/// Searches from so many starts with thirds, and with halves.
const fn search(thirds: usize, halves: usize) -> Method {
    let halves = if halves > 0 { Some(Search::new(halves, 2).polish_every(3)) } else { None };
    Method::Search(Search::new(thirds, 2).polish_every(5), halves)
}

const EFFORTS: [Method; 10] = [
    Method::BoundingBox,
    Method::OnePass,
    search(1, 0),
    search(3, 1),
    search(5, 1),
    search(7, 3),
    search(10, 3),
    search(15, 6),
    search(20, 12),
    search(30, 24),
];

pub(in crate::codec::bc) struct Encoder {
    method: Method,
    fourth: Fourth,
    weights: [f32; 3],
    /// The same in Q15.
    short_weights: [i16; 3],
    /// The least alpha of an opaque texel.
    opaque: i16,
}

impl Encoder {
    pub fn new(fourth: Fourth, options: &EncodeOptions) -> Self {
        let weights = relative_weights(options.weights);
        Self {
            method: *options.effort.pick(&EFFORTS),
            fourth,
            weights,
            short_weights: weights.map(q15),
            opaque: options.least_opaque(),
        }
    }

    /// Encodes blocks in which every texel counts, given the bounds of their channels.
    #[inline(always)]
    pub fn encode<S: Simd>(&self, rows: &RgbaRows<S>, bounds: &RgbaBounds<S>) -> Block<S> {
        let bounds = Bounds::new(bounds);
        match &self.method {
            Method::BoundingBox if !bounds.size().gt(SMALL).any() => {
                let codes = nearest_blend(&THIRDS, bounds.centre());
                self.draw(rows, codes, bounds.size(), bounds.centre())
            }
            Method::BoundingBox => {
                self.draw(rows, bounds.diagonal(rows), bounds.size(), bounds.centre())
            }
            // With a copy, the rows need be stored only on this path.
            Method::OnePass => self.one_pass(&{ *rows }, bounds),
            Method::Search(thirds, halves) => {
                self.search(&split_bytes(rows, 0), thirds, halves.as_ref())
            }
        }
    }

    #[inline(never)]
    fn one_pass<S: Simd>(&self, rows: &RgbaRows<S>, bounds: Bounds<S>) -> Block<S> {
        vectorized!(rows[0][0].simd(), {
            let (line, mean) = one_pass::line(rows, &bounds, self.short_weights);
            // Where the mean's blend is of one code, no texel could differ from the others.
            let [first, last] = nearest_blend(&THIRDS, mean);
            let stuck = sum!(3, |c| (last[c] - first[c]).abs()).eq(0) & !bounds.size().lt(FLAT);
            self.draw(rows, line, bounds.size(), stuck.select(bounds.centre(), mean))
        })
    }

    #[inline(never)]
    fn search<S: Simd>(
        &self,
        texels: &Texels<S, 3>,
        thirds: &Search,
        halves: Option<&Search>,
    ) -> Block<S> {
        vectorized!(texels[0][0].simd(), {
            let subset = Subset::new(texels, All, self.weights);
            let fit = best_line(&subset, &THIRDS, Some(thirds));
            let block = Block::from_thirds(&fit.codes, pack_indices(&fit.indices, 2));
            if self.fourth == Fourth::Colour {
                return block;
            }
            let other = best_line(&subset, &HALVES, halves);
            let better = other.error.lt(fit.error);
            better.select(Block::from_halves(&other.codes, pack_indices(&other.indices, 2)), block)
        })
    }

    /// Replaces the blocks that have transparent texels with ones fitted to the other texels.
    #[inline(never)]
    pub fn cut_out<S: Simd>(&self, rows: &RgbaRows<S>, block: Block<S>) -> Block<S> {
        vectorized!(rows[0][0].simd(), {
            let alpha: Texels<S, 1> = split_bytes(rows, 3);
            let holed = bounds(&alpha)[0][0].lt(self.opaque);
            if !holed.any() {
                return block;
            }
            let members: [Mask<S>; 16] = each!(|texel| !alpha[texel][0].lt(self.opaque));
            let plan = match self.method {
                Method::Search(plan, _) => plan,
                _ => Search::new(1, 1),
            };
            let texels = &split_bytes(rows, 0);
            let fit = best_line(&Subset::new(texels, members, self.weights), &HALVES, Some(&plan));
            let indices = each!(|texel| fit.indices[texel] | (!members[texel]).then(3));
            holed.select(Block::from_halves(&fit.codes, pack_indices(&indices, 2)), block)
        })
    }

    /// Gives the texels their places on a line. Where their box's `size` is small, a blend of two
    /// codes comes nearer to their `centre`, which is in sixteenths.
    #[inline(always)]
    fn draw<S: Simd>(
        &self,
        rows: &RgbaRows<S>,
        line: Codes<S, 3>,
        size: I16<S>,
        centre: [I16<S>; 3],
    ) -> Block<S> {
        let codes = size.gt(SMALL).select(line, nearest_blend(&THIRDS, centre));
        // A flat block's texels all get that blend, since midpoints are too coarse to choose for them.
        let (flat, ones) = (size.lt(FLAT), [I16::splat(size.simd(), LOW); 2]);
        let blend = [ones[0] << 1; 2];
        let own = if (!flat).any() { selectors(rows, &codes, self.short_weights) } else { blend };
        let block = Block::from_line(&codes, flat.select(blend, own)).descending();
        if self.fourth == Fourth::Colour || !flat.any() {
            return block;
        }
        // For one colour, halves may come nearer still.
        let halves = nearest_blend(&HALVES, centre);
        let errors: [_; 2] = each!(|k| sum!(3, |c| {
            let (palette, codes) = [(&THIRDS, &codes), (&HALVES, &halves)][k];
            let value = palette.ramp(c, [codes[0][c], codes[1][c]]).at(ones[0] & 1);
            let miss = (value << 4) - centre[c];
            (miss * miss).mul_q15(self.short_weights[c])
        }));
        (flat & errors[1].lt(errors[0])).select(Block::from_halves(&halves, ones), block)
    }
}

/// The better of the subset's mean colour and, given a plan, the line that a search finds.
#[inline(always)]
fn best_line<S: Simd>(
    subset: &Subset<S, impl Members<S>, 3>,
    palette: &Palette,
    plan: Option<&Search>,
) -> Fit<S, 3> {
    let (s, Subset { texels, members, .. }) = (subset.simd(), subset);
    let to_sixteenths = members.count(s).divide_into(16.0);
    let mean = each!(|c| (sum!(16, |texel| members.keep(texel, texels[texel][c])).to_f32()
        * to_sixteenths)
        .round());
    let indices = each!(|texel| members.keep(texel, I16::splat(s, 1)));
    let mut best = line::measure(subset, palette, nearest_blend(palette, mean), indices);
    if let Some(plan) = plan {
        best.improve(&line::search(subset, palette, plan));
    }
    best
}

/// The neighbouring codes whose entry 1 is nearest to a colour in sixteenths.
///
/// That entry is `(top - 1) * first + last` parts of `top * max_code`, and neighbours reach every
/// number of parts. Being close together, they give much the same colour under every decoder's rules.
#[inline(always)]
fn nearest_blend<S: Simd>(palette: &Palette, colour: [I16<S>; 3]) -> Codes<S, 3> {
    let top = palette.top;
    // The factor is rounded up, since each is just short of a whole number in Q15.
    let parts: [_; 3] =
        each!(|c| colour[c].mul_q15(q15(f32::from(top * palette.max_code(c)) / 4080.0) + 1));
    let first: [_; 3] = each!(|c| parts[c].mul_q15(q15(1.0 / f32::from(top))));
    [first, each!(|c| parts[c] - first[c] * (top - 1))]
}
