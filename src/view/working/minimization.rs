//! Explains the minimisation of an automaton.
//!
//! The automaton is first trimmed and made deterministic. Its states start in one block, which is
//! split for as long as some step tells two of its states apart. The explanation shows the
//! partition after each split, and then the classes that remain. For each pair of classes it gives
//! a *context*, a tree with a hole □, that is accepted with a tree of one class in the hole and not
//! with one of the other.

use super::sheet::{MOST_ROWS, Sheet, built, finality};
use super::subsets::sets;
use crate::automaton::{Examples, Refinement, Side, State};
use crate::base::limits::{Budget, Stop};
use crate::base::store::{Id, Lists};
use crate::construction::Built;
use crate::render::{Document, Role, Text};
use crate::term::Quoting;
use crate::view::rules::{applied, state_name, state_set, symbol_name};
use std::sync::Arc;

pub fn minimize<'a>(
    operand: &Arc<Built>,
    quoting: Quoting<'a>,
    budget: &Budget,
) -> Result<Document<'a>, Stop> {
    let mut sheet = Sheet::new("Minimisation", quoting);
    sheet.operand("The automaton", operand, budget)?;
    let refinement = Refinement::new(&operand.automaton, budget)?;
    let automaton = &refinement.deterministic;
    let trimmed = operand.automaton.trim(budget)?;
    if trimmed.state_count() < operand.automaton.state_count() {
        sheet.say(format!(
            "Only {} of its states are of use to some accepting run, and the others go first.",
            trimmed.state_count()
        ));
    }
    if trimmed.ambiguous_side().is_some() {
        sets(&mut sheet, automaton);
    }
    partitions(&mut sheet, &refinement, budget)?;

    // Number the classes in the order of their first states. The result's states are numbered in
    // the same way, so a class and its state get the same number.
    let (splits, mut numbers) = (refinement.splits.len(), vec![None; refinement.splits.len() + 1]);
    let mut count = 0;
    let mut number = |state: State| {
        *numbers[refinement.block_after(state, splits)]
            .get_or_insert_with(|| (State::new(count), count += 1).0)
    };
    let numbered: Vec<(State, State)> =
        automaton.states().map(|state| (number(state), state)).collect();
    let classes: Lists<State, State> = Lists::grouped(count, numbered.into_iter());
    let (minimal, mut examples) = (&refinement.minimal, Examples::new(automaton, "□", budget)?);
    sheet.step(
        "The classes",
        "No step splits a block any more. Each is a class of trees that no context tells apart, \
         and a state of the result.",
    );
    let row = |class: State| {
        let smallest = classes[class]
            .iter()
            .filter_map(|&state| examples.trees[state])
            .min_by_key(|&tree| examples.dag.size(tree));
        let tree = sheet.term(&examples.dag, smallest.unwrap_or_default(), &examples.signature);
        vec![
            state_name(minimal.names(), class),
            state_set(automaton.names(), &classes[class]),
            tree,
            finality(minimal.is_final(class)),
        ]
    };
    let rows: Vec<_> = minimal.states().take(MOST_ROWS).map(row).collect();
    sheet.table(&["class", "states", "a smallest tree", ""], count, "row", rows.into_iter());

    if count > 1 {
        sheet.step(
            "What tells them apart",
            "With a tree of one class in place of □, the context is accepted, and with one of the \
             other it is not.",
        );
        let mut rows = Vec::new();
        for pair in minimal
            .states()
            .flat_map(|later| State::range(later.index()).map(move |earlier| [earlier, later]))
            .take(MOST_ROWS)
        {
            budget.poll()?;
            let Some((context, is_first)) =
                refinement.separating_context(pair.map(|class| classes[class][0]), &mut examples)
            else {
                continue;
            };
            let [accepted, rejected] = [!is_first, is_first]
                .map(|side| state_name(minimal.names(), pair[usize::from(side)]));
            rows.push(vec![
                sheet.term(&examples.dag, context, &examples.signature),
                accepted,
                rejected,
            ]);
        }
        sheet.table(
            &["context", "accepts", "rejects"],
            count * (count - 1) / 2,
            "pair",
            rows.into_iter(),
        );
    }
    sheet.result(
        "It has a state for each class, and the rules of any member of each.",
        built(refinement.minimal),
        budget,
    )
}

fn partitions(sheet: &mut Sheet, refinement: &Refinement, budget: &Budget) -> Result<(), Stop> {
    const MOST_LISTED: usize = 100;
    let automaton = &refinement.deterministic;
    sheet.step(
        "The partitions",
        "The states start in one block, and the final ones part from the others. Then a block is \
         split whenever one step, with a state in place of □, takes only some of its states into \
         some block.",
    );
    let partition = |splits: usize| {
        let mut blocks: Vec<(usize, Vec<State>)> = Vec::new();
        for state in automaton.states().take(MOST_LISTED) {
            let block = refinement.block_after(state, splits);
            match blocks.iter_mut().find(|(known, _)| *known == block) {
                Some((_, members)) => members.push(state),
                None => blocks.push((block, vec![state])),
            }
        }
        let text = Text::joined(" ", || {
            blocks.iter().map(|(_, members)| state_set(automaton.names(), members))
        })
        .clipped(1000);
        if automaton.state_count() > MOST_LISTED { text.sign(" …") } else { text }
    };
    let step = |(side, place): (Side, usize)| {
        let child = |(at, &child): (usize, &State)| {
            if at == place {
                Text::of(Role::Sign, "□")
            } else {
                state_name(automaton.names(), child)
            }
        };
        applied(
            symbol_name(automaton.alphabet(), automaton.symbol(side)),
            automaton.children(side).iter().enumerate().map(child),
        )
        .clipped(300)
    };
    let row = |(splits, by): (usize, Option<(Side, usize)>)| {
        vec![by.map_or("final or not".into(), step), partition(splits)]
    };
    let causes = refinement.splits.iter().map(|&(_, by)| by);
    let rows =
        [vec!["at first".into(), partition(0)]].into_iter().chain((1..).zip(causes).map(row));
    sheet.table(&["split by", "blocks"], refinement.splits.len() + 1, "split", rows);
    budget.poll()
}
