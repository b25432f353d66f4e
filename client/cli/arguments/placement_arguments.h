#pragma once

#include <optional>
#include <string>
#include <vector>

#include "algorithms/model/placement.h"
#include "client/cli/arguments/read_arguments.h"
#include "client/cli/command.h"

namespace revisit::cli {

// The flags with which a user says what is known of a recording's poses.
class PlacementArguments {
 public:
  void Declare(std::vector<Argument>& arguments);

  // A fixed sensor's frame is taken to be the site's, unless --shared-frame says no.
  Result<Placement> Parse(const ReadArguments& reading) const;

 private:
  std::optional<std::string> shared_frame_;
  bool exact_poses_ = false;
};

}  // namespace revisit::cli
