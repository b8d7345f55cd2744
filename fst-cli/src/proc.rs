//! `proc`: opens the grammar and the files that the command line names, and runs the stream.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use fst_build::__private::replace_file_with;
use fst_build::{Compiled, Grammar};
use fst_runtime::__private::dictionary;
use fst_stream::Proc;

use crate::args::ProcArgs;
use crate::load::compile;
use crate::output::{Failure, tell, tell_cut};

pub fn run(args: &ProcArgs) -> Result<(), Failure> {
    // As in the other tools, an input file and an output file may follow the grammar.
    let sources = &args.grammar.sources;
    let files = sources[1..]
        .iter()
        .rev()
        .take(2)
        .take_while(|path| !is_source(path))
        .count();
    let (sources, files) = sources.split_at(sources.len() - files);
    let compiled = load(args, args.grammar.options.load(sources)?, &sources[0])?;

    let is_dictionary = is_dictionary(&compiled);
    if args.compounds && !is_dictionary {
        let message =
            "`-e` splits compounds only with an lttoolbox dictionary, and this grammar is none";
        return Err(Failure::Message(message.into()));
    }

    let is_file = |index: usize| files.get(index).filter(|path| *path != Path::new("-"));
    let fault = |verb: &str, path: &Path, error| {
        Failure::Message(format!("cannot {verb} `{}`: {error}", path.display()))
    };
    let input: Box<dyn Read> = match is_file(0) {
        Some(path) => Box::new(File::open(path).map_err(|error| fault("read", path, error))?),
        None => Box::new(io::stdin()),
    };
    if let Some(path) = is_file(1) {
        let text = is_file(0).map_or("/dev/stdin".into(), PathBuf::clone);
        compiled.__check_output(path, &[text])?;
    }
    let stream = Proc::new(compiled.morphology())
        .mode(args.mode(is_dictionary))
        .careful_case(args.is_careful())
        .compounds(args.compounds)
        .keep_soft_hyphens(args.no_default_ignore)
        .bilingual(args.bilingual)
        .dictionary_case(args.dictionary_case)
        .case_sensitive(args.case_sensitive)
        .null_flush(args.null_flush)
        .analyses(args.analyses)
        .weight_classes(args.weight_classes)
        .show_weights(args.show_weights)
        .on_cut(&tell_cut)
        .on_bad_request(&|fault| tell(format_args!("warning: a request was cut short: {fault}")));
    let stream = args
        .compound_max_elements
        .map_or(stream, |joins| stream.max_compound_joins(joins));
    match is_file(1) {
        Some(path) => replace_file_with(path, |sink| Ok(stream.run(input, sink)?)),
        None => Ok(stream.run(input, io::stdout())?),
    }
}

fn is_dictionary(compiled: &Compiled) -> bool {
    dictionary(&compiled.morphology()).is_some()
}

/// Whether an argument is part of the grammar, and not a file of text.
fn is_source(path: &Path) -> bool {
    let prefix = path.to_str().and_then(|text| text.split_once(':'));
    prefix.is_some_and(|(format, _)| Grammar::__format(format).is_ok())
        || Grammar::__is_source(path)
}

/// A module's generator is an optimized-lookup file that reads analyses, so its tags seem to be on
/// the surface.
fn load(args: &ProcArgs, grammar: Grammar, first: &Path) -> Result<Compiled, Failure> {
    if !args.generates() || !Grammar::__is_binary(first) {
        return compile(&grammar);
    }
    let compiled = compile(&grammar.clone().allow("upside-down"))?;
    if is_dictionary(&compiled) {
        return Ok(compiled);
    }
    let is_tag = |name: &str| name.len() > 1 && name.starts_with(['<', '+']);
    let in_analyses = compiled
        .morphology()
        .tags()
        .filter(|tag| is_tag(tag))
        .count();
    let symbols = compiled.__inspect()?.symbols();
    let in_all = symbols.iter().filter(|name| is_tag(name)).count();
    if 2 * in_analyses < in_all && !args.grammar.options.is_on("invert") {
        compile(&grammar.invert(true))
    } else {
        Ok(compiled)
    }
}
