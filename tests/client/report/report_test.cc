#include <nlohmann/json.hpp>

#include "algorithms/imaging/codec.h"
#include "client/formats/points/point_file.h"
#include "client/formats/writers/change_clouds.h"
#include "client/report/change_set_json.h"
#include "client/report/overview.h"
#include "client/report/page.h"
#include "client/report/top_view.h"
#include "client/report/viewer.h"
#include "client/report/wording.h"
#include "client/report/write_report.h"
#include "tests/support/matchers.h"
#include "tests/support/scratch_folder.h"

namespace revisit::report {
namespace {

using testing::HasSubstr;

// Neither level nor near the origin.
const Eigen::Isometry3d T_site_hall =
    Eigen::Translation3d(650000, 5400000, 300) * Eigen::AngleAxisd(2, Eigen::Vector3d(1, 2, 2) / 3);

// A hall of 4 x 8 x 3 m, with a thing moved from (1, 2) to (3, 6).
ChangeSet HallChanges() {
  ChangeSet hall{.detector = "sightline",
                 .options = {{"voxel_m", "0.02"}, {"mode", "auto"}},
                 .coverage = 0.815};
  hall.up = T_site_hall.linear().col(2);
  for (int i = 0; i < 41 * 81 * 31; ++i) {
    const Eigen::Array3i at(i % 41, i / 41 % 81, i / (41 * 81));
    if ((at == 0).any() || (at == Eigen::Array3i(40, 80, 30)).any()) {
      hall.backdrop.points_m.push_back(T_site_hall * (at.cast<double>().matrix() / 10));
    }
  }
  const Eigen::Vector3d from_m = T_site_hall * Eigen::Vector3d(1, 2, 0.5),
                        to_m = T_site_hall * Eigen::Vector3d(3, 6, 0.5);
  hall.changes.push_back({.id = 0,
                          .kind = ChangeKind::kMoved,
                          .confidence = 0.97,
                          .center_m = to_m,
                          .from_m = from_m,
                          .T_after_before = Eigen::Isometry3d(Eigen::Translation3d(to_m - from_m)),
                          .before_points_m = {from_m},
                          .after_points_m = {to_m}});
  return hall;
}

TEST(ReportTest, JsonHasNumbersAsNumbersAndListsEvenWhenEmpty) {
  const nlohmann::ordered_json json = ChangeSetJson(HallChanges());

  EXPECT_EQ(json["options"].dump(), R"({"mode":"auto","voxel_m":0.02})");
  EXPECT_EQ(json["changes"][0]["kind"], "moved");
  EXPECT_EQ(json["changes"][0]["points"], 2);
  EXPECT_NEAR(json["changes"][0]["from"][1].get<double>(), HallChanges().changes[0].from_m->y(),
              1e-4);
  EXPECT_EQ(ChangeSetJson({})["changes"].dump() + ChangeSetJson({})["warnings"].dump(), "[][]");
}

TEST(ReportTest, TheViewIsSquareToTheWallsUnmirroredAndBelowTheCeiling) {
  const TopView view = FitTopView(HallChanges(), 1000, 800);

  const Eigen::Matrix3d view_from_hall = view.view_from_site.linear() * T_site_hall.linear();
  EXPECT_NEAR(std::abs(view_from_hall(0, 1)), view.px_per_m, 0.01);  // The long side lies across.
  EXPECT_LT(view_from_hall.determinant(), 0);                        // Only because rows run down.
  EXPECT_NEAR(view.px_per_m, 920.0 / 8, 2);
  EXPECT_THAT(view.cut_m, testing::AllOf(testing::Gt(2), testing::Lt(2.9)));
}

TEST(ReportTest, AChangeAndUnjudgedFloorShowWhereTheyAre) {
  ChangeSet hall = HallChanges();
  const Canvas judged = DrawOverview(hall);
  hall.unjudged.points_m = {T_site_hall * Eigen::Vector3d(2, 4, 0)};
  hall.changes.clear();
  const Canvas unjudged = DrawOverview(hall);
  hall.unjudged = {};
  const Canvas plain = DrawOverview(hall);

  const TopView view = FitTopView(hall, 1200, 820);
  const Eigen::Vector3i moved = view.Project(T_site_hall * Eigen::Vector3d(3, 6, 0)).cast<int>();
  const Eigen::Vector3i middle = view.Project(T_site_hall * Eigen::Vector3d(2, 4, 0)).cast<int>();
  EXPECT_EQ(judged(moved.x(), moved.y()), KindColour(ChangeKind::kMoved));
  EXPECT_NE(unjudged(middle.x(), middle.y()), plain(middle.x(), middle.y()));
  EXPECT_NE(plain(middle.x(), middle.y()), kPaper);
}

TEST(ReportTest, ThePageKeepsTextAsText) {
  ChangeSet hall = HallChanges();
  hall.detector = "<script>";
  hall.warnings = {"<script>{0}&"};
  hall.options = hall.changes[0].details = {{"<script>", "<script>"}};

  const std::string page = ReportPage(hall, "\xFF\xFEmany", ViewerHtml(hall));

  EXPECT_THAT(page, testing::Not(HasSubstr("<script>")));
  EXPECT_THAT(page, HasSubstr(R"("\u003cscript>{0}&")"));
  EXPECT_THAT(page, HasSubstr("&#60;script&#62;{0}&#38;"));
  EXPECT_THAT(page, HasSubstr("base64,//5tYW55\""));
  EXPECT_THAT(ReportPage(hall, "m", ""), HasSubstr("base64,bQ==\""));
  EXPECT_THAT(page, HasSubstr("81% of the earlier surface"));
}

TEST(ReportTest, WritesEveryFileAndAMoveHasOneIdInBothClouds) {
  const ScratchFolder folder;

  ASSERT_OK(WriteReport(HallChanges(), {{"job", "7"}}, folder.path() / "new"));

  const auto changes = formats::ReadChangeClouds(folder.path() / "new");
  ASSERT_EQ(changes->size(), 1);
  EXPECT_EQ(changes->at(0).kind, ChangeKind::kMoved);
  EXPECT_EQ(changes->at(0).before_points_m, HallChanges().changes[0].before_points_m);
  const formats::PointFile las = *formats::ReadPointFile(folder.path() / "new/changes.las");
  ASSERT_EQ(las.points.size(),
            changes->at(0).before_points_m.size() + changes->at(0).after_points_m.size());
  EXPECT_LT((las.points.back() - changes->at(0).after_points_m.back()).norm(), 1e-4);
  EXPECT_EQ(folder.Read("new/changes.json"), "{\n  \"job\": \"7\"\n}\n");
  EXPECT_THAT(folder.Read("new/recolored.ply"),
              testing::EndsWith("property int change\nend_header\n"));
  EXPECT_THAT(folder.Read("new/unjudged.ply"), HasSubstr("element vertex 0"));
  EXPECT_THAT(folder.Read("new/report.html"), HasSubstr("<h1>1 change</h1>"));
  EXPECT_EQ(IdentifyImage(folder.Read("new/overview.png"))->width_px, 1200);
}

TEST(ReportTest, WritesAttachmentsButNoneThatEscapesOrReplacesAStandardFile) {
  const ScratchFolder folder;
  const std::filesystem::path out = folder.path() / "out";

  ASSERT_OK(WriteReport({.attachments = {{"plane-3.png", "bytes"}}}, {}, out));
  EXPECT_EQ(folder.Read("out/plane-3.png"), "bytes");

  std::vector<std::string> names = {"../x", (folder.path() / "x").string(), "..", "", "Added.ply"};
  for (const auto& file : std::filesystem::directory_iterator(out)) {
    if (file.path().filename() != "plane-3.png") names.push_back(file.path().filename());
  }
  for (const std::string& name : names) {
    EXPECT_THAT(WriteReport({.attachments = {{name, "bytes"}}}, {}, out),
                FailsWith(StatusCode::kDataLoss, "plain file name"))
        << name;
  }
  EXPECT_FALSE(std::filesystem::exists(folder.path() / "x"));
}

TEST(ReportTest, AnEmptyResultIsDrawnAndABadFolderIsNamed) {
  const ScratchFolder folder;

  EXPECT_OK(WriteReport({}, {}, folder.path()));
  EXPECT_THAT(WriteReport({}, {}, folder.Write("taken", "")),
              FailsWith(StatusCode::kInvalidArgument, "taken"));
}

}  // namespace
}  // namespace revisit::report
