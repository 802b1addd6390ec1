//! A footprint's grids, block modes and partition patterns, built when an encoder first needs them.

use std::sync::OnceLock;

use super::basis::Basis;
use super::effort::Patterns;
use super::grids::Infill;
use super::peaks::Levels;
use super::tour::Tour;
use crate::codec::astc::block::{MAX_COLOUR_VALUES, MAX_PARTITIONS};
use crate::codec::astc::block_mode::{BlockMode, Grid};
use crate::codec::astc::footprint::{Footprint, MAX_TEXELS};
use crate::codec::astc::pack::colour_sequence;
use crate::codec::astc::partitions::spacing;
use crate::codec::astc::sequence::Range;
use crate::simd::InstructionSet;

/// The most grids that a footprint has.
pub(super) const MAX_GRIDS: usize = 96;

pub(super) struct Tables {
    pub footprint: Footprint,
    /// Each texel's place on the ramps of a partition pattern.
    pub positions: Vec<[i16; 3]>,
    /// In order of width, then height, then depth.
    pub infills: Vec<Infill>,
    /// For each axis and number of points.
    pub bases: [Vec<Basis>; 3],
    /// For each value of the first 11 bits that is a mode, the number of its grid.
    pub grid_of: [u8; 2048],
    /// The ranges that a full grid can have, with one plane and with two. They are the first few.
    pub full_levels: [Vec<Levels>; 2],
    menus: Vec<Vec<Mode>>,
    tours: [[OnceLock<Tour>; 2]; MAX_PARTITIONS - 1],
}

/// What fixes the bits that a block mode leaves for each colour value.
#[derive(Clone, Copy)]
pub(super) struct Budget {
    pub dual_plane: bool,
    pub partitions: usize,
    pub values: usize,
    pub mixed: bool,
}

/// A block mode that fits a budget.
#[derive(Clone, Copy)]
pub(super) struct Mode {
    pub field: i16,
    pub grid: u8,
    /// The number of its range of weights, if its grid is full.
    pub full_range: Option<u8>,
    /// The bits that it leaves unused, beyond those that the best mode does.
    pub waste: u8,
    /// The distance between levels, squared: as a share of the line, and in 8-bit values.
    pub weight_step_squared: f32,
    pub colour_step_squared: f32,
}

impl Budget {
    const COUNT: usize = 4 * MAX_PARTITIONS * MAX_COLOUR_VALUES / 2;

    #[inline(always)]
    fn number(self) -> usize {
        let shape = (self.values / 2 - 1) * MAX_PARTITIONS + self.partitions - 1;
        4 * shape + 2 * usize::from(self.dual_plane) + usize::from(self.mixed)
    }

    fn numbered(number: usize) -> Self {
        let (partitions, values) =
            (number / 4 % MAX_PARTITIONS + 1, number / 4 / MAX_PARTITIONS * 2 + 2);
        Self { dual_plane: number & 2 != 0, partitions, values, mixed: number & 1 != 0 }
    }
}

impl Tables {
    pub fn of(footprint: Footprint) -> &'static Self {
        // No two footprints have the same number of texels and the same depth.
        static ALL: [[OnceLock<Box<Tables>>; MAX_TEXELS + 1]; 2] =
            [const { [const { OnceLock::new() }; _] }; _];
        ALL[usize::from(footprint.is_3d())][footprint.texels()]
            .get_or_init(|| Box::new(Self::new(footprint)))
    }

    fn new(footprint: Footprint) -> Self {
        let modes =
            (0..2048).filter_map(|field| Some((field, BlockMode::unpack(field, footprint)?)));
        let mut modes: Vec<_> = modes.collect();
        let key = |mode: &BlockMode| (mode.grid.0, mode.dual_plane, mode.weights.range.0);
        modes.sort_by_key(|(_, mode)| key(mode));
        modes.dedup_by_key(|(_, mode)| key(mode));

        let (mut grids, mut grid_of) = (Vec::<Grid>::new(), [0; 2048]);
        for &(field, mode) in &modes {
            if grids.last() != Some(&mode.grid) {
                grids.push(mode.grid);
            }
            grid_of[field] = grids.len() as u8 - 1;
        }
        let infills: Vec<_> = grids.into_iter().map(|grid| Infill::new(footprint, grid)).collect();
        let positions =
            footprint.positions().map(|at| at.map(|at| (at * spacing(footprint)) as i16));
        Self {
            footprint,
            positions: positions.collect(),
            bases: footprint
                .0
                .map(|side| (0..=side).map(|points| Basis::new(side, points)).collect()),
            menus: (0..Budget::COUNT)
                .map(|k| menu(&modes, &grid_of, &infills, Budget::numbered(k)))
                .collect(),
            full_levels: [false, true].map(|dual_plane| {
                let full = modes.iter().filter(|&&(field, mode)| {
                    infills[usize::from(grid_of[field])].is_full() && mode.dual_plane == dual_plane
                });
                let count = full.map(|(_, mode)| mode.weights.range.0 + 1).max().unwrap_or(0);
                (0..count).map(|range| Levels::new(Range(range))).collect()
            }),
            infills,
            grid_of,
            tours: Default::default(),
        }
    }

    /// The modes that fit a budget, the least wasteful first.
    #[inline(always)]
    pub fn menu(&self, budget: Budget) -> &[Mode] {
        self.menus.get(budget.number()).map_or(&[], Vec::as_slice)
    }

    /// The patterns with 2 to 4 partitions: all, or a few with short borders.
    pub fn tour(&self, set: InstructionSet, partitions: usize, patterns: Patterns) -> &Tour {
        let few = patterns != Patterns::All;
        let tour = &self.tours[partitions - 2][usize::from(few)];
        tour.get_or_init(|| Tour::new(set, self.footprint, &self.positions, partitions, few))
    }
}

fn menu(
    modes: &[(usize, &BlockMode)],
    grid_of: &[u8; 2048],
    infills: &[Infill],
    budget: Budget,
) -> Vec<Mode> {
    let Budget { dual_plane, partitions, values, mixed } = budget;
    if !(2 * partitions..=8 * partitions).contains(&values) || (mixed && partitions == 1) {
        return Vec::new();
    }
    let square = |step: f32| step * step;
    let fitting = modes.iter().filter(|(_, mode)| mode.dual_plane == dual_plane).filter_map(
        |&(field, mode)| {
            let (colours, spare) = colour_sequence(mode, partitions, values, mixed)?;
            let grid = grid_of[field];
            Some(Mode {
                field: field as i16,
                grid,
                full_range: infills[usize::from(grid)].is_full().then_some(mode.weights.range.0),
                waste: spare as u8,
                // Fitted ends lie inside the outermost texels, so the steps are shorter than `levels - 1` gives.
                weight_step_squared: square(1.0 / (mode.weights.range.levels() as f32 - 0.15)),
                colour_step_squared: square(255.0 / (colours.range.levels() - 1) as f32),
            })
        },
    );
    let mut menu: Vec<_> = fitting.collect();
    let least = menu.iter().map(|mode| mode.waste).min().unwrap_or(0);
    menu.iter_mut().for_each(|mode| mode.waste -= least);
    menu.sort_by_key(|mode| mode.waste);
    menu
}
