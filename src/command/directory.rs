//! `basicc list` of a disk image.

use super::Outcome;
use crate::files;
use crate::report::show_error;
use basicc_altair::disk::{File, Volume, printable};
use basicc_frontend::source::{self, Decoded};
use basicc_runtime::run::start::{FAILURE, SUCCESS};
use std::path::Path;

/// CP/M ends a text with it, and leaves the rest of the record as it was.
const CONTROL_Z: u8 = 0x1A;

/// Prints the directory of the image at `path`. It is a failure if that may not be all of it.
pub fn list(path: &Path, volume: &Volume) -> Outcome {
    let Volume { medium, system, files, lost_entries, missing_bytes } = volume;
    let plural = if files.len() == 1 { "" } else { "s" };
    let mut page = format!("{system} on an {medium}: {} file{plural}\n", files.len());
    for file in files {
        let (size, kind) = match &file.contents {
            Ok(bytes) => (bytes.len().to_string(), kind(file, bytes).into()),
            Err(damage) => ("-".into(), format!("damaged: {damage}")),
        };
        page += &format!("{:15} {size:>6}  {kind}\n", printable(&file.full_name()));
    }
    files::print(page.as_bytes())?;
    let name = path.display();
    if *missing_bytes > 0 {
        show_error(&format!("{name} is cut short: it lacks its last {missing_bytes} bytes"));
    }
    if *lost_entries > 0 {
        let lost = format!("{lost_entries} of its directory's entries cannot be read");
        show_error(&format!("{name} is damaged: {lost}"));
    }
    Ok(if missing_bytes + lost_entries > 0 { FAILURE } else { SUCCESS })
}

fn kind(file: &File, bytes: &[u8]) -> &'static str {
    let text = bytes.split(|&byte| byte == CONTROL_Z).next().unwrap_or_default();
    let is_plain = |byte: &&u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    let is_text = text.iter().filter(is_plain).count() * 10 > text.len() * 8
        && (text.len() + 128 >= bytes.len() || text.contains(&b'\n'));
    // Other languages number their lines too.
    let may_be_basic = !file.name.contains(&b'.')
        || [b".BAS", b".ASC"].iter().any(|kind| file.name.ends_with(*kind));
    // A single tokenised line can be there by chance.
    let is_evident = |decoded: &Decoded| {
        decoded.dialect.is_some() && decoded.text.trim_ascii_end().contains(&b'\n')
    };
    match source::decode(bytes) {
        _ if file.is_random => "random file",
        _ if bytes.is_empty() => "empty",
        Ok(decoded) if may_be_basic && files::is_program(&decoded) || is_evident(&decoded) => {
            "program"
        }
        _ if is_text => "text",
        _ => "data",
    }
}
