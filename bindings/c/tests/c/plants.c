#include "plants.h"

#include <stdio.h>
#include <string.h>

#define TRY(call) \
    do { \
        int32_t tried = (call); \
        if (tried != SHOPFRONT_OK) return tried; \
    } while (0)

#define PARALLEL SHOPFRONT_SHOP_PARALLEL, SHOPFRONT_TRANSFER_BUFFERED
#define FLOW(transfer) SHOPFRONT_SHOP_FLOW, SHOPFRONT_TRANSFER_##transfer
#define HYBRID SHOPFRONT_SHOP_HYBRID_FLOW, SHOPFRONT_TRANSFER_BUFFERED
#define JOB SHOPFRONT_SHOP_JOB, SHOPFRONT_TRANSFER_BUFFERED
#define MOST_MACHINES 8

const plant PLANTS[] = {
    {"parallel", PARALLEL, 20, 1, 5, 1, 0, {"makespan", "tardiness", NULL, NULL}},
    {"parallel-plant", PARALLEL, 16, 1, 3, 1, 2, {"weighted-tardiness", "setup-time", NULL, NULL}},
    {"flow", FLOW(BUFFERED), 20, 5, 1, 1, 0, {"makespan", "tardiness", NULL, NULL}},
    {"flow-32-bit", FLOW(BUFFERED), 37, 4, 1, 1000, 0, {"makespan", "flowtime", "max-tardiness", NULL}},
    {"flow-64-bit", FLOW(BUFFERED), 12, 3, 1, 100000000, 0, {"makespan", "weighted-flowtime", NULL, NULL}},
    {"flow-setups", FLOW(BUFFERED), 18, 4, 1, 1, 1, {"makespan", "weighted-tardiness", NULL, NULL}},
    {"flow-no-wait", FLOW(NO_WAIT), 18, 4, 1, 1, 0, {"makespan", "flowtime", NULL, NULL}},
    {"flow-blocking", FLOW(BLOCKING), 18, 4, 1, 1, 0, {"makespan", "tardiness", NULL, NULL}},
    {"flow-plant", FLOW(BUFFERED), 10, 3, 1, 1, 2, {"makespan", "tardiness", "tardy-jobs", "setup-time"}},
    {"hybrid-flow", HYBRID, 12, 3, 2, 1, 0, {"makespan@north", "tardiness@south", NULL, NULL}},
    {"job", JOB, 20, 5, 1, 1, 0, {"makespan", "tardiness", NULL, NULL}},
    {"job-deviation", JOB, 8, 4, 1, 1, 0, {"makespan", "deviation", NULL, NULL}},
    {"flexible-plant", JOB, 10, 3, 2, 1, 2, {"makespan", "weighted-tardiness", NULL, NULL}},
};
const uint32_t PLANT_COUNT = sizeof PLANTS / sizeof PLANTS[0];

static const char *const FAMILIES[] = {"red", "white", "gr\303\274n"};
static uint32_t dice;

/* From 0 to sides - 1. A statement holds one roll at most: compilers differ in the order of arguments. */
static uint32_t roll(uint32_t sides) {
    dice = dice * 1664525u + 1013904223u;
    return (dice >> 8) % sides;
}

/* A whole number of shift periods. */
static int64_t epoch(const plant *shape) { return shape->rules == 2 ? (int64_t)480000 * 3750000 : 0; }

static int32_t add_machine(shopfront_builder *builder, const plant *shape, uint32_t machine) {
    static const shopfront_span shifts[] = {{0, 200}, {230, 420}};
    char name[24];
    uint32_t change;
    sprintf(name, "Machine %u", (unsigned)machine + 1);
    TRY(shopfront_builder_add_machine(builder, name, NULL, NULL));
    for (change = 0; shape->rules > 0 && change < 9; change++) {
        int64_t ticks = change / 3 == change % 3 ? 0 : 5 + roll(25);
        TRY(shopfront_builder_set_setup(builder, machine, FAMILIES[change / 3], FAMILIES[change % 3], ticks, NULL));
    }
    if (shape->rules == 2) {
        int64_t down = epoch(shape) + 100 + roll(400);
        TRY(shopfront_builder_set_shifts(builder, machine, 480, shifts, 2, NULL));
        TRY(shopfront_builder_add_downtime(builder, machine, down, down + 40, NULL));
        TRY(shopfront_builder_set_ready(builder, machine, epoch(shape) + roll(30), NULL));
        TRY(shopfront_builder_set_initial_family(builder, machine, FAMILIES[roll(3)], NULL));
    }
    return SHOPFRONT_OK;
}

static int32_t add_step(shopfront_builder *builder, const plant *shape, uint32_t job, uint32_t stage) {
    uint32_t machines[MOST_MACHINES], operation, choice;
    int64_t durations[MOST_MACHINES];
    for (choice = 0; choice < shape->width; choice++) {
        machines[choice] = stage * shape->width + choice;
        durations[choice] = (1 + roll(99)) * shape->scale;
    }
    TRY(shopfront_builder_add_operation(builder, job, machines, durations, shape->width, &operation, NULL));
    if (shape->rules == 2) {
        TRY(shopfront_builder_set_lag(builder, operation, roll(10), NULL));
        TRY(shopfront_builder_set_pausable(builder, operation, roll(4) > 0, NULL));
        if (operation == 0) TRY(shopfront_builder_set_fixed(builder, 0, machines[0], epoch(shape) - 5, NULL, NULL));
    }
    return SHOPFRONT_OK;
}

static int32_t add_job(shopfront_builder *builder, const plant *shape, uint32_t job) {
    uint32_t route[MOST_MACHINES], step, horizon = 50 * shape->jobs / (shape->width * shape->width);
    int64_t due = epoch(shape) + (25 * shape->stages + roll(horizon)) * shape->scale;
    char name[24];
    sprintf(name, "PO-%u", (unsigned)job + 1);
    TRY(shopfront_builder_add_job(builder, name, NULL, NULL));
    TRY(shopfront_builder_set_due(builder, job, due, NULL));
    TRY(shopfront_builder_set_weight(builder, job, 1 + roll(5), NULL));
    TRY(shopfront_builder_set_agent(builder, job, job % 2 ? "south" : "north", NULL));
    if (shape->rules > 0) TRY(shopfront_builder_set_job_family(builder, job, FAMILIES[roll(3)], NULL));
    if (shape->rules == 2) TRY(shopfront_builder_set_release(builder, job, epoch(shape) + roll(100), NULL));
    for (step = 0; step < shape->stages; step++) {
        uint32_t other = shape->shop == SHOPFRONT_SHOP_JOB ? roll(step + 1) : step;
        route[step] = other == step ? step : route[other];
        route[other] = step;
    }
    for (step = 0; step < shape->stages; step++) TRY(add_step(builder, shape, job, route[step]));
    return SHOPFRONT_OK;
}

static int32_t build(shopfront_builder *builder, const plant *shape, shopfront_instance **instance) {
    uint32_t index;
    dice = shape->jobs * 31 + shape->stages;
    TRY(shopfront_builder_set_shop(builder, shape->shop, NULL));
    TRY(shopfront_builder_set_transfer(builder, shape->transfer, NULL));
    TRY(shopfront_builder_set_now(builder, epoch(shape), NULL));
    for (index = 0; index < shape->stages * shape->width; index++) TRY(add_machine(builder, shape, index));
    for (index = 0; index < shape->jobs; index++) TRY(add_job(builder, shape, index));
    return shopfront_instance_new(builder, instance, NULL);
}

const plant *plant_named(const char *name) {
    uint32_t index;
    for (index = 0; index < PLANT_COUNT; index++)
        if (strcmp(PLANTS[index].name, name) == 0) return &PLANTS[index];
    return NULL;
}

uint32_t plant_objective_count(const plant *shape) {
    uint32_t count = 0;
    while (count < 4 && shape->objectives[count]) count++;
    return count;
}

int32_t plant_instance(const plant *shape, shopfront_instance **instance) {
    shopfront_builder *builder = NULL;
    int32_t status = shopfront_builder_new(&builder, NULL);
    if (status == SHOPFRONT_OK) status = build(builder, shape, instance);
    shopfront_builder_free(builder);
    return status;
}

int32_t plant_config(const plant *shape, uint32_t algorithm, shopfront_config **config) {
    char name[64];
    TRY(shopfront_algorithm_name(algorithm, name, sizeof name, NULL));
    TRY(shopfront_config_new(config, NULL));
    TRY(shopfront_config_set_objectives(*config, shape->objectives, plant_objective_count(shape), NULL));
    return shopfront_config_set_algorithm(*config, name, NULL);
}
