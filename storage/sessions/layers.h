#pragma once

#include <memory>

#include "algorithms/pipeline/layer_store.h"
#include "revisit/v1/layer.pb.h"
#include "storage/sessions/sessions.h"

namespace revisit::storage {

// The layers of a session. They can be rebuilt, so writing one does not wait for a sync.
// The reference must have its uid, and the store must outlive the result.
std::shared_ptr<LayerStore> OpenLayers(Store& store, const SessionRef& ref);

// Likewise the layers that are built from all sessions of a site. Deleting any of those drops them.
std::shared_ptr<LayerStore> OpenSiteLayers(Store& store, const std::string& site);

// A layer that is found damaged as it is read gets dropped. Work that failed in this way will build
// it anew if it is run again.
bool MetDamagedLayer(const Status& failure);

// `layer_key` is from keys::Layer().
Status DropLayer(Store& store, const std::string& layer_key);

Result<Page<v1::Layer>> ListLayers(const Store& store, const SessionRef& ref,
                                   const PageRequest& page);

}  // namespace revisit::storage
