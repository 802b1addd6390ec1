//! `texblock decode`, on other tools' files and on metadata.

use image::{RgbaImage, imageops};
use texblock::{Container, Extent, Format, Shape, Texture};

use crate::common::{test_files, with_pair};
use crate::{Folder, flat, max_difference};

#[test]
fn dds_files_match_another_decoder() {
    let (Some(files), Some(pictures)) = (test_files("dds"), test_files("dds-expected")) else {
        return;
    };
    let folder = Folder::new();
    let mut compared = 0;
    for (name, path) in files {
        let texture = Texture::load(&path).unwrap();
        // Nothing in this file says that it is a normal map; its picture was made knowing so.
        if name.contains("DXT5nm") {
            continue;
        }
        folder.write("in.dds", &std::fs::read(path).unwrap());
        let picture = &pictures.iter().find(|(stem, _)| *stem == name).unwrap().1;
        let expected = image::open(picture).unwrap().into_rgba8();
        let Shape { extent: Extent { width, height, .. }, faces, .. } = texture.shape();
        // The pictures show a cube as a cross, and a volume's first slice.
        let cells: &[_] =
            if faces == 6 { &[(2, 1), (0, 1), (1, 0), (1, 2), (1, 1), (3, 1)] } else { &[(0, 0)] };
        for (face, (x, y)) in cells.iter().enumerate() {
            folder.run(&format!("decode in.dds -o out.png --bits 8 --face {face}"));
            let ours = imageops::crop_imm(&folder.image("out.png"), 0, 0, width, height).to_image();
            let theirs =
                imageops::crop_imm(&expected, x * width, y * height, width, height).to_image();
            let difference = max_difference(&ours, &theirs, 4);
            assert!(difference <= 1, "{name}, face {face}: off by {difference}");
        }
        compared += 1;
    }
    assert!(compared >= 70, "only {compared} files were compared");
}

/// A BC4 block of one value.
fn block(value: u8) -> [u8; 8] {
    [value, 0, 0, 0, 0, 0, 0, 0]
}

#[test]
fn level_layer_and_face_pick_the_image() {
    let folder = Folder::new();
    let shape = Shape::new(Extent::new(8, 8)).with_levels(4).with_layers(3).with_faces(6);
    let mut texture = Texture::new(Format::BC4, shape).unwrap();
    texture.blocks_mut(2, 1, 4).unwrap().copy_from_slice(&block(77));
    for name in ["a.ktx2", "a.dds"] {
        texture.save(folder.path(name)).unwrap();
        folder.run(&format!("decode {name} -o out.png --level 2 --layer 1 --face 4"));
        assert_eq!(folder.image("out.png"), RgbaImage::from_pixel(2, 2, [77, 77, 77, 255].into()));
        folder.refuse(&format!("decode {name} -o no.png --layer 3"), "the last is layer 2");
    }
}

#[test]
fn orientation_is_undone() {
    let folder = Folder::new();
    let stored = folder.round_trip("sample.png", "-f bc1");
    for (orientation, expected) in [
        ("rd", stored.clone()),
        ("ru", imageops::flip_vertical(&stored)),
        ("ld", imageops::flip_horizontal(&stored)),
        ("lu", imageops::rotate180(&stored)),
    ] {
        folder
            .write("a.ktx2", &with_pair(&folder.read("trip.ktx2"), "KTXorientation", orientation));
        folder.run("decode a.ktx2 -o a.png");
        assert!(folder.image("a.png") == expected, "{orientation}");
    }
}

#[test]
fn slices_are_stacked_in_their_true_order() {
    let folder = Folder::new();
    let mut texture = Texture::new(Format::BC4, Shape::new(Extent::volume(1, 1, 3))).unwrap();
    texture.blocks_mut(0, 0, 0).unwrap().copy_from_slice([1, 2, 3].map(block).as_flattened());
    let file = texture.to_bytes(Container::Ktx2).unwrap();
    for (orientation, expected) in [("rdi", [1, 2, 3]), ("rdo", [3, 2, 1])] {
        folder.write("a.ktx2", &with_pair(&file, "KTXorientation", orientation));
        folder.run("decode a.ktx2 -o a.png");
        assert_eq!(
            folder.image("a.png").rows().flatten().map(|texel| texel[0]).collect::<Vec<_>>(),
            expected
        );
    }
}

#[test]
fn a_files_swizzle_applies_unless_overridden() {
    let folder = Folder::new();
    folder.save("in.png", flat([10, 20, 0, 255]));
    folder.run("encode in.png -o a.ktx2 -f bc5");
    folder.write("a.ktx2", &with_pair(&folder.read("a.ktx2"), "KTXswizzle", "rrrg"));
    folder.run("decode a.ktx2 -o a.png");
    assert_eq!(folder.image("a.png"), flat([10, 10, 10, 20]));
    folder.run("decode a.ktx2 -o a.png --swizzle rgba");
    assert_eq!(folder.image("a.png"), flat([10, 20, 0, 255]));
}

#[test]
fn premultiplied_srgb_is_divided_in_linear_light() {
    let folder = Folder::new();
    // 132 is 0.231 in linear light; over an alpha of 0.4 that is 0.577, or 200.
    folder.save("in.png", flat([132, 0, 0, 102]));
    folder.run("encode in.png -o a.dds -f bc3-srgb");
    let mut file = folder.read("a.dds");
    file[144] = 2;
    folder.write("a.dds", &file);
    folder.run("decode a.dds -o a.png");
    assert_eq!(folder.image("a.png"), flat([200, 0, 0, 102]));
}

#[test]
fn rules_change_the_rounding() {
    let folder = Folder::new();
    let spec = folder.round_trip("sample.png", "-f bc1");
    folder.run("decode trip.ktx2 -o other.png --rules swiftshader");
    assert_eq!(max_difference(&spec, &folder.image("other.png"), 4), 1);
}

#[test]
fn a_region_is_that_part_of_the_upright_image() {
    let folder = Folder::new();
    folder.run("encode sample.png -o plain.ktx2 -f bc7 -e 0");
    folder.write("flipped.ktx2", &with_pair(&folder.read("plain.ktx2"), "KTXorientation", "ru"));
    for name in ["plain", "flipped"] {
        folder.run(&format!("decode {name}.ktx2 -o whole.png"));
        folder.run(&format!("decode {name}.ktx2 -o part.png --region 13,22,101,7"));
        let expected = imageops::crop_imm(&folder.image("whole.png"), 13, 22, 101, 7).to_image();
        assert!(folder.image("part.png") == expected, "{name}");
    }
    folder.refuse("decode flipped.ktx2 -o bad.png --region 0,9999,1,1", "reaches outside");
    folder.refuse("decode plain.ktx2 -o bad.png --region 1,2,3", "X,Y,W,H");
    folder.refuse("decode plain.ktx2 -o bad.png --region 1,2,3,0", "at least 1");
}

#[test]
fn wide_outputs_keep_precision_and_range() {
    let folder = Folder::new();
    let save = |format, block: &[u8]| {
        let mut texture = Texture::new(format, Shape::new(Extent::new(4, 4))).unwrap();
        texture.blocks_mut(0, 0, 0).unwrap().copy_from_slice(block);
        texture.save(folder.path("in.ktx2")).unwrap();
    };
    let first_float = || {
        folder.run("decode in.ktx2 -o out.exr");
        image::open(folder.path("out.exr")).unwrap().into_rgb32f()[(0, 0)].0
    };

    // The first texel is a seventh of the way from 0 to -1.
    save(Format::BC4_SNORM, &[0, 0x81, 2, 0, 0, 0, 0, 0]);
    assert_eq!(first_float(), [-1.0 / 7.0, 0.0, 0.0]);
    folder.run("decode in.ktx2 -o out.png --bits 16");
    assert_eq!(
        image::open(folder.path("out.png")).unwrap().into_luma16()[(0, 0)].0,
        [32767 - 4681]
    );

    // Mode 3, with the greatest red.
    save(Format::BC6H, &(3_u128 | 0x3ff << 5).to_le_bytes());
    assert_eq!(first_float(), [65504.0, 0.0, 0.0]);
    let clamped = folder.command("decode in.ktx2 -o out.png").output().unwrap();
    assert!(clamped.status.success() && clamped.stderr.starts_with(b"warning: bc6h is clamped"));
    assert_eq!(folder.image("out.png")[(0, 0)].0, [255, 0, 0, 255]);
    folder.refuse("decode in.ktx2 -o bad.exr --bits 16", "holds floats");
}

#[test]
fn alpha_is_divided_out_in_the_light_that_it_was_multiplied_in() {
    let folder = Folder::new();
    folder.save("a.png", flat([128; 4]));
    let back = folder.round_trip("a.png", "-f rgba16 --usage color --premultiply");
    assert!(max_difference(&back, &flat([128; 4]), 4) <= 1);
}
