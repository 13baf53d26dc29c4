#include "report/python.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <system_error>

#include "support/error.hpp"
#include "support/text.hpp"

namespace torsamp::cli {
namespace {

// Python would let files in the working directory stand in for modules.
constexpr const char* python_preamble = R"(
import sys
sys.path = [folder for folder in sys.path if folder]
import importlib.util as util
)";

constexpr const char* python_probe = R"(
has_all = all(map(util.find_spec, ["numpy", "h5py", "matplotlib"]))
sys.exit(0 if has_all and sys.version_info >= (3, 9) else 1)
)";

// The package is loaded by its path. On sys.path, its neighbours could hide the user's own NumPy.
constexpr const char* python_launcher = R"(
import importlib
spec = util.spec_from_file_location("torsamp", sys.argv[1])
sys.modules["torsamp"] = util.module_from_spec(spec)
try:
    spec.loader.exec_module(sys.modules["torsamp"])
    module = importlib.import_module("torsamp." + sys.argv[2])
except ImportError as error:
    sys.exit("torsamp: error: %s: %s; TORSAMP_PYTHON names another" % (sys.executable, error))
sys.exit(module.main(sys.argv[3:]))
)";

std::vector<char*> argv_of(std::vector<std::string>& words) {
  std::vector<char*> pointers;
  pointers.reserve(words.size() + 1);
  for (std::string& word : words) pointers.push_back(word.data());
  pointers.push_back(nullptr);
  return pointers;
}

bool has_modules(const std::string& python) {
  std::vector<std::string> words{python, "-B", "-c", std::string(python_preamble) + python_probe};
  posix_spawn_file_actions_t quiet;
  posix_spawn_file_actions_init(&quiet);
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    posix_spawn_file_actions_addopen(&quiet, stream, "/dev/null", O_RDWR, 0);
  }
  pid_t child = 0;
  const int error =
      posix_spawnp(&child, python.c_str(), &quiet, nullptr, argv_of(words).data(), environ);
  posix_spawn_file_actions_destroy(&quiet);
  int status = 1;
  return error == 0 && waitpid(child, &status, 0) == child && status == 0;
}

std::string environment_value(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

std::string find_python() {
  constexpr const char* needs = "Python 3.9 or later with NumPy, h5py and Matplotlib";
  if (std::string named = environment_value("TORSAMP_PYTHON"); !named.empty()) {
    if (has_modules(named)) return named;
    support::refuse("$TORSAMP_PYTHON is {}, which is not {}", support::quote(named), needs);
  }
  for (const auto& folder : support::split(environment_value("PATH") + ":/usr/bin", ":")) {
    if (!folder.empty() && has_modules(folder + "/python3")) return folder + "/python3";
  }
  support::fail(
      "this needs {}; install python3-h5py and python3-matplotlib, or set TORSAMP_PYTHON to an "
      "interpreter that has them",
      needs);
}

std::filesystem::path find_package(const std::filesystem::path& program) {
  const auto installed = (program.parent_path() / TORSAMP_PYTHON_FROM_BIN).lexically_normal();
  for (const auto& folder : {installed, std::filesystem::path(TORSAMP_PYTHON_SOURCE)}) {
    std::error_code ignored;
    if (auto file = folder / "torsamp" / "__init__.py"; exists(file, ignored)) return file;
  }
  support::fail("the Python package torsamp is missing from {}", installed.string());
}

}  // namespace

void become_python(const std::string& module, const std::vector<std::string>& words) {
  const auto program = std::filesystem::read_symlink("/proc/self/exe");
  std::vector<std::string> line{
      find_python(),         "-B",  "-c", std::string(python_preamble) + python_launcher,
      find_package(program), module};
  line.insert(line.end(), words.begin(), words.end());
  setenv("TORSAMP", program.c_str(), 1);
  setenv("MPLBACKEND", "agg", 1);
  setenv("OPENBLAS_NUM_THREADS", "1", 1);  // login nodes limit threads, and figures need just one
  execvp(line[0].c_str(), argv_of(line).data());
  support::fail("cannot run {}: {}", line[0], std::generic_category().message(errno));
}

}  // namespace torsamp::cli
