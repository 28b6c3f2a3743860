//! What can be on the stack at one statement: the FOR frames above the latest GOSUB.

use smallvec::SmallVec;

/// A set of loop variables, by their numbers.
pub(super) type Variables = u128;

/// Each variable has at most one frame.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Frames(Vec<Frame>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Frame {
    pub(super) variable: u32,
    /// The FORs that can have pushed it.
    pub(super) headers: Headers,
    /// Whether it is there on every path.
    pub(super) certain: bool,
    /// The variables whose frames can be above it.
    pub(super) inner: Variables,
}

/// A few statements, in order and with the last repeated; or `None` for too many to list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Headers(Option<[u32; 3]>);

impl Headers {
    pub(super) const MANY: Self = Self(None);

    pub(super) fn of(statements: impl IntoIterator<Item = usize>) -> Self {
        let mut list: SmallVec<[u32; 6]> = statements.into_iter().map(|it| it as u32).collect();
        list.sort_unstable();
        list.dedup();
        let padded = || [0, 1, 2].map(|index| list[index.min(list.len() - 1)]);
        Self((1..=3).contains(&list.len()).then(padded))
    }

    pub(super) fn list(self) -> Option<SmallVec<[usize; 3]>> {
        let mut list = SmallVec::from(self.0?.map(|it| it as usize));
        list.dedup();
        Some(list)
    }

    pub(super) fn union(self, other: Self) -> Self {
        match self.0.zip(other.0) {
            Some((own, theirs)) if own == theirs => self,
            Some((own, theirs)) => Self::of(own.into_iter().chain(theirs).map(|it| it as usize)),
            None => Self::MANY,
        }
    }
}

impl Frame {
    pub(super) fn bit(&self) -> Variables {
        1 << self.variable
    }

    fn can_be_under(&self, other: &Self) -> bool {
        self.inner & other.bit() != 0
    }
}

impl Frames {
    pub(super) fn all(&self) -> &[Frame] {
        &self.0
    }

    pub(super) fn get(&self, variable: u32) -> Option<Frame> {
        self.0.iter().copied().find(|frame| frame.variable == variable)
    }

    /// The frames that can be on top.
    pub(super) fn tops(&self) -> impl Iterator<Item = Frame> {
        self.0.iter().copied().filter(|frame| {
            let covers = |other: &Frame| other.certain && !other.can_be_under(frame);
            !self.0.iter().any(|other| other.variable != frame.variable && covers(other))
        })
    }

    /// The stack without `popped` and what is above it. It may be absent unless it is `certain`.
    pub(super) fn popping(&self, popped: Frame) -> Self {
        let mut rest = self.clone();
        rest.0.retain(|frame| !popped.certain || frame.can_be_under(&popped));
        rest.0.iter_mut().for_each(|frame| frame.certain &= !popped.can_be_under(frame));
        rest.without(popped.variable)
    }

    /// The stack with a variable's frame taken out, and those above it left.
    pub(super) fn without(mut self, variable: u32) -> Self {
        self.0.retain(|frame| frame.variable != variable);
        let present = self.0.iter().fold(0, |present, frame| present | frame.bit());
        self.0.iter_mut().for_each(|frame| frame.inner &= present);
        self
    }

    /// The stack once NEXT has found `found`, and dropped what was above it.
    pub(super) fn unwound_to(&self, found: Frame) -> Self {
        let found = Frame { certain: true, ..found };
        self.popping(found).with(Frame { inner: 0, ..found })
    }

    /// The stack with a new frame for a variable that has none.
    pub(super) fn pushing(self, variable: u32, header: usize) -> Self {
        self.with(Frame { variable, headers: Headers::of([header]), certain: true, inner: 0 })
    }

    fn with(mut self, pushed: Frame) -> Self {
        let variable = pushed.variable;
        self.0.iter_mut().for_each(|frame| frame.inner |= pushed.bit());
        self.0.insert(self.0.partition_point(|frame| frame.variable < variable), pushed);
        self
    }

    /// What can be on the stack where two paths meet.
    pub(super) fn merge(&self, other: &Self) -> Self {
        let merged = |frame: &Frame, twin: Option<Frame>| match twin {
            Some(twin) => Frame {
                variable: frame.variable,
                headers: frame.headers.union(twin.headers),
                certain: frame.certain && twin.certain,
                inner: frame.inner | twin.inner,
            },
            None => Frame { certain: false, ..*frame },
        };
        let mut frames: Vec<_> =
            self.0.iter().map(|it| merged(it, other.get(it.variable))).collect();
        let theirs_alone = other.0.iter().filter(|frame| self.get(frame.variable).is_none());
        frames.extend(theirs_alone.map(|frame| merged(frame, None)));
        frames.sort_by_key(|frame| frame.variable);
        Self(frames)
    }
}
