#include "client/cli/arguments/history_arguments.h"

#include <algorithm>
#include <charconv>
#include <cstdio>

#include "proto/geometry.h"
#include "proto/names.h"
#include "proto/timestamps.h"

namespace revisit::cli {
namespace {

std::string EnumName(const std::string& prefix, std::string word) {
  std::ranges::transform(word, word.begin(),
                         [](unsigned char letter) { return std::toupper(letter); });
  return word == "UNSPECIFIED" ? "" : prefix + word;
}

Status AddKind(const std::string& word, v1::HistoryFilter& filter) {
  v1::ChangeKind kind{};
  if (!v1::ChangeKind_Parse(EnumName("CHANGE_KIND_", word), &kind)) {
    return InvalidArgument("--kind: " + proto::Quoted(word) +
                           " is not added, removed, moved or recolored");
  }
  filter.add_kinds(kind);
  return {};
}

Status AddState(const std::string& word, v1::HistoryFilter& filter) {
  v1::EntryState state{};
  v1::ReviewState review{};
  if (v1::EntryState_Parse(EnumName("ENTRY_STATE_", word), &state)) {
    filter.add_states(state);
  } else if (v1::ReviewState_Parse(EnumName("REVIEW_STATE_", word), &review)) {
    filter.add_reviews(review);
  } else {
    return InvalidArgument(
        "--state: " + proto::Quoted(word) +
        " is not tentative, confirmed, reverted, open, acknowledged or dismissed");
  }
  return {};
}

template <typename Message>
Status ParseInto(const std::string& flag, const Result<Message>& parsed, Message* field) {
  if (parsed.ok()) *field = *parsed;
  return parsed.status().Within(flag);
}

}  // namespace

void FilterArguments::Declare(std::vector<Argument>& arguments) {
  arguments.insert(
      arguments.end(),
      {{"--since TIME", &since, "First seen from this date, RFC 3339 time or age (7d) on"},
       {"--until TIME", &until, "First seen by then"},
       {"--box X0,Y0,Z0,X1,Y1,Z1", &box, "Only those that touch this box, in metres"},
       {"--zone NAME", &zone, "Only those that touch this zone"},
       {"--kind KIND", &kinds, "Only added, removed, moved or recolored; may be repeated"},
       {"--min-size METRES", &min_size_m, "Only those whose longest side is at least this"},
       {"--max-size METRES", &max_size_m, "Only those whose longest side is at most this"},
       {"--min-confidence SHARE", &min_confidence,
        "Only those that are at least this sure, from 0 to 1"},
       {"--state STATE", &states,
        "Only tentative, confirmed or reverted, and only open, acknowledged or dismissed; may be "
        "repeated"},
       {"--track ID", &track, "Only those of one object"},
       {"--all", &all, "Also those that are dismissed or in an ignored zone"}});
}

Result<v1::HistoryFilter> FilterArguments::Parse() const {
  v1::HistoryFilter filter;
  if (since) REVISIT_TRY(ParseInto("--since", ParseTime(*since), filter.mutable_since()));
  if (until) REVISIT_TRY(ParseInto("--until", ParseTime(*until), filter.mutable_until()));
  if (box) REVISIT_TRY(ParseInto("--box", ParseBox(*box), filter.mutable_box()));
  for (const std::string& word : kinds) REVISIT_TRY(AddKind(word, filter));
  for (const std::string& word : states) REVISIT_TRY(AddState(word, filter));
  if (max_size_m && !(*max_size_m > 0)) return InvalidArgument("--max-size: must be positive");
  filter.set_zone(zone);
  filter.set_min_size_m(min_size_m.value_or(0));
  filter.set_max_size_m(max_size_m.value_or(0));
  filter.set_min_confidence(min_confidence.value_or(0));
  filter.set_track(track.value_or(0));
  filter.set_include_ignored(all);
  if (all && filter.reviews().empty()) {
    for (const char* word : {"open", "acknowledged", "dismissed"})
      REVISIT_TRY(AddState(word, filter));
  }
  return filter;
}

Result<v1::Box> ParseBox(const std::string& text) {
  Eigen::Vector3d a;
  Eigen::Vector3d b;
  char extra = 0;
  const int read = std::sscanf(text.c_str(), "%lf,%lf,%lf,%lf,%lf,%lf%c", &a.x(), &a.y(), &a.z(),
                               &b.x(), &b.y(), &b.z(), &extra);
  if (read != 6 || a.hasNaN() || b.hasNaN()) {
    return InvalidArgument(proto::Quoted(text) + " is not X0,Y0,Z0,X1,Y1,Z1");
  }
  return proto::ToProto(Eigen::AlignedBox3d(a.cwiseMin(b), a.cwiseMax(b)));
}

Result<int64_t> ParseAgeS(const std::string& text) {
  constexpr std::string_view kUnits = "smhdw";
  constexpr int64_t kUnitsS[] = {1, 60, 3600, 86'400, 604'800};
  uint32_t count = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), count);
  if (error != std::errc() || end + 1 != text.data() + text.size() ||
      kUnits.find(*end) == kUnits.npos) {
    return InvalidArgument(proto::Quoted(text) + " is not an age such as 90m, 12h, 30d or 2w");
  }
  return count * kUnitsS[kUnits.find(*end)];
}

Result<proto::Timestamp> ParseTime(const std::string& text) {
  if (const Result<int64_t> age_s = ParseAgeS(text); age_s.ok()) {
    proto::Timestamp time = proto::Now();
    time.set_seconds(time.seconds() - *age_s);
    return time;
  }
  REVISIT_ASSIGN(const int64_t time_ns, proto::ParseRfc3339(text));
  return proto::ToTimestamp(time_ns);
}

}  // namespace revisit::cli
