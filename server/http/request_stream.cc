#include "server/http/request_stream.h"

#include <poll.h>

namespace revisit::server {

bool RequestStream::AwaitRequest(std::chrono::milliseconds timeout, size_t most_bytes) {
  constexpr auto kRequestTime = std::chrono::seconds(30);
  pollfd watched{.fd = fd_, .events = POLLIN};
  const bool has_bytes = !unread_.empty() || (ssl_ != nullptr && SSL_pending(ssl_) > 0);
  if (!has_bytes && poll(&watched, 1, static_cast<int>(timeout.count())) <= 0) return false;
  allowed_bytes_ = most_bytes;
  deadline_ = std::chrono::steady_clock::now() + kRequestTime;
  return true;
}

ssize_t RequestStream::read(char* bytes, size_t size) {
  const ssize_t at_hand = broken_ || allowed_bytes_ == 0 ? -1 : Fill();
  broken_ = at_hand <= 0;
  if (broken_) return at_hand;
  const size_t taken = unread_.copy(bytes, std::min(size, allowed_bytes_));
  unread_.remove_prefix(taken);
  allowed_bytes_ -= taken;
  return static_cast<ssize_t>(taken);
}

ssize_t RequestStream::write(const char* bytes, size_t size) {
  if (ssl_ == nullptr) return send(fd_, bytes, size, MSG_NOSIGNAL);
  size_t written = 0;
  return SSL_write_ex(ssl_, bytes, size, &written) == 1 ? static_cast<ssize_t>(written) : -1;
}

// Returns how many bytes are unread: 0 at the end of the stream, and -1 on a failure.
ssize_t RequestStream::Fill() {
  if (!unread_.empty()) return std::ssize(unread_);
  if (std::chrono::steady_clock::now() > deadline_) return -1;
  const ssize_t size = ssl_ != nullptr
                           ? SSL_read(ssl_, buffer_.data(), static_cast<int>(buffer_.size()))
                           : recv(fd_, buffer_.data(), buffer_.size(), 0);
  if (size > 0) unread_ = {buffer_.data(), static_cast<size_t>(size)};
  return size;
}

}  // namespace revisit::server
