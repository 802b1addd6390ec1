//! Converts runs of texels in two independent steps: the sample type, then the channel order.

use super::normals::{NormalMap, complete_normal};
use super::sample::RUN;
use super::{Layout, SampleType, Swizzle, TexelType};
use crate::simd::{InstructionSet, Simd, dispatch, vectorized};

/// Turns texels of one type into another, through a swizzle.
pub(crate) struct Converter {
    pub from: TexelType,
    pub to: TexelType,
    /// A normal map first goes through this to floats, and is completed with these signs.
    normals: Option<(Pass, [bool; 2])>,
    last: Pass,
}

struct Pass {
    set: InstructionSet,
    from: TexelType,
    to: TexelType,
    /// `None` where every channel stays in its place.
    shuffle: Option<Shuffle>,
}

/// Rearranges as many texels as fit in 16 bytes.
#[derive(Clone, Copy)]
struct Shuffle {
    order: [u8; 16],
    /// The bytes of channels that are the constant 1.
    ones: [u8; 16],
    /// Bytes taken and given by one step.
    reads: usize,
    writes: usize,
}

impl Converter {
    pub fn new(set: InstructionSet, from: TexelType, swizzle: Swizzle, to: TexelType) -> Self {
        Self { from, to, normals: None, last: Pass::new(set, from, swizzle, to) }
    }

    /// Turns one normal map into another, and rebuilds its Z on the way.
    pub fn of_normals(set: InstructionSet, from: NormalMap, to: NormalMap) -> Self {
        let floats = TexelType::new(Layout::Rgba, SampleType::F32);
        let first = Pass::new(set, from.texel, from.swizzle, floats);
        let normals = Some((first, [from.signed, to.signed]));
        Self { from: from.texel, normals, ..Self::new(set, floats, to.swizzle, to.texel) }
    }

    /// Whether converting is copying.
    pub fn is_identity(&self) -> bool {
        self.normals.is_none() && self.last.is_identity()
    }

    /// Converts `source` into `target`, which hold the same number of texels.
    #[inline]
    pub fn convert(&self, source: &[u8], target: &mut [u8]) {
        match &self.normals {
            None => self.last.convert(source, target),
            Some((first, signed)) => self.convert_normals(first, *signed, source, target),
        }
    }

    fn convert_normals(&self, first: &Pass, signed: [bool; 2], source: &[u8], target: &mut [u8]) {
        let mut floats = [[0.0; 4]; RUN / 4];
        let sources = source.chunks(floats.len() * first.from.size());
        for (source, target) in sources.zip(target.chunks_mut(floats.len() * self.to.size())) {
            let floats = &mut floats[..source.len() / first.from.size()];
            first.convert(source, bytemuck::cast_slice_mut(floats));
            floats.iter_mut().for_each(|texel| *texel = complete_normal(*texel, signed));
            self.last.convert(bytemuck::cast_slice(floats), target);
        }
    }
}

impl Pass {
    fn new(set: InstructionSet, from: TexelType, swizzle: Swizzle, to: TexelType) -> Self {
        let (sources, targets) = (from.layout.order(), to.layout.order());
        let position = |target: usize| sources.iter().position(|&c| c == swizzle.source(target));
        let stays = targets.iter().map(|&c| position(c)).eq((0..sources.len()).map(Some));

        let shuffle = (!stays).then(|| {
            let size = to.sample.size();
            let mut one = [0; 4];
            to.sample.write(&[1.0], &mut one);
            let texels = 16 / (size * sources.len().max(targets.len()));
            let (reads, writes) = (texels * size * sources.len(), texels * size * targets.len());
            let (mut order, mut ones) = ([0x80; 16], [0; 16]);
            for at in 0..writes {
                let (sample, byte) = (at / size, at % size);
                let (texel, target) = (sample / targets.len(), targets[sample % targets.len()]);
                match (position(target), swizzle.source(target)) {
                    (Some(k), _) => order[at] = ((texel * sources.len() + k) * size + byte) as u8,
                    (None, 3 | Swizzle::ONE) => ones[at] = one[byte],
                    (None, _) => {}
                }
            }
            Shuffle { order, ones, reads, writes }
        });
        Self { set, from, to, shuffle }
    }

    fn is_identity(&self) -> bool {
        self.from.sample == self.to.sample && self.shuffle.is_none()
    }

    #[inline]
    fn convert(&self, source: &[u8], target: &mut [u8]) {
        if self.is_identity() {
            target.copy_from_slice(source);
        } else {
            dispatch!(self.set, |s| vectorized!(s, self.convert_with(s, source, target)));
        }
    }

    #[inline(always)]
    fn convert_with<S: Simd>(&self, s: S, source: &[u8], target: &mut [u8]) {
        let (from, to) = (self.from, self.to);
        if let Some(shuffle) = self.shuffle.filter(|_| from.sample == to.sample) {
            return shuffle.apply(s, source, target);
        }
        let (mut values, mut retyped) = ([0.0; RUN], [0; 4 * RUN]);
        let sources = source.chunks(RUN / 4 * from.size());
        for (source, target) in sources.zip(target.chunks_mut(RUN / 4 * to.size())) {
            let values = &mut values[..source.len() / from.sample.size()];
            from.sample.read(source, values);
            let retyped = &mut retyped[..values.len() * to.sample.size()];
            to.sample.write(values, if self.shuffle.is_some() { retyped } else { target });
            if let Some(shuffle) = &self.shuffle {
                shuffle.apply(s, retyped, target);
            }
        }
    }
}

impl Shuffle {
    #[inline(always)]
    fn step<S: Simd>(&self, s: S, bytes: [u8; 16]) -> [u8; 16] {
        let shuffled = s.shuffle_bytes(bytes, self.order);
        std::array::from_fn(|at| shuffled[at] | self.ones[at])
    }

    #[inline(always)]
    fn apply<S: Simd>(self, s: S, mut source: &[u8], mut target: &mut [u8]) {
        // Each step writes all 16 bytes, and the next overwrites those that were too many.
        const STEPS: usize = 8;
        let (reads, writes) = (self.reads.min(16), self.writes.min(16));
        while let (Some(from), Some(to)) =
            (source.first_chunk::<{ 16 * STEPS }>(), target.first_chunk_mut::<{ 16 * STEPS }>())
        {
            // Within windows of a known size, the steps need no bounds checks.
            for k in 0..STEPS {
                let bytes =
                    *from[k * reads..].first_chunk().expect("a step reads at most 16 bytes");
                to[k * writes..][..16].copy_from_slice(&self.step(s, bytes));
            }
            (source, target) = (&source[STEPS * reads..], &mut target[STEPS * writes..]);
        }
        while let (Some(from), Some(to)) = (source.first_chunk(), target.first_chunk_mut()) {
            *to = self.step(s, *from);
            (source, target) = (&source[self.reads..], &mut target[self.writes..]);
        }
        for (from, to) in source.chunks(self.reads).zip(target.chunks_mut(self.writes)) {
            let mut bytes = [0; 16];
            bytes[..from.len()].copy_from_slice(from);
            to.copy_from_slice(&self.step(s, bytes)[..to.len()]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const LAYOUTS: [Layout; 5] = [Layout::R, Layout::Rg, Layout::Rgb, Layout::Rgba, Layout::Bgra];
    const TYPES: [SampleType; 6] = {
        use SampleType::*;
        [U8, I8, U16, I16, F16, F32]
    };

    fn convert(from: TexelType, swizzle: &str, to: TexelType, source: &[u8]) -> Vec<u8> {
        let set = InstructionSet::active().unwrap();
        let mut target = vec![0xcd; source.len() / from.size() * to.size()];
        Converter::new(set, from, swizzle.parse().unwrap(), to).convert(source, &mut target);
        target
    }

    fn retype<A: bytemuck::Pod>(from: SampleType, to: SampleType, values: &[A]) -> Vec<u8> {
        let [from, to] = [from, to].map(|sample| TexelType::new(Layout::R, sample));
        convert(from, "rgba", to, bytemuck::cast_slice(values))
    }

    #[test]
    fn channels_go_where_layouts_and_swizzle_say() {
        let floats = |bytes: Vec<u8>| bytemuck::pod_collect_to_vec::<u8, f32>(&bytes);
        for (from, to) in LAYOUTS.into_iter().flat_map(|a| LAYOUTS.map(|b| (a, b))) {
            let source: Vec<f32> =
                (0..77 * from.channels()).map(|k| (k * 7 % 10) as f32 / 10.0).collect();
            for (swizzle, sources) in [("rgba", [0, 1, 2, 3]), ("a1r0", [3, 5, 0, 4])] {
                let expected = source.chunks(from.channels()).flat_map(|texel| {
                    let mut channels = [0.0, 0.0, 0.0, 1.0, 0.0, 1.0];
                    from.order().iter().zip(texel).for_each(|(&c, &value)| channels[c] = value);
                    to.order().iter().map(move |&c| channels[sources[c]])
                });
                let expected: Vec<f32> = expected.collect();
                for (a, b) in TYPES.into_iter().flat_map(|a| TYPES.map(|b| (a, b))) {
                    let stored = retype(SampleType::F32, a, &source);
                    let (from, to) = (TexelType::new(from, a), TexelType::new(to, b));
                    let converted = convert(from, swizzle, to, &stored);
                    let found = floats(retype(b, SampleType::F32, &converted));
                    assert_eq!(found.len(), expected.len());
                    let close = found.iter().zip(&expected).all(|(x, y)| (x - y).abs() < 0.01);
                    assert!(close, "{from:?} to {to:?} through {swizzle}");
                }
            }
        }
    }

    #[test]
    fn values_that_do_not_fit_are_clamped() {
        let values = [f32::NAN, f32::NEG_INFINITY, -0.5, 0.5, 7.0, f32::INFINITY];
        assert_eq!(retype(SampleType::F32, SampleType::U8, &values), [0, 0, 0, 128, 255, 255]);
        let signed = [0_i8, -127, -64, 64, 127, 127].map(|value| value as u8);
        assert_eq!(retype(SampleType::F32, SampleType::I8, &values), signed);
        assert_eq!(retype(SampleType::I8, SampleType::F32, &[-128_i8]), (-1_f32).to_ne_bytes());
    }

    #[test]
    fn bytes_survive_every_wider_type() {
        let bytes: Vec<u8> = (0..=255).collect();
        for wide in [SampleType::U16, SampleType::I16, SampleType::F16, SampleType::F32] {
            assert_eq!(retype(wide, SampleType::U8, &retype(SampleType::U8, wide, &bytes)), bytes);
        }
    }
}
