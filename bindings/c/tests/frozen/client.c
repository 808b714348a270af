/* A client as a user wrote it against the header in this folder. It must run on every later library, so a failure
 * is mended in the library and never here. */
#include <assert.h>
#include <string.h>

#include "shopfront.h"

#define MUST(call) assert((call) == SHOPFRONT_OK)

static shopfront_instance *two_jobs(void) {
    static const shopfront_span shift = {0, 100};
    static const int64_t ticks[2][2] = {{5, 1}, {1, 5}};
    shopfront_builder *builder;
    shopfront_instance *instance;
    shopfront_error error;
    uint32_t job, machine;
    MUST(shopfront_builder_new(&builder, &error));
    MUST(shopfront_builder_add_machine(builder, "Saw", NULL, &error));
    MUST(shopfront_builder_add_machine(builder, "Drill", &machine, &error));
    MUST(shopfront_builder_set_shifts(builder, machine, 200, &shift, 1, &error));
    for (job = 0; job < 2; job++) {
        MUST(shopfront_builder_add_job(builder, job ? "panel" : "frame", NULL, &error));
        MUST(shopfront_builder_set_due(builder, job, job ? 20 : 6, &error));
        for (machine = 0; machine < 2; machine++)
            MUST(shopfront_builder_add_operation(builder, job, &machine, &ticks[job][machine], 1, NULL, &error));
    }
    assert(shopfront_builder_add_job(builder, "frame", NULL, &error) == SHOPFRONT_INVALID_INSTANCE);
    assert(error.status == SHOPFRONT_INVALID_INSTANCE && strstr(error.message, "frame"));
    MUST(shopfront_instance_new(builder, &instance, &error));
    shopfront_builder_free(builder);
    return instance;
}

/* At 3, with the frame on the saw. */
static void read_back(const shopfront_instance *later) {
    shopfront_instance_info whole;
    shopfront_machine_info machine;
    shopfront_job_info job;
    shopfront_operation_info operation;
    shopfront_choice choice;
    whole.struct_size = sizeof whole, machine.struct_size = sizeof machine;
    job.struct_size = sizeof job, operation.struct_size = sizeof operation;
    MUST(shopfront_instance_describe(later, &whole));
    MUST(shopfront_instance_machine(later, 1, &machine));
    MUST(shopfront_instance_job(later, 0, &job));
    MUST(shopfront_instance_operation(later, 0, &operation));
    MUST(shopfront_instance_operation_choices(later, 3, &choice, 1, NULL));
    assert(whole.shop == SHOPFRONT_SHOP_FLOW && whole.operation_count == 4 && whole.now == 3);
    assert(machine.shift_period == 200 && job.fixed_count == 1 && job.due == 6 && job.weight == 1);
    assert(operation.is_fixed && operation.fixed_start == 0 && choice.machine == 1 && choice.duration == 5);
}

int main(void) {
    static const char *const objectives[] = {"makespan", "tardiness"};
    static const int64_t expected[] = {7, 1, 11, 0};
    shopfront_instance *instance = two_jobs(), *later;
    shopfront_config *config;
    shopfront_engine *engine;
    shopfront_algorithm_info algorithm;
    shopfront_statistics figures;
    shopfront_placement plan[4];
    int64_t front[4];
    int32_t outcome;

    assert(shopfront_abi_version() == SHOPFRONT_ABI_VERSION && shopfront_version_number() >= SHOPFRONT_VERSION_NUMBER);
    algorithm.struct_size = sizeof algorithm, figures.struct_size = sizeof figures;
    MUST(shopfront_algorithm_describe(0, &algorithm));
    assert(algorithm.shops & 1u << SHOPFRONT_SHOP_JOB);
    MUST(shopfront_config_new(&config, NULL));
    MUST(shopfront_config_set_objectives(config, objectives, 2, NULL));
    MUST(shopfront_config_set(config, "archive", "10", NULL));
    MUST(shopfront_engine_new(instance, config, &engine, NULL));
    MUST(shopfront_engine_step(engine, 10000, &outcome));
    MUST(shopfront_engine_statistics(engine, &figures));
    MUST(shopfront_engine_front(engine, front, 4, NULL));
    assert(outcome != SHOPFRONT_STEP_CANCELLED && figures.point_count == 2 && figures.archive_capacity == 10);
    assert(memcmp(front, expected, sizeof front) == 0);
    MUST(shopfront_engine_schedule(engine, 1, plan, 4, NULL));
    assert(plan[3].job == 1 && plan[3].step == 1 && plan[3].machine == 1 && plan[3].start == 6 && plan[3].end == 11);
    MUST(shopfront_instance_replan(instance, plan, 4, 3, &later, NULL));
    read_back(later);

    shopfront_instance_free(later);
    shopfront_instance_free(instance);
    shopfront_config_free(config);
    shopfront_engine_free(engine);
    return 0;
}
