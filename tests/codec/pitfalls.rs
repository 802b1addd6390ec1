//! Inputs that other encoders have got wrong, at every effort.

use texblock::{Effort, Extent, Format, Layout, Pixels, SampleType};

use crate::support::{Rgba, UNSIGNED, decode, efforts, encode, noise, options, settings};

const WITH_ALPHA: [Format; 6] =
    [Format::BC1A, Format::BC2, Format::BC3, Format::BC7, Format::ETC2_RGBA1, Format::ETC2_RGBA];

#[test]
fn opaque_stays_opaque() {
    // The black patches tempt BC1 to use its transparent entry, and BC7 to use even p-bits.
    let mut image = Rgba::scene(96, 64).opaque();
    image.texels.iter_mut().step_by(5).take(600).for_each(|texel| *texel = [0, 0, 0, 255]);
    for (format, effort) in settings(&UNSIGNED) {
        let decoded = image.through(format, &options(effort));
        assert!(decoded.texels.iter().all(|texel| texel[3] == 255), "{format} {effort:?}");
    }
}

#[test]
fn transparent_stays_transparent_even_when_alpha_has_no_weight() {
    let mut image = Rgba::scene(96, 64);
    image.texels.iter_mut().for_each(|texel| texel[3] = 0);
    for (format, effort) in settings(&WITH_ALPHA) {
        for weight in [1.0, 0.0] {
            let mut options = options(effort);
            options.weights[3] = weight;
            let decoded = image.through(format, &options);
            assert!(decoded.texels.iter().all(|texel| texel[3] == 0), "{format} {effort:?}");
            // Where alpha has bits of its own it may be data, and the colour under it matters.
            let opaque = image.clone().opaque().through(format, &options).error(&image, 0..3);
            // BC7's modes with the most subsets have no alpha.
            let limit = opaque * if format == Format::BC7 { 5.0 } else { 1.0 };
            assert!(
                format.block_bytes() == 8 || decoded.error(&image, 0..3) <= limit,
                "{format} {effort:?}"
            );
        }
    }
}

#[test]
fn flat_colours_are_exact_where_the_format_can_be() {
    let image = Rgba::flat_colours();
    for (format, channels) in [
        (Format::BC3, 3..4),
        (Format::BC4, 0..1),
        (Format::BC5, 0..2),
        (Format::BC7, 0..4),
        (Format::ETC2_RGBA, 3..4),
        (Format::EAC_RG11, 0..2),
    ] {
        for effort in efforts() {
            let error = image.through(format, &options(effort)).error(&image, channels.clone());
            assert_eq!(error, 0.0, "{format} {effort:?}");
        }
    }
}

#[test]
fn flat_colours_get_the_best_bc1_value() {
    // The least squared error over all entries of palettes with so many steps.
    let least = |texel: [u8; 4], steps: u32| {
        let channels = [31, 63, 31].into_iter().zip(texel).map(|(max, value)| {
            let whole = steps * max;
            let values = (0..=whole).map(|parts| (2 * 255 * parts + whole) / (2 * whole));
            values.map(|entry| entry.abs_diff(value.into()).pow(2)).min().unwrap()
        });
        channels.sum::<u32>()
    };
    let image = Rgba::flat_colours().opaque();
    for (format, effort) in settings(&[Format::BC1, Format::BC1A, Format::BC2, Format::BC3]) {
        let halves = format.block_bytes() == 8;
        for (&texel, decoded) in
            image.texels.iter().zip(image.through(format, &options(effort)).texels)
        {
            let error: u32 = (0..3).map(|c| u32::from(texel[c].abs_diff(decoded[c])).pow(2)).sum();
            let best = least(texel, 3).min(if halves { least(texel, 2) } else { u32::MAX });
            assert_eq!(error, best, "{format} {effort:?} {texel:?}");
        }
    }
}

#[test]
fn greys_do_not_turn_green() {
    let flat = Rgba::from_fn(4 * 256, 4, |x, _| [(x / 4) as u8; 4]).opaque();
    let ramp = Rgba::from_fn(256, 16, |x, y| [(x + y / 4).min(255) as u8; 4]).opaque();
    for effort in efforts() {
        for (image, limit) in [(&flat, 2), (&ramp, 4)] {
            let decoded = image.through(Format::BC1, &options(effort)).texels;
            let tints = || decoded.iter().map(|texel| i32::from(texel[1]) - i32::from(texel[0]));
            assert!(tints().all(|tint| tint.abs() <= limit), "{effort:?}: {:?}", tints().max());
            assert!(tints().sum::<i32>().abs() < decoded.len() as i32 / 4, "{effort:?}");
        }
    }
}

#[test]
fn smooth_gradients_do_not_band() {
    let image = Rgba::from_fn(256, 64, |x, y| {
        [x, 255 - x / 2, 60 + (x + y) / 4, 255].map(|value| value as u8)
    });
    for (format, limit) in [
        (Format::BC1, 4),
        (Format::BC3, 4),
        (Format::BC4, 0),
        (Format::BC5, 0),
        (Format::BC7, 2),
        (Format::ETC2_RGB, 5),
        (Format::EAC_RG11, 1),
    ] {
        for effort in efforts() {
            let decoded = image.through(format, &options(effort));
            let pairs = image.texels.iter().zip(&decoded.texels);
            let worst =
                pairs.flat_map(|(a, b)| (0..format.channels()).map(|c| a[c].abs_diff(b[c]))).max();
            assert!(worst <= Some(limit), "{format} {effort:?}: off by {worst:?}");
        }
    }
}

#[test]
fn a_gradient_of_one_level_keeps_its_even_values() {
    let image = Rgba::from_fn(256, 4, |x, _| [(100 + (x + 2) / 4) as u8, 90, 40, 255]);
    for (format, effort) in settings(&[Format::BC7, Format::ASTC_4X4]) {
        let error = image.through(format, &options(effort)).error(&image, 0..3);
        assert!(error < 0.1, "{format} {effort:?}: {error}");
    }
}

#[test]
fn more_effort_keeps_a_gentle_gradient_exact() {
    let image = Rgba::from_fn(256, 4, |x, _| [21 + x as u8 / 2, 61 + x as u8 / 2, 121, 255]);
    for effort in efforts() {
        let error = image.through(Format::BC7, &options(effort)).error(&image, 0..3);
        assert_eq!(error, 0.0, "{effort:?}");
    }
}

#[test]
fn scanlines_get_a_partition_each() {
    let image = Rgba::from_fn(16, 16, |x, y| {
        let ramp = 12 * x as u8;
        [[200, ramp, ramp, 255], [ramp, ramp, 200, 255]][y % 2]
    });
    for effort in efforts().skip(1) {
        let error = image.through(Format::ASTC_4X4, &options(effort)).error(&image, 0..3);
        assert!(error < 2.0, "{effort:?}: {error}");
    }
}

#[test]
fn the_edge_of_a_cut_out_keeps_its_clear_and_opaque_texels() {
    let alpha = |x: usize, y: usize| [0, 128, 255][((x + y) % 24).clamp(10, 12) - 10];
    let image = Rgba::from_fn(24, 12, |x, y| [0, 0, 0, alpha(x, y)]);
    for (format, effort) in settings(&[Format::BC3, Format::ASTC_6X6]) {
        let decoded = image.through(format, &options(effort));
        for (before, after) in image.texels.iter().zip(decoded.texels) {
            assert!(before[3] == 128 || before[3] == after[3], "{format} {effort:?}: {after:?}");
        }
    }
}

#[test]
fn a_mask_of_two_values_is_exact() {
    let image = Rgba::from_fn(64, 8, |x, y| [[10, 250][usize::from(noise([x, y, 0]) & 1)]; 4]);
    for (format, effort) in settings(&[Format::BC4, Format::BC5]) {
        let error = image.through(format, &options(effort)).error(&image, 0..format.channels());
        assert_eq!(error, 0.0, "{format} {effort:?}");
    }
}

#[test]
fn real_time_bc4_keeps_the_ends_of_an_upright_edge() {
    let image = Rgba::from_fn(64, 8, |x, _| [[47, 82, 98, 108][x % 4] + 9 * (x / 4) as u8; 4]);
    let decoded = image.through(Format::BC4, &options(Effort::REALTIME));
    for at in (0..image.texels.len()).filter(|at| matches!(at % 4, 0 | 3)) {
        assert_eq!(decoded.texels[at][0], image.texels[at][0], "texel {at}");
    }
}

#[test]
fn a_white_sprite_on_clear_black_is_exact() {
    let image = Rgba::from_fn(64, 8, |x, y| [255 * (noise([x, y, 0]) & 1); 4]);
    for (format, effort) in settings(&[Format::BC2, Format::BC3]) {
        let error = image.through(format, &options(effort)).error(&image, 0..4);
        assert_eq!(error, 0.0, "{format} {effort:?}");
    }
}

#[test]
fn line_art_keeps_its_black() {
    // An opaque block of BC7's mode 6 has only odd endpoints.
    let inks = [[0, 0, 0, 255], [0, 0, 255, 255], [255, 0, 0, 255], [0, 255, 255, 255]];
    let image =
        Rgba::from_fn(64, 8, |x, y| if noise([x, y, 0]) < 80 { inks[x / 16] } else { [255; 4] });
    for (format, effort) in settings(&[Format::BC7]) {
        let error = image.through(format, &options(effort)).error(&image, 0..4);
        assert_eq!(error, 0.0, "{effort:?}");
    }
}

#[test]
fn a_flat_subset_is_finer_than_its_endpoints() {
    // Effort 1 draws these in BC7's mode 1, whose endpoints are 4 levels apart.
    let image = Rgba::from_fn(256, 4, |x, y| match y {
        0 | 1 => [0, 1, 2, 3].map(|c| if c < 3 { 30 + noise([x / 4, c, 0]) % 40 } else { 255 }),
        _ => [250, 100 + 40 * (x % 4) as u8, 20, 255],
    });
    let decoded = image.through(Format::BC7, &options(Effort::new(1).unwrap()));
    let flat = |image: &Rgba| Rgba::from_fn(256, 2, |x, y| image.texels[256 * y + x]);
    let error = flat(&decoded).error(&flat(&image), 0..3);
    assert!(error < 0.5, "{error}");
}

#[test]
fn real_time_bc4_keeps_a_flat_area_beside_an_edge() {
    let image = Rgba::from_fn(4, 4, |x, y| [if y == 0 { [24, 69, 115, 148][x] } else { 12 }; 4]);
    let decoded = image.through(Format::BC4, &options(Effort::REALTIME));
    assert!(decoded.texels[4..].iter().all(|texel| texel[0] == 12));
}

#[test]
fn a_cut_out_leaves_the_colour_its_own_line() {
    let on = |x, y, k| noise([x, y, k]) & 1;
    let image = Rgba::from_fn(64, 8, |x, y| [16 * on(x, y, 0), 0, 0, 255 * on(x, y, 1)]);
    for (format, effort) in settings(&[Format::BC7, Format::ASTC_4X4]) {
        let error = image.through(format, &options(effort)).error(&image, 0..4);
        assert!(error < 0.5, "{format} {effort:?}: {error}");
    }
}

#[test]
fn opposed_channels_are_not_taken_for_grey() {
    // Red against green is at right angles to the grey axis, where a fixed first guess would stall.
    let image = Rgba::from_fn(16, 4, |x, y| {
        let on = 255 * u8::from(noise([x, y, 0]) > 127);
        [[on, !on, 0, 255], [0, on, !on, 255], [on, 0, !on, 255], [on, !on, on, 255]][x / 4]
    });
    for (format, effort) in settings(&[Format::BC1, Format::BC7]) {
        assert!(
            image.through(format, &options(effort)).error(&image, 0..3) <= 1.0,
            "{format} {effort:?}"
        );
    }
}

#[test]
fn any_size_encodes_and_padding_spoils_nothing() {
    for (width, height) in [(1, 1), (2, 2), (3, 3), (256, 1), (1, 37), (5, 6), (131, 7), (2049, 5)]
    {
        // Two greys that are close, so that padding with any other colour would show.
        let image = Rgba::from_fn(width, height, |x, y| {
            [[198; 4], [206; 4]][usize::from(noise([x, y, 0]) > 127)]
        })
        .opaque();
        for (format, effort) in settings(&UNSIGNED) {
            let error = image.through(format, &options(effort)).error(&image, 0..format.channels());
            // ETC's two greys are a table's modifiers apart.
            let limit = if format.name().starts_with("etc") { 5.0 } else { 2.5 };
            assert!(error < limit, "{format} {effort:?} {width}x{height}: {error}");
        }
    }
}

#[test]
fn sixteen_bits_keep_their_precision() {
    // A ramp so gentle that 8-bit input would make it stairs, which are off by 0.29 of a level.
    let extent = Extent::new(256, 4);
    for (format, sample_type, start, level) in [
        (Format::BC4, SampleType::U16, 30000, 257.0),
        (Format::BC4_SNORM, SampleType::I16, -9000, 258.0),
        (Format::EAC_R11, SampleType::U16, 30000, 257.0),
        (Format::EAC_R11_SNORM, SampleType::I16, -9000, 258.0),
    ] {
        let samples: Vec<i16> =
            (0..1024).map(|at| (start + at % 256 * 31 + at / 256 * 17) as i16).collect();
        let pixels =
            Pixels::new(bytemuck::cast_slice(&samples), extent, Layout::R, sample_type).unwrap();
        for effort in efforts() {
            let decoded = decode::<i16>(
                format,
                &encode(format, &options(effort), &pixels),
                extent,
                sample_type,
            );
            let squares =
                samples.iter().zip(decoded).map(|(&a, b)| f64::from(a.wrapping_sub(b[0])).powi(2));
            let error = (squares.sum::<f64>() / 1024.0).sqrt() / level;
            // EAC has only 11 bits.
            let limit = if format.name().starts_with("eac") { 0.1 } else { 0.08 };
            assert!(error < limit, "{format} {effort:?}: off by {error} of a level");
        }
    }
}

#[test]
fn signed_formats_keep_the_whole_range_and_never_store_minus_128() {
    let image = Rgba::scene(64, 64);
    let signed = Rgba::from_fn(64, 64, |x, y| image.texels[64 * y + x].map(|value| value ^ 0x80));
    let pixels =
        Pixels::new(signed.texels.as_flattened(), signed.extent(), Layout::Rgba, SampleType::I8)
            .unwrap();
    for (format, twin) in [(Format::BC4_SNORM, Format::BC4), (Format::BC5_SNORM, Format::BC5)] {
        for effort in efforts() {
            let blocks = encode(format, &options(effort), &pixels);
            assert!(blocks.chunks(8).all(|part| !part[..2].contains(&0x80)));
            let mut decoded = crate::support::decode_with_bcdec(format, &blocks, signed.extent());
            decoded.texels.iter_mut().for_each(|texel| *texel = texel.map(|value| value ^ 0x80));
            let channels = 0..format.channels();
            let unsigned = image.through(twin, &options(effort)).error(&image, channels.clone());
            assert!(decoded.error(&image, channels) < unsigned * 1.05 + 0.2, "{format} {effort:?}");
        }
    }
}

#[test]
fn floats_out_of_range_are_clamped_and_harm_no_neighbour() {
    let wild = [f32::NAN, f32::NEG_INFINITY, -3.0, 7.0, f32::INFINITY, 0.25, 0.5, 0.75].repeat(8);
    let tame = [0.0_f32, 0.0, 0.0, 1.0, 1.0, 0.25, 0.5, 0.75].repeat(8);
    for (format, effort) in settings(&UNSIGNED) {
        let [wild, tame] = [&wild, &tame].map(|samples| {
            let pixels = Pixels::new(
                bytemuck::cast_slice(samples),
                Extent::new(4, 4),
                Layout::Rgba,
                SampleType::F32,
            );
            encode(format, &options(effort), &pixels.unwrap())
        });
        assert_eq!(wild, tame, "{format} {effort:?}");
    }
}
