//! A plan as a loop of `match` on state and input, with its outputs as literals.
//!
//! A run of states that offers no choice becomes one comparison with a string. Where a symbol has
//! several moves, the next symbol picks one if it can; only otherwise are some put aside, as states
//! of their own, for the runtime's `Walk` to come back to.

use std::collections::BTreeSet;

use fst_runtime::__private::Code;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::Engine;
use crate::automata::{Numbering, Weight};
use crate::source::{self, Parsed, Report};
use crate::tables::{Action, Move, Plan};

/// rustc optimises one function in more than linear time. `docs/performance.md` has the measurements.
const MOST_MOVES: usize = 10_000;
/// Beyond this, the processor guesses so many of the branches wrong that tables catch up.
const MOST_AUTO_MOVES: usize = 250;

/// A state of the loop.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Label {
    State(u32),
    /// A move that was put aside.
    Aside(Step),
}

/// What a move does and where it leads, or `None` if it accepts.
type Step = (Action, Option<u32>);

struct Writer<'a> {
    plan: &'a Plan,
    labels: Numbering<Label>,
    entries: Vec<u32>,
    /// The characters that begin a multi-character symbol.
    starts: BTreeSet<char>,
}

fn size(plan: &Plan) -> usize {
    plan.order.iter().map(|&state| plan.graph.moves(state).len()).sum()
}

pub fn check_size(plan: &Plan, engine: Engine) -> Parsed<()> {
    if engine != Engine::Code || size(plan) <= MOST_MOVES {
        return Ok(());
    }
    let message = format!("the grammar has {} moves, and `Engine::Code` can take {MOST_MOVES}", size(plan));
    Err(Report::maybe_at(source::Code::Limit, None, message)
        .note("rustc would take too long over it")
        .help("use `Engine::Auto` or `Engine::Tables`"))
}

/// The function `name`, if `engine` calls for one.
pub fn function(name: &Ident, plan: &Plan, engine: Engine) -> Option<TokenStream> {
    if engine == Engine::Tables || (engine == Engine::Auto && size(plan) > MOST_AUTO_MOVES) {
        return None;
    }
    let mut entries = vec![0; plan.graph.state_count()];
    plan.order
        .iter()
        .flat_map(|&state| plan.graph.targets(state))
        .chain([0])
        .for_each(|target| entries[target as usize] += 1);
    let starts: BTreeSet<char> = plan
        .inputs
        .iter()
        .filter(|input| input.chars().nth(1).is_some())
        .filter_map(|input| input.chars().next())
        .collect();
    // Finding a multi-character symbol costs the same in both engines, and leaves little to gain.
    if engine == Engine::Auto && !starts.is_empty() {
        return None;
    }
    let (mut writer, mut arms) =
        (Writer { plan, labels: Numbering::starting_with(Label::State(0)), entries, starts }, vec![]);
    while let Some(label) = writer.labels.keys().get(arms.len()).cloned() {
        let number = Literal::usize_unsuffixed(arms.len());
        let body = match label {
            Label::State(state) => writer.state(state),
            Label::Aside(step) => writer.take(step),
        };
        arms.push(quote!(#number => { #body }));
    }
    let backtracks = writer.labels.keys().iter().any(|label| matches!(label, Label::Aside(_)));
    let dead_end = if backtracks {
        quote!(match walk.resume() {
            Some(next) => state = next,
            None => return,
        })
    } else {
        quote!(return;)
    };
    let starts = &writer.starts;
    let starts =
        if starts.is_empty() { quote!(|_| false) } else { quote!(|first| matches!(first, #(#starts)|*)) };
    Some(quote! {
        #[inline(always)]
        #[allow(unused, clippy::all, clippy::pedantic)]
        fn #name(walk: &mut ::fst_runtime::__private::Walk<'_>) {
            use ::fst_runtime::__private::{FlagOp, FlagTest, Symbol::{Char, End, Long}};
            let (starts, mut state) = (#starts, 0u32);
            loop {
                match state { #(#arms)* _ => {} }
                #dead_end
            }
        }
    })
}

impl Writer<'_> {
    fn number(&mut self, label: Label) -> Literal {
        Literal::u32_unsuffixed(self.labels.number(label))
    }

    fn character(&self, code: Code) -> Option<char> {
        let mut characters = self.plan.inputs.get(usize::from(code.0.checked_sub(Code::FIRST.0)?))?.chars();
        characters.next().filter(|_| characters.next().is_none())
    }

    fn pattern(&self, codes: impl IntoIterator<Item = Code>) -> TokenStream {
        let one = |code: Code| match (code, self.character(code), Literal::u16_unsuffixed(code.0)) {
            (Code::END, ..) => quote!(End),
            (_, Some(character), _) => quote!(Char(#character)),
            (.., number) => quote!(Long(#number)),
        };
        let patterns = codes.into_iter().map(one);
        quote!(#(#patterns)|*)
    }

    /// With `copying`, a move that writes the character that it reads copies it, as a wildcard's does.
    fn step(&self, step: &Move, copying: bool) -> Step {
        let mut action = self.plan.actions[step.action as usize].clone();
        if let Some(read) = self.character(step.code).filter(|_| copying && action.copy_at.is_none())
            && action.text.ends_with(read)
        {
            action.text.pop();
            action.copy_at = Some(action.text.len());
        }
        (action, (step.code != Code::END).then_some(step.target))
    }

    /// The symbols that can come after `step`, unless wildcards or jumps make them too many to list.
    fn followers(&self, (_, target): &Step) -> Option<BTreeSet<Code>> {
        let codes: BTreeSet<Code> = self.plan.graph.moves((*target)?).iter().map(|step| step.code).collect();
        (!codes.is_empty() && !codes.contains(&Code::JUMP) && !codes.contains(&Code::OTHER)).then_some(codes)
    }

    fn put_aside(&mut self, step: Step) -> TokenStream {
        let guard = self.followers(&step).filter(|codes| codes.len() <= 8).map(|codes| self.pattern(codes));
        let number = self.number(Label::Aside(step));
        guard.map_or(
            quote!(walk.put_aside(#number);),
            |guard| quote!(if matches!(walk.peek(starts), #guard) { walk.put_aside(#number); }),
        )
    }

    fn state(&mut self, state: u32) -> TokenStream {
        let (jumps, moves) = self.plan.graph.moves(state).split_at(self.plan.graph.jumps(state).len());
        let asides: Vec<TokenStream> =
            jumps.iter().map(|jump| self.put_aside(self.step(jump, false))).collect();
        let open = moves.iter().any(|step| step.code == Code::OTHER);
        // Symbols that do the same share an arm, and the wildcard's arm takes whatever does as it does.
        let (mut kinds, mut codes) = (Numbering::starting_with(vec![]), vec![vec![]]);
        for run in moves.chunk_by(|a, b| a.code == b.code) {
            let kind = kinds.number(run.iter().map(|step| self.step(step, open)).collect()) as usize;
            codes.resize(kinds.keys().len(), vec![]);
            codes[kind].push(run[0].code);
        }
        let known = (Code::FIRST.0..).map(Code).take(self.plan.inputs.len());
        codes[0].extend(known.filter(|&code| {
            open && self.character(code).is_some() && moves.iter().all(|step| step.code != code)
        }));
        let mut arms: Vec<(Vec<Code>, Vec<Step>)> =
            codes.into_iter().zip(kinds.into_keys()).filter(|(codes, _)| !codes.is_empty()).collect();
        arms.sort_by_key(|(codes, _)| codes.contains(&Code::OTHER));
        let arm = |(codes, steps): (Vec<Code>, Vec<Step>)| {
            let long = codes
                .iter()
                .filter(|&&code| code != Code::OTHER && self.character(code).is_none())
                .map(|&code| self.pattern([code]));
            let pattern =
                if codes.contains(&Code::OTHER) { quote!(#(#long |)* Char(_)) } else { self.pattern(codes) };
            let body = self.choose(steps);
            quote!(#pattern => { #body })
        };
        let arms: Vec<TokenStream> = arms.into_iter().map(arm).collect();
        quote!(#(#asides)* match walk.read(starts) { #(#arms)* _ => {} })
    }

    fn choose(&mut self, mut steps: Vec<Step>) -> TokenStream {
        let sets: Vec<Option<BTreeSet<Code>>> = steps.iter().map(|step| self.followers(step)).collect();
        let listed = sets.iter().flatten().flatten();
        if steps.len() > 1
            && sets.iter().all(Option::is_some)
            && listed.clone().count() == listed.collect::<BTreeSet<_>>().len()
        {
            let arms = steps
                .into_iter()
                .zip(sets.into_iter().flatten())
                .map(|(step, codes)| (self.pattern(codes), self.take(step)));
            let arms: Vec<TokenStream> = arms.map(|(pattern, body)| quote!(#pattern => { #body })).collect();
            return quote!(match walk.peek(starts) { #(#arms)* _ => {} });
        }
        let last = steps.pop().map(|step| self.take(step));
        let asides: Vec<TokenStream> = steps.into_iter().map(|step| self.put_aside(step)).collect();
        quote!(#(#asides)* #last)
    }

    /// Does the step, and goes straight on for as long as there is one way on and no other way in.
    fn take(&mut self, (action, mut target): Step) -> TokenStream {
        let (mut read, mut written) = (String::new(), String::new());
        while let Some(state) = target.filter(|&state| self.entries[state as usize] == 1)
            && let [only] = self.plan.graph.moves(state)
            && let Some(character) =
                self.character(only.code).filter(|character| !self.starts.contains(character))
            && let Action { text, copy_at: None, weight, flags } = &self.plan.actions[only.action as usize]
            && *weight == Weight::FREE
            && flags.is_empty()
        {
            read.push(character);
            written += text;
            target = Some(only.target);
        }
        let write = |text: &str| (!text.is_empty()).then(|| quote!(walk.write(#text);));
        let mut onward = target
            .map(|state| self.number(Label::State(state)))
            .map_or(quote!(walk.accept();), |number| quote!(state = #number; continue;));
        if !read.is_empty() {
            let written = write(&written);
            onward = quote!(if walk.eat(#read) { #written #onward });
        }
        let (before, after) = action.text.split_at(action.copy_at.unwrap_or(action.text.len()));
        let (before, copy, after) =
            (write(before), action.copy_at.map(|_| quote!(walk.copy();)), write(after));
        let weigh = Some(action.weight.value())
            .filter(|&weight| weight != 0.0)
            .map(|weight| quote!(walk.weigh(#weight);));
        let body = quote!(#before #copy #after #weigh #onward);
        let ops = action.flags.iter().map(|op| {
            let (test, feature, value) =
                (format_ident!("{}", format!("{:?}", op.test)), op.feature, op.value);
            quote!(FlagOp { test: FlagTest::#test, feature: #feature, value: #value })
        });
        if action.flags.is_empty() { body } else { quote!(if walk.passes(&[#(#ops),*]) { #body }) }
    }
}
