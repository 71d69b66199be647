//! A string that agrees with a model of the string abstraction. It is a guess, to be tried by running the code.

use crate::client::Model;
use crate::term::Term;

const LONGEST: usize = 64;

/// The terms whose values in the model describe one string.
pub struct Concretisation {
    length: Term,
    /// Each constant, and whether the string is it.
    identities: Vec<(Term, Term)>,
    /// Each letter, and whether the string starts with it, has it, and ends with it.
    letters: Vec<(char, [Term; 3])>,
}

impl Concretisation {
    pub fn of(text: Term, constants: &[Term], letters: &[char]) -> Concretisation {
        let places = |letter: char| {
            let part = Term::text(letter.to_string());
            (letter, [text.starts_with(part), text.contains(part), text.ends_with(part)])
        };
        Concretisation {
            length: text.length(),
            identities: constants.iter().map(|constant| (*constant, text.equals(*constant))).collect(),
            letters: letters.iter().copied().map(places).collect(),
        }
    }

    pub fn questions(&self) -> Vec<Term> {
        let identities = self.identities.iter().map(|(_, is_it)| *is_it);
        identities.chain(self.letters.iter().flat_map(|(_, places)| *places)).chain([self.length]).collect()
    }

    pub fn string_in(&self, answers: &Model) -> Term {
        let holds = |question: Term| answers.get(question) == Some(Term::TRUE);
        if let Some((constant, _)) = self.identities.iter().find(|(_, is_it)| holds(*is_it)) {
            return *constant;
        }
        let at = |place: usize| {
            self.letters.iter().filter(move |(_, places)| holds(places[place])).map(|(letter, _)| *letter)
        };
        let (first, last) = (at(0).next(), at(2).next());
        let middle = at(1).filter(|letter| Some(*letter) != first && Some(*letter) != last);
        let length = answers.get(self.length).and_then(Term::as_usize).unwrap_or(0).min(LONGEST);
        let mut text: Vec<char> = first.into_iter().chain(middle).collect();
        let last = last.filter(|last| length > 1 || first != Some(*last));
        text.resize(text.len().max(length.saturating_sub(usize::from(last.is_some()))), 'a');
        Term::text(text.into_iter().chain(last).collect::<String>())
    }
}
