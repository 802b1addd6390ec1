//! Changes the size of an image.
//!
//! Each source row is made linear and filtered along its length once, into a ring that holds the few
//! rows under the filter. So floats never exist for more than those rows.

use super::kernel::Kernel;
use super::light::{Light, Texel};
use super::{Filter, Plane};
use crate::memory::check_room;
use crate::pixels::{TexelType, complete_normal};
use crate::simd::InstructionSet;
use crate::{Extent, Layout, Result, SampleType, Schedule, Swizzle};

/// What a transparent texel still weighs, so that a region with nothing else keeps its colour.
const LEAST_WEIGHT: f32 = 1.0 / 65536.0;

/// What the values mean, as far as filtering them goes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Meaning {
    Independent,
    /// Colour that counts as much as its alpha says.
    Covered,
    /// Unit vectors, whose -1 to 1 is stored as 0 to 1 unless they are signed.
    Normals {
        signed: bool,
    },
}

#[derive(Clone, Copy)]
pub(super) struct Resampler {
    pub set: InstructionSet,
    pub filter: Filter,
    pub wrap: bool,
    pub is_srgb: bool,
    pub meaning: Meaning,
    /// What floats are clamped to before they are mixed, so that one wild value spoils no others.
    pub range: [f32; 2],
}

impl Resampler {
    pub fn resample(
        mut self,
        source: &Plane,
        extent: Extent,
        schedule: &Schedule,
    ) -> Result<Plane<'static>> {
        let mut target = Plane::new(extent, TexelType::new(Layout::Rgba, source.texel.sample))?;
        if self.can_halve(source, &target) {
            self.halve(source, &mut target, schedule)?;
            return Ok(target);
        }
        if self.meaning == Meaning::Covered && !source.may_have_alpha() {
            self.meaning = Meaning::Independent;
        }
        let (from, to) = (source.extent.sides(), extent.sides());
        let mut kernels =
            vec![[0, 1, 2].map(|axis| Kernel::new(self.filter, from[axis], to[axis]))];
        // Negative lobes can cancel the alpha that colour is divided by. There, positive weights serve.
        if self.meaning == Meaning::Covered && self.filter != Filter::Box {
            kernels.push(kernels[0].each_ref().map(Kernel::rectified));
        }
        let [_, down, deep] = &kernels[0];
        let rings = schedule.threads_for(target.bands());
        let ring = [kernels.len(), to[0], down.taps, deep.taps, size_of::<Texel>()];
        check_room(ring.into_iter().fold(rings, usize::saturating_mul))?;
        let writer = Light::writer(self.set, target.texel, self.is_srgb);
        target.fill(schedule, &|top, z, rows| {
            let mut ring = Ring::new(self, source, &kernels);
            let mut sums = vec![[0.0; 4]; kernels.len() * to[0]];
            for (y, row) in (top..).zip(rows) {
                ring.sum(y, z, &mut sums);
                let (texels, rectified) = sums.split_at_mut(to[0]);
                self.restore(texels, rectified);
                // Negative lobes overshoot, and a half would become infinite.
                if source.texel.sample == SampleType::F16 {
                    let most = f32::from(half::f16::MAX);
                    texels.as_flattened_mut().iter_mut().for_each(|it| *it = it.clamp(-most, most));
                }
                writer.write(texels, row);
            }
        })?;
        Ok(target)
    }

    /// Makes values fit to be averaged.
    fn linearise(&self, texels: &mut [Texel], sample: SampleType) {
        if matches!(sample, SampleType::F16 | SampleType::F32) {
            let [least, most] = self.range;
            for value in texels.as_flattened_mut() {
                *value = if value.is_nan() { 0.0 } else { value.clamp(least, most) };
            }
        }
        match self.meaning {
            Meaning::Independent => {}
            Meaning::Covered => {
                for texel in texels {
                    let weight = texel[3] + LEAST_WEIGHT;
                    *texel = [texel[0] * weight, texel[1] * weight, texel[2] * weight, texel[3]];
                }
            }
            // Z is rebuilt as a shader will rebuild it.
            Meaning::Normals { signed } => {
                for texel in texels {
                    let [x, y, z, _] = complete_normal(*texel, [signed, true]);
                    *texel = [x, y, z, texel[3]];
                }
            }
        }
    }

    /// Undoes [`linearise`](Self::linearise) on averages.
    fn restore(&self, texels: &mut [Texel], rectified: &[Texel]) {
        match self.meaning {
            Meaning::Independent => {}
            Meaning::Covered => {
                for (x, texel) in texels.iter_mut().enumerate() {
                    let safer = rectified.get(x).filter(|safer| 2.0 * texel[3] < safer[3]);
                    let [red, green, blue, alpha] = *safer.unwrap_or(texel);
                    let scale = 1.0 / (alpha + LEAST_WEIGHT);
                    *texel = [red * scale, green * scale, blue * scale, texel[3]];
                }
            }
            Meaning::Normals { signed } => {
                for [x, y, z, _] in texels {
                    let length = (*x * *x + *y * *y + *z * *z).sqrt();
                    let unit = if length > 1e-6 {
                        [*x, *y, *z].map(|it| it / length)
                    } else {
                        [0.0, 0.0, 1.0]
                    };
                    [*x, *y, *z] = unit.map(|it| if signed { it } else { 0.5 * it + 0.5 });
                }
            }
        }
    }

    /// The texel that stands at any position of an axis.
    fn inside(&self, position: isize, side: usize) -> usize {
        let side = side as isize;
        (if self.wrap { position.rem_euclid(side) } else { position.clamp(0, side - 1) }) as usize
    }
}

/// The source rows under the filter, already filtered along their length.
struct Ring<'a> {
    resampler: Resampler,
    source: &'a Plane<'a>,
    /// For x, y and z. If there are two, every row holds the results of both, end to end.
    kernels: &'a [[Kernel; 3]],
    reader: Light,
    /// One source row, with a margin of as many texels as there are taps on each side.
    padded: Vec<Texel>,
    /// Each slot's y, and its texels. A ring serves one target slice.
    slots: Vec<(Option<isize>, Vec<Texel>)>,
}

impl<'a> Ring<'a> {
    fn new(resampler: Resampler, source: &'a Plane, kernels: &'a [[Kernel; 3]]) -> Self {
        let [x, y, z] = &kernels[0];
        Self {
            resampler,
            source,
            kernels,
            reader: Light::reader(
                resampler.set,
                source.texel,
                Swizzle::default(),
                resampler.is_srgb,
            ),
            padded: vec![[0.0; 4]; source.extent.width as usize + 2 * x.taps],
            slots: vec![(None, vec![[0.0; 4]; kernels.len() * x.starts.len()]); y.taps * z.taps],
        }
    }

    /// Filters one target row.
    fn sum(&mut self, y: usize, z: usize, sums: &mut [Texel]) {
        let [across, down, deep] = &self.kernels[0];
        sums.fill([0.0; 4]);
        for (slice, row) in
            (0..deep.taps).flat_map(|slice| (0..down.taps).map(move |row| (slice, row)))
        {
            let source_y = down.starts[y] + row as isize;
            let slot = slice * down.taps + source_y.rem_euclid(down.taps as isize) as usize;
            if self.slots[slot].0.replace(source_y) != Some(source_y) {
                self.load(slot, source_y, deep.starts[z] + slice as isize);
            }
            let width = across.starts.len();
            let parts = sums.chunks_mut(width).zip(self.slots[slot].1.chunks(width));
            for ([_, down, deep], (sums, texels)) in self.kernels.iter().zip(parts) {
                let weight = down.weights_of(y)[row] * deep.weights_of(z)[slice];
                for (sum, value) in sums.as_flattened_mut().iter_mut().zip(texels.as_flattened()) {
                    *sum += weight * value;
                }
            }
        }
    }

    fn load(&mut self, slot: usize, y: isize, z: isize) {
        let Self { resampler, source, padded, .. } = self;
        let ([width, height, depth], margin) = (source.extent.sides(), self.kernels[0][0].taps);
        let row = source.row(resampler.inside(y, height), resampler.inside(z, depth));
        self.reader.read(row, &mut padded[margin..][..width]);
        resampler.linearise(&mut padded[margin..][..width], source.texel.sample);
        for x in (0..margin).chain(margin + width..padded.len()) {
            padded[x] = padded[margin + resampler.inside(x as isize - margin as isize, width)];
        }
        let targets = self.slots[slot].1.chunks_mut(self.kernels[0][0].starts.len());
        for ([across, ..], target) in self.kernels.iter().zip(targets) {
            filter_row(across, padded, target);
        }
    }
}

fn filter_row(kernel: &Kernel, padded: &[Texel], target: &mut [Texel]) {
    // Exact halving with a box is by far the most common case.
    if kernel.weights == [0.5, 0.5] && kernel.starts.first() == Some(&0) {
        for (texel, [left, right]) in target.iter_mut().zip(padded[kernel.taps..].as_chunks().0) {
            *texel = std::array::from_fn(|c| 0.5 * (left[c] + right[c]));
        }
        return;
    }
    let runs = kernel.starts.iter().zip(kernel.weights.chunks_exact(kernel.taps).cycle());
    for (texel, (&start, weights)) in target.iter_mut().zip(runs) {
        let run = &padded[kernel.taps.wrapping_add_signed(start)..][..kernel.taps];
        *texel = run.iter().zip(weights).fold([0.0; 4], |sum, (texel, weight)| {
            std::array::from_fn(|c| sum[c] + weight * texel[c])
        });
    }
}
