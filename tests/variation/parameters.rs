//! `set`, `get`, `params` and `Display`.

use mies::{Allowed, ParamValue, prelude::*};

use crate::{
    common::refused,
    support::{Mixed, Point, numbered},
};

#[test]
fn names_carry_the_documented_prefixes() -> mies::Result<()> {
    let vary = pipeline!(
        sequential[xounif, cmpmaybe(xounif, xounif, p = 0.5)]
            >> combine { .rate => polynomial, real | int => sequential[polynomial, polynomial], _ => maybe(unif, unif, p = 0.1) }
    ).prime(&Mixed::space())?;
    let mut names: Vec<_> = (vary.params().iter())
        .filter(|p| *p.allowed() != Allowed::Constant)
        .map(|p| p.name())
        .collect();
    names.sort_unstable();
    assert_eq!(
        names,
        [
            "stage_1.recombinator_1.p",
            "stage_1.recombinator_2.cmpmaybe.p",
            "stage_1.recombinator_2.cmpmaybe_not.p",
            "stage_1.recombinator_2.p",
            "stage_1.shuffle_between",
            "stage_2._.maybe.can_mutate_to_same",
            "stage_2._.maybe_not.can_mutate_to_same",
            "stage_2._.p",
            "stage_2.rate.eta",
            "stage_2.real.mutator_1.eta",
            "stage_2.real.mutator_2.eta",
        ]
    );
    let share = vary.params().iter().find(|p| p.name() == "stage_2._.p").unwrap();
    assert_eq!(
        (share.value(), share.allowed()),
        (&ParamValue::Real(0.1), &Allowed::Real(0.0..=1.0))
    );
    Ok(())
}

#[test]
fn a_set_pipeline_is_the_one_that_was_written_so() -> mies::Result<()> {
    let mut set =
        pipeline!(cmpmaybe(gauss(sdev = 1), p = 1) >> xopoint >> convex).prime(&Point::space())?;
    set.set("stage_1.p", [0.25, 0.5])?;
    set.set("stage_1.cmpmaybe.sdev", 2)?;
    set.set("stage_1.cmpmaybe.sdev_is_relative", false)?;
    set.set("stage_2.n_points", 3)?;
    set.set("stage_3.lambda", [[1.0, 2.0], [3.0, 0.0]])?;
    let mut written = pipeline!(
        cmpmaybe(
            gauss(sdev = 2, sdev_is_relative = false, truncated_normal = false),
            p = [0.25, 0.5]
        ) >> xopoint(n_points = 3, keep_complement = true)
            >> convex(n_indivs_in = 2, lambda = [[1, 2], [3, 0]])
    )
    .prime(&Point::space())?;
    assert_eq!(
        set.operate(&numbered(40), &mut Stream::new(1))?,
        written.operate(&numbered(40), &mut Stream::new(1))?
    );
    assert_eq!(set.get("stage_1.cmpmaybe.sdev")?, 2.0);
    assert_eq!(
        set.to_string(),
        "cmpmaybe(gauss(sdev = 2, sdev_is_relative = false, truncated_normal = false), p = [0.25, 0.5]) \
         >> xopoint(n_points = 3, keep_complement = true) >> convex(n_indivs_in = 2, lambda = [[1, 2], [3, 0]])"
    );
    Ok(())
}

#[test]
fn a_refused_set_names_the_cause_and_changes_nothing() -> mies::Result<()> {
    let mut vary = pipeline!(for Point: maybe(gauss(sdev = 0.1), p = |p| p.x) >> xopoint >> convex)
        .prime(&Point::space())?;
    let mut before = vary.clone();
    refused(vary.set("stage_1.maybe.sdev", -1), &["sdev", "gauss", "-1", "from 0"]);
    refused(vary.set("stage_1.maybe.sdev", f64::NAN), &["NaN"]);
    refused(vary.set("stage_1.maybe.sdev", f64::INFINITY), &["finite"]);
    refused(vary.set("stage_1.maybe.sdev", [0.1; 3]), &["3 values", "2 components"]);
    refused(vary.set("stage_1.maybe.sdev", Vec::<f64>::new()), &["0 values"]);
    refused(vary.set("stage_1.maybe.sdev", "wide"), &["wide"]);
    refused(vary.set("stage_1.maybe.sdev", ParamValue::Unset), &["sdev"]);
    refused(vary.set("stage_1.maybe.truncated_normal", 1), &["true"]);
    refused(vary.set("stage_1.p", 0.5), &["cannot be set"]);
    refused(vary.set("stage_2.n_points", 1.5), &["whole", "1.5"]);
    refused(vary.set("stage_2.keep_complement", false), &["cannot be set"]);
    refused(vary.set("stage_3.lambda", [1.0; 3]), &["3 weights", "2 parents"]);
    refused(vary.set("stage_3.lambda", [[1.0, 0.0], [1.0, 0.0]]), &["zeros", "column 2"]);
    refused(vary.set("sdev", 0.3), &["`sdev`", "stage_1.maybe.sdev"]);
    refused(vary.get("nothing"), &["nothing"]);
    assert_eq!(vary.params(), before.params());
    assert_eq!(
        vary.operate(&numbered(40), &mut Stream::new(1))?,
        before.operate(&numbered(40), &mut Stream::new(1))?
    );
    Ok(())
}

pipeline! {
    struct Noise(size: f64) = gauss(sdev = size);
    struct Both(rate: f64) = Noise::new(rate) >> maybe(swap, p = rate);
}

#[test]
fn an_argument_is_set_everywhere_or_nowhere() -> mies::Result<()> {
    let mut vary = Both::new(0.1).prime(&Point::space())?;
    vary.set("rate", 0.5)?;
    refused(vary.set("rate", 2), &["stage_2.p", "2"]);
    for name in ["rate", "stage_1.size", "stage_1.sdev", "stage_2.p"] {
        assert_eq!(vary.get(name)?, 0.5, "{name}");
    }
    Ok(())
}
