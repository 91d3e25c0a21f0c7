//! Sampling machine code, by interrupting its thread with a signal and reading the program counter.
//!
//! The handler runs between two instructions of the engine, so its reading and the stop that it asks for
//! belong to one moment. The signal is `SIGURG`: it is ignored by default, so one that arrives late does no harm.

use crate::jit::Interrupted;
use crate::machine::{Activity, HostActivities, Machine, SharedSite};
use nix::libc::{self, c_int, c_void, siginfo_t, ucontext_t};
use nix::sys::pthread::{Pthread, pthread_kill, pthread_self};
use nix::sys::signal::{SaFlags, SigAction, SigHandler, SigSet, SigmaskHow, Signal, sigaction};
use std::cell::{Cell, RefCell};
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicU32, AtomicU64, AtomicUsize};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

const SIGNAL: Signal = Signal::SIGURG;
const NO_THREAD: usize = 0;
/// The different readings that can wait for the engine's next poll.
const TALLIES: usize = 16;

/// The handler that the process had before, which gets the signals that are not the sampler's.
static FORMER: OnceLock<Option<SigHandler>> = OnceLock::new();

thread_local! {
    /// The last of `ATTACHMENTS`, where the handler can read it.
    static CURRENT: Cell<*const Interrupter> = const { Cell::new(std::ptr::null()) };
    /// There are several when one sampled engine's host predicate samples another.
    static ATTACHMENTS: RefCell<Vec<Attachment>> = const { RefCell::new(Vec::new()) };
}

/// What the engine, the sampling thread and the signal handler share.
pub struct Interrupter {
    site: Arc<SharedSite>,
    hosts: HostActivities,
    /// The thread that runs the engine.
    thread: AtomicUsize,
    /// Held while a signal is sent, so that the thread cannot end meanwhile.
    sending: Mutex<()>,
    /// The requests that have no reading yet.
    unanswered: AtomicU32,
    /// An activity's word and how often it has been read. The handler fills only those whose count is zero.
    tallies: [(AtomicU64, AtomicU32); TALLIES],
}

/// Lets an interrupter signal this thread, until it is dropped.
struct Attachment {
    interrupter: Arc<Interrupter>,
    was_blocked: bool,
}

impl Drop for Attachment {
    fn drop(&mut self) {
        CURRENT.set(std::ptr::null());
        let Interrupter {
            thread, sending, ..
        } = &*self.interrupter;
        let _sending = sending.lock().unwrap_or_else(PoisonError::into_inner);
        let _ = thread.compare_exchange(this_thread(), NO_THREAD, SeqCst, SeqCst);
        if self.was_blocked {
            let _ = SigSet::from(SIGNAL).thread_block();
        }
    }
}

fn this_thread() -> usize {
    pthread_self() as usize
}

impl Interrupter {
    pub const IS_AVAILABLE: bool = true;

    pub fn new(m: &Machine) -> Arc<Interrupter> {
        FORMER.get_or_init(|| {
            let flags = SaFlags::SA_RESTART;
            let action = SigAction::new(SigHandler::SigAction(handle), flags, SigSet::empty());
            // SAFETY: the handler takes no lock and does not allocate.
            let former = unsafe { sigaction(SIGNAL, &action) };
            former.ok().map(|action| action.handler())
        });
        Arc::new(Interrupter {
            site: m.shared_site().clone(),
            hosts: m.host_activities(),
            thread: NO_THREAD.into(),
            sending: Mutex::default(),
            unanswered: AtomicU32::default(),
            tallies: Default::default(),
        })
    }

    /// Makes this thread the one that is interrupted.
    #[inline]
    pub fn attach(self: &Arc<Self>) {
        if CURRENT.get() != Arc::as_ptr(self) || self.thread.load(SeqCst) != this_thread() {
            self.detach();
            let mask = SigSet::from(SIGNAL).thread_swap_mask(SigmaskHow::SIG_UNBLOCK);
            let attachment = Attachment {
                interrupter: self.clone(),
                was_blocked: mask.is_ok_and(|mask| mask.contains(SIGNAL)),
            };
            let _sending = (self.sending.lock()).unwrap_or_else(PoisonError::into_inner);
            self.thread.store(this_thread(), SeqCst);
            drop(_sending);
            change_attachments(|all| all.push(attachment));
        }
    }

    pub fn detach(self: &Arc<Self>) {
        change_attachments(|all| all.retain(|it| !Arc::ptr_eq(&it.interrupter, self)));
    }

    /// Asks for a reading, from another thread. False if the engine cannot be interrupted.
    pub fn request(&self) -> bool {
        let _sending = self.sending.lock().unwrap_or_else(PoisonError::into_inner);
        let thread = self.thread.load(SeqCst);
        if thread != NO_THREAD {
            self.unanswered.fetch_add(1, SeqCst);
            let _ = pthread_kill(thread as Pthread, SIGNAL);
        }
        thread != NO_THREAD
    }

    /// Moves the readings since the last call to a list, and returns how many more are still to come.
    pub fn take(&self, readings: &mut Vec<Activity>) -> usize {
        for (word, count) in self.tallies.iter().filter(|it| it.1.load(SeqCst) > 0) {
            let activity = Activity::from_word(word.load(SeqCst));
            readings.extend(std::iter::repeat_n(
                activity,
                count.swap(0, SeqCst) as usize,
            ));
        }
        self.unanswered.load(SeqCst) as usize
    }

    /// A request that finds the engine where it cannot be placed waits for the next signal. So does one
    /// that finds the host's code, whose share the sampling thread has counted already.
    fn answer(&self, registers: &Interrupted) -> Option<()> {
        let site = self.site.activity();
        let mut machine = self.site.has_machine_code_at(registers.rip).then(|| {
            // SAFETY: machine code was running, so no Rust code is in the middle of using the machine.
            unsafe { &mut *std::ptr::with_exposed_provenance_mut::<Machine>(registers.machine()) }
        });
        let activity = match &machine {
            Some(m) => m.machine_code.compiler.activity_at(registers, site)?,
            None => Some(site).filter(|&site| !self.hosts.include(site))?,
        };
        let fits = |(word, count): &&(AtomicU64, AtomicU32)| {
            count.load(SeqCst) == 0 || word.load(SeqCst) == activity.word()
        };
        let (word, count) = self.tallies.iter().find(fits)?;
        word.store(activity.word(), SeqCst);
        count.fetch_add(self.unanswered.swap(0, SeqCst), SeqCst);
        self.site.wants_stack.store(true, SeqCst);
        machine.take()?.stop_at_next_call_or_return();
        Some(())
    }
}

fn change_attachments(change: impl FnOnce(&mut Vec<Attachment>)) {
    // A thread that is ending has dropped its attachments.
    let _ = ATTACHMENTS.try_with(|all| {
        let mut all = all.borrow_mut();
        change(&mut all);
        CURRENT.set((all.last()).map_or(std::ptr::null(), |it| Arc::as_ptr(&it.interrupter)));
    });
}

extern "C" fn handle(signal: c_int, info: *mut siginfo_t, context: *mut c_void) {
    // SAFETY: the system passes both, and an attachment clears `CURRENT` before it frees its interrupter.
    let (code, registers, current) = unsafe {
        let registers = &(*context.cast::<ucontext_t>()).uc_mcontext.gregs;
        ((*info).si_code, registers, CURRENT.get().as_ref())
    };
    if let Some(interrupter) = current.filter(|_| code == libc::SI_TKILL) {
        let read = |register: c_int| registers[register as usize] as usize;
        interrupter.answer(&Interrupted {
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
