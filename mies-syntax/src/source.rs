//! What the grammar asks of its input, which is the compiler's tokens or plain text.

use alloc::{boxed::Box, format, string::String, vec::Vec};

/// The types of one kind of input.
pub trait Host: Sized {
    /// Where a token is.
    type Span: Copy;
    /// What it keeps of an expression.
    type Code;
    /// A stage that is not built in.
    type Own;

    /// Whether the input is Rust. Text has no closures and no variables.
    const IS_RUST: bool;
}

/// What is wrong with the tokens from one to another.
pub struct Mistake<H: Host> {
    pub spans: [H::Span; 2],
    pub message: String,
}

pub(crate) type Result<T, H> = core::result::Result<T, Mistake<H>>;

impl<H: Host> Mistake<H> {
    pub fn at(span: H::Span, message: impl Into<String>) -> Self {
        Self { spans: [span; 2], message: message.into() }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Bracket {
    Round,
    Square,
    Curly,
}

pub enum Token<C> {
    Word(String),
    /// A character, and whether another sign follows it directly.
    Sign(char, bool),
    Literal(String),
    /// A pair of brackets, and the start of what is between them.
    Group(Bracket, C),
}

/// A place in the input, between one pair of brackets.
pub trait Cursor: Copy {
    type Host: Host;

    /// The next token, and the place after it.
    fn next(self) -> Option<(Token<Self>, Self)>;

    /// That of the next token, or of the closing bracket.
    fn span(self) -> <Self::Host as Host>::Span;

    /// Takes an expression.
    fn expression(&mut self) -> Result<Expression<Self::Host>, Self::Host>;

    /// Takes a stage that is not built in, if one starts here.
    fn own(&mut self) -> Result<Option<<Self::Host as Host>::Own>, Self::Host>;

    /// The names that start such stages, as far as they are known.
    fn own_names(self) -> Vec<&'static str> {
        Vec::new()
    }

    fn is_empty(self) -> bool {
        self.next().is_none()
    }

    /// The place after these signs, if they come next.
    fn after(mut self, signs: &str) -> Option<Self> {
        for (i, wanted) in signs.char_indices() {
            let (Token::Sign(sign, is_joint), rest) = self.next()? else { return None };
            self = (sign == wanted && (is_joint || i + 1 == signs.len())).then_some(rest)?;
        }
        Some(self)
    }

    fn sees(self, signs: &str) -> bool {
        self.after(signs).is_some()
    }

    fn take(&mut self, signs: &str) -> bool {
        self.after(signs).map(|rest| *self = rest).is_some()
    }

    fn word(self) -> Option<(String, Self)> {
        let (Token::Word(word), rest) = self.next()? else { return None };
        Some((word, rest))
    }

    /// Takes a pair of brackets, and gives the start of what is between them.
    fn take_group(&mut self, wanted: Bracket) -> Option<Self> {
        let (Token::Group(bracket, inside), rest) = self.next()? else { return None };
        (bracket == wanted).then(|| {
            *self = rest;
            inside
        })
    }

    /// Whether `name =` comes next.
    fn sees_assignment(self) -> bool {
        self.word().is_some_and(|(_, rest)| rest.sees("=") && !rest.sees("=>"))
    }

    /// A mistake in the next token.
    fn mistake(self, message: &str) -> Mistake<Self::Host> {
        let end = if self.is_empty() { "unexpected end of input, " } else { "" };
        Mistake::at(self.span(), format!("{end}{message}"))
    }

    /// Takes all that is left, as items with commas between them.
    fn separated<T>(
        mut self,
        mut item: impl FnMut(&mut Self) -> Result<T, Self::Host>,
    ) -> Result<Vec<T>, Self::Host> {
        let mut items = Vec::new();
        while !self.is_empty() {
            items.push(item(&mut self)?);
            if !self.is_empty() && !self.take(",") {
                return Err(self.mistake("expected `,`"));
            }
        }
        Ok(items)
    }
}

/// A parameter's value, as far as the grammar looks into it.
pub struct Expression<H: Host> {
    /// Of its first token and its last.
    pub spans: [H::Span; 2],
    pub form: Form<H>,
    pub code: H::Code,
}

pub enum Form<H: Host> {
    /// As it is written, and in decimal digits without its suffix. Both have its sign.
    Number {
        written: String,
        digits: String,
        suffix: String,
        is_whole: bool,
    },
    Flag(bool),
    Text(String),
    /// Any other literal, as it is written.
    Literal(String),
    /// `[a, b]`, also after `&` or `vec!`.
    List(Vec<Expression<H>>),
    /// `[a; n]`.
    Repeat(Box<[Expression<H>; 2]>),
    Closure,
    Range,
    /// `a >> b`, and where those signs are.
    Shift(H::Span),
    /// Arithmetic on integer literals alone, such as `1/2`.
    WholeArithmetic,
    /// One word.
    Name(String),
    Other,
}

impl<H: Host> Expression<H> {
    /// That of its first token.
    pub fn span(&self) -> H::Span {
        self.spans[0]
    }

    pub fn number(&self) -> Option<f64> {
        if let Form::Number { digits, .. } = &self.form { digits.parse().ok() } else { None }
    }

    pub fn count(&self) -> Option<usize> {
        let Form::Number { digits, is_whole: true, .. } = &self.form else { return None };
        digits.parse().ok()
    }

    /// If it is a list, the entries that are written, and its length if that is known.
    pub fn list(&self) -> Option<(&[Self], Option<usize>)> {
        match &self.form {
            Form::List(entries) => Some((entries, Some(entries.len()))),
            Form::Repeat(parts) => Some((&parts[..1], parts[1].count())),
            _ => None,
        }
    }

    /// If it is a literal, as it is written.
    pub(crate) fn literal(&self) -> Option<String> {
        match &self.form {
            Form::Number { written, .. } | Form::Literal(written) => Some(written.clone()),
            Form::Flag(flag) => Some(format!("{flag}")),
            Form::Text(text) => Some(format!("{text:?}")),
            _ => None,
        }
    }
}
