#pragma once

#include <deque>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace revisit::storage {

// The store's column families. Archives hold their numbers.
enum class Family {
  kRecords,  // Small values: all that is listed or looked up.
  kScans,    // The scans' data.
  kDerived,  // Large values that were worked out from scans: layers and changed points.
};

// Edits that take effect together or not at all.
class Batch {
 public:
  enum class Action { kPut, kDelete, kDeletePrefix };

  struct Edit {
    Action action;
    Family family;
    std::string key;
    std::string_view value;
  };

  Batch() = default;
  Batch(const Batch&) = delete;
  Batch& operator=(const Batch&) = delete;

  void Put(Family family, std::string key, std::string value) {
    PutView(family, std::move(key), owned_.emplace_back(std::move(value)));
  }

  // Spares a copy. The value must stay alive until the batch is committed.
  void PutView(Family family, std::string key, std::string_view value) {
    edits_.push_back({Action::kPut, family, std::move(key), value});
  }

  template <typename Message>
  void PutRecord(std::string key, const Message& record) {
    Put(Family::kRecords, std::move(key), record.SerializeAsString());
  }

  void DeleteRecord(std::string key) {
    edits_.push_back({Action::kDelete, Family::kRecords, std::move(key)});
  }

  void DeletePrefix(Family family, std::string prefix) {
    edits_.push_back({Action::kDeletePrefix, family, std::move(prefix)});
  }

  const std::vector<Edit>& edits() const { return edits_; }

  // If set, a commit calls it once it has its own copy of the values, which may then be freed.
  std::function<void()> on_copied;

 private:
  std::vector<Edit> edits_;
  std::deque<std::string> owned_;
};

}  // namespace revisit::storage
