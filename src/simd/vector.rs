//! The vector types that kernels are written in. Operators take a vector or a plain number on
//! their right.

use std::ops::{Add, AddAssign, BitAnd, BitOr, BitXor, Div, Mul, Neg, Not, Shl, Shr, Sub};

use super::{MAX_LANES, Select, Simd, each, set_bits, unrolled};

/// A 16-bit integer in each lane. Arithmetic wraps.
#[derive(Clone, Copy)]
pub(crate) struct I16<S: Simd>(S::I16, S);

/// A 32-bit integer in each lane, for sums that outgrow 16 bits.
#[derive(Clone, Copy)]
pub(crate) struct I32<S: Simd>(S::I32, S);

/// A float in each lane. Kernels keep it clear of NaN, on which instruction sets disagree. They
/// also disagree on which zero `min` and `max` give, so nothing may depend on the sign of one.
#[derive(Clone, Copy)]
pub(crate) struct F32<S: Simd>(S::F32, S);

/// A truth value in each lane.
#[derive(Clone, Copy)]
pub(crate) struct Mask<S: Simd>(S::I16, S);

/// A vector of type `V`, or a number to put in all its lanes.
pub(crate) trait Operand<S, V> {
    fn vector(self, s: S) -> V;
}

impl<S: Simd> Operand<S, I16<S>> for i16 {
    #[inline(always)]
    fn vector(self, s: S) -> I16<S> {
        I16::splat(s, self)
    }
}

impl<S: Simd> Operand<S, F32<S>> for f32 {
    #[inline(always)]
    fn vector(self, s: S) -> F32<S> {
        F32::splat(s, self)
    }
}

/// Defines methods of two operands by the [`Simd`] operation behind each.
macro_rules! methods {
    ($($(#[$doc:meta])* $name:ident -> $result:ident = $operation:ident;)+) => {$(
        $(#[$doc])*
        #[inline(always)]
        pub fn $name(self, other: impl Operand<S, Self>) -> $result<S> {
            $result(self.1.$operation(self.0, other.vector(self.1).0), self.1)
        }
    )+};
}

/// Defines operators likewise.
macro_rules! operators {
    ($type:ident: $($trait:ident::$name:ident = $operation:ident),+) => {
        impl<S: Simd> Operand<S, Self> for $type<S> {
            #[inline(always)]
            fn vector(self, _: S) -> Self {
                self
            }
        }
        $(impl<S: Simd, T: Operand<S, Self>> $trait<T> for $type<S> {
            type Output = Self;
            #[inline(always)]
            fn $name(self, other: T) -> Self {
                Self(self.1.$operation(self.0, other.vector(self.1).0), self.1)
            }
        })+
    };
}

macro_rules! add_assign {
    ($($type:ident),+) => {$(
        impl<S: Simd> AddAssign for $type<S> {
            #[inline(always)]
            fn add_assign(&mut self, other: Self) {
                *self = *self + other;
            }
        }
    )+};
}

operators!(I16: Add::add = add_i16, Sub::sub = sub_i16, Mul::mul = mul_i16,
    BitAnd::bitand = and, BitOr::bitor = or, BitXor::bitxor = xor);
operators!(I32: Add::add = add_i32);
operators!(F32: Add::add = add_f32, Sub::sub = sub_f32, Mul::mul = mul_f32, Div::div = div_f32);
operators!(Mask: BitAnd::bitand = and, BitOr::bitor = or, BitXor::bitxor = xor);
add_assign!(I16, I32, F32);

impl<S: Simd> I16<S> {
    #[inline(always)]
    pub fn splat(s: S, value: i16) -> Self {
        Self(s.splat_i16(value), s)
    }

    /// `value(lane)` in each lane.
    #[inline(always)]
    pub fn from_fn(s: S, value: impl Fn(usize) -> i16) -> Self {
        let mut raw = s.splat_i16(0);
        let lanes: &mut [i16] = bytemuck::cast_slice_mut(std::slice::from_mut(&mut raw));
        for (index, lane) in lanes.iter_mut().enumerate() {
            *lane = value(index);
        }
        Self(raw, s)
    }

    #[inline(always)]
    pub fn lane(&self, lane: usize) -> i16 {
        bytemuck::cast_slice(std::slice::from_ref(&self.0))[lane]
    }

    #[inline(always)]
    pub fn simd(self) -> S {
        self.1
    }

    methods! {
        min -> I16 = min_i16;
        max -> I16 = max_i16;
        min_unsigned -> I16 = min_u16;
        /// The lesser of each of the two bytes, as unsigned numbers.
        min_bytes -> I16 = min_u8;
        max_bytes -> I16 = max_u8;
        /// The product over 32768, rounded half up. The operands must not both be -32768.
        mul_q15 -> I16 = mul_q15;
        /// The high half of the product, as unsigned numbers.
        mul_high -> I16 = mul_high_u16;
        /// The sum as unsigned numbers, stopping at 65535.
        add_saturating -> I16 = add_saturating_u16;
        /// This as the low byte and the other as the high one, each clamped to 0..=255.
        clamp_bytes -> I16 = clamp_bytes;
        /// The product of the low bytes plus that of the high ones. These bytes are unsigned and the
        /// other's signed, and the sum must fit.
        dot_bytes -> I16 = dot_bytes;
        eq -> Mask = eq_i16;
        gt -> Mask = gt_i16;
    }

    #[inline(always)]
    pub fn lt(self, other: impl Operand<S, Self>) -> Mask<S> {
        other.vector(self.1).gt(self)
    }

    #[inline(always)]
    pub fn clamp(self, low: impl Operand<S, Self>, high: impl Operand<S, Self>) -> Self {
        self.max(low).min(high)
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        Self(self.1.abs_i16(self.0), self.1)
    }

    /// The product over 4096, for a factor that may pass 1. This operand must be within ±4095.
    #[inline(always)]
    pub fn mul_q12(self, factor: Self) -> Self {
        (self << 3).mul_q15(factor)
    }

    /// Shifts zeroes in, where `>>` copies the sign.
    #[inline(always)]
    pub fn shr_unsigned(self, bits: u32) -> Self {
        Self(self.1.shr_u16(self.0, bits), self.1)
    }

    /// The lanes in which a bit is set.
    #[inline(always)]
    pub fn bit(self, bit: u32) -> Mask<S> {
        Mask(((self << (15 - bit)) >> 15).0, self.1)
    }

    /// Sets this value's bits, of which there are at most `width`, in some words from bit `at` on.
    #[inline(always)]
    pub fn put(self, words: &mut [Self], at: usize, width: usize) {
        let (word, shift) = (at / 16, at as u32 % 16);
        words[word] = words[word] | self << shift;
        if at % 16 + width > 16 {
            words[word + 1] = words[word + 1] | self.shr_unsigned(16 - shift);
        }
    }

    /// The table's entry for each lane, which must hold 0 to 15.
    #[inline(always)]
    pub fn look_up(self, table: [u8; 16]) -> Self {
        self.pick_bytes(|_| table) & 0xff
    }

    /// The same for a table of up to 8 words, with a place in it in each lane.
    #[inline(always)]
    pub fn look_up_words<const N: usize>(self, table: [i16; N]) -> Self {
        let table: [_; 8] = each!(|k| table[k % N].to_le_bytes());
        (self * 0x202 + 0x100).pick_bytes(|_| bytemuck::cast(table))
    }

    /// Replaces each byte, which must hold 0 to 15, by its entry in `table(lane / 8)`.
    #[inline(always)]
    pub fn pick_bytes(self, table: impl Fn(usize) -> [u8; 16]) -> Self {
        Self(self.1.pick_bytes(self.0, table), self.1)
    }

    /// 2 to the power of each lane, which must hold 0 to 15.
    #[inline(always)]
    pub fn power_of_two(self) -> Self {
        ((self | self << 8) ^ 0x800)
            .pick_bytes(|_| [1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0])
    }

    /// The bits that each lane needs as an unsigned number: 0 for 0.
    #[inline(always)]
    pub fn bit_length(self) -> Self {
        let [low, high] = self.bit_length_bytes().bytes();
        high.gt(0).select(high + 8, low)
    }

    /// The same for each of the two bytes, and so a quicker way for numbers below 256.
    #[inline(always)]
    pub fn bit_length_bytes(self) -> Self {
        let low = (self & 0x0f0f).pick_bytes(|_| [0, 1, 2, 2, 3, 3, 3, 3, 4, 4, 4, 4, 4, 4, 4, 4]);
        let high =
            (self >> 4 & 0x0f0f).pick_bytes(|_| [0, 5, 6, 6, 7, 7, 7, 7, 8, 8, 8, 8, 8, 8, 8, 8]);
        low.max_bytes(high)
    }

    /// The first words of a slice, one for each lane.
    #[inline(always)]
    pub fn load(s: S, words: &[i16]) -> Self {
        Self::from_bytes(s, bytemuck::cast_slice(words))
    }

    /// The same from pairs of bytes, in the machine's order.
    #[inline(always)]
    pub fn from_bytes(s: S, bytes: &[u8]) -> Self {
        Self(bytemuck::pod_read_unaligned(&bytes[..2 * S::LANES]), s)
    }

    /// The inverse of [`Self::load`].
    #[inline(always)]
    pub fn store(self, words: &mut [i16]) {
        words[..S::LANES].copy_from_slice(bytemuck::cast_slice(std::slice::from_ref(&self.0)));
    }

    /// Shifts right by one, with a mask as the new top bit. The bit that falls out must be 0.
    #[inline(always)]
    pub fn shift_in(self, bit: Mask<S>) -> Self {
        Self(self.1.average_u16(self.0, bit.0), self.1)
    }

    /// The low and the high byte.
    #[inline(always)]
    pub fn bytes(self) -> [Self; 2] {
        [self & 0xff, self.shr_unsigned(8)]
    }

    #[inline(always)]
    pub fn to_f32(self) -> F32<S> {
        I32(self.1.widen(self.0), self.1).to_f32()
    }

    /// Reads a record of `N` (2, 4, 8 or 16) little-endian words for each lane, and gives each word as a
    /// vector. Lanes past the end of `bytes` get zeroes.
    #[inline(always)]
    pub fn load_records<const N: usize>(s: S, bytes: &[u8]) -> [Self; N] {
        let size = 2 * N * S::LANES;
        let padded;
        let bytes = if bytes.len() >= size {
            bytes
        } else {
            padded = pad(bytes);
            &padded
        };
        let bytes = &bytes[..size];
        let words: [_; N] = s.load_records(|chunk| &bytes[16 * chunk..]);
        each!(|k| Self(words[k], s))
    }

    /// Like [`Self::load_records`], for records of 8 words that lie anywhere.
    #[inline(always)]
    pub fn gather_records<'a>(s: S, record: impl Fn(usize) -> &'a [u8; 16]) -> [Self; 8] {
        let words: [_; 8] = s.load_records(|lane| record(lane));
        each!(|k| Self(words[k], s))
    }

    /// The inverse of [`Self::load_records`]. Lanes past the end of `bytes` are dropped.
    #[inline(always)]
    pub fn store_records<const N: usize>(words: [Self; N], bytes: &mut [u8]) {
        let (s, words) = (words[0].1, each!(|k| words[k].0));
        write_padded(
            bytes,
            2 * N * S::LANES,
            #[inline(always)]
            |bytes| s.store_records::<N>(words, bytes),
        );
    }

    /// Like [`Self::load_records`], but it deals the records to the lanes in the order that is quickest.
    #[inline(always)]
    pub fn deal_records(s: S, bytes: &[u8]) -> [Self; 8] {
        let records = &bytes.as_chunks().0[..S::LANES];
        Self::gather_records(s, |lane| &records[Self::dealt(lane)])
    }

    /// Stores each lane's words as the record that it was dealt, unless `bytes` ends before that.
    #[inline(always)]
    pub fn collect_records<const N: usize>(words: [Self; N], bytes: &mut [u8]) {
        let (mut by_lane, size) = ([0; 16 * MAX_LANES], 2 * N);
        Self::store_records(words, &mut by_lane);
        write_padded(
            bytes,
            size * S::LANES,
            #[inline(always)]
            |bytes| {
                unrolled!(MAX_LANES / 8, |part| unrolled!(8, |k| {
                    let lane = 8 * part + k;
                    if lane < S::LANES {
                        let record = &by_lane[size * lane..][..size];
                        bytes[size * Self::dealt(lane)..][..size].copy_from_slice(record);
                    }
                }));
            },
        );
    }

    /// Each part of a register serves eight lanes, so these are the records that whole loads bring.
    #[inline(always)]
    fn dealt(lane: usize) -> usize {
        lane % 8 * (S::LANES / 8) + lane / 8
    }
}

/// Has `write` fill exactly `size` bytes, of which `bytes` gets as many as it holds.
#[inline(always)]
fn write_padded(bytes: &mut [u8], size: usize, write: impl Fn(&mut [u8])) {
    if bytes.len() >= size {
        write(&mut bytes[..size]);
    } else {
        let mut padded = pad(&[]);
        write(&mut padded[..size]);
        bytes.copy_from_slice(&padded[..bytes.len()]);
    }
}

/// Some bytes, with zeroes after them for the longest records of all lanes.
#[cold]
pub(crate) fn pad(bytes: &[u8]) -> [u8; 32 * MAX_LANES] {
    let mut padded = [0; 32 * MAX_LANES];
    padded[..bytes.len()].copy_from_slice(bytes);
    padded
}

impl<S: Simd> Neg for I16<S> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self::splat(self.1, 0) - self
    }
}

impl<S: Simd> Shl<u32> for I16<S> {
    type Output = Self;
    #[inline(always)]
    fn shl(self, bits: u32) -> Self {
        Self(self.1.shl_i16(self.0, bits), self.1)
    }
}

impl<S: Simd> Shr<u32> for I16<S> {
    type Output = Self;
    #[inline(always)]
    fn shr(self, bits: u32) -> Self {
        Self(self.1.shr_i16(self.0, bits), self.1)
    }
}

impl<S: Simd> I32<S> {
    #[inline(always)]
    pub fn zero(s: S) -> Self {
        Self(bytemuck::Zeroable::zeroed(), s)
    }

    /// `a[0] * b[0] + a[1] * b[1]`, without overflow.
    #[inline(always)]
    pub fn dot(a: [I16<S>; 2], b: [I16<S>; 2]) -> Self {
        let s = a[0].1;
        Self(s.dot([a[0].0, a[1].0], [b[0].0, b[1].0]), s)
    }

    #[inline(always)]
    pub fn to_f32(self) -> F32<S> {
        F32(self.1.to_f32(self.0), self.1)
    }
}

impl<S: Simd> F32<S> {
    #[inline(always)]
    pub fn splat(s: S, value: f32) -> Self {
        Self(s.splat_f32(value), s)
    }

    #[inline(always)]
    pub fn lane(&self, lane: usize) -> f32 {
        let register = lane / 4 % 2;
        let index = register * S::LANES / 2 + lane / 8 * 4 + lane % 4;
        bytemuck::cast_slice(std::slice::from_ref(&self.0))[index]
    }

    #[inline(always)]
    pub fn simd(self) -> S {
        self.1
    }

    methods! {
        min -> F32 = min_f32;
        max -> F32 = max_f32;
        lt -> Mask = lt_f32;
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        self.max(Self::splat(self.1, 0.0) - self)
    }

    #[inline(always)]
    pub fn sqrt(self) -> Self {
        Self(self.1.sqrt(self.0), self.1)
    }

    /// `numerator / self`, exactly rounded.
    #[inline(always)]
    pub fn divide_into(self, numerator: f32) -> Self {
        Self::splat(self.1, numerator) / self
    }

    /// The nearest integer, saturating. The magnitude must be below 2³¹.
    #[inline(always)]
    pub fn round(self) -> I16<S> {
        I16(self.1.narrow(self.1.round(self.0)), self.1)
    }
}

impl<S: Simd> Mask<S> {
    #[inline(always)]
    pub fn splat(s: S, value: bool) -> Self {
        Self(s.splat_i16(-i16::from(value)), s)
    }

    /// So many lanes, or all if there are fewer.
    #[inline(always)]
    pub fn first(s: S, count: usize) -> Self {
        I16::from_fn(s, |lane| lane as i16).lt(count.min(S::LANES) as i16)
    }

    #[inline(always)]
    pub fn select<T: Select<S>>(self, yes: T, no: T) -> T {
        T::select(self, yes, no)
    }

    /// `value` where this is true, and 0 elsewhere.
    #[inline(always)]
    pub fn then(self, value: impl Operand<S, I16<S>>) -> I16<S> {
        I16(self.0, self.1) & value
    }

    /// Whether any lane is true. Use it only to skip work whose result the mask would discard.
    #[inline(always)]
    pub fn any(self) -> bool {
        self.bits() != 0
    }

    /// A bit for each lane, the first lowest.
    #[inline(always)]
    pub fn bits(self) -> u32 {
        self.1.mask_bits(self.0)
    }

    /// The lanes that are true, in order.
    #[inline(always)]
    pub fn lanes(self) -> impl Iterator<Item = usize> {
        set_bits(self.bits())
    }
}

impl<S: Simd> Not for Mask<S> {
    type Output = Self;
    #[inline(always)]
    fn not(self) -> Self {
        Self(self.1.xor(self.0, self.1.splat_i16(-1)), self.1)
    }
}

impl<S: Simd> Select<S> for I16<S> {
    #[inline(always)]
    fn select(mask: Mask<S>, yes: Self, no: Self) -> Self {
        Self(mask.1.select_i16(mask.0, yes.0, no.0), mask.1)
    }
}

impl<S: Simd> Select<S> for F32<S> {
    #[inline(always)]
    fn select(mask: Mask<S>, yes: Self, no: Self) -> Self {
        Self(mask.1.select_f32(mask.0, yes.0, no.0), mask.1)
    }
}
