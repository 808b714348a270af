/* first INSTANCE.json [EVALUATIONS]: prints the front of an instance, one point a line. */
#include <shopfront.h>
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv) {
    static char json[1 << 24];
    FILE *file = argc > 1 ? fopen(argv[1], "rb") : NULL;
    shopfront_error error = {0, "usage: first INSTANCE.json [EVALUATIONS], with a file that can be read"};
    shopfront_instance *instance = NULL;
    shopfront_config *config = NULL;
    shopfront_engine *engine = NULL;
    int64_t values[2];
    uint32_t point;
    int failed = !file || shopfront_instance_from_json(json, fread(json, 1, sizeof json, file), &instance, &error) ||
                 shopfront_config_new(&config, &error) || shopfront_engine_new(instance, config, &engine, &error);
    if (failed) fprintf(stderr, "%s\n", error.message);
    else shopfront_engine_step(engine, argc > 2 ? strtoul(argv[2], NULL, 10) : 1000000, NULL);
    for (point = 0; !failed && shopfront_engine_point(engine, point, values, 2, NULL) == SHOPFRONT_OK; point++)
        printf("%.0f %.0f\n", (double)values[0], (double)values[1]);
    shopfront_engine_free(engine);
    shopfront_config_free(config);
    shopfront_instance_free(instance);
    return failed;
}
