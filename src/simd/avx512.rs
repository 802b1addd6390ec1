//! AVX-512 as Skylake servers have it (F, BW, CD, DQ and VL): 32 lanes.

use std::arch::x86_64::{__m512, __m512i, _CMP_LT_OQ};

use bytemuck::cast;
use pulp::x86::V4;

use super::transpose::{Parts, ZIP_BYTES, records};
use super::{Simd, each};

impl Simd for V4 {
    const LANES: usize = 32;
    type I16 = __m512i;
    type I32 = [__m512i; 2];
    type F32 = [__m512; 2];

    #[inline(always)]
    fn vectorize<R>(self, kernel: impl FnOnce() -> R) -> R {
        V4::vectorize(self, kernel)
    }

    operations! { s, I16:
        add_i16(a, b) = s.avx512bw._mm512_add_epi16(a, b);
        average_u16(a, b) = s.avx512bw._mm512_avg_epu16(a, b);
        add_saturating_u16(a, b) = s.avx512bw._mm512_adds_epu16(a, b);
        sub_i16(a, b) = s.avx512bw._mm512_sub_epi16(a, b);
        mul_i16(a, b) = s.avx512bw._mm512_mullo_epi16(a, b);
        mul_q15(a, b) = s.avx512bw._mm512_mulhrs_epi16(a, b);
        mul_high_u16(a, b) = s.avx512bw._mm512_mulhi_epu16(a, b);
        min_i16(a, b) = s.avx512bw._mm512_min_epi16(a, b);
        max_i16(a, b) = s.avx512bw._mm512_max_epi16(a, b);
        max_u8(a, b) = s.avx512bw._mm512_max_epu8(a, b);
        min_u16(a, b) = s.avx512bw._mm512_min_epu16(a, b);
        min_u8(a, b) = s.avx512bw._mm512_min_epu8(a, b);
        abs_i16(a) = s.avx512bw._mm512_abs_epi16(a);
        and(a, b) = s.avx512f._mm512_and_si512(a, b);
        or(a, b) = s.avx512f._mm512_or_si512(a, b);
        xor(a, b) = s.avx512f._mm512_xor_si512(a, b);
        shl_i16(a; bits) = s.avx512bw._mm512_sll_epi16(a, s.sse2._mm_cvtsi32_si128(bits as i32));
        shr_i16(a; bits) = s.avx512bw._mm512_sra_epi16(a, s.sse2._mm_cvtsi32_si128(bits as i32));
        shr_u16(a; bits) = s.avx512bw._mm512_srl_epi16(a, s.sse2._mm_cvtsi32_si128(bits as i32));
        eq_i16(a, b) = s.avx512bw._mm512_movm_epi16(s.avx512bw._mm512_cmpeq_epi16_mask(a, b));
        gt_i16(a, b) = s.avx512bw._mm512_movm_epi16(s.avx512bw._mm512_cmpgt_epi16_mask(a, b));
        select_i16(mask, yes, no) = s.avx512bw._mm512_mask_blend_epi16(s.avx512bw._mm512_movepi16_mask(mask), no, yes);
        dot_bytes(a, b) = s.avx512bw._mm512_maddubs_epi16(a, b);
        clamp_bytes(low, high) = s.avx512bw._mm512_shuffle_epi8(s.avx512bw._mm512_packus_epi16(low, high), s.join(|_| ZIP_BYTES));
    }

    operations! { s, both I32:
        add_i32(a, b) = s.avx512f._mm512_add_epi32(a, b);
    }

    operations! { s, both F32:
        add_f32(a, b) = s.avx512f._mm512_add_ps(a, b);
        sub_f32(a, b) = s.avx512f._mm512_sub_ps(a, b);
        mul_f32(a, b) = s.avx512f._mm512_mul_ps(a, b);
        div_f32(a, b) = s.avx512f._mm512_div_ps(a, b);
        min_f32(a, b) = s.avx512f._mm512_min_ps(a, b);
        max_f32(a, b) = s.avx512f._mm512_max_ps(a, b);
        sqrt(a) = s.avx512f._mm512_sqrt_ps(a);
    }

    records!();

    #[inline(always)]
    fn splat_i16(self, value: i16) -> Self::I16 {
        self.avx512f._mm512_set1_epi16(value)
    }

    #[inline(always)]
    fn pick_bytes(self, places: Self::I16, table: impl Fn(usize) -> [u8; 16]) -> Self::I16 {
        self.avx512bw._mm512_shuffle_epi8(self.join(table), places)
    }

    #[inline(always)]
    fn mask_bits(self, mask: Self::I16) -> u32 {
        self.avx512bw._mm512_movepi16_mask(mask)
    }

    #[inline(always)]
    fn widen(self, a: Self::I16) -> Self::I32 {
        self.zip(a, self.shr_i16(a, 15))
    }

    #[inline(always)]
    fn dot(self, a: [Self::I16; 2], b: [Self::I16; 2]) -> Self::I32 {
        let (a, b) = (self.zip(a[0], a[1]), self.zip(b[0], b[1]));
        each!(|half| self.avx512bw._mm512_madd_epi16(a[half], b[half]))
    }

    #[inline(always)]
    fn narrow(self, a: Self::I32) -> Self::I16 {
        self.avx512bw._mm512_packs_epi32(a[0], a[1])
    }

    #[inline(always)]
    fn splat_f32(self, value: f32) -> Self::F32 {
        [self.avx512f._mm512_set1_ps(value); 2]
    }

    #[inline(always)]
    fn to_f32(self, a: Self::I32) -> Self::F32 {
        each!(|half| self.avx512f._mm512_cvtepi32_ps(a[half]))
    }

    #[inline(always)]
    fn round(self, a: Self::F32) -> Self::I32 {
        each!(|half| self.avx512f._mm512_cvtps_epi32(a[half]))
    }

    #[inline(always)]
    fn lt_f32(self, a: Self::F32, b: Self::F32) -> Self::I16 {
        let less: [_; 2] =
            each!(|half| self.avx512f._mm512_cmp_ps_mask::<_CMP_LT_OQ>(a[half], b[half]));
        self.narrow([
            self.avx512dq._mm512_movm_epi32(less[0]),
            self.avx512dq._mm512_movm_epi32(less[1]),
        ])
    }

    #[inline(always)]
    fn select_f32(self, mask: Self::I16, yes: Self::F32, no: Self::F32) -> Self::F32 {
        let mask = self.zip(mask, mask);
        each!(|half| self.avx512f._mm512_mask_blend_ps(
            self.avx512dq._mm512_movepi32_mask(mask[half]),
            no[half],
            yes[half]
        ))
    }

    #[inline(always)]
    fn shuffle_bytes(self, bytes: [u8; 16], order: [u8; 16]) -> [u8; 16] {
        cast(self.ssse3._mm_shuffle_epi8(cast(bytes), cast(order)))
    }
}

impl Parts for V4 {
    #[inline(always)]
    fn join(self, part: impl Fn(usize) -> [u8; 16]) -> Self::I16 {
        let low = self.avx._mm256_set_m128i(cast(part(1)), cast(part(0)));
        let high = self.avx._mm256_set_m128i(cast(part(3)), cast(part(2)));
        self.avx512f._mm512_inserti64x4::<1>(self.avx512f._mm512_castsi256_si512(low), high)
    }

    #[inline(always)]
    fn zip(self, a: Self::I16, b: Self::I16) -> [Self::I16; 2] {
        [self.avx512bw._mm512_unpacklo_epi16(a, b), self.avx512bw._mm512_unpackhi_epi16(a, b)]
    }
}
