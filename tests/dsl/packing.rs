//! The packing of sequences, against miesmuschel's.

use mies::__private::{Checked, Node};
use mies::Classes;
use serde_json::Value;

fn pair(value: &Value) -> Option<(usize, usize)> {
    serde_json::from_value(value.clone()).unwrap()
}

#[test]
fn sequences_pack_as_in_miesmuschel() {
    let reference: Value = serde_json::from_str(include_str!("../data/arity.json")).unwrap();
    let cases = reference["cases"].as_array().unwrap();
    assert!(cases.len() > 1000);
    for case in cases {
        let stages: Vec<_> = case["stages"].as_array().unwrap().iter().filter_map(pair).collect();
        let nodes = stages
            .iter()
            .map(|&(n_in, n_out)| Node::recombinator("stage", n_in, n_out, Classes::ALL));
        let node = Node::sequential(nodes.collect::<Vec<_>>().leak(), case["lcm"] == true);
        let packed = Checked::new(node).spot().eq(&usize::MAX).then(|| node.arity());
        assert_eq!(packed, pair(&case["result"]), "{case}");

        // Each stage takes exactly what the one before it gives.
        let mut total = node.arity().0;
        for (i, (n_in, n_out)) in stages.into_iter().enumerate() {
            assert_eq!(node.runs(i) * n_in, total, "{case}");
            total = node.runs(i) * n_out;
        }
        assert_eq!(total, node.arity().1, "{case}");
    }
}
