//! AV1 items. A panic in `re_rav1d` cannot be caught, so it runs in a child process: this program, started again.

mod child;
mod messages;
#[cfg(test)]
mod tests;

pub(super) use messages::Job;

use crate::decode::heif::planes::Planes;
use crate::decode::progress::Progress;
use crate::error::{Fault, Result};
use std::io::{self, BufReader};
use std::path::PathBuf;
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::Duration;

/// What makes the program a decoder. A test binary has no `main` of ours, so there one of its tests is the decoder.
#[cfg(not(test))]
const ARGUMENTS: &[&str] = &["--internal-av1-decoder"];
#[cfg(test)]
const ARGUMENTS: &[&str] = &["decode::heif::av1::tests::serve_as_the_decoder", "--exact", "--ignored", "--nocapture"];
/// How soon a decode notices that it is cancelled.
const PATIENCE: Duration = Duration::from_millis(20);

/// Whether this program knows `ARGUMENTS`. One that merely uses the library does not, and is never started again.
static CAN_SERVE: AtomicBool = AtomicBool::new(cfg!(test));

/// The program calls this before anything else. It does not return in a process that was started as a decoder.
pub(crate) fn serve_if_asked() {
    if std::env::args_os().skip(1).eq(ARGUMENTS.iter().copied()) {
        child::serve(child::decode);
    }
    CAN_SERVE.store(true, Relaxed);
}

/// A running decoder. Dropping it ends the process.
pub(super) struct Process {
    child: Child,
    jobs: Sender<Job>,
    answers: Receiver<Result<Planes>>,
}

impl Process {
    pub(super) fn start() -> Result<Self> {
        if !CAN_SERVE.load(Relaxed) {
            return Err(Fault::unsupported("decoding AV1 outside the Cutline program"));
        }
        Self::spawn().map_err(cannot_start)
    }

    fn spawn() -> io::Result<Self> {
        let mut command = Command::new(this_program()?);
        command.args(ARGUMENTS).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        #[cfg(windows)]
        {
            const CREATE_NO_WINDOW: u32 = 0x0800_0000;
            std::os::windows::process::CommandExt::creation_flags(&mut command, CREATE_NO_WINDOW);
        }

        let (jobs, waiting) = mpsc::channel();
        let (answered, answers) = mpsc::channel();
        let mut process = Self { child: command.spawn()?, jobs, answers };
        let pipes = process.child.stdin.take().zip(process.child.stdout.take());
        let (input, output) = pipes.ok_or(io::ErrorKind::BrokenPipe)?;
        // Pipes block, so a thread tends them while the caller watches for a cancel.
        std::thread::Builder::new().spawn(move || relay(input, output, &waiting, &answered))?;
        Ok(process)
    }

    /// After a failure it must not be used again.
    pub(super) fn decode(&self, job: Job, progress: &Progress) -> Result<Planes> {
        // If the relay has ended, its last answer says why.
        let _ = self.jobs.send(job);
        loop {
            progress.check()?;
            match self.answers.recv_timeout(PATIENCE) {
                Ok(answer) => return answer,
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(Fault::malformed("the picture data broke its decoder"));
                }
            }
        }
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // These fail only if it has ended already.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// On Linux the link still leads to this very program after an upgrade has replaced its file.
fn this_program() -> io::Result<PathBuf> {
    let link = PathBuf::from("/proc/self/exe");
    if cfg!(target_os = "linux") && link.exists() { Ok(link) } else { std::env::current_exe() }
}

/// This says nothing about the picture, so it must not pass for damage.
fn cannot_start(cause: io::Error) -> Fault {
    Fault::refused(format!("the AV1 decoder cannot be started: {cause}"))
}

/// Returns once the child has ended, or its `Process` has been dropped.
fn relay(mut input: ChildStdin, output: ChildStdout, jobs: &Receiver<Job>, answers: &Sender<Result<Planes>>) {
    let mut output = BufReader::with_capacity(messages::BUFFER_BYTES, output);
    if let Err(cause) = messages::await_greeting(&mut output) {
        let _ = answers.send(Err(cannot_start(cause)));
        return;
    }
    for job in jobs {
        let answer = job.write(&mut input).and_then(|()| messages::read_answer(&mut output, job.most_pixels));
        let Ok(answer) = answer else { return };
        let _ = answers.send(answer.ok_or_else(|| Fault::malformed("the AV1 data is damaged")));
    }
}
