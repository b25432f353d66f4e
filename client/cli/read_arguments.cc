#include "client/cli/read_arguments.h"

namespace revisit::cli {

void DeclareReadOptions(formats::ReadOptions& options, std::vector<Argument>& arguments) {
  arguments.push_back({"--depth-scale UNITS", &options.depth_units_per_m,
                       "Depth units in a metre, in place of the layout's (1000 for millimetres)"});
}

Result<formats::Recording> OpenAndReport(const std::string& path,
                                         const formats::ReadOptions& options) {
  REVISIT_ASSIGN(formats::Recording recording, formats::OpenRecording(path, options));
  for (const std::string& line : recording.assumptions) Console::Note(path + ": " + line);
  for (const std::string& line : recording.warnings) Console::Warn(path + ": " + line);
  return recording;
}

}  // namespace revisit::cli
