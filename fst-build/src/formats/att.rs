//! AT&T text: one arc or final state to a line, with the analysis in the third column.

use std::fmt::Write;

use super::{At, Env, Outcome};
use crate::automata::{Arc, Draft, Fst, Label, Numbering, State, Sym, Symbols, Weight};
use crate::source::{Code, File, Parsed, Report};

/// How blanks are spelt inside a symbol. HFST has no spelling for line ends; these two are ours.
const BLANKS: [(&str, &str); 4] =
    [("@_SPACE_@", " "), ("@_TAB_@", "\t"), ("@_NEWLINE_@", "\n"), ("@_RETURN_@", "\r")];

/// The symbol that HFST and foma mean by a reserved `name`.
pub fn reserved(name: &str) -> Option<Sym> {
    match name {
        "@0@" | "@_EPSILON_SYMBOL_@" => Some(Sym::EPSILON),
        "@_IDENTITY_SYMBOL_@" => Some(Sym::IDENTITY),
        "@_UNKNOWN_SYMBOL_@" => Some(Sym::UNKNOWN),
        _ => None,
    }
}

pub fn read(env: &Env, file: &File) -> Outcome<Fst> {
    parse(env, file).or_else(|faults| {
        faults.into_iter().map(|fault| Err(env.error(fault))).fold(Ok(Fst::nothing()), Result::and)
    })
}

/// The union of the transducers in `file`, which lines of `--` separate; or at least one fault.
#[expect(clippy::vec_box, reason = "reports are made and passed on boxed")]
pub fn parse(env: &Env, file: &File) -> Result<Fst, Vec<Box<Report>>> {
    let (mut parts, mut faults) = (vec![], vec![]);
    let mut reader = Reader::new(env, file);
    for line in file.text.lines().filter(|line| !line.trim_ascii().is_empty()) {
        if line.trim_ascii() == "--" {
            parts.push(std::mem::replace(&mut reader, Reader::new(env, file)).draft.finish());
        } else if faults.len() < 100 {
            faults.extend(reader.line(line).err());
        }
    }
    parts.push(reader.draft.finish());
    if faults.is_empty() {
        Fst::union(&parts).at(file.span(0, 0)).map_err(|fault| vec![fault])
    } else {
        Err(faults)
    }
}

struct Reader<'a> {
    env: &'a Env,
    file: &'a File,
    draft: Draft,
    states: Numbering<u64>,
}

impl<'a> Reader<'a> {
    fn new(env: &'a Env, file: &'a File) -> Self {
        Reader { env, file, draft: Draft::new(), states: Numbering::starting_with(0) }
    }

    fn line(&mut self, line: &str) -> Parsed<()> {
        // foma writes a space as itself, so tabs alone separate where they give a whole line.
        let mut fields: Vec<&str> = line.split('\t').filter(|field| !field.is_empty()).collect();
        let spaced: Vec<&str> = line.split_ascii_whitespace().collect();
        if !matches!(fields.len(), 4 | 5) || fields[..2] != spaced[..2.min(spaced.len())] {
            fields = spaced;
        } else if let Some(last) = fields.last_mut().filter(|last| !last.trim_ascii().is_empty()) {
            *last = last.trim_ascii_end();
        }
        fields.truncate(fields.len() - usize::from(fields.len() == 5 && fields[4].trim_ascii().is_empty()));
        match fields[..] {
            [state] | [state, _] => {
                let (state, weight) = (self.state(state)?, self.weight(fields.get(1))?);
                self.draft.set_final(state, weight);
            }
            [source, target, upper, ref rest @ ..] if rest.len() <= 2 => {
                let (source, target) = (self.state(source)?, self.state(target)?);
                let label = Label::new(self.symbol(upper), self.symbol(rest.first().unwrap_or(&upper)));
                if (label.upper == Sym::IDENTITY) != (label.lower == Sym::IDENTITY) {
                    return Err(
                        self.fault(line, "the identity symbol must be on both sides of an arc".into())
                    );
                }
                self.draft.add_arc(source, Arc { label, weight: self.weight(rest.get(1))?, target });
            }
            _ => return Err(self.fault(line, format!("expected at most 5 columns, found {}", fields.len()))),
        }
        Ok(())
    }

    fn fault(&self, part: &str, message: String) -> Box<Report> {
        Report::new(Code::Syntax, self.file.span_of(part), message).help(
            "write an arc as `source target upper lower [weight]`, and a final state as `state [weight]`",
        )
    }

    fn state(&mut self, field: &str) -> Parsed<State> {
        let number = field
            .parse()
            .map_err(|_| self.fault(field, format!("expected a state number, found `{field}`")))?;
        let known = self.states.keys().len();
        let state = self.states.number(number);
        Ok(if state as usize == known { self.draft.add_state() } else { State(state) })
    }

    fn weight(&self, field: Option<&&str>) -> Parsed<Weight> {
        let Some(field) = field else { return Ok(Weight::FREE) };
        let weight = field.parse().ok().and_then(Weight::new);
        weight.ok_or_else(|| self.fault(field, format!("expected a weight, found `{field}`")))
    }

    fn symbol(&self, field: &str) -> Sym {
        if !field.contains('@') {
            return self.env.symbols.intern(field);
        }
        reserved(field).unwrap_or_else(|| {
            let pieces = field.split("@_AT_@").map(|piece| {
                BLANKS
                    .iter()
                    .fold(piece.replace("@_COLON_@", ":"), |name, (spelt, blank)| name.replace(spelt, blank))
            });
            self.env.symbols.intern(&pieces.collect::<Vec<_>>().join("@"))
        })
    }
}

fn spell(symbol: Sym, symbols: &Symbols) -> String {
    match symbol {
        Sym::EPSILON => "@0@".into(),
        Sym::IDENTITY => "@_IDENTITY_SYMBOL_@".into(),
        Sym::UNKNOWN => "@_UNKNOWN_SYMBOL_@".into(),
        _ => {
            let mut name = symbols.name(symbol);
            // Text that looks like a reserved spelling must not be read back as one.
            if !symbol.is_flag() && (name.contains("@_") || reserved(&name).is_some()) {
                name = name.replace('@', "@_AT_@");
            }
            BLANKS.iter().fold(name, |name, (spelt, blank)| name.replace(blank, spelt))
        }
    }
}

/// Weights are written only for a weighted transducer, since foma reads none.
pub fn write(fst: &Fst, symbols: &Symbols) -> String {
    let weighted = fst.is_weighted();
    let weight = |weight: Weight| if weighted { format!("\t{}", weight.value()) } else { String::new() };
    let mut text = String::new();
    for state in fst.states() {
        for arc in fst.arcs(state) {
            let (upper, lower) = (spell(arc.label.upper, symbols), spell(arc.label.lower, symbols));
            _ = writeln!(text, "{}\t{}\t{upper}\t{lower}{}", state.0, arc.target.0, weight(arc.weight));
        }
        if fst.is_final(state) {
            _ = writeln!(text, "{}{}", state.0, weight(fst.final_weight(state)));
        }
    }
    // A symbol that wildcards must not match is known to a reader only if it is on some arc: a dead one.
    let on_arcs = fst.symbols_where(Sym::is_text);
    for &symbol in
        fst.known().unwrap_or_default().iter().filter(|symbol| on_arcs.binary_search(symbol).is_err())
    {
        _ = writeln!(
            text,
            "0\t{0}\t{1}\t{1}{2}",
            fst.state_count(),
            spell(symbol, symbols),
            weight(Weight::FREE)
        );
    }
    text
}
