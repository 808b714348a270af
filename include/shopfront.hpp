// Shopfront for C++11: handles that free themselves, exceptions, and ranges over the front.
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// A method does what the C function of the same name does; shopfront.h is the manual. Objects move, and do not
// copy. get() gives the C handle, and check() turns any C call's status into an exception.

#ifndef SHOPFRONT_HPP
#define SHOPFRONT_HPP

#include <cstddef>
#include <iterator>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "shopfront.h"

namespace shopfront {

using Placement = shopfront_placement;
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

namespace detail {

template <class Call, class... Arguments> void attempt(Call call, Arguments... arguments) {
    shopfront_error error;
    if (call(arguments..., &error) != SHOPFRONT_OK) throw Error(error.status, error.message);
}

template <class T, class Call, class... Arguments> T made(Call call, Arguments... arguments) {
    T result = T();
    attempt(call, arguments..., &result);
    return result;
}

template <class T, class Call, class... Arguments> T found(Call call, Arguments... arguments) {
    T result = T();
    check(call(arguments..., &result));
    return result;
}

template <class T, class Call, class... Arguments> T record(Call call, Arguments... arguments) {
    T result = T();
    result.struct_size = sizeof result;
    check(call(arguments..., &result));
    return result;
}

template <class T, class Count = uint32_t, class Call, class... Arguments>
std::vector<T> items(Call call, Arguments... arguments) {
    Count count = 0;
    const int32_t status = call(arguments..., nullptr, 0, &count);
    if (status != SHOPFRONT_SHORT_BUFFER) check(status);
    std::vector<T> result(static_cast<std::size_t>(count));
    check(call(arguments..., result.data(), count, nullptr));
    return result;
}

template <class Call, class... Arguments> std::string text(Call call, Arguments... arguments) {
    return items<char, uint64_t>(call, arguments...).data();
}

inline const char *c_text(const std::string &text) {
    if (text.find('\0') != std::string::npos) throw Error(SHOPFRONT_BAD_ARGUMENT, "a name holds a NUL character");
    return text.c_str();
}

template <class T> uint32_t count(const std::vector<T> &items) {
    if (items.size() != static_cast<uint32_t>(items.size())) check(SHOPFRONT_TOO_LARGE);
    return static_cast<uint32_t>(items.size());
}

template <class Call, class... Arguments> Need need(Call call, Arguments... arguments) {
    Need result = Need();
    result.from = items<uint32_t>(call, arguments..., &result.amount);
    return result;
}

struct Free {
    void operator()(shopfront_builder *handle) const { shopfront_builder_free(handle); }
    void operator()(shopfront_instance *handle) const { shopfront_instance_free(handle); }
    void operator()(shopfront_config *handle) const { shopfront_config_free(handle); }
    void operator()(shopfront_engine *handle) const { shopfront_engine_free(handle); }
    void operator()(shopfront_plan *handle) const { shopfront_plan_free(handle); }
};

template <class T> class Handle {
public:
    T *get() const noexcept { return handle_.get(); }

protected:
    explicit Handle(T *handle) : handle_(handle) {}

private:
    std::unique_ptr<T, Free> handle_;
};

} // namespace detail

class Plan;

/// A plant's machines and jobs, validated.
class Instance : public detail::Handle<shopfront_instance> {
public:
    /// Takes over a C handle.
    explicit Instance(shopfront_instance *handle) : Handle(handle) {}

    static Instance from_json(const std::string &json) {
        return Instance(detail::made<shopfront_instance *>(shopfront_instance_from_json, json.data(), json.size()));
    }
    std::string to_json() const {
        const auto write = [this](char *buffer, uint64_t capacity, uint64_t *size) {
            return shopfront_instance_to_json(get(), buffer, capacity, size, nullptr);
        };
        return detail::text(write);
    }

    shopfront_instance_info describe() const {
        return detail::record<shopfront_instance_info>(shopfront_instance_describe, get());
    }
    shopfront_machine_info machine(uint32_t index) const {
        return detail::record<shopfront_machine_info>(shopfront_instance_machine, get(), index);
    }
    shopfront_job_info job(uint32_t index) const {
        return detail::record<shopfront_job_info>(shopfront_instance_job, get(), index);
    }
    shopfront_operation_info operation(uint32_t index) const {
        return detail::record<shopfront_operation_info>(shopfront_instance_operation, get(), index);
    }
    std::string machine_name(uint32_t index) const {
        return detail::text(shopfront_instance_machine_name, get(), index);
    }
    std::string job_name(uint32_t index) const { return detail::text(shopfront_instance_job_name, get(), index); }
    std::string operation_name(uint32_t index) const {
        return detail::text(shopfront_instance_operation_name, get(), index);
    }
    uint32_t find_machine(const std::string &name) const {
        return detail::found<uint32_t>(shopfront_instance_find_machine, get(), detail::c_text(name));
    }
    uint32_t find_job(const std::string &name) const {
        return detail::found<uint32_t>(shopfront_instance_find_job, get(), detail::c_text(name));
    }

    shopfront_instance_terms describe_terms() const {
        return detail::record<shopfront_instance_terms>(shopfront_instance_describe_terms, get());
    }
    shopfront_machine_terms machine_terms(uint32_t index) const {
        return detail::record<shopfront_machine_terms>(shopfront_instance_machine_terms, get(), index);
    }
    shopfront_job_terms job_terms(uint32_t index) const {
        return detail::record<shopfront_job_terms>(shopfront_instance_job_terms, get(), index);
    }
    shopfront_operation_terms operation_terms(uint32_t index) const {
        return detail::record<shopfront_operation_terms>(shopfront_instance_operation_terms, get(), index);
    }
    shopfront_resource_info resource(uint32_t index) const {
        return detail::record<shopfront_resource_info>(shopfront_instance_resource, get(), index);
    }
    std::string resource_name(uint32_t index) const {
        return detail::text(shopfront_instance_resource_name, get(), index);
    }
    uint32_t find_resource(const std::string &name) const {
        return detail::found<uint32_t>(shopfront_instance_find_resource, get(), detail::c_text(name));
    }
    Need machine_need(uint32_t index, uint32_t need) const {
        return detail::need(shopfront_instance_machine_need, get(), index, need);
    }
    Need setup_need(uint32_t index, uint32_t need) const {
        return detail::need(shopfront_instance_setup_need, get(), index, need);
    }
    Need operation_need(uint32_t index, uint32_t need) const {
        return detail::need(shopfront_instance_operation_need, get(), index, need);
    }
    std::vector<uint32_t> operation_after(uint32_t index) const {
        return detail::items<uint32_t>(shopfront_instance_operation_after, get(), index);
    }
    std::vector<uint32_t> fixed_resources(uint32_t index) const {
        return detail::items<uint32_t>(shopfront_instance_fixed_resources, get(), index);
    }

    Instance replan_from(const Plan &plan, int64_t now) const;
    void check(const Schedule &schedule) const {
        detail::attempt(shopfront_instance_check, get(), schedule.data(), detail::count(schedule));
    }
    int64_t score(const Schedule &schedule, const std::string &objective) const {
        return detail::made<int64_t>(
            shopfront_instance_score, get(), schedule.data(), detail::count(schedule), detail::c_text(objective));
    }
    Instance replan(const Schedule &schedule, int64_t now) const {
        return Instance(detail::made<shopfront_instance *>(
            shopfront_instance_replan, get(), schedule.data(), detail::count(schedule), now));
    }
};

/// One whole schedule of one instance. It holds when the instance and the engine are gone.
class Plan : public detail::Handle<shopfront_plan> {
public:
    explicit Plan(const Instance &instance)
        : Handle(detail::made<shopfront_plan *>(shopfront_plan_new, instance.get())) {}

    Instance instance() const {
        return Instance(detail::made<shopfront_instance *>(shopfront_instance_from_plan, get()));
    }

    void clear() { shopfront::check(shopfront_plan_clear(get())); }
    void place(uint32_t operation, uint32_t machine, int64_t start, int64_t end,
               const std::vector<uint32_t> &held = std::vector<uint32_t>()) {
        detail::attempt(shopfront_plan_place, get(), operation, machine, start, end, held.data(), detail::count(held));
    }
    void place_setup(uint32_t operation, int64_t start, int64_t end,
                     const std::vector<uint32_t> &held = std::vector<uint32_t>()) {
        detail::attempt(shopfront_plan_place_setup, get(), operation, start, end, held.data(), detail::count(held));
    }
    void read_json(const std::string &result, uint32_t point = 0) {
        detail::attempt(shopfront_plan_read_json, get(), result.data(), result.size(), point);
    }
    std::string to_json() const { return detail::text(shopfront_plan_to_json, get()); }

    Schedule placements() const { return detail::items<Placement>(shopfront_plan_placements, get()); }
    shopfront_planned_operation operation(uint32_t index) const {
        return detail::record<shopfront_planned_operation>(shopfront_plan_operation, get(), index);
    }
    shopfront_planned_job job(uint32_t index) const {
        return detail::record<shopfront_planned_job>(shopfront_plan_job, get(), index);
    }
    std::vector<uint32_t> resources(uint32_t index) const {
        return detail::items<uint32_t>(shopfront_plan_resources, get(), index);
    }
    std::vector<uint32_t> setup_resources(uint32_t index) const {
        return detail::items<uint32_t>(shopfront_plan_setup_resources, get(), index);
    }

    void check() const { detail::attempt(shopfront_plan_check, get()); }
    int64_t score(const std::string &objective) const {
        return detail::made<int64_t>(shopfront_plan_score, get(), detail::c_text(objective));
    }
};

inline Instance Instance::replan_from(const Plan &plan, int64_t now) const {
    return Instance(detail::made<shopfront_instance *>(shopfront_instance_replan_from, get(), plan.get(), now));
}

/// Gathers an instance call by call.
class Builder : public detail::Handle<shopfront_builder> {
public:
    Builder() : Handle(detail::made<shopfront_builder *>(shopfront_builder_new)) {}
    explicit Builder(const Instance &instance)
        : Handle(detail::made<shopfront_builder *>(shopfront_builder_from_instance, instance.get())) {}

    Instance build() const { return Instance(detail::made<shopfront_instance *>(shopfront_instance_new, get())); }

    void set_shop(Shop shop) { edit(shopfront_builder_set_shop, static_cast<int32_t>(shop)); }
    void set_transfer(Transfer transfer) { edit(shopfront_builder_set_transfer, static_cast<int32_t>(transfer)); }
    void set_now(int64_t now) { edit(shopfront_builder_set_now, now); }
    void set_time_unit(Unit unit, int64_t ticks_per_unit = 1) {
        edit(shopfront_builder_set_time_unit, static_cast<int32_t>(unit), ticks_per_unit);
    }
    void set_origin(int64_t seconds) { edit(shopfront_builder_set_origin, seconds); }

    uint32_t add_machine(const std::string &name) {
        return detail::made<uint32_t>(shopfront_builder_add_machine, get(), detail::c_text(name));
    }
    uint32_t find_machine(const std::string &name) const {
        return detail::found<uint32_t>(shopfront_builder_find_machine, get(), detail::c_text(name));
    }
    void set_shifts(uint32_t machine, int64_t period, const std::vector<Span> &open) {
        edit(shopfront_builder_set_shifts, machine, period, open.data(), detail::count(open));
    }
    void add_downtime(uint32_t machine, int64_t start, int64_t end) {
        edit(shopfront_builder_add_downtime, machine, start, end);
    }
    void set_setup(uint32_t machine, const std::string &from, const std::string &to, int64_t duration) {
        edit(shopfront_builder_set_setup, machine, detail::c_text(from), detail::c_text(to), duration);
    }
    void set_ready(uint32_t machine, int64_t ready) { edit(shopfront_builder_set_ready, machine, ready); }
    void set_initial_family(uint32_t machine, const std::string &family) {
        edit(shopfront_builder_set_initial_family, machine, detail::c_text(family));
    }

    uint32_t add_job(const std::string &name) {
        return detail::made<uint32_t>(shopfront_builder_add_job, get(), detail::c_text(name));
    }
    uint32_t find_job(const std::string &name) const {
        return detail::found<uint32_t>(shopfront_builder_find_job, get(), detail::c_text(name));
    }
    void set_release(uint32_t job, int64_t release) { edit(shopfront_builder_set_release, job, release); }
    void set_due(uint32_t job, int64_t due) { edit(shopfront_builder_set_due, job, due); }
    void set_weight(uint32_t job, int64_t weight) { edit(shopfront_builder_set_weight, job, weight); }
    void set_agent(uint32_t job, const std::string &agent) {
        edit(shopfront_builder_set_agent, job, detail::c_text(agent));
    }
    void set_job_family(uint32_t job, const std::string &family) {
        edit(shopfront_builder_set_job_family, job, detail::c_text(family));
    }

    uint32_t add_operation(uint32_t job, const std::vector<Choice> &choices) {
        std::vector<uint32_t> machines;
        std::vector<int64_t> durations;
        for (const Choice &choice : choices) {
            machines.push_back(choice.machine);
            durations.push_back(choice.duration);
        }
        return detail::made<uint32_t>(
            shopfront_builder_add_operation, get(), job, machines.data(), durations.data(), detail::count(choices));
    }
    void set_operation_name(uint32_t operation, const std::string &name) {
        edit(shopfront_builder_set_operation_name, operation, detail::c_text(name));
    }
    void set_operation_family(uint32_t operation, const std::string &family) {
        edit(shopfront_builder_set_operation_family, operation, detail::c_text(family));
    }
    void set_lag(uint32_t operation, int64_t lag) { edit(shopfront_builder_set_lag, operation, lag); }
    void set_pausable(uint32_t operation, bool pausable) { edit(shopfront_builder_set_pausable, operation, pausable); }
    void set_fixed(uint32_t operation, uint32_t machine, int64_t start) {
        edit(shopfront_builder_set_fixed, operation, machine, start, nullptr);
    }
    void set_fixed(uint32_t operation, uint32_t machine, int64_t start, int64_t end) {
        edit(shopfront_builder_set_fixed, operation, machine, start, &end);
    }

    void add_overtime(uint32_t machine, int64_t start, int64_t end) {
        edit(shopfront_builder_add_overtime, machine, start, end);
    }
    void set_rate(uint32_t machine, int64_t rate) { edit(shopfront_builder_set_rate, machine, rate); }
    void set_deadline(uint32_t job, int64_t deadline) { edit(shopfront_builder_set_deadline, job, deadline); }
    void set_operation_deadline(uint32_t operation, int64_t deadline) {
        edit(shopfront_builder_set_operation_deadline, operation, deadline);
    }
    void set_operation_release(uint32_t operation, int64_t release) {
        edit(shopfront_builder_set_operation_release, operation, release);
    }
    void add_after(uint32_t operation, uint32_t job) { edit(shopfront_builder_add_after, operation, job); }

    uint32_t add_resource(const std::string &name) {
        return detail::made<uint32_t>(shopfront_builder_add_resource, get(), detail::c_text(name));
    }
    uint32_t find_resource(const std::string &name) const {
        return detail::found<uint32_t>(shopfront_builder_find_resource, get(), detail::c_text(name));
    }
    void set_capacity(uint32_t resource, int64_t capacity) { edit(shopfront_builder_set_capacity, resource, capacity); }
    void set_resource_shifts(uint32_t resource, int64_t period, const std::vector<Span> &open) {
        edit(shopfront_builder_set_resource_shifts, resource, period, open.data(), detail::count(open));
    }
    void add_resource_overtime(uint32_t resource, int64_t start, int64_t end) {
        edit(shopfront_builder_add_resource_overtime, resource, start, end);
    }
    void add_resource_downtime(uint32_t resource, int64_t start, int64_t end) {
        edit(shopfront_builder_add_resource_downtime, resource, start, end);
    }
    void add_machine_need(uint32_t machine, const std::vector<uint32_t> &from, int64_t amount = 1) {
        edit(shopfront_builder_add_machine_need, machine, from.data(), detail::count(from), amount);
    }
    void add_setup_need(uint32_t machine, const std::vector<uint32_t> &from, int64_t amount = 1) {
        edit(shopfront_builder_add_setup_need, machine, from.data(), detail::count(from), amount);
    }
    void add_operation_need(uint32_t operation, const std::vector<uint32_t> &from, int64_t amount = 1) {
        edit(shopfront_builder_add_operation_need, operation, from.data(), detail::count(from), amount);
    }
    void set_fixed_resources(uint32_t operation, const std::vector<uint32_t> &held) {
        edit(shopfront_builder_set_fixed_resources, operation, held.data(), detail::count(held));
    }

private:
    template <class Call, class... Arguments> void edit(Call call, Arguments... arguments) {
        detail::attempt(call, get(), arguments...);
    }
};

/// What to minimise, and how.
class Config : public detail::Handle<shopfront_config> {
public:
    Config() : Handle(detail::made<shopfront_config *>(shopfront_config_new)) {}

    void set_objectives(const std::vector<std::string> &objectives) {
        std::vector<const char *> names;
        for (const std::string &objective : objectives) names.push_back(detail::c_text(objective));
        detail::attempt(shopfront_config_set_objectives, get(), names.data(), detail::count(names));
    }
    void set_limit(const std::string &value, int64_t most) {
        detail::attempt(shopfront_config_set_limit, get(), detail::c_text(value), most);
    }
    void set_algorithm(const std::string &name) {
        detail::attempt(shopfront_config_set_algorithm, get(), detail::c_text(name));
    }
    void set(const std::string &name, const std::string &value) {
        detail::attempt(shopfront_config_set, get(), detail::c_text(name), detail::c_text(value));
    }
    void set_integer(const std::string &name, uint64_t value) {
        detail::attempt(shopfront_config_set_integer, get(), detail::c_text(name), value);
    }
    /// shopfront_config_get().
    std::string parameter(const std::string &name) const {
        return detail::text(shopfront_config_get, get(), detail::c_text(name));
    }
};

/// One point of a front. It reads from its engine, and holds until the next step.
class Point {
public:
    Point(const shopfront_engine *engine, uint32_t index) : engine_(engine), index_(index) {}

    uint32_t index() const noexcept { return index_; }
    /// The value of one objective. It does not allocate.
    int64_t operator[](std::size_t objective) const {
        int64_t all[4];
        uint32_t count = 0;
        check(shopfront_engine_point(engine_, index_, all, 4, &count));
        if (objective >= count) check(SHOPFRONT_BAD_INDEX);
        return all[objective];
    }
    std::vector<int64_t> values() const { return detail::items<int64_t>(shopfront_engine_point, engine_, index_); }
    std::vector<int64_t> limited_values() const {
        return detail::items<int64_t>(shopfront_engine_limited_values, engine_, index_);
    }
    Schedule schedule() const { return detail::items<Placement>(shopfront_engine_schedule, engine_, index_); }
    /// shopfront_engine_plan(). It does not allocate.
    void fill(Plan &plan) const { check(shopfront_engine_plan(engine_, index_, plan.get())); }
    /// A new plan with this point's schedule.
    Plan plan() const {
        Plan result(Instance(detail::made<shopfront_instance *>(shopfront_instance_from_engine, engine_)));
        fill(result);
        return result;
    }

private:
    const shopfront_engine *engine_;
    uint32_t index_;
};

/// An engine's points, sorted by their values. It holds until the next step.
class Front {
public:
    class iterator {
    public:
        using iterator_category = std::input_iterator_tag;
        using value_type = Point;
        using difference_type = std::ptrdiff_t;
        using pointer = const Point *;
        using reference = Point;

        iterator() : iterator(nullptr, 0) {}
        iterator(const shopfront_engine *engine, uint32_t index) : engine_(engine), point_(engine, index) {}
        Point operator*() const { return point_; }
        const Point *operator->() const { return &point_; }
        iterator &operator++() { return *this = iterator(engine_, point_.index() + 1); }
        iterator operator++(int) {
            const iterator before = *this;
            ++*this;
            return before;
        }
        bool operator==(const iterator &other) const { return point_.index() == other.point_.index(); }
        bool operator!=(const iterator &other) const { return !(*this == other); }

    private:
        const shopfront_engine *engine_;
        Point point_;
    };

    explicit Front(const shopfront_engine *engine)
        : engine_(engine), size_(detail::record<Statistics>(shopfront_engine_statistics, engine).point_count) {}

    iterator begin() const { return iterator(engine_, 0); }
    iterator end() const { return iterator(engine_, size_); }
    uint32_t size() const noexcept { return size_; }
    bool empty() const noexcept { return size_ == 0; }
    Point operator[](uint32_t index) const { return Point(engine_, index); }
    Point knee() const { return Point(engine_, detail::found<uint32_t>(shopfront_engine_knee, engine_)); }

    double hypervolume(const std::vector<int64_t> &reference) const {
        if (reference.size() != detail::record<Statistics>(shopfront_engine_statistics, engine_).objective_count)
            throw Error(SHOPFRONT_BAD_ARGUMENT, "the reference needs one value for each objective");
        const std::vector<int64_t> values = detail::items<int64_t>(shopfront_engine_front, engine_);
        return detail::made<double>(
            shopfront_hypervolume, values.data(), detail::count(values), reference.data(), detail::count(reference));
    }

private:
    const shopfront_engine *engine_;
    uint32_t size_;
};

/// A search for the front of one instance. Only cancel() may be called while another thread uses it.
class Engine : public detail::Handle<shopfront_engine> {
public:
    explicit Engine(const Instance &instance, const Config &config = Config())
        : Handle(detail::made<shopfront_engine *>(shopfront_engine_new, instance.get(), config.get())) {}

    static uint64_t memory_needed(const Instance &instance, const Config &config = Config()) {
        return detail::made<uint64_t>(shopfront_engine_memory_needed, instance.get(), config.get());
    }

    void start_from(const Schedule &schedule) {
        detail::attempt(shopfront_engine_start_from, get(), schedule.data(), detail::count(schedule));
    }
    void start_from(const Instance &earlier, const Schedule &schedule) {
        detail::attempt(
            shopfront_engine_start_from_instance, get(), earlier.get(), schedule.data(), detail::count(schedule));
    }
    void start_from(const Engine &earlier) {
        detail::attempt(shopfront_engine_start_from_engine, get(), earlier.get());
    }
    void start_from_plan(const Plan &plan) { detail::attempt(shopfront_engine_start_from_plan, get(), plan.get()); }
    void start_from_json(const std::string &result) {
        detail::attempt(shopfront_engine_start_from_json, get(), result.data(), result.size());
    }

    Step step(uint64_t evaluations) {
        return static_cast<Step>(detail::found<int32_t>(shopfront_engine_step, get(), evaluations));
    }
    void cancel() noexcept { shopfront_engine_cancel(get()); }

    Front front() const { return Front(get()); }
    Statistics statistics() const { return detail::record<Statistics>(shopfront_engine_statistics, get()); }
    std::string objective(uint32_t index) const { return detail::text(shopfront_engine_objective, get(), index); }
    Instance instance() const {
        return Instance(detail::made<shopfront_instance *>(shopfront_instance_from_engine, get()));
    }
    std::string to_json() const { return detail::text(shopfront_engine_to_json, get()); }
};

} // namespace shopfront

#endif // SHOPFRONT_HPP
