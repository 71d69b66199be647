//! Ends the process if a check takes too much time or memory, or if its client goes away meanwhile.

use std::fs::File;
use std::io::Write;
use std::process;
use std::sync::Mutex;
use std::thread::{self, Thread};
use std::time::Duration;

use memory_stats::memory_stats;
use rtr_smt::wire::{self, Reply, Response};

use crate::clock::cpu_time;

/// It looks this often while there is work, since waking it for each check would cost as much as a small check.
const TICK: Duration = Duration::from_millis(20);

pub struct Watchdog {
    thread: Thread,
    /// In CPU time.
    deadline: Mutex<Option<Duration>>,
}

impl Watchdog {
    pub fn on_this_thread() -> Watchdog {
        Watchdog { thread: thread::current(), deadline: Mutex::new(None) }
    }

    pub fn watch(&self, mut client: &File, most_bytes: usize) -> ! {
        loop {
            thread::sleep(TICK);
            // Held to the end, so that a check which is over at this very moment sends no reply of its own.
            let deadline = self.deadline.lock().unwrap();
            match *deadline {
                None => {
                    drop(deadline);
                    thread::park();
                }
                Some(deadline) if cpu_time() > deadline => {
                    wire::send(&mut client, &Reply { response: Response::Overrun, steps: 0 }).ok();
                    process::exit(2)
                }
                Some(_) if memory_stats().is_some_and(|used| used.physical_mem > most_bytes) => process::exit(3),
                // Even an empty write fails once the other end is closed.
                Some(_) if client.write(&[]).is_err() => process::exit(0),
                Some(_) => {}
            }
        }
    }

    pub fn during<T>(&self, limit: Duration, work: impl FnOnce() -> T) -> T {
        *self.deadline.lock().unwrap() = Some(cpu_time() + limit);
        self.thread.unpark();
        let outcome = work();
        *self.deadline.lock().unwrap() = None;
        outcome
    }
}
