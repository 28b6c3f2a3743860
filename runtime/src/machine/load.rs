//! `--load`: machine-language files, named at run time or built into the program.

use super::Fault;
use crate::Runtime;
use crate::options::Load;
use crate::os;
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};
use basicc_altair::assembler::assemble;
use basicc_altair::image::{Format, Image};
use basicc_altair::{Diagnostic, Memory, hex};

/// The resource that holds, as Intel HEX, what `--load` built into the program.
pub const BUILT_IN_RESOURCE: &str = "memory";

/// Far more than the source of any 64K of code.
const LARGEST_FILE: usize = 16 << 20;

/// How many of its faults an executable shows for a file.
const MOST_FAULTS: usize = 20;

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
    read_load_with_warning(load).map(|(image, _)| image)
}

/// Like [`read_load`], but also says what is doubtful about the file.
pub fn read_load_with_warning(load: &Load) -> Result<(Image, Option<&'static str>), LoadError> {
    let source = os::read(&load.path, LARGEST_FILE).map_err(LoadError::Unreadable)?;
    let format = Format::of(&load.path, &source);
    let warning = image_warning(format, &source);
    match Image::read(format, &source, load.address.unwrap_or(0)) {
        Ok(image) => Ok((image, warning)),
        Err(faults) => Err(LoadError::Faulty { source, faults }),
    }
}

/// What is doubtful about a file that can be loaded.
pub fn image_warning(format: Format, source: &[u8]) -> Option<&'static str> {
    match format {
        Format::Hex if !hex::has_end(source) && hex::read(source, 0).is_ok() => {
            Some("this HEX file has no end record, and may have been cut short")
        }
        Format::Assembly if assemble(source, 0).is_ok_and(|it| !it.warnings.is_empty()) => {
            Some("this source may not assemble as its author meant: `basicc asm` shows where")
        }
        _ => None,
    }
}

/// Puts in memory what is built into the program, and then what the options name.
/// Gives the address at which the first of them starts.
pub(crate) fn install_loads(runtime: &Runtime, memory: &mut Memory) -> Result<Option<u16>, Fault> {
    let built_in = hex::read(runtime.image.resource(BUILT_IN_RESOURCE), 0);
    let mut images = vec![built_in.expect("the compiler writes sound HEX")];
    for load in &runtime.options.loads {
        let name = String::from_utf8_lossy(&load.path);
        let (image, warning) =
            read_load_with_warning(load).map_err(|error| Fault::Remark(describe(&name, error)))?;
        // Outside an executable, basicc has given it already.
        if let Some(warning) = warning.filter(|_| runtime.options.home.is_some()) {
            os::report(&format!("warning: {name}: {warning}\n"));
        }
        images.push(image);
    }
    images.iter().for_each(|image| image.install(memory));
    Ok(images.iter().find(|image| !image.segments.is_empty()).map(Image::entry))
}

fn describe(name: &str, error: LoadError) -> String {
    match error {
        LoadError::Unreadable(error) => format!("cannot read {name}: {error}"),
        LoadError::Faulty { source, faults } => {
            faults.iter().take(MOST_FAULTS).fold(format!("cannot load {name}"), |text, fault| {
                let hint = fault.hint.as_ref().map(|hint| format!(" ({hint})")).unwrap_or_default();
                format!("{text}\n{name}:{}: {}{hint}", fault.line_number(&source), fault.message)
            })
        }
    }
}
