/* Small plants of every shape, the same on every platform. */
#ifndef PLANTS_H
#define PLANTS_H

#include "shopfront.h"

typedef struct plant {
    const char *name;
    int32_t shop, transfer;
    uint32_t jobs, stages;
    /* Machines in each stage. */
    uint32_t width;
    /* Multiplies all times, to reach the wider vector lanes. */
    int64_t scale;
    /* 0 for none, 1 for setups, 2 for all the rules of a real plant, in epoch times. */
    int rules;
    const char *objectives[4];
} plant;

extern const plant PLANTS[];
extern const uint32_t PLANT_COUNT;

const plant *plant_named(const char *name);
uint32_t plant_objective_count(const plant *shape);
/* Both stop at the first refusal, and return its status. */
int32_t plant_instance(const plant *shape, shopfront_instance **instance);
int32_t plant_config(const plant *shape, uint32_t algorithm, shopfront_config **config);

#endif
