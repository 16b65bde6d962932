#include "chips/hd66730/family.h"

const chip *const chips[] = {&chip_hd66730, &chip_hd66731, &chip_xd1602a0, NULL};
