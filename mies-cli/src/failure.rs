//! Why a command ends early.

use std::{fmt::Display, path::Path};

use mies::ErrorKind;

pub type Result<T> = std::result::Result<T, Failure>;

pub struct Failure {
    pub code: u8,
    pub message: String,
}

impl Failure {
    pub fn new(cause: impl Display) -> Self {
        Self { code: 1, message: format!("error: {cause}") }
    }

    /// One that the user must mend in the arguments or the study.
    pub fn mistake(cause: impl Display) -> Self {
        Self { code: 2, ..Self::new(cause) }
    }

    pub fn about(path: &Path, cause: impl Display) -> Self {
        Self::new(format_args!("`{}`: {cause}", path.display()))
    }
}

impl From<mies::Error> for Failure {
    fn from(error: mies::Error) -> Self {
        let mut cause = error
            .to_string()
            .replace("`evaluated`", "`earlier`")
            .replace("`start_from`", "`start`");
        if let Some((before, name)) =
            cause.strip_suffix("\", value)`").and_then(|it| it.rsplit_once("`assume(\""))
        {
            cause = format!("{before}`assume = {{ {name} = value }}`");
        }
        match error.kind() {
            ErrorKind::Space | ErrorKind::Pipeline | ErrorKind::Parameter | ErrorKind::Setup => {
                Self::mistake(cause)
            }
            _ => Self::new(cause),
        }
    }
}
