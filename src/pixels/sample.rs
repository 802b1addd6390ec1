//! The types that one channel of a texel can have, and their values as floats.

use half::f16;
use half::slice::HalfFloatSliceExt;

/// The type of one channel of a texel, in the machine's byte order.
///
/// Integers are normalised, and a value keeps its meaning from one type to another: `U8` 255, `I8`
/// 127 and `F32` 1.0 are the same. An integer type clamps what it cannot hold, and takes NaN as 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SampleType {
    /// 0 to 255, for 0 to 1.
    U8,
    /// -127 to 127, for -1 to 1. -128 also reads as -1.
    I8,
    /// 0 to 65535, for 0 to 1.
    U16,
    /// -32767 to 32767, for -1 to 1. -32768 also reads as -1.
    I16,
    /// A half-precision float.
    F16,
    /// A single-precision float.
    F32,
}

/// The most samples that [`SampleType::read`] and [`SampleType::write`] take at once.
pub(super) const RUN: usize = 256;

impl SampleType {
    /// The size in bytes.
    pub const fn size(self) -> usize {
        match self {
            Self::U8 | Self::I8 => 1,
            Self::U16 | Self::I16 | Self::F16 => 2,
            Self::F32 => 4,
        }
    }

    /// Fills `values` from as many samples.
    #[inline(always)]
    pub(super) fn read(self, bytes: &[u8], values: &mut [f32]) {
        let snorm = |value: f32, one: f32| value.max(-one) / one;
        match self {
            Self::U8 => read_each(bytes, values, |[b]| f32::from(b) / 255.0),
            Self::I8 => read_each(bytes, values, |b| snorm(i8::from_ne_bytes(b).into(), 127.0)),
            Self::U16 => read_each(bytes, values, |b| f32::from(u16::from_ne_bytes(b)) / 65535.0),
            Self::I16 => read_each(bytes, values, |b| snorm(i16::from_ne_bytes(b).into(), 32767.0)),
            Self::F16 => {
                let halves = &mut [f16::ZERO; RUN][..values.len()];
                read_each(bytes, halves, f16::from_ne_bytes);
                halves.convert_to_f32_slice(values);
            }
            Self::F32 => read_each(bytes, values, f32::from_ne_bytes),
        }
    }

    /// Stores `values` as the nearest samples.
    #[inline(always)]
    pub(super) fn write(self, values: &[f32], bytes: &mut [u8]) {
        match self {
            Self::U8 => write_each(values, bytes, |v| [nearest(v, 0.0, 255.0) as u8]),
            Self::I8 => write_each(values, bytes, |v| [nearest(v, -1.0, 127.0) as u8]),
            Self::U16 => write_each(values, bytes, |v| nearest(v, 0.0, 65535.0).to_ne_bytes()),
            Self::I16 => write_each(values, bytes, |v| nearest(v, -1.0, 32767.0).to_ne_bytes()),
            Self::F16 => {
                let halves = &mut [f16::ZERO; RUN][..values.len()];
                halves.convert_from_f32_slice(values);
                write_each(halves, bytes, f16::to_ne_bytes);
            }
            Self::F32 => write_each(values, bytes, f32::to_ne_bytes),
        }
    }
}

#[inline(always)]
fn read_each<T, const N: usize>(bytes: &[u8], values: &mut [T], read: impl Fn([u8; N]) -> T) {
    for (value, &sample) in values.iter_mut().zip(bytes.as_chunks().0) {
        *value = read(sample);
    }
}

#[inline(always)]
fn write_each<T: Copy, const N: usize>(
    values: &[T],
    bytes: &mut [u8],
    write: impl Fn(T) -> [u8; N],
) {
    for (sample, &value) in bytes.as_chunks_mut().0.iter_mut().zip(values) {
        *sample = write(value);
    }
}

/// The low 16 bits of the integer nearest to `value * one`, with `value` held to `lowest..=1`.
#[inline(always)]
fn nearest(value: f32, lowest: f32, one: f32) -> u16 {
    // Adding 1.5 * 2^23 leaves the rounded integer in the mantissa. Unlike a cast, it vectorises.
    const SHIFT: f32 = 12_582_912.0;
    let value = if value.is_nan() { 0.0 } else { value.clamp(lowest, 1.0) };
    (value * one + SHIFT).to_bits() as u16
}
