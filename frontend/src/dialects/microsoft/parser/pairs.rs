//! The two ends of each loop, for a dialect that finds them by counting through the text.

use super::Parser;
use super::state::Cursor;
use crate::program::Label;
use std::collections::HashMap;

/// The loops of a program. An end is known by the cursor just after its keyword, or in a NEXT with
/// several variables by that at one of them.
#[derive(Default)]
pub struct Pairs {
    by_end: HashMap<Cursor, Pair>,
    /// Whether any loop [`Pair::may_meet_another`].
    pub has_doubts: bool,
}

/// A FOR and its NEXT, or a WHILE and its WEND.
#[derive(Clone, Copy)]
pub struct Pair {
    /// Its first end.
    pub opening: Cursor,
    /// Its second end.
    pub closing: Cursor,
    /// For the parser to place at the start.
    pub start: Label,
    /// For the parser to place after the loop.
    pub exit: Label,
    /// Whether its NEXT has no variable, and may find an inner loop that a jump has left unfinished.
    pub may_meet_another: bool,
    /// Whether a GOSUB stands inside it.
    pub has_call: bool,
    /// Of a FOR that a jump may leave, the WHILE that is directly around it.
    pub within: Option<Cursor>,
}

/// How many of some things the text has had so far.
#[derive(Clone, Copy, Default)]
struct Tally {
    loops: usize,
    jumps: usize,
    calls: usize,
}

/// A loop whose second end is still to come.
struct Open {
    at: Cursor,
    tally: Tally,
    within: Option<Cursor>,
}

impl Pairs {
    /// The loop that has an end here.
    pub fn at(&self, end: Cursor) -> Option<Pair> {
        self.by_end.get(&end).copied()
    }
}

/// Pairs the ends of all the loops. A direct line's stay among themselves.
pub fn collect(parser: &mut Parser) {
    let (mut fors, mut whiles, mut tally) = (Vec::new(), Vec::new(), Tally::default());
    for (line, tokens) in parser.lines.iter().enumerate() {
        for (at, token) in tokens.iter().enumerate() {
            let Some(keyword) = token.keyword() else { continue };
            parser.move_to((line, at + 1));
            let opens = at == 0 || [":", "THEN", "ELSE"].iter().any(|it| tokens[at - 1].is(it));
            match keyword {
                "GOSUB" => tally.calls += 1,
                "GOTO" | "THEN" | "ELSE" => tally.jumps += usize::from(parser.sees_line_number()),
                "FOR" if opens => {
                    tally.loops += 1;
                    let around = whiles.last().map(|it: &Open| it.at);
                    let within =
                        around.filter(|&it| fors.last().is_none_or(|other: &Open| other.at < it));
                    fors.push(Open { at: (line, at + 1), tally, within });
                }
                "WHILE" if opens => {
                    whiles.push(Open { at: (line, at + 1), tally, within: None });
                }
                "NEXT" if opens => {
                    close(parser, fors.pop(), tally);
                    while next_variable(parser) {
                        close(parser, fors.pop(), tally);
                    }
                }
                "WEND" if opens => {
                    let open = whiles.pop();
                    // Inside a FOR that its WHILE is around, it is a jump out of that FOR.
                    let ends = fors.last().zip(open.as_ref());
                    tally.jumps += usize::from(ends.is_some_and(|(inner, own)| inner.at > own.at));
                    close(parser, open, Tally { jumps: 0, ..tally });
                }
                _ => {}
            }
        }
        if parser.is_at_prompt() && line + 2 == parser.lines.len() {
            (fors, whiles) = (Vec::new(), Vec::new());
        }
    }
}

/// Goes past the statement's next comma, if it has one.
fn next_variable(parser: &mut Parser) -> bool {
    while !parser.at_end() && !parser.sees(",") {
        parser.advance();
    }
    parser.take(",")
}

/// Closes a loop at the cursor.
fn close(parser: &mut Parser, open: Option<Open>, now: Tally) {
    let Some(Open { at: opening, tally: then, within }) = open else { return };
    let may_leave_one = now.loops > then.loops && now.jumps > then.jumps;
    let pair = Pair {
        opening,
        closing: (parser.line, parser.at),
        start: parser.builder.label(),
        exit: parser.builder.label(),
        may_meet_another: parser.at_end() && may_leave_one,
        has_call: now.calls > then.calls,
        within: within.filter(|_| now.jumps > then.jumps),
    };
    parser.pairs.has_doubts |= pair.may_meet_another;
    parser.pairs.by_end.extend([(pair.opening, pair), (pair.closing, pair)]);
}
