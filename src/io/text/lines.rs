//! The lines of numbers that all the layouts are made of.
//!
//! A row must be one line. That is what tells a matrix from its transpose, and a number that is missing from one
//! that has moved.

use alloc::vec::Vec;
use core::fmt;
use core::ops::{Range, RangeInclusive};

use crate::error::{ensure, error};
use crate::io::numbered::{self, admit};
use crate::model::{MAX_JOBS, MAX_MACHINES, MAX_TIME, Time};
use crate::{Error, Result, fallible};

/// The most characters of a stray word or line that a message shows.
const SHOWN: usize = 40;

#[derive(Clone)]
pub(super) struct Lines<'a> {
    rest: &'a str,
    /// The line that was last taken, from 1.
    line: usize,
    progress: usize,
    doubted: bool,
}

/// Counts editors' invisible marks, and the end-of-file mark of DOS, as spaces.
fn is_space(letter: char) -> bool {
    letter.is_whitespace() || matches!(letter, '\u{1a}' | '\u{200b}' | '\u{feff}')
}

pub(super) fn words(line: &str) -> impl Iterator<Item = &str> + Clone {
    line.split(is_space).filter(|word| !word.is_empty())
}

pub(super) fn number(word: &str) -> Result<Time> {
    let whole = word.strip_suffix(".0").unwrap_or(word);
    let digits = whole.strip_prefix(['-', '+']).unwrap_or(whole);
    let is_number = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    ensure!(is_number, Syntax, "\"{word:.SHOWN$}\" is not a whole number");
    let value = whole.parse().ok().filter(|value| (-MAX_TIME..=MAX_TIME).contains(value));
    value.ok_or_else(|| error!(TooLarge, "{word:.SHOWN$} is outside the limit of ±2^47 ({MAX_TIME})"))
}

pub(super) fn duration(time: Time) -> Result<Time> {
    ensure!(time >= 0, InvalidInstance, "the duration {time} is negative");
    Ok(time)
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { rest: text, line: 0, progress: 0, doubted: false }
    }

    pub fn locate(&self, error: Error) -> Error {
        error.at(format_args!("line {}", self.line.max(1)))
    }

    /// Grows with each line that has the shape expected of it. The layout that gets furthest explains a bad file.
    pub fn progress(&self) -> usize {
        self.progress
    }

    /// Notes that the numbers fit the layout but make little sense in it, so that another that fits is preferred.
    pub fn doubt(&mut self, doubtful: bool) {
        self.doubted |= doubtful;
    }

    pub fn is_doubted(&self) -> bool {
        self.doubted
    }

    /// The next line that has more than a comment.
    fn take(&mut self) -> Option<&'a str> {
        while !self.rest.is_empty() {
            let (line, rest) = self.rest.split_at(self.rest.find(['\n', '\r']).unwrap_or(self.rest.len()));
            self.rest = rest.strip_prefix("\r\n").or(rest.get(1..)).unwrap_or_default();
            self.line += 1;
            let content = line.split('#').next().unwrap_or_default().trim_matches(is_space);
            if !content.is_empty() {
                return Some(content);
            }
        }
        None
    }

    pub fn peek(&self) -> Option<&'a str> {
        self.clone().take()
    }

    /// Passes a line that begins with `title` in any case and spacing, if one is next.
    pub fn heading(&mut self, title: &str) -> bool {
        let letters = |text| words(text).flat_map(str::bytes).map(|byte| byte.to_ascii_lowercase());
        let found = self.peek().is_some_and(|line| letters(line).take(letters(title).count()).eq(letters(title)));
        if found {
            self.take();
            self.progress += 1;
        }
        found
    }

    /// Passes the lines that have more than numbers, up to the next that has not. Tells whether there were any.
    pub fn titles(&mut self) -> bool {
        let is_title =
            |line: &str| line.contains(char::is_alphabetic) || !line.contains(|it: char| it.is_ascii_digit());
        let mut found = false;
        while self.peek().is_some_and(is_title) {
            found = self.take().is_some();
        }
        found
    }

    pub fn end(&mut self) -> Result<()> {
        let stray = self.take();
        stray.map_or(Ok(()), |line| Err(error!(Syntax, "\"{line:.SHOWN$}\" is more than the header announces")))
    }

    /// The next line, which holds `what`.
    pub fn line(&mut self, what: impl fmt::Display) -> Result<&'a str> {
        self.take().ok_or_else(|| error!(Syntax, "the file ends here, without {what}"))
    }

    /// Notes that the latest line has the expected shape.
    pub fn accept(&mut self) {
        self.progress += 1;
    }

    /// The next line's words, of which there must be so many.
    pub fn words(&mut self, what: impl fmt::Display, count: RangeInclusive<usize>) -> Result<Vec<&'a str>> {
        let words = words(self.line(&what)?);
        let (found, expected) = (words.clone().count(), count.end());
        let plural = if *expected == 1 { "" } else { "s" };
        ensure!(count.contains(&found), Syntax, "expected {what}: {expected} number{plural}, but found {found}");
        // A title is no row of the right length.
        self.progress += usize::from(words.clone().next().is_some_and(|word| !word.starts_with(char::is_alphabetic)));
        fallible::collect(words)
    }

    /// A line of `count` numbers.
    pub fn row(&mut self, what: impl fmt::Display, count: usize) -> Result<Vec<Time>> {
        numbers(self.words(&what, count..=count)?.into_iter()).map_err(|error| error.at(what))
    }

    /// A line of `count` durations.
    pub fn times(&mut self, what: impl fmt::Display, count: usize) -> Result<Vec<Time>> {
        let times = self.row(&what, count)?;
        times.iter().try_for_each(|&time| duration(time).map(drop)).map_err(|error| error.at(what))?;
        Ok(times)
    }

    /// What `read` makes of each of `count` things, which it is told by their name in messages.
    pub fn each<T>(
        &mut self,
        noun: &str,
        count: usize,
        mut read: impl FnMut(&mut Self, Nth) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut all = Vec::new();
        for index in 0..count {
            fallible::push(&mut all, read(self, Nth { noun, index, count })?)?;
        }
        Ok(all)
    }

    /// A line of `columns` durations for each of `rows` things.
    pub fn matrix(&mut self, noun: &str, rows: usize, columns: usize) -> Result<Vec<Vec<Time>>> {
        self.each(noun, rows, |lines, row| lines.times(format_args!("the times of {row}"), columns))
    }

    /// The numbers of jobs and of machines or stages, from a line of `count` numbers that begins with them.
    pub fn sizes(&mut self, columns: &str, count: RangeInclusive<usize>) -> Result<(usize, usize)> {
        let words = self.words(format_args!("the header with the numbers of jobs and {columns}"), count)?;
        Ok((admit("jobs", number(words[0])?, MAX_JOBS)?, admit(columns, number(words[1])?, MAX_MACHINES)?))
    }

    /// Like [`sizes`](Self::sizes), where every job has an operation for each machine or stage.
    pub fn grid(&mut self, columns: &str, count: RangeInclusive<usize>) -> Result<(usize, usize)> {
        let (jobs, steps) = self.sizes(columns, count)?;
        numbered::admit_routes(jobs, steps, steps).map(|()| (jobs, steps))
    }

    /// Like [`grid`](Self::grid), from a line each.
    pub fn stacked_grid(&mut self, columns: &str) -> Result<(usize, usize)> {
        let jobs = admit("jobs", self.row("the number of jobs", 1)?[0], MAX_JOBS)?;
        let steps = admit(columns, self.row(format_args!("the number of {columns}"), 1)?[0], MAX_MACHINES)?;
        numbered::admit_routes(jobs, steps, steps).map(|()| (jobs, steps))
    }

    /// The machines of each stage, from a line that counts them.
    pub fn stages(&mut self, jobs: usize, stages: usize) -> Result<Vec<Range<usize>>> {
        let widths = self.row("the number of machines in each stage", stages)?;
        self.doubt(widths.iter().any(|&width| width > jobs as Time));
        let widths = widths.into_iter().map(|width| admit("machines in a stage", width, MAX_MACHINES));
        let widths = widths.collect::<Result<Vec<_>>>()?;
        numbered::admit_routes(jobs, stages, admit("machines", widths.iter().sum::<usize>(), MAX_MACHINES)?)?;
        Ok(numbered::stages(widths))
    }

    /// Doubts due dates of which none can be met.
    pub fn doubt_dues(&mut self, dues: &[Time], times: &[Vec<Time>]) {
        self.doubt(dues.iter().zip(times).all(|(&due, times)| due < times.iter().sum()));
    }
}

pub(super) fn numbers<'w>(words: impl Iterator<Item = &'w str>) -> Result<Vec<Time>> {
    let mut numbers = Vec::new();
    for word in words {
        fallible::push(&mut numbers, number(word)?)?;
    }
    Ok(numbers)
}

/// Displays as `job 3 of 20`.
#[derive(Clone, Copy)]
pub(super) struct Nth<'a> {
    noun: &'a str,
    pub index: usize,
    count: usize,
}

impl fmt::Display for Nth<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} {} of {}", self.noun, self.index + 1, self.count)
    }
}
