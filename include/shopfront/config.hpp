// Configuring a search. A part of shopfront.hpp.
// SPDX-License-Identifier: MIT OR Apache-2.0

#ifndef SHOPFRONT_CONFIG_HPP
#define SHOPFRONT_CONFIG_HPP

#include "detail.hpp"

namespace shopfront {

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

} // namespace shopfront

#endif // SHOPFRONT_CONFIG_HPP
