//! What only text can get wrong.

use mies::{ErrorKind, Genome};

use super::{Reals, plane};

fn refusal(text: &str) -> String {
    mies::parse::<Reals>(text).and_then(|it| it.prime(&plane())).expect_err(text).to_string()
}

#[test]
fn an_error_shows_its_line_and_column_and_the_text_at_fault() {
    assert_eq!(
        refusal("swap >> // für später\n  maybe(swap, p = 1.5)"),
        "line 2, column 19: `p` of `maybe` is 1.5, but must be a number from 0 to 1\n      \
         maybe(swap, p = 1.5)\n                      ^^^"
    );
    for (text, start) in [
        ("swap >>\nxonary(n_indivs_in = 3)", "line 2, column 1: `swap` gives 2"),
        ("swap >>\n\n geometric", "line 3, column 2: `geometric` does not support the field `x`"),
        ("gauss(sdev = [1, 2, 3])", "line 1, column 14: `sdev` of `gauss` has 3 entries"),
        ("proxy(operation =\n erase >> unif)", "line 2, column 11: `unif` does not support"),
        (
            "erase >> proxy(operation = swap)",
            "line 1, column 10: `proxy` is 1 to 1, but `swap` is 2 to 2",
        ),
    ] {
        assert!(refusal(text).starts_with(start), "{}", refusal(text));
    }
}

#[test]
fn what_text_cannot_say_is_refused_with_the_reason() {
    for (text, words) in [
        ("gauss(sdev = |x| x[0])", "is a closure, which only the compiler can read"),
        ("scale_with(f = |_| {})", "is a closure"),
        ("scale_with(f = reverse)", "is a Rust expression"),
        ("gauss(sdev = 2.0 * SIGMA)", "is a Rust expression"),
        ("gauss(sdev = sigma)", "is a Rust expression"),
        ("swap >> { own }", "this is Rust code"),
        ("self_adaptive", "parse the text for `Adaptive<G>`"),
        ("convex(n_indivs_in = 65)", "at most 64 parents"),
        ("surprog(surrogate = oracle)", "unknown surrogate `oracle`"),
        ("", "line 1, column 1"),
    ] {
        assert!(refusal(text).contains(words), "{}", refusal(text));
    }
}

#[test]
fn a_text_beyond_the_limits_is_refused_in_a_few_words_on_a_small_stack() {
    let texts = [
        "maybe(".repeat(100_000),
        format!("{}swap{}", "(".repeat(65), ")".repeat(65)),
        format!("{}swap{}", "maybe(".repeat(60), ", p = 1)".repeat(60)),
        format!("{}swap", "swap >> ".repeat(100_000)),
        format!("{}swap", " ".repeat(1 << 20)),
        "gauss(sdev = [1; 1000000000000])".into(),
        "hypervolume(nadir = 0, baseline = [[1; 100000]; 100000])".into(),
    ];
    let refuse = move || texts.map(|text| refusal(&text));
    for error in
        std::thread::Builder::new().stack_size(1 << 20).spawn(refuse).unwrap().join().unwrap()
    {
        assert!(error.contains("limit") && error.len() < 500, "{error}");
    }
}

#[test]
fn what_set_refuses_is_not_blamed_on_the_text() {
    let mut vary = mies::parse::<Reals>("gauss(sdev = 0.5)").unwrap().prime(&plane()).unwrap();
    let error = vary.set("sdev", -1).unwrap_err();
    assert!(
        error.kind() == ErrorKind::Parameter && error.to_string().starts_with("`sdev` of"),
        "{error}"
    );
    assert_eq!(vary.get("sdev").unwrap(), 0.5);
}

#[test]
fn the_advice_on_a_growing_list_can_be_followed() -> mies::Result<()> {
    #[derive(Genome, Clone)]
    struct Limb {
        #[mies(range = 0.0..=1.0)]
        reach: f64,
    }
    #[derive(Genome, Clone)]
    struct Crab {
        #[mies(range = 0.0..=1.0)]
        venom: Option<f64>,
        #[mies(len = 1..=12)]
        limbs: Vec<Limb>,
    }
    let prime = |text: &str| mies::parse(text)?.prime(&Crab::space()).map(drop);
    for (wrong, advice, right) in [
        (
            "combine { .venom => gauss(sdev = 0.1), _ => null }",
            "`.venom => combine { bool => .., _ => .. }`",
            "combine { .venom => combine { bool => unif, _ => gauss(sdev = 0.1) }, _ => null }",
        ),
        ("insert", "`combine { len => insert, _ => .. }`", "combine { len => insert, _ => null }"),
        (
            "combine { .limb.reach => erase, _ => null }",
            "the fields are `limbs.len`, `limbs.reach`, `venom.is_some`, `venom`\n",
            "combine { .limbs.reach => erase, _ => null }",
        ),
        ("swap # always", "starts with `//`", "swap // always"),
        ("pipeline!(swap)", "between the brackets", "swap"),
    ] {
        let error = prime(wrong).unwrap_err().to_string();
        assert!(error.contains(advice), "{error}");
        prime(right)?;
    }
    crate::support::assert_refused(
        Crab::space().with_len("legs", 2),
        ErrorKind::Space,
        &["the space has `limbs`"],
    );
    Ok(())
}
