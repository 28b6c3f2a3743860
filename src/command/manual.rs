//! `basicc completions` and `basicc man`, both made from the command line's own definition.

use super::{CommandLine, Outcome};
use crate::{Failure, files};
use basicc_runtime::run::start::SUCCESS;
use clap::CommandFactory;

/// Print a shell's completion script
#[derive(clap::Args)]
pub struct Completions {
    /// The shell
    shell: clap_complete::Shell,
}

impl Completions {
    pub fn run(self) -> Outcome {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut CommandLine::command(), "basicc", &mut script);
        files::print(&script).map(|()| SUCCESS)
    }
}

/// Print the manual page, for `basicc man | man -l -`
#[derive(clap::Args)]
pub struct Man;

impl Man {
    pub fn run(self) -> Outcome {
        files::print(&page().map_err(Failure::new)?).map(|()| SUCCESS)
    }
}

/// One page for the whole command, with a section for each subcommand.
fn page() -> std::io::Result<Vec<u8>> {
    let mut command = CommandLine::command().disable_help_subcommand(true);
    command.build();
    let mut page = Vec::new();
    let whole = clap_mangen::Man::new(command.clone());
    whole.render_title(&mut page)?;
    whole.render_name_section(&mut page)?;
    whole.render_synopsis_section(&mut page)?;
    whole.render_options_section(&mut page)?;
    for subcommand in command.get_subcommands() {
        let help = subcommand.clone().render_help().to_string();
        page.extend(verbatim(&format!("basicc {}", subcommand.get_name()), &help).bytes());
    }
    let examples = super::EXAMPLES.split_once('\n').map_or("", |(_heading, examples)| examples);
    page.extend(verbatim("Examples", examples).bytes());
    Ok(page)
}

fn verbatim(title: &str, text: &str) -> String {
    let text = text.replace('\\', "\\e").replace('-', "\\-");
    format!(".SH \"{}\"\n.nf\n{}\n.fi\n", title.to_uppercase(), text.trim_end())
}
