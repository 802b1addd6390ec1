//! The fields of a transformed or a predicted block, and the texels that they stand for.

use super::bits::{Reader, Streams, Writer};
use super::rice::{Context, fold, unfold};
use super::texels::Texels;
use super::zigzag::{LAST_DIAGONAL, places};
use super::{Size, Square, predict, transform};
use crate::simd::{I16, Mask, Simd, vectorized};

pub(super) const SCALE_BITS: i16 = 6;
pub(super) const LAST_BITS: i16 = 4;
pub(super) const SEED_BITS: i16 = 3;

#[derive(Clone, Copy)]
pub(super) struct Plane<S: Simd> {
    /// Says how large a step between levels is.
    pub scale: I16<S>,
    /// The levels on later diagonals are 0, and are not stored.
    pub last: I16<S>,
    /// The code's first guess at the size of the levels.
    pub seed: I16<S>,
    pub levels: Square<S>,
}

pub(super) struct Block<S: Simd> {
    pub size: Size,
    pub is_predicted: Mask<S>,
    /// Where the fourth plane is stored. Elsewhere alpha is 255.
    pub has_alpha: Mask<S>,
    pub planes: [Plane<S>; 4],
}

impl<S: Simd> Block<S> {
    #[inline(always)]
    pub fn new(s: S, size: Size) -> Self {
        let (zero, never) = (I16::splat(s, 0), Mask::splat(s, false));
        let planes = [Plane { scale: zero, last: zero, seed: zero, levels: [zero; 64] }; 4];
        Self { size, is_predicted: never, has_alpha: never, planes }
    }

    /// The planes that any lane has.
    #[inline(always)]
    pub fn count(&self) -> usize {
        if self.has_alpha.any() { 4 } else { self.size.channels.min(3) }
    }

    /// The lanes that have a plane.
    #[inline(always)]
    pub fn has(&self, plane: usize) -> Mask<S> {
        self.has_alpha | Mask::splat(self.planes[0].scale.simd(), plane < 3)
    }

    /// The bits of a symbol that is stored plainly.
    #[inline(always)]
    pub fn width(&self, plane: usize) -> I16<S> {
        let scale = self.planes[plane].scale;
        self.is_predicted.select(I16::splat(scale.simd(), 9), -transform::octave(scale) + 14)
    }

    /// The bits of the mode, the flag for alpha and the scales.
    #[inline(always)]
    pub fn header_bits(&self) -> I16<S> {
        let mut bits =
            self.is_predicted.then(1) + 1 + i16::from(self.size.channels == 4) + SCALE_BITS;
        for plane in 1..self.count() {
            bits += self.has(plane).then(self.has_own_scale(plane).then(SCALE_BITS) + 1);
        }
        bits
    }

    #[inline(always)]
    fn has_own_scale(&self, plane: usize) -> Mask<S> {
        !self.planes[plane].scale.eq(self.planes[plane - 1].scale)
    }

    pub fn pack(&self, s: S, streams: &mut Streams) {
        vectorized!(s, {
            let (mut writer, all, one) =
                (streams.writer(s), Mask::splat(s, true), I16::splat(s, 1));
            writer.put(all, self.is_predicted.then(0b10), self.is_predicted.then(1) + 1);
            if self.size.channels == 4 {
                writer.put(all, self.has_alpha.then(1), one);
            }
            for number in 0..self.count() {
                let (plane, mut has_scale) = (&self.planes[number], self.has(number));
                if number > 0 {
                    has_scale = has_scale & self.has_own_scale(number);
                    writer.put(self.has(number), has_scale.then(1), one);
                }
                writer.put(has_scale, plane.scale, I16::splat(s, SCALE_BITS));
                plane.pack(&mut writer, self.has(number), self.width(number));
            }
            writer.finish();
        })
    }

    /// Gives the lanes whose blocks are palettes, for which the fields mean nothing.
    #[inline(always)]
    pub fn unpack(&mut self, s: S, reader: &mut Reader<S>) -> Mask<S> {
        let is_other = reader.take(I16::splat(s, 1));
        let is_palette = reader.take(is_other).eq(1);
        self.is_predicted = is_other.eq(1) & !is_palette;
        self.has_alpha = reader.take((!is_palette).then(i16::from(self.size.channels == 4))).eq(1);
        let mut scale = I16::splat(s, 0);
        for number in 0..self.count() {
            let wanted = self.has(number) & !is_palette;
            let has_scale = if number > 0 { reader.take(wanted.then(1)).eq(1) } else { wanted };
            scale = has_scale.select(reader.take(has_scale.then(SCALE_BITS)), scale);
            self.planes[number].scale = scale;
            let width = self.width(number);
            self.planes[number].unpack(reader, wanted, width);
        }
        is_palette
    }

    pub fn reconstruct(&self, s: S, texels: &mut Texels<S>) {
        vectorized!(s, {
            let planes = &self.planes[..self.count()];
            if (!self.is_predicted).any() {
                transform::inverse(planes, texels);
            }
            if self.is_predicted.any() {
                for (number, plane) in planes.iter().enumerate() {
                    predict::walk(
                        number,
                        planes.len(),
                        self.is_predicted,
                        texels,
                        #[inline(always)]
                        |place, _| plane.levels[place] * (plane.scale + 1),
                    );
                }
            }
            for alpha in &mut texels[3] {
                *alpha = self.has_alpha.select(*alpha, I16::splat(s, 255));
            }
        })
    }

    /// Takes some lanes of another block, which has alpha in the same lanes.
    #[inline(always)]
    pub fn adopt(&mut self, lanes: Mask<S>, other: &Self) {
        if !lanes.any() {
            return;
        }
        self.is_predicted = lanes.select(other.is_predicted, self.is_predicted);
        for (own, other) in self.planes.iter_mut().zip(&other.planes[..other.count()]) {
            [own.scale, own.last, own.seed] = lanes
                .select([other.scale, other.last, other.seed], [own.scale, own.last, own.seed]);
            for (own, &other) in own.levels.iter_mut().zip(&other.levels) {
                *own = lanes.select(other, *own);
            }
        }
    }
}

impl<S: Simd> Plane<S> {
    #[inline(always)]
    fn pack(&self, writer: &mut Writer<S>, wanted: Mask<S>, width: I16<S>) {
        let s = width.simd();
        writer.put(wanted, fold(self.levels[0]), width);
        writer.put(wanted, self.last, I16::splat(s, LAST_BITS));
        writer.put(wanted & self.last.gt(0), self.seed, I16::splat(s, SEED_BITS));
        let mut context = Context::new(self.seed, width);
        for diagonal in 1..=LAST_DIAGONAL {
            let wanted = wanted & self.last.gt(diagonal - 1);
            if !wanted.any() {
                break;
            }
            for place in places(diagonal) {
                let symbol = fold(self.levels[place.index()]);
                context.code(place).write(writer, wanted, symbol);
                context.record(place, symbol);
            }
        }
    }

    #[inline(always)]
    fn unpack(&mut self, reader: &mut Reader<S>, wanted: Mask<S>, width: I16<S>) {
        self.levels.fill(I16::splat(width.simd(), 0));
        self.levels[0] = unfold(reader.take(wanted.then(width)));
        self.last = reader.take(wanted.then(LAST_BITS));
        self.seed = reader.take(self.last.gt(0).then(SEED_BITS));
        let mut context = Context::new(self.seed, width);
        for diagonal in 1..=LAST_DIAGONAL {
            let wanted = self.last.gt(diagonal - 1);
            if !wanted.any() {
                break;
            }
            for place in places(diagonal) {
                let symbol = context.code(place).read(reader, wanted);
                context.record(place, symbol);
                self.levels[place.index()] = unfold(symbol);
            }
        }
    }
}
