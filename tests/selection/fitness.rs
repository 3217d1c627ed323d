//! Which types are a fitness, and what the compiler infers where a program names none.

use crate::support::*;
use mies::{Fitness, Takes, pareto, prelude::*};
use std::any::type_name_of_val;

#[test]
fn every_number_type_is_a_fitness_in_every_form() {
    macro_rules! check {
        ($($ty:ty)+) => {$({
            let rows = [[1, 5], [3, 2]].map(|row| row.map(|value: u8| value as $ty));
            let lists = rows.map(Vec::from);
            assert_eq!(scale!(rows[0]; single).unwrap(), [1.0, 5.0]);
            assert_eq!(scale!(rows; one(objective = 2)).unwrap(), [5.0, 2.0]);
            assert_eq!(scale!(lists; one).unwrap(), [1.0, 3.0]);
            assert_eq!(scale!(lists.each_ref(); one).unwrap(), [1.0, 3.0]);
            assert_eq!(scale!([&rows[1][..]]; one).unwrap(), [3.0]);
            assert_eq!(pareto::hypervolume(&rows, &[0.0]), Ok(9.0));
        })+};
    }
    check!(f32 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
    refused(scale!([1.0, f32::NAN]; single), &["NaN", "individual 1"]);
    assert_eq!(scale!([0.1, f32::INFINITY]; single).unwrap(), [0.1_f32.into(), f64::MAX]);
}

#[test]
fn the_type_of_the_fitness_changes_no_child() {
    let mut breed =
        pipeline!(roulette >> sbx).prime(&Space::reals(&[0.0], &[9.0]).unwrap()).unwrap();
    let population = &[vec![1.0], vec![5.0]];
    let want = breed.breed(population, &[2.0, 3.0], 9, &mut Stream::new(1)).unwrap();
    assert_eq!(breed.breed(population, &[2_u32, 3], 9, &mut Stream::new(1)).unwrap(), want);
    assert_eq!(breed.breed(population, &[2_f32, 3.0], 9, &mut Stream::new(1)).unwrap(), want);
}

#[test]
fn huge_integers_tie_but_keep_their_order() {
    let exact = 1_i64 << 53;
    let fitness = [i64::MIN, exact - 1, exact, exact + 1, exact + 2, i64::MAX];
    assert_eq!(scale!(fitness; rank).unwrap(), [1.0, 2.0, 3.5, 3.5, 5.0, 6.0]);
}

#[test]
fn a_real_of_no_settled_type_is_an_f64() -> mies::Result<()> {
    let (mut first, rng) = (pipeline!(best(one)).prime(&Space::opaque())?, &mut Stream::new(1));
    let items = [1.5_f32, 2.5];

    let literals = [4.0, 9.0];
    first.select(&items, &literals, 1, 1, rng)?;
    assert_eq!(literals[1].sqrt(), 3.0);
    let rows = [[4.0, 9.0], [1.0, 1.0]];
    pareto::rank(&rows)?;
    assert_eq!(rows[0][0].sqrt(), 2.0);

    assert_eq!(first.select_by(&items, |&x| [x.into(), x.into()], 1, 1, rng)?, [1]);
    let converted: Vec<Vec<_>> = items.iter().map(|&x| vec![x.into()]).collect();
    first.select(&items, &converted, 1, 1, rng)?;
    assert_eq!(type_name_of_val(&converted[0][0]), "f64");
    let parsed: Vec<_> = "1 2".split(' ').map(|word| word.parse().unwrap()).collect();
    assert_eq!(first.select(&[0.0], &[parsed], 1, 1, rng)?, [0]);
    assert_eq!(first.select_by(&items, |_| [[1.0, 2.0].iter().sum()], 2, 1, rng)?.len(), 2);
    refused(first.select(&[0.0], &[[]], 1, 1, rng), &["no objectives"]);
    refused(pareto::rank(&[vec![]]), &["no objectives"]);

    // That takes nothing from one that has a type.
    assert_eq!(first.select_by(&items, |x| [1.0 - x, 2.0 * x], 1, 1, rng)?, [0]);
    assert_eq!(first.select(&items, &[3, 2], 1, 1, rng)?, [0]);
    Ok(())
}

#[test]
fn users_traits_and_generic_code_stand_beside_it() {
    trait Total {
        fn total(&self) -> f64;
    }
    impl<F: Fitness> Total for F {
        fn total(&self) -> f64 {
            self.objectives().iter().sum()
        }
    }
    struct Own;
    impl Total for Own {
        fn total(&self) -> f64 {
            0.0
        }
    }
    assert_eq!([[1.0, 2.0].total(), 4.0.total(), Own.total()], [3.0, 4.0, 0.0]);

    fn winner<F: Fitness>(op: impl mies::Run<()> + Takes<F>, fitness: &[F; 2]) -> Vec<usize> {
        let mut op = op.prime(&Space::opaque()).unwrap();
        op.select(&[(); 2], fitness, 1, 1, &mut Stream::new(1)).unwrap()
    }
    assert_eq!(winner(pipeline!(best), &[1.0, 2.0]), [1]);
    assert_eq!(winner(pipeline!(best(nondom)), &[[2_u8, 2], [1, 1]]), [0]);
}
