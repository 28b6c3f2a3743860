//! RND in line. Its table only comes into use after the generator has repeated itself.

use basicc_frontend::{Dialect, source};
use basicc_ir::Level;
use basicc_runtime::{Runtime, Stop, console::Console, options::Options};

/// Enough draws to find the cycle, and then to go round it several times.
const TURNS: u32 = 150_000;

#[test]
fn picks_in_integers_match_those_in_singles() {
    // The larger the count, the more often a rounding reaches the next whole number.
    let text = format!(
        "10 FOR I=1 TO {TURNS}:N=INT(RND(1)*4000000)-99999:M=INT(6*RND(1))
         20 A=A+INT(RND(1)*65535+60000)-92767:B=B+INT(N*RND(1)+1)-INT(N*RND(0)+1)
         30 C=C+M-2+INT(N*RND(1))-INT(N*RND(0)):X=X/2+RND(1)
         40 IF I/9999=INT(I/9999) THEN PRINT A-INT(A/999)*999;B;C;N;X-VAL(STR$(X))
         50 NEXT"
    );
    for dialect in ["altair-8k", "altair-8k-3.2"].map(|name| Dialect::named(name).unwrap()) {
        let program = (dialect.parse)(&source::split("t.bas", text.as_bytes(), dialect).listing);
        let [in_line, by_calls] = [Level::Full, Level::None].map(|level| {
            let module = basicc_ir::compile(&program, level);
            let picks = module.to_string().matches("= pick").count();
            assert_eq!(picks, if level == Level::Full { 4 } else { 0 }, "{module}");
            let (image, console) = (program.image.clone(), Console::scripted(b"", 72));
            let mut runtime = Runtime::new(module.dialect, image, Options::default(), console);
            assert_eq!(basicc_codegen::jit(&module, level, &mut runtime).unwrap(), Stop::End);
            String::from_utf8_lossy(runtime.console.transcript()).into_owned()
        });
        assert_eq!(in_line, by_calls);
    }
}
