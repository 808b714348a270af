/* Runs the tests of the single calls, and holds what they share. */
#include "calls.h"

#define UNTOUCHED 0x5a

enum { ASKING = 1, MISSING, SHORT, EXACT, UNCOUNTED, DONE };

unsigned long allocations, allocations_before;
shopfront_error error;
struct trial trial;

static uint32_t told_count;
static uint64_t told_size;

int trial_next(size_t item_size, uint32_t count) {
    free(trial.room);
    trial.room = NULL;
    trial.stage += trial.stage == MISSING && count == 0 ? 2 : 1;
    if (trial.stage == DONE) return trial.stage = 0;
    trial.capacity = trial.stage == ASKING ? 0 : trial.stage == MISSING ? count + 1 : count - (trial.stage == SHORT);
    if (trial.stage >= SHORT && trial.capacity > 0) {
        /* From the heap, so that valgrind sees a write past its end. */
        trial.room = malloc(trial.capacity * item_size);
        CHECK(trial.room);
        memset(trial.room, UNTOUCHED, trial.capacity * item_size);
    }
    trial.count = trial.stage == UNCOUNTED ? NULL : &told_count;
    trial.size = trial.stage == UNCOUNTED ? NULL : &told_size;
    told_size = told_count = 0;
    allocations_before = allocations;
    return 1;
}

int trial_passed(int32_t status, const void *expected, size_t item_size, uint32_t count) {
    size_t byte;
    if (allocations != allocations_before) return 0;
    if (told_count + told_size != (trial.stage == MISSING || trial.stage == UNCOUNTED ? 0 : count)) return 0;
    if (trial.stage == MISSING) return status == SHOPFRONT_NULL_ARGUMENT;
    if (trial.capacity == count)
        return status == SHOPFRONT_OK && (count == 0 || memcmp(trial.room, expected, count * item_size) == 0);
    for (byte = 0; byte < trial.capacity * item_size; byte++)
        if (((unsigned char *)trial.room)[byte] != UNTOUCHED) return 0;
    return status == SHOPFRONT_SHORT_BUFFER;
}

shopfront_instance *two_jobs(void) {
    static const char text[] =
        "{\"machines\": [{\"name\": \"Saw\"}, {\"name\": \"Drill\"}], \"jobs\": ["
        "{\"name\": \"frame\", \"due\": 6, \"operations\": [{\"durations\": {\"Saw\": 5}}, {\"durations\": {\"Drill\": 1}}]},"
        "{\"name\": \"panel\", \"due\": 20, \"operations\": [{\"durations\": {\"Saw\": 1}}, {\"durations\": {\"Drill\": 5}}]}]}";
    shopfront_instance *instance;
    MUST(shopfront_instance_from_json(text, sizeof text - 1, &instance, NULL));
    return instance;
}

shopfront_engine *engine_for(const shopfront_instance *instance, const shopfront_config *config, uint32_t evaluations) {
    shopfront_config *defaults;
    shopfront_engine *engine;
    MUST(shopfront_config_new(&defaults, NULL));
    MUST(shopfront_engine_new(instance, config ? config : defaults, &engine, NULL));
    shopfront_config_free(defaults);
    if (evaluations > 0) QUIET(OK, shopfront_engine_step(engine, evaluations, NULL));
    return engine;
}

shopfront_plan *plan_of(const shopfront_engine *engine, uint32_t point) {
    shopfront_instance *instance;
    shopfront_plan *plan;
    MUST(shopfront_instance_from_engine(engine, &instance, NULL));
    MUST(shopfront_plan_new(instance, &plan, NULL));
    MUST(shopfront_engine_plan(engine, point, plan));
    shopfront_instance_free(instance);
    return plan;
}

int note_is(const shopfront_notes *notes, uint32_t note, int32_t kind, uint32_t operation, int64_t amount,
            const char *words) {
    shopfront_note info;
    char text[300];
    QUIET(OK, shopfront_notes_note(notes, note, SIZED(info)));
    QUIET(OK, shopfront_notes_sentence(notes, note, text, sizeof text, NULL));
    return info.kind == kind && info.has_operation && info.operation == operation && info.amount == amount &&
           strstr(text, words);
}

static void test_the_library_itself(void) {
    char version[40];
    int32_t status, other;
    sprintf(version, "%d.%d.%d", SHOPFRONT_VERSION_MAJOR, SHOPFRONT_VERSION_MINOR, SHOPFRONT_VERSION_PATCH);
    SAME_TEXT(shopfront_version(), version);
    CHECK(shopfront_version_number() == SHOPFRONT_VERSION_NUMBER && shopfront_abi_version() == SHOPFRONT_ABI_VERSION);
    for (status = SHOPFRONT_OK; status <= SHOPFRONT_INTERNAL; status++)
        for (other = -1; other < status; other++)
            CHECK(strcmp(shopfront_status_text(status), shopfront_status_text(other)) != 0);
    SAME_TEXT(shopfront_shop_name(SHOPFRONT_SHOP_HYBRID_FLOW), "hybrid-flow");
    SAME_TEXT(shopfront_shop_name(-1), "unknown");
    QUIET(NULL_ARGUMENT, shopfront_heap_init(NULL, 1000));
    QUIET(UNSUPPORTED, shopfront_heap_init(version, sizeof version));
    QUIET(UNSUPPORTED, shopfront_heap_usage(NULL, NULL));
    shopfront_builder_free(NULL);
    shopfront_instance_free(NULL);
    shopfront_config_free(NULL);
    shopfront_engine_free(NULL);
    shopfront_plan_free(NULL);
    shopfront_notes_free(NULL);
    shopfront_replanning_free(NULL);
    shopfront_changes_free(NULL);
    shopfront_explanation_free(NULL);
    shopfront_remedies_free(NULL);
    shopfront_quote_free(NULL);
}

int main(void) {
    test_the_library_itself();
    test_building();
    test_reading();
    test_configuring();
    test_searching();
    test_replanning();
    test_planning();
    test_processes();
    test_old_plans();
    test_answers();
    return 0;
}
