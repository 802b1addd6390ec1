//! What a usage implies, and which format is chosen for it.

use texblock::{
    EncodeOptions, Encoder, Extent, Format, Layout, Pixels, SampleType, Schedule, Target, Texture,
    Usage,
};

use crate::{build, image, level, options, row, source, try_build};

#[test]
fn only_a_usage_or_an_srgb_source_changes_the_colour_space() {
    let (bytes, floats) = (row(SampleType::U8, &[188_u8]), row(SampleType::F32, &[0.5_f32]));
    let colour = |source, format| build(source, format, |it| it.usage = Some(Usage::Color));
    assert_eq!(level::<u8>(&build(&floats, Format::R8_SRGB, |_| {}), 0), [128]);
    assert_eq!(level::<u8>(&colour(&floats, Format::R8), 0), [188]);
    assert_eq!(level::<f32>(&build(&bytes, Format::R32F, |_| {}), 0), [188.0 / 255.0]);

    let srgb = colour(&bytes, Format::R8);
    assert_eq!((srgb.format(), level::<u8>(&srgb, 0)), (Format::R8_SRGB, vec![188]));
    assert_eq!(build(&srgb, Format::RG8, |_| {}).format(), Format::RG8_SRGB);
    assert_eq!(build(&srgb, Format::R16, |_| {}).metadata().transfer_function, 2);
    assert!((level::<f32>(&build(&srgb, Format::R32F, |_| {}), 0)[0] - 0.503).abs() < 0.001);
    assert_eq!(build(&srgb, Format::R8, |it| it.usage = Some(Usage::Data)), bytes);

    let error =
        try_build(&[&bytes], Format::R8_SRGB, |it| it.usage = Some(Usage::Normal)).unwrap_err();
    assert!(error.to_string().contains("leave out -srgb"));
}

#[test]
fn integers_span_the_range_of_the_format() {
    let signed = build(&row(SampleType::U8, &[0_u8, 64, 127, 128, 255]), Format::R8_SNORM, |_| {});
    assert_eq!(level::<i8>(&signed, 0), [-127, -63, 0, 0, 127]);
    assert_eq!(level::<u8>(&build(&signed, Format::R8, |_| {}), 0), [0, 64, 128, 128, 255]);
    assert_eq!(
        level::<i8>(&build(&row(SampleType::F32, &[-1_f32, 0.0]), Format::R8_SNORM, |_| {}), 0),
        [-127, 0]
    );
}

/// The format, sampling swizzle and blocks that a usage gives must be those of these encoder options.
fn check(
    layout: Layout,
    format: Format,
    usage: Usage,
    expected: (Format, &str),
    change: fn(&mut EncodeOptions),
) {
    let samples: Vec<u8> =
        (0..64 * layout.channels()).map(|at| 70 + (at * at / 3 % 110) as u8).collect();
    let pixels = Pixels::new(&samples, Extent::new(8, 8), layout, SampleType::U8).unwrap();
    let texture =
        build(&Texture::from_pixels(&pixels).unwrap(), format, |it| it.usage = Some(usage));
    assert_eq!((texture.format(), &*texture.metadata().swizzle.to_string()), expected);

    let (mut options, mut blocks) = (EncodeOptions::default(), level(&texture, 0));
    change(&mut options);
    Encoder::new(expected.0, &options)
        .unwrap()
        .encode(&pixels, &mut blocks, &Schedule::default())
        .unwrap();
    assert_eq!(level::<u8>(&texture, 0), blocks, "{format} for {usage}");
}

#[test]
fn a_usage_sets_the_swizzle_and_the_error() {
    check(Layout::Rgba, Format::BC7, Usage::Color, (Format::BC7_SRGB, "rgba"), |it| {
        it.perceptual = true
    });
    check(Layout::Rgba, Format::BC7, Usage::Data, (Format::BC7, "rgba"), |_| {});
    check(Layout::Rgb, Format::BC5, Usage::Normal, (Format::BC5, "rgba"), |it| {
        it.normal_map = true
    });
    check(Layout::Rgb, Format::BC3, Usage::Normal, (Format::BC3, "ag01"), |it| {
        it.normal_map = true
    });
}

#[test]
fn the_chooser_goes_by_usage_and_channels() {
    let two = |first, second| image(2, 2, move |x, _| if x == 0 { first } else { second });
    let (opaque, grey) = (two([1, 2, 3, 255], [255; 4]), two([5, 5, 5, 255], [255; 4]));
    let (cut_out, blended) = (two([1, 2, 3, 0], [255; 4]), two([1, 2, 3, 4], [255; 4]));
    let (flow, wide) = (two([1, 2, 0, 255], [3, 4, 0, 255]), image(4, 2, |_, _| [1, 2, 3, 255]));
    let hdr = |texel: [f32; 4]| source(Extent::new(1, 1), Layout::Rgba, SampleType::F32, &texel);
    for (source, usage, expected) in [
        (&opaque, None, "bc7-srgb astc-6x6-srgb pvrtc1-4bpp-rgb-srgb"),
        (&wide, None, "bc7-srgb astc-6x6-srgb etc2-rgb-srgb"),
        (&cut_out, None, "bc7-srgb astc-4x4-srgb etc2-rgba1-srgb"),
        (&blended, None, "bc7-srgb astc-4x4-srgb pvrtc1-4bpp-srgb"),
        (&grey, Some(Usage::Data), "bc4 eac-r11 eac-r11"),
        (&flow, Some(Usage::Data), "bc5 eac-rg11 eac-rg11"),
        (&opaque, Some(Usage::Data), "bc7 astc-6x6 pvrtc1-4bpp-rgb"),
        (&opaque, Some(Usage::Normal), "bc5 astc-4x4 eac-rg11"),
        (&hdr([9.0, 1.0, 0.0, 1.0]), None, "bc6h rgb9e5 rgb9e5"),
        (&hdr([9.0, -1.0, 0.0, 1.0]), None, "bc6h-signed rgba16f rgba16f"),
        (&hdr([9.0, 1.0, 0.0, 0.5]), None, "rgba16f rgba16f rgba16f"),
    ] {
        let choose = |target: Target| {
            Format::choose(&[source], &options(|it| it.usage = usage), &target.formats())
        };
        let chosen =
            [Target::Desktop, Target::Mobile, Target::AppleA7].map(|it| choose(it).unwrap().name());
        assert_eq!(chosen.join(" "), expected);
    }
    let among = |supported| Format::choose(&[&blended], &options(|_| {}), supported);
    assert_eq!(among(&[Format::BC1_SRGB, Format::BC3_SRGB]).unwrap(), Format::BC3_SRGB);
    assert!(among(&[Format::BC1_SRGB]).unwrap_err().to_string().contains("rgba8-srgb would"));
}

#[test]
fn srgb_becomes_linear_over_the_whole_range_of_a_signed_format() {
    let srgb = build(&row(SampleType::U8, &[0_u8, 188, 255]), Format::R8_SRGB, |_| ());
    let signed = build(&srgb, Format::R8_SNORM, |_| ());
    assert_eq!((signed.format(), level::<i8>(&signed, 0)), (Format::R8_SNORM, vec![-127, 1, 127]));
}

#[test]
fn colour_keeps_its_precision_in_floats() {
    let close = row(SampleType::U16, &[60004_u16, 60008]);
    let floats = build(&close, Format::R32F, |it| it.usage = Some(Usage::Color));
    assert!(level::<f32>(&floats, 0).is_sorted_by(|a, b| a < b));
}

#[test]
fn every_source_has_a_say() {
    let (grey, colour) = (row(SampleType::U8, &[9_u8]), image(1, 1, |_, _| [10, 120, 240, 255]));
    let data = try_build(&[&grey, &colour], Format::ASTC_4X4, |it| it.usage = Some(Usage::Data));
    assert_eq!(data.unwrap().metadata().swizzle, Default::default());

    let srgb = build(&grey, Format::R8_SRGB, |_| ());
    let mixed = try_build(&[&grey, &srgb], Format::R32F, |_| ()).unwrap_err();
    assert!(mixed.to_string().contains("only one is sRGB"));
}

#[test]
fn a_nan_does_not_hide_other_errors() {
    let source = row(SampleType::F32, &[f32::NAN, -1.0, 0.137, 1.0]);
    let (formats, schedule) = ([Format::R8_SNORM, Format::R16_SNORM], Schedule::default());
    let smallest = Format::smallest(&[&source], &options(|_| ()), &formats, 80.0, &schedule);
    assert_eq!(smallest.unwrap(), Format::R16_SNORM);
}

#[test]
fn normals_are_scored_rightly_in_an_unsigned_hdr_format() {
    let (flat, normal) = (image(4, 4, |_, _| [128, 128, 255, 255]), Some(Usage::Normal));
    let (options, schedule) = (options(|it| it.usage = normal), Schedule::default());
    let smallest = Format::smallest(&[&flat], &options, &[Format::BC6H], 40.0, &schedule);
    assert_eq!(smallest.unwrap(), Format::BC6H);
}
