#pragma once

#include <memory>

#include "algorithms/pipeline/layer_store.h"
#include "revisit/v1/layer.pb.h"
#include "storage/sessions.h"

namespace revisit::storage {

// The layers of a session. They can be rebuilt, so writing one does not wait for a sync.
// The store must outlive the result.
std::shared_ptr<LayerStore> OpenLayers(Store& store, const v1::Session& session);

// Likewise the layers that are built from all sessions of a site. Deleting any of those drops them.
std::shared_ptr<LayerStore> OpenSiteLayers(Store& store, const std::string& site);

Result<Page<v1::Layer>> ListLayers(const Store& store, const SessionRef& ref,
                                   const PageRequest& page);

}  // namespace revisit::storage
