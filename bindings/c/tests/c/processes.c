/* Lots, outside work, loads, longest waits and forbidden changeovers; and timing a plan. */
#include "calls.h"
#include "pottery.h"

enum { BOOTH, PLATER, OVEN };
enum { PAINTING, PLATING, BAKING };

/* One white order: painted for 120 in six lots, plated outside for 12, and baked within 5 of that. */
static shopfront_instance *paint_shop(void) {
    static const char *const names[] = {"Booth", "Plater", "Oven"};
    static const int64_t durations[] = {120, 12, 30};
    shopfront_builder *builder;
    shopfront_instance *instance;
    uint32_t step;
    MUST(shopfront_builder_new(&builder, NULL));
    MUST(shopfront_builder_add_job(builder, "Door", NULL, NULL));
    MUST(shopfront_builder_set_job_family(builder, 0, "white", NULL));
    for (step = 0; step < 3; step++) {
        MUST(shopfront_builder_add_machine(builder, names[step], NULL, NULL));
        MUST(shopfront_builder_add_operation(builder, 0, &step, &durations[step], 1, NULL, NULL));
    }
    MUST(shopfront_builder_set_initial_family(builder, BOOTH, "black", NULL));
    MUST(shopfront_builder_add_forbidden(builder, BOOTH, "black", "white", NULL));
    MUST(shopfront_builder_set_lots(builder, PAINTING, 6, NULL));
    MUST(shopfront_builder_set_unlimited(builder, PLATER, 1, NULL));
    MUST(shopfront_builder_set_max_wait(builder, PLATING, 5, NULL));
    MUST(shopfront_builder_set_batch(builder, OVEN, 10, NULL));
    MUST(shopfront_builder_set_size(builder, BAKING, 4, NULL));
    REFUSED(INVALID_INSTANCE, "lots", shopfront_builder_set_lots(builder, PAINTING, 0, &error));
    REFUSED(BAD_INDEX, "machine", shopfront_builder_set_batch(builder, BAD, 10, &error));
    REFUSED(NULL_ARGUMENT, "to is NULL", shopfront_builder_add_forbidden(builder, BOOTH, "red", NULL, &error));
    MUST(shopfront_instance_new(builder, &instance, NULL));
    shopfront_builder_free(builder);
    return instance;
}

static void processes_read_back(const shopfront_instance *instance) {
    shopfront_machine_process machine;
    shopfront_operation_process operation;
    QUIET(OK, shopfront_instance_machine_process(instance, BOOTH, SIZED(machine)));
    CHECK(machine.forbidden_count == 1 && !machine.is_unlimited && !machine.has_batch);
    QUIET(OK, shopfront_instance_machine_process(instance, PLATER, SIZED(machine)));
    CHECK(machine.is_unlimited);
    QUIET(OK, shopfront_instance_machine_process(instance, OVEN, SIZED(machine)));
    CHECK(machine.has_batch && machine.batch == 10);
    READS_TEXT("black", shopfront_instance_forbidden_from(instance, BOOTH, 0, INTO_TEXT));
    READS_TEXT("white", shopfront_instance_forbidden_to(instance, BOOTH, 0, INTO_TEXT));
    QUIET(BAD_INDEX, shopfront_instance_forbidden_to(instance, BOOTH, 1, NO_ROOM));
    QUIET(OK, shopfront_instance_operation_process(instance, PAINTING, SIZED(operation)));
    CHECK(operation.lots == 6 && operation.size == 1 && !operation.has_max_wait);
    QUIET(OK, shopfront_instance_operation_process(instance, PLATING, SIZED(operation)));
    CHECK(operation.has_max_wait && operation.max_wait == 5);
    QUIET(OK, shopfront_instance_operation_process(instance, BAKING, SIZED(operation)));
    CHECK(operation.size == 4);
}

/* The last lot arrives at 120 and takes 2, so plating ends at 122. */
static void breaches_are_listed(const shopfront_instance *instance) {
    static const uint32_t machines[] = {OVEN, BOOTH, PLATER}, operations[] = {BAKING, PAINTING, PLATING};
    shopfront_plan *plan;
    shopfront_planned_operation plating;
    shopfront_notes *notes;
    uint32_t count;
    REFUSED(INVALID_SCHEDULE, "Door", shopfront_plan_from_queues(instance, machines, operations, 2, &plan, &error));
    MUST(shopfront_plan_from_queues(instance, machines, operations, 3, &plan, NULL));
    MUST(shopfront_plan_operation(plan, PLATING, SIZED(plating)));
    CHECK(plating.end == 122);
    MUST(shopfront_plan_place_from(plan, BAKING, OVEN, 130, NULL, 0, NULL));
    MUST(shopfront_plan_breaches(plan, &notes, NULL));
    shopfront_plan_free(plan);
    QUIET(OK, shopfront_notes_count(notes, &count));
    CHECK(count == 2 && note_is(notes, 0, SHOPFRONT_NOTE_CHANGEOVER, PAINTING, 1, "black"));
    CHECK(note_is(notes, 1, SHOPFRONT_NOTE_WAIT, BAKING, 3, "Door"));
    QUIET(BAD_INDEX, shopfront_notes_sentence(notes, 2, NO_ROOM));
    shopfront_notes_free(notes);
}

static void loads_end_together(void) {
    shopfront_plan *plan;
    shopfront_notes *notes;
    shopfront_load loads[2];
    uint32_t members[3], count;
    MUST(pottery_plan(POTTERY_IN_LOADS, &plan));
    MUST(shopfront_plan_clear(plan));
    REFUSED(INVALID_SCHEDULE, "Urn", shopfront_plan_loads(plan, loads, 2, NULL, &error));
    MUST(shopfront_plan_place_from(plan, URN, KILN, 0, NULL, 0, NULL));
    MUST(shopfront_plan_place_from(plan, VASE, KILN, 0, NULL, 0, NULL));
    MUST(shopfront_plan_place_from(plan, BOWL, KILN, 45, NULL, 0, NULL));
    MUST(shopfront_plan_join_loads(plan, NULL));
    GIVES(SHORT_BUFFER, shopfront_plan_loads(plan, loads, 1, &count, NULL));
    MUST(shopfront_plan_loads(plan, loads, count, NULL, NULL));
    CHECK(count == 2 && loads[0].member_count == 2 && loads[0].end == 45 && loads[0].size == 2);
    CHECK(loads[1].machine == KILN && loads[1].start == 45 && loads[1].size == 1 && loads[1].capacity == 2);
    MUST(shopfront_plan_load_members(plan, members, 3, &count, NULL));
    CHECK(count == 3 && members[0] == URN && members[1] == VASE && members[2] == BOWL);
    MUST(shopfront_plan_breaches(plan, &notes, NULL));
    CHECK(note_is(notes, 0, SHOPFRONT_NOTE_DEADLINE, VASE, 5, "Vase"));
    shopfront_notes_free(notes);
    shopfront_plan_free(plan);
}

/* Vase is late and keeps its end, which holds Urn too. Only Bowl can wait. */
static void a_plan_starts_late(void) {
    shopfront_plan *plan;
    shopfront_config *limits;
    shopfront_planned_job bowl;
    int64_t starts[3];
    double mean;
    MUST(pottery_plan(POTTERY, &plan));
    MUST(shopfront_config_new(&limits, NULL));
    MUST(shopfront_config_set_limit(limits, "makespan", 100, NULL));
    MUST(shopfront_plan_latest_starts(plan, 0, limits, starts, 3, NULL, NULL));
    CHECK(starts[URN] == 0 && starts[VASE] == 45 && starts[BOWL] == 90);
    MUST(shopfront_plan_start_late(plan, 20, NULL, NULL));
    MUST(shopfront_plan_job(plan, BOWL, SIZED(bowl)));
    CHECK(bowl.completion == 180);
    QUIET(OK, shopfront_plan_mean_time_in_shop(plan, &mean));
    CHECK(mean > 28.33 && mean < 28.34);
    MUST(shopfront_plan_clear(plan));
    QUIET(INVALID_SCHEDULE, shopfront_plan_mean_time_in_shop(plan, &mean));
    REFUSED(INVALID_SCHEDULE, "Urn", shopfront_plan_start_late(plan, 0, NULL, &error));
    shopfront_config_free(limits);
    shopfront_plan_free(plan);
}

/* With the frame first, the panel can end when it is due. With the panel first, the late frame holds it. */
static void a_front_starts_late(void) {
    static const int64_t front[] = {7, 1, 20, 0};
    shopfront_instance *instance = two_jobs();
    shopfront_engine *engine = engine_for(instance, NULL, 0);
    shopfront_plan *plan;
    int64_t makespan;
    REFUSED(WRONG_STATE, "first step", shopfront_engine_start_late(engine, 0, &error));
    MUST(shopfront_engine_step(engine, 500, NULL));
    MUST(shopfront_engine_start_late(engine, 0, NULL));
    READS(front, 4, shopfront_engine_front(engine, INTO(int64_t)));
    plan = plan_of(engine, 1);
    MUST(shopfront_plan_score(plan, "makespan", &makespan, NULL));
    CHECK(makespan == 20);
    QUIET(BAD_INDEX, shopfront_engine_plan(engine, 2, plan));
    shopfront_plan_free(plan);
    shopfront_engine_free(engine);
    shopfront_instance_free(instance);
}

void test_processes(void) {
    shopfront_instance *instance = paint_shop();
    processes_read_back(instance);
    breaches_are_listed(instance);
    shopfront_instance_free(instance);
    loads_end_together();
    a_plan_starts_late();
    a_front_starts_late();
}
