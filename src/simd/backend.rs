//! What an instruction set must provide. Kernels use the wrappers of `vector` instead.

use bytemuck::Pod;

use super::store::Width;

/// Proof that an instruction set is present, and its operations on raw registers.
///
/// `scalar` is the plainest statement of what each operation means. A mask is an `I16` whose lanes
/// are 0 or -1. `I32` and `F32` hold lanes 0 to 3 of every 8 in their first register and lanes 4 to
/// 7 in their second, which is the order that x86 widens and narrows in.
pub(crate) trait Simd: Width + Send + Sync {
    const LANES: usize;
    type I16: Pod;
    type I32: Pod;
    type F32: Pod;

    fn vectorize<R>(self, kernel: impl FnOnce() -> R) -> R;

    fn splat_i16(self, value: i16) -> Self::I16;
    fn add_i16(self, a: Self::I16, b: Self::I16) -> Self::I16;
    fn add_saturating_u16(self, a: Self::I16, b: Self::I16) -> Self::I16;
    /// Rounded up.
    fn average_u16(self, a: Self::I16, b: Self::I16) -> Self::I16;
    fn sub_i16(self, a: Self::I16, b: Self::I16) -> Self::I16;
    fn mul_i16(self, a: Self::I16, b: Self::I16) -> Self::I16;
    fn mul_q15(self, a: Self::I16, b: Self::I16) -> Self::I16;
    fn mul_high_u16(self, a: Self::I16, b: Self::I16) -> Self::I16;
    fn min_i16(self, a: Self::I16, b: Self::I16) -> Self::I16;
    fn max_i16(self, a: Self::I16, b: Self::I16) -> Self::I16;
    fn max_u8(self, a: Self::I16, b: Self::I16) -> Self::I16;
    fn min_u16(self, a: Self::I16, b: Self::I16) -> Self::I16;
    fn min_u8(self, a: Self::I16, b: Self::I16) -> Self::I16;
    fn abs_i16(self, a: Self::I16) -> Self::I16;
    fn and(self, a: Self::I16, b: Self::I16) -> Self::I16;
    fn or(self, a: Self::I16, b: Self::I16) -> Self::I16;
    fn xor(self, a: Self::I16, b: Self::I16) -> Self::I16;
    fn shl_i16(self, a: Self::I16, bits: u32) -> Self::I16;
    fn shr_i16(self, a: Self::I16, bits: u32) -> Self::I16;
    fn shr_u16(self, a: Self::I16, bits: u32) -> Self::I16;
    fn eq_i16(self, a: Self::I16, b: Self::I16) -> Self::I16;
    fn gt_i16(self, a: Self::I16, b: Self::I16) -> Self::I16;
    fn select_i16(self, mask: Self::I16, yes: Self::I16, no: Self::I16) -> Self::I16;
    fn clamp_bytes(self, low: Self::I16, high: Self::I16) -> Self::I16;
    fn dot_bytes(self, a: Self::I16, b: Self::I16) -> Self::I16;
    fn pick_bytes(self, places: Self::I16, table: impl Fn(usize) -> [u8; 16]) -> Self::I16;
    fn mask_bits(self, mask: Self::I16) -> u32;

    fn widen(self, a: Self::I16) -> Self::I32;
    fn dot(self, a: [Self::I16; 2], b: [Self::I16; 2]) -> Self::I32;
    fn add_i32(self, a: Self::I32, b: Self::I32) -> Self::I32;
    fn narrow(self, a: Self::I32) -> Self::I16;

    fn splat_f32(self, value: f32) -> Self::F32;
    fn to_f32(self, a: Self::I32) -> Self::F32;
    fn round(self, a: Self::F32) -> Self::I32;
    fn add_f32(self, a: Self::F32, b: Self::F32) -> Self::F32;
    fn sub_f32(self, a: Self::F32, b: Self::F32) -> Self::F32;
    fn mul_f32(self, a: Self::F32, b: Self::F32) -> Self::F32;
    fn div_f32(self, a: Self::F32, b: Self::F32) -> Self::F32;
    fn min_f32(self, a: Self::F32, b: Self::F32) -> Self::F32;
    fn max_f32(self, a: Self::F32, b: Self::F32) -> Self::F32;
    fn sqrt(self, a: Self::F32) -> Self::F32;
    fn lt_f32(self, a: Self::F32, b: Self::F32) -> Self::I16;
    fn select_f32(self, mask: Self::I16, yes: Self::F32, no: Self::F32) -> Self::F32;

    /// Word `k` of every lane's record, for records of `N` (2, 4, 8 or 16) little-endian words that lie
    /// end to end. `chunk(n)` gives the `n`-th 16 bytes of them, or fewer where they end sooner.
    fn load_records<'a, const N: usize>(self, chunk: impl Fn(usize) -> &'a [u8]) -> [Self::I16; N];
    /// The inverse of `load_records`, into exactly `LANES` records.
    fn store_records<const N: usize>(self, words: [Self::I16; N], bytes: &mut [u8]);

    /// `bytes[order[i]]` for each `i`, or 0 where `order[i]` is 0x80.
    fn shuffle_bytes(self, bytes: [u8; 16], order: [u8; 16]) -> [u8; 16];
}

/// Defines operations that take and give one vector type, a line each.
///
/// After `both`, the type is two registers and the expression is applied to each in turn.
macro_rules! operations {
    ($simd:ident, $type:ident: $($name:ident($($arg:ident),+ $(; $bits:ident)?) = $body:expr;)+) => {$(
        #[inline(always)]
        fn $name(self, $($arg: Self::$type),+ $(, $bits: u32)?) -> Self::$type {
            let $simd = self;
            $body
        }
    )+};
    ($simd:ident, both $type:ident: $($name:ident($($arg:ident),+ $(; $bits:ident)?) = $body:expr;)+) => {
        operations! { $simd, $type: $(
            $name($($arg),+ $(; $bits)?) = [{ $(let $arg = $arg[0];)+ $body }, { $(let $arg = $arg[1];)+ $body }];
        )+}
    };
}
