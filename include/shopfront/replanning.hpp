// Planning on from a plan. A part of shopfront.hpp.
// SPDX-License-Identifier: MIT OR Apache-2.0

#ifndef SHOPFRONT_REPLANNING_HPP
#define SHOPFRONT_REPLANNING_HPP

#include "plan.hpp"

namespace shopfront {

enum class Work : int32_t {
    Unknown = SHOPFRONT_WORK_UNKNOWN,
    NotStarted = SHOPFRONT_WORK_NOT_STARTED,
    Running = SHOPFRONT_WORK_RUNNING,
    Done = SHOPFRONT_WORK_DONE
};

/// What the shop reports of one operation, such as Progress(Work::Running).remaining(15). The plan fills the gaps.
class Progress {
public:
    explicit Progress(Work status = Work::Unknown) : status_(status) {}

    Progress &machine(uint32_t index) { return give(machine_, index); }
    Progress &start(int64_t time) { return give(start_, time); }
    Progress &end(int64_t time) { return give(end_, time); }
    Progress &remaining(int64_t ticks) { return give(remaining_, ticks); }

private:
    friend class Replanning;

    template <class T> struct Fact {
        bool is_given = false;
        T value = 0;
        const T *get() const { return is_given ? &value : nullptr; }
    };
    template <class T> Progress &give(Fact<T> &fact, T value) {
        fact.is_given = true;
        fact.value = value;
        return *this;
    }

    Work status_;
    Fact<uint32_t> machine_;
    Fact<int64_t> start_, end_, remaining_;
};

/// The time of a replanning, what the shop has reported by then, and what is to be frozen.
class Replanning : public detail::Handle<shopfront_replanning> {
public:
    explicit Replanning(int64_t now) : Handle(detail::made<shopfront_replanning *>(shopfront_replanning_new, now)) {}

    void set_freeze(int64_t span) { detail::attempt(shopfront_replanning_set_freeze, get(), span); }
    void set_lenient(bool lenient) { check(shopfront_replanning_set_lenient(get(), lenient)); }
    void report(uint32_t operation, const Progress &told) {
        detail::attempt(shopfront_replanning_report, get(), operation, static_cast<int32_t>(told.status_),
                        told.machine_.get(), told.start_.get(), told.end_.get(), told.remaining_.get());
    }
};

/// The instance at now, and what was taken in another way than it was given.
struct Replanned {
    Instance instance;
    std::vector<Note> notes;
};

inline Instance Instance::replan_from(const Plan &plan, int64_t now) const {
    return Instance(detail::made<shopfront_instance *>(shopfront_instance_replan_from, get(), plan.get(), now));
}

inline Replanned Instance::replan_with(const Plan &plan, const Replanning &replanning) const {
    shopfront_instance *later = nullptr;
    shopfront_notes *notes = nullptr;
    detail::attempt(shopfront_instance_replan_with, get(), plan.get(), replanning.get(), &later, &notes);
    return Replanned{Instance(later), detail::take(notes)};
}

} // namespace shopfront

#endif // SHOPFRONT_REPLANNING_HPP
