//! ETC1, ETC2 and EAC: the ETC chapters of the Khronos Data Format Specification.
//!
//! A block is made of 8-byte parts: a colour part (`colour`), or a one-channel part (`eac`) that
//! holds alpha, red or green. `decode` and `encode` put them together.

mod bits;
mod colour;
mod decode;
mod eac;
mod encode;
#[cfg(test)]
mod tests;

use super::{BlockDecoder, BlockEncoder, EncodeOptions, Family, Rules};
use crate::Format;
use crate::format::Scheme;

pub(super) const FAMILY: Family = Family { encoder, decoder };

fn encoder(format: Format, options: &EncodeOptions) -> Option<Box<dyn BlockEncoder>> {
    Some(match format.scheme() {
        Scheme::Etc1 | Scheme::Etc2 => Box::new(encode::Colours::new(format, options)),
        Scheme::Eac => Box::new(encode::Channels::new(format, options)),
        _ => return None,
    })
}

fn decoder(format: Format, rules: Rules) -> Option<Box<dyn BlockDecoder>> {
    Some(match format.scheme() {
        // ETC2 only gives a meaning to blocks that ETC1 leaves undefined, so one decoder reads both.
        Scheme::Etc1 | Scheme::Etc2 => Box::new(decode::Colours(Alpha::of(format))),
        Scheme::Eac => {
            let (green, signed) = (format.channels() == 2, format.is_signed());
            Box::new(decode::Channels { green, signed, rules })
        }
        _ => return None,
    })
}

/// Where a colour format's alpha comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Alpha {
    Opaque,
    /// The colour part may give up an entry for transparent black.
    Punchthrough,
    /// A one-channel part comes before the colour part.
    Smooth,
}

impl Alpha {
    fn of(format: Format) -> Self {
        match (format.channels(), format.block_bytes()) {
            (3, _) => Self::Opaque,
            (_, 8) => Self::Punchthrough,
            _ => Self::Smooth,
        }
    }
}
