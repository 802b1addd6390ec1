//! The options that say how to encode, which `convert` and `compare` take only with `-f`.

use clap::builder::{PossibleValue, TypedValueParser};
use texblock::{
    Arrangement, BuildOptions, DecodeMode, Effort, Filter, Format, Resize, Swizzle, Usage,
};

use super::Result;

/// A format, or the wish to have one chosen.
#[derive(Clone, Copy)]
pub enum Choice {
    Auto,
    Given(Format),
}

/// Parses any spelling of a format, and offers our own to shell completion.
#[derive(Clone)]
pub struct ChoiceParser;

impl TypedValueParser for ChoiceParser {
    type Value = Choice;

    fn parse_ref(
        &self,
        command: &clap::Command,
        argument: Option<&clap::Arg>,
        value: &std::ffi::OsStr,
    ) -> Result<Choice, clap::Error> {
        let parse = |name: &str| {
            if name.eq_ignore_ascii_case("auto") {
                Ok(Choice::Auto)
            } else {
                name.parse().map(Choice::Given)
            }
        };
        parse.parse_ref(command, argument, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(Format::all().map(Format::name).chain(["auto"]).map(PossibleValue::new)))
    }
}

#[derive(clap::Args)]
#[group(id = "making", requires = "format")]
#[command(next_help_heading = "Encoding")]
pub struct Making {
    /// color, data, normal or hdr: sets colour space, filtering, swizzle and error metric together
    #[arg(long)]
    usage: Option<Usage>,
    /// 0 to 9, or realtime (0), fast (2), normal (4), high (7), max (9) [default: normal]
    #[arg(short, long)]
    effort: Option<Effort>,
    /// How much an error in each channel counts [default: 1,1,1,1]
    #[arg(long, value_name = "R,G,B,A", value_parser = parse_weights)]
    weights: Option<[f32; 4]>,
    /// Where each stored channel comes from: four of r, g, b, a, 0 and 1
    #[arg(long)]
    swizzle: Option<Swizzle>,
    /// With one bit of alpha, the alpha (0 to 1) below which a texel is transparent [default: 0.5]
    #[arg(long, value_name = "ALPHA")]
    alpha_threshold: Option<f32>,
    /// Weigh errors by how they look
    #[arg(long)]
    perceptual: bool,
    /// In ASTC, colour counts for less where it is more transparent
    #[arg(long)]
    alpha_weighted: bool,
    /// In HDR ASTC, always store alpha on the scale that colour has
    #[arg(long)]
    hdr_alpha: bool,
    /// How linear LDR ASTC or unsigned EAC will be decoded: auto, unorm8 or float16
    #[arg(long, value_name = "MODE")]
    decode_mode: Option<DecodeMode>,

    /// Make the levels down to one texel
    #[arg(long, help_heading = "Levels and layers")]
    mips: bool,
    /// Keep at most so many levels
    #[arg(long, value_name = "N", help_heading = "Levels and layers")]
    max_levels: Option<u32>,
    /// So many inputs in a row are the first levels of one image
    #[arg(long, value_name = "N", help_heading = "Levels and layers")]
    given_levels: Option<u32>,
    /// box, kaiser or lanczos [default: box for levels, lanczos to resize]
    #[arg(long, help_heading = "Levels and layers")]
    filter: Option<Filter>,
    /// Filter across the edges, as a texture that repeats
    #[arg(long, help_heading = "Levels and layers")]
    wrap: bool,
    /// Keep the share of each level that passes an alpha test with this reference
    #[arg(long, value_name = "ALPHA", help_heading = "Levels and layers")]
    alpha_coverage: Option<f32>,
    /// The inputs are the layers of one array
    #[arg(long, conflicts_with_all = ["cube", "volume"], help_heading = "Levels and layers")]
    array: bool,
    /// The inputs are the faces +X, -X, +Y, -Y, +Z, -Z of a cube, or of each cube of an array
    #[arg(long, conflicts_with = "volume", help_heading = "Levels and layers")]
    cube: bool,
    /// The inputs are the slices of one volume
    #[arg(long, help_heading = "Levels and layers")]
    volume: bool,

    /// WxH, WxHxD, pow2, square or pow2-square
    #[arg(long, value_name = "SIZE", help_heading = "Changing the image")]
    resize: Option<Resize>,
    /// Store these of x, y and z backwards, and record that
    #[arg(long, value_name = "AXES", value_parser = parse_axes, help_heading = "Changing the image")]
    flip: Option<[bool; 3]>,
    /// Multiply colour by alpha, and record that
    #[arg(long, help_heading = "Changing the image")]
    premultiply: bool,
}

impl Making {
    /// Each command has `--normal-map` itself, since `compare` takes it without `-f` too.
    pub fn options(&self, normal_map: bool) -> BuildOptions {
        let mut options = BuildOptions::default();
        let encode = &mut options.encode;
        encode.effort = self.effort.unwrap_or(encode.effort);
        encode.weights = self.weights.unwrap_or(encode.weights);
        encode.swizzle = self.swizzle.unwrap_or(encode.swizzle);
        encode.alpha_threshold = self.alpha_threshold.unwrap_or(encode.alpha_threshold);
        encode.normal_map = normal_map;
        encode.perceptual = self.perceptual;
        encode.alpha_weighted = self.alpha_weighted;
        encode.hdr_alpha = self.hdr_alpha;
        encode.decode_mode = self.decode_mode.unwrap_or(encode.decode_mode);
        let arrangements = [
            (self.array, Arrangement::Array),
            (self.cube, Arrangement::Cube),
            (self.volume, Arrangement::Volume),
        ];
        options.arrangement =
            arrangements.into_iter().find_map(|(is, arrangement)| is.then_some(arrangement));
        options.usage = self.usage;
        options.mips = self.mips;
        options.max_levels = self.max_levels.unwrap_or(0);
        options.given_levels = self.given_levels.unwrap_or(0);
        options.filter = self.filter;
        options.wrap = self.wrap;
        options.alpha_coverage = self.alpha_coverage;
        options.resize = self.resize;
        options.flip = self.flip.unwrap_or_default();
        options.premultiply = self.premultiply;
        options
    }
}

fn parse_weights(text: &str) -> Result<[f32; 4], &'static str> {
    let weights: Option<Vec<f32>> = text.split(',').map(|part| part.trim().parse().ok()).collect();
    weights.and_then(|weights| weights.try_into().ok()).ok_or("give four numbers, such as 2,4,1,1")
}

fn parse_axes(text: &str) -> Result<[bool; 3], &'static str> {
    let is_valid = text.chars().all(|axis| "xyz".contains(axis));
    is_valid
        .then(|| ['x', 'y', 'z'].map(|axis| text.contains(axis)))
        .ok_or("give some of x, y and z, such as y")
}
