//! Every built-in operator. A test holds each row to the struct that it names.

use super::schema::{
    Children::{self, Arms, List, Slots},
    Family::{self, Filtor, Scalor, Selector, Variation},
    Kind::{self, *},
    Operator, Parameter, Range, Slot,
};

const ANY: Range = Range::ANY;
const SHARE: Range = Range::SHARE;
const NOT_NEGATIVE: Range = Range::NOT_NEGATIVE;
const POSITIVE: Range = Range::from(1e-100);

const VARIATION: &[Family] = &[Variation];
const SCALOR: &[Family] = &[Scalor];
const SELECTOR: &[Family] = &[Selector];
const FILTOR: &[Family] = &[Filtor];

const BRANCHES: Children = Slots(&[
    Slot { names: &["a", "recombinator", "selector", "filtor", "mutator"], default: None },
    Slot {
        names: &["b", "recombinator_not", "selector_not", "filtor_not", "mutator_not"],
        default: Some(OMITTED),
    },
]);
const SCALED: Children = Slots(&[Slot { names: &["s", "scalor"], default: Some("single") }]);
const WEIGHTED: Children =
    Slots(&[Slot { names: &["s", "scalor"], default: Some("proportionate") }]);
const SELECTED: Children =
    Slots(&[Slot { names: &["sel", "selector", "surrogate_selector"], default: Some("best") }]);

/// Stands for the second branch where none is given.
pub const OMITTED: &str = "";

const PAIR: Parameter = opt("keep_complement", Switch(true));
const EPSILON: Parameter = opt("epsilon", PerObjective(NOT_NEGATIVE));
const UNIQUE: Parameter = opt("sample_unique", Choice(&["global", "groups", "no"]));
const SURROGATE: Parameter = req("surrogate", Value("a model that implements `Surrogate`"));
const PROPORTION: Kind = Choice(&["exact", "random"]);

const fn req(name: &'static str, kind: Kind) -> Parameter {
    Parameter::required(name, kind)
}

const fn opt(name: &'static str, kind: Kind) -> Parameter {
    Parameter::optional(name, kind)
}

/// Makes [`OPERATORS`] of the rows, and a macro that hands another each row's name, its type with the
/// names of its generics, and its parameters.
macro_rules! operators {
    ($($name:ident($ty:ident $(<$($generic:ident),+>)?, $families:expr, &$parameters:tt) $(.over($children:expr))?,)+) => {
        pub const OPERATORS: &[Operator] = &[$(
            Operator::new(stringify!($name), stringify!($ty), &[$($(stringify!($generic)),+)?], $families, &$parameters)
            $(.over($children))?
        ),+];

        #[macro_export]
        macro_rules! with_operators {
            ($then:ident) => { $then! { $($name $ty [$($($generic)+)?] $parameters)+ } };
        }
    };
}

operators! {
    // Mutators
    gauss(Gauss<sdev>, VARIATION, &[req("sdev", PerComponent(NOT_NEGATIVE)), opt("sdev_is_relative", Flag), opt("truncated_normal", Flag)]),
    unif(Unif, VARIATION, &[opt("can_mutate_to_same", Flag)]),
    erase(Erase<initializer>, VARIATION, &[opt("initializer", Function { pointer: "Initializer", holder: Some("Custom") })]),
    polynomial(Polynomial<eta>, VARIATION, &[opt("eta", PerComponent(NOT_NEGATIVE))]),
    geometric(Geometric<mean>, VARIATION, &[opt("mean", PerComponent(NOT_NEGATIVE))]),
    self_adaptive(SelfAdaptive, VARIATION, &[]),
    insert(Insert, VARIATION, &[]),
    duplicate(Duplicate, VARIATION, &[]),
    remove(Remove, VARIATION, &[]),
    inversion(Inversion, VARIATION, &[]),
    shift(Shift, VARIATION, &[]),
    transpose(Transpose, VARIATION, &[]),
    scramble(Scramble, VARIATION, &[]),
    trade(Trade, VARIATION, &[]),

    // Recombinators
    swap(Swap<keep_complement>, VARIATION, &[PAIR]),
    xounif(Xounif<p, keep_complement>, VARIATION, &[opt("p", PerComponent(SHARE)), PAIR]),
    cvxpair(Cvxpair<lambda, keep_complement>, VARIATION, &[opt("lambda", PerComponent(SHARE)), PAIR]),
    convex(Convex<lambda, n_indivs_in>, VARIATION, &[opt("n_indivs_in", Size("2")), opt("lambda", PerParent)]),
    xonary(Xonary<p, n_indivs_in>, VARIATION, &[opt("n_indivs_in", Size("2")), opt("p", PerParent)]),
    sbx(Sbx<n, keep_complement>, VARIATION, &[opt("n", PerComponent(NOT_NEGATIVE)), PAIR]),
    xopoint(Xopoint<n_points, keep_complement>, VARIATION, &[opt("n_points", Count(1)), PAIR]),
    blend(Blend<alpha, keep_complement>, VARIATION, &[opt("alpha", PerComponent(NOT_NEGATIVE)), PAIR]),
    de(De<f, cr>, VARIATION, &[opt("f", Real(NOT_NEGATIVE)), opt("cr", Real(SHARE))]),
    splice(Splice<keep_complement>, VARIATION, &[PAIR]),
    ox(Ox<keep_complement>, VARIATION, &[PAIR]),
    pmx(Pmx<keep_complement>, VARIATION, &[PAIR]),
    cx(Cx<keep_complement>, VARIATION, &[PAIR]),
    erx(Erx<keep_complement>, VARIATION, &[PAIR]),
    xoset(Xoset<keep_complement>, VARIATION, &[PAIR]),

    // Scalors
    single(Single, SCALOR, &[]),
    one(One, SCALOR, &[opt("objective", Count(1))]),
    aggregate(Aggregate<list>, SCALOR, &[
        opt("weight", Numbered(ANY)), opt("weights", PerChild(ANY)),
        opt("scaling", Choice(&["linear", "rank", "tiebreak"])), opt("scale_output", Flag),
    ]).over(List),
    domcount(Domcount, SCALOR, &[
        opt("output", Choice(&["count_not_dominating", "count_dominated"])),
        EPSILON, opt("jitter", Flag), opt("scale_output", Flag),
    ]),
    nondom(Nondom, SCALOR, &[
        opt("tiebreak", Choice(&["crowdingdist", "hvcontrib", "domcount", "none"])),
        EPSILON, opt("nadir", PerObjective(ANY)), opt("jitter", Flag), opt("scale_output", Flag),
    ]),
    hypervolume(Hypervolume, SCALOR, &[req("nadir", PerObjective(ANY)), opt("baseline", Rows(ANY)), opt("scale_output", Flag)]),
    fixedprojection(Fixedprojection<weights>, SCALOR, &[
        req("weights", Rows(ANY)), opt("scalarization", Choice(&["linear", "chebyshev"])), opt("rho", Real(NOT_NEGATIVE)),
    ]),
    proportionate(Proportionate<s>, SCALOR, &[]).over(SCALED),
    power(Power<s>, SCALOR, &[req("factor", Real(ANY))]).over(SCALED),
    rank(Rank<s>, SCALOR, &[]).over(SCALED),
    power_rank(PowerRank<s>, SCALOR, &[req("factor", Real(ANY))]).over(SCALED),
    scale_with(ScaleWith<s, f>, SCALOR, &[req("f", Function { pointer: "Rescale", holder: None })]).over(SCALED),
    sharing(Sharing<s>, SCALOR, &[req("radius", Real(POSITIVE)), opt("alpha", Real(POSITIVE))]).over(SCALED),
    novelty(Novelty, SCALOR, &[opt("k", Count(1))]),

    // Selectors
    best(Best<s>, SELECTOR, &[opt("shuffle_selection", Flag)]).over(SCALED),
    tournament(Tournament<s>, SELECTOR, &[
        req("k", Count(1)), opt("choose_per_tournament", Count(0)),
        opt("sample_unique", Choice(&["global", "groups", "tournament", "no"])),
    ]).over(SCALED),
    roulette(Roulette<s>, SELECTOR, &[]).over(WEIGHTED),
    random(Random, SELECTOR, &[UNIQUE]),
    lexicase(Lexicase, SELECTOR, &[EPSILON, opt("auto_epsilon", Flag), UNIQUE]),

    // Filtors
    surprog(Surprog<sel, surrogate>, FILTOR, &[
        SURROGATE, opt("pool_factor", Real(Range::from(1.0))), opt("pool_factor_last", Real(Range::from(1.0))),
    ]).over(SELECTED),
    surtour(Surtour<sel, surrogate>, FILTOR, &[
        SURROGATE, opt("per_tournament", Count(1)),
        opt("tournament_size", Real(POSITIVE)), opt("tournament_size_last", Real(POSITIVE)),
    ]).over(SELECTED),

    // Of several families
    null(Null<n_indivs_in, n_indivs_out>, &[Variation, Selector, Filtor], &[
        opt("n_indivs_in", Size("1")), opt("n_indivs_out", Size("n_indivs_in")),
    ]),
    proxy(Proxy<operation, n_indivs_in, n_indivs_out>, &[Variation, Scalor, Selector, Filtor], &[
        req("operation", Value("a `Boxed` operator")), opt("n_indivs_in", Size("1")), opt("n_indivs_out", Size("n_indivs_in")),
    ]),
    maybe(Maybe<a, b, p>, &[Variation, Selector, Filtor], &[
        req("p", Real(SHARE)).only(&[Variation, Filtor]),
        opt("random_choice", Flag).only(FILTOR),
        req("p_in", Real(SHARE)).only(SELECTOR), opt("p_out", Real(SHARE)).only(SELECTOR),
        opt("shuffle_input", Flag).only(SELECTOR),
        opt("proportion_in", PROPORTION).only(SELECTOR), opt("proportion_out", PROPORTION).only(SELECTOR),
        opt("odds_correction", Flag).only(SELECTOR), opt("try_unique", Flag).only(SELECTOR),
    ]).over(BRANCHES),
    cmpmaybe(Cmpmaybe<a, b, p>, VARIATION, &[req("p", PerComponent(SHARE)).only(VARIATION)]).over(BRANCHES),
    sequential(Sequential<list, allow_lcm_packing>, &[Variation, Selector], &[
        opt("shuffle_between", Flag).only(VARIATION), opt("allow_lcm_packing", Switch(false)).only(VARIATION),
        opt("reduction", Numbered(NOT_NEGATIVE)).only(SELECTOR), opt("reduction_by_factor", Flag).only(SELECTOR),
    ]).over(List),
    combine(Combine<list>, VARIATION, &[]).over(Arms),
}
