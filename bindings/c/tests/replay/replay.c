/* Runs every algorithm on every plant that it supports, and prints a digest of each front with its schedules.
 * All builds of one commit must print the same.
 *
 *   replay [--simd LEVEL] [--slice EVALUATIONS] [--threads N] [--shorter TIMES] [--write FOLDER]
 *
 * --write leaves the cases for hosts in other languages: PLANT.json, and cases.txt with a line of tab-separated
 * fields for each: instance file, algorithm, objectives (a,b), seed, evaluations, front (1,2;3,4).
 * The exit status is 77 when the processor lacks the level.
 */
#include "../c/check.h"
#include "../c/plants.h"

#define SEED 7
#define MOST_OPERATIONS 200

static const char *simd = "auto", *threads = "1", *folder;
static uint32_t slice, shorter = 1;
static FILE *cases;

static uint32_t mix(uint32_t digest, int64_t value) {
    int shift;
    for (shift = 0; shift < 64; shift += 8) digest = (digest ^ (uint8_t)((uint64_t)value >> shift)) * 16777619u;
    return digest;
}

static uint32_t mix_point(uint32_t digest, const shopfront_engine *engine, uint32_t point) {
    static shopfront_placement rows[MOST_OPERATIONS];
    int64_t values[4];
    uint32_t count, index;
    MUST(shopfront_engine_point(engine, point, values, COUNT(values), &count));
    for (index = 0; index < count; index++) {
        digest = mix(digest, values[index]);
        /* C89 has no format for 64 bits, and a double holds these values exactly. */
        if (cases) fprintf(cases, "%s%.0f", index ? "," : point ? ";" : "", (double)values[index]);
    }
    MUST(shopfront_engine_schedule(engine, point, rows, COUNT(rows), &count));
    for (index = 0; index < count; index++)
        digest = mix(mix(mix(mix(digest, rows[index].operation), rows[index].machine), rows[index].start), rows[index].end);
    return digest;
}

static void report(const plant *shape, const char *algorithm, uint32_t budget, const shopfront_engine *engine) {
    shopfront_statistics figures;
    uint32_t digest = 2166136261u, index;
    MUST(shopfront_engine_statistics(engine, SIZED(figures)));
    if (cases) {
        fprintf(cases, "%s.json\t%s\t", shape->name, algorithm);
        for (index = 0; index < figures.objective_count; index++)
            fprintf(cases, "%s%s", index ? "," : "", shape->objectives[index]);
        fprintf(cases, "\t%d\t%lu\t", SEED, (unsigned long)budget);
    }
    for (index = 0; index < figures.point_count; index++) digest = mix_point(digest, engine, index);
    if (cases) fputc('\n', cases);
    printf("%s %s: %lu evaluations, %lu points, digest %08lx\n", shape->name, algorithm,
           (unsigned long)figures.evaluations, (unsigned long)figures.point_count, (unsigned long)digest);
}

static void run(const plant *shape, const shopfront_instance *instance, uint32_t algorithm) {
    const uint32_t budget = (algorithm == 0 ? 120000u : 3000u) / shorter, grant = slice ? slice : budget;
    shopfront_config *config;
    shopfront_engine *engine;
    shopfront_error error;
    uint32_t granted;
    char name[64];
    MUST(shopfront_algorithm_name(algorithm, name, sizeof name, NULL));
    MUST(plant_config(shape, algorithm, &config));
    MUST(shopfront_config_set_integer(config, "seed", SEED, NULL));
    MUST(shopfront_config_set(config, "simd", simd, NULL));
    MUST(shopfront_config_set(config, "threads", threads, NULL));
    if (shopfront_engine_new(instance, config, &engine, &error) == SHOPFRONT_OK) {
        for (granted = 0; granted < budget; granted += grant)
            MUST(shopfront_engine_step(engine, grant < budget - granted ? grant : budget - granted, NULL));
        report(shape, name, budget, engine);
        shopfront_engine_free(engine);
    } else {
        printf("%s %s: %s\n", shape->name, name, error.message);
        if (strstr(error.message, "this processor lacks")) exit(77);
        CHECK(algorithm > 0 && (error.status == SHOPFRONT_UNSUPPORTED || error.status == SHOPFRONT_INVALID_CONFIG));
    }
    shopfront_config_free(config);
}

static FILE *create(const char *name, const char *extension) {
    char path[4096];
    FILE *file;
    CHECK(strlen(folder) < sizeof path - 64);
    sprintf(path, "%s/%s.%s", folder, name, extension);
    file = fopen(path, "wb");
    CHECK(file);
    return file;
}

static void write_instance(const plant *shape, const shopfront_instance *instance) {
    static char text[1 << 16];
    FILE *file = create(shape->name, "json");
    MUST(shopfront_instance_to_json(instance, text, sizeof text, NULL, NULL));
    CHECK(fputs(text, file) >= 0 && fclose(file) == 0);
}

int main(int count, char **words) {
    uint32_t shape, algorithm;
    int word;
    for (word = 1; word < count; word += 2) {
        const char *flag = words[word], *value = words[word + 1];
        CHECK(value);
        if (strcmp(flag, "--simd") == 0) simd = value;
        else if (strcmp(flag, "--threads") == 0) threads = value;
        else if (strcmp(flag, "--slice") == 0) slice = (uint32_t)atol(value);
        else if (strcmp(flag, "--shorter") == 0 && atol(value) > 0) shorter = (uint32_t)atol(value);
        else if (strcmp(flag, "--write") == 0) folder = value;
        else CHECK(!"the flag is known");
    }
    if (folder) cases = create("cases", "txt");
    for (shape = 0; shape < PLANT_COUNT; shape++) {
        shopfront_instance *instance;
        MUST(plant_instance(&PLANTS[shape], &instance));
        if (folder) write_instance(&PLANTS[shape], instance);
        for (algorithm = 0; algorithm < shopfront_algorithm_count(); algorithm++)
            run(&PLANTS[shape], instance, algorithm);
        shopfront_instance_free(instance);
    }
    CHECK(!cases || fclose(cases) == 0);
    return 0;
}
