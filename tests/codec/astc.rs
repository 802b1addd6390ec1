//! What the ASTC encoder promises, beyond its PSNR floors.

use std::collections::BTreeSet;

use half::f16;
use texblock::{DecodeMode, Effort, EncodeOptions, Extent, Format, Layout, Pixels, SampleType};

use crate::support::{Rgba, decode, efforts, encode, features, has, noise, options, settings};

const SOME: [Format; 3] = [Format::ASTC_4X4, Format::ASTC_6X6_SRGB, Format::ASTC_10X8];

/// RGBA floats after the encoder and the decoder.
fn floats_through(
    format: Format,
    options: &EncodeOptions,
    extent: Extent,
    texels: &[[f32; 4]],
) -> Vec<[f32; 4]> {
    let pixels = Pixels::new(bytemuck::cast_slice(texels), extent, Layout::Rgba, SampleType::F32);
    decode(format, &encode(format, options, &pixels.unwrap()), extent, SampleType::F32)
}

/// A scene whose colours span 10 stops.
fn hdr_scene(width: usize, height: usize) -> Vec<[f32; 4]> {
    let light = |[r, g, b, a]: [u8; 4]| {
        let [r, g, b] = [r, g, b].map(|value| (f32::from(value) / 25.5 - 4.0).exp2());
        [r, g, b, f32::from(a) / 255.0]
    };
    Rgba::scene(width, height).texels.into_iter().map(light).collect()
}

/// The root of the mean squared difference in some channels, after `scale`.
fn rms(a: &[[f32; 4]], b: &[[f32; 4]], channels: &[usize], scale: fn(f32) -> f32) -> f32 {
    let misses =
        a.iter().zip(b).flat_map(|(a, b)| channels.iter().map(|&c| scale(a[c]) - scale(b[c])));
    (misses.map(|miss| miss * miss).sum::<f32>() / (a.len() * channels.len()) as f32).sqrt()
}

#[test]
fn every_format_draws_smooth_volumes_of_any_size() {
    let formats = Format::all().filter(|format| format.name().starts_with("astc"));
    for (format, effort) in formats.zip(efforts().cycle()) {
        for extent in [Extent::new(1, 1), Extent::new(37, 1), Extent::volume(14, 13, 7)] {
            let Extent { width, height, depth } = extent;
            let texel = |at: u32| {
                let [x, y, z] = [at % width, at / width % height, at / width / height];
                [0.2, 0.3, 0.4, 0.5].map(|base| base + (2 * x + y + 3 * z) as f32 / 255.0)
            };
            let texels: Vec<_> = (0..width * height * depth).map(texel).collect();
            let decoded = floats_through(format, &options(effort), extent, &texels);
            let error = 255.0 * rms(&texels, &decoded, &[0, 1, 2, 3], |value| value);
            assert!(error < 2.0, "{format} {effort:?} {extent}: {error}");
        }
    }
}

#[test]
fn every_format_finds_a_legal_block_for_noise() {
    let image = Rgba::from_fn(24, 24, |x, y| [0, 1, 2, 3].map(|c| noise([x, y, c])));
    let volume = Pixels::new(
        image.texels.as_flattened(),
        Extent::volume(12, 12, 4),
        Layout::Rgba,
        SampleType::U8,
    );
    for format in Format::all().filter(|format| format.name().starts_with("astc")) {
        for effort in [Effort::REALTIME, Effort::NORMAL] {
            assert!(!features(format, &options(effort), volume.as_ref().unwrap()).is_empty());
        }
    }
}

#[test]
fn flat_colours_are_exact() {
    for (format, effort) in settings(&SOME) {
        let width = format.block_extent().width as usize;
        let image = Rgba::from_fn(width * 256, 3, |x, _| {
            [1, 37, 101, 171].map(|step| (x / width * step) as u8)
        });
        assert!(image.through(format, &options(effort)) == image, "{format} {effort:?}");
    }
}

#[test]
fn opaque_clear_and_grey_stay_so() {
    for (format, effort) in settings(&SOME) {
        for (alpha, weight) in [(255, 1.0), (0, 1.0), (0, 0.0)] {
            let (mut image, mut options) = (Rgba::scene(48, 24), options(effort));
            image.texels.iter_mut().for_each(|texel| texel[3] = alpha);
            options.weights[3] = weight;
            assert_eq!(
                image.through(format, &options).error(&image, 3..4),
                0.0,
                "{format} {effort:?}"
            );
        }
        let mut options = options(effort);
        options.swizzle = "rrra".parse().unwrap();
        let decoded = Rgba::scene(48, 24).through(format, &options).texels;
        assert!(decoded.iter().all(|&[r, g, b, _]| r == g && g == b), "{format} {effort:?}");
    }
}

#[test]
fn smooth_gradients_do_not_band() {
    let image = Rgba::from_fn(240, 24, |x, y| {
        [x, 255 - x / 2, 60 + (x + y) / 4, 255].map(|value| value as u8)
    });
    for (format, effort) in settings(&SOME) {
        let decoded = image.through(format, &options(effort)).texels;
        let pairs = image.texels.as_flattened().iter().zip(decoded.as_flattened());
        let worst = pairs.map(|(a, b)| a.abs_diff(*b)).max();
        assert!(worst <= Some(2), "{format} {effort:?}: off by {worst:?}");
    }
}

#[test]
fn real_time_holds_every_short_step_exactly() {
    // Red takes every base and every step. Green steps with it, or across it, on a second plane.
    for across in [false, true] {
        let image = Rgba::from_fn(4 * 256, 4 * 55, |x, y| {
            let [right, lower] = [x, y].map(|at| i32::from(at % 4 > 1));
            let base = (x / 4) as i32;
            let step = (base + (y / 4) as i32 - 27).clamp(0, 255) - base;
            let green = 100 + step.abs() * if across { lower } else { right };
            [(base + step * right) as u8, green as u8, 7, 255]
        });
        assert!(image.through(Format::ASTC_4X4, &options(Effort::REALTIME)) == image, "{across}");
    }
}

#[test]
fn real_time_gives_grey_32_levels() {
    for alpha_is_grey in [false, true] {
        let image = Rgba::from_fn(64, 64, |x, y| {
            let grey = 60 + noise([x, y, 0]) / 2;
            [grey, grey, grey, if alpha_is_grey { grey } else { 255 }]
        });
        let error = image.through(Format::ASTC_4X4, &options(Effort::REALTIME)).error(&image, 0..3);
        // 16 levels leave about 4.6.
        assert!(error < 2.5, "{alpha_is_grey}: {error}");
    }
}

#[test]
fn real_time_splits_the_edge_of_a_sprite() {
    // Beside a hidden magenta lie shades of green, which no line joins to it. The last batch is short.
    let image = Rgba::from_fn(4 * 37, 16, |x, y| {
        let (shade, across) = (noise([x, y, 0]) / 2, if x / 4 % 2 == 0 { x } else { y });
        let hidden = x / 4 % 3 > 0 && (across % 4 < 2) == (y < 8);
        if hidden { [255, 0, 255, 0] } else { [shade / 2, 100 + shade, shade / 4, 255] }
    });
    let decoded = image.through(Format::ASTC_4X4, &options(Effort::REALTIME));
    let error = decoded.error(&image, 0..3);
    // One partition leaves about 74.
    assert!(error < 16.0, "{error}");
    assert_eq!(decoded.error(&image, 3..4), 0.0);
}

#[test]
fn real_time_gives_the_alpha_of_glyphs_8_levels_apart_from_their_ink() {
    let image = Rgba::from_fn(64, 32, |x, y| match noise([x, y, 0]) {
        ..80 => [0; 4],
        _ => [255, 255, 255, noise([x, y, 1])],
    });
    let decoded = image.through(Format::ASTC_4X4, &options(Effort::REALTIME));
    let error = decoded.error(&image, 3..4);
    // With 4 levels it is about 245.
    assert!(error < 65.0, "{error}");
    assert_eq!(decoded.error(&image, 0..3), 0.0);
}

#[test]
fn one_odd_texel_does_not_shift_the_flat_channels() {
    let image = Rgba::from_fn(4 * 256, 4, |x, y| {
        [(x / 4) as u8, 250 + u8::from((x % 4, y) == (1, 0)), 255, 255]
    });
    for effort in efforts() {
        let error = image.through(Format::ASTC_4X4, &options(effort)).error(&image, 0..1);
        assert_eq!(error, 0.0, "{effort:?}");
    }
}

#[test]
fn coarse_offsets_do_not_spoil_a_block() {
    // Two partitions leave so few levels that none holds green's offset and the top bit of its base.
    let channels = [
        [99, 99, 99, 99, 100, 100, 100, 100, 105, 104, 102, 102, 103, 110, 105, 92],
        [99, 99, 99, 99, 99, 99, 99, 99, 102, 100, 98, 98, 95, 102, 96, 87],
        [99, 99, 99, 99, 94, 94, 96, 94, 93, 93, 92, 92, 80, 87, 84, 71],
        [255; 16],
    ];
    let image = Rgba::from_fn(4, 4, |x, y| channels.map(|channel| channel[4 * y + x]));
    for effort in efforts() {
        let error = image.through(Format::ASTC_4X4, &options(effort)).error(&image, 0..3);
        assert!(error < 16.0, "{effort:?}: {error}");
    }
}

#[test]
fn real_time_grey_uses_its_32_levels_where_they_lie() {
    let image = Rgba::from_fn(64, 32, |x, y| [noise([x, y, 0]); 4]).opaque();
    let error = image.through(Format::ASTC_4X4, &options(Effort::REALTIME)).error(&image, 0..3);
    assert!(error < 6.5, "{error}");
}

#[test]
fn few_channels_take_short_endpoint_modes() {
    let image = Rgba::scene(48, 48);
    for (swizzle, longest) in [("rrr1", 0), ("rrrg", 5), ("rgb1", 9)] {
        for (format, effort) in settings(&SOME[..2]) {
            let mut options = options(effort);
            options.swizzle = swizzle.parse().unwrap();
            let found = features(format, &options, &image.pixels());
            let last = (0..16).rfind(|&mode| has(&found, "endpoint format and levels", mode));
            assert!(last.unwrap() <= longest, "{format} {effort:?} {swizzle}: {found:?}");
        }
    }
}

#[test]
fn every_kind_of_encoding_is_used() {
    let (scene, mut found) = (Rgba::scene(96, 96), BTreeSet::new());
    let light = hdr_scene(96, 48);
    let light = Pixels::new(
        bytemuck::cast_slice(&light),
        Extent::new(96, 48),
        Layout::Rgba,
        SampleType::F32,
    )
    .unwrap();
    for (swizzle, hdr_alpha) in
        [("rgba", false), ("rgbr", true), ("rgb1", false), ("rrrg", false), ("rrr1", false)]
    {
        let mut options = options(Effort::HIGH);
        (options.swizzle, options.hdr_alpha) = (swizzle.parse().unwrap(), hdr_alpha);
        found.extend(features(Format::ASTC_6X6, &options, &scene.pixels()));
        found.extend(features(Format::ASTC_5X4_HDR, &options, &light));
    }
    // Mode 0 always has room for whole bytes, so mode 1 would gain nothing over it.
    for mode in (0..16).filter(|&mode| mode != 1) {
        assert!(has(&found, "endpoint format and levels", mode), "no mode {mode}");
    }
    assert!((2..=4).all(|count| has(&found, "partition count and seed", count)));
    assert!((1..=2).all(|count| has(&found, "partition count and second plane", count)));
}

#[test]
fn hdr_reaches_its_floors() {
    /// The error in stops at each effort.
    const CEILINGS: [f32; 10] = [0.56, 0.5, 0.34, 0.32, 0.29, 0.28, 0.26, 0.258, 0.25, 0.242];
    let (extent, texels) = (Extent::new(96, 96), hdr_scene(96, 96));
    let error = |effort| {
        let mut options = options(effort);
        let decoded = floats_through(Format::ASTC_6X6_HDR, &options, extent, &texels);
        assert!(rms(&texels, &decoded, &[3], |alpha| alpha) < 0.1, "{effort:?}");
        options.swizzle = "rgb1".parse().unwrap();
        let decoded = floats_through(Format::ASTC_6X6_HDR, &options, extent, &texels);
        rms(&texels, &decoded, &[0, 1, 2], f32::log2)
    };
    let errors: Vec<_> = efforts().map(error).collect();
    assert!(errors.is_sorted_by(|a, b| a >= b), "{errors:.3?}");
    assert!(errors.iter().zip(CEILINGS).all(|(&error, ceiling)| error <= ceiling), "{errors:.3?}");
}

#[test]
fn hdr_clamps_what_it_cannot_hold_and_keeps_alpha_above_1() {
    let wild = [f32::NAN, f32::NEG_INFINITY, -3.0, 1e9, f32::INFINITY, 0.25, 0.5, 0.75];
    let tame = [0.0, 0.0, 0.0, 65504.0, 65504.0, 0.25, 0.5, 0.75];
    let bright: Vec<_> = (0..16).map(|at| [1.0, 2.0, 3.0, 40.0 + at as f32]).collect();
    for options in efforts().map(options) {
        let through = |texels: &[[f32; 4]]| {
            floats_through(Format::ASTC_4X4_HDR, &options, Extent::new(4, 4), texels)
        };
        let [wild, tame] = [wild, tame].map(|samples| through(samples.repeat(8).as_chunks().0));
        assert_eq!(wild, tame);
        assert!(tame.as_flattened().iter().all(|value| (0.0..=65504.0).contains(value)));
        assert!(rms(&bright, &through(&bright), &[3], f32::log2) < 0.03);
        let flat = [[0.1, 70.0, 65504.0, 1.0].map(|value| f16::from_f32(value).to_f32()); 16];
        assert_eq!(through(&flat), flat);
    }
}

#[test]
fn wide_input_keeps_its_precision_unless_bytes_are_aimed_at() {
    // A ramp so gentle that bytes would make it stairs, which are off by 0.29 of a level.
    let texel = |at: usize| [0.1 + (at % 64 * 31 + at / 64 * 17) as f32 / 65535.0; 4];
    let (extent, texels) = (Extent::new(64, 4), Vec::from_iter((0..256).map(texel)));
    for effort in efforts() {
        let [auto, bytes] = [DecodeMode::Auto, DecodeMode::Unorm8].map(|mode| {
            let mut options = options(effort);
            options.decode_mode = mode;
            255.0
                * rms(
                    &texels,
                    &floats_through(Format::ASTC_4X4, &options, extent, &texels),
                    &[0],
                    |v| v,
                )
        });
        // Many blocks give the same stairs as bytes, and as floats some lie a little nearer the ramp.
        assert!(auto < 0.21 && bytes > 0.24, "{effort:?}: {auto} and {bytes}");
    }
}

#[test]
fn alpha_weighting_moves_error_to_hidden_colour() {
    let mut image = Rgba::scene(64, 64);
    image.texels.iter_mut().for_each(|texel| texel[3] /= 4);
    for (format, effort) in settings(&SOME[..1]) {
        let mut weighted = options(effort);
        weighted.alpha_weighted = true;
        let [plain, weighted] = [options(effort), weighted]
            .map(|options| image.through(format, &options).error(&image, 3..4));
        assert!(weighted < 0.7 * plain, "{effort:?}: {weighted} and {plain}");
    }
}

#[test]
fn threads_give_the_same_bytes() {
    let image = Rgba::scene(301, 250);
    for (format, effort) in
        [(Format::ASTC_4X4, 0), (Format::ASTC_4X4, 5), (Format::ASTC_6X6, 1), (Format::ASTC_8X6, 4)]
    {
        let encoder =
            texblock::Encoder::new(format, &options(Effort::new(effort).unwrap())).unwrap();
        let [mut whole, mut by_rows] =
            [(); 2].map(|()| vec![0; format.level_size(image.extent()).unwrap()]);
        encoder.encode(&image.pixels(), &mut whole, &texblock::Schedule::threads(3)).unwrap();
        for (row, blocks) in
            by_rows.chunks_mut(format.row_pitch(image.extent()).unwrap()).enumerate()
        {
            encoder.encode_rows(&image.pixels(), row..row + 1, blocks).unwrap();
        }
        assert!(whole == by_rows, "{format}");
    }
}
