#pragma once

#include <string>
#include <vector>

#include "client/cli/command.h"
#include "client/sdk/client.h"

namespace revisit::cli {

// A command that talks to a running server.
class ServerCommand : public Command {
 public:
  std::vector<Argument> Declare() final;
  Status Run(const Console& console) final;

 private:
  virtual std::vector<Argument> DeclareOwn() = 0;
  virtual Status RunWith(const sdk::Client& client, const Console& console) = 0;

  std::string server_ = sdk::ClientOptions().server;
  double retry_for_s_ = 20;
};

}  // namespace revisit::cli
