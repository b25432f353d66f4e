#pragma once

#include <compare>
#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "algorithms/model/status.h"

namespace revisit {

// Names one of a session's layers. Equal keys mean equal content.
struct LayerKey {
  std::string method;
  int version = 1;      // Raised whenever the method's output or its encoding changes.
  std::string options;  // Every value that shapes the layer, as text. Stores key by its hash.

  auto operator<=>(const LayerKey&) const = default;
};

// A layer is a set of named records, such as one for each block, so that a part can be read alone.
using LayerRecords = std::map<std::string, std::string>;

// The layers of one session. Safe to call from many threads.
class LayerStore {
 public:
  virtual ~LayerStore() = default;

  // The names of the layer's records in ascending order, or nothing if it has not been built.
  virtual Result<std::optional<std::vector<std::string>>> Find(const LayerKey& key) = 0;

  // Fails with kNotFound if there is no such record.
  virtual Result<std::string> Read(const LayerKey& key, const std::string& record) = 0;

  // Stores the whole layer or nothing, in place of any layer with this key.
  virtual Status Write(const LayerKey& key, const LayerRecords& records) = 0;
};

class MemoryLayerStore : public LayerStore {
 public:
  Result<std::optional<std::vector<std::string>>> Find(const LayerKey& key) override;
  Result<std::string> Read(const LayerKey& key, const std::string& record) override;
  Status Write(const LayerKey& key, const LayerRecords& records) override;

 private:
  std::mutex mutex_;
  std::map<LayerKey, LayerRecords> layers_;
};

}  // namespace revisit
