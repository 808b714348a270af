#include "workshop.h"

#include <stddef.h>

#define TRY(call) (status = status == SHOPFRONT_OK ? (call) : status)

static const uint32_t MACHINES[] = {PRESS, BENCH}, RESOURCES[] = {FITTERS, SETTER, JIG};

static int32_t add_people(shopfront_builder *builder) {
    static const shopfront_span early = {360, 840};
    int32_t status = SHOPFRONT_OK;
    TRY(shopfront_builder_add_resource(builder, "Fitters", NULL, NULL));
    TRY(shopfront_builder_add_resource(builder, "Setter", NULL, NULL));
    TRY(shopfront_builder_add_resource(builder, "Jig", NULL, NULL));
    TRY(shopfront_builder_set_capacity(builder, FITTERS, 2, NULL));
    TRY(shopfront_builder_set_resource_shifts(builder, FITTERS, 1440, &early, 1, NULL));
    TRY(shopfront_builder_add_resource_overtime(builder, FITTERS, 2280, 2300, NULL));
    TRY(shopfront_builder_add_resource_downtime(builder, JIG, 0, 500, NULL));
    return status;
}

static int32_t add_machines(shopfront_builder *builder) {
    int32_t status = SHOPFRONT_OK;
    TRY(shopfront_builder_add_machine(builder, "Press", NULL, NULL));
    TRY(shopfront_builder_add_machine(builder, "Bench", NULL, NULL));
    TRY(shopfront_builder_set_rate(builder, PRESS, 3, NULL));
    TRY(shopfront_builder_set_setup(builder, PRESS, "red", "white", 45, NULL));
    TRY(shopfront_builder_add_machine_need(builder, PRESS, RESOURCES, 2, 1, NULL));
    TRY(shopfront_builder_add_setup_need(builder, PRESS, &RESOURCES[SETTER], 1, 1, NULL));
    TRY(shopfront_builder_add_overtime(builder, BENCH, 780, 900, NULL));
    return status;
}

static int32_t add_jobs(shopfront_builder *builder) {
    static const int64_t durations[] = {30, 100, 20, 240};
    int32_t status = SHOPFRONT_OK;
    uint32_t operation;
    TRY(shopfront_builder_add_job(builder, "Frame", NULL, NULL));
    TRY(shopfront_builder_add_job(builder, "Wheel", NULL, NULL));
    TRY(shopfront_builder_add_job(builder, "Bike", NULL, NULL));
    for (operation = 0; operation < 4; operation++) {
        const uint32_t job = operation == FITTING ? (uint32_t)BIKE : operation;
        TRY(shopfront_builder_add_operation(builder, job, &MACHINES[operation % 2], &durations[operation], 1, NULL, NULL));
    }
    TRY(shopfront_builder_set_job_family(builder, FRAME, "red", NULL));
    TRY(shopfront_builder_set_fixed(builder, FRAME, PRESS, 390, NULL, NULL));
    TRY(shopfront_builder_set_fixed_resources(builder, FRAME, &RESOURCES[FITTERS], 1, NULL));
    TRY(shopfront_builder_add_operation_need(builder, WHEEL, &RESOURCES[FITTERS], 1, 2, NULL));
    TRY(shopfront_builder_set_job_family(builder, BIKE, "white", NULL));
    TRY(shopfront_builder_set_due(builder, BIKE, 1500, NULL));
    TRY(shopfront_builder_set_deadline(builder, BIKE, 1800, NULL));
    TRY(shopfront_builder_set_operation_release(builder, PRESSING, 600, NULL));
    TRY(shopfront_builder_set_operation_deadline(builder, PRESSING, 615, NULL));
    TRY(shopfront_builder_add_after(builder, PRESSING, FRAME, NULL));
    TRY(shopfront_builder_add_after(builder, PRESSING, WHEEL, NULL));
    TRY(shopfront_builder_add_operation_need(builder, PRESSING, &RESOURCES[JIG], 1, 1, NULL));
    TRY(shopfront_builder_add_operation_need(builder, FITTING, &RESOURCES[FITTERS], 1, 1, NULL));
    return status;
}

int32_t workshop_instance(shopfront_instance **instance) {
    shopfront_builder *builder = NULL;
    int32_t status = shopfront_builder_new(&builder, NULL);
    TRY(shopfront_builder_set_now(builder, 400, NULL));
    TRY(add_people(builder));
    TRY(add_machines(builder));
    TRY(add_jobs(builder));
    TRY(shopfront_instance_new(builder, instance, NULL));
    shopfront_builder_free(builder);
    return status;
}

/* The fitters leave at 840 with 20 minutes of the last step to go, and are back at 1800. */
int32_t workshop_plan(const shopfront_instance *instance, shopfront_plan **plan) {
    static const uint32_t fitter_and_jig[] = {FITTERS, JIG};
    shopfront_plan *made = NULL;
    int32_t status = shopfront_plan_new(instance, &made, NULL);
    TRY(shopfront_plan_place(made, FRAME, PRESS, 390, 420, fitter_and_jig, 1, NULL));
    TRY(shopfront_plan_place(made, WHEEL, BENCH, 420, 520, fitter_and_jig, 1, NULL));
    TRY(shopfront_plan_place(made, PRESSING, PRESS, 600, 620, fitter_and_jig, 2, NULL));
    TRY(shopfront_plan_place_setup(made, PRESSING, 420, 465, &RESOURCES[SETTER], 1, NULL));
    TRY(shopfront_plan_place(made, FITTING, BENCH, 620, 1820, fitter_and_jig, 1, NULL));
    if (status == SHOPFRONT_OK) *plan = made;
    else shopfront_plan_free(made);
    return status;
}
