//! What the prompt says about its commands.

use super::command::{EDITING, EVERYWHERE};
use basicc_frontend::Dialect;
use basicc_frontend::editing::prompt::Command;
use basicc_frontend::program::Error;

/// Statements that are of most use at the prompt, with their arguments and what they do.
const STATEMENTS: [(&str, (&str, &str)); 10] = [
    ("LIST", describe(Command::List)),
    ("RUN", describe(Command::Run)),
    ("CLEAR", describe(Command::Clear)),
    ("CSAVE", ("NAME", "records the program on the cassette")),
    ("CLOAD", ("NAME", "reads a program from the cassette")),
    ("FILES", ("", "shows the files on the disk")),
    ("KILL", ("\"FILE\"", "deletes a file")),
    ("NAME", ("\"OLD\" AS \"NEW\"", "renames a file")),
    ("TRON", ("", "shows each line's number as it runs")),
    ("TROFF", ("", "stops that")),
];

/// What HELP prints.
pub fn page(dialect: &Dialect) -> String {
    let keywords = (dialect.keywords)();
    let statements = STATEMENTS.into_iter().filter(|(name, _)| keywords.contains(name));
    let commands = [EVERYWHERE, EDITING, dialect.prompt.commands].concat().into_iter();
    let commands = commands.map(|(names, it)| (names[0].trim_end_matches('.'), describe(it)));
    let mut rows: Vec<(&str, (&str, &str))> = Vec::new();
    for row in commands.chain(statements) {
        if rows.iter().all(|(name, description)| *name != row.0 && *description != row.1) {
            rows.push(row);
        }
    }
    rows.sort();
    let mut text = String::from(
        "A line with a number goes into the program; the number alone deletes it.\n\
         Any other is obeyed at once: a statement, or one of these.\n",
    );
    for (name, (argument, meaning)) in rows {
        text += &format!("  {:26}{meaning}\n", format!("{name} {argument}"));
    }
    text
}

/// Why an editing command has failed, for a dialect that had no such command and so no message.
pub fn reason(command: Command, error: Error, dialect: &Dialect) -> String {
    let (first, last) = (dialect.prompt.first_line, dialect.last_line);
    let name = EDITING.iter().find(|row| row.1 == command).map_or("", |row| row.0[0]);
    match (command, error) {
        (_, Error::SYNTAX) | (Command::Merge, _) => format!("write {name} {}", describe(command).0),
        (Command::Delete, _) => "nothing is deleted: the last line named must exist".into(),
        (Command::Edit, _) => "there is no such line".into(),
        _ => format!("{name} must keep the lines in order, and numbered from {first} to {last}"),
    }
}

/// A command's argument and what it does.
const fn describe(command: Command) -> (&'static str, &'static str) {
    match command {
        Command::Run | Command::RunAfresh => ("", "runs the program"),
        Command::Continue => ("", "goes on after STOP or Ctrl-C"),
        Command::List | Command::ListFrom => ("[FIRST][-LAST]", "shows the program"),
        Command::New => ("", "forgets the program"),
        Command::Clear => ("", "forgets the variables"),
        Command::Size => ("", "shows the program's size in bytes"),
        Command::Auto => ("[FIRST][,STEP]", "numbers lines as you type them"),
        Command::Delete => ("FIRST[-LAST]", "deletes lines"),
        Command::Edit => ("LINE", "offers a line for editing"),
        Command::Renumber => ("[NEW][,OLD][,STEP]", "renumbers the lines from OLD on"),
        Command::Save => ("\"FILE\"", "writes the program as text"),
        Command::Load => ("\"FILE\"[,R]", "reads a program, and with R runs it"),
        Command::Merge => ("\"FILE\"", "adds a file's lines to the program"),
        Command::Build => ("\"FILE\"", "compiles the program into an executable"),
        Command::Help => ("", "shows this"),
        Command::Leave => ("", "leaves, as Ctrl-D does"),
    }
}

pub fn takes_argument(command: Command) -> bool {
    !describe(command).0.is_empty()
}
