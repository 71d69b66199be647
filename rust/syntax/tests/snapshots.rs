//! Each case in `lowering/` and `signatures/` is a paragraph: the input, and under it what it gives, marked `#>`.
//!
//! To add one, write the input, run the tests with `UPDATE_EXPECT=1`, and read the diff.

use std::fs;
use std::path::Path;
use std::sync::Arc;

use rtr_ir::signature::{Form, Refinement, Signature, Type};
use rtr_ir::source::Source;
use rtr_syntax::{Parsed, SyntaxError, parse_invariant, parse_signature, parse_type, print};

#[test]
fn ruby_is_lowered() {
    check_directory("lowering", |text| Ok(print(&Parsed::new(source(text), &[])?.bodies()[0])));
}

#[test]
fn annotations_are_parsed() {
    check_directory("signatures", |text| match text.split_once(' ') {
        Some(("type", rest)) => parse_type(&source(rest)).map(|ty| of_type(&ty)).map_err(shifted("type ")),
        Some(("invariant", rest)) => {
            parse_invariant(&source(rest)).map(|claim| of_invariant(&claim)).map_err(shifted("invariant "))
        }
        _ => parse_signature(&source(text)).map(|signature| of_signature(&signature)),
    });
}

fn check_directory(name: &str, run: impl Fn(&str) -> Result<String, SyntaxError>) {
    for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests").join(name)).unwrap() {
        let path = entry.unwrap().path();
        let rerun = |case: &str| {
            let input = Vec::from_iter(case.lines().filter(|line| !line.starts_with("#>"))).join("\n");
            let output = run(&input).unwrap_or_else(|error| format!("error at {}: {error}", error.offset));
            output.lines().fold(input + "\n", |case, line| case + "#> " + line + "\n")
        };
        let cases: Vec<String> = fs::read_to_string(&path).unwrap().split("\n\n").map(rerun).collect();
        expect_test::expect_file![path].assert_eq(&cases.join("\n"));
    }
}

fn source(text: &str) -> Arc<Source> {
    Arc::new(Source { file: "case.rb".into(), first_line: 1, text: text.into() })
}

fn shifted(prefix: &str) -> impl Fn(SyntaxError) -> SyntaxError {
    move |error| SyntaxError { offset: error.offset + prefix.len(), ..error }
}

fn of_invariant(claim: &Refinement) -> String {
    format!("{}\n{}", claim.ruby, print(&claim.body))
}

fn of_signature(signature: &Signature) -> String {
    let parameters = joined(&signature.parameters, |parameter| {
        let keyword = parameter.keyword.as_ref().map(|name| format!("{name}: ")).unwrap_or_default();
        format!("{:?} {keyword}{}", parameter.kind, of_type(&parameter.ty))
    });
    let block = signature.block.as_ref().map(|block| {
        format!(" {}block({})", if block.optional { "optional " } else { "" }, of_signature(&block.signature))
    });
    format!("({parameters}){} -> {}", block.unwrap_or_default(), of_type(&signature.result))
}

fn of_type(ty: &Type) -> String {
    let all = |types: &[Arc<Type>]| joined(types, |ty| of_type(ty));
    match &ty.form {
        Form::Named { absolute, path, arguments } => {
            let arguments = if arguments.is_empty() { String::new() } else { format!("<{}>", all(arguments)) };
            format!("{}{}{arguments}", if *absolute { "::" } else { "" }, path.join("::"))
        }
        Form::Union { members } => format!("union({})", all(members)),
        Form::Tuple { items } => format!("tuple({})", all(items)),
        Form::Record { fields } => format!("record({})", joined(fields, |(key, ty)| format!("{key}: {}", of_type(ty)))),
        Form::Duck { methods } => {
            format!("duck({})", joined(methods, |(name, signature)| format!("{name}: {}", of_signature(signature))))
        }
        Form::Proc { signature } => format!("proc({})", of_signature(signature)),
        Form::Bound { base, binder, refinement } => {
            let refinement = refinement.as_ref().map(|refinement| {
                let ir = Vec::from_iter(print(&refinement.body).split_whitespace()).join(" ");
                format!(",\n  ruby {:?}, olds {:?},\n  {ir}", refinement.ruby, refinement.olds)
            });
            format!("bound({}, {}{})", of_type(base), binder.as_deref().unwrap_or("-"), refinement.unwrap_or_default())
        }
        other => format!("{other:?}"),
    }
}

fn joined<T>(items: &[T], show: impl Fn(&T) -> String) -> String {
    Vec::from_iter(items.iter().map(show)).join(", ")
}
