//! Holds each vector stage to a plain statement of it, and whole blocks to the decode rules.

use half::f16;
use proptest::prelude::*;

use super::integers::{Integers, MAX_COUNT};
use super::output::{logarithm_to_float16, round_through_float16, unorm16_to_float16};
use super::*;

use crate::codec::astc::block_mode::Grid;
use crate::codec::astc::infill::taps;
use crate::codec::astc::quantization::{COLOURS, LEAST_COLOUR_RANGE, WEIGHTS};
use crate::codec::astc::sequence::{Range, Sequence};
use crate::codec::astc::tests::{MODE_4X4, footprints, formats, integers_of, value};
use crate::codec::testing::decode;

const MAGENTA: [u8; 4] = [255, 0, 255, 255];
const NANS: [u16; 4] = [0xffff; 4];
/// A void extent with no extent, and the bit that makes it HDR.
const CONSTANT: u128 = 0xffff_ffff_ffff_fdfc;
const HDR: u128 = 1 << 9;

proptest! {
    #![proptest_config(ProptestConfig::with_cases(4))]

    #[test]
    fn sequences_of_every_range_and_length_are_read(stream: u128) {
        let kinds = [(&COLOURS[..], LEAST_COLOUR_RANGE.0, 18, 87), (&WEIGHTS, 0, MAX_COUNT, 96)];
        for (scales, first, longest, room) in kinds {
            let shapes = (first..scales.len() as u8).flat_map(|k| (1..=longest).map(move |count| (Range(k), count)));
            for sequence in shapes.filter_map(|(range, count)| Sequence::within(room, range, count)) {
                let expected = integers_of(sequence, stream).into_iter();
                let expected: Vec<_> = expected.map(|k| value(scales, sequence.range, k)).collect();
                let set = InstructionSet::active().unwrap();
                let (mut reader, mut values) = (Integers::EMPTY, [0; MAX_COUNT]);
                reader.start(sequence, stream);
                dispatch!(set, |s| {
                    reader.read_digits(s);
                    reader.unquantize(s, scales, &mut values);
                });
                prop_assert_eq!(&values[..expected.len()], &expected, "{:?}", sequence);
            }
        }
    }
}

#[test]
fn passes_take_every_tap_of_every_grid() {
    fn infilled<S: Simd>(
        s: S,
        infill: &Infill,
        grid: Grid,
        plane: &[u8; 80],
        texels: usize,
    ) -> Vec<i16> {
        let mut weights = [0; PADDED_TEXELS];
        for first in vectors::<S>(texels) {
            infill.weights(s, infill.place(grid), plane, first).store(&mut weights[first..]);
        }
        weights[..texels].to_vec()
    }
    // Far apart and never small, so that a missing or misplaced tap shows.
    let plane = std::array::from_fn(|point| 16 + (point * 19 % 49) as u8);
    for footprint in footprints() {
        let infill = Infill::new(footprint);
        for grid in Grid::all(footprint) {
            let expected = footprint.positions().map(|position| {
                let used =
                    taps(footprint, grid, position).into_iter().filter(|tap| tap.sixteenths > 0);
                let parts = used.map(|tap| {
                    i16::from(plane[usize::from(tap.point)]) * i16::from(tap.sixteenths)
                });
                (parts.sum::<i16>() + 8) >> 4
            });
            let expected: Vec<_> = expected.collect();
            let set = InstructionSet::active().unwrap();
            let found = dispatch!(set, |s| infilled(s, &infill, grid, &plane, footprint.texels()));
            assert_eq!(found, expected, "{grid:?} in {footprint:?}");
        }
    }
}

#[test]
fn every_interpolated_value_converts_as_specified() {
    for value in 0..=u16::MAX {
        let exact = f64::from(value) / 65536.0;
        let nearest = f16::from_f64(exact);
        let rounded_up = nearest.to_f64() > exact && value != u16::MAX;
        let half = nearest.to_bits() - u16::from(rounded_up);
        let byte = (f16::from_bits(half).to_f64() * 255.0).round() as u16;

        let bent = match value & 0x7ff {
            m @ ..512 => 3 * m,
            m @ 1536.. => 5 * m - 2048,
            m => 4 * m - 512,
        };
        let hdr = ((value >> 11 << 10) + (bent >> 3)).min(0x7bff);

        let found = dispatch!(InstructionSet::active().unwrap(), |s| {
            [unorm16_to_float16, round_through_float16, logarithm_to_float16]
                .map(|convert| convert(I16::splat(s, value as i16)).lane(0) as u16)
        });
        assert_eq!(found, [half, byte, hdr], "{value:#x}");
    }
}

fn bytes(format: Format, rules: Rules, block: u128) -> Vec<[u8; 4]> {
    decode(format, rules, &block.to_le_bytes(), format.block_extent(), SampleType::U8)
}

fn halves(format: Format, block: u128) -> Vec<[u16; 4]> {
    decode(format, Rules::Spec, &block.to_le_bytes(), format.block_extent(), SampleType::F16)
}

#[test]
fn illegal_blocks_have_the_error_colour() {
    let empty_extent = CONSTANT & 0xfff;
    for (format, block) in formats().flat_map(|format| [(format, 0), (format, empty_extent)]) {
        let texels = Footprint::of(format).texels();
        if !format.is_hdr() {
            assert_eq!(bytes(format, Rules::Spec, block), vec![MAGENTA; texels], "{format}");
        }
        if !format.is_srgb() {
            assert_eq!(halves(format, block), vec![NANS; texels], "{format}");
        }
    }
}

#[test]
fn void_extents_hold_one_colour() {
    let block = CONSTANT | 0xffff_c000_8000_00ff << 64;
    assert_eq!(bytes(Format::ASTC_5X4, Rules::Spec, block), [[0, 128, 192, 255]; 20]);
    assert_eq!(bytes(Format::ASTC_5X4, Rules::SwiftShader, block), [[1, 128, 191, 255]; 20]);
    assert_eq!(halves(Format::ASTC_3X3X3_HDR, block), [[0x1bf8, 0x3800, 0x3a00, 0x3c00]; 27]);
    assert_eq!(halves(Format::ASTC_4X4_HDR, block | HDR), [[0xff, 0x8000, 0xc000, 0xffff]; 16]);
    assert_eq!(halves(Format::ASTC_4X4, block | HDR), [NANS; 16]);
}

#[test]
fn only_mesa_overlooks_a_void_extents_reserved_bits() {
    let colours = [Rules::Spec, Rules::Mesa, Rules::SwiftShader]
        .map(|rules| bytes(Format::ASTC_4X4, rules, CONSTANT ^ 1 << 11)[0]);
    assert_eq!(colours, [MAGENTA, [0; 4], MAGENTA]);
}

#[test]
fn decode_modes_and_rules_round_a_texel_their_own_way() {
    // Luminance from 0 to 2, and a first weight of 21: 169 out of 65536, or 296 in sRGB.
    let block = MODE_4X4 | 2 << 25 | 1 << 127;
    let first = |format, rules| bytes(format, rules, block)[0][0];
    let rules = [Rules::Spec, Rules::Mesa, Rules::SwiftShader];
    assert_eq!(rules.map(|rules| first(Format::ASTC_4X4, rules)), [0, 0, 1]);
    assert_eq!(rules.map(|rules| first(Format::ASTC_4X4_SRGB, rules)), [1, 1, 1]);
    assert_eq!(halves(Format::ASTC_4X4, block)[0][0], f16::from_f32(169.0 / 65536.0).to_bits());
}

#[test]
fn an_ldr_format_spoils_only_the_hdr_partition() {
    // Two partitions with modes 0 and 2, and all values 0.
    let block = MODE_4X4 | 1 << 11 | 28 << 13 | 0b01 << 23 | 0b10 << 94;
    let texels = bytes(Format::ASTC_4X4, Rules::Spec, block);
    let count = |colour| texels.iter().filter(|&&texel| texel == colour).count();
    assert!((1..16).contains(&count(MAGENTA)) && count(MAGENTA) + count([0, 0, 0, 255]) == 16);
    assert_eq!(halves(Format::ASTC_4X4_HDR, block), [[0, 0, 0, 0x3c00]; 16]);
}
