//! Finding bodies in a text, and surviving any text.

use std::sync::Arc;

use rtr_ir::Name;
use rtr_ir::source::Source;
use rtr_ir::world::Extent;
use rtr_syntax::{Parsed, parse_invariant, parse_signature, parse_type, print};

fn source(text: &str) -> Arc<Source> {
    Arc::new(Source { file: "case.rb".into(), first_line: 10, text: text.into() })
}

fn parsed(text: &str, outer_locals: &[&str]) -> Parsed {
    Parsed::new(source(text), &Vec::from_iter(outer_locals.iter().copied().map(Name::from))).unwrap()
}

fn text_at(text: &str, [line, column, end_line, end_column]: [u32; 4]) -> Option<String> {
    let extent = Extent { line: line as i32, column, end_line: end_line as i32, end_column };
    parsed(text, &[]).body_at(extent, false).map(|body| body.span.text().to_owned())
}

/// The smallest stack that Ruby calls in on is a Fiber's.
fn on_a_small_stack(work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn a_body_is_found_by_lines_and_byte_columns() {
    let text = "é = 1; def a\r\n  b { c { 1 } }\r\nend\r\n";
    assert_eq!(text_at(text, [10, 8, 12, 3]).unwrap(), "def a\r\n  b { c { 1 } }\r\nend");
    assert_eq!(text_at(text, [11, 8, 11, 13]).unwrap(), "{ 1 }");
    assert_eq!(text_at("\u{feff}def a; end", [10, 0, 10, 10]).unwrap(), "def a; end");
    assert_eq!(text_at("\u{feff}def a; end", [10, 3, 10, 13]).unwrap(), "def a; end");
}

#[test]
fn a_lambda_is_found_wherever_ruby_starts_it() {
    for column in [4, 6, 7, 11] {
        assert_eq!(text_at("a = -> (b) { b }", [10, column, 10, 16]).unwrap(), "-> (b) { b }");
    }
    let nested = "->(a = -> { 1 }) { a }";
    assert_eq!(text_at(nested, [10, 17, 10, 22]).unwrap(), nested);
}

#[test]
fn nothing_is_found_at_another_place() {
    for extent in [[10, 1, 10, 10], [10, 0, 10, 9], [9, 0, 10, 10], [10, 0, 99, 0], [10, u32::MAX, 10, u32::MAX]] {
        assert_eq!(text_at("def a; end", extent), None);
    }
}

#[test]
fn the_variables_of_an_evals_binding_are_captured() {
    let lowered = |text, outer| print(&parsed(text, outer).bodies()[0]);
    assert_eq!(lowered("proc { a -1 }", &["a"]), "(body (parameters) (call - ^a 1))\n");
    assert_eq!(lowered("proc { a -1 }", &[]), "(body (parameters) (fcall a self -1))\n");
    assert_eq!(lowered("a = 1; proc { a }", &["a"]), "(body (parameters) ^a)\n");
    assert_eq!(lowered("proc { |a| a }", &["a"]), "(body (parameters a) a)\n");
    assert!(lowered("proc { a }; a = 1", &["a"]).contains("unsupported"));
    assert!(lowered("proc { a = 2 }; a = 1", &["a"]).contains("unsupported"));
}

#[test]
fn definitions_are_named_for_their_owners() {
    let text = "class A; def a = 1; alias b a; private def c = 1; def self.d = 1
                class << self; def e = 1; alias f e; end; module B; def g = 1; end; end; def h = 1";
    let names = Vec::from_iter(parsed(text, &[]).definitions().into_iter().map(|(name, _)| name));
    assert_eq!(names.join(" "), "A#a A#b A#c A.d A.e A.f A::B#g Object#h");
}

#[test]
fn a_syntax_error_has_its_offset() {
    assert_eq!(Parsed::new(source("a = 1\nb = )"), &[]).err().map(|error| error.offset / 6), Some(1));
}

#[test]
fn deep_annotations_are_refused() {
    on_a_small_stack(|| {
        for (open, close) in [("(", ")"), ("[", "]"), ("Array<", ">"), ("{a: ", "}"), ("{() -> ", "}")] {
            let error = parse_type(&source(&format!("{}A{}", open.repeat(1000), close.repeat(1000)))).unwrap_err();
            assert!(error.message.contains("nested"), "{error}");
        }
        for (open, close) in [("(", ")"), ("!", ""), ("", "+1"), ("", "<1"), ("a{", "}"), ("\"#{", "}\""), ("[", "")] {
            assert!(parse_invariant(&source(&format!("{}1{}", open.repeat(3000), close.repeat(3000)))).is_err());
        }
        assert!(parse_invariant(&source(&"(".repeat(16_000))).is_err());
        assert!(parse_signature(&source(&"(".repeat(1_000_000))).is_err());
    });
}

#[test]
fn deep_code_is_unsupported() {
    on_a_small_stack(|| {
        let nested = |open: &str, close: &str, count| format!("def a = {}1{}", open.repeat(count), close.repeat(count));
        for text in [nested("", "+1", 200_000), nested("[", "]", 4000), nested("a { ", "}", 2000)] {
            let extent = Extent { line: 10, column: 0, end_line: 10, end_column: text.len() as u32 };
            let body = parsed(&text, &[]).body_at(extent, false).unwrap();
            assert!(print(&body).contains("nested too deeply"));
        }
    });
}

#[test]
fn every_prefix_of_a_signature_is_parsed_or_refused_at_a_character() {
    let text =
        "(Array<A é { é > \"}\" }>, ?[:+, -1], k: ?{ a: %b }, **[c: () -> ::C]) ?{ () -> :\"é\" } -> D d {{ d }}";
    assert!(parse_signature(&source(text)).is_ok());
    for (end, _) in text.char_indices() {
        if let Err(error) = parse_signature(&source(&text[..end])) {
            assert!(text[..end].is_char_boundary(error.offset), "{error}");
        }
    }
}
