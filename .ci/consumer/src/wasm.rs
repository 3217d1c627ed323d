//! What a WebAssembly module needs around the report.

use alloc::ffi::CString;
use core::ffi::c_char;

#[unsafe(no_mangle)]
extern "C" fn report_text() -> *const c_char {
    let text = crate::report().unwrap_or_else(|error| alloc::format!("{error}\n"));
    CString::new(text).unwrap().into_raw()
}

/// These clash with std's own, so the build fails if any dependency links std.
#[cfg(not(feature = "optimizer"))]
mod bare {
    use core::alloc::{GlobalAlloc, Layout};
    use core::arch::wasm32::{memory_grow, unreachable};

    const PAGE: usize = 1 << 16;

    /// Takes fresh pages for every allocation and frees nothing, which will do for one report.
    #[global_allocator]
    static PAGES: Pages = Pages;
    struct Pages;

    // SAFETY: new pages belong to nobody else, and are aligned to their size.
    unsafe impl GlobalAlloc for Pages {
        unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
            match memory_grow::<0>(layout.size().div_ceil(PAGE)) {
                first if first != usize::MAX && layout.align() <= PAGE => (first * PAGE) as _,
                _ => core::ptr::null_mut(),
            }
        }

        unsafe fn dealloc(&self, _: *mut u8, _: Layout) {}
    }

    #[panic_handler]
    fn panic(_: &core::panic::PanicInfo) -> ! {
        unreachable()
    }
}
