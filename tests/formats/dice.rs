//! Seeded draws, and tiny plants that mix all rules.

use serde_json::{Value, json};

pub struct Dice(pub u64);

impl Dice {
    pub fn below(&mut self, count: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % count
    }

    pub fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    pub fn span(&mut self, starts: usize, longest: usize) -> [usize; 2] {
        let start = self.below(starts);
        [start, start + 1 + self.below(longest)]
    }

    /// A draw below `count` one time in `odds`, and else null.
    fn seldom(&mut self, odds: usize, count: usize) -> Value {
        json!(self.one_in(odds).then(|| self.below(count)))
    }

    /// Every calendar is open for the first six ticks of twelve, so all work can be done.
    fn owner(&mut self, name: &str) -> Value {
        if self.one_in(3) {
            return json!({"name": name});
        }
        let shifts = json!({"period": 12, "open": [[0, 6], self.span(12, 5)]});
        json!({"name": name, "shifts": shifts, "overtime": [self.span(60, 6)], "downtime": [self.span(60, 6)]})
    }

    fn machine(&mut self, name: &str) -> Value {
        let mut machine = self.owner(name);
        machine["setups"] = json!({"red": {"blue": self.below(4)}, "blue": {"red": self.below(3)}});
        machine
    }

    fn job(&mut self, index: usize, operations: Vec<Value>) -> Value {
        let family = ["red", "blue"][self.below(2)];
        let due = json!((!self.one_in(5)).then(|| self.below(120)));
        json!({"name": format!("J{index}"), "family": family, "due": due, "weight": self.below(4),
            "agent": (["north", "south"][index % 2]), "deadline": self.seldom(5, 100), "operations": operations})
    }

    fn operation(&mut self, machine: &str) -> Value {
        json!({"durations": {machine: self.below(6)}, "lag": self.seldom(3, 3), "pausable": !self.one_in(4)})
    }

    /// A flow shop with any transfer.
    pub fn line(&mut self) -> Value {
        let transfer = ["buffered", "no-wait", "blocking"][self.below(3)];
        let mut machines = ["M", "N", "O"].map(|name| self.machine(name));
        if transfer == "no-wait" {
            machines.iter_mut().for_each(|machine| machine["shifts"] = Value::Null);
        }
        let jobs = Vec::from_iter((0..4).map(|index| {
            let operations = ["M", "N", "O"].map(|name| self.operation(name));
            self.job(index, operations.into())
        }));
        json!({"shop": "flow", "transfer": transfer, "machines": machines, "jobs": jobs})
    }

    /// A job shop with a crew, a tool, an oven, a subcontractor and every rule that can join them.
    pub fn workshop(&mut self) -> Value {
        let mut resources = ["Crew", "Tool"].map(|name| self.owner(name));
        resources[0]["capacity"] = json!(2 + self.below(2));
        let mut machines = [self.machine("M"), self.machine("N"), self.machine("Oven"), self.owner("Out")];
        machines[0]["needs"] = json!([{"from": ["Crew"], "amount": 1 + self.below(2)}]);
        machines[1]["forbidden"] = json!({"red": ["blue"]});
        machines[1 + self.below(2)]["setup_needs"] = json!([{"from": ["Crew", "Tool"]}]);
        machines[2]["batch"] = json!(4);
        machines[3]["unlimited"] = json!(true);
        let jobs = Vec::from_iter((0..5).map(|index| {
            let route = Vec::from_iter((0..1 + self.below(4)).map(|_| ["M", "N", "Oven", "Out"][self.below(4)]));
            let operations = Vec::from_iter(route.iter().enumerate().map(|(step, &name)| {
                let mut operation = self.operation(name);
                operation["max_wait"] = self.seldom(4, 6);
                operation["release"] = self.seldom(6, 30);
                operation["size"] = json!(1 + self.below(3));
                if name != "Oven" && route.get(step + 1) != Some(&"Oven") && self.one_in(2) {
                    operation["lots"] = json!(2 + self.below(3));
                }
                if matches!(name, "N" | "Out") && self.one_in(2) {
                    operation["needs"] = json!([{"from": [(["Crew", "Tool"][self.below(2)])]}]);
                }
                if index > 0 && self.one_in(8) {
                    operation["after"] = json!([format!("J{}", self.below(index))]);
                }
                operation
            }));
            self.job(index, operations)
        }));
        json!({"shop": "job", "resources": resources, "machines": machines, "jobs": jobs})
    }

    pub fn plant(&mut self) -> Value {
        if self.one_in(4) { self.line() } else { self.workshop() }
    }
}
