/* Keeps the latest pin changes, so that a failure can leave waves of the moments before it. */
#ifndef LCD_OUTPUT_RECORDER_H
#define LCD_OUTPUT_RECORDER_H

#include "output/wave.h"

/* Some 4,000 oscillator periods of a quiet display. */
enum { RECORDER_MOMENTS = 1 << 14 };

typedef struct {
    moment moments[RECORDER_MOMENTS];
    uint64_t count;
} recorder;

static inline void recorder_add(recorder *r, const moment *m) {
    r->moments[r->count++ % RECORDER_MOMENTS] = *m;
}

/* Writes what is kept, with the marker at `mark`. */
bool recorder_save(const recorder *r, const chip *c, const char *path, sim_time mark, error *err);

#endif
