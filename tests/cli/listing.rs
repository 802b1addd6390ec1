//! `texblock info` and `texblock formats`.

use serde_json::{Value, json};
use texblock::{Extent, Format, Shape, Texture};

use crate::Folder;

#[test]
fn info_describes_a_texture_that_it_need_not_decode() {
    let folder = Folder::new();
    let shape = Shape::new(Extent::new(12, 12)).with_levels(2).with_layers(3).with_faces(6);
    Texture::new(Format::ASTC_6X6_HDR, shape).unwrap().save(folder.path("a.ktx2")).unwrap();
    assert_eq!(
        serde_json::from_str::<Value>(&folder.run("info a.ktx2 --json")).unwrap(),
        json!([{
            "input": "a.ktx2", "format": "astc-6x6-hdr", "width": 12, "height": 12, "depth": 1,
            "levels": 2, "layers": 3, "faces": 6, "bytes": (4 + 1) * 16 * 18,
            "premultiplied": false, "swizzle": "rgba", "flipped": "",
            "is_array": true, "is_1d": false, "color_primaries": 0, "transfer_function": 0, "pairs": {},
        }])
    );
    assert!(
        folder
            .run("info a.ktx2")
            .starts_with("format             astc-6x6-hdr\nwidth              12\n")
    );
}

#[test]
fn formats_lists_them_all() {
    let folder = Folder::new();
    let table = folder.run("formats");
    let names = table.lines().skip(1).map(|line| line.split(' ').next().unwrap());
    assert!(names.eq(Format::all().map(Format::name)));

    let list: Vec<Value> = serde_json::from_str(&folder.run("formats --json")).unwrap();
    assert_eq!(list.len(), Format::all().len());
    let etc = list.iter().find(|format| format["name"] == "etc2-rgb").unwrap();
    assert_eq!((&etc["vk_format"], &etc["dxgi_format"]), (&json!(147), &Value::Null));
    assert_eq!(list[0]["can_encode"], true);
    assert_eq!(etc["astc_equivalent"]["format"], "astc-6x6");
    assert!(
        folder
            .run("formats --astc")
            .contains("\nbc5                   astc-4x4       rrrg    ga01\n")
    );
}
