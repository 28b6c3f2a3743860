//! Listings inside other documents: web pages are read, and the rest are named.

/// What kind of document or archive `bytes` are, if they start as one does.
pub fn container(bytes: &[u8]) -> Option<&'static str> {
    const SIGNATURES: [(&[u8], &str); 5] = [
        (b"%PDF-", "a PDF document"),
        (b"{\\rtf", "a rich-text document"),
        (b"\xD0\xCF\x11\xE0", "a word processor's document"),
        (b"PK\x03\x04", "a zip archive or a word processor's document"),
        (b"\x1F\x8B\x08", "a gzip archive"),
    ];
    SIGNATURES.iter().find(|(signature, _)| bytes.starts_with(signature)).map(|&(_, kind)| kind)
}

/// `text` without any HTML that it came in, line for line; `None` for a page with no `<pre>`.
pub fn without_html(text: &str) -> Option<String> {
    let start = text.trim_start_matches(|c: char| c == '\u{FEFF}' || c.is_whitespace());
    let start = start[..start.floor_char_boundary(5)].to_ascii_lowercase();
    if ["<!doc", "<html", "<?xml", "<head", "<body", "<pre", "<div"]
        .iter()
        .any(|tag| start.starts_with(tag))
    {
        preformatted(text).map(|text| unescaped(&text))
    } else if text.split(['\r', '\n']).any(has_entity_in_code) {
        Some(unescaped(text))
    } else {
        Some(text.into())
    }
}

const ENTITIES: [(&str, char); 7] = [
    ("&lt;", '<'),
    ("&gt;", '>'),
    ("&quot;", '"'),
    ("&apos;", '\''),
    ("&amp;", '&'),
    ("&nbsp;", ' '),
    ("&uarr;", '↑'),
];

/// The tags that may dress a listing. Any other `<` is a comparison that nobody escaped.
const INLINE_TAGS: [&str; 6] = ["a", "b", "code", "font", "i", "span"];

/// In a string, a remark or DATA an entity may be meant; anywhere else no dialect takes it.
fn has_entity_in_code(line: &str) -> bool {
    let line = line.to_ascii_lowercase();
    let text_starts = ["rem", "data", "'", "#!"].iter().filter_map(|word| line.find(word));
    let mut code =
        line[..text_starts.min().unwrap_or(line.len())].split(['"', '“', '”']).step_by(2);
    code.any(|code| ENTITIES.iter().any(|(entity, _)| code.contains(entity)))
}

/// The text of a page's `<pre>` elements, and the line ends of the rest.
fn preformatted(page: &str) -> Option<String> {
    let (mut text, mut rest) = (String::new(), page);
    let (mut is_inside, mut has_any) = (false, false);
    while let Some(character) = rest.chars().next() {
        let mut length = character.len_utf8();
        match tag(rest) {
            Some((name, tag_length)) if name == "pre" => {
                (is_inside, has_any, length) = (!rest.starts_with("</"), true, tag_length);
            }
            Some((name, tag_length)) if name == "br" => {
                length = tag_length;
                text.extend(
                    (is_inside && !rest[length..].starts_with(['\r', '\n'])).then_some('\n'),
                );
            }
            Some((name, tag_length)) if INLINE_TAGS.contains(&&*name) => length = tag_length,
            _ if is_inside || matches!(character, '\r' | '\n') => text.push(character),
            _ => {}
        }
        rest = &rest[length..];
    }
    has_any.then_some(text)
}

/// The name and the length of the tag that `text` starts with.
fn tag(text: &str) -> Option<(String, usize)> {
    let rest = text.strip_prefix('<')?;
    let inside =
        &rest[..rest.find(['<', '>', '\r', '\n']).filter(|&end| rest[end..].starts_with('>'))?];
    let mut words = inside.trim_matches('/').split_whitespace();
    let name = words.next()?.to_ascii_lowercase();
    // `A<B THEN C=D>E` has a blank before its `=`.
    words.next().is_none_or(|attribute| attribute.contains('=')).then_some((name, inside.len() + 2))
}

fn unescaped(text: &str) -> String {
    let (mut plain, mut rest) = (String::new(), text);
    while let Some(first) = rest.chars().next() {
        let (character, length) = entity(rest).unwrap_or((first, first.len_utf8()));
        plain.push(character);
        rest = &rest[length..];
    }
    plain
}

/// The character and the length of the entity that `text` starts with.
fn entity(text: &str) -> Option<(char, usize)> {
    const LONGEST: usize = "&#x10FFFF;".len();
    let end = text.strip_prefix('&')?.bytes().take(LONGEST).position(|byte| byte == b';')?;
    let entity = text[..end + 2].to_ascii_lowercase();
    let character = match entity.trim_end_matches(';').strip_prefix("&#") {
        Some(number) => {
            let (digits, radix) = number.strip_prefix('x').map_or((number, 10), |hex| (hex, 16));
            char::from_u32(u32::from_str_radix(digits, radix).ok()?)?
        }
        None => ENTITIES.iter().find(|(name, _)| *name == entity)?.1,
    };
    Some((character, entity.len()))
}
