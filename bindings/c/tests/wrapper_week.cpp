// The C++ wrapper through a planner's week: processes, replanning, and the answers beside the front.
#include "throws.hpp"

using namespace shopfront;
using Values = std::vector<int64_t>;
using Indexes = std::vector<uint32_t>;

namespace {

enum : uint32_t { kiln };
enum : uint32_t { urn, vase, bowl };

bool has(const std::string &text, const char *words) { return text.find(words) != std::string::npos; }

// The orders from `first` on. Fired in turn, all three end at 45, 75 and 85, and Vase is 15 late.
Builder pottery(uint32_t first = urn) {
    const char *const names[] = {"Urn", "Vase", "Bowl"};
    const int64_t durations[] = {45, 30, 10}, dues[] = {50, 60, 200};
    Builder builder;
    builder.set_time_unit(Unit::Minute);
    builder.add_machine("Kiln");
    for (uint32_t order = first; order <= bowl; order++) {
        const uint32_t job = builder.add_job(names[order]);
        builder.set_due(job, dues[order]);
        builder.add_operation(job, {{kiln, durations[order]}});
    }
    return builder;
}

Plan in_turn(const Instance &instance = pottery().build()) {
    return Plan::from_queues(instance, {{kiln, {urn, vase, bowl}}});
}

void processes_and_old_places_read_back() {
    Builder builder = pottery();
    const uint32_t outside = builder.add_machine("Glazier"), ann = builder.add_resource("Ann");
    builder.set_unlimited(outside, true);
    builder.add_forbidden(kiln, "black", "white");
    builder.add_operation(urn, {{outside, 5}});
    builder.set_lots(urn, 3);
    builder.set_max_wait(urn, 7);
    builder.set_size(urn, 4);
    builder.set_external_id(urn, "0010");
    builder.add_operation_need(urn, {ann});
    builder.set_planned(urn, kiln, 9, true);
    builder.set_planned_resources(urn, {ann});
    const Instance instance = builder.build();
    const shopfront_operation_process process = instance.operation_process(urn);
    CHECK(process.lots == 3 && process.max_wait == 7 && process.size == 4);
    CHECK(instance.machine_process(outside).is_unlimited && instance.forbidden(kiln).at(0).second == "white");
    CHECK(instance.external_id(urn) == "0010" && instance.planned(urn).is_frozen && instance.planned(urn).start == 9);
    CHECK(instance.planned_resources(urn) == Indexes{ann});
}

void loads_breaches_and_faults_are_listed() {
    Builder builder = pottery();
    builder.set_batch(kiln, 2);
    builder.set_deadline(vase, 40);
    Plan plan(builder.build());
    CHECK(plan.faults().size() == 3 && has(plan.faults()[1].sentence, "Vase") && plan.faults()[1].operation == vase);
    CHECK(throws(SHOPFRONT_INVALID_SCHEDULE, "Urn", [&] { plan.loads(); }));
    plan.place_from(urn, kiln, 0);
    plan.place_from(vase, kiln, 0);
    plan.place_from(bowl, kiln, 45);
    plan.join_loads();
    const std::vector<Load> loads = plan.loads();
    CHECK(loads.size() == 2 && loads[0].members == (Indexes{urn, vase}) && loads[1].members == Indexes{bowl});
    CHECK(loads[0].end == 45 && plan.faults().empty());
    CHECK(plan.breaches().at(0).kind == SHOPFRONT_NOTE_DEADLINE && plan.breaches().at(0).amount == 5);
}

void plans_and_fronts_start_late() {
    Plan plan = in_turn();
    Config config;
    config.set_objectives({"tardiness"});
    config.set_limit("makespan", 100);
    CHECK(plan.latest_starts(0, config) == (Values{0, 45, 90}));
    plan.start_late(20);
    CHECK(plan.job(bowl).completion == 180 && static_cast<int>(plan.mean_time_in_shop()) == 28);
    Engine engine(plan.instance(), config);
    engine.step(500);
    engine.start_late();
    CHECK(engine.front()[0].plan().job(bowl).completion == 100);
}

void a_cancelled_first_order_shifts_nothing() {
    const Instance later = pottery(vase).build().replan_from(in_turn(), 50);
    CHECK(later.job_name(0) == "Vase" && later.operation(0).is_fixed && later.operation(0).fixed_start == 45);
    CHECK(!later.operation(1).is_fixed && later.planned(1).start == 75);
    CHECK(in_turn().matched_to(pottery().build().without_jobs({urn}).refined(10)).operation(0).start == 450);
}

void reports_stand_against_the_plan() {
    Replanning news(50);
    news.set_freeze(10);
    news.set_lenient(true);
    news.report(urn, Progress(Work::Running).machine(kiln).start(0).remaining(15));
    const Replanned later = pottery().build().replan_with(in_turn(), news);
    CHECK(later.instance.operation(urn).fixed_end == 65 && later.instance.planned(vase).is_frozen);
    CHECK(later.notes.at(0).operation == vase && has(later.notes.at(0).sentence, "Vase"));
    news.report(vase, Progress().start(46).end(49));
    news.report(urn, Progress(Work::Done).end(46).remaining(0));
    CHECK(pottery().build().replan_with(in_turn(), news).instance.operation(vase).fixed_end == 49);
}

void one_move_is_told() {
    const Plan plan = Plan::from_queues(pottery().build().replan_from(in_turn(), 0), {{kiln, {vase, bowl, urn}}});
    for (const Changes &changes : {plan.changes(), plan.changes(in_turn())}) {
        CHECK(changes.moves.size() == 1 && changes.moves[0].operation == urn && changes.moves[0].start == 40);
        CHECK(changes.now_late == Indexes{urn} && changes.now_on_time == Indexes{vase});
    }
    CHECK(plan.score("moves") == 1);
}

void a_front_is_proven() {
    Config config;
    config.set_objectives({"makespan"});
    config.set("stop-when-proven", "yes");
    Engine engine(pottery().build(), config);
    CHECK(engine.step(20000) == Step::Finished && engine.convergence().proven && engine.bounds() == Values{85});
}

void a_late_job_is_explained() {
    const Explanation why(in_turn());
    const std::vector<Share> shares = why.shares(vase);
    CHECK(shares.size() == 2 && shares[0].ticks == 45 && shares[0].behind == Indexes{urn});
    CHECK(shares[0].sentence == "waited 45 min for Kiln, behind Urn" && why.reason(vase) == shares[0].sentence);
    CHECK(has(why.story(vase), "15 min late") && has(why.summary(), "Kiln") && why.job(vase).earliest_end == 30);
    const shopfront_explanation_info info = why.describe();
    CHECK(why.lateness(info.bottleneck_kind, info.bottleneck) == 15);
    CHECK(why.usage(SHOPFRONT_ASSET_MACHINE, kiln, why.periods(Period::Day).at(0)).work == 85);
}

void a_second_kiln_would_help() {
    Remedies remedies(in_turn(), Config(), UINT64_MAX);
    remedies.step(300);
    remedies.settle_effort();
    while (!remedies.step(100)) continue;
    const Remedy best = remedies.found().at(0);
    CHECK(best.description == "One more machine like Kiln" && has(best.sentence, "saves 15 min"));
    CHECK(remedies.plan(0).score(remedies.objective()) == best.value_with && has(remedies.summary(), "not proven"));
}

void the_bowl_is_quoted() {
    const Plan book = in_turn().matched_to(pottery().build().without_jobs({bowl}));
    Quote quote(book, pottery().build(), bowl, Config(), UINT64_MAX);
    quote.step(300);
    quote.settle_effort();
    while (!quote.step(100)) continue;
    const std::vector<Offer> offers = quote.offers();
    CHECK(offers.size() == 3 && offers[0].end == 85 && offers[0].delays.empty() && quote.earliest_end() == 10);
    CHECK(offers[1].delays.at(0).job == vase && has(offers[1].sentence, "Vase by 10 min"));
    CHECK(quote.plan(1).job(bowl).completion == 55);
}

} // namespace

int main() {
    processes_and_old_places_read_back();
    loads_breaches_and_faults_are_listed();
    plans_and_fronts_start_late();
    a_cancelled_first_order_shifts_nothing();
    reports_stand_against_the_plan();
    one_move_is_told();
    a_front_is_proven();
    a_late_job_is_explained();
    a_second_kiln_would_help();
    the_bowl_is_quoted();
}
