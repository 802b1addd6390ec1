//! Rows of stored texels to RGBA floats in linear light, and back.

use std::sync::LazyLock;

use crate::pixels::{Converter, TexelType};
use crate::simd::InstructionSet;
use crate::{Layout, SampleType, Swizzle};

pub(super) type Texel = [f32; 4];

/// The texels that go through the stack at a time.
const RUN: usize = 256;

/// Fine enough that a step is a fifth of the darkest one of 8-bit sRGB.
const LINEAR_STEPS: usize = 1 << 14;

static LINEAR_OF_BYTE: LazyLock<[f32; 256]> =
    LazyLock::new(|| std::array::from_fn(|code| to_linear(code as f64 / 255.0)));

static LINEAR_OF_WORD: LazyLock<Vec<f32>> =
    LazyLock::new(|| (0..=65535).map(|code| to_linear(f64::from(code) / 65535.0)).collect());

static BYTE_OF_LINEAR: LazyLock<Vec<u8>> = LazyLock::new(|| {
    let mut table = Vec::new();
    for code in 0..255 {
        let end = to_linear((f64::from(code) + 0.5) / 255.0) * (LINEAR_STEPS - 1) as f32;
        table.resize(end.ceil() as usize, code);
    }
    table.resize(LINEAR_STEPS, 255);
    table
});

// Both work in doubles, so that the last bits of `powf`, which differ between systems, round away.

fn to_linear(value: f64) -> f32 {
    (if value <= 0.04045 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) }) as f32
}

pub(super) fn to_srgb(value: f64) -> f32 {
    (if value <= 0.003_130_8 { value * 12.92 } else { 1.055 * value.powf(1.0 / 2.4) - 0.055 })
        as f32
}

/// The nearest of so many even steps from 0 to 1, which must be a power of two.
#[inline(always)]
fn step(value: f32, steps: usize) -> usize {
    // Adding 2^23 leaves the rounded integer in the mantissa. Unlike a cast, it vectorises.
    (value.clamp(0.0, 1.0) * (steps - 1) as f32 + 8_388_608.0).to_bits() as usize & (steps - 1)
}

/// One direction of the conversion. 8-bit sRGB goes by way of bytes and tables.
pub(super) struct Light {
    converter: Converter,
    is_srgb: bool,
}

impl Light {
    pub fn reader(set: InstructionSet, from: TexelType, swizzle: Swizzle, is_srgb: bool) -> Self {
        Self { converter: Converter::new(set, from, swizzle, between(from, is_srgb)), is_srgb }
    }

    pub fn writer(set: InstructionSet, to: TexelType, is_srgb: bool) -> Self {
        let converter = Converter::new(set, between(to, is_srgb), Swizzle::default(), to);
        Self { converter, is_srgb }
    }

    pub fn read(&self, row: &[u8], texels: &mut [Texel]) {
        if self.converter.to.sample == SampleType::U8 {
            let (table, mut bytes) = (&*LINEAR_OF_BYTE, [[0; 4]; RUN]);
            for (row, texels) in
                row.chunks(RUN * self.converter.from.size()).zip(texels.chunks_mut(RUN))
            {
                self.converter.convert(row, bytes[..texels.len()].as_flattened_mut());
                for (texel, &[red, green, blue, alpha]) in texels.iter_mut().zip(&bytes) {
                    let linear = |code| table[usize::from(code)];
                    *texel = [
                        linear(red),
                        linear(green),
                        linear(blue),
                        f32::from(alpha) * (1.0 / 255.0),
                    ];
                }
            }
            return;
        }
        self.converter.convert(row, bytemuck::cast_slice_mut(texels));
        if self.is_srgb {
            let table = &*LINEAR_OF_WORD;
            for value in texels.iter_mut().flat_map(|texel| &mut texel[..3]) {
                *value = table[step(*value, 1 << 16)];
            }
        }
    }

    /// Leaves `texels` changed.
    pub fn write(&self, texels: &mut [Texel], row: &mut [u8]) {
        if self.converter.from.sample == SampleType::U8 {
            let (table, mut bytes) = (&BYTE_OF_LINEAR[..LINEAR_STEPS], [[0; 4]; RUN]);
            for (row, texels) in
                row.chunks_mut(RUN * self.converter.to.size()).zip(texels.chunks(RUN))
            {
                for (bytes, &[red, green, blue, alpha]) in bytes.iter_mut().zip(texels) {
                    let code = |value| table[step(value, LINEAR_STEPS)];
                    *bytes = [code(red), code(green), code(blue), step(alpha, 256) as u8];
                }
                self.converter.convert(bytes[..texels.len()].as_flattened(), row);
            }
            return;
        }
        if self.is_srgb {
            for value in texels.iter_mut().flat_map(|texel| &mut texel[..3]) {
                *value = to_srgb((*value).into());
            }
        }
        self.converter.convert(bytemuck::cast_slice(texels), row);
    }
}

fn between(stored: TexelType, is_srgb: bool) -> TexelType {
    let by_table = is_srgb && stored.sample == SampleType::U8;
    TexelType::new(Layout::Rgba, if by_table { SampleType::U8 } else { SampleType::F32 })
}
