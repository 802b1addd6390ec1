//! Gives each word its first colours.
//!
//! Blending goes wrong where one word's A is like its neighbour's B. So no word picks an axis of its
//! own: all follow one mix of the channels, the *key*, with A at its low end.

use super::Encoder;
use super::limits::mark_inland;
use super::patch::{Field, Flag, Patch, Slots};
use super::precision::{Ladder, SHORTFALLS, TOPS, opacity};
use crate::codec::pvrtc::Version;
use crate::codec::pvrtc::word::Word;
use crate::simd::{I16, I32, Mask, Simd, each, sum, vectorized};

#[derive(Clone, Copy)]
pub(super) struct Key {
    /// The shares of red, green and blue.
    pub colour: [i16; 3],
    pub alpha: Alpha,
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
) -> Option<i16> {
    let has_holes = WIDTH == 4 && encoder.plan.chooses_modes && encoder.scales[3] > 0;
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
    Key { colour: [red, green, blue], alpha }: Key,
) {
    let (s, version, sees_neighbours) = (patch.s, encoder.version, encoder.plan.has_sweeps());
    vectorized!(s, {
        let share = alpha_share(encoder, patch, alpha);
        let key = [red, green, blue, share.unwrap_or(0)];
        let all_solid = Mask::splat(s, share.is_none() || encoder.opaque);
        let key: [_; 4] = each!(|c| (key[c] * encoder.scales[c] + 63) / 64);
        for slots in patch.vectors() {
            let (own, mut sums) = (slots.own, Sums::new(s, key));
            for first in (0..4 * WIDTH).step_by(2) {
                sums.add(each!(|k| patch.texel(first + k, own)));
            }
            let opaque = sums.alphas[0].eq(255) | Mask::splat(s, encoder.opaque);
            let clear = sums.alphas[1].eq(0) & !opaque;
            if sees_neighbours {
                add_border(patch, &slots, &mut sums);
            }
            let mut colours = sums.ends(if sees_neighbours { 0.72 } else { 0.85 });
            let top = I16::splat(s, TOPS[3]);
            colours[0][3] = all_solid.select(top, (!clear).then(colours[0][3]));
            colours[1][3] = (all_solid | opaque).select(top, colours[1][3]);

            let solid = opacity(version, each!(|k| colours[k][3]));
            let colours: [[_; 4]; 2] =
                each!(|k| each!(|c| Ladder::new(s, version, k, c, solid[k]).round(colours[k][c])));
            for (at, &value) in colours.as_flattened().iter().enumerate() {
                patch.set(Field::Colour(at / 4, at % 4), own, value);
            }
            let flags = opaque.then(1 << Flag::Opaque as u32) | clear.then(1 << Flag::Clear as u32);
            patch.set(Field::Flags, own, patch.get(Field::Flags, own) | flags);
            patch.set_flag(Flag::Hard, own, Mask::splat(s, true), Mask::splat(s, false));
            let given = Word::unpack(patch.packed(own), version);
            patch.adopt(own, patch.has(Flag::Pinned, own), &given);
        }
        if !encoder.opaque {
            mark_inland(patch);
        }
    });
}

/// What the texels inside the rim are like.
enum Coverage {
    /// Some are opaque, and nearly all the others transparent black.
    CutOut,
    /// Where alpha varies, its range is at least three fifths of the mean colour channel's.
    Steep,
    Gentle,
}

#[inline(always)]
fn coverage<S: Simd, const WIDTH: usize>(patch: &Patch<S, WIDTH>, has_holes: bool) -> Coverage {
    // Words with an opaque texel, with a hole, with both, and with a texel that is neither.
    let (mut counts, mut excess) = ([0; 4], None);
    for Slots { own, .. } in patch.vectors() {
        let [opaque, holes] = each!(|k| sum!(4 * WIDTH, |number| {
            let [low, high] = patch.texel(number, own);
            [high.bytes()[1].eq(255), (low | high).eq(0)][k].then(1)
        }));
        let soft = (opaque + holes).lt(4 * WIDTH as i16);
        let kinds = [opaque.gt(0), holes.gt(0), opaque.min(holes).gt(0), soft];
        let inner = !patch.has(Flag::Rim, own);
        counts = each!(|k| counts[k] + (kinds[k] & inner).bits().count_ones());
        if (inner & opaque.lt(4 * WIDTH as i16)).any() {
            let [red, green, blue, alpha] = each!(|c| range(patch, own, c));
            for lane in (inner & alpha.gt(0)).lanes() {
                *excess.get_or_insert(0) += i32::from((alpha * 5 - red - green - blue).lane(lane));
            }
        }
    }
    let [opaque, holed, edged, soft] = counts;
    match excess {
        _ if has_holes && opaque > 0 && holed > 0 && 6 * soft <= edged => Coverage::CutOut,
        Some(0..) => Coverage::Steep,
        _ => Coverage::Gentle,
    }
}

/// Of a channel within a word.
#[inline(always)]
fn range<S: Simd, const WIDTH: usize>(patch: &Patch<S, WIDTH>, own: usize, c: usize) -> I16<S> {
    let [mut least, mut most] = [I16::splat(patch.s, 255), I16::splat(patch.s, 0)];
    for number in 0..4 * WIDTH {
        let value = patch.texel(number, own)[c / 2].bytes()[c % 2];
        [least, most] = [least.min(value), most.max(value)];
    }
    most - least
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
    count: f32,
    channels: [I16<S>; 4],
    /// Of the key times each channel.
    products: [I32<S>; 4],
    /// The least and the greatest.
    keys: [I16<S>; 2],
    alphas: [I16<S>; 2],
}

impl<S: Simd> Sums<S> {
    #[inline(always)]
    fn new(s: S, key: [i16; 4]) -> Self {
        let (zero, products) = (I16::splat(s, 0), [I32::zero(s); 4]);
        let empty = [zero + i16::MAX, zero];
        Self { key, count: 0.0, channels: [zero; 4], products, keys: empty, alphas: empty }
    }

    #[inline(always)]
    fn add(&mut self, texels: [[I16<S>; 2]; 2]) {
        let [red, green, blue, alpha] = self.key;
        let keys = each!(|k| texels[k][0].dot_bytes(red | green << 8)
            + texels[k][1].dot_bytes(blue | alpha << 8));
        let channels: [[_; 2]; 4] = each!(|c| each!(|k| texels[k][c / 2].bytes()[c % 2]));
        for (bounds, [a, b]) in [(&mut self.keys, keys), (&mut self.alphas, channels[3])] {
            *bounds = [bounds[0].min(a).min(b), bounds[1].max(a).max(b)];
        }
        self.count += 2.0;
        self.channels = each!(|c| self.channels[c] + channels[c][0] + channels[c][1]);
        self.products = each!(|c| self.products[c] + I32::dot(channels[c], keys));
    }

    /// The colours at a share of the way from the mean key to the least and the greatest.
    #[inline(always)]
    fn ends(&self, share: f32) -> [[I16<S>; 4]; 2] {
        let (per_texel, key) = (self.count.recip(), self.key.map(f32::from));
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
