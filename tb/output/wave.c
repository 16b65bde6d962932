#include "output/wave.h"

#include "base/system.h"
#include "output/dump.h"
#include "output/view.h"
#include <stdlib.h>
#include <string.h>

enum { MOST_TRACES = 96, WIDEST_TRACE = 128 };

/* A pin that both sides can drive is one trace. */
typedef struct {
    const pin_def *input, *output;
    bool of_model;
    pins_in in_mask;
    pins_out out_mask; /* with the enables */
    unsigned signal;
} trace;

struct wave {
    const chip *chip;
    char *path;
    dump *dump;
    trace traces[MOST_TRACES];
    size_t trace_count;
    unsigned differ_signal;
    bool started;
    sim_time start;
    moment last;
};

bool wave_prepare(const char *path, error *err) {
    if (!text_has_suffix(path, ".fst") && !text_has_suffix(path, ".vcd"))
        return fail(err, "%s: waves go to a .fst or .vcd file", path);
    if (strpbrk(path, "\r\n"))
        return fail(err, "a wave file's name cannot hold a line break");
    char *view = view_path(path);
    bool ready = prepare_output(path, err) && prepare_output(view, err);
    free(view);
    return ready;
}

static void add_trace(wave *w, const pin_def *input, const pin_def *output, bool of_model) {
    const pin_def *pin = input ? input : output;
    trace *t = &w->traces[w->trace_count++];
    *t = (trace){.input = input, .output = output, .of_model = of_model};
    if (input)
        t->in_mask = (pins_in)low_bits(pin->width) << input->bit | (output ? IN_RELEASED : 0);
    for (unsigned i = 0; output && i < pin->width; i++) {
        t->out_mask.word[(output->bit + i) / 64] |= BIT64((output->bit + i) % 64);
        if (output->enable)
            t->out_mask.word[OUT_CTL] |= BIT64(output->enable + i);
    }
    t->signal = dump_declare(w->dump, view_trace_name(pin, " ").text, pin->width);
}

static void declare_scope(wave *w, const char *name, bool of_model) {
    const chip *c = w->chip;
    dump_scope(w->dump, name);
    for (const pin_def *pin = c->inputs; pin->name; pin++)
        add_trace(w, pin, pin_named(c->outputs, pin->name), of_model);
    for (const pin_def *pin = c->outputs; pin->name; pin++)
        if (!pin_named(c->inputs, pin->name))
            add_trace(w, NULL, pin, of_model);
    dump_end_scope(w->dump);
}

wave *wave_open(const char *path, const chip *c, error *err) {
    dump *d = dump_open(path, err);
    if (!d)
        return NULL;
    wave *w = allocate(sizeof *w);
    *w = (wave){.chip = c, .path = format_text("%s", path), .dump = d};
    declare_scope(w, "pins", false);
    declare_scope(w, "model", true);
    dump_scope(d, "bench");
    w->differ_signal = dump_declare(d, "differ", 1);
    dump_end_scope(d);
    return w;
}

static char level_of(const trace *t, unsigned line, pins_in in, const pins_out *out) {
    bool host_drives = t->input && !(t->output && in & released_flag(t->input->bit + line));
    bool chip_drives = t->output && (!t->output->enable || out_ctl(out, t->output->enable + line));
    bool host = host_drives && in >> (t->input->bit + line) & 1;
    bool own = chip_drives && out_bit(out, t->output->bit + line);
    if (host_drives && chip_drives && host != own)
        return 'x';
    return !host_drives && !chip_drives ? 'z' : host || own ? '1' : '0';
}

static bool has_changed(const trace *t, const moment *before, const moment *now) {
    const pins_out *a = t->of_model ? &before->model : &before->rtl;
    const pins_out *b = t->of_model ? &now->model : &now->rtl;
    uint64_t changed = (before->in ^ now->in) & t->in_mask;
    for (unsigned i = 0; i < OUT_WORDS; i++)
        changed |= (a->word[i] ^ b->word[i]) & t->out_mask.word[i];
    return changed;
}

static void write_trace(wave *w, const trace *t, const moment *m) {
    unsigned width = (t->input ? t->input : t->output)->width;
    char levels[WIDEST_TRACE + 1] = "", before[WIDEST_TRACE + 1] = "";
    for (unsigned line = 0; line < width; line++) {
        levels[width - 1 - line] = level_of(t, line, m->in, t->of_model ? &m->model : &m->rtl);
        before[width - 1 - line] =
            level_of(t, line, w->last.in, t->of_model ? &w->last.model : &w->last.rtl);
    }
    if (!w->started || strcmp(levels, before) != 0)
        dump_value(w->dump, t->signal, levels);
}

void wave_add(wave *w, const moment *m) {
    dump_time(w->dump, m->time);
    for (size_t i = 0; i < w->trace_count; i++)
        if (!w->started || has_changed(&w->traces[i], &w->last, m))
            write_trace(w, &w->traces[i], m);
    bool same = out_equal(&m->rtl, &m->model);
    if (!w->started || same != out_equal(&w->last.rtl, &w->last.model))
        dump_value(w->dump, w->differ_signal, same ? "0" : "1");
    if (!w->started)
        w->start = m->time;
    w->started = true;
    w->last = *m;
}

bool wave_close(wave *w, sim_time end, sim_time mark, error *err) {
    /* GTKWave jumps to the start of the file if its window would reach beyond the end. */
    if (mark >= 0 && end < mark + VIEW_SPAN)
        end = mark + VIEW_SPAN;
    dump_time(w->dump, end);
    bool written =
        dump_close(w->dump, err) && view_write(w->path, w->chip, w->start, end, mark, err);
    free(w->path);
    free(w);
    return written;
}
