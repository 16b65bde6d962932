#include "font/file.h"

#include "base/system.h"
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *why_not_a_file(const struct stat *status) {
    return S_ISDIR(status->st_mode) ? "it is a directory" : "it is not a regular file";
}

bool file_size(const char *path, size_t *size, error *err) {
    struct stat status;
    if (stat(path, &status) != 0)
        return fail(err, "%s: cannot read: %s", path, strerror(errno));
    if (!S_ISREG(status.st_mode))
        return fail(err, "%s: cannot read: %s", path, why_not_a_file(&status));
    *size = (size_t)status.st_size;
    return true;
}

bool file_read(const char *path, void *bytes, size_t size, error *err) {
    FILE *file = fopen(path, "rb");
    if (!file)
        return fail(err, "%s: cannot read: %s", path, strerror(errno));
    bool whole = fread(bytes, 1, size, file) == size;
    if (!whole)
        error_set(err, "%s: cannot read: %s", path,
                  ferror(file) ? strerror(errno) : "it ends before its stated size");
    fclose(file);
    return whole;
}

/* Leaves the cause of a failure in errno, and no temporary file. */
static bool write_and_rename(const char *temporary, const char *target, const struct stat *old,
                             const void *bytes, size_t size) {
    FILE *file = fopen(temporary, "wbx");
    if (!file)
        return false;
    if (old)
        fchmod(fileno(file), old->st_mode & ACCESSPERMS); /* not every file system has modes */
    bool written = fwrite(bytes, 1, size, file) == size;
    if (fclose(file) == 0 && written && rename(temporary, target) == 0)
        return true;
    int cause = errno;
    unlink(temporary);
    errno = cause;
    return false;
}

bool file_replace(const char *path, const void *bytes, size_t size, error *err) {
    struct stat old;
    bool exists = stat(path, &old) == 0;
    if (exists && !S_ISREG(old.st_mode))
        return fail(err, "%s: cannot write: %s", path, why_not_a_file(&old));
    if (!prepare_output(path, err))
        return false;
    char *resolved = realpath(path, NULL); /* a symbolic link stays a link */
    const char *target = resolved ? resolved : path;
    char *temporary = format_text("%s.%d.tmp", target, (int)getpid());
    bool replaced = write_and_rename(temporary, target, exists ? &old : NULL, bytes, size);
    if (!replaced)
        error_set(err, "%s: cannot write: %s", path, strerror(errno));
    free(temporary);
    free(resolved);
    return replaced;
}
