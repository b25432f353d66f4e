#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>

#include "algorithms/model/status.h"

namespace revisit::formats {

// The start of LASzip 3's laszip_point, to which it unpacks every point format.
struct LaszipPoint {
  static constexpr uint8_t kWithheld = 0x80;

  int32_t xyz[3];
  uint8_t unused[3];
  uint8_t class_and_flags;
  uint8_t more_unused[24];
  uint16_t rgb[3];
};
static_assert(offsetof(LaszipPoint, class_and_flags) == 15 && offsetof(LaszipPoint, rgb) == 40);

// One reader or writer of LASzip's C API. Debian 12 lacks the library, so it is loaded at run time:
// the file that REVISIT_LASZIP names, or else the system's.
class Laszip {
 public:
  static Result<Laszip> Load();

  // A function of the API, such as "laszip_read_point", or null. Each takes handle() first.
  template <typename... Arguments>
  auto Find(const char* name) const {
    return reinterpret_cast<int32_t (*)(void*, Arguments...)>(Symbol(name));
  }

  template <typename... Arguments>
  Status Call(const char* name, Arguments... arguments) const {
    const auto function = Find<Arguments...>(name);
    if (function == nullptr) return InvalidArgument(std::string("LASzip lacks ") + name);
    return function(handle(), arguments...) == 0 ? Status() : LastError();
  }

  void* handle() const { return handle_.get(); }
  Status LastError() const;

 private:
  void* Symbol(const char* name) const;

  std::shared_ptr<void> library_;
  std::shared_ptr<void> handle_;  // Declared last, as it must go before the library.
};

}  // namespace revisit::formats
