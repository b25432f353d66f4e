#pragma once

#include <string>
#include <vector>

#include "client/cli/command.h"
#include "client/formats/recording.h"

namespace revisit::cli {

// The arguments of every command that reads recordings from files.
class ReadArguments {
 public:
  void Declare(std::vector<Argument>& arguments);

  // The same flags for one of two recordings, as --before-poses is for `which` "before".
  void DeclareFor(const std::string& which, std::vector<Argument>& arguments);

  // These arguments, and those of `common` that they leave open.
  ReadArguments Over(const ReadArguments& common) const;

  // Fails naming the flag whose value is bad.
  Result<formats::ReadOptions> Parse() const;

 private:
  formats::ReadOptions plain_;  // The fields that need no parsing.
  std::optional<std::string> intrinsics_;
  std::optional<std::string> poses_;
  std::optional<std::string> quaternion_;
  std::optional<std::string> mount_;
  std::optional<std::string> points_frame_;
  std::optional<std::string> deskew_;
};

// Opens a recording and checks its poses. Tells the user what was assumed and what is doubtful.
Result<formats::Recording> OpenAndReport(const std::string& path, const ReadArguments& arguments);

}  // namespace revisit::cli
