//! `compare`, and `encode --min-psnr`.

use serde_json::Value;

use crate::{Folder, max_difference, psnr};

fn small_sample() -> Folder {
    let folder = Folder::new();
    folder.save(
        "a.png",
        image::DynamicImage::from(folder.image("sample.png")).crop_imm(60, 60, 50, 30).into_rgb8(),
    );
    folder
}

#[test]
fn two_inputs_give_metrics_and_an_error_map() {
    let folder = small_sample();
    let (source, decoded) = (folder.image("a.png"), folder.round_trip("a.png", "-f bc1 --flip y"));
    let found: Value =
        folder.run("compare a.png trip.ktx2 --json --error-map e.png").parse().unwrap();
    assert!((found["psnr"].as_f64().unwrap() - psnr(&source, &decoded, 3)).abs() < 1e-4);
    assert_eq!(found["max_error"], f64::from(max_difference(&source, &decoded, 3)));
    for ((a, b), error) in source.pixels().zip(decoded.pixels()).zip(folder.image("e.png").pixels())
    {
        assert_eq!(a == b, error[0] == 0);
    }
    assert!(folder.run("compare a.png a.png").contains("psnr                 inf\n"));
}

#[test]
fn formats_are_measured_against_an_original_with_the_same_changes() {
    let folder = small_sample();
    let line =
        "compare a.png -f bc1,bc7,rgba8 --usage color --resize 32x32 --mips --level 1 --json";
    let rows: Vec<Value> = serde_json::from_str(&folder.run(line)).unwrap();
    assert_eq!((&rows[1]["format"], &rows[1]["bytes"]), (&"bc7-srgb".into(), &256.into()));
    assert!(rows[0]["rmse"].as_f64() > rows[1]["rmse"].as_f64() && rows[2]["rmse"] == 0.0);
    assert_eq!(
        folder.run("compare a.png -f bc5,astc-4x4 --usage normal").matches("mean angle").count(),
        1
    );
}

#[test]
fn the_smallest_format_that_is_good_enough_is_written() {
    let folder = small_sample();
    let least = psnr(&folder.image("a.png"), &folder.round_trip("a.png", "-f bc1"), 3);
    for (psnr, expected) in [(least - 0.01, "bc1"), (least + 0.01, "bc7")] {
        let note = folder.says(&format!("encode a.png -o a.dds -f bc7,bc1 --min-psnr {psnr}"));
        assert!(note.contains(&format!("chose {expected}")), "{note}");
    }
    folder.refuse("encode a.png -o b.dds -f bc1 --min-psnr 90", "no candidate reaches 90 dB");
    folder.refuse("encode a.png -o b.dds -f bc1,bc7", "need --min-psnr");
}

#[test]
fn mistakes_are_named() {
    let folder = small_sample();
    folder.refuse("compare a.png", "give two inputs");
    folder.refuse("compare a.png sample.png --error-map e.png", "must be of one size");
    folder.refuse("compare a.png -f bc1 --level 1 -o a.html", "there is no level 1");
    folder.refuse("compare a.png -f bc1 -o missing/a.html", "cannot write missing/a.html");
}

#[test]
fn two_files_may_be_normal_maps() {
    let folder = small_sample();
    folder.run("encode a.png -o a.ktx2 -f bc5 --normal-map");
    assert!(folder.run("compare a.png a.ktx2 --normal-map").contains("mean angle"));
}
