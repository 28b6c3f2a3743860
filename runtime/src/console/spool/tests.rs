extern crate std;

use super::*;
use crate::os::Mode;
use std::path::Path;

fn open(spools: &Arc<Spools>, path: &Path, mode: Mode, is_stale: bool) -> Spool {
    let path = path.as_os_str().as_encoded_bytes();
    spools.add(File::open(path, mode).unwrap(), path, is_stale)
}

#[test]
fn fuzz_records_against_a_plain_vector() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("records");
    for mut random in basicc_fuzzing::rounds(30) {
        let mut model = alloc::vec![7; random.usize(..900)];
        std::fs::write(&path, &model).unwrap();
        let spools = Arc::default();
        let mut handles = alloc::vec![open(&spools, &path, Mode::Update, false)];
        for step in 0..600 {
            let (start, which) = (random.usize(..3000), random.usize(..handles.len()));
            let (spool, mut bytes) = (&mut handles[which], [step as u8; 128]);
            match random.u32(..400) {
                0 => handles.push(open(&spools, &path, Mode::Update, false)),
                1..4 => {
                    spools.settle();
                    assert_eq!(std::fs::read(&path).unwrap(), model);
                    // Another process has its turn during a wait.
                    model.push(9);
                    std::fs::write(&path, &model).unwrap();
                }
                4..10 => assert_eq!(spool.length(), Ok(model.len() as u64)),
                10..200 => {
                    spool.write_at(start as u64, &bytes).unwrap();
                    model.resize(model.len().max(start + 128), 0);
                    model[start..start + 128].copy_from_slice(&bytes);
                }
                _ => {
                    let count = spool.read_at(start as u64, &mut bytes).unwrap();
                    let end = model.len().min(start + 128);
                    assert_eq!(bytes[..count], model[start.min(end)..end]);
                }
            }
        }
        drop(handles);
        assert_eq!(std::fs::read(&path).unwrap(), model);
    }
}

#[test]
fn fuzz_text_replaces_what_a_stale_file_held() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("text");
    for mut random in basicc_fuzzing::rounds(30) {
        std::fs::write(&path, alloc::vec![b'?'; random.usize(..100_000)]).unwrap();
        let (spools, mut model) = (Arc::default(), Vec::new());
        let mut spool = open(&spools, &path, Mode::Update, true);
        for step in 0..random.usize(..400) {
            let bytes = &[step as u8; 255][..random.usize(..=255)];
            spool.write(bytes).unwrap();
            model.extend(bytes);
            if random.u32(..300) == 0 {
                spools.settle();
                assert_eq!(std::fs::read(&path).unwrap(), model);
            }
        }
        drop(spool);
        assert_eq!(std::fs::read(&path).unwrap(), model);
    }
}

#[test]
fn two_writers_of_one_file_keep_their_order() {
    let folder = tempfile::tempdir().unwrap();
    let (path, spools) = (folder.path().join("text"), Arc::default());
    let mut first = open(&spools, &path, Mode::Append, false);
    first.write(b"A").unwrap();
    let mut second = open(&spools, &path, Mode::Append, false);
    second.write(b"B").unwrap();
    first.write(b"C").unwrap();
    assert_eq!(std::fs::read(&path).unwrap(), b"ABC");
}

#[test]
fn a_failure_is_told_once_even_if_the_file_is_dropped() {
    let folder = tempfile::tempdir().unwrap();
    let (path, spools) = (folder.path().join("text"), Arc::<Spools>::default());
    std::fs::write(&path, b"").unwrap();
    let mut spool = open(&spools, &path, Mode::Read, false);
    spool.write(b"A").unwrap();
    spools.settle();
    assert!(spool.flush().is_err());
    assert_eq!(spools.flush(), Ok(()));
    spool.write(b"B").unwrap();
    drop(spool);
    assert_eq!(spools.flush().unwrap_err().0, path.as_os_str().as_encoded_bytes());
}

#[test]
fn a_handler_on_another_thread_writes_only_what_the_program_did() {
    let folder = tempfile::tempdir().unwrap();
    for round in 0..20 {
        let (path, spools) = (folder.path().join(alloc::format!("{round}")), Arc::default());
        let mut spool = open(&spools, &path, Mode::Write, false);
        let mut bytes = (0..251).cycle().take(crate::console::buffer::CAPACITY);
        let model: Vec<u8> = bytes.clone().collect();
        bytes.by_ref().take(9000).for_each(|byte| spool.write(&[byte]).unwrap());
        std::thread::scope(|scope| {
            scope.spawn(|| bytes.for_each(|byte| spool.write(&[byte]).unwrap()));
            spools.settle_for_good();
        });
        let written = std::fs::read(&path).unwrap();
        assert!(written.len() >= 9000 && model.starts_with(&written));
        // Closing it would wait for the end of the process.
        core::mem::forget(spool);
    }
}
