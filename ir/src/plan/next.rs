//! Which FORs a NEXT can find.

use super::frames::Headers;
use basicc_program::{Program, StatementKind};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// How to compile a NEXT.
pub(crate) enum Next {
    /// It always finds the loop of the FOR at `header`. If `unwinds`, tracked frames can be above.
    Known { header: usize, unwinds: bool },
    /// It must look at the stack. Any loop that it finds is one of the `likely`, unless there are
    /// `others`.
    Searched { likely: SmallVec<[usize; 3]>, others: bool },
    /// It never finds a loop.
    Orphaned,
}

impl Next {
    /// A search among `headers`, of which the `written` one is the likeliest.
    pub(super) fn among(headers: Headers, written: Option<usize>) -> Self {
        let Some(mut likely) = headers.list() else {
            return Self::Searched { likely: written.into_iter().collect(), others: true };
        };
        likely.sort_by_key(|&header| Some(header) != written);
        Self::Searched { likely, others: false }
    }
}

/// For each NEXT, the FOR that a reader of the listing would take it to belong to.
pub(super) fn written_headers(program: &Program) -> FxHashMap<usize, usize> {
    let (mut written, mut latest) = (FxHashMap::default(), FxHashMap::default());
    let mut open = Vec::new();
    for (index, statement) in program.statements.iter().enumerate() {
        match &statement.kind {
            StatementKind::For(header) => {
                latest.insert(header.variable, index);
                open.push(index);
            }
            StatementKind::Next(variable) => {
                let header = variable.map_or(open.last(), |variable| latest.get(&variable));
                let Some(&header) = header else { continue };
                written.insert(index, header);
                open.truncate(open.binary_search(&header).unwrap_or(open.len()));
            }
            _ => {}
        }
    }
    written
}
