//! Spells out a `where` clause.

use super::ast::{Mode, Rule, Term, Variables};
use crate::automata::limit;
use crate::source::{Code, Parsed, Report};

/// A value for each variable of a rule.
pub type Binding<'a> = Vec<(&'a str, &'a Term)>;

/// Each instance is a rule to compile, so it is allowed this much of the size limit.
const INSTANCE_SIZE: usize = 1000;

/// Every binding that `rule` asks for. `members` gives the members of a set, or else the term
/// itself.
pub fn bindings<'a>(
    rule: &'a Rule,
    members: impl Fn(&'a Term) -> Vec<&'a Term>,
) -> Parsed<Vec<Binding<'a>>> {
    let most = limit::current() / INSTANCE_SIZE;
    let check = |count: usize| {
        let message = format!("the variables of this rule make more than {most} rules");
        let help = "use a set in place of a variable that occurs only once, or raise the limit with the `max_size` option";
        if count > most {
            Err(Report::new(Code::Limit, rule.name.span, message).help(help))
        } else {
            Ok(())
        }
    };
    let mut all = vec![Binding::new()];
    for Variables { lists, mode } in &rule.variables {
        let values: Vec<Vec<&Term>> = lists
            .iter()
            .map(|(_, terms)| terms.iter().flat_map(&members).collect())
            .collect();
        let mut choices: Vec<Vec<usize>> = vec![vec![]];
        for ((name, _), own) in lists.iter().zip(&values) {
            if *mode == Mode::Matched && own.len() != values[0].len() {
                return Err(Report::new(
                    Code::BadVariables,
                    name.span,
                    "matched variables need equally many values",
                )
                .label(format!("`{}` has {}", name.text, own.len()))
                .also(
                    lists[0].0.span,
                    format!("`{}` has {}", lists[0].0.text, values[0].len()),
                )
                .help("make the lists the same length, or remove `matched`"));
            }
            let options = |so_far: &[usize]| match (mode, so_far.first()) {
                (Mode::Matched, Some(&index)) => vec![index],
                _ => (0..own.len())
                    .filter(|index| *mode != Mode::Mixed || !so_far.contains(index))
                    .collect(),
            };
            check(
                choices
                    .iter()
                    .take(most + 1)
                    .map(|so_far| options(so_far).len())
                    .sum(),
            )?;
            choices = choices
                .iter()
                .flat_map(|so_far| {
                    options(so_far)
                        .into_iter()
                        .map(|index| [so_far, &[index][..]].concat())
                })
                .collect();
        }
        check(all.len() * choices.len())?;
        let extend = |binding: &Binding<'a>, choice: &Vec<usize>| {
            let new = lists
                .iter()
                .zip(&values)
                .zip(choice)
                .map(|(((name, _), own), &index)| (&*name.text, own[index]));
            binding.iter().copied().chain(new).collect()
        };
        all = all
            .iter()
            .flat_map(|binding| choices.iter().map(|choice| extend(binding, choice)))
            .collect();
    }
    Ok(all)
}
