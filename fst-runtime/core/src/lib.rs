//! The inside of `fst-runtime`, which re-exports all of it. Depend on that crate.
//!
//! The compiler needs this code too. Cargo builds a crate once for a program and its build script
//! only if all its dependencies have the same features in both, and `phf_codegen` changes those of
//! `phf`. So all that needs no `phf` is here.
#![no_std]
// Without some feature, some of what the features share has no use.
#![cfg_attr(not(feature = "full"), allow(dead_code, unused_imports))]

extern crate alloc;

// Lookup. Each layer uses only those before it.
mod sort;

mod format;

mod text;

#[cfg(feature = "hunspell")]
mod hunspell;

mod search;

#[cfg(feature = "inflection")]
mod analogy;

mod api;

#[cfg(feature = "segments")]
mod segment;

// The features, which stand on lookup.
#[cfg(feature = "text")]
mod lexicon;

#[cfg(feature = "text")]
mod overlay;

#[cfg(feature = "text")]
mod scan;

#[cfg(feature = "inflection")]
mod inflect;

#[cfg(feature = "spelling")]
mod suggest;

#[cfg(feature = "tagging")]
mod tag;

#[cfg(feature = "tokenizing")]
mod tokenize;

mod features;

#[doc(hidden)]
pub mod generated;

pub use api::morphology::Morphology;
pub use api::owned::OwnedMorphology;
pub use api::reading::{OwnedReading, Reading};
pub use api::readings::{IntoIter, Iter, Readings};
pub use api::tags::{Part, Tagset, UnknownTag};
pub use format::file::OpenError;
#[cfg(feature = "inflection")]
pub use inflect::{
    guess::{Guess, NoGuesser},
    inflector::{Inflections, Inflector},
    paradigm::{Inflection, Paradigm, ParadigmOptions},
    query::FeatureError,
    table::{ParadigmRow, ParadigmTable},
    words::{Words, WordsError},
};
#[cfg(feature = "text")]
pub use scan::{Scan, Token, TokenKind};
#[cfg(feature = "segments")]
pub use segment::{NoSegments, Segment, Segmentation, Segmentations, SegmentationsIter, Segmenter};
#[cfg(feature = "spelling")]
pub use suggest::{Speller, Suggestion, Suggestions};
#[cfg(feature = "tagging")]
pub use tag::{Tagged, Tagger, Term};
#[cfg(feature = "tokenizing")]
pub use tokenize::{Cohort, CohortReading, SubReading, Tokenizer};

/// What the sibling crates need. It changes between releases without notice.
#[doc(hidden)]
pub mod __private {
    /// What training shares with tagging.
    #[cfg(feature = "tagging")]
    pub mod tag {
        pub use crate::tag::boundaries::{Boundary, Level, Sentence};
        pub use crate::tag::certain::{CertainFeatures, familiarity_key, feature_name, trust_key};
        pub use crate::tag::classifier::CASING;
        pub use crate::tag::contractions::{Contraction, contractions, general_rule, own_rule};
        pub use crate::tag::decide::Decider;
        pub use crate::tag::features::Context;
        pub use crate::tag::key::{Key, Kind, hash};
        pub use crate::tag::lemma::{Casing, headword_ending, rule_between};
        pub use crate::tag::model::{CASING_CLASS, Convention, attributes, write_model};
        pub use crate::tag::parser::Tails;
        pub use crate::tag::ranker::Window;
        pub use crate::tag::reader::WordReader;
        pub use crate::tag::rows::Entry;
        pub use crate::tag::weights::{BIAS, Lemma, Ranking, Weights, best};
        pub use crate::tag::word::{Candidate, Word, fold};
    }

    /// What the compiler needs for the options `guess` and `meanings`.
    #[cfg(feature = "inflection")]
    pub mod inflect {
        pub use crate::inflect::learn::learn_guesser;
        pub use crate::inflect::meanings::check_meaning;
        pub use crate::inflect::universal::PARTS_OF_SPEECH;
    }

    /// The rules for running text that the compiler and the streams share.
    pub mod text {
        pub use crate::text::case::{
            Case, GREEK_MARKS, is_greek, listed_form, without_greek_marks,
        };
        pub use crate::text::characters::{ends_paragraph, is_apostrophe, is_blank, is_word};
        pub use crate::text::normalize::{canonical, compose, decompose};
    }

    /// What the reader of Hunspell's dictionaries shares with their verdicts.
    #[cfg(feature = "hunspell")]
    pub mod hunspell {
        pub use crate::format::hunspell::{
            Anchors, Cell, Code, Form, HunspellSection, MAX_WORD_LEN, Marks, Role, Settings,
        };
        pub use crate::hunspell::case::{Capitalization, Casing};
    }

    /// The compounds of a dictionary, which `proc` finds too.
    #[cfg(feature = "text")]
    pub mod compounds {
        pub use crate::lexicon::compounds::{
            MAX_MEMBERS, fewest_members, is_member, stands_alone, without_marks,
        };
    }

    pub use crate::api::lemma::Compound;
    pub use crate::format::action::{FlagOp, FlagTest, end_actions, write_action};
    pub use crate::format::alphabet::character_table;
    pub use crate::format::cuts;
    pub use crate::format::dictionary::DictionarySection;
    pub use crate::format::extras::{Extra, Extras};
    pub use crate::format::file::{Contents, FORMAT_VERSION, MAGIC, Sealed};
    pub use crate::format::layout::{
        ActionId, Backpointer, BackpointersId, Cell, Choice, Column, LAYOUT_VERSION, Lookahead,
        MAX_DEFAULTS, MAX_THREADS, PADDING, Section, Shape, StateId, Step, bits, bits_for,
    };
    pub use crate::format::markers;
    pub use crate::format::names::{Names, TrieCell};
    pub use crate::format::sections::join_sections;
    pub use crate::format::table::Table;
    pub use crate::format::tag_index::write_tag_index;
    pub use crate::format::tuning::TuningSections;
    pub use crate::sort::SharedSort;
    #[cfg(feature = "spelling")]
    pub use crate::suggest::costs::slip_cost;
    pub use crate::text::characters::CharClass;
    pub use crate::text::pattern::matches;
    #[cfg(feature = "tokenizing")]
    pub use crate::tokenize::prefixes::{Prefixes, dictionary};
    #[cfg(feature = "tokenizing")]
    pub use crate::tokenize::{Contexts, MAX_CONTEXT_LEN, MAX_TOKEN_LEN};
    #[cfg(feature = "serde")]
    pub use {crate::api::serialize::deserialize_tag, serde};
}
