//! Other spellings for the analyser to accept. They are composed in, so lookup needs no Unicode tables.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::compose;

use crate::automata::{Flags, Fst, Grown, Label, Side, Sym, Symbols};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Variants {
    /// Capitalised, and all in upper case.
    pub case: bool,
    /// NFC and NFD.
    pub normalization: bool,
}

impl Variants {
    pub fn bits(self) -> usize {
        usize::from(self.case) | usize::from(self.normalization) << 1
    }

    pub fn from_bits(bits: usize) -> Variants {
        Variants { case: bits & 1 != 0, normalization: bits & 2 != 0 }
    }

    /// The spellings that either accepts.
    pub fn or(self, other: Variants) -> Variants {
        Variants::from_bits(self.bits() | other.bits())
    }

    /// `fst` with these spellings added to its surface side.
    pub fn apply(self, fst: &Fst, symbols: &Symbols) -> Grown<Fst> {
        let respellers = [(self.case, cased as fn(&Speller) -> Grown<Fst>), (self.normalization, normalized)];
        respellers.into_iter().filter(|(on, _)| *on).try_fold(fst.clone(), |before, (_, respell)| {
            let surface = before
                .project(Side::Lower)
                .symbols_where(Sym::is_text)
                .into_iter()
                .map(|symbol| (symbol, symbols.name(symbol)))
                .collect();
            before.compose_with(&respell(&Speller { surface })?.minimize()?, Flags::Invisible)?.minimize()
        })
    }
}

struct Speller {
    surface: Vec<(Sym, String)>,
}

impl Speller {
    /// From `old` to the text `new`, however lookup comes to split that.
    fn respell(&self, old: &[Sym], new: &str) -> [Fst; 2] {
        let letters: Vec<Sym> = new.chars().map(Sym::char).collect();
        let whole = self.surface.iter().find(|(_, name)| name == new).map(|&(symbol, _)| vec![symbol]);
        [whole.as_ref().unwrap_or(&letters), &letters].map(|new| Fst::path(Label::align(old, new)))
    }

    /// Any one surface symbol, to each of its `spellings`.
    fn each(&self, spellings: impl Fn(&str) -> Vec<String>) -> Grown<Fst> {
        let changed = |(symbol, name): &(Sym, String)| {
            let paths = spellings(name).into_iter().map(|new| {
                if new == *name {
                    vec![Fst::symbol(*symbol)]
                } else {
                    self.respell(&[*symbol], &new).to_vec()
                }
            });
            paths.flatten().collect::<Vec<_>>()
        };
        let other =
            Fst::any().subtract(&Fst::one_of(self.surface.iter().map(|&(symbol, _)| Label::same(symbol))))?;
        Fst::union(&self.surface.iter().flat_map(changed).chain([other]).collect::<Vec<_>>())?.minimize()
    }
}

fn cased(speller: &Speller) -> Grown<Fst> {
    // Where there is a dotless i, the dotted one keeps its dot.
    let turkic = speller.surface.iter().any(|(_, name)| name == "ı");
    let upper = |text: &str| if turkic { text.replace('i', "İ") } else { text.into() }.to_uppercase();
    let capital = |text: &str| {
        let (first, rest) = text.split_at(text.chars().next().map_or(0, char::len_utf8));
        upper(first) + rest
    };
    let capitalised = speller.each(|name| vec![capital(name)])?.then(&Fst::anything())?;
    Fst::union(&[Fst::anything(), capitalised, speller.each(|name| vec![upper(name)])?.star()?])
}

fn normalized(speller: &Speller) -> Grown<Fst> {
    let mut ways = vec![speller.each(|name| vec![name.into(), name.nfc().collect(), name.nfd().collect()])?];
    // A letter and its marks may be several symbols of the grammar.
    let letters = speller.surface.iter().filter_map(|(symbol, _)| symbol.as_char());
    let marks: Vec<char> = letters.clone().filter(|&mark| !mark.is_ascii()).collect();
    let mut runs: Vec<(Vec<Sym>, char)> = letters.map(|letter| (vec![Sym::char(letter)], letter)).collect();
    while let Some((run, letter)) = runs.pop() {
        for (mark, whole) in marks.iter().filter_map(|&mark| Some((mark, compose(letter, mark)?))) {
            let run = [&run[..], &[Sym::char(mark)]].concat();
            ways.extend(speller.respell(&run, &whole.to_string()));
            runs.push((run, whole));
        }
    }
    Fst::union(&ways)?.star()
}
