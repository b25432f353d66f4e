// Stereo matching on real images with a known answer: Middlebury's Aloe (Scharstein and Pal 2007),
// as Debian's opencv-doc has it. usage: stereo_aloe [FOLDER]
#include <fmt/format.h>

#include <fstream>
#include <sstream>

#include "algorithms/imaging/codec.h"
#include "algorithms/imaging/grey.h"
#include "algorithms/stereo/disparity.h"
#include "tests/benchmarks/support/bench.h"

namespace {

revisit::Image<uint8_t> ReadGrey(const std::string& path) {
  std::stringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  const revisit::Result<revisit::EncodedImage> image = revisit::IdentifyImage(bytes.str());
  revisit::bench::Must(image.status().Within(path));
  return revisit::bench::Must(revisit::DecodeGrey(*image));
}

}  // namespace

int main(int count, char** arguments) {
  const std::string folder = count > 1 ? arguments[1] : "/usr/share/doc/opencv-doc/examples/data";
  const revisit::Image<uint8_t> true_px = ReadGrey(folder + "/aloeGT.png");
  const revisit::Image<float> found_px = revisit::stereo::MatchStereo(
      ReadGrey(folder + "/aloeL.jpg"), ReadGrey(folder + "/aloeR.jpg"));

  double known = 0, kept = 0, right = 0;
  for (size_t i = 0; i < true_px.pixels.size(); ++i) {
    if (true_px.pixels[i] == 0) continue;
    ++known;
    if (found_px.pixels.at(i) == 0) continue;
    ++kept;
    right += std::abs(found_px.pixels[i] - true_px.pixels[i]) <= 2;
  }
  revisit::bench::Targets targets;
  targets.AtLeast("share of pixels that keep a disparity", kept / known, 0.7);
  targets.AtLeast("share of those within 2 pixels", right / kept, 0.9);
  return targets.exit_status();
}
