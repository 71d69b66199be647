//! From calls to overloads and answers.

mod support;

use rtr_contracts::{Recording, print, query};
use serde_json::{Value, json};
use support::{method, recording};

fn overloads(parameters: &str, calls: &[&str]) -> Vec<String> {
    let document: Value = serde_json::from_str(&print::json(&recording(&[method(parameters, calls)]))).unwrap();
    serde_json::from_value(document["methods"][0]["signatures"].clone()).unwrap()
}

/// The call for each of six classes, whose number stands for `#`.
fn six(call: &str) -> Vec<String> {
    (0..6).map(|number| call.replace('#', &number.to_string())).collect()
}

fn texts(calls: &[String]) -> Vec<&str> {
    calls.iter().map(String::as_str).collect()
}

fn answer(recording: &Recording, text: &str) -> String {
    query::ask(recording, text).unwrap().iter().map(ToString::to_string).collect::<Vec<_>>().join("\n")
}

#[test]
fn overloads_are_joined_only_where_no_new_call_is_admitted() {
    let calls = ["Integer; Integer; -; Integer", "Integer; Float; -; Float", "Float; Integer; -; Float"];
    let expected =
        ["(Float a, Integer b) -> Float", "(Integer a, Float b) -> Float", "(Integer a, Integer b) -> Integer"];
    assert_eq!(overloads("req a, req b", &calls), expected);
    assert_eq!(overloads("req a", &["Symbol; -; String", "NilClass; -; String"]), ["(Symbol? a) -> String"]);
}

#[test]
fn an_omitted_argument_is_an_overload_and_a_doubtful_one_is_optional() {
    assert_eq!(overloads("opt a", &["-; -; String", "Float; -; String"]), ["() -> String", "(Float a) -> String"]);
    assert_eq!(overloads("opt a, key b", &["?Float; ?Symbol; -; String"]), ["(?Float a, ?b: Symbol) -> String"]);
}

#[test]
fn a_call_that_did_not_return_adds_nothing() {
    assert_eq!(overloads("req a", &["Integer; -; Float", "String; -; -"]), ["(Integer a) -> Float"]);
    assert_eq!(overloads("req a", &["String; -; -"]), ["(String a) -> untyped"]);
}

#[test]
fn an_empty_collection_belongs_to_the_full_one() {
    let calls = ["Array[bot]; -; NilClass", "Array[Integer]; -; Integer"];
    assert_eq!(overloads("req a", &calls), ["(Array[Integer] a) -> Integer?"]);
}

#[test]
fn a_blocks_runs_are_joined() {
    let calls = ["{Integer -> String}; Symbol", "{Float, Symbol -> -}; Symbol", "-; NilClass"];
    assert_eq!(overloads("", &calls), ["() -> nil", "() { (Float | Integer, ?Symbol) -> String } -> Symbol"]);
}

#[test]
fn many_classes_collapse_to_their_ancestor_or_their_methods() {
    assert_eq!(overloads("req a", &texts(&six("S#; -; Float"))), ["(Shape a) -> Float"]);
    assert_eq!(overloads("req a", &texts(&six("S#; -; Float"))[..2]), ["((S0 | S1) a) -> Float"]);
    let ducks = recording(&[method("req a", &texts(&six("D#; -; Float")))]);
    let signature = print::signature(&ducks, "Shop", false, "it").unwrap();
    assert_eq!(rtr_types::annotation::method_type(&signature), "([quack: (*%any) -> %any]) -> Float");
}

#[test]
fn a_result_that_follows_an_argument_generalises() {
    assert_eq!(overloads("req a", &texts(&six("D#; -; D#")))[0], "[T] (T a) -> T");
    assert_eq!(overloads("req a, req b", &texts(&six("S#; S#; -; S#"))), ["[T < Shape] (T a, T b) -> T"]);
    let identity = recording(&[method("req a", &texts(&six("D#; -; D#")))]);
    assert_eq!(answer(&identity, "Shop#it(Time)"), "Time  # by analogy with other classes");
}

#[test]
fn a_query_takes_unions_unknowns_ancestors_and_keywords() {
    let calls = ["Integer; -; -; Integer", "Float; -; -; Float", "S1; TrueClass; -; String", "Symbol; -; -; -"];
    let shop = recording(&[method("req a, key b", &calls)]);
    assert_eq!(answer(&shop, "Shop#it(Integer)"), "Integer");
    assert_eq!(answer(&shop, "Shop#it(Integer | Float)"), "Float | Integer");
    assert_eq!(answer(&shop, "Shop#it(_)"), "Float | Integer  # some calls did not return");
    assert_eq!(answer(&shop, "Shop#it(Shape, b: true)"), "String");
    assert_eq!(answer(&shop, "Shop#it(Integer?)"), "Integer  # no recorded call fits a: nil");
    assert_eq!(answer(&shop, "Shop#it(Symbol)"), "no recorded call of Shop#it that fits returned");
    for misfit in ["Shop#it(String)", "Shop#it()", "Shop#it(Integer, Integer)", "Shop#it(Integer, c: nil)"] {
        assert_eq!(answer(&shop, misfit), "no recorded call fits these arguments of Shop#it");
    }
    assert!(query::ask(&shop, "Shop#it(Integer").unwrap_err().contains("expected `,` or `)`"));
    assert!(query::ask(&shop, &format!("Shop#it({}", "Array[".repeat(10_000))).unwrap_err().contains("too deeply"));
}

#[test]
fn versions_of_a_gem_stay_apart() {
    let version = |version: &str, call: &str| {
        let mut entry = method("", &[call]);
        entry["gem"] = json!({ "name": "shop", "version": version });
        entry
    };
    let all =
        recording(&[version("1.9.0", "-; Integer"), version("1.10.0", "-; Float"), version("1.10.0.rc1", "-; Symbol")]);
    assert_eq!(answer(&all, "Shop#it()").lines().count(), 3);
    assert_eq!(answer(&all.with_one_version(&[]), "Shop#it()"), "Float  # shop-1.10.0");
    assert_eq!(answer(&all.with_one_version(&["shop-1.9.0".to_owned()]), "Shop#it()"), "Integer  # shop-1.9.0");
}

#[test]
fn too_many_variants_to_compare_are_joined_with_all_their_results() {
    let mut calls: Vec<_> = (0..300).map(|number| format!("Array[C{number}]; -; String")).collect();
    calls.push("Array[bot]; -; NilClass".to_owned());
    assert_eq!(overloads("req a", &texts(&calls)), ["(Array[untyped] a) -> String?"]);
}
