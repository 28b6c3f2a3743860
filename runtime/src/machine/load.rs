//! `--load`: machine-language files, named at run time or built into the program.

use super::Fault;
use crate::Runtime;
use crate::options::Load;
use crate::os;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use basicc_altair::image::{Format, Image};
use basicc_altair::{Diagnostic, Memory, hex};

/// The resource that holds, as Intel HEX, what `--load` built into the program.
pub const BUILT_IN_RESOURCE: &str = "memory";

/// Far more than the source of any 64K of code.
const LARGEST_FILE: usize = 16 << 20;

/// Why a file cannot be loaded.
pub enum LoadError {
    /// It cannot be read.
    Unreadable(os::Error),
    /// Its contents have faults.
    Faulty {
        /// The contents.
        source: Vec<u8>,
        /// The faults.
        faults: Vec<Diagnostic>,
    },
}

/// Reads a binary, Intel HEX or assembly file.
pub fn read_load(load: &Load) -> Result<Image, LoadError> {
    let source = os::read(&load.path, LARGEST_FILE).map_err(LoadError::Unreadable)?;
    Image::read(Format::of(&load.path, &source), &source, load.address.unwrap_or(0))
        .map_err(|faults| LoadError::Faulty { source, faults })
}

/// Puts in memory what is built into the program, and then what the options name.
pub(super) fn install(runtime: &Runtime, memory: &mut Memory) -> Result<(), Fault> {
    let built_in = hex::read(runtime.image.resource(BUILT_IN_RESOURCE), 0);
    built_in.expect("the compiler writes sound HEX").install(memory);
    for load in &runtime.options.loads {
        let name = String::from_utf8_lossy(&load.path);
        read_load(load).map_err(|error| Fault::Remark(describe(&name, error)))?.install(memory);
    }
    Ok(())
}

fn describe(name: &str, error: LoadError) -> String {
    match error {
        LoadError::Unreadable(error) => format!("cannot read {name}: {error}"),
        LoadError::Faulty { source, faults } => {
            faults.iter().fold(format!("cannot load {name}"), |text, fault| {
                let hint = fault.hint.as_ref().map(|hint| format!(" ({hint})")).unwrap_or_default();
                format!("{text}\n{name}:{}: {}{hint}", fault.line_number(&source), fault.message)
            })
        }
    }
}
