// Why a job is late, and where the plant binds. A part of shopfront.hpp.
// SPDX-License-Identifier: MIT OR Apache-2.0

#ifndef SHOPFRONT_EXPLANATION_HPP
#define SHOPFRONT_EXPLANATION_HPP

#include "plan.hpp"

namespace shopfront {

enum class Period : int32_t { Auto = SHOPFRONT_PERIOD_AUTO, Day = SHOPFRONT_PERIOD_DAY, Week = SHOPFRONT_PERIOD_WEEK };

/// The ticks that one step spent on one SHOPFRONT_CAUSE_, in words too, and the operations that it waited behind.
struct Share : shopfront_share {
    std::string sentence;
    std::vector<uint32_t> behind;
};

/// Why each job of a plan ends when it does. It holds when the plan is gone.
class Explanation : public detail::Handle<shopfront_explanation> {
public:
    /// shopfront_plan_explain().
    explicit Explanation(const Plan &plan)
        : Handle(detail::made<shopfront_explanation *>(shopfront_plan_explain, plan.get())) {}

    std::string summary() const { return detail::text(shopfront_explanation_summary, get()); }
    std::string reason(uint32_t index) const { return detail::text(shopfront_explanation_reason, get(), index); }
    std::string story(uint32_t index) const { return detail::text(shopfront_explanation_story, get(), index); }
    shopfront_explained_job job(uint32_t index) const {
        return detail::record<shopfront_explained_job>(shopfront_explanation_job, get(), index);
    }
    std::vector<Share> shares(uint32_t index) const {
        std::vector<Share> all(job(index).share_count);
        for (uint32_t share = 0; share < all.size(); share++) {
            detail::fill<shopfront_share>(all[share], shopfront_explanation_share, get(), index, share);
            all[share].sentence = detail::text(shopfront_explanation_sentence, get(), index, share);
            all[share].behind = detail::items<uint32_t>(shopfront_explanation_behind, get(), index, share);
        }
        return all;
    }

    shopfront_explanation_info describe() const {
        return detail::record<shopfront_explanation_info>(shopfront_explanation_describe, get());
    }
    std::vector<Span> periods(Period period = Period::Auto) const {
        return detail::worked_out<Span>(shopfront_explanation_periods, get(), static_cast<int32_t>(period));
    }
    /// `kind` is a SHOPFRONT_ASSET_.
    shopfront_usage usage(int32_t kind, uint32_t asset, Span span) const {
        shopfront_usage result = shopfront_usage();
        result.struct_size = sizeof result;
        detail::attempt(shopfront_explanation_usage, get(), kind, asset, span.start, span.end, &result);
        return result;
    }
    int64_t lateness(int32_t kind, uint32_t asset) const {
        return detail::found<int64_t>(shopfront_explanation_lateness, get(), kind, asset);
    }
};

} // namespace shopfront

#endif // SHOPFRONT_EXPLANATION_HPP
