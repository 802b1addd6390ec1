//! The PVRTC encoder.
//!
//! Every word's colours depend on its neighbours', so they are found together, by sweeps that
//! alternate between two steps:
//!
//! 1. For fixed images, each word chooses its mode and its texels' weights (`modulate_4bpp`,
//!    `modulate_2bpp`). In PVRTC2 it may first choose not to blend (`hard`).
//! 2. For fixed weights and neighbours, least squares gives a word's best colours (`refit`).
//!
//! The first sweeps leave the colours unrounded, since steps that are smaller than the format's would
//! be lost. They also shake them, less and less, which gets them out of poor minima (Zeger, Vaisey
//! and Gersho, "Globally optimal vector quantizer design by stochastic relaxation", 1992). Long runs
//! do so again with rounded colours. The higher efforts `cross` several runs, and end with `polish` and
//! `nudge`.
//!
//! `window` divides a level so that any part of it can be encoded alone, in a `patch` that
//! fits the stack. Neighbouring windows share their `walls`.

mod choice;
mod coverage;
mod cross;
mod effort;
mod error;
mod flat;
mod hard;
mod images;
mod limits;
mod modulate_2bpp;
mod modulate_4bpp;
mod nudge;
mod patch;
mod piece;
mod polish;
mod precision;
mod refit;
mod start;
mod stencil;
mod walls;
mod window;

use super::Version;
use super::order::Order;
use crate::codec::options::relative_weights;
use crate::codec::{BlockEncoder, Grid, Source};
use crate::pixels::TexelType;
use crate::simd::{InstructionSet, Simd, dispatch};
use crate::{EncodeOptions, Format, Layout, SampleType};
use effort::{EFFORTS, Plan, Run};
use patch::{Patch, STORAGE};
use walls::Walls;
use window::{WINDOW_TEXELS, Window};

pub(super) struct Encoder {
    version: Version,
    /// The format has no alpha.
    opaque: bool,
    plan: Plan,
    /// The square roots of the weights, in 64ths.
    scales: [i16; 4],
}

impl Encoder {
    pub fn new(format: Format, version: Version, options: &EncodeOptions) -> Self {
        let opaque = format.channels() == 3;
        let weights = if opaque {
            let [r, g, b] = relative_weights(options.weights);
            [r, g, b, 0.0]
        } else {
            relative_weights(options.weights)
        };
        let scales = weights.map(|weight| (64.0 * weight.sqrt()).ceil() as i16);
        Self { version, opaque, plan: *options.effort.pick(&EFFORTS), scales }
    }

    /// Finishes a loaded patch with the best words that some runs find. With `colours_only`, their
    /// weights may be out of date.
    fn solve<S: Simd, const WIDTH: usize>(
        &self,
        patch: &mut Patch<S, WIDTH>,
        runs: &[Run],
        colours_only: bool,
    ) {
        self.run(patch, runs[0]);
        if runs.len() > 1 || !colours_only {
            self.modulate(patch);
        }
        patch.pack(self.version);
        if runs.len() > 1 {
            cross::improve(self, patch, &runs[1..]);
        }
    }

    fn run<S: Simd, const WIDTH: usize>(
        &self,
        patch: &mut Patch<S, WIDTH>,
        Run { start, sweeps }: Run,
    ) {
        if let Some(key) = start {
            start::start(self, patch, key);
            let is_stencil = self.plan.has_sweeps() && stencil::start(self, patch);
            if const { WIDTH == 4 } && self.plan.polishes > 0 && !is_stencil {
                flat::pin(self, patch);
            }
            self.guess_weights(patch);
        }
        for sweep in sweeps.each() {
            if WIDTH == 4 && self.version == Version::Two && sweeps.hard {
                hard::choose(self, patch, sweep.number <= sweeps.smooth / 2);
            }
            self.modulate(patch);
            refit::refit(self, patch, sweep);
        }
    }

    /// Whether words may punch texels out.
    #[inline(always)]
    fn has_holes<const WIDTH: usize>(&self) -> bool {
        WIDTH == 4 && self.plan.chooses_modes && self.scales[3] > 0
    }

    /// Must follow a jump in the colours, since the search at 2 bits per texel reads the weights of
    /// neighbours that have not had their turn yet.
    fn guess_weights<S: Simd, const WIDTH: usize>(&self, patch: &mut Patch<S, WIDTH>) {
        if WIDTH == 8 && self.plan.chooses_modes {
            modulate_2bpp::modulate(self, patch, false);
        }
    }

    fn modulate<S: Simd, const WIDTH: usize>(&self, patch: &mut Patch<S, WIDTH>) {
        match WIDTH {
            4 => modulate_4bpp::modulate(self, patch, self.plan.chooses_modes),
            _ => modulate_2bpp::modulate(self, patch, self.plan.chooses_modes),
        }
    }
}

impl BlockEncoder for Encoder {
    fn texel_type(&self, _: SampleType) -> TexelType {
        TexelType::new(Layout::Rgba, SampleType::U8)
    }

    fn rows_together(&self, grid: &Grid) -> usize {
        let [across, down] = [0, 1].map(|k| WINDOW_TEXELS / grid.block[k]);
        // PVRTC1's order keeps each window's words together.
        if self.version == Version::One { (across * down).div_ceil(grid.columns) } else { down }
    }

    fn blocks_wanted(&self) -> usize {
        // The windows of a task share their walls.
        if self.plan.has_sweeps() { 16 * (WINDOW_TEXELS / 4).pow(2) } else { 0 }
    }

    fn encode(&self, set: InstructionSet, source: &Source, first: usize, blocks: &mut [u8]) {
        let (grid, words) = (source.grid, blocks.as_chunks_mut::<8>().0);
        let order =
            Order { version: self.version, columns: grid.columns, rows: grid.rows_per_slice };
        let (per_slice, end) = (order.columns * order.rows, first + words.len());
        let (mut storage, mut walls) = ([0; STORAGE], Walls::new());
        let mut at = first;
        while at < end {
            let (slice, [mut x, y]) = (at / per_slice, order.position(at % per_slice));
            let mut keep = |x, y, word| {
                let index = slice * per_slice + order.column(x) + order.row(y);
                if let Some(target) = words.get_mut(index.wrapping_sub(first)) {
                    *target = word;
                }
            };
            // PVRTC2's rows run through a whole band of windows.
            let [right, bottom] = loop {
                let window = Window::around(source, slice, [x, y]);
                dispatch!(set, |s| match grid.block[0] {
                    4 => window.encode(
                        self,
                        &mut Patch::<_, 4>::new(s, &mut storage),
                        &mut walls,
                        &mut keep
                    ),
                    _ => window.encode(
                        self,
                        &mut Patch::<_, 8>::new(s, &mut storage),
                        &mut walls,
                        &mut keep
                    ),
                });
                x = window.end()[0];
                if self.version == Version::One || x == order.columns {
                    break window.end();
                }
            };
            at = slice * per_slice + order.column(right - 1) + order.row(bottom - 1) + 1;
        }
    }
}
