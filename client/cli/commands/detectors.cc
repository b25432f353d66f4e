#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "client/cli/commands/commands.h"
#include "client/cli/printing/wording.h"
#include "client/cli/private_server.h"
#include "client/cli/server_command.h"

namespace revisit::cli {
namespace {

bool IsNumeric(const v1::DetectorOption& option) {
  return option.type() == v1::OPTION_TYPE_NUMBER || option.type() == v1::OPTION_TYPE_INTEGER;
}

nlohmann::ordered_json OptionJson(const v1::DetectorOption& option) {
  nlohmann::ordered_json json = {{"name", option.name()},
                                 {"type", EnumWord(v1::OptionType_Name(option.type()))},
                                 {"unit", option.unit()},
                                 {"meaning", option.meaning()},
                                 {"default", option.default_value()}};
  if (option.type() == v1::OPTION_TYPE_CHOICE) {
    json["choices"] = std::vector(option.choices().begin(), option.choices().end());
  } else {
    json["default"] = nlohmann::ordered_json::parse(option.default_value());
  }
  if (IsNumeric(option)) json.update({{"min", option.min()}, {"max", option.max()}});
  return json;
}

void PrintDetectorsJson(const std::vector<v1::Detector>& detectors) {
  auto list = nlohmann::ordered_json::array();
  for (const v1::Detector& detector : detectors) {
    auto options = nlohmann::ordered_json::array();
    for (const v1::DetectorOption& option : detector.options())
      options.push_back(OptionJson(option));
    list.push_back({{"name", detector.name()},
                    {"summary", detector.summary()},
                    {"default", detector.is_default()},
                    {"options", options}});
  }
  Console::PrintJson({{"detectors", list}});
}

std::string AllowedValues(const v1::DetectorOption& option) {
  if (IsNumeric(option))
    return fmt::format("{} to {} {}", option.min(), option.max(), option.unit());
  if (option.type() == v1::OPTION_TYPE_FLAG) return "true, false";
  return fmt::to_string(fmt::join(option.choices(), ", "));
}

void PrintDetectorTables(const std::vector<v1::Detector>& detectors) {
  for (const v1::Detector& detector : detectors) {
    if (&detector != &detectors.front()) Console::PrintLine("");
    Console::PrintLine(fmt::format("{}{}: {}", detector.name(),
                                   detector.is_default() ? " (default)" : "", detector.summary()));
    Table table({"option", "default", "allowed", "meaning"});
    for (const v1::DetectorOption& option : detector.options()) {
      table.AddRow(
          {option.name(), option.default_value(), AllowedValues(option), option.meaning()});
    }
    if (!detector.options().empty()) Console::PrintTable(table);
  }
}

class DetectorsCommand : public ServerCommand {
  std::vector<Argument> DeclareOwn() override { return {}; }

  // Someone who only uses `revisit diff` has no server, and gets the detectors that diff would use.
  Status RunUnaddressed(const Console& console) override {
    PrivateServer server;
    REVISIT_TRY(server.Launch());
    REVISIT_ASSIGN(const std::string address, server.AwaitReady());
    return RunAt(address, console);
  }

  Status RunWith(const sdk::Client& client, const Console& console) override {
    REVISIT_ASSIGN(const auto detectors, client.ListDetectors());
    console.json() ? PrintDetectorsJson(detectors) : PrintDetectorTables(detectors);
    return {};
  }
};

}  // namespace

std::unique_ptr<Command> MakeDetectorsCommand() { return std::make_unique<DetectorsCommand>(); }

}  // namespace revisit::cli
