//! Living within the limits that the system sets on memory and files.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};

use super::failure::BAD_INPUT;

/// The system's allocator, except that running out of memory is a refusal and not an abort.
pub struct Allocator;

fn granted(memory: *mut u8) -> *mut u8 {
    const MESSAGE: &str =
        "\nerror: out of memory: this needs more than the system allows; raise its limit, or ask for less\n";
    if memory.is_null() {
        crate::tui::release_at_once();
        // SAFETY: the pointer and the length are those of one string. Neither call allocates or takes a lock.
        unsafe {
            libc::write(libc::STDERR_FILENO, MESSAGE.as_ptr().cast(), MESSAGE.len());
            libc::_exit(BAD_INPUT.into());
        }
    }
    memory
}

// SAFETY: every call goes to `System` unchanged, and none unwinds.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        granted(unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        granted(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, memory: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller keeps the same contract, and `memory` came from `System`.
        granted(unsafe { System.realloc(memory, layout, size) })
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        // SAFETY: the caller keeps the same contract, and `memory` came from `System`.
        unsafe { System.dealloc(memory, layout) }
    }
}

/// Prepares for `ulimit -f` and `ulimit -v`. Call it before there are threads.
pub(super) fn fit_limits() {
    // SAFETY: no handler is installed. A write past the limit now fails as on a full disk, instead of killing us.
    unsafe { libc::signal(libc::SIGXFSZ, libc::SIG_IGN) };
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        // glibc reserves 64 MiB of addresses for the heap of each thread. This gives those a quarter of the cap.
        let mut cap = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
        // SAFETY: the pointer is to a live `rlimit`, and `mallopt` takes plain numbers.
        unsafe {
            if libc::getrlimit(libc::RLIMIT_AS, &mut cap) == 0 && cap.rlim_cur != libc::RLIM_INFINITY {
                libc::mallopt(libc::M_ARENA_MAX, (cap.rlim_cur >> 28).clamp(1, 1024) as libc::c_int);
            }
        }
    }
}
