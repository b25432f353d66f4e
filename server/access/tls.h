#pragma once

#include <string>

#include "algorithms/model/status.h"

struct ssl_ctx_st;  // OpenSSL's SSL_CTX.

namespace revisit::server {

// Paths of PEM files. TLS is off without a certificate.
struct TlsFiles {
  std::string certificate;  // May be followed by its chain.
  std::string key;
  std::string client_ca;  // With it, clients must show a certificate that one of these signed.

  bool on() const { return !certificate.empty(); }
};

// Makes the context serve with these files. It asks for a client's certificate and verifies it, but
// leaves it to the caller to insist on one. Fails with kInvalidArgument, naming the flag at fault.
Status UseTlsFiles(const TlsFiles& files, ssl_ctx_st& context);

// Fails as UseTlsFiles() would.
Status CheckTlsFiles(const TlsFiles& files);

}  // namespace revisit::server
