//! The formats of `hfst-tokenize`.

use std::io::Write;

use fst_runtime::{Cohort, CohortReading, Morphology, Part, SubReading};

use super::{TokenFormat, Tokenize};

fn escaped(text: &str) -> String {
    text.replace('\\', "\\\\")
}

/// Text that is no token.
pub fn between(format: TokenFormat, text: &str, out: &mut Vec<u8>) {
    match format {
        _ if text.is_empty() => {}
        TokenFormat::GiellaCg => {
            out.push(b':');
            for byte in text.bytes() {
                match byte {
                    b'\n' => out.extend_from_slice(b"\\n"),
                    _ => out.push(byte),
                }
            }
            out.push(b'\n');
        }
        TokenFormat::Segment => _ = writeln!(out, "{text}"),
        TokenFormat::Xerox => _ = writeln!(out, "{text}\t{text}+?"),
        TokenFormat::Cg => _ = writeln!(out, "\"<{0}>\"\n\t\"{0}\" ?", escaped(text)),
    }
}

pub fn cohort(options: &Tokenize<'_>, token: &str, cohort: &Cohort) -> Vec<u8> {
    let mut out = vec![];
    let form = escaped(token);
    let whole = |reading: &CohortReading| {
        let analysis: String = reading.words().iter().map(SubReading::analysis).collect();
        (analysis, reading.words()[0].weight())
    };
    let direct = cohort
        .__all_readings()
        .iter()
        .filter(|reading| !reading.is_backtracked())
        .map(whole);
    let shown = |weight: String| {
        if options.show_weights {
            format!("\t{weight}")
        } else {
            String::new()
        }
    };
    match options.format {
        TokenFormat::Segment => {
            for (_, weight) in direct.take(1) {
                _ = writeln!(out, "{token}{}", shown(weight.to_string()));
            }
        }
        TokenFormat::Xerox => {
            for (analysis, weight) in direct {
                _ = writeln!(out, "{token}\t{analysis}{}", shown(weight.to_string()));
            }
            out.push(b'\n');
        }
        TokenFormat::Cg => {
            _ = writeln!(out, "\"<{form}>\"");
            for (analysis, weight) in direct {
                let quoted = analysis
                    .strip_prefix(token)
                    .map(|tags| format!("\"{form}\"{tags}"));
                _ = writeln!(
                    out,
                    "\t{}{}",
                    quoted.unwrap_or(analysis),
                    shown(format!("{weight:.10}"))
                );
            }
            out.push(b'\n');
        }
        TokenFormat::GiellaCg => {
            _ = writeln!(out, "\"<{form}>\"");
            if cohort.readings().next().is_none() {
                _ = writeln!(out, "\t\"{form}\" ?");
            }
            cohort
                .readings()
                .for_each(|reading| sub_readings(options, token, reading, &mut out));
        }
    }
    out
}

/// The last member of the last word comes first, and each one before it is indented further.
fn sub_readings(options: &Tokenize<'_>, token: &str, reading: &CohortReading, out: &mut Vec<u8>) {
    let mut depth = 0;
    for word in reading.words().iter().rev() {
        let mut form = (reading.words().len() > 1).then(|| escaped(&token[word.range()]));
        for member in members(&options.morphology, word.analysis()).iter().rev() {
            depth += 1;
            _ = write!(out, "{}{member}", "\t".repeat(depth));
            if options.show_weights {
                // Of nine decimals, all zeros at the end but one are left out.
                let weight = format!("{:.9}", word.weight());
                let length = weight.len().min(weight.trim_end_matches('0').len() + 1);
                _ = write!(out, " <W:{}>", &weight[..length]);
            }
            if let Some(form) = form.take() {
                _ = write!(out, " \"<{form}>\"");
            }
            out.push(b'\n');
        }
    }
}

/// The parts of `analysis` between each `#`, with their text in quotes.
fn members(morphology: &Morphology<'_>, analysis: &str) -> Vec<String> {
    let mut members = vec![];
    let mut member = String::new();
    for part in morphology.parts(analysis) {
        let text = match part {
            Part::Tag(tag) => {
                member.push_str(tag);
                continue;
            }
            Part::Text(text) => text,
        };
        let mut lemma = String::new();
        let close = |lemma: &mut String, member: &mut String| {
            if !lemma.is_empty() {
                member.extend(["\"", &escaped(&std::mem::take(lemma)), "\""]);
            }
        };
        for next in text.chars() {
            if next == '#' && !(member.is_empty() && lemma.is_empty()) {
                close(&mut lemma, &mut member);
                members.push(std::mem::take(&mut member));
            } else {
                lemma.push(next);
            }
        }
        close(&mut lemma, &mut member);
    }
    members.push(member);
    members
}
