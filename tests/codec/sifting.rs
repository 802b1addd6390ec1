//! A block's bytes are the same when it is copied from its like, or put off, as when it is encoded in turn.

use texblock::{Effort, Extent, Format, Layout, Pixels, SampleType};

use crate::support::{self, Rgba, noise, options};

#[test]
fn runs_of_equal_blocks_give_the_bytes_of_each_alone() {
    // The first two blocks in row `n` of the palette differ in their byte `n` alone.
    let scene = Rgba::scene(256, 256);
    let palette = Rgba::from_fn(256, 256, |x, y| {
        let mut texel = scene.texels[256 * y + if x < 8 { x % 4 } else { x }];
        if x / 4 == 1 && y % 4 * 4 + x % 4 == y / 16 {
            texel[y / 4 % 4] ^= 0x80;
        }
        texel
    });
    // Runs get shorter to the right, or longer, or every third row has none, or one block interrupts one.
    let patterns: [fn(usize, usize) -> usize; 4] = [
        |x, _| x * x / 500,
        |x, _| (150 - x).pow(2) / 500,
        |x, y| if y % 3 == 2 { x % 64 } else { x * x / 500 },
        |x, y| usize::from(x == 32 + y),
    ];
    for pattern in patterns {
        let texel =
            |x: usize, y: usize| palette.texels[256 * y + 4 * pattern(x / 4, y / 4) + x % 4];
        let runs = Rgba::from_fn(4 * 150, 256, texel);
        for (format, effort) in [
            (Format::BC1, Effort::REALTIME),
            (Format::BC3, Effort::REALTIME),
            (Format::BC1, Effort::NORMAL),
            (Format::BC7, Effort::REALTIME),
            (Format::BC7, Effort::NORMAL),
            (Format::ETC2_RGBA, Effort::REALTIME),
            (Format::ETC2_RGBA, Effort::NORMAL),
            (Format::ASTC_4X4, Effort::REALTIME),
            (Format::ASTC_4X4, Effort::NORMAL),
        ] {
            let [alone, together] = [&palette, &runs]
                .map(|image| support::encode(format, &options(effort), &image.pixels()));
            let alone = Vec::from_iter(alone.chunks(format.block_bytes()));
            for (at, block) in together.chunks(format.block_bytes()).enumerate() {
                let (x, y) = (at % 150, at / 150);
                assert_eq!(block, alone[64 * y + pattern(x, y)], "{format} at {x}, {y}");
            }
        }
    }
}

#[test]
fn rare_blocks_give_the_same_bytes_as_among_their_like() {
    // Noise needs every costly stage. The smooth blocks between need none, and some come in runs.
    let rough = |x, y| [0, 1, 2, 3].map(|c| noise([x, y, c]));
    let smooth = |x: usize, y: usize| [(x / (1 + y / 32 * 16) + x % 2) as u8, 90, 160, 255];
    let dense = Rgba::from_fn(4 * 600, 64, rough);
    for period in [2, 5, 37] {
        let is_rough = |x: usize, y: usize| (x + y).is_multiple_of(period);
        let sparse = Rgba::from_fn(4 * 600, 64, |x, y| {
            if is_rough(x / 4, y / 4) { rough(x, y) } else { smooth(x, y) }
        });
        for (format, effort) in [
            (Format::ETC2_RGB, 0),
            (Format::ETC2_RGBA, 0),
            (Format::BC7, 0),
            (Format::BC7, 1),
            (Format::BC7, 3),
        ] {
            let options = options(Effort::new(effort).unwrap());
            let [dense, sparse] =
                [&dense, &sparse].map(|image| support::encode(format, &options, &image.pixels()));
            let size = format.block_bytes();
            for (at, (dense, sparse)) in dense.chunks(size).zip(sparse.chunks(size)).enumerate() {
                assert!(!is_rough(at % 600, at / 600) || dense == sparse, "{format} at {at}");
            }
        }
    }
}

#[test]
fn scattered_twins_give_the_bytes_of_each_alone() {
    for (format, layout, channels, extent) in [
        (Format::BC1, Layout::Rgb, 3, Extent::new(4 * 90 + 1, 4 * 70 + 3)),
        (Format::BC7, Layout::Rgba, 4, Extent::new(4 * 90 + 1, 4 * 70 + 3)),
        (Format::ETC2_RGBA, Layout::Rgba, 4, Extent::volume(4 * 30, 4 * 70 + 3, 3)),
        (Format::ASTC_4X4, Layout::R, 1, Extent::new(4 * 90, 4 * 70)),
        (Format::ASTC_5X4, Layout::Rgba, 4, Extent::new(5 * 90 + 1, 4 * 70 + 3)),
        (Format::ASTC_3X3X3, Layout::Rgb, 3, Extent::volume(3 * 30 + 1, 3 * 20 + 1, 3 * 9 + 1)),
    ] {
        // Each kind of block has one sample that the others lack, or the last has none.
        let sides = |it: Extent| [it.width, it.height, it.depth].map(|side| side as usize);
        let (block, [width, height, depth]) = (sides(format.block_extent()), sides(extent));
        let samples = block.iter().product::<usize>() * channels;
        let sample = |kind, at| (20 + at % 7 * 9 + 128 * usize::from(at == kind)) as u8;
        let kind = |place| usize::from(noise(place)) % (samples + 1);
        let encode = |bytes: Vec<u8>, extent| {
            let pixels = Pixels::new(&bytes, extent, layout, SampleType::U8).unwrap();
            support::encode(format, &options(Effort::NORMAL), &pixels)
        };
        let alone = Vec::from_iter((0..=samples).map(|kind| {
            encode((0..samples).map(|at| sample(kind, at)).collect(), format.block_extent())
        }));

        let bytes = (0..width * height * depth * channels).map(|at| {
            let place = place(at / channels, [width, height, depth]);
            let [x, y, z] = [0, 1, 2].map(|k| place[k] % block[k]);
            let inside = ((z * block[1] + y) * block[0] + x) * channels + at % channels;
            sample(kind([0, 1, 2].map(|k| place[k] / block[k])), inside)
        });
        let together = encode(bytes.collect(), extent);
        for (at, bytes) in together.chunks(format.block_bytes()).enumerate() {
            let place = place(at, sides(format.blocks(extent)));
            let is_whole = (0..3).all(|k| (place[k] + 1) * block[k] <= sides(extent)[k]);
            assert!(!is_whole || bytes == alone[kind(place)], "{format} at {place:?}");
        }
    }
}

#[test]
fn fixed_rate_blocks_give_the_bytes_of_each_alone() {
    // Noise, a palette, a flat block, and the last with one other sample, at each of 256 places.
    let texel = |kind: usize, x: usize, y: usize| {
        [0, 1, 2, 3].map(|c| match kind {
            0..4 => noise([x + 8 * kind, y, c]),
            4 => noise([usize::from(noise([x, y, 0]) & 1), 0, c]),
            _ => 90 + u8::from(kind == 6 + 4 * (8 * y + x) + c),
        })
    };
    // Each row has more noise than the one above, and flat runs lie between.
    let kind = |x: usize, y: usize| match usize::from(noise([x, y, 1])) {
        draw if draw < 32 * y => draw % 5,
        draw if draw % 2 == 0 => 5,
        _ => 6 + usize::from(noise([x, y, 2])),
    };
    let image = Rgba::from_fn(8 * 150, 8 * 9, |x, y| texel(kind(x / 8, y / 8), x % 8, y % 8));
    for format in [Format::FIXED_R_2BPC, Format::FIXED_RG_5BPC, Format::FIXED_RGBA_2BPC] {
        let encode =
            |image: &Rgba| support::encode(format, &options(Effort::NORMAL), &image.pixels());
        let alone = Vec::from_iter(
            (0..262).map(|kind| encode(&Rgba::from_fn(8, 8, |x, y| texel(kind, x, y)))),
        );
        for (at, block) in encode(&image).chunks(format.block_bytes()).enumerate() {
            assert_eq!(block, alone[kind(at % 150, at / 150)], "{format} at {at}");
        }
    }
}

fn place(number: usize, [width, height, _]: [usize; 3]) -> [usize; 3] {
    [number % width, number / width % height, number / width / height]
}
