//! The thread that finds out, every few milliseconds, what the engine is doing.

use crate::machine::{Activity, Interrupter, Machine, SharedSite};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::JoinHandle;
use std::time::Duration;

const FIRST_INTERVAL: Duration = Duration::from_millis(1);
/// A reading with its stack costs the engine tens of microseconds. So the interval between such readings
/// grows by a hundredth each time, up to this, and a short run still gets enough of them.
const LONGEST_INTERVAL: Duration = Duration::from_millis(3);

/// Dropping it ends the thread. If the system has no thread to give, there are no readings.
pub struct Ticker {
    readings: Receiver<Activity>,
    site: Arc<SharedSite>,
    interrupter: Option<Arc<Interrupter>>,
    thread: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Ticker {
    /// With `wants_stacks` the engine polls after each reading, and machine code is read too.
    pub fn start(m: &Machine, wants_stacks: bool) -> Ticker {
        m.mark_activity(Activity::Host);
        let (site, (sender, readings)) = (m.shared_site().clone(), mpsc::channel());
        let (interrupter, hosts) = (
            wants_stacks.then(|| Interrupter::new(m)),
            m.host_activities(),
        );
        let (own_interrupter, (stop, stopped)) = (interrupter.clone(), mpsc::channel());
        let read = move || {
            let mut interval = FIRST_INTERVAL;
            while stopped.recv_timeout(interval) == Err(RecvTimeoutError::Timeout) {
                if wants_stacks {
                    interval = LONGEST_INTERVAL.min(interval + interval / 100);
                }
                let activity = site.activity();
                // The host's code may not expect a signal, which cuts some system calls short.
                let interrupter = own_interrupter
                    .as_ref()
                    .filter(|_| !hosts.include(activity));
                if !interrupter.is_some_and(|it| it.request()) && sender.send(activity).is_ok() {
                    site.wants_stack.store(wants_stacks, Relaxed);
                }
            }
        };
        let thread = std::thread::Builder::new()
            .name("minilog sampler".to_owned())
            .spawn(read);
        Ticker {
            readings,
            site: m.shared_site().clone(),
            interrupter,
            thread: thread.ok().map(|thread| (stop, thread)),
        }
    }

    /// Notes that the engine now runs on this thread.
    pub fn follow_thread(&self) {
        self.interrupter.iter().for_each(Interrupter::attach);
    }

    /// The readings since the last call, and how many more are due for the same time.
    pub fn take(&self) -> (Vec<Activity>, usize) {
        self.site.wants_stack.store(false, Relaxed);
        let mut readings = self.readings.try_iter().collect();
        let due = (self.interrupter.as_ref()).map_or(0, |it| it.take(&mut readings));
        (readings, due)
    }
}

impl Drop for Ticker {
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.thread.take() {
            drop(stop);
            let _ = thread.join();
        }
        self.interrupter.iter().for_each(Interrupter::detach);
        self.site.wants_stack.store(false, Relaxed);
    }
}
