#include "output/traces.h"

#include "base/system.h"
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

struct pin_traces {
    trace traces[MOST_TRACES];
    size_t count;
};

static void add_trace(pin_traces *p, dump *d, const pin_def *input, const pin_def *output,
                      bool of_model) {
    const pin_def *pin = input ? input : output;
    trace *t = &p->traces[p->count++];
    *t = (trace){.input = input, .output = output, .of_model = of_model};
    if (input)
        t->in_mask = (pins_in)low_bits(pin->width) << input->bit | (output ? IN_RELEASED : 0);
    for (unsigned i = 0; output && i < pin->width; i++) {
        t->out_mask.word[(output->bit + i) / 64] |= BIT64((output->bit + i) % 64);
        if (output->enable)
            t->out_mask.word[OUT_CTL] |= BIT64(output->enable + i);
    }
    char *name = dump_name(pin->name, " ", pin->width, pin->first_number);
    t->signal = dump_declare(d, name, pin->width);
    free(name);
}

static void declare_scope(pin_traces *p, dump *d, const chip *c, const char *name, bool of_model) {
    dump_scope(d, name);
    add_trace(p, d, &rtl_reset_pin, NULL, of_model);
    for (const pin_def *pin = c->inputs; pin->name; pin++)
        add_trace(p, d, pin, pin_named(c->outputs, pin->name), of_model);
    for (const pin_def *pin = c->outputs; pin->name; pin++)
        if (!pin_named(c->inputs, pin->name))
            add_trace(p, d, NULL, pin, of_model);
    dump_end_scope(d);
}

pin_traces *pin_traces_declare(dump *d, const chip *c) {
    pin_traces *p = allocate(sizeof *p);
    declare_scope(p, d, c, "pins", false);
    declare_scope(p, d, c, "model", true);
    return p;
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

static void spell(const trace *t, const moment *m, char *levels) {
    unsigned width = (t->input ? t->input : t->output)->width;
    for (unsigned line = 0; line < width; line++)
        levels[width - 1 - line] = level_of(t, line, m->in, t->of_model ? &m->model : &m->rtl);
    levels[width] = '\0';
}

void pin_traces_write(const pin_traces *p, dump *d, const moment *before, const moment *now) {
    for (const trace *t = p->traces; t < p->traces + p->count; t++) {
        if (before && !has_changed(t, before, now))
            continue;
        char levels[WIDEST_TRACE + 1], old[WIDEST_TRACE + 1] = "";
        spell(t, now, levels);
        if (before)
            spell(t, before, old);
        if (strcmp(levels, old) != 0)
            dump_value(d, t->signal, levels);
    }
}
