//! Random loops of arithmetic, in words that all the dialects with fractions share.
//!
//! These reach what the compiler does for each number format: its in-line operations, whole numbers
//! held in integers, tables and caches of functions, and products that pass the exact range.

use fastrand::Rng;

/// What a dialect adds to the common words.
pub struct Vocabulary {
    pub dialect: &'static str,
    prologue: &'static [&'static str],
    /// Formulas that have a result for most `#` of moderate size.
    functions: &'static [&'static str],
    random: &'static str,
    /// Around the limits of whole numbers, and of the range.
    edges: &'static [&'static str],
    /// Prints all that can be seen of `#`.
    shows: &'static str,
}

const ALTAIR_8K: Vocabulary = Vocabulary {
    dialect: "altair-8k",
    prologue: &[],
    functions: &[
        "SQR(ABS(#))",
        "SIN(#)",
        "COS(#/7)",
        "ATN(#)",
        "LOG(ABS(#)+1)",
        "EXP(-ABS(#)/4)",
        "(#)^2",
        "2^ATN(#)",
        "SIN(#)*COS(#)",
        "TAN(#)",
        "EXP(#/9)",
        "(ABS(#)+.5)^-1.5",
    ],
    random: "RND(1)",
    edges: &["16777215", "25173", "65536", "8388608", "1E19", "1E-19", "3E37"],
    shows: "#;#-VAL(STR$(#))",
};

pub const VOCABULARIES: [Vocabulary; 7] = [
    ALTAIR_8K,
    Vocabulary {
        dialect: "altair-extended",
        prologue: &["DEFDBL A,B,P,X"],
        edges: &["16777215", "1.00000000001#", "1D19", "1D-19", "1D-37", "1D37", "4294967296#"],
        ..ALTAIR_8K
    },
    // Its overflows only print a warning, which must come as often as in the interpreter.
    Vocabulary {
        dialect: "mbasic",
        edges: &["16777215", "0", "1E19", "3E37", "1E-38", "2.5"],
        ..ALTAIR_8K
    },
    Vocabulary {
        dialect: "mbasic",
        prologue: &["DEFDBL B,X:DEFINT D"],
        edges: &["0", "1D19", "1D37", "2.5", "-.5"],
        ..ALTAIR_8K
    },
    Vocabulary { dialect: "altair-8k-3.2", ..ALTAIR_8K },
    Vocabulary {
        dialect: "scelbal",
        prologue: &[],
        functions: &["SQR(ABS(#))", "(#)^2", "(#)^3", "SGN(#)", "2^(I+1)"],
        random: "RND(0)",
        edges: &["2097151", "2097152", "524288", "4194303", "1448", "1E19", "1E-19"],
        shows: "#",
    },
    Vocabulary {
        dialect: "microworld",
        prologue: &[],
        functions: &["SQR(ABS(#))", "SIN(I/9)", "LOG(ABS(#)+1)"],
        random: "RND(0)",
        edges: &["999999", "65535", "65536", "1000", "1E30", "1E-30", ".0999999"],
        shows: "#",
    },
];

/// Variables that are only given whole numbers, unless the program takes a risk; and the others.
const WHOLES: [&str; 3] = ["A", "C", "D"];
const FRACTIONS: [&str; 3] = ["B", "X", "Y"];
const COUNTERS: [&str; 2] = ["I", "J"];

pub fn program(seed: u64, words: &'static Vocabulary) -> String {
    let mut rng = Rng::with_seed(seed);
    let caution = [8, 30, 200][rng.usize(..3)];
    let lines = words.prologue.iter().map(|&line| line.into()).collect();
    let mut writer = Writer { rng, words, caution, lines };
    // SCELBAL's arrays have bounds only if they outgrow its page of 64 elements.
    let bound = writer.pick(&[12, 30, 100]);
    writer.lines.extend([format!("DIM P({bound})"), "DIM Q(12)".into()]);
    writer.lines.extend(["FOR I=1 TO 12", "P(I)=I/4", "Q(I)=I", "NEXT I"].map(String::from));
    for name in WHOLES.into_iter().chain(FRACTIONS).chain(COUNTERS) {
        writer.lines.push(format!("{name}={}", writer.rng.u32(1..9)));
    }
    for _ in 0..writer.rng.u32(1..4) {
        writer.repeat(0);
        let shown = WHOLES.into_iter().chain(FRACTIONS).chain(["P(3)", "Q(5)"]);
        writer.lines.extend(shown.map(|it| format!("PRINT {}", words.shows.replace('#', it))));
    }
    writer.lines.push("END".into());
    (1..).zip(writer.lines).map(|(number, line)| format!("{number} {line}\n")).collect()
}

struct Writer {
    rng: Rng,
    words: &'static Vocabulary,
    /// One in so many choices is a risky one: an edge, a stray subscript, a fraction among wholes.
    caution: u32,
    lines: Vec<String>,
}

impl Writer {
    fn repeat(&mut self, depth: usize) {
        let range = match self.rng.u32(..6) {
            _ if self.is_risky() => self.pick(&["1 TO 3 STEP .3", "-3 TO 3", "1 TO 70"]).into(),
            1 if depth == 0 => "1 TO 12 STEP .27".into(),
            0 => "12 TO 1 STEP -2".into(),
            _ => format!("1 TO {}", self.rng.u32(2..=12)),
        };
        self.lines.push(format!("FOR {}={range}", COUNTERS[depth]));
        for _ in 0..self.rng.u32(1..5) {
            match self.rng.u32(..8) {
                0 if depth == 0 => self.repeat(1),
                1 | 2 => {
                    let condition = self.condition();
                    self.lines.push(format!("IF {condition} THEN {}", self.lines.len() + 3));
                    self.statement();
                }
                _ => self.statement(),
            }
        }
        self.lines.push(format!("NEXT {}", COUNTERS[depth]));
    }

    fn statement(&mut self) {
        let (whole, fraction) = (self.pick(&WHOLES), self.pick(&FRACTIONS));
        let line = match self.rng.u32(..12) {
            0 => format!("P({})={}", self.subscript(), self.fraction(2)),
            1 => format!("Q({})={}", self.subscript(), self.whole(1)),
            2 => {
                let (factor, modulus) = self.pick(&[(125, 2048), (25173, 65536), (171, 30269)]);
                let next = format!("({whole}*{factor}+{})", self.rng.u32(..3));
                format!("{whole}={next}-INT({next}/{modulus})*{modulus}")
            }
            3 => format!("{whole}={whole}+{}", self.whole(1)),
            4 | 5 => format!("{whole}={}", self.whole(2)),
            6 => format!("PRINT {}", self.fraction(1)),
            7 | 8 => format!("{fraction}={fraction}*.9+{}", self.fraction(1)),
            _ => format!("{fraction}={}", self.fraction(2)),
        };
        self.lines.push(line);
    }

    fn condition(&mut self) -> String {
        let relation = self.pick(&["=", "<>", "<", "<=", ">", ">="]);
        let sides = match self.rng.u32(..4) {
            0 => {
                let quotient = format!("{}/{}", self.whole(0), self.divisor());
                [format!("INT({quotient})"), quotient]
            }
            1 => [self.fraction(1), self.fraction(0)],
            _ => [self.whole(1), self.whole(0)],
        };
        let first = self.rng.usize(..2);
        format!("{}{relation}{}", sides[first], sides[1 - first])
    }

    fn whole(&mut self, depth: u32) -> String {
        if depth == 0 {
            return match self.rng.u32(..8) {
                _ if self.is_risky() => self.pick(self.words.edges).into(),
                _ if self.is_risky() => self.pick(&FRACTIONS).into(),
                0 => format!("Q({})", self.subscript()),
                1 | 2 => self.rng.u32(..12).to_string(),
                3..6 => self.pick(&COUNTERS).into(),
                _ => self.pick(&WHOLES).into(),
            };
        }
        let (a, b) = (self.whole(depth - 1), self.whole(0));
        match self.rng.u32(..10) {
            0..5 => format!("({a}{}{b})", self.pick(&["+", "-", "+", "-", "*"])),
            5 => format!("INT({a}/{})", self.divisor()),
            6 => format!("ABS({a})"),
            7 => format!("(-{a})"),
            8 => format!("INT({}*{b}{})", self.words.random, self.pick(&["", "+1", "-2"])),
            _ => format!("INT({}+.5)", self.function(&b)),
        }
    }

    fn fraction(&mut self, depth: u32) -> String {
        if depth == 0 {
            return match self.rng.u32(..8) {
                0 => format!("P({})", self.subscript()),
                1 => self.pick(&[".5", ".1", "1.001", ".999999", "3.14159", ".03"]).into(),
                2 | 3 => self.whole(0),
                _ => self.pick(&FRACTIONS).into(),
            };
        }
        let (a, b) = (self.fraction(depth - 1), self.fraction(depth - 1));
        match self.rng.u32(..12) {
            0..6 => format!("({a}{}{b})", self.pick(&["+", "-", "+", "-", "*"])),
            6 if self.is_risky() => format!("({a}/{b})"),
            6 => format!("({a}/(ABS({b})+.7))"),
            7 => format!("({a}/{})", self.divisor()),
            8 => format!("({a}*{})", self.words.random),
            9 => {
                // The compiler can tell this argument turns ahead.
                let (counter, scale) = (self.pick(&COUNTERS), self.pick(&["*.37", "/7-1", "*Y"]));
                self.function(&format!("{counter}{scale}"))
            }
            _ => self.function(&a),
        }
    }

    fn function(&mut self, argument: &str) -> String {
        self.pick(self.words.functions).replace('#', argument)
    }

    fn divisor(&mut self) -> String {
        if self.is_risky() { self.whole(0) } else { self.pick(&["2", "3", "10", "I", "J"]).into() }
    }

    fn subscript(&mut self) -> String {
        match self.rng.u32(..3) {
            _ if self.is_risky() => self.whole(1),
            0 => self.rng.u32(1..=12).to_string(),
            _ => self.pick(&COUNTERS).into(),
        }
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    fn is_risky(&mut self) -> bool {
        self.rng.u32(..self.caution) == 0
    }
}
