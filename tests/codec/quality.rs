//! PSNR floors, through someone else's decoder. Raise a floor when an encoder improves.

use texblock::{Effort, Format, Image, Layout};

use crate::floors::{Corpus, check_floors};
use crate::support::{Rgba, efforts, encode, options};

/// A format, its images, and the mean PSNR that it must reach at each effort.
type Floors = (Format, &'static str, [f64; 10]);

#[rustfmt::skip]
const SYNTHETIC: &[Floors] = &[
    (Format::BC1, "rgb", [25.35, 27.82, 28.09, 28.16, 28.17, 28.17, 28.17, 28.18, 28.18, 28.18]),
    (Format::BC1A, "rgb", [25.35, 27.82, 28.09, 28.16, 28.17, 28.17, 28.17, 28.18, 28.18, 28.18]),
    (Format::BC2, "rgba", [26.43, 28.78, 29.03, 29.07, 29.08, 29.09, 29.09, 29.09, 29.09, 29.09]),
    (Format::BC3, "rgba", [26.53, 28.95, 29.26, 29.31, 29.33, 29.33, 29.33, 29.33, 29.34, 29.34]),
    (Format::BC4, "rgb", [38.77, 39.87, 41.15, 41.34, 41.62, 41.74, 41.75, 41.78, 41.81, 41.81]),
    (Format::BC5, "rgb", [38.89, 39.94, 41.12, 41.35, 41.65, 41.76, 41.78, 41.80, 41.83, 41.83]),
    (Format::BC7, "rgb", [28.58, 38.69, 38.97, 41.35, 41.68, 41.95, 42.18, 42.32, 42.36, 42.41]),
    (Format::BC7, "rgba", [32.00, 36.38, 36.41, 36.63, 36.97, 37.11, 37.23, 37.31, 37.33, 37.37]),
    (Format::ASTC_4X4, "rgb", [36.13, 40.20, 40.68, 40.85, 41.23, 41.80, 42.01, 42.17, 42.34, 42.47]),
    (Format::ASTC_4X4, "rgba", [35.24, 37.64, 38.06, 38.31, 38.50, 38.65, 38.88, 38.99, 39.18, 39.34]),
    (Format::ASTC_8X5, "rgb", [23.22, 29.05, 30.03, 30.54, 30.78, 32.02, 32.21, 32.58, 32.85, 33.08]),
    (Format::ASTC_12X12, "rgb", [18.16, 20.62, 20.80, 20.87, 21.05, 21.40, 21.66, 21.78, 21.88, 21.98]),
    (Format::ETC1, "rgb", [20.45, 20.50, 20.51, 20.61, 20.66, 20.76, 20.78, 20.80, 20.92, 20.92]),
    (Format::ETC2_RGB, "rgb", [27.59, 28.74, 28.74, 28.88, 29.03, 29.15, 29.15, 29.17, 29.26, 29.35]),
    (Format::ETC2_RGBA1, "rgb", [20.70, 28.73, 28.73, 28.87, 29.02, 29.15, 29.15, 29.16, 29.26, 29.35]),
    (Format::ETC2_RGBA, "rgba", [28.71, 29.92, 29.93, 30.06, 30.21, 30.34, 30.34, 30.35, 30.45, 30.54]),
    (Format::EAC_RG11, "rgb", [41.66, 41.93, 42.44, 42.59, 42.80, 42.92, 43.08, 43.20, 43.27, 43.40]),
    (Format::PVRTC2_4BPP, "rgba", [22.24, 24.65, 25.19, 25.47, 30.22, 30.44, 31.09, 31.36, 31.57, 31.72]),
    (Format::PVRTC2_2BPP, "rgb", [18.62, 20.01, 21.74, 21.94, 22.12, 22.17, 22.54, 22.62, 22.66, 22.66]),
    (Format::FIXED_R_2BPC, "rgb", [24.73, 24.73, 26.73, 27.01, 27.16, 27.57, 28.37, 28.45, 28.46, 28.48]),
    (Format::FIXED_RGBA_3BPC, "rgba", [34.18, 34.18, 35.65, 35.73, 35.76, 36.03, 36.95, 36.96, 36.96, 36.96]),
];

/// On the middle 128x128 texels of each image in a folder of the corpus.
#[rustfmt::skip]
const CORPUS: &[Floors] = &[
    (Format::BC1, "rgb", [32.32, 33.50, 33.69, 33.85, 33.98, 34.01, 34.01, 34.03, 34.03, 34.03]),
    (Format::BC3, "rgba", [31.48, 32.92, 33.09, 33.20, 33.31, 33.33, 33.34, 33.34, 33.34, 33.35]),
    (Format::BC4, "rgb", [44.12, 44.72, 44.95, 45.18, 45.46, 45.59, 45.62, 45.64, 45.65, 45.65]),
    (Format::BC5, "normal", [47.22, 47.99, 48.31, 48.73, 49.08, 49.17, 49.20, 49.23, 49.23, 49.24]),
    (Format::BC7, "rgb", [38.72, 41.45, 42.31, 42.91, 43.13, 43.23, 43.34, 43.42, 43.45, 43.51]),
    (Format::BC7, "rgba", [37.77, 38.14, 38.36, 38.58, 38.79, 38.90, 38.97, 39.01, 39.02, 39.04]),
    (Format::ASTC_4X4, "rgb", [39.87, 42.08, 42.36, 42.51, 42.60, 42.70, 42.87, 42.97, 43.08, 43.25]),
    (Format::ASTC_6X6, "rgba", [30.46, 31.73, 31.98, 32.09, 32.20, 32.33, 32.45, 32.52, 32.61, 32.68]),
    (Format::ASTC_8X8, "rgb", [30.40, 31.33, 31.55, 31.66, 31.78, 31.88, 32.02, 32.10, 32.17, 32.26]),
    (Format::ETC1, "rgb", [32.59, 33.10, 33.21, 33.49, 33.56, 33.67, 33.70, 33.73, 33.76, 33.77]),
    (Format::ETC2_RGB, "rgb", [33.60, 34.21, 34.30, 34.56, 34.64, 34.73, 34.76, 34.78, 34.81, 34.83]),
    (Format::ETC2_RGBA, "rgba", [32.03, 33.01, 33.13, 33.37, 33.52, 33.64, 33.67, 33.69, 33.77, 33.82]),
    (Format::EAC_R11, "rgb", [44.45, 44.77, 45.24, 45.30, 45.51, 45.65, 45.73, 45.84, 45.90, 45.96]),
    (Format::EAC_RG11, "normal", [47.43, 47.82, 48.39, 48.51, 48.74, 48.87, 48.95, 49.03, 49.14, 49.19]),
    (Format::PVRTC1_4BPP_RGB, "rgb", [29.38, 32.41, 32.93, 33.18, 33.44, 33.63, 33.86, 33.94, 33.96, 33.97]),
    (Format::PVRTC1_4BPP, "rgba", [26.51, 29.14, 29.59, 29.77, 29.97, 30.20, 30.36, 30.43, 30.45, 30.46]),
    (Format::PVRTC1_2BPP_RGB, "rgb", [26.08, 27.63, 29.11, 29.27, 29.44, 29.50, 29.67, 29.71, 29.72, 29.73]),
    (Format::PVRTC2_4BPP, "rgba", [26.26, 28.56, 29.14, 29.37, 30.47, 30.78, 31.21, 31.35, 31.40, 31.43]),
    (Format::FIXED_R_4BPC, "rgb", [49.72, 49.72, 49.89, 49.91, 50.02, 50.23, 50.40, 50.43, 50.44, 50.44]),
    (Format::FIXED_RG_4BPC, "normal", [57.83, 57.83, 58.54, 58.61, 58.68, 59.03, 59.34, 59.47, 59.52, 59.52]),
    (Format::FIXED_RGBA_2BPC, "rgb", [46.66, 46.66, 46.86, 46.93, 47.01, 47.20, 47.40, 47.44, 47.46, 47.47]),
];

/// On the synthetic image once it has been through BC1, as much of a game's art has.
#[rustfmt::skip]
const AFTER_BC1: &[Floors] = &[
    (Format::BC7, "rgb", [51.36, 53.38, 55.00, 57.46, 58.25, 58.35, 58.76, 59.31, 60.40, 61.26]),
    (Format::ASTC_4X4, "rgb", [53.64, 61.04, 61.11, 61.29, 61.54, 61.75, 62.34, 62.74, 63.14, 64.48]),
];

fn check(table: &[Floors], images: impl Fn(&str) -> Vec<Rgba>) {
    let cases = table.iter().map(|&(format, kind, floors)| {
        let images = images(kind);

        let errors = images.iter().map(|image| {
            let (image, channels) = image.as_kind(kind, format);
            let error = |effort| image.through(format, &options(effort)).error(&image, 0..channels);
            efforts().map(error).collect()
        });
        (format!("{format} {kind}"), errors.collect(), floors)
    });
    check_floors(cases);
}

#[test]
fn synthetic_images_reach_their_floors() {
    check(SYNTHETIC, |_| vec![Rgba::scene(160, 128)]);
}

#[test]
fn the_corpus_reaches_its_floors() {
    let Some(corpus) = Corpus::find() else { return };
    check(CORPUS, |kind| corpus.images(kind).iter().map(middle).collect());
}

#[test]
fn what_has_been_through_bc1_reaches_its_floors() {
    let image = Rgba::scene(160, 128).through(Format::BC1, &options(Effort::NORMAL));
    check(AFTER_BC1, |_| vec![image.clone()]);
}

pub fn middle(image: &Image) -> Rgba {
    let (width, height) = (image.extent().width as usize, image.extent().height as usize);
    let size = if image.layout() == Layout::Rgba { 4 } else { 3 };
    Rgba::from_fn(128, 128, |x, y| {
        let at = ((height / 2 - 64 + y) * width + width / 2 - 64 + x) * size;
        std::array::from_fn(|c| if c < size { image.bytes()[at + c] } else { 255 })
    })
}

#[test]
fn bc7_uses_all_eight_modes() {
    let mut modes = [0; 8];
    for image in [Rgba::scene(160, 128), Rgba::scene(160, 128).opaque()] {
        for block in encode(Format::BC7, &options(Effort::NORMAL), &image.pixels()).chunks(16) {
            modes[block[0].trailing_zeros() as usize] += 1;
        }
    }
    assert!(!modes.contains(&0), "{modes:?}");
}
