//! Where commands come from: a line editor with history at a terminal, and otherwise the console.

use basicc_runtime::console::{self, Closed, Console, CtrlC};
use basicc_runtime::os::{Descriptor, terminal};
use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;
use std::collections::VecDeque;

pub struct Keyboard {
    editor: Option<DefaultEditor>,
    /// The rest of several lines that were pasted at once.
    pasted: VecDeque<String>,
}

impl Keyboard {
    pub fn new(console: &mut Console, wants_editor: bool) -> Self {
        if !wants_editor {
            console.forgo_editor();
        }
        let is_terminal = console.is_interactive() && Descriptor::OUTPUT.is_terminal();
        let editor = (is_terminal && wants_editor).then(DefaultEditor::new).and_then(Result::ok);
        // The line editor has put in its own handler, so this comes after it.
        if console.is_interactive() {
            console::on_ctrl_c(CtrlC::SetsFlag);
        }
        Self { editor, pasted: VecDeque::new() }
    }

    pub fn has_editor(&self) -> bool {
        self.editor.is_some()
    }

    /// Reads a line, which in the line editor starts as `draft`.
    pub fn read(
        &mut self,
        prompt: &str,
        draft: &[u8],
        console: &mut Console,
    ) -> Result<Vec<u8>, Closed> {
        let Some(editor) = &mut self.editor else {
            console.write(prompt.as_bytes())?;
            return verbatim(console, Console::read_line);
        };
        console.restore()?;
        while self.pasted.is_empty() {
            let draft = String::from_utf8_lossy(draft);
            match terminal::lend(|| editor.readline_with_initial(prompt, (&draft, ""))) {
                Ok(text) => {
                    self.pasted.extend(text.trim_end().split(['\n', '\r']).map(String::from))
                }
                Err(ReadlineError::Interrupted) => return Err(Closed::Interrupted),
                // A byte that is not UTF-8 costs the line, and not the session.
                Err(ReadlineError::Io(error))
                    if error.kind() == std::io::ErrorKind::InvalidData => {}
                Err(_) => return Err(Closed::EndOfInput),
            }
        }
        let line = self.pasted.pop_front().unwrap_or_default();
        let _ = editor.add_history_entry(&line);
        Ok(line.into())
    }
}

/// Reads without raising to capitals, which is for a program's replies: a command keeps its case.
pub fn verbatim<T>(console: &mut Console, read: impl FnOnce(&mut Console) -> T) -> T {
    let capitals = std::mem::take(&mut console.capitals);
    let typed = read(console);
    console.capitals = capitals;
    typed
}
