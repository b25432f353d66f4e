#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "client/cli/arguments/history_arguments.h"
#include "client/cli/commands/commands.h"
#include "client/cli/printing/print_entries.h"
#include "client/cli/server_command.h"
#include "client/cli/upkeep.h"

namespace revisit::cli {
namespace {

// So that an empty list is not taken for "nothing changed" where nothing was looked at.
Status WarnOfGaps(const sdk::Client& client, const std::string& site) {
  REVISIT_ASSIGN(const v1::Site record, client.GetSite(site));
  if (record.settings().detections().empty()) {
    Console::Warn(
        "the site has no detector, so new sessions are not compared: see `revisit site set`");
  }
  REVISIT_ASSIGN(const std::vector<v1::Session> sessions, client.ListSessions(site));
  const auto is_flagged = [](const v1::Session& session) { return session.standing().flagged(); };
  if (const auto flagged = std::ranges::count_if(sessions, is_flagged); flagged > 0) {
    Console::Warn(
        fmt::format("{} of {} sessions {} flagged and left out: `revisit sessions` says why",
                    flagged, sessions.size(), flagged == 1 ? "is" : "are"));
  }
  return {};
}

class ChangesCommand : public ServerCommand {
  std::vector<Argument> DeclareOwn() override {
    std::vector<Argument> arguments = {{"SITE", &site_, "The site's name"}};
    filter_.Declare(arguments);
    arguments.insert(
        arguments.end(),
        {{"--csv", &csv_, "Print CSV"},
         {"--watch", &watch_, "Keep running, and print entries as they are made or revised"},
         {"--no-wait", &no_wait_, "Do not wait for the latest sessions to be taken in"}});
    return arguments;
  }

  Status RunWith(const sdk::Client& client, const Console& console) override {
    if (csv_ && console.json()) return InvalidArgument("choose one of --csv and --json");
    REVISIT_ASSIGN(const v1::HistoryFilter filter, filter_.Parse());
    bool is_updated = true;
    if (!no_wait_ && !watch_) {
      REVISIT_ASSIGN(is_updated, AwaitUpkeep(client, site_));
    }
    REVISIT_ASSIGN(const v1::HistoryUpdate listed, client.ListHistory(site_, filter));
    if (csv_) Console::PrintRaw(EntryCsvHeading());
    REVISIT_TRY(Print(console, listed));
    if (is_updated) WarnIfBehind(listed.behind());
    REVISIT_TRY(WarnOfGaps(client, site_));
    if (!is_updated)
      return {StatusCode::kAborted, "the list may lack changes, until `revisit site update`"};
    return watch_ ? Watch(client, console, filter, listed) : Status();
  }

  Status Watch(const sdk::Client& client, const Console& console, const v1::HistoryFilter& filter,
               v1::HistoryUpdate last) const {
    return client.WatchHistory(
        site_, filter, last.revision(), [&](const v1::HistoryUpdate& update) {
          if (update.behind() != last.behind()) WarnIfBehind(update.behind());
          if (update.flagged_session_count() > last.flagged_session_count())
            Console::Warn("another session is flagged and left out: `revisit sessions` says why");
          last = update;
          return update.entries().empty() ? Status() : Print(console, update);
        });
  }

  Status Print(const Console& console, const v1::HistoryUpdate& update) const {
    const Entries& entries = update.entries();
    if (csv_) {
      for (const v1::Entry& entry : entries) {
        REVISIT_ASSIGN(const std::string line, EntryCsvLine(entry));
        Console::PrintRaw(line);
      }
    } else if (console.json()) {
      nlohmann::ordered_json document = {{"changes", nlohmann::ordered_json::array()}};
      if (!update.behind().empty()) document["behind"] = update.behind();
      if (update.flagged_session_count() > 0)
        document["flagged_sessions"] = update.flagged_session_count();
      for (const v1::Entry& entry : entries) {
        REVISIT_ASSIGN(document["changes"].emplace_back(), EntryJson(entry));
      }
      watch_ ? Console::PrintJsonLine(document) : Console::PrintJson(document);
    } else {
      REVISIT_ASSIGN(const Table table, EntryTable(entries));
      const char* const if_none =
          update.behind().empty() ? "There are no changes." : "No changes are known yet.";
      entries.empty() ? Console::PrintLine(if_none) : Console::PrintTable(table);
    }
    return Console::Flush();
  }

  std::string site_;
  FilterArguments filter_;
  bool csv_ = false;
  bool watch_ = false;
  bool no_wait_ = false;
};

}  // namespace

std::unique_ptr<Command> MakeChangesCommand() { return std::make_unique<ChangesCommand>(); }

}  // namespace revisit::cli
