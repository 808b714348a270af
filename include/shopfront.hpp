// Shopfront for C++11: handles that free themselves, exceptions, and ranges over the front.
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// A method does what the C function of the same name does; shopfront.h is the manual. Objects move, and do not
// copy. get() gives the C handle, and check() turns any C call's status into an exception. Include this header,
// and not its parts in shopfront/.

#ifndef SHOPFRONT_HPP
#define SHOPFRONT_HPP

#include "shopfront/builder.hpp"
#include "shopfront/config.hpp"
#include "shopfront/engine.hpp"
#include "shopfront/explanation.hpp"
#include "shopfront/instance.hpp"
#include "shopfront/plan.hpp"
#include "shopfront/replanning.hpp"
#include "shopfront/trials.hpp"

#endif // SHOPFRONT_HPP
