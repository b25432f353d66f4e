#include "server/limits/quotas.h"

#include <algorithm>

namespace revisit::server {

Result<Shares::Share> Quotas::OpenCall(const std::string& token_name, Clock::time_point now) {
  if (!SpendAllowance(token_name, now)) {
    return limits_.Refuse(&Limits::token_calls_per_second, "the token makes calls too quickly");
  }
  if (Shares::Share call = open_calls_.Take(token_name, 1, limits_.token_open_calls)) return call;
  return limits_.Refuse(&Limits::token_open_calls, "the token has too many calls open");
}

Result<Shares::Share> Quotas::BufferScan(const std::string& robot, int64_t bytes) {
  if (Shares::Share scan = buffered_.Take(robot, bytes, limits_.robot_buffered_bytes)) return scan;
  return limits_.Refuse(&Limits::robot_buffered_bytes, "the robot sends too much at once");
}

bool Quotas::SpendAllowance(const std::string& token_name, Clock::time_point now) {
  const auto rate = static_cast<double>(limits_.token_calls_per_second);
  const std::lock_guard lock(mutex_);
  Allowance& allowance = allowances_.try_emplace(token_name, Allowance{rate, now}).first->second;
  if (now > allowance.time) {
    const std::chrono::duration<double> passed = now - allowance.time;
    allowance = {std::min(rate, allowance.calls + rate * passed.count()), now};
  }
  if (allowance.calls < 1) return false;
  allowance.calls -= 1;
  return true;
}

}  // namespace revisit::server
