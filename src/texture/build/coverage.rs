//! Keeps the share of an image that passes an alpha test, which filtering would otherwise shrink.

use super::Plane;
use super::light::Light;
use crate::Swizzle;
use crate::simd::InstructionSet;

/// Steps from an alpha of 0 to 1. Every 8-bit value falls on one.
const STEPS: usize = 255 * 16;

/// How far from the reference an alpha must be to stay on its side when it is rounded to 8 bits.
const MARGIN: f32 = 0.51 / 255.0;

#[derive(Clone, Copy)]
pub(super) struct AlphaTest {
    pub set: InstructionSet,
    pub reference: f32,
    pub is_srgb: bool,
    /// Then colour is scaled with alpha.
    pub premultiplied: bool,
}

impl AlphaTest {
    /// The share of an image that passes.
    pub fn coverage(self, plane: &Plane) -> f64 {
        shares(self.set, plane)[first_to_pass(self.reference)]
    }

    /// Scales the alpha of an RGBA plane to come as near to a coverage as it can.
    pub fn restore(self, coverage: f64, plane: &mut Plane) {
        let (shares, unscaled) = (shares(self.set, plane), first_to_pass(self.reference));
        let miss = |cut: usize| ((shares[cut] - coverage).abs().to_bits(), cut.abs_diff(unscaled));
        let Some(cut) = (1..=STEPS).min_by_key(|&cut| miss(cut)).filter(|&cut| cut != unscaled)
        else {
            return;
        };
        let scale = self.reference * STEPS as f32 / cut as f32;
        let in_light = self.is_srgb && self.premultiplied;
        let reader = Light::reader(self.set, plane.texel, Swizzle::default(), in_light);
        let writer = Light::writer(self.set, plane.texel, in_light);
        let mut texels = vec![[0.0; 4]; plane.extent.width as usize];
        for row in plane.rows_mut() {
            reader.read(row, &mut texels);
            for [colour @ .., alpha] in &mut texels {
                let scaled = if step(*alpha) >= cut {
                    (*alpha * scale).max(self.reference + MARGIN).min(1.0)
                } else {
                    (*alpha * scale).min(self.reference - MARGIN).max(0.0)
                };
                if self.premultiplied && *alpha > 0.0 {
                    *colour = colour.map(|value| value * scaled / *alpha);
                }
                *alpha = scaled;
            }
            writer.write(&mut texels, row);
        }
    }
}

fn step(alpha: f32) -> usize {
    ((alpha * STEPS as f32 + 0.5) as usize).min(STEPS)
}

fn first_to_pass(reference: f32) -> usize {
    (reference * STEPS as f32).ceil() as usize
}

/// For each step, the share of texels whose alpha is at least that.
fn shares(set: InstructionSet, plane: &Plane) -> Vec<f64> {
    let reader = Light::reader(set, plane.texel, Swizzle::default(), false);
    let (mut texels, mut counts) =
        (vec![[0.0; 4]; plane.extent.width as usize], vec![0_u64; STEPS + 1]);
    for row in plane.rows() {
        reader.read(row, &mut texels);
        texels.iter().for_each(|texel| counts[step(texel[3])] += 1);
    }
    (0..STEPS).rev().for_each(|step| counts[step] += counts[step + 1]);
    counts.iter().map(|&count| count as f64 / counts[0] as f64).collect()
}
