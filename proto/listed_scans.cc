#include "proto/listed_scans.h"

#include "proto/scans.h"

namespace revisit::proto {
namespace {

struct ListedScans : ScanSource {
  const std::vector<Sensor>& sensors() const override { return all_sensors; }
  const std::vector<ScanHeader>& headers() const override { return all_headers; }

  Result<ScanData> Read(size_t index) const override {
    REVISIT_ASSIGN(const std::string bytes, fetch(index));
    return DataFromProto(layouts.at(index).scan(), bytes);
  }

  std::vector<Sensor> all_sensors;
  std::vector<ScanHeader> all_headers;
  std::vector<v1::ListedScan> layouts;
  FetchScan fetch;
};

}  // namespace

Result<std::shared_ptr<const ScanSource>> OpenListedScans(const SensorMessages& sensors,
                                                          std::vector<v1::ListedScan> layouts,
                                                          FetchScan fetch) {
  auto scans = std::make_shared<ListedScans>();
  REVISIT_ASSIGN(scans->all_sensors, FromProto(sensors));
  for (const v1::ListedScan& listed : layouts) {
    REVISIT_ASSIGN(scans->all_headers.emplace_back(), HeaderFromProto(listed.scan()));
  }
  scans->layouts = std::move(layouts);
  scans->fetch = std::move(fetch);
  return std::shared_ptr<const ScanSource>(std::move(scans));
}

}  // namespace revisit::proto
