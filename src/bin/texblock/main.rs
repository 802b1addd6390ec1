//! The `texblock` command. The Python package compiles these files too, so paths start at `super`.

#![forbid(unsafe_code)]

mod batch;
mod compare;
mod decode;
mod devices;
mod encode;
mod formats;
mod info;
mod input;
mod making;
mod probe;
mod texels;
mod warnings;

use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

type Failure = Box<dyn std::error::Error + Send + Sync>;
type Result<T = (), E = Failure> = std::result::Result<T, E>;

/// Encodes, decodes, converts and describes GPU textures.
#[derive(Parser)]
#[command(name = "texblock", version)]
#[command(after_help = "\
Examples:
  texblock encode albedo.png -o albedo.ktx2 -f bc7-srgb --mips
  texblock encode art/ -o out/ -f auto --target mobile --mips
  texblock convert albedo.ktx2 -o albedo.dds
  texblock compare albedo.png -f bc1,bc7 -o report.html
  texblock decode albedo.ktx2 -o check.png")]
enum Command {
    /// Makes textures from images, or from other textures
    ///
    /// Without --usage, values are stored as they are in the file: an -srgb format marks them as sRGB,
    /// and converts nothing. A texture that is marked as sRGB counts as --usage color. For an -snorm format, the image's 0 to 1 becomes -1 to 1.
    #[command(mut_arg("format", |format| format.required(true)), after_help = "\
Examples:
  texblock encode albedo.png -o albedo.ktx2 -f bc7 --usage color --mips --zstd 19
  texblock encode normal.png -o normal.ktx2 -f astc-4x4 --usage normal --mips
  texblock encode leaf.png -o leaf.dds -f bc3-srgb --mips --alpha-coverage 0.5
  texblock encode px.exr nx.exr py.exr ny.exr pz.exr nz.exr --cube -o sky.ktx2 -f bc6h
  texblock encode art/ -o out/ -f auto --target apple-a7 --container pvr --resize pow2-square
  texblock encode wall.png -o wall.ktx2 -f astc-4x4,astc-6x6,astc-8x8 --min-psnr 38
  texblock encode - -o - -f bc1 --container dds <in.png >out.dds")]
    Encode(encode::Args),
    Decode(decode::Args),
    /// Changes the container without touching a block, or with -f encodes anew
    #[command(after_help = "\
Examples:
  texblock convert old.pvr -o new.ktx2
  texblock convert desktop.dds -o mobile.ktx2 -f astc-6x6
  texblock convert a.astc --input-format astc-6x6-srgb -o a.ktx2
  texblock convert blocks.bin --input-format bc7 --raw 512x512,10 -o a.dds")]
    Convert {
        #[command(flatten)]
        args: encode::Args,
        /// Only warn of metadata that the container cannot hold
        #[arg(long, help_heading = "Writing")]
        lossy: bool,
    },
    Compare(compare::Args),
    Info(info::Args),
    Formats(formats::Args),
    Devices(devices::Args),
    Probe(probe::Args),
    Shader(devices::ShaderArgs),
    /// Prints a script that completes commands and options in a shell
    #[command(after_help = "Example:\n  source <(texblock completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

fn main() -> ExitCode {
    run(std::env::args_os()).into()
}

/// Gives the exit code.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let command = match Command::try_parse_from(arguments) {
        Ok(command) => command,
        Err(help_or_error) => {
            let _ = help_or_error.print();
            return help_or_error.exit_code() as u8;
        }
    };
    let out = &mut io::stdout();
    let result = match command {
        // Someone who encodes for a container has chosen what it holds.
        Command::Encode(args) => encode::run(&args, true),
        Command::Decode(args) => decode::run(&args),
        Command::Convert { args, lossy } => encode::run(&args, lossy),
        Command::Compare(args) => compare::run(&args, out),
        Command::Info(args) => info::run(&args, out),
        Command::Formats(args) => formats::run(&args, out),
        Command::Devices(args) => devices::run(&args, out),
        Command::Probe(args) => probe::run(&args, out),
        Command::Shader(args) => devices::shader(&args, out),
        Command::Completions { shell } => {
            // The generator would panic on a closed pipe.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Command::command(), "texblock", &mut script);
            out.write_all(&script).map_err(Into::into)
        }
    };
    match result {
        Err(error) if !is_closed_pipe(&error) => {
            say("error", &error);
            1
        }
        _ => 0,
    }
}

/// Writes a line to standard error. If that is closed, the exit code is all that is left.
fn say(label: &str, message: &dyn std::fmt::Display) {
    let _ = writeln!(io::stderr(), "{label}: {message}");
}

/// Whether a reader such as `head` has had all that it wants.
fn is_closed_pipe(error: &Failure) -> bool {
    error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}
