//! Calendars in the layouts that planners keep.

use shopfront::Instance;

use crate::support::{assert_all, assert_asked, assert_says, read_tables};

const ORDERS: &str = "Order,Machine,Hours\nA,Saw,1";
/// A Monday.
const ORIGIN: [&str; 1] = ["origin=2026-03-02"];

/// The saw's open hours in its first eight days, like `0: 6-14, 1: 6-14`, each under the day on which it starts.
fn open_hours(instance: &Instance) -> String {
    let saw = instance.find_machine("Saw").unwrap();
    let is_open = |minute: i64| {
        let tick = minute as f64 / 60.0 * instance.ticks_per_unit() as f64;
        let within =
            |spans: &[(i64, i64)], tick: f64| spans.iter().any(|span| (span.0 as f64..span.1 as f64).contains(&tick));
        let on_shift = |(period, open): (i64, _)| {
            within(open, tick % period as f64) || within(open, tick % period as f64 + period as f64)
        };
        (saw.shifts().is_none_or(on_shift) || within(saw.overtime(), tick)) && !within(saw.downtime(), tick)
    };
    let minutes: Vec<_> = (0..8 * 1_440).filter(|&minute| is_open(minute)).collect();
    let spell = |run: &[i64]| {
        let start = run[0] % 1_440;
        format!("{}: {}-{}", run[0] / 1_440, start as f64 / 60.0, (start + run.len() as i64) as f64 / 60.0)
    };
    minutes.chunk_by(|left, right| left + 1 == *right).map(spell).collect::<Vec<_>>().join(", ")
}

#[track_caller]
fn assert_open(expected: &str, calendars: &[&str]) {
    let plants: Vec<_> = calendars.iter().map(|calendar| format!("{ORDERS}\n{calendar}")).collect();
    assert_all(&ORIGIN, open_hours, &Vec::from_iter(plants.iter().map(|plant| (&plant[..], expected))));
}

#[test]
fn monday_to_wednesday_from_six_to_two_has_many_layouts() {
    assert_open(
        "0: 6-14, 1: 6-14, 2: 6-14, 7: 6-14",
        &[
            "[Shifts]\nShift,Start,End,M,T,W,T,F,S,S\nEarly,06:00,14:00,1,1,1,0,0,0,0",
            "[Schichtplan]\nMaschine,Mo,Di,Mi,Do,Fr\nSaw,6-14,6-14,6-14,frei,-",
            "[Horaires]\nJours,Début,Fin\nlun-mer,6h,14h",
            "[Turnos]\nDía,Desde,Hasta\nLunes a Miércoles,6,14\nJueves,cerrado,\nDo,00:00,00:00",
            "[Calendar]\nDay,Start,Hours\nMon-Wed,06:00,8\nThu,06:00,0",
            "[Calendar]\nDay,Saw,Mill\nMon,06:00-14:00,\nTue,06:00-14:00,\nWed,06:00-14:00,\nThu,,",
            "[Working hours]\nWeekday,Working,From,To\nMon-Wed,yes,0.25,0.583333\nThu,no,0.25,0.583333",
            "[Shifts]\nShift,Days,From,To\nEarly,Mon-Wed,06:00,14:00\nLate,Mon-Wed,14:00,22:00\n[Machines]\nMachine,Shifts\nSaw,1",
            "[Shifts]\nShift,From,To\nEarly,06:00,14:00\nLate,14:00,22:00\n[Rota]\nMachine,Mon,Tue,Wed,Thu\nSaw,E,Early,E,off",
            "[Shifts]\nMachine,Start,Mon,Tue,Wed,Thu\nSaw,06:00,8,8,8,0",
            "[班次]\n设备,星期,开始时间,结束时间\n全部,周一至周三,6:00,14:00",
            "[シフト]\n設備,月,火,水,木,金\nSaw,6:00～14:00,6:00～14:00,6:00～14:00,休,休",
            "[Shifts]\nMachine,Mon from,Mon to,Tue from,Tue to,Wed from,Wed to\nSaw,6,14,6,14,6,14",
            "[Sheet 2]\nDay,Open,Close\nMon-Wed,06:00,14:00",
            "[Shifts]\nDays,From,To\nMon-Tue,06:00,14:00\nWed,06:00,12:00\n[Overtime]\nDate,Hours\n2026-03-04,2",
            "[Shifts]\nDays,From,To,Note\nMon-Thu,06:00,14:00,\n2026-03-05,06:00,14:00,Holiday",
            "[Zmiany]\nDni,Od,Do\npn-śr,6:00,13:59",
            "[Shifts]\nStart,End\n2026-03-02 06:00,2026-03-02 14:00\n2026-03-03 06:00,2026-03-03 14:00\n2026-03-04 06:00,2026-03-04 14:00",
            "[Shifts]\nMachine,2026-03-02,2026-03-03,2026-03-04,2026-03-05\nSaw,6-14,6-14,6-14,",
            "[Shifts]\nDays,From,To\nMon-Fri,06:00,14:00\n[Festivos]\n05.03.2026\n06.03.2026",
            "[Shifts]\nDays,From,To\nMon-Fri,06:00,14:00\n[Betriebsferien]\nVon,Bis\n05.03.2026,06.03.2026",
            "[Shifts]\nDays,From,To,Type\nMon-Thu,06:00,14:00,Work\n2026-03-05,,,Holiday",
        ],
    );
}

#[test]
fn weekly_hours_hold_between_their_dates() {
    let valid = |rows| format!("[Shifts]\nValid from,Valid to,Days,From,To\n{rows}");
    assert_open(
        "0: 6-14, 1: 6-14, 7: 6-14",
        &[
            &valid("2020-01-01,9999-12-31,Mon-Tue,06:00,14:00"),
            &valid("2015-01-01,2030-12-31,Mon-Tue,06:00,14:00\n2015-01-01,2025-12-31,Sat,06:00,14:00"),
            &valid(",,Mon-Tue,06:00,14:00\n,2026-02-01,Mon-Tue,14:00,22:00"),
            &valid("2025-01-01,2026-02-01,Mon-Fri,06:00,22:00\n2026-02-02,,Mon-Tue,06:00,14:00"),
            &valid("2026-01-01,2026-12-31,Mon-Wed,06:00,14:00\n2026-03-04,2026-03-04,,closed,closed"),
            "[Schichten]\nTag,Von,Bis,Gültig ab\nMo,06:00,14:00,01.01.2024\nDi,06:00,14:00,01.01.2024",
            "[Shifts]\nDays,From,To,Start date\nMon-Tue,06:00,14:00,2026-01-05",
            "[班次]\n星期,开始时间,结束时间,生效日期\n周一,6:00,14:00,2024-01-01\n周二,6:00,14:00,2024-01-01",
        ],
    );
    assert_open(
        "0: 6-14, 1: 10-14, 7: 6-22",
        &[&valid(
            "2026-01-01,2026-03-08,Mon-Tue,06:00,14:00\n2026-03-09,2026-12-31,Mon,06:00,22:00\n\
             2026-03-03,2026-03-03,,10:00,14:00",
        )],
    );
    let plant = |rows| format!("{ORDERS}\n[Shifts]\nDays,From,To,Valid from\nMon,06:00,14:00,2020-01-01{rows}");
    assert_asked(
        &ORIGIN,
        &[
            (&plant("\nMon,14:00,22:00,2024-01-01"), "may replace"),
            (&plant("").replace("2020", "2027"), "begins after"),
        ],
    );
    assert_asked(&[], &[(&plant(""), "when the plan starts")]);
}

#[test]
fn a_break_is_a_row_a_column_or_a_sheet() {
    assert_open(
        "0: 6-9.75, 0: 10.25-14, 7: 6-9.75, 7: 10.25-14",
        &[
            "[Shifts]\nName,Days,From,To\nDay shift,Mon,06:00,14:00\nTea break,Mon,09:45,10:15",
            "[Shifts]\nDays,From,To,Break\nMon,06:00,14:00,09:45-10:15",
            "[Shifts]\nDays,From,To,Break (min)\nMon,06:00,14:00,30",
            "[Schichten]\nTag,Beginn,Ende,Pause von,Pause bis\nMontag,6.00,14.00,9.45,10.15",
            "[Shifts]\nDays,From 1,To 1,From 2,To 2\nMon,06:00,09:45,10:15,14:00",
            "[Shifts]\nDays,From,To\nMon,06:00,14:00\n[Breaks]\nFrom,To\n09:45,10:15",
            "[Shifts]\nDays,From,To\nMon,06:00,14:00\n[Maintenance]\nMachine,Day,From,To\nSaw,Monday,09:45,10:15",
        ],
    );
    assert_open("0: 22-26, 1: 2.5-6, 7: 22-24", &["[Shifts]\nDays,From,To,Break\nMon,22:00,06:00,02:00-02:30"]);
}

#[test]
fn dates_add_to_the_week_and_take_from_it() {
    let week = "[Shifts]\nDays,From,To\nMon-Tue,06:00,14:00";
    let plants = |rests: &[&str]| Vec::from_iter(rests.iter().map(|rest| format!("{week}\n{rest}")));
    let shorter = plants(&[
        "2026-03-03,10:00,14:00",
        "[Wartung]\nMaschine,Datum,Von,Bis\nSaw,03.03.2026,06:00,10:00",
        "[Downtime]\nMachine,Start,Hours\nSaw,2026-03-03 06:00,4",
        "[Downtime]\nMachine,Date,Time\nSaw,2026-03-03,06:00-10:00",
        "[Maintenance]\nMachine,Start date,Start time,End date,End time\nSaw,2026-03-02,18:00,2026-03-03,10:00",
    ]);
    assert_open("0: 6-14, 1: 10-14, 7: 6-14", &Vec::from_iter(shorter.iter().map(String::as_str)));
    let longer = plants(&["2026-03-07,08:00,12:00", "[Overtime]\nMachine,Date,From,To\nSaw,2026-03-07,8,12"]);
    assert_open("0: 6-14, 1: 6-14, 5: 8-12, 7: 6-14", &Vec::from_iter(longer.iter().map(String::as_str)));
}

#[test]
fn the_calendar_is_shown_as_understood() {
    let notes = |calendar: &str| read_tables(&format!("{ORDERS}\n{calendar}"), &ORIGIN).unwrap().notes.concat();
    let weekly = notes("[Shifts]\nDays,From,To\nMon-Fri,06:00,14:00\n[Holidays]\nDate\n2026-03-03");
    assert_says(&weekly, &["Saw: Mon–Fri 06:00–14:00, 40 h a week, closed 3 Mar"]);
    assert_says(&notes("[Shifts]\nDate,From,To\n2026-03-04,06:00,14:00"), &["after that its last week repeats: Wed"]);
}

#[test]
fn a_calendar_is_never_passed_over() {
    let calendars = [
        ("[Shifts]\nPattern,Crew\n4 on 4 off,Blue", "Shifts"),
        ("[Extra]\nColour,Shade\nred,dark", "Extra"),
        ("[Shifts]\nMachine,Days,From,To\nBandsaw,Mon,06:00,14:00", "none of its machines"),
        ("[Shifts]\nDays,From,To\nMon,06:00,00:00\nTue,00:00,00:00", "00:00"),
        ("[Machines]\nMachine,Hours per day\nSaw,8", "--day-start"),
        ("[Machines]\nMachine,From,To,Down from\nSaw,06:00,14:00,2026-03-03", "Down from"),
        ("[Setups]\nMachine,Minutes\nSaw,8", "Setups"),
    ];
    let plants = calendars.map(|(calendar, word)| (format!("{ORDERS}\n{calendar}"), word));
    assert_asked(&ORIGIN, &plants.each_ref().map(|(plant, word)| (&plant[..], *word)));
}
