//! The ways to code a block that the encoder tells apart. Each has a queue of its own.

use crate::codec::bc::bc7::block::{MODES, Mode, PBits};
use crate::codec::line::Palette;

/// What a variant does about alpha.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Alpha {
    /// It is fitted like any channel.
    Fitted,
    /// It decodes to exactly this, 0 or 255, which fixes the p-bits in a mode that stores alpha.
    Fixed(u8),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Variant {
    Mode0,
    Mode1,
    Mode2,
    Mode3,
    /// Mode 3 for texels at the thirds of one line, which both subsets follow.
    Mode3Stepped,
    /// Mode 4 with 3-bit indices for its single channel.
    Mode4FineSingle,
    /// Mode 4 with 3-bit indices for the other three.
    Mode4FineColour,
    Mode5,
    Mode6,
    Mode6Opaque,
    Mode6Clear,
    Mode7,
    Mode7Clear,
}

impl Variant {
    pub const ALL: [Self; 13] = [
        Self::Mode0,
        Self::Mode1,
        Self::Mode2,
        Self::Mode3,
        Self::Mode3Stepped,
        Self::Mode4FineSingle,
        Self::Mode4FineColour,
        Self::Mode5,
        Self::Mode6,
        Self::Mode6Opaque,
        Self::Mode6Clear,
        Self::Mode7,
        Self::Mode7Clear,
    ];

    pub const fn number(self) -> usize {
        [0, 1, 2, 3, 3, 4, 4, 5, 6, 6, 6, 7, 7][self as usize]
    }

    pub const fn mode(self) -> &'static Mode {
        &MODES[self.number()]
    }

    /// The block's index selection bit.
    pub const fn selector(self) -> bool {
        matches!(self, Self::Mode4FineColour)
    }

    pub const fn alpha(self) -> Alpha {
        match self {
            Self::Mode0
            | Self::Mode1
            | Self::Mode2
            | Self::Mode3
            | Self::Mode3Stepped
            | Self::Mode6Opaque => Alpha::Fixed(255),
            Self::Mode6Clear | Self::Mode7Clear => Alpha::Fixed(0),
            _ => Alpha::Fitted,
        }
    }

    /// The palette of the colour lines, alpha included where it shares their indices.
    #[inline(always)]
    pub const fn palette(self) -> Palette {
        let mode = self.mode();
        let parities: &[[i16; 2]] = match (mode.p_bits, self.alpha()) {
            (PBits::None, _) => &[],
            (_, Alpha::Fixed(0)) => &[[0, 0]],
            (_, Alpha::Fixed(_)) if mode.alpha_bits > 0 => &[[1, 1]],
            (PBits::PerSubset, _) => &[[0, 0], [1, 1]],
            (PBits::PerEndpoint, _) => &[[0, 0], [1, 1], [0, 1], [1, 0]],
        };
        Palette::replicated(mode.code_bits(0), parities, mode.index_bits[self.selector() as usize])
    }

    /// The palette of the channel that has indices of its own, in modes 4 and 5.
    pub const fn single_palette(self) -> Palette {
        Palette::replicated(
            self.mode().alpha_bits,
            &[],
            self.mode().index_bits[!self.selector() as usize],
        )
    }
}
