#include "client/cli/printing/progress_bar.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>

#include "algorithms/model/text.h"

namespace revisit::cli {
namespace {

constexpr int kBarCells = 30;
constexpr const char* kEraseLine = "\r\x1b[K";

}  // namespace

ProgressBar::ProgressBar() : on_terminal_(isatty(STDERR_FILENO) != 0) {}

ProgressBar::~ProgressBar() {
  if (!shown_.empty()) std::fputs(kEraseLine, stderr);
}

void ProgressBar::Show(std::string_view label, double fraction) {
  if (!on_terminal_) return;
  const int percent = fraction > 0 ? static_cast<int>(100 * std::min(fraction, 1.0)) : 0;
  const std::string line =
      fmt::format("{}{:<14.14} [{:<{}}] {:3}%", kEraseLine, Printable(label),
                  std::string(percent * kBarCells / 100, '#'), kBarCells, percent);
  const std::lock_guard lock(mutex_);
  if (line == shown_) return;
  shown_ = line;
  std::fputs(line.c_str(), stderr);
}

}  // namespace revisit::cli
