#include "tests/support/bags/parsers.h"

#include <cstdlib>

#include "algorithms/imaging/codec.h"
#include "client/formats/bags/bag_index.h"
#include "client/formats/layouts/euroc_files.h"
#include "client/formats/points/scalar.h"
#include "client/formats/text/intrinsics.h"
#include "tests/support/bags/bag_writers.h"

namespace revisit {
namespace {

using namespace formats;  // NOLINT(google-build-using-namespace)
using namespace std::string_literals;

void Require(bool holds) {
  if (!holds) std::abort();
}

bool IsSoundCloud(const Result<PointFile>& file, size_t size) {
  constexpr size_t kMostPointsPerByte = 100;  // What LZF can unpack.
  if (!file.ok()) return false;
  Require(file->points.capacity() <= kMostPointsPerByte * size);
  Require(file->colours.empty() || file->colours.size() == file->points.size());
  for (const Eigen::Vector3d& point : file->points) Require(point.allFinite());
  return true;
}

ParserCase CloudCase(std::string name, Result<PointFile> (*parse)(std::string),
                     std::vector<std::string> samples) {
  return {std::move(name),
          [parse](const std::string& bytes) { return IsSoundCloud(parse(bytes), bytes.size()); },
          std::move(samples)};
}

bool ParsesAsTrajectory(const std::string& bytes) {
  const Result<Trajectory> poses = ParseTrajectory(bytes);
  if (!poses.ok()) return false;
  for (const Eigen::Isometry3d& pose : poses->poses) Require(pose.linear().isUnitary(1e-9));
  for (const int64_t time_ns : poses->times_ns) Require(poses->At(time_ns).has_value());
  return true;
}

// Tries every parser of messages on the bytes.
bool ParsesAsMessage(const MessageReader& message, size_t size) {
  bool parsed = ParseCameraInfo(message).ok();
  parsed |= ParseImu(message).ok();
  for (const auto parse : {ParsePointCloud, ParseLaserScan}) {
    const Result<Sweep> sweep = parse(message);
    if (!sweep.ok()) continue;
    Require(sweep->delays_s.empty() || sweep->delays_s.size() == sweep->file.points.size());
    parsed |= IsSoundCloud(sweep->file, size);
  }
  if (const Result<EncodedImage> image = ParseImage(message); image.ok())
    Require((parsed = image->bytes.size() <= size));
  parsed |= ParseCompressedImage(message).ok();
  for (const MessageKind kind :
       {MessageKind::kTransforms, MessageKind::kOdometry, MessageKind::kPose}) {
    parsed |= ParseLinks(message, kind).ok();
  }
  return parsed;
}

bool ParsesAsBag(Result<std::unique_ptr<BagFile>> file) {
  BagIndex bag;
  if (!file.ok() || !bag.AddFile(*std::move(file), "bag").ok()) return false;
  bag.Finish();
  for (const auto& [name, topic] : bag.topics()) {
    for (size_t i = 0; i < topic.entries.size(); ++i) {
      Require(bag.Parse(topic, i, [](const MessageReader&) { return Result<bool>(true); }).ok());
      bag.frames().Lookup("odom", topic.frame, topic.entries[i].time_ns);
    }
  }
  return bag.warnings().empty();
}

std::vector<bags::Message> SampleMessages(bags::Wire wire) {
  const auto on = [&](const char* topic, const char* frame) {
    return bags::Publisher{wire, topic, 5'000'000'000, frame};
  };
  const Eigen::Isometry3d pose(Eigen::Translation3d(1, 2, 3));
  return {on("/cloud", "lidar").Cloud({{1, 2, 3}, {4, 5, 6}}, {0, 1000}),
          on("/scan", "lidar").Laser(0.1f, 9, {1, 2, INFINITY}),
          on("/depth", "camera").Picture("16UC1", {ImageEncoding::kRawDepth16, 2, 2, "abcdefgh"}),
          on("/packed", "camera")
              .Compressed("32FC1; compressedDepth",
                          "0000abcdefgh" + EncodePng(Image<uint16_t>(2, 2, 9)).bytes),
          on("/camera_info", "camera").Info({2, 2, 1, 1, 1, 1}),
          on("/imu", "imu").Imu({0, 0, 9.8}),
          on("/tf", "odom").Transform("lidar", pose),
          on("/odom", "odom").Odometry("base_link", pose)};
}

ParserCase MessageCase(std::string name, bags::Wire wire, Serialization serialization) {
  ParserCase parser{std::move(name), [=](const std::string& bytes) {
                      return ParsesAsMessage({bytes, serialization}, bytes.size());
                    }};
  for (const bags::Message& message : SampleMessages(wire)) parser.samples.push_back(message.bytes);
  return parser;
}

std::string SampleLas(uint16_t record_id, const std::string& record) {
  std::string bytes = "LASF" + std::string(371, '\0');
  const auto put = [&](size_t at, auto value) { std::memcpy(&bytes[at], &value, sizeof value); };
  bytes += "\0\0LASF_Projection"s + std::string(37, '\0') + record;
  put(24, uint16_t{0x0401});
  put(94, uint16_t{375});
  put(96, std::array<uint32_t, 2>{static_cast<uint32_t>(bytes.size()), 1});
  put(104, std::array<uint8_t, 3>{2, 26, 0});
  put(131, std::array{0.01, 0.01, 0.01});
  put(247, uint64_t{2});
  put(375 + 18, std::array<uint16_t, 2>{record_id, static_cast<uint16_t>(record.size())});
  return bytes + std::string(52, '\1');
}

}  // namespace

std::vector<ParserCase> AllParsers() {
  const std::string floats(32, '\x3F');
  const std::string pcd =
      "FIELDS x y z rgb\nSIZE 4 4 4 4\nTYPE F F F U\nCOUNT 1 1 1 1\nWIDTH 2\nHEIGHT 1\nVIEWPOINT 1 "
      "0 0 1 0 0 0\nPOINTS 2\nDATA ";
  const std::string ply =
      " 1.0\nelement face 1\nproperty list uchar int v\nelement vertex 2\nproperty float "
      "x\nproperty float y\nproperty float z\nend_header\n";
  const auto ros1 = SampleMessages(bags::Wire::kRos1), cdr = SampleMessages(bags::Wire::kCdr);
  return {
      CloudCase("pcd", ParsePcd,
                {pcd + "ascii\n1 2 3 4\n5 6 nan 8\n", pcd + "binary\n" + floats,
                 pcd + "binary_compressed\n\x21\0\0\0\x20\0\0\0\x1F"s + floats}),
      CloudCase("ply", ParsePly,
                {"ply\nformat ascii" + ply + "1 0\n1 2 3\n4 5 6\n",
                 "ply\nformat binary_big_endian" + ply + "\1" + floats}),
      CloudCase(
          "las", ParseLas,
          {SampleLas(
               2112,
               R"(COMPD_CS["a",PROJCS["b",UNIT["foot",0.3048]],VERT_CS["c",UNIT["metre",1]]])"),
           SampleLas(34735, "\1\0\1\0\0\0\1\0\x04\x0C\0\0\1\0\x2A\x23"s)}),
      CloudCase("kitti", ParseFloatScan, {floats}),
      CloudCase("point_text", ParsePointText,
                {"X;Y;Z;Red;Green;Blue\r\n1,5;2;3;4;5;6\r\n", "2\n1 2 3 0 4 5 6\n4 5 6 0 7 8 9\n",
                 "\xFF\xFE"s + "1\0 \0"s + "2\0 \0"s + "3\0"s}),
      {"trajectory",
       ParsesAsTrajectory,
       {"# t x y z qw qx qy qz\n1.5 0 0 0 1 0 0 0\n2 1 0 0 0 1 0 0\n", "1 0 0 1 0 1 0 2 0 0 1 3\n",
        "1 0 0 1\n0 1 0 2\n0 0 1 3\n0 0 0 1\n"}},
      {"intrinsics",
       [](const std::string& bytes) {
         const auto camera = ParseIntrinsics(bytes);
         return camera.ok() && FitToImage(*camera, 8, 6).ok();
       },
       {"4 0 3.5\n0 4 2.5\n0 0 1\n",
        R"({"width": 8, "height": 6, "intrinsic_matrix": [4, 0, 0, 0, 4, 0, 4, 3, 1]})"}},
      {"euroc",
       [](const std::string& bytes) {
         return ParseEurocCamera(bytes).ok() + ParseEurocImu(bytes).ok() +
                    ParseImuRows(bytes).ok() >
                0;
       },
       {"T_BS:\n data: [1, 0, 0, 0,\n 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]\nresolution: [8, 6] # "
        "px\n"
        "intrinsics: [4, 4, 4, 3]\ndistortion_coefficients: [0, 0, 0, 0]\n",
        "#time\n1403715273262142976,0,0.1,0,9.1,0,-3.7\n"}},
      {"ros1_bag",
       [](const std::string& bytes) {
         return ParsesAsBag(OpenRos1Bag(ByteSource::OfBytes(bytes)));
       },
       {Ros1BagBytes(ros1, "none"), Ros1BagBytes(ros1, "lz4"), Ros1BagBytes(ros1, "bz2")}},
      {"mcap",
       [](const std::string& bytes) { return ParsesAsBag(OpenMcap(ByteSource::OfBytes(bytes))); },
       {McapBytes(cdr, "unchunked"), McapBytes(cdr, ""), McapBytes(cdr, "zstd")}},
      MessageCase("ros1_messages", bags::Wire::kRos1, Serialization::kRos1),
      MessageCase("cdr_messages", bags::Wire::kCdr, Serialization::kCdr),
  };
}

}  // namespace revisit
