/* Fails every allocation of every call in turn, on every plant and algorithm; then a soak. */
#include <malloc.h>

#include "allocator.h"
#include "check.h"
#include "plants.h"
#include "pottery.h"
#include "workshop.h"

#define ROUNDS 100000

unsigned long allocations;
static unsigned long turn, failures;
static long blocks_before;

/* On even turns one request fails, and on odd turns all from that one on. */
static void arm(void) {
    blocks_before = live_blocks;
    first_failure = allocations + 1 + turn / 2;
    last_failure = turn % 2 ? (unsigned long)-1 : first_failure;
}

/* Whether the call met a failure, which it must then have reported, keeping nothing. */
static int was_starved(int32_t status, int32_t otherwise, int line) {
    int starved = allocations >= first_failure && status == SHOPFRONT_OUT_OF_MEMORY;
    first_failure = last_failure = 0;
    if (starved ? live_blocks != blocks_before : status != otherwise) {
        fprintf(stderr, "line %d, turn %lu: status %d, %ld blocks more\n", line, turn, status, live_blocks - blocks_before);
        exit(1);
    }
    failures += (unsigned long)starved;
    return starved;
}

#define ENDURES(otherwise, call) for (turn = 0; arm(), was_starved(call, otherwise, __LINE__);) turn++
#define SURVIVES(call) ENDURES(SHOPFRONT_OK, call)

static shopfront_placement rows[200];
static uint32_t row_count;
static char text[1 << 21];

static int32_t configure(const plant *shape, uint32_t algorithm, shopfront_config **config) {
    shopfront_config *made = NULL;
    int32_t status = plant_config(shape, algorithm, &made);
    if (status == SHOPFRONT_OK) status = shopfront_config_set_integer(made, "seed", 3, NULL);
    if (status == SHOPFRONT_OK) status = shopfront_config_set_limit(made, shape->objectives[0], (int64_t)1 << 46, NULL);
    if (status == SHOPFRONT_OK) *config = made;
    else shopfront_config_free(made);
    return status;
}

static void use_results(const shopfront_instance *instance, const shopfront_config *config, shopfront_engine *solved) {
    static const int64_t values[] = {1, 2, 3, 3, 2, 1}, corner[] = {4, 4, 4};
    shopfront_builder *builder;
    shopfront_instance *other;
    shopfront_engine *engine;
    int64_t value;
    double volume;
    SURVIVES(shopfront_instance_check(instance, rows, row_count, NULL));
    ENDURES(SHOPFRONT_INVALID_SCHEDULE, shopfront_instance_check(instance, rows, row_count - 1, NULL));
    SURVIVES(shopfront_instance_score(instance, rows, row_count, "tardiness@north", &value, NULL));
    SURVIVES(shopfront_hypervolume(values, 6, corner, 3, &volume, NULL));
    SURVIVES(shopfront_instance_replan(instance, rows, row_count, rows[row_count / 2].end, &other, NULL));
    shopfront_instance_free(other);
    SURVIVES(shopfront_instance_from_engine(solved, &other, NULL));
    shopfront_instance_free(other);
    SURVIVES(shopfront_builder_from_instance(instance, &builder, NULL));
    shopfront_builder_free(builder);

    MUST(shopfront_engine_new(instance, config, &engine, NULL));
    SURVIVES(shopfront_engine_start_from_json(engine, text, strlen(text), NULL));
    SURVIVES(shopfront_engine_start_from(engine, rows, row_count, NULL));
    SURVIVES(shopfront_engine_start_from_instance(engine, instance, rows, row_count, NULL));
    SURVIVES(shopfront_engine_start_from_engine(engine, solved, NULL));
    shopfront_engine_free(engine);

    SURVIVES(shopfront_instance_to_json(instance, text, sizeof text, NULL, NULL));
    ENDURES(SHOPFRONT_SYNTAX, shopfront_instance_from_json(text, strlen(text) - 3, &other, NULL));
    SURVIVES(shopfront_instance_from_json(text, strlen(text), &other, NULL));
    shopfront_instance_free(other);
}

static void solve(const plant *shape, const shopfront_instance *instance, uint32_t algorithm) {
    shopfront_config *config;
    shopfront_engine *engine;
    uint64_t bytes;
    int32_t status;
    SURVIVES(configure(shape, algorithm, &config));
    status = shopfront_engine_memory_needed(instance, config, &bytes, NULL);
    CHECK(status == SHOPFRONT_OK || algorithm > 0);
    ENDURES(status, shopfront_engine_new(instance, config, &engine, NULL));
    if (status == SHOPFRONT_OK) {
        unsigned long before = allocations;
        MUST(shopfront_engine_step(engine, 300, NULL));
        MUST(shopfront_engine_schedule(engine, 0, rows, COUNT(rows), &row_count));
        MUST(shopfront_engine_to_json(engine, text, sizeof text, NULL));
        CHECK(allocations == before);
        if (algorithm == 0) use_results(instance, config, engine);
        shopfront_engine_free(engine);
    }
    shopfront_config_free(config);
}

static void use_a_plan(void) {
    shopfront_instance *instance, *twin, *later;
    shopfront_plan *plan;
    int64_t value;
    SURVIVES(workshop_instance(&instance));
    SURVIVES(workshop_plan(instance, &plan));
    SURVIVES(shopfront_plan_score(plan, "makespan", &value, NULL));
    MUST(shopfront_plan_to_json(plan, text, sizeof text, NULL));
    SURVIVES(shopfront_plan_read_json(plan, text, strlen(text), 0, NULL));
    MUST(shopfront_instance_to_json(instance, text, sizeof text, NULL, NULL));
    SURVIVES(shopfront_instance_from_json(text, strlen(text), &twin, NULL));
    SURVIVES(shopfront_instance_replan_from(twin, plan, 430, &later, NULL));
    shopfront_instance_free(later);
    shopfront_instance_free(twin);
    shopfront_instance_free(instance);
    shopfront_plan_free(plan);
}

static void time_a_plan(void) {
    shopfront_plan *plan;
    shopfront_notes *notes;
    shopfront_load loads[3];
    int64_t starts[6];
    SURVIVES(pottery_plan(POTTERY_IN_LOADS, &plan));
    SURVIVES(shopfront_plan_loads(plan, loads, COUNT(loads), NULL, NULL));
    SURVIVES(shopfront_plan_latest_starts(plan, 0, NULL, starts, COUNT(starts), NULL, NULL));
    SURVIVES(shopfront_plan_breaches(plan, &notes, NULL));
    shopfront_notes_free(notes);
    MUST(shopfront_plan_clear(plan));
    SURVIVES(shopfront_plan_faults(plan, &notes, NULL));
    shopfront_notes_free(notes);
    shopfront_plan_free(plan);
}

static void plan_again(void) {
    shopfront_plan *plan;
    shopfront_instance *instance, *later;
    shopfront_replanning *news;
    shopfront_changes *changes;
    shopfront_notes *notes;
    MUST(pottery_plan(POTTERY, &plan));
    MUST(shopfront_instance_from_plan(plan, &instance, NULL));
    SURVIVES(shopfront_replanning_new(50, &news, NULL));
    MUST(shopfront_replanning_set_freeze(news, 100, NULL));
    MUST(shopfront_replanning_report(news, URN, SHOPFRONT_WORK_RUNNING, NULL, NULL, NULL, NULL, NULL));
    SURVIVES(shopfront_instance_replan_with(instance, plan, news, &later, &notes, NULL));
    SURVIVES(shopfront_plan_changes(plan, plan, &changes, NULL));
    shopfront_changes_free(changes);
    shopfront_notes_free(notes);
    shopfront_replanning_free(news);
    shopfront_instance_free(later);
    shopfront_instance_free(instance);
    shopfront_plan_free(plan);
}

/* A step may keep what it has gained before it runs out, so whole runs are starved. */
static int32_t run_trials(const shopfront_plan *plan, const shopfront_instance *instance, const shopfront_config *config) {
    shopfront_remedies *remedies = NULL;
    shopfront_quote *quote = NULL;
    int32_t finished = 0;
    int32_t status = instance ? shopfront_quote_new(plan, instance, BOWL, config, 1, &quote, NULL)
                              : shopfront_remedies_new(plan, config, 1, &remedies, NULL);
    while (status == SHOPFRONT_OK && !finished)
        status = quote ? shopfront_quote_step(quote, 1, &finished, NULL)
                       : shopfront_remedies_step(remedies, 1, &finished, NULL);
    shopfront_remedies_free(remedies);
    shopfront_quote_free(quote);
    return status;
}

static void ask_for_answers(void) {
    shopfront_plan *plan;
    shopfront_instance *instance;
    shopfront_config *config;
    shopfront_explanation *explanation;
    MUST(pottery_plan(POTTERY, &plan));
    MUST(shopfront_instance_from_plan(plan, &instance, NULL));
    MUST(shopfront_config_new(&config, NULL));
    MUST(shopfront_config_set_integer(config, "archive", 4, NULL));
    SURVIVES(shopfront_plan_explain(plan, &explanation, NULL));
    SURVIVES(run_trials(plan, NULL, config));
    SURVIVES(run_trials(plan, instance, config));
    shopfront_explanation_free(explanation);
    shopfront_config_free(config);
    shopfront_instance_free(instance);
    shopfront_plan_free(plan);
}

static void every_failed_allocation_is_a_status(void) {
    uint32_t shape, algorithm;
    for (shape = 0; shape < PLANT_COUNT; shape++) {
        shopfront_instance *instance;
        SURVIVES(plant_instance(&PLANTS[shape], &instance));
        for (algorithm = 0; algorithm < shopfront_algorithm_count(); algorithm++)
            solve(&PLANTS[shape], instance, algorithm);
        shopfront_instance_free(instance);
    }
    use_a_plan();
    time_a_plan();
    plan_again();
    ask_for_answers();
    CHECK(failures > 1000);
    printf("%lu failed allocations were statuses\n", failures);
}

static size_t heap_size(void) { return mallinfo2().arena + mallinfo2().hblkhd; }

static void memory_stays_flat(void) {
    size_t settled = 0;
    uint32_t round;
    for (round = 0; round < ROUNDS; round++) {
        plant shape = PLANTS[round % PLANT_COUNT];
        shopfront_instance *instance;
        shopfront_config *config;
        shopfront_engine *engine;
        shape.jobs = 4;
        MUST(plant_instance(&shape, &instance));
        MUST(plant_config(&shape, 0, &config));
        MUST(shopfront_config_set_integer(config, "archive", 8, NULL));
        MUST(shopfront_config_set_integer(config, "workspace", 4, NULL));
        MUST(shopfront_config_set_integer(config, "threads", round % 1000 == 1 ? 2 : 1, NULL));
        MUST(shopfront_engine_new(instance, config, &engine, NULL));
        MUST(shopfront_engine_step(engine, 20, NULL));
        shopfront_instance_free(instance);
        shopfront_config_free(config);
        shopfront_engine_free(engine);
        if (round == ROUNDS / 10) settled = heap_size(), blocks_before = live_blocks;
    }
    CHECK(live_blocks == blocks_before);
    /* A leak of a dozen bytes a round would pass this margin for fragments. */
    CHECK(heap_size() <= settled + (1 << 20));
    printf("the heap had %lu bytes after %d rounds, and %lu after %d\n", (unsigned long)settled, ROUNDS / 10,
           (unsigned long)heap_size(), ROUNDS);
}

int main(void) {
    every_failed_allocation_is_a_status();
    CHECK(live_blocks == 0);
    memory_stays_flat();
    return 0;
}
