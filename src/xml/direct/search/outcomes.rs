//! What can become of the words of a model among its rivals.

use crate::base::Refusal;
use crate::xml::direct::models::ModelId;
use crate::xml::direct::words::Word;

/// A set of rivals, with a bit for each.
pub type Mask = u128;

pub const MOST_RIVALS: usize = Mask::BITS as usize;

/// A model of the right schema, with the bits that a word earns if it matches.
pub type Rival = (ModelId, Mask);

/// A word, and a set of rivals outside which none accepts it.
#[derive(Clone, Copy)]
pub struct Outcome {
    pub accepting: Mask,
    pub word: Word,
}

#[derive(Clone, Default)]
pub struct Outcomes(pub Vec<Outcome>);

impl Outcomes {
    /// Whether a known word is as cheap as this, and is accepted by no more rivals.
    pub fn cover(&self, accepting: Mask, cost: u64) -> bool {
        self.0.iter().any(|own| own.accepting & !accepting == 0 && own.word.cost <= cost)
    }

    /// Adds an outcome unless it is covered, and says whether it did.
    pub fn offer(&mut self, accepting: Mask, word: Word) -> bool {
        if self.cover(accepting, word.cost) {
            return false;
        }
        self.0.retain(|own| accepting & !own.accepting != 0 || own.word.cost < word.cost);
        self.0.push(Outcome { accepting, word });
        true
    }

    /// The cheapest word that all rivals refuse.
    pub fn refused(&self) -> Option<Word> {
        self.0.iter().find(|own| own.accepting == 0).map(|own| own.word)
    }

    /// The same outcomes, where the rival of each number earns its own bits beside the `sure` ones.
    pub fn earned(&self, rivals: &[Rival], sure: Mask) -> Outcomes {
        let mut earned = Outcomes::default();
        for own in &self.0 {
            let accepting = (0..rivals.len()).filter(|number| own.accepting >> number & 1 == 1);
            earned.offer(accepting.fold(sure, |mask, number| mask | rivals[number].1), own.word);
        }
        earned
    }
}

/// Gives each model the bit of its number.
pub fn numbered(models: impl ExactSizeIterator<Item = ModelId>) -> Result<Vec<Rival>, Refusal> {
    if models.len() > MOST_RIVALS {
        return Err(Refusal::Said(
            format!("an element has more than {MOST_RIVALS} declarations at one place"),
            "compare the automata instead, as in `trim(A) <= trim(B)`",
        ));
    }
    Ok(models.enumerate().map(|(number, model)| (model, 1 << number)).collect())
}
