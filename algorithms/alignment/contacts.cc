#include "algorithms/alignment/contacts.h"

#include <Eigen/Eigenvalues>
#include <algorithm>

#include "algorithms/geometry/rotation.h"
#include "algorithms/geometry/statistics.h"

namespace revisit {
namespace {

constexpr double kLeastGainShare = 0.01;   // Of the probes.
constexpr double kLeastHoldShare = 0.015;  // Of the probes that hold any direction.

// The median distance of the points from their middle.
double SpreadM(const std::vector<Eigen::Vector3d>& points_m) {
  Eigen::Vector3d middle_m;
  std::vector<double> values(points_m.size());
  for (int axis = 0; axis < 3; ++axis) {
    for (size_t i = 0; i < points_m.size(); ++i) values[i] = points_m[i][axis];
    middle_m[axis] = Median(values);
  }
  for (size_t i = 0; i < points_m.size(); ++i) values[i] = (points_m[i] - middle_m).norm();
  return Median(values);
}

}  // namespace

Contacts FindContacts(const SampledSession& sampled, const LocalPoses& poses,
                      const PartedSurface& site, const NoiseModel& noise) {
  Contacts contacts;
  for (size_t scan = 0; scan < sampled.probes.size(); ++scan) {
    const Eigen::Isometry3f pose = poses.T_local_sensor[scan].cast<float>();
    for (const Eigen::Vector3f& probe_m : sampled.probes[scan]) {
      const Eigen::Vector3f point_m = pose * probe_m;
      Contact& contact = contacts.emplace_back(Contact{poses.origin_m + point_m.cast<double>()});
      const LocalPlane* plane = site.map().Near(point_m);
      if (plane == nullptr || plane->flatness < 0.5f) continue;
      contact.within_m = 0.7f * sampled.cell_m() + 2 * noise.SigmaM(probe_m.norm());
      if (std::abs(plane->SignedDistanceM(point_m)) > contact.within_m) continue;
      contact.normal = plane->normal;
      contact.on_structure = site.IsStructure(*plane);
    }
  }
  return contacts;
}

Gain GainOf(const SampledSession& sampled, const Contacts& before, const Contacts& after) {
  size_t on_structure = 0;
  std::vector<Eigen::Vector3d> on_objects_m;
  for (size_t i = 0; i < after.size(); ++i) {
    // What slides along a plane onto a part that the site has seen is no gain.
    const double across_m =
        after[i].normal.cast<double>().dot(after[i].point_m - before[i].point_m);
    if (before[i].touches() || std::abs(across_m) <= after[i].within_m) continue;
    on_structure += after[i].on_structure;
    if (!after[i].on_structure) on_objects_m.push_back(after[i].point_m);
  }
  const double least = kLeastGainShare * after.size();
  return {.structure = on_structure > least,
          .many_objects = on_objects_m.size() > least / 2 &&
                          SpreadM(on_objects_m) > kStructureRanges / 3 * sampled.range_m(),
          .structure_share =
              on_structure / (std::ranges::count_if(after, &Contact::on_structure) + 1e-9)};
}

FreeDirections FreeDirectionsOf(const Contacts& before, const Contacts& after, bool objects_count,
                                double lever_m) {
  Eigen::Vector3d middle_m = Eigen::Vector3d::Zero();
  for (const Contact& contact : after) middle_m += contact.point_m / after.size();

  // What holds the pose, and the rigid motion that comes closest to the probes' own.
  TwistMatrix hold = TwistMatrix::Zero();
  TwistMatrix inertia = 1e-6 * TwistMatrix::Identity();
  Twist momentum = Twist::Zero();
  double holding = 0;
  for (size_t i = 0; i < after.size(); ++i) {
    Eigen::Matrix<double, 3, 6> slope;
    slope << -CrossMatrix((after[i].point_m - middle_m) / lever_m), Eigen::Matrix3d::Identity();
    inertia += slope.transpose() * slope;
    momentum += slope.transpose() * (after[i].point_m - before[i].point_m);
    const bool stayed = objects_count && std::abs(before[i].normal.dot(after[i].normal)) > 0.9f;
    if (!stayed && !after[i].on_structure) continue;
    const Twist row = slope.transpose() * after[i].normal.cast<double>();
    hold += row * row.transpose();
    ++holding;
  }

  const Eigen::SelfAdjointEigenSolver<TwistMatrix> solver(hold);
  TwistMatrix unheld = TwistMatrix::Zero();
  for (int i = 0; i < 6 && solver.eigenvalues()[i] <= kLeastHoldShare * holding; ++i)
    unheld += solver.eigenvectors().col(i) * solver.eigenvectors().col(i).transpose();
  return {unheld, (unheld * inertia.inverse() * momentum).norm()};
}

}  // namespace revisit
