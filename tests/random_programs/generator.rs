//! Random programs that always end: every way of going back first spends some fuel, `Z`.

use fastrand::Rng;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Language {
    Altair8k,
    Extended,
    Basic80,
    Tiny,
}

pub struct Generator {
    pub rng: Rng,
    pub language: Language,
    /// One in so many choices is a risky one: a fraction, a huge number, a jump into a loop.
    caution: u32,
    lines: Vec<String>,
    /// The lines that can be jumped to without skipping a test of the fuel.
    targets: Vec<usize>,
    /// The variables of the loops around the current line.
    pub counters: Vec<&'static str>,
}

const SUBROUTINES: usize = 4;
const FINALE: usize = 9000;
/// Stands for the number of a later line, or of any line, until they are all known.
const LATER: &str = "<later>";
const ANY: &str = "<any>";
/// Stands for the line three before.
const BACK: &str = "<back>";

impl Generator {
    pub fn program(seed: u64, language: Language) -> String {
        let mut rng = Rng::with_seed(seed);
        let caution = [6, 25, 100, 1000][rng.usize(..4)];
        // The largest are promoted loop by loop rather than as a whole.
        let size = [3, 6, 12, 12, 20, 90][rng.usize(..6)];
        let (lines, targets, counters) = Default::default();
        let mut generator = Self { rng, language, caution, lines, targets, counters };
        generator.prologue();
        let mut text = generator.section(100, size, &format!("GOTO {FINALE}"));
        for number in 0..SUBROUTINES {
            let size = generator.rng.usize(1..4);
            text += &generator.section(5000 + 1000 * number, size, "RETURN");
        }
        text + &generator.finale()
    }

    pub fn is_risky(&mut self) -> bool {
        self.rng.u32(..self.caution) == 0
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    pub fn has_types(&self) -> bool {
        matches!(self.language, Language::Extended | Language::Basic80)
    }

    fn is_tiny(&self) -> bool {
        self.language == Language::Tiny
    }

    fn line(&mut self, text: impl Into<String>) {
        self.targets.push(self.lines.len());
        self.lines.push(text.into());
    }

    fn conditional(&self, condition: &str, statement: &str) -> String {
        format!("IF {condition} {}{statement}", if self.is_tiny() { "" } else { "THEN " })
    }

    /// Adds a line that can only be reached while there is fuel.
    fn fuelled(&mut self, text: String) {
        let separator = if self.is_tiny() { ";" } else { ":" };
        self.line(format!(
            "Z=Z+1{separator}{}",
            self.conditional("Z>300", &format!("GOTO {FINALE}"))
        ));
        self.lines.push(text);
    }

    fn prologue(&mut self) {
        if !self.is_tiny() {
            // The elements of a long array are narrowed to the width that they need.
            let bound = self.pick(&["12", "2000", "M", "M+3"]);
            let dimensions = match self.is_risky() {
                true => format!("IF RND(1)<.5 THEN DIM P({bound}),S$(9)"),
                false => format!("DIM P({bound}),R(9,11),S$(9)"),
            };
            self.line("M=11:T$=\"BASIC\"");
            self.line(dimensions);
            // A function that may recurse is never inlined, nor is one that calls it.
            let recursion = self.pick(&["", "", ":IF M=0 THEN DEF FNA(X)=FNB(X)"]);
            self.line(format!("DEF FNA(X)=X*X-3*X+B:DEF FNB(A)=INT(FNA(A)/3)+Q(2){recursion}"));
        }
        if self.has_types() {
            self.line("DEF FNC$(T$,A)=MID$(T$+U$,2,(A AND 7)+1)");
            if self.rng.bool() {
                self.line(format!("ON ERROR GOTO {}", FINALE + 500));
            }
        }
        self.targets.clear();
    }

    /// Statements numbered from `first`, with their jumps settled.
    fn section(&mut self, first: usize, size: usize, last: &str) -> String {
        self.statements(size);
        self.line(last);
        let (lines, targets) = (std::mem::take(&mut self.lines), std::mem::take(&mut self.targets));
        let mut text = String::new();
        for (index, line) in lines.into_iter().enumerate() {
            let later =
                &targets[targets.partition_point(|&it| it <= index).min(targets.len() - 1)..];
            let near = &later[..later.len().min(if self.is_risky() { 20 } else { 2 })];
            let [later, any] = [near, &targets].map(|it| (first + self.pick(it)).to_string());
            let line = line.replace(BACK, &(first + index - 3).to_string());
            text +=
                &format!("{} {}\n", first + index, line.replace(LATER, &later).replace(ANY, &any));
        }
        text
    }

    fn statements(&mut self, count: usize) {
        for _ in 0..count {
            match self.rng.u32(..20) {
                0..4 if self.counters.len() < 3 => self.for_loop(),
                4 if self.language == Language::Basic80 && self.rng.bool() => self.while_wend(),
                4 => self.while_loop(),
                5 | 6 => {
                    let call = format!("GOSUB {}", 5000 + 1000 * self.rng.usize(..SUBROUTINES));
                    let condition = self.condition(2);
                    let sometimes = self.conditional(&condition, &call);
                    let text = if self.rng.bool() { call } else { sometimes };
                    self.fuelled(text);
                }
                7..11 => {
                    let (condition, statement) = (self.condition(2), self.simple_statement());
                    self.line(self.conditional(&condition, &statement));
                }
                11 if self.is_risky() => self.oddity(),
                12 => self.tight_loop(),
                _ => {
                    let statement = self.simple_statement();
                    self.line(statement);
                }
            }
        }
    }

    fn for_loop(&mut self) {
        let names = if self.has_types() { ["I%", "J", "K"] } else { ["I", "J", "K"] };
        let counter = if self.is_risky() { self.pick(&names) } else { names[self.counters.len()] };
        let range = match self.rng.u32(..8) {
            _ if self.is_risky() && !self.is_tiny() => self
                .pick(&["0 TO 2 STEP .3", "16777212 TO 16777222", "1 TO 3 STEP 0", "1 TO X STEP Y"])
                .into(),
            0 => "9 TO 1 STEP -2".into(),
            1 => format!("{} TO {}", self.subscript(), self.subscript()),
            2 => format!("1 TO 7 STEP {}+1", self.subscript()),
            3 => format!("0 TO {}/3", self.subscript()),
            _ => format!("{} TO {}", self.rng.u32(..3), self.rng.u32(2..9)),
        };
        self.line(format!("FOR {counter}={range}"));
        self.counters.push(counter);
        let size = self.rng.usize(1..4);
        self.statements(size);
        self.counters.pop();
        let leaves_early = self.rng.u32(..4) == 0;
        if leaves_early {
            let condition = self.condition(1);
            self.line(self.conditional(&condition, &format!("GOTO {LATER}")));
        }
        let is_bare = !self.is_tiny() && self.rng.u32(..5) == 0;
        self.fuelled(format!("NEXT {}", if is_bare { "" } else { counter }));
    }

    fn while_loop(&mut self) {
        let (statement, condition) = (self.simple_statement(), self.condition(1));
        self.line("W=0");
        self.fuelled(statement);
        self.lines.push("W=W+1".into());
        let (body, limit) =
            (self.conditional(&condition, &format!("GOTO {BACK}")), self.rng.u32(2..9));
        self.lines.push(self.conditional(&format!("W<{limit}"), &body));
    }

    fn while_wend(&mut self) {
        let (condition, limit) = (self.condition(1), self.rng.u32(2..9));
        self.line(format!("W=0:WHILE W<{limit} AND ({condition} OR W<2)"));
        self.statements(1);
        self.fuelled("W=W+1:WEND".into());
    }

    /// A loop small enough to be unrolled. Nothing jumps into it, so it needs no fuel.
    fn tight_loop(&mut self) {
        let (last, variable) = (self.subscript(), self.pick(&["A", "B", "N"]));
        let last = if self.is_tiny() { last } else { format!("({last} AND 7)") };
        let element = if self.is_tiny() { "@(L)" } else { self.pick(&["P(L)", "Q(L)"]) };
        let body = match self.rng.u32(..4) {
            0 => format!("{element}={}", self.number(0)),
            1 => format!("{variable}={variable}+{element}"),
            2 => format!("{variable}={variable}*7+L"),
            _ => self.conditional(&format!("{element}>L"), &format!("{variable}=L")),
        };
        let lines = if self.rng.bool() {
            [format!("FOR L=0 TO {last}"), body, "NEXT L".into()].to_vec()
        } else {
            let back = self.conditional("L<9", &format!("GOTO {BACK}"));
            [format!("L={last}"), body, "L=L+2".into(), "L=L-1".into(), back].to_vec()
        };
        self.targets.push(self.lines.len());
        self.lines.extend(lines);
        self.line("D=L+N");
    }

    fn oddity(&mut self) {
        let (condition, counter) = (self.condition(1), self.pick(&["I", "J", "K"]));
        let statement = match self.rng.u32(..9) {
            0 | 1 => format!("NEXT {counter}"),
            2 => "RETURN".into(),
            3 if !self.is_tiny() => format!("ON {} GOTO {ANY},{LATER}", self.subscript()),
            4 if !self.is_tiny() => format!("ON {} GOSUB 5000,6000,7000", self.subscript()),
            5 if self.has_types() => "ERASE P".into(),
            6 if self.is_tiny() => format!("GOSUB 5000+1000*{}", self.subscript()),
            6 | 7 if !self.is_tiny() => {
                // These forget the fuel, so they count down a byte of memory from 255.
                let restart = self.pick(&["RUN", "RUN 102", "CLEAR", "CLEAR:GOTO 101"]);
                format!("IF PEEK(30000)>253 THEN POKE 30000,PEEK(30000)-1:{restart}")
            }
            _ => format!("GOTO {ANY}"),
        };
        self.fuelled(self.conditional(&condition, &statement));
    }

    fn simple_statement(&mut self) -> String {
        match self.rng.u32(..24) {
            0 => format!("GOTO {LATER}"),
            1 => format!("PRINT {}", self.number(2)),
            2 => format!("INPUT {}", self.pick(&["X", "Y"])),
            3..6 if !self.is_tiny() => {
                let target = if self.rng.bool() {
                    self.pick(&["T$", "U$"]).into()
                } else {
                    format!("S$({})", self.subscript())
                };
                let text = self.text(2);
                format!("IF LEN({target})<60 THEN {target}={text}")
            }
            6 if !self.is_tiny() => {
                let (variable, divisor) =
                    (self.pick(&["A", "B", "C"]), self.pick(&["2", "5", "(Z+1)"]));
                let quotient = format!("{variable}/{divisor}");
                format!("IF {quotient}=INT({quotient}) THEN {variable}={quotient}")
            }
            6..10 => {
                let (variable, term) = (self.place(), self.number(1));
                format!("{variable}={variable}{}{term}", self.pick(&["+", "+", "-"]))
            }
            10 if !self.is_tiny() && self.is_risky() => {
                // What is known of the second subscript rests on the check of the first.
                let (first, value) = (self.pick(&["A", "B", "C"]), self.number(1));
                let second = self.pick(&["INT(5/(#+1))", "#*#+1", "#*1 AND 3"]).replace('#', first);
                let limit = self.pick(&["<99", ">=0"]);
                format!("{first}={value}:IF {first}{limit} THEN R({first},{second})=1")
            }
            _ => format!("{}={}", self.place(), self.number(3)),
        }
    }

    /// Prints everything. What six digits hide shows in the difference from their value.
    fn finale(&self) -> String {
        if self.is_tiny() {
            return format!(
                "{FINALE} PRINT A,B,C,D,X,Y,I,J,K,Z\n9001 FOR V=0 TO 9;PRINT @(V),;NEXT V\n"
            );
        }
        let exactly = |it: &str| format!("{it};{it}-VAL(STR$({it}));");
        let variables = ["A", "B", "C", "D", "X", "Y", "I", "J", "K", "Z"].map(exactly).concat();
        let elements = ["P(V)", "Q(V)", "R(V,3)"].map(exactly).concat();
        let integer = if self.has_types() { "E%;" } else { "" };
        format!(
            "{FINALE} PRINT {variables}{integer}T$;U$\n9001 FOR V=0 TO 9:PRINT {elements}S$(V):NEXT V:END\n\
             9500 PRINT ERR;ERL:IF ERL>={FINALE} THEN END ELSE RESUME NEXT\n"
        )
    }
}
