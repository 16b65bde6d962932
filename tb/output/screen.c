#include "output/screen.h"

#include "base/system.h"
#include "base/text.h"
#include <errno.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

/* A panel has the rows that the mode uses and, after a gap, the icon rows. */
static unsigned panel_height(const frame *f) {
    unsigned icons = f->height - f->numbered_rows;
    return f->shown_rows + (icons ? 1 + icons : 0);
}

typedef enum { NO_DOT, DARK_DOT, LIT_DOT } panel_dot;

static panel_dot dot_on_panel(const frame *f, unsigned x, unsigned y) {
    if (y == f->shown_rows || y >= panel_height(f))
        return NO_DOT;
    unsigned row = y < f->shown_rows ? y : f->numbered_rows + y - f->shown_rows - 1;
    return frame_dot(f, x, row) ? LIT_DOT : DARK_DOT;
}

static void draw_rule(const char *left, unsigned width, const char *right) {
    fputs(left, stdout);
    while (width--)
        fputs("─", stdout);
    puts(right);
}

/* Two rows of dots to a line. A panel wider than the terminal continues underneath. */
static void draw_in_terminal(const frame *f) {
    static const char *const cells[] = {" ", "▀", "▄", "█"};
    enum { BORDERS = 2, CHARACTER = 12 };
    unsigned band = f->shown_columns;
    struct winsize size;
    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col >= BORDERS + CHARACTER &&
        band + BORDERS > size.ws_col)
        band = (size.ws_col - (unsigned)BORDERS) / CHARACTER * CHARACTER;
    for (unsigned left = 0; left < f->shown_columns; left += band) {
        unsigned width = f->shown_columns - left < band ? f->shown_columns - left : band;
        draw_rule("┌", width, "┐");
        for (unsigned y = 0; y < panel_height(f); y += 2) {
            fputs("│", stdout);
            for (unsigned x = left; x < left + width; x++) {
                bool upper = dot_on_panel(f, x, y) == LIT_DOT;
                bool lower = dot_on_panel(f, x, y + 1) == LIT_DOT;
                fputs(cells[upper | lower << 1], stdout);
            }
            puts("│");
        }
        draw_rule("└", width, "┘");
    }
}

static void write_pbm(FILE *file, const frame *f) {
    fprintf(file, "P4\n%u %u\n", f->width, f->height);
    for (unsigned y = 0; y < f->height; y++) {
        for (unsigned left = 0; left < f->width; left += 8) {
            int byte = 0;
            for (unsigned x = left; x < left + 8; x++)
                byte = byte << 1 | (x < f->width && frame_dot(f, x, y));
            fputc(byte, file);
        }
    }
}

static bool write_png(FILE *file, const frame *f) {
    enum { PITCH = 6, DOT = 5, MARGIN = 18 };
    static const uint8_t colours[][3] = {
        [NO_DOT] = {176, 196, 132}, [DARK_DOT] = {165, 186, 122}, [LIT_DOT] = {26, 38, 34}};
    png_image image = {.version = PNG_IMAGE_VERSION,
                       .width = f->shown_columns * PITCH + 2 * MARGIN,
                       .height = panel_height(f) * PITCH + 2 * MARGIN,
                       .format = PNG_FORMAT_RGB};
    uint8_t(*pixels)[3] = allocate(sizeof *pixels * image.width * image.height);
    for (unsigned i = 0; i < image.width * image.height; i++) {
        /* In the margin these wrap round, and land outside the panel. */
        unsigned x = i % image.width - MARGIN, y = i / image.width - MARGIN;
        bool on_dot = x / PITCH < f->shown_columns && x % PITCH < DOT && y % PITCH < DOT;
        memcpy(pixels[i], colours[on_dot ? dot_on_panel(f, x / PITCH, y / PITCH) : NO_DOT], 3);
    }
    bool written = png_image_write_to_stdio(&image, file, 0, pixels, 0, NULL);
    free(pixels);
    return written;
}

bool screen_prepare(const char *path, error *err) {
    if (strcmp(path, "-") == 0)
        return true;
    if (!text_has_suffix(path, ".png") && !text_has_suffix(path, ".pbm"))
        return fail(err, "%s: a screen goes to a .png or .pbm file, or to - for the terminal",
                    path);
    return prepare_output(path, err);
}

bool screen_write(const char *path, const frame *f, error *err) {
    if (strcmp(path, "-") == 0) {
        draw_in_terminal(f);
        return true;
    }
    FILE *file = fopen(path, "wb");
    if (!file)
        return fail(err, "%s: cannot write: %s", path, strerror(errno));
    bool encoded = true;
    if (text_has_suffix(path, ".pbm"))
        write_pbm(file, f);
    else
        encoded = write_png(file, f);
    return close_output(file, path, err) && (encoded || fail(err, "%s: cannot write a PNG", path));
}
