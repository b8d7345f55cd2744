//! Diagnostics as JSON, one object to a line.

use fst_build::Diagnostic;
use fst_stream::__private::write_line;
use serde::Serialize;

#[derive(Serialize)]
struct PlaceJson<'a> {
    file: &'a str,
    line: usize,
    column: usize,
    end_line: usize,
    end_column: usize,
    label: &'a str,
}

#[derive(Serialize)]
struct DiagnosticJson<'a> {
    severity: String,
    code: &'a str,
    message: &'a str,
    places: Vec<PlaceJson<'a>>,
    notes: &'a [String],
    help: Option<&'a str>,
    rendered: String,
}

pub fn write_diagnostic(diagnostic: &Diagnostic, out: &mut Vec<u8>) {
    let places = diagnostic.places().iter().map(|place| PlaceJson {
        file: &place.file,
        line: place.line,
        column: place.column,
        end_line: place.end_line,
        end_column: place.end_column,
        label: &place.label,
    });
    let json = DiagnosticJson {
        severity: diagnostic.severity().to_string(),
        code: diagnostic.code(),
        message: diagnostic.message(),
        places: places.collect(),
        notes: diagnostic.notes(),
        help: diagnostic.help(),
        rendered: diagnostic.to_string(),
    };
    write_line(&json, out);
}
