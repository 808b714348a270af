/* A kiln and three orders, in minutes: Urn takes 45 and is due at 50, Vase 30 at 60, and Bowl 10 at 200. */
#ifndef POTTERY_H
#define POTTERY_H

#include "shopfront.h"

enum { KILN };
/* Each order's only operation has the index of its job. */
enum { URN, VASE, BOWL };

extern const char POTTERY[];
/* The same with a kiln that holds two orders, and a deadline of 40 for Vase. */
extern const char POTTERY_IN_LOADS[];

/* Fires the orders of one of these in turn. It gives the first status that is not SHOPFRONT_OK, and then keeps nothing. */
int32_t pottery_plan(const char *pottery, shopfront_plan **plan);

#endif
