// What the tests of the C++ wrapper share.
#ifndef THROWS_HPP
#define THROWS_HPP

#include "c/check.h"
#include "shopfront.hpp"

template <class Call> bool throws(int32_t status, const char *words, Call call) {
    try {
        call();
    } catch (const shopfront::Error &error) {
        return error.status() == status && strstr(error.what(), words);
    }
    return false;
}

#endif
