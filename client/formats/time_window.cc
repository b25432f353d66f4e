#include "client/formats/time_window.h"

#include <fmt/format.h>

#include <cmath>

namespace revisit::formats {
namespace {

class SomeScans : public ScanSource {
 public:
  SomeScans(std::shared_ptr<const ScanSource> all, std::vector<size_t> kept)
      : all_(std::move(all)), kept_(std::move(kept)) {
    for (const size_t index : kept_) headers_.push_back(all_->headers()[index]);
  }

  const std::vector<Sensor>& sensors() const override { return all_->sensors(); }
  const std::vector<ScanHeader>& headers() const override { return headers_; }
  Result<ScanData> Read(size_t index) const override { return all_->Read(kept_.at(index)); }

 private:
  std::shared_ptr<const ScanSource> all_;
  std::vector<size_t> kept_;
  std::vector<ScanHeader> headers_;
};

}  // namespace

Status KeepTimeWindow(const ReadOptions& options, Recording& recording) {
  if (!options.from_s && !options.to_s) return {};
  const std::vector<ScanHeader>& headers = recording.scans->headers();
  const auto elapsed_s = [&](size_t i) {
    return static_cast<double>(headers[i].time_ns - headers[0].time_ns) / 1e9;
  };
  std::vector<size_t> kept;
  for (size_t i = 0; i < headers.size(); ++i) {
    if (elapsed_s(i) >= options.from_s.value_or(-INFINITY) &&
        elapsed_s(i) < options.to_s.value_or(INFINITY))
      kept.push_back(i);
  }
  if (kept.empty()) {
    return InvalidArgument(
        fmt::format("no scan lies between --from and --to. They count seconds from the first scan, "
                    "and the last is at {:.3f}",
                    elapsed_s(headers.size() - 1)));
  }
  recording.assumptions.push_back(
      fmt::format("{} of {} scans lie between --from and --to", kept.size(), headers.size()));
  recording.scans = std::make_shared<SomeScans>(recording.scans, std::move(kept));
  return {};
}

}  // namespace revisit::formats
