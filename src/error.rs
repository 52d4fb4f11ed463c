//! The crate's one error type. It says where the problem is, what it is and what to do about it, in
//! text that is safe to print to a terminal.

use std::fmt;
use std::path::{Path, PathBuf};

use crate::words::printable;

/// The result of an operation that can fail on bad input.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What sort of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file cannot be read, written or understood.
    File,
    /// A value, such as a setting or a camera, makes no sense.
    Invalid,
    /// The input is past one of the stated limits.
    Limit,
    /// The work was stopped before it finished.
    Cancelled,
}

/// A problem, with its location, its cause and, if one is known, a way to fix it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    file: Option<PathBuf>,
    line: Option<usize>,
    /// The text of that line, or a command to copy.
    quote: Option<String>,
    cause: String,
    /// What the user can do about it.
    cure: Option<String>,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, cause: impl Into<String>) -> Self {
        Self(Box::new(Details {
            kind,
            file: None,
            line: None,
            quote: None,
            cause: cause.into(),
            cure: None,
        }))
    }

    pub(crate) fn bad_file(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::File, cause)
    }

    pub(crate) fn invalid(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::Invalid, cause)
    }

    pub(crate) fn limit(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::Limit, cause)
    }

    /// Names the file at fault. A file that is named already is kept, since it is the innermost.
    pub(crate) fn in_file(mut self, file: impl AsRef<Path>) -> Self {
        self.0.file.get_or_insert_with(|| file.as_ref().to_owned());
        self
    }

    /// Begins the message with the name of the part of a file that is at fault, such as an image.
    pub(crate) fn about(&self, name: &str) -> Self {
        Self::new(self.kind(), format!("{name}: {self}"))
    }

    pub(crate) fn at_line(mut self, line: usize) -> Self {
        self.0.line = Some(line);
        self
    }

    /// Adds the text of the faulty line, which is printed below the message.
    pub(crate) fn quoting(mut self, line_text: &str) -> Self {
        self.0.quote = Some(line_text.trim().chars().take(120).collect());
        self
    }

    pub(crate) fn with_cure(mut self, cure: impl Into<String>) -> Self {
        self.0.cure = Some(cure.into());
        self
    }

    /// Ends the cure with a command, on a line of its own so that it is easy to copy.
    #[cfg(feature = "cli")]
    pub(crate) fn with_command(mut self, cure: &str, command: String) -> Self {
        self.0.quote = Some(command);
        self.with_cure(format!("{cure}:"))
    }

    /// What sort of problem this is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The file at fault, if there is one.
    pub fn file(&self) -> Option<&Path> {
        self.0.file.as_deref()
    }

    /// The line at fault, counted from 1, if there is one.
    pub fn line(&self) -> Option<usize> {
        self.0.line
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Details { file, line, quote, cause, cure, .. } = &*self.0;
        if let Some(file) = file {
            write!(f, "{}: ", printable(&file.to_string_lossy()))?;
        }
        if let Some(line) = line {
            write!(f, "line {line}: ")?;
        }
        f.write_str(&printable(cause))?;
        if let Some(cure) = cure {
            write!(f, "; {}", printable(cure))?;
        }
        quote.iter().try_for_each(|quote| write!(f, "\n    {}", printable(quote)))
    }
}

impl std::error::Error for Error {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn says_file_line_cause_and_cure_without_control_characters() {
        let error = Error::bad_file("no key \x1b[2J")
            .in_file("a\x07.toml")
            .at_line(3)
            .with_cure("remove it");
        assert_eq!(error.to_string(), "a?.toml: line 3: no key ?[2J; remove it");
    }
}
