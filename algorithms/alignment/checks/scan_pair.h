#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "algorithms/layers/views/scan_view.h"
#include "algorithms/model/scan_source.h"

namespace revisit::checks {

// What each scan of some pairs said about points of the other.
struct PairAgreement {
  double asked = 0;
  double ended = 0;   // Its rays ended there too.
  double passed = 0;  // They went through.

  void operator+=(const PairAgreement& more);
  double Overlap() const { return ended / std::max(asked, 1.0); }
  double Conflict() const { return passed / std::max(ended + passed, 1.0); }
  double Score() const { return (ended - passed) / std::max(asked, 1.0); }
};

// Two scans of one sensor, far enough apart to test their poses and near enough to overlap.
class ScanPair {
 public:
  // Pairs a scan with a later one. Nothing if there is none, or either has too few returns.
  static Result<std::optional<ScanPair>> StartingAt(const ScanSource& scans, size_t first);

  size_t index(int end) const { return ends_[end].index; }
  PairAgreement Test(const Eigen::Isometry3d& T_first_second) const;

 private:
  struct End {
    size_t index = 0;
    std::unique_ptr<ScanView> view;
    std::vector<Eigen::Vector3f> probes_m;
  };

  // `sampling` is measured if it is empty.
  static Result<End> ReadEnd(const ScanSource& scans, size_t index, Sampling& sampling);

  std::array<End, 2> ends_;
};

}  // namespace revisit::checks
