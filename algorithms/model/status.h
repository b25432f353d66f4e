#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace revisit {

// The values are gRPC's canonical codes.
enum class StatusCode {
  kOk = 0,
  kCancelled = 1,
  kUnknown = 2,
  kInvalidArgument = 3,
  kDeadlineExceeded = 4,
  kNotFound = 5,
  kAlreadyExists = 6,
  kPermissionDenied = 7,
  kResourceExhausted = 8,
  kFailedPrecondition = 9,
  kAborted = 10,
  kOutOfRange = 11,
  kUnimplemented = 12,
  kInternal = 13,
  kUnavailable = 14,
  kDataLoss = 15,
  kUnauthenticated = 16,
};

// Success, or a failure whose message tells a person the cause and, where there is one, the remedy.
class [[nodiscard]] Status {
 public:
  Status() = default;
  Status(StatusCode code, std::string message) : code_(code), message_(std::move(message)) {}

  bool ok() const { return code_ == StatusCode::kOk; }
  StatusCode code() const { return code_; }
  const std::string& message() const { return message_; }

  // The same failure as "context: message". Success stays as it is.
  Status Within(std::string_view context) const;

 private:
  StatusCode code_ = StatusCode::kOk;
  std::string message_;
};

Status Cancelled(std::string message);
Status InvalidArgument(std::string message);
Status NotFound(std::string message);
Status AlreadyExists(std::string message);
Status ResourceExhausted(std::string message);
Status FailedPrecondition(std::string message);
Status Internal(std::string message);
Status Unavailable(std::string message);
Status DataLoss(std::string message);

// A value, or the failure that stands in its place. Check ok() before taking the value.
template <typename T>
class [[nodiscard]] Result {
 public:
  Result(const T& value) : value_(value) {}
  Result(T&& value) : value_(std::move(value)) {}
  Result(Status failure)
      : status_(failure.ok() ? Internal("a result has no value") : std::move(failure)) {}

  bool ok() const { return value_.has_value(); }
  const Status& status() const { return status_; }

  T& operator*() & { return value_.value(); }
  const T& operator*() const& { return value_.value(); }
  T&& operator*() && { return std::move(value_).value(); }
  T* operator->() { return &value_.value(); }
  const T* operator->() const { return &value_.value(); }

 private:
  Status status_;
  std::optional<T> value_;
};

}  // namespace revisit

#define REVISIT_CONCAT_INNER(a, b) a##b
#define REVISIT_CONCAT(a, b) REVISIT_CONCAT_INNER(a, b)

// Returns from the calling function if the Status is a failure.
#define REVISIT_TRY(...) REVISIT_TRY_AS(REVISIT_CONCAT(status_, __COUNTER__), __VA_ARGS__)
#define REVISIT_TRY_AS(status, ...)                                            \
  do {                                                                         \
    if (::revisit::Status status = (__VA_ARGS__); !status.ok()) return status; \
  } while (false)

// REVISIT_ASSIGN(const Scan scan, Read(index)) takes a Result's value, or returns its failure.
#define REVISIT_ASSIGN(target, ...) \
  REVISIT_ASSIGN_AS(REVISIT_CONCAT(result_, __COUNTER__), target, __VA_ARGS__)
#define REVISIT_ASSIGN_AS(result, target, ...) \
  auto result = (__VA_ARGS__);                 \
  if (!result.ok()) return result.status();    \
  target = *std::move(result)
