//! The run-time options: one table, which executables parse here and `basicc run` hands to its parser.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::RangeInclusive;

use crate::console::{Model, UNLIMITED_WIDTH};
use crate::{disk_image, os};

/// How one run is set up. Paths are bytes, as [`crate::os`] takes them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    /// Where RND starts. 0 is where the original starts, and so is `None`: a run at a terminal
    /// has been given a fresh seed by the time it begins.
    pub seed: Option<u32>,
    /// The terminal's width, if not the dialect's own.
    pub width: Option<usize>,
    /// The speed to slow output to, in bits a second.
    pub baud: Option<u64>,
    /// The period terminal whose control codes are to be translated.
    pub terminal: Option<Model>,
    /// Whether to raise replies to capitals, if the user has said.
    pub capitals: Option<bool>,
    /// What is typed before standard input is read.
    pub keys: Vec<u8>,
    /// The front panel's sense switches.
    pub switches: u8,
    /// How many bytes of memory the emulated machine has, if not the usual amount.
    pub ram: Option<usize>,
    /// The file that is the cassette tape.
    pub cassette: Option<Vec<u8>>,
    /// What to put in the machine's memory first.
    pub loads: Vec<Load>,
    /// Whether 8080 code starts under the monitor.
    pub monitor: bool,
    /// Whether that monitor takes the commands of DBG-8800.
    pub dbg: bool,
    /// Whether each 8080 instruction is shown.
    pub trace_8080: bool,
    /// The speed to slow the 8080 to, in megahertz.
    pub clock: Option<u64>,
    /// The folder that is the disk, if not the current one; or a disk image to read under that.
    pub disk: Option<Vec<u8>>,
    /// The folder of the running executable. A program that basicc runs itself has none.
    pub home: Option<Vec<u8>>,
    /// The file that is the line printer.
    pub printer: Option<Vec<u8>>,
    /// The files that stand for MicroWorld's channels 0 to 3.
    pub channels: [Option<Vec<u8>>; 4],
}

/// One `--load FILE[@ADDR]`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Load {
    /// A raw binary, Intel HEX or assembly source.
    pub path: Vec<u8>,
    /// Where it goes, if that was given.
    pub address: Option<u16>,
}

/// One row of [`FLAGS`].
pub struct Flag {
    /// The name, without its dashes.
    pub name: &'static str,
    /// What help calls the value, if there is one.
    pub value: Option<&'static str>,
    /// One line of help.
    pub help: &'static str,
    /// Records the value in the options, or says what was expected.
    pub set: fn(&mut Options, &[u8]) -> Result<(), String>,
}

/// Every run-time option.
pub const FLAGS: &[Flag] = &[
    Flag {
        name: "seed",
        value: Some("N"),
        help: "Fix RND's sequence; 0 is the original's [default: fresh at a terminal, else 0]",
        set: |options, value| put(&mut options.seed, Some(number(value, 0..=u32::MAX)?)),
    },
    Flag {
        name: "width",
        value: Some("COLUMNS"),
        help: "Wrap lines at this width; 0 never wraps [default: the dialect's]",
        set: |options, value| match number(value, 0..=u16::MAX)? {
            0 => put(&mut options.width, Some(UNLIMITED_WIDTH)),
            width => put(&mut options.width, Some(width.into())),
        },
    },
    Flag {
        name: "baud",
        value: Some("RATE"),
        help: "Print as slowly as a serial line; a Teletype is 110",
        set: |options, value| put(&mut options.baud, Some(number(value, 10..=10_000_000)?)),
    },
    Flag {
        name: "terminal",
        value: Some("NAME"),
        help: "Translate the screen codes of a period terminal: adm-3a, vt52 or h19",
        set: |options, value| {
            let model = str::from_utf8(value).ok().and_then(Model::named);
            put(&mut options.terminal, Some(model.ok_or("expected adm-3a, vt52 or h19")?))
        },
    },
    Flag {
        name: "capitals",
        value: None,
        help: "Raise replies to capitals [default: at a terminal, if the program has no lower case]",
        set: |options, _| put(&mut options.capitals, Some(true)),
    },
    Flag {
        name: "no-capitals",
        value: None,
        help: "Leave replies as they are typed",
        set: |options, _| put(&mut options.capitals, Some(false)),
    },
    Flag {
        name: "keys",
        value: Some("TEXT"),
        help: "Type this first, before standard input is read",
        set: |options, value| put(&mut options.keys, value.to_vec()),
    },
    Flag {
        name: "switches",
        value: Some("BYTE"),
        help: "Set the sense switches, which INP(255) reads",
        set: |options, value| put(&mut options.switches, number(value, 0..=u8::MAX)?),
    },
    Flag {
        name: "ram",
        value: Some("SIZE"),
        help: "Give the emulated machine this much memory, such as 8K",
        set: |options, value| put(&mut options.ram, Some(memory_size(value)?)),
    },
    Flag {
        name: "cassette",
        value: Some("FILE"),
        help: "Use this file as the cassette tape [default: cassette.tap]",
        set: |options, value| put(&mut options.cassette, Some(value.to_vec())),
    },
    Flag {
        name: "load",
        value: Some("FILE[@ADDR]"),
        help: "Put a binary, Intel HEX or 8080 assembly file in memory",
        set: |options, value| {
            options.loads.push(Load::parse(value)?);
            Ok(())
        },
    },
    Flag {
        name: "monitor",
        value: None,
        help: "Start 8080 code under the monitor",
        set: |options, _| put(&mut options.monitor, true),
    },
    Flag {
        name: "dbg",
        value: None,
        help: "Like --monitor, but with the commands of MITS's DBG-8800",
        set: |options, _| {
            options.dbg = true;
            put(&mut options.monitor, true)
        },
    },
    Flag {
        name: "trace-8080",
        value: None,
        help: "Show each 8080 instruction on standard error",
        set: |options, _| put(&mut options.trace_8080, true),
    },
    Flag {
        name: "clock",
        value: Some("MHZ"),
        help: "Slow the 8080 to this clock rate; an Altair is 2",
        set: |options, value| put(&mut options.clock, Some(number(value, 1..=1000)?)),
    },
    Flag {
        name: "disk",
        value: Some("FOLDER"),
        help: "Use this folder as the disk, or read files from this disk image [default: .]",
        set: |options, value| put(&mut options.disk, Some(disk(value)?)),
    },
    Flag {
        name: "printer",
        value: Some("FILE"),
        help: "Send what goes to the printer to this file",
        set: |options, value| put(&mut options.printer, Some(value.to_vec())),
    },
    Flag {
        name: "channel",
        value: Some("N=FILE"),
        help: "Map one of MicroWorld's channels 0 to 3 to a file",
        set: |options, value| match value {
            [digit @ b'0'..=b'3', b'=', path @ ..] if !path.is_empty() => {
                put(&mut options.channels[usize::from(digit - b'0')], Some(path.to_vec()))
            }
            _ => Err("expected a channel from 0 to 3 and a file, such as 1=data.txt".into()),
        },
    },
];

/// The options that add code to a program, so that an executable has them or not from its build.
pub const COMPILE_TIME_FLAGS: [&str; 3] = ["--trace", "--profile", "--period-speed"];

/// Why an executable's arguments start no run.
#[derive(Debug, PartialEq, Eq)]
pub enum Usage {
    /// They ask for [`help`].
    Help,
    /// They have one of [`COMPILE_TIME_FLAGS`].
    CompileTime(&'static str),
    /// They are wrong, as this says.
    Mistake(String),
}

impl Options {
    /// The disk's folder.
    pub fn disk(&self) -> &[u8] {
        self.disk.as_deref().filter(|_| self.disk_image().is_none()).unwrap_or(b".")
    }

    /// The disk image that was given in place of a folder.
    pub fn disk_image(&self) -> Option<&[u8]> {
        self.disk.as_deref().filter(|path| os::status(path).is_ok_and(|status| status.is_file))
    }

    /// Reads an executable's arguments, its own name left out.
    pub fn parse<'a>(arguments: impl IntoIterator<Item = &'a [u8]>) -> Result<Self, Usage> {
        let (mut options, mut arguments) = (Self::default(), arguments.into_iter());
        while let Some(argument) = arguments.next() {
            if matches!(argument, b"--help" | b"-h") {
                return Err(Usage::Help);
            }
            if let Some(flag) = COMPILE_TIME_FLAGS.iter().find(|flag| flag.as_bytes() == argument) {
                return Err(Usage::CompileTime(flag));
            }
            options.take(argument, &mut arguments).map_err(Usage::Mistake)?;
        }
        Ok(options)
    }

    /// Takes one option, and its value from `rest` unless an `=` joins them.
    fn take<'a>(
        &mut self,
        argument: &'a [u8],
        rest: &mut impl Iterator<Item = &'a [u8]>,
    ) -> Result<(), String> {
        let mut parts = argument.splitn(2, |&byte| byte == b'=');
        let name = parts.next().and_then(|name| name.strip_prefix(b"--"));
        let Some(flag) = FLAGS.iter().find(|flag| name == Some(flag.name.as_bytes())) else {
            return Err(format!("unexpected argument '{}'", String::from_utf8_lossy(argument)));
        };
        let name = flag.name;
        let value = match (flag.value, parts.next()) {
            (None, None) => &[],
            (None, Some(_)) => return Err(format!("'--{name}' takes no value")),
            (Some(_), joined) => {
                joined.or_else(|| rest.next()).ok_or_else(|| format!("'--{name}' needs a value"))?
            }
        };
        (flag.set)(self, value).map_err(|reason| {
            format!("invalid value '{}' for '--{name}': {reason}", String::from_utf8_lossy(value))
        })
    }
}

impl Load {
    /// Reads `FILE[@ADDR]`. An `@` that no digit follows is part of the name.
    pub fn parse(text: &[u8]) -> Result<Self, String> {
        match text.iter().rposition(|&byte| byte == b'@').map(|at| (&text[..at], &text[at + 1..])) {
            Some((path, address @ [b'0'..=b'9', ..])) if !address.contains(&b'.') => {
                Ok(Self { path: path.to_vec(), address: Some(number(address, 0..=u16::MAX)?) })
            }
            _ => Ok(Self { path: text.to_vec(), address: None }),
        }
    }
}

/// The first line of every executable's help.
pub const ABOUT: &str = "A BASIC program, compiled by basicc";

/// What an executable called `name` prints for `--help`.
pub fn help(name: &str) -> String {
    let mut text = format!("{ABOUT}\n\nUsage: {name} [OPTIONS]\n\nOptions:\n");
    for flag in FLAGS {
        let usage = format!("--{} {}", flag.name, flag.value.unwrap_or(""));
        text += &format!("  {usage:20}{}\n", flag.help);
    }
    text += &format!("  {:20}Print this help\n", "--help");
    text + &format!("\nGive these to basicc, when compiling: {}\n", COMPILE_TIME_FLAGS.join(", "))
}

/// Reads a decimal number, or one written as `0xFF`, `0FFH`, `0o377`, `377Q` or `0b1010`.
pub fn number<T>(text: &[u8], range: RangeInclusive<T>) -> Result<T, String>
where
    T: TryFrom<u64> + PartialOrd + core::fmt::Display,
{
    let text = text.to_ascii_lowercase();
    let (digits, radix) = match text.as_slice() {
        [b'0', b'x', digits @ ..] | [digits @ .., b'h'] => (digits, 16),
        [b'0', b'o', digits @ ..] | [digits @ .., b'q'] => (digits, 8),
        [b'0', b'b', digits @ ..] => (digits, 2),
        digits => (digits, 10),
    };
    str::from_utf8(digits)
        .ok()
        .and_then(|digits| T::try_from(u64::from_str_radix(digits, radix).ok()?).ok())
        .filter(|number| range.contains(number))
        .ok_or_else(|| format!("expected a number from {} to {}", range.start(), range.end()))
}

fn memory_size(text: &[u8]) -> Result<usize, String> {
    match text {
        [count @ .., b'k' | b'K'] => number(count, 1..=64).map(|count: usize| count * 1024),
        _ => number(text, 256..=65536),
    }
    .map_err(|_| "expected a size from 1K to 64K, or from 256 to 65536 bytes".into())
}

fn disk(path: &[u8]) -> Result<Vec<u8>, String> {
    match os::status(path) {
        _ if path.is_empty() => Err("the name is empty; `.` is the current folder".into()),
        Ok(status) if status.is_folder => Ok(path.into()),
        Ok(status) if status.is_file && disk_image::is_likely(path) => Ok(path.into()),
        Ok(_) => Err("it is not a folder or a disk image".into()),
        Err(_) => Err("there is no such folder".into()),
    }
}

fn put<T>(place: &mut T, value: T) -> Result<(), String> {
    *place = value;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(line: &str) -> Result<Options, Usage> {
        Options::parse(line.split(' ').map(str::as_bytes))
    }

    #[test]
    fn values_follow_or_are_joined() {
        let options = parse("--seed 7 --ram=8K --switches 0o17 --channel=1=a=b --width 0").unwrap();
        assert_eq!((options.seed, options.ram, options.switches), (Some(7), Some(8192), 15));
        assert_eq!(options.channels[1].as_deref(), Some(&b"a=b"[..]));
        assert_eq!(options.width, Some(UNLIMITED_WIDTH));
    }

    #[test]
    fn an_address_is_told_from_a_name() {
        let load = |path: &str, address| Ok(Load { path: path.into(), address });
        assert_eq!(Load::parse(b"a@b.bin@0F00H"), load("a@b.bin", Some(0xF00)));
        assert_eq!(Load::parse(b"icon@2x.bin"), load("icon@2x.bin", None));
        assert!(Load::parse(b"a.bin@65536").is_err());
    }

    #[test]
    fn mistakes_are_named() {
        let mistake = |text: &str| Err(Usage::Mistake(text.into()));
        assert_eq!(parse("--sed 1"), mistake("unexpected argument '--sed'"));
        assert_eq!(parse("--seed"), mistake("'--seed' needs a value"));
        assert_eq!(parse("--monitor=1"), mistake("'--monitor' takes no value"));
        assert_eq!(
            parse("--switches 256"),
            mistake("invalid value '256' for '--switches': expected a number from 0 to 255")
        );
        assert_eq!(parse("--monitor -h"), Err(Usage::Help));
    }
}
