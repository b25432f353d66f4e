// The hall experiment of Luft et al. (section IV-B), simulated: a fixed 64-beam lidar records
// several scenes, each pair of recordings is joined, and breakpoints are sought between all scans.
#include <fmt/format.h>
#include <tbb/parallel_for.h>

#include <boost/math/distributions/students_t.hpp>

#include "algorithms/detectors/registry.h"
#include "algorithms/geometry/statistics.h"
#include "algorithms/layers/counts/breakpoints.h"
#include "algorithms/layers/counts/count_layer.h"
#include "algorithms/simulation/props.h"
#include "tests/benchmarks/support/bench.h"
#include "tests/support/detection/placed_sessions.h"

namespace revisit::bench {
namespace {

using posterior::Counts;
using posterior::Measure;

constexpr int kScenes = 7;
constexpr int kPairs = kScenes * kScenes;
constexpr int kScans = 16;
constexpr const char* kMaps[] = {"BIC", "ENT", "PRO", "BIN", "NDT", "BASE"};
constexpr Measure kMeasures[] = {Measure::kBic, Measure::kEntropy, Measure::kProbabilistic,
                                 Measure::kBinary};
constexpr int kPro = 2;
constexpr int kNdt = 4;
constexpr int kBase = 5;
using MapErrors = Eigen::Array<double, std::size(kMaps), 1>;
using Errors = Eigen::Array<double, std::size(kMaps), Eigen::Dynamic>;  // A column for each pair.

// Each scene has about half of twelve things. People cross the last two.
std::vector<Session> RecordScenes() {
  using namespace simulation;  // NOLINT(google-build-using-namespace)
  Random random(1);
  std::vector<Object> things;
  for (int i = 0; i < 12; ++i) {
    const double range_m = random.Uniform(3, 6);
    things.push_back(WarehouseThing(random).At(
        {range_m * std::cos(0.52 * i), range_m * std::sin(0.52 * i), 0}, random.Uniform(0, 3)));
  }
  std::vector<Session> sessions;
  for (int i = 0; i < kScenes; ++i) {
    Scene scene{{Walls({20.3, 14.3, 5})}};
    std::ranges::copy_if(things, std::back_inserter(scene.objects),
                         [&](const Object&) { return random.Uniform() < 0.5; });
    if (i >= kScenes - 2) scene.passers_by = {{Person().At({-2, 1.8, 0}), {4, 0, 0}, 0.1, 0.9}};
    const SpinningLidar lidar{.beams = 64, .columns = 512, .fov_deg = 27, .noise_m = 0.02};
    sessions.push_back(TrulyPlaced(
        std::to_string(i), {.scene = scene,
                            .sensor = lidar,
                            .path = Path(kScans, LookAt({0.03, 0.04, 0.93}, {1, 0.2, 0.93})),
                            .seed = random.Bits()}));
  }
  return sessions;
}

// For each pair, the points of the second scene that `ndt` finds to be new. Empty without it.
std::vector<std::vector<Eigen::Vector3d>> FindNewByNdt(std::vector<Session>& sessions) {
  const Settings settings = {{"preset", "paper"}};
  if (!ResolveSettings("ndt", settings).ok()) return {};
  std::vector<std::vector<Eigen::Vector3d>> found(kPairs);
  Progress progress;
  for (int pair = 0; pair < kPairs; ++pair) {
    for (const Change& change :
         Must(Detect("ndt", settings, sessions[pair / kScenes], sessions[pair % kScenes], progress))
             .changes) {
      found[pair].insert(found[pair].end(), change.after_points_m.begin(),
                         change.after_points_m.end());
    }
  }
  return found;
}

// For each voxel that was ever hit, its counts in each scan of each scene.
using ScanCounts = VoxelGrid<std::array<std::array<Counts, kScans>, kScenes>>;

ScanCounts CountAllScans(std::vector<Session>& sessions, const Lattice& lattice) {
  ScanCounts all(lattice.voxel_m);
  Progress progress;
  for (Session& session : sessions) {
    for (const auto& ending : Must(posterior::LoadEndings(session, lattice, progress)))
      all[Eigen::Vector3i(ending.voxel.data())];
  }
  for (int scene = 0; scene < kScenes; ++scene) {
    const SessionViews& views = *Must(SessionViews::Of(sessions[scene]));
    tbb::parallel_for(0, kScans, [&](int scan) {
      const posterior::CountGrid counts =
          Must(posterior::CountScan(sessions[scene], views, scan, lattice));
      for (size_t i = 0; i < all.size(); ++i)
        all.values()[i][scene][scan] = counts.Get(all.voxels()[i]);
    });
  }
  return all;
}

// Against the map of the second scene alone, over the voxels that it saw and either scene hit.
MapErrors PairErrors(const ScanCounts& all, posterior::Model model, int pair,
                     const VoxelIndex& new_by_ndt) {
  MapErrors squares = MapErrors::Zero();
  int voxels = 0;
  for (size_t i = 0; i < all.size(); ++i) {
    std::vector<posterior::Period> epochs;
    for (int epoch = 0; epoch < 2 * kScans; ++epoch) {
      const Counts& counts =
          all.values()[i][epoch < kScans ? pair / kScenes : pair % kScenes][epoch % kScans];
      if (counts.passes > 0) epochs.push_back(posterior::Period::Of(epoch, counts));
    }
    const auto since = [&](int first) {
      Counts sum;
      for (const posterior::Period& epoch : epochs)
        sum += epoch.first >= first ? epoch.counts : Counts();
      return sum;
    };
    if (since(0).hits == 0 || since(kScans).passes == 0) continue;
    const double truth = posterior::Belief(model, since(kScans)).MostLikelyReflection();
    const auto add = [&](int map, int first) {
      squares[map] += Square(posterior::Belief(model, since(first)).MostLikelyReflection() - truth);
    };
    for (int map = 0; map < std::ssize(kMeasures); ++map) {
      add(map, epochs[BestBreakpoint(epochs, {model, kMeasures[map]}).value_or(0)].first);
    }
    add(kNdt, new_by_ndt.Find(all.voxels()[i]) == VoxelIndex::kNone ? 0 : kScans);
    add(kBase, 0);
    ++voxels;
  }
  return (squares / voxels).sqrt();
}

// The one-tailed paired t-test, as the paper gives it: near 100% if the map beats the baseline.
double PercentBetter(const Errors& errors, int map) {
  const Eigen::ArrayXd gain = errors.row(kBase) - errors.row(map);
  const double spread = std::sqrt((gain - gain.mean()).square().sum() / (kPairs - 1) / kPairs);
  return spread > 0 ? 100 * cdf(boost::math::students_t(kPairs - 1), gain.mean() / spread) : 50;
}

int RepeatHall() {
  std::vector<Session> sessions = RecordScenes();
  const auto new_m = FindNewByNdt(sessions);
  fmt::print(
      "mean RMSE in thousandths over {} pairs (chance in % that it beats BASE)\n{:22}{:>13}\n",
      kPairs, "", fmt::join(kMaps, ""));
  double least_percent = 100;
  for (const double voxel_m : {0.1, 0.3, 0.5}) {
    const Lattice lattice = Lattice::Near(sessions[0], voxel_m);
    const ScanCounts all = CountAllScans(sessions, lattice);
    for (const auto model : {posterior::Model::kReflection, posterior::Model::kDecayRate}) {
      Errors errors(std::size(kMaps), kPairs);
      tbb::parallel_for(0, kPairs, [&](int pair) {
        VoxelIndex flagged;
        for (size_t i = 0; !new_m.empty() && i < new_m[pair].size(); ++i) {
          flagged.Add(all.VoxelAt((new_m[pair][i] - lattice.origin_m).cast<float>()));
        }
        errors.col(pair) = PairErrors(all, model, pair, flagged);
      });
      fmt::print("{:<16}{:.0f} cm ",
                 model == posterior::Model::kReflection ? "reflection" : "decay rate",
                 100 * voxel_m);
      for (int map = 0; map < errors.rows(); ++map) {
        const std::string test =
            map == kBase ? "" : fmt::format(" ({:.0f})", PercentBetter(errors, map));
        fmt::print("{:>13}", map == kNdt && new_m.empty()
                                 ? "no detector"
                                 : fmt::format("{:.1f}{}", 1000 * errors.row(map).mean(), test));
      }
      fmt::print("\n");
      least_percent = std::min(least_percent, PercentBetter(errors, kPro));
    }
  }
  Targets targets;
  targets.AtLeast("least chance in % that the default measure, PRO, beats BASE", least_percent, 99);
  return targets.exit_status();
}

}  // namespace
}  // namespace revisit::bench

int main() { return revisit::bench::RepeatHall(); }
