/* Compiled once for each design, with DESIGN as its initialisers. */
#include "fpga/harness.h"

extern const rtl_def rtl_design;

const fpga_design design = {.rtl = &rtl_design, DESIGN};
