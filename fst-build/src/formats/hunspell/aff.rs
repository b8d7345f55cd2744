//! The meaning of each directive of an affix file.

use fst_runtime::__private::hunspell::{Anchors, Settings};
use rustc_hash::FxHashSet;

use super::affix::{Affix, Edge, parse_condition};
use super::directives::{Directive, Line, split};
use super::fields::Fields;
use super::flags::{Flag, FlagSet, Flags, Notation, Traits};
use super::read::{Files, decoded};
use super::rules::Rule;
use crate::automata::limit;
use crate::formats::{At, Env, Outcome};
use crate::source::{Code, File, Parsed, Report, Severity, Span};

/// The bytes of one field of an affix or a pattern. It bounds the depth of the automata.
const MAX_AFFIX_LEN: usize = 300;
const DEFAULT_MIN_MEMBER_LEN: u8 = 3;
const DEFAULT_BREAKS: [&str; 3] = ["-", "^-", "-$"];
/// The languages in which `I` is the capital of `ı`, and `İ` that of `i`.
const TURKIC: [&str; 3] = ["tr", "az", "crh"];
/// A prefix takes about as much memory as so many states and arcs.
const SIZE_OF_PREFIX: usize = 10;

/// The directives that only describe the dictionary, or that Hunspell has given up too.
const WITHOUT_EFFECT: [&str; 11] = [
    "NAME",
    "HOME",
    "VERSION",
    "AUTHOR",
    "LANGCODE",
    "LEMMA_PRESENT",
    "COMPOUNDFIRST",
    "COMPOUNDLAST",
    "ONLYROOT",
    "HU_KOTOHANGZO",
    "GENERATE",
];
/// Those that steer a part of Hunspell which we do in another way.
const OF_OTHER_METHODS: [&str; 5] = [
    "MAXNGRAMSUGS",
    "MAXDIFF",
    "ONLYMAXDIFF",
    "NONGRAMSUGGEST",
    "SUGSWITHDOTS",
];
/// Some of those that are followed, to suggest for a misspelt one.
const COMMON: [&str; 24] = [
    "SET",
    "FLAG",
    "LANG",
    "TRY",
    "KEY",
    "REP",
    "MAP",
    "PFX",
    "SFX",
    "BREAK",
    "ICONV",
    "OCONV",
    "IGNORE",
    "NEEDAFFIX",
    "FORBIDDENWORD",
    "KEEPCASE",
    "NOSUGGEST",
    "CIRCUMFIX",
    "COMPOUNDFLAG",
    "COMPOUNDBEGIN",
    "COMPOUNDEND",
    "COMPOUNDMIN",
    "COMPOUNDRULE",
    "ONLYINCOMPOUND",
];

/// A row of `REP`, `ICONV` or `OCONV`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Replacement {
    pub from: String,
    pub anchors: Anchors,
    pub to: String,
}

impl Replacement {
    /// `from` may begin with `start` and end with `end`, which anchor it. Any other `_` is a space.
    fn new(from: &str, to: &str, [start, end]: [char; 2]) -> Replacement {
        let initial = from.strip_prefix(start).filter(|rest| !rest.is_empty());
        let from = initial.unwrap_or(from);
        let last = from.strip_suffix(end).filter(|rest| !rest.is_empty());
        Replacement {
            from: last.unwrap_or(from).replace('_', " "),
            anchors: Anchors {
                at_start: initial.is_some(),
                at_end: last.is_some(),
            },
            to: to.replace('_', " "),
        }
    }
}

/// A row of `CHECKCOMPOUNDPATTERN`: a joint that no compound may have, unless it is written as
/// `replacement`.
pub struct Joint<'a> {
    /// The end of the first member, and the start of the second.
    pub texts: [&'a str; 2],
    /// The flag that the stem of each must have.
    pub flags: [Option<Flag>; 2],
    pub replacement: &'a str,
}

pub struct Aff<'a> {
    pub flags: Flags,
    pub fields: Fields<'a>,
    pub prefixes: Vec<Affix>,
    pub suffixes: Vec<Affix>,
    /// Those that the runtime needs too.
    pub settings: Settings,
    pub has_complex_prefixes: bool,
    pub has_more_suffixes: bool,
    pub forbids_warned: bool,
    may_strip_all: bool,
    pub ignored: &'a str,
    pub vowels: &'a str,
    /// `WORDCHARS`.
    pub word_characters: &'a str,
    pub breaks: Vec<&'a str>,
    pub input_conversions: Vec<Replacement>,
    pub output_conversions: Vec<Replacement>,
    pub rules: Vec<Rule>,
    pub joints: Vec<Joint<'a>>,
    /// `REP`, and later the dictionary's `ph:` fields.
    pub misspellings: Vec<Replacement>,
    /// `MAP`.
    pub related: Vec<&'a str>,
    /// `KEY`.
    pub keyboard: &'a str,
    /// `TRY`.
    pub common_letters: &'a str,
}

pub fn parse<'a>(env: &'a Env, files: &'a Files) -> Outcome<Aff<'a>> {
    let (mut directives, mut reports) = split(&files.aff);
    let notation = notation(&directives).unwrap_or_else(|fault| {
        env.warn(fault.forgiven("each flag is one byte, as in Hunspell"));
        Notation::Byte
    });
    let mut aff = Aff::new(
        Flags::new(notation, files.is_utf_8),
        Fields::new(&env.symbols),
    );
    // Affixes depend on the other directives, wherever those stand.
    directives.sort_by_key(|directive| matches!(directive.head.name(), "PFX" | "SFX"));
    let mut keep = |result: Parsed<()>| reports.extend(result.err().map(|report| *report));
    for directive in &directives {
        keep(aff.read_head(env, &directive.head));
        for row in &directive.rows {
            keep(aff.read_row(env, &directive.head, row));
        }
    }
    if aff.has_complex_prefixes {
        keep(aff.add_twofold_prefixes(files.aff.span(0, 0)));
    }
    let mut outcome = Ok(aff);
    for report in reports.into_iter().map(Box::new) {
        match report.code.severity() {
            Severity::Error => outcome = Err(env.error(report)),
            _ => env.warn(report),
        }
    }
    outcome
}

fn notation(directives: &[Directive<'_>]) -> Parsed<Notation> {
    let mut heads = directives.iter().map(|directive| directive.head);
    let Some(line) = heads.find(|line| line.name() == "FLAG") else {
        return Ok(Notation::Byte);
    };
    match line.required(1, "its kind of flag")? {
        "long" => Ok(Notation::Long),
        "num" => Ok(Notation::Number),
        "UTF-8" => Ok(Notation::Character),
        other => {
            let message = format!("expected `long`, `num` or `UTF-8`, found `{other}`");
            Err(Report::new(Code::Syntax, line.file.span_of(other), message)
                .help("correct it, or remove the line"))
        }
    }
}

/// `text`, which is in `line`, if it is valid and not too long.
fn short_text<'a>(line: &Line<'a>, text: &'a str) -> Parsed<&'a str> {
    if text.len() > MAX_AFFIX_LEN {
        let message = format!("this has more than {MAX_AFFIX_LEN} bytes, and no word may");
        return Err(
            Report::new(Code::Limit, line.file.span_of(text), message).help("remove the line")
        );
    }
    decoded(line.file, text)
}

impl<'a> Aff<'a> {
    fn new(flags: Flags, fields: Fields<'a>) -> Self {
        Aff {
            flags,
            fields,
            prefixes: vec![],
            suffixes: vec![],
            settings: Settings {
                min_member_len: DEFAULT_MIN_MEMBER_LEN,
                ..Settings::default()
            },
            has_complex_prefixes: false,
            has_more_suffixes: false,
            forbids_warned: false,
            may_strip_all: false,
            ignored: "",
            vowels: "",
            word_characters: "",
            breaks: DEFAULT_BREAKS.into(),
            input_conversions: vec![],
            output_conversions: vec![],
            rules: vec![],
            joints: vec![],
            misspellings: vec![],
            related: vec![],
            keyboard: "",
            common_letters: "",
        }
    }

    /// Reads a directive of one line, or the first line of a table.
    fn read_head(&mut self, env: &Env, line: &Line<'a>) -> Parsed<()> {
        let settings = &mut self.settings;
        let small_number =
            |what| Ok::<u8, Box<Report>>(line.number(1, what)?.min(u8::MAX.into()) as u8);
        match line.name() {
            "PFX" | "SFX" => {
                let flag = line.required(1, "its flag")?;
                if flag.chars().count() > 1 && self.flags.list(flag).len() > 1 {
                    let message = format!("`{flag}` is several flags, and only the first counts");
                    let report = Report::new(Code::Ignored, line.file.span_of(flag), message);
                    env.warn(report.help(
                        "for flags of two characters write `FLAG long`, and for numbers `FLAG num`",
                    ));
                }
            }
            "SET"
            | "FLAG"
            | "AF"
            | "AM"
            | "REP"
            | "MAP"
            | "ICONV"
            | "OCONV"
            | "COMPOUNDRULE"
            | "CHECKCOMPOUNDPATTERN" => {}
            "BREAK" => self.breaks.clear(),
            "LANG" => {
                let language = line.required(1, "its language")?.split(['_', '-']).next();
                settings.is_turkic = language.is_some_and(|code| TURKIC.contains(&code));
            }
            "COMPLEXPREFIXES" => self.has_complex_prefixes = true,
            "COMPOUNDMORESUFFIXES" => self.has_more_suffixes = true,
            "FORBIDWARN" => self.forbids_warned = true,
            "FULLSTRIP" => self.may_strip_all = true,
            "CHECKSHARPS" => settings.checks_sharp_s = true,
            "CHECKCOMPOUNDDUP" => settings.checks_duplicates = true,
            "CHECKCOMPOUNDREP" => settings.checks_misspellings = true,
            "CHECKCOMPOUNDCASE" => settings.checks_case = true,
            "CHECKCOMPOUNDTRIPLE" => settings.checks_triples = true,
            "SIMPLIFIEDTRIPLE" => settings.simplifies_triples = true,
            "NOSPLITSUGS" => settings.suggests_no_splits = true,
            "MAXCPDSUGS" => settings.max_compound_suggestions = Some(small_number("a number")?),
            "COMPOUNDWORDMAX" => settings.max_members = Some(small_number("a number of words")?),
            "COMPOUNDMIN" => settings.min_member_len = small_number("a length")?.max(1),
            "COMPOUNDSYLLABLE" => {
                settings.max_syllables = small_number("a number of syllables")?;
                self.vowels = line.text(2, "its vowels")?;
            }
            "IGNORE" => self.ignored = line.text(1, "its characters")?,
            "WORDCHARS" => self.word_characters = line.field(1).unwrap_or_default(),
            "KEY" => self.keyboard = line.field(1).unwrap_or_default(),
            "TRY" => self.common_letters = line.field(1).unwrap_or_default(),
            name => match Traits::of_directive(name) {
                Some(traits) => {
                    let flag = self.flags.one(line.file, line.required(1, "its flag")?)?;
                    self.flags.meanings.push((flag, traits));
                }
                None => env.warn(not_followed(line)),
            },
        }
        Ok(())
    }

    fn read_row(&mut self, env: &Env, head: &Line<'a>, row: &Line<'a>) -> Parsed<()> {
        let replacement = |anchors| -> Parsed<Replacement> {
            let from = row.text(1, "what to replace")?;
            Ok(Replacement::new(
                from,
                row.text(2, "its replacement")?,
                anchors,
            ))
        };
        match head.name() {
            "PFX" => {
                let prefix = self.affix(env, head, row)?;
                self.prefixes.push(prefix);
            }
            "SFX" => {
                let suffix = self.affix(env, head, row)?;
                self.suffixes.push(suffix);
            }
            "AF" => {
                let set = self
                    .flags
                    .intern(self.flags.list(row.field(1).unwrap_or_default()));
                self.flags.aliases.push(set);
            }
            "AM" => self.fields.aliases.push(row.rest(1)),
            "REP" => {
                let row =
                    replacement(['^', '$']).map_err(|fault| fault.forgiven("the row is left out"));
                self.misspellings.push(row?);
            }
            "ICONV" => self.input_conversions.push(replacement(['_', '_'])?),
            "OCONV" => self.output_conversions.push(replacement(['_', '_'])?),
            "MAP" => self.related.push(row.text(1, "its characters")?),
            "BREAK" => self.breaks.push(row.text(1, "its characters")?),
            "COMPOUNDRULE" => self.rules.push(Rule::parse(env, row, &self.flags)?),
            "CHECKCOMPOUNDPATTERN" => self.joints.push(self.joint(row)?),
            _ => {}
        }
        Ok(())
    }

    fn joint(&self, row: &Line<'a>) -> Parsed<Joint<'a>> {
        let side = |number, what| -> Parsed<(&'a str, Option<Flag>)> {
            let field = row.required(number, what)?;
            let (text, flag) = field.split_once('/').unwrap_or((field, ""));
            let flag = (!flag.is_empty()).then(|| self.flags.one(row.file, flag));
            Ok((short_text(row, text)?, flag.transpose()?))
        };
        let (end, first_flag) = side(1, "the end of the first word")?;
        let (start, second_flag) = side(2, "the start of the second word")?;
        let replacement = row.field(3).filter(|field| !field.starts_with('#'));
        Ok(Joint {
            texts: [end, start],
            flags: [first_flag, second_flag],
            replacement: short_text(row, replacement.unwrap_or_default())?,
        })
    }

    fn affix(&mut self, env: &Env, head: &Line<'a>, row: &Line<'a>) -> Parsed<Affix> {
        let letters = |text: &'a str| -> Parsed<Vec<char>> {
            let text = short_text(row, text)?;
            Ok(text.chars().filter(|_| text != "0").collect())
        };
        let mut stripped = letters(row.required(2, "what it strips, or 0")?)?;
        let added = row.required(3, "what it adds, or 0")?;
        let (added, flags) = added.split_once('/').unwrap_or((added, ""));
        if row.field(2) == Some("O")
            && row
                .field(4)
                .is_none_or(|condition| !condition.contains('O'))
        {
            let report = Report::new(
                Code::Ignored,
                row.span(),
                "this affix strips the letter `O`",
            );
            env.warn(report.help("to strip nothing, write the digit 0"));
        } else if row.field(4).is_none() && added.contains('[') {
            let report = Report::new(
                Code::Ignored,
                row.span(),
                "this affix adds what looks like its condition",
            );
            env.warn(
                report
                    .help("write what it strips, or 0; then what it adds; and then its condition"),
            );
        }
        let mut text = letters(added)?;
        text.retain(|&letter| !self.ignored.contains(letter));
        let written = short_text(row, row.field(4).unwrap_or("."))?;
        let mut condition = parse_condition(written).ok_or_else(|| {
            Report::new(
                Code::Unclosed,
                row.file.span_of(written),
                "this `[` is never closed",
            )
            .help("add `]`")
            .forgiven("the affix is left out")
        })?;
        if written == "." {
            condition.clear();
        }
        if head.name() == "SFX" {
            stripped.reverse();
            condition.reverse();
        }
        let flags = self.flag_set(env, row.file, flags);
        Ok(Affix {
            flag: self.flags.one(row.file, row.required(1, "its flag")?)?,
            is_crossed: head.field(2).is_some_and(|field| field.starts_with('Y')),
            edge: Edge::new(&stripped, condition, usize::from(!self.may_strip_all)),
            text: text.into(),
            flags,
            traits: self.flags.traits(flags),
            tags: self.fields.read(row.file, row.rest(5))?.tags,
        })
    }

    /// The flags of a stem or an affix. Hunspell reads on after a slip in them, and so does this.
    pub fn flag_set(&mut self, env: &Env, file: &File, text: &str) -> FlagSet {
        if let Some(slip) = self.flags.slip(text) {
            let report = Report::new(Code::Ignored, file.span_of(text), "some of this is no flag");
            env.warn(report.note(slip));
        }
        self.flags.set(file, text).unwrap_or_else(|fault| {
            env.warn(fault.forgiven("it gets no flags, as in Hunspell"));
            FlagSet::EMPTY
        })
    }

    /// The flags that some affix or directive gives a meaning.
    pub fn defined_flags(&self) -> FxHashSet<Flag> {
        let affixes = self
            .prefixes
            .iter()
            .chain(&self.suffixes)
            .map(|affix| affix.flag);
        affixes
            .chain(self.flags.meanings.iter().map(|&(flag, _)| flag))
            .chain(self.rules.iter().flat_map(Rule::flags))
            .chain(self.joints.iter().flat_map(|joint| joint.flags).flatten())
            .collect()
    }

    /// Under `COMPLEXPREFIXES`, adds each prefix with a second one before it, as one prefix.
    fn add_twofold_prefixes(&mut self, span: Span) -> Parsed<()> {
        let mut classes = self.prefixes.clone();
        classes.sort_by_key(|prefix| prefix.flag);
        for inner in &classes {
            for flag in self.flags.get(inner.flags).to_vec() {
                let start = classes.partition_point(|outer| outer.flag < flag);
                for outer in classes[start..]
                    .iter()
                    .take_while(|outer| outer.flag == flag)
                {
                    let Some((edge, text)) = inner.under_prefix(outer) else {
                        continue;
                    };
                    let both = [self.flags.get(inner.flags), self.flags.get(outer.flags)].concat();
                    self.prefixes.push(Affix {
                        flag: inner.flag,
                        is_crossed: inner.is_crossed && outer.is_crossed,
                        edge,
                        text,
                        flags: self.flags.intern(both),
                        traits: inner.traits.without(Traits::NEEDS_AFFIX),
                        tags: self.fields.join(inner.tags, outer.tags),
                    });
                }
            }
            limit::check(self.prefixes.len() * SIZE_OF_PREFIX).at(span)?;
        }
        Ok(())
    }
}

/// The warning for a line that has no effect here. It is a matter of taste if the line changes no
/// verdict of Hunspell's either.
fn not_followed(line: &Line<'_>) -> Box<Report> {
    let name = line.name();
    let report = |message: String| Report::new(Code::Ignored, line.file.span_of(name), message);
    let known = || report(format!("`{name}` is not followed"));
    match name {
        "PHONE" => known().note("it changes no verdict; `REP` and `MAP` tune suggestions here"),
        "SYLLABLENUM" => known()
            .note("some compounds near the limit of `COMPOUNDSYLLABLE` are judged differently"),
        _ if OF_OTHER_METHODS.contains(&name) => known()
            .note("it changes no verdict; suggestions are found as for any grammar")
            .taste_if(true),
        _ if WITHOUT_EFFECT.contains(&name) => known()
            .note("it changes no verdict in Hunspell either")
            .taste_if(true),
        _ => report(format!(
            "`{name}` is not a directive, and its line is skipped"
        ))
        .suggest(name, COMMON)
        .or_help("if it is a comment, begin it with `#`"),
    }
}
