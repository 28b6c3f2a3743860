//! The machines that code can be generated for.

use crate::Error;
use basicc_ir::Level;
use cranelift_codegen::isa::{self, OwnedTargetIsa};
use cranelift_codegen::settings::{self, Configurable};
use target_lexicon::{Architecture, Triple};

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
        let known = |triple: &Triple| {
            matches!(triple.architecture, Architecture::X86_64 | Architecture::Aarch64(_))
                && triple.binary_format == target_lexicon::BinaryFormat::Elf
        };
        let triple = name.parse().ok().filter(|it| known(it) || *it == Triple::host());
        triple.map(|triple| Self { triple, native: false }).ok_or_else(|| {
            let known = "x86_64-unknown-linux-gnu and aarch64-unknown-linux-gnu";
            Error::Target(format!("cannot generate code for `{name}`; the targets are {known}"))
        })
    }

    /// Whether the runtime inside `basicc` suits this target.
    pub fn is_host(&self) -> bool {
        self.triple == Triple::host()
    }

    pub(crate) fn isa(&self, level: Level, is_pic: bool) -> Result<OwnedTargetIsa, Error> {
        let problem =
            |why: &dyn std::fmt::Display| Error::Target(format!("{}: {why}", self.triple));
        let mut flags = settings::builder();
        let switch = |on: bool| if on { "true" } else { "false" };
        for (name, value) in [
            ("opt_level", if level == Level::Full { "speed" } else { "none" }),
            ("is_pic", switch(is_pic)),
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
