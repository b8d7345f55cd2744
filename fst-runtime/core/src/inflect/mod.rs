//! Any form of any word, with no knowledge of the grammar's tags.
//!
//! | Module | Job |
//! |---|---|
//! | [`universal`] | The parts of speech and the features of Universal Dependencies |
//! | [`meanings`] | What tags mean in those terms |
//! | [`query`] | The features that a caller asks for |
//! | [`walk`] | Steps through analyses in the generator's tables, tag by tag |
//! | [`cells`] | Lists the analyses of one word |
//! | [`lexemes`] | Finds the words that have a lemma |
//! | [`source`] | Takes an analysis apart into its lemma and its tags |
//! | [`nearest`] | Finds the analyses that have some features, and are most like a given one |
//! | [`guess`], [`lemmas`], [`learn`] | Analyse an unknown word by its ending, and learn how to |
//! | [`pronouns`] | Finds the dictionary forms of the pronouns that share a stand-in for a lemma |
//! | [`words`] | Checks the user's own words against their models, and stores them |
//! | [`inflector`] | `reinflect` |
//! | [`paradigm`], [`table`] | A word's forms as a list, and in rows and columns |

mod cells;
pub mod guess;
pub mod inflector;
pub mod learn;
mod lemmas;
mod lexemes;
pub mod meanings;
mod nearest;
pub mod paradigm;
mod pronouns;
pub mod query;
mod source;
pub mod table;
pub mod universal;
mod walk;
pub mod words;

mod morphology;
