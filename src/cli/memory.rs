//! Turns running out of memory into an error message, where Rust would abort, and asks for huge
//! pages for large arrays.

#![expect(unsafe_code, reason = "only an allocator is told when the system refuses memory")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;
use std::{fmt, panic, process, thread};

use super::print_diagnostic;
use crate::term;

/// Words of the panics by which the standard library and rayon say that a thread got no stack.
const THREAD_FAILURES: [&str; 3] =
    ["failed to spawn thread", "ThreadPoolBuildError", "alternative stack"];

/// Blocks of this size or more get huge pages.
#[cfg(target_os = "linux")]
const HUGE_BYTES: usize = 4 << 20;

/// The system's allocator, except that a refusal ends the program with a message.
pub struct ProgramAllocator;

// SAFETY: Every call goes to `System` unchanged, and a failure exits without unwinding.
unsafe impl GlobalAlloc for ProgramAllocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: The caller keeps the same contract.
        check_allocation(unsafe { System.alloc(layout) }, layout.size())
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: The caller keeps the same contract.
        check_allocation(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: The block came from `System`, and the caller keeps the same contract.
        check_allocation(unsafe { System.realloc(block, layout, size) }, size)
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: The block came from `System`, and the caller keeps the same contract.
        unsafe { System.dealloc(block, layout) }
    }
}

/// Exits if the allocation failed, and asks for huge pages if it is large.
#[inline]
fn check_allocation(block: *mut u8, bytes: usize) -> *mut u8 {
    if block.is_null() {
        exit_out_of_memory(format_args!("{} MiB more", bytes.div_ceil(1 << 20)));
    }
    #[cfg(target_os = "linux")]
    if bytes >= HUGE_BYTES {
        advise_huge_pages(block, bytes);
    }
    block
}

/// Faulting in small pages is a quarter of the time that a large mesh takes to load.
#[cfg(target_os = "linux")]
#[cold]
fn advise_huge_pages(block: *mut u8, bytes: usize) {
    use std::ffi::{c_int, c_void};

    const PAGE_BYTES: usize = 4096;
    const MADV_HUGEPAGE: c_int = 14;
    unsafe extern "C" {
        fn madvise(start: *mut c_void, bytes: usize, advice: c_int) -> c_int;
    }
    let before = block.addr() % PAGE_BYTES;
    // SAFETY: This advice changes no contents, and the pages that hold the block are mapped. If the
    // kernel refuses it, nothing happens.
    unsafe { madvise(block.wrapping_sub(before).cast(), before + bytes, MADV_HUGEPAGE) };
}

/// Reports a thread that cannot start in the same way as a failed allocation.
pub fn report_thread_failures() {
    let report = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        let message = panic.payload().downcast_ref::<String>().map_or("", String::as_str);
        if THREAD_FAILURES.iter().any(|words| message.contains(words)) {
            exit_out_of_memory(format_args!("another thread"));
        }
        report(panic);
    }));
}

/// Nothing here allocates.
#[cold]
fn exit_out_of_memory(refused: fmt::Arguments) -> ! {
    static IS_EXITING: AtomicBool = AtomicBool::new(false);
    if IS_EXITING.swap(true, Ordering::SeqCst) {
        // Another thread is reporting the same thing, and needs time to finish.
        thread::sleep(Duration::from_secs(2));
    } else {
        term::restore_without_answers();
        let cure = "use a smaller model or picture, or allow more memory";
        print_diagnostic(
            "error",
            format_args!("out of memory: the system refused {refused}; {cure}"),
        );
    }
    process::exit(1)
}
