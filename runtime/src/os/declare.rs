//! Declarations of the system's interface, which the runtime cannot take from a crate.
//!
//! Compiling the tests holds each against the item of the same name in a module `published`, which
//! is the crate `libc` or `windows-sys`. So even a platform that is only compiled is checked.

/// Declares functions. Each must have the published number and sizes of parameters and result.
macro_rules! functions {
    ($(
        $(#[cfg_attr($($renaming:tt)*)])?
        fn $name:ident($($parameter:ident: $ty:ty),* $(,)?) $(-> $result:ty)?;
    )*) => {$(
        #[allow(dead_code, reason = "some are for executables only")]
        unsafe extern "system" {
            $(#[cfg_attr($($renaming)*)])?
            pub fn $name($($parameter: $ty),*) $(-> $result)?;
        }

        #[cfg(test)]
        #[allow(clippy::all, unnecessary_transmutes, integer_to_ptr_transmutes)]
        #[allow(deprecated, unreachable_code, reason = "this is there only to compare sizes")]
        const _: fn($($ty),*) $(-> $result)? = |$($parameter),*| {
            // SAFETY: this is compiled, and never called.
            unsafe { core::mem::transmute(published::$name($(core::mem::transmute($parameter)),*)) }
        };
    )*};
}

/// Declares constants. Each must have the published value.
macro_rules! constants {
    ($($name:ident: $ty:ty = $value:expr;)*) => {$(
        pub const $name: $ty = $value;
        #[cfg(test)]
        const _: () = assert!($name == published::$name as $ty);
    )*};
}

/// Holds fields of a structure to the places of those in the published one, which must fit in it.
macro_rules! laid_out_as {
    ($ours:ty, $theirs:ident { $($field:ident: $($place:ident).+),* $(,)? }) => {
        #[cfg(test)]
        const _: () = {
            assert!(size_of::<$ours>() >= size_of::<published::$theirs>());
            assert!(align_of::<$ours>() >= align_of::<published::$theirs>());
            $(assert!(
                core::mem::offset_of!($ours, $field)
                    == core::mem::offset_of!(published::$theirs, $($place).+)
            );)*
        };
    };
}

pub(super) use {constants, functions, laid_out_as};
