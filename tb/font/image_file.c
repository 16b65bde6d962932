/* Font images as files. */
#include "base/system.h"
#include "base/text.h"
#include "font/file.h"
#include "font/rom.h"
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const struct {
    size_t exact, padded;
    const char *rule;
} file_sizes[] = {
    [ROM_LAYOUT_KANJI] = {0x41000, FONT_IMAGE_MAX_BYTES,
                          "a kanji font image has 266,240 (0x41000) or 524,288 (512 KiB)"},
    [ROM_LAYOUT_HD44780] = {4096, 4096, "an HD44780 font image has 4,096"},
};

bool font_image_load(font_image *image, rom_layout layout, const char *path, error *err) {
    size_t size;
    if (!file_size(path, &size, err))
        return false;
    if (size != file_sizes[layout].exact && size != file_sizes[layout].padded)
        return fail(err, "%s: has %s bytes, but %s; `lcdcosim font` makes one from a bitmap font",
                    path, text_of_count(size).text, file_sizes[layout].rule);
    memset(image, 0, sizeof *image);
    image->layout = layout;
    return file_read(path, image->bytes, size, err);
}

bool font_image_load_builtin(font_image *image, const rom *which, error *err) {
    char *folder = realpath("/proc/self/exe", NULL);
    if (!folder)
        return fail(err, "cannot find the program's folder for its fonts: %s", strerror(errno));
    *strrchr(folder, '/') = '\0';
    char *built = format_text("%s/fonts/%s.bin", folder, which->name);
    char *installed = format_text("%s/../share/lcdcosim/fonts/%s.bin", folder, which->name);
    bool loaded = false;
    if (access(built, F_OK) == 0)
        loaded = font_image_load(image, which->layout, built, err);
    else if (access(installed, F_OK) == 0)
        loaded = font_image_load(image, which->layout, installed, err);
    else
        error_set(err, "the image of the %s ROM is neither at %s nor at %s; `make` builds it",
                  which->name, built, installed);
    free(installed);
    free(built);
    free(folder);
    return loaded;
}

bool font_image_save(const font_image *image, const char *path, error *err) {
    return file_replace(path, image->bytes, file_sizes[image->layout].exact, err);
}
