//! Prints the report on targets that have a console.

fn main() -> mies::Result<()> {
    print!("{}", consumer::report()?);
    Ok(())
}
