//! The files on disk images, sound and damaged.

use crate::bench::fuzz;
use crate::media::Disk;
use basicc_altair::disk::{Damage, Medium, Place, System, Unknown, Volume, boot_program};

const MEDIA: [Medium; 3] = [Medium::Altair, Medium::Minidisk, Medium::Ibm3740];

/// Bytes in which no two sectors are alike.
fn pattern(length: usize) -> Vec<u8> {
    (0..length).map(|at| (at % 251) as u8).collect()
}

fn contents(image: &[u8], name: &str) -> Result<Vec<u8>, Damage> {
    Volume::read(image).unwrap().file(name.as_bytes()).unwrap().contents.clone()
}

fn place((track, sector): (usize, usize)) -> Place {
    Place { track, sector }
}

#[test]
fn disk_basics_files_are_read_whole() {
    for medium in [Medium::Altair, Medium::Minidisk] {
        let mut disk = Disk::mits(medium, &[("LONG ONE", &pattern(9000)), ("EMPTY", b"")]);
        disk.add_random("RECORDS", &pattern(6 * 128));
        disk.image.resize(medium.size().next_multiple_of(128), 0x1A);
        let volume = Volume::read(&disk.image).unwrap();
        assert_eq!((volume.medium, volume.system, volume.files.len()), (medium, System::Mits, 3));
        assert_eq!(contents(&disk.image, "long one"), Ok(pattern(9000)));
        assert_eq!(contents(&disk.image, "EMPTY"), Ok(Vec::new()));
        assert_eq!(
            contents(&disk.image, "RECORDS"),
            Ok([pattern(6 * 128), vec![0; 7 * 128]].concat())
        );
    }
}

#[test]
fn cp_ms_files_are_read_whole() {
    for medium in MEDIA {
        let mut disk = Disk::cpm(medium, &[("BIG.DAT", &pattern(40 << 10)), ("GAME.BAS", b"A")]);
        disk.add_extents(3, "GAME.BAS", b"B", 16 << 10);
        let volume = Volume::read(&disk.image).unwrap();
        assert_eq!((volume.medium, volume.system, volume.files.len()), (medium, System::Cpm, 3));
        assert_eq!(contents(&disk.image, "big.dat"), Ok(pattern(40 << 10)));
        let first_byte = |name| volume.program(name).unwrap().contents.as_ref().unwrap()[0];
        assert_eq!((first_byte(b"game"), first_byte(b"3:GAME")), (b'A', b'B'));
    }
    let mut disk = Disk::cpm(Medium::Altair, &[]);
    disk.add_extents(0, "DOUBLE", &pattern(50 << 10), 32 << 10);
    assert_eq!(contents(&disk.image, "DOUBLE"), Ok(pattern(50 << 10)));
}

#[test]
fn blank_disks_have_no_files() {
    let blanks = MEDIA.map(|medium| (Disk::cpm(medium, &[]), System::Cpm));
    for (disk, system) in
        blanks.into_iter().chain([(Disk::mits(Medium::Altair, &[]), System::Mits)])
    {
        let volume = Volume::read(&disk.image).unwrap();
        assert_eq!((volume.system, volume.files), (system, Vec::new()));
    }
}

#[test]
fn a_broken_chain_spoils_only_its_file() {
    let sound = || Disk::mits(Medium::Altair, &[("BAD", &pattern(384)), ("GOOD", b"FINE")]);
    let [first, second, _, other] = [0, 1, 2, 3].map(|index| sound().nth_sector(index));
    for (count, next, damage) in [
        (128, first, Damage::Circular(place(first))),
        (128, other, Damage::Overwritten(place(other))),
        (128, (77, 0), Damage::Astray(place((77, 0)))),
        (128, (9, 32), Damage::Astray(place((9, 32)))),
        (129, (0, 0), Damage::Unreadable(place(second))),
    ] {
        let mut disk = sound();
        disk.put(second, [1, count, next.0 as u8, next.1 as u8], b"");
        assert_eq!(contents(&disk.image, "BAD"), Err(damage));
        assert_eq!(contents(&disk.image, "GOOD"), Ok(b"FINE".into()));
    }
    let (mut disk, start) = (sound(), sound().offset(second));
    disk.image[start + 50] ^= 1;
    assert_eq!(contents(&disk.image, "BAD"), Err(Damage::Unreadable(place(second))));
}

#[test]
fn a_cut_image_keeps_the_files_before_the_cut() {
    for medium in MEDIA {
        let disk = Disk::cpm(medium, &[("EARLY", &pattern(256)), ("LATE", &pattern(40 << 10))]);
        let cut = &disk.image[..30_000];
        assert_eq!(Volume::read(cut).unwrap().missing_bytes, medium.size() - 30_000);
        assert_eq!(contents(cut, "EARLY"), Ok(pattern(256)));
        assert!(matches!(contents(cut, "LATE"), Err(Damage::CutOff(_))));
    }
    let disk = Disk::mits(Medium::Altair, &[("A", b"A")]);
    assert_eq!(Volume::read(&disk.image[..200_000]), Err(Unknown::CutOff(Medium::Altair)));
}

#[test]
fn a_lost_entry_is_counted_and_spoils_its_file() {
    let mut disk = Disk::cpm(Medium::Ibm3740, &[("BIG", &pattern(40 << 10)), ("SMALL", b"S")]);
    disk.patch(disk.nth_record(0), 32, &[0x55; 32]);
    assert_eq!(Volume::read(&disk.image).unwrap().lost_entries, 1);
    assert_eq!(contents(&disk.image, "BIG"), Err(Damage::LostExtent));
    assert!(contents(&disk.image, "SMALL").is_ok());
}

#[test]
fn a_label_is_no_damage() {
    let mut disk = Disk::cpm(Medium::Ibm3740, &[("A", b"A")]);
    disk.patch(disk.nth_record(0), 32, b"\x81GAMES   \0\0\0\x08");
    assert_eq!(Volume::read(&disk.image).unwrap().lost_entries, 0);
}

#[test]
fn other_files_are_no_disks() {
    for medium in MEDIA {
        let text: Vec<u8> = b"10 PRINT\r\n".iter().copied().cycle().take(medium.size()).collect();
        for other in [text, pattern(medium.size()), vec![0; medium.size()], Vec::new()] {
            assert_eq!(Volume::read(&other), Err(Unknown::Medium));
        }
    }
    let mut disk = Disk::mits(Medium::Altair, &[]);
    disk.patch((70, 0), 0, &pattern(129)[1..]);
    assert_eq!(Volume::read(&disk.image), Err(Unknown::System(Medium::Altair)));
}

#[test]
fn fuzz_damaged_images() {
    let files: &[(&str, &[u8])] = &[("ONE", &pattern(20_000)), ("TWO", &pattern(300))];
    let mits = [Medium::Altair, Medium::Minidisk].map(|medium| Disk::mits(medium, files));
    let mut disks: Vec<_> =
        MEDIA.map(|medium| Disk::cpm(medium, files)).into_iter().chain(mits).collect();
    fuzz(|random| {
        let choice = random.usize(..disks.len());
        let disk = &mut disks[choice];
        let sound = disk.image.clone();
        let directory = (if disk.medium == Medium::Altair { 70 } else { 34 }, 0);
        for _ in 0..random.usize(1..6) {
            // Most changes get a good checksum, so that they reach what lies behind it.
            let byte = if random.bool() { random.u8(..) } else { random.u8(..34) };
            match random.u8(..4) {
                0 => disk.image[random.usize(..sound.len())] = byte,
                1 => disk.patch(disk.nth_record(0), random.usize(..128), &[byte]),
                2 => disk.patch(directory, random.usize(..48), &[byte]),
                _ => {
                    let header = [random.u8(1..3), byte, random.u8(..12), random.u8(..34)];
                    disk.put(disk.nth_sector(random.usize(..160)), header, b"");
                }
            }
        }
        let image =
            &disk.image[..if random.bool() { sound.len() } else { random.usize(..sound.len()) }];
        for file in Volume::read(image).map(|volume| volume.files).unwrap_or_default() {
            assert!(file.contents.unwrap_or_default().len() <= 2 * sound.len());
        }
        if let Some(Ok(program)) =
            Medium::of_altair(image).map(|medium| boot_program(medium, image))
        {
            assert_eq!(program.entry(), 0);
        }
        disk.image = sound;
    });
}
