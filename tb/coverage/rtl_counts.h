/* What Verilator's coverage counted in one run of a chip. */
#ifndef LCD_COVERAGE_RTL_COUNTS_H
#define LCD_COVERAGE_RTL_COUNTS_H

#include <stddef.h>
#include <stdint.h>

/* A chip's points come in the same order in every run. */
typedef struct {
    const char *key; /* Verilator's description of the point, which name_points.py reads */
    uint64_t count;  /* of a toggle: how often the bit both rose and fell */
} rtl_count;

/* Takes a chip's counts as its run ends. record.c stores them, and list_points.c prints the keys.
 */
void coverage_record_rtl(const char *chip_name, const rtl_count *counts, size_t count);

#ifdef __cplusplus
/* Gives what the context has counted to coverage_record_rtl. */
extern "C++" void report_counts(const char *chip, class VerilatedCovContext &context);
#endif

#endif
