//! `texblock decode`

use texblock::{
    DecodeOptions, Decoder, Extent, Image, Layout, Metadata, PixelsMut, Rules, SampleType,
    Schedule, Swizzle,
};

use super::batch::{self, Batch, Job, Report};
use super::input::{Inputs, Place, numbers};
use super::{Result, info, texels};

/// Decompresses one image of each texture, to .png or to .exr with floats
///
/// The image comes out upright and with straight alpha, and a volume's slices are stacked from the top.
/// In a .png, one channel is grey, and an -snorm format's -1 to 1 becomes 0 to 1.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  texblock decode sky.ktx2 -o top.exr --face 2 --level 1
  texblock decode normal.ktx2 -o normal.png --normal-map
  texblock decode textures/ -o pictures/")]
pub struct Args {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    batch: Batch,
    /// The type of image, for a folder or standard output [default: by the extension, or png]
    #[arg(long, value_parser = ["png", "exr"])]
    container: Option<String>,
    /// The bits for each channel of a .png [default: 8]
    #[arg(long)]
    bits: Option<Bits>,
    /// Decode only this part: X,Y,W,H, or X,Y,Z,W,H,D for a volume
    #[arg(long, value_parser = Region::parse)]
    region: Option<Region>,
    #[command(flatten)]
    place: Place,
    /// Where each written channel comes from: four of r, g, b, a, 0 and 1 [default: the file's own]
    #[arg(long)]
    swizzle: Option<Swizzle>,
    /// Whose rounding to reproduce: spec, mesa or swiftshader
    #[arg(long, default_value_t)]
    rules: Rules,
    /// The texture was encoded as a normal map: give X, Y and a rebuilt Z
    #[arg(long)]
    normal_map: bool,
}

pub fn run(args: &Args) -> Result {
    let jobs = if args.batch.fills_folder(&args.inputs) {
        args.batch.folder_jobs(&args.inputs, false, args.container.as_deref().unwrap_or("png"))?
    } else {
        vec![Job { inputs: args.inputs.paths.clone(), output: args.batch.output.clone() }]
    };
    args.batch.run(&jobs, &|job, schedule| decode(args, job, schedule))
}

fn decode(args: &Args, job: &Job, schedule: &Schedule) -> Result<Report> {
    let texture = args.inputs.load(&job.inputs[0])?;
    let (format, metadata) = (texture.format(), texture.metadata());
    let blocks = texture.blocks(args.place.level, args.place.layer, args.place.face)?;
    let extent = texture.shape().level_extent(args.place.level);
    let (origin, part) = args
        .region
        .unwrap_or(Region { origin: [0; 3], extent })
        .stored(extent, metadata.flipped)?;

    let floats = match &args.container {
        Some(container) => container == "exr",
        None => job.output.extension().is_some_and(|name| name.eq_ignore_ascii_case("exr")),
    };
    let snorm = !floats && format.is_signed() && !format.is_hdr();
    let (image_type, signed_type) = match (floats, args.bits) {
        (true, None) => (SampleType::F32, SampleType::F32),
        (true, Some(_)) => return Err("--bits is for .png; an .exr file holds floats".into()),
        (false, Some(Bits::Sixteen)) => (SampleType::U16, SampleType::I16),
        (false, _) => (SampleType::U8, SampleType::I8),
    };

    let mut options = DecodeOptions::default();
    options.rules = args.rules;
    options.normal_map = args.normal_map;
    // A normal map's swizzle says where X and Y are, which the decoder knows.
    let recorded = if args.normal_map { Swizzle::default() } else { metadata.swizzle };
    options.swizzle = args.swizzle.unwrap_or(recorded);
    let layout = match format.channels() {
        _ if options.swizzle != Swizzle::default() => Layout::Rgba,
        _ if args.normal_map => Layout::Rgb,
        1 if !floats => Layout::R,
        1..=3 => Layout::Rgb,
        _ => Layout::Rgba,
    };
    let decoder = Decoder::new(format, &options)?;
    let height = (part.height.checked_mul(part.depth))
        .ok_or_else(|| format!("the slices of a {part} volume are too tall for one image"))?;
    let mut image = Image::new(part.width, height, layout, image_type)?;
    let mut pixels = PixelsMut::new(
        image.bytes_mut(),
        part,
        layout,
        if snorm { signed_type } else { image_type },
    )?;
    decoder.decode_region(blocks, extent, origin, &mut pixels, schedule)?;

    if snorm {
        texels::to_unsigned(&mut image);
    }
    // After a swizzle of the user's own, the fourth channel need not be alpha.
    if metadata.premultiplied && layout == Layout::Rgba && args.swizzle.is_none() {
        let is_srgb = format.is_srgb() || metadata.transfer_function == Metadata::TRANSFER_SRGB;
        texels::unpremultiply(&mut image, is_srgb);
    }
    texels::flip(image.bytes_mut(), part, layout.channels() * image_type.size(), metadata.flipped);
    batch::write(&job.output, || image.save(&job.output), || image.to_bytes())?;

    let mut report = Report { facts: info::facts(&texture)?, ..Report::default() };
    if format.is_hdr() && !floats && args.bits.is_none() {
        report.warnings.push(format!(
            "{format} is clamped to 0..1 in a .png; write an .exr to keep its range, or give --bits"
        ));
    }
    Ok(report)
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Bits {
    #[value(name = "8")]
    Eight,
    #[value(name = "16")]
    Sixteen,
}

/// A box of the upright image.
#[derive(Clone, Copy)]
struct Region {
    origin: [u32; 3],
    extent: Extent,
}

impl Region {
    fn parse(text: &str) -> Result<Self, &'static str> {
        match numbers(text, ',').as_deref() {
            Some(&[x, y, width, height]) => {
                Ok(Self { origin: [x, y, 0], extent: Extent::new(width, height) })
            }
            Some(&[x, y, z, width, height, depth]) => {
                Ok(Self { origin: [x, y, z], extent: Extent::volume(width, height, depth) })
            }
            _ => Err("give X,Y,W,H, or X,Y,Z,W,H,D for a volume"),
        }
    }

    /// Its origin and size in an image that is stored with some axes flipped.
    fn stored(self, whole: Extent, flipped: [bool; 3]) -> Result<([u32; 3], Extent)> {
        let Self { mut origin, extent } = self;
        let sides = [
            (whole.width, extent.width),
            (whole.height, extent.height),
            (whole.depth, extent.depth),
        ];
        for (axis, (side, part)) in sides.into_iter().enumerate() {
            let after = side.checked_sub(part).and_then(|rest| rest.checked_sub(origin[axis]));
            let after = after.ok_or_else(|| {
                format!("a {extent} region at {:?} reaches outside the {whole} image", self.origin)
            })?;
            if flipped[axis] {
                origin[axis] = after;
            }
        }
        Ok((origin, extent))
    }
}
