//! `with_range` and `with_len`.

use crate::support::{names, refused, samples};
use mies::{ErrorKind, prelude::*};

#[derive(Genome, Clone, Debug)]
struct Layer {
    #[mies(range = 1..=64)]
    units: u8,
    #[mies(range = 0.0..=1.0)]
    weights: Vec<f64>,
}

#[derive(Genome, Clone, Debug)]
struct Net {
    #[mies(range = 1e-4..=1.0, log)]
    rate: f64,
    #[mies(range = 0.0..=1.0, step = 0.25)]
    drop: [f64; 3],
    mask: Vec<Vec<bool>>,
    layers: Vec<Layer>,
}

fn net() -> Space<Net> {
    let lengths = [("mask", 2), ("mask[]", 1), ("layers", 2), ("layers.weights", 2)];
    lengths.iter().fold(Net::space(), |space, &(name, len)| space.with_len(name, len).unwrap())
}

#[test]
fn a_vec_needs_a_length() {
    let mut rng = Stream::new(1);
    refused(Net::space().sample(&mut rng), &["`mask`", "with_len"]);
    refused(Net::space().with_len("mask", 1).unwrap().sample(&mut rng), &["`mask[0]`"]);
    refused(Net::space().with_range("layers.units", 2..=3), &["`layers`", "with_len"]);
    refused(Net::space().with_range("lairs.units", 2..=3), &["no component", "`lairs.units`"]);
    refused(net().with_len("rate", 1), &["`rate`", "`layers`"]);
    refused(Space::reals(&[0.0], &[1.0]).unwrap().with_len("x", 2), &["`x`"]);
}

#[test]
fn lengths_are_set_for_one_vec_or_for_all_alike() {
    let space = net().with_len("layers[1].weights", 0).unwrap().with_len("mask[0]", 2).unwrap();
    let expected = "rate drop[0] drop[1] drop[2] mask[0][0] mask[0][1] mask[1][0] \
        layers[0].units layers[0].weights[0] layers[0].weights[1] layers[1].units";
    assert_eq!(names(&space), expected);
    let mut net = samples(&space, 1).remove(0);
    net.layers[0].weights.pop();
    refused(space.check(&net), &["`layers[0].weights` has 1", "2"]);
    net.layers.clear();
    refused(space.check(&net), &["`layers` has 0", "2"]);
}

#[test]
fn a_new_range_keeps_the_scale_and_leaves_the_old_space_alone() {
    let old = net();
    let space =
        old.with_range("rate", 0.01..=0.1).unwrap().with_range("drop[1]", 2.1..=2.5).unwrap();
    let all = samples(&space, 2000);
    let low = all.iter().filter(|net| net.rate < 0.001f64.sqrt()).count();
    assert!((900..1100).contains(&low), "{low}");
    assert!(all.iter().all(|net| [2.1, 2.35].contains(&net.drop[1]) && net.drop[2] <= 1.0));
    refused(old.check(&all[0]), &["`drop[1]`"]);
}

#[test]
fn ranges_outlast_a_change_of_length() {
    let space = net().with_range("layers.weights", 5..=6).unwrap();
    let space = space.with_range("layers[0].weights[1]", 8..=9).unwrap();
    let space = space.with_len("layers", 3).unwrap().with_len("layers.weights", 3).unwrap();
    let layers = samples(&space, 1).remove(0).layers;
    let floors: Vec<f64> = layers.iter().flat_map(|l| &l.weights).map(|w| w.floor()).collect();
    assert_eq!(floors, [5.0, 8.0, 5.0, 5.0, 5.0, 5.0, 5.0, 5.0, 5.0]);
}

#[test]
fn an_unsuitable_range_is_refused_by_name() {
    let space = net();
    refused(space.with_range("rat", 0..=1), &["`rat`", "`rate`"]);
    refused(space.with_range("drop[3]", 0..=1), &["`drop[3]`", "`drop[0..3]`"]);
    refused(space.with_range("layers", 0..=1), &["no component"]);
    refused(space.with_range("rate", 0.0..=1.0), &["`rate`", "`log`", "above 0"]);
    refused(space.with_range("rate", 2.0..=1.5), &["`rate`", "2..=1.5", "empty"]);
    refused(space.with_range("rate", 1.0..=f64::NAN), &["NaN"]);
    refused(space.with_range("mask", 0..=1), &["`mask`", "numbers"]);
    refused(space.with_range("layers.units", 0..=256), &["256", "type"]);
    refused(space.with_range("layers.units", 0.5..=3.0), &["whole"]);
}

#[test]
fn a_space_has_at_most_two_to_the_24_components() {
    let space = Layer::space();
    assert_eq!(space.with_len("weights", (1 << 24) - 1).unwrap().n_components(), 1 << 24);
    for len in [1 << 24, usize::MAX] {
        assert_eq!(space.with_len("weights", len).unwrap_err().kind(), ErrorKind::Limit);
    }
    let wide = net().with_len("layers.weights", 1 << 20).unwrap();
    refused(wide.with_len("layers", 1 << 20), &["`layers`", "2^24"]);
}
