/*
 * The folder has a subfolder for each build, whose files never grow:
 *   notes.tar      what the counters mean; it is also the lock
 *   CHIP.rtl       64-bit counts, by Verilator's counter
 *   FAMILY.bins    the same for the bins, which FAMILY.names lists
 *   *.gcda         gcov's counts
 */
#include "coverage/record.h"

#include "base/system.h"
#include "base/text.h"
#include "coverage/bins.h"
#include "engine/sim.h"
#include <endian.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

/* From notes.S. */
extern const char coverage_build[], coverage_notes[], coverage_notes_end[];

/* From libgcov, and the linker's names for what it wraps. */
void gcov_dump(void) __asm__("__gcov_dump");
void gcov_reset(void) __asm__("__gcov_reset");
void gcov_exit(void) WRAPS(__gcov_exit);
void close_and_record(sim *s) WRAPS(sim_close);
void real_sim_close(sim *s) REAL(sim_close);

static bin_set *const families[] = {&hd66730_bins, &hd66732_bins, &hd44780_bins};

static char *folder; /* NULL if nothing is recorded */

/* A run whose counts are lost must not pass for one that was measured. */
static void require(bool done, const char *name) {
    if (done)
        return;
    text_print(stderr, "LCDCOSIM_COVERAGE: %s/%s: cannot write: %s\n", folder, name,
               strerror(errno));
    exit(EXIT_BAD_INPUT);
}

static int open_file(const char *name) {
    char *path = format_text("%s/%s", folder, name);
    int file = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    require(file >= 0, name);
    free(path);
    return file;
}

static void write_whole(int file, const char *name, const void *data, size_t bytes) {
    errno = ENOSPC; /* what a short write means */
    require(pwrite(file, data, bytes, 0) == (ssize_t)bytes, name);
}

static void write_unless_whole(int file, const char *name, const void *data, size_t bytes) {
    struct stat status;
    if (fstat(file, &status) != 0 || (size_t)status.st_size != bytes)
        write_whole(file, name, data, bytes);
}

/* Closing the result gives the lock back. */
static int lock_folder(void) {
    static const char name[] = "notes.tar";
    int file = open_file(name);
    while (flock(file, LOCK_EX) != 0)
        require(errno == EINTR, name);
    write_unless_whole(file, name, coverage_notes,
                       (uintptr_t)coverage_notes_end - (uintptr_t)coverage_notes);
    return file;
}

static void add_counts(const char *stem, const char *suffix, const uint64_t *counts, size_t count) {
    char *name = format_text("%s.%s", stem, suffix);
    uint64_t *sums = allocate(count * sizeof *sums);
    int file = open_file(name);
    require(pread(file, sums, count * sizeof *sums, 0) >= 0, name);
    for (size_t i = 0; i < count; i++)
        sums[i] = htole64(le64toh(sums[i]) + counts[i]);
    write_whole(file, name, sums, count * sizeof *sums);
    require(close(file) == 0, name);
    free(sums);
    free(name);
}

static void record_bins(bin_set *set) {
    bins_prepare(set);
    char *name = format_text("%s.names", set->family);
    int file = open_file(name);
    write_unless_whole(file, name, set->names, set->names_bytes);
    require(close(file) == 0, name);
    free(name);
    add_counts(set->family, "bins", set->counts, set->count);
    memset(set->counts, 0, sizeof set->counts);
}

static void record_models(void) {
    int lock = lock_folder();
    for (size_t i = 0; i < COUNT_OF(families); i++)
        record_bins(families[i]);
    gcov_dump();
    gcov_reset();
    close(lock);
}

void coverage_record_rtl(const char *chip_name, const uint32_t *halves, size_t count) {
    if (!folder)
        return;
    uint64_t *counts = allocate(count * sizeof *counts);
    for (size_t i = 0; i < count; i++)
        counts[i] = halves[i] / 2;
    int lock = lock_folder();
    add_counts(chip_name, "rtl", counts, count);
    close(lock);
    free(counts);
}

/* Recording after each run leaves nothing to do at exit, which a signal can prevent. */
void close_and_record(sim *s) {
    real_sim_close(s);
    if (folder)
        record_models();
}

void gcov_exit(void) {}

/* A folder that cannot be written is refused before anything is simulated. */
__attribute__((constructor)) static void open_folder(void) {
    const char *given = getenv("LCDCOSIM_COVERAGE");
    if (!given || !*given)
        return;
    folder = format_text("%s/%s", given, coverage_build);
    for (char *slash = strchr(folder, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(folder, 0777); /* a failure shows when a file is opened */
        *slash = '/';
    }
    mkdir(folder, 0777);
    setenv("GCOV_PREFIX", folder, true);
    setenv("GCOV_PREFIX_STRIP", "999", true); /* every folder of the build's path */
    record_models();
}
