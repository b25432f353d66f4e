#include "tests/support/bags/parsers.h"

#include <cstdlib>

#include "algorithms/imaging/codec.h"
#include "client/formats/bags/bag_index.h"
#include "client/formats/bags/sweep_times.h"
#include "client/formats/cameras/intrinsics.h"
#include "client/formats/cameras/organised_cloud.h"
#include "client/formats/cameras/raw_pixels.h"
#include "client/formats/layouts/euroc_files.h"
#include "client/formats/points/scalar.h"
#include "client/formats/poses/scan_labels.h"
#include "client/formats/text/keyed_numbers.h"
#include "client/formats/text/text.h"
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
  for (const Station& station : file->stations)
    Require(station.first_point < file->points.size() &&
            station.T_file_sensor.matrix().allFinite());
  if (const auto found = FitCloudCamera(*file, Eigen::Isometry3d::Identity()))
    Require(ToDepthFrame(*file, found->T_sensor_optical.inverse(), found->camera).ok());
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
  Require(poses->numbers.empty() || poses->numbers.size() == poses->poses.size());
  for (size_t row = 0; row < poses->rows(); ++row)
    Require(poses->PoseOfRow(row).value_or(0) < poses->poses.size());
  return true;
}

// A pixel that has a ray is where the lens puts that ray.
bool FitsAsLens(const Calibration& calibration) {
  const Result<Lens> lens = FitToImage(calibration, 8, 6);
  if (!lens.ok()) return false;
  const auto slope = lens->SlopeOf({1, 1});
  if (slope && lens->camera.fx_px + lens->camera.fy_px < 1e4)
    Require((lens->PixelOf(*slope) - 1).abs().maxCoeff() < 0.01);
  return lens->WidestSlope() >= 0;
}

// Each line is a scan's name.
bool ParsesAsNames(const std::string& bytes) {
  std::vector<std::string> names;
  for (RowReader rows(bytes); rows.Next();) names.emplace_back(rows.line());
  const ScanLabels labels = LabelsOfNames(names);
  Require(labels.times_ns.empty() || labels.times_ns.size() == names.size());
  Require(labels.numbers.empty() ||
          (labels.numbers.size() == names.size() && std::ranges::is_sorted(labels.numbers)));
  return !labels.times_ns.empty() || !labels.numbers.empty();
}

// Tries every parser of messages on the bytes.
bool ParsesAsMessage(const MessageReader& message, size_t size) {
  const Result<CameraInfo> info = ParseCameraInfo(message);
  if (info.ok()) FitsAsLens(info->calibration);
  bool parsed = info.ok();
  parsed |= ParseImu(message).ok();
  for (const auto parse : {ParsePointCloud, ParseLivoxCloud, ParseLaserScan}) {
    const Result<Sweep> sweep = parse(message);
    if (!sweep.ok()) continue;
    Require(sweep->times.empty() || sweep->times.size() == sweep->file.points.size());
    const auto clock = FindSweepClock(*sweep, 5'000'000'000, 0);
    for (size_t i = 0; clock && i < sweep->times.size(); ++i)
      Require(sweep->file.points[i].isZero(0) || std::abs(clock->DelayS(sweep->times[i])) < 1.2);
    parsed |= IsSoundCloud(sweep->file, size);
  }
  if (const Result<EncodedImage> image = ParseImage(message); image.ok())
    Require((parsed = image->bytes.size() <= sizeof(Rgb) * size));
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
      bag.FramesOf(topic).Lookup("odom", topic.frame, topic.entries[i].time_ns);
    }
  }
  return bag.warnings().empty();
}

std::vector<bags::Message> SampleMessages(bags::Wire wire) {
  const auto on = [&](const char* topic, const char* frame) {
    return bags::Publisher{wire, topic, 5'000'000'000, frame};
  };
  const Eigen::Isometry3d pose(Eigen::Translation3d(1, 2, 3));
  return {
      on("/cloud", "lidar").Cloud({{1, 2, 3}, {4, 5, 6}}, {0, 1000}),
      on("/livox", "lidar").Livox({{1, 2, 3}, {4, 5, 6}}, {0, 1000}),
      on("/yuv", "camera").Picture("yuv422", {ImageEncoding::kRawDepth16, 2, 2, "abcdefgh"}),
      on("/bayer", "camera")
          .Picture("bayer_grbg16", {ImageEncoding::kRawDepth16, 2, 2, "abcdefgh"}),
      on("/wide/camera_info", "camera")
          .Info({32, 24, 9, 9, 15, 11}, 0, {"equidistant", {0.1, 0, 0, 0}, {2, 2, 4, 4, 12, 16}}),
      on("/robot/tf", "odom").Transform("lidar", pose),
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
  std::string organised = "FIELDS x y z\nWIDTH 12\nHEIGHT 10\nDATA ascii\n", strided;
  for (int i = 0; i < 120; ++i) {
    organised += std::to_string(i % 12 - 6) + " " + std::to_string(i / 12 - 5) + " 9\n";
    for (const int value : {i, 200 - i, 7, i % 3, -40}) AppendLittleEndian(0.1f * value, strided);
  }
  const std::string matrix = "1 0 0 1\n0 1 0 2\n0 0 1 3\n0 0 0 1\n";
  const std::string ptx =
      "2\n1\n1 2 3\n0 1 0\n-1 0 0\n0 0 1\n0 1 0 0\n-1 0 0 0\n0 0 1 0\n1 2 3 1\n";
  const auto ros1 = SampleMessages(bags::Wire::kRos1), cdr = SampleMessages(bags::Wire::kCdr);
  return {
      CloudCase("pcd", ParsePcd,
                {pcd + "ascii\n1 2 3 4\n5 6 nan 8\n", pcd + "binary\n" + floats, organised,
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
      CloudCase("ptx", ParsePtx,
                {ptx + "1 2 3 0.5\n0 0 0 0.5\n" + ptx + "1 2 3 0.5 4 5 6\n4 5 6 1 7 8 9\n"}),
      CloudCase("float_scan", ParseFloatScan, {floats, strided}),
      CloudCase("point_text", ParsePointText,
                {"X;Y;Z;Red;Green;Blue\r\n1,5;2;3;4;5;6\r\n", "2\n1 2 3 0 4 5 6\n4 5 6 0 7 8 9\n",
                 "\xFF\xFE"s + "1\0 \0"s + "2\0 \0"s + "3\0"s}),
      {"trajectory",
       ParsesAsTrajectory,
       {"# t x y z qw qx qy qz\n1.5 0 0 0 1 0 0 0\n2 1 0 0 0 1 0 0\n", "1 0 0 1 0 1 0 2 0 0 1 3\n",
        matrix, "0 0 1\n" + matrix + "1 1 2\n" + matrix,
        "1 2 3 0 0 0 1\nnan 0 0 0 0 0 1\n2 2 3 0 0 0 1\n", "4 1 0 0 1 0 1 0 2 0 0 1 3 0 0 0 1\n",
        "1,0,0,1,\n0,1,0,2,\n0,0,1,3,\n0,0,0,17.5,\n"}},
      {"scan_names",
       ParsesAsNames,
       {"a_1700000000_5\na_1700000000_500000000\n", "c1700000000.25\nc1700000001.5\n",
        "scan9\nscan10\n"}},
      {"keyed_pose",
       [](const std::string& bytes) {
         return PoseOfMatrix(NumbersAfterKey(bytes, "estimate")).ok();
       },
       {"stamp 1 2\nestimate\n" + matrix + "odom\n" + matrix,
        "estimate = 1 0 0 1 0 1 0 2 0 0 1 3"}},
      {"pgm",
       [](const std::string& bytes) {
         const Result<EncodedImage> image = ParseImageFile(bytes);
         if (image.ok() && bytes.starts_with("P5")) Require(ValidateImage(*image).ok());
         return image.ok();
       },
       {"P5\n# depth\n2 2\n65535\nabcdefgh"}},
      {"intrinsics",
       [](const std::string& bytes) {
         const auto camera = ParseIntrinsics(bytes);
         return camera.ok() && FitsAsLens(*camera);
       },
       {"4 0 3.5\n0 4 2.5\n0 0 1\n",
        "image_width: 8\nimage_height: 6\ncamera_matrix:\n  data: [4, 0, 4, 0, 4, 3, 0, 0, "
        "1]\ndistortion_model: rational_polynomial\nD: [0.1, 0, 0, 0, 0, 0.2, 0, 0]\n",
        "m_depthWidth = 8\nm_depthHeight = 6\nm_calibrationDepthIntrinsic = 4 0 4 0 0 4 3 0 0 0 1 "
        "0 0 0 0 1\n",
        R"({"width": 8, "height": 6, "intrinsic_matrix": [4, 0, 0, 0, 4, 0, 4, 3, 1]})"}},
      {"euroc",
       [](const std::string& bytes) {
         return ParseEurocCamera(bytes).ok() + ParseEurocImu(bytes).ok() +
                    ParseImuRows(bytes).ok() >
                0;
       },
       {"T_BS:\n data: [1, 0, 0, 0,\n   0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]\nresolution: [8, 6] # "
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
