#include "pottery.h"

#include <string.h>

#define PLANT(kiln, vase) \
    "{\"time_unit\": \"minute\", \"machines\": [{\"name\": \"Kiln\"" kiln "}], \"jobs\": [" \
    "{\"name\": \"Urn\", \"due\": 50, \"operations\": [{\"durations\": {\"Kiln\": 45}}]}," \
    "{\"name\": \"Vase\", \"due\": 60" vase ", \"operations\": [{\"durations\": {\"Kiln\": 30}}]}," \
    "{\"name\": \"Bowl\", \"due\": 200, \"operations\": [{\"durations\": {\"Kiln\": 10}}]}]}"

const char POTTERY[] = PLANT("", "");
const char POTTERY_IN_LOADS[] = PLANT(", \"batch\": 2", ", \"deadline\": 40");

int32_t pottery_plan(const char *pottery, shopfront_plan **plan) {
    static const uint32_t machines[] = {KILN, KILN, KILN}, operations[] = {URN, VASE, BOWL};
    shopfront_instance *instance = NULL;
    int32_t status = shopfront_instance_from_json(pottery, strlen(pottery), &instance, NULL);
    if (status == SHOPFRONT_OK) status = shopfront_plan_from_queues(instance, machines, operations, 3, plan, NULL);
    shopfront_instance_free(instance);
    return status;
}
