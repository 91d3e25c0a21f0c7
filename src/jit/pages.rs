//! Memory for machine code. A page is either writable or executable, never both.

use nix::sys::mman::{MapFlags, ProtFlags, mmap_anonymous, mprotect, munmap};
use std::ffi::c_void;
use std::num::NonZero;
use std::ops::Range;
use std::ptr::NonNull;

const PAGE: usize = 4096;

/// A range of addresses, of which the system provides a page when it is first written.
pub struct Pages {
    start: NonNull<c_void>,
    length: usize,
}

/// The system does not allow executable memory, or has none left.
pub struct Denied;

impl Pages {
    pub fn new(length: usize) -> Result<Pages, Denied> {
        let size = NonZero::new(length).ok_or(Denied)?;
        // SAFETY: the system chooses the address, so nothing is replaced.
        let start =
            unsafe { mmap_anonymous(None, size, ProtFlags::PROT_NONE, MapFlags::MAP_PRIVATE) };
        let start = start.map_err(|_| Denied)?;
        Ok(Pages { start, length })
    }

    pub fn addresses(&self) -> Range<usize> {
        self.start.addr().get()..self.start.addr().get() + self.length
    }

    fn pointer(&self, address: usize) -> NonNull<c_void> {
        assert!(self.addresses().contains(&address));
        self.start
            .with_addr(NonZero::new(address).expect("in range"))
    }

    /// Writes each run of bytes at its address. No code here may be running, and after an error none may run again.
    pub fn write(&mut self, runs: &[(usize, &[u8])]) -> Result<(), Denied> {
        let starts = runs.iter().map(|(address, _)| *address);
        let ends = runs.iter().map(|(address, bytes)| address + bytes.len());
        let Some((start, end)) = starts.min().zip(ends.max()) else {
            return Ok(());
        };
        assert!(end <= self.addresses().end);
        let first = start / PAGE * PAGE;
        let protect = |access| {
            // SAFETY: the pages are this mapping's.
            unsafe {
                mprotect(
                    self.pointer(first),
                    end - first,
                    ProtFlags::PROT_READ | access,
                )
            }
            .map_err(|_| Denied)
        };
        protect(ProtFlags::PROT_WRITE)?;
        for &(address, bytes) in runs {
            let to = self.pointer(address).cast::<u8>().as_ptr();
            // SAFETY: the run lies in the pages that have just been made writable.
            unsafe { to.copy_from_nonoverlapping(bytes.as_ptr(), bytes.len()) };
        }
        protect(ProtFlags::PROT_EXEC)
    }

    /// # Safety
    /// The range must have been written.
    pub unsafe fn read(&self, range: Range<usize>) -> &[u8] {
        // SAFETY: written pages are readable.
        unsafe {
            std::slice::from_raw_parts(self.pointer(range.start).as_ptr().cast(), range.len())
        }
    }
}

impl Drop for Pages {
    fn drop(&mut self) {
        // SAFETY: this is the whole mapping, and no code in it is running.
        let _ = unsafe { munmap(self.start, self.length) };
    }
}
