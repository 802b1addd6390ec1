//! Both versions of Khronos's KTX, and the keys and values that they share.

mod descriptor;
mod gl;
mod v1;
mod v2;

use std::collections::BTreeMap;

pub(super) use v1::{MAGIC as MAGIC_V1, read as read_v1, write as write_v1};
pub(super) use v2::{read as read_v2, write as write_v2};

use crate::error::error;
use crate::{Extent, Result, Shape};

pub(super) type Pairs = BTreeMap<String, Vec<u8>>;

const ORIENTATION: &str = "KTXorientation";

/// For x, y and z, the letters of the usual direction and of the flipped one.
const DIRECTIONS: [[char; 2]; 3] = [['r', 'l'], ['d', 'u'], ['i', 'o']];

/// Zero stands for "not that kind of texture", and in the level count for "generate the rest".
fn read_shape([width, height, depth, layers, faces, levels]: [u32; 6]) -> Shape {
    Shape {
        extent: Extent::volume(width, height.max(1), depth.max(1)),
        levels: levels.max(1),
        layers: layers.max(1),
        faces,
        is_array: layers > 0,
        is_1d: height == 0,
    }
}

/// The inverse of [`read_shape`], for a texture of 1, 2 or 3 dimensions.
fn write_shape(shape: Shape, dimensions: usize) -> [u32; 6] {
    let Shape { extent: Extent { width, height, depth }, layers, faces, levels, .. } = shape;
    let when = |holds, count| if holds { count } else { 0 };
    [
        width,
        when(dimensions > 1, height),
        when(dimensions > 2, depth),
        when(shape.is_array, layers),
        faces,
        levels,
    ]
}

/// The dimensions that a file declares. Blocks have at least as many as they cover.
fn dimensions(texture: &crate::Texture) -> Result<usize> {
    let (shape, format) = (texture.shape(), texture.format);
    match shape.extent.depth.max(format.block_extent().depth) {
        1 if shape.is_1d && !format.is_compressed() => Ok(1),
        1 => Ok(2),
        _ if shape.faces == 1 => Ok(3),
        _ => Err(error!(
            Unsupported,
            "KTX cannot hold a cube of {format}, whose blocks are 3D; use raw blocks"
        )),
    }
}

/// Parses entries of a length, a key, a NUL, a value, and padding to 4 bytes.
pub(super) fn read_pairs(mut bytes: &[u8], length_of: fn([u8; 4]) -> u32) -> Result<Pairs> {
    let mut pairs = Pairs::new();
    while let Some((&length, rest)) = bytes.split_first_chunk() {
        let (length, left) = (length_of(length) as usize, rest.len());
        let entry = rest.get(..length).ok_or_else(|| {
            error!(
                InvalidFile,
                "a keyAndValueByteLength is {length}, but only {left} bytes of metadata are left"
            )
        })?;
        let end = entry.iter().position(|&byte| byte == 0);
        let key =
            end.and_then(|end| str::from_utf8(&entry[..end]).ok()).filter(|key| !key.is_empty());
        let key = key.ok_or_else(|| {
            error!(InvalidFile, "a metadata key is not UTF-8 text that ends in a NUL")
        })?;
        pairs.insert(key.to_owned(), entry[key.len() + 1..].to_vec());
        bytes = &rest[length.next_multiple_of(4).min(left)..];
    }
    // These describe the old file, not the texture.
    pairs.retain(|key, _| !key.starts_with("KTXwriter"));
    Ok(pairs)
}

/// Keys come out sorted, as KTX2 requires.
pub(super) fn write_pairs(pairs: &Pairs) -> Vec<u8> {
    let mut bytes = Vec::new();
    for (key, value) in pairs {
        bytes.extend(((key.len() + 1 + value.len()) as u32).to_le_bytes());
        bytes.extend(key.bytes().chain([0]).chain(value.iter().copied()));
        bytes.resize(bytes.len().next_multiple_of(4), 0);
    }
    bytes
}

/// Whether anyone may use a key. Khronos keeps those that begin with its name.
pub(super) fn is_free(key: &str) -> bool {
    is_writable(key) && !key.starts_with("KTX") && !key.starts_with("ktx")
}

pub(super) fn is_writable(key: &str) -> bool {
    !key.is_empty() && !key.contains('\0')
}

/// Those of a texture's pairs that a container `keeps`.
pub(super) fn kept(pairs: &Pairs, keeps: fn(&str) -> bool) -> Pairs {
    let mut pairs = pairs.clone();
    pairs.retain(|key, _| keeps(key));
    pairs
}

fn put_text(pairs: &mut Pairs, key: &str, text: &str) {
    pairs.insert(key.to_owned(), format!("{text}\0").into());
}

/// Removes a pair whose value is text, and parses that.
fn take<T>(
    pairs: &mut Pairs,
    key: &str,
    example: &str,
    parse: impl Fn(&str) -> Option<T>,
) -> Result<Option<T>> {
    let parse = |value: Vec<u8>| {
        let value = String::from_utf8_lossy(&value);
        let value = value.trim_end_matches('\0');
        parse(value).ok_or_else(|| {
            error!(InvalidFile, "{key} is {value:?}, but should be like {example:?}")
        })
    };
    pairs.remove(key).map(parse).transpose()
}

/// Reads `rd`, as in version 2, or `S=r,T=d`, as in version 1. Writers mix the two up.
fn parse_orientation(text: &str) -> Option<[bool; 3]> {
    let mut flipped = [false; 3];
    for (axis, letter) in text.chars().filter(|&letter| !"STR=, ".contains(letter)).enumerate() {
        flipped[axis] = DIRECTIONS.get(axis)?.iter().position(|&known| known == letter)? == 1;
    }
    Some(flipped)
}

fn orientation_letters(flipped: [bool; 3], dimensions: usize) -> impl Iterator<Item = char> {
    (0..dimensions).map(move |axis| DIRECTIONS[axis][usize::from(flipped[axis])])
}
