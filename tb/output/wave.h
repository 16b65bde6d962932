/* Waves of a chip's pins: the RTL's in the scope `pins`, the C model's in `model`. */
#ifndef LCD_OUTPUT_WAVE_H
#define LCD_OUTPUT_WAVE_H

#include "chips/chip.h"

/* All pins at one moment. */
typedef struct {
    sim_time time;
    pins_in in;
    pins_out rtl, model;
} moment;

typedef struct wave wave;

/* Waves go on for this long after their last moment, so that it can be seen. */
#define WAVE_TAIL (2 * MICROSECOND)

/* Accepts a .fst or .vcd file that can be written, as can its view. */
bool wave_prepare(const char *path, error *err);

wave *wave_open(const char *path, const chip *c, error *err);
void wave_add(wave *w, const moment *m);

/* Ends the file at `end` and writes its GTKWave view, centred on `mark` unless that is negative. */
bool wave_close(wave *w, sim_time end, sim_time mark, error *err);

#endif
