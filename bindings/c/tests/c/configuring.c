/* Configurations, and the lists of algorithms and parameters. */
#include "calls.h"

static const char *const FIVE[] = {"makespan", "tardiness", "flowtime", "tardy-jobs", "deviation"};
static const char *const MISSPELT[] = {"makespam"}, *const HOLED[] = {"makespan", NULL};

static void bad_calls_are_refused(shopfront_config *config) {
    uint32_t index;
    REFUSED(NULL_ARGUMENT, "config", shopfront_config_new(NULL, &error));
    REFUSED(NULL_ARGUMENT, "config", shopfront_config_set_objectives(NULL, FIVE, 2, &error));
    REFUSED(NULL_ARGUMENT, "objectives", shopfront_config_set_objectives(config, NULL, 2, &error));
    REFUSED(NULL_ARGUMENT, "objective", shopfront_config_set_objectives(config, HOLED, 2, &error));
    REFUSED(NULL_ARGUMENT, "config", shopfront_config_set_limit(NULL, "makespan", 1, &error));
    REFUSED(NULL_ARGUMENT, "value", shopfront_config_set_limit(config, NULL, 1, &error));
    REFUSED(NULL_ARGUMENT, "config", shopfront_config_set_algorithm(NULL, "auto", &error));
    REFUSED(NULL_ARGUMENT, "name", shopfront_config_set_algorithm(config, NULL, &error));
    REFUSED(NULL_ARGUMENT, "config", shopfront_config_set(NULL, "seed", "1", &error));
    REFUSED(NULL_ARGUMENT, "name", shopfront_config_set(config, NULL, "1", &error));
    REFUSED(NULL_ARGUMENT, "value", shopfront_config_set(config, "seed", NULL, &error));
    REFUSED(NULL_ARGUMENT, "config", shopfront_config_set_integer(NULL, "seed", 1, &error));
    REFUSED(NULL_ARGUMENT, "name", shopfront_config_set_integer(config, NULL, 1, &error));
    QUIET(NULL_ARGUMENT, shopfront_config_get(NULL, "seed", NO_ROOM));
    QUIET(NULL_ARGUMENT, shopfront_config_get(config, NULL, NO_ROOM));
    QUIET(NOT_FOUND, shopfront_config_get(config, "sead", NO_ROOM));
    QUIET(NULL_ARGUMENT, shopfront_config_algorithm(NULL, &index));
    QUIET(NULL_ARGUMENT, shopfront_config_algorithm(config, NULL));

    REFUSED(INVALID_CONFIG, "one to four", shopfront_config_set_objectives(config, FIVE, 5, &error));
    REFUSED(INVALID_CONFIG, "one to four", shopfront_config_set_objectives(config, NULL, 0, &error));
    REFUSED(INVALID_CONFIG, "makespan", shopfront_config_set_objectives(config, MISSPELT, 1, &error));
    REFUSED(INVALID_CONFIG, "speed", shopfront_config_set_limit(config, "speed", 1, &error));
    REFUSED(INVALID_CONFIG, "auto", shopfront_config_set_algorithm(config, "autp", &error));
    REFUSED(INVALID_CONFIG, "seed", shopfront_config_set(config, "sead", "1", &error));
    REFUSED(INVALID_CONFIG, "threads", shopfront_config_set_integer(config, "threads", 0, &error));
    READS_TEXT("1", shopfront_config_get(config, "threads", INTO_TEXT));
}

static void bad_listings_are_refused(void) {
    shopfront_algorithm_info info;
    uint32_t index, past = shopfront_algorithm_count();
    QUIET(NOT_FOUND, shopfront_algorithm_find("autp", &index));
    QUIET(NULL_ARGUMENT, shopfront_algorithm_find(NULL, &index));
    QUIET(NULL_ARGUMENT, shopfront_algorithm_find("auto", NULL));
    QUIET(NULL_ARGUMENT, shopfront_algorithm_describe(0, NULL));
    QUIET(BAD_INDEX, shopfront_algorithm_describe(past, SIZED(info)));
    QUIET(BAD_INDEX, shopfront_algorithm_name(past, NO_ROOM));
    QUIET(BAD_INDEX, shopfront_algorithm_summary(past, NO_ROOM));
    QUIET(BAD_INDEX, shopfront_algorithm_parameter(past, 0, SHOPFRONT_PARAMETER_NAME, NO_ROOM));
    QUIET(BAD_INDEX, shopfront_algorithm_parameter(0, BAD, SHOPFRONT_PARAMETER_NAME, NO_ROOM));
    QUIET(BAD_ARGUMENT, shopfront_algorithm_parameter(0, 0, -1, NO_ROOM));
}

/* What the list says of a parameter is what the configuration does with it. */
static void parameter_is_as_listed(shopfront_config *config, uint32_t algorithm, uint32_t parameter) {
    static char fields[SHOPFRONT_PARAMETER_CHOICES + 1][512];
    const char *name = fields[SHOPFRONT_PARAMETER_NAME], *type = fields[SHOPFRONT_PARAMETER_TYPE], *word;
    int32_t field;
    for (field = 0; field <= SHOPFRONT_PARAMETER_CHOICES; field++)
        QUIET(OK, shopfront_algorithm_parameter(algorithm, parameter, field, fields[field], sizeof fields[0], NULL));
    CHECK(fields[SHOPFRONT_PARAMETER_HELP][0]);
    READS_TEXT(fields[SHOPFRONT_PARAMETER_DEFAULT], shopfront_config_get(config, name, INTO_TEXT));
    if (strcmp(type, "choice") == 0) {
        CHECK(fields[SHOPFRONT_PARAMETER_CHOICES][0] && !fields[SHOPFRONT_PARAMETER_MIN][0]);
        for (word = strtok(fields[SHOPFRONT_PARAMETER_CHOICES], ","); word; word = strtok(NULL, ","))
            MUST(shopfront_config_set(config, name, word, NULL));
    } else {
        CHECK(strcmp(type, "integer") == 0 || strcmp(type, "real") == 0);
        MUST(shopfront_config_set(config, name, fields[SHOPFRONT_PARAMETER_MIN], NULL));
        MUST(shopfront_config_set(config, name, fields[SHOPFRONT_PARAMETER_MAX], NULL));
    }
    REFUSED(INVALID_CONFIG, name, shopfront_config_set(config, name, "-1", &error));
}

static void algorithm_is_as_listed(uint32_t algorithm) {
    shopfront_algorithm_info info;
    shopfront_config *config;
    uint32_t found, chosen, parameter;
    char name[64], summary[512];
    QUIET(OK, shopfront_algorithm_name(algorithm, name, sizeof name, NULL));
    QUIET(OK, shopfront_algorithm_summary(algorithm, summary, sizeof summary, NULL));
    READS_TEXT(summary, shopfront_algorithm_summary(algorithm, INTO_TEXT));
    QUIET(OK, shopfront_algorithm_find(name, &found));
    QUIET(OK, shopfront_algorithm_describe(algorithm, SIZED(info)));
    MUST(shopfront_config_new(&config, NULL));
    MUST(shopfront_config_set_algorithm(config, name, NULL));
    QUIET(OK, shopfront_config_algorithm(config, &chosen));
    CHECK(found == algorithm && chosen == algorithm && info.shops != 0 && info.common_count <= info.parameter_count);
    CHECK(algorithm > 0 || info.shops == 2 + 4 + 8 + 16);
    for (parameter = 0; parameter < info.parameter_count; parameter++)
        parameter_is_as_listed(config, algorithm, parameter);
    shopfront_config_free(config);
}

void test_configuring(void) {
    shopfront_config *config;
    uint32_t algorithm;
    MUST(shopfront_config_new(&config, NULL));
    bad_calls_are_refused(config);
    MUST(shopfront_config_set_integer(config, "seed", ~(uint64_t)0, NULL));
    READS_TEXT("18446744073709551615", shopfront_config_get(config, "seed", INTO_TEXT));
    shopfront_config_free(config);

    bad_listings_are_refused();
    READS_TEXT("auto", shopfront_algorithm_name(0, INTO_TEXT));
    READS_TEXT("seed", shopfront_algorithm_parameter(0, 0, SHOPFRONT_PARAMETER_NAME, INTO_TEXT));
    for (algorithm = 0; algorithm < shopfront_algorithm_count(); algorithm++) algorithm_is_as_listed(algorithm);
}
