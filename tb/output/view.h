/* The GTKWave view (.gtkw) that goes beside a wave file. */
#ifndef LCD_OUTPUT_VIEW_H
#define LCD_OUTPUT_VIEW_H

#include "chips/chip.h"

/* What the view of a failure shows. */
#define VIEW_SPAN (40 * MICROSECOND)

/* The caller frees it. */
char *view_path(const char *wave_path);

/* "e", or "db [7:0]" with the given gap before the range. */
phrase view_trace_name(const pin_def *pin, const char *gap);

bool view_write(const char *wave_path, const chip *c, sim_time start, sim_time end, sim_time mark,
                error *err);

/* Prints "LEAD gtkwave VIEW" so that the command can be pasted into a shell. */
void view_print_command(const char *lead, const char *wave_path);

#endif
