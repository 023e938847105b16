//! The runner's side of its worker processes.

use footlight_base::Device;
use std::io::{BufRead, BufReader, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::sync::{Mutex, PoisonError, mpsc};
use std::time::{Duration, Instant};

use super::worker::MARK;
use super::{Case, Outcome, ProjectFlags, Request, Verdict};

/// Workers that wait for a request. It starts one whenever none does, so it has as many as threads use it.
pub struct Pool {
    /// The `footlight` executable.
    program: PathBuf,
    timeout: Duration,
    flags: ProjectFlags,
    idle: Mutex<Vec<Worker>>,
}

impl Pool {
    pub const DEFAULT_TIMEOUT: Duration = Duration::from_secs(60);
    /// The hidden subcommand that makes a worker of `footlight`.
    pub const SUBCOMMAND: &str = "test-worker";

    pub fn new(program: PathBuf, timeout: Duration) -> Self {
        Self { program, timeout, flags: ProjectFlags::default(), idle: Mutex::default() }
    }

    pub fn with_flags(self, flags: ProjectFlags) -> Self {
        Self { flags, ..self }
    }

    /// A file's tests, or the failure to read it as if that were one.
    pub fn list(&self, file: &Path) -> Result<Vec<Case>, Box<(Case, Outcome)>> {
        let outcome = self.ask(&Request::List(file.to_owned()));
        let case = |name| Case { file: file.to_owned(), name };
        if outcome.verdict.is_failure() {
            return Err(Box::new((case("(loading the file)".to_owned()), outcome)));
        }
        Ok(outcome.names.into_iter().map(case).collect())
    }

    pub fn run(&self, case: &Case, bless: bool) -> Outcome {
        self.run_on(case, bless, None)
    }

    /// Runs a test with each project that names no device of its own drawn as on `device`.
    pub fn run_on(&self, case: &Case, bless: bool, device: Option<Device>) -> Outcome {
        let mut flags = self.flags.clone();
        flags.config.extend(device.map(|device| ("footlight.device".to_owned(), device.to_string())));
        self.ask(&Request::Run { case: case.clone(), bless, flags })
    }

    fn ask(&self, request: &Request) -> Outcome {
        let idle = || self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        let started = Instant::now();
        let waiting = idle().pop();
        let worker = waiting.map_or_else(|| Worker::start(&self.program), Ok);
        let answer =
            worker.map_err(|error| format!("cannot start a worker process: {error}")).and_then(|mut worker| {
                let outcome = worker.ask(request, self.timeout)?;
                idle().push(worker);
                Ok(outcome)
            });
        answer.unwrap_or_else(|why| Outcome {
            verdict: Verdict::failed(why),
            time: started.elapsed(),
            ..Outcome::default()
        })
    }
}

struct Worker {
    process: Child,
    answers: Receiver<String>,
    /// The worker's standard error is kept in case it crashes.
    stderr: std::fs::File,
}

impl Worker {
    fn start(program: &Path) -> std::io::Result<Self> {
        let stderr = tempfile::tempfile()?;
        let mut command = Command::new(program);
        command.arg(Pool::SUBCOMMAND).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(stderr.try_clone()?);
        let mut process = command.spawn()?;
        let (sender, answers) = mpsc::channel();
        let lines = process.stdout.take().into_iter().flat_map(|output| BufReader::new(output).lines());
        std::thread::spawn(move || {
            for line in lines.map_while(Result::ok) {
                if let Some(answer) = line.strip_prefix(MARK)
                    && sender.send(answer.to_owned()).is_err()
                {
                    break;
                }
            }
        });
        Ok(Self { process, answers, stderr })
    }

    fn ask(&mut self, request: &Request, timeout: Duration) -> Result<Outcome, String> {
        let line = serde_json::to_string(request).map_err(|error| error.to_string())?;
        // If it has died, the wait for its answer says so.
        let _ = self.process.stdin.as_mut().map(|input| writeln!(input, "{line}"));
        match self.answers.recv_timeout(timeout) {
            Ok(answer) => serde_json::from_str(&answer).map_err(|error| error.to_string()),
            Err(RecvTimeoutError::Timeout) => {
                Err(format!("it was stopped after {timeout:?}; `--timeout` sets that limit"))
            }
            Err(RecvTimeoutError::Disconnected) => {
                let status = self.process.wait().map_or_else(|error| error.to_string(), |status| status.to_string());
                let mut said = Vec::new();
                let _ = self.stderr.rewind().and_then(|()| self.stderr.read_to_end(&mut said));
                Err(format!("its process crashed ({status})\n{}", String::from_utf8_lossy(&said).trim()))
            }
        }
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        // It may have ended already.
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
