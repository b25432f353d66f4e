#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "algorithms/model/status.h"
#include "client/cli/printing/console.h"

namespace revisit::cli {

// Ties a command-line argument to the field that takes it. The field's initial value is the
// default.
struct Argument {
  // "SITE" is a positional, and "[SITE]" one that may be left out. "--out DIR" is an option with
  // the name of its value, and "--watch" a flag. An option with a vector may be repeated.
  std::string usage;
  std::variant<bool*, int*, uint64_t*, double*, std::string*, std::optional<int>*,
               std::optional<double>*, std::optional<std::string>*, std::vector<std::string>*>
      field;
  std::string help;
  bool required = false;    // For an option.
  std::string environment;  // The variable that stands in when an option is absent.
};

// One command of `revisit`, together with the values of its arguments.
class Command {
 public:
  virtual ~Command() = default;

  // The arguments, tied to this object's fields. Every command gets --json besides.
  virtual std::vector<Argument> Declare() = 0;

  virtual Status Run(const Console& console) = 0;
};

struct CommandEntry {
  std::string name;  // One word, or a group and a word: "job cancel".
  std::string summary;
  std::unique_ptr<Command> command;
};

// In the order of the help text.
std::vector<CommandEntry> AllCommands();

// Parses the command line, runs the command that it names and returns the exit status.
int RunCommandLine(const std::vector<CommandEntry>& commands, int argc, const char* const* argv);

// 0 for success, 2 for bad input or usage, 1 for any other failure.
int ExitStatus(const Status& status);

}  // namespace revisit::cli
