//! Files in a dialect's own saved form, and whose they are where two dialects share a form.

use super::Decoded;
use crate::{DIALECTS, Diagnostic, Dialect, Span};

/// The code of the note on a file that two dialects could have saved.
pub const FITS_BOTH: &str = "dialect";

/// What is known of a source's dialect before it is read.
#[derive(Clone, Copy, Default)]
pub struct Expected {
    /// The one that it is to be read in, whatever it is.
    pub chosen: Option<&'static Dialect>,
    /// The one that is usual where it was found, as on a disk of CP/M's.
    pub usual: Option<&'static Dialect>,
}

impl Expected {
    /// Whether a text is decoded with the blanks that end its open strings.
    pub fn keeps_blanks(self) -> bool {
        self.chosen.or(self.usual).is_some_and(|dialect| dialect.open_strings_hold_blanks)
    }
}

/// A saved program, as one dialect lists it.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Saved {
    /// The text, with a line feed after each line.
    pub text: Vec<u8>,
    pub fit: Fit,
}

/// Whether the dialect that can list a file also saved it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fit {
    /// It would have stored these lines otherwise.
    Foreign,
    Possible,
    /// It probably did, for this reason.
    Likely(&'static str),
}

/// The text of a saved program, or what is wrong with it; `None` for any other file.
pub(super) fn read(bytes: &[u8], expected: Expected) -> Option<Result<Decoded, String>> {
    let (mut listings, mut fault) = (Vec::new(), None);
    for &dialect in DIALECTS {
        match (dialect.saved)(bytes) {
            Some(Ok(saved)) => listings.push((dialect, saved)),
            // A later dialect knows more tokens, so it gets further.
            Some(Err(reason)) => fault = Some(reason),
            None => {}
        }
    }
    let fits: Vec<_> = listings.iter().map(|(dialect, saved)| (*dialect, saved.fit)).collect();
    let Some((dialect, note)) = saver(&fits, expected) else { return fault.map(Err) };
    let listing = |wanted| listings.iter().position(|(dialect, _)| is(dialect, wanted));
    let text = listings.swap_remove(listing(expected.chosen).or(listing(Some(dialect)))?).1.text;
    let warning = note.map(|note| Diagnostic::new(FITS_BOTH, note, Span::default()));
    Some(Ok(Decoded { text, dialect: Some(dialect), warning }))
}

/// The dialect that saved the file, and a note if that is only a guess.
fn saver(
    fits: &[(&'static Dialect, Fit)],
    expected: Expected,
) -> Option<(&'static Dialect, Option<String>)> {
    let possible: Vec<_> = fits.iter().filter(|(_, fit)| *fit != Fit::Foreign).collect();
    let find = |wanted| possible.iter().find(|(dialect, _)| is(dialect, wanted));
    if let Some((dialect, _)) = find(expected.chosen).or(find(expected.usual)) {
        return Some((dialect, None));
    }
    let likely = possible.iter().copied().find(|(_, fit)| matches!(fit, Fit::Likely(_)));
    let &(dialect, fit) = likely.or(possible.first().copied()).or(fits.last())?;
    let rival = possible.iter().find(|(other, _)| !is(other, Some(dialect)));
    let note = rival.filter(|_| expected.chosen.is_none()).map(|(other, _)| {
        let reason = if let Fit::Likely(why) = fit { format!(", since {why}") } else { "".into() };
        let (name, other) = (dialect.name(), other.name());
        format!("read as {name}{reason}; its tokens fit {other} too, which --dialect can choose")
    });
    Some((dialect, note))
}

fn is(dialect: &Dialect, wanted: Option<&Dialect>) -> bool {
    wanted.is_some_and(|wanted| wanted.name() == dialect.name())
}
