//! Arrays that are shorter where vectors are wider, so that the stack holds them.

use std::ops::{Deref, DerefMut};

/// An array of `WIDE` items with 32 lanes, and of `NARROW` with fewer.
#[derive(Clone, Copy)]
pub(crate) struct Store<S: Width, T: Copy, const NARROW: usize, const WIDE: usize>(
    S::Array<T, NARROW, WIDE>,
);

/// A length cannot depend on a type's constant, but a type can depend on a type.
pub(crate) trait Width: Copy {
    type Array<T: Copy, const NARROW: usize, const WIDE: usize>: Copy + AsRef<[T]> + AsMut<[T]>;

    fn array<T: Copy, const NARROW: usize, const WIDE: usize>(
        item: T,
    ) -> Self::Array<T, NARROW, WIDE>;
}

macro_rules! width {
    ($simd:ty, $length:ident) => {
        impl Width for $simd {
            type Array<T: Copy, const NARROW: usize, const WIDE: usize> = [T; $length];

            #[inline(always)]
            fn array<T: Copy, const NARROW: usize, const WIDE: usize>(item: T) -> [T; $length] {
                [item; _]
            }
        }
    };
}

width!(super::Scalar, NARROW);
#[cfg(target_arch = "aarch64")]
width!(pulp::aarch64::Neon, NARROW);
#[cfg(target_arch = "x86_64")]
width!(pulp::x86::V2, NARROW);
#[cfg(target_arch = "x86_64")]
width!(pulp::x86::V3, NARROW);
#[cfg(target_arch = "x86_64")]
width!(pulp::x86::V4, WIDE);

impl<S: Width, T: Copy, const NARROW: usize, const WIDE: usize> Store<S, T, NARROW, WIDE> {
    #[inline(always)]
    pub fn filled(item: T) -> Self {
        Self(S::array(item))
    }
}

impl<S: Width, T: Copy, const NARROW: usize, const WIDE: usize> Deref
    for Store<S, T, NARROW, WIDE>
{
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        self.0.as_ref()
    }
}

impl<S: Width, T: Copy, const NARROW: usize, const WIDE: usize> DerefMut
    for Store<S, T, NARROW, WIDE>
{
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        self.0.as_mut()
    }
}
