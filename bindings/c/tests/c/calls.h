/* What the tests of the single calls share. They compile as C89 and as C++98. */
#ifndef CALLS_H
#define CALLS_H

#include "check.h"
#include "plants.h"

#define BAD 4000000000u

/* Rises with each allocation when allocator.c is linked in. */
extern unsigned long allocations;
extern unsigned long allocations_before;
extern shopfront_error error;

/* The call gives this status, and allocates nothing. */
#define QUIET(status, call) \
    (allocations_before = allocations, GIVES(status, call), CHECK(allocations == allocations_before))
/* The call, which was passed &error, is refused with these words. */
#define REFUSED(status_, words, call) \
    (error.status = 0, GIVES(status_, call), CHECK(error.status == SHOPFRONT_##status_), \
     CHECK(strstr(error.message, words)))

/* The buffer that a reading call is tried with. */
extern struct trial {
    int stage;
    void *room;
    uint32_t capacity, *count;
    uint64_t *size;
} trial;
int trial_next(size_t item_size, uint32_t count);
int trial_passed(int32_t status, const void *expected, size_t item_size, uint32_t count);

#define INTO(type) (type *)trial.room, trial.capacity, trial.count
#define INTO_TEXT (char *)trial.room, trial.capacity, trial.size
/* Tries the call with no buffer, a NULL one, a short one, an exact one, and no count. */
#define READS(expected, count, call) \
    while (trial_next(sizeof *(expected), count)) CHECK(trial_passed(call, expected, sizeof *(expected), count))
#define READS_TEXT(expected, call) READS(expected, (uint32_t)strlen(expected) + 1, call)
/* For calls that are refused before they look at their buffer. */
#define NO_ROOM NULL, 0, NULL

/* Two jobs on a saw and a drill, whose front is (7, 1) and (11, 0). */
shopfront_instance *two_jobs(void);
/* A job shop with every rule set. */
shopfront_builder *every_rule(void);
shopfront_engine *engine_for(const shopfront_instance *instance, const shopfront_config *config, uint32_t evaluations);

/* The plan of a point, in a new handle. */
shopfront_plan *plan_of(const shopfront_engine *engine, uint32_t point);
/* Whether a note is of this kind and amount, is about this operation, and has these words. */
int note_is(const shopfront_notes *notes, uint32_t note, int32_t kind, uint32_t operation, int64_t amount,
            const char *words);

void test_building(void);
void test_reading(void);
void test_configuring(void);
void test_searching(void);
void test_replanning(void);
void test_planning(void);
void test_processes(void);
void test_old_plans(void);
void test_answers(void);

#endif
