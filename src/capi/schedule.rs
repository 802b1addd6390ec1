//! Threads, progress and cancellation

use std::ffi::c_void;
use std::ops::ControlFlow;

use super::pointers::Growable;
use crate::{Result, Schedule};

/// Hears that `done` of `total` units of work are finished: in encoding and decoding, block rows.
/// Returns 0 to go on, anything else to cancel.
///
/// It runs only on the thread that made the call, and may call the library. It must return: no
/// `longjmp`, and no C++ exception.
pub type txb_progress =
    Option<unsafe extern "C" fn(user_data: *mut c_void, done: u64, total: u64) -> i32>;

/// How a long call runs. The result does not depend on it.
#[repr(C)]
#[derive(Default)]
pub struct txb_schedule {
    /// `sizeof(txb_schedule)`.
    pub struct_size: u32,
    /// The most threads to use, the calling one included; 0 means one for each core.
    pub threads: u32,
    /// Called as the work goes on, unless NULL.
    pub progress: txb_progress,
    /// Passed to `progress`.
    pub user_data: *mut c_void,
}

// SAFETY: integers and nullable pointers, with no gaps between them.
unsafe impl Growable for txb_schedule {}

/// Runs `work` under the caller's schedule.
///
/// # Safety
/// `schedule` is null or a struct of the size that it says, whose callback takes its `user_data`.
pub(super) unsafe fn scheduled<T>(
    schedule: *const txb_schedule,
    work: impl FnOnce(&Schedule) -> Result<T>,
) -> Result<T> {
    // SAFETY: passes on the caller's promise.
    let given = unsafe { txb_schedule::read_optional(schedule, "schedule")? };
    let schedule = Schedule::threads(given.threads as usize);
    let Some(callback) = given.progress else { return work(&schedule) };
    // SAFETY: the callback gets the data that came with it, on the thread that supplied both.
    let progress = |done, total| match unsafe { callback(given.user_data, done, total) } {
        0 => ControlFlow::Continue(()),
        _ => ControlFlow::Break(()),
    };
    work(&schedule.with_progress(&progress))
}
