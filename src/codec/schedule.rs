//! Threads, progress and cancellation.
//!
//! Threads live only as long as the call that starts them, so none is left to go wrong across
//! `fork` or `dlclose`.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};
use std::thread;

use crate::error::{Result, ensure};

/// How a whole-image call runs. The default uses all cores and reports nothing.
#[derive(Clone, Copy, Default)]
pub struct Schedule<'a> {
    /// The most threads to use, the calling one included; 0 is one for each core.
    pub threads: usize,
    progress: Option<&'a dyn Fn(u64, u64) -> ControlFlow<()>>,
}

impl<'a> Schedule<'a> {
    /// Uses at most so many threads; 0 is one for each core.
    pub fn threads(threads: usize) -> Self {
        Self { threads, progress: None }
    }

    /// Tells `progress` the work done and its total, as that goes on and when it ends. Encoding and
    /// decoding count block rows.
    ///
    /// It is only called on the calling thread. `Break` stops the call with
    /// [`Cancelled`](crate::ErrorKind::Cancelled) and leaves the output partly written.
    pub fn with_progress(self, progress: &'a dyn Fn(u64, u64) -> ControlFlow<()>) -> Self {
        Self { progress: Some(progress), ..self }
    }

    /// Does `count` tasks that cover `rows` block rows in all. `work` returns the rows it did.
    pub(crate) fn run<T>(
        &self,
        tasks: impl Iterator<Item = T> + Send,
        count: usize,
        rows: usize,
        work: impl Fn(T) -> usize + Sync,
    ) -> Result<()> {
        let (tasks, done, stop) = (Mutex::new(tasks), AtomicUsize::new(0), AtomicBool::new(false));
        let do_one = || {
            let task = tasks.lock().unwrap_or_else(PoisonError::into_inner).next();
            task.filter(|_| !stop.load(Relaxed)).map(|task| done.fetch_add(work(task), Relaxed))
        };
        let report = |done: usize| {
            if self.report(done, rows).is_err() {
                stop.store(true, Relaxed);
            }
        };
        let take_part = || {
            while do_one().is_some() {
                // The last report waits until every thread has finished.
                Some(done.load(Relaxed)).filter(|&done| done < rows).map(report);
            }
        };

        match self.threads_for(count) {
            1 => take_part(),
            threads => thread::scope(|scope| {
                for _ in 1..threads {
                    // If the system refuses a thread, those that we have do its share.
                    let helper = || while do_one().is_some() {};
                    if thread::Builder::new().spawn_scoped(scope, helper).is_err() {
                        break;
                    }
                }
                take_part();
            }),
        }
        if !stop.load(Relaxed) {
            report(rows);
        }
        cancel_if(stop.load(Relaxed))
    }

    /// Tells the callback of progress, and fails if it asks to stop.
    pub(crate) fn report(&self, done: usize, rows: usize) -> Result<()> {
        cancel_if(self.tell(done as u64, rows as u64).is_break())
    }

    pub(crate) fn tell(&self, done: u64, total: u64) -> ControlFlow<()> {
        self.progress.map_or(ControlFlow::Continue(()), |progress| progress(done, total))
    }

    pub(crate) fn threads_for(&self, tasks: usize) -> usize {
        match self.threads {
            _ if tasks <= 1 => 1,
            0 => thread::available_parallelism().map_or(1, usize::from).min(tasks),
            threads => threads.min(tasks),
        }
    }
}

fn cancel_if(stop: bool) -> Result<()> {
    ensure!(!stop, Cancelled, "the progress callback cancelled the call");
    Ok(())
}

impl fmt::Debug for Schedule<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Schedule").field("threads", &self.threads).finish_non_exhaustive()
    }
}
