analyser.hfst: ../../src/fst/analyser-gt-desc.hfst
	cp $< $@
