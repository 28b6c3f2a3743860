//! The images that lie under a running program's disk folder. They are only ever read.
//!
//! A file is looked for in the folder first, so what the program writes takes the place of an
//! image's file. Names here are the folder's, in which `%` and two digits stand for a byte.

use crate::{Part, Runtime, os};
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use basicc_altair::disk::{File, Volume};

/// The resource that holds the image that an executable was compiled from.
pub const BUILT_IN: &str = "disk image";

/// The resource that says where that image was.
pub const ORIGIN: &str = "disk image's path";

/// The resource that says where basicc was, which can run the image's other programs.
pub const COMPILER: &str = "compiler's path";

/// The path of the image that a program came from, where basicc runs it.
#[derive(Default)]
struct Source(Option<Vec<u8>>);

impl Part for Source {}

/// The images in the order in which they are searched, once they have been read.
#[derive(Default)]
struct Mounted(Option<Vec<Disk>>);

impl Part for Mounted {}

struct Disk {
    path: Vec<u8>,
    /// Its files, less those that the program has deleted or renamed.
    volume: Volume,
}

/// Makes the image at `path` the program's own.
pub fn mount(runtime: &mut Runtime, path: &[u8]) {
    if own_path(runtime).as_deref() != Some(path) {
        *runtime.parts.get() = Source(Some(path.into()));
        *runtime.parts.get() = Mounted(None);
    }
}

/// The path of the image that the program came from.
pub fn own_path(runtime: &mut Runtime) -> Option<Vec<u8>> {
    let built = Some(runtime.image.resource(ORIGIN)).filter(|path| !path.is_empty());
    runtime.parts.get::<Source>().0.clone().or(built.map(Into::into))
}

/// The image that `--disk` names, and then the program's own.
fn disks(runtime: &mut Runtime) -> Result<&mut Vec<Disk>, String> {
    if runtime.parts.get::<Mounted>().0.is_none() {
        let given = runtime.options.disk_image().map(|path| (path.to_vec(), super::open(path)));
        let own = own_path(runtime).map(|path| match runtime.image.resource(BUILT_IN) {
            [] => (path.clone(), super::open(&path)),
            image => (path, Volume::read(image).map_err(|unknown| unknown.to_string())),
        });
        let disks = given.into_iter().chain(own).map(|(path, volume)| match volume {
            Ok(volume) => Ok(Disk { path, volume }),
            Err(reason) => Err(format!("cannot read {}: {reason}", String::from_utf8_lossy(&path))),
        });
        *runtime.parts.get() = Mounted(Some(disks.collect::<Result<_, _>>()?));
    }
    Ok(runtime.parts.get::<Mounted>().0.get_or_insert_default())
}

fn is_in_folder(runtime: &Runtime, name: &str) -> bool {
    let path = [runtime.options.disk(), b"/", name.as_bytes()].concat();
    os::status(&path).is_ok_and(|status| !status.is_folder)
}

/// The bytes of an image's file, unless none has one of this name or the folder has.
///
/// # Errors
/// An image or the file is damaged, as the text says.
pub(crate) fn read(runtime: &mut Runtime, name: &str) -> Result<Option<Vec<u8>>, String> {
    let file = disks(runtime)?.iter().find_map(|disk| disk.volume.file(&plain(name)));
    file.map(super::contents).filter(|_| !is_in_folder(runtime, name)).transpose()
}

/// Has the program see no more of the images' files of this name, and says whether there were any.
pub(crate) fn hide(runtime: &mut Runtime, name: &str) -> bool {
    let mut is_found = false;
    for Disk { volume, .. } in disks(runtime).into_iter().flatten() {
        while let Some(file) = volume.file(&plain(name)).map(File::full_name) {
            volume.files.retain(|other| other.full_name() != file);
            is_found = true;
        }
    }
    is_found
}

/// The names of the images' files, as they are on the disks and in their order.
pub(crate) fn names(runtime: &mut Runtime) -> Result<Vec<Vec<u8>>, String> {
    let files = disks(runtime)?.iter().flat_map(|disk| &disk.volume.files);
    let mut names = Vec::new();
    for file in files {
        // Several disks or user areas may have one name.
        if !names.contains(&file.name) {
            names.push(file.name.clone());
        }
    }
    Ok(names)
}

/// The `IMAGE:NAME` of an image's program, unless none has one of this name or the folder has.
pub fn program(runtime: &mut Runtime, name: &str) -> Option<Vec<u8>> {
    let mut disks = disks(runtime).ok()?.iter();
    let (disk, file) = disks.find_map(|disk| Some((disk, disk.volume.program(&plain(name))?)))?;
    let source = [&disk.path[..], b":", &file.full_name()].concat();
    // The prompt's SAVE adds `.bas`.
    let rivals = [String::from_utf8_lossy(&file.name).into(), format!("{name}.bas")];
    (!rivals.iter().any(|rival| is_in_folder(runtime, rival))).then_some(source)
}

/// The name on the disk that the folder's `name` stands for.
pub(crate) fn plain(name: &str) -> Vec<u8> {
    let mut pieces = name.split('%');
    let mut plain = Vec::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        match piece.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => plain.extend([byte].iter().chain(&piece.as_bytes()[2..])),
            None => plain.extend(b"%".iter().chain(piece.as_bytes())),
        }
    }
    plain
}
