//! Which linker each target has, and what it must be told.

use crate::{Error, Settings, Target};
use std::ffi::OsStr;
use std::path::Path;
use std::process::Command;
use target_lexicon::{Architecture, BinaryFormat, Environment};

const MICROSOFT_LINKER: &str = "link.exe";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Toolchain {
    Elf,
    Apple,
    MinGw,
    Microsoft,
}

impl Toolchain {
    pub fn of(target: &Target) -> Self {
        match (target.triple().binary_format, target.triple().environment) {
            (BinaryFormat::Macho, _) => Self::Apple,
            (BinaryFormat::Coff, Environment::Msvc) => Self::Microsoft,
            (BinaryFormat::Coff, _) => Self::MinGw,
            _ => Self::Elf,
        }
    }

    /// The linker that the user has `chosen`, or else the one in `CC`, or else the usual one.
    pub fn command(self, chosen: Option<&OsStr>, target: &Target) -> Command {
        // A C compiler would not understand the flags of Microsoft's linker.
        let variable = std::env::var_os("CC").filter(|_| self != Self::Microsoft);
        let mut choices = [chosen, variable.as_deref()].into_iter().flatten();
        choices.find_map(parse).unwrap_or_else(|| self.usual_command(target))
    }

    /// The names for the program's object and the runtime.
    pub fn inputs(self) -> [&'static str; 2] {
        match self {
            Self::Microsoft => ["program.obj", "runtime.lib"],
            _ => ["program.o", "runtime.o"],
        }
    }

    pub fn output(self) -> &'static str {
        if matches!(self, Self::MinGw | Self::Microsoft) { "program.exe" } else { "program" }
    }

    /// What follows the inputs. An executable for Windows is always static, has no time stamp, and
    /// gets 8 MiB of stack as on the other systems.
    pub fn flags(self, settings: &Settings, is_static: bool) -> Result<Vec<&'static str>, Error> {
        let is_intel = settings.target.triple().architecture == Architecture::X86_64;
        let (flags, strip) = match self {
            // The C library brings a second `_Unwind_Resume`. Neither is ever called.
            Self::Elf if is_static => ("-o program -Wl,--gc-sections,-z,muldefs -static", "-s"),
            Self::Elf => ("-o program -Wl,--gc-sections", "-s"),
            Self::Apple if is_static => {
                return Err(Error::Target("macOS has no static executables: drop --static".into()));
            }
            Self::Apple if is_intel => ("-o program -Wl,-dead_strip -arch x86_64", "-Wl,-S,-x"),
            Self::Apple => ("-o program -Wl,-dead_strip -arch arm64", "-Wl,-S,-x"),
            Self::MinGw => (
                "-o program.exe -static -Wl,--gc-sections,--stack,8388608,--no-insert-timestamp",
                "-s",
            ),
            Self::Microsoft => (
                "kernel32.lib libcmt.lib /OUT:program.exe /NOLOGO /SUBSYSTEM:CONSOLE /OPT:REF \
                 /STACK:8388608 /Brepro",
                "/DEBUG:NONE",
            ),
        };
        Ok(flags.split(' ').chain(settings.debug_source.is_none().then_some(strip)).collect())
    }

    fn usual_command(self, target: &Target) -> Command {
        let triple = target.triple();
        Command::new(match (self, target.is_host()) {
            // This is how rustc finds it, with the folders of its libraries.
            (Self::Microsoft, _) => match find_msvc_tools::find("x86_64", MICROSOFT_LINKER) {
                Some(command) => return command,
                None => MICROSOFT_LINKER.into(),
            },
            (Self::MinGw, true) => "gcc".into(),
            (Self::MinGw, false) => "x86_64-w64-mingw32-gcc".into(),
            (Self::Apple, _) | (Self::Elf, true) => "cc".into(),
            (Self::Elf, false) => {
                let (processor, system) = (triple.architecture, triple.operating_system);
                format!("{processor}-{system}-{}-gcc", triple.environment)
            }
        })
    }
}

/// What to install to get the linker called `name`.
pub fn supplier(name: &str) -> &'static str {
    match (name, Toolchain::of(&Target::default())) {
        (MICROSOFT_LINKER, _) => "the Build Tools for Visual Studio, with C++",
        ("x86_64-w64-mingw32-gcc", _) => "a C compiler for Windows (Debian's gcc-mingw-w64-x86-64)",
        ("aarch64-linux-gnu-gcc", _) => "a C compiler for ARM (Debian's gcc-aarch64-linux-gnu)",
        (_, Toolchain::Apple) => "a C compiler with `xcode-select --install`",
        (_, Toolchain::MinGw) => "a C compiler such as MinGW-w64's gcc",
        _ => "a C compiler such as gcc",
    }
}

/// A path, or else words such as `zig cc`; `None` if it is blank.
fn parse(text: &OsStr) -> Option<Command> {
    let words: Vec<_> = match text.to_str() {
        Some(words) if !Path::new(text).is_file() => {
            words.split_whitespace().map(Path::new).collect()
        }
        _ => vec![Path::new(text)],
    };
    let (&program, arguments) = words.split_first()?;
    // The linker is run in another folder.
    let whole = std::path::absolute(program).ok().filter(|_| program.components().count() > 1);
    let mut command = Command::new(whole.as_deref().unwrap_or(program));
    command.args(arguments);
    Some(command)
}
