#include "client/formats/text/option_text.h"

#include <algorithm>

#include "algorithms/model/pose.h"
#include "client/formats/cameras/intrinsics.h"
#include "client/formats/text/text.h"

namespace revisit::formats {

Result<Eigen::Isometry3d> ParseMount(const std::string& text) {
  constexpr std::string_view kOptical = ",optical";
  if (text == kOptical.substr(1)) return OpticalMount();
  const bool is_optical = text.ends_with(kOptical);
  const auto numbers =
      ParseNumbers(text.substr(0, text.size() - (is_optical ? kOptical.size() : 0)));
  const size_t count = numbers.ok() ? numbers->size() : 0;
  if (count != 3 && count != 6 && count != 7) {
    return InvalidArgument(Excerpt(text) +
                           " is not optical, X,Y,Z, X,Y,Z,ROLL,PITCH,YAW or X,Y,Z,QX,QY,QZ,QW");
  }
  const std::vector<double>& v = *numbers;
  Eigen::Quaterniond turn = Eigen::Quaterniond::Identity();
  if (count == 6) turn = RollPitchYaw({v[3], v[4], v[5]});
  if (count == 7) turn = Eigen::Quaterniond(v[6], v[3], v[4], v[5]);
  REVISIT_ASSIGN(const Eigen::Isometry3d mount, RigidPose({v[0], v[1], v[2]}, turn));
  return is_optical ? mount * OpticalMount() : mount;
}

Result<Calibration> ReadIntrinsicsOption(const std::string& text) {
  std::error_code error;
  if (std::ranges::count(text, ',') == 3 && !std::filesystem::exists(text, error))
    return ParseIntrinsics(text);
  return ParseFile(text, ParseIntrinsics);
}

}  // namespace revisit::formats
