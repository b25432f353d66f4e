// The only file that includes CLI11, which is slow to compile.
#include <CLI/CLI.hpp>

#include "client/cli/command.h"

namespace revisit::cli {
namespace {

constexpr int kBadUsage = 2;

CLI::Option* AddField(CLI::App& app, const std::string& name, bool* field) {
  return app.add_flag(name, *field);
}

CLI::Option* AddField(CLI::App& app, const std::string& name, std::vector<std::string>* field) {
  return app.add_option(name, *field)->allow_extra_args(!name.starts_with("--"));
}

template <typename Value>
CLI::Option* AddField(CLI::App& app, const std::string& name, std::optional<Value>* field) {
  return app.add_option_function<Value>(name, [field](const Value& value) { *field = value; });
}

template <typename Value>
CLI::Option* AddField(CLI::App& app, const std::string& name, Value* field) {
  return app.add_option(name, *field)->capture_default_str();
}

void AddArgument(CLI::App& app, const Argument& argument) {
  const std::string& usage = argument.usage;
  const bool is_option = usage.starts_with("--");
  const bool is_bracketed = usage.starts_with('[');
  const size_t space = usage.find(' ');
  const std::string name =
      is_bracketed ? usage.substr(1, usage.size() - 2) : usage.substr(0, space);

  std::visit([&](auto* field) { return AddField(app, name, field); }, argument.field)
      ->description(argument.help)
      ->type_name(space == std::string::npos ? "" : usage.substr(space + 1))
      ->required(is_option ? argument.required : !is_bracketed)
      ->envname(argument.environment);
}

// Adds "job cancel" as `cancel` below `job`.
CLI::App* AddCommand(CLI::App& app, const CommandEntry& entry) {
  const size_t space = entry.name.find(' ');
  if (space == std::string::npos) return app.add_subcommand(entry.name, entry.summary);

  const std::string group_name = entry.name.substr(0, space);
  const std::string verb = entry.name.substr(space + 1);
  const auto groups =
      app.get_subcommands([&](CLI::App* sub) { return sub->check_name(group_name); });
  CLI::App* group = groups.empty() ? app.add_subcommand(group_name) : groups.front();
  group->description(groups.empty() ? "Act on one " + group_name + ": " + verb
                                    : group->get_description() + ", " + verb);
  return group->require_subcommand(1)->add_subcommand(verb, entry.summary);
}

Status RunCatching(Command& command, const Console& console) {
  try {
    return command.Run(console);
  } catch (const std::exception& error) {
    return Internal(error.what());
  }
}

}  // namespace

int RunCommandLine(const std::vector<CommandEntry>& commands, int argc, const char* const* argv) {
  CLI::App app("Tells what changed in a place between robots' visits.", "revisit");
  app.set_version_flag("--version", "revisit " REVISIT_VERSION);
  app.require_subcommand(0, 1);

  bool json = false;
  Command* chosen = nullptr;
  for (const CommandEntry& entry : commands) {
    CLI::App* sub = AddCommand(app, entry);
    for (const Argument& argument : entry.command->Declare()) AddArgument(*sub, argument);
    sub->add_flag("--json", json, "Print one JSON document");
    sub->callback([&chosen, &entry] { chosen = entry.command.get(); });
  }

  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    if (error.get_exit_code() == 0) return app.exit(error);
    Console::Fail(std::string(error.what()) + " (see --help)");
    return kBadUsage;
  }
  if (chosen == nullptr) {
    std::cerr << app.help();
    return kBadUsage;
  }

  Status status = RunCatching(*chosen, Console(json));
  if (status.ok()) status = Console::Flush();
  if (!status.ok()) Console::Fail(status.message());
  return ExitStatus(status);
}

int ExitStatus(const Status& status) {
  switch (status.code()) {
    case StatusCode::kOk:
      return 0;
    case StatusCode::kInvalidArgument:
    case StatusCode::kNotFound:
    case StatusCode::kAlreadyExists:
    case StatusCode::kFailedPrecondition:
    case StatusCode::kOutOfRange:
      return kBadUsage;
    default:
      return 1;
  }
}

}  // namespace revisit::cli
