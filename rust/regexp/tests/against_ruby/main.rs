//! Compares all that the crate says of a pattern with what Ruby does. `rake fuzz:regexps` tries many more.

mod generator;

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use generator::Generator;
use rtr_regexp::{Expression, Outcome, Regexp, Spans};
use rtr_smt::Term;
use serde::Deserialize;

const TEXTS_PER_PATTERN: usize = 8;

#[test]
fn random_patterns_mean_what_they_do_in_ruby() {
    let setting = |name, default| std::env::var(name).map_or(default, |text| text.parse().expect(name));
    let (first, count): (u64, u64) = (setting("REGEXP_SEED", 0), setting("REGEXP_COUNT", 5_000));
    let mut comparison = Comparison::start();
    for seed in first..first + count {
        let mut generator = Generator::new(seed);
        let regexp = Regexp { source: generator.source().into(), options: generator.options() };
        let Some(expression) = regexp.parse() else { continue };
        let samples = expression.samples();
        let texts: Vec<_> = (0..TEXTS_PER_PATTERN).map(|_| generator.text(&regexp.source, &samples)).collect();
        comparison.compare(&regexp, &expression, &texts);
    }
    let Comparison { patterns, pairs, found, absent, .. } = comparison;
    println!(
        "{patterns} of {count} patterns were understood. Of {pairs} texts, {found} were found to match, and {absent} not to."
    );
    comparison.finish();
    assert!(count < 1_000 || found.min(absent) > pairs / 5 && patterns > count / 3, "too little was decided");
}

/// Each was once misread, and is too rare for a short run to meet.
#[test]
fn rare_patterns_are_refused_or_read_as_ruby_does() {
    let cases = [
        (r"\b.*a", "-ba"),
        (r"$(?m:.*)", "ab"),
        (r"(?!^)(?m:.+)", "ab"),
        (r"^(?m:.*)", "a\nb"),
        (r"(b|.|){2}\d", "1b"),
        (r"a?b\w+\z", "bb"),
        (r"[[^\D]:]", "É"),
        (r"[^a]", "\u{e0041}"),
        (r"[\d-a]", "-"),
        (r"[[:word:]-a]", "-"),
        (r"(?<=(?x:ab|))", "ab"),
        (r"(?:)*+", "a"),
        (r"(?:c1?(x?){1,2}?){2,}", "ccac"),
        (r"((?x))(#)", "#"),
        (r"(?x)#\x", "a"),
    ];
    let mut comparison = Comparison::start();
    for (source, text) in cases {
        let regexp = Regexp { source: source.into(), options: 0 };
        if let Some(expression) = regexp.parse() {
            comparison.compare(&regexp, &expression, &[text.to_owned()]);
        }
    }
    comparison.finish();
}

#[test]
fn everyday_patterns_are_understood() {
    for source in [r"^.*a", r"(?m)\A(?=.*\d).{8,}\z", r"^(?=.*\d).+$", r"\bid=.*", r"[]a]", r"[\w-]+", r"(\d+\.){3}"] {
        assert!(Regexp { source: source.into(), options: 0 }.parse().is_some(), "{source}");
    }
}

/// Ruby, and how it has compared so far.
struct Comparison {
    ruby: Child,
    answers: BufReader<ChildStdout>,
    disagreements: Vec<String>,
    patterns: u64,
    pairs: u64,
    found: u64,
    absent: u64,
}

#[derive(Deserialize)]
struct Answer {
    embeddable: String,
    written: String,
    names: BTreeMap<String, Vec<usize>>,
    /// For each text, the first match from each position.
    matches: Vec<Vec<Option<Spans>>>,
}

impl Comparison {
    fn start() -> Comparison {
        let mut ruby =
            Command::new(std::env::var("REGEXP_RUBY").or_else(|_| std::env::var("RUBY")).unwrap_or("ruby".into()))
                .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/against_ruby/oracle.rb"))
                .stdin(Stdio::piped())
                .stdout(Stdio::piped())
                .spawn()
                .expect("Ruby starts");
        let answers = BufReader::new(ruby.stdout.take().unwrap());
        Comparison { ruby, answers, disagreements: Vec::new(), patterns: 0, pairs: 0, found: 0, absent: 0 }
    }

    fn compare(&mut self, regexp: &Regexp, expression: &Expression, texts: &[String]) {
        self.patterns += 1;
        if let Err(what) = self.check(regexp, expression, texts) {
            self.disagreements.push(format!("{:?} with options {}: {what}", regexp.source, regexp.options));
        }
    }

    fn check(&mut self, regexp: &Regexp, expression: &Expression, texts: &[String]) -> Result<(), String> {
        let answer = self.ask(regexp, texts).ok_or("Ruby refuses it")?;
        let names = expression.names.iter().enumerate().filter_map(|(at, name)| Some((name.clone()?, vec![at])));
        ensure(BTreeMap::from_iter(names) == answer.names, "its names")?;
        ensure(regexp.written().is_none_or(|text| text == answer.written), "its source")?;
        ensure(regexp.embeddable().is_none_or(|text| text == answer.embeddable), &answer.embeddable)?;
        for (text, matches) in texts.iter().zip(&answer.matches) {
            let outcome = expression.first_match(text, 0);
            self.pairs += 1;
            self.found += u64::from(matches!(outcome, Outcome::Found(_)));
            self.absent += u64::from(matches!(outcome, Outcome::Absent));
            check_text(expression, text, matches).map_err(|what| format!("on {text:?}, {what}"))?;
        }
        Ok(())
    }

    fn ask(&mut self, regexp: &Regexp, texts: &[String]) -> Option<Answer> {
        let question = serde_json::to_string(&(&*regexp.source, regexp.options, texts)).unwrap() + "\n";
        self.ruby.stdin.as_mut().unwrap().write_all(question.as_bytes()).unwrap();
        let mut line = String::new();
        self.answers.read_line(&mut line).unwrap();
        serde_json::from_str(&line).unwrap_or_else(|_| panic!("Ruby gave no answer to {question}"))
    }

    fn finish(mut self) {
        self.ruby.wait().unwrap();
        self.disagreements.sort_by_key(String::len);
        assert!(self.disagreements.is_empty(), "Ruby disagrees:\n{}", self.disagreements.join("\n"));
    }
}

fn check_text(expression: &Expression, text: &str, matches: &[Option<Spans>]) -> Result<(), String> {
    let letters: Vec<char> = text.chars().collect();
    let bounds = expression.bounds(Term::text(text));
    let is_found = matches[0].is_some();
    ensure(bounds.formula(is_found.into()) == is_found.into(), &format!("its bounds: {is_found}"))?;
    for (from, real) in matches.iter().enumerate() {
        let agrees = match expression.first_match(text, from) {
            Outcome::Found(spans) => Some(spans) == *real,
            Outcome::Absent => real.is_none(),
            Outcome::Unknown => true,
        };
        ensure(agrees, &format!("the search from {from}: {real:?}"))?;
        let consumes = real.as_ref().and_then(|spans| spans[0]).is_some_and(|(start, end)| start == from && end > from);
        let is_taken = |letter: &char| expression.takes_letter(Term::text(letter.to_string())) == Term::TRUE;
        ensure(consumes || !letters.get(from).is_some_and(is_taken), &format!("that it takes letter {from}"))?;
        real.iter().try_for_each(|spans| check_match(expression, &letters, spans))?;
    }
    Ok(())
}

/// What the expression's shape says of all its matches.
fn check_match(expression: &Expression, letters: &[char], spans: &Spans) -> Result<(), String> {
    let (start, end) = spans[0].unwrap();
    ensure(spans.len() == expression.names.len(), "the number of groups")?;
    ensure(end - start >= expression.least_size() as usize, "its least size")?;
    ensure(start == 0 || !expression.is_anchored(true), "that it is anchored at the start")?;
    ensure(end == letters.len() || !expression.is_anchored(false), "that it is anchored at the end")?;
    let may_take = |letter: &char| expression.may_take_letter(Term::text(letter.to_string())) == Term::TRUE;
    ensure(letters[start..end].iter().all(may_take), "the letters that it may take")?;
    for (number, span) in spans.iter().enumerate() {
        let group = expression.group(number).unwrap();
        ensure(span.is_some() || !group.is_certain, &format!("that group {number} always captures"))?;
        let Some((from, to)) = *span else { continue };
        let captured =
            Term::text(String::from_iter(letters.get(from..to).ok_or("a group that ends before it starts")?));
        ensure(group.may_capture(captured) == Term::TRUE, &format!("what group {number} may capture"))?;
        let leaves = |margin| start <= from && to <= end && (end - start) - (to - from) >= margin as usize;
        ensure(group.margin.is_none_or(leaves), &format!("the margin of group {number}"))?;
    }
    Ok(())
}

fn ensure(holds: bool, what: &str) -> Result<(), String> {
    holds.then_some(()).ok_or_else(|| what.to_owned())
}
