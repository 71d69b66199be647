//! What a toy program means.

use super::{Expression, FIELDS, Statement, Test, VARIABLES};

const MOST_ROUNDS: u32 = 12;

pub struct Machine {
    pub variables: [i64; VARIABLES],
    /// The object that each reference is to.
    pub references: [usize; 2],
    pub objects: [[i64; FIELDS]; 2],
}

#[derive(PartialEq)]
pub enum Early {
    Thrown,
    Failed,
    Endless,
}

impl Machine {
    pub fn run(&mut self, statements: &[Statement]) -> Result<(), Early> {
        statements.iter().try_for_each(|statement| match statement {
            Statement::Set(variable, value) => {
                self.variables[*variable] = self.value(value);
                Ok(())
            }
            Statement::Store(reference, field, value) => {
                self.objects[self.references[*reference]][*field] = self.value(value);
                Ok(())
            }
            Statement::If(test, then, otherwise) => self.run(if self.holds(test) { then } else { otherwise }),
            Statement::Assert(test) => self.holds(test).then_some(()).ok_or(Early::Failed),
            Statement::Throw => Err(Early::Thrown),
            Statement::Catch(body) => {
                self.run(body).or_else(|early| (early == Early::Thrown).then_some(()).ok_or(early))
            }
            Statement::While(test, body, _) => {
                for _ in 0..MOST_ROUNDS {
                    if !self.holds(test) {
                        return Ok(());
                    }
                    self.run(body)?;
                }
                Err(Early::Endless)
            }
        })
    }

    fn holds(&self, Test(left, right): &Test) -> bool {
        self.value(left) <= self.value(right)
    }

    fn value(&self, expression: &Expression) -> i64 {
        match expression {
            Expression::Constant(number) => *number,
            Expression::Variable(variable) => self.variables[*variable],
            Expression::Load(reference, field) => self.objects[self.references[*reference]][*field],
            Expression::Sum(left, right) => self.value(left) + self.value(right),
        }
    }
}
