//! One header cell, taken apart.

use alloc::string::String;
use alloc::vec::Vec;

use crate::TimeUnit;
use crate::io::sheet::value::basis::{self, Basis, Dimension};
use crate::io::sheet::value::{length, text};
use crate::io::sheet::words::{self, Field, Fit, Term, Word};

/// What may be joined to the name of a thing in the header of its names, as in `JobID`.
const SUFFIXES: [&str; 9] = ["id", "ids", "no", "nr", "num", "number", "nummer", "code", "name"];

/// A column's header: `Run time (min/pc)` has the words `run time`, the unit minute, and one piece as its basis.
#[derive(Clone, Debug, Default)]
pub struct Heading {
    pub text: String,
    /// What stands before any bracket, less a closing unit.
    pub words: String,
    /// The words in brackets, or in the row of units.
    pub remark: String,
    /// The [`words::tokens`] of all of it.
    pub tokens: Vec<String>,
    pub unit: Option<TimeUnit>,
    pub basis: Option<Basis>,
    meanings: Meanings,
}

type Meanings = Vec<(Field, Fit)>;

fn fields(key: &str) -> Meanings {
    let field = |&(term, fit): &(Term, Fit)| if let Term::Field(field) = term { Some((field, fit)) } else { None };
    words::terms(key).iter().filter_map(field).collect()
}

/// The fields that a phrase means as it stands, or else without the words that change nothing.
fn meanings(tokens: &[String]) -> Meanings {
    let without = |kinds: &[Word]| -> String {
        let is_kept = |token: &&String| *token != "/" && !kinds.iter().any(|kind| kind.has(token));
        tokens.iter().filter(is_kept).map(String::as_str).collect()
    };
    let of_things = |key: &str| fields(key).into_iter().filter(|meaning| !meaning.0.is_time()).collect::<Meanings>();
    let joined = |key: String| SUFFIXES.iter().filter_map(|end| key.strip_suffix(end)).flat_map(of_things).collect();
    let attempts: [&dyn Fn() -> Meanings; 6] = [
        &|| fields(&without(&[])),
        &|| joined(without(&[])),
        &|| of_things(&without(&[Word::Label])),
        &|| fields(&without(&[Word::Qualifier])),
        &|| fields(&without(&[Word::Qualifier, Word::Filler])),
        &|| of_things(&without(&[Word::Filler, Word::Label])),
    ];
    attempts.iter().map(|attempt| attempt()).find(|found| !found.is_empty()).unwrap_or_default()
}

impl Heading {
    pub fn new(header: &str) -> Self {
        let plain = text::plain(header);
        let (name, remark) = plain.split_once(['(', '[']).filter(|(name, _)| !name.is_empty()).unwrap_or((&plain, ""));
        let mut heading = Self {
            text: text::clean(header).into(),
            words: text::words(name),
            tokens: words::tokens(&plain),
            ..Self::default()
        };
        let mut core = basis::tokens(name);
        heading.meanings = meanings(&core);
        if heading
            .meanings
            .iter()
            .all(|meaning| matches!(meaning.0, Field::Speed | Field::Rate | Field::PerPiece | Field::Unit))
            && let Some((dimension, place)) = Dimension::find(&core)
        {
            (heading.unit, heading.basis) = (dimension.unit, dimension.basis);
            heading.meanings.retain(|meaning| meaning.0 != Field::Unit);
            core.drain(place);
        }
        heading.take_unit(&mut core);
        heading.add_remark(remark);
        if heading.meanings.is_empty() {
            // A path like `Operations/Work Center`, or a header in two languages.
            let parts = core.rsplit(|token| token == "/").chain(core.chunk_by(|a, b| a.is_ascii() == b.is_ascii()));
            let parts = parts.filter(|part| !part.iter().all(|token| Word::Label.has(token)));
            let mut readings = [&core[..]].into_iter().chain(parts).map(meanings);
            heading.meanings = readings.find(|found| !found.is_empty()).unwrap_or_default();
        }
        heading.weigh_dimension(&core);
        heading
    }

    /// Takes a unit that is not in brackets out of the header's words.
    fn take_unit(&mut self, core: &mut Vec<String>) {
        let is_known = !self.meanings.is_empty();
        let last = core.len().saturating_sub(1);
        let unit_at = |index: usize| {
            let (unit, fit) = words::unit(&core[index])?;
            // "Oven D" is an oven, but "Duration d" counts days. "Min lag" and "Day shift" have no unit.
            let follows_time = || meanings(&core[..last]).iter().any(|meaning| meaning.0.is_time());
            let is_unit = match fit {
                Fit::Weak => index == last && !is_known && follows_time(),
                Fit::Strong if index == last => last == 0 || !is_known || self.fit_of_length(),
                Fit::Strong => {
                    matches!(unit, TimeUnit::Hour | TimeUnit::Minute)
                        && !matches!(&core[index][..], "min" | "std")
                        && !is_known
                }
            };
            is_unit.then_some((index, unit))
        };
        let Some((index, unit)) = (0..core.len()).rev().find_map(unit_at) else { return };
        self.unit = self.unit.or(Some(unit));
        let word = core.remove(index);
        if let Some((rest, _)) = self.words.rsplit_once(' ').filter(|(_, end)| !is_known && words::key(end) == word) {
            self.words = rest.trim_end_matches(" in").into();
        }
    }

    fn fit_of_length(&self) -> bool {
        self.meanings.iter().any(|meaning| meaning.0.is_length() && meaning.0 != Field::HoursADay)
    }

    /// Lets a unit or a basis overrule the words: `Machine hours` is no machine, and `Run time (pcs/h)` no time.
    fn weigh_dimension(&mut self, core: &[String]) {
        let is_bare = core.iter().all(|token| Word::Qualifier.has(token) || Word::Filler.has(token));
        let means = |fields: &[Field]| self.meanings.iter().any(|meaning| fields.contains(&meaning.0));
        let of_work = means(&[Field::Machine, Field::Operation, Field::Job]) && !means(&[Field::Duration]);
        let is_work = of_work || is_bare || means(&[Field::Duration, Field::PerPiece]);
        match self.basis {
            Some(Basis::Speed) if is_work || means(&[Field::Speed, Field::Quantity, Field::Capacity]) => {
                let is_sure = self.tokens.iter().any(|token| Word::Piece.has(token)) || !means(&[Field::Rate]);
                let is_money = self.text.contains(['$', '€', '£', '¥']);
                self.meanings.retain(|meaning| meaning.0 == Field::Rate && (is_money || !is_sure));
                self.meanings
                    .extend((!is_money).then_some((Field::Speed, if is_sure { Fit::Strong } else { Fit::Weak })));
            }
            Some(Basis::Pieces(_)) if is_work || means(&[Field::Speed]) => {
                self.meanings = alloc::vec![(Field::PerPiece, Fit::Strong)];
            }
            Some(Basis::Whole) if is_work => self.meanings = alloc::vec![(Field::Duration, Fit::Strong)],
            Some(Basis::Other) if Word::Money.among(&self.tokens) => {
                self.meanings.retain(|meaning| meaning.0 == Field::Rate);
            }
            None if self.unit.is_some() && (of_work || (is_bare && self.meanings.is_empty())) => {
                self.meanings = alloc::vec![(Field::Duration, Fit::Weak)];
            }
            _ => {}
        }
    }

    pub fn add_remark(&mut self, remark: &str) {
        let tokens = basis::tokens(remark);
        if tokens.is_empty() {
            return;
        }
        let quotient = Dimension::find(&tokens).map(|found| found.0);
        // "(h)", "(in min)" and "(h, incl. setup)" name a unit, but "(h:mm)" is a spelling.
        let mut named = tokens.iter().filter(|token| !Word::Filler.has(token) || tokens.len() == 1);
        let first = named.next().and_then(|token| words::unit(token)).filter(|_| !remark.contains(':'));
        let unit = first.filter(|_| quotient.is_none_or(|it| it.basis != Some(Basis::Other))).map(|unit| unit.0);
        let is_each = matches!(&tokens[..], [word] if Word::Each.has(word) && self.fit_of_length());
        self.unit = quotient.and_then(|it| it.unit).or(unit).or(self.unit);
        self.basis = quotient.and_then(|it| it.basis).or(is_each.then_some(Basis::Pieces(1))).or(self.basis);
        self.remark = text::words(remark);
    }

    /// Adds what a row of units under the header says.
    pub fn add_unit(&mut self, unit: &str) {
        self.add_remark(unit);
        self.weigh_dimension(&words::tokens(&self.words));
    }

    pub fn dimension(&self) -> Dimension {
        Dimension { unit: self.unit, basis: self.basis }
    }

    pub fn is_known(&self) -> bool {
        !self.meanings.is_empty()
    }

    pub fn fit(&self, field: Field) -> Option<Fit> {
        // "Weight (kg)" is the part's, not the job's.
        if field == Field::Weight && text::mentions(&self.remark, "kg g t lb lbs ton tons tonnes oz") {
            return None;
        }
        let own = self.meanings.iter().filter(|meaning| meaning.0 == field).map(|meaning| meaning.1).max();
        let is_quantity = || {
            let is_other = self.is_known() || self.says(Word::Actual) || self.says(Word::Spare);
            field == Field::Quantity && !is_other && self.tokens.len() <= 2 && self.suggests(field)
        };
        own.or_else(|| self.qualifies(field).then_some(Fit::Strong)).or_else(|| is_quantity().then_some(Fit::Weak))
    }

    /// Whether it has a word of this kind.
    pub fn says(&self, word: Word) -> bool {
        word.among(&self.tokens)
    }

    /// Whether it has a word that suggests `field`.
    pub fn suggests(&self, field: Field) -> bool {
        words::mentions(&self.tokens, Term::Sign(field))
    }

    /// Whether it is a longer name for a duration or a due date, like `Net processing time`.
    fn qualifies(&self, field: Field) -> bool {
        let endings: &[&str] = match field {
            Field::Duration => &[" duration", " processing time", " process time", " run time", " runtime"],
            Field::Due => &[" due date", " deadline", " delivery date"],
            Field::Release => &[" release date"],
            _ => &[],
        };
        endings.iter().any(|ending| self.words.ends_with(ending))
            && !self.is_known()
            && !self.says(Word::Actual)
            && !text::mentions(&self.words, "before after until to past per")
    }

    /// The header as the name of a machine or a family: without a unit in brackets.
    pub fn name(&self) -> &str {
        let is_unit =
            |remark: &str| length::unit(&text::words(remark)).is_some() || Dimension::of(remark).basis.is_some();
        let bare = self.text.rsplit_once(['(', '[', '（']).filter(|(name, remark)| !name.is_empty() && is_unit(remark));
        bare.map_or(&self.text, |(name, _)| name.trim_end())
    }
}
