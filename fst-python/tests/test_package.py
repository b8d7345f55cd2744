import doctest
import gc
import pickle
import shutil
import subprocess
import sys
import threading
import time
from pathlib import Path

import fst_build
import pytest

PACKAGE = Path(__file__).parent.parent


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    for name in ["finnish.lexd", "finnish.twol"]:
        shutil.copy(PACKAGE.parent / "tests/grammar" / name, tmp_path)
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def finnish():
    return fst_build.compile("finnish.lexd", Path("finnish.twol"))


def regex(text, **options):
    Path("g.regex").write_text(text, encoding="utf-8")
    return fst_build.compile("g.regex", **options)


def test_the_readme_is_true():
    outcome = doctest.testfile(str(PACKAGE / "README.md"), module_relative=False, encoding="utf-8")
    assert outcome.attempted > 5
    assert outcome.failed == 0


def test_offsets_count_characters(finnish):
    text = "😀 ä kaduissa, 𝒳"
    tokens = finnish.scan(text)
    assert all(text[token.start : token.end] == token.text for token in tokens)
    assert [token.text for token in tokens if token.readings] == ["kaduissa"]


def test_many_words_are_analysed_as_each_is(finnish):
    words = ["kaduissa", "", "x\0y", "katu"]
    assert finnish.analyze_many(iter(words)) == [finnish.analyze(word) for word in words]


def test_a_long_list_keeps_each_word_with_its_readings(finnish):
    words = ["kaduissa", "xyz", "katu", "taloissammekin"] * 500
    assert finnish.analyze_many(words) == [finnish.analyze(word) for word in words]


def test_a_fault_has_its_place():
    with pytest.raises(fst_build.GrammarError) as caught:
        regex("a\n  | | b")
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.places[0].file, error.places[0].line) == ("g.regex", 2)
    assert "g.regex:2" in str(error)


def test_a_loss_is_a_warning():
    with pytest.warns(fst_build.GrammarWarning) as caught:
        regex("a::1").save("g.fomabin")
    assert caught[0].message.diagnostic.code == "lossy"
    assert caught[0].filename == __file__


def test_a_cut_lookup_warns():
    endless = regex("a [b:0]*", allow="warnings")
    with pytest.warns(fst_build.CutWarning):
        endless.analyze("a")


def test_an_option_takes_a_list():
    grammar = regex('a "+X":0 "+Y":0 "+Z":0', hide_tags=["+X", "+Z"])
    assert grammar.analyze("a")[0].tags == ["+Y"]


def test_a_wrong_option_is_refused():
    with pytest.raises(ValueError, match="nonsense"):
        regex("a", allow="nonsense")


@pytest.mark.parametrize("name", ["g.tables", "g.hfstol", "g.hfst", "g.fomabin"])
def test_what_is_saved_loads(finnish, name):
    finnish.save(name)
    assert fst_build.load(name).analyze("kaduissa") == finnish.analyze("kaduissa")


@pytest.mark.parametrize("name", ["g.tables", "g.hfstol"])
def test_a_truncated_file_is_an_error(finnish, name):
    finnish.save(name)
    Path(name).write_bytes(Path(name).read_bytes()[:-40])
    with pytest.raises(fst_build.GrammarError):
        fst_build.load(name)


def test_a_lone_surrogate_is_an_error(finnish):
    with pytest.raises(UnicodeEncodeError):
        finnish.analyze("\ud800")


def test_why_finds_the_sources_from_another_folder(finnish, monkeypatch):
    monkeypatch.chdir("..")
    assert "katu<n><pl><ine>" in finnish.why(surface="kaduissa")


def test_a_grammar_pickles_without_its_sources(finnish):
    pickled = pickle.dumps(finnish)
    Path("finnish.lexd").unlink()
    assert pickle.loads(pickled).analyze("kaduissa") == finnish.analyze("kaduissa")


def test_results_pickle(finnish):
    results = (finnish.analyze("kaduissa"), finnish.suggest("kadusa"), finnish.paradigm("katu", limit=1))
    readings, suggestions, paradigm = pickle.loads(pickle.dumps(results))
    assert readings[0].tags == ["<n>", "<pl>", "<ine>"]
    assert suggestions[0].cost == results[1][0].cost > 0
    assert paradigm.is_cut


def test_other_threads_run_while_it_compiles():
    # The compiler can't finish until this thread has written the source.
    subprocess.run(["mkfifo", "g.regex"], check=True)
    grammars = []
    thread = threading.Thread(target=lambda: grammars.append(fst_build.compile("g.regex")))
    thread.start()
    time.sleep(0.1)
    Path("g.regex").write_text("a")
    thread.join()
    assert grammars[0].accepts("a")


def test_fstc_is_installed():
    command = [Path(sys.executable).with_name("fstc"), "analyze", "finnish.lexd", "finnish.twol"]
    assert b"katu<n><pl><ine>" in subprocess.check_output(command, input=b"kaduissa\n")


def test_the_dask_example_runs_on_two_workers(finnish):
    finnish.save("finnish.tables")
    Path("1.txt").write_text("katuna kaduissa")
    Path("2.txt").write_text("kaduissa xyz")
    command = [sys.executable, PACKAGE / "examples/count_lemmas.py", "finnish.tables", "1.txt", "2.txt"]
    assert subprocess.check_output(command, text=True) == "3 katu\n"


@pytest.mark.parametrize("enabled", [True, False])
def test_analyze_many_leaves_the_collector_as_it_was(finnish, enabled):
    if not enabled:
        gc.disable()
    try:
        assert finnish.analyze_many(["katuna", "xyz"]) == [finnish.analyze("katuna"), []]
        assert gc.isenabled() == enabled
    finally:
        gc.enable()
