/* Engines: creating, stepping, cancelling and reading. */
#include "calls.h"

static const int64_t FRONT[] = {7, 1, 11, 0};

static void bad_creations_are_refused(const shopfront_instance *instance) {
    shopfront_config *config;
    shopfront_engine *engine = NULL;
    shopfront_instance *made = NULL;
    uint64_t bytes;
    MUST(shopfront_config_new(&config, NULL));
    REFUSED(NULL_ARGUMENT, "instance", shopfront_engine_new(NULL, config, &engine, &error));
    REFUSED(NULL_ARGUMENT, "config", shopfront_engine_new(instance, NULL, &engine, &error));
    REFUSED(NULL_ARGUMENT, "engine", shopfront_engine_new(instance, config, NULL, &error));
    REFUSED(NULL_ARGUMENT, "instance", shopfront_engine_memory_needed(NULL, config, &bytes, &error));
    REFUSED(NULL_ARGUMENT, "config", shopfront_engine_memory_needed(instance, NULL, &bytes, &error));
    REFUSED(NULL_ARGUMENT, "bytes", shopfront_engine_memory_needed(instance, config, NULL, &error));
    REFUSED(NULL_ARGUMENT, "engine", shopfront_instance_from_engine(NULL, &made, &error));
    MUST(shopfront_config_set_integer(config, "memory-limit", 100, NULL));
    REFUSED(TOO_LARGE, "memory-limit", shopfront_engine_new(instance, config, &engine, &error));
    MUST(shopfront_config_set_limit(config, "makespan@nobody", 1, NULL));
    REFUSED(INVALID_CONFIG, "nobody", shopfront_engine_new(instance, config, &engine, &error));
    CHECK(!engine && !made);
    shopfront_config_free(config);
}

static void bad_readings_are_refused(const shopfront_engine *engine) {
    shopfront_statistics figures;
    QUIET(NULL_ARGUMENT, shopfront_engine_step(NULL, 1, NULL));
    QUIET(NULL_ARGUMENT, shopfront_engine_cancel(NULL));
    QUIET(NULL_ARGUMENT, shopfront_engine_statistics(NULL, SIZED(figures)));
    QUIET(NULL_ARGUMENT, shopfront_engine_statistics(engine, NULL));
    QUIET(NULL_ARGUMENT, shopfront_engine_simd(NULL, NO_ROOM));
    QUIET(NULL_ARGUMENT, shopfront_engine_objective(NULL, 0, NO_ROOM));
    QUIET(NULL_ARGUMENT, shopfront_engine_limit_name(NULL, 0, NO_ROOM));
    QUIET(NULL_ARGUMENT, shopfront_engine_limits(NULL, NO_ROOM));
    QUIET(NULL_ARGUMENT, shopfront_engine_point(NULL, 0, NO_ROOM));
    QUIET(NULL_ARGUMENT, shopfront_engine_front(NULL, NO_ROOM));
    QUIET(NULL_ARGUMENT, shopfront_engine_limited_values(NULL, 0, NO_ROOM));
    QUIET(NULL_ARGUMENT, shopfront_engine_schedule(NULL, 0, NO_ROOM));
    QUIET(NULL_ARGUMENT, shopfront_engine_to_json(NULL, NO_ROOM));
    QUIET(BAD_INDEX, shopfront_engine_objective(engine, 2, NO_ROOM));
    QUIET(BAD_INDEX, shopfront_engine_limit_name(engine, 0, NO_ROOM));
    QUIET(BAD_INDEX, shopfront_engine_point(engine, 2, NO_ROOM));
    QUIET(BAD_INDEX, shopfront_engine_limited_values(engine, 2, NO_ROOM));
    QUIET(BAD_INDEX, shopfront_engine_schedule(engine, BAD, NO_ROOM));
    REFUSED(NULL_ARGUMENT, "instance", shopfront_instance_from_engine(engine, NULL, &error));
}

static void the_front_is_the_worked_one(const shopfront_engine *engine) {
    static const shopfront_placement panel_first[] = {
        {2, 1, 0, 0, 0, 1}, {3, 1, 1, 1, 1, 6}, {0, 0, 0, 0, 1, 6}, {1, 0, 1, 1, 6, 7}};
    static char result[4096];
    READS(FRONT, 4, shopfront_engine_front(engine, INTO(int64_t)));
    READS(FRONT + 2, 2, shopfront_engine_point(engine, 1, INTO(int64_t)));
    READS(panel_first, 4, shopfront_engine_schedule(engine, 0, INTO(shopfront_placement)));
    READS_TEXT("tardiness", shopfront_engine_objective(engine, 1, INTO_TEXT));
    QUIET(OK, shopfront_engine_to_json(engine, result, sizeof result, NULL));
    CHECK(strstr(result, "shopfront-result/1") && strstr(result, "[11, 0]"));
    READS_TEXT(result, shopfront_engine_to_json(engine, INTO_TEXT));
}

static void an_engine_outlives_what_it_was_made_from(void) {
    shopfront_instance *instance = two_jobs();
    shopfront_config *config;
    shopfront_engine *engine;
    shopfront_statistics figures;
    uint64_t bytes;
    uint32_t knee = BAD;
    MUST(shopfront_config_new(&config, NULL));
    MUST(shopfront_config_set(config, "simd", "scalar", NULL));
    MUST(shopfront_engine_memory_needed(instance, config, &bytes, NULL));
    engine = engine_for(instance, config, 0);
    shopfront_instance_free(instance);
    shopfront_config_free(config);

    READS(FRONT, 0, shopfront_engine_front(engine, INTO(int64_t)));
    QUIET(WRONG_STATE, shopfront_engine_to_json(engine, NO_ROOM));
    QUIET(WRONG_STATE, shopfront_engine_knee(engine, &knee));
    QUIET(OK, shopfront_engine_step(engine, 1000, NULL));
    QUIET(NULL_ARGUMENT, shopfront_engine_knee(NULL, &knee));
    QUIET(NULL_ARGUMENT, shopfront_engine_knee(engine, NULL));
    QUIET(OK, shopfront_engine_knee(engine, &knee));
    CHECK(knee < 2);
    QUIET(OK, shopfront_engine_statistics(engine, SIZED(figures)));
    CHECK(figures.point_count == 2 && figures.objective_count == 2 && figures.limit_count == 0);
    CHECK(figures.memory == bytes && figures.within_limits && !figures.archive_was_full);
    READS_TEXT("scalar", shopfront_engine_simd(engine, INTO_TEXT));
    the_front_is_the_worked_one(engine);
    bad_readings_are_refused(engine);

    MUST(shopfront_instance_from_engine(engine, &instance, NULL));
    shopfront_engine_free(engine);
    READS_TEXT("panel", shopfront_instance_job_name(instance, 1, INTO_TEXT));
    shopfront_instance_free(instance);
}

/* The panel first takes 6 + 7 ticks of flow time, and the frame first 6 + 11. */
static void the_nearest_schedule_stands_in_when_limits_cannot_be_met(const shopfront_instance *instance) {
    static const int64_t allowed = 12, reached = 13;
    shopfront_config *config;
    shopfront_engine *engine;
    shopfront_statistics figures;
    MUST(shopfront_config_new(&config, NULL));
    MUST(shopfront_config_set_limit(config, "flowtime", allowed, NULL));
    engine = engine_for(instance, config, 1000);
    QUIET(OK, shopfront_engine_statistics(engine, SIZED(figures)));
    CHECK(!figures.within_limits && figures.limit_count == 1);
    READS(FRONT, 2, shopfront_engine_front(engine, INTO(int64_t)));
    READS_TEXT("flowtime", shopfront_engine_limit_name(engine, 0, INTO_TEXT));
    READS(&allowed, 1, shopfront_engine_limits(engine, INTO(int64_t)));
    READS(&reached, 1, shopfront_engine_limited_values(engine, 0, INTO(int64_t)));
    shopfront_engine_free(engine);
    shopfront_config_free(config);
}

static void a_cancel_ends_one_step(uint32_t threads) {
    shopfront_instance *instance;
    shopfront_config *config;
    shopfront_engine *engine;
    shopfront_statistics figures;
    int32_t outcome;
    MUST(plant_instance(plant_named("flow"), &instance));
    MUST(shopfront_config_new(&config, NULL));
    MUST(shopfront_config_set_integer(config, "threads", threads, NULL));
    engine = engine_for(instance, config, 0);
    QUIET(OK, shopfront_engine_cancel(engine));
    QUIET(OK, shopfront_engine_step(engine, ~(uint64_t)0, &outcome));
    QUIET(OK, shopfront_engine_statistics(engine, SIZED(figures)));
    CHECK(outcome == SHOPFRONT_STEP_CANCELLED && figures.point_count > 0);
    QUIET(OK, shopfront_engine_step(engine, 5000, &outcome));
    QUIET(OK, shopfront_engine_statistics(engine, &figures));
    CHECK(outcome == SHOPFRONT_STEP_PAUSED && figures.evaluations >= 5000 && figures.evaluations <= 5000 + 1024 * threads);
    shopfront_engine_free(engine);
    shopfront_config_free(config);
    shopfront_instance_free(instance);
}

static void a_rule_finishes(const shopfront_instance *instance) {
    shopfront_config *config;
    shopfront_engine *engine;
    int32_t outcome;
    MUST(shopfront_config_new(&config, NULL));
    MUST(shopfront_config_set_algorithm(config, "edd", NULL));
    engine = engine_for(instance, config, 0);
    QUIET(OK, shopfront_engine_step(engine, ~(uint64_t)0, &outcome));
    CHECK(outcome == SHOPFRONT_STEP_FINISHED);
    READS(FRONT + 2, 2, shopfront_engine_front(engine, INTO(int64_t)));
    shopfront_engine_free(engine);
    shopfront_config_free(config);
}

/* Below (12, 3), the two points cover 5 * 2 and a further 1 * 1. */
static void hypervolume_is_the_worked_area(void) {
    static const int64_t corner[] = {12, 3, 0, 0, 0};
    double volume;
    MUST(shopfront_hypervolume(FRONT, 4, corner, 2, &volume, NULL));
    CHECK(volume == 11);
    MUST(shopfront_hypervolume(NULL, 0, corner, 2, &volume, NULL));
    CHECK(volume == 0);
    REFUSED(NULL_ARGUMENT, "values", shopfront_hypervolume(NULL, 4, corner, 2, &volume, &error));
    REFUSED(NULL_ARGUMENT, "reference", shopfront_hypervolume(FRONT, 4, NULL, 2, &volume, &error));
    REFUSED(NULL_ARGUMENT, "volume", shopfront_hypervolume(FRONT, 4, corner, 2, NULL, &error));
    REFUSED(BAD_ARGUMENT, "multiple", shopfront_hypervolume(FRONT, 3, corner, 2, &volume, &error));
    REFUSED(BAD_ARGUMENT, "1 to 4", shopfront_hypervolume(FRONT, 4, corner, 0, &volume, &error));
    REFUSED(BAD_ARGUMENT, "1 to 4", shopfront_hypervolume(FRONT, 0, corner, 5, &volume, &error));
}

void test_searching(void) {
    shopfront_instance *instance = two_jobs();
    bad_creations_are_refused(instance);
    an_engine_outlives_what_it_was_made_from();
    the_nearest_schedule_stands_in_when_limits_cannot_be_met(instance);
    a_cancel_ends_one_step(1);
    a_cancel_ends_one_step(3);
    a_rule_finishes(instance);
    hypervolume_is_the_worked_area();
    shopfront_instance_free(instance);
}
