//! Holds every instruction set to the scalar one, operation by operation.

use std::convert::identity;

use proptest::prelude::*;

use super::scalar::Scalar;
use super::*;

/// These tests compile their own code for every set.
const fn always(_: &str) -> bool {
    true
}

/// The result of every operation, for each lane of the operands.
fn results<S: Simd>(s: S, operands: &[[i16; 2]], bits: u32) -> Vec<Vec<i32>> {
    let mut results = Vec::new();
    for operands in operands.chunks(S::LANES) {
        let [a, b] = [0, 1].map(|k| I16::from_fn(s, |lane| operands[lane][k]));
        let (x, y) = (a.to_f32() * 0.5, b.to_f32().abs() + 1.0);
        let (greater, less) = (a.gt(b), x.lt(b.to_f32()));
        let arithmetic = [a + b, a - b, a * b, a.mul_q15(b | 1), a.add_saturating(b), -a, a.abs()];
        let shifts = [a.mul_high(b), (a & 15).power_of_two(), a.shr_unsigned(bits).bit_length()];
        let logic = [a & b, a | b, a ^ b, a << bits, a >> bits, a.shr_unsigned(bits)];
        let choices = [
            a.min(b),
            a.min_unsigned(b),
            a.max(b),
            a.min_bytes(b),
            a.max_bytes(b),
            a.eq(b).then(a),
            (!less).then(b),
            greater.select(a, -b),
            (a & !1).shift_in(greater),
        ];
        let narrowed = [x.round(), (x * 99.0).round(), a.bit(bits).then(1)];
        let table = std::array::from_fn(|index| 250 - 13 * index as u8);
        let bytes = [a.clamp_bytes(b), (a >> 6).clamp_bytes(b >> 6), (a & 15).look_up(table)];
        let pairs = [
            (a & 0x7fff).dot_bytes(b & 0x7f00),
            (a & 0x7f7f).dot_bytes(b),
            a.dot_bytes(b & 0xff),
            (a & 0x0f0f).pick_bytes(|_| table),
        ];
        let dot = I32::dot([a, b], [b, a >> 1]);
        let floats = [x + y, x - y, x * y, x / y, x.min(y), x.max(y), y.sqrt(), less.select(x, y)];
        for lane in 0..S::LANES {
            let words =
                [&arithmetic[..], &shifts, &logic, &choices, &narrowed, &bytes, &pairs].concat();
            let mut lanes: Vec<i32> = words.iter().map(|word| word.lane(lane).into()).collect();
            lanes.extend(floats.iter().map(|float| float.lane(lane).to_bits() as i32));
            lanes.push((dot + dot).to_f32().lane(lane).to_bits() as i32);
            lanes.push(greater.lanes().any(|set| set == lane).into());
            results.push(lanes);
        }
    }
    results
}

fn check_records<S: Simd, const N: usize>(s: S, bytes: &[u8]) {
    let words = I16::load_records::<N>(s, bytes);
    let byte = |index: usize| bytes.get(index).copied().unwrap_or(0);
    for lane in 0..S::LANES {
        for (k, word) in words.iter().enumerate() {
            let at = 2 * (lane * N + k);
            assert_eq!(word.lane(lane).to_le_bytes(), [byte(at), byte(at + 1)]);
        }
    }
    let mut stored = vec![0; bytes.len().min(2 * N * S::LANES)];
    I16::store_records(words, &mut stored);
    assert_eq!(stored, bytes[..stored.len()]);
}

fn word() -> impl Strategy<Value = i16> {
    prop_oneof![any::<i16>(), -3_i16..4, Just(i16::MIN), Just(i16::MAX)]
}

proptest! {
    #[test]
    fn operations_match_scalar(operands in prop::collection::vec([word(), word()], MAX_LANES), bits in 0_u32..16) {
        let expected = results(Scalar, &operands, bits);
        for set in InstructionSet::available() {
            let found = dispatch!(set, always, identity, |s| results(s, &operands, bits));
            prop_assert_eq!(&found, &expected, "{}", set.name());
        }
    }

    #[test]
    fn shuffles_match_scalar(bytes: [u8; 16], order: [u8; 16]) {
        let order = order.map(|place| if place < 200 { place % 16 } else { 0x80 });
        for set in InstructionSet::available() {
            let found = dispatch!(set, always, identity, |s| s.shuffle_bytes(bytes, order));
            prop_assert_eq!(found, Scalar.shuffle_bytes(bytes, order), "{}", set.name());
        }
    }

    #[test]
    fn records_go_to_lanes_and_back(bytes in prop::collection::vec(any::<u8>(), 0..1100)) {
        for set in InstructionSet::available() {
            dispatch!(set, always, identity, |s| {
                check_records::<_, 2>(s, &bytes);
                check_records::<_, 4>(s, &bytes);
                check_records::<_, 8>(s, &bytes);
                check_records::<_, 16>(s, &bytes);
            });
        }
    }

    #[test]
    fn dealt_records_return_to_their_places(records: [[i16; 8]; MAX_LANES], count in 0..=MAX_LANES) {
        fn check<S: Simd>(s: S, records: &[[i16; 8]; MAX_LANES], count: usize) {
            let (words, count) = (I16::deal_records(s, bytemuck::cast_slice(records)), count.min(S::LANES));
            let (mut whole, mut halves) = (vec![[0; 8]; count], vec![[0; 4]; count]);
            I16::collect_records(words, bytemuck::cast_slice_mut::<[i16; 8], _>(&mut whole));
            I16::collect_records::<4>(each!(|k| words[k]), bytemuck::cast_slice_mut::<[i16; 4], _>(&mut halves));
            assert_eq!(whole, records[..count]);
            assert!(halves.iter().zip(records).all(|(half, record)| record.starts_with(half)));
        }
        for set in InstructionSet::available() {
            dispatch!(set, always, identity, |s| check(s, &records, count));
        }
    }

    #[test]
    fn each_lane_gathers_its_own_record(records: [[i16; 8]; MAX_LANES]) {
        fn check<S: Simd>(s: S, records: &[[i16; 8]; MAX_LANES]) {
            let words = I16::gather_records(s, |lane| bytemuck::cast_ref(&records[lane]));
            for (lane, record) in records[..S::LANES].iter().enumerate() {
                assert_eq!(&words.map(|word| word.lane(lane)), record);
            }
        }
        for set in InstructionSet::available() {
            dispatch!(set, always, identity, |s| check(s, &records));
        }
    }
}

#[test]
fn every_eight_lanes_pick_from_their_own_table() {
    fn picked<S: Simd>(s: S) -> [i16; MAX_LANES] {
        let mut words = std::array::from_fn(|lane| lane as i16 % 8);
        for first in (0..MAX_LANES).step_by(S::LANES) {
            let table = |part| std::array::from_fn(|place| ((first / 8 + part) * 8 + place) as u8);
            (I16::load(s, &words[first..]).pick_bytes(table) & 0xff).store(&mut words[first..]);
        }
        words
    }
    for set in InstructionSet::available() {
        assert_eq!(
            dispatch!(set, always, identity, |s| picked(s)),
            std::array::from_fn(|lane| lane as i16)
        );
    }
}

#[test]
fn the_cap_only_lowers_the_instruction_set() {
    let capped = |cap| InstructionSet::capped(InstructionSet::available(), cap);
    let best = InstructionSet::available().last().unwrap().name();
    assert_eq!(capped("").unwrap().name(), best);
    assert_eq!(capped("AVX512").unwrap().name(), best);
    for set in InstructionSet::available() {
        assert_eq!(capped(set.name()).unwrap().name(), set.name());
    }
    assert!(capped("avx3").unwrap_err().to_string().contains("`avx3`"));
}
