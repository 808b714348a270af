// Building an instance. A part of shopfront.hpp.
// SPDX-License-Identifier: MIT OR Apache-2.0

#ifndef SHOPFRONT_BUILDER_HPP
#define SHOPFRONT_BUILDER_HPP

#include "instance.hpp"

namespace shopfront {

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

    void set_lots(uint32_t operation, int64_t lots) { edit(shopfront_builder_set_lots, operation, lots); }
    void set_max_wait(uint32_t operation, int64_t ticks) { edit(shopfront_builder_set_max_wait, operation, ticks); }
    void set_unlimited(uint32_t machine, bool unlimited) { edit(shopfront_builder_set_unlimited, machine, unlimited); }
    void set_batch(uint32_t machine, int64_t batch) { edit(shopfront_builder_set_batch, machine, batch); }
    void set_size(uint32_t operation, int64_t size) { edit(shopfront_builder_set_size, operation, size); }
    void add_forbidden(uint32_t machine, const std::string &from, const std::string &to) {
        edit(shopfront_builder_add_forbidden, machine, detail::c_text(from), detail::c_text(to));
    }

    void set_external_id(uint32_t operation, const std::string &id) {
        edit(shopfront_builder_set_external_id, operation, detail::c_text(id));
    }
    void set_planned(uint32_t operation, uint32_t machine, int64_t start, bool frozen = false) {
        edit(shopfront_builder_set_planned, operation, machine, start, frozen);
    }
    void set_planned_resources(uint32_t operation, const std::vector<uint32_t> &held) {
        edit(shopfront_builder_set_planned_resources, operation, held.data(), detail::count(held));
    }

private:
    template <class Call, class... Arguments> void edit(Call call, Arguments... arguments) {
        detail::attempt(call, get(), arguments...);
    }
};

} // namespace shopfront

#endif // SHOPFRONT_BUILDER_HPP
