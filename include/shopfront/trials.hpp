// What would help, and when an order can be promised. A part of shopfront.hpp.
// SPDX-License-Identifier: MIT OR Apache-2.0

#ifndef SHOPFRONT_TRIALS_HPP
#define SHOPFRONT_TRIALS_HPP

#include "plan.hpp"

namespace shopfront {

/// One change to the plant, and what it was found to save.
struct Remedy : shopfront_remedy {
    std::string description;
    std::string sentence;
};

/// Tries a handful of changes at a plan's bottleneck.
class Remedies : public detail::Handle<shopfront_remedies> {
public:
    Remedies(const Plan &plan, const Config &config, uint64_t effort)
        : Handle(detail::made<shopfront_remedies *>(shopfront_remedies_new, plan.get(), config.get(), effort)) {}

    /// Whether all trials are over.
    bool step(uint64_t evaluations) { return detail::made<int32_t>(shopfront_remedies_step, get(), evaluations) != 0; }
    void settle_effort() { check(shopfront_remedies_settle_effort(get())); }
    shopfront_trials trials() const { return detail::record<shopfront_trials>(shopfront_remedies_trials, get()); }

    std::string objective() const { return detail::text(shopfront_remedies_objective, get()); }
    std::string summary() const { return detail::text(shopfront_remedies_summary, get()); }
    /// The remedies so far, the best first.
    std::vector<Remedy> found() const {
        std::vector<Remedy> all(trials().found_count);
        for (uint32_t index = 0; index < all.size(); index++) {
            detail::fill<shopfront_remedy>(all[index], shopfront_remedies_remedy, get(), index);
            all[index].description = detail::text(shopfront_remedies_description, get(), index);
            all[index].sentence = detail::text(shopfront_remedies_sentence, get(), index);
        }
        return all;
    }
    /// shopfront_plan_from_remedy().
    Plan plan(uint32_t remedy) const {
        return Plan(detail::made<shopfront_plan *>(shopfront_plan_from_remedy, get(), remedy));
    }
};

/// A date for an order, and what it costs the other jobs.
struct Offer : shopfront_offer {
    std::vector<shopfront_delay> delays;
    std::string sentence;
};

/// Finds the earliest end for an order that makes no other job later, and earlier ones with what each costs.
class Quote : public detail::Handle<shopfront_quote> {
public:
    Quote(const Plan &book, const Instance &instance, uint32_t job, const Config &config, uint64_t effort)
        : Handle(detail::made<shopfront_quote *>(
              shopfront_quote_new, book.get(), instance.get(), job, config.get(), effort)) {}

    /// Whether all trials are over.
    bool step(uint64_t evaluations) { return detail::made<int32_t>(shopfront_quote_step, get(), evaluations) != 0; }
    void settle_effort() { check(shopfront_quote_settle_effort(get())); }
    shopfront_trials trials() const { return detail::record<shopfront_trials>(shopfront_quote_trials, get()); }

    int64_t earliest_end() const { return detail::found<int64_t>(shopfront_quote_earliest_end, get()); }
    /// The offers so far, the latest and cheapest first.
    std::vector<Offer> offers() const {
        std::vector<Offer> all(trials().found_count);
        for (uint32_t index = 0; index < all.size(); index++) {
            detail::fill<shopfront_offer>(all[index], shopfront_quote_offer, get(), index);
            all[index].delays = detail::items<shopfront_delay>(shopfront_quote_delays, get(), index);
            all[index].sentence = detail::text(shopfront_quote_sentence, get(), index);
        }
        return all;
    }
    /// shopfront_plan_from_offer().
    Plan plan(uint32_t offer) const {
        return Plan(detail::made<shopfront_plan *>(shopfront_plan_from_offer, get(), offer));
    }
};

} // namespace shopfront

#endif // SHOPFRONT_TRIALS_HPP
