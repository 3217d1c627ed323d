//! A parsed pipeline serves wherever another does.

use mies::{Parsed, Result, prelude::*};

use super::{Reals, plane};

static_assertions::assert_impl_all!(Primed<Parsed<Reals>, Reals>: Clone, Send);

#[test]
fn it_becomes_a_stage_of_the_macro_through_a_proxy() -> Result<()> {
    let (swap, pair) = (mies::parse::<Reals>("swap")?, [vec![0.0, 1.0], vec![1.0, 2.0]]);
    let error = pipeline!(null >> { swap.clone() }).prime(&plane()).unwrap_err();
    assert!(error.to_string().contains("`proxy`"), "{error}");

    let mut vary = pipeline!(null >> proxy(operation = Boxed::recombinator(swap), n_indivs_in = 2))
        .prime(&plane())?;
    assert_eq!(vary.operate(&pair, &mut Stream::new(1))?, [[1.0, 2.0], [0.0, 1.0]]);
    vary.set("stage_2.operation", Boxed::recombinator(mies::parse::<Reals>("xounif(p = 1)")?))?;
    vary.set("stage_2.operation.p", 0)?;
    assert_eq!(vary.operate(&pair, &mut Stream::new(1))?, pair);
    Ok(())
}

#[test]
fn its_calls_check_its_family_arity_and_objectives() -> Result<()> {
    let (x, rng) = (vec![0.0, 1.0], &mut Stream::new(1));
    let mut cross = mies::parse::<Reals>("sbx")?.prime(&plane())?;
    assert!(cross.mutate(&mut x.clone(), rng).unwrap_err().to_string().contains("groups of 2"));
    assert!(cross.child(&[&x], rng).unwrap_err().to_string().contains("takes 2 parents"));
    let mut best = mies::parse::<Reals>("best")?.prime(&plane())?;
    assert!(best.child(&[&x], rng).unwrap_err().to_string().contains("call `select`"));
    assert!(
        best.select(&[x], &[[1.0, 2.0]], 1, 1, rng)
            .unwrap_err()
            .to_string()
            .contains("`single` is for one")
    );
    Ok(())
}

#[cfg(feature = "optimizer")]
#[test]
fn an_optimiser_finds_with_it_what_it_finds_with_the_macro() -> Result<()> {
    let start = || Optimizer::new(plane()).seed(1).stop(stop::evals(300));
    let best = |optimizer: Optimizer<Reals>| {
        Ok::<_, mies::Error>(optimizer.minimize(|x| x[0] + x[1].abs())?.best().unwrap().value())
    };
    let parsed =
        start()
            .offspring(mies::parse::<Reals>("random >> sbx")?)
            .survival(mies::parse::<Reals>("tournament(k = 4)")?);
    let built = start().offspring(pipeline!(random >> sbx)).survival(pipeline!(tournament(k = 4)));
    assert_eq!(best(parsed)?.to_bits(), best(built)?.to_bits());
    let parsed = start().offspring(mies::parse::<Adaptive<Reals>>("best >> self_adaptive")?);
    assert_eq!(
        best(parsed)?.to_bits(),
        best(start().offspring(pipeline!(best >> self_adaptive)))?.to_bits()
    );
    Ok(())
}

#[cfg(feature = "serde")]
#[test]
fn a_config_file_holds_it_and_the_values_for_set() {
    use mies::ParamValue;

    let json = r#""sbx >>\n gauss(sdev = 1)""#;
    let parsed: Parsed<Reals> = serde_json::from_str(json).unwrap();
    assert_eq!(serde_json::to_string(&parsed).unwrap(), json);
    let error = serde_json::from_str::<Parsed<Reals>>(r#""sbz""#).unwrap_err();
    assert!(error.to_string().contains("`sbx`"), "{error}");

    let values: Vec<ParamValue> =
        serde_json::from_str(r#"[0.5, -2, true, "no", [1, 0.5], [[1], [2]], null]"#).unwrap();
    let expected = [
        0.5.into(),
        (-2).into(),
        true.into(),
        "no".into(),
        [1.0, 0.5].into(),
        [[1.0], [2.0]].into(),
        ParamValue::Unset,
    ];
    assert_eq!(values, expected);
    for wrong in ["[1, [2]]", "[[1], 2]", "[true]", "{}"] {
        assert!(serde_json::from_str::<ParamValue>(wrong).is_err(), "{wrong}");
    }
}
