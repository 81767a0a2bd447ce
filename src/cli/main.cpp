// The program: every failure becomes a message and exit status 2.
#include <algorithm>
#include <csignal>
#include <cstdlib>
#include <exception>
#include <new>

#include "cli/console.h"
#include "cli/heap.h"
#include "cli/interruption.h"
#include "cli/json_object.h"
#include "cli/parser.h"
#include "core/execution.h"
#include "core/run_files.h"
#include "graycard/error.h"

namespace graycard::cli {
namespace {

Exit run(const std::vector<std::string>& words) {
  const std::vector<Command> commands = all_commands();
  const Invocation invocation = parse_command_line(commands, words);
  Exit status = Exit::done;
  if (invocation.command != nullptr) {
    prepare_heap();
    RunFiles files;
    run_with(invocation.arguments.execution(), [&] {
      const FileContextScope recorded({&files});
      status = invocation.command->run(invocation.arguments);
    });
  }
  return status;
}

std::string describe(const std::exception_ptr& failure) {
  try {
    if (failure) std::rethrow_exception(failure);
  } catch (const Error& error) {
    return (error.file().empty() ? "graycard: " : "") + std::string(error.what());
  } catch (const std::bad_alloc&) {
    return "graycard: out of memory; use smaller images or fewer threads, or allow more memory";
  } catch (const std::exception& error) {
    return std::string("graycard: ") + error.what();
  }
  return "graycard: stopped by an internal error; please report it";
}

/// For what cannot be caught, such as a worker thread that fails to start.
[[noreturn]] void give_up() {
  print_error(describe(std::current_exception()));
  std::_Exit(static_cast<int>(Exit::error));
}

Exit run_and_report(const std::vector<std::string>& words) {
  try {
    return run(words);
  } catch (const std::exception&) {
    const std::string message = describe(std::current_exception());
    print_error(message);
    if (std::find(words.begin(), words.end(), "--json") != words.end() && !std::ferror(stdout)) {
      JsonObject().set("error", message).print();
    }
    return Exit::error;
  }
}

}  // namespace
}  // namespace graycard::cli

int main(int argc, char** argv) {
  // A file size limit or a closed pipe then fails the write, which is reported and cleaned up.
  std::signal(SIGXFSZ, SIG_IGN);
  std::signal(SIGPIPE, SIG_IGN);
  std::set_terminate(graycard::cli::give_up);
  try {
    const auto status = graycard::cli::run_and_report({argv + std::min(argc, 1), argv + argc});
    graycard::cli::end_if_interrupted();
    return static_cast<int>(status);
  } catch (const std::exception&) {
    graycard::cli::give_up();
  }
}
