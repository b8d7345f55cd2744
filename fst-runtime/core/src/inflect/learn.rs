//! Learns a [guesser](super::guess) from the generator's tables. The passes are:
//!
//! 1. List the [`lemmas`](super::lemmas).
//! 2. Generate a few forms of each, which tell its class. The first lemma of a class gets more, for its filter.
//! 3. Count the stems of each class by their ends, as far as the size allows.

use alloc::string::String;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::ops::Range;

use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::cells::{Cell, Scope};
use super::guess::{Class, Tally, filter_bits};
use super::lemmas::{Lemma, Lemmas};
use super::lexemes::Lexeme;
use super::pronouns::subject_forms;
use super::walk::{SymbolId, Walker};
use crate::Morphology;
use crate::analogy::map::Map;
use crate::analogy::stem::{Member, shared_start, start_of};
use crate::format::sections::join_sections;
use crate::search::interner::{Interner, text_key};
use crate::sort::SharedSort;
use crate::text::case::is_capital;

/// So many analyses of a frame are sampled, and so many of those tell a lemma's class.
const SAMPLED_CELLS: usize = 48;
const TELLING_CELLS: usize = 5;
/// Of the forms of one analysis, so many are looked at.
const MAX_VARIANTS: usize = 4;
/// Once a frame has so many lemmas, one stands for [`THINNING`] of them. That saves time where it costs least.
const WELL_KNOWN: usize = 100;
const THINNING: u16 = 4;
/// The most letters at the end of a stem that are counted.
const MAX_END_LEN: usize = 5;
/// The weight of a class falls from this with the square root of the number of its forms, since each is then rarer.
const WEIGHT_OF_ONE_FORM: usize = 512;
/// The most by which a class is favoured for its part of speech.
const MAX_WEIGHT: usize = 64;
/// So many of the largest classes may be guessed for a stem that shares no letter with theirs.
const MAX_DEFAULT_CLASSES: usize = 150;
const MAX_PREFIXES: usize = 256;
/// New words belong to these, or have no part of speech.
const OPEN_CLASSES: [&str; 5] = ["NOUN", "PROPN", "VERB", "ADJ", "ADV"];

/// The analyses that the lemmas with one first tag, and one subset after it, share.
struct Frame {
    /// Those whose forms went on differently after the stem, in the first such lemma.
    cells: Vec<Cell>,
    is_cut: bool,
    has_clitics: bool,
    /// The lengths of the endings of its classes so far.
    lengths: Vec<usize>,
    lemma_count: usize,
}

struct Stem {
    /// Its last letters, the last first, and then NULs.
    end: [char; MAX_END_LEN],
    class: u16,
    /// How many stems it stands for.
    count: u16,
    /// Its place in the text of all stems.
    text: Range<u32>,
}

#[derive(Default)]
struct Learner {
    /// By the number of the subset after a first tag, each such tag and its frame.
    frames: Vec<Vec<(SymbolId, Option<Frame>)>>,
    /// What tells a class: a hash of a lemma's telling forms, or of its ending and the subset before that.
    signatures: Interner,
    /// The class of each signature.
    known: Vec<Option<u16>>,
    /// Each class with its ending and its first tag.
    classes: Vec<(Class, String, SymbolId)>,
    /// In order.
    prefixes: Vec<String>,
    stems: Vec<Stem>,
    text: String,
}

/// The guesser for `morphology`, in at most `max_bytes` if that can hold the ends of one letter.
#[must_use]
pub fn learn_guesser(morphology: &Morphology<'_>, max_bytes: usize) -> Vec<u8> {
    let mut walker = morphology.with_own_words(&[]).walker();
    let mut learner = Learner::default();
    // Tables whose tags alone exhaust the budget have no lemmas to learn from.
    let lemmas = Lemmas::new(&mut walker).unwrap_or_default();
    lemmas.each(&mut walker, &mut |walker, lemma| {
        learner.add(walker, &lemma)
    });
    learner
        .stems
        .sort_unstable_by_key(|stem| (stem.end, stem.text.start));
    learner.weigh_classes();
    let pronouns = subject_forms(&mut walker);
    let mut depth = MAX_END_LEN;
    loop {
        let bytes = learner.write(&walker, &pronouns, depth);
        if bytes.len() <= max_bytes || depth == 1 {
            return bytes;
        }
        depth -= 1;
    }
}

/// What `form` has before `lemma`, the number of bytes of the lemma that come next, and the rest.
fn cut<'f>(lemma: &str, form: &'f str) -> (&'f str, usize, &'f str) {
    let length = shared_start(lemma, form);
    if 2 * length > lemma.len() {
        return ("", length, &form[length..]);
    }
    let (prefix, rest) = form.split_at(start_of(lemma, form, Member::Only));
    let length = shared_start(lemma, rest);
    (prefix, length, &rest[length..])
}

fn first_form<'w>(walker: &'w mut Walker<'_>, cell: &Cell, lemma: &str) -> Option<&'w str> {
    walker
        .generate_around(cell, lemma)
        .results()
        .next()
        .map(|(form, _)| form)
}

impl Frame {
    /// `None` if no new word can be like `lemma`.
    fn new(walker: &mut Walker<'_>, lemma: &Lemma<'_>) -> Option<Frame> {
        let sense = walker.sense(lemma.first.tag, None);
        if walker.senses[sense]
            .pos
            .is_some_and(|pos| !OPEN_CLASSES.contains(&pos))
        {
            return None;
        }
        let lexeme = Lexeme {
            class: walker.text(lemma.first.tag).into(),
            ..Lexeme::new(lemma.text)
        };
        walker.renew_budget();
        let standard = Scope {
            allows: &|_, _, role| role.is_none(),
            ..Scope::plain(SAMPLED_CELLS)
        };
        let mut found = walker.real_cells(&lexeme, standard);
        let mut seen = Vec::new();
        found.cells.retain(|cell| {
            let form = first_form(walker, cell, lemma.text).map(|form| cut(lemma.text, form));
            let key = form.map(|(prefix, length, rest)| (length, filter_bits(prefix, rest)));
            let new = key.filter(|key| !cell.after.is_empty() && !seen.contains(key));
            seen.extend(new);
            new.is_some()
        });
        (!found.cells.is_empty()).then(|| Frame {
            cells: found.cells,
            is_cut: found.is_cut,
            has_clitics: found.has_clitics,
            lengths: Vec::new(),
            lemma_count: 0,
        })
    }
}

impl Learner {
    fn add(&mut self, walker: &mut Walker<'_>, lemma: &Lemma<'_>) {
        let (tag, target) = (lemma.first.tag, lemma.first.target.number());
        if self.frames.len() <= target {
            self.frames.resize_with(target + 1, Vec::new);
        }
        let mut frames = core::mem::take(&mut self.frames[target]);
        if frames.iter().all(|frame| frame.0 != tag) {
            frames.push((tag, Frame::new(walker, lemma)));
        }
        if let Some((_, Some(frame))) = frames.iter_mut().find(|frame| frame.0 == tag) {
            frame.lemma_count += 1;
            let count = if frame.lemma_count > WELL_KNOWN {
                THINNING
            } else {
                1
            };
            if frame.lemma_count % usize::from(count) == 0
                && let Some(class) = self.class_of(walker, lemma, frame)
                && let Some(stem) = lemma.text.strip_suffix(&self.classes[usize::from(class)].1)
            {
                let (mut letters, start) = (stem.chars().rev(), self.text.len() as u32);
                self.text.push_str(stem);
                self.stems.push(Stem {
                    end: core::array::from_fn(|_| letters.next().unwrap_or_default()),
                    class,
                    count,
                    text: start..self.text.len() as u32,
                });
            }
        }
        self.frames[target] = frames;
    }

    fn class_of(
        &mut self,
        walker: &mut Walker<'_>,
        lemma: &Lemma<'_>,
        frame: &mut Frame,
    ) -> Option<u16> {
        let of_frame = (lemma.first.target.number() as u64) << u32::BITS | lemma.first.tag as u64;
        let seed = xxh3_64_with_seed(&[lemma.text.starts_with(is_capital).into()], of_frame);
        // The tables share the ends of lemmas that inflect alike. So those that reach one subset and then have
        // one ending are of one class, which spares most of them any generation.
        let ending_key = |length: usize| {
            let stem = lemma.text.len().checked_sub(length)?;
            Some(text_key(
                lemma.text.get(stem..)?,
                seed ^ lemma.path[stem] as u64,
            ))
        };
        let mut keys = frame
            .lengths
            .iter()
            .filter_map(|&length| ending_key(length));
        if let Some(number) = keys.find_map(|key| self.signatures.get(key)) {
            return self.known[number as usize];
        }
        let mut hash = seed;
        for cell in frame
            .cells
            .iter()
            .step_by(frame.cells.len().div_ceil(TELLING_CELLS))
        {
            let (prefix, length, rest) = cut(
                lemma.text,
                first_form(walker, cell, lemma.text).unwrap_or_default(),
            );
            for piece in [prefix, &lemma.text[length..], rest] {
                hash = xxh3_64_with_seed(piece.as_bytes(), hash);
            }
        }
        let (number, is_new) = self.signatures.intern(text_key("", hash));
        if is_new {
            let class = self.add_class(walker, lemma, frame);
            self.known.push(class);
        }
        let class = self.known[number as usize]?;
        let length = self.classes[usize::from(class)].1.len();
        if !frame.lengths.contains(&length) {
            frame.lengths.push(length);
        }
        if self.signatures.intern(ending_key(length)?).1 {
            self.known.push(Some(class));
        }
        Some(class)
    }

    /// Makes a class of `lemma`, and gives its number. Forms that are nothing like the lemma are passed over.
    fn add_class(
        &mut self,
        walker: &mut Walker<'_>,
        lemma: &Lemma<'_>,
        frame: &Frame,
    ) -> Option<u16> {
        let mut forms: Vec<String> = Vec::new();
        for cell in &frame.cells {
            let found = walker.generate_around(cell, lemma.text).results();
            forms.extend(found.take(MAX_VARIANTS).map(|(form, _)| form.into()));
        }
        forms.retain(|form| cut(lemma.text, form).1 > 0);
        forms.first()?;
        forms.push(lemma.text.into());
        let cuts = Vec::from_iter(forms.iter().map(|form| cut(lemma.text, form)));
        let stem = cuts.iter().map(|cut| cut.1).min()?;
        let mut distinct = Interner::default();
        for form in &forms {
            distinct.intern(text_key(form, 0));
        }
        let mut class = Class {
            filter: 0,
            is_cut: frame.is_cut,
            has_clitics: frame.has_clitics,
            is_capitalised: lemma.text.starts_with(is_capital),
            weight: (WEIGHT_OF_ONE_FORM.pow(2) / distinct.keys.len()).isqrt() as u16,
        };
        for (form, (prefix, ..)) in forms.iter().zip(cuts) {
            class.filter |=
                filter_bits(prefix, &form[prefix.len() + stem..])[class.known_letters()];
            if (self.prefixes.len() < MAX_PREFIXES || prefix.is_empty())
                && let Err(place) = self
                    .prefixes
                    .binary_search_by(|known| (**known).cmp(prefix))
            {
                self.prefixes.insert(place, prefix.into());
            }
        }
        let number = u16::try_from(self.classes.len()).ok()?;
        self.classes
            .push((class, lemma.text[stem..].into(), lemma.first.tag));
        Some(number)
    }

    /// Gives more weight to the classes whose first tag has few lemmas. A lexicon may have ten times as many nouns
    /// as verbs, but a text has not.
    fn weigh_classes(&mut self) {
        let mut sizes = alloc::vec![0; self.classes.len()];
        for stem in &self.stems {
            sizes[usize::from(stem.class)] += usize::from(stem.count);
        }
        let last_tag = self.classes.iter().map(|class| class.2).max();
        let mut counts = alloc::vec![0; last_tag.unwrap_or(0) + 1];
        for (class, size) in self.classes.iter().zip(sizes) {
            counts[class.2] += size;
        }
        let most = counts.iter().copied().max().unwrap_or(0);
        for (class, _, tag) in &mut self.classes {
            class.weight *= (most / counts[*tag].max(1)).clamp(1, MAX_WEIGHT) as u16;
        }
    }

    /// The guesser that knows up to `depth` letters at the end of a stem.
    fn write(&self, walker: &Walker<'_>, pronouns: &[(String, String)], depth: usize) -> Vec<u8> {
        let mut tallies = Tallies {
            stems: &self.stems,
            counts: alloc::vec![(0, 0); self.classes.len()],
            numbers: alloc::vec![None; self.stems.len()],
            models: Vec::new(),
        };
        // The ends come off the stack in order, each with the number of its letters and its stems.
        let (mut ends, mut stack) = (Vec::new(), alloc::vec![(0, 0..self.stems.len())]);
        while let Some((length, range)) = stack.pop().filter(|(_, range)| !range.is_empty()) {
            let end = String::from_iter(&self.stems[range.start].end[..length]);
            let max_classes = if length == 0 {
                MAX_DEFAULT_CLASSES
            } else {
                usize::MAX
            };
            ends.push((end, tallies.of(range.clone(), max_classes)));
            let longer = self.stems[range.clone()]
                .chunk_by(|a, b| length == depth || a.end[length] == b.end[length]);
            let mut last = range.end;
            for stems in longer
                .rev()
                .filter(|stems| length < depth && stems[0].end[length] != '\0')
            {
                stack.push((length + 1, last - stems.len()..last));
                last -= stems.len();
            }
        }
        let (none, text) = (&[][..], self.text.as_bytes());
        let model = |stem: &&Stem| {
            (
                none,
                &text[stem.text.start as usize..stem.text.end as usize],
            )
        };
        let sections = [
            Map::write(
                &mut ends
                    .iter()
                    .map(|(end, tallies)| (end.as_bytes(), &tallies[..])),
            ),
            Map::write(&mut self.prefixes.iter().map(|prefix| (prefix.as_bytes(), none))),
            Map::write(
                &mut self
                    .classes
                    .iter()
                    .map(|(_, ending, tag)| (ending.as_bytes(), walker.text(*tag).as_bytes())),
            ),
            Map::write(&mut tallies.models.iter().map(model)),
            Map::write(
                &mut pronouns
                    .iter()
                    .map(|(analysis, form)| (analysis.as_bytes(), form.as_bytes())),
            ),
            self.classes
                .iter()
                .flat_map(|class| class.0.to_bytes())
                .collect(),
        ];
        let mut bytes = Vec::new();
        join_sections(&sections, &mut bytes);
        bytes
    }
}

/// Counts stems by class, and chooses their models.
struct Tallies<'s> {
    stems: &'s [Stem],
    /// For each class, its count among the stems at hand, and the place of its best model.
    counts: Vec<(u16, usize)>,
    /// For each stem, its number among the `models`.
    numbers: Vec<Option<u16>>,
    models: Vec<&'s Stem>,
}

impl Tallies<'_> {
    /// The bytes of the [`Tally`] of each class among some stems, or of the `max_classes` largest.
    fn of(&mut self, stems: Range<usize>, max_classes: usize) -> Vec<u8> {
        let mut present = Vec::new();
        for index in stems {
            let stem = &self.stems[index];
            let (count, model) = &mut self.counts[usize::from(stem.class)];
            // The best model is one that is stored already, and then a short one.
            let rank = |index: usize| (self.numbers[index].is_none(), self.stems[index].text.len());
            if *count == 0 || rank(index) < rank(*model) {
                *model = index;
            }
            present.extend((*count == 0).then_some(stem.class));
            *count = count.saturating_add(stem.count);
        }
        if present.len() > max_classes {
            present
                .shared_sort_by_key(|&class| (Reverse(self.counts[usize::from(class)].0), class));
        }
        let mut bytes = Vec::new();
        for (place, class) in present.into_iter().enumerate() {
            let (count, index) = core::mem::take(&mut self.counts[usize::from(class)]);
            if place < max_classes && self.numbers[index].is_none() {
                self.numbers[index] = u16::try_from(self.models.len()).ok();
                self.models
                    .extend(self.numbers[index].map(|_| &self.stems[index]));
            }
            if let Some(model) = self.numbers[index].filter(|_| place < max_classes) {
                bytes.extend(
                    Tally {
                        class,
                        count,
                        model,
                    }
                    .to_bytes(),
                );
            }
        }
        bytes
    }
}
