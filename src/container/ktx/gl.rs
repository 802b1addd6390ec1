//! How OpenGL describes uncompressed texels: a format for the channels, and a type for their bits.

use crate::format::{Numeric, Packing};
use crate::{Format, Swizzle};

const RED: u32 = 0x1903;
const RG: u32 = 0x8227;
const RGB: u32 = 0x1907;
const RGBA: u32 = 0x1908;
const UNSIGNED_BYTE: u32 = 0x1401;
/// Four bytes that are packed into one word.
const BYTES_FROM_TOP: u32 = 0x8035;
const BYTES_FROM_BOTTOM: u32 = 0x8367;

/// Each format, its channels, and the format that has them in the usual order.
const FORMATS: &[(u32, &[u8], u32)] = &[
    (RED, b"r", RED),
    (RG, b"rg", RG),
    (RGB, b"rgb", RGB),
    (RGBA, b"rgba", RGBA),
    (0x80E0, b"bgr", RGB),
    (0x80E1, b"bgra", RGBA),
    (0x1906, b"a", 0x1906),
    (0x1909, b"l", 0x1909),
    (0x190A, b"la", 0x190A),
];

/// Each type, the widths of its channels, whether the first has the highest bits, and its numbers.
const TYPES: &[(u32, &[u32], bool, Numeric)] = &[
    (UNSIGNED_BYTE, &[8; 4], false, Numeric::Unorm),
    (0x1400, &[8; 4], false, Numeric::Snorm),
    (0x1403, &[16; 4], false, Numeric::Unorm),
    (0x1402, &[16; 4], false, Numeric::Snorm),
    (0x140B, &[16; 4], false, Numeric::Sfloat),
    (0x8D61, &[16; 4], false, Numeric::Sfloat),
    (0x1406, &[32; 4], false, Numeric::Sfloat),
    (0x8363, &[5, 6, 5], true, Numeric::Unorm),
    (0x8364, &[5, 6, 5], false, Numeric::Unorm),
    (0x8033, &[4; 4], true, Numeric::Unorm),
    (0x8365, &[4; 4], false, Numeric::Unorm),
    (0x8034, &[5, 5, 5, 1], true, Numeric::Unorm),
    (0x8366, &[5, 5, 5, 1], false, Numeric::Unorm),
    (BYTES_FROM_TOP, &[8; 4], true, Numeric::Unorm),
    (BYTES_FROM_BOTTOM, &[8; 4], false, Numeric::Unorm),
    (0x8368, &[10, 10, 10, 2], false, Numeric::Unorm),
    (0x8C3B, &[11, 11, 10], false, Numeric::Ufloat),
    (0x8C3E, &[9, 9, 9, 5], false, Numeric::Ufloat),
];

/// The internal formats of alpha and luminance bytes, by their format and by whether they are sRGB.
const LEGACY: &[(u32, u32, bool)] = &[
    (0x803C, 0x1906, false),
    (0x8040, 0x1909, false),
    (0x8045, 0x190A, false),
    (0x8C47, 0x1909, true),
    (0x8C45, 0x190A, true),
];

/// The header's fields that name a format.
#[derive(Clone, Copy)]
pub struct Names {
    pub kind: u32,
    pub format: u32,
    pub internal: u32,
    pub base: u32,
}

impl Names {
    /// `glTypeSize`: the bytes that another byte order reverses together.
    pub fn type_size(self, format: Format) -> usize {
        if matches!(self.kind, BYTES_FROM_TOP | BYTES_FROM_BOTTOM) {
            4
        } else {
            format.word_bytes()
        }
    }

    pub fn read(self) -> Option<(Format, Swizzle)> {
        if self.kind == 0 {
            let format = Format::from_gl_format(self.internal).filter(|it| it.is_compressed());
            return Some((format?, Swizzle::default()));
        }
        let &(_, letters, _) = FORMATS.iter().find(|(known, ..)| *known == self.format)?;
        let &(_, widths, from_top, numeric) =
            TYPES.iter().find(|(known, ..)| *known == self.kind)?;
        let shares_exponent = widths[0] == 9 && letters == b"rgb";
        let mut packing = Packing::new(if shares_exponent { b"rgbe" } else { letters }, widths);
        if from_top {
            packing.0.reverse();
        }
        let is_srgb = matches!(self.internal, 0x8C40..=0x8C47 | 0x8FBD | 0x8FBE);
        packing.format(if is_srgb { Numeric::Srgb } else { numeric })
    }

    /// The names that read back as this format and swizzle.
    pub fn of(format: Format, swizzle: Swizzle) -> Option<Self> {
        if format.is_compressed() {
            let base = FORMATS[format.channels() - 1].0;
            let names = Self { kind: 0, format: 0, internal: format.gl_format()?, base };
            return (swizzle == Swizzle::default()).then_some(names);
        }
        // The internal format has no order of channels, so that of any format with the same bits serves.
        let sorted = |format: Format| {
            let mut fields = format.packing()?.0;
            fields.sort_unstable();
            Some((fields, format.numeric()))
        };
        let usual = Format::all()
            .filter(|&other| sorted(other) == sorted(format))
            .find_map(Format::gl_format)?;
        let mut all = TYPES.iter().flat_map(|&(kind, ..)| {
            FORMATS.iter().filter_map(move |&(name, letters, base)| {
                let legacy = LEGACY
                    .iter()
                    .find(|it| (it.1, it.2, kind) == (name, format.is_srgb(), UNSIGNED_BYTE));
                let internal = if letters.contains(&b'r') { usual } else { legacy?.0 };
                Some(Self { kind, format: name, internal, base })
            })
        });
        all.find(|names| names.read() == Some((format, swizzle)))
    }
}
