//! Fits one variant to a batch of blocks, each with its own partition or rotation.

use std::hint::black_box;

use super::pack::pack_lanes;
use super::variant::{Alpha, Variant};
use crate::codec::bc::bc7::block::Block;
use crate::codec::bc::bptc::partitions;
use crate::codec::line::{
    All, Codes, Fit, Indices, Members, Palette, Search, Subset, pack_indices, search,
};
use crate::codec::texels::{RgbaRows, Texels, channels, split_bytes, words};
use crate::simd::{F32, I16, I32, MAX_LANES, Mask, Simd, each, sum, vectorized};

/// A block to fit in each lane. Lanes with no job repeat an old one, which is harmless.
#[derive(Clone, Copy)]
pub(super) struct Jobs {
    pub blocks: [u16; MAX_LANES],
    /// The partition or the rotation.
    pub shapes: [u8; MAX_LANES],
}

impl Jobs {
    pub const NONE: Self = Self { blocks: [0; _], shapes: [0; _] };

    #[inline(always)]
    fn shapes<S: Simd>(&self, s: S) -> I16<S> {
        I16::from_fn(s, |lane| self.shapes[lane].into())
    }
}

/// A block in each lane, and its error.
pub(super) struct Fits<S: Simd> {
    pub error: F32<S>,
    /// By subset and endpoint: red with green, and blue with alpha.
    codes: [[[I16<S>; 2]; 2]; 3],
    /// By index set: a row of the block in each word.
    indices: [[I16<S>; 4]; 2],
}

impl<S: Simd> Fits<S> {
    #[inline(always)]
    pub fn new(s: S) -> Self {
        let zero = I16::splat(s, 0);
        Self { error: F32::splat(s, 0.0), codes: [[[zero; _]; _]; _], indices: [[zero; _]; _] }
    }

    /// One lane's block, in a mode with partitions.
    #[inline(always)]
    pub fn block<const MODE: usize>(&self, lane: usize, partition: u8) -> Block<MODE> {
        let mode = Block::<MODE>::MODE;
        let mut block = Block { partition: partition.into(), ..Block::default() };
        for (codes, words) in block.codes.iter_mut().zip(&self.codes[..mode.subsets]) {
            *codes = each!(|end| each!(|c| words[end][c / 2].lane(lane).to_le_bytes()[c % 2]));
        }
        for (y, row) in self.indices[0].iter().enumerate() {
            block.indices[0] |=
                u64::from(row.lane(lane) as u16) << (4 * y as u32 * mode.index_bits[0]);
        }
        block
    }

    /// Every lane's block, in a mode without.
    #[inline(always)]
    pub fn pack<const MODE: usize>(
        &self,
        jobs: &Jobs,
        variant: Variant,
        blocks: &mut [[u8; 16]; MAX_LANES],
    ) {
        let rotation = jobs.shapes(self.error.simd());
        let words =
            pack_lanes::<S, MODE>(self.codes[0], self.indices, rotation, variant.selector());
        I16::store_records(words, blocks.as_flattened_mut());
    }

    #[inline(always)]
    fn set_codes(&mut self, subset: usize, codes: Codes<S, 4>) {
        self.codes[subset] =
            each!(|end| each!(|k| codes[end][2 * k] | (codes[end][2 * k + 1] << 8)));
    }

    /// Adds a subset's indices, which are 0 outside it, to an index set.
    #[inline(always)]
    fn add_indices(&mut self, variant: Variant, set: usize, indices: &Indices<S>) {
        // The compiler would merge a known width with the ruler's shift, and then multiply in 32 bits.
        let rows: [_; 4] = pack_indices(indices, black_box(variant.mode().index_bits[set]));
        self.indices[set] = each!(|y| self.indices[set][y] | rows[y]);
    }
}

/// Without a `plan`, each line gets one pass and no error is measured.
#[inline(always)]
pub(super) fn fit<S: Simd>(
    rows: &RgbaRows<S>,
    jobs: &Jobs,
    variant: Variant,
    weights: [f32; 4],
    plan: Option<&Search>,
    fits: &mut Fits<S>,
) {
    match plan {
        Some(plan) => Batch { jobs, variant, weights, fitter: plan }.fit(rows, fits),
        None => Batch { jobs, variant, weights, fitter: OnePass }.fit(rows, fits),
    }
}

/// A way to fit lines.
trait Fitter: Copy {
    const MEASURES: bool;

    fn fit<S: Simd, const C: usize>(
        self,
        subset: &Subset<S, impl Members<S>, C>,
        palette: &Palette,
    ) -> Fit<S, C>;
}

impl Fitter for &Search {
    const MEASURES: bool = true;

    #[inline(always)]
    fn fit<S: Simd, const C: usize>(
        self,
        subset: &Subset<S, impl Members<S>, C>,
        palette: &Palette,
    ) -> Fit<S, C> {
        search(subset, palette, self)
    }
}

#[derive(Clone, Copy)]
struct OnePass;

impl Fitter for OnePass {
    const MEASURES: bool = false;

    #[inline(always)]
    fn fit<S: Simd, const C: usize>(
        self,
        subset: &Subset<S, impl Members<S>, C>,
        palette: &Palette,
    ) -> Fit<S, C> {
        subset.quick_fit(palette)
    }
}

struct Batch<'a, F> {
    jobs: &'a Jobs,
    variant: Variant,
    weights: [f32; 4],
    fitter: F,
}

impl<F: Fitter> Batch<'_, F> {
    #[inline(never)]
    fn fit<S: Simd>(&self, rows: &RgbaRows<S>, fits: &mut Fits<S>) {
        let (s, variant) = (rows[0][0].simd(), self.variant);
        vectorized!(s, {
            let zero = I16::splat(s, 0);
            (fits.error, fits.indices) = (F32::splat(s, 0.0), [[zero; _]; _]);
            match variant.alpha() {
                // Most blocks come this way, which is quicker where the variant is a constant.
                _ if !F::MEASURES && variant == Variant::Mode6Opaque => {
                    let batch = Self { variant: Variant::Mode6Opaque, ..*self };
                    batch.fit_subsets::<S, 3>(&split_bytes(rows, 0), zero + 255, fits);
                }
                Alpha::Fitted if variant.mode().index_sets() == 2 => self.fit_apart(rows, fits),
                Alpha::Fitted => self.fit_subsets::<S, 4>(&split_bytes(rows, 0), zero, fits),
                Alpha::Fixed(alpha) => {
                    if F::MEASURES {
                        let alphas: Texels<S, 1> = split_bytes(rows, 3);
                        let error = sum!(8, |pair| {
                            let misses = each!(|k| alphas[2 * pair + k][0] - i16::from(alpha));
                            I32::dot(misses, misses)
                        });
                        fits.error = error.to_f32() * self.weights[3];
                    }
                    self.fit_subsets::<S, 3>(&split_bytes(rows, 0), zero + i16::from(alpha), fits);
                }
            }
        });
    }

    /// One line for each subset. With three channels, alpha gets the code `alpha`.
    #[inline(always)]
    fn fit_subsets<S: Simd, const C: usize>(
        &self,
        texels: &Texels<S, C>,
        alpha: I16<S>,
        fits: &mut Fits<S>,
    ) {
        let (subsets, palette) = (self.variant.mode().subsets, self.variant.palette());

        for subset in 0..subsets {
            let fit: Fit<S, C> = if subsets == 1 {
                self.fitter.fit(&Subset::new(texels, All, self.weights), &palette)
            } else {
                let table = partitions(subsets);
                let bits = I16::from_fn(alpha.simd(), |lane| {
                    table[usize::from(self.jobs.shapes[lane])].members[subset] as i16
                });
                let members: [Mask<S>; 16] = each!(|texel| bits.bit(texel as u32));
                self.fitter.fit(&Subset::new(texels, members, self.weights), &palette)
            };
            fits.error += fit.error;
            fits.set_codes(
                subset,
                each!(|end| each!(|c| if c < C { fit.codes[end][c] } else { alpha })),
            );
            fits.add_indices(self.variant, 0, &fit.indices);
        }
    }

    /// One line for the channel that the rotation picks, and one for the other three.
    #[inline(always)]
    fn fit_apart<S: Simd>(&self, rows: &RgbaRows<S>, fits: &mut Fits<S>) {
        let s = rows[0][0].simd();
        let rotation = self.jobs.shapes(s);
        let swaps: [_; 3] = each!(|c| rotation.eq(c as i16 + 1));
        let [red, green, blue, alpha] = each!(|c| F32::splat(s, self.weights[c]));
        let colour_weights = each!(|c| swaps[c].select(alpha, [red, green, blue][c]));
        let weight = swaps[0].select(red, swaps[1].select(green, swaps[2].select(blue, alpha)));
        let rotated: [_; 16] = each!(|texel| rotate(swaps, words(rows, texel)));
        let colours = each!(|texel| channels::<S, 3>(rotated[texel]));
        let singles = each!(|texel| [rotated[texel][1].bytes()[1]]);

        let variant = self.variant;
        let colour = self.fitter.fit(
            &Subset { texels: &colours, members: All, weights: colour_weights },
            &variant.palette(),
        );
        let single = self.fitter.fit(&Subset::new(&singles, All, [1.0]), &variant.single_palette());
        fits.error = colour.error + single.error * weight;
        fits.set_codes(
            0,
            each!(|end| each!(|c| if c < 3 { colour.codes[end][c] } else { single.codes[end][0] })),
        );
        fits.add_indices(variant, usize::from(variant.selector()), &colour.indices);
        fits.add_indices(variant, usize::from(!variant.selector()), &single.indices);
    }
}

/// Exchanges alpha with the colour channel whose mask is set, in a texel's [`words`].
#[inline(always)]
fn rotate<S: Simd>(swaps: [Mask<S>; 3], [low, high]: [I16<S>; 2]) -> [I16<S>; 2] {
    let alphas = high.shr_unsigned(8) * 0x101;
    let changes = [
        (low ^ alphas) & (swaps[0].then(0xff) | swaps[1].then(!0xff)),
        (high ^ alphas) & swaps[2].then(0xff),
    ];
    [low ^ changes[0], high ^ changes[1] ^ (changes[0] | changes[1]).dot_bytes(0x101) << 8]
}
