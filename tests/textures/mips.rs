//! Filtering.

use std::cell::Cell;
use std::ops::ControlFlow;

use texblock::{
    BuildOptions, ErrorKind, Extent, Filter, Format, Layout, Resize, SampleType, Schedule, Texture,
    Usage,
};
use texblock_inputs::Random;

use crate::{build, image, level, options, row, source};

const FILTERS: [Filter; 3] = [Filter::Box, Filter::Kaiser, Filter::Lanczos];

#[test]
fn stripes_average_in_linear_light_only_if_they_are_colour() {
    let stripes = image(16, 4, |x, _| if x % 2 == 0 { [0, 0, 0, 255] } else { [255; 4] });
    for filter in FILTERS {
        for (format, usage, grey) in [
            (Format::RGBA8_SRGB, None, 188),
            (Format::RGBA8, Some(Usage::Color), 188),
            (Format::RGBA8, Some(Usage::Data), 128),
            (Format::RGBA8, None, 128),
        ] {
            let texture = build(&stripes, format, |it| {
                (it.mips, it.wrap, it.usage, it.filter) = (true, true, usage, Some(filter))
            });
            // Halfway between two codes, the last bit of a weight decides.
            let is_grey = |texel: &[u8; 4]| {
                texel[..3].iter().all(|&it| it == grey || it == grey - 1) && texel[3] == 255
            };
            assert!(
                (1..5).all(|at| level(&texture, at).iter().all(is_grey)),
                "{filter} {format} {usage:?}"
            );
        }
    }
    let texture = build(&stripes, Format::RGBA8_SRGB, |it| it.mips = true);
    assert_eq!(level::<[u8; 4]>(&texture, 1), [[188, 188, 188, 255]; 16]);
    let wide = build(&row(SampleType::U16, &[0, u16::MAX]), Format::R16, |it| {
        (it.mips, it.usage) = (true, Some(Usage::Color))
    });
    assert_eq!(level::<u16>(&wide, 1), [48192]);
}

#[test]
fn every_flat_colour_stays_itself() {
    let columns = image(256, 5, |x, _| [x as u8, 255 - x as u8, 7, x as u8]);
    for filter in FILTERS {
        let resize = Some(Resize::To([0, 2, 0]));
        let texture = build(&columns, Format::RGBA8_SRGB, |it| {
            (it.resize, it.filter) = (resize, Some(filter))
        });
        assert_eq!(level::<u8>(&texture, 0), level::<u8>(&columns, 0)[..2 * 1024], "{filter}");
    }
}

#[test]
fn halved_bytes_are_halved_words_rounded() {
    let (random, extent) = (&mut Random::new(0), Extent::new(550, 16));
    for (layout, channels) in
        [(Layout::R, 1), (Layout::Rgb, 3), (Layout::Bgra, 4), (Layout::Rgba, 4)]
    {
        // Rows grow darker, down into the toe of the sRGB curve. No alpha is 0, since beside others
        // a clear texel weighs nothing in bytes, and a little in words.
        let byte = |at: u32| 1 + random.below(255 >> (at / (550 * channels) / 3)) as u8;
        let bytes: Vec<_> = (0..550 * 16 * channels).map(byte).collect();
        let words: Vec<_> = bytes.iter().map(|&it| 257 * u16::from(it)).collect();
        for usage in [Usage::Color, Usage::Data] {
            let halved = |source| {
                let options = |it: &mut BuildOptions| (it.mips, it.usage) = (true, Some(usage));
                level::<u16>(&build(&source, Format::RGBA16, options), 1)
            };
            let coarse = halved(source(extent, layout, SampleType::U8, &bytes));
            let fine = halved(source(extent, layout, SampleType::U16, &words));
            let worst = coarse.iter().zip(fine).map(|(a, b)| a.abs_diff(b)).max().unwrap();
            // Half a code for rounding, and the rest for the fitted curve.
            assert!(f32::from(worst) / 257.0 < 0.57, "{layout:?} {usage:?}: {worst}");
        }
    }
}

#[test]
fn odd_sizes_share_their_middle_texels() {
    let texture =
        build(&row(SampleType::U8, &[0_u8, 0, 250, 0, 100]), Format::R8, |it| it.mips = true);
    assert_eq!((level::<u8>(&texture, 1), level::<u8>(&texture, 2)), (vec![50, 90], vec![70]));
}

#[test]
fn a_ramp_stays_in_place_at_any_scale() {
    let ramp: Vec<f32> = (0..90).map(|x| x as f32 + 0.5).collect();
    for (filter, width) in
        FILTERS.into_iter().flat_map(|filter| [45, 30, 41, 200].map(|width| (filter, width)))
    {
        let resize = Some(Resize::To([width, 0, 0]));
        let texture = build(&row(SampleType::F32, &ramp), Format::R32F, |it| {
            (it.resize, it.filter) = (resize, Some(filter))
        });
        let slack = if filter == Filter::Box { 0.5 } else { 0.05 };
        for (x, value) in
            level::<f32>(&texture, 0).into_iter().enumerate().take(width as usize - 8).skip(8)
        {
            assert!(
                (value - (x as f32 + 0.5) * 90.0 / width as f32).abs() < slack,
                "{filter} to {width}: {value} at {x}"
            );
        }
    }
}

#[test]
fn sincs_keep_more_detail_than_a_box_and_less_aliasing() {
    let contrast = |filter, period: f32| {
        let wave: Vec<f32> =
            (0..240).map(|x| (x as f32 * std::f32::consts::TAU / period).sin()).collect();
        let texture = build(&row(SampleType::F32, &wave), Format::R32F, |it| {
            (it.mips, it.wrap, it.filter) = (true, true, Some(filter))
        });
        (level::<f32>(&texture, 1).iter().map(|it| it * it).sum::<f32>() / 60.0).sqrt()
    };
    for filter in [Filter::Kaiser, Filter::Lanczos] {
        assert!(contrast(filter, 8.0) > 0.97 && contrast(Filter::Box, 8.0) < 0.93, "{filter}");
        assert!(contrast(filter, 2.5) < 0.03 && contrast(Filter::Box, 2.5) > 0.3, "{filter}");
    }
    assert_ne!(contrast(Filter::Kaiser, 5.0), contrast(Filter::Lanczos, 5.0));
}

#[test]
fn only_wrapping_reaches_the_other_edge() {
    let corner = image(16, 16, |x, y| [if (x, y) == (0, 0) { 255 } else { 0 }; 4]);
    let far_corner = |wrap| {
        let texture = build(&corner, Format::R8, |it| {
            (it.mips, it.wrap, it.filter) = (true, wrap, Some(Filter::Lanczos))
        });
        level::<u8>(&texture, 1)[63]
    };
    assert_eq!((far_corner(false), far_corner(true)), (0, 5));
}

#[test]
fn transparent_texels_leave_no_fringe_in_colour_and_count_in_data() {
    let is_leaf = |x, y| (x * 7 + y * 13) % 11 < 3 && x < 20;
    let leaf = image(32, 32, |x, y| if is_leaf(x, y) { [40, 200, 60, 255] } else { [0; 4] });
    for filter in FILTERS {
        let texture =
            build(&leaf, Format::RGBA8_SRGB, |it| (it.mips, it.filter) = (true, Some(filter)));
        for texel in
            (1..6).flat_map(|at| level::<[u8; 4]>(&texture, at)).filter(|texel| texel[3] > 0)
        {
            assert!(texel[1].abs_diff(200) <= 2, "{filter}: {texel:?}");
        }
    }
    let pair = image(2, 1, |x, _| if x == 0 { [200, 0, 0, 0] } else { [0, 0, 0, 200] });
    let data = build(&pair, Format::RGBA8, |it| (it.mips, it.usage) = (true, Some(Usage::Data)));
    assert_eq!(level::<u8>(&data, 1), [100, 0, 0, 100]);
    let hidden =
        build(&image(2, 2, |_, _| [9, 99, 199, 0]), Format::RGBA8_SRGB, |it| it.mips = true);
    assert_eq!(level::<u8>(&hidden, 1), [9, 99, 199, 0]);
}

#[test]
fn normals_are_renormalised() {
    // (0.8, 0, 0.6) and (0, 0.8, 0.6) average to (0.4, 0.4, 0.6), whose length is 0.825.
    let normals =
        image(2, 1, |x, _| if x == 0 { [230, 128, 204, 255] } else { [128, 230, 204, 255] });
    let mean = |format| {
        level::<u8>(
            &build(&normals, format, |it| (it.mips, it.usage) = (true, Some(Usage::Normal))),
            1,
        )
    };
    assert_eq!((mean(Format::RG8), mean(Format::RG8_SNORM)), (vec![190; 2], vec![62; 2]));
}

#[test]
fn foliage_keeps_its_coverage() {
    let noise = |x: u32, y: u32| {
        ((x * 73 + y * 151).wrapping_mul(x * 31 + y * 17 + 7).wrapping_mul(2_654_435_761) >> 24)
            as u8
    };
    let foliage = image(128, 128, |x, y| [0, 200, 0, noise(x, y)]);
    let shares = |alpha_coverage| {
        let texture = build(&foliage, Format::RGBA8_SRGB, |it| {
            (it.mips, it.alpha_coverage) = (true, alpha_coverage)
        });
        [0, 1, 2, 3].map(|at| {
            let texels = level::<[u8; 4]>(&texture, at);
            texels.iter().filter(|texel| f32::from(texel[3]) / 255.0 >= 0.7).count() as f32
                / texels.len() as f32
        })
    };
    let (plain, kept) = (shares(None), shares(Some(0.7)));
    assert!(plain[3] < plain[0] / 4.0, "{plain:?}");
    assert!(kept.iter().all(|share| (share - plain[0]).abs() < 0.03), "{kept:?}");
}

#[test]
fn a_wild_float_spoils_no_neighbour() {
    let values = [f32::NAN, 2.0, f32::INFINITY, 0.0, -8.0, 4.0, 1.0, 1.0];
    let texture = build(&row(SampleType::F32, &values), Format::RGB9E5, |it| it.mips = true);
    let floats = build(&texture, Format::R32F, |_| {});
    assert_eq!(level::<f32>(&floats, 1), [1.0, 32768.0, 2.0, 1.0]);
}

#[test]
fn volumes_halve_their_depth_too() {
    let slices: Vec<u8> = [0, 40, 80, 200].into_iter().flat_map(|value| [value; 4]).collect();
    let texture = build(
        &source(Extent::volume(2, 2, 4), Layout::R, SampleType::U8, &slices),
        Format::R8,
        |it| it.mips = true,
    );
    assert_eq!((level::<u8>(&texture, 1), level::<u8>(&texture, 2)), (vec![20, 140], vec![80]));
}

#[test]
fn threads_change_nothing_and_progress_spans_all_levels() {
    let picture = image(4, 40_000, |x, y| [(x * 50 + y) as u8, (y / 3) as u8, 9, 255]);
    let options = options(|it| (it.mips, it.max_levels) = (true, 3));
    let (last, stop) = (Cell::new((0, 0)), Cell::new(u64::MAX));
    let progress = |done, total| {
        assert!(last.replace((done, total)).0 <= done);
        if done >= stop.get() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let run = |threads| {
        last.take();
        Texture::build(
            &[&picture],
            Format::RGBA8,
            &options,
            &Schedule::threads(threads).with_progress(&progress),
        )
    };
    assert_eq!(run(1).unwrap(), run(3).unwrap());
    assert_eq!(last.get(), (70_000, 70_000));
    stop.set(0);
    assert_eq!(run(1).unwrap_err().kind(), ErrorKind::Cancelled);
}

#[test]
fn premultiplied_colour_follows_an_alpha_that_is_scaled() {
    let white = image(16, 16, |x, y| [255, 255, 255, ((x * 7 + y * 13) % 16 * 12) as u8]);
    let texture = build(&white, Format::RGBA8, |it| {
        (it.mips, it.premultiply, it.alpha_coverage) = (true, true, Some(0.5));
    });
    assert!(level::<[u8; 4]>(&texture, 1).iter().all(|texel| texel[0].abs_diff(texel[3]) <= 1));
}

#[test]
fn an_overshoot_leaves_halves_finite() {
    let step = [0.0, 0.0, 60000.0, 60000.0].map(|it| half::f16::from_f32(it).to_bits());
    let resize = "16x1".parse().ok();
    let texture = build(&row(SampleType::F16, &step), Format::R32F, |it| it.resize = resize);
    assert!(level::<f32>(&texture, 0).iter().all(|value| value.is_finite()));
}
