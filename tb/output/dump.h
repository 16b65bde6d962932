/* A wave file, FST or VCD by its suffix. Times are picoseconds and never go back. */
#ifndef LCD_OUTPUT_DUMP_H
#define LCD_OUTPUT_DUMP_H

#include "base/units.h"

typedef struct dump dump;

dump *dump_open(const char *path, error *err);

/* Declarations come first. `name` includes any range: "db [7:0]". */
void dump_scope(dump *d, const char *name);
void dump_end_scope(dump *d);
unsigned dump_declare(dump *d, const char *name, unsigned width);

void dump_time(dump *d, sim_time time);

/* One of 0, 1, x and z for each line, the highest first. */
void dump_value(dump *d, unsigned signal, const char *levels);

bool dump_close(dump *d, error *err);

#endif
