#include "storage/sessions/alignments.h"
#include "storage/sessions/layers.h"
#include "tests/storage/store_fixture.h"

namespace revisit::storage {
namespace {

using testing::ElementsAre;

TEST_F(StoreTest, ResumesAnUploadWithoutDuplicates) {
  ASSERT_OK(AppendScans(*store, RefOf(Open("a")), Scans(0, 3)));
  Reopen({folder.path()});

  const v1::Session resumed = Open("a");
  EXPECT_EQ(resumed.scan_count(), 3);
  EXPECT_EQ(AppendScans(*store, RefOf(resumed), Scans(1, 4))->new_scans, 2);
  const auto scans = *OpenScans(*store, *SealSession(*store, RefOf(resumed), 5));
  ASSERT_EQ(scans->headers().size(), 5);
  for (int index = 0; index < 5; ++index) {
    EXPECT_EQ(std::get<PointCloud>(*scans->Read(index)).points_m.at(199),
              Eigen::Vector3f(index, 199, 1));
  }
}

TEST_F(StoreTest, RefusesGapsOtherScansAndScansAfterTheSeal) {
  const SessionRef ref = RefOf(Open("a"));
  ASSERT_OK(AppendScans(*store, ref, Scans(0, 2)));

  EXPECT_THAT(AppendScans(*store, ref, Scans(3, 1)),
              FailsWith(StatusCode::kFailedPrecondition, "next scan is 2"));
  EXPECT_THAT(AppendScans(*store, ref, Scans(1, 1, 50)),
              FailsWith(StatusCode::kAlreadyExists, "different scan 1"));
  EXPECT_THAT(SealSession(*store, ref, 3), FailsWith(StatusCode::kFailedPrecondition, "holds 2"));
  ASSERT_OK(SealSession(*store, ref, 2));
  EXPECT_OK(SealSession(*store, ref, 2));
  EXPECT_OK(AppendScans(*store, ref, Scans(0, 2)));
  EXPECT_THAT(AppendScans(*store, ref, Scans(2, 1)),
              FailsWith(StatusCode::kFailedPrecondition, "sealed"));
}

TEST_F(StoreTest, KeepsOneRobotOutOfAnothersSession) {
  Open("a");
  v1::CreateSessionRequest request = Request("s", "a");
  request.set_robot("other");
  EXPECT_THAT(CreateSession(*store, request), FailsWith(StatusCode::kAlreadyExists, "robot"));
}

TEST_F(StoreTest, KeepsAStaleUploadOutOfANewSessionOfTheSameName) {
  const SessionRef old = RefOf(Open("a"));
  ASSERT_OK(DeleteSession(*store, old));
  Open("a");
  EXPECT_THAT(AppendScans(*store, old, Scans(0, 1)), FailsWith(StatusCode::kNotFound, "deleted"));
}

TEST_F(StoreTest, KeepsNamesApartThatArePrefixesOfEachOtherAndPagesInOrder) {
  const std::vector<std::string> names = {"a", std::string("a\0", 2), std::string("a\0\x01n", 4),
                                          "a/b", "ä"};
  for (const std::string& site : names) {
    for (const std::string& name : names) Open(name, site);
  }
  for (const std::string& site : names) {
    std::vector<std::string> listed;
    PageRequest request{.size = 2};
    do {
      const auto page = *ListSessions(*store, site, request);
      EXPECT_LE(page.records.size(), 2);
      for (const auto& record : page.records) listed.push_back(record.session().name());
      request.token = page.next_token;
    } while (!request.token.empty());
    EXPECT_EQ(listed, names);
  }
  const std::string token = ListSessions(*store, "a", {.size = 1})->next_token;
  EXPECT_THAT(ListSessions(*store, "a/b", {.token = token}),
              FailsWith(StatusCode::kInvalidArgument, "page_token"));
}

TEST_F(StoreTest, ListsSealedSessionsInTheOrderOfSealing) {
  Open("a");
  Open("never sealed");
  Sealed("z");
  Sealed("a");
  const auto sealed = *ListSealedSessions(*store, "s");
  ASSERT_EQ(sealed.size(), 2);
  EXPECT_EQ(sealed[0].session().name(), "z");
  EXPECT_EQ(sealed[0].session().visit_time().seconds(), 1'700'000'000);  // Its first scan's.
}

TEST_F(StoreTest, ReadsAnAlignmentBackBitForBit) {
  const SessionRef ref = RefOf(Sealed("a"));
  EXPECT_FALSE(GetAlignment(*store, ref)->has_value());
  const Eigen::Isometry3d pose = *SampleCloud(7).header.T_session_body;
  ASSERT_OK(
      PutAlignment(*store, ref, {.T_site_sensor = {pose.inverse(), pose}, .residual_m = 0.01}));
  EXPECT_EQ(GetAlignment(*store, ref)->value().T_site_sensor.at(1).matrix(), pose.matrix());
}

TEST_F(StoreTest, ReplacesALayerWholeAndKeepsOtherOptionsApart) {
  const v1::Session session = Sealed("a");
  const auto layers = OpenLayers(*store, RefOf(session));
  const LayerKey key{"tsdf", 1, "voxel=1"};
  ASSERT_OK(layers->Write(key, {{"old", "1"}, {"both", "2"}}));
  ASSERT_OK(layers->Write(key, {{"both", "3"}, {"\xff", "4"}}));

  EXPECT_THAT(layers->Find(key)->value(), ElementsAre("both", "\xff"));
  EXPECT_EQ(*layers->Read(key, "both"), "3");
  EXPECT_TRUE(IsMissing(layers->Read(key, "old")));
  EXPECT_FALSE(layers->Find({"tsdf", 1, "voxel=2"})->has_value());
  EXPECT_FALSE(layers->Find({"tsdf", 2, "voxel=1"})->has_value());
  EXPECT_EQ(ListLayers(*store, RefOf(session), {})->records.at(0).size_bytes(), 2);
}

}  // namespace
}  // namespace revisit::storage
