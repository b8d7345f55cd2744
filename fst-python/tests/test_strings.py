"""Compiling from strings, plain results, and Ctrl-C."""

import json
import os
import pickle
import signal
import threading
import time
from importlib.metadata import version

import fst_build
import pytest
from fst_build import Text


def test_several_strings_make_a_pipeline_that_can_be_explained():
    grammar = fst_build.compile(Text("LEXICON Root\ncat # ;", "lexc"), Text("c -> k", "regex"))
    assert "kat" in grammar and "cat" not in grammar
    assert "kat" in pickle.loads(pickle.dumps(grammar)).why("cat")


def test_a_fault_in_a_string_has_its_line():
    with pytest.raises(fst_build.GrammarError, match="<string 1>:2:1"):
        fst_build.compile_string("a\n[b", "regex")
    with pytest.raises(ValueError, match="no format"):
        fst_build.compile_string("a", "lexx")


def test_results_go_into_json():
    tokens = fst_build.compile_string('{owl} "<n>":0', "regex").scan("owl")
    assert json.loads(json.dumps(fst_build.records(tokens)))[0]["readings"][0]["tags"] == ["<n>"]


def test_false_overrides_a_project(tmp_path):
    (tmp_path / "g.regex").write_text("{owl}")
    (tmp_path / "p.toml").write_text('sources = ["g.regex"]\nany_case = true')
    assert "Owl" in fst_build.compile(tmp_path / "p.toml")
    assert "Owl" not in fst_build.compile(tmp_path / "p.toml", any_case=False)


def test_the_version_is_the_packages():
    assert fst_build.__version__ == version("fst-build")


def test_ctrl_c_stops_a_compilation():
    # A shell's background job starts with the signal ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        fst_build.compile_string("[a|b]* a [a|b]^21", "regex")
    # The work itself ends too, or the process would go on using a core.
    for _ in range(100):
        before = time.process_time()
        time.sleep(0.1)
        if time.process_time() - before < 0.02:
            return
    pytest.fail("the compiler is still running")


def test_a_tokeniser_gives_sub_readings_and_places_in_characters():
    script = 'regex {ö} 0:" V" 0:"@PMATCH_INPUT_MARK@" {ko} 0:" Q" ;'
    [cohort] = fst_build.compile_string(script, "pmatch").tokenize("ää öko")
    assert cohort == ("öko", 3, 6, [[("ö", "ö V", 0), ("ko", "ko Q", 0)]])


def test_a_speller_completes_and_checks():
    grammar = fst_build.compile_string("{yö} (t)", "regex")
    assert grammar.complete("Y") == ["Yö", "Yöt"]
    assert grammar.misspellings("yöt, 2 öy") == [(7, 9)]
    assert grammar.suggest("YOT", 1) == ["YÖT"]
