//! Works out what a usage, a format and the sources imply, and brings a source's values to that.

use super::coverage::AlphaTest;
use super::light::Light;
use super::resample::{Meaning, Resampler};
use super::{BuildOptions, Filter, Plane, Usage};
use crate::error::ensure;
use crate::format::{Numeric, Scheme, astc_swizzles};
use crate::pixels::TexelType;
use crate::simd::InstructionSet;
use crate::{
    EncodeOptions, Format, Layout, Metadata, Result, SampleType, Schedule, Swizzle, Texture,
};

pub(super) struct Recipe<'a> {
    pub set: InstructionSet,
    pub format: Format,
    pub encode: EncodeOptions,
    pub metadata: Metadata,
    pub options: &'a BuildOptions,
    usage: Option<Usage>,
    /// Whether the stored values are sRGB, even if the format cannot say so.
    is_srgb: bool,
}

impl Texture<'_> {
    fn holds_srgb(&self) -> bool {
        self.format.is_srgb() || self.metadata.transfer_function == Metadata::TRANSFER_SRGB
    }
}

impl BuildOptions {
    pub(crate) fn is_normal_map(&self) -> bool {
        self.encode.normal_map || self.usage == Some(Usage::Normal)
    }

    /// The usage that is asked for, or else that a source declares.
    pub(super) fn usage_of(&self, source: &Texture) -> Option<Usage> {
        let normal = self.encode.normal_map.then_some(Usage::Normal);
        self.usage.or(normal).or(source.holds_srgb().then_some(Usage::Color))
    }
}

impl<'a> Recipe<'a> {
    pub fn new(sources: &[&Texture], format: Format, options: &'a BuildOptions) -> Result<Self> {
        let first = sources[0];
        let usage = options.usage_of(first);
        let format = match usage {
            Some(Usage::Color) if format.numeric() == Numeric::Unorm => {
                format.twin(Numeric::Srgb).unwrap_or(format)
            }
            Some(Usage::Hdr) if !format.is_hdr() => format.twin(Numeric::Ufloat).unwrap_or(format),
            _ => format,
        };
        if let Some(usage @ (Usage::Data | Usage::Normal)) = usage {
            ensure!(
                !format.is_srgb(),
                InvalidArgument,
                "a GPU would take {usage} values in {format} for sRGB colour; leave out -srgb"
            );
        }
        let is_srgb =
            format.is_srgb() || (usage == Some(Usage::Color) && format.numeric() == Numeric::Unorm);

        let mut encode = EncodeOptions { swizzle: Swizzle::default(), ..options.encode };
        let mut metadata = Metadata { swizzle: Swizzle::default(), ..first.metadata.clone() };
        encode.normal_map |= usage == Some(Usage::Normal);
        encode.perceptual |= options.usage == Some(Usage::Color);
        encode.alpha_weighted |= options.usage == Some(Usage::Color);
        let swizzles = sources.iter().map(|source| source.metadata.swizzle);
        let unswizzled =
            swizzles.chain([options.encode.swizzle]).all(|it| it == Swizzle::default());
        let channels = sources.iter().map(|source| source.format.channels()).fold(1, usize::max);
        if encode.normal_map {
            // Where X and Y stay in red and green, there is nothing to record.
            let (coding, sampling) = format.normal_swizzles();
            metadata.swizzle = if coding == sampling { Swizzle::default() } else { sampling };
        } else if usage == Some(Usage::Data)
            && format.scheme() == Scheme::Astc
            && unswizzled
            && channels < 3
        {
            (encode.swizzle, metadata.swizzle) = astc_swizzles(channels);
        }
        metadata.premultiplied |= options.premultiply;
        metadata.flipped = std::array::from_fn(|axis| metadata.flipped[axis] != options.flip[axis]);
        if is_srgb || first.holds_srgb() {
            metadata.transfer_function =
                if is_srgb && !format.is_srgb() { Metadata::TRANSFER_SRGB } else { 0 };
        }
        // This one describes the old blocks.
        metadata.pairs.remove("KTXastcDecodeMode");
        Ok(Self {
            set: InstructionSet::active()?,
            format,
            encode,
            metadata,
            options,
            usage,
            is_srgb,
        })
    }

    /// Swizzles, flips, premultiplies, and converts colour space and sign, if there is any need to.
    pub fn prepare<'p>(
        &self,
        plane: Plane<'p>,
        source: &Texture,
        schedule: &Schedule,
    ) -> Result<Plane<'p>> {
        let (from, to, options) = (source.format, self.format, self.options);
        let from_srgb = match self.usage {
            Some(Usage::Color) => source.holds_srgb() || from.numeric() == Numeric::Unorm,
            Some(Usage::Hdr) => source.holds_srgb(),
            _ => self.is_srgb,
        };
        // Integers span their range, whichever that is. Floats hold true values.
        let (scale, offset) = match (from.numeric(), to.numeric()) {
            (Numeric::Unorm | Numeric::Srgb, Numeric::Snorm) => (2.0, -1.0),
            (Numeric::Snorm, _) if !to.is_signed() => (0.5, 0.5),
            _ => (1.0, 0.0),
        };
        let premultiply = options.premultiply && !source.metadata.premultiplied;
        let (swizzle, converts) = (options.encode.swizzle, from_srgb != self.is_srgb);
        let is_same = !(converts || premultiply) && scale == 1.0;
        if is_same && swizzle == Swizzle::default() && options.flip == [false; 3] {
            return Ok(plane);
        }

        let is_byte = plane.texel.sample.size() == 1;
        let sample = match plane.texel.sample {
            _ if converts && to.sample_type() == SampleType::F32 => SampleType::F32,
            _ if converts && to.is_hdr() => SampleType::F16,
            _ if scale > 1.0 && is_byte && !converts => SampleType::I8,
            _ if scale > 1.0 || (converts && to.is_signed()) => SampleType::I16,
            _ if scale < 1.0 && is_byte && !converts => SampleType::U8,
            _ if scale < 1.0 || converts => SampleType::U16,
            sample => sample,
        };
        let is_opaque =
            plane.texel.layout.channels() < 4 && swizzle.to_string().ends_with(['a', '1']);
        let texel = TexelType::new(if is_opaque { Layout::Rgb } else { Layout::Rgba }, sample);
        let in_light = converts || premultiply;
        let reader = Light::reader(self.set, plane.texel, swizzle, from_srgb && in_light);
        let writer = Light::writer(self.set, texel, self.is_srgb && in_light);

        let sides = plane.extent.sides();
        let mirror =
            |at: usize, axis: usize| if options.flip[axis] { sides[axis] - 1 - at } else { at };
        let mut target = Plane::new(plane.extent, texel)?;
        target.fill(schedule, &|top, z, rows| {
            let mut texels = vec![[0.0; 4]; sides[0]];
            for (y, row) in (top..).zip(rows) {
                reader.read(plane.row(mirror(y, 1), mirror(z, 2)), &mut texels);
                if options.flip[0] {
                    texels.reverse();
                }
                for texel in texels.iter_mut().filter(|_| !is_same) {
                    let weight = if premultiply { texel[3] } else { 1.0 };
                    texel[..3].iter_mut().for_each(|value| *value *= weight);
                    *texel = texel.map(|value| value * scale + offset);
                }
                writer.write(&mut texels, row);
            }
        })?;
        Ok(target)
    }

    /// What alpha is tested against, if its coverage is to be kept.
    pub fn alpha_test(&self) -> Option<AlphaTest> {
        let (set, is_srgb, premultiplied) = (self.set, self.is_srgb, self.metadata.premultiplied);
        let reference = self.options.alpha_coverage?;
        Some(AlphaTest { set, reference, is_srgb, premultiplied })
    }

    /// A resampler for prepared planes, with the caller's filter or else this one.
    pub fn resampler(&self, usual: Filter, plane: &Plane) -> Resampler {
        let format = self.format;
        let is_colour = self.is_srgb || matches!(self.usage, Some(Usage::Color | Usage::Hdr));
        let meaning = if self.encode.normal_map {
            let is_unsigned = matches!(plane.texel.sample, SampleType::U8 | SampleType::U16);
            Meaning::Normals { signed: format.is_signed() && !is_unsigned }
        } else if is_colour && !self.metadata.premultiplied && format.numeric() != Numeric::Snorm {
            Meaning::Covered
        } else {
            Meaning::Independent
        };
        let most = match format.sample_type() {
            SampleType::F32 => f32::MAX / 4.0,
            _ if format.is_hdr() => half::f16::MAX.into(),
            _ => 1.0,
        };
        Resampler {
            set: self.set,
            filter: self.options.filter.unwrap_or(usual),
            wrap: self.options.wrap,
            is_srgb: self.is_srgb,
            meaning,
            range: [if format.is_signed() { -most } else { 0.0 }, most],
        }
    }
}
