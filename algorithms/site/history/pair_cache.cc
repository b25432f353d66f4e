#include "algorithms/site/history/pair_cache.h"

namespace revisit::history {
namespace {

// One record, since all notes are read together: for each, its name and its value, each led by its
// length in four bytes.
const LayerKey kPairCacheKey = {.method = "history", .version = 1};
constexpr char kNotesRecord[] = "notes";

void AppendField(const std::string& field, std::string& bytes) {
  const auto size = static_cast<uint32_t>(field.size());
  bytes += ToRecord<uint32_t>({&size, 1}) + field;
}

Result<std::string> TakeField(std::string_view& bytes) {
  uint32_t size = 0;
  if (bytes.size() >= sizeof(size)) std::memcpy(&size, bytes.data(), sizeof(size));
  if (bytes.size() < sizeof(size) + size) return DataLoss("the history layer is cut short");
  std::string field(bytes.substr(sizeof(size), size));
  bytes.remove_prefix(sizeof(size) + size);
  return field;
}

}  // namespace

Result<PairCache> PairCache::Open(std::shared_ptr<LayerStore> layers) {
  PairCache pair_cache(std::move(layers));
  REVISIT_ASSIGN(const auto stored, pair_cache.layers_->Find(kPairCacheKey));
  if (!stored) return pair_cache;
  REVISIT_ASSIGN(const std::string bytes, pair_cache.layers_->Read(kPairCacheKey, kNotesRecord));
  for (std::string_view rest = bytes; !rest.empty();) {
    REVISIT_ASSIGN(const std::string name, TakeField(rest));
    REVISIT_ASSIGN(pair_cache.notes_[name], TakeField(rest));
  }
  return pair_cache;
}

std::vector<std::string> PairCache::NamesStartingWith(const std::string& prefix) const {
  std::vector<std::string> names;
  for (auto at = notes_.lower_bound(prefix); at != notes_.end() && at->first.starts_with(prefix);
       ++at) {
    names.push_back(at->first);
  }
  return names;
}

void PairCache::EraseStartingWith(const std::string& prefix) {
  for (const std::string& name : NamesStartingWith(prefix)) edited_ |= notes_.erase(name) > 0;
}

Status PairCache::Save() {
  if (!edited_) return {};
  std::string bytes;
  for (const auto& [name, value] : notes_) {
    AppendField(name, bytes);
    AppendField(value, bytes);
  }
  REVISIT_TRY(layers_->Write(kPairCacheKey, {{kNotesRecord, bytes}}));
  edited_ = false;
  return {};
}

}  // namespace revisit::history
