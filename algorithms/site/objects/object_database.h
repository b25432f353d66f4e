#pragma once

#include <memory>
#include <vector>

#include "algorithms/pipeline/layer_store.h"
#include "algorithms/pipeline/progress.h"
#include "algorithms/site/objects/matching.h"

namespace revisit::objects {

// One time that an object was seen. Positions are in the database's frame.
struct Instance {
  int session = 0;
  Eigen::AlignedBox3f box_m;  // Of what was seen.
  Eigen::Isometry3f T_map_object = Eigen::Isometry3f::Identity();
};

// An object's own frame has the axes of the map, as it stood when it was first inserted.
struct Entry {
  int id = 0;
  std::vector<Instance> instances;
  std::shared_ptr<const DescribedCloud> model;
  bool settled = false;  // It has been matched against all others since it last changed.
};

// The incremental object database of Fehr et al. It starts empty and needs no training. Objects
// that look alike are instances of one entry, even within one session.
class ObjectDatabase {
 public:
  ObjectDatabase(float voxel_m, const Eigen::Vector3f& up) : voxel_m_(voxel_m), up_(up) {}

  const std::vector<Entry>& entries() const { return entries_; }

  // Whether that session's object in this box has been inserted.
  bool Holds(int session, const Eigen::AlignedBox3f& box_m) const;

  // One against all: the object joins the entry that it matches best, or starts one.
  Status Insert(int session, const Cloud& seen, const Progress& progress);

  // All against all: joins entries that match now that their models have grown. The older id stays.
  Status MergeEntries(const Progress& progress);

  // As the records "objects", "object/ID/instances" and "object/ID/model" of a layer.
  void Save(LayerRecords& records) const;
  Status Load(LayerStore& layers, const LayerKey& key);

 private:
  // Joins entries_[index] with its best match. False if it has none.
  Result<bool> JoinBestMatch(size_t index, const Progress& progress);

  float voxel_m_;
  Eigen::Vector3f up_;
  std::vector<Entry> entries_;  // By id.
  int next_id_ = 0;
};

}  // namespace revisit::objects
