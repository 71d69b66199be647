//! A query's time is the CPU time that it gets, so that its answer is the same on a busy machine.

use std::time::{Duration, Instant};

use rustix::time::{ClockId, clock_gettime};

/// A check that has had less than this share of a core has been kept waiting.
const FAIR_SHARE: f64 = 0.75;

pub fn cpu_time() -> Duration {
    clock_gettime(ClockId::ProcessCPUTime).try_into().unwrap_or_default()
}

pub struct Stopwatch {
    began: Instant,
    cpu_before: Duration,
}

impl Stopwatch {
    pub fn start() -> Stopwatch {
        Stopwatch { began: Instant::now(), cpu_before: cpu_time() }
    }

    pub fn elapsed(&self) -> Duration {
        self.began.elapsed()
    }

    pub fn has_had(&self, time: Duration) -> bool {
        cpu_time() - self.cpu_before >= time.mul_f64(FAIR_SHARE)
    }
}
