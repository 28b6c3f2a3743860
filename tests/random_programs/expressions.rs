//! Random expressions, mostly of the kinds that the optimiser treats specially.

use crate::generator::{Generator, Language};

const LARGE: [&str; 12] = [
    "16777215", "16777216", "16777218", "8388607", "4097", "30269", "32767", "65536", "1E9",
    "3E19", "1E38", "1E-38",
];
const FRACTIONS: [&str; 6] = [".5", ".1", "1.5", ".999999", "2.98023E-8", "3.14159"];

impl Generator {
    /// Something to assign a number to.
    pub fn place(&mut self) -> String {
        match (self.rng.u32(..12), self.language) {
            _ if !self.counters.is_empty() && self.is_risky() => self.counter(),
            (0..3, Language::Tiny) => format!("@({})", self.subscript()),
            (0, _) => format!("P({})", self.subscript()),
            (1, _) => format!("Q({})", self.subscript()),
            (2, _) => format!("R({},{})", self.subscript(), self.subscript()),
            (3, Language::Extended | Language::Basic80) => "E%".into(),
            _ => self.pick(&["A", "B", "C", "D"]).into(),
        }
    }

    /// Usually a number from 0 to 9.
    pub fn subscript(&mut self) -> String {
        match (self.rng.u32(..8), self.language) {
            _ if self.is_risky() => self.number(1),
            (0..4, _) if !self.counters.is_empty() => self.counter(),
            (4, Language::Tiny) => "(Z-Z/9*9)".into(),
            (4, _) => "(Z AND 7)".into(),
            (5, _) => format!("ABS({})", self.condition(0)),
            (6, _) => "W".into(),
            _ => self.rng.u32(..10).to_string(),
        }
    }

    pub fn number(&mut self, depth: u32) -> String {
        if depth == 0 {
            return self.operand();
        }
        let (a, b) = (self.number(depth - 1), self.number(depth / 2));
        let divisor = match self.rng.u32(..4) {
            _ if self.is_risky() => b.clone(),
            0 => format!("(ABS({b})+1)"),
            _ => self.pick(&["2", "3", "7", "10", "16", "251", "30269"]).into(),
        };
        let is_tiny = self.language == Language::Tiny;
        match self.rng.u32(..20) {
            0..3 => format!("({a}+{b})"),
            3..6 => format!("({a}-{b})"),
            6 => format!("({a}*{b})"),
            7 => format!("({a}*{})", self.constant()),
            8 => format!("(-{a})"),
            9 => format!("ABS({a})"),
            10 => format!("({})", self.condition(1)),
            11..14 if is_tiny => format!("({a}/{divisor})"),
            _ if is_tiny => a,
            11 => format!("INT({a}/{divisor})"),
            12 | 13 => format!("({a}-INT({a}/{divisor})*{divisor})"),
            14 if self.is_risky() => format!("({a}/{divisor})"),
            15 => format!("{}({a})", self.pick(&["SGN", "INT", "INT", "FNA", "FNB"])),
            16 => {
                format!("({} {} {})", self.subscript(), self.pick(&["AND", "OR"]), self.subscript())
            }
            17 if self.rng.bool() => format!("LEN({})", self.text(1)),
            17 => format!("ASC({}+\"A\")", self.text(1)),
            18 => format!("INT({}*RND(1))", self.constant()),
            19 if self.has_types() => {
                let dividend = if self.rng.bool() { a } else { self.subscript() };
                let divisor = self.pick(&["3", "(Z+1)", "(5-W*2)"]);
                format!("({dividend} {} {divisor})", self.pick(&["\\", "MOD", "XOR"]))
            }
            _ => a,
        }
    }

    pub fn condition(&mut self, depth: u32) -> String {
        let is_tiny = self.language == Language::Tiny;
        let relation = self.pick(&["=", if is_tiny { "#" } else { "<>" }, "<", "<=", ">", ">="]);
        match self.rng.u32(..10) {
            0 | 1 if depth > 0 && !is_tiny => {
                let (a, b) = (self.condition(depth - 1), self.condition(0));
                format!("({a} {} {b})", self.pick(&["AND", "OR", "AND NOT"]))
            }
            2 if depth > 0 && !is_tiny => {
                let depth = self.rng.u32(..2);
                format!("{}{relation}{}", self.text(1), self.text(depth))
            }
            3 if !is_tiny => {
                let quotient =
                    format!("{}/{}", self.variable(), self.pick(&["2", "3", "7", "(Z+1)"]));
                format!("{quotient}{}INT({quotient})", self.pick(&["=", "<>", ">"]))
            }
            3..6 => format!("{}{relation}{}", self.variable(), self.constant()),
            _ => format!("{}{relation}{}", self.number(depth.min(1)), self.variable()),
        }
    }

    pub fn text(&mut self, depth: u32) -> String {
        if depth == 0 {
            return match self.rng.u32(..5) {
                0 => format!("S$({})", self.subscript()),
                1 => self.pick(&["\"\"", "\"A\"", "\"AB\"", "\"HELLO\""]).into(),
                _ => self.pick(&["T$", "U$"]).into(),
            };
        }
        let (text, count) = (self.text(depth - 1), self.subscript());
        match self.rng.u32(..10) {
            0..3 => format!("{text}+{}", self.text(depth - 1)),
            3 => format!("LEFT$({text},{count}+1)"),
            4 => format!("RIGHT$({text},{count}+1)"),
            5 => format!("MID$({text},{count}+1)"),
            6 => format!("MID$({text},2,{count})"),
            7 => format!("CHR$(65+{count})"),
            8 if self.has_types() => format!("FNC$({text},{count})"),
            _ => format!("STR$({count})"),
        }
    }

    fn operand(&mut self) -> String {
        match self.rng.u32(..8) {
            0 | 1 => self.constant(),
            2 | 3 => self.place(),
            _ => self.variable(),
        }
    }

    fn variable(&mut self) -> String {
        match self.rng.u32(..3) {
            _ if self.is_risky() => self.pick(&["X", "Y"]).into(),
            0 if !self.counters.is_empty() => self.counter(),
            _ => self.pick(&["A", "B", "C", "D", "Z"]).into(),
        }
    }

    fn counter(&mut self) -> String {
        self.counters[self.rng.usize(..self.counters.len())].into()
    }

    fn constant(&mut self) -> String {
        match self.rng.u32(..12) {
            _ if self.language == Language::Tiny => {
                let most = if self.is_risky() { 32767 } else { 9 };
                self.rng.u32(..=most).to_string()
            }
            _ if self.is_risky() => self.pick(&FRACTIONS).into(),
            _ if self.is_risky() => self.pick(&LARGE).into(),
            0 => self.pick(&LARGE[..8]).into(),
            _ => self.rng.u32(..12).to_string(),
        }
    }
}
