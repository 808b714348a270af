/* Reading an instance back, directly and through JSON. */
#include "calls.h"

static void machines_read_back(const shopfront_instance *instance) {
    static const shopfront_span shifts[] = {{360, 720}, {750, 1320}}, downtime = {2000, 2120};
    shopfront_machine_info info;
    int64_t duration;
    QUIET(OK, shopfront_instance_machine(instance, 0, SIZED(info)));
    CHECK(info.has_shifts && info.shift_period == 1440 && info.shift_count == 2 && info.downtime_count == 1);
    CHECK(info.setup_count == 1 && !info.has_ready);
    QUIET(OK, shopfront_instance_machine(instance, 1, &info));
    CHECK(!info.has_shifts && info.has_ready && info.ready == 410);
    READS_TEXT("H\303\244rteofen", shopfront_instance_machine_name(instance, 2, INTO_TEXT));
    READS_TEXT("white", shopfront_instance_machine_family(instance, 1, INTO_TEXT));
    READS_TEXT("", shopfront_instance_machine_family(instance, 0, INTO_TEXT));
    READS(shifts, 2, shopfront_instance_machine_shifts(instance, 0, INTO(shopfront_span)));
    READS(shifts, 0, shopfront_instance_machine_shifts(instance, 1, INTO(shopfront_span)));
    READS(&downtime, 1, shopfront_instance_machine_downtime(instance, 0, INTO(shopfront_span)));
    READS_TEXT("red", shopfront_instance_setup_from(instance, 0, 0, INTO_TEXT));
    READS_TEXT("white", shopfront_instance_setup_to(instance, 0, 0, INTO_TEXT));
    QUIET(OK, shopfront_instance_setup_duration(instance, 0, 0, &duration));
    CHECK(duration == 45);
}

static void jobs_read_back(const shopfront_instance *instance) {
    shopfront_job_info info;
    QUIET(OK, shopfront_instance_job(instance, 0, SIZED(info)));
    CHECK(info.operation_count == 2 && info.fixed_count == 1 && info.release == 10 && info.weight == 2);
    CHECK(info.has_due && info.due == 1440);
    QUIET(OK, shopfront_instance_job(instance, 1, &info));
    CHECK(!info.has_due && info.weight == 1 && info.fixed_count == 0);
    READS_TEXT("PO-18", shopfront_instance_job_name(instance, 1, INTO_TEXT));
    READS_TEXT("north", shopfront_instance_job_agent(instance, 0, INTO_TEXT));
    READS_TEXT("red", shopfront_instance_job_family(instance, 0, INTO_TEXT));
}

static void operations_read_back(const shopfront_instance *instance, uint32_t curing) {
    static const shopfront_choice drills[] = {{0, 0, 30}, {1, 0, 35}};
    shopfront_operation_info info;
    uint32_t route[2] = {0, 0};
    route[1] = curing;
    READS(route, 2, shopfront_instance_job_operations(instance, 0, INTO(uint32_t)));
    QUIET(OK, shopfront_instance_operation(instance, 0, SIZED(info)));
    CHECK(info.choice_count == 2 && info.pausable && info.lag == 15 && info.is_fixed && info.has_fixed_end);
    CHECK(info.fixed_machine == 1 && info.fixed_start == 390 && info.fixed_end == 425);
    QUIET(OK, shopfront_instance_operation(instance, curing, &info));
    CHECK(info.job == 0 && info.step == 1 && !info.pausable && !info.is_fixed);
    READS_TEXT("drill", shopfront_instance_operation_name(instance, 0, INTO_TEXT));
    READS_TEXT("red", shopfront_instance_operation_family(instance, 0, INTO_TEXT));
    READS_TEXT("hot", shopfront_instance_operation_family(instance, curing, INTO_TEXT));
    READS(drills, 2, shopfront_instance_operation_choices(instance, 0, INTO(shopfront_choice)));
}

static void all_reads_back(const shopfront_instance *instance, uint32_t curing) {
    shopfront_instance_info info;
    uint32_t machine, job;
    QUIET(OK, shopfront_instance_describe(instance, SIZED(info)));
    CHECK(info.machine_count == 3 && info.job_count == 2 && info.operation_count == 3 && info.now == 400);
    CHECK(info.shop == SHOPFRONT_SHOP_JOB && info.transfer == SHOPFRONT_TRANSFER_BUFFERED);
    CHECK(info.time_unit == SHOPFRONT_UNIT_HOUR && info.ticks_per_unit == 60);
    CHECK(info.has_origin && info.origin == 1772409600);
    QUIET(OK, shopfront_instance_find_machine(instance, "H\303\244rteofen", &machine));
    QUIET(OK, shopfront_instance_find_job(instance, "PO-18", &job));
    CHECK(machine == 2 && job == 1);
    machines_read_back(instance);
    jobs_read_back(instance);
    operations_read_back(instance, curing);
}

static void bad_calls_are_refused(const shopfront_instance *instance) {
    shopfront_instance_info info;
    shopfront_machine_info machine;
    shopfront_job_info job;
    shopfront_operation_info operation;
    int64_t duration;
    uint32_t index;
    QUIET(NULL_ARGUMENT, shopfront_instance_machine_name(NULL, 0, NO_ROOM));
    QUIET(BAD_INDEX, shopfront_instance_machine_name(instance, BAD, NO_ROOM));
    QUIET(NULL_ARGUMENT, shopfront_instance_machine_family(NULL, 0, NO_ROOM));
    QUIET(BAD_INDEX, shopfront_instance_machine_family(instance, BAD, NO_ROOM));
    QUIET(NULL_ARGUMENT, shopfront_instance_machine_shifts(NULL, 0, NO_ROOM));
    QUIET(BAD_INDEX, shopfront_instance_machine_shifts(instance, BAD, NO_ROOM));
    QUIET(NULL_ARGUMENT, shopfront_instance_machine_downtime(NULL, 0, NO_ROOM));
    QUIET(BAD_INDEX, shopfront_instance_machine_downtime(instance, BAD, NO_ROOM));
    QUIET(NULL_ARGUMENT, shopfront_instance_job_name(NULL, 0, NO_ROOM));
    QUIET(BAD_INDEX, shopfront_instance_job_name(instance, BAD, NO_ROOM));
    QUIET(NULL_ARGUMENT, shopfront_instance_job_agent(NULL, 0, NO_ROOM));
    QUIET(BAD_INDEX, shopfront_instance_job_agent(instance, BAD, NO_ROOM));
    QUIET(NULL_ARGUMENT, shopfront_instance_job_family(NULL, 0, NO_ROOM));
    QUIET(BAD_INDEX, shopfront_instance_job_family(instance, BAD, NO_ROOM));
    QUIET(NULL_ARGUMENT, shopfront_instance_job_operations(NULL, 0, NO_ROOM));
    QUIET(BAD_INDEX, shopfront_instance_job_operations(instance, BAD, NO_ROOM));
    QUIET(NULL_ARGUMENT, shopfront_instance_operation_name(NULL, 0, NO_ROOM));
    QUIET(BAD_INDEX, shopfront_instance_operation_name(instance, BAD, NO_ROOM));
    QUIET(NULL_ARGUMENT, shopfront_instance_operation_family(NULL, 0, NO_ROOM));
    QUIET(BAD_INDEX, shopfront_instance_operation_family(instance, BAD, NO_ROOM));
    QUIET(NULL_ARGUMENT, shopfront_instance_operation_choices(NULL, 0, NO_ROOM));
    QUIET(BAD_INDEX, shopfront_instance_operation_choices(instance, BAD, NO_ROOM));
    QUIET(NULL_ARGUMENT, shopfront_instance_setup_from(NULL, 0, 0, NO_ROOM));
    QUIET(BAD_INDEX, shopfront_instance_setup_from(instance, BAD, 0, NO_ROOM));
    QUIET(NULL_ARGUMENT, shopfront_instance_setup_to(NULL, 0, 0, NO_ROOM));
    QUIET(BAD_INDEX, shopfront_instance_setup_to(instance, BAD, 0, NO_ROOM));
    QUIET(NULL_ARGUMENT, shopfront_instance_setup_duration(NULL, 0, 0, &duration));
    QUIET(BAD_INDEX, shopfront_instance_setup_duration(instance, BAD, 0, &duration));
    QUIET(NULL_ARGUMENT, shopfront_instance_machine(NULL, 0, SIZED(machine)));
    QUIET(BAD_INDEX, shopfront_instance_machine(instance, BAD, SIZED(machine)));
    QUIET(NULL_ARGUMENT, shopfront_instance_job(NULL, 0, SIZED(job)));
    QUIET(BAD_INDEX, shopfront_instance_job(instance, BAD, SIZED(job)));
    QUIET(NULL_ARGUMENT, shopfront_instance_operation(NULL, 0, SIZED(operation)));
    QUIET(BAD_INDEX, shopfront_instance_operation(instance, BAD, SIZED(operation)));
    QUIET(BAD_INDEX, shopfront_instance_setup_from(instance, 0, 1, NO_ROOM));
    QUIET(BAD_INDEX, shopfront_instance_setup_to(instance, 0, 1, NO_ROOM));
    QUIET(BAD_INDEX, shopfront_instance_setup_duration(instance, 0, 1, &duration));
    QUIET(NULL_ARGUMENT, shopfront_instance_machine(instance, 0, NULL));
    QUIET(NULL_ARGUMENT, shopfront_instance_job(instance, 0, NULL));
    QUIET(NULL_ARGUMENT, shopfront_instance_operation(instance, 0, NULL));
    QUIET(NOT_FOUND, shopfront_instance_find_machine(instance, "x", &index));
    QUIET(NULL_ARGUMENT, shopfront_instance_find_machine(NULL, "x", &index));
    QUIET(NULL_ARGUMENT, shopfront_instance_find_machine(instance, NULL, &index));
    QUIET(NULL_ARGUMENT, shopfront_instance_find_machine(instance, "x", NULL));
    QUIET(NOT_FOUND, shopfront_instance_find_job(instance, "x", &index));
    QUIET(NULL_ARGUMENT, shopfront_instance_find_job(NULL, "x", &index));
    QUIET(NULL_ARGUMENT, shopfront_instance_find_job(instance, NULL, &index));
    QUIET(NULL_ARGUMENT, shopfront_instance_find_job(instance, "x", NULL));
    QUIET(NULL_ARGUMENT, shopfront_instance_setup_duration(instance, 0, 0, NULL));
    QUIET(NULL_ARGUMENT, shopfront_instance_describe(NULL, SIZED(info)));
    QUIET(NULL_ARGUMENT, shopfront_instance_describe(instance, NULL));
}

static void a_struct_may_be_longer_but_not_shorter(const shopfront_instance *instance) {
    struct {
        shopfront_job_info known;
        int64_t later;
    } longer;
    longer.known.struct_size = sizeof longer;
    longer.later = 77;
    QUIET(OK, shopfront_instance_job(instance, 0, &longer.known));
    CHECK(longer.known.struct_size == sizeof longer.known && longer.known.weight == 2 && longer.later == 77);
    longer.known.struct_size = 8;
    QUIET(BAD_ARGUMENT, shopfront_instance_job(instance, 1, &longer.known));
    CHECK(longer.known.weight == 2);
}

static void json_reads_back(const shopfront_instance *instance) {
    static char text[4096];
    shopfront_instance *copy = NULL;
    uint64_t size, needed;
    MUST(shopfront_instance_to_json(instance, text, sizeof text, &size, NULL));
    REFUSED(SHORT_BUFFER, "short", shopfront_instance_to_json(instance, text, size - 1, &needed, &error));
    CHECK(needed == size && strlen(text) + 1 == size);
    REFUSED(NULL_ARGUMENT, "instance", shopfront_instance_to_json(NULL, NO_ROOM, &error));
    REFUSED(NULL_ARGUMENT, "buffer", shopfront_instance_to_json(instance, NULL, size, NULL, &error));
    REFUSED(NULL_ARGUMENT, "text", shopfront_instance_from_json(NULL, 1, &copy, &error));
    REFUSED(NULL_ARGUMENT, "instance", shopfront_instance_from_json(text, size - 1, NULL, &error));
    REFUSED(SYNTAX, "line", shopfront_instance_from_json(text, size / 2, &copy, &error));
    REFUSED(SYNTAX, "", shopfront_instance_from_json(NULL, 0, &copy, &error));
    REFUSED(TOO_LARGE, "text", shopfront_instance_from_json(text, ~(uint64_t)0, &copy, &error));
    CHECK(!copy);
    MUST(shopfront_instance_from_json(text, size - 1, &copy, NULL));
    /* JSON lists operations job by job. */
    all_reads_back(copy, 1);
    shopfront_instance_free(copy);
}

void test_reading(void) {
    shopfront_builder *builder = every_rule();
    shopfront_instance *instance;
    MUST(shopfront_instance_new(builder, &instance, NULL));
    shopfront_builder_free(builder);
    all_reads_back(instance, 2);
    bad_calls_are_refused(instance);
    a_struct_may_be_longer_but_not_shorter(instance);
    json_reads_back(instance);
    shopfront_instance_free(instance);
}
