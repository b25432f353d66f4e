#include "server/limits/shares.h"

namespace revisit::server {

Shares::Share Shares::Take(const std::string& holder, int64_t amount, int64_t most) {
  if (amount > most) return nullptr;
  {
    const std::lock_guard lock(mutex_);
    int64_t& held = held_[holder];
    if (held + amount > most) return nullptr;
    held += amount;
    total_ += amount;
  }
  return Share(this, [this, holder, amount](void*) {
    const std::lock_guard lock(mutex_);
    total_ -= amount;
    if ((held_[holder] -= amount) == 0) held_.erase(holder);
  });
}

int64_t Shares::total() const {
  const std::lock_guard lock(mutex_);
  return total_;
}

}  // namespace revisit::server
