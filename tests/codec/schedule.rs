//! Threads, row ranges, progress and cancellation.

use std::cell::RefCell;
use std::ops::ControlFlow;

use texblock::{
    DecodeOptions, Decoder, Effort, Encoder, ErrorKind, Format, Layout, PixelsMut, SampleType,
    Schedule,
};

use crate::support::{Rgba, UNSIGNED, options, random_bytes};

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
