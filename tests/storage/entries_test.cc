#include "storage/history/entries.h"

#include "algorithms/simulation/random.h"
#include "proto/geometry.h"
#include "proto/timestamps.h"
#include "storage/database/keys.h"
#include "storage/history/entry_filter.h"
#include "storage/history/entry_queries.h"
#include "tests/storage/store_fixture.h"

namespace revisit::storage {
namespace {

using testing::ElementsAre;

class EntriesTest : public StoreTest {
 protected:
  Eigen::Vector3d Anywhere() {
    return {random_.Uniform(-60, 60), random_.Uniform(-60, 60), random_.Uniform(-3, 3)};
  }
  proto::Timestamp AnyTime() {
    return proto::ToTimestamp(static_cast<int64_t>(random_.Uniform(-20, 20)) * 1'000'000'000);
  }
  double AnySideM() { return std::exp(random_.Uniform(-3, 4)); }

  // Of all sizes, on both sides of every zero, and many at one time.
  void AddEntries(int count) {
    ASSERT_OK(CreateSite(*store, "s"));
    stored::HistoryRecord history;
    Batch batch;
    for (int id = 1; id <= count; ++id) {
      v1::Entry& entry = entries.emplace_back();
      entry.set_site("s");
      entry.set_id(id);
      entry.set_state(v1::ENTRY_STATE_CONFIRMED);
      entry.mutable_review()->set_state(v1::REVIEW_STATE_OPEN);
      v1::Change& change = *entry.mutable_change();
      change.set_kind(id % 3 == 0 ? v1::CHANGE_KIND_MOVED : v1::CHANGE_KIND_ADDED);
      *change.mutable_center_m() = proto::ToProto(Anywhere());
      *change.mutable_size_m() = proto::ToProto(Eigen::Vector3d(AnySideM(), AnySideM(), 1));
      if (id % 3 == 0) *change.mutable_from_m() = proto::ToProto(Anywhere());
      *change.mutable_between()->mutable_after_time() = AnyTime();
      PutEntry(entry, nullptr, history, batch);
    }
    batch.PutRecord(keys::History("s"), history);
    ASSERT_OK(store->database().Commit(batch));
  }

  std::vector<int64_t> Listed(const v1::HistoryFilter& filter) {
    v1::ListHistoryRequest request;
    request.set_site("s");
    request.set_page_size(7);
    *request.mutable_filter() = filter;
    std::vector<int64_t> ids;
    do {
      const v1::ListHistoryResponse page = *ListHistory(*store, request);
      for (const v1::Entry& entry : page.entries()) ids.push_back(entry.id());
      request.set_page_token(page.next_page_token());
    } while (!request.page_token().empty());
    return ids;
  }

  std::vector<v1::Entry> entries;

 private:
  simulation::Random random_{1};
};

TEST_F(EntriesTest, TheIndexFindsWhatLookingAtEveryEntryDoes) {
  AddEntries(400);
  std::ranges::stable_sort(entries, {}, SeenNs);
  size_t found = 0;
  for (int query = 0; query < 400; ++query) {
    const Eigen::Vector3d low_m = Anywhere();
    const Eigen::AlignedBox3d box_m(
        low_m, low_m + Eigen::Vector3d(AnySideM(), AnySideM(), query % 5 ? 2 : INFINITY));
    v1::HistoryFilter filter;
    *filter.mutable_box() = proto::ToProto(box_m);
    if (query % 2) *filter.mutable_since() = AnyTime();
    if (query % 3) *filter.mutable_until() = AnyTime();

    std::vector<int64_t> expected;
    for (const v1::Entry& entry : entries) {
      const int64_t seen_s = entry.change().between().after_time().seconds();
      const bool in_time = (!filter.has_since() || seen_s >= filter.since().seconds()) &&
                           (!filter.has_until() || seen_s <= filter.until().seconds());
      if (in_time && std::ranges::any_of(BoxesOf(entry), [&](const auto& end_m) {
            return end_m.intersects(box_m);
          }))
        expected.push_back(entry.id());
    }
    ASSERT_EQ(Listed(filter), expected) << filter.DebugString();
    found += expected.size();
  }
  EXPECT_GT(found, 300);
}

TEST_F(EntriesTest, AnIgnoredZoneHidesWhatIsWhollyInItUnlessAskedFor) {
  AddEntries(3);
  const auto ignore = [&](const std::string& name, const v1::Vector3& at_m) {
    v1::Zone zone;
    zone.set_name(name);
    zone.set_ignored(true);
    *zone.mutable_box()->mutable_min_m() = *zone.mutable_box()->mutable_max_m() = at_m;
    return SetZone(*store, "s", name, zone)->open_entry_count();
  };
  EXPECT_EQ(ignore("dock", entries[0].change().center_m()), 2);
  EXPECT_EQ(ignore("one end", entries[2].change().center_m()), 2);
  EXPECT_THAT(Listed({}), testing::UnorderedElementsAre(2, 3));

  v1::HistoryFilter filter;
  filter.set_zone("dock");
  EXPECT_THAT(Listed(filter), testing::Contains(1));
  EXPECT_EQ(SetZone(*store, "s", "dock", std::nullopt)->open_entry_count(), 3);
}

TEST_F(EntriesTest, EditsComeOnceEachInTheirOrder) {
  AddEntries(3);
  v1::Review known;
  known.set_state(v1::REVIEW_STATE_ACKNOWLEDGED);
  for (int repeat = 0; repeat < 2; ++repeat) ASSERT_OK(ReviewEntry(*store, "s", 1, known));
  const auto edited_after = [&](int64_t revision) {
    const v1::HistoryUpdate update = *ReadEdits(*store, "s", {}, revision);
    EXPECT_EQ(update.revision(), 4);
    std::vector<int64_t> ids;
    for (const v1::Entry& entry : update.entries()) ids.push_back(entry.id());
    return ids;
  };

  EXPECT_THAT(edited_after(0), ElementsAre(2, 3, 1));
  EXPECT_THAT(edited_after(3), ElementsAre(1));
  EXPECT_THAT(edited_after(4), ElementsAre());
  EXPECT_THAT(ReadEdits(*store, "s", {}, 5),
              FailsWith(StatusCode::kInvalidArgument, "after_revision"));
}

}  // namespace
}  // namespace revisit::storage
