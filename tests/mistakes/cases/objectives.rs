mod types;
use types::*;

pipeline! {
    struct Pick = tournament(k = 2);
}

fn main() -> mies::Result<()> {
    let (space, rng) = (Point::space(), &mut Stream::new(1));
    let points = [Point { x: 0.0, y: 0.0 }];
    let mut select = pipeline!(tournament(k = 2)).prime(&space)?;
    select.select(&points, &[[1.0]], 1, 1, rng)?;
    select.select(&points, &[vec![1.0, 2.0]], 1, 1, rng)?;
    select.select(&points, &[[1.0, 2.0]], 1, 1, rng)?; //~ `single`; has 2; nondom
    select.select_by(&points, |p| [p.x, p.y], 1, 1, rng)?; //~ `single`; has 2; nondom
    Pick::new().prime(&space)?.select(&points, &[[1.0; 3]], 1, 1, rng)?; //~ `single`; has 3
    pipeline!(Pick >> swap).prime(&space)?.breed(&points, &[[1.0; 2]], 1, rng)?; //~ `single`; has 2
    pipeline!(aggregate[nondom, rank]).prime(&space)?.scale(&points, &[[1.0; 2]], rng)?; //~ `single`; has 2
    pipeline!(best(rank(nondom))).prime(&space)?.select(&points, &[[1.0; 2]], 1, 1, rng)?;
    Ok(())
}

fn by_a_bound(pick: &mut Primed<impl mies::Run<Point>, Point>, rng: &mut Stream) {
    let _ = pick.select(&[], &[[1.0; 2]], 1, 1, rng); //~ how many objectives; Takes; pipeline!({ operator })
}
