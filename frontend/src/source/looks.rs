//! What one line of a file looks like, before its dialect is known.

use super::line_number_at;

/// What statements open with, here and in the BASICs that listings most often come from.
const STATEMENTS: &str = "PRINT IF FOR NEXT GOTO GOSUB GO RETURN REM LET INPUT READ DATA DIM DEF \
    ON END STOP RESTORE POKE OUT WAIT CLEAR RUN NULL LPRINT LINE OPEN CLOSE FIELD GET PUT LSET RSET \
    SWAP ERASE ERROR RESUME DEFINT DEFSNG DEFDBL DEFSTR WIDTH TRON TROFF KILL CSAVE CLOAD WHILE \
    WEND RANDOMIZE OPTION WRITE CHAIN COMMON CALL SYSTEM PR SET PLOT MAT CLS HOME TEXT LOCATE \
    COLOR SCREEN KEY GRAPHICS";

/// What goes on with a statement, so that a line neither starts nor ends with it.
const CONNECTIVES: &str = "THEN ELSE TO STEP AND OR NOT AS USING";

/// What is typed at a prompt before a listing or after it.
const COMMANDS: &str = "RUN LIST LLIST NEW SAVE LOAD CSAVE CLOAD CLEAR NULL AUTO RENUM SYSTEM BYE";

/// A line of a file, without its indentation.
#[derive(Clone, Copy)]
pub struct Looks<'a>(pub &'a [u8]);

impl<'a> Looks<'a> {
    /// The line number that it starts with, and the rest.
    pub fn numbered(self) -> Option<(u32, Self)> {
        let (number, length) = line_number_at(self.0, false)?;
        Some((number, Self(self.0[length..].trim_ascii_start())))
    }

    /// The number meant and its length, if it starts as `l0 PRINT` or `1O PRINT` does.
    pub fn misread_number(self) -> Option<(u32, usize)> {
        let typed = self.0.split(|&byte| byte == b' ').next()?;
        let digits: Vec<_> = typed.iter().map(|&byte| digit_like(byte).unwrap_or(byte)).collect();
        let (number, length) = line_number_at(&digits, false)?;
        let is_misread = length == typed.len()
            && digits != typed
            && (typed.iter().any(u8::is_ascii_digit) || typed == b"lO")
            && Self(self.0[length..].trim_ascii_start()).is_statement();
        is_misread.then_some((number, length))
    }

    /// Whether it is a line of a program beyond doubt.
    pub fn is_numbered_statement(self) -> bool {
        self.numbered().is_some_and(|(_, body)| body.is_statement() || body.is_crunched())
    }

    /// Whether it is a statement with blanks in its number, as in `1 0 0 PRINT`.
    pub fn has_split_number(self) -> bool {
        line_number_at(self.0, true).is_some_and(|(_, length)| {
            self.0[..length].trim_ascii().contains(&b' ')
                && Self(self.0[length..].trim_ascii_start()).is_statement()
        })
    }

    /// Whether it is an assignment, or opens with a statement's keyword and is not a sentence.
    pub fn is_statement(self) -> bool {
        let is_keyword = is_among(self.first_word(), STATEMENTS);
        self.is_one_word_of("REM DATA") || (is_keyword || self.is_assignment()) && !self.is_wordy()
    }

    /// Whether it could be a statement with a slip in its keyword, such as `PRNT A`.
    pub fn resembles_statement(self) -> bool {
        let word = String::from_utf8_lossy(self.first_word()).to_uppercase();
        let is_near = |keyword| word.len() > 1 && strsim::osa_distance(&word, keyword) <= 1;
        STATEMENTS.split(' ').any(is_near) && !self.is_wordy()
    }

    /// Whether no statement of any dialect starts as it does.
    pub fn is_mid_statement(self) -> bool {
        let can_open = |byte: &u8| byte.is_ascii_alphabetic() || b"?@':".contains(byte);
        !self.0.first().is_some_and(can_open) || self.is_one_word_of(CONNECTIVES)
    }

    /// Whether, without a line number, it is still more like a statement than like a title.
    pub fn is_code(self) -> bool {
        let is_plain = !self.words().any(is_plain_word);
        (self.is_statement() || self.is_crunched()) && (is_plain || self.has_code_signs())
    }

    /// Whether it is words for people to read.
    pub fn is_prose(self) -> bool {
        self.is_sentence() || !self.has_code_signs() && self.words().any(is_plain_word)
    }

    /// Whether it has three words in a row that are in small letters and outside quotes.
    pub fn is_sentence(self) -> bool {
        let is_small = |word: &&[u8]| word.len() > 1 && word.iter().all(u8::is_ascii_lowercase);
        let has_run = |part: &[u8]| {
            let words: Vec<_> = part.split(|&byte| byte == b' ').collect();
            words.windows(3).any(|run| run.iter().all(is_small))
        };
        !self.has_open_string() && self.outside_strings().any(has_run) && self.is_wordy()
    }

    /// Whether it has punctuation that programs have, and titles do not.
    pub fn has_code_signs(self) -> bool {
        let is_sign = |pair: &[u8]| match *pair {
            [before, b'$' | b'(' | b'"' | b'<' | b'>'] => before.is_ascii_alphanumeric(),
            [b';' | b',' | b':', after] => after != b' ' && after != b'/',
            _ => false,
        };
        let count = |bracket| self.0.iter().filter(|&&byte| byte == bracket).count();
        self.0.contains(&b'=')
            || self.0.first().is_some_and(|first| b"\";,:+".contains(first))
            || self.0.windows(2).any(is_sign)
            || self.has_open_string()
            || count(b'(') != count(b')')
    }

    /// Whether it is a command such as `SAVE "X"` or `LIST 10-90`.
    pub fn is_command(self) -> bool {
        self.is_one_word_of(COMMANDS) && !self.is_assignment() && !self.0.contains(&b':')
    }

    /// Whether it is what a printed page has besides its text: `Page 12`, `- 12 -`, a rule.
    pub fn is_page_furniture(self) -> bool {
        let is_ruled = |byte: &u8| b"-=_*~. ".contains(byte);
        let inside: Vec<_> = self.0.iter().filter(|byte| !is_ruled(byte)).collect();
        let is_framed = self.0.len() > 2 && self.0.starts_with(b"-") && self.0.ends_with(b"-");
        let says = |words| self.words().any(|word| is_among(word, words));
        let names_page = says("PAGE PG") && self.0.iter().any(u8::is_ascii_digit);
        (inside.is_empty() && self.0.len() > 2)
            || (is_framed && inside.iter().all(|byte| byte.is_ascii_digit()))
            || ((names_page || says("CONTINUED")) && !self.has_code_signs() && !self.is_statement())
    }

    /// Whether it stops where more must follow, or very often does.
    pub fn is_unfinished(self) -> bool {
        let last_word = self.0.rsplit(|byte| !byte.is_ascii_alphabetic()).next();
        let needs_more = |word| is_among(word, CONNECTIVES) || is_among(word, "GOTO GOSUB IF FOR");
        !self.ends_in_remark()
            && (self.has_open_string()
                || self.0.last().is_some_and(|last| b",;:+-*/^=<>(".contains(last))
                || last_word.is_some_and(needs_more))
    }

    /// Whether its last string has no closing quote.
    pub fn has_open_string(self) -> bool {
        self.0.iter().filter(|&&byte| byte == b'"').count() % 2 == 1
    }

    /// Whether a remark runs to its end.
    pub fn ends_in_remark(self) -> bool {
        self.has_statement(b"REM") || self.has_statement(b"'")
    }

    /// Whether it has a DATA statement.
    pub fn has_data(self) -> bool {
        self.has_statement(b"DATA")
    }

    /// Whether any letter is a small one.
    pub fn has_small_letters(self) -> bool {
        self.0.iter().any(u8::is_ascii_lowercase)
    }

    /// Whether its first word is one of `words`, which blanks separate.
    pub fn is_one_word_of(self, words: &str) -> bool {
        is_among(self.first_word(), words)
    }

    /// Whether it opens with a name, any subscripts, and `=`.
    pub fn is_assignment(self) -> bool {
        let is_in_name = |byte: &&u8| byte.is_ascii_alphanumeric() || b".$%!#@".contains(byte);
        let (name, rest) = self.0.split_at(self.0.iter().take_while(is_in_name).count());
        let mut depth = 0;
        let is_in_subscripts = |&&byte: &&u8| {
            depth += i32::from(byte == b'(') - i32::from(byte == b')');
            depth > 0 || b") ".contains(&byte)
        };
        let subscripts = rest.iter().take_while(is_in_subscripts).count();
        name.first().is_some_and(|&first| first.is_ascii_alphabetic() || first == b'@')
            && rest.get(subscripts) == Some(&b'=')
    }

    /// Whether it opens as `FORI=1TO9`, `NEXTI`, `?A` or Tiny BASIC's `P.A` does.
    fn is_crunched(self) -> bool {
        let word = self.first_word();
        let after = self.0.get(word.len());
        let runs_on = |keyword: &str| {
            starts_with(word, keyword.as_bytes())
                && (word.len() <= keyword.len() + 1
                    || after
                        .is_some_and(|after| after.is_ascii_digit() || b"\"=($<>".contains(after)))
        };
        let is_abbreviated = (1..=3).contains(&word.len()) && after == Some(&b'.');
        self.0.first().is_some_and(|first| b"?':".contains(first))
            || starts_with(word, b"REM")
            || (is_abbreviated || STATEMENTS.split(' ').any(runs_on)) && !self.is_wordy()
    }

    /// Whether two words that are not keywords stand side by side, before any remark or DATA.
    pub fn is_wordy(self) -> bool {
        let code = self.outside_strings().next().unwrap_or_default();
        let first = code.split(|byte| b":'".contains(byte)).next().unwrap_or_default();
        let words: Vec<_> = first.split(|&byte| byte == b' ').collect();
        let is_plain = |word: &&[u8]| {
            let word = word.strip_suffix(b".").or(word.strip_suffix(b",")).unwrap_or(word);
            word.len() > 1 && word.iter().all(u8::is_ascii_alphabetic) && !is_keyword(word)
        };
        words.windows(2).any(|pair| pair.iter().all(is_plain))
    }

    fn has_statement(self, keyword: &[u8]) -> bool {
        let body = self.numbered().map_or(self, |(_, body)| body);
        let mut statements = body.outside_strings().flat_map(|part| part.split(|&it| it == b':'));
        statements.any(|statement| starts_with(statement.trim_ascii_start(), keyword))
    }

    fn outside_strings(self) -> impl Iterator<Item = &'a [u8]> {
        self.0.split(|&byte| byte == b'"').step_by(2)
    }

    fn words(self) -> impl Iterator<Item = &'a [u8]> {
        self.outside_strings()
            .flat_map(|part| part.split(|byte| byte.is_ascii() && !byte.is_ascii_alphabetic()))
    }

    fn first_word(self) -> &'a [u8] {
        self.0.split(|byte| !byte.is_ascii_alphabetic()).next().unwrap_or_default()
    }
}

/// The digit that `letter` can be mistaken for.
pub fn digit_like(letter: u8) -> Option<u8> {
    match letter {
        b'O' | b'o' => Some(b'0'),
        b'l' | b'I' => Some(b'1'),
        _ => None,
    }
}

/// Whether `word` is one of `words`, which blanks separate.
pub fn is_among(word: &[u8], words: &str) -> bool {
    words.split(' ').any(|known| known.as_bytes().eq_ignore_ascii_case(word))
}

fn is_keyword(word: &[u8]) -> bool {
    is_among(word, STATEMENTS) || is_among(word, CONNECTIVES) || is_among(word, "MOD XOR SUB BASE")
}

/// Whether a word is too long for a period name, and no keyword.
fn is_plain_word(word: &[u8]) -> bool {
    word.len() > 2 && !is_keyword(word)
}

fn starts_with(text: &[u8], word: &[u8]) -> bool {
    text.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word))
}
