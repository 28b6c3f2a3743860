//! The source line that is shown under a run-time error.

use alloc::format;
use alloc::string::{String, ToString};

use crate::Image;

/// The line that holds `position`, with a caret under the character before it.
pub fn excerpt(image: &Image, position: u32) -> String {
    /// How many characters are shown on either side of the caret.
    const REACH: usize = 72;
    let Some(line) = image.line_at(position) else { return String::new() };
    let text = image.text_of(line);
    let before = text[..text.len().min((position - line.start) as usize)].trim_ascii_end();
    let caret = String::from_utf8_lossy(before).chars().count().saturating_sub(1);
    let skipped = caret.saturating_sub(REACH);
    let shown: String = (String::from_utf8_lossy(text).chars().skip(skipped).take(2 * REACH))
        .map(|character| if character.is_control() { ' ' } else { character })
        .collect();
    let earlier = image.listing.iter().take(line.start as usize);
    let row = (1 + earlier.filter(|&&byte| byte == b'\n').count()).to_string();
    let (margin, indent) = (" ".repeat(row.len()), " ".repeat(caret - skipped));
    let (name, column) = (&image.name, caret + 1);
    format!(
        "{margin}--> {name}:{row}:{column}\n{margin} |\n{row} | {shown}\n{margin} | {indent}^\n"
    )
}
