#pragma once

#include <chrono>
#include <optional>
#include <string>

#include "proto/channel.h"

namespace revisit::sdk {

using TlsOptions = proto::TlsOptions;

struct ClientOptions {
  std::string server = "127.0.0.1:50051";  // HOST:PORT or unix:PATH.
  std::string token;              // From `revisit-server token add`, if the server needs one.
  std::optional<TlsOptions> tls;  // Without it, the connection is not encrypted.

  // How long a call is tried again, with backoff, while the server cannot be reached. The second
  // holds until the server has answered once, so that a wrong address can fail sooner.
  std::chrono::milliseconds retry_for = std::chrono::seconds(60);
  std::chrono::milliseconds first_contact_for = std::chrono::seconds(60);

  // The deadline of each try. An upload gets a further second for each 16 kB.
  std::chrono::milliseconds call_timeout = std::chrono::seconds(60);
};

}  // namespace revisit::sdk
