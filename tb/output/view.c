#include "output/view.h"

#include "base/system.h"
#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* GTKWave's trace flags. */
enum {
    TRACE_HEX = 0x22,
    TRACE_BINARY = 0x28,
    GROUP_BEGIN = 0x800200,
    GROUP_END = 0x1000200,
};

char *view_path(const char *wave_path) {
    return format_text("%.*s.gtkw", (int)(strrchr(wave_path, '.') - wave_path), wave_path);
}

phrase view_trace_name(const pin_def *pin, const char *gap) {
    phrase name;
    snprintf(name.text, sizeof name.text, "%s", pin->name);
    if (pin->width > 1)
        text_append(name.text, sizeof name.text, "%s[%u:%u]", gap,
                    pin->first_number + pin->width - 1, pin->first_number);
    return name;
}

static void list_trace(FILE *file, const char *scope, const pin_def *pin) {
    fprintf(file, "@%x\n%s.%s\n", pin->width > 1 ? TRACE_HEX : TRACE_BINARY, scope,
            view_trace_name(pin, "").text);
}

static void list_outputs(FILE *file, const char *title, const chip *c, unsigned from, unsigned to) {
    fprintf(file, "@%x\n-%s\n", GROUP_BEGIN, title);
    for (const pin_def *pin = c->outputs; pin->name; pin++) {
        if (pin->bit >= from && pin->bit < to) {
            list_trace(file, "pins", pin);
            list_trace(file, "model", pin);
        }
    }
    fprintf(file, "@%x\n-%s\n", GROUP_END, title);
}

static void list_traces(FILE *file, const chip *c) {
    fprintf(file, "@%x\nbench.differ\n@%x\n-host\n", TRACE_BINARY, GROUP_BEGIN);
    for (const pin_def *pin = c->inputs; pin->name; pin++)
        if (!pin_named(c->outputs, pin->name))
            list_trace(file, "pins", pin);
    fprintf(file, "@%x\n-host\n", GROUP_END);
    list_outputs(file, "data bus", c, OUT_CTL_BIT, OUT_CTL_BIT + CTL_PHASE);
    list_outputs(file, "control", c, OUT_CTL_BIT + CTL_PHASE, 64 * OUT_WORDS);
    list_outputs(file, "commons", c, OUT_COM_BIT, OUT_CTL_BIT);
    list_outputs(file, "segments", c, OUT_SEG_BIT, OUT_COM_BIT);
}

/* GTKWave finds a moved wave file by comparing these two absolute paths with the view's own. */
static void name_file(FILE *file, const char *key, const char *path) {
    char *absolute = realpath(path, NULL);
    fprintf(file, "[%s] \"%s\"\n", key, absolute && !strpbrk(absolute, "\r\n") ? absolute : path);
    free(absolute);
}

bool view_write(const char *wave_path, const chip *c, sim_time start, sim_time end, sim_time mark,
                error *err) {
    char *path = view_path(wave_path);
    FILE *file = fopen(path, "w");
    bool written = file || fail(err, "%s: cannot write: %s", path, strerror(errno));
    if (file) {
        /* At zoom z the window, about 1000 pixels, shows some 5 × 2^-z time units. */
        sim_time span = mark >= 0 ? VIEW_SPAN : end - start + 1;
        sim_time left = mark - span * 3 / 4 > start ? mark - span * 3 / 4 : start;
        name_file(file, "dumpfile", wave_path);
        name_file(file, "savefile", path);
        fprintf(file, "[timestart] %" PRId64 "\n[size] 1400 900\n*%.3f %" PRId64 "\n", left,
                -log2((double)span / 5), mark);
        fputs("[sst_expanded] 0\n[signals_width] 320\n", file);
        list_traces(file, c);
        written = close_output(file, path, err);
    }
    free(path);
    return written;
}

void view_print_command(const char *lead, const char *wave_path) {
    char *view = view_path(wave_path), *word = format_text("%s%s", *view == '-' ? "./" : "", view);
    char command[4 * PATH_MAX] = "gtkwave ";
    text_append_shell_word(command, sizeof command, word);
    text_print(stdout, "%s%s\n", lead, command);
    free(word);
    free(view);
}
