//! `footlight test`.

use std::num::NonZeroUsize;
use std::path::Path;
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use clap::CommandFactory;
use clap::error::ErrorKind;
use footlight::Device;
use footlight::Result;
use footlight::testing::Watcher;
use footlight::testing::report::{Totals, write_html, write_junit};
use footlight::testing::{Case, Outcome, Pool, ProjectFlags, Verdict, find_files, unused_goldens};

use crate::levels::Levels;
use crate::project::parse_setting;
use crate::terminal::{Terminal, print, say};

#[derive(clap::Args)]
pub struct Arguments {
    /// Test files, or folders to search for *_test.lua
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,
    /// Make what is drawn the golden, wherever that is missing or differs
    #[arg(long)]
    bless: bool,
    /// Run only the tests whose file or name contains this
    #[arg(long, value_name = "TEXT")]
    filter: Option<String>,
    /// Write the results as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Write an HTML report, with the pictures of each failure
    #[arg(long, value_name = "DIR")]
    report: Option<PathBuf>,
    /// Run the Ith of N shares of the tests, counted from 1
    #[arg(long, value_name = "I/N", value_parser = parse_shard)]
    shard: Option<(usize, usize)>,
    /// How many tests run at once [default: one for each processor]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Fail a test that takes longer than this
    #[arg(long, value_name = "SECONDS", default_value_t = Pool::DEFAULT_TIMEOUT.as_secs() as u32)]
    timeout: u32,
    /// Refuse what Defold refuses in every project that a test opens
    #[arg(long)]
    strict: bool,
    /// Run each test as on each of these: desktop, gles3, webgl2, gles2, webgl1
    #[arg(long, value_name = "DEVICE", value_delimiter = ',')]
    device: Vec<Device>,
    /// Override a setting in every project that a test opens
    #[arg(long, value_name = "SECTION.KEY=VALUE", value_parser = parse_setting)]
    config: Vec<(String, String)>,
    /// Add a library to every project that a test opens
    #[arg(long, value_name = "DIR_OR_ZIP")]
    lib: Vec<PathBuf>,
    /// Show what passing tests print, too
    #[arg(long)]
    show_output: bool,
    /// Run again whenever a file is saved in the current folder, the tests' folders or the libraries
    #[arg(long)]
    watch: bool,
    #[command(flatten)]
    levels: Levels,
}

fn parse_shard(text: &str) -> Result<(usize, usize), &'static str> {
    let shard = text.split_once('/').and_then(|(index, count)| Some((index.parse().ok()?, count.parse().ok()?)));
    shard.filter(|(index, count)| (1..=*count).contains(index)).ok_or("expected a share like 2/3, from 1/N to N/N")
}

pub fn run(arguments: &Arguments, terminal: &mut Terminal) -> Result<()> {
    if arguments.bless && std::env::var_os("CI").is_some_and(|value| !value.is_empty()) {
        let reason = "--bless is refused where CI is set: a person must look at a golden first";
        crate::Command::command().error(ErrorKind::ArgumentConflict, reason).exit();
    }
    if !arguments.watch {
        return run_once(arguments, terminal);
    }
    let folder_of =
        |path: &PathBuf| path.canonicalize().ok()?.ancestors().find(|path| path.is_dir()).map(Path::to_owned);
    let roots: Vec<_> =
        [".".into()].iter().chain(&arguments.paths).chain(&arguments.lib).filter_map(folder_of).collect();
    let mut watcher = Watcher::new(&roots)?;
    loop {
        let result = run_once(arguments, terminal);
        terminal.check(result);
        say("waiting for a file to be saved; Ctrl+C stops");
        watcher.wait_for(|file| !is_output(file, arguments));
    }
}

/// Whether a run writes this file itself, so that it must not start another.
fn is_output(file: &Path, arguments: &Arguments) -> bool {
    let name = file.file_name().unwrap_or_default().to_string_lossy();
    let mut reports = arguments.junit.iter().chain(&arguments.report).filter_map(|path| path.canonicalize().ok());
    name.starts_with('.')
        || name.contains(".actual.")
        || name.contains(".diff.")
        || file.is_dir()
        || file.components().any(|part| part.as_os_str() == ".git")
        || reports.any(|report| file.starts_with(report))
}

fn run_once(arguments: &Arguments, terminal: &mut Terminal) -> Result<()> {
    let started = Instant::now();
    let files = find_files(&arguments.paths)?;
    let flags = ProjectFlags {
        allow: arguments.levels.allow.join(","),
        deny: arguments.levels.deny.join(","),
        strict: arguments.strict,
        config: arguments.config.clone(),
        libraries: arguments.lib.clone(),
        keeps_evidence: arguments.report.is_some(),
    };
    let program = std::env::current_exe().unwrap_or("footlight".into());
    let pool = Pool::new(program, Duration::from_secs(arguments.timeout.into())).with_flags(flags);
    let jobs = arguments.jobs.or(std::thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);

    let mut cases = Vec::new();
    let mut results = Vec::new();
    for listed in in_parallel(&files, jobs, |file| pool.list(file)) {
        listed.map_or_else(|unreadable| results.push(*unreadable), |listed| cases.extend(listed));
    }
    cases.retain(|case| arguments.filter.as_ref().is_none_or(|text| case.to_string().contains(text)));
    let found_none = cases.is_empty() && results.is_empty();
    let cases = arguments.shard.map_or(cases.clone(), |shard| share_of(cases, shard));

    let finished = AtomicUsize::new(0);
    let devices: Vec<_> =
        if arguments.device.is_empty() { vec![None] } else { arguments.device.iter().copied().map(Some).collect() };
    // One device follows another, because blessing compares a device's picture with the shared golden.
    for &device in &devices {
        results.extend(in_parallel(&cases, jobs, |case| {
            let outcome = pool.run_on(case, arguments.bless, device);
            let mut case = case.clone();
            if let Some(device) = device.filter(|_| devices.len() > 1) {
                case.name += &format!(" [{device}]");
            }
            show_progress(finished.fetch_add(1, Ordering::Relaxed) + 1, cases.len() * devices.len(), &case, &outcome);
            if arguments.show_output && !outcome.verdict.is_failure() {
                show_output(&outcome);
            }
            (case, outcome)
        }));
    }
    results.sort_by(|a, b| a.0.file.cmp(&b.0.file));
    show_summary(&results, arguments.filter.is_none() && arguments.shard.is_none(), started.elapsed());
    if found_none {
        say("error: no test was found; tests are in files named *_test.lua");
    }
    if found_none || Totals::of(&results).failed > 0 {
        terminal.fail();
    }
    if let Some(path) = &arguments.junit {
        write_junit(path, &results)?;
    }
    if let Some(folder) = &arguments.report {
        write_html(folder, &results)?;
    }
    Ok(())
}

/// Picks a shard's tests by name, because a file may make its tests in another order on another machine.
fn share_of(mut cases: Vec<Case>, (index, count): (usize, usize)) -> Vec<Case> {
    cases.sort();
    cases.into_iter().skip(index - 1).step_by(count).collect()
}

/// The results are in the order of `items`.
fn in_parallel<T: Sync, R: Send>(items: &[T], threads: usize, work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let next = AtomicUsize::new(0);
    let take_all = || {
        let claimed = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        claimed.map_while(|index| Some((index, work(items.get(index)?)))).collect::<Vec<_>>()
    };
    let mut results: Vec<_> = std::thread::scope(|scope| {
        let running: Vec<_> = (0..threads.min(items.len())).map(|_| scope.spawn(take_all)).collect();
        running
            .into_iter()
            .flat_map(|thread| thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
            .collect()
    });
    results.sort_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}

fn show_progress(finished: usize, total: usize, case: &Case, outcome: &Outcome) {
    let (status, reason) = match &outcome.verdict {
        Verdict::Passed => ("ok  ", String::new()),
        Verdict::Skipped(reason) => ("skip", format!(" ({reason})")),
        Verdict::Failed { .. } => ("FAIL", String::new()),
    };
    print(&format!("[{finished:>width$}/{total}] {status} {case}{reason}", width = total.to_string().len()));
}

fn show_output(outcome: &Outcome) {
    for line in outcome.output.lines() {
        print(&format!("  printed: {line}"));
    }
}

fn show_summary(results: &[(Case, Outcome)], is_whole_run: bool, time: Duration) {
    for (case, outcome) in results {
        if let Verdict::Failed { details, .. } = &outcome.verdict {
            print(&format!("\nFAILED {case}\n{}", details.trim_end()));
            show_output(outcome);
        }
    }
    print("");
    for path in results.iter().flat_map(|(_, outcome)| &outcome.blessed) {
        print(&format!("blessed {}", path.display()));
    }
    if is_whole_run {
        for path in unused_goldens(results).iter() {
            print(&format!("no test uses {}", path.display()));
        }
    }
    print(&format!("{} in {:.2} s", Totals::of(results), time.as_secs_f64()));
}
