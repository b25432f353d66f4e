#include "algorithms/site/history/archive.h"

#include <algorithm>
#include <tuple>

namespace revisit::history {

Status Archive::Add(Member member) {
  REVISIT_ASSIGN(ImprintSummary summary, LoadImprintSummary(*member.session, progress_));
  REVISIT_ASSIGN(Notebook notebook, Notebook::Open(member.session->layers));
  // Names break ties, since the order of arrival must not.
  const auto place = std::ranges::find_if(files_, [&](const std::unique_ptr<File>& other) {
    return std::tie(other->member.time_ns, other->member.session->name) >
           std::tie(member.time_ns, member.session->name);
  });
  files_.insert(place, std::make_unique<File>(
                           File{std::move(member), std::move(summary), std::move(notebook)}));
  return {};
}

Result<std::shared_ptr<const Imprint>> Archive::ImprintOf(size_t index) {
  constexpr size_t kKeptImprints = 48;
  File& file = *files_[index];
  if (file.imprint) return file.imprint;
  REVISIT_ASSIGN(Imprint imprint, LoadImprint(*file.member.session, progress_));
  file.imprint = std::make_shared<const Imprint>(std::move(imprint));
  with_imprints_.push_back(&file);
  if (with_imprints_.size() > kKeptImprints) {
    with_imprints_.front()->imprint.reset();
    with_imprints_.pop_front();
  }
  return file.imprint;
}

void Archive::DropViewsExceptOf(size_t index) {
  for (size_t other = 0; other < size(); ++other) {
    if (other != index) member(other).session->cache.reset();
  }
}

Status Archive::SaveNotebooks() {
  for (const std::unique_ptr<File>& file : files_) REVISIT_TRY(file->notebook.Save());
  return {};
}

uint64_t Digest(uint64_t earlier, std::string_view text) {
  constexpr uint64_t kFnvPrime = 0x100000001b3;
  uint64_t digest = (earlier ^ text.size()) * kFnvPrime;
  for (const char byte : text) digest = (digest ^ static_cast<uint8_t>(byte)) * kFnvPrime;
  return digest;
}

}  // namespace revisit::history
