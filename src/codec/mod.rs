//! Encoding and decoding: tiling and threads, once, and then a folder for each family of formats.

// A build with few families leaves some of the machinery unused.
#![cfg_attr(
    not(all(
        feature = "astc",
        feature = "bc",
        feature = "etc",
        feature = "fixed",
        feature = "pvrtc"
    )),
    allow(dead_code)
)]

#[cfg(feature = "astc")]
mod astc;
mod backlog;
#[cfg(feature = "bc")]
mod bc;
mod best;
mod decoder;
mod encoder;
#[cfg(feature = "etc")]
mod etc;
#[cfg(feature = "fixed")]
mod fixed;
mod grid;
mod later;
mod line;
mod options;
mod plain;
#[cfg(feature = "pvrtc")]
mod pvrtc;
mod repeats;
mod schedule;
mod sift;
mod source;
#[cfg(test)]
mod testing;
mod texels;
mod tile;
mod twins;

pub use decoder::Decoder;
pub use encoder::Encoder;
pub use options::{DecodeMode, DecodeOptions, Effort, EncodeOptions, Rules};
pub use schedule::Schedule;

use crate::Format;
use crate::error::{Error, Result, ensure, error};
use crate::pixels::{SampleType, TexelType};
use crate::simd::InstructionSet;
use grid::{Grid, Run};
use source::Source;
use tile::TileMut;

/// One format's encoder, set up for an effort and weights.
trait BlockEncoder: Send + Sync {
    /// The texels it wants from an image that has samples of this type.
    fn texel_type(&self, source: SampleType) -> TexelType;

    /// Builds any tables that take time or memory, so that asking whether a format has an encoder
    /// costs nothing and encoding does not allocate.
    fn prepare(&self, _: InstructionSet) {}

    /// A number of block rows that it encodes together, and would have to encode again for each task
    /// that had only some of them.
    fn rows_together(&self, _: &Grid) -> usize {
        1
    }

    /// The number of blocks that it needs at once to run at full speed, if that is more than a task has.
    fn blocks_wanted(&self) -> usize {
        0
    }

    /// Fills `blocks`, from the source's block number `first` on.
    fn encode(&self, set: InstructionSet, source: &Source, first: usize, blocks: &mut [u8]);
}

/// One format's decoder, set up for a set of rules.
trait BlockDecoder: Send + Sync {
    /// The texels it gives for an image that has samples of this type.
    fn texel_type(&self, target: SampleType) -> TexelType;

    /// Fills the tile, with as many blocks as it is wide.
    fn decode(&self, set: InstructionSet, run: &Run, tile: &mut TileMut);
}

/// A family's way to make its encoders and decoders; `None` for a format that is not its own.
struct Family {
    encoder: fn(Format, &EncodeOptions) -> Option<Box<dyn BlockEncoder>>,
    decoder: fn(Format, Rules) -> Option<Box<dyn BlockDecoder>>,
}

const FAMILIES: &[Family] = &[
    plain::FAMILY,
    #[cfg(feature = "astc")]
    astc::FAMILY,
    #[cfg(feature = "bc")]
    bc::FAMILY,
    #[cfg(feature = "etc")]
    etc::FAMILY,
    #[cfg(feature = "fixed")]
    fixed::FAMILY,
    #[cfg(feature = "pvrtc")]
    pvrtc::FAMILY,
];

impl Format {
    /// Whether this build has an [`Encoder`] for the format.
    pub fn can_encode(self) -> bool {
        self.block_encoder(&EncodeOptions::default()).is_some()
    }

    /// Whether this build has a [`Decoder`] for the format.
    pub fn can_decode(self) -> bool {
        self.block_decoder(Rules::default()).is_some()
    }

    /// Whether any of these ASTC blocks needs the HDR profile. A build without the codec cannot tell.
    #[cfg(feature = "containers")]
    pub(crate) fn has_hdr_block(self, _blocks: &[u8]) -> bool {
        #[cfg(feature = "astc")]
        return astc::has_hdr_block(self, _blocks);
        #[cfg(not(feature = "astc"))]
        false
    }

    /// The usual type to decode to: `F16` for HDR, `I8` for snorm, and otherwise `U8`. An uncompressed
    /// format with more bits gives the type that holds them.
    pub fn sample_type(self) -> SampleType {
        if let Some(texel) = self.texel_type() {
            return texel.sample;
        }
        match (self.is_hdr(), self.is_signed()) {
            (true, _) => SampleType::F16,
            (false, true) => SampleType::I8,
            _ if matches!(self, Self::RGB10A2 | Self::BGR10A2) => SampleType::U16,
            (false, false) => SampleType::U8,
        }
    }

    fn block_encoder(self, options: &EncodeOptions) -> Option<Box<dyn BlockEncoder>> {
        FAMILIES.iter().find_map(|family| (family.encoder)(self, options))
    }

    fn block_decoder(self, rules: Rules) -> Option<Box<dyn BlockDecoder>> {
        FAMILIES.iter().find_map(|family| (family.decoder)(self, rules))
    }
}

fn unsupported(format: Format, verb: &str, can: fn(Format) -> bool) -> Error {
    let others: Vec<_> = Format::all().filter(|&other| can(other)).map(Format::name).collect();
    let others = if others.is_empty() { "no format".into() } else { others.join(", ") };
    error!(Unsupported, "this build cannot {verb} {format}; it can {verb} {others}")
}

pub(crate) fn check_normal_map(format: Format, normal_map: bool) -> Result<()> {
    ensure!(
        !normal_map || format.channels() > 1,
        InvalidArgument,
        "{format} has one channel, but a normal map needs two; use bc5, eac-rg11 or ASTC"
    );
    Ok(())
}
