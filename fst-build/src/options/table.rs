//! The one list of the options.
//!
//! Each row gives a field of [`Options`](super::Options), a method of the builder, a key for the
//! macros and project files, and a flag of `fstc`. A row is
//! `method as "key": Field, Scope, "VALUE", "the help of the flag";`.

/// Calls the macro `$then` with every row.
macro_rules! with_options {
    ($then:ident) => {
        $then! {
            /// Resolves a `<=` conflict between two-level rules in favour of the special case, as
            /// `hfst-twolc --resolve` does. Off by default.
            ///
            /// ```no_run
            /// fst_build::Grammar::new("g").sources(["g.lexc", "g.twol"]).resolve_left(true).build();
            /// ```
            resolve_left as "resolve_left": Option<bool>, Reading, "",
                "Resolve <= conflicts between two-level rules in favour of the special case";

            /// Merges the contexts of two-level `=>` rules that have the same centre. On by
            /// default; off is `hfst-twolc --dont-resolve-right`.
            ///
            /// ```no_run
            /// fst_build::Grammar::new("g").sources(["g.lexc", "g.twol"]).resolve_right(false).build();
            /// ```
            resolve_right as "resolve_right": Option<bool>, Reading, "",
                "Merge the contexts of two-level => rules with the same centre, which is the default";

            /// Makes each combining mark in lexd a symbol of its own, as `lexd --no-combine` does.
            /// Off by default.
            ///
            /// ```no_run
            /// fst_build::Grammar::new("g").source("g.lexd").split_marks(true).build();
            /// ```
            split_marks as "split_marks": Option<bool>, Reading, "",
                "Make each combining mark in lexd a symbol of its own";

            /// Leaves out each line of a lexicon that contains this marker, even in a comment, as
            /// Apertium's Makefiles do with `grep -v Dir/LR`. It may be given several times.
            ///
            /// ```no_run
            /// fst_build::Grammar::new("analyser").source("g.lexc").skip_lines("Dir/RL").build();
            /// ```
            skip_lines as "skip_lines": Vec<String>, Reading, "MARKER",
                "Leave out the lines of lexicons that contain this, such as Dir/RL";

            /// Also analyses a word that is capitalised or all in upper case, such as `Talossa`
            /// and `TALOSSA`. Generation is unchanged. Off by default.
            ///
            /// ```
            /// # let grammar = |text: &str| fst_build::Grammar::new("g").file("g.regex", text).source("g.regex");
            /// let compiled = grammar("{owl}").any_case(true).compile().unwrap();
            /// assert!(compiled.morphology().accepts("OWL"));
            /// ```
            any_case as "any_case": Option<bool>, Result, "",
                "Also analyse capitalised and upper-case spellings";

            /// Analyses a word whether its accents are composed (NFC) or not (NFD), however the
            /// grammar spells them. Generation is unchanged. Off by default.
            ///
            /// ```
            /// # let grammar = |text: &str| fst_build::Grammar::new("g").file("g.regex", text).source("g.regex");
            /// let compiled = grammar("ä").any_normalization(true).compile().unwrap();
            /// assert!(compiled.morphology().accepts("a\u{308}"));
            /// ```
            any_normalization as "any_normalization": Option<bool>, Result, "",
                "Analyse NFC and NFD spellings alike";

            /// Adds the table that `segment` needs, to cut words where the entries of the lexicon
            /// meet. Off by default.
            ///
            /// ```
            /// let grammar = fst_build::Grammar::new("g").file("g.lexd", "PATTERNS\n[owl] [<pl>:s]").source("g.lexd");
            /// let compiled = grammar.segments(true).compile().unwrap();
            /// let owls = compiled.morphology().segment("owls").unwrap();
            /// assert_eq!(owls.first().unwrap().to_string(), "owl-s");
            /// ```
            segments as "segments": Option<bool>, Result, "",
                "Add the table that cuts words into segments";

            /// Swaps the two sides of the result. Off by default.
            ///
            /// ```
            /// # let grammar = |text: &str| fst_build::Grammar::new("g").file("g.regex", text).source("g.regex");
            /// let compiled = grammar("a:b").invert(true).compile().unwrap();
            /// assert!(compiled.morphology().accepts("a"));
            /// ```
            invert as "invert": Option<bool>, Own, "", "Swap the two sides of the result";

            /// Names the definition, or the saved file, that is the result of the last script, in
            /// place of the top of its stack.
            ///
            /// ```no_run
            /// fst_build::Grammar::new("g").source("g.foma").result("Grammar").build();
            /// ```
            result as "result": Option<String>, Reading, "NAME",
                "The definition, or the saved file, that is a script's result";

            /// Removes the tags that match a pattern from analyses. A `*` in it matches any text.
            /// It may be given several times.
            ///
            /// ```
            /// # let grammar = |text: &str| fst_build::Grammar::new("g").file("g.regex", text).source("g.regex");
            /// let compiled = grammar(r#"{owl} "<n>":0 ("<pl>":s)"#).hide_tags("<n>").compile().unwrap();
            /// assert_eq!(&compiled.morphology().analyze("owls")[0], "owl<pl>");
            /// ```
            hide_tags as "hide_tags": Vec<String>, Own, "PATTERN",
                "Remove the matching tags from analyses; * matches any text";

            /// Lets generation leave out the tags that match a pattern, as in
            /// [`hide_tags`](Self::hide_tags). Analysis then gives each reading with them and
            /// without.
            ///
            /// ```
            /// # let grammar = |text: &str| fst_build::Grammar::new("g").file("g.regex", text).source("g.regex");
            /// let compiled = grammar(r#"{owl} "<n>":0 ("<pl>":s)"#).optional_tags("<n>").compile().unwrap();
            /// assert_eq!(&compiled.morphology().generate("owl<pl>")[0], "owls");
            /// ```
            optional_tags as "optional_tags": Vec<String>, Own, "PATTERN",
                "Let generation leave the matching tags out";

            /// Leaves out the words whose analysis has a tag that matches a pattern, as in
            /// [`hide_tags`](Self::hide_tags).
            ///
            /// ```
            /// # let grammar = |text: &str| fst_build::Grammar::new("g").file("g.regex", text).source("g.regex");
            /// let compiled = grammar(r#"{owl} "<n>":0 ("<pl>":s)"#).skip_tags("<p*").compile().unwrap();
            /// assert!(!compiled.morphology().accepts("owls"));
            /// ```
            skip_tags as "skip_tags": Vec<String>, Own, "PATTERN",
                "Leave out the words whose analysis has a matching tag";

            /// Adds a pattern of tags straight after which `hide_tags` leaves a tag in place. It then
            /// leaves one at the very start too.
            ///
            /// ```
            /// # let grammar = |text: &str| fst_build::Grammar::new("g").file("g.regex", text).source("g.regex");
            /// let compiled = grammar(r#"a "+Prop":0 "+Sem":0 | b "+Sem":0"#).hide_tags("+Sem").unless_after("+Prop").compile().unwrap();
            /// assert_eq!(&compiled.morphology().analyze("a")[0], "a+Prop+Sem");
            /// assert_eq!(&compiled.morphology().analyze("b")[0], "b");
            /// ```
            unless_after as "unless_after": Vec<String>, Own, "PATTERN",
                "Let --hide-tags leave a tag that follows a matching one";

            /// Adds a pattern of tags and then, with spaces between, the tags that they move behind
            /// where those follow at once.
            ///
            /// ```
            /// # let grammar = |text: &str| fst_build::Grammar::new("g").file("g.regex", text).source("g.regex");
            /// let compiled = grammar(r#"a "+Sem/Hum":0 "+N":0"#).move_tags("+Sem/* +N").compile().unwrap();
            /// assert_eq!(&compiled.morphology().analyze("a")[0], "a+N+Sem/Hum");
            /// ```
            move_tags as "move_tags": Vec<String>, Own, "PATTERN TAG...",
                "Move a matching tag behind these tags, where they follow it";

            /// Adds a pattern of tags, `=`, and a weight that each of them adds, as `hfst-reweight`
            /// does.
            ///
            /// ```
            /// # let grammar = |text: &str| fst_build::Grammar::new("g").file("g.regex", text).source("g.regex");
            /// let compiled = grammar(r#"a "+Cmp":0 b"#).tag_weights("+Cmp=10").compile().unwrap();
            /// assert_eq!(compiled.morphology().analyze("ab").first().unwrap().weight(), 10.0);
            /// ```
            tag_weights as "tag_weights": Vec<String>, Own, "PATTERN=WEIGHT",
                "Add a weight for each matching tag";

            /// Writes the `+` at either end of a tag as a space, for Constraint Grammar.
            ///
            /// ```
            /// # let grammar = |text: &str| fst_build::Grammar::new("g").file("g.regex", text).source("g.regex");
            /// let compiled = grammar(r#"a "+N":0"#).space_tags(true).compile().unwrap();
            /// assert_eq!(&compiled.morphology().analyze("a")[0], "a N");
            /// ```
            space_tags as "space_tags": Option<bool>, Own, "",
                "Write the + of each tag as a space";

            /// Makes the result the filter that would apply the options about tags to these sources,
            /// for a script to compose before them. With `any_normalization` it is the filter, to
            /// compose after them, that lets their letters be decomposed.
            ///
            /// ```
            /// # let grammar = |text: &str| fst_build::Grammar::new("g").file("g.regex", text).source("g.regex");
            /// let compiled = grammar(r#"a "+N":0"#).hide_tags("+N").as_filter(true).compile().unwrap();
            /// assert_eq!(&compiled.morphology().analyze("any+N")[0], "any");
            /// ```
            as_filter as "as_filter": Option<bool>, Own, "",
                "Give the filter that the options about tags stand for";

            /// Pairs the like symbols of a lexc entry's two sides, as `hfst-lexc --alignStrings` does.
            align_strings as "align_strings": Option<bool>, Reading, "",
                "Pair the like symbols of each lexc entry, as hfst-lexc --alignStrings does";

            /// Adds a folder in which the compiled files that scripts name are looked for first.
            search as "search": Vec<PathBuf>, Reading, "FOLDER",
                "Look here first for the compiled files that scripts name";

            /// A list of words with their counts, by which the commoner of two like suggestions
            /// comes first.
            ///
            /// ```
            /// # let grammar = |text: &str| fst_build::Grammar::new("g").file("g.regex", text).source("g.regex");
            /// let compiled = grammar("{bat} | {cat}").file("counts.csv", "bat,1\ncat,90").frequencies("counts.csv").compile().unwrap();
            /// assert_eq!(compiled.morphology().suggest("xat", 1)[0].as_str(), "cat");
            /// ```
            frequencies as "frequencies": Option<PathBuf>, Result, "FILE",
                "Words with their counts, to rank suggestions by";

            /// A table of what people write, what they mean by it, and the cost of that slip in
            /// suggestions, such as `ph`, `f`, `0.3`. An ordinary edit costs 1.
            ///
            /// ```
            /// # let grammar = |text: &str| fst_build::Grammar::new("g").file("g.regex", text).source("g.regex");
            /// let compiled = grammar("{foto} | {shoto}").file("slips.csv", "ph,f,0.3").confusions("slips.csv").compile().unwrap();
            /// assert_eq!(compiled.morphology().suggest("photo", 1)[0].as_str(), "foto");
            /// ```
            confusions as "confusions": Option<PathBuf>, Result, "FILE",
                "Slips with their costs, to rank suggestions by";

            /// Adds a pattern of tags whose words are accepted, but never offered for another word.
            /// A word is still offered if it has an analysis without them.
            ///
            /// ```
            /// # let grammar = |text: &str| fst_build::Grammar::new("g").file("g.regex", text).source("g.regex");
            /// let compiled = grammar(r#"{dart} | {darn} "<rude>":0"#).no_suggest_tags("<rude>").compile().unwrap();
            /// assert_eq!(compiled.morphology().suggest("darm", 5).len(), 1);
            /// ```
            no_suggest_tags as "no_suggest_tags": Vec<String>, Result, "PATTERN",
                "Never suggest the words whose analysis has a matching tag";

            /// Adds a file that `tag` learns from: a treebank in CoNLL-U, a disambiguated Apertium
            /// stream, or plain text.
            ///
            /// ```
            /// # let grammar = |text: &str| fst_build::Grammar::new("g").file("g.regex", text).source("g.regex");
            /// let treebank = "1\towls\towl\tNOUN\t_\tNumber=Plur\t_\t_\t_\t_";
            /// let compiled = grammar("{owl} 0:s").file("t.conllu", treebank).train("t.conllu").compile().unwrap();
            /// assert_eq!(compiled.morphology().tag("owls")[0].pos(), Some("NOUN"));
            /// ```
            train as "train": Vec<PathBuf>, Result, "FILE",
                "A treebank in CoNLL-U, an Apertium stream or plain text for tag to learn from";

            /// Adds a table of the user's own words. A row `satu,katu` says that satu inflects like katu.
            ///
            /// ```
            /// # let grammar = |text: &str| fst_build::Grammar::new("g").file("g.regex", text).source("g.regex");
            /// let compiled = grammar(r#"{owl} "<n>":0 ("<pl>":s)"#).file("own.csv", "emu,owl").words("own.csv").compile().unwrap();
            /// assert_eq!(&compiled.morphology().analyze("emus")[0], "emu<n><pl>");
            /// ```
            words as "words": Vec<PathBuf>, Result, "FILE",
                "Your own words, each with a known word that it inflects like";

            /// Learns from the grammar how words with each ending inflect, for `guess`, `reinflect`, `paradigm`
            /// and `tag`. Off by default.
            ///
            /// ```
            /// # let grammar = |text: &str| fst_build::Grammar::new("g").file("g.regex", text).source("g.regex");
            /// let compiled = grammar(r#"{owl} "<n>":0 ("<pl>":s)"#).guess(true).compile().unwrap();
            /// assert_eq!(compiled.morphology().guess("gulls").unwrap()[0].analysis(), "gull<n><pl>");
            /// ```
            guess as "guess": Option<bool>, Result, "",
                "Learn to analyse and inflect the words that the grammar lacks";

            /// Adds a table of tags and what they mean in Universal Dependencies, such as `<iness>,Case=Ine`.
            ///
            /// ```
            /// # let grammar = |text: &str| fst_build::Grammar::new("g").file("g.regex", text).source("g.regex");
            /// let compiled = grammar(r#"{owl} ("<many>":s)"#).file("tags.csv", "<many>,Number=Plur").meanings("tags.csv").compile().unwrap();
            /// assert_eq!(compiled.morphology().features("owl<many>"), "Number=Plur");
            /// ```
            meanings as "meanings": Vec<PathBuf>, Result, "FILE",
                "Tags with what they mean in Universal Dependencies";

            /// Adds a file of expectations, any of which fails the build if it is broken. With
            /// tabs between the fields:
            ///
            /// ```text
            /// # It generates this form, and perhaps others.
            /// talo<n><pl><ine>    taloissa
            /// # It generates exactly these.
            /// omena<n><pl><par>   =   omenia  omenoita
            /// # This form is rejected.
            /// *taloissä
            /// ```
            expect as "expect": Vec<PathBuf>, Own, "FILE",
                "A file of expectations that the grammar must meet";

            /// The encoding of files that don't declare one, in place of UTF-8, such as `latin1` or
            /// `koi8-r`.
            ///
            /// ```no_run
            /// fst_build::Grammar::new("g").source("g.lexc").encoding("koi8-r").build();
            /// ```
            encoding as "encoding": Option<String>, Reading, "LABEL",
                "The encoding of files that don't declare one, in place of UTF-8, such as latin1";

            /// Keeps only those entries of a `.dix` file whose attribute `v` lists this, or that
            /// have none, as `lt-comp -v` does.
            ///
            /// ```no_run
            /// fst_build::Grammar::new("g").source("cat.dix").variant("val").build();
            /// ```
            variant as "variant": Option<String>, Reading, "NAME",
                "Of a .dix file's entries with a `v`, keep only those for this variant";

            /// Adds the entries of a `.dix` file whose attribute `alt` lists this, as `lt-comp -a`
            /// does.
            ///
            /// ```no_run
            /// fst_build::Grammar::new("g").source("oci.dix").alt("oci@gascon").build();
            /// ```
            alt as "alt": Option<String>, Reading, "NAME",
                "Add a .dix file's entries with this `alt`";

            /// The most states and arcs that any one automaton may have while compiling; 30
            /// million by default. The other limits on size grow with it.
            ///
            /// ```
            /// # let grammar = |text: &str| fst_build::Grammar::new("g").file("g.regex", text).source("g.regex");
            /// assert!(grammar("a^100").max_size(50).compile().is_err());
            /// ```
            max_size as "max_size": Option<usize>, Everywhere, "N",
                "The most states and arcs that any one automaton may have [default: 30000000]";

            /// Chooses how words are looked up; [`Engine::Auto`] by default.
            ///
            /// ```no_run
            /// fst_build::Grammar::new("g").source("g.regex").engine(fst_build::Engine::Code).build();
            /// ```
            engine as "engine": Option<Engine>, Module, "ENGINE",
                "auto, tables, or code for a generated match loop";

            /// Marks the module's `Tag` as `#[non_exhaustive]`, so that a published crate can gain
            /// tags without a new major version. Off by default.
            non_exhaustive as "non_exhaustive": Option<bool>, Module, "",
                "Mark the enum Tag as #[non_exhaustive]";

            /// Gives the module's `Tag` serde's two traits, where the runtime has the feature `serde`. Off by
            /// default, since a program may have its own.
            serde as "serde": Option<bool>, Module, "",
                "Implement Serialize and Deserialize for the enum Tag";

            /// The path by which generated code names `fst-runtime`, for a crate that renames or
            /// re-exports it; `::fst_runtime` by default. In a macro this is `crate = "path"`.
            ///
            /// ```no_run
            /// fst_build::Grammar::new("g").source("g.lexc").runtime_crate("crate::runtime").build();
            /// ```
            runtime_crate as "crate": Option<String>, Module, "PATH",
                "The path of fst-runtime in the generated code [default: ::fst_runtime]";
        }
    };
}

pub(crate) use with_options;
