//! SSE4.2: 8 lanes.

use std::arch::x86_64::{__m128, __m128i};

use bytemuck::cast;
use pulp::x86::V2;

use super::transpose::{Parts, ZIP_BYTES, records};
use super::{Simd, each};

impl Simd for V2 {
    const LANES: usize = 8;
    type I16 = __m128i;
    type I32 = [__m128i; 2];
    type F32 = [__m128; 2];

    #[inline(always)]
    fn vectorize<R>(self, kernel: impl FnOnce() -> R) -> R {
        V2::vectorize(self, kernel)
    }

    operations! { s, I16:
        add_i16(a, b) = s.sse2._mm_add_epi16(a, b);
        average_u16(a, b) = s.sse2._mm_avg_epu16(a, b);
        add_saturating_u16(a, b) = s.sse2._mm_adds_epu16(a, b);
        sub_i16(a, b) = s.sse2._mm_sub_epi16(a, b);
        mul_i16(a, b) = s.sse2._mm_mullo_epi16(a, b);
        mul_q15(a, b) = s.ssse3._mm_mulhrs_epi16(a, b);
        mul_high_u16(a, b) = s.sse2._mm_mulhi_epu16(a, b);
        min_i16(a, b) = s.sse2._mm_min_epi16(a, b);
        max_i16(a, b) = s.sse2._mm_max_epi16(a, b);
        max_u8(a, b) = s.sse2._mm_max_epu8(a, b);
        min_u16(a, b) = s.sse4_1._mm_min_epu16(a, b);
        min_u8(a, b) = s.sse2._mm_min_epu8(a, b);
        abs_i16(a) = s.ssse3._mm_abs_epi16(a);
        and(a, b) = s.sse2._mm_and_si128(a, b);
        or(a, b) = s.sse2._mm_or_si128(a, b);
        xor(a, b) = s.sse2._mm_xor_si128(a, b);
        shl_i16(a; bits) = s.sse2._mm_sll_epi16(a, s.sse2._mm_cvtsi32_si128(bits as i32));
        shr_i16(a; bits) = s.sse2._mm_sra_epi16(a, s.sse2._mm_cvtsi32_si128(bits as i32));
        shr_u16(a; bits) = s.sse2._mm_srl_epi16(a, s.sse2._mm_cvtsi32_si128(bits as i32));
        eq_i16(a, b) = s.sse2._mm_cmpeq_epi16(a, b);
        gt_i16(a, b) = s.sse2._mm_cmpgt_epi16(a, b);
        select_i16(mask, yes, no) = s.sse4_1._mm_blendv_epi8(no, yes, mask);
        dot_bytes(a, b) = s.ssse3._mm_maddubs_epi16(a, b);
        clamp_bytes(low, high) = s.ssse3._mm_shuffle_epi8(s.sse2._mm_packus_epi16(low, high), s.join(|_| ZIP_BYTES));
    }

    operations! { s, both I32:
        add_i32(a, b) = s.sse2._mm_add_epi32(a, b);
    }

    operations! { s, both F32:
        add_f32(a, b) = s.sse._mm_add_ps(a, b);
        sub_f32(a, b) = s.sse._mm_sub_ps(a, b);
        mul_f32(a, b) = s.sse._mm_mul_ps(a, b);
        div_f32(a, b) = s.sse._mm_div_ps(a, b);
        min_f32(a, b) = s.sse._mm_min_ps(a, b);
        max_f32(a, b) = s.sse._mm_max_ps(a, b);
        sqrt(a) = s.sse._mm_sqrt_ps(a);
    }

    records!();

    #[inline(always)]
    fn splat_i16(self, value: i16) -> Self::I16 {
        self.sse2._mm_set1_epi16(value)
    }

    #[inline(always)]
    fn pick_bytes(self, places: Self::I16, table: impl Fn(usize) -> [u8; 16]) -> Self::I16 {
        self.ssse3._mm_shuffle_epi8(self.join(table), places)
    }

    #[inline(always)]
    fn mask_bits(self, mask: Self::I16) -> u32 {
        self.sse2._mm_movemask_epi8(self.sse2._mm_packs_epi16(mask, self.splat_i16(0))) as u32
    }

    #[inline(always)]
    fn widen(self, a: Self::I16) -> Self::I32 {
        self.zip(a, self.shr_i16(a, 15))
    }

    #[inline(always)]
    fn dot(self, a: [Self::I16; 2], b: [Self::I16; 2]) -> Self::I32 {
        let (a, b) = (self.zip(a[0], a[1]), self.zip(b[0], b[1]));
        each!(|half| self.sse2._mm_madd_epi16(a[half], b[half]))
    }

    #[inline(always)]
    fn narrow(self, a: Self::I32) -> Self::I16 {
        self.sse2._mm_packs_epi32(a[0], a[1])
    }

    #[inline(always)]
    fn splat_f32(self, value: f32) -> Self::F32 {
        [self.sse._mm_set1_ps(value); 2]
    }

    #[inline(always)]
    fn to_f32(self, a: Self::I32) -> Self::F32 {
        each!(|half| self.sse2._mm_cvtepi32_ps(a[half]))
    }

    #[inline(always)]
    fn round(self, a: Self::F32) -> Self::I32 {
        each!(|half| self.sse2._mm_cvtps_epi32(a[half]))
    }

    #[inline(always)]
    fn lt_f32(self, a: Self::F32, b: Self::F32) -> Self::I16 {
        self.narrow(each!(|half| cast(self.sse._mm_cmplt_ps(a[half], b[half]))))
    }

    #[inline(always)]
    fn select_f32(self, mask: Self::I16, yes: Self::F32, no: Self::F32) -> Self::F32 {
        let mask = self.zip(mask, mask);
        each!(|half| self.sse4_1._mm_blendv_ps(no[half], yes[half], cast(mask[half])))
    }

    #[inline(always)]
    fn shuffle_bytes(self, bytes: [u8; 16], order: [u8; 16]) -> [u8; 16] {
        cast(self.ssse3._mm_shuffle_epi8(cast(bytes), cast(order)))
    }
}

impl Parts for V2 {
    #[inline(always)]
    fn join(self, part: impl Fn(usize) -> [u8; 16]) -> Self::I16 {
        cast(part(0))
    }

    #[inline(always)]
    fn zip(self, a: Self::I16, b: Self::I16) -> [Self::I16; 2] {
        [self.sse2._mm_unpacklo_epi16(a, b), self.sse2._mm_unpackhi_epi16(a, b)]
    }
}
