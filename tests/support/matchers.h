#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <ostream>

#include "algorithms/model/status.h"

namespace revisit {

void PrintTo(const Status& status, std::ostream* out);

template <typename T>
void PrintTo(const Result<T>& result, std::ostream* out) {
  PrintTo(result.status(), out);
}

inline const Status& StatusOf(const Status& status) { return status; }

template <typename T>
const Status& StatusOf(const Result<T>& result) {
  return result.status();
}

MATCHER(IsOk, "") { return arg.ok(); }

// A Status or a Result that failed with this code, and whose message holds this text.
MATCHER_P2(FailsWith, code, text, "") {
  return StatusOf(arg).code() == code && StatusOf(arg).message().find(text) != std::string::npos;
}

}  // namespace revisit

#define ASSERT_OK(...) ASSERT_THAT((__VA_ARGS__), ::revisit::IsOk())
#define EXPECT_OK(...) EXPECT_THAT((__VA_ARGS__), ::revisit::IsOk())
