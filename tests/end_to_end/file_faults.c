/* Preloaded into a program, this makes calls on chosen paths fail, hang or leave a record.
 *
 *   FAULT_PATH     the text that a path must contain
 *   FAULT_CALL     open, stat or rename; by default all three
 *   FAULT_LOG      a file that gets a line "CALL PATH" for each such call
 *   FAULT_GATE     a file: such calls wait for as long as it exists
 *   FAULT_ERRNO    the error to give ...
 *   FAULT_FIRST    ... to that many calls, or
 *   FAULT_PERCENT  ... to that share of them, at random from a fixed seed
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#define REAL(name) ((__typeof__(&name))dlsym(RTLD_NEXT, #name))

static int setting(const char* name) { return getenv(name) ? atoi(getenv(name)) : 0; }

static int fails(const char* call, const char* path) {
  static atomic_uint calls;
  const char *part = getenv("FAULT_PATH"), *log = getenv("FAULT_LOG"), *gate = getenv("FAULT_GATE");
  if (!part || !strstr(path, part)) return 0;
  if (getenv("FAULT_CALL") && strcmp(getenv("FAULT_CALL"), call) != 0) return 0;
  if (log) {
    const int file = syscall(SYS_openat, AT_FDCWD, log, O_WRONLY | O_APPEND | O_CREAT, 0644);
    dprintf(file, "%s %s\n", call, path);
    close(file);
  }
  while (gate && access(gate, F_OK) == 0) usleep(10000);
  const unsigned number = calls++;
  unsigned hash = (number + 1) * 2654435761U;
  hash = (hash ^ hash >> 15) * 2246822519U;
  if ((int)number >= setting("FAULT_FIRST") && (int)((hash >> 13) % 100) >= setting("FAULT_PERCENT")) {
    return 0;
  }
  errno = setting("FAULT_ERRNO");
  return 1;
}

#define OPEN(name)                                                       \
  int name(const char* path, int flags, ...) {                           \
    va_list rest;                                                        \
    va_start(rest, flags);                                               \
    const int mode = flags & O_CREAT ? va_arg(rest, int) : 0;            \
    va_end(rest);                                                        \
    return fails("open", path) ? -1 : REAL(name)(path, flags, mode);     \
  }
OPEN(open)
OPEN(open64)

FILE* fopen(const char* path, const char* mode) {
  return fails("open", path) ? NULL : REAL(fopen)(path, mode);
}

FILE* fopen64(const char* path, const char* mode) {
  return fails("open", path) ? NULL : REAL(fopen64)(path, mode);
}

int stat(const char* path, struct stat* facts) {
  return fails("stat", path) ? -1 : REAL(stat)(path, facts);
}

int rename(const char* from, const char* to) {
  return fails("rename", to) ? -1 : REAL(rename)(from, to);
}
