//! Writes a word with its readings, in the format that the mode asks for.

use std::io::Write;
use std::ops::Range;

use super::Proc;
use super::case::Case;
use super::tags::Tags;
use crate::apertium::{bare, escape};

pub struct Writer<'a> {
    options: &'a Proc<'a>,
    tags: Tags<'a>,
    /// Whether readings may come twice as they are, from two spellings or two splits of a word.
    is_dictionary: bool,
    cased: String,
    /// Where the readings of the present word are in the output.
    written: Vec<Range<usize>>,
}

impl<'a> Writer<'a> {
    pub fn new(options: &'a Proc<'a>) -> Self {
        Writer {
            options,
            tags: Tags::of_analyses(options.morphology),
            is_dictionary: options.is_dictionary(),
            cased: String::new(),
            written: vec![],
        }
    }

    /// Each of the `readings` has its weight, and whether it takes on the case of `surface`.
    #[inline]
    pub fn word<'r>(
        &mut self,
        surface: &str,
        readings: impl Iterator<Item = (&'r str, f32, bool)>,
        out: &mut Vec<u8>,
    ) {
        let options = self.options;
        if options.is_cg() {
            out.extend_from_slice(b"\"<");
            escape(surface, out);
            out.extend_from_slice(b">\"\n");
        } else if !options.is_xerox() {
            out.push(b'^');
            escape(surface, out);
        }
        let case = if options.dictionary_case || options.is_cg() {
            Case::AsItIs
        } else {
            Case::of_surface(surface)
        };
        self.written.clear();
        for (mut analysis, weight, takes_case) in options.kept(readings, |&(_, weight, _)| weight) {
            let start = out.len();
            if takes_case && case != Case::AsItIs {
                case.apply(analysis, &self.tags, &mut self.cased);
                analysis = &self.cased;
            }
            if options.is_cg() {
                write_cg(analysis, &self.tags, out);
            } else if options.is_xerox() {
                out.extend([surface, "\t", analysis].concat().bytes());
            } else {
                out.push(b'/');
                self.tags.write(analysis, out);
            }
            // `Rose<n>` and `rose<n>` are one reading once both have a capital.
            if (case != Case::AsItIs || self.is_dictionary)
                && self
                    .written
                    .iter()
                    .any(|earlier| out[earlier.clone()] == out[start..])
            {
                out.truncate(start);
                continue;
            }
            self.written.push(start..out.len());
            match (options.show_weights, options.is_xerox()) {
                (true, true) => _ = writeln!(out, "\t{weight}"),
                (false, true) => out.push(b'\n'),
                (true, false) if !options.is_cg() => options.write_weight(weight, out),
                _ => {}
            }
        }
        if self.written.is_empty() {
            let (before, after) = match (options.is_cg(), options.is_xerox()) {
                (true, _) => ("\t\"*", "\"\n"),
                (_, true) => ("", "\t+?\n"),
                _ => ("/*", ""),
            };
            out.extend_from_slice(before.as_bytes());
            escape(surface, out);
            out.extend_from_slice(after.as_bytes());
        }
        if !options.is_cg() {
            out.push(if options.is_xerox() { b'\n' } else { b'$' });
        }
    }
}

/// As `hfst-proc -C` has it: the lemmas of joined words with `#` between them, and the tags after
/// the last.
fn write_cg(analysis: &str, known: &Tags<'_>, out: &mut Vec<u8>) {
    let mut tags = vec![];
    out.extend_from_slice(b"\t\"");
    for (piece, is_tag) in known.pieces(analysis) {
        if is_tag {
            tags.push(bare(piece));
            continue;
        }
        match piece.strip_prefix('+').filter(|_| !tags.is_empty()) {
            Some(rest) => escape(&format!("#{rest}"), out),
            None => escape(piece, out),
        }
        tags.clear();
    }
    let gap = if tags.is_empty() { "" } else { "\t" };
    _ = writeln!(out, "\"{gap}{}", tags.join(" "));
}
