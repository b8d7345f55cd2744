//! Which affixes a stem may have at once, as a word and in each place of a compound.
//!
//! Hunspell's manual gives the outline of these rules, and libhunspell's verdicts the details.

use fst_runtime::__private::hunspell::{Form, MAX_WORD_LEN, Marks, Role};

use super::aff::Aff;
use super::affix::Affix;
use super::dag::Value;
use super::flags::{Flag, Traits};

/// The ways to make a form, in the order in which Hunspell tries them.
#[derive(Clone, Copy)]
enum Way {
    Bare,
    Prefixed,
    Suffixed,
    /// In a compound's earlier members, unless they have `COMPOUNDFLAG`.
    PrefixedLate,
    Twofold,
    /// For a word in capitals alone.
    Capitalised,
    /// A stem that counts only if the form is nothing else.
    Late,
}

/// A form says only up to so many characters how much longer than its stem it is, and up to so many
/// syllables how long its inflection is, so that the last states of long suffixes can be shared.
const MAX_GROWTH: usize = 4;
const MAX_SYLLABLES: usize = 4;

/// What a suffix needs to know of a prefix.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Prefix {
    pub traits: Traits,
    /// Its flag, if the stem lacks that, so that a suffix must have it.
    pub unlicensed: Option<Flag>,
}

/// A stem and any prefix, with no more detail than their suffixes depend on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Base {
    pub role: Role,
    pub traits: Traits,
    /// The number of the stem's set of the flags that compounds test.
    pub tested_flags: u16,
    /// Whether an earlier homonym has other traits or flags.
    pub is_later: bool,
    pub prefix: Option<Prefix>,
}

/// What a second suffix must be, and what it then makes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Sequel {
    pub value: Value,
    /// Whether the form has a prefix, so that the suffix must allow one.
    pub is_crossed: bool,
    /// The flag of that prefix, if nothing else has it.
    pub unlicensed: Option<Flag>,
}

/// The traits of which a form must have one, to have `role`.
pub fn required(role: Role) -> Option<Traits> {
    match role {
        Role::First => Some(Traits::COMPOUNDS | Traits::BEGINS),
        Role::Middle => Some(Traits::COMPOUNDS | Traits::CONTINUES),
        Role::Last => Some(Traits::COMPOUNDS | Traits::ENDS),
        Role::Word | Role::InRule | Role::LastInRule => None,
    }
}

/// The traits of a stem that matter to its affixed forms in `role`.
pub fn relevant(aff: &Aff<'_>, role: Role) -> Traits {
    let warns = if aff.forbids_warned {
        Traits::WARNS
    } else {
        Traits::NONE
    };
    let of_whole = Traits::KEEPS_CASE | warns;
    let own = match role {
        Role::Word => of_whole | Traits::ONLY_IN_COMPOUND | Traits::CAPITALS_ONLY,
        Role::First | Role::Middle => of_whole | Traits::IS_COMPOUND,
        Role::Last => Traits::IS_COMPOUND | Traits::FORCES_CAPITAL,
        Role::InRule => of_whole | Traits::FORCES_CAPITAL,
        Role::LastInRule => Traits::NONE,
    };
    own | Traits::FORBIDDEN | Traits::NOT_SUGGESTED | required(role).unwrap_or_default()
}

/// Whether a form in `role` may have a prefix with `traits`.
pub fn allows_prefix(role: Role, traits: Traits) -> bool {
    match role {
        Role::Word => !traits.has(Traits::ONLY_IN_COMPOUND),
        Role::First | Role::Middle => !traits.has(Traits::BARS_COMPOUND),
        Role::Last => traits.has(Traits::PERMITTED_INSIDE) && !traits.has(Traits::BARS_COMPOUND),
        Role::LastInRule => traits.has(Traits::PERMITTED_INSIDE),
        Role::InRule => false,
    }
}

impl Base {
    /// Whether its stem, or an affix with `traits`, gives it its role.
    fn has_role(&self, traits: Traits) -> bool {
        match required(self.role) {
            Some(required) => (self.traits | traits).has(required),
            None => self.role != Role::Word || !self.traits.has(Traits::ONLY_IN_COMPOUND),
        }
    }

    fn value(&self, way: Way, suffix_len: usize, affix_traits: Traits) -> Value {
        let prefix_traits = self.prefix.map_or(Traits::NONE, |prefix| prefix.traits);
        let traits = self.traits | (affix_traits | prefix_traits).only(Traits::NOT_SUGGESTED);
        let mut marks = Marks::NONE;
        for (own, mark) in [
            (Traits::FORBIDDEN, Marks::FORBIDDEN),
            (Traits::KEEPS_CASE, Marks::KEEPS_CASE),
            (Traits::WARNS, Marks::WARNED),
            (Traits::NOT_SUGGESTED, Marks::NOT_SUGGESTED),
            (Traits::CAPITALS_ONLY, Marks::CAPITALS_ONLY),
            (Traits::FORCES_CAPITAL, Marks::FORCES_CAPITAL),
            (Traits::IS_COMPOUND, Marks::IS_COMPOUND),
        ] {
            marks = marks.with(mark, traits.has(own));
        }
        let way = if traits.has(Traits::CAPITALS_ONLY) {
            Way::Capitalised
        } else {
            way
        };
        // Of one way, the shorter suffixes are tried first.
        let rank = way as usize * (MAX_WORD_LEN + 2) + suffix_len;
        Value {
            rank: (2 * rank + usize::from(self.is_later)) as u16,
            form: Form {
                marks,
                flags: self.tested_flags,
                ..Form::default()
            },
        }
    }

    /// When a form with its prefix is tried. The affixes have `traits`.
    fn prefixed_way(&self, traits: Traits) -> Way {
        let is_earlier_member = matches!(self.role, Role::First | Role::Middle);
        if is_earlier_member && !(self.traits | traits).has(Traits::COMPOUNDS) {
            Way::PrefixedLate
        } else {
            Way::Prefixed
        }
    }

    /// The value of the form with no suffix. The stem has `all_traits`.
    pub fn unsuffixed(&self, aff: &Aff<'_>, all_traits: Traits) -> Option<Value> {
        let mut value = match self.prefix {
            None => self.bare(aff, all_traits)?,
            Some(Prefix { traits, unlicensed }) => {
                let is_half = aff.has_complex_prefixes && traits.has(Traits::CIRCUMFIX);
                let is_whole = unlicensed.is_none() && !traits.has(Traits::NEEDS_AFFIX) && !is_half;
                (is_whole && self.has_role(traits))
                    .then(|| self.value(self.prefixed_way(traits), 0, traits))?
            }
        };
        let is_prefixed =
            self.prefix.is_some() && self.role != Role::Word && aff.settings.checks_duplicates;
        value.form.marks =
            (value.form.marks | Marks::UNMODIFIED).with(Marks::PREFIXED, is_prefixed);
        Some(value)
    }

    fn bare(&self, aff: &Aff<'_>, all_traits: Traits) -> Option<Value> {
        let marked = |way, mark| {
            let mut value = self.value(way, 0, Traits::NONE);
            value.form.marks = mark;
            value
        };
        let is_free = !all_traits.has(Traits::NEEDS_AFFIX) && self.has_role(Traits::NONE);
        let is_forbidden = all_traits.has(Traits::FORBIDDEN);
        match self.role {
            Role::Word if is_free || is_forbidden => Some(self.value(Way::Bare, 0, Traits::NONE)),
            Role::Word => aff
                .settings
                .checks_misspellings
                .then(|| marked(Way::Late, Marks::UNUSABLE)),
            Role::Last => is_free.then(|| self.value(Way::Bare, 0, Traits::NONE)),
            // It is found as `InRule` too, so here it must not hide another stem's form.
            Role::LastInRule => is_free.then(|| self.value(Way::Late, 0, Traits::NONE)),
            _ if (all_traits.has(Traits::BARS_COMPOUND) && !self.is_later)
                || (is_free && is_forbidden) =>
            {
                Some(marked(Way::Bare, Marks::UNUSABLE))
            }
            _ => is_free.then(|| self.value(Way::Bare, 0, Traits::NONE)),
        }
    }

    /// Whether `suffix` may stand with the prefix, or with there being none.
    fn agrees_with(&self, aff: &Aff<'_>, suffix: &Affix) -> bool {
        let is_circumfix = suffix.traits.has(Traits::CIRCUMFIX);
        self.prefix.map_or(!is_circumfix, |prefix| {
            suffix.is_crossed
                && prefix.traits.has(Traits::CIRCUMFIX) == is_circumfix
                && prefix
                    .unlicensed
                    .is_none_or(|flag| aff.flags.has(suffix.flags, flag))
        })
    }

    /// The value of the form whose only suffix is `suffix`.
    pub fn suffixed(&self, aff: &Aff<'_>, suffix: &Affix) -> Option<Value> {
        let traits = suffix.traits;
        let has_free_prefix = self
            .prefix
            .is_some_and(|prefix| !prefix.traits.has(Traits::NEEDS_AFFIX));
        let is_linking = traits.has(Traits::ONLY_IN_COMPOUND);
        let may_end_compound = !is_linking || self.prefix.is_some() || suffix.text.is_empty();
        let fits_role = match self.role {
            Role::Word => !is_linking,
            Role::First | Role::Middle => {
                let is_placed = self.prefix.is_some()
                    || !traits.has(Traits::ENDS)
                    || (self.traits | traits)
                        .only(required(self.role)?)
                        .has(Traits::BEGINS | Traits::CONTINUES);
                traits.has(Traits::PERMITTED_INSIDE)
                    && !traits.has(Traits::BARS_COMPOUND)
                    && is_placed
            }
            // libhunspell takes a last suffix with `COMPOUNDFORBIDFLAG`, unless there is a prefix.
            Role::Last => {
                may_end_compound && !(self.prefix.is_some() && traits.has(Traits::BARS_COMPOUND))
            }
            Role::LastInRule => may_end_compound,
            Role::InRule => false,
        };
        if !fits_role
            || !self.has_role(traits)
            || !self.agrees_with(aff, suffix)
            || (traits.has(Traits::NEEDS_AFFIX) && !has_free_prefix)
        {
            return None;
        }
        let way = self
            .prefix
            .map_or(Way::Suffixed, |_| self.prefixed_way(traits));
        let mut value = self.value(way, 1 + suffix.text.len().min(MAX_WORD_LEN), traits);
        if required(self.role).is_some() {
            let form = &mut value.form;
            let is_zero = suffix.text.is_empty() && suffix.edge.strip == 0;
            form.marks = form.marks.with(Marks::UNMODIFIED, is_zero);
            let growth = suffix.text.len() as isize - suffix.edge.strip as isize;
            if aff.settings.checks_duplicates {
                form.growth = growth.clamp(-(MAX_GROWTH as isize), MAX_GROWTH as isize) as i8;
            }
            if self.role == Role::Last && aff.flags.get(suffix.flags).is_empty() {
                form.inflection_syllables = syllables(aff, suffix);
            }
        }
        Some(value)
    }

    /// What may follow `suffix`.
    pub fn sequel(&self, aff: &Aff<'_>, suffix: &Affix) -> Option<Sequel> {
        let traits = suffix.traits;
        let fits_role = match self.role {
            Role::Word | Role::Last | Role::LastInRule => true,
            Role::First | Role::Middle => {
                aff.has_more_suffixes && self.prefix.is_none() && !traits.has(Traits::BARS_COMPOUND)
            }
            Role::InRule => false,
        };
        if !fits_role
            || aff.has_complex_prefixes
            || traits.has(Traits::ONLY_IN_COMPOUND)
            || !self.has_role(traits)
        {
            return None;
        }
        let unlicensed = match self.prefix {
            _ if self.agrees_with(aff, suffix) => None,
            Some(prefix) if !traits.has(Traits::CIRCUMFIX) => Some(prefix.unlicensed?),
            _ => return None,
        };
        let mut value = self.value(Way::Twofold, usize::from(self.prefix.is_some()), traits);
        if self.role == Role::Last && aff.settings.checks_duplicates {
            value.form.growth = MAX_GROWTH as i8;
        }
        Some(Sequel {
            value,
            is_crossed: self.prefix.is_some(),
            unlicensed,
        })
    }
}

impl Sequel {
    /// The value of the form whose second suffix is `suffix`.
    pub fn suffixed(&self, aff: &Aff<'_>, role: Role, suffix: &Affix) -> Option<Value> {
        let is_licensed = self
            .unlicensed
            .is_none_or(|flag| aff.flags.has(suffix.flags, flag));
        let mut value = self.value;
        if role == Role::Last {
            value.form.inflection_syllables = syllables(aff, suffix);
        }
        (is_licensed && (suffix.is_crossed || !self.is_crossed)).then_some(value)
    }
}

fn syllables(aff: &Aff<'_>, suffix: &Affix) -> u8 {
    let vowels = suffix
        .text
        .iter()
        .filter(|&&letter| aff.vowels.contains(letter));
    vowels.count().min(MAX_SYLLABLES) as u8
}
