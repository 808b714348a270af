/* A cell controller that plans 20 parts on a line of 5 stations, in short steps from its main loop. */
#include <shopfront.h>

#include "board.h"

enum { PARTS = 20, STATIONS = 5, TURNS = 400, EVALUATIONS_A_TURN = 250 };

static const char *const STATION_NAMES[STATIONS] = {"load", "mill", "drill", "wash", "gauge"};

/* Seconds at each station, and the second by which the part is wanted. */
static const struct {
    uint8_t seconds[STATIONS];
    uint16_t due;
} ORDERS[PARTS] = {
    {{12, 64, 31, 20, 45}, 420},  {{48, 22, 75, 18, 9}, 980},   {{9, 81, 14, 52, 33}, 310},   {{66, 35, 28, 41, 70}, 1150},
    {{27, 13, 90, 25, 16}, 560},  {{73, 58, 19, 62, 24}, 760},  {{15, 44, 53, 87, 38}, 890},  {{39, 92, 36, 11, 59}, 480},
    {{84, 17, 47, 33, 21}, 1020}, {{21, 29, 68, 74, 82}, 640},  {{55, 71, 10, 29, 13}, 350},  {{33, 50, 83, 46, 51}, 1200},
    {{61, 8, 24, 69, 77}, 700},   {{18, 77, 59, 15, 28}, 830},  {{90, 40, 42, 57, 11}, 520},  {{44, 26, 12, 80, 64}, 940},
    {{7, 61, 71, 37, 42}, 270},   {{52, 86, 33, 23, 19}, 1100}, {{30, 19, 56, 49, 88}, 600},  {{69, 47, 22, 8, 35}, 450},
};

/* All the memory that the library will have. */
static uint64_t block[32 * 1024 / sizeof(uint64_t)];
static shopfront_error error;

static int32_t add_part(shopfront_builder *builder, uint32_t part) {
    const char name[] = {(char)('A' + part), '\0'};
    int32_t failed = shopfront_builder_add_job(builder, name, 0, &error) ||
                     shopfront_builder_set_due(builder, part, ORDERS[part].due, &error);
    for (uint32_t station = 0; station < STATIONS && !failed; station++) {
        const int64_t seconds = ORDERS[part].seconds[station];
        failed = shopfront_builder_add_operation(builder, part, &station, &seconds, 1, 0, &error);
    }
    return failed;
}

static shopfront_engine *make_engine(void) {
    shopfront_builder *builder = 0;
    shopfront_instance *instance = 0;
    shopfront_config *config = 0;
    shopfront_engine *engine = 0;
    int32_t failed = shopfront_builder_new(&builder, &error);
    for (uint32_t station = 0; station < STATIONS && !failed; station++)
        failed = shopfront_builder_add_machine(builder, STATION_NAMES[station], 0, &error);
    for (uint32_t part = 0; part < PARTS && !failed; part++) failed = add_part(builder, part);
    failed = failed || shopfront_instance_new(builder, &instance, &error);
    shopfront_builder_free(builder);

    /* These two parameters set most of an engine's size. */
    failed = failed || shopfront_config_new(&config, &error) ||
             shopfront_config_set_integer(config, "archive", 8, &error) ||
             shopfront_config_set_integer(config, "workspace", 0, &error) ||
             shopfront_engine_new(instance, config, &engine, &error);
    shopfront_config_free(config);
    shopfront_instance_free(instance);
    return failed ? 0 : engine;
}

static void print_figure(const char *before, uint64_t figure, const char *after) {
    board_print(before);
    board_print_number((uint32_t)figure);
    board_print(after);
}

static int32_t print_plan(const shopfront_engine *engine) {
    /* These rows go by index, which is safe since they are used at once. A plan that is kept for replanning belongs in a
     * shopfront_plan, which takes its memory from the block. */
    static shopfront_placement plan[PARTS * STATIONS];
    int64_t values[2];
    uint32_t point, count;
    for (point = 0; shopfront_engine_point(engine, point, values, 2, 0) == SHOPFRONT_OK; point++) {
        print_figure("all done after ", (uint64_t)values[0], " s, ");
        print_figure("late by ", (uint64_t)values[1], " s in total\n");
    }
    if (shopfront_engine_knee(engine, &point) || shopfront_engine_schedule(engine, point, plan, PARTS * STATIONS, &count))
        return 1;
    board_print("load in this order: ");
    for (uint32_t row = 0; row < count; row++)
        if (plan[row].step == 0) board_print((const char[]){(char)('A' + plan[row].job), '\0'});
    board_print("\n");
    return 0;
}

int main(void) {
    uint64_t peak = 0;
    shopfront_engine *engine = shopfront_heap_init(block, sizeof block) == SHOPFRONT_OK ? make_engine() : 0;
    if (!engine) {
        board_print(error.message);
        board_print("\n");
        return 1;
    }
    for (uint32_t turn = 0; turn < TURNS; turn++) {
        /* Read the sensors and drive the line here. A valid plan is at hand from the first turn on. */
        shopfront_engine_step(engine, EVALUATIONS_A_TURN, 0);
    }
    const int32_t failed = print_plan(engine);
    shopfront_engine_free(engine);
    shopfront_heap_usage(0, &peak);
    print_figure("used at most ", peak, " bytes of the block");
    print_figure(" and ", board_stack_used(), " of stack\n");
    return failed;
}
