//! A long program of the usual kind, to see how compiling scales.

use fastrand::Rng;

/// A program of so many lines, with 100 variables. One line in five is a GOSUB, and one in five
/// belongs to a subroutine.
pub fn long_program(lines: usize) -> String {
    let mut rng = Rng::with_seed(1975);
    let (main_lines, subroutines) = (lines * 4 / 5, lines / 25);
    let mut text = String::new();
    for line in 1..=lines {
        let [a, b, c] = [(); 3].map(|()| format!("{}{}", rng.char('A'..='J'), rng.u8(..10)));
        let subroutine = main_lines + 1 + 5 * rng.usize(..subroutines);
        let statement = match rng.u8(..6) {
            _ if line == main_lines => "R=R+1:GOTO 1".into(),
            _ if line == main_lines - 1 => "IF R=2 THEN END".into(),
            _ if line > main_lines && (line - main_lines) % 5 == 0 => "RETURN".into(),
            _ if line < main_lines && line % 4 == 0 => format!("GOSUB {subroutine}"),
            0 if line + 9 < main_lines => format!("IF {a}>{b} THEN {}", line + rng.usize(1..8)),
            1 if line < main_lines => format!("FOR K=1 TO 3:{a}={b}/2+K:NEXT K"),
            2 => format!("IF {a}>100 THEN PRINT \"{a}\";{a}:{a}=0"),
            3 => format!("{a}=INT({b}/3)+1"),
            _ => format!("{a}=({b}-{c})*.25+{}", rng.u8(..9)),
        };
        text += &format!("{line} {statement}\n");
    }
    text
}
