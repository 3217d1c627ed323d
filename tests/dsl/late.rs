//! What the compiler cannot see, `prime` checks in the same words.

use mies::{ErrorKind, Result, prelude::*};

use crate::support::{Point, Shift, assert_refused, point};

fn record() -> Space<Record> {
    Space::builder().real("x", 0.0..=1.0).cat("mode", ["u", "v"]).build().unwrap()
}

#[test]
fn generic_code_is_checked_at_prime() {
    fn arity<G: Genome, const N: usize>(space: &Space<G>) -> Result<usize> {
        let vary = pipeline!(for { G }: swap >> convex(n_indivs_in = const { N }) >> gauss(sdev = |_| 0.1));
        Ok(vary.prime_late(space)?.n_indivs_in())
    }
    assert_eq!(arity::<_, 4>(&Point::space()), Ok(4));
    assert_refused(
        arity::<_, 3>(&Point::space()),
        ErrorKind::Pipeline,
        &["`swap` gives 2", "3 that `convex`"],
    );
    assert_refused(
        arity::<_, 0>(&Point::space()),
        ErrorKind::Pipeline,
        &["`n_indivs_in`", "at least 1"],
    );
    assert_refused(arity::<_, 4097>(&Point::space()), ErrorKind::Limit, &["4097", "4096"]);
    assert_refused(arity::<_, 4>(&record()), ErrorKind::Pipeline, &["`convex`", "`mode`", "cat"]);
}

impl Point {
    const PARENTS: usize = 2;

    fn mixed(&self, other: &Self) -> Result<Self> {
        let mix = pipeline!(for Self: convex(n_indivs_in = Self::PARENTS, lambda = |p| [p.x, 1.0]));
        mix.prime(&Self::space())?.child(&[self, other], &mut Stream::new(1))
    }
}

#[test]
fn a_method_can_declare_a_pipeline_for_self() {
    assert_eq!(point(3.0, 0.0).mixed(&point(7.0, 4.0)), Ok(point(4.0, 1.0)));
}

#[test]
fn stages_in_braces_are_checked_at_prime() {
    let space = Point::space();
    let triple = pipeline!(convex(n_indivs_in = 3));
    assert_refused(
        pipeline!(swap >> { triple }).prime(&space),
        ErrorKind::Pipeline,
        &["`swap`", "`convex`"],
    );
    assert_refused(
        pipeline!(cmpmaybe({ Shift::new(1.0) }, p = 1)).prime(&space),
        ErrorKind::Pipeline,
        &["`Shift`", "whole struct"],
    );
}

#[test]
fn a_space_that_is_made_at_run_time_is_checked_at_prime() {
    let space = record();
    assert_refused(
        pipeline!(for Record: sbx).prime(&space),
        ErrorKind::Pipeline,
        &["`sbx`", "`mode`"],
    );
    assert_refused(
        pipeline!(combine { real => sbx }).prime(&space),
        ErrorKind::Pipeline,
        &["`mode`", "uncovered"],
    );
    assert_refused(
        pipeline!(combine { .mod_ => unif, _ => null }).prime(&space),
        ErrorKind::Pipeline,
        &["`.mod_`", "`mode`"],
    );
    assert!(pipeline!(combine { .mode => unif, int => geometric, _ => sbx }).prime(&space).is_ok());
}

#[test]
fn a_name_longer_than_a_message_is_cut_between_characters() {
    for lead in ["", "a"] {
        let space = Space::builder().bool(&(lead.to_owned() + &"é".repeat(1000))).build().unwrap();
        assert_refused(pipeline!(sbx).prime(&space), ErrorKind::Pipeline, &["`sbx`", "ééé"]);
    }
}

#[test]
fn pipelines_at_the_limits_run() {
    pipeline! {
        struct Four = Shift::new(1.0 / 64.0) >> Shift::new(1.0 / 64.0) >> Shift::new(1.0 / 64.0) >> Shift::new(1.0 / 64.0);
        struct Sixteen = Four >> Four >> Four >> Four;
        struct Full = Sixteen >> Sixteen >> Sixteen >> Sixteen >> Sixteen >> Sixteen >> Sixteen >> Sixteen;
        struct Deep = maybe(maybe(maybe(maybe(maybe(maybe(maybe(maybe(maybe(maybe(maybe(maybe(maybe(maybe(maybe(
            Shift::new(1.0), p = 1), p = 1), p = 1), p = 1), p = 1), p = 1), p = 1), p = 1), p = 1), p = 1), p = 1), p = 1), p = 1), p = 1), p = 1);
    }
    let (space, rng) = (Point::space(), &mut Stream::new(1));
    let mut x = point(0.0, 0.0);
    Full::new().prime(&space).unwrap().mutate(&mut x, rng).unwrap();
    Deep::new().prime(&space).unwrap().mutate(&mut x, rng).unwrap();
    assert_eq!(x, point(3.0, 0.0));
    let mut wide =
        pipeline!(convex(n_indivs_in = 64) >> convex(n_indivs_in = 64)).prime(&space).unwrap();
    assert_eq!(wide.operate(&vec![x.clone(); 4096], rng).unwrap(), [x]);

    assert_refused(
        pipeline!({ Full::new() } >> null).prime(&space),
        ErrorKind::Limit,
        &["128 operators"],
    );
    assert_refused(
        pipeline!(maybe({ Deep::new() }, p = 1)).prime(&space),
        ErrorKind::Limit,
        &["16 levels"],
    );
}

#[test]
fn generic_code_may_repeat_the_bounds_that_prime_had_in_0_1() -> mies::Result<()> {
    use mies::__marks::{Meets, Supports};
    use mies::{Pipeline, Run, Stage};

    fn text<Op, M, G>(pipeline: Pipeline<Op, M>, space: &Space<G>) -> mies::Result<String>
    where
        Pipeline<Op, M>: Stage + Meets<G, Stage: Run<G>>,
        <Pipeline<Op, M> as Meets<G>>::Op:
            Supports<<Pipeline<Op, M> as Meets<G>>::Field, <Pipeline<Op, M> as Meets<G>>::Class>,
    {
        Ok(pipeline.prime(space)?.to_string())
    }
    assert!(text(pipeline!(erase), &Space::reals(&[0.0], &[1.0])?)?.starts_with("erase"));
    Ok(())
}

#[test]
fn generic_code_may_repeat_the_bounds_that_boxed_had_in_0_1() -> mies::Result<()> {
    use mies::kind::{self, Kind};
    use mies::{Boxed, Operator, Run};

    fn boxed<T: Operator, G>(operator: T) -> Boxed<G, kind::Mutator>
    where
        <T::Kind as Kind>::Stage<T>: Run<G> + Clone + Send + Sync + 'static,
    {
        Boxed::mutator(operator)
    }
    let space = Space::reals(&[0.0], &[1.0])?;
    let mut erasing = pipeline!(proxy(operation = boxed(pipeline!(erase)))).prime(&space)?;
    assert_ne!(erasing.child(&[&vec![0.5]], &mut Stream::new(1))?, [0.5]);
    Ok(())
}

#[test]
#[cfg(feature = "optimizer")]
fn generic_code_may_repeat_the_bounds_that_offspring_had_in_0_1() -> mies::Result<()> {
    use mies::__marks::{Carries, Meets, Supports};

    fn n_evals<Op, G: Clone + Send + 'static>(pipeline: Op, space: Space<G>) -> mies::Result<usize>
    where
        Op: Carries<G, Individual = G> + Meets<G> + mies::Run<G> + Send,
        <Op as Meets<G>>::Op: Supports<<Op as Meets<G>>::Field, <Op as Meets<G>>::Class>,
    {
        let optimizer = Optimizer::new(space).offspring(pipeline).stop(stop::evals(30));
        Ok(optimizer.minimize(|_| 0.0)?.n_evals())
    }
    assert_eq!(n_evals(pipeline!(best >> erase), Space::reals(&[0.0], &[1.0])?)?, 30);
    Ok(())
}

#[test]
fn own_may_be_named_with_the_parameters_that_it_had_in_0_1() -> mies::Result<()> {
    use crate::support::Trade;
    use mies::ops::Own;

    let both: Own<Trade> = Own::new(Trade);
    let first: Own<Trade, false> = both.keep_complement::<false>();
    assert_eq!(first.prime(&Point::space())?.n_indivs_out(), 1);
    Ok(())
}
