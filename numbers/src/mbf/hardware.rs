//! Getting single precision's results from `f64` arithmetic, and knowing when that cannot be trusted.

/// How many bits of an `f64`'s mantissa lie below ours.
pub const DROPPED: u32 = 29;
/// Half a unit of our last place, among the bits of an `f64`.
const HALF_UNIT: u64 = 1 << (DROPPED - 1);
const KEPT: u64 = !0 << DROPPED;
const FRACTION: u64 = (1 << 52) - 1;

/// Rounds to 24 bits, half away from zero.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub fn round(mut value: f64) -> f64 {
    // SAFETY: two SSE2 instructions, which every x86-64 has, on registers alone. They are spelt
    // out because the compiler would move the value to an integer register and back.
    unsafe {
        core::arch::asm!(
            "paddq {value}, {half}",
            "pand {value}, {kept}",
            value = inout(xmm_reg) value,
            half = in(xmm_reg) f64::from_bits(HALF_UNIT),
            kept = in(xmm_reg) f64::from_bits(KEPT),
            options(pure, nomem, nostack, preserves_flags),
        );
    }
    value
}

#[cfg(not(target_arch = "x86_64"))]
pub use round_anywhere as round;

/// The same in a form that suits any processor, and vectors.
#[inline(always)]
pub fn round_anywhere(value: f64) -> f64 {
    f64::from_bits((value.to_bits() + HALF_UNIT) & KEPT)
}

/// A positive number, scaled to lie from a half up to one.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub fn mantissa(mut value: f64) -> f64 {
    // SAFETY: as in `round`.
    unsafe {
        core::arch::asm!(
            "pand {value}, {fraction}",
            "por {value}, {half}",
            value = inout(xmm_reg) value,
            fraction = in(xmm_reg) f64::from_bits(FRACTION),
            half = in(xmm_reg) 0.5_f64,
            options(pure, nomem, nostack, preserves_flags),
        );
    }
    value
}

#[cfg(not(target_arch = "x86_64"))]
pub use mantissa_anywhere as mantissa;

/// The same in a form that suits any processor, and vectors.
#[inline(always)]
pub fn mantissa_anywhere(value: f64) -> f64 {
    f64::from_bits(value.to_bits() & FRACTION | 0.5_f64.to_bits())
}

/// The floor.
#[cfg(all(target_arch = "x86_64", target_feature = "sse4.1"))]
#[inline(always)]
pub fn floor(value: f64) -> f64 {
    use core::arch::x86_64::{_mm_cvtsd_f64, _mm_floor_sd, _mm_set_sd};
    // SAFETY: this is compiled only for processors that have SSE4.1.
    unsafe { _mm_cvtsd_f64(_mm_floor_sd(_mm_set_sd(value), _mm_set_sd(value))) }
}

/// The floor of a single-precision number.
#[cfg(not(all(target_arch = "x86_64", target_feature = "sse4.1")))]
#[inline(always)]
pub fn floor(value: f64) -> f64 {
    if value.abs() >= f64::from(1 << 24) { value } else { floor_anywhere(value) }
}

/// The floor of a number under 2^51 in size, in a form that suits any processor, and vectors.
#[inline(always)]
pub fn floor_anywhere(value: f64) -> f64 {
    // Adding this leaves no room for a fraction, so the sum is rounded to a whole number.
    const NO_FRACTION: f64 = (3u64 << 51) as f64;
    let nearest = value + NO_FRACTION - NO_FRACTION;
    nearest - if nearest > value { 1.0 } else { 0.0 }
}

/// Whether a result is zero or between 2^-120 and 2^120 in size, clear of the original's quirks.
#[inline(always)]
pub fn is_ordinary(result: f64) -> bool {
    let magnitude = result.to_bits() << 1;
    (magnitude >> 53).wrapping_sub(1023 - 120) < 240 || magnitude == 0
}

/// Whether the original, which cuts the smaller operand short, might round this sum another way:
/// it lies just under a half-way point, or just under a power of two.
#[inline(always)]
pub fn is_doubtful_sum(sum: f64) -> bool {
    const ALL_ONES: u64 = 0x7F_FFFF;
    let bits = sum.to_bits();
    (bits >> 22 & 0x7F == 0x3F) | (bits >> DROPPED & ALL_ONES == ALL_ONES)
}
