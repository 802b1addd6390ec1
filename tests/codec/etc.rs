//! What the ETC and EAC encoders promise, beyond their floors and the pitfalls of all formats.

use texblock::{DecodeMode, Effort, Format, Layout, Pixels, SampleType};

use crate::support::{Rgba, decode, efforts, encode, features, has, noise, options, settings};

#[test]
fn etc2_uses_all_five_modes_and_etc1_only_its_own() {
    let image = Rgba::scene(96, 96).opaque();
    let found = features(Format::ETC2_RGB, &options(Effort::NORMAL), &image.pixels());
    assert!((0..5).all(|mode| has(&found, "mode, opacity and tables", mode)), "{found:?}");
    for effort in efforts() {
        // An ETC1 block that overflows is illegal, which `features` checks.
        assert!(has(
            &features(Format::ETC1, &options(effort), &image.pixels()),
            "mode, opacity and tables",
            1
        ));
    }
}

#[test]
fn etc2_keeps_a_slanted_edge_between_two_hues() {
    // Red and green have the same luma, and no halving of a block parts them.
    let image =
        Rgba::from_fn(16, 16, |x, y| if x > y { [255, 0, 0, 255] } else { [0, 255, 0, 255] });
    for effort in efforts() {
        let error = image.through(Format::ETC2_RGB, &options(effort)).error(&image, 0..3);
        assert!(error < 1.0, "{effort:?}: {error}");
    }
}

#[test]
fn etc2_keeps_a_dull_sprite_apart_from_the_white_that_hides_around_it() {
    let image = Rgba::from_fn(64, 64, |x, y| match (x + 2 * y) % 7 {
        shade @ 0..3 => [70 + 9 * shade, 115 + 9 * shade, 80 + 9 * shade, 255].map(|v| v as u8),
        _ => [255, 255, 255, 0],
    });
    for effort in efforts() {
        let error = image.through(Format::ETC2_RGBA, &options(effort)).error(&image, 0..4);
        assert!(error < 20.0, "{effort:?}: {error}");
    }
}

#[test]
fn real_time_alpha_keeps_short_ranges_and_its_extremes() {
    let through = |image: &Rgba| image.through(Format::ETC2_RGBA, &options(Effort::REALTIME));
    let short = Rgba::from_fn(4 * 251, 4, |x, y| [0, 0, 0, (x / 4 + (x + y) % 6) as u8]);
    assert_eq!(through(&short).error(&short, 3..4), 0.0);
    for extreme in [0, 255] {
        let edges = Rgba::from_fn(4 * 256, 4, |x, y| [0, 0, 0, (x / 4 * y / 3) as u8 ^ extreme]);
        assert!(through(&edges).texels[..edges.width].iter().all(|texel| texel[3] == extreme));
    }
}

#[test]
fn etc1_clamps_one_side_of_an_edge_to_black() {
    // The colour must take the small modifier. With the large one, as the means suggest, the error is 89.
    let image =
        Rgba::from_fn(4, 4, |_, y| if y == 0 { [255, 184, 151, 255] } else { [0, 0, 0, 255] });
    let error = image.through(Format::ETC1, &options(Effort::HIGH)).error(&image, 0..3);
    assert!(error < 50.0, "{error}");
}

#[test]
fn flat_colours_get_the_best_etc1_value() {
    const MODIFIERS: [i32; 16] = [2, 5, 9, 13, 18, 24, 33, 47, 8, 17, 29, 42, 60, 80, 106, 183];
    let least = |texel: [u8; 4]| {
        let ways = MODIFIERS.iter().flat_map(|&m| [(m, 4), (-m, 4), (m, 5), (-m, 5)]);
        let errors = ways.map(|(modifier, bits)| {
            let bases = || (0..1 << bits).map(|code| code << (8 - bits) | code >> (2 * bits - 8));
            let miss =
                |value: u8, base: i32| ((base + modifier).clamp(0, 255) - i32::from(value)).pow(2);
            texel[..3]
                .iter()
                .map(|&value| bases().map(|base| miss(value, base)).min().unwrap())
                .sum::<i32>()
        });
        f64::from(errors.min().unwrap()) / 3.0 / 256.0
    };
    let image = Rgba::flat_colours().opaque();
    let best: f64 = image.texels[..1024].iter().step_by(4).copied().map(least).sum();
    for effort in efforts() {
        let [first, second] = [Format::ETC1, Format::ETC2_RGB]
            .map(|format| image.through(format, &options(effort)).error(&image, 0..3));
        assert!(
            (first - best).abs() < 1e-9 && second < best,
            "{effort:?}: {first}, {second} and {best}"
        );
    }
}

#[test]
fn signed_eac_keeps_the_whole_range_and_never_stores_minus_128() {
    let image = Rgba::scene(64, 64);
    let samples: Vec<_> = image
        .texels
        .iter()
        .map(|texel| (i32::from(texel[0]) * 257 - 32768).max(-32767) as i16)
        .collect();
    let pixels =
        Pixels::new(bytemuck::cast_slice(&samples), image.extent(), Layout::R, SampleType::I16)
            .unwrap();
    for (format, effort) in settings(&[Format::EAC_R11_SNORM]) {
        let blocks = encode(format, &options(effort), &pixels);
        assert!(blocks.chunks(8).all(|block| block[0] != 0x80));
        let decoded = decode::<i16>(format, &blocks, image.extent(), SampleType::I16);
        let misses = samples.iter().zip(decoded).map(|(&a, b)| f64::from(a.abs_diff(b[0])) / 257.0);
        let error = misses.map(|miss| miss * miss).sum::<f64>() / samples.len() as f64;
        let unsigned = image.through(Format::EAC_R11, &options(effort)).error(&image, 0..1);
        assert!(error < 1.1 * unsigned + 0.2, "{effort:?}: {error} and {unsigned}");
    }
}

#[test]
fn eac_keeps_a_short_range_of_bytes_unless_all_its_bits_are_aimed_at() {
    // Each block spans 4 or 5, and between them they start at every byte that leaves room.
    let image = Rgba::from_fn(4 * 251, 8, |x, y| {
        let span = 4 + y / 4;
        let above = [0, span].get(x % 4 + y % 4 * 4).copied();
        [(x / 4 + above.unwrap_or(usize::from(noise([x, y, 0])) % span)) as u8; 4]
    });
    for (format, effort) in settings(&[Format::EAC_R11, Format::EAC_RG11]) {
        let error = image.through(format, &options(effort)).error(&image, 0..format.channels());
        assert_eq!(error, 0.0, "{format} {effort:?}");
    }
    let [rounded, whole] = [DecodeMode::Auto, DecodeMode::Float16].map(|mode| {
        let mut options = options(Effort::NORMAL);
        options.decode_mode = mode;
        let blocks = encode(Format::EAC_R11, &options, &image.pixels());
        let decoded = decode::<u16>(Format::EAC_R11, &blocks, image.extent(), SampleType::U16);
        let misses =
            image.texels.iter().zip(decoded).map(|(a, b)| b[0].abs_diff(u16::from(a[0]) * 257));
        misses.map(|miss| u64::from(miss).pow(2)).sum::<u64>()
    });
    assert!(whole < rounded, "{whole} and {rounded}");
}
