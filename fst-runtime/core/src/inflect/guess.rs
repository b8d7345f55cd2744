//! Analyses an unknown word by analogy with the known words that end like it.
//!
//! Each lemma is a stem, which all its forms have, and an ending: `katu` is `ka` and `tu`. Lemmas whose
//! forms differ only in their stems are a class. To guess `laduissa`, each of its beginnings is tried for a
//! stem. `la` ends like `ka`, and the grammar has `kaduissa`, so the lemma may be `latu`. Agglutination
//! thus costs nothing, since no form is stored.
//!
//! Each known word votes for the analysis that it suggests, [`VOTE_PER_LETTER`] times as loudly for each
//! letter that its form shares with the unknown one.
//!
//! A guesser is five [`Map`]s, and then each [`Class`]:
//!
//! | Keys | Values |
//! |---|---|
//! | The ends of stems, reversed | A [`Tally`] for each class that has such stems |
//! | What forms have before their stems, such as `ge` | None |
//! | For each class, in no order, the ending of its lemmas | The tag that follows them |
//! | None | The stem of each model |
//! | The analyses of some [pronouns](super::pronouns) | Their dictionary forms |

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use super::lexemes::Lexeme;
use super::meanings::{Meanings, Role};
use crate::Part;
use crate::analogy::map::Map;
use crate::analogy::own::MAX_WORD_LEN;
use crate::analogy::stem::{Member, start_of};
use crate::api::lemma::{Compound, with_undeclared_tags};
use crate::api::tags::split_by_names;
use crate::format::names::Names;
use crate::format::sections::split_sections;
use crate::search::backtracking::Scratch;
use crate::search::found::Found;
use crate::search::interner::{Interner, text_key};
use crate::search::searcher::Searcher;
use crate::sort::SharedSort;
use crate::text::case::{Case, is_capital, to_lowercase, with_initial};
use crate::text::normalize::canonical;

// These numbers were chosen on the training parts of the Russian, Spanish and Turkish treebanks.
/// About one over the chance that two words have the same letter in some place.
const VOTE_PER_LETTER: f32 = 16.0;
/// What a vote is multiplied by if the word and its model both have a capital.
const BOTH_CAPITALISED: f32 = 500.0;
/// The same for a clitic, a derivation or a variant.
const PER_ODDITY: f32 = 0.02;
/// The same for the dictionary form, where that is what callers mostly give.
const DICTIONARY_FORM: f32 = 1000.0;
/// The same for the dictionary form of a word with a capital, since names are mostly met in that.
const UNINFLECTED_NAME: f32 = 4.0;
/// A guess is dropped if the best has so many times its votes.
const MAX_ODDS: f32 = 30.0;
const MAX_GUESSES: usize = 16;
/// No more models than this are tried for one word.
const MAX_LOOKUPS: usize = 2000;
/// The fewest letters in an unknown stem, and the most that may follow it.
const MIN_STEM_LEN: usize = 2;
const MAX_REST_LEN: usize = 24;
/// A class's filter knows so many letters after the stem.
const FILTERED_LETTERS: usize = 3;
/// The multiplier of Fibonacci hashing.
const FIBONACCI_FACTOR: u64 = 0x9e37_79b9_7f4a_7c15;

/// The grammar was compiled without the option `guess`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NoGuesser;

impl fmt::Display for NoGuesser {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the grammar was compiled without the option `guess`")
    }
}

impl core::error::Error for NoGuesser {}

/// A reading of a word, by analogy with a known one.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Guess {
    analysis: String,
    lemma: String,
    like: String,
    cost: f32,
    /// The bytes of the stem in `lemma`, and in `like`.
    #[cfg_attr(feature = "serde", serde(skip))]
    stem_lengths: (usize, usize),
}

impl Guess {
    /// The analysis that the word would have.
    #[must_use]
    pub fn analysis(&self) -> &str {
        &self.analysis
    }

    /// Its dictionary form.
    #[must_use]
    pub fn lemma(&self) -> &str {
        &self.lemma
    }

    /// The known word that it inflects like. With [`lemma`](Self::lemma), that is a row for
    /// [`words`](crate::Morphology::words).
    #[must_use]
    pub fn like(&self) -> &str {
        &self.like
    }

    /// The share of the evidence that speaks for other guesses, from 0 to 1.
    #[must_use]
    pub fn cost(&self) -> f32 {
        self.cost
    }

    /// Makes the `lexeme` of its analysis one that is walked as its model.
    pub(super) fn walk_as_model(&self, lexeme: &mut Lexeme) {
        lexeme.walked = lexeme.spelt.replacen(&self.lemma, &self.like, 1);
    }

    /// Its form that answers to this form of its model.
    pub(super) fn transfer(&self, form: &str) -> Option<String> {
        let (ours, theirs) = (
            &self.lemma[..self.stem_lengths.0],
            &self.like[..self.stem_lengths.1],
        );
        let (prefix, rest) = form.split_at(start_of(&self.like, form, Member::Only));
        Some([prefix, ours, rest.strip_prefix(theirs)?].concat())
    }
}

/// How many stems of one class have some end, and one of those.
#[derive(Clone, Copy)]
pub(super) struct Tally {
    pub class: u16,
    pub count: u16,
    pub model: u16,
}

impl Tally {
    pub fn to_bytes(self) -> [u8; 6] {
        let [[a, b], [c, d], [e, f]] = [self.class, self.count, self.model].map(u16::to_le_bytes);
        [a, b, c, d, e, f]
    }

    fn from_bytes(&[a, b, c, d, e, f]: &[u8; 6]) -> Self {
        let [class, count, model] = [[a, b], [c, d], [e, f]].map(u16::from_le_bytes);
        Tally {
            class,
            count,
            model,
        }
    }
}

/// What is asked of a class for every way to cut a word. A class is the lemmas that inflect alike.
#[derive(Clone, Copy)]
pub(super) struct Class {
    /// One of the [`filter_bits`] of each form that was sampled, and of the lemma.
    pub filter: u128,
    /// Whether it has more forms than were sampled. Its filter then knows fewer letters of each.
    pub is_cut: bool,
    pub has_clitics: bool,
    pub is_capitalised: bool,
    /// What its votes are multiplied by.
    pub weight: u16,
}

impl Class {
    const SIZE: usize = 19;

    pub fn to_bytes(self) -> [u8; Class::SIZE] {
        let flags = u8::from(self.is_cut)
            | u8::from(self.has_clitics) << 1
            | u8::from(self.is_capitalised) << 2;
        let mut bytes = [flags; Class::SIZE];
        bytes[1..3].copy_from_slice(&self.weight.to_le_bytes());
        bytes[3..].copy_from_slice(&self.filter.to_le_bytes());
        bytes
    }

    #[inline]
    fn from_bytes(&[flags, low, high, ref filter @ ..]: &[u8; Class::SIZE]) -> Self {
        Class {
            filter: u128::from_le_bytes(*filter),
            is_cut: flags & 1 != 0,
            has_clitics: flags & 2 != 0,
            is_capitalised: flags & 4 != 0,
            weight: u16::from_le_bytes([low, high]),
        }
    }

    /// How many letters after the stem its filter knows.
    pub fn known_letters(self) -> usize {
        FILTERED_LETTERS - usize::from(self.is_cut)
    }

    /// Whether a form with these [`filter_bits`] may be one of its own. Only `false` is certain.
    #[inline]
    fn may_have(self, bits: &[u128; FILTERED_LETTERS + 1], shares_letters: bool) -> bool {
        // Any form may be followed by a clitic. That rules little out, so it needs some other evidence.
        let shorter = if self.has_clitics && shares_letters {
            bits[0] | bits[1] | bits[2]
        } else {
            0
        };
        self.filter & (bits[self.known_letters()] | shorter) != 0
    }
}

/// For each number of letters, the bit of a Bloom filter for the forms that have this `prefix` before their stem,
/// and so many letters of this `rest` after it.
pub(super) fn filter_bits(prefix: &str, rest: &str) -> [u128; FILTERED_LETTERS + 1] {
    let (mut hash, mut letters) = (xxh3_64(prefix.as_bytes()), rest.chars());
    core::array::from_fn(|_| {
        let bit = 1 << (hash >> (u64::BITS - u128::BITS.ilog2()));
        if let Some(letter) = letters.next() {
            hash = (hash ^ u64::from(letter))
                .wrapping_mul(FIBONACCI_FACTOR)
                .rotate_left(u32::BITS)
                .wrapping_mul(FIBONACCI_FACTOR);
        }
        bit
    })
}

/// A way to cut the word, with a class that its stem may have.
struct Proposal {
    votes: f32,
    /// The bytes of the stem in the word.
    start: usize,
    end: usize,
    tally: Tally,
    is_capitalised: bool,
}

/// A guesser, with its memory.
pub(crate) struct Guesser<'a> {
    analyzer: Searcher<'a>,
    tags: Names<'a>,
    meanings: Meanings<'a>,
    ends: Map<'a>,
    prefixes: Map<'a>,
    classes: &'a [[u8; Class::SIZE]],
    /// For each class, what its lemmas have after their stems, and the tag that follows them.
    endings: Map<'a>,
    models: Map<'a>,
    pronouns: Map<'a>,
    proposals: Vec<Proposal>,
    /// For each class, the place of its latest proposal.
    places: Vec<usize>,
    /// What has been worked out of the tags after a lemma: their factor for votes, and the part of speech.
    judged: Interner,
    judgements: Vec<(f32, Option<&'static str>)>,
    found: Found,
    scratch: Scratch,
}

/// So many strings of tags are remembered.
const MAX_JUDGED: usize = 1 << 14;

impl<'a> Guesser<'a> {
    /// `None` unless `bytes` are a guesser.
    pub fn new(
        bytes: &'a [u8],
        analyzer: Searcher<'a>,
        tags: Names<'a>,
        meanings: Meanings<'a>,
    ) -> Option<Self> {
        let [ends, prefixes, endings, models, pronouns, classes] = split_sections(bytes)?;
        Some(Guesser {
            analyzer,
            tags,
            meanings,
            ends: Map::new(ends),
            prefixes: Map::new(prefixes),
            classes: classes.as_chunks().0,
            endings: Map::new(endings),
            models: Map::new(models),
            pronouns: Map::new(pronouns),
            proposals: Vec::new(),
            places: Vec::new(),
            judged: Interner::default(),
            judgements: Vec::new(),
            found: Found::default(),
            scratch: Scratch::default(),
        })
    }

    /// The dictionary form of a pronoun's `analysis`, if that is another form of it.
    pub fn pronoun(&self, analysis: &str) -> Option<&'a str> {
        let mut longest = None;
        self.pronouns
            .each_prefix_of(analysis.as_bytes(), &mut |index| longest = Some(index));
        longest.map(|index| self.pronouns.text(index))
    }

    /// The likeliest readings of `word` whose part of speech `is_wanted`, best first. If it `may_be_lemma`,
    /// its being one is favoured.
    pub fn guess(
        &mut self,
        word: &str,
        is_wanted: &dyn Fn(Option<&str>) -> bool,
        may_be_lemma: bool,
    ) -> Vec<Guess> {
        let word = canonical(word);
        if word.len() > MAX_WORD_LEN || !word.ends_with(char::is_alphabetic) {
            return Vec::new();
        }
        let case = Case::of(word.chars());
        let plain = match case {
            Case::Plain => word.as_ref().into(),
            Case::Capitalised => with_initial(&word, false),
            Case::Capitals => to_lowercase(&word, 'i'),
        };
        self.propose(&plain, case != Case::Plain, may_be_lemma);
        let mut guesses = Vec::new();
        let mut best = 0.0_f32;
        for index in 0..self.proposals.len().min(MAX_LOOKUPS) {
            if self.proposals[index].votes * MAX_ODDS < best {
                break;
            }
            let initial = word.chars().next().filter(|_| case != Case::Plain);
            best = best.max(
                self.try_proposal(index, &plain, initial, is_wanted, &mut guesses)
                    .unwrap_or(0.0),
            );
        }
        // Until here a guess's cost holds its votes.
        guesses.shared_sort_by(|a: &Guess, b| b.cost.total_cmp(&a.cost));
        let (total, most): (f32, f32) = (
            guesses.iter().map(|guess| guess.cost).sum(),
            guesses.first().map_or(0.0, |guess| guess.cost),
        );
        guesses.retain(|guess| guess.cost * MAX_ODDS >= most);
        guesses.truncate(MAX_GUESSES);
        for guess in &mut guesses {
            guess.cost = (1.0 - guess.cost / total).max(0.0);
        }
        guesses
    }

    /// Makes the proposals for `word`, the one with the most votes first.
    fn propose(&mut self, word: &str, is_capitalised: bool, may_be_lemma: bool) {
        self.proposals.clear();
        self.places.resize(self.classes.len(), 0);
        let if_lemma = if may_be_lemma {
            DICTIONARY_FORM
        } else if is_capitalised {
            UNINFLECTED_NAME
        } else {
            1.0
        };
        let reversed = String::from_iter(word.chars().rev());
        let mut starts = Vec::new();
        self.prefixes.each_prefix_of(word.as_bytes(), &mut |index| {
            starts.push(self.prefixes.get(index).0.len())
        });
        for start in starts {
            let Some((prefix, after)) = word.split_at_checked(start) else {
                continue;
            };
            let mut votes = prefix.chars().fold(1.0, |votes, _| votes * VOTE_PER_LETTER);
            let ends = after
                .char_indices()
                .map(|(at, letter)| start + at + letter.len_utf8());
            let ends = Vec::from_iter(ends.skip(MIN_STEM_LEN - 1));
            for &end in ends.iter().rev().take(MAX_REST_LEN) {
                let first = self.proposals.len();
                self.propose_stem(
                    &reversed[word.len() - end..word.len() - start],
                    &filter_bits(prefix, &word[end..]),
                    (start, end),
                    is_capitalised,
                );
                for proposal in &mut self.proposals[first..] {
                    let ending = || self.endings.get(proposal.tally.class.into()).0;
                    let is_lemma =
                        if_lemma > 1.0 && start == 0 && ending() == &word.as_bytes()[end..];
                    proposal.votes *= votes * if is_lemma { if_lemma } else { 1.0 };
                }
                votes *= VOTE_PER_LETTER;
            }
        }
        self.proposals.shared_sort_by(|a, b| {
            b.votes
                .total_cmp(&a.votes)
                .then(a.tally.class.cmp(&b.tally.class))
        });
    }

    /// Adds a proposal for each class that the stem between two bytes may have. It is given `reversed`.
    fn propose_stem(
        &mut self,
        reversed: &str,
        bits: &[u128; FILTERED_LETTERS + 1],
        (start, end): (usize, usize),
        is_capitalised: bool,
    ) {
        let first = self.proposals.len();
        let is_alone = start == 0 && bits[0] == bits[FILTERED_LETTERS];
        self.ends.each_prefix_of(reversed.as_bytes(), &mut |index| {
            let (key, tallies) = self.ends.get(index);
            // A word must share a letter with its model.
            if key.is_empty() && is_alone {
                return;
            }
            let shared = reversed.get(..key.len()).unwrap_or_default();
            let loudness = shared.chars().fold(1.0, |votes, _| votes * VOTE_PER_LETTER);
            for tally in tallies.as_chunks().0.iter().map(Tally::from_bytes) {
                let Some(class) = self
                    .classes
                    .get(usize::from(tally.class))
                    .map(Class::from_bytes)
                else {
                    continue;
                };
                if !class.may_have(bits, !key.is_empty())
                    || (class.is_capitalised && !is_capitalised)
                {
                    continue;
                }
                let votes = loudness
                    * f32::from(tally.count)
                    * f32::from(class.weight)
                    * if class.is_capitalised {
                        BOTH_CAPITALISED
                    } else {
                        1.0
                    };
                let place = &mut self.places[usize::from(tally.class)];
                match self
                    .proposals
                    .get_mut(*place)
                    .filter(|earlier| *place >= first && earlier.tally.class == tally.class)
                {
                    Some(earlier) => {
                        (earlier.votes, earlier.tally) = (earlier.votes + votes, tally)
                    }
                    None => {
                        *place = self.proposals.len();
                        self.proposals.push(Proposal {
                            votes,
                            start,
                            end,
                            tally,
                            is_capitalised: class.is_capitalised,
                        });
                    }
                }
            }
        });
    }

    /// Adds the votes of a proposal to `guesses`, and gives the most that it has for any. `initial` is the
    /// word's capital, if it had one.
    fn try_proposal(
        &mut self,
        index: usize,
        word: &str,
        initial: Option<char>,
        is_wanted: &dyn Fn(Option<&str>) -> bool,
        guesses: &mut Vec<Guess>,
    ) -> Option<f32> {
        let Proposal {
            votes,
            start,
            end,
            tally,
            is_capitalised,
        } = self.proposals[index];
        let (ending, tag) = self.endings.get(tally.class.into());
        let theirs = self.models.text(tally.model.into());
        let form = [&word[..start], theirs, &word[end..]].concat();
        (self.analyzer.search)(
            &self.analyzer.table,
            &form,
            &mut self.found,
            &mut self.scratch,
            usize::MAX,
        );
        let is_lemma = start == 0 && word.as_bytes()[end..] == *ending;
        if self.found.len() == 0 && !is_lemma {
            return None;
        }
        let (ending, tag) = (str::from_utf8(ending).ok()?, str::from_utf8(tag).ok()?);
        let like = [theirs, ending].concat();
        let marked = [&like, tag].concat();
        let found = core::mem::take(&mut self.found);
        let is_of_model = |(before, _): &(&str, &str)| {
            split_by_names(before, self.tags).all(|part| matches!(part, Part::Tag(_)))
        };
        let mut readings = Vec::from_iter(
            found
                .results()
                .filter_map(|(analysis, _)| {
                    analysis
                        .strip_prefix(&marked)
                        .map(|after| ("", after))
                        .or_else(|| analysis.split_once(&marked))
                })
                .filter(is_of_model),
        );
        // In some grammars the lemma is no form of its word.
        let is_bare = readings.is_empty() && is_lemma;
        readings.extend(is_bare.then_some(("", "")));
        let mut most = 0.0_f32;
        for (before, after) in readings {
            let (factor, pos) = self.judge([before, tag, after]);
            if factor == 0.0 || !is_wanted(pos) {
                continue;
            }
            let is_name = is_capitalised || matches!(pos, None | Some("NOUN" | "PROPN"));
            let mut stem = String::from(&word[start..end]);
            if let Some(initial) =
                initial.filter(|&initial| is_name && start == 0 && is_capital(initial))
            {
                stem = [initial].into_iter().chain(stem.chars().skip(1)).collect();
            }
            let analysis = [before, &stem, ending, tag, after].concat();
            let votes = votes * factor * if is_bare { PER_ODDITY } else { 1.0 };
            most = most.max(votes);
            match guesses.iter_mut().find(|guess| guess.analysis == analysis) {
                Some(earlier) => earlier.cost += votes,
                None => guesses.push(Guess {
                    analysis,
                    stem_lengths: (stem.len(), theirs.len()),
                    lemma: stem + ending,
                    like: like.clone(),
                    cost: votes,
                }),
            }
        }
        self.found = found;
        Some(most)
    }

    /// What the tags before a lemma, its first tag and the rest multiply a vote by, and its part of speech. A compound gets no votes.
    fn judge(&mut self, [before, tag, after]: [&str; 3]) -> (f32, Option<&'static str>) {
        let key = text_key(
            after,
            xxh3_64_with_seed(before.as_bytes(), xxh3_64(tag.as_bytes())),
        );
        if let Some(number) = self.judged.get(key) {
            return self.judgements[number as usize];
        }
        let analysis = &[before, "x", tag, after].concat();
        let parts = with_undeclared_tags(split_by_names(analysis, self.tags));
        let compound = Compound::of_parts(&parts);
        let mut factor = if compound.joined_stems() == "x" {
            1.0
        } else {
            0.0
        };
        for _ in 1..compound.member_count() {
            factor *= PER_ODDITY;
        }
        for &part in &parts {
            if let Part::Tag(tag) = part {
                factor *= match self
                    .meanings
                    .of(tag, None, "")
                    .and_then(|meaning| meaning.role())
                {
                    Some(Role::Compound) => 0.0,
                    Some(_) => PER_ODDITY,
                    None => 1.0,
                };
            }
        }
        let judged = (factor, self.meanings.describe(&parts).pos);
        if self.judgements.len() == MAX_JUDGED {
            self.judged.clear();
            self.judgements.clear();
        }
        self.judged.intern(key);
        self.judgements.push(judged);
        judged
    }
}
