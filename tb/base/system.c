#include "base/system.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static void *checked(void *memory) {
    if (!memory) {
        fputs("lcdcosim: out of memory\n", stderr);
        exit(EXIT_BAD_INPUT);
    }
    return memory;
}

void *allocate(size_t bytes) {
    return checked(calloc(1, bytes ? bytes : 1));
}

void *reallocate(void *memory, size_t bytes) {
    return checked(realloc(memory, bytes ? bytes : 1));
}

char *format_text(const char *format, ...) {
    char *text;
    va_list args;
    va_start(args, format);
    int length = vasprintf(&text, format, args);
    va_end(args);
    return checked(length < 0 ? NULL : text);
}

void *grow_array(void *array, size_t count, size_t element_bytes) {
    enum { FIRST_CAPACITY = 4 }; /* and then each power of two */
    if (count && (count < FIRST_CAPACITY || count & (count - 1)))
        return array;
    return checked(reallocarray(array, count ? 2 * count : FIRST_CAPACITY, element_bytes));
}

bool prepare_output(const char *path, error *err) {
    char *folder = format_text("%s", path);
    for (char *slash = strchr(folder, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(folder, 0777); /* a failure shows when the file is opened */
        *slash = '/';
    }
    free(folder);
    struct stat link, old;
    bool existed = lstat(path, &link) == 0, replaces = stat(path, &old) == 0;
    if (replaces && !S_ISREG(old.st_mode))
        return fail(err, "%s: cannot write: it is %s", path,
                    S_ISDIR(old.st_mode) ? "a directory" : "not a regular file");
    int file = open(path, O_WRONLY | O_CREAT | O_NONBLOCK, 0666);
    if (file < 0)
        return fail(err, "%s: cannot write: %s", path, strerror(errno));
    close(file);
    if (!existed)
        unlink(path);
    char *draft = begin_output(path);
    bool ready = !existed || check_output_folder(dirname(draft), err);
    free(draft);
    return ready;
}

bool check_output_folder(const char *path, error *err) {
    char *copy = format_text("%s", path), *folder = copy;
    struct stat status;
    while (stat(folder, &status) != 0 && errno == ENOENT && strcmp(folder, ".") != 0)
        folder = dirname(folder);
    char *inside = format_text("%s/.", folder);
    bool writable = access(inside, W_OK | X_OK) == 0 ||
                    fail(err, "%s: cannot write: %s", path, strerror(errno));
    free(inside);
    free(copy);
    return writable;
}

char *begin_output(const char *path) {
    char *old = realpath(path, NULL); /* a symbolic link stays a link */
    if (!old)
        return format_text("%s", path);
    const char *suffix = strrchr(path, '.');
    char *draft = format_text("%s/.lcdcosim-%d%s", dirname(old), (int)getpid(),
                              suffix && !strchr(suffix, '/') ? suffix : "");
    free(old);
    return draft;
}

bool finish_output(char *draft, const char *path, bool whole, error *err) {
    char *old = strcmp(draft, path) != 0 ? realpath(path, NULL) : NULL;
    struct stat status;
    if (old && stat(old, &status) == 0)
        chmod(draft, status.st_mode & ACCESSPERMS); /* not every file system has modes */
    if (whole && rename(draft, old ? old : path) != 0)
        whole = fail(err, "%s: cannot write: %s", path, strerror(errno));
    if (!whole)
        unlink(draft);
    free(old);
    free(draft);
    return whole;
}

bool close_output(FILE *file, const char *path, error *err) {
    bool failed = ferror(file);
    if (fclose(file) != 0 || failed)
        return fail(err, "%s: cannot write: %s", path, strerror(errno));
    return true;
}

bool same_file(const char *a, const char *b) {
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

bool same_folder(const char *a, const char *b) {
    char *first = format_text("%s", a), *second = format_text("%s", b);
    bool same = same_file(dirname(first), dirname(second));
    free(first);
    free(second);
    return same;
}

/* The folder this many levels above the program, with no slash at its end. The caller frees it. */
static char *above_program(unsigned levels) {
    char *path = realpath("/proc/self/exe", NULL);
    for (char *slash; path && levels && (slash = strrchr(path, '/')); levels--)
        *slash = '\0';
    return path;
}

char *find_program_file(const char *installed_in, const char *name, error *err) {
    char *folder = above_program(1), *prefix = above_program(2), *found = NULL;
    if (folder && prefix) {
        char *built = format_text("%s/%s", folder, name);
        char *installed = format_text("%s/%s/lcdcosim/%s", prefix, installed_in, name);
        if (access(built, F_OK) == 0)
            found = format_text("%s", built);
        else if (access(installed, F_OK) == 0)
            found = format_text("%s", installed);
        else
            error_set(err, "neither at %s nor at %s", built, installed);
        free(installed);
        free(built);
    } else {
        error_set(err, "not to be found without /proc/self/exe: %s", strerror(errno));
    }
    free(prefix);
    free(folder);
    return found;
}

bool program_is_installed(void) {
    char *folder = above_program(1);
    bool installed = folder && strcmp(basename(folder), "bin") == 0;
    free(folder);
    return installed;
}

volatile sig_atomic_t stop_signal;

static void note_signal(int number) {
    stop_signal = number;
}

void catch_stop_signals(void) {
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP, SIGPIPE};
    signal(SIGXFSZ, SIG_IGN); /* a file at its size limit then fails as on a full disk */
    struct sigaction action = {.sa_handler = note_signal, .sa_flags = SA_RESTART}, before;
    for (size_t i = 0; i < sizeof numbers / sizeof numbers[0]; i++) {
        /* Under nohup a hang-up is ignored, and must stay so. */
        sigaction(numbers[i], NULL, &before);
        if (numbers[i] != SIGHUP || before.sa_handler != SIG_IGN)
            sigaction(numbers[i], &action, NULL);
    }
}

void obey_stop_signal(void) {
    if (!stop_signal)
        return;
    fflush(NULL);
    signal(stop_signal, SIG_DFL);
    raise(stop_signal);
}
