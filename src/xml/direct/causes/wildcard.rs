//! A wildcard that has given way to declarations.
//!
//! If `desc` held any elements and now holds only those of SVG, then each of hundreds of names has
//! lost nearly all its attributes and children. That is one change, and it is made in `desc`.

use super::local::{Difference, Local};
use super::sites::{Site, content_with};
use crate::base::Refusal;
use crate::base::store::Id;
use crate::xml::direct::derive::{Reach, Replaced};
use crate::xml::direct::grammar::Grammar;
use crate::xml::direct::letters::Letter;
use crate::xml::direct::models::{ModelId, TypeId};
use crate::xml::direct::naming::{abridged, all_of};
use crate::xml::direct::words::Word;

/// Up to so many names, the causes are listed within each.
const FEW_NAMES: usize = 3;

impl Grammar<'_> {
    fn is_wildcard(&self, leaf: ModelId) -> bool {
        self.models
            .sets
            .members(self.models.letters(leaf))
            .any(|letter| self.letters.is_open(letter))
    }
}

impl Local<'_, '_> {
    pub fn wildcards(&mut self, by_names: &mut Replaced) -> Result<(), Refusal> {
        let (left, _) = self.remaining(&[])?;
        let models = &self.search.grammar.models;
        for leaf in models.leaves(&[left], models.elements, Reach::Anywhere) {
            let grammar = &self.search.grammar;
            let Some(own) = grammar.type_of(leaf).filter(|_| grammar.is_wildcard(leaf)) else {
                continue;
            };
            let mut narrowed = Vec::new();
            for letter in Vec::from_iter(grammar.models.sets.members(grammar.models.letters(leaf)))
            {
                narrowed.extend(self.refused_as(own, letter, by_names)?);
            }
            if narrowed.len() <= FEW_NAMES {
                continue;
            }
            let Some(word) = content_with(&narrowed[0].0, narrowed[0].1, left, self.search) else {
                continue;
            };
            let letters = || narrowed.iter().map(|(site, _)| site.letter);
            let mut names =
                Vec::from_iter(letters().map(|letter| self.names[letter.index()].as_str()));
            names.sort_unstable();
            self.found.push(Difference {
                change: format!("narrowed-wildcard:{}", abridged(&names.join(","))),
                sentence: format!(
                    "{} matched a wildcard, and must now follow their declarations",
                    all_of(&names)
                ),
                subject: None,
                word,
            });
            self.allowance.wildcards.push((own, self.search.grammar.models.sets.of(letters())));
        }
        Ok(())
    }

    /// A content of the wildcard's type that is refused under a name, if only declarations have it.
    fn refused_as(
        &mut self,
        own: TypeId,
        letter: Letter,
        by_names: &mut Replaced,
    ) -> Result<Option<(Site, Word)>, Refusal> {
        let grammar = &mut self.search.grammar;
        let leaves = grammar.models.takers(&[self.typed], letter, Reach::Anywhere);
        if leaves.is_empty() || leaves.iter().any(|&leaf| grammar.is_wildcard(leaf)) {
            return Ok(None);
        }
        let rivals = grammar.types(&leaves);
        let (left, rights) = grammar.comparable(own, &rivals)?;
        let rights =
            Vec::from_iter(rights.into_iter().map(|right| grammar.by_names(right, by_names)));
        Ok(self.search.refused_word(left, rights)?.map(|word| (Site { own, letter, rivals }, word)))
    }
}
