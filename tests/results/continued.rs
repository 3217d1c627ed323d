//! Going on in a space that has changed.

use mies::{RecordValue, SpaceBuilder, prelude::*};

use crate::{common::refused, file::Scratch, noise};

fn old() -> SpaceBuilder {
    let space = Space::builder().real("rate", 0.0..=1.0).cat("solver", ["euler", "heun", "rk4"]);
    space.int("order", -2..=4).only_if("solver", ["rk4"])
}

/// Random evaluations of the old space, and their file.
fn earlier() -> (Found<Record>, Scratch) {
    let (file, optimizer) = (Scratch::new(), Optimizer::new(old().build().unwrap()).mu(90).seed(9));
    let model = |r: &Record, trial| with_outputs(r.real("rate") + noise(trial), [("peak", 2)]);
    let optimizer = optimizer.objective_names(["misfit"]).stop(stop::evals(90));
    (optimizer.checkpoint(file.path()).minimize_with(model).unwrap(), file)
}

fn after<'a>(space: SpaceBuilder, file: &Scratch) -> Optimizer<'a, Record> {
    Optimizer::new(space.build().unwrap()).continue_from(file.path()).stop(stop::evals(0))
}

fn facts(e: mies::Evaluation<Record>) -> String {
    let r = e.individual();
    let order = (r.cat("solver") == "rk4").then(|| r.get("order").unwrap().to_string());
    format!(
        "{} {} {order:?} {} {:?} {:?}",
        r.real("rate"),
        r.cat("solver"),
        e.value(),
        e.seed(),
        e.output("peak")
    )
}

#[test]
fn exactly_what_lies_in_the_new_space_is_taken_and_the_rest_is_accounted_for() -> mies::Result<()> {
    let (before, file) = earlier();
    let bytes = file.bytes();
    let changed = Space::builder()
        .cat("solver", ["rk4", "bdf", "euler"])
        .real("order", 0.0..=9.0)
        .only_if("solver", ["rk4"]);
    let changed = changed
        .real("rate", 0.25..=2.0)
        .real("damping", 0.0..=1.0)
        .only_if("solver", ["bdf"])
        .bool("stiff");
    let found = after(changed, &file).assume("stiff", true).minimize(|_| 0.0)?;

    let is_inside = |r: &Record| {
        r.real("rate") >= 0.25
            && (r.cat("solver") == "euler" || r.cat("solver") == "rk4" && r.int("order") >= 0)
    };
    let inside =
        Vec::from_iter(before.evaluations().filter(|e| is_inside(e.individual())).map(facts));
    assert_eq!(Vec::from_iter(found.evaluations().map(facts)), inside);
    assert!(found.evaluations().all(|e| e.is_imported() && e.individual().bool("stiff")));
    assert!(found.objective_names() == ["misfit"] && file.bytes() == bytes);

    let losses = Vec::from_iter(
        found
            .warnings()
            .iter()
            .filter_map(|it| it.split_once("passed over ")?.1.split_once(" of 90")),
    );
    let causes = ["`solver`", "`order`", "`rate` is outside the space, which allows 0.25..=2.0"];
    assert!(losses.iter().zip(causes).all(|(loss, cause)| loss.1.contains(cause)), "{losses:?}");
    assert_eq!(
        losses.iter().map(|loss| loss.0.parse::<usize>().unwrap()).sum::<usize>(),
        90 - inside.len()
    );
    Ok(())
}

#[test]
fn a_removed_component_costs_a_warning_and_the_new_run_resumes() -> mies::Result<()> {
    let ((_, file), own) = (earlier(), Scratch::new());
    let fewer =
        |evals| after(Space::builder().real("rate", 0.0..=1.0), &file).stop(stop::evals(evals));
    let cost = |r: &Record| (r.real("rate") - 0.5).abs() - 9.0;
    fewer(10).checkpoint(own.path()).minimize(cost)?;
    let (resumed, whole) =
        (fewer(30).checkpoint(own.path()).minimize(cost)?, fewer(30).minimize(cost)?);
    assert!(resumed.evaluations().map(|e| e.value()).eq(whole.evaluations().map(|e| e.value())));
    assert_eq!((whole.evaluations().count(), resumed.warnings()), (120, whole.warnings()));
    assert!(
        matches!(whole.warnings(), [one] if one.contains("`solver`, `order`, which the space lacks"))
    );
    Ok(())
}

#[test]
fn what_cannot_be_meant_is_refused_before_any_evaluation() {
    let ((_, file), never) = (earlier(), |_: &Record| -> f64 { unreachable!() });
    let with_lag = || after(old().int("lag", 0..=5), &file).stop(stop::evals(5));
    refused(with_lag().minimize(never), &["without `lag`", r#"assume("lag", value)"#]);
    for value in [RecordValue::Int(6), RecordValue::Real(0.5), RecordValue::Cat("none")] {
        refused(with_lag().assume("lag", value).minimize(never), &["`lag`", "0..=5"]);
    }
    for name in ["rate", "lgg"] {
        refused(with_lag().assume("lag", 0).assume(name, 0).minimize(never), &["`assume`", name]);
    }
    let unguarded = Space::builder().real("rate", 0.0..=1.0).int("order", -2..=4);
    refused(after(unguarded, &file).minimize(never), &["without `order`"]);
    refused(after(old(), &file).maximize(never), &["are min", "max"]);
    refused(after(old(), &file).minimize(|_| [0.0; 2]), &["1 objective", "2"]);
    refused(after(old(), &file).checkpoint(file.path()).minimize(never), &["another file"]);
    refused(after(old(), &Scratch::new()).minimize(never), &["checkpoint `"]);
    refused(
        after(old(), &Scratch::holding(b"rate,solver,order")).minimize(never),
        &["not a checkpoint"],
    );
    let plain = || Optimizer::new(old().bool("on").build().unwrap()).stop(stop::evals(5));
    refused(plain().assume("on", true).minimize(never), &["goes with `continue_from`"]);
    refused(plain().checkpoint(file.path()).minimize(never), &["lacks `on", "`continue_from`"]);
}

#[test]
fn a_type_may_gain_variants_elements_and_fields() -> mies::Result<()> {
    macro_rules! genomes {
        ($module:ident, $most:literal, [$($variants:tt)*], [$($fields:tt)*]) => {
            mod $module {
                #[derive(mies::Genome, Clone, Debug)]
                pub enum Fin { $($variants)* Flat, Round(#[mies(permutation)] [u8; 3]) }

                #[derive(mies::Genome, Clone, Debug)]
                pub struct Fish {
                    #[mies(len = 0..=$most)]
                    pub fins: Vec<Fin>,
                    #[mies(opaque, sample = |rng| mies::RandomSource::below(rng, 99).to_string())]
                    pub tag: String,
                    $($fields)*
                }
            }
        };
    }
    genomes!(first, 2, [], []);
    genomes!(second, 3, [Forked(#[mies(range = 0.0..=1.0)] f32),], [#[mies(range = 0..=9)] pub spots: [u8; 2]]);

    let file = Scratch::new();
    let optimizer = Optimizer::new(first::Fish::space()).offspring(pipeline!(random >> erase));
    let before = optimizer.stop(stop::evals(60)).checkpoint(file.path()).minimize(|_| 1.0)?;
    let optimizer = Optimizer::new(second::Fish::space()).offspring(pipeline!(random >> erase));
    let optimizer = optimizer.continue_from(file.path()).assume("spots", 7).stop(stop::evals(0));
    let found = optimizer.minimize(|_| 1.0)?;
    let expected = before
        .evaluations()
        .map(|e| format!("{:?}", e.individual()).replace("\" }", "\", spots: [7, 7] }"));
    assert!(found.evaluations().map(|e| format!("{:?}", e.individual())).eq(expected));
    Ok(())
}

#[test]
fn what_both_runs_import_counts_once_and_another_name_is_pointed_out() -> mies::Result<()> {
    let (file, space) = (Scratch::new(), old().build()?);
    let twice = vec![(space.sample(&mut Stream::new(1))?, 5.0); 2];
    let first = Optimizer::new(space).noisy().objective_names(["misfit"]).evaluated(twice.clone());
    first.stop(stop::evals(0)).checkpoint(file.path()).minimize(|_| 0.0)?;
    for n_given in 0..=2 {
        let next = after(old(), &file).noisy().evaluated(twice[..n_given].to_vec());
        let found = next.objective_names(["cost"]).minimize(|_| 0.0)?;
        assert_eq!(found.evaluations().count(), 2);
        assert!(found.warnings()[0].ends_with("took the values of `misfit` for those of `cost`"));
    }
    Ok(())
}

#[test]
fn an_order_is_assumed_as_a_slice() -> mies::Result<()> {
    let (_, file) = earlier();
    let next = || after(old().permutation("load", 3), &file);
    let found = next().assume("load", &[2, 0, 1][..]).minimize(|_| 0.0)?;
    assert_eq!(found.best().unwrap().individual().permutation("load"), [2, 0, 1]);
    refused(next().assume("load", "[2, 0, 1]").minimize(|_| 0.0), &["as a slice"]);
    Ok(())
}
