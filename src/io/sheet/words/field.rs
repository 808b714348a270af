//! What a column can hold, what a sheet can be for, and how far work has come.

use crate::model::keyword;

keyword! {
    /// What a column holds.
    pub enum Field: "field", InvalidConfig {
        Job = "job",
        Step = "step",
        Operation = "operation",
        Id = "operation-id",
        Machine = "machine",
        Stage = "stage",
        Product = "product",
        Position = "position",
        Description = "description",

        Duration = "duration",
        Steps = "steps",
        Total = "total-time",
        PerPiece = "time-per-piece",
        Speed = "speed",
        Quantity = "quantity",
        Base = "base-quantity",
        Cavities = "cavities",
        Scrap = "scrap",
        Efficiency = "efficiency",
        Setup = "setup",
        Teardown = "teardown",
        Lead = "lead-time",
        Unit = "unit",

        Status = "status",
        OrderStatus = "order-status",
        Done = "done",
        Held = "held",
        Remaining = "remaining",
        RemainingQuantity = "remaining-quantity",
        DoneQuantity = "done-quantity",
        PercentDone = "percent-done",
        ActualStart = "actual-start",
        ActualEnd = "actual-end",

        Due = "due",
        Release = "release",
        Deadline = "must-end-by",
        Weight = "weight",
        Agent = "agent",
        Family = "family",
        After = "after",
        Parent = "parent",
        ParentStep = "parent-step",

        OperationFamily = "operation-family",
        StepRelease = "step-not-before",
        StepDeadline = "step-must-end-by",
        Lag = "lag",
        Move = "move-time",
        MaxWait = "max-wait",
        Lots = "transfer-lots",
        TransferQuantity = "transfer-quantity",
        Size = "size",
        Pausable = "pausable",
        FixedMachine = "fixed-machine",
        FixedStart = "fixed-start",
        FixedEnd = "fixed-end",
        FixedResources = "fixed-resources",
        PlannedMachine = "old-plan-machine",
        PlannedStart = "old-plan-start",
        PlannedResources = "old-plan-resources",
        Frozen = "frozen",

        Ready = "ready",
        InitialFamily = "initial-family",
        Rate = "cost-per-tick",
        Capacity = "capacity",
        Places = "places",
        Batch = "batch-capacity",
        Unlimited = "unlimited",
        Forbidden = "forbidden",

        Shifts = "shifts",
        Days = "days",
        From = "from",
        To = "to",
        Period = "period",
        HoursADay = "hours-a-day",
        Break = "break",
        BreakFrom = "break-from",
        BreakTo = "break-to",
        Working = "working",
        Kind = "type",

        Resource = "person-or-tool",
        Resources = "resources",
        Tool = "tool",
        Setter = "setter",
        Skill = "skill",
        Headcount = "headcount",
        SetupsOf = "setups-of",
        OneOf = "one-of",
        Amount = "amount",

        Ignore = "ignore",
    }
}

impl Field {
    /// Whether its cells are lengths of time.
    pub fn is_length(self) -> bool {
        use Field::*;
        matches!(self, Duration | Steps | Total | PerPiece | Setup | Teardown | Lead | Remaining)
            || matches!(self, Lag | Move | MaxWait | Period | Break | HoursADay)
    }

    /// Whether its cells are lengths of time or moments.
    pub fn is_time(self) -> bool {
        use Field::*;
        self.is_length()
            || matches!(self, Due | Release | Deadline | StepRelease | StepDeadline | Ready | From | To)
            || matches!(self, FixedStart | FixedEnd | PlannedStart | ActualStart | ActualEnd | BreakFrom | BreakTo)
    }

    /// Whether several tables of one plant have it, each perhaps under a header of its own.
    pub fn is_shared(self) -> bool {
        use Field::*;
        matches!(self, Job | Machine | Product | Resource | Duration | From | To | Steps | Ignore)
    }
}

keyword! {
    /// What a sheet or a file holds.
    pub enum Role: "sheet role", InvalidConfig {
        Operations = "operations",
        Routes = "routes",
        Jobs = "jobs",
        Products = "products",
        Machines = "machines",
        Shifts = "shifts",
        Breaks = "breaks",
        Downtime = "downtime",
        Overtime = "overtime",
        Setups = "setups",
        Settings = "settings",
        Resources = "people-and-tools",
        Needs = "needs",
        Assemblies = "assemblies",
        Ignore = "ignore",
    }
}

keyword! {
    /// How far a job or a step has come. Of two that are told, the later one in this list stands.
    #[derive(PartialOrd, Ord)]
    pub enum Status: "status", InvalidConfig {
        Open = "open",
        Running = "running",
        Held = "held",
        Done = "done",
        Cancelled = "cancelled",
    }
}

keyword! {
    /// A kind of small word in a header or a cell.
    pub enum Word: "kind of word", InvalidConfig {
        Yes = "yes",
        No = "no",
        /// In place of a time: this machine does not do the job.
        Cannot = "cannot",
        /// In place of a setup time: this changeover is forbidden.
        Never = "never",
        /// In place of a person or a tool.
        Nobody = "nobody",
        /// Every machine, or every other family.
        All = "all",
        Unlimited = "unlimited",
        /// Says by itself, even within a machine's name, that work is subcontracted.
        Outside = "outside",
        /// Says so only as a whole cell or in brackets: an external grinder is in the shop.
        External = "external",
        Internal = "internal",
        /// In the name of a machine that works in loads.
        Oven = "oven",
        Closed = "closed",
        Break = "break",
        Overtime = "overtime",
        Daily = "daily",
        Workdays = "workdays",
        Weekend = "weekend",
        AllDay = "all-day",
        /// Between the ends of a span.
        Range = "range",
        And = "and",
        Or = "or",
        Not = "not",
        Partly = "partly",
        Alternative = "alternative",
        /// A calendar week.
        Week = "week",
        /// Weeks as a length of time.
        Weeks = "weeks",
        /// In the header of the dates between which hours hold.
        Valid = "valid",
        /// A header or a cell that says how often something comes again.
        Repeat = "repeat",
        /// The header of ticks that say whether a row counts.
        Active = "active",
        /// A cell that says that a machine cannot be used.
        OutOfService = "out-of-service",
        /// In the header of a column that tells a product's routings apart.
        Version = "version",
        /// In the label of a row of sums.
        Total = "total",
        /// The whole label of another row that is no job.
        Summary = "summary",
        /// In the header of a time that has the setup in it.
        Inclusive = "inclusive",
        Exclusive = "exclusive",
        Per = "per",
        /// Says "per piece" by itself.
        Each = "each",
        Piece = "piece",
        /// After "per": the whole order.
        Whole = "whole",
        /// A header that only an export with run times per piece has.
        Piecewise = "piecewise",
        Filler = "filler",
        /// Leaves a header's meaning as it is, like "planned".
        Qualifier = "qualifier",
        /// Beside the name of a thing in the header of its names, like "no.".
        Label = "label",
        /// In the header of what was measured, not planned.
        Actual = "actual",
        /// In the header of a quantity that is not the one to make.
        Spare = "spare",
        Money = "money",
        /// The header that is a hard deadline if another column holds the due date.
        Deadline = "deadline",
        Time = "time",
        /// In the header of times or dates that do not bear on the plan.
        Aside = "aside",
        /// In the header of numbers that are not a machine's times.
        Figure = "figure",
        /// In the name of a machine or of what it does.
        Process = "process",
    }
}
