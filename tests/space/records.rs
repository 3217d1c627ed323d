//! Spaces from `Space::builder`, and their records.

use crate::support::{assert_shares, assert_uniform, names, refused, samples};
use mies::{RecordBuilder, RecordValue, prelude::*};

pub fn space() -> Space<Record> {
    let builder = Space::builder().real("x", -5.0..=5.0).int("n", -1..=2);
    builder.bool("b").cat("c", ["u", "v"]).build().unwrap()
}

fn all_but_cat(space: &Space<Record>) -> RecordBuilder<'_> {
    space.record().bool("b", true).int("n", -1).real("x", 0.5)
}

pub fn record() -> Record {
    all_but_cat(&space()).cat("c", "v").build().unwrap()
}

#[test]
fn a_record_gives_its_values_by_name() {
    let mut record = record();
    assert_eq!(names(&space()), "x n b c");
    assert_eq!((record.real("x"), record.int("n")), (0.5, -1));
    assert_eq!((record.bool("b"), record.cat("c")), (true, "v"));
    assert_eq!((record.get("n"), record.get("y")), (Some(RecordValue::Int(-1)), None));
    assert_eq!(format!("{record:?}"), r#"Record { x: 0.5, n: -1, b: true, c: "v" }"#);
    record.set("c", RecordValue::Cat("u")).unwrap();
    assert_eq!(record.cat("c"), "u");
}

#[test]
#[should_panic(expected = "no component is named `y`; the record has `x`, `n`, `b`, `c`")]
fn a_wrong_name_panics() {
    record().real("y");
}

#[test]
#[should_panic(expected = "`n` is read with `.int(..)`")]
fn a_wrong_class_panics() {
    record().real("n");
}

#[test]
fn a_record_needs_one_allowed_value_for_each_component() {
    let space = space();
    refused(all_but_cat(&space).build(), &["no value", "`c`"]);
    refused(all_but_cat(&space).cat("c", "w").build(), &["\"w\"", "`u`, `v`"]);
    refused(all_but_cat(&space).int("c", 0).build(), &["`c`", ".cat("]);
    refused(all_but_cat(&space).int("m", 0).build(), &["`m`", "`n`"]);
    refused(all_but_cat(&space).int("n", 0).build(), &["`n`", "twice"]);
    let far = space.record().real("x", 6.0).int("n", 0).bool("b", true).cat("c", "u");
    refused(far.build(), &["`x` is 6.0", "-5.0..=5.0"]);
}

#[test]
fn a_record_fits_any_space_with_its_names_classes_and_levels() {
    space().check(&record()).unwrap();
    space().with_range("x", 0..=1).unwrap().check(&record()).unwrap();
    refused(space().with_range("x", 1..=2).unwrap().check(&record()), &["`x` is 0.5"]);
    let start = || Space::builder().real("x", -5.0..=5.0).int("n", -1..=2).bool("b");
    for other in [start(), start().cat("c", ["v", "u"]), start().bool("c")] {
        refused(other.build().unwrap().check(&record()), &["another space", "`c`"]);
    }
}

#[test]
fn records_are_sampled_on_their_scales() {
    let all = samples(&space(), 5000);
    assert_uniform(all.iter().map(|r| r.real("x") / 10.0 + 0.5));
    let cell = |r: &Record| (r.int("n") + 1) as usize * 2 + usize::from(r.cat("c") == "u");
    assert_shares(all.iter().map(cell), &[0.125; 8]);
    let log = Space::builder().real("rate", 1e-3..=1.0).log().build().unwrap();
    assert_uniform(samples(&log, 5000).iter().map(|r| r.real("rate").log10() / -3.0));
}

#[test]
fn a_component_of_a_record_may_be_conditional() {
    let space = Space::builder().bool("on").int("n", 0..=3).when(|r| r.bool("on")).build().unwrap();
    for record in samples(&space, 20) {
        let mut active = [false; 2];
        space.activity(&record, &mut active);
        assert_eq!(active, [true, record.bool("on")]);
    }
}

#[test]
fn an_ill_formed_space_is_refused_by_name() {
    let new = Space::builder;
    refused(new().real("x", 1.0..=0.5).build(), &["`x`", "1..=0.5", "empty"]);
    refused(new().int("n", 0..7).build(), &["`n`", "..="]);
    refused(new().bool("a").int("a", 0..=1).build(), &["two components", "`a`"]);
    refused(new().bool(" ").build(), &["needs a name"]);
    refused(new().cat("c", [""; 0]).build(), &["`c`", "one level"]);
    refused(new().cat("c", ["u", "v", "u"]).build(), &["`c`", "\"u\" twice"]);
    refused(new().log().build(), &["log", "follow"]);
    refused(new().int("n", 0..=9).log().build(), &["`n`", "above 0"]);
    refused(new().real("x", 1.0..=2.0).log().step(0.5).build(), &["`log` and `step`"]);
    refused(new().bool("b").budget().build(), &["`b`", "`budget`"]);
    refused(new().int("m", 1..).budget().int("n", 1..).budget().build(), &["`m` and `n`"]);
    refused(new().int("n", 1..).budget().strategy().build(), &["`n`", "`strategy`"]);
}
