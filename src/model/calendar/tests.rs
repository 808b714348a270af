use super::Calendar;
use crate::model::Time;
use crate::model::plant::MachineFacts;
use crate::rng::Rng;

#[test]
fn lookups_agree_with_walking_tick_by_tick_inside_and_outside_the_table() {
    let mut rng = Rng::new(5);
    for _ in 0..800 {
        let period = rng.between(2, 13);
        let origin = rng.between(-10, 20);
        let (has_shifts, outages, tabulated) = (rng.chance(0.8), rng.below(9), rng.below(12));
        let overtimes = rng.below(2) * rng.below(6);
        let mut span = |starts: Time, longest: Time| {
            let start = rng.between(0, starts - 1);
            (start, start + rng.between(1, longest))
        };
        let facts = MachineFacts {
            period: has_shifts.then_some(period),
            shifts: alloc::vec![span(period, period), span(period, 2)],
            downtime: (0..outages).map(|outage| span(60, [9, 2, 1][outage % 3])).collect(),
            overtime: (0..overtimes).map(|_| span(60, 9)).collect(),
            ..MachineFacts::default()
        };
        let open = |time: Time| {
            let time = time + origin;
            let is_overtime = facts.overtime.iter().any(|&(start, end)| (start..end).contains(&time));
            (!has_shifts
                || is_overtime
                || facts.shifts.iter().any(|&(start, end)| (time - start).rem_euclid(period) < end - start))
                && !facts.downtime.iter().any(|&(start, end)| (start..end).contains(&time))
        };
        let mut calendar = Calendar::new(&facts).unwrap();
        calendar.rebase(origin, Time::MIN);
        calendar.tabulate(tabulated).unwrap();
        assert_eq!(calendar.open_before(0), 0);
        for (time, work) in (-15..80).flat_map(|time| (1..7).map(move |work| (time, work))) {
            let last = (time..).filter(|&tick| open(tick)).nth(work as usize - 1).unwrap();
            assert_eq!(calendar.finish(time, work), last + 1, "{facts:?} from {time}");
            let opens = (time..).find(|&tick| open(tick)).unwrap();
            assert_eq!(calendar.span_from(time), (opens, (opens..200).find(|&tick| !open(tick)).unwrap_or(Time::MAX)));
            let unbroken = (time..200).find(|&start| (start..start + work).all(open));
            if work > calendar.longest_stretch() {
                assert!(unbroken.is_none() || overtimes > 0);
                continue;
            }
            let clock = calendar.open_before(time);
            assert_eq!(Some(calendar.tick(calendar.unbroken_from(clock, work))), unbroken, "{facts:?} from {time}");
            let latest = (-200..=time - work).rfind(|&start| (start..start + work).all(open));
            assert_eq!(Some(calendar.tick(calendar.unbroken_by(clock - work, work))), latest, "{facts:?} by {time}");
        }
    }
}

#[test]
fn work_that_may_not_pause_skips_ten_years_of_short_days_in_a_few_steps() {
    // Closed every night, but for one in the middle of the sixth year.
    let nights = (0..3650).filter(|&day| day != 2000).map(|day| (1440 * day + 600, 1440 * (day + 1)));
    let calendar = Calendar::new(&MachineFacts { downtime: nights.collect(), ..MachineFacts::default() }).unwrap();
    assert_eq!(calendar.tick(calendar.unbroken_from(0, 700)), 2000 * 1440);
    assert_eq!(calendar.tick(calendar.unbroken_by(calendar.open_before(3000 * 1440), 700)), 2001 * 1440 + 600 - 700);
    assert_eq!((calendar.outages_passed(700), calendar.outages_passed(5000)), (2, 3));
}

#[test]
fn clocks_agree_until_one_machine_closes_alone() {
    let calendar = |downtime: &[(Time, Time)]| {
        let (period, shifts) = (Some(10), alloc::vec![(0, 8)]);
        Calendar::new(&MachineFacts { period, shifts, downtime: downtime.to_vec(), ..MachineFacts::default() }).unwrap()
    };
    let (plain, down) = (calendar(&[]), calendar(&[(8, 10), (55, 56)]));
    assert!(plain.agrees_with(&down, 55, 100) && down.agrees_with(&plain, 55, 100));
    assert!(!plain.agrees_with(&down, 56, 100) && !down.agrees_with(&plain, 56, 100));
}
