import pickle

import fst_build

GRAMMAR = '[{pää} | {sun} "<cmp>":0 %+:0 {hat}] "<n>":0 ("<pl>":t)'


def test_a_reading_has_its_lemma_members_and_parts_after_pickling_too():
    [found] = fst_build.compile_string(GRAMMAR, "regex").analyze("sunhatt")
    for reading in (found, pickle.loads(pickle.dumps(found))):
        assert (reading.lemma, reading.members) == ("sunhat", ["sun", "hat"])
        assert reading.parts[:3] == [("text", "sun"), ("tag", "<cmp>"), ("text", "+hat")]


def test_tagging_gives_places_in_characters_and_the_treebanks_terms(tmp_path):
    treebank = tmp_path / "t.conllu"
    treebank.write_text("1\tpäät\tpää\tNOUN\t_\tNumber=Plur\t_\t_\t_\t_\n", encoding="utf-8")
    grammar = fst_build.compile_string(GRAMMAR, "regex", train=treebank)
    word = grammar.tag("pää päät")[1]
    assert (word.start, word.end, word.pos, word.features) == (4, 8, "NOUN", {"Number": "Plur"})
    assert grammar.lemmatize("päät!") == ["pää", "!"]


def test_tagging_says_where_it_was_cut():
    grammar = fst_build.compile_string("a [b:0 | c:0]* | x", "regex")
    assert [word.is_cut for word in grammar.tag("x a")] == [False, True]
