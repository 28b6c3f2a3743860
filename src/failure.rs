//! Why a command could not do its job.

use std::fmt;
use std::path::Path;

/// A failure outside any BASIC program, in words for the user. The exit status is 1.
#[derive(Debug, PartialEq, Eq)]
pub enum Failure {
    /// The diagnostics that say why have been shown.
    Reported,
    /// What to show after `error:`.
    Message(String),
}

impl Failure {
    /// A failure that `cause` describes.
    pub fn new(cause: impl fmt::Display) -> Self {
        Self::Message(cause.to_string())
    }

    /// The failure to `verb` a file.
    pub fn file(verb: &str, path: &Path, cause: impl fmt::Display) -> Self {
        let cause = cause.to_string();
        // The error's number, and the name of any temporary file after it, would help nobody.
        let cause = cause.split(" (os error").next().unwrap_or_default();
        // Windows ends its messages with a full stop, and more may follow here.
        let cause = cause.strip_suffix('.').unwrap_or(cause);
        Self::new(format_args!("cannot {verb} {}: {cause}", path.display()))
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Reported => formatter.write_str("the source was refused"),
            Self::Message(message) => formatter.write_str(message),
        }
    }
}

impl std::error::Error for Failure {}
