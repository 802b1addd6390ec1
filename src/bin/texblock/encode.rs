//! `texblock encode` and `texblock convert`

use texblock::vulkan::{Device, Shader};
use texblock::{Container, Effort, Extent, Format, SaveOptions, Schedule, Shape, Target, Texture};

use super::batch::{self, Batch, Job, Report};
use super::input::{Inputs, is_standard};
use super::making::{Choice, ChoiceParser, Making};
use super::{Result, info, warnings};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    batch: Batch,
    /// A format that `texblock formats` lists, or auto; with --min-psnr, several
    #[arg(short, long, value_parser = ChoiceParser, value_delimiter = ',', hide_possible_values = true)]
    format: Vec<Choice>,
    /// Take the smallest of the formats that reaches this PSNR
    #[arg(long, value_name = "DB", requires = "format", conflicts_with = "backend")]
    min_psnr: Option<f64>,
    /// For -f auto, the devices to choose for: desktop, mobile or apple-a7 [default: desktop]
    #[arg(long, requires = "format")]
    target: Option<Target>,
    /// Where to encode; vulkan has real-time encoders for the main formats [default: cpu]
    #[arg(long, requires = "format")]
    backend: Option<Backend>,
    /// For --backend vulkan: a number from `texblock devices`, or a part of a name [default: 0]
    #[arg(long)]
    device: Option<String>,
    /// ktx2, ktx, dds, pvr, pvr2, astc, pkm or raw [default: by the extension, or ktx2]
    #[arg(long, help_heading = "Writing")]
    container: Option<Container>,
    /// Supercompress KTX2 with Zstandard at this level, 1 to 22
    #[arg(long, value_name = "LEVEL", value_parser = clap::value_parser!(u32).range(..=22), help_heading = "Writing")]
    zstd: Option<u32>,
    /// Add a key with a text value to the metadata
    #[arg(long, value_name = "KEY=VALUE", value_parser = parse_pair, help_heading = "Writing")]
    pair: Vec<(String, String)>,
    /// Red and green are the X and Y of unit vectors; minimise the angle
    #[arg(long, requires = "format", help_heading = "Encoding")]
    normal_map: bool,
    #[command(flatten)]
    making: Making,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Backend {
    Cpu,
    Vulkan,
}

/// If `lossy`, metadata that the container cannot hold gives only a warning.
pub fn run(args: &Args, lossy: bool) -> Result {
    let (options, output) = (args.making.options(args.normal_map), &args.batch.output);
    let joins = options.arrangement.is_some() || options.given_levels > 1;
    let fills_folder = !joins && args.batch.fills_folder(&args.inputs);
    let container = match args.container {
        Some(container) => container,
        None if fills_folder || is_standard(output) => Container::Ktx2,
        None => Container::from_path(output)?,
    };
    let mut saving = SaveOptions::default();
    (saving.zstd, saving.lossy) = (args.zstd.unwrap_or(0), lossy);
    if args.format.len() > 1 && args.min_psnr.is_none() {
        return Err("several formats need --min-psnr, to choose between them".into());
    }
    for choice in &args.format {
        match *choice {
            Choice::Given(_) if args.target.is_some() => {
                return Err("--target needs -f auto".into());
            }
            Choice::Given(format) => try_out(format, container, &saving)?,
            Choice::Auto if args.format.len() > 1 => {
                return Err("-f auto takes no other format".into());
            }
            Choice::Auto => {}
        }
    }

    let device = match args.backend {
        Some(Backend::Vulkan) => Some(Device::open(args.device.as_deref())?),
        _ if args.device.is_some() => return Err("--device needs --backend vulkan".into()),
        _ => None,
    };

    let jobs = if fills_folder {
        let extension = if container == Container::Pvr2 { Container::Pvr } else { container };
        args.batch.folder_jobs(&args.inputs, true, &extension.to_string())?
    } else {
        let inputs = args.inputs.list(true, None)?.into_iter().map(|input| input.path);
        vec![Job { inputs: inputs.collect(), output: output.clone() }]
    };
    args.batch.run(&jobs, &|job, schedule| {
        let mut report = Report::default();
        let mut texture = make(args, device.as_ref(), job, container, schedule, &mut report)?;
        let pairs = args.pair.iter().map(|(key, value)| (key.clone(), format!("{value}\0").into()));
        texture.metadata_mut().pairs.extend(pairs);

        let save = || texture.save_with(&job.output, container, &saving);
        batch::write(&job.output, save, || texture.to_bytes_with(container, &saving))?;
        let losses = container.losses(&texture)?;
        report.warnings.extend(
            losses.iter().map(|loss| format!("{container} cannot hold {loss}, so it is left out")),
        );
        report.warnings.extend(warnings::apple_square(&texture));
        report.facts = info::facts(&texture)?;
        Ok(report)
    })
}

/// Writes a tiny texture to memory, so that a format that cannot be saved does not cost a whole encode.
fn try_out(format: Format, container: Container, saving: &SaveOptions) -> texblock::Result<()> {
    let mut saving = saving.clone();
    saving.lossy = true;
    Texture::new(format, Shape::new(Extent::new(1, 1)))?.to_bytes_with(container, &saving).map(drop)
}

fn make(
    args: &Args,
    device: Option<&Device>,
    job: &Job,
    container: Container,
    schedule: &Schedule,
    report: &mut Report,
) -> Result<Texture<'static>> {
    if args.format.is_empty() {
        return args.inputs.load(&job.inputs[0]);
    }
    let sources =
        job.inputs.iter().map(|path| args.inputs.load(path)).collect::<Result<Vec<_>>>()?;
    let (sources, options) = (Vec::from_iter(&sources), args.making.options(args.normal_map));
    let target = args.target.unwrap_or(Target::Desktop);
    let candidates = Vec::from_iter(args.format.iter().flat_map(|&choice| match choice {
        Choice::Given(format) => vec![format],
        Choice::Auto => formats_for(target, container, device.map(|_| options.encode.effort)),
    }));
    let format = match (args.format[0], args.min_psnr) {
        (Choice::Given(format), None) => format,
        (Choice::Auto, None) => {
            let chosen = Format::choose(&sources, &options, &candidates);
            let format = chosen.map_err(|error| format!("for {target} in {container}, {error}"))?;
            report.note = Some(format!("chose {format} for {target}"));
            format
        }
        (Choice::Auto, Some(_)) => {
            return Err("--min-psnr needs a list of formats, as in -f bc1,bc7".into());
        }
        (_, Some(psnr)) => {
            let format = Format::smallest(
                &sources,
                &options,
                &candidates,
                psnr,
                &Schedule::threads(schedule.threads),
            )?;
            report.note = Some(format!("chose {format} for {psnr} dB"));
            format
        }
    };
    let texture = match device {
        Some(device) => device.build(&sources, format, &options, schedule)?,
        None => Texture::build(&sources, format, &options, schedule)?,
    };
    report.warnings.extend(warnings::out_of_range(&sources, texture.format())?);
    Ok(texture)
}

/// Those of a target that the container holds, and that have a shader if there is an effort for one.
fn formats_for(target: Target, container: Container, shader_effort: Option<Effort>) -> Vec<Format> {
    let mut formats = target.formats();
    formats.retain(|&format| try_out(format, container, &SaveOptions::default()).is_ok());
    formats.retain(|&format| shader_effort.is_none_or(|it| Shader::encoder(format, it).is_ok()));
    formats
}

fn parse_pair(text: &str) -> Result<(String, String), &'static str> {
    let (key, value) =
        text.split_once('=').filter(|(key, _)| !key.is_empty()).ok_or("give KEY=VALUE")?;
    Ok((key.into(), value.into()))
}
