#pragma once

#include <string>
#include <vector>

#include "server/commands/flags.h"

// What `revisit-server` does besides serving, such as `revisit-server token add`.
namespace revisit::server {

// The values of all commands' flags.
struct CommandFlags {
  std::string tokens;
  std::string name;
  std::string role;
  std::vector<std::string> sites;
  std::string data;
  std::string out;
  std::string into;
  int kept = kDefaultBackupsKept;
  std::string from;
  std::string backup;
  bool repair = false;
  bool json = false;
  bool help = false;
};

// Runs the command that starts at argv[1].
Status RunCommand(int argc, char* const* argv);

// One line for each command.
std::string DescribeCommands();

Status AddToken(const CommandFlags& flags);
Status ListTokens(const CommandFlags& flags);
Status RevokeToken(const CommandFlags& flags);

Status ListBackups(const CommandFlags& flags);

// These fail with kDataLoss if they find damage, after printing it.
Status BackUp(const CommandFlags& flags);
Status Restore(const CommandFlags& flags);
Status Check(const CommandFlags& flags);

}  // namespace revisit::server
