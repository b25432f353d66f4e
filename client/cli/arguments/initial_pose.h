#pragma once

#include <Eigen/Geometry>
#include <optional>
#include <string>

#include "client/cli/command.h"
#include "client/sdk/client.h"

namespace revisit::cli {

// The flag --initial-pose, which says roughly where a session's frame is in the site's.
class InitialPoseArgument {
 public:
  // `whose` names the session in the help.
  Argument Declare(const std::string& whose);

  // Fails if the flag's value is no pose.
  Status Check() const { return text_ ? Parse().status() : Status(); }

  // Tells the server, if the flag was given.
  Status Send(const sdk::Client& client, const std::string& site, const std::string& session) const;

 private:
  Result<Eigen::Isometry3d> Parse() const;

  std::optional<std::string> text_;
};

}  // namespace revisit::cli
