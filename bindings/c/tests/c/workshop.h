/* A workshop with dates, assemblies and resources, and a plan for it that was worked out by hand. */
#ifndef WORKSHOP_H
#define WORKSHOP_H

#include "shopfront.h"

enum { FITTERS, SETTER, JIG };
enum { PRESS, BENCH };
enum { FRAME, WHEEL, BIKE };
/* The frame's and the wheel's only operations have the indexes of their jobs. */
enum { PRESSING = 2, FITTING };

/* Both give the first status that is not SHOPFRONT_OK, and then keep nothing. */
int32_t workshop_instance(shopfront_instance **instance);
int32_t workshop_plan(const shopfront_instance *instance, shopfront_plan **plan);

#endif
