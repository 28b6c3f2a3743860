//! CP/M's names, and the statements that work on whole files. Every drive is the same folder.

use crate::dialects::microsoft::disk_basic::disk::{self, Name};
use crate::dialects::microsoft::disk_basic::errors::{BAD_FILE_NAME, FILE_NOT_FOUND};
use crate::{Error, Runtime, Stop, routines};
use alloc::vec::Vec;

routines! {
    /// KILL.
    pub KILL = kill_file(name: &[u8]) -> ();
    /// NAME.
    pub RENAME = rename_file(old: &[u8], new: &[u8]) -> ();
    /// FILES.
    pub LIST = list_matches(pattern: &[u8]) -> ();
}

const STEM: usize = 8;

/// A name and its type as the directory has them, each filled out with blanks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Entry([u8; STEM + 3]);

impl Entry {
    /// Without a dot, a long name runs on into the type. What there is no room for is dropped.
    pub fn parse(name: &[u8]) -> Result<Self, Error> {
        let name = match name {
            [drive, b':', rest @ ..] if drive.is_ascii_alphabetic() => rest,
            [_, b':', ..] => b"",
            _ => name,
        };
        let (mut entry, mut at) = ([b' '; STEM + 3], 0);
        for &byte in name {
            match byte {
                _ if at == entry.len() => break,
                b'.' if (1..=STEM).contains(&at) => at = STEM,
                b'.' => return Err(BAD_FILE_NAME),
                _ => (entry[at], at) = (byte, at + 1),
            }
        }
        if at == 0 { Err(BAD_FILE_NAME) } else { Ok(Self(entry)) }
    }

    /// The name as the host has it, with a dot only before a type.
    pub fn spelling(&self) -> Vec<u8> {
        let (stem, kind) = self.0.split_at(STEM);
        let mut spelling = stem[..stem.trim_ascii_end().len().max(1)].to_vec();
        if !kind.trim_ascii_end().is_empty() {
            spelling.extend([b".", kind.trim_ascii_end()].concat());
        }
        spelling
    }

    /// Whether this fits a pattern, in which `?` is any character, and `*` any name or any type.
    fn fits(&self, pattern: &Self) -> bool {
        [0..STEM, STEM..self.0.len()].into_iter().all(|part| {
            let mut pairs = pattern.0[part.clone()].iter().zip(&self.0[part.clone()]);
            pattern.0[part.start] == b'*'
                || pairs
                    .all(|(wanted, found)| *wanted == b'?' || wanted.eq_ignore_ascii_case(found))
        })
    }
}

/// The files that a program can name, in order.
fn directory(runtime: &mut Runtime) -> Result<Vec<Entry>, Error> {
    let entry = |name: Vec<u8>| Entry::parse(&name).ok().filter(|entry| entry.spelling() == name);
    let mut entries: Vec<_> = disk::names(runtime)?.into_iter().filter_map(entry).collect();
    entries.sort();
    Ok(entries)
}

/// The host's name for a file. If none is spelt just so, one in the other case will do: tools that
/// copy from CP/M disks put names in small letters.
pub(super) fn find(runtime: &mut Runtime, name: &[u8]) -> Result<Name, Error> {
    let wanted = Entry::parse(name)?;
    let exact = Name::escaping(&wanted.spelling());
    if exact.exists(runtime) {
        return Ok(exact);
    }
    let entries = directory(runtime)?;
    let alike = entries.iter().find(|entry| entry.0.eq_ignore_ascii_case(&wanted.0));
    Ok(alike.map_or(exact, |entry| Name::escaping(&entry.spelling())))
}

fn kill_file(runtime: &mut Runtime, name: &[u8]) -> Result<(), Error> {
    let name = find(runtime, name)?;
    disk::remove(runtime, &name)
}

fn rename_file(runtime: &mut Runtime, old: &[u8], new: &[u8]) -> Result<(), Error> {
    let old = find(runtime, old)?;
    if !old.exists(runtime) {
        return Err(FILE_NOT_FOUND);
    }
    let new = Name::escaping(&Entry::parse(new)?.spelling());
    disk::move_to(runtime, &old, &new)
}

fn list_matches(runtime: &mut Runtime, pattern: &[u8]) -> Result<(), Stop> {
    /// The columns that must be left for another name.
    const ROOM: usize = 13;
    let (pattern, mut entries) = (Entry::parse(pattern)?, directory(runtime)?);
    entries.retain(|entry| entry.fits(&pattern));
    if entries.is_empty() {
        return Err(FILE_NOT_FOUND.into());
    }
    let console = &mut runtime.console;
    for Entry(entry) in entries {
        let (stem, kind) = entry.split_at(STEM);
        console.print(&[stem, if kind[0] == b' ' { b" " } else { b"." }, kind].concat())?;
        if console.column + ROOM > console.width { console.new_line() } else { console.spaces(2) }?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_cut_to_cpms_shape() {
        let spelling = |name: &str| Entry::parse(name.as_bytes()).map(|entry| entry.spelling());
        for (name, host_name) in [
            ("B:A.DAT", "A.DAT"),
            ("LONGFILENAME", "LONGFILE.NAM"),
            ("a.text", "a.tex"),
            ("X.", "X"),
        ] {
            assert_eq!(spelling(name), Ok(host_name.into()));
        }
        for name in ["", "A:", "1:X", ".X", "../X", "NINELONG1.X"] {
            assert_eq!(spelling(name), Err(BAD_FILE_NAME), "{name}");
        }
    }
}
