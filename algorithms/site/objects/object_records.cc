// The part of ObjectDatabase that saves and loads it.
#include <fmt/format.h>

#include <array>

#include "algorithms/pipeline/record_bytes.h"
#include "algorithms/site/objects/object_database.h"

namespace revisit::objects {
namespace {

constexpr char kIdsRecord[] = "objects";  // The entries' ids, and then the next one to give out.

struct StoredInstance {
  int32_t session;
  std::array<float, 3> low_m;
  std::array<float, 3> high_m;
  std::array<float, 12> T_map_object;  // The top three rows, column by column.
};

using StoredSample = std::array<float, 10>;  // Point, normal, colour and confidence.
using Vector10 = Eigen::Matrix<float, 10, 1>;
using PoseRows = Eigen::Matrix<float, 3, 4>;

std::string InstancesRecord(int id) { return fmt::format("object/{}/instances", id); }
std::string ModelRecord(int id) { return fmt::format("object/{}/model", id); }

template <typename Plain>
Result<std::vector<Plain>> ReadFilled(LayerStore& layers, const LayerKey& key,
                                      const std::string& name) {
  REVISIT_ASSIGN(const std::string bytes, layers.Read(key, name));
  if (bytes.empty()) return DataLoss("a record of the object database is empty");
  return FromRecord<Plain>(bytes);
}

}  // namespace

void ObjectDatabase::Save(LayerRecords& records) const {
  std::vector<int32_t> ids;
  for (const Entry& entry : entries_) {
    ids.push_back(entry.id);
    std::vector<StoredInstance> instances;
    for (const Instance& instance : entry.instances) {
      StoredInstance& stored = instances.emplace_back(StoredInstance{instance.session});
      Eigen::Vector3f::Map(stored.low_m.data()) = instance.box_m.min();
      Eigen::Vector3f::Map(stored.high_m.data()) = instance.box_m.max();
      PoseRows::Map(stored.T_map_object.data()) = instance.T_map_object.affine();
    }
    std::vector<StoredSample> samples;
    for (const Sample& one : entry.model->cloud) {
      Vector10::Map(samples.emplace_back().data()) << one.point_m, one.normal, one.colour,
          one.confidence;
    }
    records[InstancesRecord(entry.id)] = ToRecord<StoredInstance>(instances);
    records[ModelRecord(entry.id)] = ToRecord<StoredSample>(samples);
  }
  ids.push_back(next_id_);
  records[kIdsRecord] = ToRecord<int32_t>(ids);
}

Status ObjectDatabase::Load(LayerStore& layers, const LayerKey& key) {
  REVISIT_ASSIGN(std::vector<int32_t> ids, ReadFilled<int32_t>(layers, key, kIdsRecord));
  next_id_ = ids.back();
  ids.pop_back();
  entries_.clear();
  for (const int id : ids) {
    REVISIT_ASSIGN(const auto instances,
                   ReadFilled<StoredInstance>(layers, key, InstancesRecord(id)));
    REVISIT_ASSIGN(const auto samples, ReadFilled<StoredSample>(layers, key, ModelRecord(id)));
    Entry& entry = entries_.emplace_back(Entry{.id = id, .settled = true});
    for (const StoredInstance& stored : instances) {
      Instance& instance = entry.instances.emplace_back(
          Instance{stored.session,
                   {Eigen::Vector3f(stored.low_m.data()), Eigen::Vector3f(stored.high_m.data())}});
      instance.T_map_object.affine() = PoseRows(stored.T_map_object.data());
    }
    Cloud cloud;
    for (const StoredSample& stored : samples) {
      const Vector10 all(stored.data());
      cloud.push_back({all.head<3>(), all.segment<3>(3), all.segment<3>(6), all[9]});
    }
    entry.model = std::make_shared<DescribedCloud>(std::move(cloud), voxel_m_);
  }
  return {};
}

}  // namespace revisit::objects
