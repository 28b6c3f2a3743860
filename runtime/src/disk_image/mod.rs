//! Disk images as the host names them: `IMAGE`, and `IMAGE:NAME` for a file on one.

mod mounted;

pub use mounted::{BUILT_IN, COMPILER, ORIGIN, mount, own_path, program};
pub(crate) use mounted::{hide, names, plain, read};

use crate::os::{self, File, Mode};
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use basicc_altair::disk::{self, Medium, Unknown, Volume, printable};

/// More than any disk holds that can be read.
const LARGEST_IMAGE: usize = 1 << 20;

/// The image's path and the file's name, if `path` is no file itself but has one before a colon.
pub fn split(path: &[u8]) -> Option<(&[u8], &[u8])> {
    let is_drive = |at: usize| os::HAS_DRIVES && at == 1;
    let mut colons = (0..path.len()).filter(|&at| path[at] == b':' && !is_drive(at));
    let at = colons.find(|&at| os::status(&path[..at]).is_ok_and(|status| status.is_file))?;
    os::status(path).is_err().then_some((&path[..at], &path[at + 1..]))
}

/// The host's file that holds what `path` names.
pub fn host_file(path: &[u8]) -> &[u8] {
    split(path).map_or(path, |(image, _)| image)
}

/// Whether a file's name or size is that of an image. This needs none of the code that reads one.
pub fn is_likely(path: &[u8]) -> bool {
    let length = || File::open(path, Mode::Read).and_then(|mut file| file.length());
    path.to_ascii_lowercase().ends_with(b".dsk") || length().is_ok_and(is_whole)
}

/// Whether a whole image can be so long, with any padding from a transfer by XMODEM.
pub(crate) fn is_whole(length: u64) -> bool {
    let sizes = [Medium::Altair, Medium::Minidisk, Medium::Ibm3740].map(|it| it.size() as u64);
    sizes.iter().any(|&size| length == size || length == size.next_multiple_of(128))
}

/// Reads the image at `path`, or says why it cannot be.
pub fn open(path: &[u8]) -> Result<Volume, String> {
    let image = os::read(path, LARGEST_IMAGE).map_err(|error| match error {
        os::Error::TOO_LARGE => Unknown::Medium.to_string(),
        _ => error.to_string(),
    })?;
    Volume::read(&image).map_err(|unknown| unknown.to_string())
}

/// A file's bytes, or what is wrong with it.
pub fn contents(file: &disk::File) -> Result<Vec<u8>, String> {
    let name = printable(&file.name);
    file.contents.clone().map_err(|damage| format!("the file {name} is damaged: {damage}"))
}
