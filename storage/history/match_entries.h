#pragma once

#include <optional>
#include <span>
#include <vector>

#include "revisit/v1/history.pb.h"

namespace revisit::storage {

struct EntryMatch {
  std::optional<size_t> same;    // The stored entry whose id it takes. No two take the same.
  std::optional<size_t> likest;  // The one whose review it takes: a move may have come apart.
};

// For each entry of a history that was worked out anew, the stored ones about the same happening:
// of one kind at one place, in times that overlap. Either end of a move will do.
std::vector<EntryMatch> MatchEntries(std::span<const v1::Entry> fresh,
                                     std::span<const v1::Entry> stored);

}  // namespace revisit::storage
