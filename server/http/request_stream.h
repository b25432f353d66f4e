#pragma once

#include <httplib.h>
#undef _res  // A macro of <resolv.h>, and a name that Eigen uses.

#include <array>
#include <chrono>

namespace revisit::server {

// One connection as httplib reads it. httplib bounds only a body that states its length, and not
// one in chunks, a line, or the number of headers. Here each request as a whole has a size and a
// time.
class RequestStream : public httplib::Stream {
 public:
  // `ssl` is null without TLS. Neither is owned.
  RequestStream(int fd, SSL* ssl) : fd_(fd), ssl_(ssl) {}

  // Waits for the first byte of a request, and starts its allowance. False if none comes.
  bool AwaitRequest(std::chrono::milliseconds timeout, size_t most_bytes);

  // Whether reading has failed, so that the next request cannot be found.
  bool broken() const { return broken_; }

  bool is_readable() const override { return !broken_; }
  bool is_writable() const override { return true; }
  ssize_t read(char* bytes, size_t size) override;
  ssize_t write(const char* bytes, size_t size) override;
  void get_remote_ip_and_port(std::string& /*ip*/, int& /*port*/) const override {}
  void get_local_ip_and_port(std::string& /*ip*/, int& /*port*/) const override {}
  socket_t socket() const override { return fd_; }

 private:
  ssize_t Fill();

  const int fd_;
  SSL* const ssl_;
  std::array<char, 16 << 10> buffer_{};
  std::string_view unread_;
  size_t allowed_bytes_ = 0;
  std::chrono::steady_clock::time_point deadline_;
  bool broken_ = false;
};

}  // namespace revisit::server
