//! IF, ELSE and ENDIF, which decide what is assembled.

use super::lexer::Token;
use crate::Diagnostic;
use alloc::vec::Vec;
use core::ops::Range;

/// The IFs that await their ENDIF, outermost first.
#[derive(Default)]
pub(super) struct Conditions(Vec<Condition>);

struct Condition {
    /// Where its IF is in the source.
    span: Range<usize>,
    /// Whether the lines here are assembled.
    holds: bool,
    /// Whether those after an ELSE will be; `None` once there has been one.
    otherwise: Option<bool>,
}

impl Conditions {
    pub(super) fn hold(&self) -> bool {
        self.0.last().is_none_or(|innermost| innermost.holds)
    }

    /// IF. Without a `truth`, neither of its parts is assembled.
    pub(super) fn open(&mut self, span: Range<usize>, truth: Option<bool>) {
        let (holds, otherwise) = (truth == Some(true), Some(truth == Some(false)));
        self.0.push(Condition { span, holds, otherwise });
    }

    /// ELSE.
    pub(super) fn turn(&mut self, keyword: &Token) -> Result<(), Diagnostic> {
        let unpaired = || keyword.fault("this ELSE has no IF");
        let innermost = self.0.last_mut().ok_or_else(unpaired)?;
        innermost.holds = innermost.otherwise.take().ok_or_else(unpaired)?;
        Ok(())
    }

    /// ENDIF.
    pub(super) fn close(&mut self, keyword: &Token) -> Result<(), Diagnostic> {
        self.0.pop().map(drop).ok_or_else(|| keyword.fault("this ENDIF has no IF"))
    }

    pub(super) fn depth(&self) -> usize {
        self.0.len()
    }

    /// Closes the IFs that have been opened since there were `depth`.
    pub(super) fn unwind(&mut self, depth: usize) {
        self.0.truncate(depth);
    }

    /// The faults for the IFs that are still open.
    pub(super) fn unclosed(&self) -> impl Iterator<Item = Diagnostic> {
        self.0
            .iter()
            .map(|condition| Diagnostic::new(condition.span.clone(), "this IF has no ENDIF"))
    }
}
