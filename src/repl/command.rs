//! Recognises the commands that the prompt obeys itself, and reads their arguments.

use basicc_frontend::Span;
use basicc_frontend::editing::prompt::{Command, Commands};
use basicc_frontend::program::Error;
use std::ops::RangeInclusive;

/// The commands that every dialect has here, whatever its original had.
pub const EVERYWHERE: Commands = &[
    (&["SAVE"], Command::Save),
    (&["LOAD"], Command::Load),
    (&["BUILD"], Command::Build),
    (&["HELP"], Command::Help),
    (&["BYE", "QUIT", "EXIT", "SYSTEM"], Command::Leave),
];

/// The commands that every dialect has in a line that is typed. Where they are not its own, its
/// programs cannot use them.
pub const EDITING: Commands = &[
    (&["AUTO"], Command::Auto),
    (&["DELETE"], Command::Delete),
    (&["EDIT"], Command::Edit),
    (&["RENUM", "RENUMBER"], Command::Renumber),
    (&["MERGE"], Command::Merge),
];

/// The command that `line` starts with, and its argument. Nothing after a command was ever obeyed.
/// An assignment to a name like a command's is none.
pub fn find(line: &[u8], commands: Commands) -> Option<(Command, &[u8])> {
    let letters = line.iter().take_while(|byte| byte.is_ascii_alphabetic()).count();
    let (word, rest) = (line[..letters].to_ascii_uppercase(), &line[letters..]);
    if word.is_empty() || before(b"\":", rest).contains(&b'=') {
        return None;
    }
    let argument = |spelling: &&str| match (spelling.strip_suffix('.'), rest) {
        (Some(whole), [b'.', rest @ ..]) => whole.as_bytes().starts_with(&word).then_some(rest),
        (whole, _) => (whole.unwrap_or(spelling).as_bytes() == word).then_some(rest),
    };
    let (command, argument) = (commands.iter().chain(EVERYWHERE))
        .find_map(|(spellings, command)| Some((*command, spellings.iter().find_map(argument)?)))?;
    let names_file =
        matches!(command, Command::Save | Command::Load | Command::Merge | Command::Build);
    Some((command, if names_file { argument } else { before(b":", argument) }.trim_ascii()))
}

/// The command that a statement is, if its parser has stopped at one with the keyword at `span`.
pub fn find_among_statements(
    text: &[u8],
    span: Span,
    commands: Commands,
) -> Option<(Command, &[u8])> {
    let (earlier, rest) = text.split_at(span.start as usize);
    let earlier = earlier.rsplit(|&byte| byte == b'\n').next()?.trim_ascii().to_ascii_uppercase();
    let starts_statement = earlier.iter().all(u8::is_ascii_digit)
        || [&b":"[..], b"THEN", b"ELSE"].iter().any(|word| earlier.ends_with(word));
    let is_keyword = matches!(find(&text[span.range()], commands), Some((_, [])));
    find(before(b"\n", rest), commands).filter(|_| starts_statement && is_keyword)
}

/// `text` as far as the first of `marks`.
pub fn before<'a>(marks: &[u8], text: &'a [u8]) -> &'a [u8] {
    &text[..text.iter().take_while(|byte| !marks.contains(byte)).count()]
}

/// The line number that `line` starts with, and what follows it. Blanks may stand among its digits.
pub fn split_number(line: &[u8]) -> Option<(u32, &[u8])> {
    let (number, length) = basicc_frontend::source::line_number_at(line, true)?;
    Some((number, &line[length..]))
}

/// Up to `N` numbers between `separators`, any of which may be left out. `.` is the `current` line.
pub fn numbers<const N: usize>(
    argument: &[u8],
    separators: &[u8],
    current: u32,
) -> Result<[Option<u32>; N], Error> {
    let mut numbers = [None; N];
    for (index, part) in argument.split(|byte| separators.contains(byte)).enumerate() {
        *numbers.get_mut(index).ok_or(Error::SYNTAX)? =
            match (part.trim_ascii(), split_number(part)) {
                ([], _) => None,
                (b".", _) => Some(current),
                (_, Some((number, rest))) if rest.trim_ascii().is_empty() => Some(number),
                _ => return Err(Error::SYNTAX),
            };
    }
    Ok(numbers)
}

/// One line, or a range with either end left open.
pub fn range(argument: &[u8], current: u32) -> Result<RangeInclusive<u32>, Error> {
    const SEPARATORS: &[u8] = b"-,/";
    Ok(match numbers(argument, SEPARATORS, current)? {
        [Some(only), _] if !argument.iter().any(|byte| SEPARATORS.contains(byte)) => only..=only,
        [first, last] => first.unwrap_or(0)..=last.unwrap_or(u32::MAX),
    })
}

/// A file's name, in quotes or not, and the options after it.
pub fn file_name(argument: &[u8]) -> (&[u8], &[u8]) {
    let (text, end) = argument.strip_prefix(b"\"").map_or((argument, b','), |text| (text, b'"'));
    let mut parts = text.splitn(2, |&byte| byte == end);
    let (name, options) = (parts.next().unwrap_or_default(), parts.next().unwrap_or_default());
    (name.trim_ascii(), options.trim_ascii())
}
