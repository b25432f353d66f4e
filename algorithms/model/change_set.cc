#include "algorithms/model/change_set.h"

#include <array>

namespace revisit {
namespace {

constexpr std::array<std::string_view, 4> kKindNames = {"added", "removed", "moved", "recolored"};

}  // namespace

std::string_view ChangeKindName(ChangeKind kind) { return kKindNames[static_cast<size_t>(kind)]; }

std::optional<ChangeKind> ParseChangeKind(std::string_view name) {
  for (size_t index = 0; index < kKindNames.size(); ++index) {
    if (kKindNames[index] == name) return static_cast<ChangeKind>(index);
  }
  return std::nullopt;
}

}  // namespace revisit
