//! The runs of one or more methods, from any kind of file.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use shopfront::Objective;
use shopfront::io::decode;
use shopfront::io::json::ResultReader;

use super::number::Number;
use super::text;
use crate::input;
use crate::terminal::{counted, escaped, note};

/// One run's points.
pub type Run<C = Number> = Vec<Vec<C>>;

#[derive(Debug, PartialEq)]
pub struct Method {
    pub name: String,
    pub runs: Vec<Run>,
}

/// Methods whose points all have the same objectives.
#[derive(Debug, Default, PartialEq)]
pub struct Fronts {
    /// Empty if no file names them.
    pub objectives: Vec<String>,
    pub methods: Vec<Method>,
}

impl Fronts {
    /// Reads a result, moocore's text, or a table with a header. A method without a name gets the file's.
    pub fn read(path: &Path) -> Result<Self> {
        let name = input::name(path);
        let mut fronts = if is_result(path) {
            Self::of_result(input::open_result(path)?, &name)
        } else {
            Self::of_bytes(&input::open(path)?, &name)
        }
        .with_context(|| name.clone())?;
        ensure!(!fronts.methods.is_empty(), "{name}: it holds no points");
        for method in fronts.methods.iter_mut().filter(|method| method.name.is_empty()) {
            method.name.clone_from(&name);
        }
        Ok(fronts)
    }

    fn of_bytes(bytes: &[u8], name: &str) -> Result<Self> {
        let text = decode(bytes, None)?.text;
        if text.trim_start().starts_with('{') {
            return Self::of_result(ResultReader::from_bytes(text.as_bytes())?, name);
        }
        text::read(&text)
    }

    fn of_result(mut reader: ResultReader<'_>, name: &str) -> Result<Self> {
        let mut run = Run::new();
        while let Some(point) = reader.next_point()? {
            run.push(point.iter().copied().map(Number::Whole).collect());
        }
        if reader.header().within_limits == Some(false) {
            note!("{}: its schedules do not meet its limits; they are scored all the same.", escaped(name));
        }
        let objectives = reader.header().objectives.iter().map(ToString::to_string).collect();
        Ok(Self { objectives, methods: vec![Method { name: String::new(), runs: vec![run] }] })
    }

    pub fn points(&self) -> impl Iterator<Item = &Vec<Number>> {
        self.methods.iter().flat_map(|method| &method.runs).flatten()
    }

    /// The number of objectives, if anything shows it.
    pub fn width(&self) -> Option<usize> {
        self.points().next().map(Vec::len).or(Some(self.objectives.len()).filter(|&count| count > 0))
    }

    /// Puts the values of `other` in the order of these objectives, or refuses them if they are other ones. Names
    /// that are not Shopfront's say nothing certain, so such columns go by position.
    pub fn align(&mut self, other: &mut Self) -> Result<()> {
        if let Some((ours, theirs)) = self.width().zip(other.width()) {
            ensure!(ours == theirs, "its points have {}, where the others have {ours}", counted(theirs, "value"));
        }
        let key = |name: &String| name.to_lowercase().replace(['-', '_', ' '], "");
        let place = |name| {
            let exact = other.objectives.iter().position(|theirs| theirs == name);
            exact.or_else(|| other.objectives.iter().position(|theirs| key(theirs) == key(name)))
        };
        let known = |names: &[String]| names.iter().all(|name| name.parse::<Objective>().is_ok());
        let places = self.objectives.iter().map(place).collect::<Option<Vec<_>>>();
        match places.filter(|places| (0..places.len()).all(|axis| places.contains(&axis))) {
            _ if other.objectives.is_empty() => {}
            _ if self.objectives.is_empty() => self.objectives.clone_from(&other.objectives),
            Some(places) => {
                for point in other.methods.iter_mut().flat_map(|method| &mut method.runs).flatten() {
                    *point = places.iter().map(|&axis| point[axis]).collect();
                }
            }
            None if known(&self.objectives) && known(&other.objectives) => {
                let (theirs, ours) = (other.objectives.join(", "), self.objectives.join(", "));
                bail!("its objectives are {theirs}, where the others have {ours}");
            }
            None => {}
        }
        Ok(())
    }
}

/// Whether `path` is a plain file that begins as JSON does. Such a file is streamed, since it may have any size.
fn is_result(path: &Path) -> bool {
    let mut start = Vec::new();
    let readable = path.is_file() && File::open(path).and_then(|file| file.take(256).read_to_end(&mut start)).is_ok();
    readable && start.iter().find(|byte| byte.is_ascii_graphic()) == Some(&b'{')
}
