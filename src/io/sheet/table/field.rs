//! What a column can hold, and the headers that people give it.

use crate::model::keyword;

keyword! {
    /// What a column holds.
    pub enum Field: "field", InvalidConfig {
        Job = "job",
        Step = "step",
        Operation = "operation",
        Machine = "machine",
        Stage = "stage",
        Duration = "duration",
        Steps = "steps",
        Setup = "setup",
        Unit = "unit",
        Due = "due",
        Release = "release",
        Weight = "weight",
        Agent = "agent",
        Family = "family",
        OperationFamily = "operation-family",
        Lag = "lag",
        Pausable = "pausable",
        FixedMachine = "fixed-machine",
        FixedStart = "fixed-start",
        FixedEnd = "fixed-end",
        Ready = "ready",
        InitialFamily = "initial-family",
        Shifts = "shifts",
        Days = "days",
        From = "from",
        To = "to",
        Period = "period",
        Ignore = "ignore",
        Deadline = "must-end-by",
        StepRelease = "step-not-before",
        StepDeadline = "step-must-end-by",
        FixedResources = "fixed-resources",
        Rate = "cost-per-tick",
        Resource = "person-or-tool",
        Capacity = "capacity",
        SetupsOf = "setups-of",
        OneOf = "one-of",
        Amount = "amount",
        After = "after",
    }
}

/// Headers by field: those that mean it, then those that mean it when nothing else does. A header may end in a
/// word like "no." or in a unit, and its spaces do not count.
pub const SYNONYMS: &[(Field, &str, &str)] = &[
    (
        Field::Job,
        "job|order|work order|production order|prod order|shop order|manufacturing order|wo|auftrag|auftrags|\
         fertigungsauftrag|ordre|commande|orden|pedido|trabajo|ordine|commessa|zlecenie|заказ",
        "id|name|po|mo|sales order|batch|lot|task|part|item|product|article",
    ),
    (
        Field::Step,
        "step|seq|sequence|op no|op nr|op number|op seq|operation no|operation nr|operation number|operation seq|\
         operation sequence|schritt|étape|paso|secuencia",
        "",
    ),
    (
        Field::Operation,
        "operation|op|step name|vorgang|arbeitsgang|opération|operación|операция",
        "task|activity|process",
    ),
    (
        Field::Machine,
        "machine|machines|machine tool|work centre|work center|work centres|work centers|work ctr|resource|resources|\
         workstation|eligible machines|usable machines|possible machines|allowed machines|maschine|maschinen|\
         arbeitsplatz|máquina|maquina|macchina|maszyna|станок",
        "station|equipment|line|wc|mc|poste",
    ),
    (Field::Stage, "stage|machine group|stufe", ""),
    (
        Field::Duration,
        "duration|durations|processing time|process time|proc time|run time|running time|operation time|op time|\
         machining time|machine time|production time|dauer|bearbeitungszeit|laufzeit|durée|duree|duración|duracion|\
         duração|durata|duur|длительность",
        "time|processing|run|work|hours|hrs|minutes|mins|min|seconds|days|dur|pt|p|pj|zeit|stunden|minuten|temps|tiempo|czas",
    ),
    (Field::Setup, "setup|setup time|setup duration|changeover|changeover time|rüstzeit", ""),
    (Field::Unit, "unit|units|uom|time unit|unit of measure|einheit", ""),
    (
        Field::Due,
        "due|due date|due time|due on|due by|due at|date due|deadline|needed on|needed by|need by|need by date|\
         need date|required by|required date|date required|delivery date|deliver by|promised date|promise date|\
         termin|liefertermin|lieferdatum|fällig|fälligkeit|échéance|echeance|date de livraison|fecha de entrega|\
         scadenza|prazo|leverdatum|срок",
        "delivery|needed|promised|ship date|ship by|dd|dj",
    ),
    (
        Field::Release,
        "release|release date|release time|released|earliest start|earliest start date|available from|ready time|\
         ready date|arrival|arrival time|arrival date|not before|freigabe|frühester start",
        "ready|available|rj",
    ),
    (Field::Weight, "weight|job weight|tardiness weight|gewichtung", "wj"),
    (Field::Agent, "agent", "customer|client|owner|kunde|cliente"),
    (Field::Family, "family|job family|setup family|product family|setup group|familie|rüstgruppe|famille|familia", ""),
    (Field::OperationFamily, "operation family|step family", ""),
    (Field::Lag, "lag|time lag|lag time|min lag|wait after|liegezeit", ""),
    (Field::Pausable, "pausable|may pause|can pause|interruptible", ""),
    (Field::FixedMachine, "fixed machine", ""),
    (Field::FixedStart, "fixed start", ""),
    (Field::FixedEnd, "fixed end", ""),
    (Field::Ready, "ready|ready at|ready time|available from|free from", ""),
    (Field::InitialFamily, "initial family|current family|set up for", ""),
    (Field::Shifts, "shifts|open hours|opening hours|working hours|shift times|schichten", "shift|open"),
    (Field::Days, "days|day|weekday|weekdays|tage", ""),
    (Field::From, "from|from family|start|start time|start date|shift start|begin|opens|down from|von", "date|datum"),
    (Field::To, "to|to family|until|end|end time|end date|shift end|closes|down until|bis", ""),
    (Field::Period, "period|repeats every", ""),
    // "Deadline", "Latest end", "Rate" and "Resource" mean other things in planners' lists.
    (Field::Deadline, "must end by", ""),
    (Field::StepRelease, "step not before", ""),
    (Field::StepDeadline, "step must end by", ""),
    (Field::FixedResources, "fixed resources", ""),
    (Field::Rate, "cost per tick", ""),
    (Field::Resource, "person or tool", ""),
    (Field::SetupsOf, "setups of", ""),
    (Field::OneOf, "one of", ""),
];

/// Words in the header of a column that is passed over, although a flag could make it the field.
pub const HINTS: &[(Field, &str)] = &[
    (Field::Due, "due deadline delivery needed promised required"),
    (Field::Release, "release earliest arrival"),
    (Field::Weight, "priority prio priorität importance penalty"),
    (Field::Family, "colour color mould mold tool"),
    (Field::Setup, "setup changeover rüstzeit"),
];

impl Field {
    /// Whether its cells are lengths of time or moments.
    pub fn is_time(self) -> bool {
        use Field::*;
        matches!(
            self,
            Duration | Steps | Setup | Due | Release | Lag | FixedStart | FixedEnd | Ready | From | To | Period
        ) || matches!(self, Deadline | StepRelease | StepDeadline)
    }

    /// Whether several tables of one plant have it, each perhaps under a header of its own.
    pub fn is_shared(self) -> bool {
        matches!(
            self,
            Self::Job
                | Self::Machine
                | Self::Resource
                | Self::Duration
                | Self::From
                | Self::To
                | Self::Steps
                | Self::Ignore
        )
    }
}
