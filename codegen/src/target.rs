//! The machines that code can be generated for.

use crate::Error;
use basicc_ir::Level;
use cranelift_codegen::isa::{self, OwnedTargetIsa};
use cranelift_codegen::settings::{self, Configurable};
use target_lexicon::{
    Aarch64Architecture, Architecture, BinaryFormat, Environment, OperatingSystem, Triple,
};

const TARGETS: [&str; 6] = [
    "x86_64-unknown-linux-gnu",
    "aarch64-unknown-linux-gnu",
    "x86_64-pc-windows-gnu",
    "x86_64-pc-windows-msvc",
    "x86_64-apple-darwin",
    "aarch64-apple-darwin",
];

/// A machine. The default is any like this one: on x86-64, any x86-64-v2 processor.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Target {
    triple: Triple,
    /// Whether to use every feature of this very processor.
    native: bool,
}

impl Target {
    /// This very processor.
    pub fn native() -> Self {
        Self { native: true, ..Self::default() }
    }

    /// The machines of a target triple, such as `aarch64-unknown-linux-gnu`.
    pub fn named(name: &str) -> Result<Self, Error> {
        let triple = name.parse().ok().filter(|it| is_known(it) || *it == Triple::host());
        triple.map(|triple| Self { triple, native: false }).ok_or_else(|| {
            let known = TARGETS.join(", ");
            Error::Target(format!("cannot generate code for `{name}`; the targets are {known}"))
        })
    }

    /// Whether this is the kind of machine that `basicc` is running on.
    pub fn is_host(&self) -> bool {
        self.triple == Triple::host()
    }

    /// The extension that an executable must have, if any.
    pub fn executable_extension(&self) -> Option<&'static str> {
        (self.triple.operating_system == OperatingSystem::Windows).then_some("exe")
    }

    pub(crate) fn triple(&self) -> &Triple {
        &self.triple
    }

    pub(crate) fn isa(&self, level: Level, is_pic: bool) -> Result<OwnedTargetIsa, Error> {
        let problem =
            |why: &dyn std::fmt::Display| Error::Target(format!("{}: {why}", self.triple));
        let mut flags = settings::builder();
        let switch = |on: bool| if on { "true" } else { "false" };
        for (name, value) in [
            ("opt_level", if level == Level::Full { "speed" } else { "none" }),
            // Windows has no table of global offsets: its loader patches the code instead.
            ("is_pic", switch(is_pic && self.triple.binary_format != BinaryFormat::Coff)),
            ("enable_verifier", switch(cfg!(debug_assertions))),
            ("enable_alias_analysis", "false"),
            ("enable_probestack", "true"),
            ("probestack_strategy", "inline"),
            // How a tight loop falls on cache lines then depends on its own program alone.
            ("log2_min_function_alignment", "6"),
            ("unwind_info", "false"),
        ] {
            flags.set(name, value).map_err(|error| problem(&error))?;
        }
        let mut builder = isa::lookup(self.triple.clone()).map_err(|error| problem(&error))?;
        if self.native {
            cranelift_native::infer_native_flags(&mut builder).map_err(|error| problem(&error))?;
        } else if self.triple.architecture == Architecture::X86_64 {
            builder.enable("x86-64-v2").map_err(|error| problem(&error))?;
        }
        builder.finish(settings::Flags::new(flags)).map_err(|error| problem(&error))
    }
}

impl Default for Target {
    fn default() -> Self {
        Self { triple: Triple::host(), native: false }
    }
}

/// Whether the objects suit it. They do for any 64-bit, little-endian system that uses ELF.
fn is_known(triple: &Triple) -> bool {
    use OperatingSystem::{Darwin, MacOSX, Windows};
    let is_intel = triple.architecture == Architecture::X86_64;
    let is_arm = triple.architecture == Architecture::Aarch64(Aarch64Architecture::Aarch64);
    let has_short_pointers =
        matches!(triple.environment, Environment::GnuIlp32 | Environment::Gnux32);
    match (triple.binary_format, triple.operating_system) {
        (BinaryFormat::Elf, _) | (BinaryFormat::Macho, Darwin(_) | MacOSX(_)) => {
            (is_intel || is_arm) && !has_short_pointers
        }
        (BinaryFormat::Coff, Windows) => is_intel,
        _ => false,
    }
}

/// What a program's entry calls as `_setjmp`. On Windows the runtime has its own.
pub(crate) fn set_jump_symbol(triple: &Triple) -> &'static str {
    if triple.operating_system == OperatingSystem::Windows { "basicc_setjmp" } else { "_setjmp" }
}
