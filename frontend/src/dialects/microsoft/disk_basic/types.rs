//! DEFINT, DEFSNG, DEFDBL and DEFSTR.
//!
//! In the original they take effect when executed, but a compiled name needs one type. So before
//! the program is parsed, a walk along its jumps finds the types with which each statement is
//! reached. Where two ways disagree, the first counts, and a name that this affects gets a warning.

use crate::Diagnostic;
use crate::dialects::microsoft::parser::fault::syntax;
use crate::dialects::microsoft::parser::grammar::StatementParser;
use crate::dialects::microsoft::parser::names::{LetterTypes, UNDECLARED};
use crate::dialects::microsoft::parser::state::Cursor;
use crate::dialects::microsoft::parser::{Parsed, Parser};
use crate::program::Type;
use crate::tokens::Token;
use std::collections::{BTreeMap, HashMap};

/// The keywords of the declarations.
pub const DECLARATIONS: &[&str] = &["DEFINT", "DEFSNG", "DEFDBL", "DEFSTR"];

/// How many different sets of types the walk carries through one statement.
const MOST_VISITS: usize = 4;

/// Gives the parser the types that hold at each statement and in the functions.
pub fn settle(parser: &mut Parser) {
    if !DECLARATIONS.iter().any(|keyword| parser.mentions(keyword)) {
        return;
    }
    let mut walk = Walk::default();
    walk.explore(parser, 0, UNDECLARED);
    // A handler or a function can be entered from anywhere, so it gets the types of most places.
    let usual = commonest(walk.visits.values().map(|visits| visits[0])).unwrap_or(UNDECLARED);
    while let Some(handler) = walk.handlers.pop() {
        walk.explore(parser, handler, usual);
    }
    walk.warn_of_doubts(parser);
    let types = &mut parser.default_types;
    types.by_statement = walk.visits.iter().map(|(&start, visits)| (start, visits[0])).collect();
    types.in_functions = commonest(walk.at_calls.into_iter()).unwrap_or(usual);
    types.current = UNDECLARED;
}

/// Gives a type to one letter, or one range of them.
pub fn declare(parser: &mut Parser, ty: Type) -> Parsed<()> {
    let letter = |parser: &mut Parser| {
        let letter = parser.take_character(u8::is_ascii_uppercase);
        letter.map(|letter| usize::from(letter - b'A')).ok_or_else(|| parser.expected("a letter"))
    };
    let first = letter(parser)?;
    let last = if parser.take("-") { letter(parser)? } else { first };
    if last < first {
        return Err(syntax("the letters are in the wrong order", parser.span()));
    }
    parser.default_types.current[first..=last].fill(ty);
    Ok(())
}

/// A subroutine's first line, and the types with which it is called.
type Call = (usize, LetterTypes);

/// One way in which a run can come to a statement.
#[derive(Clone, Copy)]
struct Path {
    start: Cursor,
    types: LetterTypes,
    /// The subroutine that it is in.
    within: Option<Call>,
    /// The subroutine that it comes back from, which may have changed the types.
    after: Option<Call>,
}

#[derive(Default)]
struct Walk {
    /// The types with which each statement is reached, the first way first.
    visits: BTreeMap<Cursor, Vec<LetterTypes>>,
    /// The types with which each call returns.
    returns: HashMap<Call, LetterTypes>,
    /// The lines that ON ERROR names.
    handlers: Vec<usize>,
    /// The types at each call of a user function.
    at_calls: Vec<LetterTypes>,
}

impl Walk {
    /// Goes depth first from a line, so that a subroutine is finished before what follows its call.
    fn explore(&mut self, parser: &mut Parser, line: usize, types: LetterTypes) {
        let mut pending = vec![Path { start: (line, 0), types, within: None, after: None }];
        while let Some(mut path) = pending.pop() {
            if let Some(&types) = path.after.take().and_then(|call| self.returns.get(&call)) {
                path.types = types;
            }
            parser.move_to(path.start);
            if parser.line == parser.lines.len() || parser.is_direct() {
                continue;
            }
            let visits = self.visits.entry(path.start).or_default();
            if visits.len() < MOST_VISITS && !visits.contains(&path.types) {
                visits.push(path.types);
                pending.extend(self.successors(parser, path).into_iter().rev());
            }
        }
    }

    /// Where the statement at the cursor can lead: first onward in the text, then by its jumps.
    fn successors(&mut self, parser: &mut Parser, path: Path) -> Vec<Path> {
        let next_line = (parser.line + 1, 0);
        let (mut otherwise, mut jumps, mut calls) = (Vec::new(), Vec::new(), Vec::new());
        let (mut goes_on, mut chooses, mut defines) = (true, false, false);
        parser.default_types.current = path.types;
        // An ELSE ends a statement, unless it is the first word.
        while goes_on && (!parser.at_end() || parser.at == path.start.1 && parser.sees("ELSE")) {
            let token = &parser.tokens()[parser.at];
            parser.advance();
            let Some(keyword) = token.keyword() else { continue };
            match keyword {
                "IF" => {
                    let arm = parser.unpaired(parser.at, "ELSE");
                    let start = arm.map_or(next_line, |at| (parser.line, at));
                    otherwise.push(Path { start, ..path });
                }
                "ON" => chooses = true,
                "ERROR" if parser.take("GOTO") => self.handlers.extend(destinations(parser)),
                "THEN" | "ELSE" if !parser.sees_line_number() => {}
                "THEN" | "ELSE" | "GOTO" | "RESUME" | "RUN" => {
                    if keyword == "RUN" {
                        parser.default_types.current = UNDECLARED;
                    }
                    (jumps, goes_on) = (destinations(parser), chooses);
                }
                "GOSUB" => (calls, goes_on) = (destinations(parser), chooses),
                "RETURN" => {
                    if let Some(call) = path.within {
                        self.returns.entry(call).or_insert(path.types);
                    }
                    goes_on = false;
                }
                "END" | "STOP" => goes_on = false,
                "CLEAR" => parser.default_types.current = UNDECLARED,
                "REM" => parser.at = parser.tokens().len(),
                "DEF" => defines = true,
                "FN" if !defines => self.at_calls.push(path.types),
                _ => {
                    if let Some(declare) = declaration(parser, token) {
                        // A fault in it is reported when the parser gets there.
                        let _ = declare(parser);
                    }
                }
            }
        }
        parser.skip_statement();
        let stays = parser.take(":") && !parser.sees("ELSE");
        let start = if stays { (parser.line, parser.at) } else { next_line };
        let onward = Path { start, types: parser.default_types.current, ..path };
        let enter = |line| Path { start: (line, 0), ..onward };
        let call = |line| {
            let call = Some((line, onward.types));
            [Path { within: call, ..enter(line) }, Path { after: call, ..onward }]
        };
        let paths = calls.into_iter().flat_map(call).chain(goes_on.then_some(onward));
        paths.chain(otherwise).chain(jumps.into_iter().map(enter)).collect()
    }

    /// Warns, once for each letter, of a name whose type depends on the way to its statement.
    fn warn_of_doubts(&self, parser: &mut Parser) {
        let mut is_known = [false; 26];
        for (&start, visits) in self.visits.iter().filter(|(_, visits)| visits.len() > 1) {
            parser.move_to(start);
            parser.take("ELSE");
            while let Some(token) = parser.peek().filter(|_| !parser.at_end()) {
                if declaration(parser, token).is_some() || token.is("DEF") {
                    break;
                }
                let (first, initial) = (parser.at, parser.peek_letter());
                let Some(letter) = initial.map(|letter| usize::from(letter - b'A')) else {
                    parser.advance();
                    continue;
                };
                while parser.take_character(u8::is_ascii_alphanumeric).is_some() {}
                let has_suffix = parser.peek_character(|byte| b"$%!#".contains(byte)).is_some();
                let varies = visits.iter().any(|types| types[letter] != visits[0][letter]);
                if varies && !has_suffix && !std::mem::replace(&mut is_known[letter], true) {
                    let message = "this name's type depends on the way that a run comes here";
                    let warning = Diagnostic::new("varying-type", message, parser.since(first));
                    let hint = "basicc keeps to the type of the first way: give the name a suffix";
                    parser.builder.program().warnings.push(warning.with_hint(hint));
                }
            }
        }
    }
}

fn declaration(parser: &Parser, token: &Token) -> Option<StatementParser> {
    let keyword = token.keyword().filter(|keyword| DECLARATIONS.contains(keyword))?;
    parser.grammar.statements.find(|statement| statement == keyword)
}

/// The indices of the lines whose numbers come next, less any that are missing.
fn destinations(parser: &mut Parser) -> Vec<usize> {
    let mut lines = Vec::new();
    while parser.sees_line_number() || parser.take(",") {
        let label = parser.line_number().ok().and_then(|line| parser.builder.line(line.number));
        lines.extend(label.map(|label| label.index()));
    }
    lines
}

/// The types that occur most often; of two that are as common, the later.
fn commonest(all: impl Iterator<Item = LetterTypes>) -> Option<LetterTypes> {
    let mut counts = HashMap::new();
    let counted =
        all.map(|types| (*counts.entry(types).and_modify(|n| *n += 1).or_insert(1), types));
    counted.max_by_key(|&(count, _)| count).map(|(_, types)| types)
}
