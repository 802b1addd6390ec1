//! Picks the instruction set at run time.

use std::sync::OnceLock;

use super::scalar::Scalar;
use crate::error::{Result, error};

/// An instruction set that this processor has.
#[derive(Clone, Copy, Debug)]
pub(crate) enum InstructionSet {
    Scalar(Scalar),
    #[cfg(target_arch = "x86_64")]
    Sse42(pulp::x86::V2),
    #[cfg(target_arch = "x86_64")]
    Avx2(pulp::x86::V3),
    #[cfg(target_arch = "x86_64")]
    Avx512(pulp::x86::V4),
    #[cfg(target_arch = "aarch64")]
    Neon(pulp::aarch64::Neon),
}

/// Each set's name and rank. A cap allows its own rank and those below, on any architecture.
const RANKS: [(&str, u8); 5] =
    [("scalar", 0), ("sse4.2", 1), ("neon", 1), ("avx2", 2), ("avx512", 3)];

/// Whether this build has the kernels of an instruction set. Compiling them is most of its time.
pub(crate) const fn is_built(name: &str) -> bool {
    // Unoptimised, a vector kernel takes megabytes of stack: more than a thread may have. Unit
    // tests leave it to the other tests to compare instruction sets.
    let only = if cfg!(any(unoptimised, test)) {
        Some("scalar")
    } else {
        option_env!("TEXBLOCK_ONLY_SIMD")
    };
    match only {
        Some(list) => mentions(list, name),
        None => true,
    }
}

/// `str::contains`, which is not `const`.
const fn mentions(list: &str, name: &str) -> bool {
    match list.split_at_checked(name.len()) {
        Some((start, _)) => start.eq_ignore_ascii_case(name) || mentions(list.split_at(1).1, name),
        None => false,
    }
}

fn rank(name: &str) -> Option<u8> {
    RANKS.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|&(_, rank)| rank)
}

impl InstructionSet {
    /// Every set that this processor has, slowest first.
    pub(super) fn available() -> impl Iterator<Item = Self> {
        let sets = [
            Some(Self::Scalar(Scalar)),
            #[cfg(target_arch = "x86_64")]
            pulp::x86::V2::try_new().map(Self::Sse42),
            #[cfg(target_arch = "x86_64")]
            pulp::x86::V3::try_new().map(Self::Avx2),
            #[cfg(target_arch = "x86_64")]
            pulp::x86::V4::try_new().map(Self::Avx512),
            #[cfg(target_arch = "aarch64")]
            pulp::aarch64::Neon::try_new().map(Self::Neon),
        ];
        sets.into_iter().flatten()
    }

    /// The fastest set that the processor and `TEXBLOCK_SIMD` allow.
    pub fn active() -> Result<Self> {
        static ACTIVE: OnceLock<Result<InstructionSet>> = OnceLock::new();
        let cap = || std::env::var_os("TEXBLOCK_SIMD").unwrap_or_default();
        let built = Self::available().filter(|set| is_built(set.name()));
        ACTIVE.get_or_init(|| Self::capped(built, &cap().to_string_lossy())).clone()
    }

    pub(super) fn capped(sets: impl Iterator<Item = Self>, cap: &str) -> Result<Self> {
        let limit = if cap.is_empty() { Some(u8::MAX) } else { rank(cap) };
        let Some(limit) = limit else {
            let names = RANKS.map(|(name, _)| name).join(", ");
            return Err(error!(
                InvalidArgument,
                "TEXBLOCK_SIMD is `{cap}`; unset it, or use one of {names}"
            ));
        };
        sets.filter(|set| rank(set.name()) <= Some(limit)).last().ok_or_else(|| {
            error!(
                InvalidArgument,
                "this build has no kernels that the processor and TEXBLOCK_SIMD allow; build it \
                 without TEXBLOCK_ONLY_SIMD"
            )
        })
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Scalar(_) => "scalar",
            #[cfg(target_arch = "x86_64")]
            Self::Sse42(_) => "sse4.2",
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => "avx2",
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(_) => "avx512",
            #[cfg(target_arch = "aarch64")]
            Self::Neon(_) => "neon",
        }
    }
}

/// The instruction set in use: `scalar`, `sse4.2`, `avx2`, `avx512` or `neon`.
///
/// It is the fastest that the processor has, unless the environment variable `TEXBLOCK_SIMD`, which
/// is read once, names a slower one. Output is the same on all of them. A build with
/// `opt-level = 0` is always `scalar`.
///
/// # Errors
/// When `TEXBLOCK_SIMD` holds any other name.
pub fn instruction_set() -> Result<&'static str> {
    InstructionSet::active().map(InstructionSet::name)
}

/// Evaluates an expression that is generic over [`Simd`](super::Simd) with an instruction set.
///
/// After `narrow`, AVX-512 runs the AVX2 code, so there are at most 16 lanes.
macro_rules! dispatch {
    ($set:expr, |$simd:ident| $body:expr) => {
        dispatch!($set, $crate::simd::is_built, std::convert::identity, |$simd| $body)
    };
    (narrow $set:expr, |$simd:ident| $body:expr) => {
        dispatch!($set, $crate::simd::is_built, |wide: pulp::x86::V4| *wide, |$simd| $body)
    };
    ($set:expr, $is_built:path, $avx512:expr, |$simd:ident| $body:expr) => {{
        use $crate::simd::InstructionSet as Set;
        match $set {
            Set::Scalar($simd) if const { $is_built("scalar") } => $body,
            #[cfg(target_arch = "x86_64")]
            Set::Sse42($simd) if const { $is_built("sse4.2") } => $body,
            #[cfg(target_arch = "x86_64")]
            Set::Avx2($simd) if const { $is_built("avx2") } => $body,
            #[cfg(target_arch = "x86_64")]
            Set::Avx512(wide) if const { $is_built("avx512") } => {
                let $simd = $avx512(wide);
                $body
            }
            #[cfg(target_arch = "aarch64")]
            Set::Neon($simd) if const { $is_built("neon") } => $body,
            _ => unreachable!("an instruction set is only chosen if it is built"),
        }
    }};
}

pub(crate) use dispatch;
