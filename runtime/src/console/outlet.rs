//! What happens to output between the console's buffer and its device.

use super::screen::Screen;
use crate::os;
use alloc::vec::Vec;

/// The last stage of output. By default it passes everything on as it is.
#[derive(Default)]
pub struct Outlet {
    /// Whether blanks at the end of a line are dropped.
    pub trims_lines: bool,
    /// A file that gets a copy.
    pub copy: Option<os::File>,
    /// What translates a period terminal's codes.
    pub screen: Option<Screen>,
    /// How many blanks are waiting to see what follows them.
    blanks: usize,
}

impl Outlet {
    /// Passes `bytes` on to `device`.
    pub fn send(
        &mut self,
        bytes: &[u8],
        device: impl FnOnce(&[u8]) -> Result<(), os::Error>,
    ) -> Result<(), os::Error> {
        let trimmed = self.trims_lines.then(|| self.trim(bytes));
        let bytes = trimmed.as_deref().unwrap_or(bytes);
        let translated = self.screen.as_mut().map(|screen| screen.translate(bytes));
        let bytes = translated.as_deref().unwrap_or(bytes);
        device(bytes)?;
        self.copy.as_mut().map_or(Ok(()), |copy| copy.write(bytes))
    }

    fn trim(&mut self, bytes: &[u8]) -> Vec<u8> {
        let mut kept = Vec::with_capacity(self.blanks + bytes.len());
        for &byte in bytes {
            if byte == b' ' {
                self.blanks += 1;
                continue;
            }
            let blanks = core::mem::take(&mut self.blanks);
            kept.extend(core::iter::repeat_n(b' ', if byte == b'\n' { 0 } else { blanks }));
            kept.push(byte);
        }
        kept
    }
}
