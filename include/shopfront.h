/* Shopfront: Pareto fronts of production schedules.  SPDX-License-Identifier: MIT OR Apache-2.0
 *
 * There are four moves:
 *
 *   1. Create an instance   shopfront_builder_*() and shopfront_instance_new(), or shopfront_instance_from_json()
 *   2. Configure a search   shopfront_config_*() and shopfront_engine_new()
 *   3. Step                 shopfront_engine_step(), as often and as briefly as you like
 *   4. Read the front       shopfront_engine_point() and shopfront_engine_plan(), between any two steps
 *
 * Statuses.  A call that can fail returns SHOPFRONT_OK, which is 0, or the status of its refusal. One that builds
 *   or configures also takes a shopfront_error, which may be NULL, for the detail. A refused call changes nothing
 *   else, except that a short buffer is told the size it needs.
 *
 * Handles.  Each has a _free, which accepts NULL. The library keeps no pointer that it is given, and handles may be
 *   freed in any order.
 *
 * Pointers.  A pointer is NULL, or points to as many items as the call is told, which nothing else changes during
 *   the call. NULL is refused with a status, unless the comment allows it or the array is empty.
 *
 * Buffers.  A call that fills an array takes its `capacity` and sets `count`, both in items. A call that writes
 *   text takes `capacity` and sets `size`, both in bytes and with the final NUL. `count` and `size` may be NULL. If
 *   the answer does not fit, the buffer is left alone and the status is SHOPFRONT_SHORT_BUFFER; so NULL with
 *   capacity 0 asks for the size.
 *
 * Structs.  One that starts with `struct_size` may gain fields at its end. Set that field to sizeof the struct
 *   before the call; the library sets it to the bytes it filled. No struct has padding.
 *
 * Values.  Text is UTF-8 and ends in a NUL. Indexes count from 0, in the order of adding. A flag is 0 or 1. Times
 *   are ticks of a length that you choose, within +-2^47. An instance holds up to 50,000 jobs, 4,096 machines and
 *   1,000,000 operations.
 *
 * Indexes.  They hold for one instance, and shift when it is built again with a job, a step or a machine dropped or
 *   put in. A shopfront_plan knows its own instance and is matched by name, so keep that from one day to the next, and
 *   not an array of placements.
 *
 * Memory.  Only calls that take a shopfront_error allocate. Stepping an engine and reading its front never do,
 *   except for schedules read after shopfront_engine_start_late(). No call prints, reads a clock or installs a signal
 *   handler. A failed allocation is a status.
 *
 * Threads.  A handle is used by one thread at a time, and may move between threads. Only shopfront_engine_cancel()
 *   may be called beside another call on its engine. The library starts no thread unless it is asked to.
 *
 * Replay.  The instance, configuration, warm start and total of evaluations determine the front to the bit, on
 *   every platform and however the steps were sliced. A later release may search better, and so find another.
 *
 * This file is made from the Rust source in bindings/c by scripts/header.
 */

#ifndef SHOPFRONT_H
#define SHOPFRONT_H

#include <stdint.h>

#ifdef _WIN32
#define SHOPFRONT_CALL __cdecl
#else
#define SHOPFRONT_CALL
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* ==== Versions ==================================================================================================== */

/* The release that this header belongs to: major, minor and patch. */
#define SHOPFRONT_VERSION_MAJOR 0

/* Rises when a release adds something. */
#define SHOPFRONT_VERSION_MINOR 1

/* Rises when a release only mends something. */
#define SHOPFRONT_VERSION_PATCH 0

/* The release as one number: major * 1000000 + minor * 1000 + patch. */
#define SHOPFRONT_VERSION_NUMBER 1000

/* The number in the shared library's name. A program runs with every later library that has the same one. */
#define SHOPFRONT_ABI_VERSION 1

/* The library's release, such as "0.1.0". The text is static. */
const char *SHOPFRONT_CALL shopfront_version(void);

/* The library's SHOPFRONT_VERSION_NUMBER. */
uint32_t SHOPFRONT_CALL shopfront_version_number(void);

/* The library's SHOPFRONT_ABI_VERSION. */
uint32_t SHOPFRONT_CALL shopfront_abi_version(void);

/* ==== Statuses ==================================================================================================== */

/* The call did what was asked. Every other status is a refusal. */
#define SHOPFRONT_OK 0

/* A pointer that the call needs is NULL. */
#define SHOPFRONT_NULL_ARGUMENT 1

/* Text is not UTF-8, a constant is unknown, or a struct_size is too small. */
#define SHOPFRONT_BAD_ARGUMENT 2

/* An index is past the last item. */
#define SHOPFRONT_BAD_INDEX 3

/* The buffer is too short. The size it needs has been written. */
#define SHOPFRONT_SHORT_BUFFER 4

/* Nothing has that name. */
#define SHOPFRONT_NOT_FOUND 5

/* The jobs and machines break a rule of the model, or cannot be scheduled. */
#define SHOPFRONT_INVALID_INSTANCE 6

/* An objective, limit, algorithm or parameter is unknown or out of range. */
#define SHOPFRONT_INVALID_CONFIG 7

/* A schedule breaks a rule of its instance. */
#define SHOPFRONT_INVALID_SCHEDULE 8

/* The text is not in the format it is read as. */
#define SHOPFRONT_SYNTAX 9

/* This build, this processor or this algorithm cannot serve the request. */
#define SHOPFRONT_UNSUPPORTED 10

/* The input is past a documented limit, or the engine is above its memory-limit. */
#define SHOPFRONT_TOO_LARGE 11

/* An allocation failed. */
#define SHOPFRONT_OUT_OF_MEMORY 12

/* The call is not allowed at this time, or another thread is using the engine. */
#define SHOPFRONT_WRONG_STATE 13

/* The operating system refused a thread. */
#define SHOPFRONT_SYSTEM 14

/* The library has a defect. Free the handle that the call was given; other handles are not affected. */
#define SHOPFRONT_INTERNAL 15

/* The size of shopfront_error.message. */
#define SHOPFRONT_MESSAGE_CAPACITY 508

/* What a status means, in a few words. The text is static, and never NULL. */
const char *SHOPFRONT_CALL shopfront_status_text(int32_t status);

/* ==== Handles and plain structs =================================================================================== */

/* Gathers machines, jobs and operations, and refuses each bad value where it is given. */
typedef struct shopfront_builder shopfront_builder;

/* What a planner has to tell the shop and the customers about a new plan, in the indexes of its instance. */
typedef struct shopfront_changes shopfront_changes;

/* The objectives, limits, algorithm and parameters of an engine. */
typedef struct shopfront_config shopfront_config;

/* A search for the front of one instance. */
typedef struct shopfront_engine shopfront_engine;

/* Why each job of a plan ends when it does, and what each machine and resource has to do with that. Its sentences are
 * those of the command, and are safe to print. It never changes, so any number of threads may use it at once. */
typedef struct shopfront_explanation shopfront_explanation;

/* A plant's machines and jobs, validated and known to have a schedule. It never changes, so any number of threads
 * may use it at once. */
typedef struct shopfront_instance shopfront_instance;

/* A list of sentences, each with the operation that it is about. */
typedef struct shopfront_notes shopfront_notes;

/* One whole schedule of one instance: each operation's machine, times, setup and resources. It may lack operations
 * and break rules until it is checked. */
typedef struct shopfront_plan shopfront_plan;

/* Trials that find the earliest end for an order that makes no other job later, and earlier ones with what each costs.
 * A job is later if it ends after both its due date and its end in the book's plan. */
typedef struct shopfront_quote shopfront_quote;

/* A few searches, the trials, that try changes at a plan's bottleneck. What they save is found, not proven. */
typedef struct shopfront_remedies shopfront_remedies;

/* The time of a replanning, what the shop has reported by then, and what is to be frozen. */
typedef struct shopfront_replanning shopfront_replanning;

/* The detail of a refusal. A call that succeeds leaves it as it was. This struct never grows. */
typedef struct shopfront_error {
    /* What the call returned. */
    int32_t status;
    /* The place and the cause, in one line that is safe to print. If it does not fit, it ends in "...". */
    char message[SHOPFRONT_MESSAGE_CAPACITY];
} shopfront_error;

/* The ticks from `start` up to, but not including, `end`. This struct never grows. */
typedef struct shopfront_span {
    /* The first tick. */
    int64_t start;
    /* The tick after the last. */
    int64_t end;
} shopfront_span;

/* A machine that can do an operation. This struct never grows. */
typedef struct shopfront_choice {
    /* The machine's index. */
    uint32_t machine;
    /* Always 0. */
    uint32_t reserved;
    /* The open ticks that the operation takes there. */
    int64_t duration;
} shopfront_choice;

/* Where and when one operation runs. A schedule is an array with one placement for each operation; those that tie
 * in time on one machine are listed in the order they run. This struct never grows. */
typedef struct shopfront_placement {
    /* The operation's index among those of all jobs. */
    uint32_t operation;
    /* The operation's job. The library fills this in, and never reads it. */
    uint32_t job;
    /* The operation's position in its job, from 0. The library fills this in, and never reads it. */
    uint32_t step;
    /* The machine that does it. */
    uint32_t machine;
    /* When work begins. A setup comes before this. */
    int64_t start;
    /* When work ends, pauses included. */
    int64_t end;
} shopfront_placement;

/* Operations that start and end together on a machine with a batch. This struct never grows. */
typedef struct shopfront_load {
    /* The machine that it is in. */
    uint32_t machine;
    /* The number of its operations. */
    uint32_t member_count;
    /* When it begins. */
    int64_t start;
    /* When it ends. */
    int64_t end;
    /* The sum of its members' sizes. */
    int64_t size;
    /* The size that its machine holds. */
    int64_t capacity;
} shopfront_load;

/* An operation that was lifted out of its old queue and put elsewhere. This struct never grows. */
typedef struct shopfront_move {
    /* The operation. */
    uint32_t operation;
    /* Whether the instance still has the machine that was to do it. */
    int32_t has_old_machine;
    /* That machine. */
    uint32_t old_machine;
    /* The machine that does it now. */
    uint32_t machine;
    /* When it was to start. */
    int64_t old_start;
    /* When it starts now. */
    int64_t start;
    /* When it ends now. */
    int64_t end;
} shopfront_move;

/* A job that an offer makes later. This struct never grows. */
typedef struct shopfront_delay {
    /* The job's index in the instance that has the order. */
    uint32_t job;
    /* Always 0. */
    uint32_t reserved;
    /* By how much it ends after both its due date and its end in the book's plan. */
    int64_t ticks;
} shopfront_delay;

/* ==== Shops, transfers and time units ============================================================================= */

/* One operation a job, on identical or unrelated machines. */
#define SHOPFRONT_SHOP_PARALLEL 1

/* One machine a step, one machine order for all jobs, and one job order on all machines. */
#define SHOPFRONT_SHOP_FLOW 2

/* Stages of parallel machines in one order. Jobs may pass each other. */
#define SHOPFRONT_SHOP_HYBRID_FLOW 3

/* Any routes. */
#define SHOPFRONT_SHOP_JOB 4

/* A job may wait between the machines of a flow shop. This is the default. */
#define SHOPFRONT_TRANSFER_BUFFERED 0

/* Each step but the first free one starts the moment it is ready. */
#define SHOPFRONT_TRANSFER_NO_WAIT 1

/* A job holds its machine until it leaves for the next. */
#define SHOPFRONT_TRANSFER_BLOCKING 2

/* Times are shown in seconds. A unit's number is its length in seconds. */
#define SHOPFRONT_UNIT_SECOND 1

/* Times are shown in minutes. */
#define SHOPFRONT_UNIT_MINUTE 60

/* Times are shown in hours. */
#define SHOPFRONT_UNIT_HOUR 3600

/* Times are shown in days. */
#define SHOPFRONT_UNIT_DAY 86400

/* A shop's word in files, such as "hybrid-flow", or "unknown". The text is static. */
const char *SHOPFRONT_CALL shopfront_shop_name(int32_t shop);

/* ==== Building an instance ======================================================================================== */

/* Makes a builder with no machines and no jobs. */
int32_t SHOPFRONT_CALL shopfront_builder_new(shopfront_builder **builder, shopfront_error *error);

/* Makes a builder that holds an instance, with the same indexes, to be changed and built again. */
int32_t SHOPFRONT_CALL shopfront_builder_from_instance(
    const shopfront_instance *instance, shopfront_builder **builder, shopfront_error *error);

/* Frees a builder. */
void SHOPFRONT_CALL shopfront_builder_free(shopfront_builder *builder);

/* Asks for a SHOPFRONT_SHOP_, instead of the first that fits the routes. */
int32_t SHOPFRONT_CALL shopfront_builder_set_shop(shopfront_builder *builder, int32_t shop, shopfront_error *error);

/* Sets how jobs move between the machines of a flow shop: a SHOPFRONT_TRANSFER_. */
int32_t SHOPFRONT_CALL shopfront_builder_set_transfer(
    shopfront_builder *builder, int32_t transfer, shopfront_error *error);

/* Sets the time from which the plan may change. It is 0 by default. */
int32_t SHOPFRONT_CALL shopfront_builder_set_now(shopfront_builder *builder, int64_t now, shopfront_error *error);

/* Says that `ticks_per_unit` ticks make one SHOPFRONT_UNIT_. This serves only to show times. */
int32_t SHOPFRONT_CALL shopfront_builder_set_time_unit(
    shopfront_builder *builder, int32_t unit, int64_t ticks_per_unit, shopfront_error *error);

/* Sets the plant's wall-clock time at tick 0, in seconds since 1970-01-01T00:00 on the same clock. This serves
 * only to show times. */
int32_t SHOPFRONT_CALL shopfront_builder_set_origin(
    shopfront_builder *builder, int64_t seconds, shopfront_error *error);

/* Adds a machine that is always open and needs no setups. `machine`, which may be NULL, gets its index. */
int32_t SHOPFRONT_CALL shopfront_builder_add_machine(
    shopfront_builder *builder, const char *name, uint32_t *machine, shopfront_error *error);

/* Opens a machine only in the `open` spans of each `period`, counted from tick 0. Spans may overlap and come in
 * any order. Each starts inside the period, and may run past its end. */
int32_t SHOPFRONT_CALL shopfront_builder_set_shifts(
    shopfront_builder *builder, uint32_t machine, int64_t period, const shopfront_span *open, uint32_t count,
    shopfront_error *error);

/* Closes a machine for [start, end). Spans may overlap and come in any order. */
int32_t SHOPFRONT_CALL shopfront_builder_add_downtime(
    shopfront_builder *builder, uint32_t machine, int64_t start, int64_t end, shopfront_error *error);

/* Sets the open ticks that a machine needs to change from one family to another. A change not set costs 0. */
int32_t SHOPFRONT_CALL shopfront_builder_set_setup(
    shopfront_builder *builder, uint32_t machine, const char *from, const char *to, int64_t duration,
    shopfront_error *error);

/* Sets the time before which a machine does no free work and no setup. */
int32_t SHOPFRONT_CALL shopfront_builder_set_ready(
    shopfront_builder *builder, uint32_t machine, int64_t ready, shopfront_error *error);

/* Sets the family that a machine is set up for when its free work begins. */
int32_t SHOPFRONT_CALL shopfront_builder_set_initial_family(
    shopfront_builder *builder, uint32_t machine, const char *family, shopfront_error *error);

/* Adds a job with release 0, weight 1 and no due date. `job`, which may be NULL, gets its index. */
int32_t SHOPFRONT_CALL shopfront_builder_add_job(
    shopfront_builder *builder, const char *name, uint32_t *job, shopfront_error *error);

/* Sets the time before which a job cannot start. */
int32_t SHOPFRONT_CALL shopfront_builder_set_release(
    shopfront_builder *builder, uint32_t job, int64_t release, shopfront_error *error);

/* Sets the time by which a job should be complete. */
int32_t SHOPFRONT_CALL shopfront_builder_set_due(
    shopfront_builder *builder, uint32_t job, int64_t due, shopfront_error *error);

/* Sets a job's weight in the weighted objectives. */
int32_t SHOPFRONT_CALL shopfront_builder_set_weight(
    shopfront_builder *builder, uint32_t job, int64_t weight, shopfront_error *error);

/* Says whose job this is, for objectives written NAME@AGENT. */
int32_t SHOPFRONT_CALL shopfront_builder_set_agent(
    shopfront_builder *builder, uint32_t job, const char *agent, shopfront_error *error);

/* Sets the setup family of a job's operations, except those that have their own. */
int32_t SHOPFRONT_CALL shopfront_builder_set_job_family(
    shopfront_builder *builder, uint32_t job, const char *family, shopfront_error *error);

/* Adds a job's next step. It runs on some `machines[i]`, and takes `durations[i]` there. `operation`, which may
 * be NULL, gets its index among the operations of all jobs. */
int32_t SHOPFRONT_CALL shopfront_builder_add_operation(
    shopfront_builder *builder, uint32_t job, const uint32_t *machines, const int64_t *durations, uint32_t count,
    uint32_t *operation, shopfront_error *error);

/* Names an operation, for people to read. Names may repeat. */
int32_t SHOPFRONT_CALL shopfront_builder_set_operation_name(
    shopfront_builder *builder, uint32_t operation, const char *name, shopfront_error *error);

/* Gives an operation a setup family other than its job's. */
int32_t SHOPFRONT_CALL shopfront_builder_set_operation_family(
    shopfront_builder *builder, uint32_t operation, const char *family, shopfront_error *error);

/* Sets the least time between an operation's end and the start of the job's next one. */
int32_t SHOPFRONT_CALL shopfront_builder_set_lag(
    shopfront_builder *builder, uint32_t operation, int64_t lag, shopfront_error *error);

/* Says whether an operation may pause while its machine is closed. By default it may. */
int32_t SHOPFRONT_CALL shopfront_builder_set_pausable(
    shopfront_builder *builder, uint32_t operation, int32_t pausable, shopfront_error *error);

/* Marks an operation as begun on `machine` at `start`, which is not after now. With `end` NULL it works off its
 * duration. Fixed operations are the first steps of their job. */
int32_t SHOPFRONT_CALL shopfront_builder_set_fixed(
    shopfront_builder *builder, uint32_t operation, uint32_t machine, int64_t start, const int64_t *end,
    shopfront_error *error);

/* Finds a machine by its name. */
int32_t SHOPFRONT_CALL shopfront_builder_find_machine(
    const shopfront_builder *builder, const char *name, uint32_t *machine);

/* Finds a job by its name. */
int32_t SHOPFRONT_CALL shopfront_builder_find_job(const shopfront_builder *builder, const char *name, uint32_t *job);

/* Validates the whole and makes an instance of it. The builder can go on being used. */
int32_t SHOPFRONT_CALL shopfront_instance_new(
    const shopfront_builder *builder, shopfront_instance **instance, shopfront_error *error);

/* ==== Building dates, assemblies and resources ==================================================================== */

/* Opens a machine for [start, end) beyond its shifts. Downtime wins over both. */
int32_t SHOPFRONT_CALL shopfront_builder_add_overtime(
    shopfront_builder *builder, uint32_t machine, int64_t start, int64_t end, shopfront_error *error);

/* Sets what a tick of a machine's work or setup costs. It is 1 by default. */
int32_t SHOPFRONT_CALL shopfront_builder_set_rate(
    shopfront_builder *builder, uint32_t machine, int64_t rate, shopfront_error *error);

/* Sets the latest end of a job's last operation. A schedule that misses it is valid, but has an overrun. */
int32_t SHOPFRONT_CALL shopfront_builder_set_deadline(
    shopfront_builder *builder, uint32_t job, int64_t deadline, shopfront_error *error);

/* The same for one operation. */
int32_t SHOPFRONT_CALL shopfront_builder_set_operation_deadline(
    shopfront_builder *builder, uint32_t operation, int64_t deadline, shopfront_error *error);

/* Sets an operation's own earliest start, such as the day on which its material arrives. */
int32_t SHOPFRONT_CALL shopfront_builder_set_operation_release(
    shopfront_builder *builder, uint32_t operation, int64_t release, shopfront_error *error);

/* Makes an operation wait until another job is complete and the lag of that job's last operation has passed. A
 * circle is refused by shopfront_instance_new(). */
int32_t SHOPFRONT_CALL shopfront_builder_add_after(
    shopfront_builder *builder, uint32_t operation, uint32_t job, shopfront_error *error);

/* Adds an operator, a crew or a tool that is always open and has a capacity of 1. `resource`, which may be NULL,
 * gets its index. An instance holds up to 4,096. */
int32_t SHOPFRONT_CALL shopfront_builder_add_resource(
    shopfront_builder *builder, const char *name, uint32_t *resource, shopfront_error *error);

/* Finds a resource by its name. */
int32_t SHOPFRONT_CALL shopfront_builder_find_resource(
    const shopfront_builder *builder, const char *name, uint32_t *resource);

/* Sets how much of a resource can be held at once. */
int32_t SHOPFRONT_CALL shopfront_builder_set_capacity(
    shopfront_builder *builder, uint32_t resource, int64_t capacity, shopfront_error *error);

/* Like shopfront_builder_set_shifts(), for a resource. */
int32_t SHOPFRONT_CALL shopfront_builder_set_resource_shifts(
    shopfront_builder *builder, uint32_t resource, int64_t period, const shopfront_span *open, uint32_t count,
    shopfront_error *error);

/* Like shopfront_builder_add_overtime(), for a resource. */
int32_t SHOPFRONT_CALL shopfront_builder_add_resource_overtime(
    shopfront_builder *builder, uint32_t resource, int64_t start, int64_t end, shopfront_error *error);

/* Like shopfront_builder_add_downtime(), for a resource. */
int32_t SHOPFRONT_CALL shopfront_builder_add_resource_downtime(
    shopfront_builder *builder, uint32_t resource, int64_t start, int64_t end, shopfront_error *error);

/* Makes every operation on a machine hold `amount` of one of the up to 256 resources in `from`. It then works only
 * while that resource is open. An operation has up to 8 needs: its machine's, and then its own. */
int32_t SHOPFRONT_CALL shopfront_builder_add_machine_need(
    shopfront_builder *builder, uint32_t machine, const uint32_t *from, uint32_t count, int64_t amount,
    shopfront_error *error);

/* The same for every setup on a machine. */
int32_t SHOPFRONT_CALL shopfront_builder_add_setup_need(
    shopfront_builder *builder, uint32_t machine, const uint32_t *from, uint32_t count, int64_t amount,
    shopfront_error *error);

/* The same for one operation. */
int32_t SHOPFRONT_CALL shopfront_builder_add_operation_need(
    shopfront_builder *builder, uint32_t operation, const uint32_t *from, uint32_t count, int64_t amount,
    shopfront_error *error);

/* Says what a fixed operation holds: a resource for each of its needs, or none at all. */
int32_t SHOPFRONT_CALL shopfront_builder_set_fixed_resources(
    shopfront_builder *builder, uint32_t operation, const uint32_t *resources, uint32_t count, shopfront_error *error);

/* ==== Building processes ========================================================================================== */

/* Makes an operation hand its pieces on in equal lots, so that the next step can overlap it. The default is 1, and on
 * a job's last step it means nothing. A flow shop takes no call of this section. */
int32_t SHOPFRONT_CALL shopfront_builder_set_lots(
    shopfront_builder *builder, uint32_t operation, int64_t lots, shopfront_error *error);

/* Sets how long after an operation's end and its lag the next step is to start at the latest. A schedule that waits
 * longer is valid, but has an overrun. */
int32_t SHOPFRONT_CALL shopfront_builder_set_max_wait(
    shopfront_builder *builder, uint32_t operation, int64_t max_wait, shopfront_error *error);

/* Says whether a machine does any number of operations at once, as a subcontractor does. Such a machine takes no
 * setups, forbidden changeovers or loads. */
int32_t SHOPFRONT_CALL shopfront_builder_set_unlimited(
    shopfront_builder *builder, uint32_t machine, int32_t unlimited, shopfront_error *error);

/* Makes a machine work in loads, as an oven does: operations of one family that start and end together, and whose
 * sizes add up to at most `batch`. A step that it can do takes no needs and no lots, and the step before no lots. */
int32_t SHOPFRONT_CALL shopfront_builder_set_batch(
    shopfront_builder *builder, uint32_t machine, int64_t batch, shopfront_error *error);

/* Sets the room that an operation takes in a load. It is 1 by default. */
int32_t SHOPFRONT_CALL shopfront_builder_set_size(
    shopfront_builder *builder, uint32_t operation, int64_t size, shopfront_error *error);

/* Says that on a machine the family `to` is not to follow `from` directly. Each time it does adds 1 to the overrun. */
int32_t SHOPFRONT_CALL shopfront_builder_add_forbidden(
    shopfront_builder *builder, uint32_t machine, const char *from, const char *to, shopfront_error *error);

/* ==== Reading an instance ========================================================================================= */

/* What holds for a whole instance. */
typedef struct shopfront_instance_info {
    /* Set this to the size of the struct before the call. */
    uint32_t struct_size;
    /* The number of machines. */
    uint32_t machine_count;
    /* The number of jobs. */
    uint32_t job_count;
    /* The number of operations of all jobs. */
    uint32_t operation_count;
    /* The SHOPFRONT_SHOP_ that was asked for, or else the first that fits the routes. */
    int32_t shop;
    /* A SHOPFRONT_TRANSFER_. */
    int32_t transfer;
    /* A SHOPFRONT_UNIT_, or 0 if none was set. */
    int32_t time_unit;
    /* Whether `origin` was set. */
    int32_t has_origin;
    /* The wall-clock time at tick 0, in seconds since 1970-01-01T00:00. */
    int64_t origin;
    /* How many ticks make one unit. */
    int64_t ticks_per_unit;
    /* The time from which the plan may change. */
    int64_t now;
} shopfront_instance_info;

/* A machine's figures. */
typedef struct shopfront_machine_info {
    /* Set this to the size of the struct before the call. */
    uint32_t struct_size;
    /* The number of open spans in each period. */
    uint32_t shift_count;
    /* The number of spans of downtime. */
    uint32_t downtime_count;
    /* The number of changes of family that were given a duration. */
    uint32_t setup_count;
    /* Whether it has shifts. Without them it is open whenever it is not down. */
    int32_t has_shifts;
    /* Whether `ready` was set. */
    int32_t has_ready;
    /* The ticks after which its shifts repeat. */
    int64_t shift_period;
    /* The time before which it does no free work. */
    int64_t ready;
} shopfront_machine_info;

/* A job's figures. */
typedef struct shopfront_job_info {
    /* Set this to the size of the struct before the call. */
    uint32_t struct_size;
    /* The number of its steps. */
    uint32_t operation_count;
    /* How many of them, from the first on, are fixed. */
    uint32_t fixed_count;
    /* Whether `due` was set. */
    int32_t has_due;
    /* The time by which it should be complete. */
    int64_t due;
    /* The time before which it cannot start. */
    int64_t release;
    /* Its weight in the weighted objectives. */
    int64_t weight;
} shopfront_job_info;

/* An operation's figures. */
typedef struct shopfront_operation_info {
    /* Set this to the size of the struct before the call. */
    uint32_t struct_size;
    /* The job that it belongs to. */
    uint32_t job;
    /* Its position in the job, from 0. */
    uint32_t step;
    /* The number of machines that can do it. */
    uint32_t choice_count;
    /* Whether it may pause while its machine is closed. */
    int32_t pausable;
    /* Whether it has begun, on `fixed_machine` at `fixed_start`. */
    int32_t is_fixed;
    /* Whether `fixed_end` was set. */
    int32_t has_fixed_end;
    /* The machine that it has begun on. */
    uint32_t fixed_machine;
    /* When it began. */
    int64_t fixed_start;
    /* When it ended or will end. */
    int64_t fixed_end;
    /* The least time between its end and the start of the job's next operation. */
    int64_t lag;
} shopfront_operation_info;

/* Frees an instance. */
void SHOPFRONT_CALL shopfront_instance_free(shopfront_instance *instance);

/* Reads what holds for the whole instance. */
int32_t SHOPFRONT_CALL shopfront_instance_describe(const shopfront_instance *instance, shopfront_instance_info *info);

/* Finds a machine by its name. */
int32_t SHOPFRONT_CALL shopfront_instance_find_machine(
    const shopfront_instance *instance, const char *name, uint32_t *machine);

/* Finds a job by its name. */
int32_t SHOPFRONT_CALL shopfront_instance_find_job(const shopfront_instance *instance, const char *name, uint32_t *job);

/* Reads a machine's figures. */
int32_t SHOPFRONT_CALL shopfront_instance_machine(
    const shopfront_instance *instance, uint32_t machine, shopfront_machine_info *info);

/* Reads a machine's name. */
int32_t SHOPFRONT_CALL shopfront_instance_machine_name(
    const shopfront_instance *instance, uint32_t machine, char *buffer, uint64_t capacity, uint64_t *size);

/* Reads a machine's initial family, or "" if it has none. */
int32_t SHOPFRONT_CALL shopfront_instance_machine_family(
    const shopfront_instance *instance, uint32_t machine, char *buffer, uint64_t capacity, uint64_t *size);

/* Reads the open spans of a machine's period, as they were given. */
int32_t SHOPFRONT_CALL shopfront_instance_machine_shifts(
    const shopfront_instance *instance, uint32_t machine, shopfront_span *spans, uint32_t capacity, uint32_t *count);

/* Reads a machine's downtime, as it was given. */
int32_t SHOPFRONT_CALL shopfront_instance_machine_downtime(
    const shopfront_instance *instance, uint32_t machine, shopfront_span *spans, uint32_t capacity, uint32_t *count);

/* Reads the family that one of a machine's setups changes from. */
int32_t SHOPFRONT_CALL shopfront_instance_setup_from(
    const shopfront_instance *instance, uint32_t machine, uint32_t setup, char *buffer, uint64_t capacity,
    uint64_t *size);

/* Reads the family that one of a machine's setups changes to. */
int32_t SHOPFRONT_CALL shopfront_instance_setup_to(
    const shopfront_instance *instance, uint32_t machine, uint32_t setup, char *buffer, uint64_t capacity,
    uint64_t *size);

/* Reads the open ticks that one of a machine's setups takes. */
int32_t SHOPFRONT_CALL shopfront_instance_setup_duration(
    const shopfront_instance *instance, uint32_t machine, uint32_t setup, int64_t *duration);

/* Reads a job's figures. */
int32_t SHOPFRONT_CALL shopfront_instance_job(
    const shopfront_instance *instance, uint32_t job, shopfront_job_info *info);

/* Reads a job's name. */
int32_t SHOPFRONT_CALL shopfront_instance_job_name(
    const shopfront_instance *instance, uint32_t job, char *buffer, uint64_t capacity, uint64_t *size);

/* Reads a job's agent, or "" if it has none. */
int32_t SHOPFRONT_CALL shopfront_instance_job_agent(
    const shopfront_instance *instance, uint32_t job, char *buffer, uint64_t capacity, uint64_t *size);

/* Reads a job's family, or "" if it has none. */
int32_t SHOPFRONT_CALL shopfront_instance_job_family(
    const shopfront_instance *instance, uint32_t job, char *buffer, uint64_t capacity, uint64_t *size);

/* Reads the indexes of a job's operations, in the order they are done. */
int32_t SHOPFRONT_CALL shopfront_instance_job_operations(
    const shopfront_instance *instance, uint32_t job, uint32_t *operations, uint32_t capacity, uint32_t *count);

/* Reads an operation's figures. */
int32_t SHOPFRONT_CALL shopfront_instance_operation(
    const shopfront_instance *instance, uint32_t operation, shopfront_operation_info *info);

/* Reads an operation's name, or "" if it has none. */
int32_t SHOPFRONT_CALL shopfront_instance_operation_name(
    const shopfront_instance *instance, uint32_t operation, char *buffer, uint64_t capacity, uint64_t *size);

/* Reads an operation's family: its own, or else its job's, or else "". */
int32_t SHOPFRONT_CALL shopfront_instance_operation_family(
    const shopfront_instance *instance, uint32_t operation, char *buffer, uint64_t capacity, uint64_t *size);

/* Reads the machines that can do an operation, each with its duration there. */
int32_t SHOPFRONT_CALL shopfront_instance_operation_choices(
    const shopfront_instance *instance, uint32_t operation, shopfront_choice *choices, uint32_t capacity,
    uint32_t *count);

/* ==== Reading dates, assemblies and resources ===================================================================== */

/* What a whole instance has of these. */
typedef struct shopfront_instance_terms {
    /* Set this to the size of the struct before the call. */
    uint32_t struct_size;
    /* The number of resources. */
    uint32_t resource_count;
    /* Whether any work needs one. The calls that take or give bare placements are then SHOPFRONT_UNSUPPORTED. */
    int32_t needs_resources;
} shopfront_instance_terms;

/* A machine's overtime, needs and rate. */
typedef struct shopfront_machine_terms {
    /* Set this to the size of the struct before the call. */
    uint32_t struct_size;
    /* The number of spans of overtime. */
    uint32_t overtime_count;
    /* The number of needs of every operation on it. */
    uint32_t need_count;
    /* The number of needs of every setup on it. */
    uint32_t setup_need_count;
    /* What a tick of its work or setup costs. */
    int64_t rate;
} shopfront_machine_terms;

/* A job's deadline. */
typedef struct shopfront_job_terms {
    /* Set this to the size of the struct before the call. */
    uint32_t struct_size;
    /* Whether `deadline` was set. */
    int32_t has_deadline;
    /* The latest end of its last operation. */
    int64_t deadline;
} shopfront_job_terms;

/* An operation's own dates, parts and needs. */
typedef struct shopfront_operation_terms {
    /* Set this to the size of the struct before the call. */
    uint32_t struct_size;
    /* The number of jobs that it waits for. */
    uint32_t after_count;
    /* The number of its needs, besides its machine's. */
    uint32_t need_count;
    /* The number of resources that it holds as fixed work. */
    uint32_t fixed_resource_count;
    /* Whether `release` was set. */
    int32_t has_release;
    /* Whether `deadline` was set. */
    int32_t has_deadline;
    /* Its own earliest start. */
    int64_t release;
    /* Its own latest end. */
    int64_t deadline;
} shopfront_operation_terms;

/* A resource's figures. */
typedef struct shopfront_resource_info {
    /* Set this to the size of the struct before the call. */
    uint32_t struct_size;
    /* The number of open spans in each period. */
    uint32_t shift_count;
    /* The number of spans of overtime. */
    uint32_t overtime_count;
    /* The number of spans of downtime. */
    uint32_t downtime_count;
    /* Whether it has shifts. Without them it is open whenever it is not down. */
    int32_t has_shifts;
    /* Always 0. */
    uint32_t reserved;
    /* The ticks after which its shifts repeat. */
    int64_t shift_period;
    /* How much of it can be held at once. */
    int64_t capacity;
} shopfront_resource_info;

/* Reads what the whole instance has of these. */
int32_t SHOPFRONT_CALL shopfront_instance_describe_terms(
    const shopfront_instance *instance, shopfront_instance_terms *terms);

/* Reads a machine's terms. */
int32_t SHOPFRONT_CALL shopfront_instance_machine_terms(
    const shopfront_instance *instance, uint32_t machine, shopfront_machine_terms *terms);

/* Reads a machine's overtime, as it was given. */
int32_t SHOPFRONT_CALL shopfront_instance_machine_overtime(
    const shopfront_instance *instance, uint32_t machine, shopfront_span *spans, uint32_t capacity, uint32_t *count);

/* Reads one of a machine's needs: the resources that can serve it and, unless that is NULL, its `amount`. */
int32_t SHOPFRONT_CALL shopfront_instance_machine_need(
    const shopfront_instance *instance, uint32_t machine, uint32_t need, int64_t *amount, uint32_t *from,
    uint32_t capacity, uint32_t *count);

/* The same for a need of a machine's setups. */
int32_t SHOPFRONT_CALL shopfront_instance_setup_need(
    const shopfront_instance *instance, uint32_t machine, uint32_t need, int64_t *amount, uint32_t *from,
    uint32_t capacity, uint32_t *count);

/* The same for one of an operation's own needs. */
int32_t SHOPFRONT_CALL shopfront_instance_operation_need(
    const shopfront_instance *instance, uint32_t operation, uint32_t need, int64_t *amount, uint32_t *from,
    uint32_t capacity, uint32_t *count);

/* Reads a job's terms. */
int32_t SHOPFRONT_CALL shopfront_instance_job_terms(
    const shopfront_instance *instance, uint32_t job, shopfront_job_terms *terms);

/* Reads an operation's terms. */
int32_t SHOPFRONT_CALL shopfront_instance_operation_terms(
    const shopfront_instance *instance, uint32_t operation, shopfront_operation_terms *terms);

/* Reads the jobs that an operation waits for. */
int32_t SHOPFRONT_CALL shopfront_instance_operation_after(
    const shopfront_instance *instance, uint32_t operation, uint32_t *jobs, uint32_t capacity, uint32_t *count);

/* Reads the resources that a fixed operation holds. */
int32_t SHOPFRONT_CALL shopfront_instance_fixed_resources(
    const shopfront_instance *instance, uint32_t operation, uint32_t *resources, uint32_t capacity, uint32_t *count);

/* Finds a resource by its name. */
int32_t SHOPFRONT_CALL shopfront_instance_find_resource(
    const shopfront_instance *instance, const char *name, uint32_t *resource);

/* Reads a resource's figures. */
int32_t SHOPFRONT_CALL shopfront_instance_resource(
    const shopfront_instance *instance, uint32_t resource, shopfront_resource_info *info);

/* Reads a resource's name. */
int32_t SHOPFRONT_CALL shopfront_instance_resource_name(
    const shopfront_instance *instance, uint32_t resource, char *buffer, uint64_t capacity, uint64_t *size);

/* Reads the open spans of a resource's period, as they were given. */
int32_t SHOPFRONT_CALL shopfront_instance_resource_shifts(
    const shopfront_instance *instance, uint32_t resource, shopfront_span *spans, uint32_t capacity, uint32_t *count);

/* Reads a resource's overtime, as it was given. */
int32_t SHOPFRONT_CALL shopfront_instance_resource_overtime(
    const shopfront_instance *instance, uint32_t resource, shopfront_span *spans, uint32_t capacity, uint32_t *count);

/* Reads a resource's downtime, as it was given. */
int32_t SHOPFRONT_CALL shopfront_instance_resource_downtime(
    const shopfront_instance *instance, uint32_t resource, shopfront_span *spans, uint32_t capacity, uint32_t *count);

/* ==== Reading processes =========================================================================================== */

/* How many operations a machine does at once, and which may not follow each other. */
typedef struct shopfront_machine_process {
    /* Set this to the size of the struct before the call. */
    uint32_t struct_size;
    /* Whether it does any number at once. */
    int32_t is_unlimited;
    /* The number of its forbidden changeovers. */
    uint32_t forbidden_count;
    /* Whether it works in loads. */
    int32_t has_batch;
    /* The most that the sizes in one load add up to. */
    int64_t batch;
} shopfront_machine_process;

/* An operation's lots, longest wait and size. */
typedef struct shopfront_operation_process {
    /* Set this to the size of the struct before the call. */
    uint32_t struct_size;
    /* Whether `max_wait` was set. */
    int32_t has_max_wait;
    /* How long after its end and its lag the next step is to start at the latest. */
    int64_t max_wait;
    /* In how many equal lots it hands its pieces on. */
    int64_t lots;
    /* The room that it takes in a load. */
    int64_t size;
} shopfront_operation_process;

/* Reads a machine's process. */
int32_t SHOPFRONT_CALL shopfront_instance_machine_process(
    const shopfront_instance *instance, uint32_t machine, shopfront_machine_process *process);

/* Reads the family before one of a machine's forbidden changeovers. */
int32_t SHOPFRONT_CALL shopfront_instance_forbidden_from(
    const shopfront_instance *instance, uint32_t machine, uint32_t changeover, char *buffer, uint64_t capacity,
    uint64_t *size);

/* Reads the family that is not to follow it. */
int32_t SHOPFRONT_CALL shopfront_instance_forbidden_to(
    const shopfront_instance *instance, uint32_t machine, uint32_t changeover, char *buffer, uint64_t capacity,
    uint64_t *size);

/* Reads an operation's process. */
int32_t SHOPFRONT_CALL shopfront_instance_operation_process(
    const shopfront_instance *instance, uint32_t operation, shopfront_operation_process *process);

/* ==== Ids and old places ========================================================================================== */

/* Where a free operation stood in the plan that was handed out. */
typedef struct shopfront_old_place {
    /* Set this to the size of the struct before the call. */
    uint32_t struct_size;
    /* Whether it has such a place. If not, all else is 0. */
    int32_t is_planned;
    /* Whether it keeps its machine, its resources and its turn there, and starts no earlier. */
    int32_t is_frozen;
    /* The machine that was to do it. */
    uint32_t machine;
    /* The number of resources that it had, or 0 if they are not known. */
    uint32_t resource_count;
    /* Always 0. */
    uint32_t reserved;
    /* When it was to start. */
    int64_t start;
} shopfront_old_place;

/* Gives an operation the text by which other systems know it, such as an ERP's operation number. With it a plan finds
 * the operation again after steps have been dropped or put in. No two steps of one job may have the same. */
int32_t SHOPFRONT_CALL shopfront_builder_set_external_id(
    shopfront_builder *builder, uint32_t operation, const char *id, shopfront_error *error);

/* Says where a free operation stood in the plan that was handed out, as shopfront_instance_replan_from() does for all.
 * The search starts from there, and the objective "moves" counts from it. Unless it is `frozen` it binds nothing. What
 * frozen work waits for must be fixed, or frozen and planned no later. */
int32_t SHOPFRONT_CALL shopfront_builder_set_planned(
    shopfront_builder *builder, uint32_t operation, uint32_t machine, int64_t start, int32_t frozen,
    shopfront_error *error);

/* Says what a planned operation held: a resource for each of its needs, or none at all. */
int32_t SHOPFRONT_CALL shopfront_builder_set_planned_resources(
    shopfront_builder *builder, uint32_t operation, const uint32_t *resources, uint32_t count, shopfront_error *error);

/* Reads an operation's id, or "" if it has none. */
int32_t SHOPFRONT_CALL shopfront_instance_external_id(
    const shopfront_instance *instance, uint32_t operation, char *buffer, uint64_t capacity, uint64_t *size);

/* Reads where an operation stood in the plan that was handed out. Fixed work has no such place. */
int32_t SHOPFRONT_CALL shopfront_instance_planned(
    const shopfront_instance *instance, uint32_t operation, shopfront_old_place *place);

/* Reads the resources that it held there. */
int32_t SHOPFRONT_CALL shopfront_instance_planned_resources(
    const shopfront_instance *instance, uint32_t operation, uint32_t *resources, uint32_t capacity, uint32_t *count);

/* ==== Schedules =================================================================================================== */

/* Checks a schedule against every rule. SHOPFRONT_INVALID_SCHEDULE comes with the first rule that it breaks.
 * Placements name no resources, so on an instance that needs some, every call that takes or gives a schedule is
 * SHOPFRONT_UNSUPPORTED; use a shopfront_plan. Do so too for a schedule that outlives its instance: placements go by
 * index, and indexes shift when an instance is built again. */
int32_t SHOPFRONT_CALL shopfront_instance_check(
    const shopfront_instance *instance, const shopfront_placement *schedule, uint32_t count, shopfront_error *error);

/* Checks a schedule, and gives its value on one objective, such as "tardiness" or "makespan@north". */
int32_t SHOPFRONT_CALL shopfront_instance_score(
    const shopfront_instance *instance, const shopfront_placement *schedule, uint32_t count, const char *objective,
    int64_t *value, shopfront_error *error);

/* Makes the instance at a later `now`, with all work fixed that `schedule` starts before then. Indexes stay the
 * same, and operations that the schedule lacks stay free. For a breakdown or new jobs, first change the instance
 * through shopfront_builder_from_instance(). Work that is hit by new downtime ends later, or is freed to be done
 * again if it may not pause.
 *
 * WARNING: placements go by index. If the instance was built again with a job or a step dropped or put in, or with
 * other ticks, the wrong work is fixed and nothing can tell. Keep a shopfront_plan, and use
 * shopfront_instance_replan_from(), which matches by name. */
int32_t SHOPFRONT_CALL shopfront_instance_replan(
    const shopfront_instance *instance, const shopfront_placement *schedule, uint32_t count, int64_t now,
    shopfront_instance **replanned, shopfront_error *error);

/* ==== Configuring a search ======================================================================================== */

/* Makes the default configuration: the algorithm "auto", seed 1, one thread, no limits, and makespan with tardiness
 * (or with flowtime, when no job has a due date). */
int32_t SHOPFRONT_CALL shopfront_config_new(shopfront_config **config, shopfront_error *error);

/* Frees a configuration. */
void SHOPFRONT_CALL shopfront_config_free(shopfront_config *config);

/* Sets the one to four values to minimise, from "makespan", "flowtime", "weighted-flowtime", "tardiness",
 * "weighted-tardiness", "max-tardiness", "tardy-jobs", "deviation", "setup-time", "cost", "max-workload" and "moves".
 * NAME@AGENT counts only that agent's jobs. */
int32_t SHOPFRONT_CALL shopfront_config_set_objectives(
    shopfront_config *config, const char *const *objectives, uint32_t count, shopfront_error *error);

/* Keeps only schedules whose `value`, named like an objective, is at most `most`. It replaces an earlier limit on
 * that value. Objectives and other limited values together number at most four. */
int32_t SHOPFRONT_CALL shopfront_config_set_limit(
    shopfront_config *config, const char *value, int64_t most, shopfront_error *error);

/* Chooses the algorithm. Choose it before setting its parameters: those of another algorithm are forgotten. */
int32_t SHOPFRONT_CALL shopfront_config_set_algorithm(
    shopfront_config *config, const char *name, shopfront_error *error);

/* Sets a parameter from its text, such as "threads" to "4". A real is written with a point in every locale. A bad
 * value is refused, never clamped. */
int32_t SHOPFRONT_CALL shopfront_config_set(
    shopfront_config *config, const char *name, const char *value, shopfront_error *error);

/* Sets a parameter to a whole number, such as "seed" to 7. */
int32_t SHOPFRONT_CALL shopfront_config_set_integer(
    shopfront_config *config, const char *name, uint64_t value, shopfront_error *error);

/* Reads a parameter's value, as the text that sets it. */
int32_t SHOPFRONT_CALL shopfront_config_get(
    const shopfront_config *config, const char *name, char *buffer, uint64_t capacity, uint64_t *size);

/* Reads the index of the chosen algorithm. */
int32_t SHOPFRONT_CALL shopfront_config_algorithm(const shopfront_config *config, uint32_t *algorithm);

/* ==== Listing algorithms and parameters =========================================================================== */

/* The name that sets a parameter. */
#define SHOPFRONT_PARAMETER_NAME 0

/* What it does, in a line. */
#define SHOPFRONT_PARAMETER_HELP 1

/* "integer", "real" or "choice". */
#define SHOPFRONT_PARAMETER_TYPE 2

/* Its value until it is set. */
#define SHOPFRONT_PARAMETER_DEFAULT 3

/* The least value of a number; "" for a choice. */
#define SHOPFRONT_PARAMETER_MIN 4

/* The greatest value of a number; "" for a choice. */
#define SHOPFRONT_PARAMETER_MAX 5

/* The words of a choice, with commas between them; "" for a number. */
#define SHOPFRONT_PARAMETER_CHOICES 6

/* An algorithm's figures. */
typedef struct shopfront_algorithm_info {
    /* Set this to the size of the struct before the call. */
    uint32_t struct_size;
    /* The shops that it runs on: bit (1 << shop) is set for each SHOPFRONT_SHOP_. */
    uint32_t shops;
    /* The number of its parameters. */
    uint32_t parameter_count;
    /* How many of them, from the first on, every algorithm has. */
    uint32_t common_count;
} shopfront_algorithm_info;

/* The number of algorithms in this build. Index 0 is "auto"; other indexes may differ between builds. */
uint32_t SHOPFRONT_CALL shopfront_algorithm_count(void);

/* Finds an algorithm by its name. */
int32_t SHOPFRONT_CALL shopfront_algorithm_find(const char *name, uint32_t *algorithm);

/* Reads an algorithm's figures. */
int32_t SHOPFRONT_CALL shopfront_algorithm_describe(uint32_t algorithm, shopfront_algorithm_info *info);

/* Reads an algorithm's name. */
int32_t SHOPFRONT_CALL shopfront_algorithm_name(uint32_t algorithm, char *buffer, uint64_t capacity, uint64_t *size);

/* Reads what an algorithm does, in a line. */
int32_t SHOPFRONT_CALL shopfront_algorithm_summary(uint32_t algorithm, char *buffer, uint64_t capacity, uint64_t *size);

/* Reads one `field`, a SHOPFRONT_PARAMETER_, of one of an algorithm's parameters. */
int32_t SHOPFRONT_CALL shopfront_algorithm_parameter(
    uint32_t algorithm, uint32_t parameter, int32_t field, char *buffer, uint64_t capacity, uint64_t *size);

/* ==== Searching =================================================================================================== */

/* The evaluations granted so far are spent. More may find a better front. */
#define SHOPFRONT_STEP_PAUSED 0

/* The algorithm has come to its end, or with "stop-when-proven" the front is proven. Further steps change nothing. */
#define SHOPFRONT_STEP_FINISHED 1

/* The step was cancelled. What was left of the grant is dropped, and stepping may go on. */
#define SHOPFRONT_STEP_CANCELLED 2

/* Figures of a search so far. */
typedef struct shopfront_statistics {
    /* Set this to the size of the struct before the call. */
    uint32_t struct_size;
    /* The number of points on the front. */
    uint32_t point_count;
    /* The number of values in each point. */
    uint32_t objective_count;
    /* The number of limits. */
    uint32_t limit_count;
    /* The most points that the front can hold. */
    uint32_t archive_capacity;
    /* Whether a point was ever dropped for lack of room. */
    int32_t archive_was_full;
    /* Whether the front meets the limits. Until it does, it holds the schedules that come nearest. */
    int32_t within_limits;
    /* Whether the algorithm has come to its end. */
    int32_t finished;
    /* The candidates scored. Granting this many to a like engine gives the same front. */
    uint64_t evaluations;
    /* The bytes that the engine took when it was created. */
    uint64_t memory;
} shopfront_statistics;

/* Finds the bytes that shopfront_engine_new() would take, without taking them. The instance's own memory, the
 * allocator's overhead and the stacks of further threads come on top. */
int32_t SHOPFRONT_CALL shopfront_engine_memory_needed(
    const shopfront_instance *instance, const shopfront_config *config, uint64_t *bytes, shopfront_error *error);

/* Makes an engine, and takes all the memory that it will need. With the parameter "threads" above 1, it starts the
 * further threads. */
int32_t SHOPFRONT_CALL shopfront_engine_new(
    const shopfront_instance *instance, const shopfront_config *config, shopfront_engine **engine,
    shopfront_error *error);

/* Joins the threads of an engine, and frees it. No call on it may be running, not even a cancel. */
void SHOPFRONT_CALL shopfront_engine_free(shopfront_engine *engine);

/* Grants `evaluations` more, and searches until all that were granted are spent. The search stops at most 1,024
 * evaluations a thread past that total. `outcome`, which may be NULL, gets a SHOPFRONT_STEP_. After the first step
 * the front has at least one point. */
int32_t SHOPFRONT_CALL shopfront_engine_step(shopfront_engine *engine, uint64_t evaluations, int32_t *outcome);

/* Ends the running step, or else the next one. It only sets a flag, so another thread, a signal handler or an
 * interrupt may call it at any time. */
int32_t SHOPFRONT_CALL shopfront_engine_cancel(shopfront_engine *engine);

/* Reads the figures of the search so far. */
int32_t SHOPFRONT_CALL shopfront_engine_statistics(const shopfront_engine *engine, shopfront_statistics *statistics);

/* Reads the vector level in use, as the parameter "simd" names it. */
int32_t SHOPFRONT_CALL shopfront_engine_simd(
    const shopfront_engine *engine, char *buffer, uint64_t capacity, uint64_t *size);

/* Reads an objective's name. */
int32_t SHOPFRONT_CALL shopfront_engine_objective(
    const shopfront_engine *engine, uint32_t objective, char *buffer, uint64_t capacity, uint64_t *size);

/* Reads the name of a limited value. Limits come in the order they were first set. */
int32_t SHOPFRONT_CALL shopfront_engine_limit_name(
    const shopfront_engine *engine, uint32_t limit, char *buffer, uint64_t capacity, uint64_t *size);

/* Reads the most that each limit allows. */
int32_t SHOPFRONT_CALL shopfront_engine_limits(
    const shopfront_engine *engine, int64_t *values, uint32_t capacity, uint32_t *count);

/* ==== Reading the front =========================================================================================== */

/* Reads a point's objective values. Points are sorted by their values, and none repeats or is dominated. A point's
 * index holds until the next step. */
int32_t SHOPFRONT_CALL shopfront_engine_point(
    const shopfront_engine *engine, uint32_t point, int64_t *values, uint32_t capacity, uint32_t *count);

/* Reads the values of all points, one point after the other. `capacity` and `count` are in values, not in points. */
int32_t SHOPFRONT_CALL shopfront_engine_front(
    const shopfront_engine *engine, int64_t *values, uint32_t capacity, uint32_t *count);

/* Finds the balanced point that the command marks, for a host that wants one schedule and has no rule of its own.
 * Before the first step there is none, and the status is SHOPFRONT_WRONG_STATE. */
int32_t SHOPFRONT_CALL shopfront_engine_knee(const shopfront_engine *engine, uint32_t *point);

/* Reads what each limited value is at a point. */
int32_t SHOPFRONT_CALL shopfront_engine_limited_values(
    const shopfront_engine *engine, uint32_t point, int64_t *values, uint32_t capacity, uint32_t *count);

/* Reads a point's schedule: fixed operations first, and each job's and each machine's operations in the order they
 * run. On an instance that needs resources it is SHOPFRONT_UNSUPPORTED; use shopfront_engine_plan(). Use that
 * also for a schedule that is to be kept: these indexes shift when the instance is built again. */
int32_t SHOPFRONT_CALL shopfront_engine_schedule(
    const shopfront_engine *engine, uint32_t point, shopfront_placement *schedule, uint32_t capacity, uint32_t *count);

/* Makes another handle to the instance that an engine solves. */
int32_t SHOPFRONT_CALL shopfront_instance_from_engine(
    const shopfront_engine *engine, shopfront_instance **instance, shopfront_error *error);

/* ==== Plans ======================================================================================================= */

/* Where a plan has an operation. */
typedef struct shopfront_planned_operation {
    /* Set this to the size of the struct before the call. */
    uint32_t struct_size;
    /* Whether the plan has it. If not, all else is 0. */
    int32_t is_placed;
    /* The machine that does it. */
    uint32_t machine;
    /* The number of resources that it holds. */
    uint32_t resource_count;
    /* Whether the plan gives a setup before it. */
    int32_t has_setup;
    /* The number of resources that the setup holds. */
    uint32_t setup_resource_count;
    /* When work begins. */
    int64_t start;
    /* When work ends, pauses included. */
    int64_t end;
    /* When the setup begins. */
    int64_t setup_start;
    /* When the setup ends, pauses included. */
    int64_t setup_end;
} shopfront_planned_operation;

/* How a job fares in a plan. */
typedef struct shopfront_planned_job {
    /* Set this to the size of the struct before the call. */
    uint32_t struct_size;
    /* Whether the plan has its last operation. */
    int32_t is_complete;
    /* When that ends. */
    int64_t completion;
    /* Its completion less its due date: negative if it is early, and 0 if it lacks either. */
    int64_t lateness;
    /* What its free operations add to the overrun, by missed deadlines, long waits and forbidden changeovers. */
    int64_t overrun;
} shopfront_planned_job;

/* Makes a plan that places nothing yet, with all the memory that a whole schedule of the instance needs. */
int32_t SHOPFRONT_CALL shopfront_plan_new(
    const shopfront_instance *instance, shopfront_plan **plan, shopfront_error *error);

/* Frees a plan. */
void SHOPFRONT_CALL shopfront_plan_free(shopfront_plan *plan);

/* Makes another handle to a plan's instance. */
int32_t SHOPFRONT_CALL shopfront_instance_from_plan(
    const shopfront_plan *plan, shopfront_instance **instance, shopfront_error *error);

/* Fills a plan with a point's schedule, without allocating. A plan that was made for another instance than the
 * engine's, even an equal one, is a SHOPFRONT_BAD_ARGUMENT. */
int32_t SHOPFRONT_CALL shopfront_engine_plan(const shopfront_engine *engine, uint32_t point, shopfront_plan *plan);

/* Takes all operations out of a plan. */
int32_t SHOPFRONT_CALL shopfront_plan_clear(shopfront_plan *plan);

/* Places an operation, with a resource for each need of its machine and then for each of its own. Operations that
 * tie in time on one machine run in the order in which they were first placed. Placing one again moves it, and
 * forgets its setup. */
int32_t SHOPFRONT_CALL shopfront_plan_place(
    shopfront_plan *plan, uint32_t operation, uint32_t machine, int64_t start, int64_t end, const uint32_t *resources,
    uint32_t count, shopfront_error *error);

/* Says when the setup before a placed operation is done, with a resource for each setup need of its machine. Only a
 * machine with setup needs must be told. */
int32_t SHOPFRONT_CALL shopfront_plan_place_setup(
    shopfront_plan *plan, uint32_t operation, int64_t start, int64_t end, const uint32_t *resources, uint32_t count,
    shopfront_error *error);

/* Reads the operations that are placed. From an engine, they come in the order of shopfront_engine_schedule(). */
int32_t SHOPFRONT_CALL shopfront_plan_placements(
    const shopfront_plan *plan, shopfront_placement *placements, uint32_t capacity, uint32_t *count);

/* Reads where a plan has an operation. */
int32_t SHOPFRONT_CALL shopfront_plan_operation(
    const shopfront_plan *plan, uint32_t operation, shopfront_planned_operation *info);

/* Reads the up to 8 resources that an operation holds, in the order of its needs. */
int32_t SHOPFRONT_CALL shopfront_plan_resources(
    const shopfront_plan *plan, uint32_t operation, uint32_t *resources, uint32_t capacity, uint32_t *count);

/* The same for the setup before an operation. */
int32_t SHOPFRONT_CALL shopfront_plan_setup_resources(
    const shopfront_plan *plan, uint32_t operation, uint32_t *resources, uint32_t capacity, uint32_t *count);

/* Reads how a job fares in a plan. */
int32_t SHOPFRONT_CALL shopfront_plan_job(const shopfront_plan *plan, uint32_t job, shopfront_planned_job *info);

/* Checks a plan against every rule. SHOPFRONT_INVALID_SCHEDULE comes with the first rule that it breaks. A missed
 * deadline, too long a wait or a forbidden changeover breaks none; shopfront_plan_breaches() lists those. */
int32_t SHOPFRONT_CALL shopfront_plan_check(const shopfront_plan *plan, shopfront_error *error);

/* Checks a plan, and gives its value on one objective, such as "tardiness" or "makespan@north". */
int32_t SHOPFRONT_CALL shopfront_plan_score(
    const shopfront_plan *plan, const char *objective, int64_t *value, shopfront_error *error);

/* Like shopfront_instance_replan(), for a plan. Work that has begun keeps its resources, and all other work of the
 * plan is planned there, for the objective "moves". The plan may be for an earlier instance, also one with other jobs,
 * steps or ticks: see shopfront_plan_matched_to(). */
int32_t SHOPFRONT_CALL shopfront_instance_replan_from(
    const shopfront_instance *instance, const shopfront_plan *plan, int64_t now, shopfront_instance **replanned,
    shopfront_error *error);

/* ==== Timing a plan =============================================================================================== */

/* Makes the plan in which `machines[i]` does `operations[i]`, each machine in the list's order and all as early as
 * the rules allow. Every free operation is listed once; fixed and frozen work may be left out. Resources and loads are
 * chosen as they fit best. Orders that wait for each other in a circle are refused, and the circle is named. */
int32_t SHOPFRONT_CALL shopfront_plan_from_queues(
    const shopfront_instance *instance, const uint32_t *machines, const uint32_t *operations, uint32_t count,
    shopfront_plan **plan, shopfront_error *error);

/* Like shopfront_plan_place(), for work that ends as soon as the calendars have given it its duration. */
int32_t SHOPFRONT_CALL shopfront_plan_place_from(
    shopfront_plan *plan, uint32_t operation, uint32_t machine, int64_t start, const uint32_t *resources,
    uint32_t count, shopfront_error *error);

/* Makes the operations of each load end together. Call it after the last shopfront_plan_place_from(). */
int32_t SHOPFRONT_CALL shopfront_plan_join_loads(shopfront_plan *plan, shopfront_error *error);

/* Starts the free work of a valid plan that is not frozen as late as it can. Machines, resources and the orders on
 * them stay. No job ends after the later of its present end and its due date less `spare` ticks, and one without a due
 * date keeps its end. No breach grows, nor the excess over any limit of `config`, which may be NULL. */
int32_t SHOPFRONT_CALL shopfront_plan_start_late(
    shopfront_plan *plan, int64_t spare, const shopfront_config *config, shopfront_error *error);

/* Reads the start that shopfront_plan_start_late() would give each operation, by its index. */
int32_t SHOPFRONT_CALL shopfront_plan_latest_starts(
    const shopfront_plan *plan, int64_t spare, const shopfront_config *config, int64_t *starts, uint32_t capacity,
    uint32_t *count, shopfront_error *error);

/* Finds the mean of the ticks from a job's first start to its completion. If the plan lacks either for some job, the
 * status is SHOPFRONT_INVALID_SCHEDULE. */
int32_t SHOPFRONT_CALL shopfront_plan_mean_time_in_shop(const shopfront_plan *plan, double *ticks);

/* Starts every plan of the front late, within the engine's limits, and filters and sorts the front again. Until the
 * next step, all calls that read the front give these plans and their values. Those that read a schedule then work it
 * out anew, and so allocate. */
int32_t SHOPFRONT_CALL shopfront_engine_start_late(shopfront_engine *engine, int64_t spare, shopfront_error *error);

/* ==== Loads ======================================================================================================= */

/* Checks a plan, and reads its loads in the order of their starts. The command numbers them so, from 1. */
int32_t SHOPFRONT_CALL shopfront_plan_loads(
    const shopfront_plan *plan, shopfront_load *loads, uint32_t capacity, uint32_t *count, shopfront_error *error);

/* Checks a plan, and reads the operations of all its loads, one load after the other. */
int32_t SHOPFRONT_CALL shopfront_plan_load_members(
    const shopfront_plan *plan, uint32_t *operations, uint32_t capacity, uint32_t *count, shopfront_error *error);

/* ==== Faults, breaches and notes ================================================================================== */

/* The plan breaks a rule. Later releases may add kinds of notes. */
#define SHOPFRONT_NOTE_FAULT 1

/* The operation ends after its deadline or its job's. */
#define SHOPFRONT_NOTE_DEADLINE 2

/* It starts later than the longest wait of the step before allows. */
#define SHOPFRONT_NOTE_WAIT 3

/* It follows a family that is forbidden ahead of its own. */
#define SHOPFRONT_NOTE_CHANGEOVER 4

/* Replanning has mended or assumed something that the planner should know. */
#define SHOPFRONT_NOTE_REPLANNING 5

/* What one note is about. */
typedef struct shopfront_note {
    /* Set this to the size of the struct before the call. */
    uint32_t struct_size;
    /* A SHOPFRONT_NOTE_. */
    int32_t kind;
    /* Whether it is about one operation. */
    int32_t has_operation;
    /* That operation. */
    uint32_t operation;
    /* What a breach adds to the overrun: the ticks beyond the limit, or 1 for a changeover. Otherwise 0. */
    int64_t amount;
} shopfront_note;

/* Lists every fault for which shopfront_plan_check() would refuse a plan. A valid plan has none. */
int32_t SHOPFRONT_CALL shopfront_plan_faults(
    const shopfront_plan *plan, shopfront_notes **notes, shopfront_error *error);

/* Checks a plan, and lists each missed deadline, each wait that is too long and each forbidden changeover, job by job.
 * Their amounts add up to its overrun. Names stand in these sentences as they were given. */
int32_t SHOPFRONT_CALL shopfront_plan_breaches(
    const shopfront_plan *plan, shopfront_notes **notes, shopfront_error *error);

/* Frees a list of notes. */
void SHOPFRONT_CALL shopfront_notes_free(shopfront_notes *notes);

/* Reads how many notes there are. */
int32_t SHOPFRONT_CALL shopfront_notes_count(const shopfront_notes *notes, uint32_t *count);

/* Reads what a note is about. */
int32_t SHOPFRONT_CALL shopfront_notes_note(const shopfront_notes *notes, uint32_t note, shopfront_note *info);

/* Reads a note's sentence. */
int32_t SHOPFRONT_CALL shopfront_notes_sentence(
    const shopfront_notes *notes, uint32_t note, char *buffer, uint64_t capacity, uint64_t *size);

/* ==== Replanning ================================================================================================== */

/* The report gives no status, and its times tell. */
#define SHOPFRONT_WORK_UNKNOWN 0

/* The operation has not begun, whatever the plan says. */
#define SHOPFRONT_WORK_NOT_STARTED 1

/* It has begun, and has not ended by now. */
#define SHOPFRONT_WORK_RUNNING 2

/* It has ended. */
#define SHOPFRONT_WORK_DONE 3

/* Makes a replanning at `now`, with no reports and nothing frozen. */
int32_t SHOPFRONT_CALL shopfront_replanning_new(int64_t now, shopfront_replanning **replanning, shopfront_error *error);

/* Frees a replanning. */
void SHOPFRONT_CALL shopfront_replanning_free(shopfront_replanning *replanning);

/* Freezes the work that was to start before `span` ticks after now. Left out are work on a machine that is down, work
 * that lacks its material or its people, and all that waits for such work or for a new step. */
int32_t SHOPFRONT_CALL shopfront_replanning_set_freeze(
    shopfront_replanning *replanning, int64_t span, shopfront_error *error);

/* Says whether the plan is a list kept by the shop. Its overlaps, and begun work on a machine outside its routing,
 * then get a note and are not refused. */
int32_t SHOPFRONT_CALL shopfront_replanning_set_lenient(shopfront_replanning *replanning, int32_t lenient);

/* Reports on an operation, by the indexes of the instance that will be replanned: a SHOPFRONT_WORK_, the machine, the
 * real start and end, and the open ticks of work that remain at now. Each pointer may be NULL. These are facts, and
 * the plan only fills the gaps. What a later report gives replaces what an earlier one gave. */
int32_t SHOPFRONT_CALL shopfront_replanning_report(
    shopfront_replanning *replanning, uint32_t operation, int32_t status, const uint32_t *machine, const int64_t *start,
    const int64_t *end, const int64_t *remaining, shopfront_error *error);

/* Like shopfront_instance_replan_from(), with the reports and the frozen span of a replanning. `plan` is NULL if there
 * is none to go by. `notes`, which may be NULL, gets what was taken in another way than it was given, job by job. */
int32_t SHOPFRONT_CALL shopfront_instance_replan_with(
    const shopfront_instance *instance, const shopfront_plan *plan, const shopfront_replanning *replanning,
    shopfront_instance **replanned, shopfront_notes **notes, shopfront_error *error);

/* Makes the same plant and shop without some jobs, such as cancelled orders. What waited for them no longer does. The
 * indexes of jobs and operations close up. */
int32_t SHOPFRONT_CALL shopfront_instance_without_jobs(
    const shopfront_instance *instance, const uint32_t *jobs, uint32_t count, shopfront_instance **smaller,
    shopfront_error *error);

/* Makes the same instance with `factor` ticks for each of its own, so that times between those can be told. */
int32_t SHOPFRONT_CALL shopfront_instance_refined(
    const shopfront_instance *instance, int64_t factor, shopfront_instance **refined, shopfront_error *error);

/* Makes a copy of a plan in the indexes and ticks of an instance, which may be a later version of its own. Jobs,
 * machines and resources are matched by name, and operations by id or else by step. Work that is gone is dropped, and
 * a machine or resource that is gone gets an index out of range. Calls that take an older plan do so themselves. */
int32_t SHOPFRONT_CALL shopfront_plan_matched_to(
    const shopfront_plan *plan, const shopfront_instance *instance, shopfront_plan **matched, shopfront_error *error);

/* ==== What has changed ============================================================================================ */

/* Checks a plan, and compares it with an `old` one, which may be for an earlier instance. If that is NULL, it is
 * compared with what its own instance has as planned, and a job whose last step has begun counts as unchanged. */
int32_t SHOPFRONT_CALL shopfront_plan_changes(
    const shopfront_plan *plan, const shopfront_plan *old, shopfront_changes **changes, shopfront_error *error);

/* Frees the changes. */
void SHOPFRONT_CALL shopfront_changes_free(shopfront_changes *changes);

/* Reads the fewest moves that turn the old queues into the new ones, by their new starts. There are as many as the
 * objective "moves" counts, so work that only waits longer is not among them. */
int32_t SHOPFRONT_CALL shopfront_changes_moves(
    const shopfront_changes *changes, shopfront_move *moves, uint32_t capacity, uint32_t *count);

/* Reads the jobs that were on time and are late. */
int32_t SHOPFRONT_CALL shopfront_changes_now_late(
    const shopfront_changes *changes, uint32_t *jobs, uint32_t capacity, uint32_t *count);

/* Reads the jobs that were late and are on time. */
int32_t SHOPFRONT_CALL shopfront_changes_now_on_time(
    const shopfront_changes *changes, uint32_t *jobs, uint32_t capacity, uint32_t *count);

/* ==== Warm starts ================================================================================================= */

/* Seeds the front with a schedule, before the first step; call it once for each schedule. Only the order and the
 * machines are taken: operations that it lacks are inserted, and the order is repaired where it breaks a rule. If
 * the schedule is valid as it stands, the front covers its point from the first step on. Placements go by index, and
 * indexes shift when an instance is built again; shopfront_engine_start_from_plan() matches by name. */
int32_t SHOPFRONT_CALL shopfront_engine_start_from(
    shopfront_engine *engine, const shopfront_placement *schedule, uint32_t count, shopfront_error *error);

/* The same for a schedule of an `earlier` instance. Jobs and machines are matched by name, and those that are gone
 * are dropped. Steps go by their position, and ticks are not converted. */
int32_t SHOPFRONT_CALL shopfront_engine_start_from_instance(
    shopfront_engine *engine, const shopfront_instance *earlier, const shopfront_placement *schedule, uint32_t count,
    shopfront_error *error);

/* The same for a plan, of the engine's instance or of an earlier one. */
int32_t SHOPFRONT_CALL shopfront_engine_start_from_plan(
    shopfront_engine *engine, const shopfront_plan *plan, shopfront_error *error);

/* The same for every schedule on the front of an `earlier` engine. If memory runs out part of the way, the
 * schedules taken so far stay. */
int32_t SHOPFRONT_CALL shopfront_engine_start_from_engine(
    shopfront_engine *engine, const shopfront_engine *earlier, shopfront_error *error);

/* ==== Lower bounds ================================================================================================ */

/* Whether it is worth waiting for a better front. */
typedef struct shopfront_convergence {
    /* Set this to the size of the struct before the call. */
    uint32_t struct_size;
    /* Whether the front is one point that meets the bounds, the limits and the deadlines: nothing is to gain. */
    int32_t proven;
    /* The evaluations by which the front had become what it is: at most 3% or a merge of the threads too many. */
    uint64_t improved_at;
} shopfront_convergence;

/* Reads for each objective a value that no schedule goes below. They rise as the search goes on. A build without the
 * feature "bounds" has none. */
int32_t SHOPFRONT_CALL shopfront_engine_bounds(
    const shopfront_engine *engine, int64_t *values, uint32_t capacity, uint32_t *count);

/* Reads whether the front is proven, and when it last improved. With the parameter "stop-when-proven" set to "yes", a
 * proven front finishes the search. */
int32_t SHOPFRONT_CALL shopfront_engine_convergence(const shopfront_engine *engine, shopfront_convergence *convergence);

/* ==== Why a job is late =========================================================================================== */

/* The job was worked on. Later releases may add causes. */
#define SHOPFRONT_CAUSE_WORK 1

/* It was there while its machine was set up for it. */
#define SHOPFRONT_CAUSE_SETUP 2

/* The lag after the step before was running. */
#define SHOPFRONT_CAUSE_LAG 3

/* The machine, or a resource that the work needs, was off shift or away. */
#define SHOPFRONT_CAUSE_CLOSED 4

/* The machine was down during its shifts. */
#define SHOPFRONT_CAUSE_DOWN 5

/* The machine had other work ahead of it, or was not ready. */
#define SHOPFRONT_CAUSE_MACHINE 6

/* Other work held a resource that it needed, or that the work ahead of it did. */
#define SHOPFRONT_CAUSE_RESOURCE 7

/* A job that it comes after was not there. */
#define SHOPFRONT_CAUSE_PART 8

/* The operation's own release had not come. */
#define SHOPFRONT_CAUSE_MATERIAL 9

/* Another job of its load was not there. */
#define SHOPFRONT_CAUSE_LOAD 10

/* It may not pause, and the open time that was left was too short. */
#define SHOPFRONT_CAUSE_STRETCH 11

/* Nothing was in its way: it is frozen, held for a later step or its due date, or was put there by hand. */
#define SHOPFRONT_CAUSE_HELD 12

/* It waited in open hours before the instance's now, when the plant's work is not all known. */
#define SHOPFRONT_CAUSE_PAST 13

/* What an explanation has on one job. */
typedef struct shopfront_explained_job {
    /* Set this to the size of the struct before the call. */
    uint32_t struct_size;
    /* The number of its shares. Their ticks add up to its completion less its release. */
    uint32_t share_count;
    /* Whether even `earliest_end` is after its due date. */
    int32_t is_late_alone;
    /* Always 0. */
    uint32_t reserved;
    /* A completion that no plan beats: that of the job alone in the plant with its parts, fixed and frozen work. */
    int64_t earliest_end;
} shopfront_explained_job;

/* The ticks that one step of a job spent on one cause. */
typedef struct shopfront_share {
    /* Set this to the size of the struct before the call. */
    uint32_t struct_size;
    /* A SHOPFRONT_CAUSE_. */
    int32_t cause;
    /* The step that ran, or was next. */
    uint32_t operation;
    /* A SHOPFRONT_ASSET_: the resource that was taken or closed, and otherwise the step's machine. */
    int32_t asset_kind;
    /* Its index. */
    uint32_t asset;
    /* Whether it waited for another job, as a part or for a load. */
    int32_t has_other;
    /* That job. */
    uint32_t other;
    /* Always 0. */
    uint32_t reserved;
    /* How long; at least 1. */
    int64_t ticks;
    /* None of the ticks is earlier. */
    int64_t start;
    /* All of the ticks are over by then. Those of other shares may lie among them. */
    int64_t end;
} shopfront_share;

/* Checks a plan, and explains it. */
int32_t SHOPFRONT_CALL shopfront_plan_explain(
    const shopfront_plan *plan, shopfront_explanation **explanation, shopfront_error *error);

/* Frees an explanation. */
void SHOPFRONT_CALL shopfront_explanation_free(shopfront_explanation *explanation);

/* Reads two lines on the whole plan: its late jobs, and its bottleneck. No line break ends a text of this section. */
int32_t SHOPFRONT_CALL shopfront_explanation_summary(
    const shopfront_explanation *explanation, char *buffer, uint64_t capacity, uint64_t *size);

/* Reads one line on what holds a job up the most, for its row in a table. */
int32_t SHOPFRONT_CALL shopfront_explanation_reason(
    const shopfront_explanation *explanation, uint32_t job, char *buffer, uint64_t capacity, uint64_t *size);

/* Reads a few lines on a job: when it ends, where its time goes, and its longest waits. */
int32_t SHOPFRONT_CALL shopfront_explanation_story(
    const shopfront_explanation *explanation, uint32_t job, char *buffer, uint64_t capacity, uint64_t *size);

/* Reads a job's figures. */
int32_t SHOPFRONT_CALL shopfront_explanation_job(
    const shopfront_explanation *explanation, uint32_t job, shopfront_explained_job *info);

/* Reads one of a job's shares. They come step by step; ticks in which two steps overlap count for the earlier one. */
int32_t SHOPFRONT_CALL shopfront_explanation_share(
    const shopfront_explanation *explanation, uint32_t job, uint32_t share, shopfront_share *info);

/* Reads a share in words, such as "waited 45 min for Kiln, behind Urn". */
int32_t SHOPFRONT_CALL shopfront_explanation_sentence(
    const shopfront_explanation *explanation, uint32_t job, uint32_t share, char *buffer, uint64_t capacity,
    uint64_t *size);

/* Reads the operations that held the machine or resource while a share waited for it, by their starts. */
int32_t SHOPFRONT_CALL shopfront_explanation_behind(
    const shopfront_explanation *explanation, uint32_t job, uint32_t share, uint32_t *operations, uint32_t capacity,
    uint32_t *count);

/* ==== Where the plant binds ======================================================================================= */

/* No asset. An asset is a machine or a resource, and is given by its kind and its index. */
#define SHOPFRONT_ASSET_NONE 0

/* A machine. */
#define SHOPFRONT_ASSET_MACHINE 1

/* A resource. */
#define SHOPFRONT_ASSET_RESOURCE 2

/* Some dozens of days or weeks at most, or up to twelve equal parts of a short plan or of one without a unit. */
#define SHOPFRONT_PERIOD_AUTO 0

/* From midnight to midnight. Without an origin, tick 0 is a midnight. */
#define SHOPFRONT_PERIOD_DAY 1

/* From Monday to Monday. Without an origin, a week begins at tick 0. */
#define SHOPFRONT_PERIOD_WEEK 2

/* What holds for a whole explanation. */
typedef struct shopfront_explanation_info {
    /* Set this to the size of the struct before the call. */
    uint32_t struct_size;
    /* The SHOPFRONT_ASSET_ that the most lateness passes through, or else that most delays the last job. */
    int32_t bottleneck_kind;
    /* Its index. */
    uint32_t bottleneck;
    /* Always 0. */
    uint32_t reserved;
    /* Where the plan's span begins: now, or when there is first work to do. */
    int64_t start;
    /* Where it ends: with the last work. */
    int64_t end;
} shopfront_explanation_info;

/* How an asset spends a span of time. A resource's ticks count once for each unit of its capacity. */
typedef struct shopfront_usage {
    /* Set this to the size of the struct before the call. */
    uint32_t struct_size;
    /* Always 0. */
    uint32_t reserved;
    /* The ticks in which work goes on. Operations that share a machine count once. */
    int64_t work;
    /* The ticks in which a setup goes on. */
    int64_t setups;
    /* The other ticks in which it is open. */
    int64_t idle;
    /* The ticks in which it is off shift or down. */
    int64_t closed;
} shopfront_usage;

/* Reads the bottleneck, and the span of time that the plan covers. */
int32_t SHOPFRONT_CALL shopfront_explanation_describe(
    const shopfront_explanation *explanation, shopfront_explanation_info *info);

/* Cuts the plan's span by a SHOPFRONT_PERIOD_. The first and the last period are cut to the span. */
int32_t SHOPFRONT_CALL shopfront_explanation_periods(
    const shopfront_explanation *explanation, int32_t period, shopfront_span *spans, uint32_t capacity, uint32_t *count,
    shopfront_error *error);

/* Reads how an asset spends [start, end), such as the plan's span or one of its periods. */
int32_t SHOPFRONT_CALL shopfront_explanation_usage(
    const shopfront_explanation *explanation, int32_t kind, uint32_t asset, int64_t start, int64_t end,
    shopfront_usage *usage, shopfront_error *error);

/* Reads the ticks of all jobs' tardiness that pass through an asset. */
int32_t SHOPFRONT_CALL shopfront_explanation_lateness(
    const shopfront_explanation *explanation, int32_t kind, uint32_t asset, int64_t *ticks);

/* ==== What would help ============================================================================================= */

/* The last working day's hours are worked again on the first day off, each week. Later releases may add changes. */
#define SHOPFRONT_CHANGE_EXTRA_SHIFT 1

/* Every working day goes on for two more hours. */
#define SHOPFRONT_CHANGE_OVERTIME 2

/* One more machine like this one. */
#define SHOPFRONT_CHANGE_MACHINE 3

/* One more of a resource. */
#define SHOPFRONT_CHANGE_RESOURCE 4

/* A job loses its due date, and is left out of both scores. */
#define SHOPFRONT_CHANGE_SLIP 5

/* How far the trials of remedies or of a quote have got. */
typedef struct shopfront_trials {
    /* Set this to the size of the struct before the call. */
    uint32_t struct_size;
    /* How many searches there are in all. */
    uint32_t trial_count;
    /* The number of remedies or offers so far. */
    uint32_t found_count;
    /* Always 0. */
    uint32_t reserved;
    /* The evaluations of each trial. The same effort gives the same answers, however the steps were sliced. */
    uint64_t effort;
    /* The evaluations that are behind. */
    uint64_t done;
    /* The evaluations of all trials. */
    uint64_t total;
} shopfront_trials;

/* One change, and how the plant does without it and with it after the same effort. */
typedef struct shopfront_remedy {
    /* Set this to the size of the struct before the call. */
    uint32_t struct_size;
    /* A SHOPFRONT_CHANGE_. */
    int32_t change;
    /* The SHOPFRONT_ASSET_ that is changed; none for the whole plant, and for a job that slips. */
    int32_t asset_kind;
    /* Its index. */
    uint32_t asset;
    /* Whether a job slips. */
    int32_t has_job;
    /* That job. */
    uint32_t job;
    /* How many jobs are late without the change. */
    uint32_t late_jobs_without;
    /* How many are with it. */
    uint32_t late_jobs_with;
    /* The open ticks that it adds within the plan's span, or by how many the job ends later than in the plan. */
    int64_t ticks;
    /* The objective's value without the change. */
    int64_t value_without;
    /* Its value with it. This may be no less, if the search found no use for the change. */
    int64_t value_with;
    /* The overrun without the change. */
    int64_t overrun_without;
    /* The overrun with it. */
    int64_t overrun_with;
} shopfront_remedy;

/* Checks a plan, and chooses the changes to try. Each trial gets `effort` evaluations of "auto", with the limits and
 * the common parameters of `config`. */
int32_t SHOPFRONT_CALL shopfront_remedies_new(
    const shopfront_plan *plan, const shopfront_config *config, uint64_t effort, shopfront_remedies **remedies,
    shopfront_error *error);

/* Frees the remedies, whether or not their trials are over. */
void SHOPFRONT_CALL shopfront_remedies_free(shopfront_remedies *remedies);

/* Searches for up to `evaluations` more, or to the end of one trial. `finished`, which may be NULL, gets whether all
 * trials are over. Unlike an engine's, these steps allocate. */
int32_t SHOPFRONT_CALL shopfront_remedies_step(
    shopfront_remedies *remedies, uint64_t evaluations, int32_t *finished, shopfront_error *error);

/* For a budget in time: makes each trial's effort the most that any has had so far. Begin with the greatest effort
 * that a uint64_t holds, step for one trial's share of the time, call this, and step on to the end. */
int32_t SHOPFRONT_CALL shopfront_remedies_settle_effort(shopfront_remedies *remedies);

/* Reads how far the trials have got. There are none if nothing holds the plan up. */
int32_t SHOPFRONT_CALL shopfront_remedies_trials(const shopfront_remedies *remedies, shopfront_trials *trials);

/* Reads the name of the objective that savings are measured in. It counts lateness if any job is late. */
int32_t SHOPFRONT_CALL shopfront_remedies_objective(
    const shopfront_remedies *remedies, char *buffer, uint64_t capacity, uint64_t *size);

/* Reads in words what the savings are measured against, and how far they can be trusted. */
int32_t SHOPFRONT_CALL shopfront_remedies_summary(
    const shopfront_remedies *remedies, char *buffer, uint64_t capacity, uint64_t *size);

/* Reads a remedy. Those that most lower the overrun come first, and then those that save the most. A remedy's index
 * holds until the next step. */
int32_t SHOPFRONT_CALL shopfront_remedies_remedy(
    const shopfront_remedies *remedies, uint32_t remedy, shopfront_remedy *info);

/* Reads a remedy's change alone, such as "One more machine like Kiln". */
int32_t SHOPFRONT_CALL shopfront_remedies_description(
    const shopfront_remedies *remedies, uint32_t remedy, char *buffer, uint64_t capacity, uint64_t *size);

/* Reads the change and what it saves, as a sentence. */
int32_t SHOPFRONT_CALL shopfront_remedies_sentence(
    const shopfront_remedies *remedies, uint32_t remedy, char *buffer, uint64_t capacity, uint64_t *size);

/* Makes a copy of a remedy's checked plan. It is for the changed instance, in which a further machine comes last. */
int32_t SHOPFRONT_CALL shopfront_plan_from_remedy(
    const shopfront_remedies *remedies, uint32_t remedy, shopfront_plan **plan, shopfront_error *error);

/* ==== Quoting an order ============================================================================================ */

/* A date for an order. It is found, not proven, but comes with a plan that keeps it. */
typedef struct shopfront_offer {
    /* Set this to the size of the struct before the call. */
    uint32_t struct_size;
    /* The number of jobs that it makes later. */
    uint32_t delay_count;
    /* When the order is complete. */
    int64_t end;
    /* The sum of the delays by the jobs' weights, of which none counts as less than 1. */
    int64_t cost;
    /* The overrun of its plan. */
    int64_t overrun;
} shopfront_offer;

/* Makes a quote for a `job` of an instance that also has the jobs of the plan `book`, by the same names. Other jobs
 * that the book lacks are held to their due dates. Each trial gets `effort` evaluations of "auto", with the common
 * parameters of `config`. */
int32_t SHOPFRONT_CALL shopfront_quote_new(
    const shopfront_plan *book, const shopfront_instance *instance, uint32_t job, const shopfront_config *config,
    uint64_t effort, shopfront_quote **quote, shopfront_error *error);

/* Frees a quote, whether or not its trials are over. */
void SHOPFRONT_CALL shopfront_quote_free(shopfront_quote *quote);

/* Like shopfront_remedies_step(), for a quote. */
int32_t SHOPFRONT_CALL shopfront_quote_step(
    shopfront_quote *quote, uint64_t evaluations, int32_t *finished, shopfront_error *error);

/* Like shopfront_remedies_settle_effort(), for a quote. */
int32_t SHOPFRONT_CALL shopfront_quote_settle_effort(shopfront_quote *quote);

/* Reads how far the trials have got. */
int32_t SHOPFRONT_CALL shopfront_quote_trials(const shopfront_quote *quote, shopfront_trials *trials);

/* Reads an end that no plan beats: that of the order alone in the plant. */
int32_t SHOPFRONT_CALL shopfront_quote_earliest_end(const shopfront_quote *quote, int64_t *end);

/* Reads one of up to six offers, the latest and cheapest first. Its index holds until the next step. The first has no
 * delays, unless the book's plan cannot be kept, a job of it waits for the order, or a lesser overrun comes first. */
int32_t SHOPFRONT_CALL shopfront_quote_offer(const shopfront_quote *quote, uint32_t offer, shopfront_offer *info);

/* Reads the jobs that an offer makes later, the longest delay first. */
int32_t SHOPFRONT_CALL shopfront_quote_delays(
    const shopfront_quote *quote, uint32_t offer, shopfront_delay *delays, uint32_t capacity, uint32_t *count);

/* Reads an offer as a sentence. */
int32_t SHOPFRONT_CALL shopfront_quote_sentence(
    const shopfront_quote *quote, uint32_t offer, char *buffer, uint64_t capacity, uint64_t *size);

/* Makes a copy of an offer's checked plan, for the instance that has the order. */
int32_t SHOPFRONT_CALL shopfront_plan_from_offer(
    const shopfront_quote *quote, uint32_t offer, shopfront_plan **plan, shopfront_error *error);

/* ==== JSON ======================================================================================================== */

/* Makes an instance from `length` bytes of "shopfront-instance/1" text. The bare-metal library answers all JSON
 * calls with SHOPFRONT_UNSUPPORTED. */
int32_t SHOPFRONT_CALL shopfront_instance_from_json(
    const char *text, uint64_t length, shopfront_instance **instance, shopfront_error *error);

/* Writes an instance as "shopfront-instance/1" text. */
int32_t SHOPFRONT_CALL shopfront_instance_to_json(
    const shopfront_instance *instance, char *buffer, uint64_t capacity, uint64_t *size, shopfront_error *error);

/* Writes the front and its schedules as "shopfront-result/1" text. Before the first step there is none, and
 * the status is SHOPFRONT_WRONG_STATE. */
int32_t SHOPFRONT_CALL shopfront_engine_to_json(
    const shopfront_engine *engine, char *buffer, uint64_t capacity, uint64_t *size);

/* Like shopfront_engine_start_from_engine(), for the schedules in `length` bytes of "shopfront-result/1" text. */
int32_t SHOPFRONT_CALL shopfront_engine_start_from_json(
    shopfront_engine *engine, const char *text, uint64_t length, shopfront_error *error);

/* Fills a plan with the schedule at index `point` in `length` bytes of "shopfront-result/1" text. The plan's instance
 * must have all the jobs, machines and resources that the text names. */
int32_t SHOPFRONT_CALL shopfront_plan_read_json(
    shopfront_plan *plan, const char *text, uint64_t length, uint32_t point, shopfront_error *error);

/* Writes a plan as "shopfront-result/1" text with one schedule and no values. */
int32_t SHOPFRONT_CALL shopfront_plan_to_json(
    const shopfront_plan *plan, char *buffer, uint64_t capacity, uint64_t *size);

/* ==== Hypervolume ================================================================================================= */

/* Finds the exact volume that points dominate below a `reference` point of `objective_count` values. `values` holds
 * `value_count` values, laid out as shopfront_engine_front() gives them. Points may repeat or be dominated; one that
 * is not below the reference on every objective adds nothing. */
int32_t SHOPFRONT_CALL shopfront_hypervolume(
    const int64_t *values, uint32_t value_count, const int64_t *reference, uint32_t objective_count, double *volume,
    shopfront_error *error);

/* ==== Memory on bare metal ======================================================================================== */

/* Hands the bare-metal library the one block that all its memory comes from. Until then, whatever allocates gives
 * SHOPFRONT_OUT_OF_MEMORY. The block may be replaced when all handles are freed. Calls that allocate or free take a
 * spin lock, so under a pre-emptive scheduler make them from one task. Other builds use malloc(), and answer
 * SHOPFRONT_UNSUPPORTED. */
int32_t SHOPFRONT_CALL shopfront_heap_init(void *block, uint64_t size);

/* Reads how many bytes of the block are in use, and the most that ever were. Either pointer may be NULL. */
int32_t SHOPFRONT_CALL shopfront_heap_usage(uint64_t *used, uint64_t *peak);

#ifdef __cplusplus
}
#endif

#endif /* SHOPFRONT_H */
