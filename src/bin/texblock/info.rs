//! `texblock info`

use std::io::Write;

use serde_json::{Value, json};
use texblock::Texture;

use super::input::Inputs;
use super::{Result, say};

/// Describes textures or images
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    inputs: Inputs,
    /// Print JSON: a list with an object for each file
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args, out: &mut impl Write) -> Result {
    if args.inputs.is_single() && !args.json {
        return print(&facts(&args.inputs.load(&args.inputs.paths[0])?)?, out);
    }
    let (inputs, mut list, mut failed) = (args.inputs.list(true, None)?, Vec::new(), 0);
    for input in &inputs {
        let mut all = vec![("input", json!(input.path.to_string_lossy()))];
        match args.inputs.load(&input.path).and_then(|texture| facts(&texture)) {
            Ok(facts) if !args.json => {
                print(&[all, facts].concat(), out)?;
                writeln!(out)?;
                continue;
            }
            Ok(facts) => all.extend(facts),
            Err(error) => {
                say("error", &error);
                all.push(("error", json!(error.to_string())));
                failed += 1;
            }
        }
        list.push(Value::from_iter(all));
    }
    if args.json {
        writeln!(out, "{:#}", Value::from(list))?;
    }
    if failed > 0 {
        Err(format!("{failed} of {} files failed", inputs.len()).into())
    } else {
        Ok(())
    }
}

pub fn facts(texture: &Texture) -> Result<Vec<(&'static str, Value)>> {
    let (format, shape, metadata) = (texture.format(), texture.shape(), texture.metadata());
    let flipped: String =
        "xyz".chars().zip(metadata.flipped).filter_map(|(axis, is)| is.then_some(axis)).collect();
    let mut bytes = 0;
    for level in 0..shape.levels {
        bytes += texture.blocks(level, 0, 0)?.len() * shape.layers as usize * shape.faces as usize;
    }
    let pairs = metadata.pairs.iter().map(|(key, value)| {
        let text = str::from_utf8(value.strip_suffix(b"\0").unwrap_or(value)).ok();
        let text =
            text.filter(|text| !text.chars().any(|it| it.is_control() && !it.is_whitespace()));
        (key.as_str(), text.map_or_else(|| json!(value), Value::from))
    });
    Ok(vec![
        ("format", json!(format.name())),
        ("width", json!(shape.extent.width)),
        ("height", json!(shape.extent.height)),
        ("depth", json!(shape.extent.depth)),
        ("levels", json!(shape.levels)),
        ("layers", json!(shape.layers)),
        ("faces", json!(shape.faces)),
        ("is_array", json!(shape.is_array)),
        ("is_1d", json!(shape.is_1d)),
        ("bytes", json!(bytes)),
        ("premultiplied", json!(metadata.premultiplied)),
        ("swizzle", json!(metadata.swizzle.to_string())),
        ("flipped", json!(flipped)),
        ("color_primaries", json!(metadata.color_primaries)),
        ("transfer_function", json!(metadata.transfer_function)),
        ("pairs", pairs.collect()),
    ])
}

fn print(facts: &[(&str, Value)], out: &mut impl Write) -> Result {
    for (name, value) in facts {
        match value.as_str() {
            Some("") => writeln!(out, "{name:19}none")?,
            Some(text) => writeln!(out, "{name:19}{text}")?,
            None => writeln!(out, "{name:19}{value}")?,
        }
    }
    Ok(())
}
