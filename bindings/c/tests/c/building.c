/* The builder: what it refuses, and that a refusal changes nothing. */
#include "calls.h"

#define MISSING(argument, call) REFUSED(NULL_ARGUMENT, argument " is NULL", call)

static const shopfront_span SHIFTS[] = {{360, 720}, {750, 1320}};
static const uint32_t DRILLS[] = {0, 1}, OVEN = 2, NO_MACHINE = BAD;
static const int64_t DRILLING[] = {30, 35}, CURING = 90, NEGATIVE = -1, DRILLED = 425;

shopfront_builder *every_rule(void) {
    shopfront_builder *builder;
    uint32_t machine, job, operation;
    MUST(shopfront_builder_new(&builder, NULL));
    MUST(shopfront_builder_set_shop(builder, SHOPFRONT_SHOP_JOB, NULL));
    MUST(shopfront_builder_set_now(builder, 400, NULL));
    MUST(shopfront_builder_set_time_unit(builder, SHOPFRONT_UNIT_HOUR, 60, NULL));
    MUST(shopfront_builder_set_origin(builder, 1772409600, NULL));
    MUST(shopfront_builder_add_machine(builder, "Drill 1", NULL, NULL));
    MUST(shopfront_builder_add_machine(builder, "Drill 2", NULL, NULL));
    MUST(shopfront_builder_add_machine(builder, "H\303\244rteofen", &machine, NULL));
    MUST(shopfront_builder_set_shifts(builder, 0, 1440, SHIFTS, 2, NULL));
    MUST(shopfront_builder_add_downtime(builder, 0, 2000, 2120, NULL));
    MUST(shopfront_builder_set_setup(builder, 0, "red", "white", 45, NULL));
    MUST(shopfront_builder_set_ready(builder, 1, 410, NULL));
    MUST(shopfront_builder_set_initial_family(builder, 1, "white", NULL));
    MUST(shopfront_builder_add_job(builder, "PO-17", NULL, NULL));
    MUST(shopfront_builder_add_job(builder, "PO-18", &job, NULL));
    MUST(shopfront_builder_set_release(builder, 0, 10, NULL));
    MUST(shopfront_builder_set_due(builder, 0, 1440, NULL));
    MUST(shopfront_builder_set_weight(builder, 0, 2, NULL));
    MUST(shopfront_builder_set_agent(builder, 0, "north", NULL));
    MUST(shopfront_builder_set_job_family(builder, 0, "red", NULL));
    MUST(shopfront_builder_add_operation(builder, 0, DRILLS, DRILLING, 2, NULL, NULL));
    MUST(shopfront_builder_add_operation(builder, 1, DRILLS, DRILLING, 1, NULL, NULL));
    MUST(shopfront_builder_add_operation(builder, 0, &OVEN, &CURING, 1, &operation, NULL));
    MUST(shopfront_builder_set_operation_name(builder, 0, "drill", NULL));
    MUST(shopfront_builder_set_lag(builder, 0, 15, NULL));
    MUST(shopfront_builder_set_fixed(builder, 0, 1, 390, &DRILLED, NULL));
    MUST(shopfront_builder_set_operation_family(builder, 2, "hot", NULL));
    MUST(shopfront_builder_set_pausable(builder, 2, 0, NULL));
    CHECK(machine == 2 && job == 1 && operation == 2);
    return builder;
}

static void null_is_refused(shopfront_builder *builder) {
    shopfront_builder *made = NULL;
    shopfront_instance *instance = two_jobs();
    MISSING("builder", shopfront_builder_set_shop(NULL, SHOPFRONT_SHOP_JOB, &error));
    MISSING("builder", shopfront_builder_set_transfer(NULL, SHOPFRONT_TRANSFER_BLOCKING, &error));
    MISSING("builder", shopfront_builder_set_now(NULL, 1, &error));
    MISSING("builder", shopfront_builder_set_time_unit(NULL, SHOPFRONT_UNIT_DAY, 1, &error));
    MISSING("builder", shopfront_builder_set_origin(NULL, 1, &error));
    MISSING("builder", shopfront_builder_add_machine(NULL, "x", NULL, &error));
    MISSING("builder", shopfront_builder_add_job(NULL, "x", NULL, &error));
    MISSING("builder", shopfront_builder_set_shifts(NULL, 0, 1440, SHIFTS, 2, &error));
    MISSING("builder", shopfront_builder_add_downtime(NULL, 0, 1, 2, &error));
    MISSING("builder", shopfront_builder_set_setup(NULL, 0, "x", "y", 1, &error));
    MISSING("builder", shopfront_builder_set_ready(NULL, 0, 1, &error));
    MISSING("builder", shopfront_builder_set_initial_family(NULL, 0, "x", &error));
    MISSING("builder", shopfront_builder_set_release(NULL, 0, 1, &error));
    MISSING("builder", shopfront_builder_set_due(NULL, 0, 1, &error));
    MISSING("builder", shopfront_builder_set_weight(NULL, 0, 1, &error));
    MISSING("builder", shopfront_builder_set_agent(NULL, 0, "x", &error));
    MISSING("builder", shopfront_builder_set_job_family(NULL, 0, "x", &error));
    MISSING("builder", shopfront_builder_add_operation(NULL, 0, DRILLS, DRILLING, 2, NULL, &error));
    MISSING("builder", shopfront_builder_set_operation_name(NULL, 0, "x", &error));
    MISSING("builder", shopfront_builder_set_operation_family(NULL, 0, "x", &error));
    MISSING("builder", shopfront_builder_set_lag(NULL, 0, 1, &error));
    MISSING("builder", shopfront_builder_set_pausable(NULL, 0, 0, &error));
    MISSING("builder", shopfront_builder_set_fixed(NULL, 0, 0, 1, NULL, &error));
    MISSING("name", shopfront_builder_add_machine(builder, NULL, NULL, &error));
    MISSING("name", shopfront_builder_add_job(builder, NULL, NULL, &error));
    MISSING("from", shopfront_builder_set_setup(builder, 0, NULL, "y", 1, &error));
    MISSING("family", shopfront_builder_set_initial_family(builder, 0, NULL, &error));
    MISSING("agent", shopfront_builder_set_agent(builder, 0, NULL, &error));
    MISSING("family", shopfront_builder_set_job_family(builder, 0, NULL, &error));
    MISSING("name", shopfront_builder_set_operation_name(builder, 0, NULL, &error));
    MISSING("family", shopfront_builder_set_operation_family(builder, 0, NULL, &error));
    MISSING("to", shopfront_builder_set_setup(builder, 0, "x", NULL, 1, &error));
    MISSING("open", shopfront_builder_set_shifts(builder, 0, 1440, NULL, 2, &error));
    MISSING("machines", shopfront_builder_add_operation(builder, 0, NULL, DRILLING, 2, NULL, &error));
    MISSING("durations", shopfront_builder_add_operation(builder, 0, DRILLS, NULL, 2, NULL, &error));
    MISSING("builder", shopfront_builder_new(NULL, &error));
    MISSING("instance", shopfront_builder_from_instance(NULL, &made, &error));
    MISSING("builder", shopfront_builder_from_instance(instance, NULL, &error));
    MISSING("builder", shopfront_instance_new(NULL, &instance, &error));
    MISSING("instance", shopfront_instance_new(builder, NULL, &error));
    CHECK(!made);
    shopfront_instance_free(instance);
}

static void a_bad_index_is_refused(shopfront_builder *builder) {
    REFUSED(BAD_INDEX, "no machine", shopfront_builder_set_shifts(builder, BAD, 1440, SHIFTS, 2, &error));
    REFUSED(BAD_INDEX, "no machine", shopfront_builder_add_downtime(builder, BAD, 1, 2, &error));
    REFUSED(BAD_INDEX, "no machine", shopfront_builder_set_setup(builder, BAD, "x", "y", 1, &error));
    REFUSED(BAD_INDEX, "no machine", shopfront_builder_set_ready(builder, BAD, 1, &error));
    REFUSED(BAD_INDEX, "no machine", shopfront_builder_set_initial_family(builder, BAD, "x", &error));
    REFUSED(BAD_INDEX, "no job", shopfront_builder_set_release(builder, BAD, 1, &error));
    REFUSED(BAD_INDEX, "no job", shopfront_builder_set_due(builder, BAD, 1, &error));
    REFUSED(BAD_INDEX, "no job", shopfront_builder_set_weight(builder, BAD, 1, &error));
    REFUSED(BAD_INDEX, "no job", shopfront_builder_set_agent(builder, BAD, "x", &error));
    REFUSED(BAD_INDEX, "no job", shopfront_builder_set_job_family(builder, BAD, "x", &error));
    REFUSED(BAD_INDEX, "no job", shopfront_builder_add_operation(builder, BAD, DRILLS, DRILLING, 2, NULL, &error));
    REFUSED(BAD_INDEX, "no operation", shopfront_builder_set_operation_name(builder, BAD, "x", &error));
    REFUSED(BAD_INDEX, "no operation", shopfront_builder_set_operation_family(builder, BAD, "x", &error));
    REFUSED(BAD_INDEX, "no operation", shopfront_builder_set_lag(builder, BAD, 1, &error));
    REFUSED(BAD_INDEX, "no operation", shopfront_builder_set_pausable(builder, BAD, 0, &error));
    REFUSED(BAD_INDEX, "no operation", shopfront_builder_set_fixed(builder, BAD, 0, 1, NULL, &error));
    REFUSED(BAD_INDEX, "no machine", shopfront_builder_add_operation(builder, 0, &NO_MACHINE, &CURING, 1, NULL, &error));
    REFUSED(BAD_INDEX, "no machine", shopfront_builder_set_fixed(builder, 0, BAD, 1, NULL, &error));
}

static void a_bad_value_is_refused_by_name(shopfront_builder *builder) {
    uint32_t index = 77;
    REFUSED(INVALID_INSTANCE, "job PO-18, step 2: no eligible machine",
            shopfront_builder_add_operation(builder, 1, NULL, NULL, 0, &index, &error));
    REFUSED(INVALID_INSTANCE, "negative", shopfront_builder_add_operation(builder, 1, &OVEN, &NEGATIVE, 1, &index, &error));
    REFUSED(INVALID_INSTANCE, "PO-17", shopfront_builder_add_job(builder, "PO-17", &index, &error));
    REFUSED(BAD_ARGUMENT, "name is not UTF-8", shopfront_builder_add_machine(builder, "H\344rte", &index, &error));
    REFUSED(BAD_ARGUMENT, "shop", shopfront_builder_set_shop(builder, 99, &error));
    REFUSED(BAD_ARGUMENT, "transfer", shopfront_builder_set_transfer(builder, -1, &error));
    REFUSED(BAD_ARGUMENT, "unit", shopfront_builder_set_time_unit(builder, 2, 1, &error));
    REFUSED(INVALID_INSTANCE, "not positive", shopfront_builder_set_time_unit(builder, SHOPFRONT_UNIT_DAY, 0, &error));
    REFUSED(TOO_LARGE, "PO-17", shopfront_builder_set_due(builder, 0, (int64_t)1 << 48, &error));
    CHECK(index == 77);
}

static void names_are_found(const shopfront_builder *builder) {
    uint32_t index;
    QUIET(OK, shopfront_builder_find_machine(builder, "Drill 2", &index));
    CHECK(index == 1);
    QUIET(OK, shopfront_builder_find_job(builder, "PO-17", &index));
    CHECK(index == 0);
    QUIET(NOT_FOUND, shopfront_builder_find_machine(builder, "x", &index));
    QUIET(NULL_ARGUMENT, shopfront_builder_find_machine(NULL, "x", &index));
    QUIET(NULL_ARGUMENT, shopfront_builder_find_machine(builder, NULL, &index));
    QUIET(NULL_ARGUMENT, shopfront_builder_find_machine(builder, "x", NULL));
    QUIET(NOT_FOUND, shopfront_builder_find_job(builder, "x", &index));
    QUIET(NULL_ARGUMENT, shopfront_builder_find_job(NULL, "x", &index));
    QUIET(NULL_ARGUMENT, shopfront_builder_find_job(builder, NULL, &index));
    QUIET(NULL_ARGUMENT, shopfront_builder_find_job(builder, "x", NULL));
}

static void write_out(const shopfront_builder *builder, char *text, uint32_t capacity) {
    shopfront_instance *instance;
    MUST(shopfront_instance_new(builder, &instance, NULL));
    MUST(shopfront_instance_to_json(instance, text, capacity, NULL, NULL));
    shopfront_instance_free(instance);
}

void test_building(void) {
    static char before[4096], after[4096];
    shopfront_builder *builder = every_rule();
    shopfront_instance *instance = NULL;
    write_out(builder, before, sizeof before);
    null_is_refused(builder);
    a_bad_index_is_refused(builder);
    a_bad_value_is_refused_by_name(builder);
    names_are_found(builder);
    write_out(builder, after, sizeof after);
    SAME_TEXT(after, before);

    MUST(shopfront_builder_add_job(builder, "PO-19", NULL, NULL));
    REFUSED(INVALID_INSTANCE, "PO-19", shopfront_instance_new(builder, &instance, &error));
    CHECK(!instance);
    shopfront_builder_free(builder);
}
