//! What the fixed-rate formats promise.

use texblock::{Effort, ErrorKind, Extent, Format, SampleType, Vendor};

use crate::support::{Rgba, decode, efforts, features, noise, options};

pub fn formats() -> impl Iterator<Item = Format> {
    Format::all().filter(|format| format.name().starts_with("fixed"))
}

/// Blocks of two colours each, in the strokes of made-up letters.
pub fn text() -> Rgba {
    Rgba::from_fn(64, 40, |x, y| {
        let is_ink = noise([x / 2, y, 0]) > 150;
        [0, 1, 2, 3].map(|c| noise([x / 8 + 8 * (y / 8), usize::from(is_ink), c]))
    })
}

fn error(image: &Rgba, format: Format, effort: Effort) -> f64 {
    image.through(format, &options(effort)).error(image, 0..format.channels())
}

#[test]
fn the_frozen_vectors_decode() {
    let vectors = texblock_inputs::frozen_vectors(include_str!("../frozen/fixed-1.txt"));
    assert!(formats().all(|format| vectors.iter().any(|it| it.0.name == format.name())));
    for (format, block, texels) in vectors {
        let found =
            decode::<u8>(format.name.parse().unwrap(), &block, Extent::new(8, 8), SampleType::U8);
        assert_eq!(found.as_flattened(), texels, "{} {block:02x?}", format.name);
    }
}

#[test]
fn flat_blocks_and_sharp_text_are_exact() {
    let flat = Rgba::from_fn(8 * 256, 8, |x, _| [1, 37, 101, 171].map(|step| (x / 8 * step) as u8));
    for (format, image) in
        formats().flat_map(|it| [(it, &flat)]).chain(formats().zip(std::iter::repeat(&text())))
    {
        assert_eq!(error(image, format, Effort::REALTIME), 0.0, "{format}");
    }
}

#[test]
fn every_palette_that_has_room_is_exact() {
    for format in formats() {
        let bytes = |colours: usize| {
            1 + colours * format.channels() + 8 * colours.next_power_of_two().ilog2() as usize
        };
        let most = (1..=64).take_while(|&colours| bytes(colours) <= format.block_bytes()).count();
        // Block n has n + 1 colours, of which the first two are the least and the greatest.
        let image =
            Rgba::from_fn(8 * most, 8, |x, y| match (29 * (8 * y + x % 8)) % 64 % (x / 8 + 1) {
                0 => [0; 4],
                1 => [255; 4],
                colour => [0, 1, 2, 3].map(|c| noise([x / 8, colour, c])),
            });
        assert_eq!(error(&image, format, Effort::REALTIME), 0.0, "{format}");
    }
}

#[test]
fn gradients_are_exact_from_3_bits_and_never_off_by_more_than_1() {
    let ramps = Rgba::from_fn(96, 96, |x, y| {
        let glow = 200.0 - ((x as f32 - 40.0).hypot(y as f32 - 55.0) * 1.3);
        [
            glow as u8,
            (x * 5 / 3 + y / 7) as u8,
            (60 + (x + 2 * y) / 9) as u8,
            (255 - y * 3 / 2) as u8,
        ]
    });
    for format in formats() {
        let decoded = ramps.through(format, &options(Effort::NORMAL));
        let pairs = ramps.texels.iter().zip(&decoded.texels);
        let most =
            pairs.flat_map(|(a, b)| (0..format.channels()).map(|c| a[c].abs_diff(b[c]))).max();
        assert!(most <= Some(u8::from(format.bits_per_component() < 3.0)), "{format}: {most:?}");
    }
}

#[test]
fn an_opaque_block_gives_alphas_bits_to_colour() {
    let image = Rgba::scene(64, 64).opaque();
    let colour_error = |format| image.through(format, &options(Effort::NORMAL)).error(&image, 0..3);
    // These two have blocks of the same size, and the first spends one bit on saying that it is opaque.
    assert!(colour_error(Format::FIXED_RGBA_3BPC) < 1.03 * colour_error(Format::FIXED_RGB_4BPC));
    assert_eq!(
        image.through(Format::FIXED_RGBA_2BPC, &options(Effort::NORMAL)).error(&image, 3..4),
        0.0
    );
}

#[test]
fn the_hardest_noise_improves_with_each_bit_and_with_effort() {
    let image = Rgba::from_fn(64, 64, |x, y| {
        [0, 1, 2, 3].map(|c| (noise([x, y, c]) >> 7) * 255 / (1 + (x as u8 & 1) * (y as u8 & 3)))
    });
    for same_channels in Vec::from_iter(formats()).chunks(4) {
        let errors =
            Vec::from_iter(same_channels.iter().map(|&it| error(&image, it, Effort::NORMAL)));
        assert!(errors[0] < 2500.0 && errors.is_sorted_by(|a, b| *a >= 2.0 * b), "{errors:?}");
        assert!(
            efforts()
                .map(|effort| error(&image, same_channels[0], effort))
                .is_sorted_by(|a, b| a >= b)
        );
    }
}

#[test]
fn every_mode_is_used() {
    let mut used = features(Format::FIXED_R_2BPC, &options(Effort::NORMAL), &text().pixels());
    used.extend(features(
        Format::FIXED_R_2BPC,
        &options(Effort::NORMAL),
        &Rgba::scene(128, 128).pixels(),
    ));
    for wanted in ["palette 2", "mode and scale 0 ", "mode and scale 1 0", "mode and scale 1 2"] {
        assert!(used.iter().any(|feature| feature.starts_with(wanted)), "{wanted}");
    }
}

#[test]
fn weights_move_bits_between_planes() {
    let (image, mut weighted) = (Rgba::scene(64, 64), options(Effort::NORMAL));
    weighted.weights = [1.0, 1.0, 1.0, 30.0];
    let [plain, weighted] =
        [options(Effort::NORMAL), weighted].map(|it| image.through(Format::FIXED_RGBA_2BPC, &it));
    assert!(weighted.error(&image, 3..4) < 0.3 * plain.error(&image, 3..4));
}

#[test]
fn vendors_sizes_follow_their_blocks() {
    let size = |format: Format, vendor| format.vendor_size(vendor, Extent::new(33, 9));
    assert_eq!(size(Format::FIXED_RGBA_2BPC, Vendor::Afrc).unwrap(), 5 * 2 * 64);
    assert_eq!(size(Format::FIXED_RG_3BPC, Vendor::Afrc).unwrap(), 5 * 2 * 48);
    assert_eq!(size(Format::FIXED_RGB_5BPC, Vendor::Afrc).unwrap(), 5 * 2 * 128);
    assert_eq!(size(Format::FIXED_RGBA_2BPC, Vendor::Pvric4).unwrap(), 3 * 513);
    assert_eq!(size(Format::FIXED_R_4BPC, Vendor::AppleLossy).unwrap(), 5 * 3 * 17);
    assert_eq!(
        size(Format::FIXED_R_5BPC, Vendor::Afrc).unwrap_err().kind(),
        ErrorKind::Unsupported
    );
    assert_eq!(size(Format::BC7, Vendor::Afrc).unwrap_err().kind(), ErrorKind::InvalidArgument);
}
