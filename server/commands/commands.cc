#include "server/commands/commands.h"

#include <fmt/format.h>

#include "server/commands/flag_table.h"

namespace revisit::server {
namespace {

struct Command {
  std::string_view name;  // One word or two.
  const char* summary;
  Status (*run)(const CommandFlags&);
  std::vector<Flag> flags;
};

std::vector<Command> DeclareCommands(CommandFlags& flags) {
  constexpr bool kRequired = true;
  const Flag tokens = {"tokens", "FILE", &flags.tokens, "The file of tokens", kRequired};
  const Flag name = {"name", "NAME", &flags.name, "The token's name", kRequired};
  const Flag data = {"data", "DIR", &flags.data, "The store's folder", kRequired};
  const Flag from = {"from", "DIR", &flags.from, "The folder of the backups", kRequired};
  return {
      {"token add",
       "Make a token, print it once, and store its hash",
       AddToken,
       {tokens,
        name,
        {"role", "ROLE", &flags.role, "robot, operator, admin or worker", kRequired},
        {"site", "SITE", &flags.sites, "A site that it is for; may be repeated; all if none"}}},
      {"token list",
       "List the tokens' names, roles and sites",
       ListTokens,
       {tokens, {"json", "", &flags.json, "Print one JSON document"}}},
      {"token revoke", "Make a token useless, at once", RevokeToken, {tokens, name}},
      {"backup",
       "Back up a store, even while it is served",
       BackUp,
       {data,
        {"into", "DIR", &flags.into, "Add an incremental backup to this folder"},
        {"backups-kept", "N", &flags.kept, "How many to keep there"},
        {"out", "DIR", &flags.out, "Or make a full copy in this new folder, and check it"}}},
      {"backups",
       "List the incremental backups in a folder",
       ListBackups,
       {from, {"json", "", &flags.json, "Print one JSON document"}}},
      {"restore",
       "Make a new store from a backup, and check it",
       Restore,
       {from, {"backup", "ID", &flags.backup, "Which incremental one, if not the latest"}, data}},
      {"check",
       "Read a whole store or backup, and name what is damaged",
       Check,
       {data, {"repair", "", &flags.repair, "Drop damaged layers, and cut off a damaged log"}}},
  };
}

}  // namespace

Status RunCommand(int argc, char* const* argv) {
  const std::string word = argv[1];
  const std::string two_words = argc > 2 ? word + " " + argv[2] : word;
  CommandFlags flags;
  for (Command& command : DeclareCommands(flags)) {
    if (command.name != word && command.name != two_words) continue;
    const int words = command.name == word ? 1 : 2;
    command.flags.push_back({"help", "", &flags.help, "Print this text"});
    const std::string help = fmt::format("usage: revisit-server {} FLAG...\n{}.\n{}", command.name,
                                         command.summary, DescribeFlags(command.flags));
    REVISIT_TRY(ParseFlagTable(command.flags, argc - words, argv + words).Within(command.name));
    if (!flags.help) return command.run(flags);
    fmt::print("{}", help);
    return {};
  }
  if (two_words == "token --help") {
    fmt::print("{}", DescribeCommands());
    return {};
  }
  if (word == "token") return InvalidArgument("token: must be followed by add, list or revoke");
  return InvalidArgument("there is no command '" + word + "' (see --help)");
}

std::string DescribeCommands() {
  CommandFlags unused;
  std::string lines = "usage: revisit-server COMMAND [--help | FLAG...]\n";
  for (const Command& command : DeclareCommands(unused)) {
    lines += fmt::format("  {:<21} {}\n", command.name, command.summary);
  }
  return lines;
}

}  // namespace revisit::server
