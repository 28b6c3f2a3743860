//! `basicc asm`.

use crate::Failure;
use crate::command::Outcome;
use crate::files::{self, Destination, Product};
use crate::report::{Format, Severity};
use basicc_altair::{assembler, hex};
use basicc_frontend::source::{LARGEST_SOURCE, Unreadable};
use basicc_runtime::guard::Guard;
use basicc_runtime::run::start::SUCCESS;
use std::path::{Path, PathBuf};

/// The step between the numbers of a loader's lines.
const LINE_STEP: u16 = 10;

/// Assemble 8080 source into a binary, Intel HEX, a listing, or BASIC that POKEs it into memory
#[derive(clap::Args)]
pub struct Asm {
    /// The source, in Intel's mnemonics; - is standard input
    file: PathBuf,
    /// Where to write; - is standard output [default: FILE.bin, FILE.hex, or - for the others]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// What to write [default: what OUT's extension suggests, or else bin]
    #[arg(long, value_enum, value_name = "KIND")]
    emit: Option<Emit>,
    /// The address of the code before the first ORG
    #[arg(long, value_name = "ADDR", value_parser = super::parse_address, default_value_t = 0)]
    origin: u16,
    /// The number of the first line of BASIC
    #[arg(long, value_name = "N", default_value_t = 10)]
    first_line: u16,
    /// Whose rules to follow [default: standard, with a warning wherever CP/M's would differ]
    #[arg(long, value_enum, value_name = "SYNTAX", ignore_case = true)]
    syntax: Option<Syntax>,
    /// How to write diagnostics
    #[arg(long, value_enum, value_name = "FORMAT", default_value_t)]
    message_format: Format,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Emit {
    /// The bytes from the lowest address to the highest
    #[value(alias = "binary")]
    Bin,
    /// Intel HEX
    Hex,
    /// The source beside its addresses and bytes, and the symbols
    Listing,
    /// DATA lines, and the loop that POKEs them
    #[value(alias = "basic")]
    Data,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Syntax {
    /// Mostly those of Microsoft's MACRO-80
    Standard,
    /// Those of CP/M's ASM and MAC
    Cpm,
}

impl Asm {
    pub fn run(self) -> Outcome {
        let recast = |code, failure| self.message_format.recast(code, &self.file, failure);
        let source = self.read().map_err(|failure| recast("unreadable", failure))?;
        self.assemble(source).map(|()| SUCCESS).map_err(|failure| recast("output", failure))
    }

    fn read(&self) -> Result<Vec<u8>, Failure> {
        let source = files::read_source(&self.file)?;
        if source.len() > LARGEST_SOURCE {
            return Err(Failure::file("assemble", &self.file, Unreadable::TooLarge));
        }
        Ok(source)
    }

    fn assemble(&self, source: Vec<u8>) -> Result<(), Failure> {
        let syntax = self.syntax.map(|syntax| match syntax {
            Syntax::Standard => assembler::Syntax::Standard,
            Syntax::Cpm => assembler::Syntax::Cpm,
        });
        let (path, format) = (&self.file, self.message_format);
        let assembly = assembler::assemble_as(&source, self.origin, syntax)
            .map_err(|faults| super::refuse(path, source.clone(), faults, format))?;
        super::show(path, source.clone(), assembly.warnings.clone(), Severity::Warning, format);
        let emit = self.emit.unwrap_or_else(|| Emit::suggested_by(self.output.as_deref()));
        let (contents, product, extension) = match emit {
            Emit::Bin => (assembly.image.to_binary(), Product::Binary, Some("bin")),
            Emit::Hex => (hex::write(&assembly.image).into(), Product::Hex, Some("hex")),
            Emit::Listing => (assembler::listing(&assembly, &source).into(), Product::Stage, None),
            Emit::Data => {
                let loader = assembler::basic_loader(&assembly.image, self.first_line, LINE_STEP);
                let too_long =
                    || Failure::new("the loader runs out of line numbers: lower --first-line");
                (loader.ok_or_else(too_long)?.into(), Product::Loader, None)
            }
        };
        let output =
            self.output.clone().unwrap_or_else(|| match (extension, self.file.file_name()) {
                (Some(extension), Some(name)) if !files::is_stream(&self.file) => {
                    Path::new(name).with_extension(extension)
                }
                _ => "-".into(),
            });
        let destination = Destination::of_option(&output, product, self.output.is_some());
        destination.write(&contents, &files::guarding_source(Guard::default(), &self.file))
    }
}

impl Emit {
    fn suggested_by(output: Option<&Path>) -> Self {
        let extension = output.and_then(Path::extension).unwrap_or_default().to_ascii_lowercase();
        match extension.to_str() {
            Some("hex" | "ihx") => Self::Hex,
            Some("lst" | "prn") => Self::Listing,
            Some("bas") => Self::Data,
            _ => Self::Bin,
        }
    }
}
