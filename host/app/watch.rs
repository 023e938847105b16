//! Which files have been saved.

use std::path::Path;
use std::path::PathBuf;
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use footlight_base::{Code, Diagnostic};
use notify::{Event, RecommendedWatcher, RecursiveMode, Watcher as _};

use crate::error::Result;

/// An editor may truncate and then write, or write elsewhere and then rename. A file must be left alone this long.
const SETTLING_TIME: Duration = Duration::from_millis(25);

/// A watcher follows some files and folders.
pub struct Watcher {
    _watcher: RecommendedWatcher,
    events: Receiver<(Instant, Vec<PathBuf>)>,
    touched: Vec<(Instant, PathBuf)>,
}

impl Watcher {
    /// Starts to watch.
    pub fn new(sources: &[PathBuf]) -> Result<Self> {
        let (sender, events) = channel();
        let forward = move |event: notify::Result<Event>| {
            if let Ok(event) = event
                && !event.kind.is_access()
            {
                // The receiver is gone only while the window closes.
                let _ = sender.send((Instant::now(), event.paths));
            }
        };
        let start = || {
            let mut watcher = RecommendedWatcher::new(forward, notify::Config::default().with_follow_symlinks(false))?;
            for source in sources {
                // A file that is saved by rename is a new file, so it is its folder that has to be watched.
                match source.parent().filter(|_| !source.is_dir()) {
                    Some(folder) => watcher.watch(folder, RecursiveMode::NonRecursive)?,
                    None => watcher.watch(source, RecursiveMode::Recursive)?,
                }
            }
            Ok(watcher)
        };
        let watcher = start().map_err(|error: notify::Error| {
            Diagnostic::new(Code::SystemError, format!("cannot watch the project's files: {error}"))
        })?;
        Ok(Self { _watcher: watcher, events, touched: Vec::new() })
    }

    /// Waits until a file that `matters` is saved.
    pub fn wait_for(&mut self, matters: impl Fn(&Path) -> bool) {
        while !self.take_saved().iter().any(|file| matters(file)) {
            std::thread::sleep(SETTLING_TIME);
        }
    }

    /// Lists the files that were saved since the last call.
    pub fn take_saved(&mut self) -> Vec<PathBuf> {
        for (time, file) in
            self.events.try_iter().flat_map(|(time, files)| files.into_iter().map(move |file| (time, file)))
        {
            self.touched.retain(|(_, known)| *known != file);
            self.touched.push((time, file));
        }
        self.touched.extract_if(.., |(time, _)| time.elapsed() >= SETTLING_TIME).map(|(_, file)| file).collect()
    }
}
