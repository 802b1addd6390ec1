//! Seeded blocks that reach every encoding of every format.
//!
//! The conformance suite feeds them to the library and to the oracles, and the library's own tests
//! make them again to check the oracles' digests. Nothing here uses the library: block layouts are
//! read from the specification a second time, so that one mistake cannot hide itself.

mod digest;
mod families;
mod feature;
mod format;
mod image;
mod inputs;
mod random;
mod sample;
mod vectors;

pub use digest::{Digest, DigestInputs};
pub use feature::{Coverage, Feature};
pub use format::{Format, Scheme};
pub use image::Image;
pub use inputs::Inputs;
pub use random::Random;
pub use sample::Sample;
pub use vectors::frozen_vectors;
