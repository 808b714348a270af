/* steps INSTANCE.json EVALUATIONS   Prints the seconds that a search takes in steps of 10,000, and its front. */
#define _POSIX_C_SOURCE 199309L

#include <inttypes.h>
#include <shopfront.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define STEP 10000

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

int main(int count, char **arguments) {
    static char text[1 << 24];
    static int64_t values[1 << 14];
    shopfront_error error;
    shopfront_instance *instance;
    shopfront_config *config;
    shopfront_engine *engine;
    uint32_t length = 0;

    FILE *file = count == 3 ? fopen(arguments[1], "rb") : NULL;
    if (!file) return fputs("usage: steps INSTANCE.json EVALUATIONS\n", stderr), 2;
    size_t size = fread(text, 1, sizeof text, file);
    fclose(file);
    if (shopfront_instance_from_json(text, size, &instance, &error) || shopfront_config_new(&config, &error) ||
        shopfront_engine_new(instance, config, &engine, &error))
        return fprintf(stderr, "%s\n", error.message), 1;

    double began = now();
    for (long long left = atoll(arguments[2]); left > 0; left -= STEP)
        if (shopfront_engine_step(engine, STEP, NULL)) return 1;
    printf("%.6f ", now() - began);

    if (shopfront_engine_front(engine, values, sizeof values / sizeof *values, &length)) return 1;
    for (uint32_t index = 0; index < length; index++) printf("%s%" PRId64, index ? "," : "", values[index]);
    putchar('\n');
    shopfront_engine_free(engine);
    shopfront_config_free(config);
    shopfront_instance_free(instance);
    return 0;
}
