//! What rtr-types prints is read back as the same thing.

use std::sync::Arc;

use rtr_ir::source::Source;
use rtr_syntax::rbs;

#[test]
fn rbs_is_printed_as_it_was_written() {
    let text = "\
LIMIT: Integer

class Shop[T] < Base[T]
  include Comparable
  extend Finder
  prepend Logged

  @items: Array[(String | Symbol)?]
  self.@count: Integer

  def self.open: () ?{ (self) -> void } -> instance
  def []: (Integer | Float, ?(:a | :b), *T, key: bool, ?other: nil, **untyped) -> [T, { id: Integer }]
        | ((^(String) -> bot) | singleton(Shop)) -> (Integer | Float)
        | ...
  def `odd name`: () -> true
  alias at []

  interface _Sized
  end
end
";
    assert_eq!(rtr_types::rbs::declarations(&rbs::parse(text).unwrap()), text);
}

#[test]
fn any_rbs_is_printed_as_an_annotation_that_parses() {
    let cases = [
        ("(Integer | nil, ?(A | B), *untyped) -> bool", "(Integer or nil, ?(A or B), *%any) -> %bool"),
        ("(a: Array[String?], ?b: :c, **bot) -> self", "(a: Array<String or nil>, b: ?:c, **%bot) -> self"),
        ("() ?{ ([A, B]) -> { id: 1 } } -> ^() -> void", "() ?{ ([A, B]) -> { id: Integer } } -> { () -> %any }"),
        ("[T] (T, singleton(A)) -> instance", "(%any, Module) -> %any"),
    ];
    for (written, expected) in cases {
        let text = rtr_types::annotation::method_type(&rbs::parse_method_type(written).unwrap()[0]);
        assert_eq!(text, expected);
        assert!(rtr_syntax::parse_signature(&Arc::new(Source { file: String::new(), first_line: 1, text })).is_ok());
    }
}
