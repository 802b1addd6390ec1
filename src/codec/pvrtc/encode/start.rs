//! Gives each word its first colours.
//!
//! Blending goes wrong where one word's A is like its neighbour's B. So no word picks an axis of its
//! own: all follow one mix of the channels, the *key*, with A at its low end.
//!
//! PVRTC2 draws transparent black with a hole, whatever the colours. Leaving those texels out keeps
//! both colours for the others.

use super::Encoder;
use super::coverage::{Coverage, coverage, is_hole};
use super::limits::mark_inland;
use super::patch::{Field, Flag, Patch, Slots};
use super::precision::{SHORTFALLS, TOPS, round_pair};
use crate::codec::pvrtc::Version;
use crate::codec::pvrtc::word::Word;
use crate::simd::{I16, I32, Mask, Simd, each, sum, vectorized};

#[derive(Clone, Copy)]
pub(super) struct Key {
    /// The shares of red, green and blue.
    pub colour: [i16; 3],
    pub alpha: Alpha,
    /// Whether the colours allow for transparent black even where holes could draw it, but in a cut-out.
    pub counts_holes: bool,
}

/// Alpha's part in a key.
#[derive(Clone, Copy)]
pub(super) enum Alpha {
    /// That of a colour channel.
    Plain,
    /// It outweighs all colour.
    Leading,
    /// None. Holes draw the edges, which leaves both colours to the opaque texels.
    Holes,
    /// In PVRTC2 only A can be clear and only B opaque. So there it has this share if it is steep, and
    /// none in a cut-out. Otherwise it is plain.
    ToSuit(i16),
}

/// Alpha's share of the key, or none if it is left to holes.
#[inline(always)]
fn alpha_share<S: Simd, const WIDTH: usize>(
    encoder: &Encoder,
    patch: &Patch<S, WIDTH>,
    alpha: Alpha,
    has_holes: bool,
) -> Option<i16> {
    match (alpha, encoder.version) {
        (Alpha::Holes, _) if has_holes => None,
        (Alpha::Leading, _) => Some(32),
        (Alpha::ToSuit(share), Version::Two) => match coverage(patch, has_holes) {
            Coverage::CutOut => None,
            Coverage::Steep => Some(share),
            Coverage::Gentle => Some(6),
        },
        (_, Version::One) => Some(4),
        (_, Version::Two) => Some(6),
    }
}

/// If sweeps follow, a word also counts the texels that touch it, so that an edge between two words
/// shows in both.
#[inline(never)]
pub(super) fn start<S: Simd, const WIDTH: usize>(
    encoder: &Encoder,
    patch: &mut Patch<S, WIDTH>,
    Key { colour: [red, green, blue], alpha, counts_holes }: Key,
) {
    let (s, version, sees_neighbours) = (patch.s, encoder.version, encoder.plan.has_sweeps());
    let reach = match (sees_neighbours, WIDTH) {
        (true, _) => 0.72,
        (false, 4) => 0.88,
        (false, _) => 0.85,
    };
    vectorized!(s, {
        let has_holes = encoder.has_holes::<WIDTH>();
        let share = alpha_share(encoder, patch, alpha, has_holes);
        let skips_holes =
            has_holes && version == Version::Two && (share.is_none() || !counts_holes);
        let key = [red, green, blue, share.unwrap_or(0)];
        let key: [_; 4] = each!(|c| (key[c] * encoder.scales[c] + 63) / 64);
        for slots in patch.vectors() {
            let (own, mut sums) = (slots.own, Sums::new(s, key, skips_holes));
            for first in (0..4 * WIDTH).step_by(2) {
                sums.add(each!(|k| patch.texel(first + k, own)));
            }
            let opaque = sums.alphas[0].eq(255) | Mask::splat(s, encoder.opaque);
            let clear = sums.alphas[1].eq(0) & !opaque;
            let needs_clear = clear & sums.count.gt(0);
            if sees_neighbours {
                add_border(patch, &slots, &mut sums);
            }
            let mut colours = sums.ends(reach);
            let top = I16::splat(s, TOPS[3]);
            let blank = sums.count.eq(0);
            // Stray faint texels in a cut-out keep their alpha.
            let cut_out = Mask::splat(s, share.is_none()) & (blank | sums.alphas[1].gt(128));
            let both_solid = cut_out | Mask::splat(s, encoder.opaque);
            colours[0][3] = both_solid.select(top, (!needs_clear).then(colours[0][3]));
            colours[1][3] = (both_solid | opaque).select(top, colours[1][3]);

            let colours = round_pair(version, colours);
            for (at, &value) in colours.as_flattened().iter().enumerate() {
                patch.set(Field::Colour(at / 4, at % 4), own, value);
            }
            let flags = opaque.then(1 << Flag::Opaque as u32) | clear.then(1 << Flag::Clear as u32);
            patch.set(Field::Flags, own, patch.get(Field::Flags, own) | flags);
            let (all, pinned) = (Mask::splat(s, true), patch.has(Flag::Pinned, own));
            patch.set_flag(Flag::Hard, own, all, !all);
            patch.set_flag(Flag::Blank, own, all, blank & !pinned);
            patch.adopt(own, pinned, &Word::unpack(patch.packed(own), version));
        }
        if skips_holes {
            fill_blanks(patch);
        }
        if !encoder.opaque {
            mark_inland(patch);
        }
    });
}

/// Gives a word that sees only holes the colours of a neighbour that sees more, as the two are blended.
#[inline(always)]
fn fill_blanks<S: Simd, const WIDTH: usize>(patch: &mut Patch<S, WIDTH>) {
    for Slots { own, around } in patch.vectors() {
        let blank = patch.has(Flag::Blank, own) & patch.is_free(own);
        if !blank.any() {
            continue;
        }
        // The last has its way, and a word reaches furthest to the right and down.
        for [x, y] in [[0, 0], [2, 0], [0, 2], [2, 2], [1, 0], [0, 1], [2, 1], [1, 2]] {
            let lanes = blank & !patch.has(Flag::Blank, around[y][x]);
            for field in (0..8).map(|at| Field::Colour(at / 4, at % 4)) {
                let value = lanes.select(patch.get(field, around[y][x]), patch.get(field, own));
                patch.set(field, own, value);
            }
        }
    }
}

/// Adds the texels just outside a word's sides. The rim takes those just inside.
#[inline(always)]
fn add_border<S: Simd, const WIDTH: usize>(
    patch: &Patch<S, WIDTH>,
    slots: &Slots,
    sums: &mut Sums<S>,
) {
    let [[_, above, _], [left, own, right], [_, below, _]] = slots.around;
    let rim = patch.has(Flag::Rim, own);
    let columns = (0..WIDTH).map(|x| ([x, 3 * WIDTH + x], [above, below]));
    let rows = (0..4).map(|y| ([y * WIDTH, y * WIDTH + WIDTH - 1], [left, right]));
    for (ends, neighbours) in columns.chain(rows) {
        sums.add(each!(
            |k| rim.select(patch.texel(ends[k], own), patch.texel(ends[1 - k], neighbours[k]))
        ));
    }
}

/// What it takes to regress each channel on the key.
struct Sums<S: Simd> {
    key: [i16; 4],
    skips_holes: bool,
    count: I16<S>,
    channels: [I16<S>; 4],
    /// Of the key times each channel.
    products: [I32<S>; 4],
    /// The least and the greatest.
    keys: [I16<S>; 2],
    alphas: [I16<S>; 2],
}

impl<S: Simd> Sums<S> {
    #[inline(always)]
    fn new(s: S, key: [i16; 4], skips_holes: bool) -> Self {
        let (zero, products) = (I16::splat(s, 0), [I32::zero(s); 4]);
        let empty = [zero + i16::MAX, zero];
        Self {
            key,
            skips_holes,
            count: zero,
            channels: [zero; 4],
            products,
            keys: empty,
            alphas: empty,
        }
    }

    #[inline(always)]
    fn add(&mut self, texels: [[I16<S>; 2]; 2]) {
        let [red, green, blue, alpha] = self.key;
        let keys = each!(|k| texels[k][0].dot_bytes(red | green << 8)
            + texels[k][1].dot_bytes(blue | alpha << 8));
        let channels: [[_; 2]; 4] = each!(|c| each!(|k| texels[k][c / 2].bytes()[c % 2]));
        let mut lows = keys;
        self.count = self.count + 2;
        if self.skips_holes {
            // Being all zeros, a hole shows only in the count and in the least key.
            let holes: [_; 2] = each!(|k| is_hole(texels[k]));
            lows = each!(|k| keys[k] | holes[k].then(i16::MAX));
            self.count = self.count - holes[0].then(1) - holes[1].then(1);
        }
        let [a, b] = channels[3];
        self.keys =
            [self.keys[0].min(lows[0]).min(lows[1]), self.keys[1].max(keys[0]).max(keys[1])];
        self.alphas = [self.alphas[0].min(a).min(b), self.alphas[1].max(a).max(b)];
        self.channels = each!(|c| self.channels[c] + channels[c][0] + channels[c][1]);
        self.products = each!(|c| self.products[c] + I32::dot(channels[c], keys));
    }

    /// The colours at a share of the way from the mean key to the least and the greatest.
    #[inline(always)]
    fn ends(&self, share: f32) -> [[I16<S>; 4]; 2] {
        let per_texel = self.count.max(1).to_f32().divide_into(1.0);
        let key = self.key.map(f32::from);
        let means: [_; 4] = each!(|c| self.channels[c].to_f32() * per_texel);
        let mean = sum!(4, |c| means[c] * key[c]);
        let covariances: [_; 4] =
            each!(|c| self.products[c].to_f32() * per_texel - means[c] * mean);
        let gain = sum!(4, |c| covariances[c] * key[c]).max(16.0).divide_into(64.0 * share);
        each!(|k| {
            let end = (self.keys[k].to_f32() - mean) * gain;
            each!(|c| {
                let value = means[c] * 64.0 + covariances[c] * end + f32::from(SHORTFALLS[c]);
                value.round().clamp(0, TOPS[c])
            })
        })
    }
}
