//! The texels of one block in each lane, and what counts as an error in them.

use bytemuck::Zeroable;

use super::domain::{Domain, WHITE, from_half, from_unorm16, linear_from_half};
use super::normals;
use super::shape::PerTexel;
use crate::codec::Source;
use crate::codec::astc::pack::void_extent;
use crate::codec::texels::{HALF_ONE, tame};
use crate::simd::{F32, I16, MAX_LANES, Mask, Simd, each, unrolled, vectorized};
use crate::{EncodeOptions, SampleType};

/// The bytes of a 6x6 block of 8-bit texels.
const LITTLE: usize = 144;

pub(super) struct Batch<S: Simd> {
    pub domain: Domain,
    pub options: EncodeOptions,
    /// Texels in a block. After an odd number, one more makes up the pair and counts for nothing.
    pub count: usize,
    pub texels: PerTexel<S, [I16<S>; 4]>,
    /// What a squared error counts for in each channel, from 0 to 1.
    pub weights: [F32<S>; 4],
    pub flat: Mask<S>,
    pub grey: Mask<S>,
    /// Where every alpha is 1, and where every alpha is 0. Such blocks must stay so.
    pub opaque: Mask<S>,
    pub clear: Mask<S>,
    pub hdr_alpha: Mask<S>,
    /// The first texel in 16 bits, as a void extent holds it.
    corner: [I16<S>; 4],
}

impl<S: Simd> Batch<S> {
    /// The greatest of the options' weights must be 1.
    #[inline(always)]
    pub fn new(s: S, domain: Domain, options: EncodeOptions, count: usize) -> Self {
        let (zero, none) = (I16::splat(s, 0), Mask::splat(s, false));
        Self {
            domain,
            options,
            count,
            texels: PerTexel::filled([zero; 4]),
            weights: [F32::splat(s, 0.0); 4],
            flat: none,
            grey: none,
            opaque: none,
            clear: none,
            hdr_alpha: none,
            corner: [zero; 4],
        }
    }

    #[inline(always)]
    pub fn simd(&self) -> S {
        self.corner[0].simd()
    }

    /// The texels two by two.
    #[inline(always)]
    pub fn pairs(&self) -> &[[[I16<S>; 4]; 2]] {
        &self.texels.as_chunks().0[..self.count.div_ceil(2)]
    }

    /// Reads these blocks of the source, one for each lane.
    #[inline(never)]
    pub fn load(&mut self, source: &Source, blocks: &[usize]) {
        let (s, sample, [width, height, depth]) =
            (self.simd(), source.converter.to.sample, source.grid.block);
        vectorized!(s, {
            let (mut views, find) = ([(&[][..], [0; 2]); MAX_LANES], source.block_finder());
            for (view, &block) in views.iter_mut().zip(blocks) {
                *view = find(block).unwrap_or_default();
            }
            // Room for copies, which is cleared only when it is needed. Most blocks need little.
            let mut little: [S::I16; LITTLE / 2];
            let mut much: PerTexel<S, [S::I16; 4]>;
            if views[..blocks.len()].iter().any(|view| view.0.is_empty()) {
                let copies = if source.block_pitches()[1] * depth <= LITTLE {
                    little = [Zeroable::zeroed(); _];
                    bytemuck::cast_slice_mut(&mut little)
                } else {
                    much = PerTexel::filled(Zeroable::zeroed());
                    bytemuck::cast_slice_mut(&mut much)
                };
                let copies = copies.chunks_exact_mut(copies.len() / S::LANES);
                for ((view, &block), copy) in views.iter_mut().zip(blocks).zip(copies) {
                    if view.0.is_empty() {
                        *view = source.copy_block(block, copy);
                    }
                }
            }
            // Sixteen bytes at a time, of which the last in a row may overlap those before.
            let (size, step) = (4 * sample.size(), 4 / sample.size());
            let mut rows = [&[][..]; MAX_LANES];
            for (z, y) in (0..depth).flat_map(|z| (0..height).map(move |y| (z, y))) {
                for (row, &(bytes, [row_pitch, slice_pitch])) in
                    rows[..S::LANES].iter_mut().zip(&views)
                {
                    *row = &bytes[z * slice_pitch + y * row_pitch..];
                }
                for done in (0..width).step_by(step) {
                    let x = done.min(width.saturating_sub(step));
                    let words = I16::gather_records(
                        s,
                        #[inline(always)]
                        |lane| {
                            rows[lane][x * size..x * size + 16].try_into().expect("it has 16 bytes")
                        },
                    );
                    let texels = &mut self.texels[(z * height + y) * width + x..];
                    if sample == SampleType::U8 {
                        let texels = &mut texels[..4];
                        unrolled!(4, |k| if x + k >= done {
                            texels[k] = each!(|c| words[2 * k + c / 2].bytes()[c % 2] << 6);
                        });
                    } else {
                        texels[..2].copy_from_slice(words.as_chunks().0);
                    }
                }
            }
            self.convert(sample);
            self.classify();
            self.weigh();
        });
    }

    #[inline(always)]
    fn convert(&mut self, sample: SampleType) {
        let texels = &mut self.texels[..self.count];
        self.corner = texels[0];
        match sample {
            SampleType::U8 => self.corner = each!(|c| (self.corner[c] >> 6) * 0x101),
            SampleType::F16 => self.convert_halves(),
            _ => {
                for sample in texels.as_flattened_mut() {
                    *sample = from_unorm16(*sample);
                }
            }
        }
    }

    #[inline(always)]
    fn convert_halves(&mut self) {
        self.corner = each!(|c| tame(self.corner[c]));
        self.hdr_alpha = Mask::splat(self.simd(), self.options.hdr_alpha);
        for texel in &self.texels[..self.count] {
            self.hdr_alpha = self.hdr_alpha | tame(texel[3]).gt(HALF_ONE);
        }
        for texel in &mut self.texels[..self.count] {
            let alpha = linear_from_half(tame(texel[3]));
            *texel = each!(|c| from_half(tame(texel[c])));
            texel[3] = self.hdr_alpha.select(texel[3], alpha);
        }
    }

    #[inline(always)]
    fn classify(&mut self) {
        let (first, zero) = (self.texels[0], I16::splat(self.simd(), 0));
        let (mut changes, mut tints) = ([zero; 4], zero);
        for &texel in &self.texels[..self.count] {
            changes = each!(|c| changes[c] | (texel[c] ^ first[c]));
            tints = tints | (texel[0] ^ texel[1]) | (texel[0] ^ texel[2]);
        }
        let one = self.hdr_alpha.select(from_half(zero + HALF_ONE), zero + WHITE);
        self.flat = (changes[0] | changes[1] | changes[2] | changes[3]).eq(0);
        self.grey = tints.eq(0);
        self.opaque = changes[3].eq(0) & first[3].eq(one);
        self.clear = changes[3].eq(0) & first[3].eq(0);
    }

    #[inline(always)]
    fn weigh(&mut self) {
        let s = self.simd();
        self.weights = each!(|c| F32::splat(s, self.options.weights[c]));
        if self.options.normal_map {
            self.weights = normals::weights(&self.texels[..self.count]);
        } else if self.options.alpha_weighted {
            let mut most = I16::splat(s, 0);
            for texel in &self.texels[..self.count] {
                most = most.max(texel[3]);
            }
            // Blending scales an error by alpha. Filtering still shows a little of what is hidden.
            let alpha = (most.to_f32() / f32::from(WHITE)).max(1.0 / 32.0);
            let share = self.hdr_alpha.select(F32::splat(s, 1.0), alpha * alpha);
            self.weights = each!(|c| if c < 3 { self.weights[c] * share } else { self.weights[c] });
        }
        // An opaque block stores no alpha. A clear one's must be exact even if it has no weight.
        let alpha = self.clear.select(F32::splat(s, 1.0), self.weights[3]);
        self.weights[3] = self.opaque.select(F32::splat(s, 0.0), alpha);
    }

    /// The block for a lane that is flat.
    pub fn void_extent(&self, lane: usize) -> [u8; 16] {
        void_extent(self.corner.map(|sample| sample.lane(lane) as u16), self.domain == Domain::Hdr)
    }
}
