//! The front of `pipeline!`, which tells the procedural macro where this crate is.

/// Builds evolutionary operators from one line, which the compiler checks.
///
/// ```
/// use mies::prelude::*;
///
/// #[derive(Genome, Clone)]
/// struct Point {
///     #[mies(range = -5.0..=5.0)]
///     xy: [f64; 2],
/// }
///
/// // An expression, here checked against `Point` at once.
/// let vary = pipeline!(for Point: maybe(gauss(sdev = 0.1), p = 0.5) >> sequential[cvxpair, swap]);
/// let mut points = vec![Point { xy: [0.0; 2] }; 10];
/// vary.prime(&Point::space())?.apply(&mut points, &mut Stream::new(1))?;
///
/// // A type, which can be a field or a stage of another pipeline.
/// pipeline! {
///     struct Breed(sdev: f64) = tournament(k = 2) >> xounif >> gauss(sdev = sdev);
/// }
/// let mut breed: Primed<Breed, Point> = Breed::new(0.05).prime(&Point::space())?;
/// breed.set("sdev", 0.01)?;
/// # Ok::<(), mies::Error>(())
/// ```
///
/// ```text
/// body    = [ "for" Type ":" ] chain
///         | attrs vis "struct" Name [ "(" name ":" Type, ... ")" ] [ "for" Type ] "=" chain ";" ...
/// chain   = stage { ">>" stage }
/// stage   = name [ "[" chain, ... "]" ] [ "(" arg, ... ")" ]    a built-in operator
///         | "combine" "{" pattern "=>" chain, ... "}"
///         | Path [ "{" fields "}" | "::" fn "(" args ")" ]      your type, or a named pipeline
///         | "{" expr "}" [ "as" Type ]                          any operator value
///         | "(" chain ")"
/// arg     = chain | name "=" expr                               children, then parameters
/// pattern = key { "|" key }
/// key     = "real" | "int" | "bool" | "cat" | "." field | "_"
/// ```
///
/// [`ops`](crate::ops) has the built-in operators with their parameters. A parameter is any Rust
/// expression of its type, and a bare integer literal serves as a real. In a pipeline that is
/// declared `for` a type, a numeric parameter of a mutator or recombinator may be a closure over
/// the individual: `gauss(sdev = |g| g.sigma)`.
///
/// `n_indivs_in`, `n_indivs_out`, `keep_complement` and `allow_lcm_packing` must be constants. In
/// generic code, put what depends on a generic parameter in braces (`const { N }`, `{ operator }`,
/// `for { G }:`), and call [`prime_late`](crate::Prime::prime_late).
#[macro_export]
macro_rules! pipeline {
    ($($body:tt)*) => {
        $crate::__pipeline! { $crate $($body)* }
    };
}
