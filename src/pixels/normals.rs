//! Normal maps: unit vectors, of which only X and Y are stored.

use super::{SampleType, Swizzle, TexelType};

/// How texels hold a normal map.
#[derive(Clone, Copy)]
pub(crate) struct NormalMap {
    pub texel: TexelType,
    /// Whether components are as they are, or squeezed into 0 to 1.
    pub signed: bool,
    /// In a source it brings X and Y to red and green. In a target it places X, Y, Z and 1.
    pub swizzle: Swizzle,
}

impl NormalMap {
    /// A caller's texels. Floats are signed if the format is, so that they keep their numbers.
    pub fn of_caller(texel: TexelType, swizzle: Swizzle, format_is_signed: bool) -> Self {
        let signed = match texel.sample {
            SampleType::U8 | SampleType::U16 => false,
            SampleType::I8 | SampleType::I16 => true,
            SampleType::F16 | SampleType::F32 => format_is_signed,
        };
        Self { texel, signed, swizzle }
    }
}

/// X, Y, the Z that makes a unit vector, and 1. `signed` is of the texel and of the result.
#[inline]
pub(crate) fn complete_normal(texel: [f32; 4], signed: [bool; 2]) -> [f32; 4] {
    let [x, y] = [0, 1].map(|c| if signed[0] { texel[c] } else { texel[c] * 2.0 - 1.0 });
    let z = (1.0 - x * x - y * y).max(0.0).sqrt();
    [x, y, z, 1.0].map(|value| if signed[1] { value } else { value * 0.5 + 0.5 })
}
