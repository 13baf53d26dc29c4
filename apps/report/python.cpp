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
has_all = all(map(util.find_spec, ["numpy", sys.argv[1]]))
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

bool has_modules(const std::string& python, const std::string& needed) {
  std::vector<std::string> words{python, "-B", "-c", std::string(python_preamble) + python_probe,
                                 needed};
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

// One beside the program comes first, since that is the virtual environment it was installed in.
std::string find_python(const std::filesystem::path& program, const std::string& needed) {
  const std::string needs = "Python 3.9 or later with numpy and " + needed;
  if (std::string named = environment_value("TORSAMP_PYTHON"); !named.empty()) {
    if (has_modules(named, needed)) return named;
    support::refuse("$TORSAMP_PYTHON is {}, which is not {}", support::quote(named), needs);
  }
  auto folders = support::split(environment_value("PATH") + ":/usr/bin", ":");
  if (exists(program.parent_path() / "activate")) {
    folders.insert(folders.begin(), program.parent_path());
  }
  for (const auto& folder : folders) {
    if (!folder.empty() && has_modules(folder + "/python3", needed)) return folder + "/python3";
  }
  support::fail(
      "this needs {}; install python3-{}, or set TORSAMP_PYTHON to an interpreter that has them",
      needs, support::lower(needed));
}

// Where CMake installs it, where pip does, and then the sources.
std::filesystem::path find_package(const std::filesystem::path& program) {
  const auto installed = (program.parent_path() / TORSAMP_PYTHON_FROM_BIN).lexically_normal();
  const auto prefix = program.parent_path().parent_path();
  std::vector folders{installed, prefix};
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(prefix / "lib", ignored)) {
    if (!entry.path().filename().string().starts_with("python3.")) continue;
    folders.insert(folders.end(), {entry.path() / "site-packages", entry.path() / "dist-packages"});
  }
  folders.emplace_back(TORSAMP_PYTHON_SOURCE);
  for (const auto& folder : folders) {
    if (auto file = folder / "torsamp" / "__init__.py"; exists(file, ignored)) return file;
  }
  support::fail("the Python package torsamp is missing from {}", installed.string());
}

}  // namespace

void become_python(const std::string& module, const std::vector<std::string>& words,
                   const std::string& needed) {
  const auto program = std::filesystem::read_symlink("/proc/self/exe");
  std::vector<std::string> line{
      find_python(program, needed), "-B",  "-c", std::string(python_preamble) + python_launcher,
      find_package(program),        module};
  line.insert(line.end(), words.begin(), words.end());
  setenv("TORSAMP", program.c_str(), 1);
  setenv("MPLBACKEND", "agg", 1);
  setenv("OPENBLAS_NUM_THREADS", "1", 1);  // login nodes limit threads, and figures need just one
  // Images come and go by the megabyte. Memory that is kept need not be cleared again.
  setenv("MALLOC_TOP_PAD_", "67108864", 0);
  setenv("MALLOC_MMAP_THRESHOLD_", "33554432", 0);
  execvp(line[0].c_str(), argv_of(line).data());
  support::fail("cannot run {}: {}", line[0], std::generic_category().message(errno));
}

}  // namespace torsamp::cli
