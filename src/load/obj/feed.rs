//! Gives tobj the cleaned text as it asks for it.

use std::io::{self, BufRead, Read};

use super::elements::Elements;
use super::vertices::Vertices;
use crate::error::{Error, Result};
use crate::load::input::Input;
use crate::load::lines::Lines;
use crate::load::loader::Loader;
use crate::load::warnings::Warnings;

const BLOCK_BYTES: usize = 32 << 10;

pub struct Parsed {
    /// The elements in the file's order, a batch at a time.
    pub batches: Vec<tobj::Model>,
    pub elements: Elements,
}

pub fn parse(input: &mut Input, loader: &mut Loader) -> Result<Parsed> {
    let warnings = loader.warnings.list.clone();
    let mut colored = false;
    loop {
        let lines = Lines::new(input, loader.progress, "reading vertices")?;
        let cleaner = Cleaner::new(lines, colored, &mut loader.warnings);
        let mut feed = Feed { cleaner, block: Vec::new(), taken: 0, failure: None };
        let options = tobj::LoadOptions { single_index: true, ..tobj::LoadOptions::default() };
        let parsed = tobj::load_obj_buf(&mut feed, &options, |_| Ok(Default::default()));
        let Feed { cleaner: Cleaner { vertices, elements, lines, .. }, failure, .. } = feed;
        failure.map_or(Ok(()), Err)?;
        if !vertices.met_unexpected_color {
            let (batches, _) =
                parsed.map_err(|error| Error::bad_file(format!("the OBJ cannot be parsed: {error}")))?;
            return Ok(Parsed { batches, elements });
        }
        // tobj needs a colour on every vertex or on none, so the first colour means a fresh start.
        drop(lines);
        (colored, loader.warnings.list) = (true, warnings.clone());
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Pass {
    Vertices,
    Elements,
    /// A file without elements is a point cloud.
    Cloud {
        next: usize,
    },
    Done,
}

struct Cleaner<'a> {
    lines: Lines<'a>,
    pass: Pass,
    vertices: Vertices,
    elements: Elements,
    warnings: &'a mut Warnings,
}

impl<'a> Cleaner<'a> {
    fn new(lines: Lines<'a>, colored: bool, warnings: &'a mut Warnings) -> Self {
        Self {
            lines,
            pass: Pass::Vertices,
            vertices: Vertices::new(colored),
            elements: Elements::default(),
            warnings,
        }
    }

    /// Writes what the next line of the file comes to, if anything.
    fn step(&mut self, out: &mut Vec<u8>) -> Result<()> {
        match self.pass {
            Pass::Vertices if self.vertices.met_unexpected_color => self.pass = Pass::Done,
            Pass::Vertices => match self.lines.next()? {
                Some((number, line)) => self.vertices.clean(number, line, out, self.warnings),
                None => {
                    self.elements.totals = self.vertices.finish(out);
                    self.lines.restart("reading faces")?;
                    self.pass = Pass::Elements;
                }
            },
            Pass::Elements => match self.lines.next()? {
                Some((number, line)) => self.elements.clean(number, line, out, self.warnings),
                None => {
                    self.pass = if self.elements.is_empty() { Pass::Cloud { next: 1 } } else { Pass::Done }
                }
            },
            Pass::Cloud { next } if next <= self.elements.totals[0] => {
                self.elements.cloud_point(next, out);
                self.pass = Pass::Cloud { next: next + 1 };
            }
            Pass::Cloud { .. } | Pass::Done => self.pass = Pass::Done,
        }
        Ok(())
    }
}

struct Feed<'a> {
    cleaner: Cleaner<'a>,
    block: Vec<u8>,
    taken: usize,
    /// Kept here, since tobj drops the cause of a failed read.
    failure: Option<Error>,
}

impl BufRead for Feed<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.taken == self.block.len() {
            self.block.clear();
            self.taken = 0;
            while self.block.len() < BLOCK_BYTES && self.cleaner.pass != Pass::Done {
                if let Err(error) = self.cleaner.step(&mut self.block) {
                    self.failure = Some(error);
                    return Err(io::ErrorKind::Other.into());
                }
            }
        }
        Ok(&self.block[self.taken..])
    }

    fn consume(&mut self, amount: usize) {
        self.taken += amount;
    }
}

impl Read for Feed<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let amount = self.fill_buf()?.read(out)?;
        self.consume(amount);
        Ok(amount)
    }
}
