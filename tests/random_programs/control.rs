//! Random tangles of FOR, NEXT, GOSUB, RETURN and GOTO, in words that all the dialects share.
//!
//! Each step spends some fuel, `Z`, and prints where it is, so that any wrong turn shows.

use fastrand::Rng;

const COUNTERS: [&str; 4] = ["I", "J", "K", "L"];
const SECTIONS: usize = 4;
const FINALE: usize = 9000;
const HANDLER: usize = 9500;

/// A main program and its subroutines. `then` is what comes between a condition and a line number.
/// An `extended` one also has NEXTs without names, errors that it traps, and tracing.
pub fn program(seed: u64, then: &str, extended: bool) -> String {
    let mut rng = Rng::with_seed(seed);
    let caution = [3, 8, 30][rng.usize(..3)];
    let lengths = [(); SECTIONS].map(|()| rng.usize(2..12));
    let mut tangle = Tangle { rng, caution, extended, lengths, open: Vec::new() };
    let mut lines: Vec<_> =
        (1..).zip(COUNTERS.iter().chain(&["Z"]).map(|name| format!("{name}=0"))).collect();
    let traps = extended && tangle.rng.u32(..4) > 0;
    lines.extend(traps.then(|| (9, format!("ON ERROR GOTO {HANDLER}"))));
    lines.extend((extended && tangle.rng.u32(..4) == 0).then(|| (10, "DEFINT I,K".into())));
    lines.extend(extended.then(|| (11, "DIM A(3),B(2)".into())));
    for (section, length) in lengths.into_iter().enumerate() {
        let mut step = 0;
        while step < length || !tangle.open.is_empty() {
            let start = line(section, step);
            let skip = tangle.is_risky().then(|| tangle.condition());
            let texts = [
                Some("Z=Z+1".into()),
                Some(format!("IF Z>150 {then} {FINALE}")),
                Some(format!("PRINT {start},{}", COUNTERS.join(","))),
                skip.map(|condition| format!("IF {condition} {then} {}", start + 10)),
                Some(tangle.statement(section, step >= length, then)),
            ];
            lines.extend((start..).zip(texts.into_iter().flatten()));
            step += 1;
        }
        let last = if section == 0 { format!("GOTO {FINALE}") } else { "RETURN".into() };
        lines.push((line(section, step), last));
    }
    lines.push((FINALE, "PRINT Z".into()));
    if traps {
        lines.push((FINALE + 1, "END".into()));
        lines.push((HANDLER, "Z=Z+1:PRINT ERR;ERL:IF Z>150 THEN END".into()));
        for number in 1..=2 {
            let condition = tangle.condition();
            lines.push((HANDLER + number, format!("IF {condition} THEN {}", tangle.recovery())));
        }
        lines.push((HANDLER + 3, tangle.recovery()));
    }
    lines.iter().map(|(number, text)| format!("{number} {text}\n")).collect()
}

fn line(section: usize, step: usize) -> usize {
    1000 * (section + 1) + 10 * step
}

struct Tangle {
    rng: Rng,
    /// One in so many choices goes against the program's structure.
    caution: u32,
    extended: bool,
    /// How many steps each section has, before those that close its loops.
    lengths: [usize; SECTIONS],
    /// The variables of the loops that have no NEXT yet.
    open: Vec<&'static str>,
}

impl Tangle {
    fn statement(&mut self, section: usize, is_closing: bool, then: &str) -> String {
        let choice = self.rng.u32(..10);
        if (is_closing || choice < 3)
            && let Some(innermost) = self.open.pop()
        {
            let name = if self.is_risky() { self.counter() } else { innermost };
            return format!("NEXT {}", if self.extended && self.rng.bool() { "" } else { name });
        }
        match choice {
            _ if self.extended && self.rng.u32(..5) == 0 => self.mishap(),
            _ if self.is_risky() => match self.rng.u32(..4) {
                0 => "RETURN".into(),
                1 => format!("NEXT {}", self.counter()),
                2 => format!("GOSUB {}", self.target(section)),
                _ => format!("GOTO {}", self.target(section)),
            },
            0..6 => self.for_loop(),
            6 | 7 => format!("GOSUB {}", line(self.rng.usize(section.max(1)..SECTIONS), 0)),
            _ => format!("IF {} {then} {}", self.condition(), self.target(section)),
        }
    }

    /// A statement that may fail, or changes what can.
    fn mishap(&mut self) -> String {
        let counter = self.counter();
        match self.rng.u32(..12) {
            0 if self.is_risky() => "ERASE A".into(),
            1 if self.is_risky() => format!("DIM A({counter})"),
            2 if self.is_risky() => "ON ERROR GOTO 0".into(),
            3 => format!("IF {} THEN TRON ELSE TROFF", self.condition()),
            4 => format!("ERROR 77:{counter}={counter}+1"),
            5 => format!("X=X+1:X=X+1/({counter}-2):PRINT X"),
            _ => format!("A({counter})=Z:B({})=A(1):PRINT B(2)", self.counter()),
        }
    }

    /// What a handler does.
    fn recovery(&mut self) -> String {
        let section = self.rng.usize(..SECTIONS);
        match self.rng.u32(..12) {
            0 if self.is_risky() => "RETURN".into(),
            1 if self.is_risky() => format!("FOR {}=1 TO 2:RESUME NEXT", self.counter()),
            2 if self.is_risky() => format!("GOTO {}", self.target(section)),
            3 => format!("GOSUB {}:RESUME NEXT", line(section.max(1), 0)),
            4 => format!("{}=1:RESUME", self.counter()),
            5..8 => format!("RESUME {}", self.target(section)),
            _ => "RESUME NEXT".into(),
        }
    }

    fn for_loop(&mut self) -> String {
        let unused = COUNTERS.into_iter().find(|name| !self.open.contains(name));
        let counter = unused.filter(|_| !self.is_risky()).unwrap_or_else(|| self.counter());
        self.open.push(counter);
        let range = match self.rng.u32(..4) {
            0 => format!("1 TO {}", self.counter()),
            1 if self.extended && self.is_risky() => "32766 TO 32767".into(),
            2 if self.extended && self.is_risky() => format!("1 TO B({})", self.counter()),
            1 => "Z TO Z+2 STEP 2".into(),
            _ => "1 TO 2".into(),
        };
        format!("FOR {counter}={range}")
    }

    fn condition(&mut self) -> String {
        match self.rng.u32(..3) {
            0 => format!("Z>{}", self.rng.u32(..40)),
            1 => format!("Z<{}", self.rng.u32(..40)),
            _ => format!("{}={}", self.counter(), self.rng.u32(1..3)),
        }
    }

    /// The first line of a step, usually in the same section.
    fn target(&mut self, section: usize) -> usize {
        let section = if self.is_risky() { self.rng.usize(..SECTIONS) } else { section };
        line(section, self.rng.usize(..=self.lengths[section]))
    }

    fn counter(&mut self) -> &'static str {
        COUNTERS[self.rng.usize(..COUNTERS.len())]
    }

    fn is_risky(&mut self) -> bool {
        self.rng.u32(..self.caution) == 0
    }
}
