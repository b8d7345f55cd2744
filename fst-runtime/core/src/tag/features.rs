//! The features by which a word's reading, and then its part of speech and its features, are chosen.
//!
//! A model holds weights by the hashes of these, so they are part of the file format: a feature may be
//! added with a new number, and none may change.
//!
//! A reading's *class* is its first tag, and its *signature* all its tags. A word's *ambiguity class* is
//! the set of the classes of its readings.
//!
//! A function whose name ends in `_alone` gives the features that no neighbour changes.

use alloc::vec::Vec;

use super::key::{Key, Kind, NO_READING, NOTHING, mix};
use super::parser::Tails;
use super::word::{Candidate, Word, has_only_capitals};
use crate::lexicon::sentences::SHORT_WORD;

/// Stands beside 0 and 1 for whether the headword has a capital, where a word has no reading.
const NO_HEADWORD: Key = 2;

/// What was decided for the word before.
#[derive(Clone, Copy, Default)]
pub struct Context {
    pub(crate) signature: Key,
    pub(crate) class: Key,
    pub(crate) last_tag: Key,
    pub(crate) pos: Key,
}

/// What is known of the words around one. Beyond the ends of the sentence, each key is [`NOTHING`].
#[derive(Clone, Copy, Default)]
pub(crate) struct Neighbours {
    pub before: Context,
    pub previous_form: Key,
    pub previous_shape: Key,
    pub next_form: Key,
    pub next_classes: Key,
    pub next_signature: Key,
    pub next_shape: Key,
}

impl Neighbours {
    pub fn new(previous: Option<&Word>, next: Option<&Word>, before: Context) -> Neighbours {
        let signature = |word: &Word| {
            let first = word.readings.first();
            first.map_or(NO_READING, |first| first.signature)
        };
        Neighbours {
            before,
            previous_form: previous.map_or(NOTHING, |word| word.key),
            previous_shape: previous.map_or(NOTHING, |word| word.shape),
            next_form: next.map_or(NOTHING, |word| word.key),
            next_classes: next.map_or(NOTHING, |word| word.classes),
            next_signature: next.map_or(NOTHING, signature),
            next_shape: next.map_or(NOTHING, |word| word.shape),
        }
    }

    /// Whether the capitals of `word` are likely due to its place: in a headline, or as a short word at
    /// the start of a sentence, which is mostly an article or a pronoun.
    pub fn explain_capitals(&self, word: &Word) -> bool {
        let is_headline = has_only_capitals(word.shape)
            && [self.previous_shape, self.next_shape]
                .into_iter()
                .any(has_only_capitals);
        let is_first = self.previous_form == NOTHING && self.next_form != NOTHING;
        is_headline || (is_first && word.form().chars().nth(SHORT_WORD).is_none())
    }

    /// The shape of `word`, with whether it begins the sentence, where a capital says less.
    pub fn shape(&self, word: &Word) -> Key {
        mix(word.shape, Key::from(self.previous_form == NOTHING))
    }
}

/// The features of one reading of a word, by their numbers in a model.
#[derive(Clone, Copy)]
enum OfReading {
    LemmaAndClass = 1,
    FormAndSignature = 2,
    AmbiguityClassAndClass = 3,
    Suffix3AndSignature = 4,
    ShapeAndClass = 5,
    StrippedLength = 6,
    PreviousSignatureAndClass = 7,
    PreviousClassAndClass = 8,
    PreviousLastTagAndSignature = 9,
    PreviousFormAndClass = 10,
    NextFormAndClass = 11,
    NextAmbiguityClassAndClass = 12,
    NextAmbiguityClassAndLastTag = 13,
    NextSignatureAndLastTag = 14,
    NextShapeAndLastTag = 15,
    NextShapeAndClass = 16,
}

impl OfReading {
    #[inline(always)]
    fn of(self, value: Key) -> Key {
        Kind::Reading.numbered(self as Key, value)
    }
}

// The numbers of the features of each tag of a reading.
const TAG: Key = 1;
const TAG_AND_PREVIOUS_LAST_TAG: Key = 2;

/// Adds the features of one `reading` of `word` to `out`, but for those [of its tags](of_tags).
pub(crate) fn of_reading_alone(word: &Word, reading: &Candidate, out: &mut Vec<Key>) {
    let (class, signature) = (reading.class, reading.signature);
    let stripped = word.form.len().wrapping_sub(reading.lemma.len()) as Key;
    out.extend([
        Kind::Headword.of(reading.lemma_key),
        OfReading::LemmaAndClass.of(mix(reading.lemma_key, class)),
        OfReading::FormAndSignature.of(mix(word.key, signature)),
        OfReading::AmbiguityClassAndClass.of(mix(word.classes, class)),
        OfReading::Suffix3AndSignature.of(mix(word.endings[2], signature)),
        OfReading::StrippedLength.of(stripped),
    ]);
}

/// Adds the features of any reading that has this `signature`, which is that of `tags`.
pub(super) fn of_tags(signature: Key, tags: &[Key], out: &mut Vec<Key>) {
    out.push(Kind::Signature.of(signature));
    let of_tag = |&tag: &Key| Kind::ReadingTag.numbered(TAG, tag);
    out.extend(tags.iter().map(of_tag));
}

/// Adds the features that the words `around` give to each reading of `word` that has this `class`.
pub(crate) fn of_class_in_context(
    word: &Word,
    class: Key,
    around: &Neighbours,
    out: &mut Vec<Key>,
) {
    out.extend([
        OfReading::ShapeAndClass.of(mix(around.shape(word), class)),
        OfReading::PreviousSignatureAndClass.of(mix(around.before.signature, class)),
        OfReading::PreviousClassAndClass.of(mix(around.before.class, class)),
        OfReading::PreviousFormAndClass.of(mix(around.previous_form, class)),
        OfReading::NextFormAndClass.of(mix(around.next_form, class)),
        OfReading::NextAmbiguityClassAndClass.of(mix(around.next_classes, class)),
        OfReading::NextShapeAndClass.of(mix(around.next_shape, class)),
    ]);
}

/// Adds the other features that the words `around` give to a `reading` that has these `tags`.
pub(crate) fn of_reading_in_context(
    reading: &Candidate,
    tags: &[Key],
    around: &Neighbours,
    out: &mut Vec<Key>,
) {
    let (last, previous) = (tags.last().copied().unwrap_or(0), around.before.last_tag);
    out.extend([
        OfReading::PreviousLastTagAndSignature.of(mix(previous, reading.signature)),
        OfReading::NextAmbiguityClassAndLastTag.of(mix(around.next_classes, last)),
        OfReading::NextSignatureAndLastTag.of(mix(around.next_signature, last)),
        OfReading::NextShapeAndLastTag.of(mix(around.next_shape, last)),
    ]);
    let of_tag =
        |&tag: &Key| Kind::ReadingTag.numbered(TAG_AND_PREVIOUS_LAST_TAG, mix(tag, previous));
    out.extend(tags.iter().map(of_tag));
}

/// The features of a word whose reading is chosen, by their numbers in a model.
#[derive(Clone, Copy)]
enum OfWord {
    Bias = 1,
    Form = 2,
    Suffix1 = 3,
    Suffix2 = 4,
    Suffix3 = 5,
    Suffix4 = 6,
    Prefix = 7,
    Shape = 8,
    AmbiguityClass = 9,
    Signature = 10,
    LemmaAndClass = 11,
    Lemma = 12,
    ClassAndSuffix2 = 13,
    AllSignatures = 14,
    PreviousPos = 15,
    NextAmbiguityClass = 16,
    NextShapeAndClass = 17,
    PreviousPosAndClass = 18,
    NextAmbiguityClassAndClass = 19,
    NextAmbiguityClassAndForm = 20,
    Suffix5 = 21,
    ClassAndSuffix3 = 22,
    NextShapeAndSignature = 23,
    PreviousPosAndForm = 24,
    ShapeAndClass = 25,
    ShapeTrigram = 26,
    NextAmbiguityClassAndSignature = 27,
    NextAmbiguityClassAndLemma = 28,
}

impl OfWord {
    #[inline(always)]
    fn of(self, value: Key) -> Key {
        Kind::Word.numbered(self as Key, value)
    }
}

/// The class, the signature and the lemma of `reading`, unless it is a catch-all.
fn known_keys(reading: Option<&Candidate>) -> [Key; 3] {
    let known = reading.filter(|reading| !reading.is_catch_all);
    known.map_or([NOTHING; 3], |known| {
        [known.class, known.signature, known.lemma_key]
    })
}

/// Adds the features for the part of speech and the treebank's features, once the `reading` is chosen.
/// This and the next two functions leave out those of any [`Group`].
pub(crate) fn of_word_alone(word: &Word, reading: Option<&Candidate>, out: &mut Vec<Key>) {
    let [class, _, lemma] = known_keys(reading);
    let signatures = word.readings.iter().map(|reading| reading.signature);
    let is_capitalised = |reading| word.headword(reading).starts_with(char::is_uppercase);
    out.extend([
        OfWord::Form.of(word.key),
        OfWord::Suffix1.of(word.endings[0]),
        OfWord::Suffix2.of(word.endings[1]),
        OfWord::Suffix3.of(word.endings[2]),
        OfWord::Suffix4.of(word.endings[3]),
        OfWord::Suffix5.of(word.endings[4]),
        OfWord::Prefix.of(word.beginning),
        OfWord::AmbiguityClass.of(word.classes),
        OfWord::LemmaAndClass.of(mix(lemma, class)),
        OfWord::Lemma.of(lemma),
        OfWord::ClassAndSuffix2.of(mix(class, word.endings[1])),
        OfWord::ClassAndSuffix3.of(mix(class, word.endings[2])),
        OfWord::AllSignatures.of(signatures.fold(0, mix)),
        Kind::Word.of(reading.map(is_capitalised).map_or(NO_HEADWORD, Key::from)),
    ]);
}

/// Adds the features for the same that the words `around` give.
pub(crate) fn of_word_in_context(
    word: &Word,
    reading: Option<&Candidate>,
    around: &Neighbours,
    out: &mut Vec<Key>,
) {
    let [_, signature, lemma] = known_keys(reading);
    let shapes = mix(mix(around.previous_shape, word.shape), around.next_shape);
    out.extend([
        OfWord::ShapeTrigram.of(shapes),
        OfWord::PreviousPosAndForm.of(mix(around.before.pos, word.key)),
        OfWord::NextShapeAndSignature.of(mix(around.next_shape, signature)),
        OfWord::NextAmbiguityClassAndForm.of(mix(around.next_classes, word.key)),
        OfWord::NextAmbiguityClassAndSignature.of(mix(around.next_classes, signature)),
        OfWord::NextAmbiguityClassAndLemma.of(mix(around.next_classes, lemma)),
    ]);
}

/// The features of a word whose part of speech is chosen, by their numbers in a model.
#[derive(Clone, Copy)]
enum WithPos {
    Bias = 1,
    Signature = 2,
    Suffix2 = 3,
    Form = 4,
}

impl WithPos {
    #[inline(always)]
    fn of(self, value: Key, pos: Key) -> Key {
        Kind::WithPos.numbered(self as Key, mix(value, pos))
    }
}

/// Adds what the treebank's features depend on besides, once the part of speech is `pos`.
pub(crate) fn with_pos(word: &Word, pos: Key, out: &mut Vec<Key>) {
    out.extend([
        WithPos::Suffix2.of(word.endings[1], pos),
        WithPos::Form.of(word.key, pos),
    ]);
}

/// Some features for the part of speech and the treebank's features, given by all that they depend on. That
/// has few values, so many words share their sum.
#[derive(Clone, Copy)]
pub(super) enum Group<'w> {
    /// Those of a reading's tags.
    Tags(Option<&'w Candidate>),
    /// The same, once the part of speech is chosen.
    TagsAndPos(Option<&'w Candidate>, Key),
    /// Those of the part of speech before, with the word's class and shape.
    Previous { pos: Key, class: Key, shape: Key },
    /// Those of the next word's shape and ambiguity class, with this word's class.
    Next {
        shape: Key,
        classes: Key,
        class: Key,
    },
    /// Those of a feature that the word has been given. `so_far` is a hash of all that it has.
    Earlier { pos: Key, class: usize, so_far: Key },
}

impl Group<'_> {
    /// Those that the words `around` give to `word` with this `reading`.
    #[inline]
    pub fn in_context(word: &Word, reading: Option<&Candidate>, around: &Neighbours) -> [Self; 2] {
        let [class, ..] = known_keys(reading);
        [
            Group::Previous {
                pos: around.before.pos,
                class,
                shape: around.shape(word),
            },
            Group::Next {
                shape: around.next_shape,
                classes: around.next_classes,
                class,
            },
        ]
    }

    /// What tells it from any other. A part of speech or a shape leaves a byte free for the variant.
    #[inline]
    pub fn id(self) -> [Key; 3] {
        let tail = |reading: Option<&Candidate>| reading.map_or([0, 0], |own| [1, own.tail]);
        let (variant, small, [second, third]) = match self {
            Group::Tags(reading) => (0, 0, tail(reading)),
            Group::TagsAndPos(reading, pos) => (1, pos, tail(reading)),
            Group::Previous { pos, class, shape } => (2, pos, [class, shape]),
            Group::Next {
                shape,
                classes,
                class,
            } => (3, shape, [classes, class]),
            Group::Earlier { pos, class, so_far } => (4, pos, [class as Key, so_far]),
        };
        [small << u8::BITS | variant, second, third]
    }

    /// Adds its features to `out`.
    pub fn add_keys(self, tails: &Tails, out: &mut Vec<Key>) {
        let tags_of = |reading: Option<&Candidate>| {
            reading.map_or((NOTHING, &[][..]), |own| (own.signature, tails.tags(own)))
        };
        match self {
            Group::Tags(reading) => {
                let (signature, tags) = tags_of(reading);
                out.extend([OfWord::Bias.of(0), OfWord::Signature.of(signature)]);
                for &tag in tags {
                    Kind::WordTag.add([tag, mix(tag, tags[0])], out);
                }
            }
            Group::TagsAndPos(reading, pos) => {
                let (signature, tags) = tags_of(reading);
                out.extend([
                    WithPos::Bias.of(0, pos),
                    WithPos::Signature.of(signature, pos),
                ]);
                for &tag in tags {
                    out.push(Kind::WithPos.of(mix(tag, pos)));
                }
            }
            Group::Previous { pos, class, shape } => out.extend([
                OfWord::Shape.of(shape),
                OfWord::ShapeAndClass.of(mix(shape, class)),
                OfWord::PreviousPos.of(pos),
                OfWord::PreviousPosAndClass.of(mix(pos, class)),
            ]),
            Group::Next {
                shape,
                classes,
                class,
            } => out.extend([
                OfWord::NextShapeAndClass.of(mix(shape, class)),
                OfWord::NextAmbiguityClass.of(classes),
                OfWord::NextAmbiguityClassAndClass.of(mix(classes, class)),
            ]),
            Group::Earlier { pos, class, so_far } => {
                Kind::Earlier.add([mix(pos, class as Key), so_far], out);
            }
        }
    }
}
