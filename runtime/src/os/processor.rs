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
