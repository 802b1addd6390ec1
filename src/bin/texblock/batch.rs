//! Runs a command's jobs on all cores, under one progress bar, and reports on each.

use std::collections::HashMap;
use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::{cell::Cell, fs, thread};

use indicatif::{ProgressBar, ProgressStyle};
use serde_json::{Value, json};
use texblock::Schedule;

use super::input::{Inputs, is_standard};
use super::{Result, say};

/// The length of the bar for one job.
const TICKS: u64 = 1000;

#[derive(clap::Args)]
pub struct Batch {
    /// The file to write, or a folder for several; - is standard output
    #[arg(short, long, value_name = "OUT")]
    pub output: PathBuf,
    /// Threads to use; 0 is one for each core
    #[arg(short = 'j', long, value_name = "N", default_value_t = 0)]
    threads: usize,
    /// Print a JSON report on each output
    #[arg(long)]
    json: bool,
}

/// One output, and the files that it is made from.
pub struct Job {
    pub inputs: Vec<PathBuf>,
    pub output: PathBuf,
}

/// What a job has to say.
#[derive(Default)]
pub struct Report {
    pub facts: Vec<(&'static str, Value)>,
    pub note: Option<String>,
    pub warnings: Vec<String>,
}

impl Batch {
    /// Whether the output is a folder that gets a file for each input.
    pub fn fills_folder(&self, inputs: &Inputs) -> bool {
        !inputs.is_single()
            || self.output.is_dir()
            || self.output.to_string_lossy().ends_with(std::path::is_separator)
    }

    /// A job for each input, whose output has the input's name with another extension.
    pub fn folder_jobs(
        &self,
        inputs: &Inputs,
        with_images: bool,
        extension: &str,
    ) -> Result<Vec<Job>> {
        let folder = &self.output;
        if is_standard(folder)
            || (folder.extension().is_some()
                && !folder.is_dir()
                && !folder.to_string_lossy().ends_with('/'))
        {
            let hint =
                if with_images { ", or join them with --array, --cube or --volume" } else { "" };
            return Err(format!(
                "several inputs need an output folder; end {} with /{hint}",
                folder.display()
            )
            .into());
        }
        let (mut jobs, mut sources) = (Vec::new(), HashMap::new());
        for input in inputs.list(with_images, Some(folder))? {
            if is_standard(&input.path) {
                return Err(
                    "standard input has no name to give its output; name a file with -o".into()
                );
            }
            let output = folder.join(&input.name).with_extension(extension);
            if let Some(other) = sources.insert(output.clone(), input.path.clone()) {
                let [other, input, output] =
                    [&other, &input.path, &output].map(|path| path.display());
                return Err(format!("both {other} and {input} would be written to {output}").into());
            }
            jobs.push(Job { inputs: vec![input.path], output });
        }
        for folder in jobs.iter().filter_map(|job| job.output.parent()) {
            fs::create_dir_all(folder)
                .map_err(|cause| format!("cannot make {}: {cause}", folder.display()))?;
        }
        Ok(jobs)
    }

    /// Does every job, whether or not others fail. The bar is drawn only if standard error is a terminal.
    pub fn run(
        &self,
        jobs: &[Job],
        work: &(dyn Fn(&Job, &Schedule) -> Result<Report> + Sync),
    ) -> Result {
        if self.json && is_standard(&self.output) {
            return Err("--json and -o - would both write to standard output".into());
        }
        let style = ProgressStyle::with_template("{wide_bar} {percent:>3}% {eta} left")?;
        let bar = ProgressBar::new(TICKS * jobs.len() as u64).with_style(style);
        let threads = if self.threads > 0 {
            self.threads
        } else {
            thread::available_parallelism().map_or(1, usize::from)
        };
        let (next, outcomes) = (AtomicUsize::new(0), Mutex::new(Vec::new()));
        let worker = || {
            let take = || Some(next.fetch_add(1, Relaxed)).filter(|&index| index < jobs.len());
            while let Some(index) = take() {
                let (job, shown) = (&jobs[index], Cell::new(0));
                let advance = |done: u64, total: u64| {
                    let ticks = (done * TICKS / total).max(shown.get());
                    bar.inc(ticks - shown.replace(ticks));
                    ControlFlow::Continue(())
                };
                // Files keep the cores busy until the last few, which may use them all unless -j limits it.
                let is_free = self.threads == 0 && jobs.len() - index <= threads;
                let share = if is_free { threads } else { (threads / jobs.len()).max(1) };
                let outcome = work(job, &Schedule::threads(share).with_progress(&advance));
                bar.inc(TICKS - shown.get());
                bar.suspend(|| tell(job, &outcome, jobs.len() > 1));
                outcomes.lock().expect("no worker panics while it adds").push((index, outcome));
            }
        };
        thread::scope(|scope| {
            for _ in 1..threads.min(jobs.len()) {
                // If the system refuses a thread, those that we have do its share.
                let _ = thread::Builder::new().spawn_scoped(scope, worker);
            }
            worker();
        });
        bar.finish_and_clear();

        let mut outcomes = outcomes.into_inner().expect("no worker panics while it adds");
        outcomes.sort_by_key(|&(index, _)| index);
        if self.json {
            let reports = outcomes.iter().map(|(index, outcome)| describe(&jobs[*index], outcome));
            writeln!(io::stdout(), "{:#}", Value::from_iter(reports))?;
        }
        let mut errors: Vec<_> =
            outcomes.into_iter().filter_map(|(_, outcome)| outcome.err()).collect();
        match errors.len() {
            0 => Ok(()),
            _ if jobs.len() == 1 => Err(errors.remove(0)),
            failed => Err(format!("{failed} of {} files failed", jobs.len()).into()),
        }
    }
}

/// Prints what a job has to say. The failure of an only job is left to be the command's own.
fn tell(job: &Job, outcome: &Result<Report>, is_one_of_many: bool) {
    let name = job.inputs[0].display().to_string();
    let about = |text: &str| {
        if is_one_of_many && !text.contains(&name) {
            format!("{name}: {text}")
        } else {
            text.into()
        }
    };
    match outcome {
        Ok(report) => {
            report.note.iter().for_each(|note| say("note", &about(note)));
            report.warnings.iter().for_each(|warning| say("warning", &about(warning)));
        }
        Err(error) if is_one_of_many => say("error", &about(&error.to_string())),
        Err(_) => {}
    }
}

fn describe(job: &Job, outcome: &Result<Report>) -> Value {
    let inputs: Vec<_> = job.inputs.iter().map(|path| path.to_string_lossy()).collect();
    let mut facts =
        vec![("inputs", json!(inputs)), ("output", json!(job.output.to_string_lossy()))];
    match outcome {
        Ok(report) => {
            facts.extend(report.facts.iter().cloned().chain([("warnings", json!(report.warnings))]))
        }
        Err(error) => facts.push(("error", json!(error.to_string()))),
    }
    Value::from_iter(facts)
}

/// Writes a file with `save`, or for `-` prints what `bytes` gives.
pub fn write(
    path: &Path,
    save: impl FnOnce() -> texblock::Result<()>,
    bytes: impl FnOnce() -> texblock::Result<Vec<u8>>,
) -> Result {
    if !is_standard(path) {
        return Ok(save()?);
    }
    let mut out = io::stdout().lock();
    out.write_all(&bytes()?)?;
    Ok(out.flush()?)
}
