//! A macro assembler for Intel's 8080 mnemonics.
//!
//! It makes passes until no symbol changes, so any operand may refer forward, even that of an EQU.

mod arguments;
mod conditions;
mod directives;
mod expander;
mod expression;
mod lexer;
mod listing;
mod pass;
mod source;
mod symbols;

pub use lexer::parse_number;
pub use listing::{basic_loader, listing};

use crate::Diagnostic;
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

/// What all the passes together may expand.
const MOST_EXPANDED_IN_ALL: usize = 8 * expander::MOST_EXPANDED;

/// Whose rules to follow where the assemblers of the period disagree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Syntax {
    /// Mostly those of Microsoft's MACRO-80.
    #[default]
    Standard,
    /// Those of CP/M's ASM, and of its MAC for what ASM lacks.
    Cpm,
}

/// An assembled program.
#[derive(Debug, Default)]
pub struct Assembly {
    /// The machine code.
    pub image: Image,
    /// The value of each symbol, by its name in capitals.
    pub symbols: BTreeMap<String, u16>,
    /// What may not be as the author meant, in the order of the source.
    pub warnings: Vec<Diagnostic>,
    lines: Vec<Line>,
}

/// What became of a line of source.
#[derive(Debug)]
struct Line {
    span: Range<usize>,
    /// Its text, if a macro or a repetition made it.
    expansion: Option<Vec<u8>>,
    /// Its address, or the value that it defines.
    value: Option<u16>,
    bytes: Vec<u8>,
}

/// Assembles `source` in the standard syntax, from the address `origin` until its first ORG.
///
/// # Errors
/// Every fault, in the order of the source.
pub fn assemble(source: &[u8], origin: u16) -> Result<Assembly, Vec<Diagnostic>> {
    assemble_as(source, origin, None)
}

/// As [`assemble`], in a chosen syntax. Without one it is the standard, and the warnings include
/// each place where CP/M's would give other bytes.
///
/// # Errors
/// Every fault, in the order of the source.
pub fn assemble_as(
    source: &[u8],
    origin: u16,
    syntax: Option<Syntax>,
) -> Result<Assembly, Vec<Diagnostic>> {
    make_passes(source, origin, syntax).map_err(|mut faults| {
        if syntax.is_none() && make_passes(source, origin, Some(Syntax::Cpm)).is_ok_and(is_clean) {
            faults[0].hint = Some("`basicc asm --syntax cpm` takes this source as it is".into());
        }
        faults
    })
}

fn is_clean(assembly: Assembly) -> bool {
    assembly.warnings.is_empty()
}

fn make_passes(
    source: &[u8],
    origin: u16,
    syntax: Option<Syntax>,
) -> Result<Assembly, Vec<Diagnostic>> {
    let statements = source::statements(source, syntax.unwrap_or_default());
    let (mut symbols, mut expanded) = (Symbols::default(), 0);
    for _ in 0..MAX_PASSES {
        let pass = Pass::over(&statements, origin, syntax, symbols);
        expanded += pass.expander.spent();
        if pass.symbols.are_settled() {
            return pass.finish();
        } else if expanded > MOST_EXPANDED_IN_ALL {
            pass.expander.runaway().map_or(Ok(()), |fault| Err(vec![fault.clone()]))?;
            break;
        }
        symbols = pass.symbols.for_next_pass();
    }
    let fault = Diagnostic::new(0..0, "the symbols change on every pass")
        .with_hint("look for an ORG or DS that depends on a label after it");
    Err(vec![fault])
}
