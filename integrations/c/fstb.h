/* Generated from src/lib.rs: `BLESS=1 cargo test` writes it again. */

#ifndef FSTB_H
#define FSTB_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/**
 * An open grammar. Any number of threads may use it at once.
 */
typedef struct FstbGrammar FstbGrammar;

/**
 * One result. Its strings are never NULL, and live as long as its list.
 */
typedef struct FstbResult {
  /**
   * An analysis, a form, a word or a lemma, as the function says.
   */
  const char *text;
  /**
   * The part of speech, if the function gives it and the word has one.
   */
  const char *pos;
  /**
   * The features, as in `Case=Ine|Number=Sing`. Likewise.
   */
  const char *features;
  /**
   * The weight of a reading, or the cost of a suggestion or a completion.
   */
  float weight;
  /**
   * From `fstb_tag` and `fstb_check`, the byte of the input at which the word begins.
   */
  size_t start;
  /**
   * And the byte after its last.
   */
  size_t end;
  /**
   * The analysis of a form, of a guess or of a tagged word.
   */
  const char *analysis;
  /**
   * From `fstb_guess`, the known word that it inflects like.
   */
  const char *like;
  /**
   * Whether the grammar lacks the word, so that this is a guess.
   */
  bool is_guessed;
} FstbResult;

/**
 * A list of results, to be given to `fstb_results_free`. It doesn't depend on its grammar.
 */
typedef struct FstbResults {
  /**
   * The results, in order.
   */
  const struct FstbResult *items;
  /**
   * How many there are.
   */
  size_t count;
  /**
   * Whether a limit was met, so that there may be more.
   */
  bool is_cut;
} FstbResults;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * Why the last call that failed on this thread did so. It lasts until another one fails.
 */
const char *fstb_error(void);

/**
 * Opens the `.tables` file at `path`.
 *
 * # Safety
 * `path` is NULL or ends in a NUL.
 */
struct FstbGrammar *fstb_open(const char *path);

/**
 * Opens a copy of the `length` bytes of a `.tables` file.
 *
 * # Safety
 * `bytes` is NULL or has that many.
 */
struct FstbGrammar *fstb_open_bytes(const uint8_t *bytes, size_t length);

/**
 * Closes `grammar`.
 *
 * # Safety
 * It is NULL or open, and is not used again.
 */
void fstb_close(struct FstbGrammar *grammar);

/**
 * Frees `results`.
 *
 * # Safety
 * They are NULL or from a function here, and are not used again.
 */
void fstb_results_free(struct FstbResults *results);

/**
 * The analyses of `word`, lightest first.
 *
 * # Safety
 * `grammar` is NULL or open, and `word` is NULL or ends in a NUL.
 */
struct FstbResults *fstb_analyze(const struct FstbGrammar *grammar, const char *word);

/**
 * The forms of `analysis`, lightest first.
 *
 * # Safety
 * `grammar` is NULL or open, and `analysis` is NULL or ends in a NUL.
 */
struct FstbResults *fstb_generate(const struct FstbGrammar *grammar, const char *analysis);

/**
 * The lemma of each word and each mark of punctuation in `text`. The words of a contraction have the
 * same `start` and `end`.
 *
 * # Safety
 * `grammar` is NULL or open, and `text` is NULL or ends in a NUL.
 */
struct FstbResults *fstb_tag(const struct FstbGrammar *grammar,
                             const char *text);

/**
 * The misspelt words of `text`.
 *
 * # Safety
 * `grammar` is NULL or open, and `text` is NULL or ends in a NUL.
 */
struct FstbResults *fstb_check(const struct FstbGrammar *grammar, const char *text);

/**
 * The `count` likeliest corrections of `word`.
 *
 * # Safety
 * `grammar` is NULL or open, and `word` is NULL or ends in a NUL.
 */
struct FstbResults *fstb_suggest(const struct FstbGrammar *grammar, const char *word, size_t count);

/**
 * The `count` likeliest words that begin with `prefix`.
 *
 * # Safety
 * `grammar` is NULL or open, and `prefix` is NULL or ends in a NUL.
 */
struct FstbResults *fstb_complete(const struct FstbGrammar *grammar,
                                  const char *prefix,
                                  size_t count);

/**
 * One result: the lemma of `analysis`, with its part of speech and its features.
 *
 * # Safety
 * `grammar` is NULL or open, and `analysis` is NULL or ends in a NUL.
 */
struct FstbResults *fstb_describe(const struct FstbGrammar *grammar, const char *analysis);

/**
 * The forms of `lemma`, each with its analysis, its part of speech and its features.
 *
 * # Safety
 * `grammar` is NULL or open, and `lemma` is NULL or ends in a NUL.
 */
struct FstbResults *fstb_paradigm(const struct FstbGrammar *grammar, const char *lemma);

/**
 * The likeliest lemmas of `word` by analogy. The weight is the cost. It fails for a grammar without `--guess`.
 *
 * # Safety
 * `grammar` is NULL or open, and `word` is NULL or ends in a NUL.
 */
struct FstbResults *fstb_guess(const struct FstbGrammar *grammar,
                               const char *word);

/**
 * The forms of `word` that have `features`, such as `NOUN|Case=Dat|Number=Plur`, best first. It fails if a
 * feature doesn't exist.
 *
 * # Safety
 * `grammar` is NULL or open, and each text is NULL or ends in a NUL.
 */
struct FstbResults *fstb_reinflect(const struct FstbGrammar *grammar,
                                   const char *word,
                                   const char *features);

/**
 * Opens a grammar that is `grammar` with `count` more words. Each inflects like the word at its place in `likes`,
 * or has just the one form if that is empty. The two grammars may be closed in any order.
 *
 * # Safety
 * `grammar` is NULL or open. Each list is NULL or has `count` texts, which are NULL or end in a NUL.
 */
struct FstbGrammar *fstb_with_words(const struct FstbGrammar *grammar,
                                    const char *const *words,
                                    const char *const *likes,
                                    size_t count);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* FSTB_H */
