//! The tests that need signals, limits, links, a shell or a pseudo-terminal.

mod buffering;
mod files;
mod front_panel;
mod limits;
mod processes;
mod prompt;
mod pseudo_terminal;
mod signals;
mod terminal;
mod wine;
