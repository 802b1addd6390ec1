//! Digests of the oracles' texels. The library decodes nothing here, so it cannot sway them.

use std::cell::LazyCell;
use std::fmt::Write;

use anyhow::{Result, anyhow};
use texblock_inputs::{Digest, DigestInputs};

use crate::departures;
use crate::library::Format;
use crate::oracles::{Check, Slot};

const HEADING: &str = "\
# What the oracles decode, for tests/decode_digests.rs. Do not edit. When the inputs change, run
#     conformance/run --write-digests tests/decode_digests.txt
# A line has the format, the oracle, the sample type, the decode rules that must agree, and the hash.
#
";

pub fn of(formats: &[Format], oracles: &mut [Slot]) -> Result<String> {
    let (mut heading, mut lines) = (HEADING.to_owned(), String::new());
    let present = oracles.iter_mut().map(|Slot { name, oracle }| match oracle {
        Ok(oracle) => Ok((*name, oracle)),
        Err(error) => Err(anyhow!("digests need {name}: {error:#}")),
    });
    for (name, oracle) in present.collect::<Result<Vec<_>>>()? {
        writeln!(heading, "# {name}: {}", oracle.version())?;
        for format in formats {
            let inputs = LazyCell::new(|| DigestInputs::new(format));
            for Check { sample, rules, .. } in oracle.checks(format) {
                let mut digest = Digest {
                    format: (**format).clone(),
                    oracle: name.to_owned(),
                    sample,
                    rules: rules.iter().map(|rules| rules.name().to_owned()).collect(),
                    without: departures::of(name, format)
                        .filter_map(|it| it.feature.map(str::to_owned))
                        .collect(),
                    hash: 0,
                };
                digest.hash =
                    digest.compute(&inputs, |image| oracle.decode(format, image, sample))?;
                writeln!(lines, "{digest}")?;
            }
        }
    }
    Ok(heading + &lines)
}
