//! How compiled code is left.
//!
//! The `longjmp` of Windows unwinds the stack, for which compiled code has no tables. This pair
//! only saves and restores the registers that a call must preserve, as `_longjmp` does elsewhere.

use core::arch::naked_asm;
use core::ffi::{c_int, c_void};

/// Notes in `landing` where the caller is, and returns 0.
///
/// # Safety
/// `landing` must have room for 256 bytes, aligned to 16.
#[unsafe(naked)]
#[unsafe(export_name = "basicc_setjmp")]
pub unsafe extern "C" fn set(landing: *mut c_void) -> c_int {
    naked_asm!(
        "mov rax, [rsp]",
        "mov [rcx], rax",
        ".irp number, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15",
        r"movaps [rcx + 16 * \number], xmm\number",
        ".endr",
        ".irp number, 12, 13, 14, 15",
        r"mov [rcx + 8 * \number - 48], r\number",
        ".endr",
        "mov [rcx + 8], rsp",
        "mov [rcx + 16], rbx",
        "mov [rcx + 24], rbp",
        "mov [rcx + 32], rsi",
        "mov [rcx + 40], rdi",
        "xor eax, eax",
        "ret",
    )
}

/// Returns from [`set`] a second time, with `value`.
///
/// # Safety
/// The caller of [`set`] must not have returned.
#[unsafe(naked)]
pub unsafe extern "C" fn back(landing: *mut c_void, value: c_int) -> ! {
    naked_asm!(
        ".irp number, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15",
        r"movaps xmm\number, [rcx + 16 * \number]",
        ".endr",
        ".irp number, 12, 13, 14, 15",
        r"mov r\number, [rcx + 8 * \number - 48]",
        ".endr",
        "mov rsp, [rcx + 8]",
        "mov rbx, [rcx + 16]",
        "mov rbp, [rcx + 24]",
        "mov rsi, [rcx + 32]",
        "mov rdi, [rcx + 40]",
        "add rsp, 8",
        "mov eax, edx",
        "jmp qword ptr [rcx]",
    )
}
