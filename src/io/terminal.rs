//! Waiting for a person to type, in a way that the host's interrupt can end.

use crate::term::Throw;

/// Tells whether the host has asked for the run to stop.
pub type IsInterrupted = dyn Fn() -> bool + Send;

/// Returns once a read of the terminal will not block. An interrupt sets only a flag, so this
/// looks at it several times a second.
#[cfg(unix)]
pub(super) fn wait_for_line(
    terminal: impl std::os::fd::AsFd,
    is_interrupted: &IsInterrupted,
) -> Result<(), Throw> {
    use nix::errno::Errno;
    use nix::poll::{PollFd, PollFlags, poll};
    const MILLISECONDS: u8 = 50;
    loop {
        let mut watched = [PollFd::new(terminal.as_fd(), PollFlags::POLLIN)];
        let outcome = poll(&mut watched, MILLISECONDS);
        if is_interrupted() {
            return Err(crate::term::Abort::Interrupted.into());
        }
        // The read will report any other error.
        if !matches!(outcome, Ok(0) | Err(Errno::EINTR)) {
            return Ok(());
        }
    }
}

/// Here the read itself waits, and an interrupt takes effect after it.
#[cfg(not(unix))]
pub(super) fn wait_for_line<T>(_: T, _: &IsInterrupted) -> Result<(), Throw> {
    Ok(())
}
