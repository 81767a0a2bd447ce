// Ctrl-C, SIGTERM and SIGHUP, for a command that has results to save before it ends.
#pragma once

#include <functional>
#include <thread>

namespace graycard::cli {

/// From its construction on, those signals are noted and do not end the program, but for one that
/// comes five seconds or more after the first. At most one may exist at a time.
class InterruptionWatch {
 public:
  /// On a signal, another thread calls `ask_to_stop`. If the watch still exists a second later, it
  /// calls `last_words` and ends the program.
  InterruptionWatch(std::function<void()> ask_to_stop, std::function<void()> last_words);
  ~InterruptionWatch();
  InterruptionWatch(const InterruptionWatch&) = delete;
  InterruptionWatch& operator=(const InterruptionWatch&) = delete;

 private:
  std::thread thread_;
};

/// Ends the program by the signal that was noted, if any, so that a calling script stops too.
void end_if_interrupted();

}  // namespace graycard::cli
