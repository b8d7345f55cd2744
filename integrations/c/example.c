/* Calls every function, on the grammar at argv[1]: fst-runtime/core/sample/plural.tables. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "fstb.h"

static void require(bool holds, const char *what) {
    if (!holds) {
        fprintf(stderr, "wrong: %s (%s)\n", what, fstb_error());
        exit(1);
    }
}

/* Checks the last of `count` results, and frees them. */
static void expect(FstbResults *results, size_t count, const char *text, size_t start) {
    require(results != NULL && results->count == count, text);
    const FstbResult *last = &results->items[count - 1];
    require(strcmp(last->text, text) == 0 && last->start == start && !results->is_cut, text);
    fstb_results_free(results);
}

int main(int argc, char **argv) {
    require(argc == 2, "usage: example G.tables");
    FstbGrammar *english = fstb_open(argv[1]);
    require(english != NULL, "open");

    expect(fstb_analyze(english, "cats"), 1, "cat<n><pl>", 0);
    expect(fstb_generate(english, "cat<n><pl>"), 1, "cats", 0);
    expect(fstb_tag(english, "cats, leaves"), 3, "leaf", 6);
    expect(fstb_check(english, "Cats, 2 catts"), 1, "catts", 8);
    expect(fstb_suggest(english, "catts", 1), 1, "cats", 0);
    expect(fstb_complete(english, "Ca", 2), 2, "Cats", 0);
    expect(fstb_describe(english, "leaf<n><pl>"), 1, "leaf", 0);
    expect(fstb_reinflect(english, "Leaf", "Number=Plur"), 1, "Leaves", 0);
    expect(fstb_paradigm(english, "cat"), 2, "cats", 0);
    require(!fstb_reinflect(english, "cat", "Numbr=Plur") && strstr(fstb_error(), "Number=Plur"), "a misspelt feature");

    /* This grammar was compiled without --guess. */
    require(!fstb_guess(english, "sheaves") && strstr(fstb_error(), "`guess`"), "no guesser");

    const char *words[] = {"sheaf", "Oslo"}, *likes[] = {"leaf", ""};
    FstbGrammar *larger = fstb_with_words(english, words, likes, 2);
    require(larger != NULL && !fstb_with_words(english, likes, words, 1), "own words");

    require(!fstb_analyze(english, "\xff") && strstr(fstb_error(), "UTF-8"), "bad text");
    require(!fstb_suggest(english, NULL, 1) && !fstb_tag(NULL, "cats"), "NULL");
    require(!fstb_open("no such file") && strstr(fstb_error(), "no such file"), "a missing file");
    require(!fstb_open_bytes((const uint8_t *)"junk", 4) && strstr(fstb_error(), "not a tables file"), "junk");

    FstbResults *kept = fstb_analyze(english, "cat");
    fstb_close(english);
    expect(kept, 1, "cat<n>", 0);
    expect(fstb_analyze(larger, "sheaves"), 1, "sheaf<n><pl>", 0);
    fstb_close(larger);
    fstb_close(NULL);
    fstb_results_free(NULL);
    puts("The C interface works.");
    return 0;
}
