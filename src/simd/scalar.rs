//! One lane in plain Rust: the fallback, and the meaning of every operation.

use super::Simd;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Scalar;

impl Simd for Scalar {
    const LANES: usize = 1;
    type I16 = i16;
    type I32 = i32;
    type F32 = f32;

    #[inline(always)]
    fn vectorize<R>(self, kernel: impl FnOnce() -> R) -> R {
        kernel()
    }

    operations! { _s, I16:
        add_i16(a, b) = a.wrapping_add(b);
        average_u16(a, b) = (u32::from(a as u16) + u32::from(b as u16)).div_ceil(2) as i16;
        add_saturating_u16(a, b) = (a as u16).saturating_add(b as u16) as i16;
        sub_i16(a, b) = a.wrapping_sub(b);
        mul_i16(a, b) = a.wrapping_mul(b);
        mul_q15(a, b) = {
            portable(a != i16::MIN || b != i16::MIN);
            ((i32::from(a) * i32::from(b) + 0x4000) >> 15) as i16
        };
        mul_high_u16(a, b) = ((u32::from(a as u16) * u32::from(b as u16)) >> 16) as i16;
        min_i16(a, b) = a.min(b);
        max_i16(a, b) = a.max(b);
        max_u8(a, b) = (a & 0xff).max(b & 0xff) | (a as u16 & 0xff00).max(b as u16 & 0xff00) as i16;
        min_u16(a, b) = (a as u16).min(b as u16) as i16;
        min_u8(a, b) = (a & 0xff).min(b & 0xff) | (a as u16 & 0xff00).min(b as u16 & 0xff00) as i16;
        abs_i16(a) = a.wrapping_abs();
        and(a, b) = a & b;
        or(a, b) = a | b;
        xor(a, b) = a ^ b;
        shl_i16(a; bits) = a << bits;
        shr_i16(a; bits) = a >> bits;
        shr_u16(a; bits) = (a as u16 >> bits) as i16;
        eq_i16(a, b) = -i16::from(a == b);
        gt_i16(a, b) = -i16::from(a > b);
        select_i16(mask, yes, no) = if mask != 0 { yes } else { no };
        dot_bytes(a, b) = {
            let sum = ((a & 0xff) * (b << 8 >> 8)).overflowing_add((a >> 8 & 0xff) * (b >> 8));
            portable(!sum.1);
            sum.0
        };
        clamp_bytes(low, high) = low.clamp(0, 255) | (high.clamp(0, 255) << 8);
    }

    operations! { _s, I32:
        add_i32(a, b) = a.wrapping_add(b);
    }

    operations! { _s, F32:
        add_f32(a, b) = a + b;
        sub_f32(a, b) = a - b;
        mul_f32(a, b) = a * b;
        div_f32(a, b) = a / b;
        min_f32(a, b) = if ordered(a) < ordered(b) { a } else { b };
        max_f32(a, b) = if ordered(a) > ordered(b) { a } else { b };
        sqrt(a) = a.sqrt();
    }

    #[inline(always)]
    fn splat_i16(self, value: i16) -> i16 {
        value
    }

    #[inline(always)]
    fn pick_bytes(self, places: i16, table: impl Fn(usize) -> [u8; 16]) -> i16 {
        let table = table(0);
        i16::from_le_bytes(places.to_le_bytes().map(|place| table[usize::from(place)]))
    }

    #[inline(always)]
    fn mask_bits(self, mask: i16) -> u32 {
        u32::from(mask != 0)
    }

    #[inline(always)]
    fn widen(self, a: i16) -> i32 {
        a.into()
    }

    #[inline(always)]
    fn dot(self, a: [i16; 2], b: [i16; 2]) -> i32 {
        (i32::from(a[0]) * i32::from(b[0])).wrapping_add(i32::from(a[1]) * i32::from(b[1]))
    }

    #[inline(always)]
    fn narrow(self, a: i32) -> i16 {
        a.clamp(i16::MIN.into(), i16::MAX.into()) as i16
    }

    #[inline(always)]
    fn splat_f32(self, value: f32) -> f32 {
        value
    }

    #[inline(always)]
    fn to_f32(self, a: i32) -> f32 {
        a as f32
    }

    #[inline(always)]
    fn round(self, a: f32) -> i32 {
        portable(a.abs() < i32::MAX as f32);
        a.round_ties_even() as i32
    }

    #[inline(always)]
    fn lt_f32(self, a: f32, b: f32) -> i16 {
        -i16::from(a < b)
    }

    #[inline(always)]
    fn select_f32(self, mask: i16, yes: f32, no: f32) -> f32 {
        if mask != 0 { yes } else { no }
    }

    #[inline(always)]
    fn load_records<'a, const N: usize>(self, chunk: impl Fn(usize) -> &'a [u8]) -> [i16; N] {
        let record = chunk(0);
        std::array::from_fn(|k| i16::from_le_bytes([record[2 * k], record[2 * k + 1]]))
    }

    #[inline(always)]
    fn store_records<const N: usize>(self, words: [i16; N], bytes: &mut [u8]) {
        bytes.copy_from_slice(words.map(i16::to_le_bytes).as_flattened());
    }

    #[inline(always)]
    fn shuffle_bytes(self, bytes: [u8; 16], order: [u8; 16]) -> [u8; 16] {
        order.map(|index| bytes.get(usize::from(index)).copied().unwrap_or(0))
    }
}

#[inline(always)]
fn ordered(value: f32) -> f32 {
    portable(!value.is_nan());
    value
}

/// With debug assertions, fails on operands for which x86 and Arm give different results.
#[inline(always)]
fn portable(holds: bool) {
    // A call compiles far faster than a branch would, in each of thousands of operations.
    #[inline(never)]
    fn check(holds: bool) {
        assert!(holds, "a kernel's result would depend on the instruction set");
    }
    if cfg!(debug_assertions) {
        check(holds);
    }
}
