//! Every container gives back what it was given, or names what it cannot hold.

use texblock::Container::{self, *};
use texblock::{ErrorKind, Extent, Format, LoadOptions, Metadata, SaveOptions, Shape, Texture};

use crate::{CONTAINERS, file, images, labelled, patched, shapes, square};

fn lossy() -> SaveOptions {
    let mut options = SaveOptions::default();
    options.lossy = true;
    options
}

/// The formats that a container must hold at least.
fn promised(container: Container, format: Format) -> bool {
    let is = |starts: &[&str]| starts.iter().any(|start| format.name().starts_with(start));
    match container {
        Ktx2 => format.vk_format().is_some() || is(&["fixed"]),
        Ktx => format.gl_format().is_some(),
        Dds => format.dxgi_format().is_some(),
        Pvr => !is(&["fixed"]),
        Pvr2 => is(&["pvrtc", "etc1", "bc3", "rgb565", "rgba4444", "rgba5551"]),
        Astc => is(&["astc"]),
        _ => is(&["etc", "eac"]),
    }
}

#[test]
fn every_format_reads_back() {
    for (container, format) in
        CONTAINERS.into_iter().flat_map(|it| Format::all().map(move |format| (it, format)))
    {
        let texture = labelled(format, square(if format.needs_power_of_two() { 8 } else { 7 }));
        let losses = match container.losses(&texture) {
            Ok(losses) => losses,
            Err(error) => {
                assert!(!promised(container, format), "{error}");
                assert!(
                    error.to_string().contains(&format!("{container} cannot hold {format}")),
                    "{error}"
                );
                continue;
            }
        };
        let bytes = texture.to_bytes_with(container, &lossy()).unwrap();
        let read = Texture::from_bytes(&bytes).unwrap();
        assert_eq!(read.blocks(0, 0, 0).unwrap(), texture.blocks(0, 0, 0).unwrap());
        assert_eq!(
            (read.shape(), read.metadata()),
            (texture.shape(), texture.metadata()),
            "{format} in {container}"
        );

        // A container may give a format the name of another that decodes its blocks.
        let name = if losses.is_empty() {
            format.name()
        } else {
            format.name().strip_suffix("-srgb").unwrap()
        };
        let borrowings =
            [("", ""), ("bc1", "bc1a"), ("etc1", "etc2-rgb"), ("bpp-rgb", "bpp"), ("-hdr", "")];
        let is_same =
            borrowings.iter().any(|(from, to)| name.replace(from, to) == read.format().name());
        assert!(is_same, "{format} in {container} reads as {}", read.format());
    }
}

#[test]
fn every_shape_reads_back() {
    // Rows of rgb8 need padding in KTX, and levels of it in KTX2.
    for (format, shape) in [Format::BC3, Format::RGB8, Format::R8]
        .into_iter()
        .flat_map(|it| shapes().map(|shape| (it, shape)))
    {
        for container in [Ktx2, Ktx, Dds, Pvr, Pvr2] {
            let texture = labelled(format, shape);
            let is_beyond = match container {
                Dds => format == Format::RGB8 && shape.layers > 1,
                Pvr2 => format == Format::R8 || (shape.extent.depth > 1 && shape.levels > 1),
                _ => false,
            };
            match texture.to_bytes(container) {
                Ok(bytes) => {
                    assert_eq!(Texture::from_bytes(&bytes).unwrap(), texture, "{container}")
                }
                Err(error) => {
                    assert!(is_beyond && error.kind() == ErrorKind::Unsupported, "{error}")
                }
            }
        }
    }
    for (container, format) in [(Astc, Format::ASTC_5X4), (Pkm, Format::ETC1)] {
        let error = labelled(format, square(8).with_levels(2))
            .to_bytes_with(container, &lossy())
            .unwrap_err();
        assert!(error.to_string().contains("cannot hold 2 levels"), "{error}");
    }
    let volume = labelled(Format::ASTC_4X4X3, Shape::new(Extent::volume(9, 300, 5)));
    assert_eq!(Texture::from_bytes(&volume.to_bytes(Astc).unwrap()).unwrap(), volume);
}

#[test]
fn metadata_survives_or_its_loss_is_named() {
    type Change = fn(&mut Metadata);
    let cases: [(&str, Format, Change, &[Container]); 9] = [
        ("premultiplied alpha", Format::BC3, |it| it.premultiplied = true, &[Ktx2, Dds, Pvr, Pvr2]),
        ("orientation", Format::BC3, |it| it.flipped[1] = true, &[Ktx2, Ktx, Pvr, Pvr2]),
        ("orientation", Format::BC3, |it| it.flipped[0] = true, &[Ktx2, Ktx, Pvr]),
        ("swizzle ga01", Format::BC3, |it| it.swizzle = "ga01".parse().unwrap(), &[Ktx2]),
        ("swizzle ag01", Format::BC3, |it| it.swizzle = "ag01".parse().unwrap(), &[Ktx2, Dds]),
        ("primaries 10", Format::BC3, |it| it.color_primaries = 10, &[Ktx2]),
        ("sRGB", Format::RGB565, |it| it.transfer_function = 2, &[Ktx2, Pvr]),
        ("sRGB", Format::BC3_SRGB, |_| {}, &[Ktx2, Ktx, Dds, Pvr]),
        (
            "\"é\"",
            Format::BC3,
            |it| it.pairs = [("é".into(), vec![0, 1]), ("a".into(), vec![])].into(),
            &[Ktx2, Ktx, Pvr],
        ),
    ];
    for (name, format, change, holders) in cases {
        let mut texture = labelled(format, square(4));
        change(texture.metadata_mut());
        for container in [Ktx2, Ktx, Dds, Pvr, Pvr2] {
            let written = texture.to_bytes(container);
            if holders.contains(&container) {
                assert_eq!(Texture::from_bytes(&written.unwrap()).unwrap(), texture, "{container}");
            } else {
                assert!(written.unwrap_err().to_string().contains(name), "{name} in {container}");
                let bytes = texture.to_bytes_with(container, &lossy()).unwrap();
                assert_eq!(Texture::from_bytes(&bytes).unwrap().metadata(), &Metadata::default());
            }
        }
    }
}

#[test]
fn luminance_and_alpha_are_swizzles() {
    for (format, swizzle) in [(Format::R8, "rrr1"), (Format::RG8, "rrrg"), (Format::R8, "000r")] {
        let mut texture = labelled(format, square(5));
        texture.metadata_mut().swizzle = swizzle.parse().unwrap();
        for container in [Ktx2, Ktx, Dds, Pvr, Pvr2] {
            assert_eq!(
                Texture::from_bytes(&texture.to_bytes(container).unwrap()).unwrap(),
                texture,
                "{container}"
            );
        }
    }
}

#[test]
fn one_row_and_one_layer_keep_their_kind() {
    let mut shape = Shape::new(Extent::new(8, 1));
    (shape.is_1d, shape.is_array) = (true, true);
    let texture = labelled(Format::RGBA8, shape);
    for container in [Ktx2, Ktx] {
        assert_eq!(
            Texture::from_bytes(&texture.to_bytes(container).unwrap()).unwrap().shape(),
            shape
        );
    }
    assert_eq!(Dds.losses(&texture).unwrap(), ["an array of one layer"]);
}

#[test]
fn zstd_shrinks_ktx2_alone() {
    let (texture, mut options) =
        (labelled(Format::BC7, square(64).with_levels(7).with_layers(2)), lossy());
    options.zstd = 3;
    let bytes = texture.to_bytes_with(Ktx2, &options).unwrap();
    assert!(bytes.len() < 1000 && Texture::from_bytes(&bytes).unwrap() == texture);
    let reader = ktx2::Reader::new(&bytes).unwrap();
    assert_eq!(
        reader.header().supercompression_scheme,
        Some(ktx2::SupercompressionScheme::Zstandard)
    );
    let top = reader.levels().next().unwrap();
    assert_eq!(zstd::decode_all(top.data).unwrap().len() as u64, top.uncompressed_byte_length);
    assert!(texture.to_bytes_with(Dds, &options).unwrap_err().to_string().contains("zstd"));
}

#[test]
fn raw_blocks_take_their_format_and_shape_from_the_caller() {
    let shape = square(8).with_levels(2).with_faces(6);
    let (texture, mut options) = (labelled(Format::BC7_SRGB, shape), LoadOptions::default());
    let bytes = texture.to_bytes(Raw).unwrap();
    (options.format, options.raw) = (Some(Format::BC7_SRGB), Some(shape));
    assert_eq!(Texture::from_bytes_with(&bytes, &options).unwrap(), texture);
    assert!(
        Texture::from_bytes_with(&bytes[1..], &options)
            .unwrap_err()
            .to_string()
            .contains("takes 480")
    );

    let astc = file(Astc, Format::ASTC_6X6, square(6));
    (options.format, options.raw) = (Some(Format::ASTC_6X6_SRGB), None);
    assert_eq!(Texture::from_bytes_with(&astc, &options).unwrap().format(), Format::ASTC_6X6_SRGB);
    options.format = Some(Format::ASTC_4X4);
    assert_eq!(
        Texture::from_bytes_with(&astc, &options).unwrap_err().kind(),
        ErrorKind::InvalidArgument
    );
}

#[test]
fn an_engine_gets_pointers_into_the_file() {
    let shape = square(16).with_levels(5).with_faces(6).with_layers(2);
    for container in [Ktx2, Ktx, Dds, Pvr, Pvr2] {
        let bytes = file(container, Format::BC3, shape);
        let texture = Texture::from_bytes(&bytes).unwrap();
        for (level, layer, face) in images(shape) {
            assert!(
                bytes
                    .as_ptr_range()
                    .contains(&texture.surface(level, layer, face).unwrap().blocks.as_ptr())
            );
        }
    }
    let pitches = |format, extent| {
        let texture = labelled(format, Shape::new(extent).with_levels(2));
        let it = texture.surface(1, 0, 0).unwrap();
        let vulkan = [it.vk_row_length, it.vk_image_height];
        (
            it.blocks.len(),
            [it.row_pitch, it.slice_pitch],
            vulkan,
            [it.metal_bytes_per_row, it.metal_bytes_per_image],
        )
    };
    assert_eq!(
        pitches(Format::ASTC_6X5, Extent::volume(26, 12, 4)),
        (192, [48, 96], [18, 10], [48, 96])
    );
    assert_eq!(pitches(Format::RGB8, Extent::new(10, 4)), (30, [15, 30], [5, 2], [15, 0]));
    assert_eq!(pitches(Format::PVRTC1_4BPP, Extent::new(8, 8)), (32, [16, 32], [8, 8], [0, 0]));
}

#[test]
fn ktx_has_the_quirks_of_its_specification() {
    let word = |bytes: &[u8], at: usize| u32::from_le_bytes(bytes[at..][..4].try_into().unwrap());
    let image_size = |bytes: &[u8]| word(bytes, 64 + word(bytes, 60) as usize);
    assert_eq!(image_size(&file(Ktx, Format::BC1, square(4).with_faces(6))), 8, "one face");
    assert_eq!(image_size(&file(Ktx, Format::BC1, square(4).with_faces(6).with_layers(2))), 96);
    assert_eq!(image_size(&file(Ktx, Format::RGB8, square(3))), 3 * 12, "padded rows");

    let mut texture = labelled(Format::R16, square(2));
    texture.blocks_mut(0, 0, 0).unwrap()[0] = 9;
    texture.metadata_mut().flipped[1] = true;
    let mut bytes = texture.to_bytes(Ktx).unwrap();
    assert_eq!(Texture::from_bytes(&patched(&bytes, 52, 0)).unwrap(), texture, "zero faces");
    // The header, the length of the one pair, imageSize and the texels.
    let size = bytes.len() - 12;
    for (range, word) in [(12..68, 4), (size..size + 4, 4), (size + 4..size + 12, 2)] {
        bytes[range].chunks_mut(word).for_each(<[u8]>::reverse);
    }
    assert_eq!(Texture::from_bytes(&bytes).unwrap(), texture, "big-endian");
}

#[test]
fn pvr_faces_come_in_the_order_that_the_file_says() {
    let mut texture = labelled(Format::BC3, square(4).with_faces(6));
    texture.metadata_mut().pairs.insert("pvr:03525650:99".into(), b"ZzXxYy".into());
    texture.metadata_mut().pairs.insert("pvr:12345678:9".into(), b"kept".into());
    // The first entry gets the key of the order.
    let bytes = patched(&texture.to_bytes(Pvr).unwrap(), 56, 2);
    let read = Texture::from_bytes(&bytes).unwrap();
    assert_eq!(
        [0, 1, 2, 3, 4, 5].map(|face| read.blocks(0, 0, face).unwrap()[0]),
        [3, 4, 5, 6, 1, 2]
    );
    assert_eq!(read.metadata().pairs, [("pvr:12345678:9".into(), b"kept".into())].into());
}

#[test]
fn a_given_format_must_have_the_same_blocks() {
    let read = |written, wanted| {
        let mut options = LoadOptions::default();
        options.format = Some(wanted);
        Texture::from_bytes_with(&file(Ktx2, written, square(8)), &options).map(|it| it.format())
    };
    assert_eq!(read(Format::ETC1, Format::ETC1).unwrap(), Format::ETC1);
    assert!(read(Format::FIXED_R_4BPC, Format::FIXED_RG_2BPC).is_err());
}

#[test]
fn a_key_cannot_pass_for_an_entry_that_pvr_interprets() {
    let mut texture = labelled(Format::BC3, square(4));
    texture.metadata_mut().pairs.insert("pvr:03525650:7".into(), vec![1]);
    assert_eq!(Texture::from_bytes(&texture.to_bytes(Pvr).unwrap()).unwrap(), texture);
}
