lexicon.hfst: root.lexc
	hfst-lexc $< -o $@
usage.hfst: usage.regex
	hfst-regexp2fst -S $< -o $@
generator-gt-%.hfst: usage.hfst lexicon.hfst
	hfst-compose -1 usage.hfst -2 lexicon.hfst -o $@
analyser-gt-%.hfst: generator-gt-%.hfst
	hfst-invert $< -o $@
