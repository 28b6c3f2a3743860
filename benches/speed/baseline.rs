//! A benchmark as the C that a BASIC-to-C compiler would write: hardware floats, libm, no checks
//! and none of the original's rounding. It knows only as much BASIC as the benchmarks use.

use std::collections::{BTreeSet, VecDeque};

pub fn to_c(source: &str) -> String {
    let mut translator = Translator::default();
    let mut body = String::new();
    for text in source.lines() {
        translator.tokens = tokens(text);
        let line = translator.next();
        body += &format!("L{line}:;\n");
        while !translator.tokens.is_empty() {
            if !translator.take(":") {
                let word = translator.next();
                body += &translator.statement(&word, &line);
            }
        }
        body += &format!("\nE{line}:;\n");
    }
    let Translator { globals, locals, .. } = translator;
    let (prelude, locals) = (include_str!("prelude.h"), String::from_iter(locals));
    format!(
        "{prelude}{globals}\nint main(void) {{ void *returns[4096]; int depth = 0; {locals}\n{body}}}\n"
    )
}

fn tokens(line: &str) -> VecDeque<String> {
    let mut found = VecDeque::new();
    let mut rest = line.trim();
    while let Some(first) = rest.chars().next() {
        let run = |accept: &dyn Fn(usize, char) -> bool| {
            rest.char_indices().find(|&(at, it)| !accept(at, it)).map_or(rest.len(), |(at, _)| at)
        };
        let length = match first {
            '"' => rest[1..].find('"').map_or(rest.len(), |end| end + 2),
            '0'..='9' | '.' => run(&|at, it| {
                "0123456789.E".contains(it) || (it == '-' && rest[..at].ends_with('E'))
            }),
            'A'..='Z' => run(&|_, it| it.is_ascii_alphanumeric() || it == '$'),
            '<' | '>' => run(&|_, it| "<=>".contains(it)),
            _ => 1,
        };
        found.push_back(rest[..length].into());
        rest = rest[length..].trim_start();
    }
    found
}

#[derive(Default)]
struct Translator {
    tokens: VecDeque<String>,
    globals: String,
    locals: BTreeSet<String>,
    /// The code for the NEXT of each open loop.
    loops: Vec<String>,
    labels: usize,
}

/// Some C, and whether it is a string.
type Code = (String, bool);

impl Translator {
    fn next(&mut self) -> String {
        self.tokens.pop_front().expect("the line ends too soon")
    }

    fn take(&mut self, wanted: &str) -> bool {
        self.tokens.pop_front_if(|token| token == wanted).is_some()
    }

    /// The expression after `word`, or 1 if that does not come next.
    fn after(&mut self, word: &str) -> String {
        if self.take(word) { self.expression(0).0 } else { "1".into() }
    }

    fn arguments(&mut self) -> Vec<String> {
        let mut found = vec![self.expression(0).0];
        while self.take(",") {
            found.push(self.expression(0).0);
        }
        self.take(")");
        found
    }

    fn place(&mut self, name: &str) -> String {
        let (kind, name) =
            (if name.contains('$') { "static Text" } else { "float" }, name.replace('$', "_"));
        if self.take("(") {
            return self
                .arguments()
                .iter()
                .fold(format!("a{name}"), |code, it| format!("{code}[(int)({it})]"));
        }
        self.locals.insert(format!("{kind} v{name} = {{0}};"));
        format!("v{name}")
    }

    fn primary(&mut self) -> Code {
        let token = self.next();
        let is_text = token.contains('$');
        match token.as_bytes()[0] {
            b'(' => (format!("({})", self.arguments()[0]), false),
            b'-' => (format!("-({})", self.expression(5).0), false),
            b'"' => (format!("(View){{{token}, {}}}", token.len() - 2), true),
            b'0'..=b'9' | b'.' => {
                (format!("{:?}f", token.parse::<f64>().expect("a number")), false)
            }
            _ if token.trim_end_matches('$').len() > 2 && self.take("(") => {
                (format!("{}({})", token.replace('$', "_"), self.arguments().join(", ")), is_text)
            }
            _ if is_text => (format!("get(&{})", self.place(&token)), true),
            _ => (self.place(&token), false),
        }
    }

    fn expression(&mut self, above: u8) -> Code {
        let mut left = self.primary();
        loop {
            let (rank, operator) = match self.tokens.front().map_or("", String::as_str) {
                "OR" => (1, "|"),
                "AND" => (2, "&"),
                "=" => (3, "=="),
                "<>" => (3, "!="),
                it @ ("<" | ">" | "<=" | ">=") => (3, it),
                it @ ("+" | "-") => (4, it),
                it @ ("*" | "/") => (5, it),
                _ => (0, ""),
            };
            if rank <= above {
                return left;
            }
            let operator = operator.to_string();
            self.next();
            let ((a, is_text), b) = (left, self.expression(rank).0);
            left = match (rank, is_text) {
                (3, true) => (format!("-(compare({a}, {b}) {operator} 0)"), false),
                (3, false) => (format!("-({a} {operator} {b})"), false),
                (..3, _) => (format!("((int)({a}) {operator} (int)({b}))"), false),
                (_, true) => (format!("join({a}, {b})"), true),
                (_, false) => (format!("({a} {operator} {b})"), false),
            };
        }
    }

    fn statement(&mut self, word: &str, line: &str) -> String {
        self.labels += 1;
        let label = self.labels;
        let code = match word {
            "REM" => {
                self.tokens.clear();
                String::new()
            }
            "END" => "return 0;".into(),
            "RETURN" => "goto *returns[--depth];".into(),
            "GOTO" => format!("goto L{};", self.next()),
            _ if word.parse::<u32>().is_ok() => format!("goto L{word};"),
            "GOSUB" => format!("returns[depth++] = &&R{label}; goto L{}; R{label}:;", self.next()),
            "IF" => (format!("if (!{}) goto E{line};", self.expression(0).0), self.take("THEN")).0,
            "FOR" => self.begin_loop(label),
            "NEXT" => (self.next(), self.loops.pop().expect("a FOR for each NEXT")).1,
            "DIM" | "DEF" => {
                let declaration = if word == "DIM" { self.array() } else { self.function() };
                self.globals += &declaration;
                String::new()
            }
            "INPUT" => {
                let name = self.next();
                format!(
                    "{{ float t; if (scanf(\"%f\", &t) != 1) return 1; {} = t; }}",
                    self.place(&name)
                )
            }
            "PRINT" => self.print(),
            _ if word.contains('$') => format!("set(&{}, {});", self.place(word), self.after("=")),
            _ => format!("{} = {};", self.place(word), self.after("=")),
        };
        if self.take(",") { code + &self.statement(word, line) } else { code }
    }

    fn begin_loop(&mut self, label: usize) -> String {
        let name = self.next();
        let counter = self.place(&name);
        let [from, to, by] = ["=", "TO", "STEP"].map(|word| self.after(word));
        let (limit, step) = (format!("limit{label}"), format!("step{label}"));
        self.locals.insert(format!("float {limit}, {step};"));
        let again = format!("{step} > 0 ? {counter} <= {limit} : {counter} >= {limit}");
        self.loops.push(format!("{counter} += {step}; if ({again}) goto F{label};"));
        format!("{counter} = {from}; {limit} = {to}; {step} = {by}; F{label}:;")
    }

    fn array(&mut self) -> String {
        let (name, _) = (self.next(), self.take("("));
        let sizes: String =
            self.arguments().iter().map(|bound| format!("[(int){bound} + 1]")).collect();
        format!("static float a{name}{sizes};\n")
    }

    fn function(&mut self) -> String {
        let [name, _, parameter, _] = [(); 4].map(|()| self.next());
        format!(
            "static inline float {name}(float v{parameter}) {{ return {}; }}\n",
            self.after("=")
        )
    }

    fn print(&mut self) -> String {
        const NEW_LINE: &str = "putchar_unlocked(10); column = 0;";
        let (mut code, mut ending) = (String::new(), NEW_LINE);
        while self.tokens.front().is_some_and(|token| token != ":") {
            ending = "";
            if self.take(",") {
                code += "tab(column / 14 * 14 + 14);";
            } else if !self.take(";") {
                ending = NEW_LINE;
                code += &match self
                    .take("TAB")
                    .then(|| self.primary())
                    .ok_or_else(|| self.expression(0))
                {
                    Ok((column, _)) => format!("tab({column});"),
                    Err((text, true)) => format!("put({text});"),
                    Err((number, false)) => {
                        format!("column += printf(\"% g \", (double){number});")
                    }
                };
            }
        }
        code + ending
    }
}
