#![deny(deprecated)]
#![allow(unused_mut)]
mod types;
use types::*;

pipeline! { struct Cross = xounif; }

fn main() -> mies::Result<()> {
    let (space, rng) = (Space::reals(&[0.0], &[1.0])?, &mut Stream::new(1));
    let mut x = vec![0.5];

    let mut birth = pipeline!(xounif >> gauss(sdev = 0.1)).prime(&space)?;
    birth.mutate(&mut x, rng)?; //~ will fail; call `child`
    birth.child(&[&x, &x], rng)?;
    Cross::new().prime(&space)?.mutate(&mut x, rng)?; //~ will fail; call `child`

    let mut breed = pipeline!(tournament(k = 2) >> gauss(sdev = 0.1)).prime(&space)?;
    breed.apply(&mut [x.clone()], rng)?; //~ will fail; call `breed`
    breed.operate(&[x.clone()], rng)?; //~ will fail; call `breed`
    breed.child(&[&x], rng)?; //~ will fail; call `breed`
    breed.mutate(&mut x, rng)?; //~ will fail; `breed`
    Ok(())
}
