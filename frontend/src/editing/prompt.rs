//! How a dialect describes its prompt and commands to `basicc repl`.

use crate::program::{Error, Stop};
use basicc_runtime::Runtime;

/// How an original behaved at its prompt.
pub struct Style {
    /// What is printed when a command is over.
    pub ready: &'static str,
    /// Whether the line is ended before that even if nothing is on it.
    pub leaves_gap: fn(Stop) -> bool,
    /// What stands before each line that is typed.
    pub prompt: &'static str,
    /// The commands that are not statements too. The dialect's parser takes everything else.
    pub commands: Commands,
    /// The least line number.
    pub first_line: u32,
    /// Whether a line numbered 0 is obeyed at once.
    pub zero_is_direct: bool,
    /// The error for a line number out of range.
    pub bad_line_number: Error,
    /// The error for deleting a line that is not there, if that is one.
    pub missing_line: Option<Error>,
    /// Whether the dialect says that it is ready after deleting a line, by whether that was there.
    pub answers_deletion: fn(bool) -> bool,
    /// Whether the blanks after a line's number are kept.
    pub keeps_indent: bool,
    /// The columns that a line's number takes when it is listed.
    pub number_width: usize,
    /// The statement that the original obeyed in effect after a change to the program.
    pub after_change: &'static str,
    /// The statements that the parser applies to the text after them, and not when they run.
    pub declarations: &'static [&'static str],
    /// Whether NEW leaves the variables as they are.
    pub new_keeps_variables: bool,
    /// Whether an error in a direct statement makes it impossible to continue the program.
    pub any_error_abandons: bool,
    /// Whether the loops and subroutines in progress last from one command to the next.
    pub keeps_stack: bool,
    /// The keys of EDIT: Extended BASIC's, unless the original had its own.
    pub subcommands: &'static [(u8, Subcommand)],
    /// AUTO's first line and step, unless they are given.
    pub auto: (u32, u32),
    /// Reads LIST's argument, if it names a channel.
    pub list_channel: fn(&[u8]) -> Option<ListChannel<'_>>,
}

/// Where a LIST goes, other than to the terminal.
pub struct ListChannel<'a> {
    /// The statement that selects the channel.
    pub selection: Vec<u8>,
    /// What sends a line to the channel that is selected.
    pub send: fn(&mut Runtime, &[u8]) -> Result<(), Stop>,
    /// The rest of LIST's argument.
    pub range: &'a [u8],
}

impl Style {
    /// That of Altair 8K BASIC 4.0.
    pub(crate) const ALTAIR_4_0: Self = Self {
        ready: "OK\n",
        leaves_gap: |_| false,
        prompt: "",
        commands: &[(&["NEW"], Command::New), (&["CONT"], Command::Continue)],
        first_line: 0,
        zero_is_direct: false,
        bad_line_number: Error::SYNTAX,
        missing_line: Some(Error::UNDEFINED_LINE),
        answers_deletion: |_| false,
        keeps_indent: false,
        number_width: 0,
        after_change: "CLEAR",
        declarations: &[],
        new_keeps_variables: false,
        any_error_abandons: true,
        keeps_stack: true,
        subcommands: &[
            (b' ', Subcommand::Advance),
            (b'\x7F', Subcommand::Retreat),
            (b'D', Subcommand::Delete),
            (b'S', Subcommand::Search),
            (b'K', Subcommand::Kill),
            (b'C', Subcommand::Change),
            (b'I', Subcommand::Insert),
            (b'X', Subcommand::Extend),
            (b'H', Subcommand::Hack),
            (b'L', Subcommand::Show),
            (b'A', Subcommand::Again),
            (b'\r', Subcommand::Finish),
            (b'E', Subcommand::Store),
            (b'Q', Subcommand::Quit),
        ],
        auto: (10, 10),
        list_channel: |_| None,
    };

    /// That of Altair 8K BASIC 3.2.
    pub(crate) const ALTAIR_3_2: Self = Self {
        leaves_gap: |stop| !matches!(stop, Stop::Error(_) | Stop::Break),
        missing_line: None,
        ..Self::ALTAIR_4_0
    };

    /// What the originals that ran straight from the text have in common.
    pub(crate) const PLAIN_TEXT: Self =
        Self { leaves_gap: |_| true, after_change: "", ..Self::ALTAIR_3_2 };
}

/// Each command's spellings, and what it does. A final `.` lets a full stop cut the word short.
pub type Commands = &'static [(&'static [&'static str], Command)];

/// Something that the prompt does itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    /// Runs the program, with the variables as they are.
    Run,
    /// Runs the program, with no variables.
    RunAfresh,
    /// Goes on from where the program stopped.
    Continue,
    /// Lists a line or a range.
    List,
    /// Lists from a line to the end.
    ListFrom,
    /// Forgets the program.
    New,
    /// Forgets the variables.
    Clear,
    /// Shows the program's size.
    Size,
    /// Numbers lines as they are typed.
    Auto,
    /// Deletes a range of lines.
    Delete,
    /// Edits a line.
    Edit,
    /// Renumbers the lines.
    Renumber,
    /// Writes the program to a file.
    Save,
    /// Reads a program from a file.
    Load,
    /// Adds a file's lines to the program.
    Merge,
    /// Compiles the program into an executable.
    Build,
    /// Lists the commands.
    Help,
    /// Leaves the prompt.
    Leave,
}

/// What a key does in EDIT. A number typed before it repeats the first six.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subcommand {
    /// Passes over a character.
    Advance,
    /// Goes back over a character.
    Retreat,
    /// Deletes a character.
    Delete,
    /// Goes to the character that is typed next.
    Search,
    /// Deletes as far as the character that is typed next.
    Kill,
    /// Replaces a character by the one that is typed next.
    Change,
    /// Replaces characters until Escape.
    Overwrite,
    /// Inserts characters until Escape.
    Insert,
    /// Inserts at the end of the line.
    Extend,
    /// Deletes the rest of the line, and inserts.
    Hack,
    /// Shows the rest of the line, and goes back to its start.
    Show,
    /// Is [`Self::Finish`] at the start of the line, and elsewhere [`Self::Show`].
    ShowOrStore,
    /// Starts again with the line as it was.
    Again,
    /// Shows the rest of the line, and stores it.
    Finish,
    /// Stores the line.
    Store,
    /// Leaves the line as it was.
    Quit,
}
