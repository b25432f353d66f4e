#include "server/cluster/lent_site.h"

#include "proto/internal/alignments.h"
#include "server/jobs/site_messages.h"

namespace revisit::server {
namespace {

// A proxy cuts a call that is silent for long, and a dead worker's must not wait for ever.
class BriefWait : public Progress {
 public:
  Status Check() const override {
    return std::chrono::steady_clock::now() < end_ ? Status() : Cancelled("not yet");
  }

 private:
  const std::chrono::steady_clock::time_point end_ =
      std::chrono::steady_clock::now() + std::chrono::milliseconds(500);
};

}  // namespace

Status LentSite::Answer(const work::Question& question, work::Answer& answer) {
  if (question.has_list_sealed()) {
    REVISIT_ASSIGN(*answer.mutable_sealed(), site_.DescribeSealed());
  } else if (question.has_open()) {
    REVISIT_ASSIGN(*answer.mutable_opened(), site_.Describe(question.open()));
    const std::lock_guard lock(mutex_);
    layers_.emplace(question.open(), site_.OpenLayers(question.open()));
  } else if (question.has_read_scan()) {
    const work::Question::Scan& scan = question.read_scan();
    REVISIT_ASSIGN(*answer.mutable_data(), site_.ReadScan(scan.session(), scan.index()));
  } else if (question.has_find_layer()) {
    REVISIT_ASSIGN(const auto layers, LayersOf(question.find_layer()));
    REVISIT_ASSIGN(const auto names, layers->Find(LayerKeyOf(question.find_layer())));
    if (names) answer.mutable_layer()->mutable_names()->Assign(names->begin(), names->end());
  } else if (question.has_read_layer()) {
    const work::Question::Record& record = question.read_layer();
    REVISIT_ASSIGN(const auto layers, LayersOf(record.layer()));
    REVISIT_ASSIGN(*answer.mutable_data(), layers->Read(LayerKeyOf(record.layer()), record.name()));
  } else if (question.has_reserve()) {
    REVISIT_ASSIGN(const bool reserved, Reserve(question.reserve()));
    answer.set_reserved(reserved);
  } else if (question.has_work_on()) {
    return site_.NoteWorkOn(question.work_on());
  } else if (question.has_release()) {
    const std::lock_guard lock(mutex_);
    turns_.erase(question.release());
  } else {
    return InvalidArgument("the question is empty");
  }
  return {};
}

bool LentSite::IsKeptWaiting() const {
  constexpr int kMostBriefWaits = 10;
  return refusals_in_a_row_ >= kMostBriefWaits;
}

Status LentSite::Keep(work::Delivery& delivery) {
  if (delivery.has_forget_alignments()) return site_.ForgetAlignments();
  if (delivery.has_placement()) {
    const work::Delivery::Placement& placement = delivery.placement();
    return placement.has_alignment()
               ? site_.KeepAlignment(placement.session(), proto::FromProto(placement.alignment()))
               : site_.MarkUnplaceable(placement.session(), StatusOf(placement.unplaceable()));
  }
  work::Delivery::Layer& layer = *delivery.mutable_layer();
  if (layer.name().method().empty() || layer.record_names_size() != layer.records_size())
    return InvalidArgument("the delivery is not whole");
  LayerRecords records;
  for (int index = 0; index < layer.records_size(); ++index)
    records.emplace(layer.record_names(index), std::move(*layer.mutable_records(index)));
  REVISIT_ASSIGN(const auto layers, LayersOf(layer.name()));
  return layers->Write(LayerKeyOf(layer.name()), records);
}

Result<std::shared_ptr<LayerStore>> LentSite::LayersOf(const work::LayerName& name) {
  const std::lock_guard lock(mutex_);
  if (name.session().empty() && !layers_.contains("")) layers_[""] = site_.OpenSiteLayers();
  const auto found = layers_.find(name.session());
  if (found == layers_.end()) return Internal("a layer's session has not been opened");
  return found->second;
}

Result<bool> LentSite::Reserve(work::Turn turn) {
  if (const std::lock_guard lock(mutex_); turns_.contains(turn)) return true;
  const BriefWait wait;
  const Result<SiteAccess::Lease> lease =
      turn == work::TURN_MAPPING ? site_.ReserveMapping(wait) : site_.ReserveAligning(wait);
  refusals_in_a_row_ = lease.ok() ? 0 : refusals_in_a_row_ + 1;
  if (!lease.ok()) return false;
  const std::lock_guard lock(mutex_);
  turns_[turn] = *lease;
  return true;
}

}  // namespace revisit::server
