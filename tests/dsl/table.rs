//! The macro's table of operators says what the operators themselves do.

use std::collections::BTreeSet;

use mies::__private::{Checked, Node};
use mies::{Allowed, Parameter, Stage, prelude::*};
use mies_syntax::OPERATORS;
use mies_syntax::schema::{self, Family, Kind, Range};

use crate::support::{Level, Point};

#[derive(Genome, Clone)]
struct Count(#[mies(range = 0..=9)] u8);

#[derive(Genome, Clone)]
struct Tally(#[mies(len = 0..=9)] Vec<()>);

#[derive(Genome, Clone)]
struct Tour(#[mies(permutation)] [u8; 4]);

#[derive(Genome, Clone)]
struct Team(#[mies(choose = 2)] [bool; 4]);

/// An operator as the macro sees it, and as the core does.
struct Case {
    /// The operator with every parameter, as it is written below.
    written: &'static str,
    by_macro: Node<'static>,
    by_core: Node<'static>,
    params: Vec<Parameter>,
    /// The text with the required parameters only, and with the defaults written out.
    texts: [String; 2],
}

fn node<S: Stage>(_: &S) -> Node<'static> {
    S::NODE
}

/// Each row is the operator with what it requires, then with every default written out.
macro_rules! cases {
    ($($genome:ty, $space:expr => $([$($short:tt)+] [$($full:tt)+])+;)+) => {
        vec![$($({
            // The type and the node of the `struct` form come from the table.
            pipeline! { struct Full for $genome = $($full)+; }
            let (short, space) = (pipeline!($($short)+), $space);
            let (by_core, full) = (node(&short), Full::new().prime_late(&space).unwrap());
            Case {
                written: stringify!($($full)+),
                by_macro: Full::NODE,
                by_core,
                params: full.params().to_vec(),
                texts: [short.prime_late(&space).unwrap().to_string(), full.to_string()],
            }
        },)+)+]
    };
}

#[rustfmt::skip]
#[allow(clippy::too_many_lines, reason = "one row an operator")]
fn cases() -> Vec<Case> {
    cases! {
        Count, Count::space() =>
        [geometric] [geometric(mean = 1)]
        [erase(initializer = |_: &mut dyn rand::Rng| Count(0))] [erase(initializer = |_| Count(0))];

        Tally, Tally::space() =>
        [insert] [insert]
        [duplicate] [duplicate]
        [remove] [remove]
        [splice] [splice(keep_complement = true)];

        Tour, Tour::space() =>
        [inversion] [inversion]
        [shift] [shift]
        [transpose] [transpose]
        [scramble] [scramble]
        [ox] [ox(keep_complement = true)]
        [pmx] [pmx(keep_complement = true)]
        [cx] [cx(keep_complement = true)]
        [erx] [erx(keep_complement = true)];

        Team, Team::space() =>
        [trade] [trade]
        [xoset] [xoset(keep_complement = true)];

        Adaptive<Count>, Count::space().adaptive() =>
        [self_adaptive] [self_adaptive];

        Point, Point::space() =>
        [gauss(sdev = 1)] [gauss(sdev = 1, sdev_is_relative = true, truncated_normal = false)]
        [polynomial] [polynomial(eta = 20)]
        [swap] [swap(keep_complement = true)]
        [xounif] [xounif(p = 0.5, keep_complement = true)]
        [cvxpair] [cvxpair(lambda = 0.5, keep_complement = true)]
        [convex] [convex(n_indivs_in = 2, lambda = [1, 1])]
        [xonary] [xonary(n_indivs_in = 2, p = [1, 1])]
        [sbx] [sbx(n = 1, keep_complement = true)]
        [xopoint] [xopoint(n_points = 1, keep_complement = true)]
        [blend] [blend(alpha = 0.5, keep_complement = true)]
        [de] [de(f = 0.5, cr = 0.9)]
        [null(n_indivs_in = 2)] [null(n_indivs_in = 2, n_indivs_out = 2)]
        [proxy(operation = Boxed::<Point, _>::recombinator(pipeline!(swap)), n_indivs_in = 2)]
        [proxy(operation = Boxed::recombinator(pipeline!(swap)) as Boxed<Point, kind::Recombinator>, n_indivs_in = 2, n_indivs_out = 2)]
        [maybe(erase, p = 1)] [maybe(erase, p = 1)]
        [cmpmaybe(erase, p = 1)] [cmpmaybe(erase, p = 1)]
        [sequential[swap]] [sequential[swap](shuffle_between = true, allow_lcm_packing = false)]
        [combine { _ => swap }] [combine { _ => swap }]

        [single] [single]
        [one] [one(objective = 1)]
        [aggregate[one]] [aggregate[one](weight_1 = 1, scaling = "linear", scale_output = false)]
        [aggregate[one](weight_1 = 2)] [aggregate[one](weights = [2])]
        [domcount] [domcount(output = "count_not_dominating", epsilon = 0, jitter = true, scale_output = true)]
        [nondom(nadir = 0)] [nondom(tiebreak = "crowdingdist", epsilon = 0, nadir = 0, jitter = true, scale_output = true)]
        [hypervolume(nadir = 0, baseline = [[1]])] [hypervolume(nadir = 0, baseline = [[1]], scale_output = false)]
        [fixedprojection(weights = [[1]])] [fixedprojection(weights = [[1]], scalarization = "linear", rho = 0.05)]
        [proportionate] [proportionate(single)]
        [power(factor = 2)] [power(single, factor = 2)]
        [rank] [rank(single)]
        [power_rank(factor = 2)] [power_rank(single, factor = 2)]
        [scale_with(f = |_| {})] [scale_with(single, f = |_| {})]
        [sharing(radius = 0.1)] [sharing(single, radius = 0.1, alpha = 1)]
        [novelty] [novelty(k = 15)]

        [best] [best(single, shuffle_selection = true)]
        [tournament(k = 2)] [tournament(single, k = 2, choose_per_tournament = 1, sample_unique = "groups")]
        [roulette] [roulette(proportionate)]
        [random] [random(sample_unique = "groups")]
        [lexicase] [lexicase(epsilon = 0, auto_epsilon = false, sample_unique = "groups")]
        [maybe(best, p_in = 0.5, p_out = 0.25)]
        [maybe(best, p_in = 0.5, p_out = 0.25, shuffle_input = true, proportion_in = "exact", proportion_out = "exact", odds_correction = false, try_unique = true)]
        [sequential[best]] [sequential[best](reduction_1 = 1, reduction_by_factor = true)]

        [surprog(surrogate = Level, pool_factor_last = 2)] [surprog(best, surrogate = Level, pool_factor = 1, pool_factor_last = 2)]
        [surtour(surrogate = Level, tournament_size_last = 2)]
        [surtour(best, surrogate = Level, per_tournament = 1, tournament_size = 1, tournament_size_last = 2)]
        [maybe(surprog(surrogate = Level), p = 1)] [maybe(surprog(surrogate = Level), p = 1, random_choice = false)];

        Record, Space::builder().bool("on").build().unwrap() =>
        [unif] [unif(can_mutate_to_same = true)];
    }
}

impl Case {
    fn row(&self) -> &'static schema::Operator {
        OPERATORS.iter().find(|row| row.name == self.by_core.name()).unwrap()
    }

    fn family(&self) -> Family {
        match self.by_core.family() {
            mies::Family::Scalor => Family::Scalor,
            mies::Family::Selector => Family::Selector,
            mies::Family::Filtor => Family::Filtor,
            _ => Family::Variation,
        }
    }
}

/// The name of the parameter of an operator with one child.
fn name(parameter: &schema::Parameter) -> String {
    let number = if matches!(parameter.kind, Kind::Numbered(_)) { "_1" } else { "" };
    format!("{}{number}", parameter.name)
}

fn allowed(kind: Kind) -> Allowed {
    match kind {
        Kind::Real(Range { min, max })
        | Kind::PerComponent(Range { min, max })
        | Kind::PerObjective(Range { min, max })
        | Kind::PerChild(Range { min, max })
        | Kind::Numbered(Range { min, max })
        | Kind::Rows(Range { min, max }) => Allowed::Real(min..=max),
        Kind::PerParent => Allowed::Real(0.0..=f64::MAX),
        Kind::Count(min) => Allowed::Int(min..=usize::MAX),
        Kind::Flag => Allowed::Bool,
        Kind::Choice(choices) => Allowed::Choice(choices),
        Kind::Size(_) | Kind::Switch(_) | Kind::Function { .. } | Kind::Value(_) => {
            Allowed::Constant
        }
    }
}

#[test]
fn every_parameter_of_the_table_is_written_in_some_case() {
    let cases = cases();
    for row in OPERATORS {
        let own = cases.iter().filter(|case| case.row().name == row.name);
        let words: BTreeSet<_> = own
            .flat_map(|case| case.written.split(|c: char| !c.is_alphanumeric() && c != '_'))
            .collect();
        assert!(words.contains(row.name), "{}", row.name);
        for parameter in row.parameters {
            assert!(words.contains(&*name(parameter)), "{} of {}", parameter.name, row.name);
        }
    }
}

#[test]
fn the_defaults_are_the_published_ones() {
    for Case { texts: [short, full], .. } in cases() {
        assert_eq!(short, full);
    }
}

#[test]
fn parameters_have_the_names_and_ranges_of_the_table() {
    for case in cases() {
        let by_core: Vec<_> = (case.params.iter())
            .filter(|param| !param.name().contains('.'))
            .map(|param| match param.allowed() {
                Allowed::Operator => (param.name().to_owned(), Allowed::Constant),
                // The table is for literals, which are finite.
                Allowed::Real(range) => {
                    let finite = range.start().max(f64::MIN)..=range.end().min(f64::MAX);
                    (param.name().to_owned(), Allowed::Real(finite))
                }
                allowed => (param.name().to_owned(), allowed.clone()),
            })
            .collect();
        // `weights` is another way to write `weight_1` and so on.
        let by_macro: Vec<_> = (case.row().parameters.iter())
            .filter(|each| each.is_for(case.family()) && !matches!(each.kind, Kind::PerChild(_)))
            .map(|each| match each.name {
                // The macro compares it with `k`, which is 2 here.
                "choose_per_tournament" => (name(each), Allowed::Int(0..=2)),
                _ => (name(each), allowed(each.kind)),
            })
            .collect();
        let agree = by_core.len() == by_macro.len() && by_core.iter().all(|p| by_macro.contains(p));
        assert!(agree, "{}:\n{by_core:?}\n{by_macro:?}", case.written);
    }
}

#[test]
fn the_compiler_checks_the_operator_that_runs() {
    let facts = |node: &Node| {
        (node.name(), node.family(), node.arity(), node.classes(), node.multi_objective())
    };
    for case in cases() {
        assert_eq!(facts(&case.by_macro), facts(&case.by_core));
        assert!(case.row().families.contains(&case.family()), "{}", case.written);
        // An error at `prime` would call it just "operator".
        let blame = Checked::new(case.by_core).blame;
        assert!(!blame.by_class.contains(&1) && blame.multi != 1, "{} has no name", case.written);
    }
}
