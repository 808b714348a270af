// One whole schedule. A part of shopfront.hpp.
// SPDX-License-Identifier: MIT OR Apache-2.0

#ifndef SHOPFRONT_PLAN_HPP
#define SHOPFRONT_PLAN_HPP

#include "config.hpp"
#include "instance.hpp"

namespace shopfront {

/// One whole schedule of one instance. It holds when the instance and the engine are gone.
class Plan : public detail::Handle<shopfront_plan> {
public:
    explicit Plan(const Instance &instance)
        : Handle(detail::made<shopfront_plan *>(shopfront_plan_new, instance.get())) {}
    /// Takes over a C handle.
    explicit Plan(shopfront_plan *handle) : Handle(handle) {}

    static Plan from_queues(const Instance &instance, const std::vector<Queue> &queues) {
        std::vector<uint32_t> machines, operations;
        for (const Queue &queue : queues) {
            machines.insert(machines.end(), queue.operations.size(), queue.machine);
            operations.insert(operations.end(), queue.operations.begin(), queue.operations.end());
        }
        return Plan(detail::made<shopfront_plan *>(
            shopfront_plan_from_queues, instance.get(), machines.data(), operations.data(), detail::count(machines)));
    }
    Plan matched_to(const Instance &later) const {
        return Plan(detail::made<shopfront_plan *>(shopfront_plan_matched_to, get(), later.get()));
    }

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
    void place_from(uint32_t operation, uint32_t machine, int64_t start,
                    const std::vector<uint32_t> &held = std::vector<uint32_t>()) {
        detail::attempt(shopfront_plan_place_from, get(), operation, machine, start, held.data(), detail::count(held));
    }
    void join_loads() { detail::attempt(shopfront_plan_join_loads, get()); }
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
    std::vector<Note> faults() const {
        return detail::take(detail::made<shopfront_notes *>(shopfront_plan_faults, get()));
    }
    std::vector<Note> breaches() const {
        return detail::take(detail::made<shopfront_notes *>(shopfront_plan_breaches, get()));
    }
    std::vector<Load> loads() const {
        const std::vector<uint32_t> members = detail::worked_out<uint32_t>(shopfront_plan_load_members, get());
        const uint32_t *next = members.data();
        std::vector<Load> all;
        for (const shopfront_load &load : detail::worked_out<shopfront_load>(shopfront_plan_loads, get())) {
            all.emplace_back();
            static_cast<shopfront_load &>(all.back()) = load;
            all.back().members.assign(next, next + load.member_count);
            next += load.member_count;
        }
        return all;
    }
    /// The changes against what its instance has as planned.
    Changes changes() const {
        return detail::take(detail::made<shopfront_changes *>(shopfront_plan_changes, get(), nullptr));
    }
    Changes changes(const Plan &old) const {
        return detail::take(detail::made<shopfront_changes *>(shopfront_plan_changes, get(), old.get()));
    }

    void start_late(int64_t spare = 0, const Config &limits = Config()) {
        detail::attempt(shopfront_plan_start_late, get(), spare, limits.get());
    }
    std::vector<int64_t> latest_starts(int64_t spare = 0, const Config &limits = Config()) const {
        return detail::worked_out<int64_t>(shopfront_plan_latest_starts, get(), spare, limits.get());
    }
    double mean_time_in_shop() const { return detail::found<double>(shopfront_plan_mean_time_in_shop, get()); }
};

} // namespace shopfront

#endif // SHOPFRONT_PLAN_HPP
