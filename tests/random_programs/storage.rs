//! Random programs that READ, PEEK and POKE, and that reach their variables through VARPTR.

use fastrand::Rng;

const WHOLE_ITEMS: [&str; 6] = ["0", "7", "-3", "255", " 32767", ""];
const ITEMS: [&str; 6] = ["1.5", "-.001", "1E9", "1.23456789012", "16777217", "2 5"];
const ODD_ITEMS: [&str; 6] = ["HELLO", "\"A,B\"", "\"A\"B", "1E39", "1X", "\"\""];
/// The ends of BASIC, of the RAM and of the 64K are among these.
const ADDRESSES: [&str; 7] = ["30000", "30001", "I+30000", "21772+I", "-4100+I", "-1", "4"];
const NUMBERS: [&str; 7] = ["I", "-I", "0", "S/7", "1E-38", "-1.7E38", "X*.5"];
/// EI and RET, then DI and RET. Compiled code must leave memory alone while interrupts are on.
const ROUTINES: &str = "2 POKE 31000,251:POKE 31001,201:POKE 31002,243:POKE 31003,201
3 DEF USR0=31000:DEF USR1=31002\n";

/// A program, with the name of its dialect.
pub fn program(seed: u64) -> (&'static str, String) {
    let dialect = ["altair-extended", "altair-8k", "mbasic", "altair-4k"][seed as usize % 4];
    let mut writer =
        Writer { rng: Rng::with_seed(seed), dialect, only_looks: seed.is_multiple_of(3) };
    let mut text = String::from("1 DIM A(12)\n");
    let traps = writer.is_extended() && writer.rng.u32(..3) > 0;
    text += if writer.is_extended() && !writer.only_looks { ROUTINES } else { "" };
    text += if traps { "4 ON ERROR GOTO 900\n" } else { "" };
    let oddness = [0, 2, if traps { 5 } else { 2 }][writer.rng.usize(..3)];
    for line in 5..writer.rng.u32(7..10) {
        let items: Vec<_> = (0..writer.rng.u32(3..9)).map(|_| writer.item(oddness)).collect();
        text += &format!("{line} DATA {}\n", items.join(","));
    }
    text += "10 FOR I=1 TO 9\n11 IF I-3*INT(I/3)<>0 THEN 20\n12 RESTORE\n";
    for line in 20..writer.rng.u32(22..30) {
        text += &format!("{line} {}\n", writer.statement());
    }
    text += "100 PRINT S;X;A(I)\n110 NEXT I\n120 END\n";
    (dialect, text + if traps { "900 PRINT ERR;ERL:RESUME NEXT\n" } else { "" })
}

struct Writer {
    rng: Rng,
    dialect: &'static str,
    /// Whether the program never changes memory by its address.
    only_looks: bool,
}

impl Writer {
    fn is_extended(&self) -> bool {
        matches!(self.dialect, "altair-extended" | "mbasic")
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.rng.usize(..choices.len())]
    }

    fn item(&mut self, oddness: u32) -> &'static str {
        match self.rng.u32(..8).min(oddness) {
            _ if self.dialect == "altair-4k" && self.rng.u32(..6) == 0 => self.pick(&["I*2", "-S"]),
            0 if self.dialect == "altair-4k" => self.pick(&WHOLE_ITEMS[..5]),
            0 | 1 => self.pick(&WHOLE_ITEMS[..if self.dialect == "altair-4k" { 5 } else { 6 }]),
            5 => self.pick(&ODD_ITEMS),
            _ => self.pick(&ITEMS),
        }
    }

    fn statement(&mut self) -> String {
        let kinds = match self.dialect {
            "altair-4k" => 3,
            "altair-8k" => 6,
            _ => 14,
        };
        let address = self.pick(&ADDRESSES[..if self.is_extended() { 7 } else { 4 }]);
        let variable = self.pick(&["X", "A(I)", "N%", "D#", "B%(I)", "E#(I)"]);
        let byte = self.pick(&["0", "I", "128", "255", "I*20"]);
        match self.rng.u32(..kinds) {
            0 => "RESTORE".into(),
            4 | 9 | 10 | 13 if self.only_looks => "S=S+1".into(),
            1 => format!("READ {}", self.pick(&["X", "A(I)"])),
            2 => "S=S+X/3".into(),
            3 => "READ T$:PRINT T$".into(),
            4 => format!("POKE {address},{byte}"),
            5 => format!("S=S+PEEK({address})"),
            6 => format!("READ {variable},Y:PRINT {variable}"),
            7 | 8 => format!("{variable}={}", self.pick(&NUMBERS)),
            9 | 10 => {
                let offset = self.pick(&["0", "1", "2", "3", "(I AND 7)"]);
                format!("POKE VARPTR({variable})+{offset},{byte}:PRINT {variable}")
            }
            11 | 12 => format!("FOR J=0 TO 7:PRINT PEEK(VARPTR({variable})+J);:NEXT:PRINT"),
            _ => format!("Y=USR{}(0)", self.rng.u32(..2)),
        }
    }
}
