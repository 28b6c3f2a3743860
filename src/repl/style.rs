//! Each dialect's prompt and commands, as its original had them.

use super::command::Command::{self, *};
use basicc_frontend::Dialect;
use basicc_frontend::program::{Error, Stop};

/// A command's spellings, and what it does. A final `.` lets the word be cut short by a full stop.
pub type Commands = &'static [(&'static [&'static str], Command)];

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
    /// AUTO's first line and step, unless they are given.
    pub auto: (u32, u32),
}

const EIGHT_K: Style = Style {
    ready: "OK\n",
    leaves_gap: |_| false,
    prompt: "",
    commands: &[(&["NEW"], New), (&["CONT"], Continue)],
    first_line: 0,
    bad_line_number: Error::SYNTAX,
    missing_line: Some(Error::UNDEFINED_LINE),
    answers_deletion: |_| false,
    keeps_indent: false,
    number_width: 0,
    after_change: "CLEAR",
    declarations: &[],
    new_keeps_variables: false,
    any_error_abandons: true,
    auto: (10, 10),
};

const EIGHT_K_3_2: Style = Style {
    leaves_gap: |stop| !matches!(stop, Stop::Error(_) | Stop::Break),
    missing_line: None,
    ..EIGHT_K
};

const FOUR_K: Style = Style {
    leaves_gap: |stop| !matches!(stop, Stop::Error(_)),
    commands: &[(&["NEW"], New)],
    ..EIGHT_K_3_2
};

const MODS: Style = Style {
    prompt: "* ",
    commands: &[
        (&["NEW"], New),
        (&["CONT", "CON"], Continue),
        (&["AUTO", "AUT"], Auto),
        (&["DELETE", "DELET", "DELE", "DEL"], Delete),
        (&["EDIT", "EDI"], Edit),
        (&["SAV"], Save),
        (&["LOA"], Load),
    ],
    after_change: "RESTORE",
    auto: (1000, 100),
    ..EIGHT_K_3_2
};

const EXTENDED: Style = Style {
    commands: &[
        (&["NEW"], New),
        (&["CONT"], Continue),
        (&["AUTO"], Auto),
        (&["DELETE"], Delete),
        (&["EDIT"], Edit),
        (&["RENUM"], Renumber),
        (&["MERGE"], Merge),
    ],
    keeps_indent: true,
    declarations: &["DEFINT", "DEFSNG", "DEFDBL", "DEFSTR"],
    any_error_abandons: false,
    ..EIGHT_K
};

const TINY: Style = Style {
    leaves_gap: |_| true,
    prompt: ">",
    commands: &[(&["LIST."], ListFrom), (&["RUN."], Run), (&["NEW."], New)],
    first_line: 1,
    bad_line_number: Error::OVERFLOW,
    answers_deletion: |_| true,
    number_width: 4,
    after_change: "",
    new_keeps_variables: true,
    ..EIGHT_K_3_2
};

const SCELBAL: Style = Style {
    ready: "READY\n\n",
    leaves_gap: |_| true,
    commands: &[(&["LIST"], List), (&["RUN"], Run), (&["SCR", "SCRATCH"], New)],
    answers_deletion: |existed| existed,
    keeps_indent: true,
    after_change: "",
    ..EIGHT_K_3_2
};

const MICROWORLD: Style = Style {
    ready: "",
    leaves_gap: |stop| !matches!(stop, Stop::Error(_)),
    prompt: ">",
    commands: &[
        (&["LIST", "L"], List),
        (&["RUN", "R"], RunAfresh),
        (&["NEW", "N"], New),
        (&["OLD", "O"], Clear),
        (&["CONTINUE", "CONT", "C"], Continue),
        (&["SIZE", "S"], Size),
        (&["SA"], Save),
        (&["LO"], Load),
    ],
    first_line: 1,
    answers_deletion: |_| false,
    any_error_abandons: false,
    ..SCELBAL
};

/// The commands that every dialect has here, whatever its original had.
pub const EVERYWHERE: Commands = &[
    (&["SAVE"], Save),
    (&["LOAD"], Load),
    (&["BUILD"], Build),
    (&["HELP"], Help),
    (&["BYE", "QUIT", "EXIT", "SYSTEM"], Leave),
];

impl Style {
    pub fn of(dialect: &Dialect) -> &'static Self {
        match dialect.name() {
            "altair-8k-3.2" => &EIGHT_K_3_2,
            "altair-4k" => &FOUR_K,
            "altair-8k-mods" => &MODS,
            "altair-extended" => &EXTENDED,
            "tiny" => &TINY,
            "scelbal" => &SCELBAL,
            "microworld" => &MICROWORLD,
            _ => &EIGHT_K,
        }
    }
}
