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
