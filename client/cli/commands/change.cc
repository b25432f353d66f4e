#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "client/cli/commands/commands.h"
#include "client/cli/printing/print_entries.h"
#include "client/cli/printing/wording.h"
#include "client/cli/server_command.h"
#include "client/cli/upkeep.h"

namespace revisit::cli {
namespace {

Status PrintEntry(const Console& console, const v1::Entry& entry) {
  if (console.json()) {
    REVISIT_ASSIGN(const nlohmann::ordered_json json, EntryJson(entry));
    Console::PrintJson(json);
    return {};
  }
  Entries one;
  *one.Add() = entry;
  REVISIT_ASSIGN(const Table table, EntryTable(one));
  Console::PrintTable(table);
  return {};
}

void PrintWitnesses(const v1::Entry& entry) {
  Table table({"saw it", "session", "robot", "time", "weight"});
  const auto add = [&](const std::string& word, const v1::Witness& witness) {
    table.AddRow({word, witness.session(), witness.robot(), ShortTime(witness.visit_time()),
                  fmt::format("{:.2f}", witness.weight())});
  };
  for (const v1::Witness& witness : entry.supporting()) add("changed", witness);
  for (const v1::Witness& witness : entry.opposing()) add("as before", witness);
  Console::PrintLine("");
  Console::PrintTable(table);
}

class OneChangeCommand : public ServerCommand {
 protected:
  std::vector<Argument> DeclareOwn() override {
    return {{"SITE", &site, "The site's name"},
            {"ID", &id, "The change's id in `revisit changes`"}};
  }

  std::string site;
  uint64_t id = 0;
};

class ChangeShowCommand : public OneChangeCommand {
  Status RunWith(const sdk::Client& client, const Console& console) override {
    REVISIT_ASSIGN(const v1::Entry entry, client.GetEntry(site, static_cast<int64_t>(id)));
    REVISIT_TRY(PrintEntry(console, entry));
    if (!console.json()) PrintWitnesses(entry);
    REVISIT_ASSIGN(const v1::Site record, client.GetSite(site));
    WarnIfBehind(record.behind());
    return {};
  }
};

class ChangeReviewCommand : public OneChangeCommand {
 public:
  explicit ChangeReviewCommand(v1::ReviewState state) : state_(state) {}

 private:
  std::vector<Argument> DeclareOwn() override {
    std::vector<Argument> arguments = OneChangeCommand::DeclareOwn();
    arguments.push_back({"--note TEXT", &note_, "Why, for whoever reads the history"});
    return arguments;
  }

  Status RunWith(const sdk::Client& client, const Console& console) override {
    REVISIT_ASSIGN(const v1::Entry entry,
                   client.ReviewEntry(site, static_cast<int64_t>(id), state_, note_));
    return PrintEntry(console, entry);
  }

  v1::ReviewState state_;
  std::string note_;
};

}  // namespace

std::unique_ptr<Command> MakeChangeShowCommand() { return std::make_unique<ChangeShowCommand>(); }
std::unique_ptr<Command> MakeChangeAcknowledgeCommand() {
  return std::make_unique<ChangeReviewCommand>(v1::REVIEW_STATE_ACKNOWLEDGED);
}
std::unique_ptr<Command> MakeChangeDismissCommand() {
  return std::make_unique<ChangeReviewCommand>(v1::REVIEW_STATE_DISMISSED);
}
std::unique_ptr<Command> MakeChangeReopenCommand() {
  return std::make_unique<ChangeReviewCommand>(v1::REVIEW_STATE_OPEN);
}

}  // namespace revisit::cli
