//! What the encoder needs to know of each weight grid of a footprint.

use crate::codec::astc::block_mode::Grid;
use crate::codec::astc::footprint::Footprint;
use crate::codec::astc::infill::taps;
use crate::simd::q15;

/// A grid point's part in a texel's weight, in Q15.
#[derive(Clone, Copy)]
pub(super) struct Part {
    pub point: u8,
    pub share: i16,
}

/// A texel that a grid point has a part in.
#[derive(Clone, Copy)]
pub(super) struct Reach {
    pub texel: u8,
    /// The point's part in the texel, and that over the sum of all its parts, in Q15.
    pub share: i16,
    pub fraction: i16,
    /// The product of those two.
    pub stiffness: i16,
}

/// How a grid's points and a block's texels bear on each other.
pub(super) struct Infill {
    pub grid: Grid,
    /// For each texel.
    pub parts: Vec<[Part; 4]>,
    reaches: Vec<Reach>,
    /// Where each point's reaches end.
    ends: Vec<u16>,
    /// The points, each after its neighbours to the left and above. Going along slants puts
    /// together points that share no texel, on which a processor can work at once.
    pub order: Vec<u8>,
    /// The share of the points' rounding error that survives averaging, up to 1.
    pub noise: f32,
}

impl Infill {
    pub fn new(footprint: Footprint, grid: Grid) -> Self {
        let taps: Vec<_> = footprint.positions().map(|at| taps(footprint, grid, at)).collect();
        let share = |sixteenths: u8| q15(f32::from(sixteenths) / 16.0);
        let squared = |sixteenths: u8| f32::from(sixteenths) * f32::from(sixteenths);
        let mut used: Vec<_> = (0..=u8::MAX)
            .zip(&taps)
            .flat_map(|(texel, taps)| taps.map(|tap| (texel, tap)))
            .collect();
        used.retain(|(_, tap)| tap.sixteenths > 0);
        used.sort_by_key(|(_, tap)| tap.point);

        let (mut reaches, mut ends) = (Vec::with_capacity(used.len()), Vec::new());
        for point in used.chunk_by(|a, b| a.1.point == b.1.point) {
            let total: f32 = point.iter().map(|(_, tap)| f32::from(tap.sixteenths)).sum();
            reaches.extend(point.iter().map(|&(texel, tap)| Reach {
                texel,
                share: share(tap.sixteenths),
                fraction: q15(f32::from(tap.sixteenths) / total),
                stiffness: q15(squared(tap.sixteenths) / (16.0 * total)),
            }));
            ends.push(reaches.len() as u16);
        }
        let squares: f32 = used.iter().map(|(_, tap)| squared(tap.sixteenths)).sum();
        let parts = taps
            .iter()
            .map(|taps| taps.map(|tap| Part { point: tap.point, share: share(tap.sixteenths) }));
        let mut order: Vec<_> = (0..ends.len() as u8).collect();
        let [width, height, _] = grid.0;
        order.sort_by_key(|at| at % width + 2 * (at / width % height) + 4 * (at / width / height));
        Self {
            grid,
            order,
            parts: parts.collect(),
            reaches,
            ends,
            noise: squares / (256 * taps.len()) as f32,
        }
    }

    #[inline(always)]
    pub fn points(&self) -> usize {
        self.ends.len()
    }

    /// Whether each texel has a point of its own.
    #[inline(always)]
    pub fn is_full(&self) -> bool {
        self.points() == self.parts.len()
    }

    #[inline(always)]
    pub fn reach(&self, point: usize) -> &[Reach] {
        let start = point.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.reaches[start.into()..self.ends[point].into()]
    }
}
