//! Operators of each family, and the Pareto kernels.

use crate::{Model, line};
use alloc::{string::String, vec::Vec};
use mies::{pareto, prelude::*};

pub fn report() -> mies::Result<String> {
    let (space, rng) = (Model::space(), &mut Stream::new(1));
    let parents = (0..240).map(|_| space.sample(rng)).collect::<mies::Result<Vec<_>>>()?;
    let costs: Vec<_> = parents.iter().map(Model::costs).collect();
    let mut report = line("sample", &parents);

    macro_rules! vary {
        ($name:literal, $($stages:tt)+) => {
            report += &line($name, pipeline!($($stages)+).prime(&space)?.operate(&parents, rng)?);
        };
    }
    vary!("headline", combine {
        real => maybe(gauss(sdev = 5), p = 0.5) >> sequential[cvxpair(lambda = 0.7), swap],
        _ => xounif
    });
    vary!("mutators", combine {
        real => gauss(sdev = 0.1, truncated_normal = true) >> polynomial(eta = 2.5),
        int => gauss(sdev = 0.1) >> geometric,
        _ => unif
    } >> cmpmaybe(erase, p = 0.1));
    vary!("pairs", combine { real | int => sbx(n = 15) >> blend, _ => xopoint } >> xonary);
    vary!("differences", combine { real | int => de, _ => xonary(n_indivs_in = 4) });

    let adaptive = space.adaptive();
    let mut individual = adaptive.sample(rng)?;
    let mut adapt = pipeline!(self_adaptive).prime(&adaptive)?;
    (0..100).try_for_each(|_| adapt.mutate(&mut individual, rng))?;
    report += &line("self_adaptive", individual);

    let mut breed = pipeline!(tournament(nondom, k = 2) >> xounif).prime(&space)?;
    report += &line("breed", breed.breed(&parents, &costs, 100, rng)?);
    let mut spin = pipeline!(roulette(hypervolume(nadir = -10))).prime(&space)?;
    report += &line("select", spin.select(&parents, &costs, 100, 1, rng)?);
    Ok(report + &line("pareto", (pareto::rank(&costs)?, pareto::hypervolume(&costs, &[-10.0])?)))
}
