//! `rasterscope man`: one manual page that covers every command, generated from the same
//! declarations as `--help`.

use std::io::{self, Write};

use clap::{Command, CommandFactory};
use clap_mangen::Man;
use clap_mangen::roff::{Roff, bold, roman};

use super::{Cli, EXAMPLES, print};
use crate::ui::{Theme, keymap};

const ENVIRONMENT: [(&str, &str); 5] = [
    ("RASTERSCOPE_COLORS, RASTERSCOPE_GLYPHS", "The defaults of --colors and --glyphs."),
    ("NO_COLOR", "When set and not empty, no colour is used unless --colors asks for it."),
    ("COLORTERM", "truecolor or 24bit says that the terminal has true colour."),
    ("TERM", "Decides the colours otherwise. With dumb, one plain picture is printed."),
    (
        "LC_ALL, LC_CTYPE, LANG",
        "Unless the first that is set names UTF-8, everything is drawn in ASCII.",
    ),
];
const EXIT_STATUS: [(&str, &str); 3] = [
    ("0", "Success."),
    ("1", "A problem with a file or the terminal, or too little memory."),
    ("2", "A usage error."),
];

pub fn run() -> anyhow::Result<()> {
    let mut page = Vec::new();
    write_page(&Cli::command(), &mut page)?;
    // Each part repeats the preamble that defines an apostrophe.
    let page = String::from_utf8_lossy(&page);
    let preamble = Roff::new().render();
    Ok(print(&format!("{preamble}{}", page.replace(&preamble, "")))?)
}

fn write_page(command: &Command, out: &mut dyn Write) -> io::Result<()> {
    let man = Man::new(command.clone());
    man.render_title(out)?;
    man.render_name_section(out)?;
    let mut roff = Roff::new();
    roff.control("SH", ["SYNOPSIS"]);
    roff.text([bold("rasterscope"), roman(" [OPTIONS] [FILE]...")]).control("br", []);
    roff.text([bold("rasterscope"), roman(" COMMAND [OPTIONS] [ARGUMENTS]")]).to_writer(out)?;
    man.render_description_section(out)?;
    man.render_options_section(out)?;

    let mut roff = Roff::new();
    roff.control("SH", ["COMMANDS"]);
    command.get_subcommands().for_each(|subcommand| describe(subcommand, command, &mut roff));
    let keys = keymap::rows().map(|row| (row.label(&Theme::PLAIN), row.help));
    definitions(roff.control("SH", ["KEYS"]), keys);
    definitions(roff.control("SH", ["ENVIRONMENT"]), ENVIRONMENT);
    definitions(roff.control("SH", ["EXIT STATUS"]), EXIT_STATUS);
    examples(roff.control("SH", ["EXAMPLES"]), EXAMPLES);
    roff.to_writer(out)
}

/// Writes a subcommand's section. Options that it shares with the viewer are referred to, not
/// repeated.
fn describe(subcommand: &Command, viewer: &Command, roff: &mut Roff) {
    let mut subcommand = subcommand.clone().disable_help_flag(true);
    subcommand.build();
    let is_shared =
        |arg: &&clap::Arg| viewer.get_arguments().any(|shared| shared.get_id() == arg.get_id());
    let (shared, own): (Vec<_>, Vec<_>) = subcommand.get_arguments().partition(is_shared);
    roff.control("SS", [subcommand.get_name()]);
    roff.text([roman(format!("{}.", subcommand.get_about().unwrap_or_default()))]);
    let mut headings: Vec<_> =
        shared.iter().filter_map(|arg| arg.get_help_heading()?.split(' ').next()).collect();
    headings.dedup();
    if shared.iter().any(|arg| arg.is_positional()) {
        headings.insert(0, "FILE, --demo, --up");
    }
    if !headings.is_empty() {
        roff.text([roman(format!("Also takes, from above: {}.", headings.join(", ")))]);
    }
    definitions(roff, own.iter().map(|arg| (name(arg), help(arg))));
    if let Some(text) = subcommand.get_after_help() {
        examples(roff.control("PP", []), &text.to_string());
    }
}

fn name(arg: &clap::Arg) -> String {
    arg.get_short().map_or_else(|| arg.to_string(), |short| format!("-{short}, {arg}"))
}

fn help(arg: &clap::Arg) -> String {
    let values: Vec<_> =
        arg.get_possible_values().iter().map(|value| value.get_name().to_owned()).collect();
    let mut text = arg.get_help().unwrap_or_default().to_string();
    if arg.get_action().takes_values() {
        text.extend((!values.is_empty()).then(|| format!(" [one of: {}]", values.join(", "))));
        text.extend(
            arg.get_default_values().iter().map(|value| format!(" [default: {}]", value.display())),
        );
    }
    text
}

fn definitions(
    roff: &mut Roff,
    rows: impl IntoIterator<Item = (impl Into<String>, impl Into<String>)>,
) {
    for (term, meaning) in rows {
        roff.control("TP", []).text([bold(term)]).text([roman(meaning)]);
    }
}

fn examples(roff: &mut Roff, text: &str) {
    roff.control("nf", []);
    for line in text.lines().filter_map(|line| line.strip_prefix("  ")) {
        roff.text([roman(line)]);
    }
    roff.control("fi", []);
}
