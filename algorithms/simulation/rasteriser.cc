#include "algorithms/simulation/rasteriser.h"

#include <algorithm>

#include "algorithms/simulation/random.h"

namespace revisit::simulation {
namespace {

constexpr float kSky = 215;
constexpr double kLowestFacadeM = 5;
constexpr int16_t kNoFace = -1;

// A face as one camera sees it.
struct SeenFace {
  // Takes (x, y, 1) to the face's two coordinates, from 0 to 1, and 1; all over the depth.
  Eigen::Matrix3f unproject;
  Eigen::Array2f texels;  // Along its two sides.
  Eigen::Array2f offset;
  const Texture* texture = nullptr;
  float brightness = 0;
  float contrast = 0;

  // The columns of a row that show it. Each edge bounds them on one side.
  std::pair<int, int> Span(int y, int width) const {
    const Eigen::Vector3f start = unproject * Eigen::Vector3f(0, y, 1);
    const Eigen::Vector3f slope = unproject.col(0);
    float low = 0, high = width - 1;
    const auto keep_positive = [&](float at_zero, float per_px) {
      if (per_px > 0) low = std::max(low, -at_zero / per_px);
      if (per_px < 0) high = std::min(high, -at_zero / per_px);
      if (per_px == 0 && at_zero < 0) high = -1;
    };
    for (int side = 0; side < 2; ++side) {
      keep_positive(start[side], slope[side]);
      keep_positive(start.z() - start[side], slope.z() - slope[side]);
    }
    if (!(low <= high)) return {0, 0};
    return {static_cast<int>(std::ceil(low)), static_cast<int>(high) + 1};
  }

  float Shade(int x, int y) const {
    const Eigen::Vector3f at = unproject * Eigen::Vector3f(x, y, 1);
    const float depth_m = 1 / at.z();
    const float u = at.x() * depth_m, v = at.y() * depth_m;
    const auto stretch = [&](int axis) {
      return std::abs(unproject(0, axis) - u * unproject(2, axis)) * texels.x() +
             std::abs(unproject(1, axis) - v * unproject(2, axis)) * texels.y();
    };
    const float footprint = depth_m * std::max(stretch(0), stretch(1));
    return brightness * (1 + contrast * texture->At(u * texels.x() + offset.x(),
                                                    v * texels.y() + offset.y(), footprint));
  }
};

// False only if all four corners lie beyond one side of the view.
bool MayShow(const Eigen::Matrix3d& project, const PinholeCamera& camera) {
  Eigen::Matrix<double, 3, 4> square;
  square << 0, 1, 0, 1, 0, 0, 1, 1, 1, 1, 1, 1;
  const Eigen::Array<double, 3, 4> corners = project * square;
  return (corners.topRows<2>() > 0).rowwise().any().all() &&
         (corners.row(0) < camera.width_px * corners.row(2)).any() &&
         (corners.row(1) < camera.height_px * corners.row(2)).any();
}

}  // namespace

struct Rasteriser::Canvas {
  explicit Canvas(const PinholeCamera& of)
      : camera(of),
        brightness(of.width_px, of.height_px, kSky),
        nearness(of.width_px, of.height_px),
        face(of.width_px, of.height_px, kNoFace) {}

  PinholeCamera camera;
  Image<float> brightness;
  Image<float> nearness;  // One over the depth.
  Image<int16_t> face;
};

std::vector<Face> FacesOf(const std::vector<Object>& objects) {
  std::vector<Face> faces;
  for (int index = 0; index < std::ssize(objects); ++index) {
    for (const Part& part : objects[index].parts) {
      const Eigen::Isometry3d pose = objects[index].T_world_object * part.T_object_part;
      const Eigen::Matrix3d sides = pose.linear() * part.size_m.asDiagonal();
      const Eigen::Vector3d x = sides.col(0), y = sides.col(1), z = sides.col(2);
      Eigen::Vector3d corner_m = pose * (-part.size_m / 2);
      faces.push_back({corner_m + z, x, y, part.material, index});
      for (const Eigen::Vector3d& across_m : std::array<Eigen::Vector3d, 4>{x, y, -x, -y}) {
        faces.push_back({corner_m, across_m, z, part.material, index});
        corner_m += across_m;
      }
    }
  }
  return faces;
}

Rasteriser::Rasteriser(const Scene& scene) : faces_(FacesOf(scene.objects)), light_(scene.light) {
  for (int i = 0; i < std::ssize(faces_); ++i) {
    const bool is_edge = std::min(faces_[i].across_m.norm(), faces_[i].along_m.norm()) < 0.2;
    if (scene.objects[faces_[i].object].name.starts_with("mirror") && !is_edge)
      mirrors_.push_back(i);
  }
}

// Nothing is drawn that is nearer than `near_limit`, if that has pixels.
void Rasteriser::DrawFaces(const Eigen::Affine3d& T_camera_world, const Image<float>& near_limit,
                           Canvas& canvas) const {
  const PinholeCamera& camera = canvas.camera;
  Eigen::Matrix3d intrinsics;
  intrinsics << camera.fx_px, 0, camera.cx_px, 0, camera.fy_px, camera.cy_px, 0, 0, 1;
  const Eigen::Vector3d eye_m = T_camera_world.inverse().translation();
  std::vector<SeenFace> seen(faces_.size());
  for (int i = 0; i < std::ssize(faces_); ++i) {
    const Face& face = faces_[i];
    Eigen::Matrix3d project;
    project << T_camera_world.linear() * face.across_m, T_camera_world.linear() * face.along_m,
        T_camera_world * face.corner_m;
    project = intrinsics * project;
    if (face.normal().dot(eye_m - face.corner_m) < 0.01 || !MayShow(project, camera)) continue;
    // From its place, so that a face looks the same in every scene that has it.
    Random random(std::llround(face.corner_m.dot(Eigen::Vector3d(1e3, 1e6, 1))));
    const float facing = std::max(0.0F, face.normal().cast<float>().dot(light_.direction));
    seen[i] = {project.inverse().cast<float>(),
               Eigen::Array2f(face.across_m.norm(), face.along_m.norm()) / face.material.grain_m,
               Eigen::Array2f{random.Uniform(0, Texture::kSideTexels), 0},
               face.along_m.z() > kLowestFacadeM ? &facade_ : &plain_,
               face.material.colour[1] * (light_.ambient + (1 - light_.ambient) * facing),
               face.material.contrast};
    for (int y = 0; y < camera.height_px; ++y) {
      const auto [first, end] = seen[i].Span(y, camera.width_px);
      const float start = seen[i].unproject.row(2).dot(Eigen::Vector3f(0, y, 1));
      for (int x = first; x < end; ++x) {
        const float nearness = start + x * seen[i].unproject(2, 0);
        if (nearness <= canvas.nearness(x, y) ||
            (!near_limit.pixels.empty() && nearness >= near_limit(x, y))) {
          continue;
        }
        canvas.nearness(x, y) = nearness;
        canvas.face(x, y) = static_cast<int16_t>(i);
      }
    }
  }
  for (int y = 0; y < camera.height_px; ++y) {
    for (int x = 0; x < camera.width_px; ++x) {
      if (canvas.face(x, y) != kNoFace)
        canvas.brightness(x, y) = seen[canvas.face(x, y)].Shade(x, y);
    }
  }
}

Image<float> Rasteriser::Draw(const PinholeCamera& camera,
                              const Eigen::Isometry3d& T_world_camera) const {
  Canvas canvas(camera);
  DrawFaces(T_world_camera.inverse(), {}, canvas);
  for (const int mirror : mirrors_) {
    if (std::ranges::count(canvas.face.pixels, mirror) == 0) continue;
    const Eigen::Vector3d normal = faces_[mirror].normal();
    Eigen::Affine3d reflection(
        Eigen::Translation3d(2 * normal.dot(faces_[mirror].corner_m) * normal));
    reflection.linear() -= 2 * normal * normal.transpose();
    Image<float> behind = canvas.nearness;
    for (size_t i = 0; i < behind.pixels.size(); ++i)
      behind.pixels[i] *= canvas.face.pixels[i] == mirror;
    Canvas reflected(camera);
    DrawFaces(T_world_camera.inverse() * reflection, behind, reflected);
    for (size_t i = 0; i < behind.pixels.size(); ++i) {
      if (behind.pixels[i] > 0) canvas.brightness.pixels[i] = 0.9F * reflected.brightness.pixels[i];
    }
  }
  return std::move(canvas.brightness);
}

}  // namespace revisit::simulation
