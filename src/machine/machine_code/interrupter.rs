//! Sampling by a timer on the thread's CPU time, whose signal handler reads the program counter of machine code.
//!
//! A thread that is waiting gets no such signal. Recent kernels raise it as the thread returns to its own code, so
//! it cuts no system call short either. The signal is `SIGURG`: it is ignored by default, so a late one does no harm.

use crate::jit::Interrupted;
use crate::machine::{Activity, Machine, SharedSite};
use nix::libc::{self, c_int, c_void, siginfo_t, ucontext_t};
use nix::sys::signal::{SaFlags, SigAction, SigEvent, SigHandler, SigSet, SigevNotify};
use nix::sys::signal::{SigmaskHow, Signal, sigaction};
use nix::sys::timer::{Expiration, Timer, TimerSetTimeFlags};
use nix::time::ClockId;
use std::cell::{Cell, RefCell};
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicU32, AtomicU64};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

const SIGNAL: Signal = Signal::SIGURG;
/// The kernel rounds this up to its own tick, which is 1 to 10 ms.
const INTERVAL: Duration = Duration::from_millis(2);
/// How many different readings can wait for the engine's next poll.
const TALLIES: usize = 16;

/// The handler that the process had before, which gets every signal that is not from the thread's newest timer.
static FORMER: OnceLock<Option<SigHandler>> = OnceLock::new();

thread_local! {
    /// The last of `ATTACHED`, where the handler can read it.
    static CURRENT: Cell<*const Readings> = const { Cell::new(std::ptr::null()) };
    /// There are several when one sampled engine's host predicate samples another.
    static ATTACHED: RefCell<Vec<Attachment>> = const { RefCell::new(Vec::new()) };
}

/// What the engine shares with the signal handler.
struct Readings {
    site: Arc<SharedSite>,
    /// An activity's word and how often it has been read. The handler fills only those whose count is zero.
    tallies: [(AtomicU64, AtomicU32); TALLIES],
}

/// Keeps readings alive while this thread's handler may use them.
struct Attachment(Arc<Readings>);

impl Drop for Attachment {
    fn drop(&mut self) {
        CURRENT.set(std::ptr::null());
    }
}

/// Interrupts the thread that started it, until it is dropped.
pub struct Interrupter {
    readings: Arc<Readings>,
    timer: Option<Timer>,
    /// The thread had blocked the signal, and gets that mask back.
    was_blocked: bool,
}

// SAFETY: a timer belongs to the process, and any thread may delete it.
unsafe impl Send for Interrupter {}

impl Interrupter {
    /// `None` if the system refuses the handler or the timer.
    pub fn start(m: &Machine) -> Option<Interrupter> {
        FORMER.get_or_init(install_handler).as_ref()?;
        let readings = Arc::new(Readings {
            site: m.shared_site().clone(),
            tallies: Default::default(),
        });
        let event = SigEvent::new(SigevNotify::SigevThreadId {
            signal: SIGNAL,
            thread_id: nix::unistd::gettid().as_raw(),
            si_value: Arc::as_ptr(&readings).addr() as isize,
        });
        let mut timer = Timer::new(ClockId::CLOCK_THREAD_CPUTIME_ID, event).ok()?;
        let period = Expiration::Interval(INTERVAL.into());
        timer.set(period, TimerSetTimeFlags::empty()).ok()?;
        change_attached(|all| all.push(Attachment(readings.clone())));
        let mask = SigSet::from(SIGNAL).thread_swap_mask(SigmaskHow::SIG_UNBLOCK);
        Some(Interrupter {
            readings,
            timer: Some(timer),
            was_blocked: mask.is_ok_and(|mask| mask.contains(SIGNAL)),
        })
    }

    /// Whether it interrupts this thread.
    #[inline]
    pub fn is_here(&self) -> bool {
        CURRENT.get() == Arc::as_ptr(&self.readings)
    }

    /// The readings since the last call.
    pub fn take(&self) -> Vec<Activity> {
        let (mut found, tallies) = (Vec::new(), self.readings.tallies.iter());
        for (word, count) in tallies.filter(|it| it.1.load(SeqCst) > 0) {
            let activity = Activity::from_word(word.load(SeqCst));
            found.resize(found.len() + count.swap(0, SeqCst) as usize, activity);
        }
        found
    }
}

impl Drop for Interrupter {
    fn drop(&mut self) {
        self.timer = None;
        if self.was_blocked && self.is_here() {
            let _ = SigSet::from(SIGNAL).thread_block();
        }
        // This also frees what an interrupter that was dropped on another thread has left here.
        let is_in_use = |it: &Attachment| Arc::strong_count(&it.0) > 1;
        change_attached(|all| {
            all.retain(|it| is_in_use(it) && !Arc::ptr_eq(&it.0, &self.readings))
        });
    }
}

impl Readings {
    /// Takes no reading in the shared code for returns and failures, which belongs to no clause. The next reading then gets its time.
    fn read(&self, registers: &Interrupted) -> Option<()> {
        let machine = self.site.has_machine_code_at(registers.rip).then(|| {
            // SAFETY: machine code was running, so no Rust code is in the middle of using the machine.
            unsafe { &mut *std::ptr::with_exposed_provenance_mut::<Machine>(registers.machine()) }
        });
        let mut activity = self.site.activity();
        if let Some(m) = &machine {
            activity = m.machine_code.compiler.activity_at(registers, activity)?;
        }
        let fits = |(word, count): &&(AtomicU64, AtomicU32)| {
            count.load(SeqCst) == 0 || word.load(SeqCst) == activity.word()
        };
        let (word, count) = self.tallies.iter().find(fits)?;
        word.store(activity.word(), SeqCst);
        count.fetch_add(1, SeqCst);
        self.site.wants_stack.store(true, SeqCst);
        machine?.stop_at_next_call_or_return();
        Some(())
    }
}

fn change_attached(change: impl FnOnce(&mut Vec<Attachment>)) {
    // A thread that is ending has dropped its attachments.
    let _ = ATTACHED.try_with(|all| {
        let mut all = all.borrow_mut();
        change(&mut all);
        CURRENT.set(all.last().map_or(std::ptr::null(), |it| Arc::as_ptr(&it.0)));
    });
}

/// Returns the handler that it replaces.
fn install_handler() -> Option<SigHandler> {
    let handler = SigHandler::SigAction(handle);
    let action = SigAction::new(handler, SaFlags::SA_RESTART, SigSet::empty());
    // SAFETY: the handler takes no lock and does not allocate.
    let former = unsafe { sigaction(SIGNAL, &action) };
    former.ok().map(|action| action.handler())
}

extern "C" fn handle(signal: c_int, info: *mut siginfo_t, context: *mut c_void) {
    // SAFETY: the system passes both, and a timer's signal has a value.
    let (timer, registers) = unsafe {
        let timer = ((*info).si_code == libc::SI_TIMER).then(|| (*info).si_value().sival_ptr);
        (timer, &(*context.cast::<ucontext_t>()).uc_mcontext.gregs)
    };
    let current = CURRENT.get();
    if timer.is_some_and(|value| value.addr() == current.addr())
        // SAFETY: an attachment clears `CURRENT` before it frees its readings.
        && let Some(readings) = unsafe { current.as_ref() }
    {
        let read = |register: c_int| registers[register as usize] as usize;
        readings.read(&Interrupted {
            rip: read(libc::REG_RIP),
            rbx: read(libc::REG_RBX),
            r12: read(libc::REG_R12),
        });
        return;
    }
    match FORMER.get() {
        Some(Some(SigHandler::Handler(former))) => former(signal),
        Some(Some(SigHandler::SigAction(former))) => former(signal, info, context),
        _ => {}
    }
}
