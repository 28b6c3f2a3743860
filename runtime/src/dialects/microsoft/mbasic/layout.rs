//! Where an item, a comma, TAB and SPC lead, on the terminal, the printer or a file.

use crate::console::UNLIMITED_WIDTH;
use crate::dialects::microsoft::print::ZONE;

/// The width that stands for none, and the column at which the count then stops.
const WIDEST: usize = 255;

/// How far along its line a device is.
#[derive(Clone, Copy)]
pub struct Position {
    pub column: usize,
    /// A file has none.
    pub width: Option<usize>,
}

/// A move along a line, or on to the next.
#[derive(Clone, Copy, Default)]
pub struct Move {
    pub ends_line: bool,
    pub blanks: usize,
}

/// The width that WIDTH sets.
pub fn width(given: u8) -> usize {
    if matches!(given, 0 | u8::MAX) { UNLIMITED_WIDTH } else { given.into() }
}

impl Position {
    /// The position on a device that has a width.
    #[inline]
    pub fn on(column: usize, width: usize) -> Self {
        let column = if width == UNLIMITED_WIDTH { column.min(WIDEST) } else { column };
        Self { column, width: Some(width) }
    }

    /// Whether an item of this length goes on a new line.
    #[inline]
    pub fn is_short_of(self, length: usize) -> bool {
        self.column > 0 && self.width.is_some_and(|width| self.column + length > width)
    }

    pub fn comma(self) -> Move {
        let last_zone = match self.width {
            Some(UNLIMITED_WIDTH) if self.column < WIDEST => (WIDEST / ZONE - 1) * ZONE,
            Some(width @ ZONE..) => (width / ZONE - 1) * ZONE,
            _ => usize::MAX,
        };
        let ends_line = self.column >= last_zone;
        Move { ends_line, blanks: if ends_line { 0 } else { ZONE - self.column % ZONE } }
    }

    /// TAB counts from 1, and finds a column that has been passed on the next line.
    pub fn tab(self, target: i16) -> Move {
        let target = self.reduced(target.wrapping_sub(1));
        match target.checked_sub(self.column) {
            Some(blanks) => Move { ends_line: false, blanks },
            None => Move { ends_line: true, blanks: target },
        }
    }

    pub fn spaces(self, count: i16) -> Move {
        Move { ends_line: false, blanks: self.reduced(count) }
    }

    fn reduced(self, distance: i16) -> usize {
        let modulus = self.width.filter(|&width| width != UNLIMITED_WIDTH).unwrap_or(WIDEST + 1);
        let distance = usize::try_from(distance).unwrap_or(0);
        if distance < modulus { distance } else { distance % modulus }
    }
}
