//! The thread that reads, about every millisecond, what the engine is doing.

use crate::machine::{Activity, Machine, SharedSite};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::JoinHandle;
use std::time::Duration;

const INTERVAL: Duration = Duration::from_millis(1);

/// Dropping it ends the thread. If the system has no thread to give, there are no readings.
pub struct Ticker {
    readings: Receiver<Activity>,
    site: Arc<SharedSite>,
    thread: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Ticker {
    pub fn start(m: &Machine, wants_stacks: bool) -> Ticker {
        m.mark_activity(Activity::Host);
        let (site, (sender, readings)) = (m.shared_site().clone(), mpsc::channel());
        let (stop, stopped) = mpsc::channel();
        let read = move || {
            while stopped.recv_timeout(INTERVAL) == Err(RecvTimeoutError::Timeout)
                && sender.send(site.activity()).is_ok()
            {
                site.wants_stack.store(wants_stacks, Relaxed);
            }
        };
        let thread = std::thread::Builder::new()
            .name("minilog sampler".to_owned())
            .spawn(read);
        Ticker {
            readings,
            site: m.shared_site().clone(),
            thread: thread.ok().map(|thread| (stop, thread)),
        }
    }

    /// The readings since the last call.
    pub fn take(&self) -> Vec<Activity> {
        self.site.wants_stack.store(false, Relaxed);
        self.readings.try_iter().collect()
    }
}

impl Drop for Ticker {
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.thread.take() {
            drop(stop);
            let _ = thread.join();
        }
        self.site.wants_stack.store(false, Relaxed);
    }
}
