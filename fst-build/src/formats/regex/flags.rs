//! How each dialect treats flag diacritics inside a script.
//!
//! To foma a flag is a symbol like any other until lookup, so there it is held as plain text. In
//! HFST a wildcard matches a flag only in composition.

use super::{Dialect, Scope};
use crate::automata::{Flags, Fst, Grown, Sym};
use crate::formats::att;
use crate::rules::context::EDGE;

impl Scope<'_> {
    pub fn symbol(&self, name: &str) -> Sym {
        match att::reserved(name).filter(|symbol| symbol.is_epsilon()) {
            Some(epsilon) => epsilon,
            None if self.dialect == Dialect::Hfst => self.env.symbols.intern(name),
            None => self.env.symbols.text(name),
        }
    }

    /// `fst`, whose flags are real ones, as the dialect holds it.
    pub fn import(&self, fst: Fst) -> Fst {
        if self.dialect == Dialect::Hfst || !fst.mentions(Sym::is_flag) {
            fst
        } else {
            fst.rename(Sym::unflagged)
        }
    }

    /// `fst` with real flags.
    pub fn with_flags(&self, fst: &Fst) -> Fst {
        let twin = |symbol: Sym| self.env.symbols.intern(&self.env.symbols.name(symbol));
        let names = if self.dialect == Dialect::Hfst { vec![] } else { fst.symbols_where(Sym::is_multichar) };
        let flags: Vec<Sym> = names.into_iter().map(twin).filter(|symbol| symbol.is_flag()).collect();
        if flags.is_empty() {
            return fst.clone();
        }
        fst.rename(|symbol| {
            flags.binary_search_by_key(&symbol, |flag| flag.unflagged()).map_or(symbol, |index| flags[index])
        })
    }

    /// `fst` as the rest of the compiler wants it. Outside a context, `.#.` is only a symbol.
    pub fn export(&self, fst: &Fst) -> Fst {
        let fst = self.with_flags(fst);
        if !fst.mentions(|symbol| symbol == EDGE) {
            return fst;
        }
        let edge = self.env.symbols.text(".#.");
        fst.rename(|symbol| if symbol == EDGE { edge } else { symbol })
    }

    pub fn compose(&self, first: &Fst, second: &Fst) -> Grown<Fst> {
        if self.flag_is_epsilon {
            return Ok(
                self.import(self.with_flags(first).compose_with(&self.with_flags(second), Flags::Invisible)?)
            );
        }
        let taught = |fst: &Fst, other: &Fst| {
            let needed = !self.wildcards_skip_flags && fst.has_wildcards() && other.mentions(Sym::is_flag);
            needed.then(|| fst.learn_flags(&other.symbols_where(Sym::is_flag))).transpose()
        };
        let (a, b) = (taught(first, second)?, taught(second, first)?);
        a.as_ref().unwrap_or(first).compose(b.as_ref().unwrap_or(second))
    }

    pub fn eliminate_flags(&self, fst: &Fst, feature: Option<&str>) -> Grown<Fst> {
        let wanted = |name: &str| feature.is_none_or(|feature| feature == name);
        Ok(self.import(self.with_flags(fst).eliminate_flags(&self.env.symbols, wanted)?))
    }
}
