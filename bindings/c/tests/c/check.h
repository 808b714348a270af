/* Assertions for the C tests. The first that fails ends the program. */
#ifndef CHECK_H
#define CHECK_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "shopfront.h"

#define CHECK(holds) \
    ((holds) ? (void)0 : (fprintf(stderr, "%s:%d: not so: %s\n", __FILE__, __LINE__, #holds), exit(1)))
#define GIVES(status, call) CHECK((call) == SHOPFRONT_##status)
#define MUST(call) CHECK((call) == SHOPFRONT_OK)
#define SAME_TEXT(text, expected) CHECK(strcmp(text, expected) == 0)
#define COUNT(items) ((uint32_t)(sizeof(items) / sizeof(items)[0]))
/* Makes a growing struct ready for a call. */
#define SIZED(record) ((record).struct_size = sizeof(record), &(record))

#endif
