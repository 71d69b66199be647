//! Files, journals, and the choice of what is recorded.

mod support;

use std::{fs, thread};

use rtr_contracts::{Recording, Selection, store};
use support::{method, recording};

fn returning(class: &str) -> Recording {
    recording(&[method("", &[&format!("-; {class}")])])
}

fn call_count(recording: &Recording) -> usize {
    recording.methods.values().map(|contract| contract.calls.calls().len()).sum()
}

#[test]
fn writers_that_race_lose_nothing() {
    let directory = tempfile::tempdir().unwrap();
    let path = &directory.path().join("new/contracts.json");
    thread::scope(|scope| {
        for writer in 0..4 {
            scope.spawn(move || {
                (0..20).for_each(|number| store::append(path, &returning(&format!("C{writer}x{number}"))).unwrap());
                store::save(path, returning(&format!("C{writer}"))).unwrap();
            });
        }
    });
    assert_eq!(call_count(&store::load(path).unwrap()), 84);
    assert_eq!(fs::read_dir(path.parent().unwrap()).unwrap().count(), 1);
}

#[test]
fn a_torn_line_in_the_journal_costs_only_itself() {
    let directory = tempfile::tempdir().unwrap();
    let (path, journal) = (directory.path().join("it.json"), directory.path().join("it.json.journal"));
    store::append(&path, &returning("A")).unwrap();
    fs::write(&journal, fs::read_to_string(&journal).unwrap() + "\n{\"version\":1,\"meth").unwrap();
    store::append(&path, &returning("B")).unwrap();
    assert_eq!(call_count(&store::load(&path).unwrap()), 2);
}

#[test]
fn a_file_that_cannot_be_read_is_named_and_kept() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("it.json");
    let misfit = serde_json::json!({ "version": 1, "methods": [method("req a", &["-; A"])] }).to_string();
    let cases = [
        ("{\"version\": 1, \"methods\": [", "damaged"),
        ("{\"version\": 1, \"results\": []}", "missing field `methods`"),
        (&misfit, "Shop#it does not fit"),
        ("{\"version\": 2, \"methods\": 7}", "version 2"),
    ];
    for (text, problem) in cases {
        fs::write(&path, text).unwrap();
        let message = store::save(&path, returning("A")).unwrap_err().to_string();
        assert!(message.contains("it.json") && message.contains(problem), "{message}");
        assert_eq!(fs::read_to_string(&path).unwrap(), text);
    }
}

#[test]
fn the_project_is_recorded_and_gems_are_when_they_are_included() {
    let selection = Selection {
        root: "/gems/app-1.0".into(),
        libraries: vec!["/ruby".into()],
        library_version: "ruby-3.1".to_owned(),
        hidden: vec!["/own".into()],
        include: ["net-*", "rdoc", "forked"].map(String::from).into(),
        exclude: ["spec/", "**/*_pb.rb", "net-ftp"].map(String::from).into(),
    };
    let origin = |path: &str| {
        let origin = selection.origin(path)?;
        Some(origin.gem.map_or(origin.file.to_string(), |gem| format!("{} {} {}", gem.name, gem.version, origin.file)))
    };
    assert_eq!(origin("/gems/app-1.0/lib/a.rb").unwrap(), "lib/a.rb");
    assert_eq!(origin("(eval at /gems/app-1.0/a.rb:3)").unwrap(), "a.rb");
    assert_eq!(origin("/gems/net-http2-0.1.0-linux/lib/a.rb").unwrap(), "net-http2 0.1.0-linux lib/a.rb");
    assert_eq!(origin("/x/bundler/gems/forked-ab12/a.rb").unwrap(), "forked ab12 a.rb");
    assert_eq!(origin("/ruby/rdoc/markup.rb").unwrap(), "rdoc ruby-3.1 rdoc/markup.rb");
    let ignored = ["/gems/rake-13.0/a.rb", "/gems/net-ftp-1.0/a.rb", "/ruby/set.rb", "/own/a.rb", "<internal:kernel>"];
    for path in ignored.into_iter().chain(["spec/a/b.rb", "lib/a_pb.rb"]) {
        assert_eq!(origin(path), None, "{path}");
    }
}
