#pragma once

#include <optional>

#include "proto/scans.h"
#include "proto/sensors.h"
#include "storage/jobs/jobs.h"
#include "storage/sessions/scans.h"
#include "storage/sessions/sites.h"
#include "tests/support/matchers.h"
#include "tests/support/sample_scans.h"
#include "tests/support/scratch_folder.h"

namespace revisit::storage {

class StoreTest : public testing::Test {
 protected:
  StoreTest() { Reopen({folder.path()}); }

  void Reopen(const DatabaseOptions& options) {
    store.reset();
    store.emplace(*Database::Open(options));
  }

  static v1::CreateSessionRequest Request(const std::string& site, const std::string& name) {
    v1::CreateSessionRequest request;
    request.set_site(site);
    request.set_session(name);
    *request.add_sensors() = proto::ToProto(SampleSensors()[0]);
    return request;
  }

  static std::vector<NewScan> Scans(int first, int count, int seed = 0) {
    std::vector<NewScan> scans;
    for (int index = first; index < first + count; ++index) {
      const Scan scan = SampleCloud(seed + index, 200);
      std::string bytes;
      for (const std::string_view part : proto::DataParts(scan.data)) bytes += part;
      scans.push_back({index, proto::ToProto(scan), bytes});
    }
    return scans;
  }

  v1::Session Open(const std::string& name, const std::string& site = "s") {
    EXPECT_OK(CreateSite(*store, site));
    google::protobuf::FieldMask no_detector;  // So that the only jobs are the test's own.
    no_detector.add_paths("detections");
    EXPECT_OK(UpdateSite(*store, site, {}, no_detector));
    return *CreateSession(*store, Request(site, name));
  }

  v1::Session Sealed(const std::string& name, const std::string& site = "s") {
    const SessionRef ref = RefOf(Open(name, site));
    EXPECT_OK(AppendScans(*store, ref, Scans(0, 2)));
    return *SealSession(*store, ref, 2);
  }

  Result<v1::Job> Queue(const std::string& before, const std::string& after,
                        const std::string& request_id = "") {
    v1::Comparison comparison;
    comparison.set_before(before);
    comparison.set_after(after);
    return CreateJob(*store, "s", request_id, comparison);
  }

  static proto::ChangeSetParts OneChange() {
    return proto::ToProto(ChangeSet{.changes = {{.after_points_m = {{1, 2, 3}}}},
                                    .attachments = {{"a.png", "bytes"}}});
  }

  ScratchFolder folder;
  std::optional<Store> store;
};

}  // namespace revisit::storage
