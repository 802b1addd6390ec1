//! Threads, row ranges, progress and cancellation.

use std::cell::RefCell;
use std::ops::ControlFlow;

use texblock::{
    DecodeOptions, Decoder, Effort, Encoder, ErrorKind, Format, Layout, PixelsMut, SampleType,
    Schedule,
};

use crate::support::{self, Rgba, UNSIGNED, noise, options, random_bytes};

fn encoder(format: Format) -> Encoder {
    // The first efforts with hard transitions, and with nudged colours.
    let effort = match format {
        Format::PVRTC2_4BPP => Effort::new(5).unwrap(),
        Format::PVRTC1_4BPP_RGB => Effort::HIGH,
        _ => Effort::NORMAL,
    };
    Encoder::new(format, &options(effort)).unwrap()
}

fn encode(format: Format, image: &Rgba, schedule: &Schedule) -> texblock::Result<Vec<u8>> {
    let mut blocks = vec![0xcd; format.level_size(image.extent())?];
    encoder(format).encode(&image.pixels(), &mut blocks, schedule)?;
    Ok(blocks)
}

#[test]
fn threads_and_row_ranges_give_the_same_bytes() {
    let others = [
        Format::ASTC_5X4,
        Format::PVRTC1_4BPP,
        Format::PVRTC1_4BPP_RGB,
        Format::PVRTC2_2BPP,
        Format::PVRTC2_4BPP,
    ];
    for format in UNSIGNED.into_iter().chain(others) {
        let image =
            if format.needs_power_of_two() { Rgba::scene(256, 512) } else { Rgba::scene(301, 450) };
        let last = format.blocks(image.extent()).height as usize;
        let expected = encode(format, &image, &Schedule::threads(1)).unwrap();
        for threads in [0, 2, 3, 1000] {
            assert!(
                encode(format, &image, &Schedule::threads(threads)).unwrap() == expected,
                "{format}"
            );
        }
        let encoder = encoder(format);
        let (mut blocks, pitch) =
            (vec![0; expected.len()], format.row_pitch(image.extent()).unwrap());
        for rows in [100..last, 0..1, 1..1, 1..100] {
            encoder
                .encode_rows(
                    &image.pixels(),
                    rows.clone(),
                    &mut blocks[rows.start * pitch..rows.end * pitch],
                )
                .unwrap();
        }
        assert!(blocks == expected, "{format}");
        let whole_level = encoder.encode_rows(&image.pixels(), 1..2, &mut blocks);
        assert!(whole_level.unwrap_err().to_string().contains("pass only their part"));
        let past_the_end = encoder.encode_rows(&image.pixels(), last - 1..last + 1, &mut blocks);
        assert_eq!(past_the_end.unwrap_err().kind(), ErrorKind::InvalidArgument);
    }
}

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
fn progress_rises_to_the_total() {
    let image = Rgba::scene(512, 510);
    for threads in [1, 3] {
        let reports = RefCell::new(Vec::new());
        let progress = |done, total| {
            reports.borrow_mut().push((done, total));
            ControlFlow::Continue(())
        };
        encode(Format::BC1, &image, &Schedule::threads(threads).with_progress(&progress)).unwrap();
        let reports = reports.into_inner();
        assert!(
            reports.is_sorted_by(|a, b| a.0 < b.0) && reports.iter().all(|report| report.1 == 128)
        );
        assert_eq!(reports.last(), Some(&(128, 128)));
        assert!(threads > 1 || reports.len() > 2);
    }
}

#[test]
fn cancelling_stops_the_work() {
    let image = Rgba::scene(512, 512);
    let encoder = encoder(Format::BC1);
    let stop = |_, _| ControlFlow::Break(());
    for threads in [1, 3] {
        let mut blocks = vec![0xcd; Format::BC1.level_size(image.extent()).unwrap()];
        let result = encoder.encode(
            &image.pixels(),
            &mut blocks,
            &Schedule::threads(threads).with_progress(&stop),
        );
        assert_eq!(result.unwrap_err().kind(), ErrorKind::Cancelled);
        // Other threads may get anywhere before the calling one has its turn.
        assert!(threads > 1 || blocks[blocks.len() / 2..].iter().all(|&byte| byte == 0xcd));
    }
}

#[test]
fn a_stack_of_256_kib_is_enough() {
    let work = || {
        let (mut image, one) = (Rgba::scene(64, 64), Schedule::threads(1));
        let extent = image.extent();
        for format in Format::all().filter(|format| format.can_decode()) {
            let mut blocks = random_bytes(format.level_size(extent).unwrap());
            if format.can_encode() {
                blocks = encode(format, &image, &one).unwrap();
            }
            let bytes = image.texels.as_flattened_mut();
            let mut pixels = PixelsMut::new(bytes, extent, Layout::R, SampleType::F32).unwrap();
            Decoder::new(format, &DecodeOptions::default())?.decode(&blocks, &mut pixels, &one)?;
        }
        texblock::Result::<()>::Ok(())
    };
    let thread = std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap();
    assert!(thread.join().unwrap().is_ok());
}
