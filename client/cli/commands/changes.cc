#include <nlohmann/json.hpp>
#include <set>
#include <thread>

#include "client/cli/change_filter.h"
#include "client/cli/commands/commands.h"
#include "client/cli/print_change_set.h"
#include "client/cli/server_command.h"
#include "client/cli/wording.h"
#include "client/report/change_set_json.h"
#include "proto/change_sets.h"

namespace revisit::cli {
namespace {

v1::Interval IntervalOf(const v1::ChangeSet& source, const v1::Change& change) {
  if (change.has_between()) return change.between();
  v1::Interval whole;
  whole.set_before(source.comparison().before());
  whole.set_after(source.comparison().after());
  *whole.mutable_before_time() = source.before_time();
  *whole.mutable_after_time() = source.after_time();
  return whole;
}

// The changes that passed the filter, ready for either kind of output.
class ChangeList {
 public:
  ChangeList() : table_(Headings()) {}

  void Add(const v1::ChangeSet& source, const v1::Change& message, const Change& change) {
    const v1::Interval when = IntervalOf(source, message);
    nlohmann::ordered_json entry = report::ChangeSetJson({.changes = {change}})["changes"][0];
    entry.update({{"points", message.before_point_count() + message.after_point_count()},
                  {"change_set", source.id()},
                  {"detector", source.comparison().detector()},
                  {"before", when.before()},
                  {"after", when.after()},
                  {"before_time", proto::ToRfc3339(when.before_time())},
                  {"after_time", proto::ToRfc3339(when.after_time())}});
    entries_.push_back(std::move(entry));

    std::vector<std::string> row = ChangeCells(change);
    row.insert(row.begin(), {ShortTime(when.after_time()), when.before(), when.after()});
    table_.AddRow(std::move(row));
  }

  bool empty() const { return entries_.empty(); }

  void Print(const Console& console, bool endless) const {
    if (!console.json())
      return empty() ? Console::PrintLine("There are no changes.") : Console::PrintTable(table_);
    const nlohmann::ordered_json document = {{"changes", entries_}};
    endless ? Console::PrintJsonLine(document) : Console::PrintJson(document);
  }

 private:
  static std::vector<std::string> Headings() {
    std::vector<std::string> headings = ChangeHeadings();
    headings.insert(headings.begin(), {"seen", "before", "after"});
    return headings;
  }

  nlohmann::ordered_json entries_ = nlohmann::ordered_json::array();
  Table table_;
};

// Running a detector again on the same two sessions supersedes its earlier change set.
std::vector<v1::ChangeSet> LatestOfEach(const std::vector<v1::ChangeSet>& oldest_first) {
  std::set<std::array<std::string, 3>> seen;
  std::vector<v1::ChangeSet> latest;
  for (auto source = oldest_first.rbegin(); source != oldest_first.rend(); ++source) {
    const v1::Comparison& work = source->comparison();
    if (seen.insert({work.before(), work.after(), work.detector()}).second)
      latest.push_back(*source);
  }
  std::ranges::reverse(latest);
  return latest;
}

class ChangesCommand : public ServerCommand {
  std::vector<Argument> DeclareOwn() override {
    return {
        {"SITE", &site_, "The site's name"},
        {"--since TIME", &since_, "Only those seen by visits from this date or RFC 3339 time on"},
        {"--kind KIND", &kinds_, "Only added, removed, moved or recolored; may be repeated"},
        {"--box X0,Y0,Z0,X1,Y1,Z1", &box_, "Only those that touch this box, in metres"},
        {"--watch", &watch_, "Keep running, and print new changes as they are found"}};
  }

  Status RunWith(const sdk::Client& client, const Console& console) override {
    constexpr auto kWatchPeriod = std::chrono::milliseconds(500);
    REVISIT_ASSIGN(const ChangeFilter filter, ChangeFilter::Parse(since_, kinds_, box_));
    std::string newest;
    for (bool is_first = true;; is_first = false) {
      REVISIT_ASSIGN(const auto sources, client.ListChangeSets(site_, newest));
      if (!sources.empty()) newest = sources.back().id();
      ChangeList list;
      for (const v1::ChangeSet& source : LatestOfEach(sources)) {
        REVISIT_TRY(Collect(client, source, filter, list));
      }
      if (is_first || !list.empty()) list.Print(console, watch_);
      if (!watch_) return {};
      REVISIT_TRY(Console::Flush());
      std::this_thread::sleep_for(kWatchPeriod);
    }
  }

  static Status Collect(const sdk::Client& client, const v1::ChangeSet& source,
                        const ChangeFilter& filter, ChangeList& list) {
    REVISIT_ASSIGN(const int64_t seen_ns, proto::ToNanoseconds(source.after_time()));
    if (seen_ns < filter.since_ns) return {};
    const auto messages = client.ListChanges(source.site(), source.id());
    if (messages.status().code() == StatusCode::kNotFound) return {};  // Deleted just now.
    REVISIT_TRY(messages.status());
    for (const v1::Change& message : *messages) {
      REVISIT_ASSIGN(const Change change, proto::FromProto(message));
      REVISIT_ASSIGN(const int64_t by_ns,
                     proto::ToNanoseconds(IntervalOf(source, message).after_time()));
      if (by_ns >= filter.since_ns && filter.Passes(change)) list.Add(source, message, change);
    }
    return {};
  }

  std::string site_;
  std::string since_;
  std::vector<std::string> kinds_;
  std::string box_;
  bool watch_ = false;
};

}  // namespace

std::unique_ptr<Command> MakeChangesCommand() { return std::make_unique<ChangesCommand>(); }

}  // namespace revisit::cli
