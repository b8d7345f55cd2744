//! The codes of diagnostics. `docs/diagnostics.md` explains each.

use super::Severity;

macro_rules! codes {
    ($($severity:ident { $($variant:ident = $name:literal,)* })*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Code { $($($variant,)*)* }

        impl Code {
            pub const ALL: &[Code] = &[$($(Code::$variant,)*)*];

            pub fn name(self) -> &'static str {
                match self { $($(Code::$variant => $name,)*)* }
            }

            pub fn severity(self) -> Severity {
                match self { $($(Code::$variant)|* => Severity::$severity,)* }
            }
        }
    };
}

codes! {
    Error {
        Io = "io",
        Encoding = "encoding",
        BadOption = "bad-option",
        UnknownFormat = "unknown-format",
        DamagedFile = "damaged-file",
        Syntax = "syntax",
        MissingSemicolon = "missing-semicolon",
        Unclosed = "unclosed",
        Unsupported = "unsupported",
        UndefinedName = "undefined-name",
        NameClash = "name-clash",
        Cycle = "cycle",
        Columns = "columns",
        BadReference = "bad-reference",
        BadTag = "bad-tag",
        EmptyLexicon = "empty-lexicon",
        NoResult = "no-result",
        NoPairs = "no-pairs",
        BadCentre = "bad-centre",
        BadVariables = "bad-variables",
        NotLanguage = "not-a-language",
        EmptyStack = "empty-stack",
        FailedTest = "failed-test",
        NoAlphabet = "no-alphabet",
        BrokenExpectation = "broken-expectation",
        NegativeCycle = "negative-cycle",
        Limit = "limit",
    }
    Warning {
        RightArrowConflict = "right-arrow-conflict",
        LeftArrowConflict = "left-arrow-conflict",
        UnmatchedFilter = "unmatched-filter",
        Unused = "unused",
        Redefinition = "redefinition",
        UndefinedContinuation = "undefined-continuation",
        UndeclaredSymbol = "undeclared-symbol",
        EmptyMatch = "empty-match",
        EmptyTransducer = "empty-transducer",
        BlankEntry = "blank-entry",
        IntersectedReplace = "intersected-replace",
        DiffersFromFoma = "differs-from-foma",
        Dialect = "dialect",
        Ignored = "ignored",
        UndeclaredPair = "undeclared-pair",
        IdleRule = "idle-rule",
        LostEntry = "lost-entry",
        UnusedClass = "unused-class",
        NoSpelling = "no-spelling",
        LiteralZero = "literal-zero",
        SurfaceTag = "surface-tag",
        SurfaceArchiphoneme = "surface-archiphoneme",
        AmbiguousSplit = "ambiguous-split",
        UnsetFlag = "unset-flag",
        EndlessResults = "endless-results",
        OddCharacter = "odd-character",
        MixedNormalization = "mixed-normalization",
        DoubtfulEncoding = "doubtful-encoding",
        AmbiguousNumber = "ambiguous-number",
        EmptyGrammar = "empty-grammar",
        Lossy = "lossy",
        MisleadingName = "misleading-name",
        UpsideDown = "upside-down",
        SourceOrder = "source-order",
        LeftOut = "left-out",
        UnlikeModel = "unlike-model",
        SlowBuild = "slow-build",
    }
}

impl Code {
    pub fn from_name(name: &str) -> Option<Code> {
        Code::ALL
            .iter()
            .copied()
            .find(|code| code.name() == name.replace('_', "-"))
    }
}

#[cfg(test)]
#[test]
fn every_code_is_in_the_manual() {
    let page = std::fs::read_to_string(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../docs/diagnostics.md"
    ))
    .unwrap();
    let listed: Vec<&str> = page
        .lines()
        .filter_map(|line| line.strip_prefix("| `")?.split('`').next())
        .collect();
    assert_eq!(
        listed,
        Code::ALL.iter().map(|code| code.name()).collect::<Vec<_>>()
    );
}
