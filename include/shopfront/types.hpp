// The plain types. A part of shopfront.hpp.
// SPDX-License-Identifier: MIT OR Apache-2.0

#ifndef SHOPFRONT_TYPES_HPP
#define SHOPFRONT_TYPES_HPP

#include <stdexcept>
#include <string>
#include <vector>

#include "../shopfront.h"

namespace shopfront {

using Placement = shopfront_placement;
/// It goes by index, and indexes shift when an instance is built again. Keep a Plan, which is matched by name.
using Schedule = std::vector<Placement>;
using Span = shopfront_span;
using Statistics = shopfront_statistics;

enum class Shop : int32_t {
    Parallel = SHOPFRONT_SHOP_PARALLEL,
    Flow = SHOPFRONT_SHOP_FLOW,
    HybridFlow = SHOPFRONT_SHOP_HYBRID_FLOW,
    Job = SHOPFRONT_SHOP_JOB
};

enum class Transfer : int32_t {
    Buffered = SHOPFRONT_TRANSFER_BUFFERED,
    NoWait = SHOPFRONT_TRANSFER_NO_WAIT,
    Blocking = SHOPFRONT_TRANSFER_BLOCKING
};

enum class Unit : int32_t {
    Second = SHOPFRONT_UNIT_SECOND,
    Minute = SHOPFRONT_UNIT_MINUTE,
    Hour = SHOPFRONT_UNIT_HOUR,
    Day = SHOPFRONT_UNIT_DAY
};

enum class Step : int32_t {
    Paused = SHOPFRONT_STEP_PAUSED,
    Finished = SHOPFRONT_STEP_FINISHED,
    Cancelled = SHOPFRONT_STEP_CANCELLED
};

/// A machine that can do an operation, and the ticks it takes there.
struct Choice {
    uint32_t machine;
    int64_t duration;
};

/// An amount of one resource from a list.
struct Need {
    std::vector<uint32_t> from;
    int64_t amount;
};

/// A fault, a breach or a note of replanning. `kind` is a SHOPFRONT_NOTE_.
struct Note : shopfront_note {
    std::string sentence;
};

/// Operations that start and end together in an oven or a bath.
struct Load : shopfront_load {
    std::vector<uint32_t> members;
};

/// How a plan differs from an old one.
struct Changes {
    std::vector<shopfront_move> moves;
    std::vector<uint32_t> now_late;
    std::vector<uint32_t> now_on_time;
};

/// The operations that a machine does, in their order.
struct Queue {
    uint32_t machine;
    std::vector<uint32_t> operations;
};

/// A refused call. what() names the place and the cause.
class Error : public std::runtime_error {
public:
    Error(int32_t status, const char *message) : std::runtime_error(message), status_(status) {}
    int32_t status() const noexcept { return status_; }

private:
    int32_t status_;
};

/// Throws an Error unless the status is SHOPFRONT_OK.
inline void check(int32_t status) {
    if (status != SHOPFRONT_OK) throw Error(status, shopfront_status_text(status));
}

} // namespace shopfront

#endif // SHOPFRONT_TYPES_HPP
