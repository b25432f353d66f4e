#pragma once

#include <optional>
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

 protected:
  Status RunAt(const std::string& server, const Console& console);

 private:
  virtual std::vector<Argument> DeclareOwn() = 0;
  virtual Status RunWith(const sdk::Client& client, const Console& console) = 0;

  // What to do when the user names no server: by default, use the usual address.
  virtual Status RunUnaddressed(const Console& console);

  std::optional<std::string> server_;
  std::optional<std::string> token_;
  bool tls_ = false;
  sdk::TlsOptions tls_files_;
  double retry_for_s_ = 20;
};

}  // namespace revisit::cli
