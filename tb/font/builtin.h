/* The built-in ROMs, one to a file. Other code finds them through `roms`. */
#ifndef LCD_FONT_BUILTIN_H
#define LCD_FONT_BUILTIN_H

#include "font/rom.h"

#define X11_FONTS "/usr/share/fonts/X11/"

extern const rom rom_jis, rom_korean;

#endif
