// Searching, and reading the front. A part of shopfront.hpp.
// SPDX-License-Identifier: MIT OR Apache-2.0

#ifndef SHOPFRONT_ENGINE_HPP
#define SHOPFRONT_ENGINE_HPP

#include <iterator>

#include "plan.hpp"

namespace shopfront {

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
    /// It goes by index. For a schedule that outlives its instance, take plan().
    Schedule schedule() const { return detail::items<Placement>(shopfront_engine_schedule, engine_, index_); }
    /// shopfront_engine_plan(). It does not allocate, unless the front was started late.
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

    /// It goes by index, and indexes shift when an instance is built again. start_from_plan() matches by name.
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
    void start_late(int64_t spare = 0) { detail::attempt(shopfront_engine_start_late, get(), spare); }

    Front front() const { return Front(get()); }
    Statistics statistics() const { return detail::record<Statistics>(shopfront_engine_statistics, get()); }
    std::vector<int64_t> bounds() const { return detail::items<int64_t>(shopfront_engine_bounds, get()); }
    shopfront_convergence convergence() const {
        return detail::record<shopfront_convergence>(shopfront_engine_convergence, get());
    }
    std::string objective(uint32_t index) const { return detail::text(shopfront_engine_objective, get(), index); }
    Instance instance() const {
        return Instance(detail::made<shopfront_instance *>(shopfront_instance_from_engine, get()));
    }
    std::string to_json() const { return detail::text(shopfront_engine_to_json, get()); }
};

} // namespace shopfront

#endif // SHOPFRONT_ENGINE_HPP
