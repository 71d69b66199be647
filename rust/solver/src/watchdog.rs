//! Ends the process if a check takes too much time or memory, or if its client goes away meanwhile.

use std::fs::File;
use std::io::Write;
use std::process;
use std::sync::Mutex;
use std::thread::{self, Thread};
use std::time::{Duration, Instant};

use memory_stats::memory_stats;

/// It looks this often while there is work, since waking it for each check would cost as much as a small check.
const TICK: Duration = Duration::from_millis(20);

pub struct Watchdog {
    thread: Thread,
    deadline: Mutex<Option<Instant>>,
}

impl Watchdog {
    pub fn on_this_thread() -> Watchdog {
        Watchdog { thread: thread::current(), deadline: Mutex::new(None) }
    }

    pub fn watch(&self, mut client: &File, most_bytes: usize) -> ! {
        loop {
            thread::sleep(TICK);
            let deadline = *self.deadline.lock().unwrap();
            match deadline {
                None => thread::park(),
                Some(deadline) if Instant::now() > deadline => process::exit(2),
                Some(_) if memory_stats().is_some_and(|used| used.physical_mem > most_bytes) => process::exit(3),
                // Even an empty write fails once the other end is closed.
                Some(_) if client.write(&[]).is_err() => process::exit(0),
                Some(_) => {}
            }
        }
    }

    pub fn during<T>(&self, limit: Duration, work: impl FnOnce() -> T) -> T {
        *self.deadline.lock().unwrap() = Some(Instant::now() + limit);
        self.thread.unpark();
        let outcome = work();
        *self.deadline.lock().unwrap() = None;
        outcome
    }
}
