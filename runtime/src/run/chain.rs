//! `RUN "NAME"`: where the other program is looked for, and how an executable becomes it.

use crate::os::{self, File, Mode};
use crate::{Part, Runtime, Stop, disk_image, options};
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

/// What may follow a program's name in the name of its source.
pub const SOURCE_EXTENSIONS: &[&str] = &[".bas", ".BAS", ""];

const LARGEST_EXECUTABLE: usize = 256 << 20;

/// Where a program may be: in `folder`, in either case, and with each of the `extensions`.
pub fn paths(folder: &[u8], name: &str, extensions: &[&str]) -> Vec<Vec<u8>> {
    if os::folder_of(name.as_bytes()).is_some() {
        return Vec::new();
    }
    let names = [name.to_string(), name.to_lowercase(), name.to_uppercase()];
    let path = |name: &String, end: &str| [folder, b"/", name.as_bytes(), end.as_bytes()].concat();
    extensions.iter().flat_map(|end| names.iter().map(move |name| path(name, end))).collect()
}

/// The folder of the executable that was started as `path`, which may have been found through PATH.
pub(crate) fn home(path: &[u8]) -> Vec<u8> {
    os::folder_of(path).map(Into::into).or_else(real_home).unwrap_or_else(|| b".".into())
}

/// The folder of the executable itself, and not that of a link to it.
fn real_home() -> Option<Vec<u8>> {
    os::folder_of(&os::own_path()?).map(Into::into)
}

/// The `IMAGE:NAME` of the program that was last looked for, if that is where it is. It is noted so
/// that only a program that runs another has the code that reads images.
#[derive(Default)]
struct OnImage(Option<Vec<u8>>);

impl Part for OnImage {}

/// What the program that is leaving has packed for the next, in its dialect's own form.
#[derive(Default)]
pub struct Parcel(pub Vec<u8>);

impl Part for Parcel {}

/// The option that tells `basicc run` how many parts of a [`Parcel`] are in its environment.
/// Windows' command line has no room for the parts themselves.
pub const PARCEL_OPTION: &str = "handover";
/// So many bytes of it fit in one variable on every system.
const PARCEL_PART: usize = 8 << 10;

/// The variable that holds a part of a [`Parcel`], in hexadecimal.
pub fn parcel_variable(index: usize) -> String {
    format!("BASICC_HANDOVER_{index}")
}

/// Checks that some file has the program's name, or says what is missing.
pub(crate) fn look_for(runtime: &mut Runtime, name: &str) -> Result<(), String> {
    let on_image = disk_image::program(runtime, name);
    *runtime.parts.get() = OnImage(on_image.clone());
    if on_image.is_some() || first_file(runtime, name).is_some() {
        return Ok(());
    }
    Err(match runtime.options.home {
        Some(_) => advice(runtime, name, None),
        None => format!("{name} and {name}.bas were looked for"),
    })
}

/// Becomes the executable that the program asked for, and gives it `arguments` and the unread input.
pub(crate) fn replace_process(runtime: &mut Runtime, arguments: &[&[u8]]) -> Stop {
    let name = core::mem::take(&mut runtime.remark);
    let mut keys = [b"--keys=", &runtime.console.take_unread()[..]].concat();
    keys.retain(|&byte| byte != 0);
    let kept = arguments.iter().copied().filter(|argument| !argument.starts_with(b"--keys="));
    let width = runtime.options.width.map(|width| u16::try_from(width).unwrap_or(0));
    let width = width.map(|width| format!("--width={width}"));
    let arguments: Vec<_> =
        kept.chain([&keys[..]]).chain(width.iter().map(String::as_bytes)).collect();
    let parcel = core::mem::take(&mut runtime.parts.get::<Parcel>().0);
    // Only a program that is compiled now can know what it is handed.
    let endings = if parcel.is_empty() { &[os::EXECUTABLE_ENDING][..] } else { &[] };
    for path in folders(runtime).flat_map(|folder| paths(&folder, &name, endings)) {
        start(&path, &arguments);
    }
    let on_image = runtime.parts.get::<OnImage>().0.take();
    // A disk's menu may lead to dozens of programs, so basicc runs those that nobody has compiled.
    let source = on_image.clone().filter(|it| disk_image::split(it).is_some());
    let in_folder =
        || first_with(runtime, &name, SOURCE_EXTENSIONS).filter(|it| !os::is_symbolic_link(it));
    if let Some(source) = source.or_else(in_folder)
        && let Some(parts) = send(&parcel)
    {
        let command = [&b"run"[..], b"--dialect", runtime.dialect.name.as_bytes()];
        let arguments = [&command[..], &arguments, &[parts.as_bytes(), b"--", &source]].concat();
        start(runtime.image.resource(disk_image::COMPILER), &arguments);
    }
    if !parcel.is_empty() {
        let compiler = String::from_utf8_lossy(runtime.image.resource(disk_image::COMPILER));
        let need = format!("to hand over to {name} takes its source, and basicc at {compiler}");
        return runtime.fail(need + ": use `basicc run` on the first program");
    }
    let advice = advice(runtime, &name, on_image);
    runtime.fail(advice)
}

/// Puts `parcel` in the environment, and gives the option that says so.
fn send(parcel: &[u8]) -> Option<String> {
    let parts = parcel.chunks(PARCEL_PART);
    let option = format!("--{PARCEL_OPTION}={}", parts.len());
    for (index, part) in parts.enumerate() {
        let digits: String = part.iter().map(|byte| format!("{byte:02X}")).collect();
        os::bequeath(parcel_variable(index).as_bytes(), digits.as_bytes())?;
    }
    Some(option)
}

/// Becomes the executable at `path` if it has basicc's runtime: a BASIC program starts nothing else.
fn start(path: &[u8], arguments: &[&[u8]]) {
    let (contents, mark) = (os::read(path, LARGEST_EXECUTABLE), options::ABOUT.as_bytes());
    if contents.is_ok_and(|bytes| bytes.windows(mark.len()).any(|window| window == mark)) {
        os::replace_process(path, arguments);
    }
}

/// The command that makes the missing executable.
fn advice(runtime: &Runtime, name: &str, on_image: Option<Vec<u8>>) -> String {
    let lower = name.to_lowercase();
    let source = on_image.or_else(|| first_file(runtime, name));
    let source = source.unwrap_or_else(|| format!("{lower}.bas").into());
    let home = runtime.options.home.clone().unwrap_or_default();
    let [source, home] = [&source, &home].map(|path| String::from_utf8_lossy(path));
    let dialect = runtime.dialect.name;
    let command = format!("basicc {source} --dialect {dialect} -o {home}/{lower}");
    format!("the program {name} has not been compiled: run `{command}`")
}

/// The first source or executable that has the program's name.
fn first_file(runtime: &Runtime, name: &str) -> Option<Vec<u8>> {
    let executable = runtime.options.home.as_ref().map(|_| os::EXECUTABLE_ENDING);
    first_with(runtime, name, &[SOURCE_EXTENSIONS, executable.as_slice()].concat())
}

fn first_with(runtime: &Runtime, name: &str, endings: &[&str]) -> Option<Vec<u8>> {
    let mut all = folders(runtime).flat_map(|folder| paths(&folder, name, endings));
    // A folder can be opened, but not read.
    all.find(|path| File::open(path, Mode::Read).and_then(|mut file| file.read(&mut [0])).is_ok())
}

/// The executable's own folders, and then the disk's.
fn folders(runtime: &Runtime) -> impl Iterator<Item = Vec<u8>> {
    let homes = runtime.options.home.iter().flat_map(|home| [Some(home.clone()), real_home()]);
    homes.flatten().chain([runtime.options.disk().into()])
}
