//! The parent's side of a search process: it waits only so long, and ends the process when dropped.

use super::worker::Reply;
use std::io::{self, BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

const POLL: Duration = Duration::from_millis(25);

/// Why no reply came.
#[derive(Debug, PartialEq)]
pub enum Silence {
    Late,
    Interrupted,
    OutOfMemory,
    Crashed(String),
}

impl From<io::Error> for Silence {
    fn from(error: io::Error) -> Silence {
        Silence::Crashed(error.to_string())
    }
}

pub struct Watched {
    child: Child,
    replies: Receiver<Reply>,
    kilobytes_allowed: u64,
}

impl Watched {
    pub fn start(command: &mut Command, kilobytes_allowed: u64) -> io::Result<Watched> {
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let output = BufReader::new(child.stdout.take().expect("the output is piped"));
        let (sender, replies) = mpsc::channel();
        let watched = Watched { child, replies, kilobytes_allowed };
        std::thread::Builder::new().spawn(move || {
            let lines = output.lines().map_while(io::Result::ok);
            lines
                .filter_map(|line| serde_json::from_str(&line).ok())
                .try_for_each(|r| sender.send(r))
        })?;
        Ok(watched)
    }

    pub fn send(&mut self, line: &str) -> io::Result<()> {
        writeln!(self.child.stdin.as_mut().expect("the input is piped"), "{line}")
    }

    pub fn reply(
        &mut self,
        patience: Duration,
        interrupted: &AtomicBool,
    ) -> Result<Reply, Silence> {
        let start = Instant::now();
        loop {
            match self.replies.recv_timeout(POLL) {
                Ok(reply) => return Ok(reply),
                Err(_) if interrupted.load(Ordering::Relaxed) => return Err(Silence::Interrupted),
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(Silence::Crashed(self.child.wait()?.to_string()));
                }
                Err(RecvTimeoutError::Timeout) if start.elapsed() >= patience => {
                    return Err(Silence::Late);
                }
                Err(RecvTimeoutError::Timeout) => {
                    if peak_kilobytes(&self.child) > Some(self.kilobytes_allowed) {
                        return Err(Silence::OutOfMemory);
                    }
                }
            }
        }
    }
}

/// The most memory that a running process has held. Only Linux tells.
pub fn peak_kilobytes(process: &Child) -> Option<u64> {
    let status = std::fs::read_to_string(format!("/proc/{}/status", process.id())).ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    line.split_whitespace().next()?.parse().ok()
}

impl Drop for Watched {
    fn drop(&mut self) {
        // Both fail only if the process has already been collected.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn every_kind_of_silence_ends_the_wait() {
        let (never, soon) = (Duration::MAX, Duration::from_millis(50));
        for (script, patience, interrupted, expected) in [
            ("echo noise; echo '\"Ready\"'", never, false, Ok(Reply::Ready)),
            ("read request", soon, false, Err(Silence::Late)),
            ("read request", never, true, Err(Silence::Interrupted)),
            ("exit 3", never, false, Err(Silence::Crashed("exit status: 3".into()))),
        ] {
            let mut process =
                Watched::start(Command::new("sh").args(["-c", script]), u64::MAX).unwrap();
            assert_eq!(process.reply(patience, &AtomicBool::new(interrupted)), expected);
        }
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn a_process_over_its_memory_is_given_up() {
        let mut process = Watched::start(&mut Command::new("cat"), 1).unwrap();
        let reply = process.reply(Duration::MAX, &AtomicBool::new(false));
        assert_eq!(reply, Err(Silence::OutOfMemory));
    }
}
