//! `texblock compare`

mod report;

use std::io::Write;
use std::path::{Path, PathBuf};

use serde_json::{Map, Value, json};
use texblock::{
    CompareOptions, Format, Image, Layout, Metrics, SampleType, Schedule, Texture, Usage,
};

use super::Result;
use super::input::{Inputs, Place};
use super::making::Making;

/// In a .png error map, this error on a scale of 255 is white.
const WHITE_ERROR: f32 = 32.0;

/// Measures how far the second image or texture is from the first, or what some formats make of one
///
/// Errors are on a scale from 0 to 255. In JSON, an infinite PSNR is null.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  texblock compare albedo.png albedo.ktx2 --error-map error.png
  texblock compare albedo.png -f bc1,bc7,astc-6x6 --mips -o report.html")]
pub struct Args {
    #[command(flatten)]
    inputs: Inputs,
    /// The formats to try on one input
    #[arg(short, long, value_delimiter = ',')]
    format: Vec<Format>,
    /// With -f, write a page that shows them, and needs no other file
    #[arg(short, long, value_name = "FILE.html", requires = "format")]
    output: Option<PathBuf>,
    /// Write each texel's error to an .exr, or to a .png in which 32 is white
    #[arg(long, value_name = "FILE", conflicts_with = "format")]
    error_map: Option<PathBuf>,
    /// How many channels count, from red on [default: those that both have]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=4))]
    channels: Option<u8>,
    /// Red and green are the X and Y of unit vectors: measure their angles, and with -f encode them so
    #[arg(long)]
    normal_map: bool,
    #[command(flatten)]
    place: Place,
    /// Threads to use; 0 is one for each core
    #[arg(short = 'j', long, value_name = "N", default_value_t = 0)]
    threads: usize,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    making: Making,
}

/// What one format makes of the input.
struct Trial {
    built: Texture<'static>,
    original: Texture<'static>,
    /// At each level.
    metrics: Vec<Metrics>,
}

pub fn run(args: &Args, out: &mut impl Write) -> Result {
    let (mut options, schedule) = (CompareOptions::default(), Schedule::threads(args.threads));
    (options.level, options.layer, options.face) =
        (args.place.level, args.place.layer, args.place.face);
    options.channels = args.channels.unwrap_or(0).into();
    let building = args.making.options(args.normal_map);
    options.normal_map = building.encode.normal_map || building.usage == Some(Usage::Normal);
    match (&args.inputs.paths[..], args.format.is_empty()) {
        ([reference, other], true) => {
            compare_two(args, [reference, other], &options, &schedule, out)
        }
        ([input], false) => try_formats(args, input, options, &schedule, out),
        _ => Err("give two inputs, or one input and some formats, as in -f bc1,bc7".into()),
    }
}

fn compare_two(
    args: &Args,
    paths: [&Path; 2],
    options: &CompareOptions,
    schedule: &Schedule,
    out: &mut impl Write,
) -> Result {
    let (reference, other) = (args.inputs.load(paths[0])?, args.inputs.load(paths[1])?);
    let extent = reference.surface(options.level, options.layer, options.face)?.extent;
    let (width, height) = (extent.width, extent.height.saturating_mul(extent.depth));
    let mut errors = args.error_map.as_ref().map(|_| vec![0.0; width as usize * height as usize]);
    let facts = facts(&reference.compare(&other, options, errors.as_deref_mut(), schedule)?);
    if let Some((path, errors)) = args.error_map.as_ref().zip(errors) {
        save_error_map(path, [width, height], &errors)?;
    }
    if args.json {
        return Ok(writeln!(out, "{:#}", Value::from(facts))?);
    }
    for (name, value) in &facts {
        writeln!(out, "{:21}{}", name.replace('_', " "), text(value))?;
    }
    Ok(())
}

fn save_error_map(path: &Path, [width, height]: [u32; 2], errors: &[f32]) -> Result {
    let mut image;
    if path.extension().is_some_and(|name| name.eq_ignore_ascii_case("exr")) {
        image = Image::new(width, height, Layout::Rgb, SampleType::F32)?;
        for (texel, &error) in bytemuck::cast_slice_mut(image.bytes_mut()).iter_mut().zip(errors) {
            *texel = [error; 3];
        }
    } else {
        image = Image::new(width, height, Layout::R, SampleType::U8)?;
        for (texel, error) in image.bytes_mut().iter_mut().zip(errors) {
            *texel = (error * 255.0 / WHITE_ERROR).round() as u8;
        }
    }
    Ok(image.save(path)?)
}

fn try_formats(
    args: &Args,
    input: &Path,
    options: CompareOptions,
    schedule: &Schedule,
    out: &mut impl Write,
) -> Result {
    let (source, building) = (args.inputs.load(input)?, args.making.options(args.normal_map));
    let mut trials = Vec::new();
    for &format in &args.format {
        let built = Texture::build(&[&source], format, &building, schedule)?;
        let original = Texture::build_original(&[&source], built.format(), &building, schedule)?;
        built.surface(args.place.level, args.place.layer, args.place.face)?;
        // The original always has four channels, whatever the input has.
        let (mut options, own) = (options, source.format().channels());
        if options.channels == 0
            && !options.normal_map
            && building.encode.swizzle == Default::default()
        {
            options.channels = own.min(format.channels());
        }
        let metrics = (0..built.shape().levels).map(|level| {
            options.level = level;
            original.compare(&built, &options, None, schedule)
        });
        trials.push(Trial { metrics: metrics.collect::<Result<_, _>>()?, built, original });
    }
    if let Some(path) = &args.output {
        report::write(path, input, &trials, &options)?;
    }
    let rows =
        trials.iter().map(|trial| trial.row(args.place.level)).collect::<Result<Vec<_>>>()?;
    if args.json {
        return Ok(writeln!(out, "{:#}", Value::from(rows))?);
    }
    let columns = [
        "bytes",
        "bits_per_texel",
        "channels",
        "rmse",
        "psnr",
        "ssim",
        "max_error",
        "mean_angle",
        "mpsnr",
    ];
    let columns = Vec::from_iter(
        columns.into_iter().filter(|&it| rows.iter().any(|row| row.contains_key(it))),
    );
    let line = |first: &str, cell: &dyn Fn(&str) -> String| {
        columns.iter().fold(format!("{first:20}"), |line, it| {
            format!("{line}{:>1$}", cell(it), it.len().max(8) + 2)
        })
    };
    writeln!(out, "{}", line("format", &|column| column.replace('_', " ")))?;
    for row in &rows {
        writeln!(
            out,
            "{}",
            line(&text(&row["format"]), &|column| row.get(column).map_or("-".into(), text))
        )?;
    }
    Ok(())
}

impl Trial {
    fn row(&self, level: u32) -> Result<Map<String, Value>> {
        let (format, mut row) = (self.built.format(), facts(&self.metrics[level as usize]));
        row.insert("format".into(), json!(format.name()));
        row.insert("bytes".into(), json!(self.built.blocks(level, 0, 0)?.len()));
        row.insert("bits_per_texel".into(), json!(format.bits_per_texel()));
        Ok(row)
    }
}

/// The metrics that apply.
fn facts(it: &Metrics) -> Map<String, Value> {
    let always = [
        ("channels", json!(it.channels)),
        ("rmse", json!(it.rmse)),
        ("psnr", json!(it.psnr)),
        ("channel_rmse", json!(it.channel_rmse[..it.channels])),
        ("channel_psnr", json!(it.channel_psnr[..it.channels])),
        ("alpha_weighted_rmse", json!(it.alpha_weighted_rmse)),
        ("alpha_weighted_psnr", json!(it.alpha_weighted_psnr)),
        ("max_error", json!(it.max_error)),
    ];
    let others = [
        ("ssim", it.ssim),
        ("mean_angle", it.mean_angle),
        ("max_angle", it.max_angle),
        ("mpsnr", it.mpsnr),
        ("log_rmse", it.log_rmse),
    ];
    let others = others.into_iter().filter_map(|(name, value)| Some((name, json!(value?))));
    always.into_iter().chain(others).map(|(name, value)| (name.to_owned(), value)).collect()
}

fn text(value: &Value) -> String {
    match value {
        Value::Null => "inf".into(),
        Value::String(text) => text.clone(),
        Value::Array(values) => Vec::from_iter(values.iter().map(text)).join(" "),
        number if number.is_f64() => format!("{:.4}", number.as_f64().unwrap_or_default()),
        number => number.to_string(),
    }
}
