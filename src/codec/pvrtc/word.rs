//! The layout of a 64-bit word: modulation data, colour A and colour B, from the lowest bit up.

use super::Version;
use crate::simd::{I16, Mask, Simd, each};

/// Red, green and blue in 5 bits, and alpha in 4.
pub(super) type Colour<S> = [I16<S>; 4];

/// One word in each lane.
#[derive(Clone, Copy)]
pub(super) struct Word<S: Simd> {
    /// A and B.
    pub colours: [Colour<S>; 2],
    /// The modulation data of the upper two rows and of the lower two.
    pub modulation: [I16<S>; 2],
    /// The flag M, which selects the second meaning of the modulation data.
    pub mode: Mask<S>,
    /// PVRTC2's flag H: there is no blending between this word's centre and those of the words to
    /// its right and below.
    pub hard: Mask<S>,
}

impl<S: Simd> Word<S> {
    /// With no modulation and no flags.
    #[inline(always)]
    pub fn of(colours: [Colour<S>; 2]) -> Self {
        let s = colours[0][0].simd();
        let none = Mask::splat(s, false);
        Self { colours, modulation: [I16::splat(s, 0); 2], mode: none, hard: none }
    }

    #[inline(always)]
    pub fn unpack([upper, lower, a, b]: [I16<S>; 4], version: Version) -> Self {
        let second = version == Version::Two;
        // PVRTC2 takes A's opacity flag for H, and lets B's alpha reach 15 in return.
        let colours = [
            colour(a, if second { b } else { a }.bit(15), 1, 0),
            colour(b, b.bit(15), 0, second.into()),
        ];
        let hard = a.bit(15) & Mask::splat(a.simd(), second);
        Self { colours, modulation: [upper, lower], mode: a.bit(0), hard }
    }

    /// Whether A and B are stored as opaque. In PVRTC2 only A's alpha tells, as B's may be 15 either way.
    #[inline(always)]
    pub fn opacity(&self, version: Version) -> [Mask<S>; 2] {
        each!(|k| self.colours[if version == Version::Two { 0 } else { k }][3].eq(15))
    }

    /// The inverse of [`Self::unpack`], for colours that the format has.
    #[inline(always)]
    pub fn pack(&self, version: Version) -> [I16<S>; 4] {
        let opaque = self.opacity(version);
        let [a, b] = each!(|k| {
            let [r, g, b, a] = self.colours[k];
            let translucent = (a >> 1 << 12) | (r >> 1 << 8) | (g >> 1 << 4) | (b >> 1);
            opaque[k].select((r << 10) | (g << 5) | b, translucent)
        });
        let flag = if version == Version::Two { self.hard } else { opaque[0] };
        let a = (a & !1) | self.mode.then(1) | flag.then(i16::MIN);
        [self.modulation[0], self.modulation[1], a, b | opaque[1].then(i16::MIN)]
    }
}

/// Reads RGB 555 or ARGB 3444, where blue has given up its `lost` lowest bits to a flag.
#[inline(always)]
fn colour<S: Simd>(bits: I16<S>, opaque: Mask<S>, lost: u32, alpha_padding: i16) -> Colour<S> {
    let alpha = ((bits >> 11) & 0b1110) | alpha_padding;
    opaque.select(
        [
            channel(bits, 10, 5),
            channel(bits, 5, 5),
            channel(bits, lost, 5 - lost),
            I16::splat(bits.simd(), 15),
        ],
        [channel(bits, 8, 4), channel(bits, 4, 4), channel(bits, lost, 4 - lost), alpha],
    )
}

/// `count` bits from bit `low` up, widened to 5 by repeating the top ones.
#[inline(always)]
fn channel<S: Simd>(bits: I16<S>, low: u32, count: u32) -> I16<S> {
    let code = (bits >> low) & ((1 << count) - 1);
    if count == 5 { code } else { (code << (5 - count)) | (code >> (2 * count - 5)) }
}

/// The 8-bit channels of a colour that has `fraction` (at least 4) more bits below its own.
#[inline(always)]
pub(super) fn to_bytes<S: Simd>(colour: Colour<S>, fraction: u32) -> [I16<S>; 4] {
    each!(|c| {
        let bits = if c == 3 { 4 } else { 5 };
        (colour[c] >> (bits + fraction - 8)) + (colour[c] >> (2 * bits + fraction - 8))
    })
}
