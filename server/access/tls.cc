#include "server/access/tls.h"

#include <openssl/err.h>
#include <openssl/ssl.h>

#include <memory>

#include "storage/database/files.h"

namespace revisit::server {
namespace {

// `result` is that of the OpenSSL function which read the file.
Status Loaded(int result, const char* flag, const std::string& path, const char* wanted) {
  if (result == 1) return {};
  ERR_clear_error();
  REVISIT_TRY(storage::ReadFile(path).status().Within(flag));
  return InvalidArgument(path + " does not hold " + wanted + " in PEM form").Within(flag);
}

}  // namespace

Status UseTlsFiles(const TlsFiles& files, SSL_CTX& context) {
  SSL_CTX_set_min_proto_version(&context, TLS1_2_VERSION);
  SSL_CTX_set_default_passwd_cb(&context, [](char*, int, int, void*) { return 0; });  // No prompt.
  REVISIT_TRY(Loaded(SSL_CTX_use_certificate_chain_file(&context, files.certificate.c_str()),
                     "--tls-cert", files.certificate, "a certificate"));
  const bool has_key = SSL_CTX_use_PrivateKey_file(&context, files.key.c_str(), SSL_FILETYPE_PEM) &&
                       SSL_CTX_check_private_key(&context);
  REVISIT_TRY(Loaded(has_key, "--tls-key", files.key, "the certificate's key, unencrypted,"));
  if (files.client_ca.empty()) return {};

  REVISIT_TRY(Loaded(SSL_CTX_load_verify_file(&context, files.client_ca.c_str()), "--tls-client-ca",
                     files.client_ca, "a certificate"));
  SSL_CTX_set_verify(&context, SSL_VERIFY_PEER, nullptr);
  // Without it, a client that has shown a certificate cannot resume its TLS session.
  constexpr unsigned char kSessionContext[] = "revisit";
  SSL_CTX_set_session_id_context(&context, kSessionContext, sizeof(kSessionContext));
  return {};
}

Status CheckTlsFiles(const TlsFiles& files) {
  if (!files.on()) return {};
  const std::unique_ptr<SSL_CTX, decltype(&SSL_CTX_free)> context(SSL_CTX_new(TLS_server_method()),
                                                                  SSL_CTX_free);
  return context ? UseTlsFiles(files, *context) : Internal("cannot set up OpenSSL");
}

}  // namespace revisit::server
