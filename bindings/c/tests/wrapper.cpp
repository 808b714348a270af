// The C++ wrapper, and a cancel that overlaps a step.
#include <algorithm>
#include <thread>

#include "throws.hpp"

using namespace shopfront;
using Values = std::vector<int64_t>;

namespace {

Instance two_jobs() {
    Builder builder;
    const uint32_t saw = builder.add_machine("Saw"), drill = builder.add_machine("Drill");
    const uint32_t frame = builder.add_job("frame"), panel = builder.add_job("panel");
    builder.set_due(frame, 6);
    builder.set_due(panel, 20);
    builder.add_operation(frame, {{saw, 5}});
    builder.add_operation(frame, {{drill, 1}});
    builder.add_operation(panel, {{saw, 1}});
    builder.add_operation(panel, {{drill, 5}});
    return builder.build();
}

void the_front_is_a_range() {
    Config config;
    config.set_objectives({"makespan", "tardiness"});
    config.set_limit("flowtime", 100);
    config.set_algorithm("auto");
    config.set("seed", "5");
    Engine engine(two_jobs(), config);
    CHECK(config.parameter("seed") == "5" && engine.front().empty() && engine.step(1000) != Step::Cancelled);

    const Front front = engine.front();
    std::vector<Values> points;
    for (Point point : front) points.push_back(point.values());
    CHECK(points == std::vector<Values>({{7, 1}, {11, 0}}) && front.hypervolume({12, 3}) == 11);
    CHECK(front.knee().index() < front.size());
    const auto on_time = std::find_if(front.begin(), front.end(), [](Point point) { return point[1] == 0; });
    CHECK(on_time->index() == 1 && on_time->limited_values() == Values{17} && engine.objective(1) == "tardiness");

    const Instance instance = Instance::from_json(engine.instance().to_json());
    const Schedule schedule = on_time->schedule();
    instance.check(schedule);
    CHECK(instance.score(schedule, "makespan") == 11 && instance.replan(schedule, 3).job(0).fixed_count == 1);
    CHECK(Engine::memory_needed(instance, config) == engine.statistics().memory);

    std::vector<Engine> warm;
    for (int way = 0; way < 4; way++) warm.emplace_back(instance);
    warm[0].start_from(schedule);
    warm[1].start_from(instance, schedule);
    warm[2].start_from(engine);
    warm[3].start_from_json(engine.to_json());
    for (Engine &each : warm) {
        each.step(0);
        CHECK(each.front()[each.front().size() - 1].values() == Values({11, 0}));
    }
}

void every_rule_reaches_the_instance() {
    Builder builder(two_jobs());
    const uint32_t drill = builder.find_machine("Drill"), panel = builder.find_job("panel");
    builder.set_shop(Shop::Job);
    builder.set_transfer(Transfer::Buffered);
    builder.set_now(9);
    builder.set_time_unit(Unit::Hour, 60);
    builder.set_origin(86400);
    builder.set_shifts(drill, 100, {{0, 40}, {50, 90}});
    builder.add_downtime(drill, 20, 30);
    builder.set_setup(drill, "red", "white", 3);
    builder.set_ready(drill, 11);
    builder.set_initial_family(drill, "blue");
    builder.set_release(panel, 2);
    builder.set_weight(panel, 4);
    builder.set_agent(panel, "north");
    builder.set_job_family(panel, "green");
    builder.set_operation_name(1, "bore");
    builder.set_operation_family(1, "black");
    builder.set_lag(0, 7);
    builder.set_pausable(0, false);
    builder.set_fixed(0, 0, 0);
    builder.set_fixed(2, 0, 5, 8);

    const Instance instance = builder.build();
    const auto whole = instance.describe();
    const auto machine = instance.machine(instance.find_machine("Drill"));
    const auto job = instance.job(instance.find_job("panel"));
    const auto first = instance.operation(0);
    CHECK(whole.shop == SHOPFRONT_SHOP_JOB && whole.now == 9 && whole.ticks_per_unit == 60 && whole.origin == 86400);
    CHECK(machine.shift_count == 2 && machine.downtime_count == 1 && machine.setup_count == 1 && machine.ready == 11);
    CHECK(job.release == 2 && job.weight == 4 && instance.operation(2).fixed_end == 8);
    CHECK(first.lag == 7 && !first.pausable && first.is_fixed && !first.has_fixed_end);
    CHECK(instance.machine_name(0) == "Saw" && instance.job_name(1) == "panel" && instance.operation_name(1) == "bore");
    for (const char *word : {"blue", "north", "green", "black"}) CHECK(strstr(instance.to_json().c_str(), word));
}

void refusals_are_exceptions() {
    Builder builder(two_jobs());
    Engine engine(builder.build());
    engine.step(100);
    CHECK(throws(SHOPFRONT_INVALID_INSTANCE, "job frame, step 3", [&] { builder.add_operation(0, {}); }));
    CHECK(throws(SHOPFRONT_BAD_ARGUMENT, "NUL", [&] { builder.add_job(std::string("a\0b", 3)); }));
    CHECK(throws(SHOPFRONT_NOT_FOUND, "name", [&] { builder.find_job("lid"); }));
    CHECK(throws(SHOPFRONT_BAD_INDEX, "index", [&] { engine.front()[9].schedule(); }));
    CHECK(throws(SHOPFRONT_BAD_INDEX, "index", [&] { engine.front()[0][2]; }));
    CHECK(throws(SHOPFRONT_BAD_ARGUMENT, "reference", [&] { engine.front().hypervolume({1}); }));
    const Engine moved = std::move(engine);
    CHECK(throws(SHOPFRONT_NULL_ARGUMENT, "NULL", [&] { engine.step(1); }) && moved.front().size() == 2);
}

void a_cancelled_step_replays(uint64_t threads) {
    Builder builder;
    for (uint32_t machine = 0; machine < 4; machine++) builder.add_machine("M" + std::to_string(machine));
    for (uint32_t job = 0; job < 30; job++) {
        builder.add_job("J" + std::to_string(job));
        for (uint32_t machine = 0; machine < 4; machine++)
            builder.add_operation(job, {{machine, 1 + (job * 37 + 11) * (machine * 53 + 7) % 97}});
    }
    Config config;
    config.set_integer("threads", threads);
    Engine engine(builder.build(), config), again(builder.build(), config);

    int32_t outcome = SHOPFRONT_STEP_PAUSED;
    std::thread search([&] {
        while (shopfront_engine_step(engine.get(), UINT64_MAX, &outcome) == SHOPFRONT_WRONG_STATE)
            std::this_thread::yield();
    });
    // A reading call is refused once the step is running.
    while (shopfront_engine_limits(engine.get(), nullptr, 0, nullptr) != SHOPFRONT_WRONG_STATE)
        std::this_thread::yield();
    engine.cancel();
    search.join();
    again.step(engine.statistics().evaluations);
    CHECK(outcome == SHOPFRONT_STEP_CANCELLED && again.to_json() == engine.to_json());
}

// Ann leaves at 10 with a tick of the frame to go, and is back at 20.
void a_plan_carries_resources() {
    using Indexes = std::vector<uint32_t>;
    Builder builder;
    const uint32_t ann = builder.add_resource("Ann"), jig = builder.add_resource("Jig");
    builder.set_capacity(jig, 2);
    builder.set_resource_shifts(ann, 20, {{0, 9}});
    builder.add_resource_overtime(ann, 9, 10);
    builder.add_resource_downtime(builder.find_resource("Jig"), 50, 60);
    const uint32_t saw = builder.add_machine("Saw");
    builder.set_rate(saw, 3);
    builder.add_overtime(saw, 0, 1);
    builder.set_setup(saw, "oak", "pine", 2);
    builder.add_machine_need(saw, {ann});
    builder.add_setup_need(saw, {ann, jig});
    const uint32_t leg = builder.add_job("leg"), frame = builder.add_job("frame");
    const uint32_t turning = builder.add_operation(leg, {{saw, 3}}), sawing = builder.add_operation(frame, {{saw, 5}});
    builder.set_job_family(leg, "oak");
    builder.set_fixed(turning, saw, 0);
    builder.set_fixed_resources(turning, {ann});
    builder.set_job_family(frame, "pine");
    builder.set_deadline(frame, 15);
    builder.set_operation_deadline(sawing, 30);
    builder.set_operation_release(sawing, 6);
    builder.add_after(sawing, leg);
    builder.add_operation_need(sawing, {jig}, 2);

    const Instance instance = builder.build();
    CHECK(instance.describe_terms().needs_resources && instance.resource(instance.find_resource("Jig")).capacity == 2);
    CHECK(instance.resource_name(ann) == "Ann" && instance.machine_terms(saw).rate == 3);
    CHECK(instance.job_terms(frame).deadline == 15 && instance.operation_terms(sawing).release == 6);
    CHECK(instance.machine_need(saw, 0).from == Indexes{ann} && instance.setup_need(saw, 0).from.size() == 2);
    CHECK(instance.operation_need(sawing, 0).amount == 2 && instance.operation_after(sawing) == Indexes{leg});

    Plan plan(instance);
    plan.place(turning, saw, 0, 3, {ann});
    plan.place(sawing, saw, 6, 21, {ann, jig});
    CHECK(throws(SHOPFRONT_INVALID_SCHEDULE, "its setup", [&] { plan.check(); }));
    plan.place_setup(sawing, 3, 5, {jig});
    const std::string json = plan.to_json();
    plan.clear();
    CHECK(plan.placements().empty());
    plan.read_json(json);
    CHECK(plan.score("makespan") == 21 && plan.job(frame).overrun == 6 && plan.operation(sawing).setup_end == 5);
    CHECK(plan.setup_resources(sawing) == Indexes{jig});
    CHECK(plan.instance().replan_from(plan, 7).fixed_resources(sawing) == plan.resources(sawing));
    CHECK(throws(SHOPFRONT_UNSUPPORTED, "plan", [&] { instance.check(plan.placements()); }));
}

void a_plan_outlives_its_engine() {
    const auto frame_first = [] {
        Engine engine(two_jobs());
        engine.step(1000);
        Plan plan = engine.front()[0].plan();
        engine.front()[1].fill(plan);
        return plan;
    };
    Engine next(two_jobs());
    next.start_from_plan(frame_first());
    next.step(0);
    CHECK(next.front()[0].values() == (Values{11, 0}));
}

} // namespace

int main() {
    the_front_is_a_range();
    every_rule_reaches_the_instance();
    refusals_are_exceptions();
    a_plan_carries_resources();
    a_plan_outlives_its_engine();
    a_cancelled_step_replays(1);
    a_cancelled_step_replays(2);
}
