//! AVX2: 16 lanes.

use std::arch::x86_64::{__m128i, __m256, __m256i, _CMP_LT_OQ};

use bytemuck::cast;
use pulp::x86::V3;

use super::transpose::{Parts, ZIP_BYTES, records};
use super::{Simd, each};

impl Simd for V3 {
    const LANES: usize = 16;
    type I16 = __m256i;
    type I32 = [__m256i; 2];
    type F32 = [__m256; 2];

    #[inline(always)]
    fn vectorize<R>(self, kernel: impl FnOnce() -> R) -> R {
        V3::vectorize(self, kernel)
    }

    operations! { s, I16:
        add_i16(a, b) = s.avx2._mm256_add_epi16(a, b);
        average_u16(a, b) = s.avx2._mm256_avg_epu16(a, b);
        add_saturating_u16(a, b) = s.avx2._mm256_adds_epu16(a, b);
        sub_i16(a, b) = s.avx2._mm256_sub_epi16(a, b);
        mul_i16(a, b) = s.avx2._mm256_mullo_epi16(a, b);
        mul_q15(a, b) = s.avx2._mm256_mulhrs_epi16(a, b);
        mul_high_u16(a, b) = s.avx2._mm256_mulhi_epu16(a, b);
        min_i16(a, b) = s.avx2._mm256_min_epi16(a, b);
        max_i16(a, b) = s.avx2._mm256_max_epi16(a, b);
        max_u8(a, b) = s.avx2._mm256_max_epu8(a, b);
        min_u16(a, b) = s.avx2._mm256_min_epu16(a, b);
        min_u8(a, b) = s.avx2._mm256_min_epu8(a, b);
        abs_i16(a) = s.avx2._mm256_abs_epi16(a);
        and(a, b) = s.avx2._mm256_and_si256(a, b);
        or(a, b) = s.avx2._mm256_or_si256(a, b);
        xor(a, b) = s.avx2._mm256_xor_si256(a, b);
        shl_i16(a; bits) = s.avx2._mm256_sll_epi16(a, s.sse2._mm_cvtsi32_si128(bits as i32));
        shr_i16(a; bits) = s.avx2._mm256_sra_epi16(a, s.sse2._mm_cvtsi32_si128(bits as i32));
        shr_u16(a; bits) = s.avx2._mm256_srl_epi16(a, s.sse2._mm_cvtsi32_si128(bits as i32));
        eq_i16(a, b) = s.avx2._mm256_cmpeq_epi16(a, b);
        gt_i16(a, b) = s.avx2._mm256_cmpgt_epi16(a, b);
        select_i16(mask, yes, no) = s.avx2._mm256_blendv_epi8(no, yes, mask);
        dot_bytes(a, b) = s.avx2._mm256_maddubs_epi16(a, b);
        clamp_bytes(low, high) = s.avx2._mm256_shuffle_epi8(s.avx2._mm256_packus_epi16(low, high), s.join(|_| ZIP_BYTES));
    }

    operations! { s, both I32:
        add_i32(a, b) = s.avx2._mm256_add_epi32(a, b);
    }

    operations! { s, both F32:
        add_f32(a, b) = s.avx._mm256_add_ps(a, b);
        sub_f32(a, b) = s.avx._mm256_sub_ps(a, b);
        mul_f32(a, b) = s.avx._mm256_mul_ps(a, b);
        div_f32(a, b) = s.avx._mm256_div_ps(a, b);
        min_f32(a, b) = s.avx._mm256_min_ps(a, b);
        max_f32(a, b) = s.avx._mm256_max_ps(a, b);
        sqrt(a) = s.avx._mm256_sqrt_ps(a);
    }

    records!();

    #[inline(always)]
    fn splat_i16(self, value: i16) -> Self::I16 {
        self.avx._mm256_set1_epi16(value)
    }

    #[inline(always)]
    fn pick_bytes(self, places: Self::I16, table: impl Fn(usize) -> [u8; 16]) -> Self::I16 {
        self.avx2._mm256_shuffle_epi8(self.join(table), places)
    }

    #[inline(always)]
    fn mask_bits(self, mask: Self::I16) -> u32 {
        let [low, high]: [__m128i; 2] = cast(mask);
        self.sse2._mm_movemask_epi8(self.sse2._mm_packs_epi16(low, high)) as u32
    }

    #[inline(always)]
    fn widen(self, a: Self::I16) -> Self::I32 {
        self.zip(a, self.shr_i16(a, 15))
    }

    #[inline(always)]
    fn dot(self, a: [Self::I16; 2], b: [Self::I16; 2]) -> Self::I32 {
        let (a, b) = (self.zip(a[0], a[1]), self.zip(b[0], b[1]));
        each!(|half| self.avx2._mm256_madd_epi16(a[half], b[half]))
    }

    #[inline(always)]
    fn narrow(self, a: Self::I32) -> Self::I16 {
        self.avx2._mm256_packs_epi32(a[0], a[1])
    }

    #[inline(always)]
    fn splat_f32(self, value: f32) -> Self::F32 {
        [self.avx._mm256_set1_ps(value); 2]
    }

    #[inline(always)]
    fn to_f32(self, a: Self::I32) -> Self::F32 {
        each!(|half| self.avx._mm256_cvtepi32_ps(a[half]))
    }

    #[inline(always)]
    fn round(self, a: Self::F32) -> Self::I32 {
        each!(|half| self.avx._mm256_cvtps_epi32(a[half]))
    }

    #[inline(always)]
    fn lt_f32(self, a: Self::F32, b: Self::F32) -> Self::I16 {
        self.narrow(each!(|half| cast(self.avx._mm256_cmp_ps::<_CMP_LT_OQ>(a[half], b[half]))))
    }

    #[inline(always)]
    fn select_f32(self, mask: Self::I16, yes: Self::F32, no: Self::F32) -> Self::F32 {
        let mask = self.zip(mask, mask);
        // Blending bytes keeps the compiler from using masked stores, which are slow on AMD.
        each!(|half| cast(self.select_i16(mask[half], cast(yes[half]), cast(no[half]))))
    }

    #[inline(always)]
    fn shuffle_bytes(self, bytes: [u8; 16], order: [u8; 16]) -> [u8; 16] {
        cast(self.ssse3._mm_shuffle_epi8(cast(bytes), cast(order)))
    }
}

impl Parts for V3 {
    #[inline(always)]
    fn join(self, part: impl Fn(usize) -> [u8; 16]) -> Self::I16 {
        self.avx._mm256_set_m128i(cast(part(1)), cast(part(0)))
    }

    #[inline(always)]
    fn zip(self, a: Self::I16, b: Self::I16) -> [Self::I16; 2] {
        [self.avx2._mm256_unpacklo_epi16(a, b), self.avx2._mm256_unpackhi_epi16(a, b)]
    }
}
