// Reading an instance. A part of shopfront.hpp.
// SPDX-License-Identifier: MIT OR Apache-2.0

#ifndef SHOPFRONT_INSTANCE_HPP
#define SHOPFRONT_INSTANCE_HPP

#include <utility>

#include "detail.hpp"

namespace shopfront {

class Plan;
class Replanning;
struct Replanned;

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

    shopfront_machine_process machine_process(uint32_t index) const {
        return detail::record<shopfront_machine_process>(shopfront_instance_machine_process, get(), index);
    }
    /// A machine's forbidden changeovers, from the first family to the second.
    std::vector<std::pair<std::string, std::string>> forbidden(uint32_t index) const {
        std::vector<std::pair<std::string, std::string>> all(machine_process(index).forbidden_count);
        for (uint32_t changeover = 0; changeover < all.size(); changeover++) {
            all[changeover].first = detail::text(shopfront_instance_forbidden_from, get(), index, changeover);
            all[changeover].second = detail::text(shopfront_instance_forbidden_to, get(), index, changeover);
        }
        return all;
    }
    shopfront_operation_process operation_process(uint32_t index) const {
        return detail::record<shopfront_operation_process>(shopfront_instance_operation_process, get(), index);
    }
    std::string external_id(uint32_t index) const { return detail::text(shopfront_instance_external_id, get(), index); }
    shopfront_old_place planned(uint32_t index) const {
        return detail::record<shopfront_old_place>(shopfront_instance_planned, get(), index);
    }
    std::vector<uint32_t> planned_resources(uint32_t index) const {
        return detail::items<uint32_t>(shopfront_instance_planned_resources, get(), index);
    }

    Instance without_jobs(const std::vector<uint32_t> &jobs) const {
        return Instance(detail::made<shopfront_instance *>(
            shopfront_instance_without_jobs, get(), jobs.data(), detail::count(jobs)));
    }
    Instance refined(int64_t factor) const {
        return Instance(detail::made<shopfront_instance *>(shopfront_instance_refined, get(), factor));
    }
    Instance replan_from(const Plan &plan, int64_t now) const;
    /// With no plan to go by, give it an empty one.
    Replanned replan_with(const Plan &plan, const Replanning &replanning) const;

    /// WARNING: these three go by index. With a schedule from before a job or a step was dropped or put in, they take
    /// the wrong work and cannot tell. Keep a Plan, and use its check() and score(), and replan_from().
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

} // namespace shopfront

#endif // SHOPFRONT_INSTANCE_HPP
