//! What differs between systems in Rust's standard library. The rest of the seam is
//! [`basicc_runtime::os`], which cannot use that library.

#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod system;

pub use system::{new_file, path_of};
