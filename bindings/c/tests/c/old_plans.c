/* Ids and old places, replanning by name, reported progress, and what has changed. */
#include "calls.h"
#include "pottery.h"

static void ids_and_old_places_read_back(const shopfront_instance *pottery) {
    static const uint32_t ann[] = {0};
    shopfront_builder *builder;
    shopfront_instance *instance;
    shopfront_old_place place;
    MUST(shopfront_builder_from_instance(pottery, &builder, NULL));
    MUST(shopfront_builder_add_resource(builder, "Ann", NULL, NULL));
    MUST(shopfront_builder_add_operation_need(builder, VASE, ann, 1, 1, NULL));
    MUST(shopfront_builder_set_external_id(builder, VASE, "0010", NULL));
    REFUSED(INVALID_INSTANCE, "empty", shopfront_builder_set_external_id(builder, URN, "", &error));
    REFUSED(INVALID_INSTANCE, "not planned", shopfront_builder_set_planned_resources(builder, VASE, ann, 1, &error));
    MUST(shopfront_builder_set_planned(builder, VASE, KILN, 7, 1, NULL));
    MUST(shopfront_builder_set_planned_resources(builder, VASE, ann, 1, NULL));
    MUST(shopfront_instance_new(builder, &instance, NULL));
    READS_TEXT("0010", shopfront_instance_external_id(instance, VASE, INTO_TEXT));
    READS_TEXT("", shopfront_instance_external_id(instance, URN, INTO_TEXT));
    READS(ann, 1, shopfront_instance_planned_resources(instance, VASE, INTO(uint32_t)));
    QUIET(OK, shopfront_instance_planned(instance, VASE, SIZED(place)));
    CHECK(place.is_planned && place.is_frozen && place.machine == KILN && place.start == 7 && place.resource_count == 1);
    QUIET(OK, shopfront_instance_planned(instance, URN, SIZED(place)));
    CHECK(!place.is_planned);
    shopfront_instance_free(instance);
    shopfront_builder_free(builder);
}

/* Vase now has Urn's index, and Bowl has Vase's. At 50 only Vase has begun. */
static void a_cancelled_first_order_shifts_nothing(const shopfront_plan *old) {
    static const char *const names[] = {"Vase", "Bowl"};
    static const int64_t durations[] = {30, 10};
    shopfront_builder *builder;
    shopfront_instance *rebuilt, *later;
    shopfront_operation_info info;
    shopfront_old_place place;
    uint32_t job, kiln;
    MUST(shopfront_builder_new(&builder, NULL));
    MUST(shopfront_builder_set_time_unit(builder, SHOPFRONT_UNIT_MINUTE, 1, NULL));
    MUST(shopfront_builder_add_machine(builder, "Kiln", &kiln, NULL));
    for (job = 0; job < 2; job++) {
        MUST(shopfront_builder_add_job(builder, names[job], NULL, NULL));
        MUST(shopfront_builder_add_operation(builder, job, &kiln, &durations[job], 1, NULL, NULL));
    }
    MUST(shopfront_instance_new(builder, &rebuilt, NULL));
    MUST(shopfront_instance_replan_from(rebuilt, old, 50, &later, NULL));
    MUST(shopfront_instance_operation(later, 0, SIZED(info)));
    CHECK(info.is_fixed && info.fixed_start == 45);
    MUST(shopfront_instance_operation(later, 1, SIZED(info)));
    MUST(shopfront_instance_planned(later, 1, SIZED(place)));
    CHECK(!info.is_fixed && place.is_planned && !place.is_frozen && place.start == 75);
    shopfront_instance_free(later);
    shopfront_instance_free(rebuilt);
    shopfront_builder_free(builder);
}

static void a_plan_follows_its_jobs_and_ticks(const shopfront_instance *pottery, const shopfront_plan *old) {
    static const uint32_t cancelled[] = {URN, BAD};
    shopfront_instance *smaller, *finer;
    shopfront_plan *matched;
    shopfront_planned_operation vase;
    REFUSED(BAD_INDEX, "job", shopfront_instance_without_jobs(pottery, cancelled, 2, &smaller, &error));
    MUST(shopfront_instance_without_jobs(pottery, cancelled, 1, &smaller, NULL));
    MUST(shopfront_instance_refined(smaller, 10, &finer, NULL));
    MUST(shopfront_plan_matched_to(old, finer, &matched, NULL));
    MUST(shopfront_plan_operation(matched, 0, SIZED(vase)));
    CHECK(vase.start == 450 && vase.end == 750);
    shopfront_plan_free(matched);
    shopfront_instance_free(finer);
    shopfront_instance_free(smaller);
}

/* By the plan Urn ended at 45 and Vase has begun, but Urn needs until 65. */
static void reports_stand_against_the_plan(const shopfront_instance *pottery, const shopfront_plan *old) {
    static const int64_t start = 0, remaining = 15;
    static const uint32_t kiln = KILN;
    shopfront_replanning *news;
    shopfront_instance *later;
    shopfront_notes *notes;
    shopfront_operation_info info;
    shopfront_old_place place;
    MUST(shopfront_replanning_new(50, &news, NULL));
    QUIET(OK, shopfront_replanning_set_lenient(news, 1));
    REFUSED(INVALID_CONFIG, "freeze", shopfront_replanning_set_freeze(news, -1, &error));
    REFUSED(BAD_ARGUMENT, "status", shopfront_replanning_report(news, URN, 9, NULL, NULL, NULL, NULL, &error));
    MUST(shopfront_replanning_set_freeze(news, 10, NULL));
    MUST(shopfront_replanning_report(news, URN, SHOPFRONT_WORK_RUNNING, &kiln, &start, NULL, &remaining, NULL));
    REFUSED(NULL_ARGUMENT, "replanned", shopfront_instance_replan_with(pottery, old, news, NULL, &notes, &error));
    MUST(shopfront_instance_replan_with(pottery, old, news, &later, &notes, NULL));
    MUST(shopfront_instance_operation(later, URN, SIZED(info)));
    CHECK(info.is_fixed && info.fixed_end == 65 && note_is(notes, 0, SHOPFRONT_NOTE_REPLANNING, VASE, 0, "Vase"));
    MUST(shopfront_instance_planned(later, VASE, SIZED(place)));
    CHECK(place.is_planned && place.is_frozen);
    MUST(shopfront_instance_planned(later, BOWL, SIZED(place)));
    CHECK(place.is_planned && !place.is_frozen);
    shopfront_notes_free(notes);
    shopfront_instance_free(later);

    MUST(shopfront_instance_replan_with(pottery, NULL, news, &later, NULL, NULL));
    MUST(shopfront_instance_operation(later, URN, SIZED(info)));
    CHECK(info.is_fixed && info.fixed_end == 65);
    shopfront_instance_free(later);
    shopfront_replanning_free(news);
}

/* Putting Vase first saves it, and makes Urn late. */
static void one_move_is_told(const shopfront_instance *pottery, const shopfront_plan *old) {
    static const char *const objectives[] = {"moves", "tardiness"};
    static const uint32_t machines[] = {KILN, KILN, KILN}, order[] = {VASE, BOWL, URN}, urn[] = {URN}, vase[] = {VASE};
    static const shopfront_move moved[] = {{URN, 1, KILN, KILN, 0, 40, 85}};
    static const int64_t unchanged[] = {0, 15};
    shopfront_instance *later;
    shopfront_config *config;
    shopfront_engine *engine;
    shopfront_plan *plan;
    int against;
    MUST(shopfront_instance_replan_from(pottery, old, 0, &later, NULL));
    MUST(shopfront_plan_from_queues(later, machines, order, 3, &plan, NULL));
    for (against = 0; against < 2; against++) {
        shopfront_changes *changes;
        MUST(shopfront_plan_changes(plan, against ? old : NULL, &changes, NULL));
        READS(moved, 1, shopfront_changes_moves(changes, INTO(shopfront_move)));
        READS(urn, 1, shopfront_changes_now_late(changes, INTO(uint32_t)));
        READS(vase, 1, shopfront_changes_now_on_time(changes, INTO(uint32_t)));
        shopfront_changes_free(changes);
    }
    MUST(shopfront_config_new(&config, NULL));
    MUST(shopfront_config_set_objectives(config, objectives, 2, NULL));
    engine = engine_for(later, config, 1);
    READS(unchanged, 2, shopfront_engine_point(engine, 0, INTO(int64_t)));
    shopfront_engine_free(engine);
    shopfront_config_free(config);
    shopfront_plan_free(plan);
    shopfront_instance_free(later);
}

static void every_fault_is_listed(shopfront_plan *plan) {
    shopfront_notes *notes;
    uint32_t count;
    MUST(shopfront_plan_faults(plan, &notes, NULL));
    CHECK(shopfront_notes_count(notes, &count) == SHOPFRONT_OK && count == 0);
    shopfront_notes_free(notes);
    MUST(shopfront_plan_place(plan, URN, KILN, 0, 44, NULL, 0, NULL));
    MUST(shopfront_plan_place(plan, BOWL, KILN, 75, 80, NULL, 0, NULL));
    MUST(shopfront_plan_faults(plan, &notes, NULL));
    CHECK(shopfront_notes_count(notes, &count) == SHOPFRONT_OK && count == 2);
    CHECK(note_is(notes, 0, SHOPFRONT_NOTE_FAULT, URN, 0, "Urn") && note_is(notes, 1, SHOPFRONT_NOTE_FAULT, BOWL, 0, "Bowl"));
    shopfront_notes_free(notes);
}

void test_old_plans(void) {
    shopfront_instance *pottery;
    shopfront_plan *old;
    MUST(pottery_plan(POTTERY, &old));
    MUST(shopfront_instance_from_plan(old, &pottery, NULL));
    ids_and_old_places_read_back(pottery);
    a_cancelled_first_order_shifts_nothing(old);
    a_plan_follows_its_jobs_and_ticks(pottery, old);
    reports_stand_against_the_plan(pottery, old);
    one_move_is_told(pottery, old);
    every_fault_is_listed(old);
    shopfront_plan_free(old);
    shopfront_instance_free(pottery);
}
