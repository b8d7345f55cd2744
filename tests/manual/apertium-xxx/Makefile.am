xxx.automorf.hfst: xxx.lexc
	hfst-lexc $< | hfst-invert | hfst-fst2fst -O -o $@
xxx.autogen.hfst: xxx.lexc
	hfst-lexc $< | hfst-fst2fst -O -o $@
