//! Guesses at what lies behind a syntax error.

use super::Parser;
use crate::tokens::Token;
use crate::{Diagnostic, Span};

/// A hint for finding the parser's next token in place of what was `wanted`.
pub fn explain(parser: &Parser, wanted: &str) -> Option<String> {
    let whole_words = parser.grammar.lexicon.has_whole_words;
    let about_keywords = if whole_words { missing_blank } else { keyword_in_name };
    about_keywords(parser)
        .or_else(|| misspelt_statement(parser, wanted))
        .or_else(|| long_name(parser))
        .or_else(|| punctuation(parser, wanted).map(String::from))
}

/// Blames a fault on the original's losing its place, if it has done so in this statement.
pub fn explain_going_back(parser: &Parser, diagnostic: &mut Diagnostic) {
    if parser.statement.has_gone_back {
        let hint = "the original loses its place after strings joined on the right of a relation: \
                    put them in parentheses";
        diagnostic.hint = Some(hint.into());
    }
}

/// As in `SCORE=1`, where the fault is at the keyword, or `X=COST`, where it comes after it.
fn keyword_in_name(parser: &Parser) -> Option<String> {
    let opening = word_around(parser, parser.tokens().get(parser.statement.clause)?.span);
    let after_opening = parser.listing.text.get(opening.end as usize..)?.trim_ascii_start();
    let is_target = after_opening.starts_with(b"=") || after_opening.starts_with(b"$=");
    let is_later = |token: &&Token| (opening.end..parser.here().start).contains(&token.span.start);
    let is_crammed = parser.tokens().iter().filter(is_later).any(|token| token.keyword().is_some());
    let holds_keyword = |word: Span| keywords_in(parser, word).next().is_some();
    let word = if is_target && !is_crammed && holds_keyword(opening) {
        opening
    } else {
        let is_letter = parser.peek_character(u8::is_ascii_alphanumeric).is_some();
        let met = parser.tokens().get(parser.at.checked_sub(is_letter.into())?)?.keyword()?;
        let word = word_around(parser, parser.here());
        if keywords_in(parser, word).count() > 1 {
            return Some(format!(
                "keywords are found wherever their letters stand, and here they spell {met}: \
                 if that is not meant, add a blank or rename a variable"
            ));
        }
        word
    };
    let found = keywords_in(parser, word).next()?;
    let name = String::from_utf8_lossy(parser.source(word));
    if name.starts_with(|first: char| first.is_ascii_digit()) {
        return None;
    }
    if name.eq_ignore_ascii_case(found.trim_end_matches(['(', '$'])) {
        return (word == opening && is_target)
            .then(|| format!("{found} is a keyword, so it cannot be a name"));
    }
    Some(format!("keywords are found even inside names, and `{name}` holds {found}: rename it"))
}

/// As in `FORI=1TO9`, where only whole words are keywords; or in `NAME=1`, where the name is one.
fn missing_blank(parser: &Parser) -> Option<String> {
    let first = parser.tokens().get(parser.statement.clause)?;
    if let Some(keyword) = first.keyword().filter(|_| parser.at == parser.statement.clause + 1) {
        let is_target = parser.sees("=") || parser.sees("$");
        return is_target.then(|| format!("{keyword} is a keyword, so it cannot be a name"));
    }
    let hidden = |span| {
        let word = parser.source(word_around(parser, span)).to_ascii_uppercase();
        let word = &word[word.iter().take_while(|byte| byte.is_ascii_digit()).count()..];
        let opens = |it: &&&str| it.len() < word.len() && word.starts_with(it.as_bytes());
        parser.grammar.lexicon.keywords.iter().filter(|it| **it != "FN").find(opens)
    };
    let keyword = first.keyword().is_none().then(|| hidden(first.span)).flatten();
    let keyword = keyword.or_else(|| hidden(parser.here()))?;
    Some(format!("this dialect finds {keyword} only as a word of its own: put a blank after it"))
}

fn misspelt_statement(parser: &Parser, wanted: &str) -> Option<String> {
    let clause = parser.tokens().get(parser.statement.clause..)?;
    let word = parser.source(word_around(parser, clause.first()?.span)).to_ascii_uppercase();
    let word = String::from_utf8_lossy(&word);
    let word = word.trim_end_matches(|character: char| character.is_ascii_digit());
    if word == "GO" {
        return Some("write GOTO and GOSUB as one word".into());
    }
    if wanted != "`=`" || clause[0].keyword().is_some() {
        return None;
    }
    let statements = parser.grammar.lexicon.keywords.iter().filter(|&&keyword| {
        parser.grammar.statements.find(|statement| statement == keyword).is_some()
    });
    let distances = statements.map(|keyword| (strsim::osa_distance(word, keyword), keyword));
    let (distance, nearest) = distances.min()?;
    (word.len() >= 3 && distance <= 1 + word.len() / 6).then(|| format!("did you mean {nearest}?"))
}

fn long_name(parser: &Parser) -> Option<String> {
    parser.peek_character(|&byte| byte.is_ascii_alphanumeric() || byte == b'$')?;
    let follows_name = parser.source(parser.last()).first()?.is_ascii_uppercase();
    (follows_name && !parser.grammar.names.are_long)
        .then(|| "a name in this dialect is a letter, or a letter and a digit".into())
}

fn punctuation(parser: &Parser, wanted: &str) -> Option<&'static str> {
    let follows_string = parser.source(parser.last()).starts_with(b"\"");
    Some(match wanted {
        "`)`" if parser.at_end() => "a `(` before this is never closed",
        _ if parser.sees(")") && wanted.starts_with("the end") => "this `)` closes nothing",
        "`;`" if follows_string => "a semicolon goes between the prompt and the variables",
        "`=`" if parser.span().range().len() > 2 && parser.peek_letter().is_none() => {
            "a statement that opens with no keyword is an assignment"
        }
        _ if wanted.starts_with("the end") && parser.peek().and_then(Token::keyword).is_some() => {
            "a colon separates statements"
        }
        _ if parser.peek_character(|byte| !byte.is_ascii()).is_some() => {
            "only strings and remarks can hold one: if it looks right, type it again"
        }
        _ => return None,
    })
}

fn keywords_in<'a>(parser: &Parser<'a>, word: Span) -> impl Iterator<Item = &'static str> + 'a {
    let is_inside = move |token: &&Token| (word.start..word.end).contains(&token.span.start);
    parser.tokens().iter().filter(is_inside).filter_map(Token::keyword)
}

/// The run of letters and digits in which `span` starts.
fn word_around(parser: &Parser, span: Span) -> Span {
    let body = parser.listed().body;
    let (before, after) = parser.source(body).split_at((span.start - body.start) as usize);
    let is_part = |byte: &&u8| byte.is_ascii_alphanumeric();
    let start = span.start - before.iter().rev().take_while(is_part).count() as u32;
    Span { start, end: span.start + after.iter().take_while(is_part).count() as u32 }
}
