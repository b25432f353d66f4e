#include "client/cli/interrupt_guard.h"

namespace revisit::cli {
namespace {

constexpr int kDismissSignal = SIGUSR1;

// As under nohup.
bool IsIgnored(int signal) {
  struct sigaction action {};
  sigaction(signal, nullptr, &action);
  return action.sa_handler == SIG_IGN;
}

}  // namespace

InterruptGuard::InterruptGuard(std::function<void()> clean_up) {
  sigemptyset(&signals_);
  sigaddset(&signals_, kDismissSignal);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    if (!IsIgnored(signal)) sigaddset(&signals_, signal);
  }
  pthread_sigmask(SIG_BLOCK, &signals_, &earlier_mask_);
  watcher_ = std::thread([this, clean_up = std::move(clean_up)] {
    int signal = 0;
    sigwait(&signals_, &signal);
    if (signal == kDismissSignal) return;
    clean_up();
    // The dismissal stays blocked: by now the main thread may have failed and sent it.
    sigset_t caught;
    sigemptyset(&caught);
    sigaddset(&caught, signal);
    pthread_sigmask(SIG_UNBLOCK, &caught, nullptr);
    std::raise(signal);
  });
}

InterruptGuard::~InterruptGuard() {
  pthread_kill(watcher_.native_handle(), kDismissSignal);
  watcher_.join();
  pthread_sigmask(SIG_SETMASK, &earlier_mask_, nullptr);
}

}  // namespace revisit::cli
