//! The settings of a plant: a row each, with a name and a value.

use super::Reader;
use super::times::Edge;
use crate::io::sheet::tables::{Column, Line, Table};
use crate::io::sheet::value::number::{self, Mark};
use crate::io::sheet::value::{length, text};
use crate::suggest::Suggestion;
use crate::{Error, Result};

const SETTINGS: [&str; 8] =
    ["time unit", "origin", "now", "shop", "transfer", "ticks per unit", "names", "own columns"];

impl Reader<'_, '_> {
    pub(super) fn read_settings(&mut self, table: &Table) -> Result<&'static str> {
        let lines = || (0..table.grid.len()).map(|index| Line { table, row: table.grid.row(index) });
        let setting = |line: Line<'_>| text::words(line.row.first().1.raw);
        // What stands above the first setting is a title or a header.
        let is_title = |line: Line<'_>| {
            line.row.get(line.row.first().0 + 1).is_none_or(|cell| text::fold(cell.raw).starts_with("value"))
        };
        let lines = lines().skip_while(|&line| !SETTINGS.contains(&&*setting(line)) && is_title(line));
        if !lines.clone().any(|line| SETTINGS.contains(&&*setting(line))) {
            return Ok("not read, since it has no known setting");
        }
        for line in lines {
            let beside = table.columns.iter().find(|column| column.index == line.row.first().0 + 1);
            beside.map_or(Ok(()), |column| self.read_setting(line, &setting(line), column))?;
        }
        Ok("settings")
    }

    fn read_setting(&mut self, line: Line<'_>, setting: &str, column: &Column) -> Result<()> {
        let Some(cell) = line.cell(column)? else { return Ok(()) };
        let value = cell.value().to_lowercase();
        let wrong = |expected: &str| line.fault(column, format_args!("{} is not {expected}", text::quoted(cell.raw)));
        let placed = |error: Error| line.fault(column, error);
        match setting {
            "time unit" => {
                self.times.unit = Some(length::unit(&value).ok_or_else(|| wrong("second, minute, hour or day"))?)
            }
            "origin" => self.times.origin = Some(self.date(line, column, cell)?.start()),
            "now" => self.draft.now = self.moment(line, Some(column), Edge::Start)?,
            "shop" => self.draft.shop = Some(value.replace(' ', "-").parse().map_err(placed)?),
            "transfer" => self.draft.transfer = value.replace(' ', "-").parse().map_err(placed)?,
            "ticks per unit" => {
                let ticks =
                    number::parse(&value, Mark::Point).and_then(|ticks| ticks.exact()).filter(|&ticks| ticks > 0);
                self.times.ticks_per_unit = Some(ticks.ok_or_else(|| wrong("a whole number from 1 up"))?);
            }
            "names" if value == "exact" => {
                let draft = &mut self.draft;
                let all = [
                    &mut draft.job_names,
                    &mut draft.machine_names,
                    &mut draft.resource_names,
                    &mut draft.families,
                    &mut draft.agents,
                ];
                all.into_iter().for_each(|names| names.exact = true);
            }
            "own columns" => {}
            "names" => return Err(wrong("\"exact\"")),
            _ => {
                let hint = Suggestion(setting, SETTINGS.into_iter());
                return Err(line.fault(column, format_args!("unknown setting \"{setting}\"{hint}")));
            }
        }
        Ok(())
    }
}
