#include "storage/whole_store/check.h"

#include <fmt/format.h>

#include "proto/names.h"
#include "proto/scans.h"
#include "revisit/v1/layer.pb.h"
#include "storage/database/keys.h"
#include "storage/results/change_sets.h"
#include "storage/sessions/alignments.h"

namespace revisit::storage {
namespace {

class Checker {
 public:
  explicit Checker(const Store& store) : store_(store) {}

  CheckReport Run() {
    ForEach<stored::SiteRecord>(keys::Sites(), "the list of sites",
                                [&](auto, const auto& record) { CheckSite(record.site().name()); });
    ForEach<v1::Job>(keys::UnfinishedJobs(), "the queue of jobs", [](auto, const auto&) {});
    return std::move(report_);
  }

 private:
  void Note(const std::string& what, const Status& found, std::string_view layer_key = "") {
    if (!found.ok()) report_.damage.push_back({what, found.message(), std::string(layer_key)});
  }

  template <typename Record>
  void ForEach(const std::string& prefix, const std::string& what,
               const std::function<void(std::string_view key, const Record&)>& check) {
    const auto visit = [&](std::string_view key, std::string_view value) -> Result<bool> {
      const Result<Record> record = ParseRecord<Record>(value);
      record.ok() ? check(key, *record) : Note(what, record.status());
      return true;
    };
    Note(what, store_.database().Walk(Family::kRecords, prefix, "", visit));
  }

  Result<int64_t> CountValues(Family family, std::string_view prefix) const {
    int64_t count = 0;
    REVISIT_TRY(store_.database().Walk(family, prefix, "", [&](auto, auto) -> Result<bool> {
      ++count;
      return true;
    }));
    return count;
  }

  void CheckSite(const std::string& site) {
    ++report_.sites;
    const std::string where = "site " + proto::Quoted(site);
    const size_t known = report_.damage.size();
    ForEach<stored::SessionRecord>(keys::Sessions(site), where, [&](auto, const auto& record) {
      CheckSession(record.session(), where + ", session " + proto::Quoted(record.session().name()));
    });
    CheckLayers(keys::Layers(site, keys::kSiteItself), where);
    ForEach<stored::JobRecord>(keys::Jobs(site), where + ", a job", [](auto, const auto&) {});
    ForEach<v1::ChangeSet>(keys::ChangeSets(site), where, [&](auto, const v1::ChangeSet& set) {
      const std::string what = where + ", change set " + set.id();
      ForEach<v1::Change>(keys::OfChangeSet(site, set.id()), what, [](auto, const auto&) {});
      Note(what, WalkPoints(store_, site, set.id(), [](auto&) { return Status(); }));
      Note(what, WalkAttachments(store_, site, set.id(), [](auto&) { return Status(); }));
    });
    // A walk ends at the first damage, so this one would only find the same again.
    if (report_.damage.size() > known) return;
    for (const Family family : {Family::kRecords, Family::kDerived}) {
      Note(where + ", its maps or history", CountValues(family, keys::OfSite(site)).status());
    }
  }

  void CheckSession(const v1::Session& session, const std::string& where) {
    ++report_.sessions;
    for (int64_t index = 0; index < session.scan_count(); ++index, ++report_.scans) {
      Note(fmt::format("{}, scan {}", where, index), CheckScan(session, index));
    }
    Note(where + ", its alignment", GetAlignment(store_, RefOf(session)).status());
    CheckLayers(keys::Layers(session.site(), session.uid()), where);
  }

  Status CheckScan(const v1::Session& session, int64_t index) const {
    const std::string key = keys::Scan(session.site(), session.uid(), index);
    REVISIT_ASSIGN(const auto listed, ReadRecord<v1::ListedScan>(store_, key));
    if (session.scans_dropped()) return {};
    REVISIT_ASSIGN(const size_t size, proto::DataSize(listed.scan()));
    REVISIT_ASSIGN(const std::string data, store_.database().Get(Family::kScans, key));
    return data.size() == size ? Status() : DataLoss("its data is not of the size of its layout");
  }

  void CheckLayers(const std::string& prefix, const std::string& where) {
    ForEach<v1::Layer>(prefix, where, [&](std::string_view key, const v1::Layer& layer) {
      ++report_.layers;
      const Result<int64_t> values = CountValues(Family::kDerived, key);
      const bool lacks_some = values.ok() && *values != layer.record_count() + 1;  // And its index.
      Note(where + ", layer " + layer.method(),
           lacks_some ? DataLoss("some of its records are missing") : values.status(), key);
    });
  }

  const Store& store_;
  CheckReport report_;
};

}  // namespace

CheckReport CheckStore(const Store& store) { return Checker(store).Run(); }

}  // namespace revisit::storage
