//! The sRGB curve for bytes in vector lanes, where a table would take a load for each lane.
//!
//! Above the straight toe, each direction is a polynomial, fitted for the least worst error in codes.
//! Several vectors go through it side by side, since one alone would wait for its own products.

use crate::simd::{F32, I16, Simd, each};

/// The last code of the toe.
const KNEE: i16 = 10;

/// The light of one code there. White's is 12.92 times that of 255 such codes.
const TOE: i16 = 8;

/// Each code's light, to within 0.06 of a code. Black and white are exact.
#[inline(always)]
pub(super) fn lights<S: Simd, const N: usize>(codes: [I16<S>; N]) -> [I16<S>; N] {
    let x: [_; N] = each!(|k| (codes[k] - KNEE).max(0) << 7);
    let mut bend = [I16::splat(codes[0].simd(), 2998); N];
    for term in [-9228, 17629, 15503, 0, 0] {
        bend = each!(|k| bend[k].mul_q15(x[k]) + term);
    }
    each!(|k| codes[k] * TOE + bend[k])
}

/// The inverse, to within 0.01 of a code.
#[inline(always)]
pub(super) fn codes<S: Simd, const N: usize>(lights: [F32<S>; N]) -> [F32<S>; N] {
    let x: [_; N] = each!(|k| lights[k].sqrt());
    let x: [_; N] = each!(|k| x[k].sqrt());
    let mut curve = [F32::splat(lights[0].simd(), 0.0007862931); N];
    for term in [-0.04133952, 1.763171, 3.926446, -16.47793] {
        curve = each!(|k| curve[k] * x[k] + term);
    }
    let toe = f32::from(TOE);
    each!(|k| lights[k].lt(toe * (f32::from(KNEE) + 0.5)).select(lights[k] * toe.recip(), curve[k]))
}

#[cfg(test)]
mod tests {
    use super::super::light::to_srgb;
    use super::*;
    use crate::simd::Scalar;

    fn exact_code(light: i16) -> f32 {
        255.0 * to_srgb(f64::from(light) / (f64::from(TOE) * 255.0 * 12.92))
    }

    #[test]
    fn both_directions_keep_to_the_curve() {
        let light = |code| lights([I16::splat(Scalar, code)])[0].lane(0);
        for code in 0..=255 {
            assert!((exact_code(light(code)) - f32::from(code)).abs() < 0.06, "code {code}");
        }
        for light in 0..=light(255) {
            let code = codes([F32::splat(Scalar, light.into())])[0].lane(0);
            assert!((code - exact_code(light)).abs() < 0.01, "light {light}");
        }
    }
}
