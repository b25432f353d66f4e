#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "algorithms/pipeline/record_bytes.h"

namespace revisit::history {

// What has been worked out between one session and others, as the layer "history". A note's name
// holds all that it depends on, so a note is never wrong, only no longer wanted.
class PairCache {
 public:
  static Result<PairCache> Open(std::shared_ptr<LayerStore> layers);

  template <typename Plain>
  std::optional<std::vector<Plain>> Get(const std::string& name) const {
    const auto note = notes_.find(name);
    if (note == notes_.end()) return std::nullopt;
    Result<std::vector<Plain>> values = FromRecord<Plain>(note->second);
    return values.ok() ? std::optional(*std::move(values)) : std::nullopt;
  }

  template <typename Plain>
  void Put(const std::string& name, const std::vector<Plain>& values) {
    notes_[name] = ToRecord<Plain>(values);
    edited_ = true;
  }

  std::vector<std::string> NamesStartingWith(const std::string& prefix) const;
  void EraseStartingWith(const std::string& prefix);

  // Stores it if it was edited.
  Status Save();

 private:
  explicit PairCache(std::shared_ptr<LayerStore> layers) : layers_(std::move(layers)) {}

  std::shared_ptr<LayerStore> layers_;
  std::map<std::string, std::string> notes_;
  bool edited_ = false;
};

}  // namespace revisit::history
