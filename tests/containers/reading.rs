//! Files that other tools wrote.

use texblock::{Container, Extent, Format, Shape, Texture};

use crate::common::test_files;
use crate::{file, refusal, square};

#[test]
fn khronos_files_load_as_named_and_have_our_descriptors() {
    let Some(files) = test_files("ktx2") else { return };
    let mut loaded = 0;
    for (name, path) in files {
        let bytes = std::fs::read(&path).unwrap();
        let Ok(theirs) = ktx2::Reader::new(&bytes) else {
            assert!(refusal(&bytes).contains("Git LFS"), "{name}");
            continue;
        };
        let header = theirs.header();
        if let Some(obstacle) =
            [("BLZE", "BasisLZ"), ("UASTC", "UASTC")].iter().find(|it| name.ends_with(it.0))
        {
            assert!(refusal(&bytes).contains(obstacle.1), "{name}");
            continue;
        }
        let texture = Texture::from_bytes(&bytes).unwrap();
        let named = format!("{:?}", header.format.unwrap());
        assert_eq!(texture.format(), named.parse().unwrap());
        loaded += 1;

        // The supercompressed files hold a run of rising bytes.
        if name.contains("_Z") {
            assert!(texture.blocks(0, 0, 0).unwrap().iter().copied().eq(0x20..0x60), "{name}");
            continue;
        }
        let ours = ktx2::Reader::new(texture.to_bytes(Container::Ktx2).unwrap()).unwrap();
        let ktx2::Header { index, supercompression_scheme, .. } = header;
        assert_eq!(
            ktx2::Header { index, supercompression_scheme, ..ours.header() },
            header,
            "{name}"
        );
        assert_eq!(ours.basic_dfd(), theirs.basic_dfd(), "{name}");
        for (ours, theirs) in ours.levels().zip(theirs.levels()) {
            let unpacked = supercompression_scheme.map(|_| zstd::decode_all(theirs.data).unwrap());
            assert_eq!(ours.data, unpacked.as_deref().unwrap_or(theirs.data), "{name}");
        }
    }
    assert!(loaded >= 40, "only {loaded} files loaded");
}

#[test]
fn dds_files_have_their_true_shape() {
    let Some(files) = test_files("dds") else { return };
    let load = |wanted: &str| {
        let (_, path) = files.iter().find(|(name, _)| name.ends_with(wanted)).unwrap();
        Texture::load(path).unwrap()
    };
    let cube = square(128).with_levels(8).with_faces(6);
    for (name, shape) in [
        ("array_size 0", square(32)),
        ("array_size=6 issue4", cube),
        ("DXT1 Pretoria Gardens DX9", cube),
        ("Noise3D BC1", Shape::new(Extent::volume(64, 64, 64)).with_levels(7)),
        ("header_size 24", square(32)),
        ("no pixel_format flags", square(32)),
        ("wrong mipmap count 1", square(32)),
        ("wrong mipmap count 2", square(32).with_levels(6)),
        ("wrong mipmap count 3", square(32)),
        ("wrong mipmap count 4", square(32).with_levels(6)),
        ("wrong mipmap count 5", square(32)),
        ("wrong mipmap count 6", square(32).with_levels(6)),
    ] {
        assert_eq!(load(name).shape(), shape, "{name}");
    }
    for (name, _) in
        files.iter().filter(|(name, _)| name.starts_with("ASTC") || name.starts_with("DX10"))
    {
        let format: Format = name.trim_start_matches("DX10 ").replace(' ', "-").parse().unwrap();
        assert_eq!((load(name).format(), load(name).shape().levels), (format, 8));
    }
}

/// Headers and blocks come out as the other tool wrote them. Metadata and fields that say nothing differ.
#[test]
fn files_are_written_back_as_they_were() {
    for (folder, container, header) in [
        ("ktx", Container::Ktx, 0..56),
        ("pvr3", Container::Pvr, 0..48),
        ("pvr2", Container::Pvr2, 0..16),
        ("pkm", Container::Pkm, 0..16),
        ("astc", Container::Astc, 0..16),
    ] {
        let Some(files) = test_files(folder) else { return };
        for (name, path) in files.iter().filter(|(name, _)| !name.starts_with("endian_big")) {
            let theirs = std::fs::read(path).unwrap();
            let ours = Texture::from_bytes(&theirs).unwrap().to_bytes(container).unwrap();
            assert_eq!(ours[header.clone()], theirs[header.clone()], "{name}");
            let size_at =
                |at: usize| u32::from_le_bytes(theirs[at..][..4].try_into().unwrap()) as usize;
            let blocks = match container {
                Container::Ktx => 64 + size_at(60),
                Container::Pvr => 52 + size_at(48),
                Container::Pvr2 => 52,
                _ => 16,
            };
            assert!(ours.ends_with(&theirs[blocks..]), "{name}");
        }
    }
}

#[test]
fn a_fixed_rate_file_of_version_1_opens_and_one_of_a_later_version_does_not() {
    let file = include_bytes!("../frozen/fixed-1.ktx2");
    let texture = Texture::from_bytes(file).unwrap();
    assert_eq!((texture.format().name(), texture.shape().levels), ("fixed-rgba-2bpc", 5));
    assert!(
        texture.blocks(0, 0, 0).unwrap() == &file[file.len() - 6 * 64..]
            && texture.metadata().pairs.is_empty()
    );

    let (mut later, version) =
        (file.to_vec(), file.windows(6).position(|it| it == b"bpc 1\0").unwrap() + 4);
    later[version] = b'2';
    assert!(crate::refusal(&later).contains("version \"2\""));
}

#[test]
fn bytes_that_are_packed_in_a_word_follow_the_byte_order() {
    // GL_UNSIGNED_INT_8_8_8_8_REV of GL_RGBA, in one texel.
    let words =
        [0x0403_0201, 0x8367, 4, 0x1908, 0x8058, 0x1908, 1, 1, 0, 0, 1, 1, 0, 4, 0x0403_0201];
    for order in [u32::to_le_bytes, u32::to_be_bytes] {
        let file = [&b"\xABKTX 11\xBB\r\n\x1A\n"[..], words.map(order).as_flattened()].concat();
        assert_eq!(Texture::from_bytes(&file).unwrap().blocks(0, 0, 0).unwrap(), [1, 2, 3, 4]);
    }
}

#[test]
fn padded_dds_rows_are_refused_rather_than_sheared() {
    let tight = file(Container::Dds, Format::R8, Shape::new(Extent::new(3, 2)));
    assert!(refusal(&[&tight[..], &[0; 2]].concat()).contains("padded to 4 bytes"));
}
