//! An assembler for Intel's 8080 mnemonics.
//!
//! It makes passes until no symbol changes, so any operand may refer forward, even that of an EQU.

mod conditions;
mod expression;
mod lexer;
mod listing;
mod pass;
mod symbols;

pub use lexer::parse_number;
pub use listing::{basic_loader, listing};

use crate::Diagnostic;
use crate::diagnostic::lines;
use crate::image::Image;
use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;
use pass::Pass;
use symbols::Symbols;

/// Each link in a chain of forward references costs a pass.
const MAX_PASSES: usize = 50;

/// An assembled program.
#[derive(Debug, Default)]
pub struct Assembly {
    /// The machine code.
    pub image: Image,
    /// The value of each symbol, by its name in capitals.
    pub symbols: BTreeMap<String, u16>,
    lines: Vec<Line>,
}

/// What became of a line of source.
#[derive(Debug)]
struct Line {
    span: Range<usize>,
    /// Its address, or the value that it defines.
    value: Option<u16>,
    bytes: Vec<u8>,
}

/// Assembles `source`, from the address `origin` until its first ORG.
///
/// # Errors
/// Every fault, in the order of the source.
pub fn assemble(source: &[u8], origin: u16) -> Result<Assembly, Vec<Diagnostic>> {
    let lines: Vec<_> = lines(source).map(|span| lexer::tokenize(source, span)).collect();
    let mut symbols = Symbols::default();
    for _ in 0..MAX_PASSES {
        let pass = Pass::over(&lines, origin, symbols);
        if !pass.symbols.are_settled() {
            symbols = pass.symbols.for_next_pass();
        } else if pass.faults.is_empty() {
            return Ok(Assembly { symbols: pass.symbols.into_values(), ..pass.assembly });
        } else {
            return Err(pass.faults);
        }
    }
    let fault = Diagnostic::new(0..0, "the symbols change on every pass")
        .with_hint("look for an ORG or DS that depends on a label after it");
    Err(vec![fault])
}
