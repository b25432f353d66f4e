#include "storage/sessions/layers.h"

#include "algorithms/model/text.h"
#include "proto/timestamps.h"
#include "storage/database/keys.h"
#include "storage/sessions/sites.h"

namespace revisit::storage {
namespace {

constexpr char kLayerDropped[] = "a damaged layer was dropped";

class StoredLayers : public LayerStore {
 public:
  using Names = std::optional<std::vector<std::string>>;

  StoredLayers(Store& store, SessionRef ref) : store_(store), ref_(std::move(ref)) {}

  Result<Names> Find(const LayerKey& key) override {
    const std::string layer_key = KeyOf(key);
    const auto layer = ReadRecord<v1::Layer>(store_, layer_key);
    if (IsMissing(layer)) return Names();
    REVISIT_TRY(DropIfDamaged(layer_key, layer.status()));
    if (layer->options() != Printable(key.options)) return Names();
    const auto index =
        ReadRecord<stored::LayerIndex>(store_, keys::LayerIndex(layer_key), Family::kDerived);
    REVISIT_TRY(DropIfDamaged(layer_key, index.status()));
    return Names(std::in_place, index->names().begin(), index->names().end());
  }

  Result<std::string> Read(const LayerKey& key, const std::string& record) override {
    const std::string layer_key = KeyOf(key);
    auto bytes = store_.database().Get(Family::kDerived, keys::LayerRecord(layer_key, record));
    REVISIT_TRY(DropIfDamaged(layer_key, bytes.status()));
    return bytes;
  }

  Status Write(const LayerKey& key, const LayerRecords& records) override {
    const std::string layer_key = KeyOf(key);
    Batch batch;
    // Range deletions slow later reads, so make one only when there is a layer to replace.
    const std::lock_guard lock(write_mutex_);
    if (!IsMissing(store_.database().Get(Family::kRecords, layer_key))) {
      batch.DeletePrefix(Family::kDerived, layer_key);
    }
    v1::Layer layer;
    stored::LayerIndex index;
    for (const auto& [name, bytes] : records) {
      batch.PutView(Family::kDerived, keys::LayerRecord(layer_key, name), bytes);
      index.add_names(name);
      layer.set_size_bytes(layer.size_bytes() + std::ssize(bytes));
    }
    layer.set_method(key.method);
    layer.set_version(key.version);
    layer.set_options(Printable(key.options));
    layer.set_record_count(std::ssize(records));
    *layer.mutable_create_time() = proto::Now();
    batch.Put(Family::kDerived, keys::LayerIndex(layer_key), index.SerializeAsString());
    batch.PutRecord(layer_key, layer);
    if (ref_.uid != keys::kSiteItself)
      return CommitToSession(store_, ref_, batch, Durability::kRebuildable);
    const auto site_lock = store_.LockSite(ref_.site);  // So that nothing outlives the site.
    REVISIT_TRY(GetSite(store_, ref_.site).status());
    return store_.database().Commit(batch, Durability::kRebuildable);
  }

 private:
  Status DropIfDamaged(const std::string& layer_key, const Status& read) {
    if (read.code() != StatusCode::kDataLoss) return read;
    REVISIT_TRY(DropLayer(store_, layer_key));
    return read.Within(kLayerDropped);
  }

  std::string KeyOf(const LayerKey& key) const {
    return keys::Layer(ref_.site, ref_.uid, key.method, key.version, key.options);
  }

  Store& store_;
  SessionRef ref_;
  std::mutex write_mutex_;
};

}  // namespace

std::shared_ptr<LayerStore> OpenLayers(Store& store, const SessionRef& ref) {
  return std::make_shared<StoredLayers>(store, ref);
}

std::shared_ptr<LayerStore> OpenSiteLayers(Store& store, const std::string& site) {
  return std::make_shared<StoredLayers>(
      store, SessionRef{.site = site, .uid = std::string(keys::kSiteItself)});
}

bool MetDamagedLayer(const Status& failure) {
  return failure.code() == StatusCode::kDataLoss &&
         failure.message().find(kLayerDropped) != std::string::npos;
}

Status DropLayer(Store& store, const std::string& layer_key) {
  Batch batch;
  batch.DeleteRecord(layer_key);
  batch.DeletePrefix(Family::kDerived, layer_key);
  return store.database().Commit(batch);
}

Result<Page<v1::Layer>> ListLayers(const Store& store, const SessionRef& ref,
                                   const PageRequest& page) {
  REVISIT_ASSIGN(const stored::SessionRecord record, GetSession(store, ref));
  return ReadPage<v1::Layer>(store, keys::Layers(ref.site, record.session().uid()), page);
}

}  // namespace revisit::storage
