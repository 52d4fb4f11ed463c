//! Streams the cleaned text to tobj, which parses it on another thread as it is produced.
//!
//! A large file gets two parsers. Both are given every vertex, and the batches of elements, which
//! are most of the work, go to each in turn.

use std::io::{self, BufReader, Cursor, Read};
use std::panic::resume_unwind;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::thread::{self, JoinHandle};

use super::elements::ElementCleaner;
use super::vertices::{Attributes, VertexCleaner};
use crate::error::{Error, Result};
use crate::load::context::LoadContext;
use crate::load::input::Input;
use crate::load::lines::LineReader;
use crate::parallel;

const BLOCK_BYTES: usize = 32 << 10;
/// How many blocks the cleaning may run ahead of a parser. They must hold a whole batch, or the
/// other parser would wait.
const BLOCKS_AHEAD: usize = 64;
const LARGE_FILE_BYTES: u64 = 4 << 20;

pub struct ParsedObj {
    /// The elements in the file's order, a batch at a time.
    pub batches: Vec<tobj::Model>,
    pub elements: ElementCleaner,
}

pub fn parse(input: &mut Input, context: &mut LoadContext) -> Result<ParsedObj> {
    let warnings = context.warnings.list.clone();
    // Faces come last in most files, and show by their slashes whether there are uvs or normals.
    let mut expected = Attributes { colors: false, uvs_or_normals: input.tail()?.contains(&b'/') };
    let mut painted = Vec::new();
    let threads = if input.size < LARGE_FILE_BYTES { 1 } else { parallel::thread_count().min(2) };
    loop {
        let mut vertices = VertexCleaner::new(expected, painted);
        let mut elements = ElementCleaner::default();
        let batches = parse_on_threads(expected, threads, |out| {
            clean(input, &mut vertices, &mut elements, out, context)
        })?;
        if vertices.is_as_expected() {
            return Ok(ParsedObj { batches, elements });
        }
        // tobj must know the vertex attributes from the start, so a wrong guess means a restart.
        expected = vertices.found;
        painted = vertices.into_painted();
        context.warnings.list = warnings.clone();
    }
}

/// Makes both passes over the file. It stops early at a vertex with unexpected attributes.
fn clean(
    input: &mut Input,
    vertices: &mut VertexCleaner,
    elements: &mut ElementCleaner,
    out: &mut BlockWriter,
    context: &mut LoadContext,
) -> Result<()> {
    let mut lines = LineReader::new(input, context.progress, "reading vertices")?;
    while let Some((number, line)) = lines.next()? {
        vertices.clean(number, line, out.block(), &mut context.warnings);
        if !vertices.is_as_expected() {
            return Ok(());
        }
    }
    elements.totals = vertices.finish(out.block());
    if !vertices.is_as_expected() {
        return Ok(());
    }
    out.begin_batch();
    let mut lines = LineReader::new(input, context.progress, "reading faces")?;
    while let Some((number, line)) = lines.next()? {
        elements.clean(number, line, out.block(), &mut context.warnings);
        if elements.end_batch_if_full(out.block()) {
            out.begin_batch();
        }
    }
    if elements.is_empty() {
        for vertex in 1..=elements.totals[0] {
            if vertex.is_multiple_of(4096) {
                context.progress.report("reading points", vertex, elements.totals[0])?;
            }
            elements.cloud_point(vertex, out.block());
            if elements.end_batch_if_full(out.block()) {
                out.begin_batch();
            }
        }
    }
    Ok(())
}

fn parse_on_threads(
    attributes: Attributes,
    threads: usize,
    write: impl FnOnce(&mut BlockWriter) -> Result<()>,
) -> Result<Vec<tobj::Model>> {
    let failed = |cause: String| Error::bad_file(format!("the OBJ cannot be parsed: {cause}"));
    // With positions alone both modes give the same arrays, and `single_index` is slower.
    let options = tobj::LoadOptions {
        single_index: attributes.uvs_or_normals,
        ..tobj::LoadOptions::default()
    };
    let mut writer = BlockWriter { senders: Vec::new(), turn: None, block: Vec::new() };
    let mut parsers = Vec::new();
    for _ in 0..threads {
        let (sender, blocks) = sync_channel(BLOCKS_AHEAD);
        let mut source = BufReader::new(BlockReader { blocks, block: Cursor::default() });
        let parse = move || tobj::load_obj_buf(&mut source, &options, |_| Ok(Default::default()));
        let parser = thread::Builder::new().spawn(parse);
        parsers.push(parser.map_err(|error| failed(error.to_string()))?);
        writer.senders.push(sender);
    }
    let written = write(&mut writer);
    drop(writer);
    let join = |parser: JoinHandle<_>| parser.join().unwrap_or_else(|panic| resume_unwind(panic));
    let parsed: Vec<tobj::LoadResult> = parsers.into_iter().map(join).collect();
    written?;
    let mut batches = Vec::new();
    for (turn, parsed) in parsed.into_iter().enumerate() {
        let (own, _) = parsed.map_err(|error| failed(error.to_string()))?;
        batches.extend((turn..).step_by(threads).zip(own));
    }
    batches.sort_by_key(|&(number, _)| number);
    Ok(batches.into_iter().map(|(_, batch)| batch).collect())
}

/// The sending end of the streams. Dropping it sends the last block.
struct BlockWriter {
    senders: Vec<SyncSender<Vec<u8>>>,
    /// The parser that gets the current batch of elements. Before those, all get the vertices.
    turn: Option<usize>,
    block: Vec<u8>,
}

impl BlockWriter {
    /// The block to append the next lines to.
    #[inline]
    fn block(&mut self) -> &mut Vec<u8> {
        if self.block.len() >= BLOCK_BYTES {
            self.flush();
        }
        &mut self.block
    }

    /// Sends what follows to the next parser alone.
    fn begin_batch(&mut self) {
        self.flush();
        self.turn = Some(self.turn.map_or(0, |turn| (turn + 1) % self.senders.len()));
    }

    fn flush(&mut self) {
        let senders = self.turn.map_or(&self.senders[..], |turn| &self.senders[turn..=turn]);
        for sender in senders.iter().filter(|_| !self.block.is_empty()) {
            // Sending fails only if the parser has stopped, and its own error will say why.
            _ = sender.send(self.block.clone());
        }
        self.block.clear();
    }
}

impl Drop for BlockWriter {
    fn drop(&mut self) {
        self.flush();
    }
}

/// The receiving end of the stream, which tobj reads.
struct BlockReader {
    blocks: Receiver<Vec<u8>>,
    block: Cursor<Vec<u8>>,
}

impl Read for BlockReader {
    /// No block is empty, so 0 is returned only at the end.
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if self.block.position() == self.block.get_ref().len() as u64 {
            self.block = Cursor::new(self.blocks.recv().unwrap_or_default());
        }
        self.block.read(out)
    }
}
