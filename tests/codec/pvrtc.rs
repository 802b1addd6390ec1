//! What the PVRTC encoder promises, beyond its floors and the pitfalls of all formats.

use std::collections::BTreeSet;

use texblock::{Effort, Encoder, ErrorKind, Extent, Format, Layout, Pixels, SampleType, Schedule};

use crate::support::{Rgba, efforts, encode, noise, options, settings};

const PVRTC: [Format; 4] =
    [Format::PVRTC1_4BPP, Format::PVRTC1_2BPP, Format::PVRTC2_4BPP, Format::PVRTC2_2BPP];

#[test]
fn pvrtc1_names_the_way_out_of_other_sizes() {
    let (image, mut blocks) = (Rgba::scene(300, 200), vec![0; 1 << 16]);
    assert!(
        Format::PVRTC1_4BPP.needs_square_on_apple() && !Format::PVRTC2_4BPP.needs_square_on_apple()
    );
    let encoder = Encoder::new(Format::PVRTC1_4BPP, &options(Effort::NORMAL)).unwrap();
    let error = encoder.encode(&image.pixels(), &mut blocks, &Schedule::default()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidArgument);
    assert!(error.to_string().contains("300x200; resize it, or use pvrtc2-4bpp"), "{error}");
}

#[test]
fn pvrtc_draws_small_and_odd_sizes() {
    for (format, effort) in settings(&PVRTC) {
        let sizes = [(1, 1), (2, 2), (4, 16), (256, 1), (8, 256), (5, 6), (131, 7), (137, 133)];
        for &(width, height) in &sizes[..if format.needs_power_of_two() { 5 } else { 8 }] {
            let image = Rgba::from_fn(width, height, |x, y| {
                [[190; 4], [206; 4]][usize::from(noise([x / 4, y / 2, 0]) > 127)]
            })
            .opaque();
            let error = image.through(format, &options(effort)).error(&image, 0..4);
            // The mean grey would score 48.
            assert!(error < 24.0, "{format} {effort:?} {width}x{height}: {error}");
        }
    }
}

#[test]
fn pvrtc_keeps_opaque_and_clear_images_so() {
    for (format, effort) in settings(&PVRTC) {
        for alpha in [0, 255] {
            let mut image = Rgba::scene(64, 32);
            image.texels.iter_mut().for_each(|texel| texel[3] = alpha);
            let error = image.through(format, &options(effort)).error(&image, 3..4);
            assert_eq!(error, 0.0, "{format} {effort:?} {alpha}");
        }
    }
}

#[test]
fn pvrtc_keeps_the_inside_of_opaque_and_clear_areas_so() {
    // Tiles of 4x4 words at 2 bits per texel. The first has a hidden colour that a hole would lose.
    let tiles = Rgba::from_fn(256, 64, |x, y| {
        let texel = [0, 1, 2, 3].map(|c| noise([x, y, c]));
        match noise([x / 32, y / 16, 4]) % 4 {
            0 => [255, 255, 255, 0],
            1 => [texel[0], texel[1], texel[2], 0],
            2 => texel,
            _ => [texel[0], texel[1], texel[2], 255],
        }
    });
    // A cut-out that starts with holes, but for one such place.
    let cut_out = Rgba::from_fn(256, 64, |x, y| match noise([x, y, 0]) {
        _ if (40..56).contains(&x) && (24..40).contains(&y) => [255, 255, 255, 0],
        0..128 => [0; 4],
        _ => [255; 4],
    });
    for (format, effort) in settings(&PVRTC) {
        let width = format.block_extent().width as usize;
        for (image, weight) in [(&tiles, 1.0), (&tiles, 0.0), (&cut_out, 1.0)] {
            let mut options = options(effort);
            options.weights[3] = weight;
            let decoded = image.through(format, &options);
            for (at, (before, after)) in image.texels.iter().zip(decoded.texels).enumerate() {
                let [left, top] = [at % 256 / width * width + 256 - width, at / 1024 * 4 + 60];
                let is_near_an_edge = || {
                    (0..36 * width).any(|n| {
                        let [x, y] = [(left + n / 12) % 256, (top + n % 12) % 64];
                        image.texels[256 * y + x][3] != before[3]
                    })
                };
                assert!(
                    after[3] == before[3] || is_near_an_edge(),
                    "{format} {effort:?} {weight} {at}"
                );
            }
        }
    }
}

#[test]
fn pvrtc_draws_an_edge_of_alpha_that_runs_between_words() {
    let image = Rgba::from_fn(64, 32, |x, y| [255 * u8::from((x / 32 + y / 16) % 2 == 0); 4]);
    for format in PVRTC {
        let error = image.through(format, &options(Effort::NORMAL)).error(&image, 0..4);
        assert!(error < 20.0, "{format}: {error}");
    }
}

#[test]
fn pvrtc_draws_a_mask_with_a_corner_where_windows_meet_exactly_from_effort_5() {
    let image = Rgba::from_fn(64, 64, |x, y| [255 * u8::from(x >= 32 || y >= 32); 4]);
    for format in [Format::PVRTC1_4BPP, Format::PVRTC2_4BPP] {
        for effort in efforts().skip(5) {
            let error = image.through(format, &options(effort)).error(&image, 0..4);
            assert_eq!(error, 0.0, "{format} {effort:?}");
        }
    }
}

#[test]
fn pvrtc1_finds_that_corner_by_search_if_the_mask_has_a_third_colour() {
    let image = Rgba::from_fn(64, 64, |x, y| {
        let white = 255 - u8::from(x % 4 == 1 && y % 4 == 1);
        if x >= 32 || y >= 32 { [white, white, white, 255] } else { [0; 4] }
    });
    for effort in efforts().skip(5) {
        let error = image.through(Format::PVRTC1_4BPP, &options(effort)).error(&image, 0..4);
        // Drawing the specks as white costs 0.035.
        assert!(error < 0.04, "{effort:?}: {error}");
    }
}

#[test]
fn pvrtc_draws_a_mask_or_line_art_exactly_from_effort_1() {
    let (black, white) = ([0, 0, 0, 255], [255; 4]);
    for pair in [[black, white], [[255, 255, 255, 0], black], [[255, 0, 0, 255], [0, 255, 0, 255]]]
    {
        let image = Rgba::from_fn(256, 16, |x, y| pair[usize::from(noise([x / 7, y / 3, 0]) % 2)]);
        for format in [Format::PVRTC1_4BPP, Format::PVRTC2_4BPP] {
            for effort in efforts().skip(1) {
                let error = image.through(format, &options(effort)).error(&image, 0..4);
                assert_eq!(error, 0.0, "{format} {effort:?} {pair:?}");
            }
        }
    }
}

#[test]
fn pvrtc1_without_alpha_finds_line_art_under_any_alpha() {
    let image = Rgba::from_fn(32, 32, |x, y| {
        let ink = 255 * (noise([x / 7, y / 3, 0]) % 2);
        [ink, ink, ink, noise([x, y, 1])]
    });
    let decoded = image.through(Format::PVRTC1_4BPP_RGB, &options(Effort::new(1).unwrap()));
    assert_eq!(decoded.error(&image, 0..3), 0.0);
}

#[test]
fn pvrtc2_draws_two_colours_and_holes_exactly_from_effort_2() {
    let inks = [[0; 4], [255, 255, 255, 0], [0, 0, 0, 255]];
    let image = Rgba::from_fn(40, 24, |x, y| inks[usize::from(noise([x / 7, y / 3, 0]) % 3)]);
    for effort in efforts().skip(2) {
        let error = image.through(Format::PVRTC2_4BPP, &options(effort)).error(&image, 0..4);
        assert_eq!(error, 0.0, "{effort:?}");
    }
}

#[test]
fn pvrtc_finds_the_close_pair_that_gives_a_flat_colour_from_effort_5() {
    let level = |code: u8| (code << 3) | (code >> 2);
    for format in [Format::PVRTC1_4BPP_RGB, Format::PVRTC2_4BPP] {
        for seed in 0..16 {
            let colour = [0, 1, 2, 3].map(|c| {
                // A's blue has only the even ones of these codes.
                let a = noise([seed, c, 0]) % 8 * 2;
                level(a) + (level(a + noise([seed, c, 1]) % 4) - level(a)) * 3 / 8
            });
            let image = Rgba::from_fn(16, 16, |_, _| colour).opaque();
            let decoded = image.through(format, &options(Effort::new(5).unwrap()));
            assert_eq!(decoded.error(&image, 0..3), 0.0, "{format} {colour:?}");
        }
    }
}

#[test]
fn pvrtc_punches_through_and_interpolates() {
    let mut image = Rgba::scene(64, 64);
    image.texels.iter_mut().for_each(|texel| texel[3] = if texel[3] < 100 { 0 } else { 255 });
    let modes = |format| {
        let blocks = encode(format, &options(Effort::NORMAL), &image.pixels());
        // The flag M, and at 2 bits per texel the flags for one direction and for which.
        let mode = |word: &[u8]| (word[4] & 1) * (1 + (word[0] & 1) * (1 + (word[2] >> 4 & 1)));
        blocks.chunks(8).map(mode).collect::<BTreeSet<_>>()
    };
    assert_eq!(modes(Format::PVRTC1_2BPP).len(), 4);
    assert!(modes(Format::PVRTC1_4BPP).len() > 1);
}

#[test]
fn pvrtc2_has_hard_transitions_and_local_palettes() {
    let (image, options) = (Rgba::scene(64, 64), options(Effort::new(5).unwrap()));
    let blocks = encode(Format::PVRTC2_4BPP, &options, &image.pixels());
    // The flags H and M.
    let flags: BTreeSet<_> = blocks.chunks(8).map(|word| (word[5] >> 7, word[4] & 1)).collect();
    assert_eq!(flags.len(), 4);
}

#[test]
fn pvrtc_shows_no_seam_where_windows_meet() {
    let image =
        Rgba::from_fn(256, 64, |x, y| [0, 1, 2, 3].map(|c| 96 + noise([x % 64 / 2, y / 2, c]) / 4))
            .opaque();
    for (format, effort) in
        settings(&[Format::PVRTC1_4BPP, Format::PVRTC2_4BPP, Format::PVRTC2_2BPP])
    {
        let decoded = image.through(format, &options(effort));
        // The picture repeats, and only the second strip has a border between windows in it.
        let [inside, across] = [56, 120].map(|left| {
            let strip =
                |whole: &Rgba| Rgba::from_fn(16, 64, |x, y| whole.texels[256 * y + left + x]);
            strip(&decoded).error(&strip(&image), 0..3)
        });
        assert!(across < 1.15 * inside, "{format} {effort:?}: {across} and {inside}");
    }
}

#[test]
fn pvrtc_encodes_each_slice_of_a_volume_alone() {
    let (image, format) = (Rgba::scene(32, 32), Format::PVRTC1_4BPP);
    let bytes = image.texels.as_flattened();
    let blocks = |bytes, extent| {
        encode(
            format,
            &options(Effort::NORMAL),
            &Pixels::new(bytes, extent, Layout::Rgba, SampleType::U8).unwrap(),
        )
    };
    let slices: Vec<_> = bytes
        .chunks(bytes.len() / 2)
        .flat_map(|slice| blocks(slice, Extent::new(32, 16)))
        .collect();
    assert_eq!(blocks(bytes, Extent::volume(32, 16, 2)), slices);
}

#[test]
fn pvrtc2_holds_scattered_holes_whose_hidden_colour_is_lighter() {
    let hole = |x, y| noise([x, y, 0]) < 100;
    let image =
        Rgba::from_fn(
            32,
            32,
            |x, y| if hole(x, y) { [255, 255, 255, 0] } else { [140, 140, 140, 255] },
        );
    let error = image.through(Format::PVRTC2_4BPP, &options(Effort::NORMAL)).error(&image, 3..4);
    assert!(error < 1.0, "{error}");
}

#[test]
fn pvrtc2_keeps_the_edge_of_a_cut_out_of_two_colours() {
    // Black and white leave no colour free to be transparent, so it takes holes.
    let image = Rgba::from_fn(192, 64, |x, y| match noise([x, y, 0]) {
        _ if (x % 48).abs_diff(24) + y.abs_diff(32) > 18 => [0; 4],
        0..128 => [0, 0, 0, 255],
        _ => [255; 4],
    });
    for effort in [Effort::FAST, Effort::NORMAL] {
        let decoded = image.through(Format::PVRTC2_4BPP, &options(effort));
        assert_eq!(decoded.error(&image, 3..4), 0.0, "{effort:?}");
        let error = decoded.error(&image, 0..3);
        assert!(error < 20.0, "{effort:?}: {error}");
    }
}

#[test]
fn pvrtc2_spends_no_colour_on_the_transparent_black_around_a_glow() {
    let image = Rgba::from_fn(192, 64, |x, y| {
        let distance = (x % 64).abs_diff(32).pow(2) + y.abs_diff(32).pow(2);
        match 900_usize.saturating_sub(distance) / 12 {
            0 => [0; 4],
            alpha => [255, 255, 255, alpha as u8],
        }
    });
    for effort in efforts().skip(2) {
        let error = image.through(Format::PVRTC2_4BPP, &options(effort)).error(&image, 0..4);
        assert!(error < 1.0, "{effort:?}: {error}");
    }
}

#[test]
fn pvrtc2_does_not_make_a_nearly_opaque_image_opaque() {
    let image = Rgba::from_fn(64, 64, |x, y| {
        [60 + x, 90, 40 + y, 242 + (x + y) / 32].map(|value| value as u8)
    });
    let error = image.through(Format::PVRTC2_4BPP, &options(Effort::MAX)).error(&image, 0..4);
    assert!(error < 2.0, "{error}");
}

#[test]
fn pvrtc2_keeps_unlike_top_and_bottom_edges_apart_from_effort_5() {
    let image = Rgba::from_fn(64, 64, |x, y| match y {
        0..30 => [255, 255, 255, 0],
        _ => [20 + x as u8, 30, y as u8, 255],
    });
    for effort in efforts().skip(5) {
        let error = image.through(Format::PVRTC2_4BPP, &options(effort)).error(&image, 0..4);
        assert!(error < 1.5, "{effort:?}: {error}");
    }
}
