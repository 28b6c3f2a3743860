//! Says what each line of a text is: a line of the program, the wrapped end of one, or neither.

use super::looks::Looks;
use super::{physical_lines, regions};
use crate::Span;

/// The widths at which terminals and printers wrap.
const WIDTHS: [usize; 5] = [40, 64, 72, 80, 132];

/// What a row is to the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// One of its lines.
    Line,
    /// The first of its lines to follow a RUN.
    AfterRun,
    /// The end of the line before.
    Wrapped,
    /// A statement without a line number.
    Unnumbered,
    /// A shebang, a fence, a prompt or the like, which is not worth a mention.
    Frame,
    /// A title, prose, a page's heading, a command or output.
    Text,
    /// Like a line of a program, but outside the fences.
    OutsideFence,
    /// Like a line of a program, but outside the captured LIST.
    OutsideList,
    /// Like a line of a program, but among the output of a run.
    Output,
}

/// A line of the text that is not blank.
#[derive(Clone, Copy)]
pub struct Row<'a> {
    /// Without its indentation or a prompt.
    pub span: Span,
    pub looks: Looks<'a>,
    /// The line of the file, with its indentation.
    pub whole: &'a [u8],
    /// Which line of the file it is, from 1.
    pub position: usize,
    /// Whether it is a numbered line of a program beyond doubt.
    pub is_statement: bool,
    /// Whether blank lines come before it, in a listing that is not double-spaced.
    pub follows_gap: bool,
    /// `None` until it is known.
    pub role: Option<Role>,
}

impl Row<'_> {
    pub fn number(&self) -> Option<u32> {
        self.looks.numbered().map(|(number, _)| number)
    }

    /// Whether its role is still to be found.
    pub fn is_open(&self) -> bool {
        self.role.is_none()
    }

    /// Whether it is as wide as a terminal, and so may have been cut in the middle of a word.
    pub fn is_full(&self) -> bool {
        WIDTHS.contains(&self.whole.len())
    }
}

/// The rows of `text`, each with its role.
pub fn rows(text: &[u8]) -> Vec<Row<'_>> {
    let mut rows = unjudged(text);
    regions::set_apart(&mut rows);
    let ahead = look_ahead(&rows);
    let mut behind = Behind::default();
    for (row, ahead) in rows.iter_mut().zip(ahead) {
        let role = row.role.unwrap_or_else(|| judge(row, &behind, ahead));
        row.role = Some(role);
        behind.pass(row, role);
    }
    rows
}

/// The program's first line in the text, and what comes before it.
pub fn opening_lines(text: &[u8]) -> Vec<Span> {
    let rows = rows(text);
    let first = rows.iter().position(|row| row.role == Some(Role::Line));
    rows.iter().take(first.map_or(0, |first| first + 1)).map(|row| row.span).collect()
}

fn unjudged(text: &[u8]) -> Vec<Row<'_>> {
    let mut rows: Vec<Row> = Vec::new();
    for (position, line) in (1..).zip(physical_lines(text)) {
        let whole = &text[line.range()];
        for span in parts(text, line).into_iter().filter(|span| span.start < span.end) {
            let looks = Looks(&text[span.range()]);
            let follows_gap = rows.last().is_some_and(|last| last.position + 1 < position);
            let is_statement = looks.is_numbered_statement();
            rows.push(Row { span, looks, whole, position, is_statement, follows_gap, role: None });
        }
    }
    let pairs = rows.windows(2).filter(|pair| pair[0].is_statement && pair[1].is_statement);
    if pairs.clone().filter(|pair| pair[1].follows_gap).count() * 2 > pairs.count() {
        for index in 1..rows.len() {
            rows[index].follows_gap = rows[index - 1].position + 2 < rows[index].position;
        }
    }
    rows
}

/// A line's opening tag, its text less indentation and prompts, and its closing tag.
fn parts(text: &[u8], line: Span) -> [Span; 3] {
    let end = line.end as usize;
    let past_margin = |start: usize| {
        let is_margin = |byte: &&u8| byte.is_ascii_whitespace() || b">]".contains(byte);
        start + text[start..end].iter().take_while(is_margin).count()
    };
    let opening = past_margin(line.start as usize);
    let after_tag = opening + regions::tag_length(&text[opening..end]).unwrap_or(0);
    let start = past_margin(after_tag);
    let bracket = text[start..end].iter().rposition(|&byte| byte == b'[').map(|at| start + at);
    let closing = bracket.filter(|&at| regions::tag_length(&text[at..end]) == Some(end - at));
    let closing = closing.unwrap_or(end);
    [Span::new(opening, after_tag), Span::new(start, closing), Span::new(closing, end)]
}

/// What comes after a row.
#[derive(Clone, Copy, Default)]
struct Ahead {
    /// The number of the next line that is the program's beyond doubt.
    number: Option<u32>,
    /// Whether a line without a number comes before that one.
    has_text: bool,
    /// Whether blank lines do.
    has_gap: bool,
}

fn look_ahead(rows: &[Row]) -> Vec<Ahead> {
    let mut all = vec![Ahead::default(); rows.len()];
    for (index, row) in rows.iter().enumerate().skip(1).rev() {
        let later = all[index];
        all[index - 1] = match row.is_statement && row.is_open() {
            true => Ahead { number: row.number(), has_text: false, has_gap: row.follows_gap },
            false => Ahead {
                has_text: later.has_text || row.number().is_none(),
                has_gap: later.has_gap || row.follows_gap,
                ..later
            },
        };
    }
    all
}

/// What came before a row.
#[derive(Default)]
struct Behind<'a> {
    /// The last row of the program.
    row: Option<Row<'a>>,
    /// Its line, with any wrapped parts.
    line: Vec<u8>,
    /// The number of the last line.
    number: Option<u32>,
    /// Whether more than a page break has come since.
    has_text: bool,
}

impl<'a> Behind<'a> {
    fn pass(&mut self, row: &Row<'a>, role: Role) {
        match role {
            Role::Wrapped if self.line.len() < super::LONGEST_LINE => self.line.push(b' '),
            Role::Wrapped | Role::Unnumbered => self.line.clear(),
            Role::Line | Role::AfterRun => (self.line, self.number) = (Vec::new(), row.number()),
            _ => return self.has_text |= !row.looks.is_page_furniture(),
        }
        self.line.extend(row.looks.0);
        (self.row, self.has_text) = (Some(*row), false);
    }

    /// The line that the next row could be the end of.
    fn last_line(&self) -> Option<Looks<'_>> {
        (self.number.is_some() && !self.has_text).then_some(Looks(&self.line))
    }
}

fn judge(row: &Row, behind: &Behind, ahead: Ahead) -> Role {
    match row.looks.numbered() {
        _ if row.looks.misread_number().is_some() => Role::Unnumbered,
        // Some dialects read past the blanks, and the others must get to refuse the line.
        _ if row.looks.has_split_number() => Role::Line,
        Some((number, body)) if continues(row, number, body, behind) => Role::Wrapped,
        Some(_) if row.is_statement => Role::Line,
        Some((number, body)) => judge_numbered(row, number, body, behind, ahead),
        None => judge_unnumbered(row, behind, ahead),
    }
}

/// Whether the digits that a row starts with belong to the line before.
fn continues(row: &Row, number: u32, body: Looks, behind: &Behind) -> bool {
    let Some(last) = behind.last_line().filter(|_| !row.follows_gap) else { return false };
    let is_out_of_order = Some(number) <= behind.number;
    let is_cut = behind.row.is_some_and(|last| last.is_full());
    if last.has_open_string() && body.has_open_string() && !last.ends_in_remark() {
        return !row.is_statement || is_out_of_order && is_cut;
    }
    match body.0 {
        [] => last.is_unfinished() && !last.0.ends_with(b";") || is_cut || row.looks.0[0] == b'0',
        [b':', ..] => last.is_unfinished() && last.0.last().is_some_and(u8::is_ascii_alphabetic),
        _ => {
            body.is_mid_statement()
                && !body.is_sentence()
                && (last.is_unfinished()
                    || last.has_data()
                    || is_out_of_order && !body.is_numbered_statement())
        }
    }
}

/// A title such as `101 GAMES`, or output such as `10 GREEN BOTTLES`, starts with a number too.
fn judge_numbered(row: &Row, number: u32, body: Looks, behind: &Behind, ahead: Ahead) -> Role {
    let (has_text, has_gap) = match (behind.number, ahead.number) {
        (None, Some(_)) => (ahead.has_text, ahead.has_gap),
        (Some(_), None) => (behind.has_text, row.follows_gap),
        _ => (false, row.follows_gap && ahead.has_gap && body.is_wordy()),
    };
    let is_out_of_order =
        Some(number) <= behind.number || ahead.number.is_some_and(|next| number >= next);
    let is_plain = !body.0.is_empty() && (!body.has_code_signs() || body.is_sentence());
    let is_text = has_text || is_plain && (is_out_of_order || has_gap);
    if is_text && !body.resembles_statement() { Role::Text } else { Role::Line }
}

fn judge_unnumbered(row: &Row, behind: &Behind, ahead: Ahead) -> Role {
    let (looks, last) = (row.looks, behind.last_line());
    let is_after_listing = behind.number.is_some() && ahead.number.is_none();
    let closes_string = looks.has_open_string() && last.is_some_and(Looks::has_open_string);
    let is_awaited = last.is_some_and(Looks::is_unfinished);
    let awaits_statement = is_awaited && last.is_some_and(|last| !last.0.ends_with(b";"));
    // `PRINT SHOP` is a title before a listing, and a statement next to one of its lines.
    let is_code = looks.is_code() || last.is_some() && !row.follows_gap && looks.is_statement();
    if closes_string || awaits_statement && is_code && !row.follows_gap {
        return Role::Wrapped;
    }
    if looks.is_page_furniture() || looks.is_command() || is_after_listing && behind.has_text {
        return Role::Text;
    }
    if is_code && !looks.is_mid_statement() && !looks.0.starts_with(b":") {
        return Role::Unnumbered;
    }
    let Some(last) = last else { return Role::Text };
    // Words can go on with these, unless they are in another style.
    let takes_words = (is_awaited || last.ends_in_remark() || last.has_data())
        && (last.has_small_letters() || !looks.has_small_letters());
    let is_text = match row.follows_gap {
        true => looks.is_prose() || is_after_listing && !is_awaited,
        false => looks.is_prose() && !takes_words,
    };
    if is_text { Role::Text } else { Role::Wrapped }
}
