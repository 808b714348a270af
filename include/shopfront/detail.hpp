// The conventions of the C calls, as templates. A part of shopfront.hpp.
// SPDX-License-Identifier: MIT OR Apache-2.0

#ifndef SHOPFRONT_DETAIL_HPP
#define SHOPFRONT_DETAIL_HPP

#include <cstddef>
#include <memory>

#include "types.hpp"

namespace shopfront {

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

template <class T, class Call, class... Arguments> void fill(T &result, Call call, Arguments... arguments) {
    result.struct_size = sizeof result;
    check(call(arguments..., &result));
}

template <class T, class Call, class... Arguments> T record(Call call, Arguments... arguments) {
    T result = T();
    detail::fill(result, call, arguments...);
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

/// Like items(), for a call that takes a shopfront_error.
template <class T, class Call, class... Arguments> std::vector<T> worked_out(Call call, Arguments... arguments) {
    return items<T>([&](T *room, uint32_t capacity, uint32_t *count) {
        shopfront_error error;
        const int32_t status = call(arguments..., room, capacity, count, &error);
        if (status != SHOPFRONT_OK && status != SHOPFRONT_SHORT_BUFFER) throw Error(status, error.message);
        return status;
    });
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
    void operator()(shopfront_notes *handle) const { shopfront_notes_free(handle); }
    void operator()(shopfront_replanning *handle) const { shopfront_replanning_free(handle); }
    void operator()(shopfront_changes *handle) const { shopfront_changes_free(handle); }
    void operator()(shopfront_explanation *handle) const { shopfront_explanation_free(handle); }
    void operator()(shopfront_remedies *handle) const { shopfront_remedies_free(handle); }
    void operator()(shopfront_quote *handle) const { shopfront_quote_free(handle); }
};

template <class T> class Handle {
public:
    T *get() const noexcept { return handle_.get(); }

protected:
    explicit Handle(T *handle) : handle_(handle) {}

private:
    std::unique_ptr<T, Free> handle_;
};

/// Copies the notes, and frees their handle.
inline std::vector<Note> take(shopfront_notes *notes) {
    const std::unique_ptr<shopfront_notes, Free> owner(notes);
    std::vector<Note> all(found<uint32_t>(shopfront_notes_count, notes));
    for (uint32_t index = 0; index < all.size(); index++) {
        detail::fill<shopfront_note>(all[index], shopfront_notes_note, notes, index);
        all[index].sentence = text(shopfront_notes_sentence, notes, index);
    }
    return all;
}

/// Copies the changes, and frees their handle.
inline Changes take(shopfront_changes *changes) {
    const std::unique_ptr<shopfront_changes, Free> owner(changes);
    return Changes{items<shopfront_move>(shopfront_changes_moves, changes),
                   items<uint32_t>(shopfront_changes_now_late, changes),
                   items<uint32_t>(shopfront_changes_now_on_time, changes)};
}

} // namespace detail

} // namespace shopfront

#endif // SHOPFRONT_DETAIL_HPP
