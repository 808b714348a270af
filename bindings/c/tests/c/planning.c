/* Dates, assemblies and resources, and the plan that carries them. */
#include "calls.h"
#include "workshop.h"

static const uint32_t CREW[] = {FITTERS, SETTER}, FITTER_AND_JIG[] = {FITTERS, JIG}, NO_RESOURCE = BAD;

static void resources_read_back(const shopfront_instance *instance) {
    static const shopfront_span early[] = {{360, 840}}, longer[] = {{2280, 2300}}, away[] = {{0, 500}};
    shopfront_instance_terms terms;
    shopfront_resource_info info;
    uint32_t found;
    QUIET(OK, shopfront_instance_describe_terms(instance, SIZED(terms)));
    CHECK(terms.resource_count == 3 && terms.needs_resources == 1);
    QUIET(OK, shopfront_instance_resource(instance, FITTERS, SIZED(info)));
    CHECK(info.capacity == 2 && info.has_shifts && info.shift_period == 1440);
    CHECK(info.shift_count == 1 && info.overtime_count == 1 && info.downtime_count == 0);
    QUIET(BAD_INDEX, shopfront_instance_resource(instance, 3, SIZED(info)));
    READS_TEXT("Setter", shopfront_instance_resource_name(instance, SETTER, INTO_TEXT));
    READS(early, 1, shopfront_instance_resource_shifts(instance, FITTERS, INTO(shopfront_span)));
    READS(longer, 1, shopfront_instance_resource_overtime(instance, FITTERS, INTO(shopfront_span)));
    READS(away, 1, shopfront_instance_resource_downtime(instance, JIG, INTO(shopfront_span)));
    QUIET(NOT_FOUND, shopfront_instance_find_resource(instance, "Press", &found));
    QUIET(OK, shopfront_instance_find_resource(instance, "Jig", &found));
    CHECK(found == JIG);
}

static void terms_read_back(const shopfront_instance *instance) {
    static const shopfront_span evening[] = {{780, 900}};
    static const uint32_t parts[] = {FRAME, WHEEL};
    shopfront_machine_terms machine;
    shopfront_job_terms job;
    shopfront_operation_terms operation;
    int64_t amount = 0;
    QUIET(OK, shopfront_instance_machine_terms(instance, PRESS, SIZED(machine)));
    CHECK(machine.rate == 3 && machine.need_count == 1 && machine.setup_need_count == 1 && machine.overtime_count == 0);
    QUIET(OK, shopfront_instance_job_terms(instance, BIKE, SIZED(job)));
    CHECK(job.has_deadline && job.deadline == 1800);
    QUIET(OK, shopfront_instance_operation_terms(instance, PRESSING, SIZED(operation)));
    CHECK(operation.has_release && operation.release == 600 && operation.has_deadline && operation.deadline == 615);
    CHECK(operation.after_count == 2 && operation.need_count == 1 && operation.fixed_resource_count == 0);
    READS(evening, 1, shopfront_instance_machine_overtime(instance, BENCH, INTO(shopfront_span)));
    READS(parts, 2, shopfront_instance_operation_after(instance, PRESSING, INTO(uint32_t)));
    READS(CREW, 1, shopfront_instance_fixed_resources(instance, FRAME, INTO(uint32_t)));
    READS(CREW, 2, shopfront_instance_machine_need(instance, PRESS, 0, NULL, INTO(uint32_t)));
    READS(CREW + 1, 1, shopfront_instance_setup_need(instance, PRESS, 0, NULL, INTO(uint32_t)));
    READS(CREW, 1, shopfront_instance_operation_need(instance, WHEEL, 0, &amount, INTO(uint32_t)));
    CHECK(amount == 2);
    QUIET(BAD_INDEX, shopfront_instance_machine_need(instance, PRESS, 1, NULL, NO_ROOM));
}

static void bad_terms_are_refused(const shopfront_instance *instance) {
    shopfront_builder *builder;
    shopfront_instance *other;
    uint32_t found;
    MUST(shopfront_builder_from_instance(instance, &builder, NULL));
    QUIET(OK, shopfront_builder_find_resource(builder, "Setter", &found));
    CHECK(found == SETTER);
    REFUSED(INVALID_INSTANCE, "twice", shopfront_builder_add_resource(builder, "Jig", NULL, &error));
    REFUSED(BAD_INDEX, "resource", shopfront_builder_set_capacity(builder, BAD, 1, &error));
    REFUSED(BAD_INDEX, "resource", shopfront_builder_add_machine_need(builder, PRESS, &NO_RESOURCE, 1, 1, &error));
    REFUSED(NULL_ARGUMENT, "from", shopfront_builder_add_setup_need(builder, PRESS, NULL, 1, 1, &error));
    REFUSED(BAD_INDEX, "job", shopfront_builder_add_after(builder, WHEEL, BAD, &error));
    REFUSED(INVALID_INSTANCE, "not fixed", shopfront_builder_set_fixed_resources(builder, WHEEL, CREW, 1, &error));
    MUST(shopfront_builder_set_capacity(builder, FITTERS, 1, NULL));
    REFUSED(INVALID_INSTANCE, "job Wheel, step 1: it needs more", shopfront_instance_new(builder, &other, &error));
    MUST(shopfront_builder_add_after(builder, WHEEL, BIKE, NULL));
    REFUSED(INVALID_INSTANCE, "Wheel waits for Bike", shopfront_instance_new(builder, &other, &error));
    shopfront_builder_free(builder);
}

static void is_the_workshops_plan(const shopfront_plan *plan) {
    static const shopfront_placement rows[] = {{FRAME, FRAME, 0, PRESS, 390, 420},
                                               {WHEEL, WHEEL, 0, BENCH, 420, 520},
                                               {PRESSING, BIKE, 0, PRESS, 600, 620},
                                               {FITTING, BIKE, 1, BENCH, 620, 1820}};
    shopfront_planned_operation operation;
    shopfront_planned_job job;
    int64_t value;
    MUST(shopfront_plan_check(plan, NULL));
    MUST(shopfront_plan_score(plan, "setup-time", &value, NULL));
    CHECK(value == 45);
    READS(rows, 4, shopfront_plan_placements(plan, INTO(shopfront_placement)));
    READS(FITTER_AND_JIG, 2, shopfront_plan_resources(plan, PRESSING, INTO(uint32_t)));
    READS(CREW + 1, 1, shopfront_plan_setup_resources(plan, PRESSING, INTO(uint32_t)));
    QUIET(OK, shopfront_plan_operation(plan, PRESSING, SIZED(operation)));
    CHECK(operation.is_placed && operation.machine == PRESS && operation.start == 600 && operation.end == 620);
    CHECK(operation.has_setup && operation.setup_start == 420 && operation.setup_end == 465);
    CHECK(operation.resource_count == 2 && operation.setup_resource_count == 1);
    QUIET(OK, shopfront_plan_job(plan, BIKE, SIZED(job)));
    CHECK(job.is_complete && job.completion == 1820 && job.lateness == 320 && job.overrun == 5 + 20);
    QUIET(BAD_INDEX, shopfront_plan_job(plan, BAD, SIZED(job)));
    QUIET(BAD_INDEX, shopfront_plan_resources(plan, BAD, NO_ROOM));
}

static void a_plan_goes_through_json_and_a_refusal_leaves_it_alone(shopfront_plan *plan) {
    static char text[2000];
    shopfront_planned_operation operation;
    QUIET(OK, shopfront_plan_to_json(plan, text, sizeof text, NULL));
    QUIET(OK, shopfront_plan_clear(plan));
    QUIET(OK, shopfront_plan_operation(plan, PRESSING, SIZED(operation)));
    CHECK(!operation.is_placed && !operation.has_setup);
    REFUSED(INVALID_SCHEDULE, "missing", shopfront_plan_check(plan, &error));
    REFUSED(WRONG_STATE, "before its setup", shopfront_plan_place_setup(plan, PRESSING, 0, 1, NULL, 0, &error));
    MUST(shopfront_plan_read_json(plan, text, strlen(text), 0, NULL));
    REFUSED(BAD_INDEX, "no schedule", shopfront_plan_read_json(plan, text, strlen(text), 1, &error));
    strstr(text, "Jig")[1] = 'o';
    REFUSED(INVALID_SCHEDULE, "Jog", shopfront_plan_read_json(plan, text, strlen(text), 0, &error));
    REFUSED(BAD_INDEX, "resource", shopfront_plan_place(plan, WHEEL, BENCH, 0, 1, &NO_RESOURCE, 1, &error));
    REFUSED(NULL_ARGUMENT, "resources", shopfront_plan_place(plan, WHEEL, BENCH, 0, 1, NULL, 1, &error));
    REFUSED(NULL_ARGUMENT, "plan", shopfront_plan_place(NULL, WHEEL, BENCH, 0, 1, NULL, 0, &error));
    is_the_workshops_plan(plan);
}

static void only_a_plan_can_be_followed(const shopfront_plan *plan) {
    shopfront_instance *instance, *later;
    shopfront_placement rows[4];
    MUST(shopfront_instance_from_plan(plan, &instance, NULL));
    MUST(shopfront_plan_placements(plan, rows, 4, NULL));
    REFUSED(UNSUPPORTED, "use a plan", shopfront_instance_check(instance, rows, 4, &error));
    REFUSED(UNSUPPORTED, "use a plan", shopfront_instance_replan(instance, rows, 4, 610, &later, &error));
    REFUSED(NULL_ARGUMENT, "plan", shopfront_instance_replan_from(instance, NULL, 610, &later, &error));
    MUST(shopfront_instance_replan_from(instance, plan, 610, &later, NULL));
    READS(FITTER_AND_JIG, 2, shopfront_instance_fixed_resources(later, PRESSING, INTO(uint32_t)));
    shopfront_instance_free(later);
    shopfront_instance_free(instance);
}

/* The point (11, 0) has the frame first, which then ends at 6. */
static void a_plan_is_filled_from_the_front_and_starts_another_search(shopfront_plan *foreign) {
    static const int64_t point[] = {11, 0};
    shopfront_instance *instance = two_jobs(), *twin = two_jobs();
    shopfront_engine *engine = engine_for(instance, NULL, 1000), *next = engine_for(twin, NULL, 0);
    shopfront_plan *plan;
    shopfront_planned_job job;
    MUST(shopfront_plan_new(instance, &plan, NULL));
    QUIET(BAD_ARGUMENT, shopfront_engine_plan(engine, 0, foreign));
    QUIET(NULL_ARGUMENT, shopfront_engine_plan(engine, 0, NULL));
    QUIET(OK, shopfront_engine_plan(engine, 0, plan));
    QUIET(OK, shopfront_engine_plan(engine, 1, plan));
    QUIET(BAD_INDEX, shopfront_engine_plan(engine, 2, plan));
    shopfront_engine_free(engine);
    shopfront_instance_free(instance);
    QUIET(OK, shopfront_plan_job(plan, 0, SIZED(job)));
    CHECK(job.completion == 6 && job.lateness == 0);
    MUST(shopfront_engine_start_from_plan(next, plan, NULL));
    QUIET(OK, shopfront_engine_step(next, 0, NULL));
    READS(point, 2, shopfront_engine_front(next, INTO(int64_t)));
    REFUSED(WRONG_STATE, "first step", shopfront_engine_start_from_plan(next, plan, &error));
    shopfront_plan_free(plan);
    shopfront_engine_free(next);
    shopfront_instance_free(twin);
}

void test_planning(void) {
    shopfront_instance *instance;
    shopfront_plan *plan;
    MUST(workshop_instance(&instance));
    resources_read_back(instance);
    terms_read_back(instance);
    bad_terms_are_refused(instance);
    MUST(workshop_plan(instance, &plan));
    shopfront_instance_free(instance);
    is_the_workshops_plan(plan);
    a_plan_goes_through_json_and_a_refusal_leaves_it_alone(plan);
    only_a_plan_can_be_followed(plan);
    a_plan_is_filled_from_the_front_and_starts_another_search(plan);
    shopfront_plan_free(plan);
}
