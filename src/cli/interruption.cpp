#include "cli/interruption.h"

#include <semaphore.h>

#include <atomic>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <ctime>
#include <exception>

#include "cli/console.h"

namespace graycard::cli {
namespace {

std::atomic<int> noted_signal;
std::atomic<std::time_t> first_noted_at;
std::atomic<bool> watch_is_over;
sem_t watch_wakeup;

[[noreturn]] void end_by(int signal) {
  std::signal(signal, SIG_DFL);
  std::raise(signal);
  std::_Exit(128 + signal);  // The first process of a container outlives its own signals.
}

void note_signal(int signal) {
  const int saved = errno;
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC, &now);
  std::time_t first = 0;
  if (first_noted_at.compare_exchange_strong(first, now.tv_sec)) {
    noted_signal = signal;
    sem_post(&watch_wakeup);
  } else if (now.tv_sec - first >= 5) {
    // Not sooner, since `timeout` and a nervous hand both send two.
    end_by(signal);
  }
  errno = saved;
}

void catch_signals() {
  struct sigaction action {};
  action.sa_handler = note_signal;
  action.sa_flags = SA_RESTART | SA_NODEFER;
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
  struct sigaction hangup {};
  sigaction(SIGHUP, nullptr, &hangup);
  if (hangup.sa_handler != SIG_IGN) sigaction(SIGHUP, &action, nullptr);  // Not under nohup.
}

void watch_for_signal(const std::function<void()>& ask_to_stop,
                      const std::function<void()>& last_words) {
  while (noted_signal == 0 && !watch_is_over) sem_wait(&watch_wakeup);
  if (watch_is_over) return;
  ask_to_stop();
  for (int tick = 0; tick < 100; ++tick) {
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
    if (watch_is_over) return;
  }
  try {
    last_words();
  } catch (const std::exception& error) {
    print_error(error.what());
  }
  end_by(noted_signal);
}

}  // namespace

InterruptionWatch::InterruptionWatch(std::function<void()> ask_to_stop,
                                     std::function<void()> last_words) {
  sem_init(&watch_wakeup, 0, 0);
  watch_is_over = false;
  thread_ = std::thread(watch_for_signal, std::move(ask_to_stop), std::move(last_words));
  catch_signals();
}

InterruptionWatch::~InterruptionWatch() {
  watch_is_over = true;
  sem_post(&watch_wakeup);
  thread_.join();
}

void end_if_interrupted() {
  if (noted_signal != 0) end_by(noted_signal);
}

}  // namespace graycard::cli
