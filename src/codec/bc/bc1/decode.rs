//! A colour block's four entries, and each texel's choice among them.

use super::{BITS, Block, Fourth, HALVES, THIRDS};
use crate::Rules;
use crate::codec::bc::rounding::{interpolate, interpolate_exactly};
use crate::codec::line::Palette;
use crate::codec::texels::extend;
use crate::simd::{F32, I16, Mask, Select, Simd, each, pick};

impl<S: Simd> Block<S> {
    /// The entries as red, green, blue and alpha from 0 to 255.
    #[inline(always)]
    pub fn entries(&self, fourth: Fourth, rules: Rules) -> [[I16<S>; 4]; 4] {
        let s = self.colours[0].simd();
        self.arrange(
            fourth,
            [I16::splat(s, 0), I16::splat(s, 255)],
            #[inline(always)]
            |palette, c, step| {
                let codes = self.codes(c);
                if rules == Rules::Spec {
                    return palette.ramp(c, codes).at(I16::splat(s, step));
                }
                // Drivers first widen the codes to 8 bits, by repeating their top bits.
                let ends = each!(|end| extend(codes[end], BITS[c]));
                if step % palette.top == 0 {
                    ends[usize::from(step > 0)]
                } else {
                    interpolate(rules, ends, step, palette.top)
                }
            },
        )
    }

    /// The entries as the specification's real numbers.
    #[inline(always)]
    pub fn exact_entries(&self, fourth: Fourth) -> [[F32<S>; 4]; 4] {
        let s = self.colours[0].simd();
        self.arrange(
            fourth,
            [F32::splat(s, 0.0), F32::splat(s, 1.0)],
            #[inline(always)]
            |palette, c, step| {
                interpolate_exactly(self.codes(c), palette.max_code(c), step, palette.top)
            },
        )
    }

    /// Puts `value(palette, channel, step)` in the order of the selectors.
    #[inline(always)]
    fn arrange<T: Select<S>>(
        &self,
        fourth: Fourth,
        [zero, one]: [T; 2],
        value: impl Fn(&Palette, usize, i16) -> T,
    ) -> [[T; 4]; 4] {
        let thirds =
            self.descends() | Mask::splat(self.colours[0].simd(), fourth == Fourth::Colour);
        let black = [zero, zero, zero, if fourth == Fourth::Transparent { zero } else { one }];
        macro_rules! entry {
            ($palette:expr, $step:expr) => {
                [
                    value(&$palette, 0, $step),
                    value(&$palette, 1, $step),
                    value(&$palette, 2, $step),
                    one,
                ]
            };
        }
        [
            entry!(THIRDS, 0),
            entry!(THIRDS, 3),
            thirds.select(entry!(THIRDS, 1), entry!(HALVES, 1)),
            thirds.select(entry!(THIRDS, 2), black),
        ]
    }

    /// The entry that a texel selects.
    #[inline(always)]
    pub fn pick<T: Select<S>>(&self, entries: &[T; 4], texel: usize) -> T {
        let (word, at) = (self.selectors[texel / 8], texel as u32 % 8 * 2);
        pick([word.bit(at), word.bit(at + 1)], entries)
    }
}
