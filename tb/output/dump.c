#include "output/dump.h"

#include "base/system.h"
#include <errno.h>
#include <fstapi.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* The FST writer keeps changes in memory until it is told to write a block. */
enum { CHANGES_IN_A_BLOCK = 1 << 18, PICOSECONDS = -12 };

struct dump {
    char *path, *draft;
    void *fst;
    FILE *vcd;
    unsigned signals, changes;
    sim_time time, written_time;
};

dump *dump_open(const char *path, error *err) {
    dump d = {.draft = begin_output(path), .written_time = -1};
    if (text_has_suffix(path, ".vcd"))
        d.vcd = fopen(d.draft, "w");
    else
        d.fst = fstWriterCreate(d.draft, 1);
    if (d.vcd) {
        fputs("$version lcdcosim $end\n$timescale 1ps $end\n", d.vcd);
    } else if (d.fst) {
        fstWriterSetVersion(d.fst, "lcdcosim");
        fstWriterSetTimescale(d.fst, PICOSECONDS);
        fstWriterSetPackType(d.fst, FST_WR_PT_LZ4);
    } else {
        error_set(err, "%s: cannot write: %s", path, strerror(errno));
        finish_output(d.draft, path, false, err);
        return NULL;
    }
    d.path = format_text("%s", path);
    return memcpy(allocate(sizeof d), &d, sizeof d);
}

void dump_scope(dump *d, const char *name) {
    if (d->vcd)
        fprintf(d->vcd, "$scope module %s $end\n", name);
    else
        fstWriterSetScope(d->fst, FST_ST_VCD_MODULE, name, NULL);
}

void dump_end_scope(dump *d) {
    if (d->vcd)
        fputs("$upscope $end\n", d->vcd);
    else
        fstWriterSetUpscope(d->fst);
}

static phrase vcd_code(unsigned signal) {
    enum { FIRST = 'A', LETTERS = 26 };
    phrase code = {""};
    for (size_t i = 0; signal; signal /= LETTERS)
        code.text[i++] = (char)(FIRST + signal % LETTERS);
    return code;
}

static unsigned declare(dump *d, enum fstVarType type, const char *vcd_type, const char *name,
                        unsigned width) {
    if (d->fst)
        return fstWriterCreateVar(d->fst, type, FST_VD_IMPLICIT, width, name, 0);
    fprintf(d->vcd, "$var %s %u %s %s $end\n", vcd_type, width, vcd_code(++d->signals).text, name);
    return d->signals;
}

unsigned dump_declare(dump *d, const char *name, unsigned width) {
    return declare(d, FST_VT_VCD_WIRE, "wire", name, width);
}

unsigned dump_declare_real(dump *d, const char *name) {
    return declare(d, FST_VT_VCD_REAL, "real", name, 64);
}

unsigned dump_declare_text(dump *d, const char *name) {
    return declare(d, FST_VT_GEN_STRING, "string", name, d->fst ? 0 : 1);
}

char *dump_name(const char *name, const char *gap, unsigned width, unsigned first_number) {
    return width > 1 ? format_text("%s%s[%u:%u]", name, gap, first_number + width - 1, first_number)
                     : format_text("%s", name);
}

void dump_time(dump *d, sim_time time) {
    if (time > d->time)
        d->time = time;
}

static void begin_change(dump *d) {
    d->changes++;
    if (d->time == d->written_time)
        return;
    if (d->vcd) {
        fprintf(d->vcd, "%s#%" PRId64 "\n", d->written_time < 0 ? "$enddefinitions $end\n" : "",
                d->time);
    } else {
        if (d->changes >= CHANGES_IN_A_BLOCK) {
            fstWriterFlushContext(d->fst);
            d->changes = 0;
        }
        fstWriterEmitTimeChange(d->fst, (uint64_t)d->time);
    }
    d->written_time = d->time;
}

void dump_value(dump *d, unsigned signal, const char *levels) {
    begin_change(d);
    if (d->fst)
        fstWriterEmitValueChange(d->fst, signal, levels);
    else
        fprintf(d->vcd, levels[1] ? "b%s %s\n" : "%s%s\n", levels, vcd_code(signal).text);
}

void dump_real(dump *d, unsigned signal, double value) {
    begin_change(d);
    if (d->fst)
        fstWriterEmitValueChange(d->fst, signal, &value);
    else
        fprintf(d->vcd, "r%.16g %s\n", value, vcd_code(signal).text);
}

void dump_text(dump *d, unsigned signal, const char *text) {
    enum { LONGEST_ESCAPE = 4 };
    /* In a VCD file a text is one word, so it needs a character, and its blanks are escaped. */
    const char *shown = *text ? text : " ";
    size_t length = strnlen(shown, DUMP_LONGEST_TEXT);
    begin_change(d);
    if (d->fst) {
        fstWriterEmitVariableLengthValueChange(d->fst, signal, shown, (uint32_t)length);
        return;
    }
    unsigned char word[LONGEST_ESCAPE * DUMP_LONGEST_TEXT];
    int size = fstUtilityBinToEsc(word, (const unsigned char *)shown, (int)length);
    fprintf(d->vcd, "s%.*s %s\n", size, (const char *)word, vcd_code(signal).text);
}

/* The FST writer reports no errors, so the proof of a whole file is that it opens. */
static bool close_fst(const dump *d, error *err) {
    fstWriterClose(d->fst);
    void *reader = fstReaderOpen(d->draft);
    if (!reader)
        return fail(err, "%s: cannot write: the file is incomplete; is the disk full?", d->path);
    fstReaderClose(reader);
    return true;
}

bool dump_close(dump *d, error *err) {
    begin_change(d);
    bool written = d->vcd ? close_output(d->vcd, d->path, err) : close_fst(d, err);
    written = finish_output(d->draft, d->path, written, err);
    free(d->path);
    free(d);
    return written;
}
