//! Holds the layout to examples and properties from the specification.

use std::collections::HashSet;

use super::block::{Block, Weighted};
use super::block_mode::{BlockMode, Grid};
use super::endpoints::{EndpointMode, hdr_endpoints, ldr_endpoints};
use super::footprint::Footprint;
use super::infill::taps;
use super::partitions::Pattern;
use super::quantization::{COLOURS, LEAST_COLOUR_RANGE, Scale, WEIGHTS};
use super::sequence::{Digit, Range, Sequence, quints, trits};
use crate::Format;
use crate::format::Scheme;
use crate::simd::{I16, InstructionSet, Scalar, dispatch};

/// A 4x4 grid of 2-bit weights.
pub(super) const MODE_4X4: u128 = 0b000_0100_0010;

pub(super) fn formats() -> impl Iterator<Item = Format> {
    Format::all().filter(|format| format.scheme() == Scheme::Astc)
}

pub(super) fn footprints() -> impl Iterator<Item = Footprint> {
    formats().filter(|format| format.is_hdr()).map(Footprint::of)
}

/// Evaluates an expression over vectors with this processor's best instruction set.
macro_rules! with_vectors {
    (|$s:ident| $body:expr) => {
        dispatch!(InstructionSet::active().unwrap(), |$s| $body)
    };
}

/// What an integer stands for.
pub(super) fn value(scales: &[Scale], range: Range, integer: usize) -> i16 {
    let parts = [integer >> range.low_bits(), integer % (1 << range.low_bits())];
    with_vectors!(|s| {
        let [digit, low_bits] = parts.map(|part| I16::splat(s, part as i16));
        scales[usize::from(range.0)].apply(digit, low_bits).lane(0)
    })
}

/// Reads a sequence one field at a time.
pub(super) fn integers_of(sequence: Sequence, stream: u128) -> Vec<usize> {
    let (range, mut stream) = (sequence.range, stream % (1 << sequence.bits));
    let mut take = |bits: usize| {
        let field = stream % (1 << bits);
        stream >>= bits;
        field as usize
    };
    let mut integers = Vec::new();
    while integers.len() < sequence.count.into() {
        let (mut low_bits, mut code, mut filled) = (Vec::new(), 0, 0);
        for &piece in range.digit().pieces() {
            low_bits.push(take(range.low_bits()));
            code |= take(piece) << filled;
            filled += piece;
        }
        let digits = if range.digit() == Digit::Quint { &quints(code)[..] } else { &trits(code) };
        integers.extend(
            low_bits.iter().zip(digits).map(|(low, digit)| digit << range.low_bits() | low),
        );
    }
    integers[..sequence.count.into()].to_vec()
}

#[test]
fn codes_reach_every_group_of_digits() {
    let (trits, quints): (HashSet<_>, HashSet<_>) =
        ((0..256).map(trits).collect(), (0..128).map(quints).collect());
    assert_eq!((trits.len(), trits.iter().flatten().max()), (243, Some(&2)));
    assert_eq!((quints.len(), quints.iter().flatten().max()), (125, Some(&4)));
}

#[test]
fn sequences_are_packed_alone_and_in_lanes() {
    // Every group of digits, and every length of a last group.
    for (range, base, most) in [(Range(7), 3_usize, 5), (Range(9), 5, 3), (Range(8), 1, 5)] {
        for (count, digits) in (1..=most)
            .flat_map(|count| (0..base.pow(count)).map(move |digits| (count as usize, digits)))
        {
            let integer =
                |k: usize| ((digits / base.pow(k as u32) % base) << range.low_bits()) + k % 4;
            let integers: Vec<_> = (0..count).map(|k| integer(k) as u8).collect();
            let alone = Sequence::within(128, range, count).unwrap().pack(&integers);
            let mut words = [I16::splat(Scalar, 0); 8];
            range.pack_lanes(|k| I16::splat(Scalar, integers[k].into()), count, 13, &mut words);
            let stream: u128 = bytemuck::cast(words.map(|word| word.lane(0)));
            let read = |stream| integers_of(Sequence::within(128, range, count).unwrap(), stream);
            let expected: Vec<_> = (0..count).map(integer).collect();
            assert_eq!([read(alone), read(stream >> 13)], [&expected[..]; 2], "{range:?}");
        }
    }
}

#[test]
fn levels_spread_evenly_from_end_to_end() {
    for (scales, first, top) in [(&COLOURS[..], LEAST_COLOUR_RANGE.0, 255), (&WEIGHTS, 0, 64)] {
        for range in (first..scales.len() as u8).map(Range) {
            let mut values: Vec<_> = (0..range.levels()).map(|k| value(scales, range, k)).collect();
            values.sort();
            assert!(values.is_sorted_by(|a, b| a < b) && values[0] == 0, "{values:?}");
            for (level, (&value, &mirror)) in values.iter().zip(values.iter().rev()).enumerate() {
                let even = f64::from(top) * level as f64 / (range.levels() - 1) as f64;
                assert!(
                    (f64::from(value) - even).abs() < 1.5 && value + mirror == top,
                    "{values:?}"
                );
            }
        }
    }
}

#[test]
fn block_modes_give_their_grid_range_and_planes() {
    let describe = |field, sides| {
        let mode = BlockMode::unpack(field, Footprint(sides))?;
        Some((mode.grid.0, mode.weights.range.levels(), mode.dual_plane, mode.weights.bits))
    };
    assert_eq!(describe(MODE_4X4 as usize, [4, 4, 1]), Some(([4, 4, 1], 4, false, 32)));
    assert_eq!(describe(0b100_0101_0001, [4, 4, 1]), Some(([4, 4, 1], 3, true, 52)));
    // Here the bits of precision and planes belong to the height.
    assert_eq!(describe(0b111_0000_0100, [12, 12, 1]), Some(([6, 9, 1], 2, false, 54)));
    assert_eq!(describe(0b111_0000_0100, [8, 8, 1]), None);
    assert_eq!(describe(0b001_1010_1000, [6, 6, 6]), Some(([2, 6, 2], 4, false, 48)));
    // Reserved; 16 bits of weights; 160 bits; 81 weights.
    for field in [0, 0b000_0100_0001, 0b110_0101_0011, 0b111_0110_0100] {
        assert_eq!(describe(field, [12, 12, 1]), None, "{field:011b}");
    }
}

fn weighted(block: u128) -> Option<Weighted> {
    match Block::unpack(&block.to_le_bytes(), Footprint([4, 4, 1])) {
        Block::Weighted(block) => Some(block),
        _ => None,
    }
}

#[test]
fn fields_below_the_weights_take_room_from_the_colours() {
    // Two planes, two partitions, seed 700, modes 6 and 9, and the second plane for blue.
    let head = 1 << 10 | MODE_4X4 | 1 << 11 | 700 << 13 | 0b10_10_10 << 23;
    let block = weighted(head | 0b01_10 << 60).unwrap();
    assert_eq!((block.partitions, block.seed, block.second_plane_channel), (2, 700, 2));
    assert_eq!(block.endpoint_modes[..2], [EndpointMode(6), EndpointMode(9)]);
    // Ten values in the 31 bits from 29 to 60.
    assert_eq!((block.colours.count, block.colours.range.levels()), (10, 8));
}

#[test]
fn blocks_that_ask_too_much_are_illegal() {
    let legal = |planes: u128, partitions: u128, mode: u128| {
        weighted(MODE_4X4 | (planes - 1) << 10 | (partitions - 1) << 11 | mode << 25).is_some()
    };
    assert!(legal(2, 3, 0) && legal(1, 4, 0) && !legal(2, 4, 0), "two planes, four partitions");
    assert!(legal(1, 3, 8) && !legal(1, 3, 12), "more than 18 values");
    assert!(legal(2, 2, 8) && !legal(2, 2, 12), "fewer than 6 levels");
}

#[test]
fn taps_share_a_texel_among_points_of_the_grid() {
    for footprint in footprints() {
        for grid in Grid::all(footprint) {
            for (texel, position) in footprint.positions().enumerate() {
                let mut used = taps(footprint, grid, position).to_vec();
                used.retain(|tap| tap.sixteenths > 0);
                assert_eq!(used.iter().map(|tap| tap.sixteenths).sum::<u8>(), 16);
                assert!(used.iter().all(|tap| usize::from(tap.point) < grid.points()));
                if grid.points() == footprint.texels() {
                    assert_eq!((used.len(), used[0].point), (1, texel as u8));
                }
            }
        }
    }
}

#[test]
fn patterns_use_all_their_partitions_and_no_others() {
    for partitions in 2..=4 {
        let mut used = HashSet::new();
        for seed in 0..1024 {
            let position = [seed % 5, seed / 5 % 5, seed / 25 % 5];
            let pattern = Pattern::of(partitions, seed);
            used.insert(with_vectors!(|s| pattern
                .select(position.map(|at| I16::splat(s, at as i16)))
                .lane(0)));
        }
        assert_eq!(used, (0..partitions as i16).collect());
    }
}

#[test]
fn endpoint_modes_follow_worked_examples() {
    let examples: [(i16, &[i16], _); 10] = [
        (1, &[0xfc, 0xff], [[255; 4]; 2]),
        (5, &[20, 0x7e, 200, 0x84], [[10, 10, 10, 228], [9, 9, 9, 230]]),
        (10, &[200, 100, 50, 128, 7, 9], [[100, 50, 25, 7], [200, 100, 50, 9]]),
        (12, &[10, 20, 30, 40, 50, 60, 70, 80], [[10, 30, 50, 70], [20, 40, 60, 80]]),
        // The darker end comes second, which asks for blue contraction.
        (12, &[20, 10, 40, 30, 60, 50, 80, 70], [[30, 40, 50, 70], [40, 50, 60, 80]]),
        (2, &[9, 2], [[40, 40, 40, 0x780], [136, 136, 136, 0x780]]),
        (7, &[0xc5, 0x86, 0x87, 2], [[96, 128, 160, 0x780], [160, 192, 224, 0x780]]),
        (11, &[100, 10, 2, 3, 0x81, 0x7f], [[696, 720, 704, 0x780], [784, 800, 776, 0x780]]),
        (14, &[1, 2, 3, 4, 0x85, 0x86, 7, 8], [[16, 48, 160, 7], [32, 64, 192, 8]]),
        (15, &[1, 2, 3, 4, 0x85, 0x86, 7, 0x3f], [[16, 48, 160, 112], [32, 64, 192, 96]]),
    ];
    for (mode, values, expected) in examples {
        let found = with_vectors!(|s| {
            let values = std::array::from_fn(|k| I16::splat(s, *values.get(k).unwrap_or(&0)));
            let decode =
                if [2, 7, 11, 14, 15].contains(&mode) { hdr_endpoints } else { ldr_endpoints };
            decode(I16::splat(s, mode), values).map(|end| end.map(|channel| channel.lane(0)))
        });
        assert_eq!(found, expected, "mode {mode}");
    }
}
