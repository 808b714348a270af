/* A caller's schedules: checking, scoring, replanning and warm starts. */
#include "calls.h"

static const shopfront_placement FRAME_FIRST[] = {
    {0, 0, 0, 0, 0, 5}, {1, 0, 0, 1, 5, 6}, {2, 0, 0, 0, 5, 6}, {3, 0, 0, 1, 6, 11}};
static const shopfront_placement OVERLAPPING[] = {
    {0, 0, 0, 0, 0, 5}, {1, 0, 0, 1, 5, 6}, {2, 0, 0, 0, 4, 5}, {3, 0, 0, 1, 6, 11}};
static const shopfront_placement NO_OPERATION = {BAD, 0, 0, 0, 0, 5}, NO_MACHINE = {0, 0, 0, BAD, 0, 5};

static void a_schedule_is_checked_and_scored(const shopfront_instance *instance) {
    int64_t value;
    MUST(shopfront_instance_check(instance, FRAME_FIRST, 4, NULL));
    MUST(shopfront_instance_score(instance, FRAME_FIRST, 4, "flowtime", &value, NULL));
    REFUSED(INVALID_SCHEDULE, "Saw", shopfront_instance_check(instance, OVERLAPPING, 4, &error));
    REFUSED(INVALID_SCHEDULE, "panel", shopfront_instance_check(instance, FRAME_FIRST, 3, &error));
    REFUSED(BAD_INDEX, "operation", shopfront_instance_check(instance, &NO_OPERATION, 1, &error));
    REFUSED(NULL_ARGUMENT, "instance", shopfront_instance_check(NULL, FRAME_FIRST, 4, &error));
    REFUSED(NULL_ARGUMENT, "schedule", shopfront_instance_check(instance, NULL, 4, &error));
    REFUSED(INVALID_SCHEDULE, "Saw", shopfront_instance_score(instance, OVERLAPPING, 4, "makespan", &value, &error));
    REFUSED(INVALID_SCHEDULE, "machine", shopfront_instance_score(instance, &NO_MACHINE, 1, "makespan", &value, &error));
    REFUSED(INVALID_CONFIG, "speed", shopfront_instance_score(instance, FRAME_FIRST, 4, "speed", &value, &error));
    REFUSED(NULL_ARGUMENT, "instance", shopfront_instance_score(NULL, FRAME_FIRST, 4, "makespan", &value, &error));
    REFUSED(NULL_ARGUMENT, "schedule", shopfront_instance_score(instance, NULL, 4, "makespan", &value, &error));
    REFUSED(NULL_ARGUMENT, "objective", shopfront_instance_score(instance, FRAME_FIRST, 4, NULL, &value, &error));
    REFUSED(NULL_ARGUMENT, "value", shopfront_instance_score(instance, FRAME_FIRST, 4, "makespan", NULL, &error));
    CHECK(value == 17);
}

/* At 3 the frame is on the saw, and the drill fails until 10: it then ends the frame at 11 and the panel at 16. */
static void a_breakdown_is_planned_around(const shopfront_instance *instance) {
    static const int64_t front[] = {16, 5};
    shopfront_builder *builder;
    shopfront_instance *broken, *later = NULL;
    shopfront_engine *engine;
    MUST(shopfront_builder_from_instance(instance, &builder, NULL));
    MUST(shopfront_builder_add_downtime(builder, 1, 3, 10, NULL));
    MUST(shopfront_instance_new(builder, &broken, NULL));
    REFUSED(NULL_ARGUMENT, "instance", shopfront_instance_replan(NULL, FRAME_FIRST, 4, 3, &later, &error));
    REFUSED(NULL_ARGUMENT, "schedule", shopfront_instance_replan(broken, NULL, 4, 3, &later, &error));
    REFUSED(NULL_ARGUMENT, "replanned", shopfront_instance_replan(broken, FRAME_FIRST, 4, 3, NULL, &error));
    REFUSED(BAD_INDEX, "operation", shopfront_instance_replan(broken, &NO_OPERATION, 1, 3, &later, &error));
    CHECK(!later);
    MUST(shopfront_instance_replan(broken, FRAME_FIRST, 4, 3, &later, NULL));
    engine = engine_for(later, NULL, 0);
    MUST(shopfront_engine_start_from(engine, FRAME_FIRST, 4, NULL));
    QUIET(OK, shopfront_engine_step(engine, 1000, NULL));
    READS(front, 2, shopfront_engine_front(engine, INTO(int64_t)));
    shopfront_engine_free(engine);
    shopfront_instance_free(later);
    shopfront_instance_free(broken);
    shopfront_builder_free(builder);
}

static void bad_warm_starts_are_refused(const shopfront_instance *instance) {
    shopfront_engine *fresh = engine_for(instance, NULL, 0), *stepped = engine_for(instance, NULL, 100);
    REFUSED(NULL_ARGUMENT, "engine", shopfront_engine_start_from(NULL, FRAME_FIRST, 4, &error));
    REFUSED(NULL_ARGUMENT, "schedule", shopfront_engine_start_from(fresh, NULL, 4, &error));
    REFUSED(BAD_INDEX, "operation", shopfront_engine_start_from(fresh, &NO_OPERATION, 1, &error));
    REFUSED(WRONG_STATE, "first step", shopfront_engine_start_from(stepped, FRAME_FIRST, 4, &error));
    REFUSED(NULL_ARGUMENT, "engine", shopfront_engine_start_from_instance(NULL, instance, FRAME_FIRST, 4, &error));
    REFUSED(NULL_ARGUMENT, "earlier", shopfront_engine_start_from_instance(fresh, NULL, FRAME_FIRST, 4, &error));
    REFUSED(NULL_ARGUMENT, "schedule", shopfront_engine_start_from_instance(fresh, instance, NULL, 4, &error));
    REFUSED(BAD_INDEX, "operation", shopfront_engine_start_from_instance(fresh, instance, &NO_OPERATION, 1, &error));
    REFUSED(BAD_INDEX, "machine", shopfront_engine_start_from_instance(fresh, instance, &NO_MACHINE, 1, &error));
    REFUSED(NULL_ARGUMENT, "engine", shopfront_engine_start_from_engine(NULL, stepped, &error));
    REFUSED(NULL_ARGUMENT, "earlier", shopfront_engine_start_from_engine(fresh, NULL, &error));
    REFUSED(WRONG_STATE, "in use", shopfront_engine_start_from_engine(fresh, fresh, &error));
    REFUSED(NULL_ARGUMENT, "engine", shopfront_engine_start_from_json(NULL, "{}", 2, &error));
    REFUSED(NULL_ARGUMENT, "text", shopfront_engine_start_from_json(fresh, NULL, 2, &error));
    REFUSED(SYNTAX, "line", shopfront_engine_start_from_json(fresh, "{\"front\": [", 11, &error));
    shopfront_engine_free(fresh);
    shopfront_engine_free(stepped);
}

/* The same jobs and machines in the opposite order, so that no index matches. */
static shopfront_instance *mirrored(const shopfront_instance *instance) {
    shopfront_instance_info size;
    shopfront_builder *builder;
    shopfront_instance *mirror;
    shopfront_job_info facts;
    shopfront_choice choice;
    uint32_t index, job, route[8], step;
    char name[32];
    MUST(shopfront_instance_describe(instance, SIZED(size)));
    MUST(shopfront_builder_new(&builder, NULL));
    for (index = size.machine_count; index-- > 0;) {
        MUST(shopfront_instance_machine_name(instance, index, name, sizeof name, NULL));
        MUST(shopfront_builder_add_machine(builder, name, NULL, NULL));
    }
    for (index = size.job_count; index-- > 0;) {
        MUST(shopfront_instance_job_name(instance, index, name, sizeof name, NULL));
        MUST(shopfront_instance_job(instance, index, SIZED(facts)));
        MUST(shopfront_instance_job_operations(instance, index, route, COUNT(route), NULL));
        MUST(shopfront_builder_add_job(builder, name, &job, NULL));
        MUST(shopfront_builder_set_due(builder, job, facts.due, NULL));
        for (step = 0; step < facts.operation_count; step++) {
            MUST(shopfront_instance_operation_choices(instance, route[step], &choice, 1, NULL));
            choice.machine = size.machine_count - 1 - choice.machine;
            MUST(shopfront_builder_add_operation(builder, job, &choice.machine, &choice.duration, 1, NULL, NULL));
        }
    }
    MUST(shopfront_instance_new(builder, &mirror, NULL));
    shopfront_builder_free(builder);
    return mirror;
}

/* Whether one step gives a front that covers the earlier one. Frees the engine. */
static int covers(shopfront_engine *engine, const shopfront_engine *earlier) {
    int64_t old[2], point[2];
    uint32_t old_index, index;
    int covered = 1;
    QUIET(OK, shopfront_engine_step(engine, 1, NULL));
    for (old_index = 0; covered && shopfront_engine_point(earlier, old_index, old, 2, NULL) == SHOPFRONT_OK; old_index++)
        for (covered = 0, index = 0; shopfront_engine_point(engine, index, point, 2, NULL) == SHOPFRONT_OK; index++)
            covered |= point[0] <= old[0] && point[1] <= old[1];
    shopfront_engine_free(engine);
    return covered;
}

static void warm_starts_match_by_name(void) {
    static char result[1 << 20];
    shopfront_placement rows[100];
    shopfront_instance *instance, *mirror;
    shopfront_engine *earlier, *engine;
    uint32_t point;
    MUST(plant_instance(plant_named("job"), &instance));
    mirror = mirrored(instance);
    earlier = engine_for(instance, NULL, 20000);
    CHECK(!covers(engine_for(mirror, NULL, 0), earlier));

    MUST(shopfront_engine_start_from_engine(engine = engine_for(mirror, NULL, 0), earlier, NULL));
    CHECK(covers(engine, earlier));
    QUIET(OK, shopfront_engine_to_json(earlier, result, sizeof result, NULL));
    MUST(shopfront_engine_start_from_json(engine = engine_for(mirror, NULL, 0), result, strlen(result), NULL));
    CHECK(covers(engine, earlier));
    engine = engine_for(mirror, NULL, 0);
    for (point = 0; shopfront_engine_schedule(earlier, point, rows, COUNT(rows), NULL) == SHOPFRONT_OK; point++)
        MUST(shopfront_engine_start_from_instance(engine, instance, rows, COUNT(rows), NULL));
    CHECK(covers(engine, earlier));

    shopfront_engine_free(earlier);
    shopfront_instance_free(mirror);
    shopfront_instance_free(instance);
}

void test_replanning(void) {
    shopfront_instance *instance = two_jobs();
    a_schedule_is_checked_and_scored(instance);
    a_breakdown_is_planned_around(instance);
    bad_warm_starts_are_refused(instance);
    warm_starts_match_by_name();
    shopfront_instance_free(instance);
}
