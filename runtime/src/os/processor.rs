//! What compiled code needs of the processor.

/// Why this processor cannot run compiled code, if it cannot.
#[cfg(target_arch = "x86_64")]
#[inline]
pub fn shortcoming() -> Option<&'static str> {
    /// SSE3, SSSE3, CMPXCHG16B, SSE4.1, SSE4.2 and POPCNT, in the first leaf of CPUID.
    const NEEDED: u32 = 1 | 1 << 9 | 1 << 13 | 1 << 19 | 1 << 20 | 1 << 23;
    (core::arch::x86_64::__cpuid(1).ecx & NEEDED != NEEDED).then_some(
        "this processor is too old: compiled programs need x86-64-v2 (SSE4.2 and POPCNT)",
    )
}

/// Why this processor cannot run compiled code. Any of its kind can.
#[cfg(not(target_arch = "x86_64"))]
pub fn shortcoming() -> Option<&'static str> {
    None
}

/// Whether the processor has AVX2, and the system keeps its registers.
#[cfg(target_arch = "x86_64")]
#[inline]
pub(crate) fn has_wide_vectors() -> bool {
    use core::arch::x86_64::{__cpuid, __cpuid_count, _xgetbv};
    use core::sync::atomic::{AtomicU8, Ordering::Relaxed};

    #[cold]
    fn ask() -> bool {
        /// OSXSAVE and AVX, in the first leaf of CPUID; AVX2, in the seventh; and the two halves of
        /// the registers, among what the system saves.
        const NEEDED: (u32, u32, u64) = (1 << 27 | 1 << 28, 1 << 5, 0b110);
        __cpuid(0).eax >= 7
            && __cpuid(1).ecx & NEEDED.0 == NEEDED.0
            && __cpuid_count(7, 0).ebx & NEEDED.1 != 0
            // SAFETY: OSXSAVE says that XGETBV can be used.
            && unsafe { _xgetbv(0) } & NEEDED.2 == NEEDED.2
    }

    // CPUID is slow, above all in a virtual machine.
    const UNKNOWN: u8 = 2;
    static ANSWER: AtomicU8 = AtomicU8::new(UNKNOWN);
    if ANSWER.load(Relaxed) == UNKNOWN {
        ANSWER.store(ask().into(), Relaxed);
    }
    ANSWER.load(Relaxed) == 1
}
