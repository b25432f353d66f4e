#include "algorithms/pipeline/layer_store.h"

namespace revisit {

Result<std::optional<std::vector<std::string>>> MemoryLayerStore::Find(const LayerKey& key) {
  const std::scoped_lock lock(mutex_);
  std::optional<std::vector<std::string>> names;
  if (const auto layer = layers_.find(key); layer != layers_.end()) {
    names.emplace();
    for (const auto& record : layer->second) names->push_back(record.first);
  }
  return names;
}

Result<std::string> MemoryLayerStore::Read(const LayerKey& key, const std::string& record) {
  const std::scoped_lock lock(mutex_);
  const auto layer = layers_.find(key);
  if (layer == layers_.end() || !layer->second.contains(record)) {
    return NotFound("layer " + key.method + " has no such record");
  }
  return layer->second.at(record);
}

Status MemoryLayerStore::Write(const LayerKey& key, const LayerRecords& records) {
  const std::scoped_lock lock(mutex_);
  layers_[key] = records;
  return {};
}

}  // namespace revisit
