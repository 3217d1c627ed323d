//! The Pareto kernels against moocore, on the same points and with the results compared.

use harness::{Peer, Table, cpu_time, race, wanted};
use mies::{__private::simd::Level, RandomSource, Stream, pareto};
use std::hint::black_box;

#[derive(Clone, Copy, Debug)]
enum Shape {
    /// Uniform in the unit cube: many fronts.
    Cube,
    /// On the unit sphere: one front.
    Sphere,
    /// On the unit simplex: one front.
    Simplex,
}

fn points<const M: usize>(shape: Shape, len: usize) -> Vec<[f64; M]> {
    let mut rng = Stream::new(1);
    let point = |_| match shape {
        Shape::Cube => [(); M].map(|()| rng.uniform()),
        Shape::Sphere => {
            let point = [(); M].map(|()| rng.normal().abs());
            point.map(|x| x / point.iter().map(|x| x * x).sum::<f64>().sqrt())
        }
        Shape::Simplex => {
            let point = [(); M].map(|()| rng.exponential());
            point.map(|x| x / point.iter().sum::<f64>())
        }
    };
    (0..len).map(point).collect()
}

fn ours<const M: usize>(kernel: &str, points: &[[f64; M]]) -> mies::Result<Vec<f64>> {
    match kernel {
        "rank" => Ok(pareto::rank(points)?.into_iter().map(|rank| rank as f64).collect()),
        "hypervolume" => Ok(vec![pareto::hypervolume(points, &[0.0])?]),
        _ => pareto::contributions(points, &[0.0]),
    }
}

struct Bench {
    moocore: Peer,
    table: Table,
}

impl Bench {
    fn row<const M: usize>(&mut self, kernel: &str, shape: Shape, len: usize) {
        let work = format!("`{kernel}`, {len} in {M}, {shape:?}").to_lowercase();
        if !wanted(&work) {
            return;
        }
        let points = points::<M>(shape, len);
        let values: Vec<_> = points.as_flattened().iter().map(f64::to_string).collect();
        self.moocore.ask(&format!("points {M} {}", values.join(" ")));

        let answer = self.moocore.ask(&format!("result {kernel}"));
        let theirs: Vec<f64> = answer.split(' ').map(|value| value.parse().unwrap()).collect();
        let result = ours(kernel, &points).unwrap();
        assert_eq!(result.len(), theirs.len());
        assert!(result.iter().zip(theirs).all(|(a, b)| (a - b).abs() < 1e-12), "{work} differs");

        let mut peer = || self.moocore.seconds(&format!("time {kernel}"));
        let own = |level: Level| {
            level.force();
            cpu_time(|| drop(black_box(ours(kernel, black_box(&points)))))
        };
        let [theirs, narrow, ours] =
            race(25, [&mut peer, &mut || own(Level::Avx2), &mut || own(Level::best())]);
        self.table.row_with(
            &work,
            "moocore",
            theirs * 1e3,
            ours * 1e3,
            Some(1.0),
            &[theirs / narrow],
        );
    }
}

fn main() {
    let moocore = Peer::start("pareto_moocore.py");
    let table = Table::with_columns("Pareto kernels", "ms of processor time", &["without AVX-512"]);
    let mut bench = Bench { moocore, table };
    bench.row::<2>("rank", Shape::Cube, 10_000);
    bench.row::<3>("rank", Shape::Cube, 10_000);
    bench.row::<5>("rank", Shape::Cube, 10_000);
    bench.row::<3>("rank", Shape::Sphere, 10_000);
    bench.row::<4>("rank", Shape::Sphere, 5_000);
    bench.row::<10>("rank", Shape::Cube, 2_000);
    bench.row::<2>("hypervolume", Shape::Sphere, 10_000);
    bench.row::<3>("hypervolume", Shape::Sphere, 1_000);
    bench.row::<4>("hypervolume", Shape::Sphere, 1_000);
    bench.row::<4>("hypervolume", Shape::Sphere, 5_000);
    bench.row::<4>("hypervolume", Shape::Simplex, 1_000);
    bench.row::<5>("hypervolume", Shape::Sphere, 200);
    bench.row::<5>("hypervolume", Shape::Simplex, 200);
    bench.row::<7>("hypervolume", Shape::Sphere, 60);
    bench.row::<2>("contributions", Shape::Sphere, 10_000);
    bench.row::<3>("contributions", Shape::Sphere, 1_000);
    bench.row::<4>("contributions", Shape::Sphere, 100);
}
