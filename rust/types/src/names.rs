//! Which names can be written without quotes.

const OPERATORS: &str = "[] []= + - * / % ** +@ -@ ~ ! != !~ =~ == === < <= > >= <=> << >> & | ^";

/// Only in ASCII, as old releases of RBS want it.
pub fn is_identifier(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
        && name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_')
}

/// Whether `def` or a bare Symbol can have this name.
pub fn is_method_name(name: &str) -> bool {
    is_identifier(name.strip_suffix(['?', '!', '=']).unwrap_or(name)) || OPERATORS.split(' ').any(|it| it == name)
}
