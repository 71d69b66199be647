//! Random patterns, valid or not, and texts that are likely to tell their readings apart.

use fastrand::Rng;

const COMMON_LETTERS: &str = "aaabbbcAB1 \n";
/// Some fold to ASCII or to several letters, some are spaces or digits only in Unicode, and the last is past the solver's.
const RARE_LETTERS: &str = "sSkKfitlzZ_09-]^&/.,{}#:<>'=!\t\r\x0b\x0c\0\x08\x1b\x7féÉßẞſ\u{212a}İıﬁﬆ٣²\u{85}\u{a0}\u{180e}\u{2028}\u{301}あ😀\u{e0041}";
const ESCAPES: &str = r"\d \D \w \W \s \S \h \H \d \w \s \n \t \r \f \v \a \e \. \- \] \[ \\ \/ \^ \& \# \x61 \x9 \x \xe9 \u0061
    \u00e9 \u017f \u{62} \u{1f600} \u{} \u{d800} \0 \01 \08 \012 \101 \141 \177 \18 \377 \cA \C-a \M-a \y \é \p \p{Alpha}
    \p{upper} \p{Lower} \p{Space} \p{Word} \p{ASCII} \p{XDigit} \p{Graph} \p{Punct} \p{L} \p{^Alpha} \P{Digit} \b";
const POSIX: &str =
    "alpha digit alnum upper lower space blank cntrl graph print punct xdigit word ascii ^alpha ^space Alpha no";
const ANCHORS: &str = r"^ $ \A \z \Z \b \B ^ $ \A \z";
const RARE_ATOMS: &str =
    r"\1 \1 \2 \k<a> \k<b> \k<1> \k<-1> \g<1> \R \X \K \G (?i) (?m) (?x) (?-i) (?i-m) (?a) (?#a) () (?:)";
const OPENINGS: &str =
    "( ( ( ( (?: (?: (?: (?<a> (?<b> (?<c_1> (?> (?= (?! (?<= (?<! (?i: (?m: (?x: (?-i: (?mi-x: (?-mix:";
const RARE_OPENINGS: &str = "(?'a' (?~ (?u: (?(1) (?<1> (?<> (?<é> (?-: (?i-: (?i-i: (?--i:";
const QUANTIFIERS: &str = "? * + ? * + ?? *? +? ?+ *+ ++ {2} {1} {1,2} {0,2} {2,} {,2} {1,2}? {2,}? {0,1} {0,} {1,}";
const RARE_QUANTIFIERS: &str = "{0} {2}? {2}+ {1,2}+ {2,1} {,} {1,1}? {2,2}? {0,1}? {3} {a} {1 {1001} ** +* ?* {2}{2}";
const NOISE: &str = r"()[]{}|?*+^$\-&:,#<>=! ";

pub struct Generator(Rng);

impl Generator {
    pub fn new(seed: u64) -> Generator {
        Generator(Rng::with_seed(seed))
    }

    pub fn source(&mut self) -> String {
        let depth = self.0.u32(0..=3);
        let mut letters: Vec<char> = self.choice(depth).chars().collect();
        while self.one_in(8) {
            let at = self.0.usize(..=letters.len());
            match self.0.bool() && at < letters.len() {
                true => drop(letters.remove(at)),
                false => letters.insert(at, self.letter_of(NOISE)),
            }
        }
        letters.into_iter().collect()
    }

    /// Each of `i`, `x`, `m` and `n`, now and then.
    pub fn options(&mut self) -> u32 {
        [(1, 4), (2, 6), (4, 4), (32, 40)].into_iter().filter(|(_, odds)| self.one_in(*odds)).map(|(bit, _)| bit).sum()
    }

    /// Random letters, or a sample with a few changes.
    pub fn text(&mut self, source: &str, samples: &[String]) -> String {
        let sample = if self.0.bool() { &samples[self.0.usize(..samples.len())] } else { "" };
        let mut letters: Vec<char> = sample.chars().take(7).collect();
        for _ in 0..self.0.usize(..if sample.is_empty() { 7 } else { 3 }) {
            let letter = if self.one_in(4) && !source.is_empty() { self.letter_of(source) } else { self.letter() };
            let at = self.0.usize(..=letters.len());
            match self.one_in(3) && at < letters.len() {
                true => letters[at] = letter,
                false => letters.insert(at, letter),
            }
        }
        letters.into_iter().collect()
    }

    fn choice(&mut self, depth: u32) -> String {
        let count = if self.one_in(4) { self.0.usize(2..=3) } else { 1 };
        (0..count).map(|_| self.sequence(depth)).collect::<Vec<_>>().join("|")
    }

    fn sequence(&mut self, depth: u32) -> String {
        let count = if self.one_in(12) { 0 } else { self.0.usize(1..=3) };
        (0..count).map(|_| self.term(depth)).collect()
    }

    fn term(&mut self, depth: u32) -> String {
        let atom = match self.0.u32(..20) {
            0..=2 => return self.word_of(ANCHORS).to_owned(),
            3..=8 if depth > 0 => format!("{}{})", self.usually(OPENINGS, RARE_OPENINGS), self.choice(depth - 1)),
            9..=10 => self.class(),
            11..=12 => self.word_of(ESCAPES).to_owned(),
            13 => ".".to_owned(),
            15 => return self.word_of(".* .+ .*? .{2,} (?m:.*)").to_owned(),
            14 => self.word_of(RARE_ATOMS).to_owned(),
            _ => self.letter().to_string(),
        };
        if self.one_in(3) { atom + self.usually(QUANTIFIERS, RARE_QUANTIFIERS) } else { atom }
    }

    fn class(&mut self) -> String {
        let members: String = (0..self.0.usize(1..=3)).map(|_| self.member()).collect();
        format!("[{}{members}]", if self.one_in(3) { "^" } else { "" })
    }

    fn member(&mut self) -> String {
        match self.0.u32(..12) {
            0..=1 => self.word_of(r"a-c a-z A-Z 0-9 A-z !-- --a \0-\x7f \t-\r a-é c-a \d-a a-\d").to_owned(),
            2..=3 => self.word_of(ESCAPES).to_owned(),
            4 => format!("[:{}:]", self.word_of(POSIX)),
            5 => self.class(),
            6 => self.word_of("- - ] ^ & && [ :").to_owned(),
            _ => self.letter().to_string(),
        }
    }

    fn letter(&mut self) -> char {
        let letters = if self.one_in(5) { RARE_LETTERS } else { COMMON_LETTERS };
        self.letter_of(letters)
    }

    fn usually(&mut self, common: &'static str, rare: &'static str) -> &'static str {
        let words = if self.one_in(12) { rare } else { common };
        self.word_of(words)
    }

    fn letter_of(&mut self, letters: &str) -> char {
        self.0.choice(Vec::from_iter(letters.chars())).unwrap()
    }

    fn word_of(&mut self, words: &'static str) -> &'static str {
        self.0.choice(Vec::from_iter(words.split_whitespace())).unwrap()
    }

    fn one_in(&mut self, odds: u32) -> bool {
        self.0.u32(..odds) == 0
    }
}
