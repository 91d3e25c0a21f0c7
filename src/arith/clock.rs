//! The clocks behind `cputime`, `realtime` and `statistics/2`.

use std::time::{Duration, Instant, SystemTime};

pub struct Clock {
    start: Instant,
}

impl Default for Clock {
    fn default() -> Clock {
        Clock {
            start: Instant::now(),
        }
    }
}

impl Clock {
    pub fn wall_seconds(&self) -> f64 {
        self.start.elapsed().as_secs_f64()
    }

    /// The CPU time of the whole process. The standard library has no such clock, so outside Unix
    /// this is wall time unless the `cli` feature brings one.
    pub fn cpu_seconds(&self) -> f64 {
        #[cfg(any(unix, feature = "cli"))]
        if let Ok(time) = cpu_time::ProcessTime::try_now() {
            return time.as_duration().as_secs_f64();
        }
        self.wall_seconds()
    }

    /// As [`cpu_seconds`](Self::cpu_seconds), for the calling thread alone.
    pub fn thread_time(&self) -> Duration {
        #[cfg(any(unix, feature = "cli"))]
        if let Ok(time) = cpu_time::ThreadTime::try_now() {
            return time.as_duration();
        }
        self.start.elapsed()
    }
}

pub fn unix_seconds() -> i64 {
    let elapsed = SystemTime::UNIX_EPOCH.elapsed();
    elapsed.map_or(0, |time| time.as_secs() as i64)
}
