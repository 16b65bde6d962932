/* Adds each run's counts to the folder that LCDCOSIM_COVERAGE names. See docs/coverage.md. */
#ifndef LCD_COVERAGE_RECORD_H
#define LCD_COVERAGE_RECORD_H

#include <stddef.h>
#include <stdint.h>

/* Takes a chip's counters as its run ends. They count in halves: see instrument.py. */
void coverage_record_rtl(const char *chip, const uint32_t *halves, size_t count);

#endif
