/* Tests the block on the board, and measures what `auto` needs for 20 jobs on 5 machines. */
#include "../../../../examples/firmware/board.h"
#include "../c/check.h"
#include "../c/plants.h"

#define BLOCK ((void *)0x21000000)
#define STEP 256u

void initialise_monitor_handles(void);

static uint32_t creating_stack, stepping_stack;
static uint64_t instance_bytes, engine_bytes;

/* Builds, steps and frees in a block of this size. Whatever happens, all of the block comes back. */
static int32_t solve_within(const plant *shape, uint32_t size, uint32_t evaluations) {
    shopfront_instance *instance = NULL;
    shopfront_config *config = NULL;
    shopfront_engine *engine = NULL;
    uint64_t used;
    int32_t status;
    MUST(shopfront_heap_init(BLOCK, size));
    board_stack_used();
    status = plant_instance(shape, &instance);
    MUST(shopfront_heap_usage(&instance_bytes, NULL));
    if (!status) status = plant_config(shape, 0, &config);
    if (!status) status = shopfront_config_set_integer(config, "archive", 8, NULL);
    if (!status) status = shopfront_config_set_integer(config, "workspace", 0, NULL);
    if (!status) status = shopfront_engine_memory_needed(instance, config, &engine_bytes, NULL);
    if (!status) status = shopfront_engine_new(instance, config, &engine, NULL);
    creating_stack = board_stack_used();
    if (!status) {
        GIVES(WRONG_STATE, shopfront_heap_init(BLOCK, size));
        MUST(shopfront_engine_step(engine, evaluations, NULL));
        stepping_stack = board_stack_used();
    }
    shopfront_engine_free(engine);
    shopfront_config_free(config);
    shopfront_instance_free(instance);
    MUST(shopfront_heap_usage(&used, NULL));
    CHECK(used == 0 && (status == SHOPFRONT_OK || status == SHOPFRONT_OUT_OF_MEMORY));
    return status;
}

static void measure(const char *name, uint32_t stages, uint32_t width) {
    plant shape = *plant_named(name);
    uint32_t size = STEP;
    shape.jobs = 20, shape.stages = stages, shape.width = width;
    while (solve_within(&shape, size, 1) != SHOPFRONT_OK) size += STEP;
    MUST(solve_within(&shape, size, 100000));
    printf("| %s | %lu | %lu | %lu | %lu | %lu |\n", name, (unsigned long)size, (unsigned long)instance_bytes,
           (unsigned long)engine_bytes, (unsigned long)creating_stack, (unsigned long)stepping_stack);
}

int main(void) {
    shopfront_builder *builder;
    shopfront_instance *instance;
    initialise_monitor_handles();
    GIVES(OUT_OF_MEMORY, shopfront_builder_new(&builder, NULL));
    GIVES(BAD_ARGUMENT, shopfront_heap_init(BLOCK, 8));
    GIVES(UNSUPPORTED, shopfront_instance_from_json("{}", 2, &instance, NULL));
    puts("| Shop | Smallest block | Instance | Engine | Stack to create | Stack to step |\n|---|--:|--:|--:|--:|--:|");
    measure("parallel", 1, 5);
    measure("flow", 5, 1);
    measure("hybrid-flow", 3, 2);
    measure("job", 5, 1);
    return fflush(stdout);
}
