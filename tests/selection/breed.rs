//! A whole generation from one chain.

use mies::pareto::hypervolume;
use mies::prelude::*;

#[derive(Genome, Clone, Debug, PartialEq)]
struct Point {
    #[mies(range = 0.0..=9.0)]
    x: f64,
    #[mies(skip)]
    id: usize,
}

fn numbered(len: usize) -> (Vec<Point>, Vec<f64>) {
    (0..len).map(|id| (Point { x: id as f64, id }, id as f64)).unzip()
}

#[test]
fn children_come_from_consecutive_picks_and_the_rest_is_dropped() {
    let ((population, fitness), rng) = (numbered(10), &mut Stream::new(1));
    let shown = |children: &[Point]| children.iter().map(|c| (c.x, c.id)).collect::<Vec<_>>();
    let mut children = population.clone();

    let mut pairs =
        pipeline!(best(shuffle_selection = false) >> swap).prime(&Point::space()).unwrap();
    pairs.breed_into(&population, &fitness, 3, &mut children, rng).unwrap();
    assert_eq!(shown(&children), [(8.0, 9), (9.0, 8), (6.0, 7)]);

    let mut means = pipeline!(best(shuffle_selection = false) >> convex(n_indivs_in = 4))
        .prime(&Point::space())
        .unwrap();
    means.breed_into(&population, &fitness, 3, &mut children, rng).unwrap();
    assert_eq!(shown(&children), [(7.5, 9), (3.5, 5), (4.5, 1)]);

    means.breed_into(&population, &fitness, 0, &mut children, rng).unwrap();
    assert_eq!(children, []);
}

#[test]
fn a_group_s_parents_are_distinct() {
    let (population, fitness) = numbered(3);
    let mut breed = pipeline!(tournament(k = 3) >> cvxpair).prime(&Point::space()).unwrap();
    let children = breed.breed(&population, &fitness, 1001, &mut Stream::new(1)).unwrap();
    assert!(children.len() == 1001 && children.iter().all(|child| child.x == 1.5));
}

#[test]
fn breeding_is_selecting_and_then_varying() {
    let ((population, fitness), space) = (numbered(10), Point::space());
    let chain = pipeline!(tournament(k = 2) >> sbx >> gauss(sdev = 0.1));
    let children =
        chain.prime(&space).unwrap().breed(&population, &fitness, 40, &mut Stream::new(1));

    let rng = &mut Stream::new(1);
    let mut select = pipeline!(tournament(k = 2)).prime(&space).unwrap();
    let picks = select.select(&population, &fitness, 40, 2, rng).unwrap();
    let parents: Vec<_> = picks.iter().map(|&pick| population[pick].clone()).collect();
    let mut vary = pipeline!(sbx >> gauss(sdev = 0.1)).prime(&space).unwrap();
    assert_eq!(children, vary.operate(&parents, rng));
}

#[test]
fn one_line_finds_a_pareto_front() -> mies::Result<()> {
    let (space, rng) = (Space::reals(&[0.0; 3], &[1.0; 3])?, &mut Stream::new(1));
    let objectives = |x: &Vec<f64>| [x[0], 1.0 - x[0] - x[1] - x[2]];
    let mut breed = pipeline!(tournament(nondom, k = 2) >> sbx >> cmpmaybe(polynomial, p = 0.1))
        .prime(&space)?;
    let mut survive = pipeline!(best(nondom)).prime(&space)?;
    let mut population = (0..40).map(|_| space.sample(rng)).collect::<mies::Result<Vec<_>>>()?;
    for _ in 0..50 {
        let fitness: Vec<_> = population.iter().map(objectives).collect();
        population.extend(breed.breed(&population, &fitness, 40, rng)?);
        let kept = survive.select_by(&population, objectives, 40, 40, rng)?;
        population = kept.iter().map(|&i| population[i].clone()).collect();
    }
    // The whole front has 0.5, and its best 40 points 0.488.
    let front: Vec<_> = population.iter().map(objectives).collect();
    assert!(hypervolume(&front, &[0.0])? > 0.47);
    Ok(())
}

/// Expects more of a greater `x`.
#[derive(Clone)]
struct Greater;

impl Surrogate<Point> for Greater {
    fn fit(&mut self, _: &Space<Point>, _: &[Point], _: &[f64]) -> mies::Result<()> {
        Ok(())
    }

    fn predict(&self, _: &Space<Point>, point: &Point) -> Prediction {
        Prediction::new(point.x, 0.0)
    }
}

/// The chain must give each child the mean `x` of its group.
#[track_caller]
fn assert_parents_are_named(chain: impl mies::Run<Point>, n_in: usize) {
    let (mut population, fitness) = numbered(10);
    population.iter_mut().for_each(|point| point.x = point.x.sqrt());
    let mut breed = chain.prime(&Point::space()).unwrap();
    let (mut children, mut parents) = (Vec::new(), Vec::new());
    for lambda in [7, 0, 1, 1001, 12] {
        let rng = &mut Stream::new(1);
        breed
            .breed_with_parents(&population, &fitness, lambda, &mut children, &mut parents, rng)
            .unwrap();
        assert_eq!((children.len(), parents.len()), (lambda, lambda * n_in));
        for (child, group) in children.iter().zip(parents.chunks(n_in)) {
            let mean = group.iter().map(|&parent| population[parent].x).sum::<f64>() / n_in as f64;
            assert!((child.x - mean).abs() < 1e-12 && group.contains(&child.id), "{breed}");
        }
        let plain = breed.breed(&population, &fitness, lambda, &mut Stream::new(1));
        assert_eq!(plain.unwrap(), children);
    }
}

#[test]
fn each_child_s_parents_are_its_group() {
    assert_parents_are_named(pipeline!(roulette >> gauss(sdev = 0)), 1);
    assert_parents_are_named(pipeline!(tournament(k = 2) >> cvxpair), 2);
    assert_parents_are_named(pipeline!(random >> convex(n_indivs_in = 3)), 3);
    assert_parents_are_named(
        pipeline!(lexicase >> sequential[convex(n_indivs_in = 3), cvxpair]),
        6,
    );
}

#[test]
fn parents_follow_their_children_through_a_filtor() {
    let pairs = pipeline!(random >> cvxpair >> surprog(surrogate = Greater, pool_factor = 2.5));
    assert_parents_are_named(pairs, 2);
    let threes = pipeline!(
        random >> convex(n_indivs_in = 3) >> surtour(surrogate = Greater, tournament_size = 3)
    );
    assert_parents_are_named(threes, 3);
}

#[test]
fn a_refusal_leaves_children_and_parents() {
    let ((population, fitness), rng) = (numbered(2), &mut Stream::new(1));
    let mut breed = pipeline!(best >> swap).prime(&Point::space()).unwrap();
    let (mut children, mut parents) = (population.clone(), vec![7]);
    for (fitness, lambda) in
        [(&[0.0, f64::NAN][..], 2), (&fitness, 1 << 55), (&fitness, usize::MAX)]
    {
        let result = breed.breed_with_parents(
            &population,
            fitness,
            lambda,
            &mut children,
            &mut parents,
            rng,
        );
        assert!(result.is_err() && children == population && parents == [7]);
    }
}
