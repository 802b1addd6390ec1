//! Whole textures: `convert`, and the options of `encode` that shape them.

use image::{Rgb, Rgb32FImage, RgbaImage};
use texblock::{
    Arrangement, BuildOptions, Extent, Filter, Format, Schedule, Shape, Texture, Usage,
};

use crate::{Folder, flat, psnr};

#[test]
fn convert_touches_no_block() {
    let folder = Folder::new();
    folder.run("encode sample.png -o 0.ktx2 -f bc3-srgb -e 0 --mips --zstd 5");
    for (from, to) in
        [("0.ktx2", "1.dds"), ("1.dds", "2.pvr"), ("2.pvr", "3.ktx"), ("3.ktx", "4.bin")]
    {
        folder.run(&format!("convert {from} -o {to}"));
    }
    let shape = folder.texture("0.ktx2").shape();
    folder.run(&format!(
        "convert 4.bin --input-format bc3-srgb --raw {},{} -o 5.ktx2",
        shape.extent, shape.levels
    ));
    assert_eq!(folder.texture("5.ktx2"), folder.texture("0.ktx2"));
    assert!(folder.read("0.ktx2").len() < folder.read("5.ktx2").len());
    folder.refuse("convert 0.ktx2 -o bad.ktx2 --mips", "required");

    folder.run("convert 0.ktx2 -o again.dds -f bc1 -e 0");
    assert_eq!(
        (folder.texture("again.dds").format(), folder.texture("again.dds").shape()),
        (Format::BC1A_SRGB, shape)
    );
    folder.run("decode again.dds -o again.png");
    assert!(psnr(&folder.image("again.png"), &folder.image("sample.png"), 3) > 33.0);
}

#[test]
fn a_loss_fails_a_conversion_and_is_a_warning_when_encoding() {
    let folder = Folder::new();
    folder.save("in.png", flat([1, 2, 3, 4]));
    folder.run("encode in.png -o a.ktx2 -f bc3 --flip y --pair author=me");
    assert!(folder.run("info a.ktx2").ends_with("{\"author\":\"me\"}\n"));
    folder.refuse(
        "convert a.ktx2 -o a.dds",
        "dds cannot hold the flipped orientation or the key \"author\"",
    );
    folder.refuse("convert a.ktx2 -o a.astc --lossy", "astc cannot hold bc3");
    for line in ["convert a.ktx2 -o a.dds --lossy", "encode in.png -o a.dds -f bc3 --flip y"] {
        assert!(folder.says(line).starts_with("warning: dds cannot hold the flipped orientation"));
    }
}

#[test]
fn each_option_reaches_the_library() {
    let folder = Folder::new();
    let picture = |side, seed| {
        RgbaImage::from_fn(side, side, |x, y| {
            [x * 40, y * 40, seed, (x * y * 37 + seed) % 256].map(|it| it as u8).into()
        })
    };
    (0..6).for_each(|seed| folder.save(&format!("{seed}.png"), picture(6, seed)));
    folder.save("half.png", picture(3, 9));
    let six = "0.png 1.png 2.png 3.png 4.png 5.png";
    type Change = fn(&mut BuildOptions);
    let cases: [(&str, &str, Change); 12] = [
        ("0.png", "--usage color", |it| it.usage = Some(Usage::Color)),
        ("0.png", "--max-levels 2", |it| it.max_levels = 2),
        ("0.png", "--filter kaiser", |it| it.filter = Some(Filter::Kaiser)),
        ("0.png", "--filter lanczos --wrap", |it| {
            (it.filter, it.wrap) = (Some(Filter::Lanczos), true)
        }),
        ("0.png", "--alpha-coverage 0.7", |it| it.alpha_coverage = Some(0.7)),
        ("0.png", "--resize pow2", |it| it.resize = "8x8".parse().ok()),
        ("0.png", "--flip x", |it| it.flip[0] = true),
        ("0.png", "--premultiply", |it| it.premultiply = true),
        ("0.png", "--array", |it| it.arrangement = Some(Arrangement::Array)),
        ("0.png half.png", "--given-levels 2", |it| it.given_levels = 2),
        (six, "--cube", |it| it.arrangement = Some(Arrangement::Cube)),
        (six, "--volume", |it| it.arrangement = Some(Arrangement::Volume)),
    ];
    for (inputs, flags, change) in cases {
        folder.run(&format!("encode {inputs} -o a.ktx2 -f rgba8 --mips {flags}"));
        let sources: Vec<_> = inputs.split(' ').map(|name| folder.texture(name)).collect();
        let mut options = BuildOptions::default();
        options.mips = true;
        let build = |options: &BuildOptions| {
            Texture::build(&Vec::from_iter(&sources), Format::RGBA8, options, &Schedule::default())
                .ok()
        };
        let plain = build(&options);
        change(&mut options);
        assert!(
            build(&options) == Some(folder.texture("a.ktx2")) && build(&options) != plain,
            "{flags}"
        );
    }
}

#[test]
fn values_that_do_not_fit_are_counted() {
    let folder = Folder::new();
    folder.save(
        "in.exr",
        Rgb32FImage::from_fn(
            2,
            1,
            |x, _| Rgb([[-1.0, 2.0, 1e6], [f32::NAN, 0.5, 0.5]][x as usize]),
        ),
    );
    let nan = "warning: 1 values are NaN, and become 0\n";
    for (format, count, range) in
        [("rgb9e5", 2, "0 to 65408"), ("rgb16f", 1, "-65504 to 65504"), ("bc1", 3, "0 to 1")]
    {
        let expected = format!(
            "warning: {count} values are clamped to the {range} that {format} holds\n{nan}"
        );
        assert_eq!(folder.says(&format!("encode in.exr -o a.ktx2 -f {format}")), expected);
    }
    folder.run("encode in.exr -o a.ktx2 -f rgb32f");
}

#[test]
fn pvrtc1_that_is_not_square_gets_a_warning() {
    let folder = Folder::new();
    for (height, warns) in [(8, true), (16, false)] {
        Texture::new(Format::PVRTC1_4BPP, Shape::new(Extent::new(16, height)))
            .unwrap()
            .save(folder.path("a.ktx"))
            .unwrap();
        assert_eq!(
            folder.says("convert a.ktx -o a.pvr --container pvr2").contains("Apple devices need"),
            warns
        );
    }
}
