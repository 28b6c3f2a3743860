//! Finds the lines that copying has run together, as in `20 PRINT A 30 B=1`.

use super::line_number_at;
use super::looks::{Looks, is_among};

/// The words after which a number is an operand, or a line that a remark speaks of.
const BEFORE_NUMBERS: &str = "THEN ELSE GOTO GOSUB TO STEP AND OR NOT MOD XOR IF \
    LINE LINES AT IN OF FROM SEE WITH BY";

/// Where in `line` each further line starts, with its number. `next` is the number of the line
/// after it in the file.
pub fn starts(line: &[u8], next: Option<u32>) -> Vec<(usize, u32)> {
    let Some((mut last, digits)) = line_number_at(line, false) else { return Vec::new() };
    let limit = next.filter(|&next| next > last).unwrap_or(u32::MAX);
    let (mut found, mut is_quoted, mut end) = (Vec::new(), false, digits);
    for at in digits..line.len() {
        is_quoted ^= line[at] == b'"';
        if is_quoted || !line[at].is_ascii_digit() || !b" \"".contains(&line[at - 1]) {
            continue;
        }
        let Some((number, body)) = Looks(&line[at..]).numbered() else { continue };
        if number > last && number < limit && can_end(&line[end..at]) && opens_line(body) {
            found.push((at, number));
            (last, end) = (number, line.len() - body.0.len());
        }
    }
    found
}

/// Whether a line could stop after `body`.
fn can_end(body: &[u8]) -> bool {
    let body = body.trim_ascii();
    let word = body.rsplit(|byte| !byte.is_ascii_alphabetic()).next().unwrap_or_default();
    let is_in_remark = || Looks(body).ends_in_remark();
    let is_operator = |last: &u8| b"+-*/\\^=<>(#,".contains(last);
    // Crunched, as in `IFATHEN 30 REM`, a keyword ends a longer word.
    let ends_in = |keyword: &str| word.to_ascii_uppercase().ends_with(keyword.as_bytes());
    !is_among(word, BEFORE_NUMBERS)
        && !["THEN", "ELSE", "GOTO", "GOSUB"].into_iter().any(ends_in)
        && body.last().is_some_and(|last| !is_operator(last) || *last == b'*' && is_in_remark())
}

/// Whether `body` is a statement, and not words of a remark such as `FOR DETAILS`.
fn opens_line(body: Looks) -> bool {
    // The line may go on for thousands of characters, with the rest of the program.
    let body = Looks(&body.0[..body.0.len().min(80)]);
    let needs_sign = body.is_one_word_of("FOR IF LET DEF DIM");
    let has_sign = body.0.iter().any(|byte| b"=<>(".contains(byte));
    let is_common = body.is_one_word_of(
        "PRINT INPUT READ DATA REM NEXT GOTO GOSUB RETURN RESTORE END STOP ON POKE WHILE WEND",
    );
    (body.is_assignment() || is_common || needs_sign && has_sign) && body.is_statement()
}
