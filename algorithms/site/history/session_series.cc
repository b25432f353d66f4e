#include "algorithms/site/history/session_series.h"

#include <algorithm>
#include <tuple>

namespace revisit::history {

Status SessionSeries::Add(Member member) {
  REVISIT_ASSIGN(SeenSpaceSummary summary, LoadSeenSpaceSummary(*member.session, progress_));
  REVISIT_ASSIGN(PairCache pair_cache, PairCache::Open(member.session->layers));
  // Names break ties, since the order of arrival must not.
  const auto place = std::ranges::find_if(files_, [&](const std::unique_ptr<File>& other) {
    return std::tie(other->member.time_ns, other->member.session->name) >
           std::tie(member.time_ns, member.session->name);
  });
  files_.insert(place, std::make_unique<File>(
                           File{std::move(member), std::move(summary), std::move(pair_cache)}));
  return {};
}

Result<std::shared_ptr<const SeenSpace>> SessionSeries::SeenSpaceOf(size_t index) {
  constexpr size_t kKeptSeenSpaces = 48;
  File& file = *files_[index];
  if (file.seen_space) return file.seen_space;
  REVISIT_ASSIGN(SeenSpace seen_space, LoadSeenSpace(*file.member.session, progress_));
  file.seen_space = std::make_shared<const SeenSpace>(std::move(seen_space));
  with_seen_spaces_.push_back(&file);
  if (with_seen_spaces_.size() > kKeptSeenSpaces) {
    with_seen_spaces_.front()->seen_space.reset();
    with_seen_spaces_.pop_front();
  }
  return file.seen_space;
}

void SessionSeries::DropViewsExceptOf(size_t index) {
  for (size_t other = 0; other < size(); ++other) {
    if (other != index) member(other).session->cache.reset();
  }
}

Status SessionSeries::SavePairCaches() {
  for (const std::unique_ptr<File>& file : files_) REVISIT_TRY(file->pair_cache.Save());
  return {};
}

uint64_t Digest(uint64_t earlier, std::string_view text) {
  constexpr uint64_t kFnvPrime = 0x100000001b3;
  uint64_t digest = (earlier ^ text.size()) * kFnvPrime;
  for (const char byte : text) digest = (digest ^ static_cast<uint8_t>(byte)) * kFnvPrime;
  return digest;
}

}  // namespace revisit::history
