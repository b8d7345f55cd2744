//! A C interface to `.tables` files.
//!
//! All text is UTF-8 and ends in a NUL. A function that fails gives NULL, and `fstb_error` then
//! says why. No panic gets out.

use std::cell::RefCell;
use std::ffi::{CStr, CString, c_char};
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr::null_mut;
use std::sync::{Arc, Mutex, PoisonError};

use fst_runtime::{Inflection, Inflector, Morphology, Readings, Speller, Suggestions, Words};

/// An open grammar. Any number of threads may use it at once.
pub struct FstbGrammar {
    // These three borrow from the bytes and the words, so they come first and are dropped first.
    morphology: Morphology<'static>,
    speller: Mutex<Speller<'static>>,
    inflector: Mutex<Inflector<'static>>,
    bytes: Arc<Vec<u8>>,
    _words: Option<Arc<Words>>,
}

/// One result. Its strings are never NULL, and live as long as its list.
#[repr(C)]
pub struct FstbResult {
    /// An analysis, a form, a word or a lemma, as the function says.
    pub text: *const c_char,
    /// The part of speech, if the function gives it and the word has one.
    pub pos: *const c_char,
    /// The features, as in `Case=Ine|Number=Sing`. Likewise.
    pub features: *const c_char,
    /// The weight of a reading, or the cost of a suggestion or a completion.
    pub weight: f32,
    /// From `fstb_tag` and `fstb_check`, the byte of the input at which the word begins.
    pub start: usize,
    /// And the byte after its last.
    pub end: usize,
    /// The analysis of a form, of a guess or of a tagged word.
    pub analysis: *const c_char,
    /// From `fstb_guess`, the known word that it inflects like.
    pub like: *const c_char,
    /// Whether the grammar lacks the word, so that this is a guess.
    pub is_guessed: bool,
}

/// A list of results, to be given to `fstb_results_free`. It doesn't depend on its grammar.
#[repr(C)]
pub struct FstbResults {
    /// The results, in order.
    pub items: *const FstbResult,
    /// How many there are.
    pub count: usize,
    /// Whether a limit was met, so that there may be more.
    pub is_cut: bool,
}

/// What a pointer to [`FstbResults`] really points to.
#[repr(C)]
struct OwnedResults {
    view: FstbResults,
    items: Vec<FstbResult>,
    strings: Vec<CString>,
}

impl OwnedResults {
    fn new(is_cut: bool) -> Self {
        OwnedResults {
            view: FstbResults {
                items: null_mut(),
                count: 0,
                is_cut,
            },
            items: vec![],
            strings: vec![],
        }
    }

    fn keep(&mut self, text: &str) -> *const c_char {
        self.strings.push(c_string(text));
        self.strings[self.strings.len() - 1].as_ptr()
    }

    /// Gives the last result its analysis and the word that it is like.
    fn explain(&mut self, texts: [&str; 2], is_guessed: bool) {
        let [analysis, like] = texts.map(|text| self.keep(text));
        if let Some(last) = self.items.last_mut() {
            (last.analysis, last.like, last.is_guessed) = (analysis, like, is_guessed);
        }
    }

    /// Adds `text` with the part of speech and the features of `analysis`.
    fn push_described(
        &mut self,
        morphology: &Morphology<'_>,
        text: &str,
        analysis: &str,
        weight: f32,
    ) {
        let pos = morphology.pos(analysis).unwrap_or_default();
        self.push([text, pos, &morphology.features(analysis)], weight, 0..0);
    }

    fn of_inflections(morphology: &Morphology<'_>, forms: &[Inflection], is_cut: bool) -> Self {
        let mut results = OwnedResults::new(is_cut);
        for form in forms {
            results.push_described(morphology, form.form(), form.analysis(), form.weight());
            results.explain([form.analysis(), ""], form.is_guessed());
        }
        results
    }

    fn push(&mut self, texts: [&str; 3], weight: f32, range: Range<usize>) {
        let [text, pos, features] = texts.map(|text| self.keep(text));
        self.items.push(FstbResult {
            text,
            pos,
            features,
            weight,
            start: range.start,
            end: range.end,
            analysis: c"".as_ptr(),
            like: c"".as_ptr(),
            is_guessed: false,
        });
    }

    fn of_readings(readings: &Readings<()>) -> Self {
        let mut results = OwnedResults::new(readings.is_cut());
        for reading in readings {
            results.push([reading.as_str(), "", ""], reading.weight(), 0..0);
        }
        results
    }

    fn of_suggestions(suggestions: &Suggestions) -> Self {
        let mut results = OwnedResults::new(suggestions.is_cut());
        for suggestion in suggestions {
            results.push([suggestion.as_str(), "", ""], suggestion.cost(), 0..0);
        }
        results
    }
}

thread_local! {
    static ERROR: RefCell<CString> = RefCell::default();
}

/// C can't hold a NUL in a string, so it becomes the replacement character.
fn c_string(text: &str) -> CString {
    CString::new(text.replace('\0', "\u{fffd}")).unwrap_or_default()
}

/// Hands the result of `work` to C, or else NULL.
fn guarded<T>(work: impl FnOnce() -> Result<T, String>) -> *mut T {
    let outcome = catch_unwind(AssertUnwindSafe(work));
    match outcome.unwrap_or_else(|_| Err("an internal error; please report it".into())) {
        Ok(value) => Box::into_raw(Box::new(value)),
        Err(message) => {
            _ = ERROR.try_with(|error| error.replace(c_string(&message)));
            null_mut()
        }
    }
}

/// # Safety
/// `text` is NULL or ends in a NUL.
unsafe fn utf_8<'a>(text: *const c_char) -> Result<&'a str, String> {
    if text.is_null() {
        return Err("the text is NULL".into());
    }
    // SAFETY: the caller's promise.
    let text = unsafe { CStr::from_ptr(text) };
    text.to_str()
        .map_err(|error| format!("the text is not UTF-8 at byte {}", error.valid_up_to()))
}

fn open(bytes: Vec<u8>) -> Result<FstbGrammar, String> {
    // SAFETY: the buffer stays where it is when the vector moves, is never changed, and outlives
    // the fields that borrow it. No result keeps a reference to it.
    let lasting = unsafe { std::slice::from_raw_parts(bytes.as_ptr(), bytes.len()) };
    let morphology = Morphology::from_bytes(lasting).map_err(|error| error.to_string())?;
    Ok(FstbGrammar::new(morphology, Arc::new(bytes), None))
}

impl FstbGrammar {
    fn new(
        morphology: Morphology<'static>,
        bytes: Arc<Vec<u8>>,
        words: Option<Arc<Words>>,
    ) -> Self {
        FstbGrammar {
            morphology,
            speller: Mutex::new(morphology.speller()),
            inflector: Mutex::new(morphology.inflector()),
            bytes,
            _words: words,
        }
    }

    fn with_inflector<T>(&self, work: impl FnOnce(&mut Inflector<'static>) -> T) -> T {
        work(
            &mut self
                .inflector
                .lock()
                .unwrap_or_else(PoisonError::into_inner),
        )
    }

    fn with_speller<T>(&self, work: impl FnOnce(&mut Speller<'static>) -> T) -> T {
        work(&mut self.speller.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

/// # Safety
/// `grammar` is NULL or open, and `text` is NULL or ends in a NUL.
unsafe fn answer(
    grammar: *const FstbGrammar,
    text: *const c_char,
    work: impl FnOnce(&FstbGrammar, &str) -> OwnedResults,
) -> *mut FstbResults {
    // SAFETY: the caller's promise.
    unsafe { try_answer(grammar, text, |grammar, text| Ok(work(grammar, text))) }
}

/// # Safety
/// As for [`answer`].
unsafe fn try_answer(
    grammar: *const FstbGrammar,
    text: *const c_char,
    work: impl FnOnce(&FstbGrammar, &str) -> Result<OwnedResults, String>,
) -> *mut FstbResults {
    let owned = guarded(|| {
        // SAFETY: the caller's promise.
        let (grammar, text) =
            unsafe { (grammar.as_ref().ok_or("the grammar is NULL")?, utf_8(text)?) };
        let mut results = work(grammar, text)?;
        (results.view.items, results.view.count) = (results.items.as_ptr(), results.items.len());
        Ok(results)
    });
    owned.cast()
}

/// Why the last call that failed on this thread did so. It lasts until another one fails.
#[unsafe(no_mangle)]
pub extern "C" fn fstb_error() -> *const c_char {
    ERROR
        .try_with(|error| error.borrow().as_ptr())
        .unwrap_or(c"".as_ptr())
}

/// Opens the `.tables` file at `path`.
///
/// # Safety
/// `path` is NULL or ends in a NUL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fstb_open(path: *const c_char) -> *mut FstbGrammar {
    guarded(|| {
        // SAFETY: the caller's promise.
        let path = unsafe { utf_8(path) }?;
        open(std::fs::read(path).map_err(|error| format!("cannot read `{path}`: {error}"))?)
    })
}

/// Opens a copy of the `length` bytes of a `.tables` file.
///
/// # Safety
/// `bytes` is NULL or has that many.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fstb_open_bytes(bytes: *const u8, length: usize) -> *mut FstbGrammar {
    guarded(|| {
        if bytes.is_null() {
            return Err("the bytes are NULL".into());
        }
        // SAFETY: the caller's promise.
        open(unsafe { std::slice::from_raw_parts(bytes, length) }.to_vec())
    })
}

/// Closes `grammar`.
///
/// # Safety
/// It is NULL or open, and is not used again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fstb_close(grammar: *mut FstbGrammar) {
    if !grammar.is_null() {
        // SAFETY: `guarded` boxed it.
        drop(unsafe { Box::from_raw(grammar) });
    }
}

/// Frees `results`.
///
/// # Safety
/// They are NULL or from a function here, and are not used again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fstb_results_free(results: *mut FstbResults) {
    if !results.is_null() {
        // SAFETY: `answer` boxed an `OwnedResults`, whose first field this is.
        drop(unsafe { Box::from_raw(results.cast::<OwnedResults>()) });
    }
}

/// The analyses of `word`, lightest first.
///
/// # Safety
/// `grammar` is NULL or open, and `word` is NULL or ends in a NUL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fstb_analyze(
    grammar: *const FstbGrammar,
    word: *const c_char,
) -> *mut FstbResults {
    let work = |grammar: &FstbGrammar, word: &str| {
        OwnedResults::of_readings(&grammar.morphology.analyze(word))
    };
    // SAFETY: the caller's promise.
    unsafe { answer(grammar, word, work) }
}

/// The forms of `analysis`, lightest first.
///
/// # Safety
/// `grammar` is NULL or open, and `analysis` is NULL or ends in a NUL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fstb_generate(
    grammar: *const FstbGrammar,
    analysis: *const c_char,
) -> *mut FstbResults {
    let work = |grammar: &FstbGrammar, analysis: &str| {
        OwnedResults::of_readings(&grammar.morphology.generate(analysis))
    };
    // SAFETY: the caller's promise.
    unsafe { answer(grammar, analysis, work) }
}

/// The lemma of each word and each mark of punctuation in `text`. The words of a contraction have the
/// same `start` and `end`.
///
/// # Safety
/// `grammar` is NULL or open, and `text` is NULL or ends in a NUL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fstb_tag(
    grammar: *const FstbGrammar,
    text: *const c_char,
) -> *mut FstbResults {
    let work = |grammar: &FstbGrammar, text: &str| {
        let mut results = OwnedResults::new(false);
        for word in grammar.morphology.tag(text) {
            results.push(
                [
                    word.lemma(),
                    word.pos().unwrap_or_default(),
                    word.features(),
                ],
                0.0,
                word.range(),
            );
            results.explain([word.reading().unwrap_or_default(), ""], word.is_guessed());
        }
        results
    };
    // SAFETY: the caller's promise.
    unsafe { answer(grammar, text, work) }
}

/// The misspelt words of `text`.
///
/// # Safety
/// `grammar` is NULL or open, and `text` is NULL or ends in a NUL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fstb_check(
    grammar: *const FstbGrammar,
    text: *const c_char,
) -> *mut FstbResults {
    let work = |grammar: &FstbGrammar, text: &str| {
        let mut results = OwnedResults::new(false);
        for range in grammar.with_speller(|speller| speller.misspellings(text)) {
            results.push([&text[range.clone()], "", ""], 0.0, range);
        }
        results
    };
    // SAFETY: the caller's promise.
    unsafe { answer(grammar, text, work) }
}

/// The `count` likeliest corrections of `word`.
///
/// # Safety
/// `grammar` is NULL or open, and `word` is NULL or ends in a NUL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fstb_suggest(
    grammar: *const FstbGrammar,
    word: *const c_char,
    count: usize,
) -> *mut FstbResults {
    let work = |grammar: &FstbGrammar, word: &str| {
        OwnedResults::of_suggestions(&grammar.with_speller(|speller| speller.suggest(word, count)))
    };
    // SAFETY: the caller's promise.
    unsafe { answer(grammar, word, work) }
}

/// The `count` likeliest words that begin with `prefix`.
///
/// # Safety
/// `grammar` is NULL or open, and `prefix` is NULL or ends in a NUL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fstb_complete(
    grammar: *const FstbGrammar,
    prefix: *const c_char,
    count: usize,
) -> *mut FstbResults {
    let work = |grammar: &FstbGrammar, prefix: &str| {
        OwnedResults::of_suggestions(
            &grammar.with_speller(|speller| speller.complete(prefix, count)),
        )
    };
    // SAFETY: the caller's promise.
    unsafe { answer(grammar, prefix, work) }
}

/// One result: the lemma of `analysis`, with its part of speech and its features.
///
/// # Safety
/// `grammar` is NULL or open, and `analysis` is NULL or ends in a NUL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fstb_describe(
    grammar: *const FstbGrammar,
    analysis: *const c_char,
) -> *mut FstbResults {
    let work = |grammar: &FstbGrammar, analysis: &str| {
        let (morphology, mut results) = (&grammar.morphology, OwnedResults::new(false));
        results.push_described(morphology, &morphology.lemma(analysis), analysis, 0.0);
        results.explain([analysis, ""], false);
        results
    };
    // SAFETY: the caller's promise.
    unsafe { answer(grammar, analysis, work) }
}

/// The forms of `lemma`, each with its analysis, its part of speech and its features.
///
/// # Safety
/// `grammar` is NULL or open, and `lemma` is NULL or ends in a NUL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fstb_paradigm(
    grammar: *const FstbGrammar,
    lemma: *const c_char,
) -> *mut FstbResults {
    let work = |grammar: &FstbGrammar, lemma: &str| {
        let paradigm = grammar.morphology.paradigm(lemma);
        OwnedResults::of_inflections(&grammar.morphology, &paradigm, paradigm.is_cut())
    };
    // SAFETY: the caller's promise.
    unsafe { answer(grammar, lemma, work) }
}

/// The likeliest lemmas of `word` by analogy. The weight is the cost. It fails for a grammar without `--guess`.
///
/// # Safety
/// `grammar` is NULL or open, and `word` is NULL or ends in a NUL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fstb_guess(
    grammar: *const FstbGrammar,
    word: *const c_char,
) -> *mut FstbResults {
    let work = |grammar: &FstbGrammar, word: &str| {
        let mut results = OwnedResults::new(false);
        let guesses = grammar.with_inflector(|inflector| inflector.guess(word));
        for guess in guesses.map_err(|error| error.to_string())? {
            results.push_described(
                &grammar.morphology,
                guess.lemma(),
                guess.analysis(),
                guess.cost(),
            );
            results.explain([guess.analysis(), guess.like()], true);
        }
        Ok(results)
    };
    // SAFETY: the caller's promise.
    unsafe { try_answer(grammar, word, work) }
}

/// The forms of `word` that have `features`, such as `NOUN|Case=Dat|Number=Plur`, best first. It fails if a
/// feature doesn't exist.
///
/// # Safety
/// `grammar` is NULL or open, and each text is NULL or ends in a NUL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fstb_reinflect(
    grammar: *const FstbGrammar,
    word: *const c_char,
    features: *const c_char,
) -> *mut FstbResults {
    let work = |grammar: &FstbGrammar, word: &str| {
        // SAFETY: the caller's promise.
        let features = unsafe { utf_8(features) }?;
        let forms = grammar.with_inflector(|inflector| inflector.reinflect(word, features));
        let forms = forms.map_err(|error| error.to_string())?;
        Ok(OwnedResults::of_inflections(
            &grammar.morphology,
            &forms,
            forms.is_cut(),
        ))
    };
    // SAFETY: the caller's promise.
    unsafe { try_answer(grammar, word, work) }
}

/// Opens a grammar that is `grammar` with `count` more words. Each inflects like the word at its place in `likes`,
/// or has just the one form if that is empty. The two grammars may be closed in any order.
///
/// # Safety
/// `grammar` is NULL or open. Each list is NULL or has `count` texts, which are NULL or end in a NUL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fstb_with_words(
    grammar: *const FstbGrammar,
    words: *const *const c_char,
    likes: *const *const c_char,
    count: usize,
) -> *mut FstbGrammar {
    guarded(|| {
        // SAFETY: the caller's promise.
        let grammar = unsafe { grammar.as_ref() }.ok_or("the grammar is NULL")?;
        if words.is_null() || likes.is_null() {
            return Err("a list is NULL".into());
        }
        // SAFETY: the caller's promise.
        let row = |index| unsafe { Ok((utf_8(*words.add(index))?, utf_8(*likes.add(index))?)) };
        let rows: Vec<_> = (0..count).map(row).collect::<Result<_, String>>()?;
        let words = grammar.morphology.words(rows);
        let words = Arc::new(words.map_err(|error| format!("at index {}: {error}", error.row()))?);
        // SAFETY: the words stay where they are, are never changed, and outlive the fields that borrow them. They
        // take the place of the first grammar's words, and its bytes are shared.
        let lasting = unsafe { &*Arc::as_ptr(&words) };
        Ok(FstbGrammar::new(
            grammar.morphology.with_words(lasting),
            grammar.bytes.clone(),
            Some(words),
        ))
    })
}
