//! NEON: 8 lanes.

use std::arch::aarch64::{float32x4_t, int16x8_t, int32x4_t};

use bytemuck::cast;
use pulp::aarch64::Neon;

use super::transpose::{Parts, records};
use super::{Simd, each};

impl Simd for Neon {
    const LANES: usize = 8;
    type I16 = int16x8_t;
    type I32 = [int32x4_t; 2];
    type F32 = [float32x4_t; 2];

    #[inline(always)]
    fn vectorize<R>(self, kernel: impl FnOnce() -> R) -> R {
        Neon::vectorize(self, kernel)
    }

    operations! { s, I16:
        add_i16(a, b) = s.neon.vaddq_s16(a, b);
        average_u16(a, b) = cast(s.neon.vrhaddq_u16(cast(a), cast(b)));
        add_saturating_u16(a, b) = cast(s.neon.vqaddq_u16(cast(a), cast(b)));
        sub_i16(a, b) = s.neon.vsubq_s16(a, b);
        mul_i16(a, b) = s.neon.vmulq_s16(a, b);
        mul_q15(a, b) = s.neon.vqrdmulhq_s16(a, b);
        mul_high_u16(a, b) = {
            let low = s.neon.vmull_u16(s.neon.vget_low_u16(cast(a)), s.neon.vget_low_u16(cast(b)));
            cast(s.neon.vuzp2q_u16(cast(low), cast(s.neon.vmull_high_u16(cast(a), cast(b)))))
        };
        min_i16(a, b) = s.neon.vminq_s16(a, b);
        max_i16(a, b) = s.neon.vmaxq_s16(a, b);
        max_u8(a, b) = cast(s.neon.vmaxq_u8(cast(a), cast(b)));
        min_u16(a, b) = cast(s.neon.vminq_u16(cast(a), cast(b)));
        min_u8(a, b) = cast(s.neon.vminq_u8(cast(a), cast(b)));
        abs_i16(a) = s.neon.vabsq_s16(a);
        and(a, b) = s.neon.vandq_s16(a, b);
        or(a, b) = s.neon.vorrq_s16(a, b);
        xor(a, b) = s.neon.veorq_s16(a, b);
        shl_i16(a; bits) = s.neon.vshlq_s16(a, s.splat_i16(bits as i16));
        shr_i16(a; bits) = s.neon.vshlq_s16(a, s.splat_i16(-(bits as i16)));
        shr_u16(a; bits) = cast(s.neon.vshlq_u16(cast(a), s.splat_i16(-(bits as i16))));
        eq_i16(a, b) = cast(s.neon.vceqq_s16(a, b));
        gt_i16(a, b) = cast(s.neon.vcgtq_s16(a, b));
        select_i16(mask, yes, no) = s.neon.vbslq_s16(cast(mask), yes, no);
        dot_bytes(a, b) = {
            let low = s.mul_i16(s.and(a, s.splat_i16(0xff)), s.shr_i16(s.shl_i16(b, 8), 8));
            s.neon.vmlaq_s16(low, s.shr_u16(a, 8), s.shr_i16(b, 8))
        };
        clamp_bytes(low, high) = {
            let [zero, most] = [s.splat_i16(0), s.splat_i16(255)];
            let low = s.min_i16(s.max_i16(low, zero), most);
            s.or(low, s.shl_i16(s.min_i16(s.max_i16(high, zero), most), 8))
        };
    }

    operations! { s, both I32:
        add_i32(a, b) = s.neon.vaddq_s32(a, b);
    }

    operations! { s, both F32:
        add_f32(a, b) = s.neon.vaddq_f32(a, b);
        sub_f32(a, b) = s.neon.vsubq_f32(a, b);
        mul_f32(a, b) = s.neon.vmulq_f32(a, b);
        div_f32(a, b) = s.neon.vdivq_f32(a, b);
        min_f32(a, b) = s.neon.vminq_f32(a, b);
        max_f32(a, b) = s.neon.vmaxq_f32(a, b);
        sqrt(a) = s.neon.vsqrtq_f32(a);
    }

    records!();

    #[inline(always)]
    fn splat_i16(self, value: i16) -> Self::I16 {
        cast([value; 8])
    }

    #[inline(always)]
    fn pick_bytes(self, places: Self::I16, table: impl Fn(usize) -> [u8; 16]) -> Self::I16 {
        cast(self.shuffle_bytes(table(0), cast(places)))
    }

    #[inline(always)]
    fn mask_bits(self, mask: Self::I16) -> u32 {
        self.neon.vaddvq_s16(self.and(mask, cast([1_i16, 2, 4, 8, 16, 32, 64, 128]))) as u32
    }

    #[inline(always)]
    fn widen(self, a: Self::I16) -> Self::I32 {
        [self.neon.vmovl_s16(self.neon.vget_low_s16(a)), self.neon.vmovl_high_s16(a)]
    }

    #[inline(always)]
    fn dot(self, a: [Self::I16; 2], b: [Self::I16; 2]) -> Self::I32 {
        let neon = self.neon;
        let low = neon.vmull_s16(neon.vget_low_s16(a[0]), neon.vget_low_s16(b[0]));
        [
            neon.vmlal_s16(low, neon.vget_low_s16(a[1]), neon.vget_low_s16(b[1])),
            neon.vmlal_high_s16(neon.vmull_high_s16(a[0], b[0]), a[1], b[1]),
        ]
    }

    #[inline(always)]
    fn narrow(self, a: Self::I32) -> Self::I16 {
        self.neon.vqmovn_high_s32(self.neon.vqmovn_s32(a[0]), a[1])
    }

    #[inline(always)]
    fn splat_f32(self, value: f32) -> Self::F32 {
        cast([value; 8])
    }

    #[inline(always)]
    fn to_f32(self, a: Self::I32) -> Self::F32 {
        each!(|half| self.neon.vcvtq_f32_s32(a[half]))
    }

    #[inline(always)]
    fn round(self, a: Self::F32) -> Self::I32 {
        each!(|half| self.neon.vcvtnq_s32_f32(a[half]))
    }

    #[inline(always)]
    fn lt_f32(self, a: Self::F32, b: Self::F32) -> Self::I16 {
        self.narrow(each!(|half| cast(self.neon.vcltq_f32(a[half], b[half]))))
    }

    #[inline(always)]
    fn select_f32(self, mask: Self::I16, yes: Self::F32, no: Self::F32) -> Self::F32 {
        let mask = self.zip(mask, mask);
        each!(|half| self.neon.vbslq_f32(cast(mask[half]), yes[half], no[half]))
    }

    #[inline(always)]
    fn shuffle_bytes(self, bytes: [u8; 16], order: [u8; 16]) -> [u8; 16] {
        cast(self.neon.vqtbl1q_u8(cast(bytes), cast(order)))
    }
}

impl Parts for Neon {
    #[inline(always)]
    fn join(self, part: impl Fn(usize) -> [u8; 16]) -> Self::I16 {
        cast(part(0))
    }

    #[inline(always)]
    fn zip(self, a: Self::I16, b: Self::I16) -> [Self::I16; 2] {
        [self.neon.vzip1q_s16(a, b), self.neon.vzip2q_s16(a, b)]
    }
}
