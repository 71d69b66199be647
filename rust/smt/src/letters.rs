//! Facts about every character, such as that `downcase` keeps each digit. They are instantiated at the letters
//! that a query searches for.

use crate::substitute::Substitution;
use crate::term::{Function, Instances, Role, Sort, Term};

const MOST_LETTERS: usize = 8;

impl Term {
    /// What stands for any string of one character, in the body of `for_each_letter`.
    pub fn any_letter() -> Term {
        Function::new("any letter", Role::Bound).apply(Sort::Text, &[])
    }

    /// That this holds of each letter. It can be assumed, but its being false tells a query nothing.
    pub fn for_each_letter(self) -> Term {
        Term::quantify(Instances::AtLetters, vec![Term::any_letter(), Term::TRUE, self])
    }
}

#[derive(Default)]
pub struct Letters {
    letters: Vec<char>,
    /// Each quantifier, with how many of the letters it has been tried at.
    rules: Vec<(Term, usize)>,
}

impl Letters {
    pub fn all(&self) -> &[char] {
        &self.letters
    }

    pub fn add_rule(&mut self, quantifier: Term) {
        self.rules.push((quantifier, 0));
    }

    /// Takes the letters of something that is searched for.
    pub fn note(&mut self, part: Term) {
        for letter in part.as_text().iter().flat_map(|text| text.chars().take(2)) {
            if self.letters.len() < MOST_LETTERS && !self.letters.contains(&letter) {
                self.letters.push(letter);
            }
        }
    }

    pub fn new_instances(&mut self) -> Vec<Term> {
        let mut instances = Vec::new();
        for (rule, tried) in &mut self.rules {
            for letter in &self.letters[*tried..] {
                let args = rule.args();
                instances.push(
                    rule.implies(Substitution::of_variable(args[0], Term::text(letter.to_string())).apply(args[2])),
                );
            }
            *tried = self.letters.len();
        }
        instances
    }
}
